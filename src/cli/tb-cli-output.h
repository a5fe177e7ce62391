/* One result: a JSON object on one line with --json, else text for people. Both are flushed. */
#pragma once

#include "cli/tb-cli.h"

#include <json-glib/json-glib.h>

/* Takes `object`. The text is `format`, to which a line end is added. */
void tb_cli_print (TbCli *cli, JsonObject *object, const char *format, ...) G_GNUC_PRINTF (3, 4);
/* Text for people only: --json leaves it out. */
void tb_cli_say (TbCli *cli, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* A line on standard error. */
void tb_cli_warn (const char *format, ...) G_GNUC_PRINTF (1, 2);

/* A new object from pairs of key and string, ended by NULL. A NULL string is left out. */
JsonObject *tb_json_strings (const char *first_key, ...) G_GNUC_NULL_TERMINATED;
void tb_json_set_hex (JsonObject *object, const char *key, const guint8 *bytes, gsize size);

void tb_cli_print_sighting (TbCli *cli, const TbSighting *sighting);
