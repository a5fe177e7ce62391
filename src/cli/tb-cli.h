/* What a command of tagbench-cli is, and what it has to work with. */
#pragma once

#include "jobs/tb-connect.h"

typedef struct _TbCli TbCli;

typedef struct {
  const char *name;  /* without the dashes; NULL ends a list */
  const char *value; /* "N", "FILE"; NULL for a switch */
  const char *help;  /* for gettext */
} TbCliOption;

#define TB_CLI_OPTIONS(...) ((const TbCliOption[]){ __VA_ARGS__, { 0 } })
#define TB_CLI_ANY G_MAXUINT

typedef struct {
  const char *name;      /* one word or two: "read", "animal write"; NULL ends a table */
  const char *arguments; /* "BLOCK [AMOUNT]", or NULL */
  guint min_arguments, max_arguments;
  const char *summary;        /* for gettext */
  const char *examples;       /* a line each, without the program's name */
  const TbCliOption *options; /* its own, beside the common ones; nullable */
  /* Where rows share a name, the first that applies runs, else the one with NULL here. It is
   * first asked with no protocol, where the reader is still to be detected. */
  gboolean (*applies) (TbCli *cli, const TbProtocol *protocol);
  /* `arguments` ends with NULL. The error gives the exit code, and is printed. */
  gboolean (*run) (TbCli *cli, const char *const *arguments, GError **error);
} TbCliCommand;

extern const TbCliCommand tb_cli_reader_commands[], tb_cli_frame_commands[],
    tb_cli_simulate_commands[], tb_cli_hf_commands[], tb_cli_animal_commands[],
    tb_cli_uhf_commands[], tb_cli_config_commands[], tb_cli_dump_commands[],
    tb_cli_inspect_commands[];

/* Options, the command's own and the common ones: port, reader, baud, address, timeout, json, yes,
 * capture, capture-secrets, key, keys, password, bank, register. */
gboolean tb_cli_flag (TbCli *cli, const char *name);
/* The last value given, or NULL; and all of them, ending with NULL. */
const char *tb_cli_option (TbCli *cli, const char *name);
const char *const *tb_cli_option_list (TbCli *cli, const char *name);
/* Leaves `number` alone where the option was not given. */
gboolean tb_cli_number (TbCli *cli, const char *name, gint64 min, gint64 max, gint64 *number,
                        GError **error);
/* A time in seconds, which may have a fraction, as milliseconds. */
gboolean tb_cli_seconds (TbCli *cli, const char *name, gint64 *ms, GError **error);

/* The common options that describe the connection. `port` is NULL where none was given. */
gboolean tb_cli_connect_options (TbCli *cli, TbConnectOptions *options, GError **error);
/* Connects the first time, so check the input first. The job is borrowed; it confirms by --yes or
 * at the terminal, prints notes on standard error, and is cancelled by Ctrl+C. */
TbJob *tb_cli_job (TbCli *cli, GError **error);
/* The same, with options that the command has adjusted. */
TbJob *tb_cli_job_with (TbCli *cli, TbConnectOptions options, GError **error);
/* The same way of confirming, for work that needs no reader. */
gboolean tb_cli_confirm (TbCli *cli, const char *question, const char *consequence, GError **error);
GCancellable *tb_cli_get_cancellable (TbCli *cli);
