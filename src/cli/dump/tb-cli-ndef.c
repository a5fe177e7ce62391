#include "cli/dump/tb-cli-dump.h"

#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/dump/tb-ndef-write.h"

static JsonObject *
record_object (const TbNdefRecord *record)
{
  JsonObject *object = tb_json_strings ("type", tb_ndef_kind_id (record->kind), "value",
                                        record->value, "record_type", record->type_text, "language",
                                        record->language, "key", record->key, NULL);

  json_object_set_int_member (object, "tnf", record->tnf);
  tb_json_set_hex (object, "id", record->id->data, record->id->len);
  tb_json_set_hex (object, "payload", record->payload->data, record->payload->len);
  if (record->records != NULL)
    json_object_set_array_member (object, "records", tb_cli_ndef_array (record->records));
  return object;
}

JsonArray *
tb_cli_ndef_array (const GPtrArray *records)
{
  JsonArray *array = json_array_new ();

  for (guint i = 0; i < records->len; i++)
    json_array_add_object_element (array, record_object (records->pdata[i]));
  return array;
}

static gboolean
print_records (TbCli *cli, const GPtrArray *records)
{
  for (guint i = 0; records != NULL && i < records->len; i++) {
    const TbNdefRecord *record = records->pdata[i];
    g_autofree char *content = tb_ndef_describe (record);

    tb_cli_print (cli, record_object (record), _ ("%s: %s"), tb_ndef_kind_name (record->kind),
                  content);
  }
  if (records != NULL && records->len == 0)
    tb_cli_say (cli, "%s", _ ("The NDEF message is empty."));
  return records != NULL;
}

static gboolean
print_card (TbCli *cli, const TbCardImage *image, GError **error)
{
  g_autoptr (GPtrArray) records = image != NULL ? tb_ndef_read (image, error) : NULL;

  return print_records (cli, records);
}

gboolean
tb_cli_explain_ndef (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autofree char *hex = g_strjoinv (" ", (char **) arguments);
  g_autoptr (GBytes) bytes = tb_hex_parse (hex, error);
  g_autoptr (GPtrArray) records = bytes != NULL ? tb_ndef_parse (g_bytes_get_data (bytes, NULL),
                                                                 g_bytes_get_size (bytes), error)
                                                : NULL;

  return print_records (cli, records);
}

gboolean
tb_cli_ndef_read (TbCli *cli, const char *const *arguments, GError **error)
{
  if (arguments[0] != NULL) {
    g_autoptr (TbCardImage) image = tb_cli_dump_load (arguments[0], NULL, error);

    return print_card (cli, image, error);
  }

  g_autoptr (TbAnyCard) card = tb_cli_dump_read (cli, NULL, NULL, error);

  return card != NULL && print_card (cli, card->image, error);
}

static gboolean
write_message (TbCli *cli, const GByteArray *message, GError **error)
{
  g_autoptr (TbKeys) keys = tb_cli_keys (cli, error);
  TbJob *job = keys != NULL ? tb_cli_job (cli, error) : NULL;
  g_autoptr (TbCardImage) card = job != NULL ? tb_ndef_write (job, keys, message, error) : NULL;

  if (!print_card (cli, card, error))
    return FALSE;
  tb_cli_say (cli, _ ("Bytes used: %u · Left: %zu"), message->len,
              tb_ndef_capacity (card) - message->len);
  return TRUE;
}

gboolean
tb_cli_ndef_uri (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (GByteArray) message = g_byte_array_new ();

  return tb_ndef_add_uri (message, arguments[0], error) && write_message (cli, message, error);
}

gboolean
tb_cli_ndef_text (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (GByteArray) message = g_byte_array_new ();
  const char *language = tb_cli_option (cli, "language");

  return tb_ndef_add_text (message, arguments[0], language != NULL ? language : "en", error) &&
         write_message (cli, message, error);
}

gboolean
tb_cli_ndef_wifi (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (GByteArray) message = g_byte_array_new ();

  return tb_ndef_add_wifi (message, arguments[0], arguments[1], error) &&
         write_message (cli, message, error);
}

gboolean
tb_cli_ndef_vcard (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (GByteArray) message = g_byte_array_new ();
  TbContact contact = { arguments[0], tb_cli_option (cli, "organisation"),
                        tb_cli_option (cli, "phone"), tb_cli_option (cli, "email"),
                        tb_cli_option (cli, "url") };

  return tb_ndef_add_vcard (message, &contact, error) && write_message (cli, message, error);
}
