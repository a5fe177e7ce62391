/* Runs a job that has no reader on a thread, as a session runs those that have one. */
#pragma once

#include "session/tb-session.h"

typedef struct _TbWork TbWork;

/* As tb_session_run(), but for `confirm`, which stands in for the spec's, and must lead to one
 * tb_work_answer(). All callbacks but `free_data` are needed. `spec` must be static. */
typedef void (*TbWorkConfirmFunc) (TbWork *work, const char *heading, const char *consequence,
                                   gpointer data);
void tb_work_start (const TbJobSpec *spec, TbWorkConfirmFunc confirm, gpointer data,
                    GCancellable *cancellable);
void tb_work_answer (TbWork *work, gboolean yes);
