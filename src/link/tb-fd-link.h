/* What the links that sit on a non-blocking file descriptor share: waiting, reading, writing. */
#pragma once

#include "link/tb-link.h"

typedef struct {
  TbLink link;
  int fd; /* borrowed */
  gboolean is_socket;
  char *lost_message;
  GCancellable *watched; /* the last one used: its descriptor is costly to make */
  GPollFD watched_fd;
} TbFdLink;

/* Takes `lost_message`, which says that the other end is gone. */
void tb_fd_link_init (TbFdLink *self, const TbLinkClass *class, int fd, char *lost_message);
void tb_fd_link_clear (TbFdLink *self);

gssize tb_fd_link_read (TbLink *link, guint8 *buffer, gsize size, gint64 deadline,
                        GCancellable *cancellable, GError **error);
gboolean tb_fd_link_write (TbLink *link, const guint8 *bytes, gsize size, GError **error);
