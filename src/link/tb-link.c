#include "link/tb-link.h"

#include "link/tb-serial-link.h"
#include "link/tb-tcp-link.h"

TbLink *
tb_link_open (const char *port, guint baud, GCancellable *cancellable, GError **error)
{
  if (g_ascii_strncasecmp (port, TB_TCP_SCHEME, strlen (TB_TCP_SCHEME)) == 0)
    return tb_tcp_link_open (port, cancellable, error);
  return tb_serial_link_open (port, baud, error);
}

void
tb_link_free (TbLink *link)
{
  link->class->free (link);
}

gint64
tb_link_now (TbLink *link)
{
  return link->class->now != NULL ? link->class->now (link) : g_get_monotonic_time ();
}

gssize
tb_link_read (TbLink *link, guint8 *buffer, gsize size, gint64 deadline, GCancellable *cancellable,
              GError **error)
{
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return -1;
  return link->class->read (link, buffer, size, deadline, cancellable, error);
}

gboolean
tb_link_write (TbLink *link, const guint8 *bytes, gsize size, GError **error)
{
  return link->class->write (link, bytes, size, error);
}

gboolean
tb_link_is_stand_in (TbLink *link, const guint8 *bytes, gsize size)
{
  return link->class->is_stand_in != NULL && link->class->is_stand_in (link, bytes, size);
}

gboolean
tb_link_has_baud (TbLink *link)
{
  return link->class->set_baud != NULL;
}

gboolean
tb_link_set_baud (TbLink *link, guint baud, GError **error)
{
  return !tb_link_has_baud (link) || link->class->set_baud (link, baud, error);
}
