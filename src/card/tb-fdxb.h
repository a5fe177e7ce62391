/* ISO 11784/5 animal identities: the 64 data bits, their CRC, and the 128-bit telegram. */
#pragma once

#include "core/tb-error.h"

#define TB_FDXB_COUNTRY_MAX 1023
#define TB_FDXB_NATIONAL_MAX G_GUINT64_CONSTANT (274877906943)

/* How much a reader gave. Each level includes those before it. */
typedef enum {
  TB_FDXB_HAS_ID,
  TB_FDXB_HAS_FLAGS,
  TB_FDXB_HAS_CRC,
  TB_FDXB_HAS_TELEGRAM,
} TbFdxbDetail;

typedef struct {
  guint64 national;
  guint32 extra; /* the 24-bit trailer */
  guint16 country;
  guint16 reserved; /* the 14 bits between the two flags, first on the air lowest */
  guint8 animal, data_block;
  guint8 detail; /* a TbFdxbDetail */
} TbFdxb;

guint64 tb_fdxb_to_bits (const TbFdxb *id);
TbFdxb tb_fdxb_from_bits (guint64 bits);
guint16 tb_fdxb_crc (const TbFdxb *id);

/* Eight data bytes and the CRC, each low byte first. */
gboolean tb_fdxb_from_data (const guint8 data[10], TbFdxb *id, GError **error);

/* The first bit on the air is the top bit of the first byte. */
void tb_fdxb_to_telegram (const TbFdxb *id, guint8 telegram[16]);
gboolean tb_fdxb_from_telegram (const guint8 telegram[16], TbFdxb *id, GError **error);

/* The 15 digits; 16 for a code above 999. */
char *tb_fdxb_to_string (const TbFdxb *id);
