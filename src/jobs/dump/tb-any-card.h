/* Reading and writing a whole memory card, whether it is a 13.56 MHz card or a Gen2 tag. The
 * password of `keys` is an NTAG's, or a Gen2 tag's access password, high byte first. */
#pragma once

#include "jobs/hf/tb-hf.h"
#include "jobs/uhf/tb-gen2-tag.h"

typedef struct {
  TbCardImage *image;
  char *gaps;    /* what could not be read and why, a line each; NULL for nothing */
  TbGen2Tag tag; /* for Gen2 */
} TbAnyCard;

void tb_any_card_free (TbAnyCard *card);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbAnyCard, tb_any_card_free)

/* As tb_hf_read(). */
TbAnyCard *tb_any_card_read (TbJob *job, TbCardFamily family, const TbKeys *keys,
                             const TbCardImage *earlier, GError **error);
/* Reads it all afresh, also with the keys that opened it before. Another card is
 * TB_ERROR_CARD_CHANGED. */
TbAnyCard *tb_any_card_read_again (TbJob *job, const TbCardImage *card, const TbKeys *keys,
                                   GError **error);

/* Carries out `plan`, which was made from these same `wanted` and `flags`, and keeps the states of
 * its steps and the card's image up to date, also on failure. */
gboolean tb_any_card_write (TbJob *job, TbAnyCard *card, const TbKeys *keys,
                            const TbCardImage *wanted, TbWriteFlags flags, TbWritePlan *plan,
                            GError **error);

/* A copy of `keys` (nullable) with the Classic keys of `image` (nullable) after them. */
TbKeys *tb_keys_with_image (const TbKeys *keys, const TbCardImage *image);
/* Gives `keys` the NTAG password of `image`; FALSE where it has none, or zeros, or the same. */
gboolean tb_keys_take_password (TbKeys *keys, const TbCardImage *image);

/* Whether both show the same UID; for Gen2, the same TID. */
gboolean tb_image_is_same_card (const TbCardImage *a, const TbCardImage *b);
/* The same, with TB_ERROR_CARD_CHANGED. */
gboolean tb_image_check_same_card (const TbCardImage *a, const TbCardImage *b, GError **error);
