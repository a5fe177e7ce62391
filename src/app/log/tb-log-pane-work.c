/* The log pane's work on other threads, shown in its status bar. */
#include "app/log/tb-log-pane-private.h"

#include "core/tb-i18n.h"

typedef struct {
  TbLogPane *pane; /* NULL once abandoned */
  const TbLogWork *work;
  gpointer data;
  GCancellable *cancellable;
  GApplication *application; /* held, so that quitting leaves no half-written draft behind */
} Running;

static void
run_on_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Running *running = data;
  GError *error = NULL;

  if (running->work->run (running->data, cancellable, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static const char *
newest_title (TbLogPane *self)
{
  for (const GList *link = self->works; link != NULL; link = link->next) {
    const Running *running = link->data;

    if (running->work->title != NULL)
      return _ (running->work->title);
  }
  return NULL;
}

static void
report (Running *running, const GError *error)
{
  TbLogPane *self = running->pane;

  self->works = g_list_remove (self->works, running);
  if (running->work->title != NULL && newest_title (self) == NULL) {
    tb_status_bar_end (self->log_status);
    tb_status_bar_clear (self->log_status);
  }
  if (error == NULL)
    running->work->succeeded (self, running->data);
  else if (running->work->writes || !tb_error_is_cancelled (error))
    tb_status_bar_say_error (self->log_status, error);
  tb_log_pane_update (self);
}

static void
work_done (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autofree Running *running = user_data;
  g_autoptr (GError) error = NULL;

  g_task_propagate_boolean (G_TASK (result), &error);
  if (running->pane != NULL)
    report (running, error);
  running->work->free_data (running->data);
  g_object_unref (running->cancellable);
  g_application_release (running->application);
}

void
tb_log_pane_work (TbLogPane *self, const TbLogWork *work, gpointer data)
{
  Running *running = g_new (Running, 1);

  *running = (Running){ self, work, data, g_cancellable_new (), g_application_get_default () };
  g_application_hold (running->application);

  g_autoptr (GTask) task = g_task_new (NULL, running->cancellable, work_done, running);

  self->works = g_list_prepend (self->works, running);
  if (work->title != NULL)
    tb_status_bar_begin (self->log_status, _ (work->title), FALSE);
  /* A file that was written before the cancel came has been written. */
  g_task_set_check_cancellable (task, !work->writes);
  g_task_set_task_data (task, running, NULL);
  g_task_run_in_thread (task, run_on_thread);
  tb_log_pane_update (self);
}

void
tb_log_pane_cancel_works (TbLogPane *self, const TbLogWork *work)
{
  for (const GList *link = self->works; link != NULL; link = link->next) {
    const Running *running = link->data;

    if (work == NULL || running->work == work)
      g_cancellable_cancel (running->cancellable);
  }
}

void
tb_log_pane_abandon_works (TbLogPane *self)
{
  tb_log_pane_cancel_works (self, NULL);
  for (const GList *link = self->works; link != NULL; link = link->next)
    ((Running *) link->data)->pane = NULL;
  g_clear_list (&self->works, NULL);
}

gboolean
tb_log_pane_is_saving (TbLogPane *self)
{
  for (const GList *link = self->works; link != NULL; link = link->next)
    if (((const Running *) link->data)->work->writes)
      return TRUE;
  return FALSE;
}
