/* What a hands-free run tells its face about each tag. */
#pragma once

#include "card/animal/tb-animal.h"
#include "session/tb-job.h"

typedef enum {
  TB_TAG_NEW,
  TB_TAG_KNOWN,
  TB_TAG_WRITTEN,
  TB_TAG_SKIPPED, /* a run left it as it was */
  TB_TAG_FOUND,
  TB_TAG_UNEXPECTED,
  TB_TAG_MISSING,
  TB_TAG_FAILED,
  TB_TAG_DOUBT,
} TbTagOutcome;

/* "new"; and the translated word. */
const char *tb_tag_outcome_key (TbTagOutcome outcome);
const char *tb_tag_outcome_label (TbTagOutcome outcome);

typedef struct {
  TbTagOutcome outcome;
  TbAnimalId id; /* TB_ANIMAL_NONE where none could be read */
  gint64 time;
  TbAnimal *animal; /* nullable */
  char *remark;     /* nullable */
} TbTagEvent;

/* Takes `animal`. */
TbTagEvent *tb_tag_event_new (TbTagOutcome outcome, TbAnimalId id, TbAnimal *animal,
                              const char *remark);
TbTagEvent *tb_tag_event_copy (const TbTagEvent *event);
void tb_tag_event_free (TbTagEvent *event);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbTagEvent, tb_tag_event_free)
/* The animal's summary and the remark. */
char *tb_tag_event_describe (const TbTagEvent *event);

/* How long a run goes on, and who is told. What it is told of is on disk. */
typedef struct {
  guint count; /* of tags; 0 for no limit */
  gint64 ms;   /* 0 for no limit */
  void (*tell) (TbJob *job, const TbTagEvent *event, gpointer user_data);
  gpointer user_data;
} TbTagRun;

/* Takes `event`. */
void tb_tag_run_tell (const TbTagRun *run, TbJob *job, TbTagEvent *event);
