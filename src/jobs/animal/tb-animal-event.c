#include "jobs/animal/tb-animal-event.h"

#include "core/tb-i18n.h"

static const struct {
  const char *key, *label;
} outcomes[] = {
  [TB_TAG_NEW] = { "new", N_ ("New") },
  [TB_TAG_KNOWN] = { "known", N_ ("Already known") },
  [TB_TAG_WRITTEN] = { "written", N_ ("Written") },
  [TB_TAG_SKIPPED] = { "skipped", N_ ("Not overwritten") },
  [TB_TAG_FOUND] = { "found", N_ ("Found") },
  [TB_TAG_UNEXPECTED] = { "unexpected", N_ ("Unexpected") },
  [TB_TAG_MISSING] = { "missing", N_ ("Missing") },
  [TB_TAG_FAILED] = { "error", N_ ("Error") },
  [TB_TAG_DOUBT] = { "doubt", N_ ("In doubt") },
};

const char *
tb_tag_outcome_key (TbTagOutcome outcome)
{
  return outcomes[outcome].key;
}

const char *
tb_tag_outcome_label (TbTagOutcome outcome)
{
  return _ (outcomes[outcome].label);
}

TbTagEvent *
tb_tag_event_new (TbTagOutcome outcome, TbAnimalId id, TbAnimal *animal, const char *remark)
{
  TbTagEvent *event = g_new (TbTagEvent, 1);

  *event = (TbTagEvent){ outcome, id, g_get_real_time (), animal, g_strdup (remark) };
  if (remark == NULL && animal != NULL && animal->id != id) {
    const TbOtherTag *tag = tb_animal_find_tag (animal, id);

    event->remark = g_strdup_printf (tag != NULL && tag->lost
                                         ? _ ("This tag was reported lost, and replaced by %s.")
                                         : _ ("This is a second tag of %s."),
                                     tb_animal_id_text (animal->id).text);
  }
  return event;
}

TbTagEvent *
tb_tag_event_copy (const TbTagEvent *event)
{
  TbTagEvent *copy = g_memdup2 (event, sizeof *event);

  copy->animal = event->animal != NULL ? tb_animal_copy (event->animal) : NULL;
  copy->remark = g_strdup (event->remark);
  return copy;
}

void
tb_tag_event_free (TbTagEvent *event)
{
  tb_animal_free (event->animal);
  g_free (event->remark);
  g_free (event);
}

char *
tb_tag_event_describe (const TbTagEvent *event)
{
  g_autofree char *summary =
      event->animal != NULL ? tb_animal_summary (event->animal) : g_strdup ("");

  return g_strjoin (" · ", *summary != '\0' ? summary : event->remark,
                    *summary != '\0' ? event->remark : NULL, NULL);
}

void
tb_tag_run_tell (const TbTagRun *run, TbJob *job, TbTagEvent *event)
{
  run->tell (job, event, run->user_data);
  tb_tag_event_free (event);
}
