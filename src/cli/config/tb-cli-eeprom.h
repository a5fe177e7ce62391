/* The commands for the LS68's EEPROM. Each is a TbCliCommand's `run`. */
#pragma once

#include "cli/tb-cli.h"

gboolean tb_cli_eeprom_read (TbCli *cli, const char *const *arguments, GError **error);
gboolean tb_cli_eeprom_write (TbCli *cli, const char *const *arguments, GError **error);
gboolean tb_cli_eeprom_restore (TbCli *cli, const char *const *arguments, GError **error);
