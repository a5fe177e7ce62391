/* ICODE and other ISO 15693 tags. */
#pragma once

#include "card/tb-card-image.h"

#define TB_ICODE_UID_SIZE 8
#define TB_ICODE_READ_MAX 15 /* blocks in one read of the LS68 */

/* "ICODE SLIX", from a UID in label order. */
const char *tb_icode_chip_name (const guint8 uid[8]);
/* The application family that an AFI names. */
const char *tb_icode_afi_name (guint8 afi);
/* Whether block `index` is an SLIX2's counter. */
gboolean tb_icode_is_counter (const TbCardImage *image, guint index);

/* An image with no memory known, from the answer to Get System Information, flags first. NULL where
 * that is malformed. */
TbCardImage *tb_icode_from_system_info (const guint8 *info, gsize size);
/* Chip, size, AFI and DSFID, a line a fact. */
char *tb_icode_explain (const TbCardImage *image);
