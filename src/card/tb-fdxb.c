#include "card/tb-fdxb.h"

#include "core/tb-bytes.h"
#include "core/tb-checksum.h"
#include "core/tb-i18n.h"

#define HEADER_BITS 11
#define BODY_BYTES 13 /* 8 of data, 2 of CRC, 3 of trailer; a 1 follows each on the air */

guint64
tb_fdxb_to_bits (const TbFdxb *id)
{
  return id->national | (guint64) id->country << 38 | (guint64) id->data_block << 48 |
         (guint64) id->reserved << 49 | (guint64) id->animal << 63;
}

TbFdxb
tb_fdxb_from_bits (guint64 bits)
{
  return (TbFdxb){
    .national = bits & TB_FDXB_NATIONAL_MAX,
    .country = bits >> 38 & TB_FDXB_COUNTRY_MAX,
    .data_block = bits >> 48 & 1,
    .reserved = bits >> 49 & 0x3FFF,
    .animal = bits >> 63,
    .detail = TB_FDXB_HAS_FLAGS,
  };
}

guint16
tb_fdxb_crc (const TbFdxb *id)
{
  guint8 data[8];

  tb_put_le (data, sizeof data, tb_fdxb_to_bits (id));
  return tb_crc16_kermit (data, sizeof data);
}

gboolean
tb_fdxb_from_data (const guint8 data[10], TbFdxb *id, GError **error)
{
  guint given = tb_get_le (data + 8, 2), expected = tb_crc16_kermit (data, 8);

  if (given != expected)
    return tb_fail (error, TB_ERROR_VERIFY,
                    _ ("The tag’s CRC is %04X, but its data gives %04X; read it again."), given,
                    expected);
  *id = tb_fdxb_from_bits (tb_get_le (data, 8));
  id->detail = TB_FDXB_HAS_CRC;
  return TRUE;
}

static guint
get_bit (const guint8 *telegram, guint at)
{
  return telegram[at / 8] >> (7 - at % 8) & 1;
}

static void
put_bit (guint8 *telegram, guint at, guint bit)
{
  telegram[at / 8] |= bit << (7 - at % 8);
}

void
tb_fdxb_to_telegram (const TbFdxb *id, guint8 telegram[16])
{
  guint8 body[BODY_BYTES];

  tb_put_le (body, 8, tb_fdxb_to_bits (id));
  tb_put_le (body + 8, 2, tb_fdxb_crc (id));
  tb_put_le (body + 10, 3, id->extra);
  memset (telegram, 0, 16);
  put_bit (telegram, HEADER_BITS - 1, 1);
  for (guint i = 0; i < BODY_BYTES; i++)
    for (guint bit = 0; bit < 9; bit++)
      put_bit (telegram, HEADER_BITS + i * 9 + bit, (body[i] | 0x100) >> bit & 1);
}

gboolean
tb_fdxb_from_telegram (const guint8 telegram[16], TbFdxb *id, GError **error)
{
  guint8 body[BODY_BYTES] = { 0 };
  gboolean framed = tb_get_be (telegram, 2) >> (16 - HEADER_BITS) == 1;

  for (guint i = 0; i < BODY_BYTES; i++) {
    for (guint bit = 0; bit < 8; bit++)
      body[i] |= get_bit (telegram, HEADER_BITS + i * 9 + bit) << bit;
    framed = framed && get_bit (telegram, HEADER_BITS + i * 9 + 8);
  }
  if (!framed)
    return tb_fail (error, TB_ERROR_VERIFY,
                    _ ("This is not an FDX-B telegram: its header or control bits are wrong."));
  if (!tb_fdxb_from_data (body, id, error))
    return FALSE;
  id->extra = tb_get_le (body + 10, 3);
  id->detail = TB_FDXB_HAS_TELEGRAM;
  return TRUE;
}

char *
tb_fdxb_to_string (const TbFdxb *id)
{
  return g_strdup_printf ("%03u%012" G_GUINT64_FORMAT, id->country, id->national);
}
