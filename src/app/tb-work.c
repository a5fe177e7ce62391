#include "app/tb-work.h"

#define PROGRESS_INTERVAL_US 50000

struct _TbWork {
  const TbJobSpec *spec;
  TbWorkConfirmFunc confirm;
  gpointer data;
  GCancellable *cancellable;
  GAsyncQueue *answers;
  gint64 last_progress;
  GError *error;
};

/* A call to make in the main loop. Sources of one priority are dispatched in order. */
typedef struct {
  GFunc func;
  gpointer item, user_data;
  GDestroyNotify free_item;
} Call;

typedef struct {
  guint done, total;
  char *text, *more;
} Words;

static gboolean
make_call (gpointer user_data)
{
  Call *call = user_data;

  call->func (call->item, call->user_data);
  if (call->free_item != NULL)
    call->free_item (call->item);
  return G_SOURCE_REMOVE;
}

static void
call_later (GFunc func, gpointer item, GDestroyNotify free_item, gpointer user_data)
{
  Call call = { func, item, user_data, free_item };

  g_idle_add_full (G_PRIORITY_DEFAULT, make_call, g_memdup2 (&call, sizeof call), g_free);
}

static void
words_free (gpointer data)
{
  Words *words = data;

  g_free (words->text);
  g_free (words->more);
  g_free (words);
}

static void
say_later (TbWork *work, GFunc func, Words words)
{
  words.text = g_strdup (words.text);
  words.more = g_strdup (words.more);
  call_later (func, g_memdup2 (&words, sizeof words), words_free, work);
}

static void
show_progress (gpointer item, gpointer user_data)
{
  Words *words = item;
  TbWork *work = user_data;

  work->spec->progress (words->done, words->total, words->text, work->data);
}

static void
on_progress (guint done, guint total, const char *text, gpointer user_data)
{
  TbWork *work = user_data;
  gint64 now = g_get_monotonic_time ();

  if (now - work->last_progress < PROGRESS_INTERVAL_US)
    return;
  work->last_progress = now;
  say_later (work, show_progress, (Words){ done, total, (char *) text, NULL });
}

static void
show_note (gpointer item, gpointer user_data)
{
  TbWork *work = user_data;

  work->spec->note (((Words *) item)->text, work->data);
}

static void
on_note (const char *text, gpointer user_data)
{
  say_later (user_data, show_note, (Words){ .text = (char *) text });
}

static void
ask (gpointer item, gpointer user_data)
{
  Words *words = item;
  TbWork *work = user_data;

  work->confirm (work, words->text, words->more, work->data);
}

static gboolean
on_confirm (const char *question, const char *consequence, gpointer user_data)
{
  TbWork *work = user_data;

  say_later (work, ask, (Words){ .text = (char *) question, .more = (char *) consequence });
  return GPOINTER_TO_INT (g_async_queue_pop (work->answers)) > 0;
}

void
tb_work_answer (TbWork *work, gboolean yes)
{
  g_async_queue_push (work->answers, GINT_TO_POINTER (yes ? 1 : -1));
}

static void
on_post (GFunc func, gpointer item, GDestroyNotify free_item, gpointer user_data)
{
  call_later (func, item, free_item, ((TbWork *) user_data)->data);
}

static void
finish (gpointer item, gpointer thread)
{
  TbWork *work = item;

  g_thread_join (thread);
  work->spec->finished (work->error, work->data);
  if (work->spec->free_data != NULL)
    work->spec->free_data (work->data);
  g_clear_error (&work->error);
  g_async_queue_unref (work->answers);
  g_object_unref (work->cancellable);
}

static gpointer
run (gpointer user_data)
{
  static const TbFace face = { on_progress, on_confirm, on_note, on_post };
  TbWork *work = user_data;
  TbJob *job = tb_job_new (NULL, work->cancellable, &face, work);

  if (tb_job_go_on (job, &work->error))
    work->spec->run (job, work->data, &work->error);
  tb_job_free (job);
  call_later (finish, work, g_free, g_thread_self ());
  return NULL;
}

void
tb_work_start (const TbJobSpec *spec, TbWorkConfirmFunc confirm, gpointer data,
               GCancellable *cancellable)
{
  TbWork *work = g_new0 (TbWork, 1);

  work->spec = spec;
  work->confirm = confirm;
  work->data = data;
  work->cancellable = g_object_ref (cancellable);
  work->answers = g_async_queue_new ();
  g_thread_new ("tb-work", run, work);
}
