#include "link/tb-fd-link.h"

#include "core/tb-i18n.h"

#include <errno.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#define WRITE_PATIENCE_MS 3000

void
tb_fd_link_init (TbFdLink *self, const TbLinkClass *class, int fd, char *lost_message)
{
  *self = (TbFdLink){ .link.class = class, .fd = fd };
  self->lost_message = lost_message;
}

static void
watch (TbFdLink *self, GCancellable *cancellable)
{
  if (cancellable == self->watched)
    return;
  if (self->watched != NULL)
    g_cancellable_release_fd (self->watched);
  g_clear_object (&self->watched);
  if (g_cancellable_make_pollfd (cancellable, &self->watched_fd))
    self->watched = g_object_ref (cancellable);
}

void
tb_fd_link_clear (TbFdLink *self)
{
  watch (self, NULL);
  g_clear_pointer (&self->lost_message, g_free);
}

static gboolean
fail_lost (TbFdLink *self, GError **error)
{
  return tb_fail (error, TB_ERROR_LINK, "%s", self->lost_message);
}

/* The events on the link's descriptor; 0 for none by `deadline`. */
static int
wait_for_input (TbFdLink *self, gint64 deadline, GCancellable *cancellable)
{
  struct pollfd fds[2] = { { self->fd, POLLIN, 0 }, { -1, POLLIN, 0 } };
  gint64 left = MAX (deadline - g_get_monotonic_time (), 0);
  struct timespec timeout = { left / G_USEC_PER_SEC, left % G_USEC_PER_SEC * 1000 };

  if (cancellable != NULL && left > 0) {
    watch (self, cancellable);
    fds[1].fd = self->watched != NULL ? self->watched_fd.fd : -1;
  }
  return ppoll (fds, 2, deadline == TB_FOREVER ? NULL : &timeout, NULL) > 0 ? fds[0].revents : 0;
}

gssize
tb_fd_link_read (TbLink *link, guint8 *buffer, gsize size, gint64 deadline,
                 GCancellable *cancellable, GError **error)
{
  TbFdLink *self = (TbFdLink *) link;

  do {
    int events = wait_for_input (self, deadline, cancellable);

    if (events != 0) {
      gssize got = read (self->fd, buffer, size);

      if (got > 0)
        return got;
      /* After a hang-up a read gives 0 at once, for ever. */
      if (got == 0 || (events & ~POLLIN) != 0 || (errno != EAGAIN && errno != EINTR)) {
        fail_lost (self, error);
        return -1;
      }
    }
    if (g_cancellable_set_error_if_cancelled (cancellable, error))
      return -1;
  } while (g_get_monotonic_time () < deadline);
  return 0;
}

gboolean
tb_fd_link_write (TbLink *link, const guint8 *bytes, gsize size, GError **error)
{
  TbFdLink *self = (TbFdLink *) link;

  for (gsize done = 0; done < size;) {
    struct pollfd room = { self->fd, POLLOUT, 0 };
    gssize sent = self->is_socket ? send (self->fd, bytes + done, size - done, MSG_NOSIGNAL)
                                  : write (self->fd, bytes + done, size - done);

    if (sent > 0)
      done += sent;
    else if (sent == 0 || (errno != EAGAIN && errno != EINTR))
      return fail_lost (self, error);
    else if (poll (&room, 1, WRITE_PATIENCE_MS) == 0)
      return tb_fail (error, TB_ERROR_LINK,
                      _ ("The port takes no more bytes: replug the reader, and connect again"));
  }
  return TRUE;
}
