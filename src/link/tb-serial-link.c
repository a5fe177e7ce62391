#include "link/tb-serial-link.h"

#include "core/tb-i18n.h"
#include "link/tb-fd-link.h"
#include "link/tb-tty.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <libserialport.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
  TbFdLink base;
  char *name;
  int lock_fd;
  struct sp_port *port; /* NULL on plain termios */
} SerialLink;

static char *
group_of (const char *path)
{
  struct stat status;
  struct group group, *found = NULL;
  char room[8192];

  if (stat (path, &status) != 0)
    return g_strdup ("dialout");
  if (getgrgid_r (status.st_gid, &group, room, sizeof room, &found) == 0 && found != NULL)
    return g_strdup (group.gr_name);
  return g_strdup_printf ("%u", (guint) status.st_gid);
}

gboolean
tb_serial_fail_open (const char *port, int code, GError **error)
{
  g_autofree char *name = g_filename_display_name (port);

  if (code == ENOENT || code == ENODEV || code == ENXIO || code == ENOTDIR)
    return tb_fail (error, TB_ERROR_PORT_MISSING,
                    _ ("The port %s does not exist: plug the reader in, or choose another port"),
                    name);
  if (code == EBUSY || code == EWOULDBLOCK)
    return tb_fail (error, TB_ERROR_PORT_BUSY,
                    _ ("The port %s is busy: close the other program that is using it"), name);
  if (code == EACCES || code == EPERM) {
    g_autofree char *group = group_of (port);

    return tb_fail (error, TB_ERROR_PORT_FORBIDDEN,
                    _ ("You have no permission to open %s, which belongs to the group “%s”: run "
                       "“sudo usermod -aG %s $USER”, then log out and in again"),
                    name, group, group);
  }
  if (code == ENOTTY || code == EISDIR)
    return tb_fail (error, TB_ERROR_LINK, _ ("%s is not a serial port: choose another port"), name);
  return tb_fail (error, TB_ERROR_LINK, _ ("Cannot open %s (%s): replug the reader, and try again"),
                  name, g_strerror (code));
}

/* Locks before anything is configured, so that a port in use is left as it is. */
static int
open_locked (const char *path)
{
  struct stat status;

  if (stat (path, &status) != 0)
    return -1;
  if (!S_ISCHR (status.st_mode)) {
    errno = ENOTTY;
    return -1;
  }

  int fd = open (path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

  if (fd >= 0 && flock (fd, LOCK_EX | LOCK_NB) != 0) {
    int code = errno;

    close (fd);
    errno = code;
    return -1;
  }
  return fd;
}

/* libserialport knows a device only by its own name, not by a link to it. */
static struct sp_port *
find_port (const char *path)
{
  struct sp_port *port = NULL;

  if (sp_get_port_by_name (path, &port) == SP_OK)
    return port;

  g_autofree char *resolved = realpath (path, NULL);

  return resolved != NULL && sp_get_port_by_name (resolved, &port) == SP_OK ? port : NULL;
}

static struct sp_port *
open_with_library (const char *path, int *fd)
{
  struct sp_port *port = find_port (path);

  if (port == NULL)
    return NULL;
  if (sp_open (port, SP_MODE_READ_WRITE) != SP_OK) {
    sp_free_port (port);
    return NULL;
  }
  if (sp_set_bits (port, 8) != SP_OK || sp_set_parity (port, SP_PARITY_NONE) != SP_OK ||
      sp_set_stopbits (port, 1) != SP_OK ||
      sp_set_flowcontrol (port, SP_FLOWCONTROL_NONE) != SP_OK ||
      sp_get_port_handle (port, fd) != SP_OK) {
    sp_close (port);
    sp_free_port (port);
    return NULL;
  }
  fcntl (*fd, F_SETFD, FD_CLOEXEC);
  ioctl (*fd, TIOCEXCL); /* keeps out the programs that ignore locks */
  return port;
}

static gboolean
serial_set_baud (TbLink *link, guint baud, GError **error)
{
  SerialLink *self = (SerialLink *) link;

  if (self->port != NULL ? sp_set_baudrate (self->port, (int) baud) == SP_OK
                         : tb_tty_set_baud (self->base.fd, baud))
    return TRUE;
  return tb_fail (error, tb_tty_is_standard_baud (baud) ? TB_ERROR_LINK : TB_ERROR_INVALID,
                  _ ("The port %s cannot run at %u baud: choose another rate"), self->name, baud);
}

static void
serial_free (TbLink *link)
{
  SerialLink *self = (SerialLink *) link;

  if (self->port != NULL) {
    ioctl (self->base.fd, TIOCNXCL);
    sp_close (self->port);
    sp_free_port (self->port);
  }
  close (self->lock_fd);
  tb_fd_link_clear (&self->base);
  g_free (self->name);
  g_free (self);
}

static const TbLinkClass serial_class = {
  .read = tb_fd_link_read,
  .write = tb_fd_link_write,
  .set_baud = serial_set_baud,
  .free = serial_free,
};

TbLink *
tb_serial_link_open (const char *port, guint baud, GError **error)
{
  int fd = open_locked (port);

  if (fd < 0) {
    tb_serial_fail_open (port, errno, error);
    return NULL;
  }

  SerialLink *self = g_new0 (SerialLink, 1);
  g_autoptr (TbLink) link = &self->base.link;

  self->name = g_filename_display_name (port);
  self->lock_fd = fd;
  self->port = open_with_library (port, &fd);
  tb_fd_link_init (&self->base, &serial_class, fd,
                   g_strdup_printf (_ ("The reader on %s was unplugged: plug it in, and connect "
                                       "again"),
                                    self->name));
  if (!tb_tty_make_raw (fd)) {
    tb_serial_fail_open (port, errno, error);
    return NULL;
  }
  return serial_set_baud (link, baud, error) ? g_steal_pointer (&link) : NULL;
}

gboolean
tb_serial_link_uses_library (TbLink *link)
{
  return link->class == &serial_class && ((SerialLink *) link)->port != NULL;
}
