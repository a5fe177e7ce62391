#include "jobs/animal/tb-animal-watch.h"

#include "core/tb-i18n.h"

#define POLL_MS 60
/* A tag has gone when the reader says so this often in a row, or after this long without a word. */
#define GONE_MISSES 4
#define GONE_MS 2000
/* A tag that is just coming into the field may read badly once or twice. */
#define UNSOUND_READS 3
#define SILENCES_TO_SAY 3
#define SILENCES_PER_CHIP 5

gboolean
tb_tag_watch_init (TbTagWatch *watch, TbJob *job, const TbTagRun *run, GError **error)
{
  *watch = (TbTagWatch){ .job = job,
                         .run = run,
                         .current.chip = TB_CHIP_UNKNOWN,
                         .end = run->ms > 0 ? tb_job_now_ms (job) + run->ms : G_MAXINT64 };
  return tb_animal_require_reader (job, error);
}

static gboolean
take_report (TbTagWatch *watch, TbTagLook *look)
{
  TbSighting report;

  while (!look->heard && tb_reader_take_report (tb_job_get_reader (watch->job), &report)) {
    look->heard = report.type == TB_CARD_FDXB;
    look->tag = report.animal;
  }
  return look->heard;
}

/* A reader that pushes answers no poll, but what it pushes has the form of an answer. So polling
 * serves for both kinds, and silence only makes it rarer. */
static gboolean
hear (TbTagWatch *watch, TbTagLook *look, GError **error)
{
  TbJob *job = watch->job;
  TbReader *reader = tb_job_get_reader (job);
  gint64 pause = watch->answered ? POLL_MS : 0;

  if (watch->silences >= SILENCES_TO_SAY && tb_reader_get_info (reader)->pushes &&
      !tb_animal_has_blocks (job))
    pause = GONE_MS;
  if (!tb_reader_wait (reader, MIN (tb_job_now_ms (job) + pause, watch->end) * 1000, TRUE,
                       tb_job_get_cancellable (job), error))
    return FALSE;
  if (take_report (watch, look))
    return TRUE;
  /* The reply to a block read must not be mistaken for a late one of these. */
  look->heard = tb_animal_ask (
      job, TB_READ_TELEGRAM,
      watch->access != NULL && tb_animal_has_blocks (job) ? TB_SEND_DEFAULT : TB_SEND_NO_FENCE,
      &look->tag, error);
  return look->heard;
}

static void
count_silence (TbTagWatch *watch, const GError *failure)
{
  if (!tb_animal_is_silence (failure)) {
    watch->silences = 0;
    watch->answered = TRUE;
  } else if (++watch->silences == SILENCES_TO_SAY && !watch->answered) {
    tb_job_note (watch->job,
                 _ ("The reader has not answered yet. If it stays silent with a tag on it, check "
                    "its cable, and the chosen reader and rate."));
  }
}

static void
count_miss (TbTagWatch *watch, const GError *failure, gint64 waited_ms)
{
  if (tb_error_is (failure, TB_ERROR_VERIFY) || tb_error_is (failure, TB_ERROR_REFUSED)) {
    watch->misses = 0;
    if (++watch->unsound == UNSOUND_READS)
      tb_tag_run_tell (watch->run, watch->job,
                       tb_tag_event_new (TB_TAG_FAILED, TB_ANIMAL_NONE, NULL, failure->message));
    return;
  }
  watch->misses += !tb_animal_is_silence (failure);
  watch->absent_ms += waited_ms;
  if (watch->misses >= GONE_MISSES || watch->absent_ms >= GONE_MS) {
    watch->current = (TbTagLook){ .chip = TB_CHIP_UNKNOWN };
    watch->unsound = 0;
  }
}

/* Where a reader is silent without a tag, asking costs several time-outs, and so is rare. */
static gboolean
wants_chip (const TbTagWatch *watch, const TbTagLook *look)
{
  return watch->access != NULL && watch->silences % SILENCES_PER_CHIP == 0 &&
         (!look->heard || watch->current.chip != TB_CHIP_UNKNOWN);
}

TbWatchResult
tb_tag_watch_next (TbTagWatch *watch, GError **error)
{
  for (gint64 start; (start = tb_job_now_ms (watch->job)) < watch->end;) {
    g_autoptr (GError) failure = NULL;
    TbTagLook look = { .chip = TB_CHIP_UNKNOWN };

    if (!hear (watch, &look, &failure) && !tb_animal_is_miss (failure)) {
      g_propagate_error (error, g_steal_pointer (&failure));
      return TB_WATCH_FAILED;
    }
    count_silence (watch, failure);
    if (wants_chip (watch, &look) &&
        !tb_animal_get_chip (watch->job, watch->access, &look.chip, error))
      return TB_WATCH_FAILED;
    if (tb_tag_look_is_empty (&look)) {
      count_miss (watch, failure, tb_job_now_ms (watch->job) - start);
      continue;
    }
    watch->misses = watch->unsound = 0;
    watch->absent_ms = 0;
    if (!tb_tag_look_agrees (&watch->current, &look)) {
      watch->current = look;
      return TB_WATCH_ARRIVED;
    }
  }
  return TB_WATCH_TIME_UP;
}

gboolean
tb_tag_watch_judge (const TbTagWatch *watch, guint done, GError **error)
{
  if (done < watch->run->count)
    return tb_fail (error, TB_ERROR_PARTIAL, _ ("The time ran out after %u of %u tags."), done,
                    watch->run->count);
  return TRUE;
}
