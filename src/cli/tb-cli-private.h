/* What the parts of tagbench-cli's frame share: arguments, help, and the connection. */
#pragma once

#include "cli/tb-cli.h"
#include "store/inspect/tb-capture.h"

struct _TbCli {
  GHashTable *options; /* name to a GPtrArray of values that ends with NULL */
  GPtrArray *words;    /* what is no option and no part of the command's name; ends with NULL */
  GPtrArray *rows;     /* the TbCliCommand that have the given name; empty where none was given */

  GCancellable *cancellable;
  gboolean output_failed;
  TbFrameLog *log;
  TbRecorder *recorder;
  TbSim *demo;
  TbReader *reader;
  TbJob *job;
};

extern const TbCliOption tb_cli_common_options[];
/* Every TbCliCommand, in the order of the help. */
GPtrArray *tb_cli_all_commands (void);

/* Fills in `options`, `words` and `rows`. `arguments` is borrowed for as long as `cli` lives. */
gboolean tb_cli_parse (TbCli *cli, const char *const *arguments, GError **error);
/* Fails unless the options and the number of arguments suit `command`. */
gboolean tb_cli_check_usage (TbCli *cli, const TbCliCommand *command, GError **error);
/* Of the command that was named, else of them all. */
void tb_cli_print_help (TbCli *cli);

/* Closes the port, and finishes the capture, which records `arguments` and `exit_status`. */
gboolean tb_cli_disconnect (TbCli *cli, const char *const *arguments, int exit_status,
                            GError **error);
