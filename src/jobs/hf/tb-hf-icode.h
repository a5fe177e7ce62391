/* ICODE2: what lies outside the blocks. With `card` (nullable), it must be that card. Each returns
 * the card as it is afterwards: a copy of `card`, or an image with no memory known. */
#pragma once

#include "card/hf/tb-icode.h"
#include "jobs/hf/tb-hf.h"

typedef enum {
  TB_ICODE_AFI,
  TB_ICODE_DSFID,
} TbIcodeField;

guint8 tb_icode_field_value (const TbCardImage *image, TbIcodeField field);

/* As tb_hf_find(), for the card with this UID, even among others. */
TbCardImage *tb_icode_find_uid (TbJob *job, const guint8 uid[8], GError **error);

/* System information, and which blocks are locked. */
TbCardImage *tb_icode_read_info (TbJob *job, const TbCardImage *card, GError **error);
TbCardImage *tb_icode_write_field (TbJob *job, const TbCardImage *card, TbIcodeField field,
                                   guint8 value, GError **error);

/* These are for good, and are confirmed first. */
TbCardImage *tb_icode_lock_block (TbJob *job, const TbCardImage *card, guint block, GError **error);
TbCardImage *tb_icode_lock_field (TbJob *job, const TbCardImage *card, TbIcodeField field,
                                  GError **error);
