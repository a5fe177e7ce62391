#include "cli/inspect/tb-cli-inspect.h"
#include "core/tb-i18n.h"
#include "jobs/inspect/tb-detect.h"

#include <stdio.h>

static void
show_progress (guint done, guint total, const char *text, gpointer user_data)
{
  if (g_log_writer_supports_color (fileno (stderr)))
    g_printerr ("\033[K%s\r", text);
}

static void
show_note (const char *text, gpointer user_data)
{
  show_progress (0, 0, "", NULL);
  tb_cli_warn ("%s", text);
}

static const TbFace face = { .progress = show_progress, .note = show_note };

static void
print_reader (TbCli *cli, const TbReaderInfo *info, guint8 address, gboolean pushes)
{
  JsonObject *object = tb_json_strings ("reader", info->protocol->name, NULL);

  json_object_set_int_member (object, "baud", info->baud);
  json_object_set_int_member (object, "address", address);
  json_object_set_boolean_member (object, "pushes", pushes);
  if (info->protocol->addressed)
    tb_cli_print (cli, object, _ ("%s (%s) at %u baud, address %u"), _ (info->protocol->label),
                  info->protocol->name, info->baud, address);
  else
    tb_cli_print (cli, object, _ ("%s (%s) at %u baud"), _ (info->protocol->label),
                  info->protocol->name, info->baud);
  if (pushes)
    tb_cli_say (cli, _ ("It sends each card unasked; see them with the command listen."));
}

static gboolean
sweep (TbCli *cli, TbJob *job, GError **error)
{
  g_autoptr (GArray) finds = g_array_new (FALSE, FALSE, sizeof (TbSweepFind));
  g_autoptr (TbJob) shown =
      tb_job_new (tb_job_get_reader (job), tb_cli_get_cancellable (cli), &face, NULL);
  gboolean whole = tb_detect_sweep (shown, finds, error);

  show_progress (0, 0, "", NULL);

  for (guint i = 0; i < finds->len; i++)
    print_reader (cli, tb_reader_get_info (tb_job_get_reader (job)),
                  g_array_index (finds, TbSweepFind, i).address, FALSE);
  return whole &&
         (finds->len > 0 ||
          tb_fail (
              error, TB_ERROR_TIMEOUT,
              _ ("No reader answered at any address; check the kind of reader and the rate.")));
}

gboolean
tb_cli_detect (TbCli *cli, const char *const *arguments G_GNUC_UNUSED, GError **error)
{
  TbConnectOptions options;

  if (!tb_cli_connect_options (cli, &options, error))
    return FALSE;
  options.face = &face;
  options.detect = !tb_cli_flag (cli, "sweep");

  TbJob *job = tb_cli_job_with (cli, options, error);

  show_progress (0, 0, "", NULL);
  if (job == NULL)
    return FALSE;
  if (tb_cli_flag (cli, "sweep"))
    return sweep (cli, job, error);

  gboolean pushes = tb_detect_pushing (job);
  const TbReaderInfo *info = tb_reader_get_info (tb_job_get_reader (job));

  print_reader (cli, info, info->address, pushes);
  return TRUE;
}
