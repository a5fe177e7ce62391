/* Runs a job that has no reader on a thread, as a session runs those that have one. */
#pragma once

#include "session/tb-session.h"

/* As tb_session_run(). */
void tb_work_start (const TbJobSpec *spec, gpointer data, GCancellable *cancellable);
