#include "jobs/dump/tb-restore.h"

#include "card/dump/tb-compare.h"
#include "card/hf/tb-lines.h"
#include "card/hf/tb-ntag.h"
#include "core/tb-bytes.h"
#include "core/tb-i18n.h"
#include "jobs/hf/tb-hf-icode.h"
#include "store/dump/tb-backups.h"

#define NTAG_MIRROR_BITS 0xC0

TbRestoreFlags
tb_restore_flags_for (TbDumpFormat format)
{
  return tb_dump_format_info (format)->marks_unknown ? TB_RESTORE_ZERO_KEYS : TB_RESTORE_DEFAULT;
}

void
tb_restore_free (TbRestore *restore)
{
  g_clear_pointer (&restore->card, tb_any_card_free);
  tb_write_plan_free (restore->plan);
  tb_card_image_free (restore->wanted);
  tb_keys_free (restore->keys);
  g_free (restore->backup);
  g_free (restore);
}

/* No real sector is all zeros, its access bytes too: that is how other tools save an unread one. */
static TbCardImage *
without_unread_sectors (const TbCardImage *image)
{
  TbCardImage *copy = tb_card_image_copy (image);

  for (guint sector = 0; tb_card_image_family (copy) == TB_FAMILY_CLASSIC &&
                         tb_classic_trailer_of (sector) < copy->n_blocks;
       sector++) {
    guint first = MAX (tb_classic_first_block (sector), 1);
    gsize size = (gsize) (tb_classic_trailer_of (sector) + 1 - first) * TB_CLASSIC_BLOCK_SIZE;

    if (tb_all_bytes_are (tb_card_image_block (copy, first), size, 0))
      tb_card_image_forget (copy, first, 0, size);
  }
  return copy;
}

gboolean
tb_restore_check (const TbCardImage *image, TbRestoreFlags flags, GError **error)
{
  g_autoptr (TbCardImage) wanted = without_unread_sectors (image);

  if (!tb_hf_can_read (image->type) && image->type != TB_CARD_GEN2)
    return tb_fail (error, TB_ERROR_UNSUPPORTED, _ ("This kind of card (%s) cannot be restored."),
                    tb_card_type_name (image->type));
  return (flags & TB_RESTORE_KEEP_KEYS) || tb_write_check_access (wanted, error);
}

/* Tags differ in the length of their banks. What a shorter one has no room for must be blank. */
static TbCardImage *
fit_to_tag (const TbCardImage *image, const TbCardImage *tag, GError **error)
{
  g_autoptr (TbCardImage) fitted = tb_gen2_image_new (tag->bank_words);
  guint pc = tb_card_image_bank_start (tag, TB_BANK_EPC) + TB_GEN2_PC_WORD;
  const guint8 set_by_tag = (TB_PC_USER_MEMORY | TB_PC_EXTENDED) >> 8;

  for (guint index = 0; index < image->n_blocks; index++) {
    guint place = tb_image_matching_block (image, index, tag);
    const guint8 *word = tb_card_image_block (image, index);

    if (place != TB_NO_BLOCK && tb_card_image_is_block_known (image, index)) {
      tb_card_image_set_block (fitted, place, word);
    } else if (!tb_memory_is_fixed (image, index) && !tb_all_bytes_are (word, 2, 0)) {
      g_autofree char *name = tb_image_block_name (image, index);

      tb_fail (error, TB_ERROR_INVALID, _ ("%s: %s"), name,
               _ ("This tag has no such word. Use one with more memory."));
      return NULL;
    }
  }
  if (tb_gen2_image_words (fitted, TB_BANK_EPC, TB_GEN2_PC_WORD, 1) != NULL)
    fitted->data[pc * 2] = (fitted->data[pc * 2] & ~set_by_tag) | (tag->data[pc * 2] & set_by_tag);
  return g_steal_pointer (&fitted);
}

static TbWriteFlags
write_flags (const TbRestore *restore)
{
  TbCardFamily family = tb_card_image_family (restore->wanted);
  TbWriteFlags flags = TB_WRITE_SKIP_FIXED;

  if (!(restore->flags & TB_RESTORE_CONFIG) && family != TB_FAMILY_GEN2)
    flags |= TB_WRITE_SKIP_SPECIAL;
  if (restore->flags & TB_RESTORE_KEEP_KEYS)
    flags |= TB_WRITE_SKIP_TRAILERS;
  if (restore->flags & TB_RESTORE_SKIP_LOCKED)
    flags |= TB_WRITE_SKIP_LOCKED;
  if ((restore->flags & TB_RESTORE_ZERO_KEYS) && family == TB_FAMILY_CLASSIC)
    flags |= TB_WRITE_ZEROS_MEANT;
  return flags;
}

static void
guard_tag_passwords (TbRestore *restore)
{
  for (guint i = 0; i < restore->plan->steps->len; i++) {
    TbWriteStep *step = tb_write_plan_step (restore->plan, i);

    if (tb_gen2_image_bank (restore->wanted, step->index) != TB_BANK_RESERVED)
      continue;
    if (restore->flags & TB_RESTORE_CONFIG) {
      step->consequence = g_strdup (_ ("A password changes. Without it, what it locks is lost."));
    } else {
      step->state = TB_STEP_SKIPPED;
      step->reason = g_strdup (_ ("It is no user memory, and is written only on request."));
    }
  }
}

static void
name_unknown_blocks (TbRestore *restore)
{
  g_autofree guint8 *planned = g_malloc0 (restore->wanted->n_blocks);

  for (guint i = 0; i < restore->plan->steps->len; i++)
    planned[tb_write_plan_step (restore->plan, i)->index] = TRUE;
  for (guint index = 0; index < restore->wanted->n_blocks; index++)
    if (!planned[index] && tb_memory_is_gap (restore->wanted, index)) {
      TbWriteStep step = { .index = index,
                           .state = TB_STEP_SKIPPED,
                           .reason = g_strdup (_ ("The image does not hold these bytes.")) };

      g_array_append_val (restore->plan->steps, step);
    }
}

/* An NTAG may allow only a few wrong passwords, so the image's is tried only where it is likely. */
static gboolean
read_card (TbJob *job, TbRestore *restore, GError **error)
{
  const TbCardImage *image = restore->wanted;

  restore->card = tb_any_card_read (job, tb_card_image_family (image), restore->keys, NULL, error);
  if (restore->card == NULL)
    return FALSE;
  if (restore->card->gaps == NULL ||
      !((restore->flags & TB_RESTORE_CONFIG) ||
        tb_image_is_same_card (image, restore->card->image)) ||
      !tb_keys_take_password (restore->keys, image))
    return TRUE;

  g_autoptr (TbAnyCard) first = restore->card;

  restore->card =
      tb_any_card_read (job, tb_card_image_family (image), restore->keys, first->image, error);
  return restore->card != NULL;
}

TbRestore *
tb_restore_prepare (TbJob *job, const TbKeys *keys, const TbCardImage *image, TbRestoreFlags flags,
                    GError **error)
{
  g_autoptr (TbRestore) restore = g_new0 (TbRestore, 1);

  restore->flags = flags;
  restore->wanted = without_unread_sectors (image);
  restore->keys = tb_keys_with_image (keys, restore->wanted);
  if (!tb_restore_check (image, flags, error) || !read_card (job, restore, error))
    return NULL;
  if (image->type == TB_CARD_GEN2) {
    tb_card_image_free (restore->wanted);
    restore->wanted = fit_to_tag (image, restore->card->image, error);
  }
  if (restore->wanted != NULL)
    restore->plan =
        tb_write_plan_new (restore->card->image, restore->wanted, write_flags (restore), error);
  if (restore->plan == NULL)
    return NULL;
  if (image->type == TB_CARD_GEN2)
    guard_tag_passwords (restore);
  name_unknown_blocks (restore);
  return g_steal_pointer (&restore);
}

static gboolean
field_differs (const TbRestore *restore, TbIcodeField field)
{
  return tb_icode_field_value (restore->wanted, field) !=
         tb_icode_field_value (restore->card->image, field);
}

gboolean
tb_restore_has_work (const TbRestore *restore)
{
  return tb_write_plan_count (restore->plan, TB_STEP_PENDING) > 0 ||
         ((restore->flags & TB_RESTORE_CONFIG) &&
          (field_differs (restore, TB_ICODE_AFI) || field_differs (restore, TB_ICODE_DSFID)));
}

static gboolean
write_field (TbJob *job, TbRestore *restore, TbIcodeField field, GError **error)
{
  if (!(restore->flags & TB_RESTORE_CONFIG) || !field_differs (restore, field))
    return TRUE;

  TbCardImage *after = tb_icode_write_field (job, restore->card->image, field,
                                             tb_icode_field_value (restore->wanted, field), error);

  if (after == NULL)
    return FALSE;
  tb_card_image_free (restore->card->image);
  restore->card->image = after;
  return TRUE;
}

/* While it mirrors, an NTAG shows its UID or counter in place of some user memory. */
static gboolean
mirrors (const TbCardImage *image)
{
  guint cfg0 = tb_card_image_family (image) == TB_FAMILY_NTAG ? tb_ntag_layout (image).cfg0 : 0;

  return cfg0 > 0 && (tb_card_image_block (image, cfg0)[0] & NTAG_MIRROR_BITS) != 0;
}

/* Each block was read back as it was written. This finds one that a later write changed, as on a
 * card with less memory than it claims. */
static gboolean
verify_all (TbJob *job, TbRestore *restore, GError **error)
{
  const TbCardImage *expected = restore->card->image;
  g_autoptr (TbAnyCard) now = tb_any_card_read_again (job, expected, restore->keys, error);

  if (now == NULL) {
    g_prefix_error (error, "%s", _ ("All was written, but the last check was cut short. "));
    return FALSE;
  }

  g_autoptr (TbComparison) comparison = tb_compare (expected, now->image);

  for (guint i = 0; i < comparison->blocks->len && !mirrors (expected); i++) {
    const TbBlockMatch *block = &g_array_index (comparison->blocks, TbBlockMatch, i);

    if (block->match == TB_DIFF_VALUE && tb_memory_is_user (expected, block->index[0])) {
      g_autofree char *name = tb_image_block_name (expected, block->index[0]);

      return tb_fail (error, TB_ERROR_VERIFY, _ ("%s: %s"), name,
                      _ ("It changed while others were written; the card is faulty."));
    }
  }
  tb_any_card_free (restore->card);
  restore->card = g_steal_pointer (&now);
  return TRUE;
}

gboolean
tb_restore_write (TbJob *job, TbRestore *restore, GError **error)
{
  g_autoptr (GError) failure = NULL;

  if (!tb_restore_has_work (restore) ||
      (tb_any_card_write (job, restore->card, restore->keys, restore->wanted, write_flags (restore),
                          restore->plan, &failure) &&
       write_field (job, restore, TB_ICODE_AFI, &failure) &&
       write_field (job, restore, TB_ICODE_DSFID, &failure) && verify_all (job, restore, &failure)))
    return TRUE;
  /* Exit 2 promises that nothing was changed. */
  if (failure->domain == TB_ERROR && tb_error_exit_code (failure) == 2 &&
      tb_write_plan_count (restore->plan, TB_STEP_DONE) > 0)
    failure->code = TB_ERROR_PARTIAL;
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

gboolean
tb_restore_run (TbJob *job, TbRestore *restore, GError **error)
{
  g_autoptr (GError) failure = NULL;

  if (!tb_restore_has_work (restore))
    return TRUE;
  restore->backup = tb_backup_save (restore->card->image, TB_BACKUP_RESTORE, error);
  if (restore->backup == NULL)
    return FALSE;
  if (tb_restore_write (job, restore, &failure))
    return TRUE;
  if (tb_error_is (failure, TB_ERROR_UNCONFIRMED)) {
    tb_backup_remove (restore->backup);
    g_clear_pointer (&restore->backup, g_free);
  }
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

/* `reason` is NULL for any. */
static char *
list_steps (const TbRestore *restore, TbStepState state, const char *reason)
{
  const TbCardImage *image = restore->wanted;
  g_autofree guint8 *chosen = g_malloc0 (image->n_blocks + 1);
  g_autoptr (GString) list = g_string_new (NULL);
  guint count = 0;

  for (guint i = 0; i < restore->plan->steps->len; i++) {
    const TbWriteStep *step = tb_write_plan_step (restore->plan, i);

    chosen[step->index] =
        step->state == state && (reason == NULL || g_strcmp0 (step->reason, reason) == 0);
  }
  for (guint first = 0, last; first < image->n_blocks; first = last + 1) {
    guint number = tb_card_image_block_number (image, first);

    for (last = first; chosen[last] && chosen[last + 1] &&
                       tb_card_image_block_number (image, last + 1) == number + last + 1 - first;)
      last++;
    if (!chosen[first])
      continue;

    g_autofree char *name = tb_image_range_name (image, first, last);

    count += last + 1 - first;
    g_string_append (list, list->len > 0 ? ", " : "");
    if (image->type == TB_CARD_GEN2)
      g_string_append (list, name);
    else if (first == last)
      g_string_append_printf (list, "%u", number);
    else
      g_string_append_printf (list, "%u–%u", number, number + last - first);
  }
  if (count == 0 || image->type == TB_CARD_GEN2)
    return count > 0 ? g_strdup (list->str) : NULL;
  if (tb_card_image_family (image) == TB_FAMILY_NTAG)
    return g_strdup_printf (ngettext ("Page %s", "Pages %s", count), list->str);
  return g_strdup_printf (ngettext ("Block %s", "Blocks %s", count), list->str);
}

char *
tb_restore_list (const TbRestore *restore, TbStepState state)
{
  return list_steps (restore, state, NULL);
}

static void
describe_skipped (const TbRestore *restore, GString *lines)
{
  g_autoptr (GHashTable) said = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < restore->plan->steps->len; i++) {
    const TbWriteStep *step = tb_write_plan_step (restore->plan, i);

    if (step->state == TB_STEP_SKIPPED && g_hash_table_add (said, step->reason)) {
      g_autofree char *list = list_steps (restore, TB_STEP_SKIPPED, step->reason);

      tb_lines_add (lines, _ ("Skipped: %s. %s"), list, step->reason);
    }
  }
}

static void
describe_outside_memory (const TbRestore *restore, GString *lines)
{
  for (TbIcodeField field = TB_ICODE_AFI; field <= TB_ICODE_DSFID; field++) {
    const char *name = field == TB_ICODE_AFI ? "AFI" : "DSFID";

    if (field_differs (restore, field) && (restore->flags & TB_RESTORE_CONFIG))
      tb_lines_add (lines, _ ("To write: %s."), name);
    else if (field_differs (restore, field))
      tb_lines_add (lines, _ ("Skipped: %s. %s"), name,
                    _ ("It is no user memory, and is written only on request."));
  }
  for (guint index = 0; index < restore->wanted->n_blocks; index++)
    if (restore->wanted->locked[index] && !restore->card->image->locked[index]) {
      tb_lines_add (lines, "%s", _ ("The image has locked blocks; a restore locks none."));
      break;
    }
}

char *
tb_restore_describe (const TbRestore *restore)
{
  g_autofree char *done = tb_restore_list (restore, TB_STEP_DONE);
  g_autofree char *unsure = tb_restore_list (restore, TB_STEP_UNSURE);
  g_autofree char *pending = tb_restore_list (restore, TB_STEP_PENDING);
  GString *lines = g_string_new (NULL);

  if (done != NULL)
    tb_lines_add (lines, _ ("Written and read back: %s."), done);
  if (unsure != NULL)
    tb_lines_add (lines, _ ("Perhaps written: %s."), unsure);
  if (pending != NULL)
    tb_lines_add (lines, _ ("To write: %s."), pending);
  if (lines->len == 0 && !tb_restore_has_work (restore))
    tb_lines_add (lines, "%s", _ ("There is nothing to write."));
  describe_skipped (restore, lines);
  describe_outside_memory (restore, lines);
  return tb_lines_finish (lines);
}
