/* A byte pipe to a reader. One thread at a time uses it. */
#pragma once

#include "core/tb-error.h"

#define TB_FOREVER G_MAXINT64

typedef struct _TbLink TbLink;

typedef struct {
  gssize (*read) (TbLink *link, guint8 *buffer, gsize size, gint64 deadline,
                  GCancellable *cancellable, GError **error);
  gboolean (*write) (TbLink *link, const guint8 *bytes, gsize size, GError **error);
  gboolean (*set_baud) (TbLink *link, guint baud, GError **error); /* NULL where it has no rate */
  gint64 (*now) (TbLink *link); /* NULL for the monotonic clock */
  void (*free) (TbLink *link);
  gboolean (*is_stand_in) (TbLink *link, const guint8 *bytes, gsize size); /* NULL but in replays */
} TbLinkClass;

/* The first member of each kind of link. */
struct _TbLink {
  const TbLinkClass *class;
};

/* Opens a serial device, a symbolic link to one, a pseudo-terminal, or tcp://host:port. */
TbLink *tb_link_open (const char *port, guint baud, GCancellable *cancellable, GError **error);
void tb_link_free (TbLink *link);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbLink, tb_link_free)

/* Microseconds on the clock that deadlines use. */
gint64 tb_link_now (TbLink *link);

/* Returns what has arrived, as soon as anything has; 0 at `deadline`; -1 when cancelled or when the
 * link is lost (TB_ERROR_LINK). */
gssize tb_link_read (TbLink *link, guint8 *buffer, gsize size, gint64 deadline,
                     GCancellable *cancellable, GError **error);
gboolean tb_link_write (TbLink *link, const guint8 *bytes, gsize size, GError **error);

/* Whether the link gave these bytes in place of a secret that its capture has masked. */
gboolean tb_link_is_stand_in (TbLink *link, const guint8 *bytes, gsize size);

/* FALSE for TCP, where the device server sets the rate. Setting it there does nothing. */
gboolean tb_link_has_baud (TbLink *link);
gboolean tb_link_set_baud (TbLink *link, guint baud, GError **error);
