/* Single commands: listing them, and sending one by name or in hex. */
#include "cli/tb-cli-output.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/tb-send.h"
#include "protocol/tb-explain.h"

static JsonArray *
describe_fields (const TbField *fields, GString *usage)
{
  JsonArray *array = json_array_new ();

  for (const TbField *field = fields; field != NULL && field->name != NULL; field++) {
    if (field->type == TB_FIELD_CONSTANT)
      continue;

    gboolean is_number = field->type == TB_FIELD_NUMBER || field->type == TB_FIELD_SIGNED_LE;
    g_autoptr (GString) values = g_string_new (NULL);

    for (const TbChoice *choice = field->choices; choice != NULL && choice->name != NULL; choice++)
      g_string_append_printf (values, values->len > 0 ? "|%s" : "%s", choice->name);
    if (values->len == 0)
      g_string_append (values, is_number ? "N" : "HEX");
    if (usage != NULL)
      g_string_append_printf (usage,
                              field->has_preset || field->when != NULL ? " [%s=%s]" : " %s=%s",
                              field->name, values->str);
    json_array_add_object_element (array,
                                   tb_json_strings ("name", field->name, "label", _ (field->label),
                                                    "values", values->str, NULL));
  }
  return array;
}

static const char *
effect_id (TbEffect effect)
{
  if ((effect & TB_EFFECT_IRREVERSIBLE) != 0)
    return "irreversible";
  if ((effect & TB_EFFECT_CHANGES) != 0)
    return "changes";
  return (effect & TB_EFFECT_STATE) != 0 ? "state" : "reads";
}

static void
list_commands (TbCli *cli, const TbProtocol *protocol)
{
  tb_cli_say (cli, "%s (%s)", _ (protocol->label), protocol->name);
  for (const TbCommand *command = protocol->commands; command->name != NULL; command++) {
    g_autofree char *code = g_strdup_printf (command->code > 0xFF ? "%04X" : "%02X", command->code);
    g_autoptr (GString) usage = g_string_new (command->name);
    JsonObject *object = tb_json_strings (
        "reader", protocol->name, "name", command->name, "code", code, "label", _ (command->label),
        "help", _ (command->help), "effect", effect_id (command->effect), NULL);

    json_object_set_boolean_member (object, "undocumented", command->undocumented);
    json_object_set_array_member (object, "request", describe_fields (command->request, usage));
    json_object_set_array_member (object, "reply", describe_fields (command->reply, NULL));
    tb_cli_print (cli, object, "  %-4s  %s\n          %s", code, usage->str, _ (command->help));
  }
}

static gboolean
run_commands (TbCli *cli, const char *const *arguments, GError **error)
{
  TbConnectOptions options;

  if (!tb_cli_connect_options (cli, &options, error))
    return FALSE;
  if (options.protocol == NULL && options.port != NULL) {
    TbJob *job = tb_cli_job (cli, error);

    if (job == NULL)
      return FALSE;
    options.protocol = tb_job_get_protocol (job);
  }
  for (const TbProtocol *const *protocol = tb_protocols; *protocol != NULL; protocol++)
    if (options.protocol == NULL || options.protocol == *protocol)
      list_commands (cli, *protocol);
  return TRUE;
}

/* The reader that a frame is for. It connects only where that must be detected. */
static gboolean
find_target (TbCli *cli, const TbProtocol **protocol, guint8 *address, GError **error)
{
  TbConnectOptions options;

  if (!tb_cli_connect_options (cli, &options, error))
    return FALSE;
  if (options.protocol != NULL && options.port != NULL &&
      !g_str_has_prefix (options.port, TB_PORT_REPLAY)) {
    *protocol = options.protocol;
    *address = tb_connect_address (&options, options.protocol);
    return TRUE;
  }

  TbJob *job = tb_cli_job (cli, error);

  if (job == NULL)
    return FALSE;
  *protocol = tb_job_get_protocol (job);
  *address = tb_reader_get_info (tb_job_get_reader (job))->address;
  return TRUE;
}

static void
print_exchange (TbCli *cli, const TbMessage *request, const TbMessage *reply)
{
  g_autofree char *tx = tb_hex_spaced (request->bytes, request->size);
  g_autofree char *rx = tb_hex_spaced (reply->bytes, reply->size);
  g_autofree char *asked = tb_explain_message (request);
  g_autofree char *summary = tb_explain_message (reply);
  JsonObject *object = json_object_new ();
  JsonObject *fields = json_object_new ();

  for (guint i = 0; i < reply->n_parts; i++) {
    if (reply->parts[i].kind == TB_PART_FIELD) {
      g_autofree char *value = tb_message_part_text (reply, &reply->parts[i]);

      json_object_set_string_member (fields, reply->parts[i].field->name, value);
    }
  }
  tb_json_set_hex (object, "tx", request->bytes, request->size);
  tb_json_set_hex (object, "rx", reply->bytes, reply->size);
  tb_json_set_hex (object, "status", &reply->status, 1);
  json_object_set_string_member (object, "summary", summary);
  json_object_set_object_member (object, "fields", fields);
  tb_cli_print (cli, object, "TX %s\n   %s\nRX %s\n   %s", tx, asked, rx, summary);
}

static gboolean
send_and_print (TbCli *cli, const TbMessage *request, gboolean raw, GError **error)
{
  TbJob *job = request != NULL ? tb_cli_job (cli, error) : NULL;
  g_autoptr (TbMessage) reply = job != NULL ? tb_send (job, request, raw, error) : NULL;

  if (reply == NULL)
    return FALSE;
  print_exchange (cli, request, reply);
  if (tb_reader_get_info (tb_job_get_reader (job))->auto_scan == TB_SWITCH_ON && reply->status != 0)
    return tb_fail (error, TB_ERROR_REFUSED,
                    _ ("The reader refused with status %02X while auto-scan is on: for card "
                       "commands, first call auto-scan-off"),
                    reply->status);
  return tb_message_check_status (reply, error);
}

static gboolean
run_send (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autofree char *typed = g_strjoinv (" ", (char **) arguments);
  g_autoptr (GBytes) checked = tb_hex_parse (typed, error);
  gboolean raw = tb_cli_flag (cli, "raw");
  const TbProtocol *protocol = NULL;
  guint8 address = 0;

  if (checked == NULL || !find_target (cli, &protocol, &address, error))
    return FALSE;

  g_autoptr (TbMessage) request = tb_send_compose (protocol, address, typed, raw, NULL, error);

  return send_and_print (cli, request, raw, error);
}

static gboolean
run_call (TbCli *cli, const char *const *arguments, GError **error)
{
  g_auto (GStrv) pairs = g_strdupv ((char **) arguments + 1);
  g_autofree TbArg *args = g_new0 (TbArg, g_strv_length (pairs) + 1);
  const TbProtocol *protocol = NULL;
  guint8 address = 0;

  for (gsize i = 0; pairs[i] != NULL; i++) {
    char *equals = strchr (pairs[i], '=');

    if (equals == NULL)
      return tb_fail (error, TB_ERROR_INVALID, _ ("“%s” names no field: write FIELD=VALUE"),
                      pairs[i]);
    *equals = '\0';
    args[i] = (TbArg) TB_TEXT (pairs[i], equals + 1);
  }
  if (!find_target (cli, &protocol, &address, error))
    return FALSE;

  const TbCommand *command = tb_protocol_command (protocol, arguments[0]);

  if (command == NULL)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("There is no command “%s”: see tagbench-cli commands --reader %s"),
                    arguments[0], protocol->name);

  g_autoptr (TbMessage) request = tb_message_new_request (protocol, address, command, args, error);

  return send_and_print (cli, request, FALSE, error);
}

/* clang-format off */
const TbCliCommand tb_cli_frame_commands[] = {
  { .name = "commands", .summary = N_ ("Lists the reader’s commands and their fields"),
    .examples = "commands --reader ls68", .run = run_commands },
  { .name = "call", .arguments = "NAME [FIELD=VALUE…]", .min_arguments = 1, .max_arguments = TB_CLI_ANY,
    .summary = N_ ("Sends one command by name, and reads nothing back"),
    .examples = "call --port demo: serial-number\ncall --port demo: eeprom-read address=0x30 length=16",
    .run = run_call },
  { .name = "send", .arguments = "HEX", .min_arguments = 1, .max_arguments = TB_CLI_ANY,
    .summary = N_ ("Sends a command code and its arguments, adding header, length and checksum"),
    .examples = "send --port demo: 0A 01\nsend --port demo: --reader em125 --raw AA 01 01 85 85 BB",
    .options = TB_CLI_OPTIONS ({ "raw", NULL, N_ ("Sends the bytes as typed, with no safety check") }),
    .run = run_send },
  { 0 },
};
/* clang-format on */
