#include "cli/inspect/tb-cli-inspect.h"
#include "core/tb-i18n.h"
#include "jobs/inspect/tb-plan.h"

typedef struct {
  TbCli *cli;
  const TbCommandFile *file;
} Printing;

static void
print_result (TbJob *job G_GNUC_UNUSED, TbStepResult *taken, gpointer user_data)
{
  const Printing *self = user_data;
  g_autoptr (TbStepResult) result = taken;
  const TbStep *step = self->file->steps->pdata[result->index];
  const char *name = step->texts[TB_STEP_NAME];
  JsonObject *object = tb_json_strings ("name", name, "summary", result->summary, NULL);

  json_object_set_int_member (object, "round", result->round + 1);
  json_object_set_int_member (object, "step", result->index + 1);
  json_object_set_boolean_member (object, "passed", result->passed);
  json_object_set_int_member (object, "ms", result->ms);
  if (result->request != NULL)
    tb_json_set_hex (object, "tx", result->request->bytes, result->request->size);
  if (result->reply != NULL) {
    tb_json_set_hex (object, "rx", result->reply->bytes, result->reply->size);
    tb_json_set_hex (object, "status", &result->reply->status, 1);
  }
  tb_cli_print (self->cli, object, "%s %2u  %s: %s", result->passed ? _ ("pass") : _ ("FAIL"),
                result->index + 1, name, result->summary);
}

static TbJob *
connect_for (TbCli *cli, const TbCommandFile *file, GError **error)
{
  TbConnectOptions options;

  if (!tb_cli_connect_options (cli, &options, error))
    return NULL;
  options.detect = options.protocol == NULL;
  if (options.protocol == NULL)
    options.protocol = file->protocol;
  return tb_cli_job_with (cli, options, error);
}

gboolean
tb_cli_run_file (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (TbCommandFile) file = tb_command_file_load (arguments[0], error);
  g_autofree char *values = g_strjoinv (" ", (GStrv) arguments + 1);
  g_autoptr (TbValues) kept = tb_values_new ();
  g_autoptr (GError) failure = NULL;
  Printing printing = { cli, file };
  gint64 rounds = 1, interval = 0;
  TbJob *job = NULL;

  if (file == NULL || !tb_cli_number (cli, "repeat", 0, G_MAXINT, &rounds, error) ||
      !tb_cli_number (cli, "interval", 0, 86400000, &interval, error))
    return FALSE;

  TbPlanRun run = { .rounds = rounds,
                    .interval_ms = interval,
                    .values = values,
                    .report = print_result,
                    .user_data = &printing };

  file->keep_going |= tb_cli_flag (cli, "keep-going");
  if ((file->protocol != NULL && !tb_plan_check (file, file->protocol, &run, NULL, error)) ||
      (job = connect_for (cli, file, error)) == NULL)
    return FALSE;
  tb_plan_run (job, file, &run, kept, &failure);
  if (run.passed + run.failed > 0)
    tb_cli_say (cli, _ ("Steps passed: %u; failed: %u."), run.passed, run.failed);
  if (failure == NULL || (rounds == 0 && tb_error_is_cancelled (failure)))
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}
