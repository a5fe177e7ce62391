#include "cli/tb-cli-output.h"

#include "card/tb-em4100.h"
#include "cli/tb-cli-private.h"
#include "core/tb-hex.h"
#include "jobs/config/tb-config-profile.h"

#include <stdio.h>

/* With nobody left to read the results, there is no point in going on. */
static void
put_line (TbCli *cli, const char *line)
{
  if (printf ("%s\n", line) < 0 || fflush (stdout) != 0) {
    cli->output_failed = TRUE;
    g_cancellable_cancel (cli->cancellable);
  }
}

void
tb_cli_print (TbCli *cli, JsonObject *object, const char *format, ...)
{
  g_autoptr (JsonNode) node = json_node_new (JSON_NODE_OBJECT);
  va_list args;

  json_node_take_object (node, object);
  va_start (args, format);
  g_autofree char *line =
      tb_cli_flag (cli, "json") ? json_to_string (node, FALSE) : g_strdup_vprintf (format, args);
  va_end (args);

  g_autofree char *valid = g_utf8_make_valid (line, -1);

  put_line (cli, valid);
}

void
tb_cli_say (TbCli *cli, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_autofree char *line = g_strdup_vprintf (format, args);
  va_end (args);
  if (!tb_cli_flag (cli, "json"))
    put_line (cli, line);
}

void
tb_cli_warn (const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_autofree char *line = g_strdup_vprintf (format, args);
  va_end (args);

  g_autofree char *valid = g_utf8_make_valid (line, -1);

  (void) fprintf (stderr, "%s\n", valid);
}

JsonObject *
tb_json_strings (const char *first_key, ...)
{
  JsonObject *object = json_object_new ();
  va_list args;

  va_start (args, first_key);
  for (const char *key = first_key; key != NULL; key = va_arg (args, const char *)) {
    const char *value = va_arg (args, const char *);

    if (value != NULL)
      json_object_set_string_member (object, key, value);
  }
  va_end (args);
  return object;
}

void
tb_json_set_hex (JsonObject *object, const char *key, const guint8 *bytes, gsize size)
{
  g_autofree char *hex = tb_hex (bytes, size);

  json_object_set_string_member (object, key, hex);
}

static void
add_badge_forms (JsonObject *object, GString *text, const TbSighting *sighting)
{
  TbEm4100 badge = tb_em4100_from_bytes (sighting->id, sighting->id_size);

  for (TbEm4100Form form = TB_EM4100_DECIMAL; form <= TB_EM4100_WIEGAND26; form++) {
    g_autofree char *value = tb_em4100_format (&badge, form);

    json_object_set_string_member (object, tb_em4100_form_key (form), value);
    g_string_append_printf (text, "  %s", value);
  }
}

void
tb_cli_print_sighting (TbCli *cli, const TbSighting *sighting)
{
  JsonObject *object = tb_json_strings ("type", tb_card_info (sighting->type)->id, NULL);
  g_autofree char *plain = tb_sighting_to_string (sighting);
  g_autoptr (GString) text = g_string_new (plain);
  g_autofree char *output = cli->reader != NULL
                                ? tb_config_uid_output (tb_reader_get_info (cli->reader), sighting)
                                : NULL;

  if (sighting->type == TB_CARD_FDXB) {
    g_autofree char *id = tb_sighting_id_text (sighting);
    g_autofree char *national =
        g_strdup_printf ("%012" G_GUINT64_FORMAT, (guint64) sighting->animal.national);

    json_object_set_string_member (object, "id", id);
    json_object_set_int_member (object, "country", sighting->animal.country);
    json_object_set_string_member (object, "national", national);
  } else {
    tb_json_set_hex (object, sighting->type == TB_CARD_GEN2 ? "epc" : "uid", sighting->id,
                     sighting->id_size);
  }
  if (sighting->type == TB_CARD_EM4100 || sighting->type == TB_CARD_EM4X00)
    add_badge_forms (object, text, sighting);
  if (output != NULL) {
    json_object_set_string_member (object, "output", output);
    g_string_append_printf (text, " → %s", output);
  }
  if (sighting->antenna >= 0)
    json_object_set_int_member (object, "antenna", sighting->antenna);
  tb_cli_print (cli, object, "%s", text->str);
}
