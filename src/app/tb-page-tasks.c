/* A tab's jobs and disk work, from asking to the words in its status bar. */
#include "app/tb-page-private.h"

#include "app/tb-work.h"
#include "app/widgets/tb-dialogs.h"
#include "core/tb-i18n.h"

#define DISK_PROGRESS_INTERVAL_US 50000

typedef struct {
  TbTask spec; /* with strings of its own, and a reference to its status bar */
  TbPage *page;
  gpointer data;
  GCancellable *cancellable;
  gboolean on_disk, started, abandoned;
  gint64 last_progress;

  /* While it asks something: the dialog, and what awaits the answer. */
  GtkWindow *dialog;
  TbQuestion *question;
} Task;

typedef struct {
  TbPagePostFunc func;
  gpointer item;
  GDestroyNotify free_item;
} Post;

/* Those that have not finished, of every tab, oldest first. */
static GList *tasks;

static void start_next_work (TbPage *page);

static gboolean
has_flag (const Task *task, TbTaskFlags flag)
{
  return (task->spec.flags & flag) != 0;
}

static gboolean
is_shown (const Task *task)
{
  return !task->abandoned && !has_flag (task, TB_TASK_QUIET);
}

static Task *
find_shown_in (TbStatusBar *status)
{
  for (GList *link = tasks; link != NULL; link = link->next)
    if (is_shown (link->data) && ((Task *) link->data)->spec.status == status)
      return link->data;
  return NULL;
}

static void
update_busy (TbPage *page)
{
  gboolean busy = FALSE;

  for (GList *link = tasks; link != NULL; link = link->next) {
    Task *task = link->data;

    busy = busy || (task->page == page && !task->on_disk && is_shown (task));
  }
  tb_page_set_busy (page, busy);
}

static void
answer (Task *task, gboolean yes)
{
  if (task->question != NULL)
    tb_question_answer (g_steal_pointer (&task->question), yes);
}

static void
withdraw_question (Task *task)
{
  GtkWindow *dialog = task->dialog;

  if (dialog != NULL) {
    g_signal_handlers_disconnect_by_data (dialog, task);
    task->dialog = NULL;
    gtk_window_destroy (dialog);
    g_object_unref (dialog);
  }
  answer (task, FALSE);
}

static void
on_answer (Task *task, const char *response)
{
  g_signal_handlers_disconnect_by_data (task->dialog, task);
  g_clear_object (&task->dialog);
  answer (task, g_str_equal (response, "yes"));
}

static void
on_dialog_gone (Task *task)
{
  on_answer (task, "no");
}

static void
ask (TbQuestion *question, const char *heading, const char *consequence, gpointer data)
{
  Task *task = data;
  GtkWidget *status = GTK_WIDGET (task->spec.status);
  const char *label = task->spec.confirm_label;

  task->question = question;
  if (task->abandoned || g_cancellable_is_cancelled (task->cancellable)) {
    answer (task, FALSE);
    return;
  }
  task->dialog = g_object_ref (
      tb_confirm (gtk_widget_get_root (status) != NULL ? status : GTK_WIDGET (task->page), heading,
                  consequence, label != NULL ? label : _ ("_Continue"), NULL, NULL));
  g_signal_connect_swapped (task->dialog, "response", G_CALLBACK (on_answer), task);
  g_signal_connect_swapped (task->dialog, "unrealize", G_CALLBACK (on_dialog_gone), task);
}

static void
cancel (Task *task)
{
  g_cancellable_cancel (task->cancellable);
  withdraw_question (task);
}

static void
on_progress (guint done, guint total, const char *text, gpointer data)
{
  Task *task = data;
  gint64 now = g_get_monotonic_time ();

  if (task->on_disk && now - task->last_progress < DISK_PROGRESS_INTERVAL_US)
    return;
  task->last_progress = now;
  if (is_shown (task))
    tb_status_bar_progress (task->spec.status, done, total, text);
}

static void
on_note (const char *text, gpointer data)
{
  Task *task = data;

  if (is_shown (task))
    tb_status_bar_add_note (task->spec.status, text);
}

static gboolean
run (TbJob *job, gpointer data, GError **error)
{
  Task *task = data;

  return task->spec.run (job, task->data, error);
}

static void
report (Task *task, const GError *error)
{
  TbStatusBar *status = task->spec.status;
  gboolean silent = has_flag (task, TB_TASK_OWN_ERRORS) ||
                    (has_flag (task, TB_TASK_QUIET) && tb_error_is_cancelled (error));

  if (error != NULL && !silent)
    tb_status_bar_say_error (status, error);
  else if (error == NULL && is_shown (task) && task->spec.success != NULL)
    tb_status_bar_say (status, TB_TONE_GOOD, task->spec.success);
}

static void
on_finished (const GError *error, gpointer data)
{
  Task *task = data;

  tasks = g_list_remove (tasks, task);
  withdraw_question (task);
  g_signal_handlers_disconnect_by_data (task->spec.status, task);
  if (has_flag (task, TB_TASK_HANDS_FREE) && tb_error_is_cancelled (error))
    error = NULL;
  if (is_shown (task) && find_shown_in (task->spec.status) == NULL)
    tb_status_bar_end (task->spec.status);
  if (!task->abandoned) {
    report (task, error);
    update_busy (task->page);
    if (task->spec.finished != NULL)
      task->spec.finished (task->page, task->data, error);
  }
  start_next_work (task->page);
}

static Task *
task_new (TbPage *page, const TbTask *spec, gpointer data)
{
  Task *task = g_new0 (Task, 1);

  task->spec = *spec;
  task->spec.title = g_strdup (spec->title);
  task->spec.success = g_strdup (spec->success);
  task->spec.confirm_label = g_strdup (spec->confirm_label);
  task->spec.status = g_object_ref (spec->status ? spec->status : tb_page_get_status (page));
  task->page = g_object_ref (page);
  task->data = data;
  task->cancellable = g_cancellable_new ();
  return task;
}

static void
task_free (gpointer data)
{
  Task *task = data;

  if (task->spec.free_data != NULL)
    task->spec.free_data (task->data);
  g_free ((char *) task->spec.title);
  g_free ((char *) task->spec.success);
  g_free ((char *) task->spec.confirm_label);
  g_object_unref (task->spec.status);
  g_object_unref (task->cancellable);
  g_object_unref (task->page);
  g_free (task);
}

static const TbJobSpec job_spec = { run, on_progress, on_note, ask, on_finished, task_free };

static void
enlist (Task *task)
{
  if (is_shown (task)) {
    if (find_shown_in (task->spec.status) == NULL)
      tb_status_bar_begin (task->spec.status, task->spec.title,
                           has_flag (task, TB_TASK_HANDS_FREE));
    g_signal_connect_swapped (task->spec.status, "cancel", G_CALLBACK (cancel), task);
  }
  tasks = g_list_append (tasks, task);
}

static gboolean
check_reader_is_free (Task *task, TbPage *holder, GError **error)
{
  if (!tb_page_is_connected (task->page))
    return tb_fail (error, TB_ERROR_LINK,
                    _ ("No reader for this is connected. Connect one, or the demo bench."));
  if (holder != NULL && holder != task->page)
    return tb_fail (error, TB_ERROR_INVALID, _ ("The %s tab is using the reader. Stop it first."),
                    _ (TB_PAGE_GET_CLASS (holder)->title));
  if (tb_page_is_busy (task->page) && !has_flag (task, TB_TASK_QUEUE | TB_TASK_QUIET))
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("This tab is still working. Wait for it, or stop it first."));
  return TRUE;
}

void
tb_page_run (TbPage *page, const TbTask *task, gpointer data)
{
  Task *job = task_new (page, task, data);
  TbPage *holder = tb_tasks_find_hands_free ();
  g_autoptr (GError) error = NULL;

  if (check_reader_is_free (job, holder, &error)) {
    enlist (job);
    tb_session_run (tb_page_get_session (page), &job_spec, job, job->cancellable);
    update_busy (page);
    return;
  }
  report (job, error);
  if (holder != NULL && holder != page && task->status == NULL &&
      !has_flag (job, TB_TASK_OWN_ERRORS))
    tb_status_bar_offer (job->spec.status, _ ("_Stop It"), "win.stop-run");
  if (task->finished != NULL)
    task->finished (page, data, error);
  task_free (job);
}

static void
start_next_work (TbPage *page)
{
  for (GList *link = tasks; link != NULL; link = link->next) {
    Task *task = link->data;

    if (task->page != page || !task->on_disk)
      continue;
    if (!task->started)
      tb_work_start (&job_spec, task, task->cancellable);
    task->started = TRUE;
    return;
  }
}

void
tb_page_work (TbPage *page, const TbTask *task, gpointer data)
{
  Task *work = task_new (page, task, data);

  work->on_disk = TRUE;
  enlist (work);
  start_next_work (page);
}

void
tb_page_cancel (TbPage *page)
{
  for (GList *link = tasks; link != NULL; link = link->next) {
    Task *task = link->data;

    if (task->page == page && (!task->on_disk || is_shown (task)))
      cancel (task);
  }
}

static void
deliver (gpointer item, gpointer data)
{
  Post *post = item;
  Task *task = data;

  if (!task->abandoned)
    post->func (task->page, post->item, task->data);
}

static void
post_free (gpointer data)
{
  Post *post = data;

  if (post->free_item != NULL)
    post->free_item (post->item);
  g_free (post);
}

void
tb_page_post (TbJob *job, TbPagePostFunc func, gpointer item, GDestroyNotify free_item)
{
  Post post = { func, item, free_item };

  tb_job_post (job, deliver, g_memdup2 (&post, sizeof post), post_free);
}

guint
tb_tasks_count (void)
{
  return g_list_length (tasks);
}

TbPage *
tb_tasks_find_hands_free (void)
{
  for (GList *link = tasks; link != NULL; link = link->next) {
    Task *task = link->data;

    if (has_flag (task, TB_TASK_HANDS_FREE) && !task->on_disk &&
        !g_cancellable_is_cancelled (task->cancellable))
      return task->page;
  }
  return NULL;
}

gboolean
tb_tasks_any_writing (void)
{
  for (GList *link = tasks; link != NULL; link = link->next)
    if (has_flag (link->data, TB_TASK_WRITES))
      return TRUE;
  return FALSE;
}

void
tb_tasks_abandon (TbPage *page)
{
  for (GList *link = tasks; link != NULL; link = link->next) {
    Task *task = link->data;

    if (task->page != page)
      continue;
    task->abandoned = TRUE;
    if (!task->on_disk || !has_flag (task, TB_TASK_WRITES | TB_TASK_QUIET))
      g_cancellable_cancel (task->cancellable);
    withdraw_question (task);
  }
}
