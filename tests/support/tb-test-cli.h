/* Runs the real tagbench-cli, in this test's scratch home, with no terminal. */
#pragma once

#include "sim/tb-sim-pty.h"
#include "support/tb-test.h"

#include <json-glib/json-glib.h>

typedef struct {
  int status;
  char *out, *err;
  GPtrArray *objects; /* each line of `out` that is a JSON object */
} TbCliRun;

/* The arguments are split as a shell would, after formatting. */
TbCliRun *tb_test_cli (const char *format, ...) G_GNUC_PRINTF (1, 2);
/* The same with --json, and --port and --reader for a pseudo-terminal that serves `sim`. */
TbCliRun *tb_test_cli_on (TbSim *sim, const char *format, ...) G_GNUC_PRINTF (2, 3);
void tb_cli_run_free (TbCliRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbCliRun, tb_cli_run_free)

/* Members of the JSON object on a line, counted from 0; they must be there. */
const char *tb_cli_run_string (TbCliRun *run, guint line, const char *key);
gint64 tb_cli_run_int (TbCliRun *run, guint line, const char *key);

/* For a test that must watch or kill the program: starts it with its output on pipes. */
GSubprocess *tb_test_cli_spawn (const char *arguments);
/* The same, with `setup` (nullable) run in the new process first. */
GSubprocess *tb_test_cli_spawn_with (const char *arguments, GSpawnChildSetupFunc setup);
