/* SRI512 and its relatives: one-time blocks, down-counters and the system block. */
#pragma once

#include "card/tb-card-image.h"

#define TB_SRI_UID_SIZE 8
#define TB_SRI_RELOAD_BLOCK 6
#define TB_SRI_RELOAD_SHIFT 21 /* the bits of that block from here up count reloads */

typedef enum {
  TB_SRI_DATA,
  TB_SRI_ONE_TIME, /* a write can only clear bits */
  TB_SRI_COUNTER,  /* takes only a lower value */
  TB_SRI_SYSTEM,
} TbSriArea;

TbSriArea tb_sri_area (const TbCardImage *image, guint index);
gboolean tb_sri_is_locked (const TbCardImage *image, guint index);

/* From a UID in label order: the chip's name, and its blocks, the system block included. */
const char *tb_sri_chip_name (const guint8 uid[8]);
guint tb_sri_count_blocks (const guint8 uid[8]);
/* That card, with no memory known. */
TbCardImage *tb_sri_image_new (const guint8 uid[8]);
