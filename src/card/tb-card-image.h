/* What is known of one card: its identity, and its memory with each byte known or unknown. */
#pragma once

#include "card/tb-card-type.h"

#define TB_UID_MAX 62 /* the longest EPC */
#define TB_SRI_SYSTEM_BLOCK 255

typedef enum {
  TB_BANK_RESERVED,
  TB_BANK_EPC,
  TB_BANK_TID,
  TB_BANK_USER,
  TB_N_BANKS,
} TbBank;

/* Memory is `n_blocks` blocks, by index. An index is the card's own block number, except that an
 * SRI512's system block is the last index, and Gen2 banks follow one another. */
typedef struct {
  TbCardType type;
  guint8 uid[TB_UID_MAX]; /* in label order; a Gen2 tag's EPC */
  gsize uid_size;         /* 0 when not known */
  guint block_size, n_blocks;
  guint8 *data;   /* block_size × n_blocks; an unknown byte is 0 */
  guint8 *known;  /* for each byte of `data`, 1 or 0 */
  guint8 *locked; /* for each block, 1 where a lock that lies outside memory is set (ICODE) */

  /* ISO 14443A */
  gboolean has_atqa;
  guint16 atqa; /* 0x0044, whatever the byte order on the air */
  guint8 sak;
  /* NTAG and Ultralight; the signature also for ICODE SLIX2 */
  gboolean has_version, has_signature;
  guint8 version[8], signature[32];
  guint32 counters[3];
  guint8 tearing[3];
  /* ICODE */
  guint8 dsfid, afi, ic_reference;
  gboolean dsfid_locked, afi_locked;
  /* Gen2 */
  guint bank_words[TB_N_BANKS];
} TbCardImage;

/* All memory unknown. `n_blocks` is 0 for the type's usual size. */
TbCardImage *tb_card_image_new (TbCardType type, guint n_blocks);
TbCardImage *tb_card_image_copy (const TbCardImage *image);
void tb_card_image_free (TbCardImage *image);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbCardImage, tb_card_image_free)

TbCardFamily tb_card_image_family (const TbCardImage *image);
void tb_card_image_set_uid (TbCardImage *image, const guint8 *uid, gsize size);

/* A block's bytes, and the flags that say which of them are known. */
guint8 *tb_card_image_block (const TbCardImage *image, guint index);
guint8 *tb_card_image_block_known (const TbCardImage *image, guint index);

/* Sets, or forgets, `size` bytes from `offset` in block `index`; they may run into later blocks. */
void tb_card_image_set (TbCardImage *image, guint index, guint offset, const guint8 *bytes,
                        gsize size);
void tb_card_image_forget (TbCardImage *image, guint index, guint offset, gsize size);
void tb_card_image_set_block (TbCardImage *image, guint index, const guint8 *bytes);

gboolean tb_card_image_is_block_known (const TbCardImage *image, guint index);
gsize tb_card_image_count_unknown (const TbCardImage *image);

/* Unspaced hex, with ?? for an unknown byte. */
char *tb_card_image_block_hex (const TbCardImage *image, guint index);

/* The number by which the card knows block `index`: within its bank, for Gen2. */
guint tb_card_image_block_number (const TbCardImage *image, guint index);
/* The index of a Gen2 bank's first word. */
guint tb_card_image_bank_start (const TbCardImage *image, TbBank bank);
