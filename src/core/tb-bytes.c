#include "core/tb-bytes.h"

guint64
tb_get_be (const guint8 *bytes, gsize size)
{
  guint64 value = 0;

  for (gsize i = 0; i < size; i++)
    value = value << 8 | bytes[i];
  return value;
}

guint64
tb_get_le (const guint8 *bytes, gsize size)
{
  guint64 value = 0;

  while (size > 0)
    value = value << 8 | bytes[--size];
  return value;
}

void
tb_put_be (guint8 *bytes, gsize size, guint64 value)
{
  for (; size > 0; value >>= 8)
    bytes[--size] = value & 0xFF;
}

void
tb_put_le (guint8 *bytes, gsize size, guint64 value)
{
  for (gsize i = 0; i < size; i++, value >>= 8)
    bytes[i] = value & 0xFF;
}

void
tb_copy_reversed (guint8 *to, const guint8 *from, gsize size)
{
  for (gsize i = 0; i < size; i++)
    to[i] = from[size - 1 - i];
}

guint8
tb_reverse_bits (guint8 byte)
{
  guint8 reversed = 0;

  for (guint bit = 0; bit < 8; bit++)
    reversed = reversed << 1 | (byte >> bit & 1);
  return reversed;
}

gboolean
tb_all_bytes_are (const guint8 *bytes, gsize size, guint8 value)
{
  for (gsize i = 0; i < size; i++)
    if (bytes[i] != value)
      return FALSE;
  return TRUE;
}
