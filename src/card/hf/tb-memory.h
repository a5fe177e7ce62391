/* What each byte and block of a card's image is, for any type of card. Blocks are given by index.
 */
#pragma once

#include "card/tb-card-image.h"
#include "core/tb-error.h"

typedef enum {
  TB_BYTE_DATA,
  TB_BYTE_UID, /* with its check bytes */
  TB_BYTE_MAKER,
  TB_BYTE_KEY, /* or password */
  TB_BYTE_ACCESS,
  TB_BYTE_LOCK,
  TB_BYTE_CONFIG,
  TB_BYTE_OTP, /* bits that go one way only */
  TB_BYTE_COUNTER,
  TB_BYTE_VALUE,
  TB_N_BYTE_KINDS,
} TbByteKind;

TbByteKind tb_memory_byte_kind (const TbCardImage *image, guint index, guint offset);
/* The translated name. */
const char *tb_byte_kind_name (TbByteKind kind);

/* A byte that the chip never reveals: key A, an unreadable key B, an NTAG's PWD and PACK. */
gboolean tb_memory_is_hidden (const TbCardImage *image, guint index, guint offset);
/* Whether the block has an unknown byte that is not hidden; and how many blocks have. */
gboolean tb_memory_is_gap (const TbCardImage *image, guint index);
guint tb_memory_count_gaps (const TbCardImage *image);

/* A block that the maker fixed, such as block 0 or a UID page. */
gboolean tb_memory_is_fixed (const TbCardImage *image, guint index);
/* One that no key can write as things stand: fixed, or barred by lock or access bits. */
gboolean tb_memory_is_locked (const TbCardImage *image, guint index);
/* Ordinary user memory, which can be written and put back: data and value blocks. */
gboolean tb_memory_is_user (const TbCardImage *image, guint index);

/* The index of the block that the card calls `number`; TB_ERROR_INVALID past its end. */
gboolean tb_memory_index_of (const TbCardImage *image, guint number, guint *index, GError **error);

/* "Block 9", "Page 4", "Word 2". */
char *tb_memory_block_name (const TbCardImage *image, guint index);
/* "Blocks 4–7", or as above where `first` is `last`. */
char *tb_memory_range_name (const TbCardImage *image, guint first, guint last);
/* "Sector 2", "User memory": the title of the group that starts at `index`; else NULL. */
char *tb_memory_group_title (const TbCardImage *image, guint index);
/* A few words to stand beside the block ("= 100", "Keys and access"); NULL for plain data. */
char *tb_memory_summary (const TbCardImage *image, guint index);
/* What the block is and what it now says, a line a fact. Never NULL. */
char *tb_memory_explain (const TbCardImage *image, guint index);
