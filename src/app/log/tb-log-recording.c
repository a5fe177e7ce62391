#include "app/log/tb-log-recording.h"

struct _TbLogRecording {
  TbFrameLog *log;
  char *path;
  TbSecrets secrets;
  TbLogRecordingFunc func;
  gpointer user_data;

  GThread *thread;
  GAsyncQueue *orders; /* TbReaderInfo to record; one with no protocol ends the recording */
  GSource *news;       /* made ready by the thread when it has started, and when it has ended */
  gboolean started, stopping;

  TbRecorder *recorder; /* the thread's, and the tap's */
  gboolean failed;      /* the tap's */
  GError *error;        /* the thread's until it has ended */
  int ended;            /* atomic */
};

static void
order (TbLogRecording *recording, const TbReaderInfo *reader)
{
  g_async_queue_push (recording->orders, g_memdup2 (reader, sizeof *reader));
}

static void
add_row (const TbRow *row, gpointer user_data)
{
  TbLogRecording *recording = user_data;

  if (recording->failed)
    return;
  tb_recorder_add (row, recording->recorder);
  recording->failed = !tb_recorder_check (recording->recorder, NULL);
  if (recording->failed)
    order (recording, &(TbReaderInfo){ 0 });
}

/* FALSE where the order is to stop. */
static gboolean
take_order (TbLogRecording *recording)
{
  g_autofree TbReaderInfo *reader = g_async_queue_pop (recording->orders);

  if (reader->protocol != NULL)
    tb_recorder_set_reader (recording->recorder, reader->protocol, reader->baud, reader->address);
  return reader->protocol != NULL;
}

static gpointer
record (gpointer data)
{
  TbLogRecording *recording = data;
  g_autoptr (TbRecorder) recorder =
      tb_recorder_new (recording->path, recording->secrets, &recording->error);

  if (recorder != NULL) {
    recording->recorder = recorder;

    /* A reader that is connected already must be named before the first row. */
    gboolean going = g_async_queue_length (recording->orders) <= 0 || take_order (recording);

    tb_frame_log_set_tap (recording->log, add_row, recording);
    g_source_set_ready_time (recording->news, 0);
    while (going)
      going = take_order (recording);
    tb_frame_log_set_tap (recording->log, NULL, NULL);
    tb_recorder_finish (recorder, &recording->error);
  }
  g_atomic_int_set (&recording->ended, TRUE);
  g_source_set_ready_time (recording->news, 0);
  return NULL;
}

static gboolean
tell (GSource *source, GSourceFunc callback, gpointer user_data)
{
  TbLogRecording *recording = user_data;

  g_source_set_ready_time (source, -1);

  gboolean ended = g_atomic_int_get (&recording->ended);

  recording->started = TRUE;
  recording->func (ended, ended ? recording->error : NULL, recording->user_data);
  return !ended;
}

TbLogRecording *
tb_log_recording_new (TbFrameLog *log, const char *path, TbSecrets secrets,
                      const TbReaderInfo *reader, TbLogRecordingFunc func, gpointer user_data)
{
  static GSourceFuncs source_funcs = { .dispatch = tell };
  TbLogRecording *recording = g_new (TbLogRecording, 1);

  *recording = (TbLogRecording){ .log = g_object_ref (log),
                                 .path = g_strdup (path),
                                 .secrets = secrets,
                                 .func = func,
                                 .user_data = user_data,
                                 .orders = g_async_queue_new_full (g_free),
                                 .news = g_source_new (&source_funcs, sizeof (GSource)) };
  g_source_set_callback (recording->news, NULL, recording, NULL);
  g_source_attach (recording->news, NULL);
  if (reader != NULL)
    order (recording, reader);
  recording->thread = g_thread_new ("tb-recording", record, recording);
  return recording;
}

void
tb_log_recording_set_reader (TbLogRecording *recording, const TbReaderInfo *reader)
{
  order (recording, reader);
}

void
tb_log_recording_stop (TbLogRecording *recording)
{
  recording->stopping = TRUE;
  order (recording, &(TbReaderInfo){ 0 });
}

void
tb_log_recording_free (TbLogRecording *recording)
{
  tb_log_recording_stop (recording);
  g_thread_join (recording->thread);
  g_source_destroy (recording->news);
  g_source_unref (recording->news);
  g_async_queue_unref (recording->orders);
  g_clear_error (&recording->error);
  g_object_unref (recording->log);
  g_free (recording->path);
  g_free (recording);
}

const char *
tb_log_recording_get_path (TbLogRecording *recording)
{
  return recording->path;
}

TbSecrets
tb_log_recording_get_secrets (TbLogRecording *recording)
{
  return recording->secrets;
}

gboolean
tb_log_recording_is_changing (TbLogRecording *recording)
{
  return !recording->started || recording->stopping;
}
