/* Numbers of up to eight bytes in either byte order, and runs of bytes. */
#pragma once

#include <glib.h>

guint64 tb_get_be (const guint8 *bytes, gsize size);
guint64 tb_get_le (const guint8 *bytes, gsize size);
void tb_put_be (guint8 *bytes, gsize size, guint64 value);
void tb_put_le (guint8 *bytes, gsize size, guint64 value);

/* `to` and `from` must not overlap. */
void tb_copy_reversed (guint8 *to, const guint8 *from, gsize size);
guint8 tb_reverse_bits (guint8 byte);
gboolean tb_all_bytes_are (const guint8 *bytes, gsize size, guint8 value);
