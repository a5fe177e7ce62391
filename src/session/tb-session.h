/* The worker thread that owns one link. It runs jobs one at a time, in order, and listens between
 * them. Call all of this, and get every signal and callback, in the main context in which it was
 * made.
 *
 * Signals:
 *   "sightings" (GArray *sightings)  TbSighting: reports and polled cards, in batches
 *   "info-changed" ()                tb_session_get_info() or tb_session_is_busy() changed
 *   "lost" (GError *why)             the link is gone; the worker has stopped, and jobs fail
 */
#pragma once

#include "session/tb-job.h"

#define TB_TYPE_SESSION (tb_session_get_type ())
G_DECLARE_FINAL_TYPE (TbSession, tb_session, TB, SESSION, GObject)

/* Takes `reader`. Dropping the last reference closes it, and waits for the worker. */
TbSession *tb_session_new (TbReader *reader);
/* Cancels every job, and closes the link once the running one has ended, without waiting.
 * `callback` (nullable) runs when the port is free again. */
void tb_session_close (TbSession *self, GAsyncReadyCallback callback, gpointer user_data);

const TbReaderInfo *tb_session_get_info (TbSession *self);
/* Whether a job is running or waiting. Polling does not count. */
gboolean tb_session_is_busy (TbSession *self);

typedef gboolean (*TbJobFunc) (TbJob *job, gpointer data, GError **error);

typedef struct _TbQuestion TbQuestion;

/* All but `run` are nullable. All but `run` are called in the main context. */
typedef struct {
  TbJobFunc run; /* on the worker thread */
  void (*progress) (guint done, guint total, const char *text, gpointer data);
  void (*note) (const char *text, gpointer data);
  /* Must lead to one tb_question_answer(), now or later. With none, the answer is no. */
  void (*confirm) (TbQuestion *question, const char *heading, const char *consequence,
                   gpointer data);
  void (*finished) (const GError *error, gpointer data); /* always once; NULL for success */
  GDestroyNotify free_data;
} TbJobSpec;

/* `spec` is copied. `cancellable` is nullable. */
void tb_session_run (TbSession *self, const TbJobSpec *spec, gpointer data,
                     GCancellable *cancellable);
/* Safe also after the job was cancelled. */
void tb_question_answer (TbQuestion *question, gboolean yes);

/* Runs `poll` every `interval_ms` while no job waits, and adds what it finds to "sightings"; NULL
 * stops it. Its failures show only in the log. */
typedef gboolean (*TbPollFunc) (TbJob *job, TbSighting *sighting, GError **error);
void tb_session_set_polling (TbSession *self, TbPollFunc poll, guint interval_ms);
