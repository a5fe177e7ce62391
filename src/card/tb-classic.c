#include "card/tb-classic.h"

guint
tb_classic_sector_of (guint block)
{
  return block < 128 ? block / 4 : 32 + (block - 128) / 16;
}

guint
tb_classic_first_block (guint sector)
{
  return sector < 32 ? sector * 4 : 128 + (sector - 32) * 16;
}

guint
tb_classic_sector_blocks (guint sector)
{
  return sector < 32 ? 4 : 16;
}

guint
tb_classic_trailer_of (guint sector)
{
  return tb_classic_first_block (sector) + tb_classic_sector_blocks (sector) - 1;
}

gboolean
tb_classic_is_trailer (guint block)
{
  return block == tb_classic_trailer_of (tb_classic_sector_of (block));
}

guint
tb_classic_access_group (guint block)
{
  return block < 128 ? block % 4 : block % 16 / 5;
}

gboolean
tb_classic_access_decode (const guint8 bytes[3], guint8 codes[4])
{
  guint c1 = bytes[1] >> 4, c2 = bytes[2] & 0xF, c3 = bytes[2] >> 4;

  if ((c1 ^ (bytes[0] & 0xF)) != 0xF || (c2 ^ bytes[0] >> 4) != 0xF ||
      (c3 ^ (bytes[1] & 0xF)) != 0xF)
    return FALSE;
  for (guint group = 0; group < 4; group++)
    codes[group] = (c1 >> group & 1) << 2 | (c2 >> group & 1) << 1 | (c3 >> group & 1);
  return TRUE;
}

void
tb_classic_access_encode (const guint8 codes[4], guint8 bytes[3])
{
  guint c1 = 0, c2 = 0, c3 = 0;

  for (guint group = 0; group < 4; group++) {
    c1 |= (codes[group] >> 2 & 1) << group;
    c2 |= (codes[group] >> 1 & 1) << group;
    c3 |= (codes[group] & 1) << group;
  }
  bytes[0] = (c2 ^ 0xF) << 4 | (c1 ^ 0xF);
  bytes[1] = c1 << 4 | (c3 ^ 0xF);
  bytes[2] = c3 << 4 | c2;
}
