#include "session/tb-session.h"

#include "core/tb-i18n.h"
#include "session/tb-task.h"
#include "session/tb-ticker.h"

#define SIGHTINGS_MS 100

struct _TbSession {
  GObject parent_instance;

  /* The main context's. */
  GThread *thread;
  TbMailbox *mailbox;
  TbTicker *ticker;
  TbReaderInfo info;
  GPtrArray *tasks;   /* all that have not finished */
  GPtrArray *closers; /* GTask */
  GError *stopped;    /* why the worker has ended */
  gboolean disposing;

  /* The worker's. */
  TbReader *reader;
  TbReaderInfo told;
  guint reports;

  /* Shared. `wake` is cancelled and reset only under the lock. */
  GMutex lock;
  GCancellable *wake;
  GQueue waiting;
  GArray *sightings;
  TbPollFunc poll;
  guint poll_ms;
  gboolean closing;
};

G_DEFINE_FINAL_TYPE (TbSession, tb_session, G_TYPE_OBJECT)

static void
emit_info_changed (TbSession *self)
{
  if (!self->disposing)
    g_signal_emit_by_name (self, "info-changed");
}

static void
emit_sightings (GObject *object)
{
  TbSession *self = TB_SESSION (object);

  g_mutex_lock (&self->lock);
  g_autoptr (GArray) batch = self->sightings;
  self->sightings = g_array_new (FALSE, FALSE, sizeof (TbSighting));
  g_mutex_unlock (&self->lock);
  if (batch->len > 0 && !self->disposing)
    g_signal_emit_by_name (self, "sightings", batch);
}

/* A callback may drop the last reference to the session. */
static TbSession *
hold (TbSession *self)
{
  return self->disposing ? NULL : g_object_ref (self);
}

static void
take_info (const TbReaderInfo *info, TbSession *self)
{
  self->info = *info;
  emit_info_changed (self);
}

static void
finish_task (TbTask *task, TbSession *self)
{
  g_autoptr (TbSession) held = hold (self);

  g_ptr_array_remove (self->tasks, task);
  tb_task_finish (task);
  if (self->tasks->len == 0)
    emit_info_changed (self);
}

static void
refuse_task (TbSession *self, TbTask *task)
{
  tb_task_refuse (task, self->stopped);
  tb_mailbox_post (self->mailbox, (GFunc) finish_task, task, NULL, self);
}

static void
note_stopped (const GError *lost, TbSession *self)
{
  g_autoptr (TbSession) held = hold (self);

  if (self->thread != NULL)
    g_thread_join (g_steal_pointer (&self->thread));
  if (lost != NULL)
    self->stopped = g_error_copy (lost);
  else
    tb_fail (&self->stopped, TB_ERROR_LINK, _ ("No reader is connected: connect one first"));
  while (!g_queue_is_empty (&self->waiting))
    refuse_task (self, g_queue_pop_head (&self->waiting));
  emit_sightings (G_OBJECT (self));
  if (lost != NULL && !self->closing)
    g_signal_emit_by_name (self, "lost", lost);
  while (self->closers->len > 0) {
    g_autoptr (GTask) closer = g_ptr_array_steal_index (self->closers, 0);

    g_task_return_boolean (closer, TRUE);
  }
}

static void
add_sighting (const TbSighting *sighting, gpointer user_data)
{
  TbSession *self = user_data;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  self->reports++;
  g_array_append_vals (self->sightings, sighting, 1);
  if (self->sightings->len == 1)
    tb_ticker_ask (self->ticker);
}

static void
tell_info (TbSession *self)
{
  const TbReaderInfo *info = tb_reader_get_info (self->reader);

  /* Both are only ever copied whole, so their padding agrees. */
  /* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison) */
  if (memcmp (info, &self->told, sizeof *info) == 0)
    return;
  memcpy (&self->told, info, sizeof *info);
  tb_mailbox_post (self->mailbox, (GFunc) take_info, g_memdup2 (info, sizeof *info), g_free, self);
}

static void
poll_once (TbSession *self, TbPollFunc poll)
{
  g_autoptr (TbJob) job = tb_job_new (self->reader, self->wake, NULL, NULL);
  guint reports = self->reports;
  TbSighting sighting;

  /* What came as a report has been passed on already. */
  if (poll (job, &sighting, NULL) && reports == self->reports)
    add_sighting (&sighting, self);
}

static gpointer
work (gpointer user_data)
{
  TbSession *self = user_data;
  gint64 polled_at = G_MININT64 / 2;

  while (tb_reader_get_lost (self->reader) == NULL) {
    g_mutex_lock (&self->lock);
    gboolean closing = self->closing;
    TbTask *task = closing ? NULL : g_queue_pop_head (&self->waiting);
    TbPollFunc poll = self->poll;
    gint64 due = poll != NULL ? polled_at + self->poll_ms * G_TIME_SPAN_MILLISECOND : TB_FOREVER;
    g_cancellable_reset (self->wake);
    g_mutex_unlock (&self->lock);

    if (closing)
      break;
    tb_reader_drop_reports (self->reader);
    if (task != NULL) {
      tb_task_run (task, self->reader);
    } else if (poll != NULL && tb_reader_now (self->reader) >= due) {
      poll_once (self, poll);
      polled_at = tb_reader_now (self->reader);
    } else {
      tb_reader_wait (self->reader, due, TRUE, self->wake, NULL);
    }
    tell_info (self);
    if (task != NULL)
      tb_mailbox_post (self->mailbox, (GFunc) finish_task, task, NULL, self);
  }

  const GError *lost = tb_reader_get_lost (self->reader);
  GError *why = lost != NULL ? g_error_copy (lost) : NULL;

  g_clear_pointer (&self->reader, tb_reader_free);
  tb_mailbox_post (self->mailbox, (GFunc) note_stopped, why,
                   why != NULL ? (GDestroyNotify) g_error_free : NULL, self);
  return NULL;
}

void
tb_session_run (TbSession *self, const TbJobSpec *spec, gpointer data, GCancellable *cancellable)
{
  TbTask *task = tb_task_new (self->mailbox, spec, data, cancellable);

  g_ptr_array_add (self->tasks, task);
  if (self->stopped != NULL) {
    refuse_task (self, task);
  } else {
    g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

    g_queue_push_tail (&self->waiting, task);
    g_cancellable_cancel (self->wake);
  }
  if (self->tasks->len == 1)
    emit_info_changed (self);
}

void
tb_session_set_polling (TbSession *self, TbPollFunc poll, guint interval_ms)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  if (poll == self->poll && interval_ms == self->poll_ms)
    return;
  self->poll = poll;
  self->poll_ms = interval_ms;
  g_cancellable_cancel (self->wake);
}

static void
ask_to_stop (TbSession *self)
{
  g_mutex_lock (&self->lock);
  self->closing = TRUE;
  g_cancellable_cancel (self->wake);
  g_mutex_unlock (&self->lock);
  for (guint i = 0; i < self->tasks->len; i++)
    tb_task_cancel (self->tasks->pdata[i]);
}

void
tb_session_close (TbSession *self, GAsyncReadyCallback callback, gpointer user_data)
{
  /* The task keeps the session alive until the worker has ended. */
  g_autoptr (GTask) closer = g_task_new (self, NULL, callback, user_data);

  ask_to_stop (self);
  if (self->stopped != NULL)
    g_task_return_boolean (closer, TRUE);
  else
    g_ptr_array_add (self->closers, g_steal_pointer (&closer));
}

const TbReaderInfo *
tb_session_get_info (TbSession *self)
{
  return &self->info;
}

gboolean
tb_session_is_busy (TbSession *self)
{
  return self->tasks->len > 0;
}

static void
tb_session_dispose (GObject *object)
{
  TbSession *self = TB_SESSION (object);

  self->disposing = TRUE;
  ask_to_stop (self);
  if (self->thread != NULL)
    g_thread_join (g_steal_pointer (&self->thread));
  do
    tb_mailbox_deliver (self->mailbox);
  while (self->tasks->len > 0);
  G_OBJECT_CLASS (tb_session_parent_class)->dispose (object);
}

static void
tb_session_finalize (GObject *object)
{
  TbSession *self = TB_SESSION (object);

  tb_ticker_free (self->ticker);
  g_object_unref (self->mailbox);
  g_object_unref (self->wake);
  g_ptr_array_unref (self->tasks);
  g_ptr_array_unref (self->closers);
  g_array_unref (self->sightings);
  g_clear_error (&self->stopped);
  g_mutex_clear (&self->lock);
  G_OBJECT_CLASS (tb_session_parent_class)->finalize (object);
}

static void
tb_session_class_init (TbSessionClass *class)
{
  G_OBJECT_CLASS (class)->dispose = tb_session_dispose;
  G_OBJECT_CLASS (class)->finalize = tb_session_finalize;
  g_signal_new ("sightings", TB_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                1, G_TYPE_ARRAY);
  g_signal_new ("info-changed", TB_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
  g_signal_new ("lost", TB_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_ERROR);
}

static void
tb_session_init (TbSession *self)
{
  g_mutex_init (&self->lock);
  self->mailbox = tb_mailbox_new ();
  self->ticker = tb_ticker_new (G_OBJECT (self), emit_sightings, SIGHTINGS_MS);
  self->tasks = g_ptr_array_new ();
  self->closers = g_ptr_array_new ();
  self->wake = g_cancellable_new ();
  self->sightings = g_array_new (FALSE, FALSE, sizeof (TbSighting));
}

TbSession *
tb_session_new (TbReader *reader)
{
  TbSession *self = g_object_new (TB_TYPE_SESSION, NULL);
  TbSighting sighting;

  self->reader = reader;
  self->info = *tb_reader_get_info (reader);
  memcpy (&self->told, tb_reader_get_info (reader), sizeof self->told);
  while (tb_reader_take_report (reader, &sighting))
    add_sighting (&sighting, self);
  tb_reader_set_report_func (reader, add_sighting, self);
  self->thread = g_thread_new ("reader", work, self);
  return self;
}
