/* The commands for UHF tags. Each is a TbCliCommand's `run`. */
#pragma once

#include "cli/tb-cli-output.h"
#include "jobs/uhf/tb-gen2-tag.h"

typedef gboolean TbCliUhfFunc (TbCli *cli, const char *const *arguments, GError **error);

TbCliUhfFunc tb_cli_uhf_inventory;
TbCliUhfFunc tb_cli_uhf_read, tb_cli_uhf_write, tb_cli_uhf_set_password, tb_cli_uhf_lock,
    tb_cli_uhf_unlock, tb_cli_uhf_kill, tb_cli_uhf_initialise;
TbCliUhfFunc tb_cli_uhf_explain_epc, tb_cli_uhf_explain_tid, tb_cli_uhf_tid, tb_cli_uhf_encode,
    tb_cli_uhf_write_epc, tb_cli_uhf_run;

/* --password, or 0. */
gboolean tb_cli_uhf_password (TbCli *cli, guint32 *password, GError **error);
/* A new object with `epc`, and with what that decodes to. */
JsonObject *tb_cli_uhf_epc_object (const TbEpc *epc);
