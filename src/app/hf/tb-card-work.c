#include "app/hf/tb-card-work.h"

#include "card/hf/tb-sri.h"
#include "core/tb-i18n.h"

typedef struct {
  TbCardWork work;
  TbCardJob job; /* only its functions and owner last */
} Run;

static void
run_free (gpointer data)
{
  Run *run = data;

  g_clear_pointer (&run->work.keys, tb_keys_free);
  g_clear_pointer (&run->work.card, tb_card_image_free);
  g_clear_pointer (&run->work.wanted, tb_card_image_free);
  g_clear_pointer (&run->work.bytes, g_bytes_unref);
  g_clear_pointer (&run->work.reading, tb_hf_reading_free);
  g_clear_pointer (&run->work.writing, tb_hf_writing_free);
  g_clear_pointer (&run->work.image, tb_card_image_free);
  g_clear_pointer (&run->work.undoing, tb_card_undo_unref);
  g_clear_pointer (&run->work.undo, tb_card_undo_unref);
  g_free (run->work.args);
  g_free (run->work.said);
  g_free (run);
}

static gboolean
run_job (TbJob *job, gpointer data, GError **error)
{
  Run *run = data;

  return run->job.run (job, &run->work, error);
}

static gboolean
sent_anything (const TbHfWriting *writing)
{
  return writing != NULL && tb_write_plan_was_sent (writing->plan);
}

void
tb_card_work_offer_gaps (TbCardPage *page)
{
  const TbCardImage *card = tb_card_page_get_card (page);

  if (card != NULL && tb_memory_count_gaps (card) > 0)
    tb_status_bar_offer (tb_page_get_status (TB_PAGE (page)), _ ("Read _Missing"),
                         "page.read-gaps");
}

static void
say_reading (TbPage *page, const TbHfReading *reading)
{
  g_autofree char *gaps = tb_hf_reading_gaps (reading);
  guint count = tb_memory_count_gaps (reading->image);

  if (gaps == NULL)
    return;
  gaps[strcspn (gaps, "\n")] = '\0';
  tb_page_say (
      page, TB_TONE_WARNING,
      ngettext ("%u block could not be read. %s", "%u blocks could not be read. %s", count), count,
      gaps);
  tb_card_work_offer_gaps (TB_CARD_PAGE (page));
}

static void
finished (TbPage *base, gpointer data, const GError *error)
{
  TbCardPage *page = TB_CARD_PAGE (base);
  Run *run = data;
  TbCardWork *work = &run->work;

  if (work->reading != NULL)
    tb_card_page_show_card (page, work->reading->image, work->reading->reasons);
  if (work->image != NULL)
    tb_card_page_show_card (page, work->image, NULL);
  if (sent_anything (work->writing))
    tb_card_page_add_writing (page, work->writing);
  else if (work->writing != NULL && error == NULL)
    tb_card_page_show_card (page, work->writing->after, NULL);
  if (work->undo != NULL)
    tb_card_page_add_undo (page, g_steal_pointer (&work->undo));

  if (tb_error_is (error, TB_ERROR_CARD_CHANGED))
    tb_status_bar_offer (tb_page_get_status (base), _ ("_Read Card"), "page.read");
  if (error != NULL)
    return;
  if (work->said != NULL)
    tb_page_say (base, TB_TONE_GOOD, "%s", work->said);
  if (work->reading != NULL)
    say_reading (base, work->reading);
  if (run->job.done != NULL)
    run->job.done (page, work, run->job.owner);
}

static TbCardImage *
copy_of (const TbCardImage *image)
{
  return image != NULL ? tb_card_image_copy (image) : NULL;
}

void
tb_card_work_run (TbCardPage *page, const TbCardJob *job)
{
  g_autoptr (GError) error = NULL;
  TbKeys *keys = tb_card_page_dup_keys (page, &error);

  if (keys == NULL) {
    tb_page_say_error (TB_PAGE (page), error);
    return;
  }
  Run *run = g_new0 (Run, 1);

  run->job = *job;
  run->work = (TbCardWork){
    .family = tb_card_page_get_family (page),
    .keys = keys,
    .card = copy_of (tb_card_page_get_card (page)),
    .wanted = copy_of (job->wanted),
    .bytes = job->bytes != NULL ? g_bytes_ref (job->bytes) : NULL,
    .undoing = job->undoing != NULL ? tb_card_undo_ref (job->undoing) : NULL,
    .args = g_memdup2 (job->args, job->args_size),
  };
  tb_page_run (TB_PAGE (page),
               &(TbTask){ .title = job->title,
                          .run = run_job,
                          .finished = finished,
                          .free_data = run_free,
                          .flags = job->writes ? TB_TASK_WRITES : TB_TASK_DEFAULT,
                          .success = job->success,
                          .confirm_label = job->confirm_label },
               run);
}

static gboolean
read_card (TbJob *job, TbCardWork *work, GError **error)
{
  const TbSighting *sighted = work->args;

  /* A tag may count wrong passwords, and this one was not typed for it. */
  if (sighted != NULL)
    work->keys->has_password = FALSE;
  /* Of these cards, several may answer together. */
  if (sighted != NULL && sighted->type == TB_CARD_SRI512 && sighted->id_size == TB_SRI_UID_SIZE)
    work->wanted = tb_sri_image_new (sighted->id);
  work->reading = tb_hf_read (job, work->family, work->keys, work->wanted, error);
  return work->reading != NULL;
}

static void
start_reading (TbCardPage *page, TbCardJob job)
{
  job.title = _ ("Reading the card…");
  job.success = _ ("The card was read.");
  job.run = read_card;
  tb_card_work_run (page, &job);
}

void
tb_card_work_read (TbCardPage *page)
{
  start_reading (page, (TbCardJob){ 0 });
}

void
tb_card_work_read_gaps (TbCardPage *page)
{
  start_reading (page, (TbCardJob){ .wanted = tb_card_page_get_card (page) });
}

void
tb_card_work_read_sighted (TbCardPage *page, const TbSighting *sighting)
{
  start_reading (page, (TbCardJob){ TB_CARD_ARGS (*sighting) });
}

static char *
count_written (const TbHfWriting *writing)
{
  guint count = tb_write_plan_count (writing->plan, TB_STEP_DONE);

  if (count == 0)
    return g_strdup (_ ("The card already holds this. Nothing was written."));
  return g_strdup_printf (ngettext ("%u block was written and verified.",
                                    "%u blocks were written and verified.", count),
                          count);
}

gboolean
tb_card_work_write_wanted (TbJob *job, TbCardWork *work, GError **error)
{
  if (!tb_hf_write (job, work->keys, work->card, work->wanted, TB_WRITE_STRICT, &work->writing,
                    error))
    return FALSE;
  work->said = count_written (work->writing);
  return TRUE;
}

void
tb_card_work_write (TbCardPage *page, TbCardJob job)
{
  job.title = _ ("Writing the card…");
  job.writes = TRUE;
  if (job.confirm_label == NULL)
    job.confirm_label = _ ("_Write");
  if (job.run == NULL)
    job.run = tb_card_work_write_wanted;
  tb_card_work_run (page, &job);
}

/* What still differs now is what the chip ignores. */
static void
drop_edits (TbCardPage *page, TbCardWork *work, gpointer owner)
{
  tb_memory_map_revert (tb_card_page_get_map (page));
}

void
tb_card_work_write_edits (TbCardPage *page)
{
  tb_card_work_write (page,
                      (TbCardJob){ .wanted = tb_card_page_get_image (page), .done = drop_edits });
}

static gboolean
put_back (TbJob *job, TbCardWork *work, GError **error)
{
  return tb_card_undo_run (work->undoing, job, work->keys, work->card, &work->image, &work->said,
                           error);
}

/* Also where part of it is for good, so that earlier writes can still be undone. */
static void
forget_undo (TbCardPage *page, TbCardWork *work, gpointer owner)
{
  if (work->said != NULL)
    tb_page_say (TB_PAGE (page), TB_TONE_WARNING, "%s", work->said);
  tb_card_page_drop_undo (page);
}

void
tb_card_work_undo (TbCardPage *page)
{
  tb_card_work_run (page, &(TbCardJob){ .title = _ ("Undoing the write…"),
                                        .success = _ ("The write was undone."),
                                        .confirm_label = _ ("_Write"),
                                        .writes = TRUE,
                                        .run = put_back,
                                        .done = forget_undo,
                                        .undoing = tb_card_page_peek_undo (page) });
}
