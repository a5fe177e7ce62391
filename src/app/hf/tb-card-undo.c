#include "app/hf/tb-card-undo.h"

#include "core/tb-i18n.h"

struct _TbCardUndo {
  TbCardImage *before; /* of its memory, only what was written over is known */
  gboolean is_field;
  TbIcodeField field;
};

gboolean
tb_card_is_same (const TbCardImage *card, const TbCardImage *image)
{
  return card != NULL && card->n_blocks == image->n_blocks && card->uid_size == image->uid_size &&
         memcmp (card->uid, image->uid, card->uid_size) == 0;
}

static TbCardUndo *
undo_new (const TbCardImage *before)
{
  TbCardUndo *undo = g_atomic_rc_box_new0 (TbCardUndo);

  undo->before = tb_card_image_copy (before);
  tb_card_image_forget (undo->before, 0, 0, (gsize) before->n_blocks * before->block_size);
  return undo;
}

static void
copy_known (TbCardImage *to, const TbCardImage *from, guint index)
{
  for (guint at = 0; at < from->block_size; at++)
    if (tb_card_image_block_known (from, index)[at])
      tb_card_image_set (to, index, at, tb_card_image_block (from, index) + at, 1);
}

TbCardUndo *
tb_card_undo_new (const TbHfWriting *writing)
{
  TbCardUndo *undo = undo_new (writing->before);

  for (guint i = 0; i < writing->plan->steps->len; i++) {
    const TbWriteStep *step = tb_write_plan_step (writing->plan, i);

    if (tb_write_step_was_sent (step))
      copy_known (undo->before, writing->before, step->index);
  }
  return undo;
}

TbCardUndo *
tb_card_undo_new_for_field (const TbCardImage *before, const TbCardImage *after, TbIcodeField field)
{
  if (tb_icode_field_value (before, field) == tb_icode_field_value (after, field))
    return NULL;

  TbCardUndo *undo = undo_new (before);

  undo->is_field = TRUE;
  undo->field = field;
  return undo;
}

TbCardUndo *
tb_card_undo_ref (TbCardUndo *undo)
{
  return g_atomic_rc_box_acquire (undo);
}

static void
undo_clear (TbCardUndo *undo)
{
  tb_card_image_free (undo->before);
}

void
tb_card_undo_unref (TbCardUndo *undo)
{
  g_atomic_rc_box_release_full (undo, (GDestroyNotify) undo_clear);
}

gboolean
tb_card_undo_fits (const TbCardUndo *undo, const TbCardImage *card)
{
  return tb_card_is_same (card, undo->before);
}

static char *
say_lost (const char *name, const char *reason)
{
  return g_strdup_printf (_ ("%s cannot be put back. %s"), name, reason);
}

static gboolean
put_back_field (const TbCardUndo *undo, TbJob *job, const TbCardImage *card, TbCardImage **after,
                char **lost, GError **error)
{
  gboolean afi = undo->field == TB_ICODE_AFI;

  if (afi ? card->afi_locked : card->dsfid_locked) {
    *lost = say_lost (afi ? _ ("AFI") : _ ("DSFID"), _ ("The value is locked for good."));
    return TRUE;
  }
  *after = tb_icode_write_field (job, card, undo->field,
                                 tb_icode_field_value (undo->before, undo->field), error);
  return *after != NULL;
}

gboolean
tb_card_undo_run (const TbCardUndo *undo, TbJob *job, const TbKeys *keys, const TbCardImage *card,
                  TbCardImage **after, char **lost, GError **error)
{
  if (undo->is_field)
    return put_back_field (undo, job, card, after, lost, error);

  g_autoptr (TbCardImage) wanted = tb_card_image_copy (card);
  g_autoptr (TbHfWriting) undoing = NULL;

  /* Only the blocks of that write go back, whatever has been read since. */
  for (guint index = 0; index < card->n_blocks; index++)
    copy_known (wanted, undo->before, index);

  gboolean ok = tb_hf_write (job, keys, card, wanted, TB_WRITE_UNDO, &undoing, error);

  if (undoing == NULL)
    return ok;
  *after = g_steal_pointer (&undoing->after);
  for (guint i = 0; *lost == NULL && i < undoing->plan->steps->len; i++) {
    const TbWriteStep *step = tb_write_plan_step (undoing->plan, i);
    g_autofree char *name = tb_memory_block_name (card, step->index);

    if (step->state == TB_STEP_SKIPPED)
      *lost = say_lost (name, step->reason);
  }
  return ok;
}
