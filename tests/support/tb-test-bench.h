/* A simulated reader on a virtual clock, with a job ready to run against it on this thread. */
#pragma once

#include "session/tb-job.h"
#include "sim/tb-sim.h"
#include "support/tb-test.h"

typedef struct {
  TbSim *sim;
  TbSimCard *card; /* NULL with no model */
  TbFrameLog *log;
  TbReader *reader;
  GCancellable *cancellable;
  TbJob *job;
  gboolean answer; /* what each confirmation gets; FALSE to begin with */
  guint questions; /* how many were asked */
  GString *said;   /* every question, consequence and note, a line each */
} TbBench;

/* `model` (nullable) is put on the reader, with serial 0. */
TbBench *tb_bench_new (const TbProtocol *protocol, const char *model);
/* Plugs it in again, with a new reader and job. */
void tb_bench_reconnect (TbBench *bench);
/* A new job on the same reader, as after one that was cancelled. */
void tb_bench_renew_job (TbBench *bench);
void tb_bench_free (TbBench *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbBench, tb_bench_free)
