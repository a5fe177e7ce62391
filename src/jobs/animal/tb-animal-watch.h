/* Waits for one tag after another, from a reader that is polled or one that pushes. A tag that
 * stays on the reader arrives once. */
#pragma once

#include "jobs/animal/tb-animal-air.h"
#include "jobs/animal/tb-animal-event.h"

typedef struct {
  TbJob *job;
  const TbTagRun *run; /* is told of tags that cannot be read */
  TbTagAccess *access; /* where set, a chip that gives no ID arrives too */
  TbTagLook current;   /* what is on the reader; a run that writes keeps this true */
  /*< private >*/
  gint64 end, absent_ms;
  guint misses, unsound, silences;
  gboolean answered;
} TbTagWatch;

gboolean tb_tag_watch_init (TbTagWatch *watch, TbJob *job, const TbTagRun *run, GError **error);

typedef enum {
  TB_WATCH_FAILED,
  TB_WATCH_ARRIVED, /* it is `current` */
  TB_WATCH_TIME_UP,
} TbWatchResult;

TbWatchResult tb_tag_watch_next (TbTagWatch *watch, GError **error);
/* How a run ends whose time is up after `done` tags. */
gboolean tb_tag_watch_judge (const TbTagWatch *watch, guint done, GError **error);
