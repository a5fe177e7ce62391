#include "cli/tb-cli-output.h"
#include "cli/tb-cli-private.h"
#include "core/tb-i18n.h"
#include "tb-build.h"

#include <glib-unix.h>
#include <stdio.h>

/* Commands block the main thread, so a thread of its own turns signals into cancelling. */
typedef struct {
  GMainContext *context;
  GThread *thread;
  int done;
} Interrupts;

/* The same signal a second time ends the program at once. */
static gboolean
on_signal (GCancellable *cancellable)
{
  g_cancellable_cancel (cancellable);
  return G_SOURCE_REMOVE;
}

static gpointer
serve_interrupts (gpointer user_data)
{
  Interrupts *interrupts = user_data;

  while (!g_atomic_int_get (&interrupts->done))
    g_main_context_iteration (interrupts->context, TRUE);
  return NULL;
}

static void
watch_interrupts (Interrupts *interrupts, GCancellable *cancellable)
{
  const int signals[] = { SIGINT, SIGTERM };

  *interrupts = (Interrupts){ .context = g_main_context_new () };
  for (gsize i = 0; i < G_N_ELEMENTS (signals); i++) {
    g_autoptr (GSource) source = g_unix_signal_source_new (signals[i]);

    g_source_set_callback (source, G_SOURCE_FUNC (on_signal), cancellable, NULL);
    g_source_attach (source, interrupts->context);
  }
  interrupts->thread = g_thread_new ("signals", serve_interrupts, interrupts);
}

static void
unwatch_interrupts (Interrupts *interrupts)
{
  g_atomic_int_set (&interrupts->done, TRUE);
  g_main_context_wakeup (interrupts->context);
  g_thread_join (interrupts->thread);
  g_main_context_unref (interrupts->context);
}

static const TbCliCommand *
find_applying (TbCli *cli, const TbProtocol *protocol)
{
  for (guint i = 0; i < cli->rows->len; i++) {
    const TbCliCommand *row = cli->rows->pdata[i];

    if (row->applies != NULL && row->applies (cli, protocol))
      return row;
  }
  return NULL;
}

static const TbCliCommand *
find_default (TbCli *cli)
{
  for (guint i = 0; i < cli->rows->len; i++)
    if (((const TbCliCommand *) cli->rows->pdata[i])->applies == NULL)
      return cli->rows->pdata[i];
  return cli->rows->pdata[0];
}

static gboolean
suits_any (TbCli *cli)
{
  for (guint i = 0; i < cli->rows->len; i++)
    if (tb_cli_check_usage (cli, cli->rows->pdata[i], NULL))
      return TRUE;
  return FALSE;
}

/* Where the choice hangs on a reader that is still to be detected, this connects. */
static const TbCliCommand *
choose_command (TbCli *cli, const TbConnectOptions *options, GError **error)
{
  const TbCliCommand *command = find_applying (cli, options->protocol);

  if (command == NULL && cli->rows->len > 1 && options->protocol == NULL && options->port != NULL &&
      suits_any (cli)) {
    TbJob *job = tb_cli_job (cli, error);

    if (job == NULL)
      return NULL;
    command = find_applying (cli, tb_job_get_protocol (job));
  }
  return command != NULL ? command : find_default (cli);
}

static gboolean
run (TbCli *cli, const char *const *arguments, GError **error)
{
  TbConnectOptions options;

  if (!tb_cli_parse (cli, arguments, error))
    return FALSE;
  if (tb_cli_flag (cli, "version")) {
    tb_cli_print (cli, tb_json_strings ("version", TB_VERSION, NULL), "tagbench-cli " TB_VERSION);
    return TRUE;
  }
  if (tb_cli_flag (cli, "help")) {
    tb_cli_print_help (cli);
    return TRUE;
  }
  if (cli->rows->len == 0)
    return tb_fail (error, TB_ERROR_INVALID, _ ("No command was given: see tagbench-cli --help"));
  if (!tb_cli_connect_options (cli, &options, error))
    return FALSE;

  const TbCliCommand *command = choose_command (cli, &options, error);

  return command != NULL && tb_cli_check_usage (cli, command, error) &&
         command->run (cli, (const char *const *) cli->words->pdata, error);
}

/* A question for a dialog has paragraphs, and a failure takes one line. */
static char *
join_lines (const char *text)
{
  g_autoptr (GString) line = g_string_new (NULL);
  g_auto (GStrv) parts = g_strsplit (text, "\n", -1);

  for (char **part = parts; *part != NULL; part++) {
    if (**part != '\0' && line->len > 0)
      g_string_append (line, g_ascii_isalnum (line->str[line->len - 1]) ? ". " : " ");
    g_string_append (line, *part);
  }
  return g_string_free (g_steal_pointer (&line), FALSE);
}

static void
report (const GError *error)
{
  g_autofree char *message = join_lines (error->message);

  if (tb_error_is_cancelled (error))
    tb_cli_warn ("%s", _ ("Interrupted before the work was done"));
  else if (tb_error_is (error, TB_ERROR_UNCONFIRMED) && strstr (message, "--") == NULL)
    tb_cli_warn (_ ("%s (add --yes to confirm)"), message);
  else
    tb_cli_warn ("%s", message);
}

int
main (int argc, char **argv)
{
  const char *const *arguments = (const char *const *) argv + MIN (argc, 1);
  g_autoptr (GHashTable) options =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_ptr_array_unref);
  g_autoptr (GPtrArray) words = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  g_autoptr (GPtrArray) rows = g_ptr_array_new ();
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  g_autoptr (GError) capture_error = NULL;
  TbCli cli = { options, words, rows, .cancellable = cancellable };
  Interrupts interrupts;

  tb_i18n_init ();
  /* Files are local, and looking for others would start a session bus. */
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  watch_interrupts (&interrupts, cancellable);
  run (&cli, arguments, &error);
  if (cli.output_failed && (error == NULL || tb_error_is_cancelled (error))) {
    g_clear_error (&error);
    tb_fail (&error, TB_ERROR_STORAGE,
             _ ("The results could not be written: check where standard output leads"));
  }
  if (error != NULL)
    report (error);
  if (!tb_cli_disconnect (&cli, arguments, tb_error_exit_code (error), &capture_error))
    report (capture_error);
  unwatch_interrupts (&interrupts);
  return tb_error_exit_code (error != NULL ? error : capture_error);
}
