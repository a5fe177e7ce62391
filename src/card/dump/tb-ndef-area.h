/* Where a card keeps its NDEF message: behind a capability container on NTAG and ICODE, and in the
 * sectors that the application directory (MAD) lists on MIFARE Classic. */
#pragma once

#include "card/dump/tb-ndef.h"
#include "card/tb-card-image.h"

/* Whether the card says that it holds NDEF. */
gboolean tb_ndef_is_formatted (const TbCardImage *image);

/* The TbNdefRecord on the card; none where its message is empty. TB_ERROR_REFUSED where it is not
 * formatted, TB_ERROR_PARTIAL where bytes are unknown, TB_ERROR_VERIFY where it is malformed. */
GPtrArray *tb_ndef_read (const TbCardImage *image, GError **error);

/* The size of the longest message that fits; 0 where Tagbench cannot write one to this card. */
gsize tb_ndef_capacity (const TbCardImage *image);

typedef struct {
  guint block;
  guint8 bytes[4];
} TbNdefStep;

/* The TbNdefStep that put `message` on the card, in an order that leaves the old message, an empty
 * one or the new one after every step. A card that is not formatted is formatted. */
GArray *tb_ndef_plan_write (const TbCardImage *image, const GByteArray *message, GError **error);
