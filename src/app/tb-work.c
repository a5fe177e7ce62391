#include "app/tb-work.h"

#include "session/tb-task.h"

typedef struct {
  TbMailbox *mailbox;
  TbTask *task;
} Work;

static void
finish (Work *work, GThread *thread)
{
  g_thread_join (thread);
  tb_task_finish (work->task);
  g_object_unref (work->mailbox);
}

static gpointer
run (gpointer data)
{
  Work *work = data;

  tb_task_run (work->task, NULL);
  tb_mailbox_post (work->mailbox, (GFunc) finish, work, g_free, g_thread_self ());
  return NULL;
}

void
tb_work_start (const TbJobSpec *spec, gpointer data, GCancellable *cancellable)
{
  Work *work = g_new (Work, 1);

  work->mailbox = tb_mailbox_new ();
  work->task = tb_task_new (work->mailbox, spec, data, cancellable);
  g_thread_new ("tb-work", run, work);
}
