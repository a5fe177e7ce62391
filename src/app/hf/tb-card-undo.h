/* What one write replaced on a card, and putting it back. */
#pragma once

#include "jobs/hf/tb-hf-icode.h"

typedef struct _TbCardUndo TbCardUndo;

TbCardUndo *tb_card_undo_new (const TbHfWriting *writing);
/* For an ICODE2's AFI or DSFID; NULL where the write left it as it was. */
TbCardUndo *tb_card_undo_new_for_field (const TbCardImage *before, const TbCardImage *after,
                                        TbIcodeField field);
TbCardUndo *tb_card_undo_ref (TbCardUndo *undo);
void tb_card_undo_unref (TbCardUndo *undo);

/* Whether it belongs to `card`, which is nullable. */
gboolean tb_card_undo_fits (const TbCardUndo *undo, const TbCardImage *card);

/* On the worker. `after` may get the card as it now is, also on failure. `lost` may get words for
 * what is for good, which is no failure. */
gboolean tb_card_undo_run (const TbCardUndo *undo, TbJob *job, const TbKeys *keys,
                           const TbCardImage *card, TbCardImage **after, char **lost,
                           GError **error);

/* Whether `image` is of the same card as `card`, which is nullable. */
gboolean tb_card_is_same (const TbCardImage *card, const TbCardImage *image);
