/* The keys and password that a command was given. */
#pragma once

#include "card/hf/tb-keys.h"
#include "cli/tb-cli.h"

/* From --key, --keys and --password. */
TbKeys *tb_cli_keys (TbCli *cli, GError **error);
