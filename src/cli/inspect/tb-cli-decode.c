#include "cli/inspect/tb-cli-inspect.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/inspect/tb-log-file.h"
#include "protocol/tb-explain.h"

typedef struct {
  TbCli *cli;
  gboolean json, fields;
  GTimeZone *zone;
  TbPairing pairing;
  GString *line;
} Printing;

static JsonObject *
row_to_json (const TbRow *row, const TbMessage *message)
{
  g_autofree char *hex = tb_hex (row->bytes, row->size);
  g_autofree char *summary = tb_log_row_meaning (row, message);
  JsonObject *fields = json_object_new ();
  JsonObject *object = tb_json_strings (
      "bytes", hex, "kind", tb_kind_id (row->kind), "summary", summary, "direction",
      row->direction == TB_TX ? "tx" : "rx", "reader", row->protocol->name, "command",
      message->command != NULL ? message->command->name : NULL, NULL);

  if (row->time != 0)
    json_object_set_int_member (object, "time_us", row->time);
  if (row->role == TB_ROLE_REPLY && row->kind == TB_KIND_FRAME)
    tb_json_set_hex (object, "status", &row->status, 1);
  for (const TbPart *part = message->parts; part < message->parts + message->n_parts; part++) {
    if (part->field != NULL) {
      g_autofree char *text = tb_message_part_text (message, part);

      json_object_set_string_member (fields, part->field->name, text);
    }
  }
  json_object_set_object_member (object, "fields", fields);
  return object;
}

static void
print_row (const TbRow *row, gpointer user_data)
{
  Printing *self = user_data;
  TbRow paired = *row;
  TbMessage message;

  tb_pairing_next (&self->pairing, &paired, &message);
  if (self->json) {
    tb_cli_print (self->cli, row_to_json (row, &message), "%s", "");
    return;
  }
  tb_log_append_line (g_string_truncate (self->line, 0), row, &message, self->zone);
  for (guint i = 0; self->fields && i < message.n_parts; i++) {
    g_autofree char *value = tb_explain_part (&message, &message.parts[i]);

    g_string_append_printf (self->line, "\n    # %s: %s",
                            tb_explain_part_name (&message, &message.parts[i]), value);
  }
  tb_cli_say (self->cli, "%s", self->line->str);
}

static gboolean export(TbCli *cli, const char *path, const TbDecodeOptions *options,
                       TbDecodeResult *result, GError **error)
{
  g_autoptr (TbFrameLog) log = tb_frame_log_new ();
  GCancellable *cancellable = tb_cli_get_cancellable (cli);
  const char *target = tb_cli_option (cli, "export");
  TbLogSaveOptions saving = { .secrets = tb_cli_flag (cli, "capture-secrets") ? TB_SECRETS_KEPT
                                                                              : TB_SECRETS_MASKED };

  if (!tb_log_open (log, path, options, result, cancellable, error))
    return FALSE;
  if (tb_frame_log_get_stats (log).dropped > 0)
    return tb_fail (error, TB_ERROR_TOO_LARGE,
                    _ ("There are too many frames to export; print them to a file instead."));
  if (!tb_log_save (log, target, &saving, cancellable, error))
    return FALSE;

  JsonObject *object = tb_json_strings ("file", target, NULL);

  json_object_set_int_member (object, "rows", (gint64) result->rows);
  tb_cli_print (cli, object, ngettext ("%u row was saved.", "%u rows were saved.", result->rows),
                (guint) result->rows);
  return TRUE;
}

gboolean
tb_cli_decode (TbCli *cli, const char *const *arguments, GError **error)
{
  const char *direction = tb_cli_option (cli, "direction");
  TbDecodeOptions options = { .binary = tb_cli_flag (cli, "binary") };
  g_auto (TbDecodeResult) result = { 0 };
  g_autoptr (GTimeZone) zone = g_time_zone_new_local ();
  g_autoptr (GString) line = g_string_new (NULL);
  Printing printing = { cli, tb_cli_flag (cli, "json"), tb_cli_flag (cli, "fields"), zone,
                        .line = line };
  TbConnectOptions connection;

  if (!tb_cli_connect_options (cli, &connection, error))
    return FALSE;
  options.protocol = connection.protocol;
  if (direction != NULL && g_ascii_strcasecmp (direction, "tx") == 0)
    options.direction = TB_DECODE_TX;
  else if (direction != NULL && g_ascii_strcasecmp (direction, "rx") == 0)
    options.direction = TB_DECODE_RX;
  else if (direction != NULL)
    return tb_fail (error, TB_ERROR_INVALID, _ ("%s must be one of: %s."), "--direction", "tx, rx");

  gboolean sound = tb_cli_option (cli, "export") != NULL
                       ? export(cli, arguments[0], &options, &result, error)
                       : tb_decode_file (arguments[0], &options, print_row, &printing, &result,
                                         tb_cli_get_cancellable (cli), error);

  if (sound && result.note != NULL)
    tb_cli_warn ("%s", result.note);
  return sound;
}
