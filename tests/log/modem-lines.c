/* Preloaded into GTKTerm, which gives up on a port that has no modem lines, as a pseudo-terminal.
 */
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

int
ioctl (int fd, unsigned long request, ...)
{
  va_list args;

  va_start (args, request);
  int *argument = va_arg (args, int *);
  va_end (args);

  if (request != TIOCMGET)
    return (int) syscall (SYS_ioctl, fd, request, argument);
  *argument = 0;
  return 0;
}
