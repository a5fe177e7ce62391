/* The connection that a command runs on, and the terminal as its job's face. */
#include "cli/tb-cli-output.h"
#include "cli/tb-cli-private.h"
#include "core/tb-i18n.h"

#include <stdio.h>
#include <unistd.h>

/* Rows are only passed on to the capture, so few need keeping. */
#define LOG_CAP ((gsize) 1024 * 1024)

GCancellable *
tb_cli_get_cancellable (TbCli *cli)
{
  return cli->cancellable;
}

gboolean
tb_cli_connect_options (TbCli *cli, TbConnectOptions *options, GError **error)
{
  const char *reader = tb_cli_option (cli, "reader");
  gint64 baud = 0, address = -1, timeout = 0;

  *options = (TbConnectOptions){ .port = tb_cli_option (cli, "port"), .demo = cli->demo };
  if (reader != NULL && g_ascii_strcasecmp (reader, "auto") != 0 &&
      (options->protocol = tb_protocol_find (reader, error)) == NULL)
    return FALSE;
  if (!tb_cli_number (cli, "baud", 300, 4000000, &baud, error) ||
      !tb_cli_number (cli, "address", 0, 255, &address, error) ||
      !tb_cli_number (cli, "timeout", 1, 600000, &timeout, error))
    return FALSE;
  options->baud = baud;
  options->address = (int) address;
  options->timeout_ms = timeout;
  return TRUE;
}

static gboolean
wait_for_typing (TbCli *cli)
{
  GPollFD fds[2] = { { STDIN_FILENO, G_IO_IN | G_IO_HUP, 0 } };

  if (!g_cancellable_make_pollfd (cli->cancellable, &fds[1]))
    return TRUE;
  while (g_poll (fds, 2, -1) < 0 && errno == EINTR)
    continue;
  g_cancellable_release_fd (cli->cancellable);
  return !g_cancellable_is_cancelled (cli->cancellable);
}

static gboolean
on_confirm (const char *question, const char *consequence, gpointer user_data)
{
  TbCli *cli = user_data;
  char answer[64];

  if (tb_cli_flag (cli, "yes"))
    return TRUE;
  if (!isatty (STDIN_FILENO))
    return FALSE;
  (void) fprintf (stderr, "%s\n%s [y/N] ", consequence, question);
  if (!wait_for_typing (cli) || fgets (answer, sizeof answer, stdin) == NULL)
    return FALSE;
  g_strstrip (answer);
  return g_ascii_strcasecmp (answer, "y") == 0 || g_ascii_strcasecmp (answer, "yes") == 0;
}

static void
on_note (const char *text, gpointer user_data)
{
  tb_cli_warn ("%s", text);
}

gboolean
tb_cli_confirm (TbCli *cli, const char *question, const char *consequence, GError **error)
{
  return on_confirm (question, consequence, cli) ||
         tb_fail (error, TB_ERROR_UNCONFIRMED, _ ("Not confirmed, so nothing was changed. %s"),
                  consequence);
}

static gboolean
is_same_file (const char *a, const char *b)
{
  g_autoptr (GFile) first = g_file_new_for_path (a);
  g_autoptr (GFile) second = g_file_new_for_path (b);
  g_autoptr (GFileInfo) one = g_file_query_info (first, G_FILE_ATTRIBUTE_ID_FILE, 0, NULL, NULL);
  g_autoptr (GFileInfo) other = g_file_query_info (second, G_FILE_ATTRIBUTE_ID_FILE, 0, NULL, NULL);

  return one != NULL && other != NULL &&
         g_strcmp0 (g_file_info_get_attribute_string (one, G_FILE_ATTRIBUTE_ID_FILE),
                    g_file_info_get_attribute_string (other, G_FILE_ATTRIBUTE_ID_FILE)) == 0;
}

static gboolean
start_capture (TbCli *cli, const char *port, GError **error)
{
  const char *path = tb_cli_option (cli, "capture");

  if (path == NULL || cli->recorder != NULL)
    return TRUE;
  if (g_str_has_prefix (port, TB_PORT_REPLAY) &&
      is_same_file (port + strlen (TB_PORT_REPLAY), path))
    return tb_fail (
        error, TB_ERROR_INVALID,
        _ ("--capture would overwrite the capture being replayed: choose another file"));
  cli->recorder = tb_recorder_new (
      path, tb_cli_flag (cli, "capture-secrets") ? TB_SECRETS_KEPT : TB_SECRETS_MASKED, error);
  if (cli->recorder == NULL)
    return FALSE;
  cli->log = tb_frame_log_new ();
  tb_frame_log_set_cap (cli->log, LOG_CAP);
  tb_frame_log_set_tap (cli->log, tb_recorder_add, cli->recorder);
  return TRUE;
}

TbJob *
tb_cli_job (TbCli *cli, GError **error)
{
  TbConnectOptions options;

  return tb_cli_connect_options (cli, &options, error) ? tb_cli_job_with (cli, options, error)
                                                       : NULL;
}

TbJob *
tb_cli_job_with (TbCli *cli, TbConnectOptions options, GError **error)
{
  static const TbFace face = { .confirm = on_confirm, .note = on_note };

  if (cli->job != NULL)
    return cli->job;
  if (options.port == NULL) {
    tb_fail (error, TB_ERROR_INVALID,
             _ ("No port was given: add --port, with a port from “tagbench-cli ports”, or demo:"));
    return NULL;
  }
  if (!start_capture (cli, options.port, error))
    return NULL;
  options.log = cli->log;
  cli->reader = tb_connect (&options, cli->cancellable, error);
  if (cli->reader == NULL)
    return NULL;

  const TbReaderInfo *info = tb_reader_get_info (cli->reader);

  if (cli->recorder != NULL)
    tb_recorder_set_reader (cli->recorder, info->protocol, info->baud, info->address);
  cli->job = tb_job_new (cli->reader, cli->cancellable, &face, cli);
  return cli->job;
}

gboolean
tb_cli_disconnect (TbCli *cli, const char *const *arguments, int exit_status, GError **error)
{
  g_autoptr (TbRecorder) recorder = g_steal_pointer (&cli->recorder);

  g_clear_pointer (&cli->job, tb_job_free);
  g_clear_pointer (&cli->reader, tb_reader_free);
  g_clear_pointer (&cli->demo, tb_sim_unref);
  g_clear_object (&cli->log);
  if (recorder == NULL)
    return TRUE;
  tb_recorder_set_command (recorder, arguments, exit_status);
  return tb_recorder_finish (recorder, error);
}
