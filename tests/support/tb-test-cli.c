#include "support/tb-test-cli.h"

GSubprocess *
tb_test_cli_spawn_with (const char *arguments, GSpawnChildSetupFunc setup)
{
  const char *programs = g_getenv ("TB_TEST_PROGRAMS");
  g_autofree char *program = programs != NULL
                                 ? g_build_filename (programs, "tagbench-cli", NULL)
                                 : g_test_build_filename (G_TEST_BUILT, "..", "tagbench-cli", NULL);
  g_autofree char *absolute = g_canonicalize_filename (program, NULL);
  g_autofree char *quoted = g_shell_quote (absolute);
  g_autofree char *line = g_strconcat (quoted, " ", arguments, NULL);
  g_autofree char *home = tb_test_path ("");
  g_autoptr (GSubprocessLauncher) launcher =
      g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) argv = NULL;

  g_assert_true (g_shell_parse_argv (line, NULL, &argv, NULL));
  g_subprocess_launcher_set_child_setup (launcher, setup, NULL, NULL);
  g_subprocess_launcher_set_cwd (launcher, home);
  g_subprocess_launcher_setenv (launcher, "HOME", home, TRUE);
  g_subprocess_launcher_setenv (launcher, "XDG_CONFIG_HOME", g_get_user_config_dir (), TRUE);
  g_subprocess_launcher_setenv (launcher, "XDG_DATA_HOME", g_get_user_data_dir (), TRUE);
  g_subprocess_launcher_setenv (launcher, "XDG_STATE_HOME", g_get_user_state_dir (), TRUE);
  g_subprocess_launcher_setenv (launcher, "XDG_CACHE_HOME", g_get_user_cache_dir (), TRUE);

  GSubprocess *process =
      g_subprocess_launcher_spawnv (launcher, (const char *const *) argv, &error);

  g_assert_no_error (error);
  return process;
}

GSubprocess *
tb_test_cli_spawn (const char *arguments)
{
  return tb_test_cli_spawn_with (arguments, NULL);
}

static TbCliRun *
run_line (const char *arguments)
{
  g_autoptr (GSubprocess) process = tb_test_cli_spawn (arguments);
  g_autoptr (GError) error = NULL;
  TbCliRun *run = g_new0 (TbCliRun, 1);

  g_subprocess_communicate_utf8 (process, NULL, NULL, &run->out, &run->err, &error);
  g_assert_no_error (error);
  if (!g_subprocess_get_if_exited (process) || strstr (run->err, "Sanitizer") != NULL)
    g_error ("tagbench-cli %s crashed:\n%s", arguments, run->err);
  run->status = g_subprocess_get_exit_status (process);
  run->objects = g_ptr_array_new_with_free_func ((GDestroyNotify) json_object_unref);
  if (run->status != 0)
    g_test_message ("tagbench-cli %s: exit %d: %s", arguments, run->status, run->err);

  g_auto (GStrv) lines = g_strsplit (run->out, "\n", -1);

  for (char **line = lines; *line != NULL; line++) {
    g_autoptr (JsonNode) node = **line == '{' ? json_from_string (*line, NULL) : NULL;

    if (node != NULL)
      g_ptr_array_add (run->objects, json_node_dup_object (node));
  }
  return run;
}

TbCliRun *
tb_test_cli (const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_autofree char *arguments = g_strdup_vprintf (format, args);
  va_end (args);
  return run_line (arguments);
}

TbCliRun *
tb_test_cli_on (TbSim *sim, const char *format, ...)
{
  g_autoptr (TbSimPty) pty = tb_sim_pty_new (sim, TB_SIM_PTY_ANY_RATE, NULL);
  va_list args;

  va_start (args, format);
  g_autofree char *arguments = g_strdup_vprintf (format, args);
  va_end (args);
  g_assert_nonnull (pty);
  return tb_test_cli ("--json --port %s --reader %s %s", tb_sim_pty_get_path (pty),
                      tb_sim_get_protocol (sim)->name, arguments);
}

void
tb_cli_run_free (TbCliRun *run)
{
  g_free (run->out);
  g_free (run->err);
  g_ptr_array_unref (run->objects);
  g_free (run);
}

static JsonNode *
member (TbCliRun *run, guint line, const char *key)
{
  JsonNode *node =
      line < run->objects->len ? json_object_get_member (run->objects->pdata[line], key) : NULL;

  if (node == NULL)
    g_error ("Line %u has no “%s”:\n%s%s", line, key, run->out, run->err);
  return node;
}

const char *
tb_cli_run_string (TbCliRun *run, guint line, const char *key)
{
  g_assert_true (json_node_get_value_type (member (run, line, key)) == G_TYPE_STRING);
  return json_node_get_string (member (run, line, key));
}

gint64
tb_cli_run_int (TbCliRun *run, guint line, const char *key)
{
  g_assert_true (json_node_get_value_type (member (run, line, key)) == G_TYPE_INT64);
  return json_node_get_int (member (run, line, key));
}
