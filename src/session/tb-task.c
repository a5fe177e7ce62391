#include "session/tb-task.h"

struct _TbTask {
  TbMailbox *mailbox;
  TbJobSpec spec;
  gpointer data;
  GCancellable *cancellable; /* its own, which follows the caller's */
  GCancellable *callers;
  gulong follower;
  GError *error;
};

typedef struct {
  guint done, total;
  char *text;
} Progress;

typedef enum {
  ANSWER_NO = 1,
  ANSWER_YES,
} Answer;

/* Shared by the worker, which waits, and the face, which answers. */
struct _TbQuestion {
  char *heading, *consequence;
  GAsyncQueue *answers;
};

static void
progress_free (Progress *progress)
{
  g_free (progress->text);
  g_free (progress);
}

static void
show_progress (const Progress *progress, TbTask *task)
{
  task->spec.progress (progress->done, progress->total, progress->text, task->data);
}

static void
on_progress (guint done, guint total, const char *text, gpointer user_data)
{
  TbTask *task = user_data;

  if (task->spec.progress == NULL)
    return;

  Progress *progress = g_new (Progress, 1);

  *progress = (Progress){ done, total, g_strdup (text) };
  tb_mailbox_post (task->mailbox, (GFunc) show_progress, progress, (GDestroyNotify) progress_free,
                   task);
}

static void
on_note (const char *text, gpointer user_data)
{
  TbTask *task = user_data;

  if (task->spec.note != NULL)
    tb_mailbox_post (task->mailbox, (GFunc) task->spec.note, g_strdup (text), g_free, task->data);
}

static void
on_post (GFunc func, gpointer item, GDestroyNotify free_item, gpointer user_data)
{
  TbTask *task = user_data;

  tb_mailbox_post (task->mailbox, func, item, free_item, task->data);
}

static void
question_clear (TbQuestion *question)
{
  g_free (question->heading);
  g_free (question->consequence);
  g_async_queue_unref (question->answers);
}

static void
question_release (TbQuestion *question)
{
  g_atomic_rc_box_release_full (question, (GDestroyNotify) question_clear);
}

void
tb_question_answer (TbQuestion *question, gboolean yes)
{
  g_async_queue_push (question->answers, GINT_TO_POINTER (yes ? ANSWER_YES : ANSWER_NO));
  question_release (question);
}

static void
ask (TbQuestion *question, TbTask *task)
{
  if (g_cancellable_is_cancelled (task->cancellable))
    tb_question_answer (question, FALSE);
  else
    task->spec.confirm (question, question->heading, question->consequence, task->data);
}

static void
withdraw (GCancellable *cancellable, TbQuestion *question)
{
  g_async_queue_push (question->answers, GINT_TO_POINTER (ANSWER_NO));
}

static gboolean
on_confirm (const char *heading, const char *consequence, gpointer user_data)
{
  TbTask *task = user_data;

  if (task->spec.confirm == NULL)
    return FALSE;

  TbQuestion *question = g_atomic_rc_box_new (TbQuestion);

  *question = (TbQuestion){ g_strdup (heading), g_strdup (consequence), g_async_queue_new () };
  tb_mailbox_post (task->mailbox, (GFunc) ask, g_atomic_rc_box_acquire (question), NULL, task);

  gulong handler = g_cancellable_connect (task->cancellable, G_CALLBACK (withdraw), question, NULL);
  Answer answer = GPOINTER_TO_INT (g_async_queue_pop (question->answers));

  g_cancellable_disconnect (task->cancellable, handler);
  question_release (question);
  return answer == ANSWER_YES;
}

static void
follow_cancel (GCancellable *callers, TbTask *task)
{
  tb_task_cancel (task);
}

TbTask *
tb_task_new (TbMailbox *mailbox, const TbJobSpec *spec, gpointer data, GCancellable *cancellable)
{
  TbTask *task = g_new (TbTask, 1);

  *task = (TbTask){ mailbox, *spec, data, g_cancellable_new (), .error = NULL };
  if (g_set_object (&task->callers, cancellable))
    task->follower = g_cancellable_connect (cancellable, G_CALLBACK (follow_cancel), task, NULL);
  return task;
}

void
tb_task_cancel (TbTask *task)
{
  g_cancellable_cancel (task->cancellable);
}

void
tb_task_run (TbTask *task, TbReader *reader)
{
  static const TbFace face = { on_progress, on_confirm, on_note, on_post };
  g_autoptr (TbJob) job = tb_job_new (reader, task->cancellable, &face, task);

  if (tb_job_go_on (job, &task->error) && !task->spec.run (job, task->data, &task->error) &&
      task->error == NULL) {
    g_critical ("A job failed without an error");
    g_set_error_literal (&task->error, G_IO_ERROR, G_IO_ERROR_FAILED, g_strerror (EINVAL));
  }
}

void
tb_task_refuse (TbTask *task, const GError *why)
{
  if (!g_cancellable_set_error_if_cancelled (task->cancellable, &task->error))
    task->error = g_error_copy (why);
}

void
tb_task_finish (TbTask *task)
{
  g_cancellable_disconnect (task->callers, task->follower);
  if (task->spec.finished != NULL)
    task->spec.finished (task->error, task->data);
  if (task->spec.free_data != NULL)
    task->spec.free_data (task->data);
  g_clear_error (&task->error);
  g_clear_object (&task->callers);
  g_object_unref (task->cancellable);
  g_free (task);
}
