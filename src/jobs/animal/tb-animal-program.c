#include "jobs/animal/tb-animal-program.h"

#include "core/tb-i18n.h"
#include "jobs/animal/tb-animal-watch.h"

#define TEST_CODE 999
#define SETTLE_MS 60
#define READ_BACK_TRIES 8
#define READ_BACK_SILENCES 3

static gboolean
check_writable (TbAnimalId id, GError **error)
{
  return tb_animal_id_to_tag (id).country <= TEST_CODE ||
         tb_fail (error, TB_ERROR_INVALID,
                  _ ("%s is out of range: a code above 999 does not fit the 15 digits."),
                  tb_animal_id_text (id).text);
}

gboolean
tb_animal_parse_to_write (const char *text, TbAnimalId *id, GError **error)
{
  return tb_animal_id_parse (text, TB_SPELLING_WHOLE, id, error) && check_writable (*id, error);
}

const char *
tb_animal_issue_warning (TbAnimalId id)
{
  return tb_animal_id_to_tag (id).country == TEST_CODE
             ? NULL
             : _ ("Numbers with a country’s or a maker’s code must be your own to issue. For "
                  "trials, use the code 999.");
}

gboolean
tb_numbers_check (const TbNumbers *numbers, guint count, GError **error)
{
  TbAnimalId end, last;

  for (guint i = 0; numbers->list != NULL && i < numbers->list->len; i++)
    if (!check_writable (((const TbAnimal *) numbers->list->pdata[i])->id, error))
      return FALSE;
  if (numbers->list != NULL)
    return count <= numbers->list->len ||
           tb_fail (error, TB_ERROR_INVALID, _ ("The list has too few numbers for %u tags."),
                    count);
  end = tb_animal_id_last (numbers->first);
  last = numbers->last != TB_ANIMAL_NONE ? numbers->last : end;
  if (last < numbers->first || last > end)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("The last number must have the same code as the first, and not be lower."));
  if (count > last - numbers->first + 1)
    return tb_fail (error, TB_ERROR_INVALID, _ ("A run of %u tags would go out of range, past %s."),
                    count, tb_animal_id_text (last).text);
  return check_writable (numbers->first, error);
}

/* One number on its way to one tag. */
typedef struct {
  TbJob *job;
  TbProgrammer *programmer;
  TbTagLook before;
  TbNumber earlier; /* the number's record before it was reserved */
  gboolean in_doubt;
} Attempt;

static gboolean
reserve (Attempt *attempt, GError **error)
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
release (Attempt *attempt, GError **cause, GError **error)
{
  attempt->in_doubt = !tb_register_put_number (attempt->programmer->reg, &attempt->earlier, NULL);
  g_propagate_error (error, g_steal_pointer (cause));
  return FALSE;
}

/* Gives the last ID heard, and stops early at `id`. */
static gboolean
read_back (Attempt *attempt, TbTagLook *after, GError **error)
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
fail_in_doubt (Attempt *attempt, TbError code, const char *why, GError **error)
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
judge_failure (Attempt *attempt, const TbTagLook *after, GError **sending, GError **error)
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

/* The number is reserved. */
static gboolean
send_and_verify (Attempt *attempt, GError **error)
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

/* A tag has been seen to hold the number. */
static TbTagEvent *
record (TbProgrammer *programmer, TbAnimalId id, const TbAnimal *listed, GError **error)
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

static gboolean
check_reader (TbJob *job, const TbProgrammer *programmer, GError **error)
{
  return tb_animal_require_reader (job, error) &&
         (!programmer->access.has_password || tb_animal_has_blocks (job) ||
          tb_fail (error, TB_ERROR_UNSUPPORTED,
                   _ ("Only the rw134 reader can give an animal tag a password.")));
}

static gboolean
confirm_overwriting (Attempt *attempt, GError **error)
{
  TbAnimalId id = tb_animal_id_of (&attempt->before.tag);
  g_autoptr (TbAnimal) animal = NULL;
  g_autofree char *summary = NULL, *name = NULL, *consequence = NULL;

  if (attempt->before.heard && !tb_register_find (attempt->programmer->reg, id, &animal, error))
    return FALSE;
  if (animal == NULL)
    return TRUE;
  summary = tb_animal_summary (animal);
  name = g_strjoin (" · ", tb_animal_id_text (id).text, *summary != '\0' ? summary : NULL, NULL);
  consequence = g_strdup_printf (
      _ ("This tag is in the register as %s. With a new number, it will no longer find that animal."),
      name);
  return tb_job_confirm (attempt->job, _ ("Overwrite a registered tag?"), consequence, error);
}

static gboolean
confirm_number (Attempt *attempt, GError **error)
{
  const TbNumber *number = &attempt->earlier;
  g_autofree char *consequence = NULL;

  if (number->state == TB_NUMBER_DOUBT)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("An earlier write of %s is in doubt, so no other tag may get it. Choose "
                       "another number."),
                    tb_animal_id_text (number->id).text);
  if ((number->state == TB_NUMBER_FREE && !number->enrolled) ||
      (!number->enrolled && number->chip != TB_CHIP_UNKNOWN &&
       number->chip == attempt->before.chip))
    return TRUE;
  consequence = g_strdup_printf (
      _ ("%s has been used before. If its tag still exists, two tags will have the same number."),
      tb_animal_id_text (number->id).text);
  return tb_job_confirm (attempt->job, _ ("Use this number again?"), consequence, error);
}

/* Another program may have taken the number while the user was being asked. */
static gboolean
reserve_confirmed (Attempt *attempt, GError **error)
{
  TbRegister *reg = attempt->programmer->reg;
  const TbNumber *earlier = &attempt->earlier;
  gboolean same;
  TbNumber now;

  tb_register_begin (reg);
  tb_register_get_number (reg, earlier->id, &now, NULL);
  same =
      now.state == earlier->state && now.time == earlier->time && now.enrolled == earlier->enrolled;
  if (same)
    reserve (attempt, NULL);
  return tb_register_commit (reg, error) &&
         (same || tb_fail (error, TB_ERROR_INVALID,
                           _ ("Another program has just used %s. Choose another number."),
                           tb_animal_id_text (earlier->id).text));
}

TbTagEvent *
tb_animal_write (TbJob *job, TbProgrammer *programmer, TbAnimalId id, GError **error)
{
  Attempt attempt = { .job = job, .programmer = programmer };

  if (!check_writable (id, error) || !check_reader (job, programmer, error) ||
      !tb_animal_look (job, &programmer->access, &attempt.before, error) ||
      !tb_register_get_number (programmer->reg, id, &attempt.earlier, error))
    return NULL;
  if (tb_tag_look_holds (&attempt.before, id))
    return record (programmer, id, NULL, error);
  /* The other reader cannot tell a blank that gives no ID from no tag, and has to try. */
  if (tb_animal_has_blocks (job) && tb_tag_look_is_empty (&attempt.before)) {
    TbFdxb late;

    if (tb_animal_read (job, TB_READ_TELEGRAM, &late, error))
      tb_animal_fail_changed (error);
    return NULL;
  }
  if (!confirm_number (&attempt, error) || !confirm_overwriting (&attempt, error) ||
      !reserve_confirmed (&attempt, error) || !send_and_verify (&attempt, error))
    return NULL;
  return record (programmer, id, NULL, error);
}

typedef struct {
  TbJob *job;
  TbProgrammer *programmer;
  const TbNumbers *numbers;
  const TbTagRun *run;
  TbTagWatch watch;
  gint64 position, size; /* among the numbers */
  guint done;
  GArray *doubts; /* the TbAnimalId that this run has left in doubt */
} Run;

static TbAnimalId
number_at (const Run *run, gint64 position)
{
  GPtrArray *list = run->numbers->list;

  return list != NULL ? ((const TbAnimal *) list->pdata[position])->id
                      : run->numbers->first + position;
}

static const TbAnimal *
find_listed (const Run *run, TbAnimalId id)
{
  for (gint64 i = MIN (run->position, run->size - 1); run->numbers->list != NULL && i >= 0; i--)
    if (number_at (run, i) == id)
      return run->numbers->list->pdata[i];
  return NULL;
}

/* Moves to the first number that has never been used, or to the end. */
static gboolean
skip_used (Run *run, TbNumber *number, GError **error)
{
  for (; run->position < run->size; run->position++) {
    if (!tb_register_get_number (run->programmer->reg, number_at (run, run->position), number,
                                 error))
      return FALSE;
    if (number->state == TB_NUMBER_FREE && !number->enrolled)
      break;
  }
  return TRUE;
}

static gboolean
reserve_next (Run *run, Attempt *attempt, GError **error)
{
  tb_register_begin (run->programmer->reg);
  if (skip_used (run, &attempt->earlier, NULL) && run->position < run->size)
    reserve (attempt, NULL);
  return tb_register_commit (run->programmer->reg, error);
}

static gboolean
tell_written (Run *run, TbAnimalId id, GError **error)
{
  TbTagEvent *event = record (run->programmer, id, find_listed (run, id), error);

  if (event == NULL)
    return FALSE;
  run->watch.current.heard = TRUE;
  run->watch.current.tag = tb_animal_id_to_tag (id);
  run->done++;
  tb_tag_run_tell (run->run, run->job, event);
  return TRUE;
}

static gboolean
take_doubt (Run *run, TbAnimalId id)
{
  for (guint i = 0; i < run->doubts->len; i++)
    if (g_array_index (run->doubts, TbAnimalId, i) == id) {
      g_array_remove_index (run->doubts, i);
      return TRUE;
    }
  return FALSE;
}

/* For a tag that holds a number that has been used. */
static gboolean
leave_tag (Run *run, const TbNumber *held, GError **error)
{
  const char *remark = _ ("This tag has its number already. To change it, write it on its own.");
  g_autoptr (TbTagEvent) recovered = NULL;
  TbAnimal *animal = NULL;

  if (take_doubt (run, held->id))
    return tell_written (run, held->id, error);
  if (held->state == TB_NUMBER_DOUBT) {
    recovered = record (run->programmer, held->id, find_listed (run, held->id), error);
    remark = _ ("An earlier write that was in doubt did work, and is now recorded.");
    if (recovered == NULL)
      return FALSE;
  }
  if (!tb_register_find (run->programmer->reg, held->id, &animal, error))
    return FALSE;
  tb_tag_run_tell (run->run, run->job, tb_tag_event_new (TB_TAG_SKIPPED, held->id, animal, remark));
  return TRUE;
}

/* Whether the run can go on after a tag has failed. */
static gboolean
survive (Run *run, const Attempt *attempt, GError **failure, GError **error)
{
  TbAnimalId id = attempt->in_doubt ? attempt->earlier.id : TB_ANIMAL_NONE;

  if (attempt->in_doubt)
    g_array_append_val (run->doubts, id);
  if (tb_error_is_cancelled (*failure) ||
      tb_reader_get_lost (tb_job_get_reader (run->job)) != NULL) {
    g_propagate_error (error, g_steal_pointer (failure));
    return FALSE;
  }
  tb_tag_run_tell (run->run, run->job,
                   tb_tag_event_new (attempt->in_doubt ? TB_TAG_DOUBT : TB_TAG_FAILED, id, NULL,
                                     (*failure)->message));
  return TRUE;
}

static gboolean
program_tag (Run *run, GError **error)
{
  Attempt attempt = { .job = run->job, .programmer = run->programmer };
  TbNumber held = { .state = TB_NUMBER_FREE };
  g_autoptr (GError) failure = NULL;

  if (!tb_animal_look (run->job, &run->programmer->access, &attempt.before, &failure))
    return survive (run, &attempt, &failure, error);
  run->watch.current = attempt.before;
  tb_reader_drop_reports (tb_job_get_reader (run->job));
  if (tb_tag_look_is_empty (&attempt.before))
    return TRUE;
  if (attempt.before.heard &&
      !tb_register_get_number (run->programmer->reg, tb_animal_id_of (&attempt.before.tag), &held,
                               error))
    return FALSE;
  if (held.enrolled || held.state == TB_NUMBER_DOUBT || held.state == TB_NUMBER_WRITTEN)
    return leave_tag (run, &held, error);
  if (!reserve_next (run, &attempt, error))
    return FALSE;
  if (run->position == run->size)
    return TRUE;
  return send_and_verify (&attempt, &failure) ? tell_written (run, attempt.earlier.id, error)
                                              : survive (run, &attempt, &failure, error);
}

static gboolean
finish (const Run *run, GError **error)
{
  if (run->doubts->len > 0)
    return tb_fail (error, TB_ERROR_UNKNOWN_OUTCOME,
                    ngettext ("The run has ended, with %u number set aside as in doubt.",
                              "The run has ended, with %u numbers set aside as in doubt.",
                              run->doubts->len),
                    run->doubts->len);
  if (run->position == run->size && run->done < MAX (run->run->count, 1))
    return tb_fail (error, TB_ERROR_PARTIAL, _ ("No unused number is left for this run."));
  return tb_tag_watch_judge (&run->watch, run->done, error);
}

static gboolean
go_on (Run *run, GError **error)
{
  while (run->run->count == 0 || run->done < run->run->count) {
    g_autofree char *text = NULL;
    TbWatchResult result;
    TbNumber next;

    if (!skip_used (run, &next, error))
      return FALSE;
    if (run->position == run->size)
      break;
    text = g_strdup_printf (_ ("Present a blank tag for %s"), tb_animal_id_text (next.id).text);
    tb_job_progress (run->job, run->done, run->run->count, text);
    result = tb_tag_watch_next (&run->watch, error);
    if (result == TB_WATCH_TIME_UP)
      break;
    if (result == TB_WATCH_FAILED || !program_tag (run, error))
      return FALSE;
  }
  return finish (run, error);
}

gboolean
tb_animal_program (TbJob *job, TbProgrammer *programmer, const TbNumbers *numbers,
                   const TbTagRun *tag_run, GError **error)
{
  g_autoptr (GArray) doubts = g_array_new (FALSE, FALSE, sizeof (TbAnimalId));
  Run run = { job, programmer, numbers, tag_run, .doubts = doubts };

  if (!tb_numbers_check (numbers, tag_run->count, error) ||
      !check_reader (job, programmer, error) ||
      !tb_tag_watch_init (&run.watch, job, tag_run, error) ||
      !tb_register_start_session (programmer->reg, NULL, error))
    return FALSE;
  run.watch.access = &programmer->access;
  if (numbers->list != NULL)
    run.size = numbers->list->len;
  else if (numbers->last != TB_ANIMAL_NONE)
    run.size = numbers->last - numbers->first + 1;
  else
    run.size = tb_animal_id_last (numbers->first) - numbers->first + 1;
  return go_on (&run, error);
}
