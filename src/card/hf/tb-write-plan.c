#include "card/hf/tb-classic-rules.h"
#include "card/hf/tb-memory-rules.h"
#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "core/tb-text.h"

static gboolean
bytes_differ (const TbCardImage *current, const TbCardImage *wanted, gsize start, gsize size)
{
  for (gsize i = start; i < start + size; i++)
    if (wanted->known[i] && (!current->known[i] || current->data[i] != wanted->data[i]))
      return TRUE;
  return FALSE;
}

gboolean
tb_write_differs (const TbCardImage *current, const TbCardImage *wanted, guint index)
{
  return bytes_differ (current, wanted, (gsize) index * wanted->block_size, wanted->block_size);
}

static gsize
start_of (const TbChange *change, guint offset)
{
  return (gsize) change->index * change->current->block_size + offset;
}

gboolean
tb_change_touches (const TbChange *change, guint offset, gsize size)
{
  return bytes_differ (change->current, change->next, start_of (change, offset), size);
}

gboolean
tb_change_zeroes (const TbChange *change, guint offset, gsize size)
{
  return !(change->flags & TB_WRITE_ZEROS_MEANT) && tb_change_touches (change, offset, size) &&
         tb_all_bytes_are (change->next->data + start_of (change, offset), size, 0);
}

void
tb_change_keep (TbChange *change, guint offset, gsize size)
{
  gsize start = start_of (change, offset);

  memcpy (change->next->data + start, change->current->data + start, size);
  memcpy (change->next->known + start, change->current->known + start, size);
}

TbVerdict
tb_change_refuse (TbChange *change, TbVerdict verdict, const char *reason)
{
  g_string_assign (change->words, reason);
  return verdict;
}

static gboolean
is_trailer (const TbCardImage *image, guint index)
{
  return tb_card_info (image->type)->family == TB_FAMILY_CLASSIC && tb_classic_is_trailer (index);
}

static gboolean
fail_at (const TbCardImage *image, guint index, TbError code, const char *reason, GError **error)
{
  g_autofree char *name = tb_memory_block_name (image, index);

  return tb_fail (error, code, _ ("%s: %s"), name, reason);
}

static gboolean
check_trailer (const TbCardImage *image, guint index, GError **error)
{
  g_autoptr (GError) fault = NULL;
  guint8 codes[4];

  if (!is_trailer (image, index) ||
      !tb_all_bytes_are (tb_card_image_block_known (image, index) + TB_CLASSIC_ACCESS, 3, 1) ||
      tb_classic_access_check (tb_card_image_block (image, index) + TB_CLASSIC_ACCESS, codes,
                               &fault))
    return TRUE;
  return fail_at (image, index, TB_ERROR_INVALID, fault->message, error);
}

gboolean
tb_write_check_access (const TbCardImage *wanted, GError **error)
{
  for (guint index = 0; index < wanted->n_blocks; index++)
    if (!check_trailer (wanted, index, error))
      return FALSE;
  return TRUE;
}

static void
clear_step (gpointer data)
{
  TbWriteStep *step = data;

  g_free (step->reason);
  g_free (step->consequence);
}

static gboolean
add_skipped (TbWritePlan *plan, guint index, const char *reason)
{
  TbWriteStep step = { .index = index, .state = TB_STEP_SKIPPED, .reason = g_strdup (reason) };

  g_array_append_val (plan->steps, step);
  return TRUE;
}

static gboolean
skip_or_fail (TbWritePlan *plan, const TbChange *change, TbVerdict verdict, GError **error)
{
  if (change->flags & (verdict == TB_CHANGE_UNKNOWN ? TB_WRITE_SKIP_FIXED : TB_WRITE_SKIP_LOCKED))
    return add_skipped (plan, change->index, change->words->str);
  return fail_at (change->current, change->index,
                  verdict == TB_CHANGE_BARRED ? TB_ERROR_REFUSED : TB_ERROR_INVALID,
                  change->words->str, error);
}

static gboolean
is_left_out (const TbCardImage *image, guint index, TbWriteFlags flags)
{
  if (is_trailer (image, index))
    return (flags & TB_WRITE_SKIP_TRAILERS) != 0;
  return (flags & TB_WRITE_SKIP_SPECIAL) && !tb_memory_is_user (image, index) &&
         !tb_memory_is_fixed (image, index);
}

static const char *
fixed_reason (void)
{
  return _ ("The maker fixed it, and it is never written.");
}

static TbVerdict
judge (TbChange *change)
{
  const TbMemoryRules *rules = tb_memory_rules (change->current);

  if (tb_memory_is_fixed (change->current, change->index))
    return tb_change_refuse (change, TB_CHANGE_UNKNOWN, fixed_reason ());
  if (tb_memory_is_locked (change->current, change->index))
    return tb_change_refuse (change, TB_CHANGE_BARRED, _ ("It is locked against writing."));
  if (!tb_card_image_is_block_known (change->next, change->index))
    return tb_change_refuse (
        change, TB_CHANGE_UNKNOWN,
        is_trailer (change->current, change->index)
            ? _ ("A key that is not known would be overwritten; give that key, or a new one.")
            : _ ("Some of its bytes are not known; give them all."));
  return rules->judge != NULL ? rules->judge (change) : TB_CHANGE_OK;
}

static gboolean
plan_block (TbWritePlan *plan, TbChange *change, GError **error)
{
  const TbMemoryRules *rules = tb_memory_rules (change->current);
  guint index = change->index, size = change->current->block_size;
  gboolean meant = rules->adjust == NULL || rules->adjust (change);
  gboolean changes = tb_change_touches (change, 0, size);

  if (meant && !changes)
    return TRUE;
  if (is_left_out (change->current, index, change->flags))
    return add_skipped (plan, index, _ ("It is no user memory, and is written only on request."));
  if (!check_trailer (change->next, index, error))
    return FALSE;
  if (!meant && !(changes && (change->flags & TB_WRITE_SKIP_FIXED)))
    return skip_or_fail (plan, change, TB_CHANGE_UNKNOWN, error);
  TbVerdict verdict = judge (change);
  TbWriteStep step = { .index = index };

  if (verdict != TB_CHANGE_OK)
    return skip_or_fail (plan, change, verdict, error);
  memcpy (step.bytes, tb_card_image_block (change->next, index), size);
  step.consequence = change->words->len > 0 ? g_strdup (change->words->str) : NULL;
  g_array_append_val (plan->steps, step);
  return TRUE;
}

static int
compare_steps (gconstpointer a, gconstpointer b, gpointer user_data)
{
  const TbCardImage *image = user_data;
  const TbMemoryRules *rules = tb_memory_rules (image);

  return (int) rules->rank (image, ((const TbWriteStep *) a)->index) -
         (int) rules->rank (image, ((const TbWriteStep *) b)->index);
}

gboolean
tb_write_check_fit (const TbCardImage *current, const TbCardImage *wanted, GError **error)
{
  if (tb_card_info (current->type)->family == tb_card_info (wanted->type)->family &&
      current->n_blocks == wanted->n_blocks)
    return TRUE;
  return tb_fail (error, TB_ERROR_INVALID,
                  _ ("The data (%s, %u blocks) does not fit this card (%s, %u blocks)."),
                  tb_card_type_name (wanted->type), wanted->n_blocks,
                  tb_card_type_name (current->type), current->n_blocks);
}

TbWritePlan *
tb_write_plan_new (const TbCardImage *current, const TbCardImage *wanted, TbWriteFlags flags,
                   GError **error)
{
  if (!tb_write_check_fit (current, wanted, error))
    return NULL;
  g_autoptr (TbWritePlan) plan = g_new0 (TbWritePlan, 1);
  g_autoptr (TbCardImage) next = tb_card_image_copy (current);

  plan->steps = g_array_new (FALSE, FALSE, sizeof (TbWriteStep));
  g_array_set_clear_func (plan->steps, clear_step);
  for (gsize i = 0; i < (gsize) wanted->n_blocks * wanted->block_size; i++)
    if (wanted->known[i])
      tb_card_image_set (next, 0, i, wanted->data + i, 1);
  for (guint index = 0; index < next->n_blocks; index++) {
    g_autoptr (GString) words = g_string_new (NULL);
    TbChange change = { current, next, index, flags, words };

    if (!plan_block (plan, &change, error))
      return NULL;
  }
  if (tb_memory_rules (next)->rank != NULL)
    g_array_sort_with_data (plan->steps, compare_steps, next);
  plan->card = g_steal_pointer (&next);
  return g_steal_pointer (&plan);
}

void
tb_write_plan_free (TbWritePlan *plan)
{
  if (plan == NULL)
    return;
  g_array_unref (plan->steps);
  tb_card_image_free (plan->card);
  g_free (plan);
}

TbWriteStep *
tb_write_plan_step (const TbWritePlan *plan, guint position)
{
  return &g_array_index (plan->steps, TbWriteStep, position);
}

guint
tb_write_plan_count (const TbWritePlan *plan, TbStepState state)
{
  guint count = 0;

  for (guint i = 0; i < plan->steps->len; i++)
    count += tb_write_plan_step (plan, i)->state == state;
  return count;
}

gboolean
tb_write_step_was_sent (const TbWriteStep *step)
{
  return step->state == TB_STEP_DONE || step->state == TB_STEP_UNSURE;
}

gboolean
tb_write_plan_was_sent (const TbWritePlan *plan)
{
  for (guint i = 0; i < plan->steps->len; i++)
    if (tb_write_step_was_sent (tb_write_plan_step (plan, i)))
      return TRUE;
  return FALSE;
}

/* The blocks of the pending steps that have this consequence, by name. */
static char *
name_sharers (const TbWritePlan *plan, guint position)
{
  const TbWriteStep *first = tb_write_plan_step (plan, position);
  GString *names = g_string_new (NULL);

  tb_lines_take (names, tb_memory_block_name (plan->card, first->index));
  for (guint i = position + 1; i < plan->steps->len; i++) {
    const TbWriteStep *step = tb_write_plan_step (plan, i);

    if (step->state == TB_STEP_PENDING && g_strcmp0 (step->consequence, first->consequence) == 0)
      g_string_append_printf (names, ", %u", tb_card_image_block_number (plan->card, step->index));
  }
  return g_string_free (names, FALSE);
}

char *
tb_write_plan_consequences (const TbWritePlan *plan)
{
  g_autoptr (GHashTable) said = g_hash_table_new (g_str_hash, g_str_equal);
  GString *lines = g_string_new (NULL);

  for (guint i = 0; i < plan->steps->len; i++) {
    const TbWriteStep *step = tb_write_plan_step (plan, i);

    if (step->state == TB_STEP_PENDING && step->consequence != NULL &&
        g_hash_table_add (said, step->consequence)) {
      g_autofree char *names = name_sharers (plan, i);
      g_autofree char *words = g_strdelimit (g_strdup (step->consequence), "\n", ' ');

      tb_lines_add (lines, _ ("%s: %s"), names, words);
    }
  }
  return tb_lines_finish (lines);
}

static gboolean
check_run (const TbCardImage *image, guint number, gsize size, guint *first, GError **error)
{
  if (!tb_memory_index_of (image, number, first, error))
    return FALSE;
  if (size == 0 || size % image->block_size != 0)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("This card (%s) is written %u bytes at a time; the data has %zu."),
                    tb_card_type_name (image->type), image->block_size, size);
  gsize count = size / image->block_size;

  if (tb_memory_is_fixed (image, *first))
    return fail_at (image, *first, TB_ERROR_INVALID, fixed_reason (), error);
  for (gsize index = *first; count > 1 && index < *first + count; index++) {
    if (index == image->n_blocks)
      return tb_fail (error, TB_ERROR_INVALID,
                      _ ("The data would run past the end of the card; shorten it."));
    if (!tb_memory_is_user (image, index))
      return fail_at (image, index, TB_ERROR_INVALID,
                      _ ("The data would spill into it, and it is no user memory; shorten the "
                         "data, or write it by itself."),
                      error);
  }
  return TRUE;
}

gboolean
tb_write_place_run (TbCardImage *image, guint number, const guint8 *bytes, gsize size,
                    GError **error)
{
  guint first = 0;

  if (!check_run (image, number, size, &first, error))
    return FALSE;
  tb_card_image_set (image, first, 0, bytes, size);
  return TRUE;
}

/* The bytes of `text`, with `filler` for each digit of a ??. */
static GBytes *
parse_filled (const char *text, char filler, GError **error)
{
  g_autofree char *filled = tb_text_narrow (text);

  for (char *at = filled; (at = strstr (at, "??")) != NULL; at += 2)
    at[0] = at[1] = filler;
  return tb_hex_parse (filled, error);
}

gboolean
tb_write_check_text (const char *text, GError **error)
{
  g_autoptr (GBytes) bytes = parse_filled (text, '0', error);

  if (bytes != NULL && g_bytes_get_size (bytes) == 0)
    return tb_fail (error, TB_ERROR_INVALID, _ ("There is no data to write; give it as hex."));
  return bytes != NULL;
}

gboolean
tb_write_place_text (TbCardImage *image, guint number, const char *text, guint *count,
                     GError **error)
{
  g_autoptr (GBytes) low = parse_filled (text, '0', error);
  g_autoptr (GBytes) high = low != NULL ? parse_filled (text, 'F', error) : NULL;
  guint first = 0;
  gsize size;

  if (high == NULL || !check_run (image, number, g_bytes_get_size (low), &first, error))
    return FALSE;
  const guint8 *bytes = g_bytes_get_data (low, &size), *others = g_bytes_get_data (high, NULL);

  /* A byte that depends on the filler is an unknown one. */
  for (gsize i = 0; i < size; i++)
    if (bytes[i] == others[i])
      tb_card_image_set (image, first, i, bytes + i, 1);
  *count = size / image->block_size;
  return TRUE;
}
