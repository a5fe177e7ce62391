/* Writing any memory card: read, plan, check, ask, and then write and look at each block. */
#include "core/tb-i18n.h"
#include "jobs/hf/tb-hf-field.h"

gboolean
tb_hf_fail_unknown (const GError *cause, GError **error)
{
  return tb_fail (error, TB_ERROR_UNKNOWN_OUTCOME,
                  _ ("The change was sent, and whether it took effect is not known; read the card "
                     "before repeating it. %s"),
                  cause->message);
}

gboolean
tb_hf_fail_unchanged (const GError *trouble, GError **error)
{
  if (trouble == NULL)
    return tb_fail (error, TB_ERROR_VERIFY,
                    _ ("The change was acknowledged, but the card stored nothing; it may be worn "
                       "out or counterfeit."));
  if (tb_error_is (trouble, TB_ERROR_UNKNOWN_OUTCOME))
    return tb_fail (error, TB_ERROR_VERIFY,
                    _ ("The change got no reply, and the card is as it was; try again."));
  return tb_fail (error, TB_ERROR_REFUSED, _ ("The card refused the change, and is as it was. %s"),
                  trouble->message);
}

/* Any other refusal may have come after the card had stored the data. */
static gboolean
was_not_sent (const TbMessage *reply)
{
  static const guint8 statuses[] = { TB_HF_WRONG_KEY, TB_HF_NOT_AUTHENTICATED,
                                     TB_HF_NO_SUCH_COMMAND, TB_HF_BAD_ARGUMENT, TB_HF_WRONG_CARD };

  return reply != NULL && memchr (statuses, reply->status, sizeof statuses) != NULL;
}

/* The change was sent, and `cause` keeps the card from being looked at. */
static gboolean
fail_unseen (TbWriteStep *step, const TbMessage *reply, gboolean repeatable, const GError *cause,
             GError **error)
{
  if (!was_not_sent (reply)) {
    step->state = TB_STEP_UNSURE;
    if (reply == NULL || reply->status == 0 || !repeatable)
      return tb_hf_fail_unknown (cause, error);
  }
  g_propagate_error (error, g_error_copy (cause));
  return FALSE;
}

static gboolean
look (TbHfField *field, const TbWriteStep *step, GError **error)
{
  if (field->driver->look != NULL)
    return field->driver->look (field, step, error);
  return tb_hf_read_again (field, step->index, 1, error);
}

/* Sends the step once. `again` is set where the block is as it was, and may be tried once more. */
static gboolean
try_step (TbHfField *field, TbWriteStep *step, gboolean repeatable, gboolean *again, GError **error)
{
  const TbHfDriver *driver = field->driver;

  if (!tb_job_go_on (field->job, error) || !tb_hf_ready (field, error) ||
      (driver->open != NULL && !driver->open (field, step, error)))
    return FALSE;
  g_autoptr (TbJobHold) hold = tb_job_hold (field->job);
  g_autoptr (TbCardImage) old = tb_card_image_copy (field->image);
  g_autoptr (GError) trouble = NULL;
  g_autoptr (GError) cause = NULL;
  g_autoptr (TbMessage) reply = driver->send (field, step, &trouble);

  if (reply == NULL && !tb_error_is (trouble, TB_ERROR_UNKNOWN_OUTCOME)) {
    g_propagate_error (error, g_steal_pointer (&trouble));
    return FALSE;
  }
  if (reply != NULL)
    tb_message_check_status (reply, &trouble);
  if (!look (field, step, &cause)) {
    tb_card_image_free (field->image);
    field->image = g_steal_pointer (&old);
    fail_unseen (step, reply, repeatable, cause, error);
    if (step->state == TB_STEP_UNSURE)
      tb_card_image_forget (field->image, step->index, 0, field->image->block_size);
    return FALSE;
  }
  if (!tb_write_differs (field->image, field->plan->card, step->index)) {
    step->state = TB_STEP_DONE;
    return TRUE;
  }
  if (!tb_write_differs (field->image, old, step->index)) {
    *again = repeatable && trouble != NULL;
    return tb_hf_fail_unchanged (trouble, error);
  }
  step->state = TB_STEP_UNSURE;
  return tb_fail (error, TB_ERROR_VERIFY,
                  _ ("It reads back as neither the old data nor the new; read the card, and keep "
                     "both the old keys and the new."));
}

static gboolean
run_step (TbHfField *field, TbWriteStep *step, gboolean once, GError **error)
{
  gboolean repeatable = !once && step->consequence == NULL, again = FALSE;
  g_autoptr (GError) fault = NULL;

  if (try_step (field, step, repeatable, &again, &fault))
    return TRUE;
  if (again)
    return try_step (field, step, repeatable, &again, error);
  g_propagate_error (error, g_steal_pointer (&fault));
  return FALSE;
}

static gboolean
run_steps (TbHfField *field, gboolean once, GError **error)
{
  guint total = tb_write_plan_count (field->plan, TB_STEP_PENDING), done = 0;

  for (guint i = 0; i < field->plan->steps->len; i++) {
    TbWriteStep *step = tb_write_plan_step (field->plan, i);

    if (step->state != TB_STEP_PENDING)
      continue;
    tb_job_progress (field->job, done, total, _ ("Writing the card"));
    if (!run_step (field, step, once, error)) {
      tb_hf_prefix_block (field, step->index, error);
      if (total > 1)
        tb_job_note (field->job, _ ("Blocks written and read back before it stopped: %u of %u."),
                     done, total);
      return FALSE;
    }
    done++;
  }
  tb_job_progress (field->job, done, total, _ ("Writing the card"));
  return TRUE;
}

/* The answer may take minutes, so the card is then selected anew, and must be as it was. */
static gboolean
confirm (TbHfField *field, GError **error)
{
  g_autofree char *consequences = tb_write_plan_consequences (field->plan);
  g_autoptr (TbCardImage) asked = tb_card_image_copy (field->image);

  if (consequences == NULL)
    return TRUE;
  if (!tb_job_confirm (field->job, _ ("Make changes that may be impossible to undo?"), consequences,
                       error))
    return FALSE;
  field->selected = FALSE;
  for (guint i = 0; i < field->plan->steps->len; i++) {
    const TbWriteStep *step = tb_write_plan_step (field->plan, i);

    if (step->state != TB_STEP_PENDING || step->consequence == NULL)
      continue;
    if (!tb_hf_read_again (field, step->index, 1, error))
      return FALSE;
    if (tb_write_differs (field->image, asked, step->index))
      return tb_fail (error, TB_ERROR_CARD_CHANGED,
                      _ ("The card’s contents changed while you were asked, so nothing was "
                         "written; read it again."));
  }
  return TRUE;
}

static TbCardImage *
snapshot_after (const TbHfField *field)
{
  TbCardImage *after = tb_hf_snapshot (field);

  for (guint i = 0; i < field->plan->steps->len; i++) {
    const TbWriteStep *step = tb_write_plan_step (field->plan, i);

    if (step->state == TB_STEP_UNSURE && !tb_card_image_is_block_known (field->image, step->index))
      tb_card_image_forget (after, step->index, 0, after->block_size);
  }
  return after;
}

gboolean
tb_hf_apply (TbHfField *field, TbWritePlan *plan, gboolean once, TbHfWriting **writing,
             GError **error)
{
  g_autoptr (TbHfWriting) record = g_new0 (TbHfWriting, 1);

  field->plan = record->plan = plan;
  record->before = tb_hf_snapshot (field);
  gboolean done = confirm (field, error) && run_steps (field, once, error);

  record->after = snapshot_after (field);
  field->plan = NULL;
  if (writing != NULL)
    *writing = g_steal_pointer (&record);
  return done;
}

static gboolean
check_steps (TbHfField *field, TbWriteFlags flags, GError **error)
{
  for (guint i = 0; i < field->plan->steps->len; i++) {
    TbWriteStep *step = tb_write_plan_step (field->plan, i);
    g_autoptr (GError) fault = NULL;

    if (step->state != TB_STEP_PENDING ||
        (tb_hf_check_fault (field, step->index, &fault) &&
         (field->driver->check == NULL || field->driver->check (field, step, &fault))))
      continue;
    if (!(flags & TB_WRITE_SKIP_LOCKED) ||
        !(tb_error_is (fault, TB_ERROR_AUTH) || tb_error_is (fault, TB_ERROR_REFUSED))) {
      tb_hf_prefix_block (field, step->index, &fault);
      g_propagate_error (error, g_steal_pointer (&fault));
      return FALSE;
    }
    step->state = TB_STEP_SKIPPED;
    step->reason = g_strdup (fault->message);
  }
  return TRUE;
}

static gboolean
has_changes (const TbCardImage *changes, guint index)
{
  return memchr (tb_card_image_block_known (changes, index), 1, changes->block_size) != NULL;
}

/* A plan that fails on a block which no key opened fails for want of that key. */
static void
blame_missing_key (const TbHfField *field, GError **error)
{
  for (guint index = 0; index < field->image->n_blocks; index++) {
    if (has_changes (field->wanted, index) && tb_error_is (field->faults[index], TB_ERROR_AUTH)) {
      g_clear_error (error);
      tb_hf_check_fault (field, index, error);
      tb_hf_prefix_block (field, index, error);
      return;
    }
  }
}

gboolean
tb_hf_change (TbHfField *field, const TbCardImage *changes, TbWriteFlags flags,
              TbHfWriting **writing, GError **error)
{
  g_autofree guint8 *needed = g_malloc (changes->n_blocks);

  if (!(flags & TB_WRITE_SKIP_TRAILERS) && !tb_write_check_access (changes, error))
    return FALSE;
  field->wanted = changes;
  for (guint index = 0; index < changes->n_blocks; index++)
    needed[index] = has_changes (changes, index);
  if (field->driver->context != NULL)
    field->driver->context (field->image, needed);
  if (!tb_hf_read_flagged (field, needed, error))
    return FALSE;
  g_autoptr (TbWritePlan) plan = tb_write_plan_new (field->image, changes, flags, error);

  if (plan == NULL) {
    blame_missing_key (field, error);
    return FALSE;
  }
  field->plan = plan;
  gboolean allowed = check_steps (field, flags, error);

  field->plan = NULL;
  return allowed && tb_hf_apply (field, g_steal_pointer (&plan), FALSE, writing, error);
}

gboolean
tb_hf_write (TbJob *job, const TbKeys *keys, const TbCardImage *card, const TbCardImage *wanted,
             TbWriteFlags flags, TbHfWriting **writing, GError **error)
{
  if (!tb_write_check_fit (card, wanted, error))
    return FALSE;
  g_autoptr (TbCardImage) changes = tb_card_image_copy (wanted);
  g_autoptr (TbHfField) field = tb_hf_field_open (job, TB_FAMILY_OTHER, keys, card, error);

  for (guint index = 0; index < changes->n_blocks; index++)
    if (!tb_write_differs (card, wanted, index))
      tb_card_image_forget (changes, index, 0, changes->block_size);
  return field != NULL && tb_hf_change (field, changes, flags, writing, error);
}

void
tb_hf_writing_free (TbHfWriting *writing)
{
  if (writing == NULL)
    return;
  g_clear_pointer (&writing->plan, tb_write_plan_free);
  g_clear_pointer (&writing->before, tb_card_image_free);
  g_clear_pointer (&writing->after, tb_card_image_free);
  g_free (writing);
}
