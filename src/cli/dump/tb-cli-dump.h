/* The commands for whole cards. Each is a TbCliCommand's `run`. */
#pragma once

#include "cli/hf/tb-cli-keys.h"
#include "cli/tb-cli-output.h"
#include "jobs/dump/tb-restore.h"

typedef gboolean TbCliDumpFunc (TbCli *cli, const char *const *arguments, GError **error);

TbCliDumpFunc tb_cli_dump, tb_cli_restore, tb_cli_backups;
TbCliDumpFunc tb_cli_dump_inspect, tb_cli_convert, tb_cli_diff, tb_cli_explain_signature;
TbCliDumpFunc tb_cli_explain_ndef, tb_cli_ndef_read, tb_cli_ndef_uri, tb_cli_ndef_text,
    tb_cli_ndef_wifi, tb_cli_ndef_vcard;
TbCliDumpFunc tb_cli_lot_test, tb_cli_lot_list, tb_cli_lot_export;

/* Loads a dump, and warns of what it lacks. `format` is nullable. */
TbCardImage *tb_cli_dump_load (const char *path, TbDumpFormat *format, GError **error);
/* Saves one, after confirming what the format would lose. */
gboolean tb_cli_dump_save (TbCli *cli, const TbCardImage *image, const char *path, GError **error);
/* Reads the card on the reader with the command's keys, and those of `like` (nullable). */
TbAnyCard *tb_cli_dump_read (TbCli *cli, const TbCardImage *like, const TbCardImage *earlier,
                             GError **error);
/* A new object with `type` and `uid`. */
JsonObject *tb_cli_dump_object (const TbCardImage *image);
/* From --config, --keep-keys and --skip-locked. */
TbRestoreFlags tb_cli_restore_flags (TbCli *cli);
/* An object for each TbNdefRecord. */
JsonArray *tb_cli_ndef_array (const GPtrArray *records);
