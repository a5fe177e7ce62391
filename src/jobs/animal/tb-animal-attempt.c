#include "jobs/animal/tb-animal-attempt.h"

#include "core/tb-i18n.h"

#define SETTLE_MS 60
#define READ_BACK_TRIES 8
#define READ_BACK_SILENCES 3

gboolean
tb_attempt_reserve (TbAttempt *attempt, GError **error)
{
  TbNumber number = { .id = attempt->earlier.id,
                      .state = TB_NUMBER_DOUBT,
                      .time = g_get_real_time (),
                      .chip = attempt->before.chip };

  return tb_register_put_number (attempt->programmer->reg, &number, error);
}

/* No tag has the number. Takes `cause`. Should this not be saved, the number merely stays unused.
 */
static gboolean
release (TbAttempt *attempt, GError **cause, GError **error)
{
  attempt->in_doubt = !tb_register_put_number (attempt->programmer->reg, &attempt->earlier, NULL);
  g_propagate_error (error, g_steal_pointer (cause));
  return FALSE;
}

/* Gives the last ID heard, and stops early at `id`. */
static gboolean
read_back (TbAttempt *attempt, TbTagLook *after, GError **error)
{
  guint silences = 0;

  for (guint i = 0; i < READ_BACK_TRIES && silences < READ_BACK_SILENCES; i++) {
    g_autoptr (GError) failure = NULL;

    if (!tb_job_sleep (attempt->job, SETTLE_MS, error))
      return FALSE;
    after->heard = tb_animal_ask (attempt->job, TB_READ_TELEGRAM, 0, &after->tag, &failure);
    if (tb_tag_look_holds (after, attempt->earlier.id))
      break;
    silences += tb_animal_is_silence (failure);
    if (failure != NULL && !tb_animal_is_miss (failure)) {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
  }
  tb_reader_drop_reports (tb_job_get_reader (attempt->job));
  tb_animal_get_chip (attempt->job, &attempt->programmer->access, &after->chip, NULL);
  return TRUE;
}

static gboolean
fail_in_doubt (TbAttempt *attempt, TbError code, const char *why, GError **error)
{
  return tb_fail (error, code,
                  _ ("%s The number %s is set aside, and no other tag will get it. Read this tag "
                     "again before you use it."),
                  why, tb_animal_id_text (attempt->earlier.id).text);
}

static gboolean
is_refusal (const GError *error)
{
  return tb_error_is (error, TB_ERROR_NO_CARD) || tb_error_is (error, TB_ERROR_REFUSED) ||
         tb_error_is (error, TB_ERROR_AUTH);
}

/* The tag does not show the number. Blanks may all look alike, so an unchanged ID proves that no
 * tag took it only with the same chip UID, or with the reader's own refusal. */
static gboolean
judge_failure (TbAttempt *attempt, const TbTagLook *after, GError **sending, GError **error)
{
  const TbTagLook *before = &attempt->before;
  gboolean unchanged = tb_tag_look_agrees (before, after) && before->heard == after->heard;
  g_autoptr (GError) kept = NULL;

  if (unchanged && after->heard && tb_error_is (*sending, TB_ERROR_NO_CARD)) {
    g_clear_error (sending);
    tb_fail (sending, TB_ERROR_REFUSED,
             _ ("The reader could not write this tag. It may be read-only, or need a password."));
  }
  if (unchanged && is_refusal (*sending))
    return release (attempt, sending, error);
  if (!unchanged || !after->heard)
    return fail_in_doubt (attempt, TB_ERROR_UNKNOWN_OUTCOME,
                          _ ("The write could not be read back."), error);
  tb_fail (&kept, TB_ERROR_VERIFY, _ ("The tag still holds %s. It may be read-only."),
           tb_animal_id_text (tb_animal_id_of (&after->tag)).text);
  if (after->chip != TB_CHIP_UNKNOWN && after->chip == before->chip)
    return release (attempt, &kept, error);
  return fail_in_doubt (attempt, TB_ERROR_VERIFY, kept->message, error);
}

gboolean
tb_attempt_send (TbAttempt *attempt, GError **error)
{
  TbJob *job = attempt->job;
  TbTagAccess *access = &attempt->programmer->access;
  g_autoptr (TbJobHold) hold = NULL;
  g_autoptr (GError) failure = NULL;
  g_autoptr (GError) lost = NULL;
  TbTagLook now;

  attempt->in_doubt = TRUE;
  if (!tb_animal_look (job, access, &now, &failure) || !tb_job_go_on (job, &failure) ||
      !(tb_tag_look_agrees (&attempt->before, &now) || tb_animal_fail_changed (&failure)))
    return release (attempt, &failure, error);

  hold = tb_job_hold (job);
  if (!tb_animal_put_id (job, access, attempt->earlier.id, &failure) && !is_refusal (failure) &&
      !tb_error_is (failure, TB_ERROR_UNKNOWN_OUTCOME))
    return fail_in_doubt (attempt, TB_ERROR_UNKNOWN_OUTCOME, failure->message, error);
  if (!read_back (attempt, &now, &lost))
    return fail_in_doubt (attempt, TB_ERROR_UNKNOWN_OUTCOME,
                          _ ("The link failed before the write was read back."), error);
  if (!tb_tag_look_holds (&now, attempt->earlier.id))
    return judge_failure (attempt, &now, &failure, error);
  if (tb_animal_chips_differ (attempt->before.chip, now.chip))
    return fail_in_doubt (attempt, TB_ERROR_UNKNOWN_OUTCOME,
                          _ ("Another tag came onto the reader, and took the number."), error);
  return TRUE;
}

TbTagEvent *
tb_programmer_record (TbProgrammer *programmer, TbAnimalId id, const TbAnimal *listed,
                      GError **error)
{
  g_autoptr (GError) failure = NULL;
  TbTagEvent *event = NULL;
  TbNumber number;

  if (programmer->enroller != NULL) {
    event = tb_enroller_save (programmer->enroller, programmer->reg, id, TB_VISIT_PROGRAMMED,
                              listed, &failure);
  } else if (tb_register_get_number (programmer->reg, id, &number, &failure)) {
    number.state = TB_NUMBER_WRITTEN;
    if (tb_register_put_number (programmer->reg, &number, &failure))
      event = tb_tag_event_new (TB_TAG_WRITTEN, id, NULL, NULL);
  }
  if (event != NULL)
    event->outcome = TB_TAG_WRITTEN;
  else
    tb_fail (error, TB_ERROR_STORAGE, _ ("The tag now holds %s, but that was not saved. %s"),
             tb_animal_id_text (id).text, failure->message);
  return event;
}

gboolean
tb_programmer_check_reader (TbJob *job, const TbProgrammer *programmer, GError **error)
{
  return tb_animal_require_reader (job, error) &&
         (!programmer->access.has_password || tb_animal_has_blocks (job) ||
          tb_fail (error, TB_ERROR_UNSUPPORTED,
                   _ ("Only the rw134 reader can give an animal tag a password.")));
}
