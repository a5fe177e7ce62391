#include "link/tb-tty.h"

#include <errno.h>
#include <termios.h>

static const struct {
  guint baud;
  speed_t speed;
} speeds[] = {
  { 300, B300 },       { 600, B600 },       { 1200, B1200 },     { 2400, B2400 },
  { 4800, B4800 },     { 9600, B9600 },     { 19200, B19200 },   { 38400, B38400 },
  { 57600, B57600 },   { 115200, B115200 }, { 230400, B230400 }, { 460800, B460800 },
  { 921600, B921600 },
};

static speed_t
speed_of (guint baud)
{
  for (gsize i = 0; i < G_N_ELEMENTS (speeds); i++)
    if (speeds[i].baud == baud)
      return speeds[i].speed;
  return B0;
}

gboolean
tb_tty_is_standard_baud (guint baud)
{
  return speed_of (baud) != B0;
}

gboolean
tb_tty_make_raw (int fd)
{
  struct termios settings;

  if (tcgetattr (fd, &settings) != 0)
    return FALSE;
  cfmakeraw (&settings);
  settings.c_iflag &= ~(IXOFF | IXANY);
  settings.c_cflag &= ~(CSTOPB | CRTSCTS);
  settings.c_cflag |= CLOCAL | CREAD;
  return tcsetattr (fd, TCSANOW, &settings) == 0;
}

gboolean
tb_tty_set_baud (int fd, guint baud)
{
  struct termios settings;

  errno = EINVAL;
  return tb_tty_is_standard_baud (baud) && tcgetattr (fd, &settings) == 0 &&
         cfsetspeed (&settings, speed_of (baud)) == 0 && tcsetattr (fd, TCSANOW, &settings) == 0;
}

guint
tb_tty_get_baud (int fd)
{
  struct termios settings;

  if (tcgetattr (fd, &settings) != 0)
    return 0;
  for (gsize i = 0; i < G_N_ELEMENTS (speeds); i++)
    if (speeds[i].speed == cfgetospeed (&settings))
      return speeds[i].baud;
  return 0;
}
