/* The commands for finding out what a reader does. */
#pragma once

#include "cli/tb-cli-output.h"

gboolean tb_cli_detect (TbCli *cli, const char *const *arguments, GError **error);
gboolean tb_cli_decode (TbCli *cli, const char *const *arguments, GError **error);
gboolean tb_cli_run_file (TbCli *cli, const char *const *arguments, GError **error);
