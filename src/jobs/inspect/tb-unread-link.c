#include "jobs/inspect/tb-unread-link.h"

typedef struct {
  TbLink link;
  TbLinkClass class;
  TbLink *inner;
  GByteArray *unread;
} Unread;

gssize
tb_byte_queue_take (GByteArray *queue, guint8 *buffer, gsize size)
{
  size = MIN (size, queue->len);
  memcpy (buffer, queue->data, size);
  g_byte_array_remove_range (queue, 0, size);
  return (gssize) size;
}

static gssize
unread_read (TbLink *link, guint8 *buffer, gsize size, gint64 deadline, GCancellable *cancellable,
             GError **error)
{
  Unread *self = (Unread *) link;

  if (self->unread->len > 0)
    return tb_byte_queue_take (self->unread, buffer, size);
  return tb_link_read (self->inner, buffer, size, deadline, cancellable, error);
}

static gboolean
unread_write (TbLink *link, const guint8 *bytes, gsize size, GError **error)
{
  return tb_link_write (((Unread *) link)->inner, bytes, size, error);
}

static gboolean
unread_set_baud (TbLink *link, guint baud, GError **error)
{
  return tb_link_set_baud (((Unread *) link)->inner, baud, error);
}

static gint64
unread_now (TbLink *link)
{
  return tb_link_now (((Unread *) link)->inner);
}

static void
unread_free (TbLink *link)
{
  Unread *self = (Unread *) link;

  tb_link_free (self->inner);
  g_byte_array_unref (self->unread);
  g_free (self);
}

TbLink *
tb_unread_link_new (TbLink *inner, const guint8 *bytes, gsize size)
{
  if (size == 0)
    return inner;

  Unread *self = g_new (Unread, 1);

  self->class = (TbLinkClass){ .read = unread_read,
                               .write = unread_write,
                               .set_baud = tb_link_has_baud (inner) ? unread_set_baud : NULL,
                               .now = unread_now,
                               .free = unread_free };
  self->link.class = &self->class;
  self->inner = inner;
  self->unread = g_byte_array_append (g_byte_array_new (), bytes, size);
  return &self->link;
}
