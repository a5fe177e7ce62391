#include "sim/tb-sim-pty.h"

#include "core/tb-i18n.h"
#include "link/tb-fd-link.h"
#include "link/tb-tty.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>

struct _TbSimPty {
  TbLink *reader;
  TbFdLink host;
  int slave; /* kept open, so that the terminal outlives each program that uses it */
  char *path;
  TbSimPtyRate rate;
  GCancellable *stop;
  GThread *inward, *outward;
};

static void
follow_rate (TbSimPty *pty)
{
  tb_link_set_baud (pty->reader,
                    pty->rate == TB_SIM_PTY_EXACT_RATE ? MAX (tb_tty_get_baud (pty->slave), 1) : 0,
                    NULL);
}

static gpointer
carry_inward (gpointer user_data)
{
  TbSimPty *pty = user_data;
  guint8 bytes[1024];
  gssize size = 0;

  while ((size = tb_fd_link_read (&pty->host.link, bytes, sizeof bytes, TB_FOREVER, pty->stop,
                                  NULL)) > 0) {
    follow_rate (pty);
    tb_link_write (pty->reader, bytes, size, NULL);
  }
  return NULL;
}

/* Waits for as long as nobody reads the terminal. */
static gboolean
write_out (TbSimPty *pty, const guint8 *bytes, gsize size, int stop_fd)
{
  struct pollfd fds[] = { { pty->host.fd, POLLOUT, 0 }, { stop_fd, POLLIN, 0 } };

  for (gsize done = 0; done < size;) {
    gssize sent = write (pty->host.fd, bytes + done, size - done);

    if (sent > 0)
      done += sent;
    else if ((errno != EAGAIN && errno != EINTR) || (poll (fds, 2, -1) > 0 && fds[1].revents != 0))
      return FALSE;
  }
  return TRUE;
}

static gpointer
carry_outward (gpointer user_data)
{
  TbSimPty *pty = user_data;
  int stop_fd = g_cancellable_get_fd (pty->stop);
  guint8 bytes[4096];
  gssize size = 0;

  /* The kernel's usual slack of 50 µs would make each paced reply later than the wire does. */
  prctl (PR_SET_TIMERSLACK, 1UL);
  do {
    follow_rate (pty);
    size = tb_link_read (pty->reader, bytes, sizeof bytes, TB_FOREVER, pty->stop, NULL);
  } while (size > 0 && write_out (pty, bytes, size, stop_fd));

  /* Closing the master is what the other end sees as an unplug. */
  g_cancellable_cancel (pty->stop);
  g_thread_join (pty->inward);
  close (pty->host.fd);
  g_cancellable_release_fd (pty->stop);
  return NULL;
}

static TbSimPty *
start (TbSim *sim, int master, int slave, const char *path, TbSimPtyRate rate)
{
  TbSimPty *pty = g_new0 (TbSimPty, 1);

  g_unix_set_fd_nonblocking (master, TRUE, NULL);
  tb_fd_link_init (&pty->host, NULL, master, g_strdup (""));
  pty->reader = tb_sim_link_new (sim);
  pty->slave = slave;
  pty->path = g_strdup (path);
  pty->rate = rate;
  pty->stop = g_cancellable_new ();
  pty->inward = g_thread_new ("pty-in", carry_inward, pty);
  pty->outward = g_thread_new ("pty-out", carry_outward, pty);
  return pty;
}

TbSimPty *
tb_sim_pty_new (TbSim *sim, TbSimPtyRate rate, GError **error)
{
  int master = posix_openpt (O_RDWR | O_NOCTTY | O_CLOEXEC), slave = -1;
  char path[128];

  if (master >= 0 && grantpt (master) == 0 && unlockpt (master) == 0 &&
      ptsname_r (master, path, sizeof path) == 0)
    slave = open (path, O_RDWR | O_NOCTTY | O_CLOEXEC);
  if (slave < 0) {
    tb_fail (error, TB_ERROR_LINK, _ ("Cannot make a pseudo-terminal: %s"), g_strerror (errno));
    if (master >= 0)
      close (master);
    return NULL;
  }
  tb_tty_make_raw (slave);
  tb_tty_set_baud (slave, tb_sim_get_baud (sim));
  return start (sim, master, slave, path, rate);
}

TbSimPty *
tb_sim_pty_new_for_fd (TbSim *sim, int fd)
{
  return start (sim, fcntl (fd, F_DUPFD_CLOEXEC, 0), -1, NULL, TB_SIM_PTY_ANY_RATE);
}

const char *
tb_sim_pty_get_path (TbSimPty *pty)
{
  return pty->path;
}

void
tb_sim_pty_free (TbSimPty *pty)
{
  g_cancellable_cancel (pty->stop);
  g_thread_join (pty->outward);
  if (pty->slave >= 0)
    close (pty->slave);
  tb_fd_link_clear (&pty->host);
  tb_link_free (pty->reader);
  g_object_unref (pty->stop);
  g_free (pty->path);
  g_free (pty);
}
