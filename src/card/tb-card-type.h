/* The kinds of card and tag. */
#pragma once

#include <glib.h>

typedef enum {
  TB_CARD_OTHER,
  TB_CARD_MFC_MINI,
  TB_CARD_MFC_1K,
  TB_CARD_MFC_2K,
  TB_CARD_MFC_4K,
  TB_CARD_ULTRALIGHT, /* EV1 and C too; the image's size and version tell them apart */
  TB_CARD_NTAG203,
  TB_CARD_NTAG213,
  TB_CARD_NTAG215,
  TB_CARD_NTAG216,
  TB_CARD_CPU,
  TB_CARD_PLUS,
  TB_CARD_DESFIRE,
  TB_CARD_RESIDENT_ID,
  TB_CARD_ICODE,
  TB_CARD_SRI512,
  TB_CARD_EM4100,
  TB_CARD_EM4X00, /* as the LS68 gives it: four of the five ID bytes */
  TB_CARD_EM4X05,
  TB_CARD_FDXB,
  TB_CARD_GEN2,
  TB_CARD_N_TYPES,
} TbCardType;

/* Types of one family take the same commands, and share a tab. */
typedef enum {
  TB_FAMILY_OTHER,
  TB_FAMILY_CLASSIC,
  TB_FAMILY_NTAG,
  TB_FAMILY_CPU,
  TB_FAMILY_ICODE,
  TB_FAMILY_SRI,
  TB_FAMILY_BADGE,
  TB_FAMILY_ANIMAL,
  TB_FAMILY_GEN2,
} TbCardFamily;

typedef struct {
  const char *id;    /* the `type` of JSON output; "other" for several types */
  const char *label; /* for gettext */
  TbCardFamily family;
  guint block_size; /* bytes in a block, page or word; 0 where there is no memory map */
  guint n_blocks;   /* the usual number, with the SRI512's system block */
} TbCardInfo;

const TbCardInfo *tb_card_info (TbCardType type);
/* The translated label. */
const char *tb_card_type_name (TbCardType type);
