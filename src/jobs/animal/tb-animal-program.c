/* Programming a run of blanks, hands-free. */
#include "jobs/animal/tb-animal-program.h"

#include "core/tb-i18n.h"
#include "jobs/animal/tb-animal-attempt.h"
#include "jobs/animal/tb-animal-watch.h"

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
reserve_next (Run *run, TbAttempt *attempt, GError **error)
{
  tb_register_begin (run->programmer->reg);
  if (skip_used (run, &attempt->earlier, NULL) && run->position < run->size)
    tb_attempt_reserve (attempt, NULL);
  return tb_register_commit (run->programmer->reg, error);
}

static gboolean
tell_written (Run *run, TbAnimalId id, GError **error)
{
  TbTagEvent *event = tb_programmer_record (run->programmer, id, find_listed (run, id), error);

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
    recovered =
        tb_programmer_record (run->programmer, held->id, find_listed (run, held->id), error);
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
survive (Run *run, const TbAttempt *attempt, GError **failure, GError **error)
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
  TbAttempt attempt = { .job = run->job, .programmer = run->programmer };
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
  return tb_attempt_send (&attempt, &failure) ? tell_written (run, attempt.earlier.id, error)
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
      !tb_programmer_check_reader (job, programmer, error) ||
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
