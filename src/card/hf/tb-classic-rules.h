/* MIFARE Classic: what access codes allow, in bits and in words, and value blocks. */
#pragma once

#include "card/hf/tb-keys.h"
#include "card/tb-card-image.h"

#define TB_CLASSIC_N_CODES 8
#define TB_CLASSIC_TRAILER_GROUP 3

typedef enum {
  /* Of a data block. */
  TB_CLASSIC_READ,
  TB_CLASSIC_WRITE,
  TB_CLASSIC_ADD,
  TB_CLASSIC_SUBTRACT,
  /* Of the trailer. */
  TB_CLASSIC_WRITE_KEY_A,
  TB_CLASSIC_READ_ACCESS,
  TB_CLASSIC_WRITE_ACCESS,
  TB_CLASSIC_READ_KEY_B,
  TB_CLASSIC_WRITE_KEY_B,
} TbClassicRight;

/* The keys that have `right` over the blocks of `group`. A readable key B opens nothing. */
TbKeyKind tb_classic_allowed (const guint8 codes[4], guint group, TbClassicRight right);
/* FALSE where the image's access bytes for `sector` are unknown or inconsistent. */
gboolean tb_classic_sector_codes (const TbCardImage *image, guint sector, guint8 codes[4]);
/* FALSE where the image does not hold that key (TB_KEY_A or TB_KEY_B). */
gboolean tb_classic_sector_key (const TbCardImage *image, guint sector, TbKeyKind kind, TbKey *key);
/* The offset of key A or key B in a trailer. */
guint tb_classic_key_offset (TbKeyKind kind);

/* tb_classic_access_decode(), with TB_ERROR_INVALID and the reason. */
gboolean tb_classic_access_check (const guint8 bytes[3], guint8 codes[4], GError **error);

/* "001" */
const char *tb_classic_code_bits (guint8 code);
/* "Read with A or B, write with B": one of the eight choices for data blocks, or for the trailer.
 */
const char *tb_classic_data_words (guint8 code);
const char *tb_classic_trailer_words (guint8 code);
/* "Block 9", "Blocks 128–132": those of `sector` that `group` governs. */
char *tb_classic_group_name (guint sector, guint group);
/* What can never be changed again under `codes`; NULL where everything can. */
char *tb_classic_access_finality (const guint8 codes[4]);
/* A catch that is not final, such as rights given to a key B that opens nothing; or NULL. */
const char *tb_classic_access_caution (const guint8 codes[4]);

/* FALSE where the block is not in the value format. `address` is nullable. */
gboolean tb_classic_value_decode (const guint8 block[16], gint32 *value, guint8 *address);
void tb_classic_value_encode (gint32 value, guint8 address, guint8 block[16]);
