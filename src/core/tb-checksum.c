#include "core/tb-checksum.h"

guint8
tb_checksum_xor (const guint8 *bytes, gsize size)
{
  guint8 sum = 0;

  for (gsize i = 0; i < size; i++)
    sum ^= bytes[i];
  return sum;
}

guint8
tb_checksum_negated_sum (const guint8 *bytes, gsize size)
{
  guint8 sum = 0;

  for (gsize i = 0; i < size; i++)
    sum -= bytes[i];
  return sum;
}

guint16
tb_crc16_kermit (const guint8 *bytes, gsize size)
{
  guint16 crc = 0;

  for (gsize i = 0; i < size; i++) {
    crc ^= bytes[i];
    for (guint bit = 0; bit < 8; bit++)
      crc = crc & 1 ? crc >> 1 ^ 0x8408 : crc >> 1;
  }
  return crc;
}

guint16
tb_crc16_gen2 (const guint8 *bytes, gsize size)
{
  guint16 crc = 0xFFFF;

  for (gsize i = 0; i < size; i++) {
    crc ^= bytes[i] << 8;
    for (guint bit = 0; bit < 8; bit++)
      crc = crc & 0x8000 ? crc << 1 ^ 0x1021 : crc << 1;
  }
  return ~crc;
}
