/* One job on its way through a session: it runs on the worker, and what it has to say goes through
 * the mailbox to its TbJobSpec. */
#pragma once

#include "session/tb-mailbox.h"
#include "session/tb-session.h"

typedef struct _TbTask TbTask;

/* The mailbox is borrowed. */
TbTask *tb_task_new (TbMailbox *mailbox, const TbJobSpec *spec, gpointer data,
                     GCancellable *cancellable);
void tb_task_cancel (TbTask *task);

/* On the worker: one or the other. */
void tb_task_run (TbTask *task, TbReader *reader);
void tb_task_refuse (TbTask *task, const GError *why);

/* In the main context: reports the outcome, and frees the task. */
void tb_task_finish (TbTask *task);
