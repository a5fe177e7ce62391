#include "jobs/inspect/tb-copy-as.h"

#include "core/tb-hex.h"

#define C_BYTES_A_LINE 12

TbCopyFormat
tb_copy_format_from_id (const char *id)
{
  static const char *const ids[] = {
    [TB_COPY_HEX] = "hex", [TB_COPY_C] = "c", [TB_COPY_PYTHON] = "python", [TB_COPY_CLI] = "cli"
  };

  for (guint i = 0; i < G_N_ELEMENTS (ids); i++)
    if (g_strcmp0 (id, ids[i]) == 0)
      return (TbCopyFormat) i;
  return TB_COPY_HEX;
}

static void
append_c (GString *text, const TbMessage *message)
{
  gboolean one_line = message->size <= C_BYTES_A_LINE;

  g_string_append (text, "const uint8_t frame[] = {");
  for (gsize i = 0; i < message->size; i++)
    g_string_append_printf (text, "%s%s0x%02X", i > 0 ? "," : "",
                            !one_line && i % C_BYTES_A_LINE == 0 ? "\n  " : " ", message->bytes[i]);
  g_string_append (text, one_line ? " };" : "\n};");
}

static void
append_python (GString *text, const TbMessage *message)
{
  g_string_append (text, "b\"");
  for (gsize i = 0; i < message->size; i++)
    g_string_append_printf (text, "\\x%02x", message->bytes[i]);
  g_string_append_c (text, '"');
}

char *
tb_call_text (const TbMessage *message)
{
  g_autoptr (GPtrArray) values = g_ptr_array_new_with_free_func (g_free);
  TbArg args[TB_PARTS_MAX + 1] = { 0 };

  if (message->command == NULL || !message->fits)
    return NULL;
  for (const TbPart *part = message->parts; part < message->parts + message->n_parts; part++) {
    if (part->field == NULL || part->field->type == TB_FIELD_CONSTANT || part->size == 0)
      continue;

    char *value = tb_message_part_text (message, part);

    args[values->len] = (TbArg) TB_TEXT (part->field->name, value);
    g_ptr_array_add (values, value);
  }

  g_autoptr (TbMessage) again =
      tb_message_new_request (message->protocol, message->address, message->command, args, NULL);

  if (again == NULL || again->size != message->size ||
      memcmp (again->bytes, message->bytes, message->size) != 0)
    return NULL;

  GString *text = g_string_new (message->command->name);

  for (const TbArg *arg = args; arg->name != NULL; arg++)
    g_string_append_printf (text, " %s=%s", arg->name, arg->text);
  return g_string_free (text, FALSE);
}

static void
append_command_line (GString *text, const TbMessage *message, const char *port)
{
  g_autofree char *hex = tb_hex (message->bytes, message->size);

  if (message->role != TB_ROLE_REQUEST && message->role != TB_ROLE_ECHO) {
    g_string_append_printf (text, "echo %s | tagbench-cli --reader %s decode --direction rx -", hex,
                            message->protocol->name);
    return;
  }
  g_string_append (text, "tagbench-cli");
  if (port != NULL) {
    g_autofree char *quoted = g_regex_match_simple ("^[A-Za-z0-9_./:-]+\\z", port, 0, 0)
                                  ? g_strdup (port)
                                  : g_shell_quote (port);

    g_string_append_printf (text, " --port %s", quoted);
  }
  g_string_append_printf (text, " --reader %s", message->protocol->name);

  g_autofree char *call = tb_call_text (message);

  if (call != NULL && message->protocol->addressed &&
      message->address != message->protocol->address)
    g_string_append_printf (text, " --address %u", message->address);
  if (call != NULL)
    g_string_append_printf (text, " call %s", call);
  else
    g_string_append_printf (text, " send --raw %s", hex);
}

char *
tb_copy_as (const TbMessage *message, TbCopyFormat format, const char *port)
{
  if (format == TB_COPY_HEX)
    return tb_hex_spaced (message->bytes, message->size);

  GString *text = g_string_new (NULL);

  if (format == TB_COPY_C)
    append_c (text, message);
  else if (format == TB_COPY_PYTHON)
    append_python (text, message);
  else
    append_command_line (text, message, port);
  return g_string_free (text, FALSE);
}
