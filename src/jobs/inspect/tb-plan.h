/* Running a command file, as a list of commands or as a test plan. */
#pragma once

#include "jobs/inspect/tb-values.h"
#include "session/tb-job.h"
#include "store/inspect/tb-command-file.h"

typedef struct {
  guint round, index;         /* both from 0 */
  TbMessage *request, *reply; /* NULL where there was none */
  char *summary;              /* the reply in words, or why the step failed */
  gboolean passed;
  gint64 ms; /* from request to reply */
} TbStepResult;

void tb_step_result_free (TbStepResult *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbStepResult, tb_step_result_free)

typedef struct {
  guint first, count; /* the steps to run; a count of 0 is all of them */
  guint rounds;       /* 0 repeats until cancelled */
  guint interval_ms;  /* between the end of a round and the start of the next */
  const char *values; /* "name=value…", for ${name}; nullable */
  /* Gets each result, on the job's thread, and frees it. */
  void (*report) (TbJob *job, TbStepResult *result, gpointer user_data);
  gpointer user_data;
  /* Set by the run: */
  guint passed, failed;
} TbPlanRun;

/* Finds what is wrong with the steps to run, with no reader. `kept` is as for tb_plan_run(), is
 * nullable, and is not changed. */
gboolean tb_plan_check (const TbCommandFile *file, const TbProtocol *protocol, const TbPlanRun *run,
                        const TbValues *kept, GError **error);

/* Checks first, and sends nothing if that fails. `kept` holds what steps have kept, and may come
 * from an earlier run. A step that is not as expected is TB_ERROR_VERIFY. It ends the run unless
 * the file says to go on; a lost link, an unknown outcome and a refusal to confirm always do. */
gboolean tb_plan_run (TbJob *job, const TbCommandFile *file, TbPlanRun *run, TbValues *kept,
                      GError **error);
