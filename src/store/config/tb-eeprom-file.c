#include "store/config/tb-eeprom-file.h"

#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "store/tb-file.h"

#define ROW_SIZE 16
#define N_ROWS (TB_EEPROM_SIZE / ROW_SIZE)
#define SERIAL_LINE N_ROWS

const TbConfigFormat tb_eeprom_format = {
  "tagbench-eeprom", 1,
  N_ ("This is not a copy of an EEPROM. Those start with “tagbench-eeprom = 1”.")
};

typedef struct {
  TbEeprom *eeprom;
  guint seen; /* a bit for each row, and one for the serial number */
} Parsing;

char *
tb_eeprom_rows (const TbEeprom *eeprom)
{
  GString *text = g_string_new (NULL);

  for (guint at = 0; at < TB_EEPROM_SIZE; at += ROW_SIZE) {
    g_autofree char *hex = tb_hex_spaced (eeprom->bytes + at, ROW_SIZE);

    g_string_append_printf (text, "%s%04X = %s", at > 0 ? "\n" : "", at, hex);
  }
  return g_string_free (text, FALSE);
}

static gboolean
parse_line (const char *name, const char *value, gpointer user_data, GError **error)
{
  Parsing *parsing = user_data;
  guint64 at = (guint64) SERIAL_LINE * ROW_SIZE;
  gboolean is_serial = g_str_equal (name, "serial-number");
  guint8 serial[4];

  if ((!is_serial && !g_ascii_string_to_unsigned (name, 16, 0, TB_EEPROM_SIZE - 1, &at, NULL)) ||
      at % ROW_SIZE != 0 || parsing->seen >> at / ROW_SIZE & 1)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("The file must hold the serial number and rows 0000 to 0070, each once."));
  parsing->seen |= 1U << at / ROW_SIZE;
  if (!is_serial)
    return tb_hex_parse_exact (value, parsing->eeprom->bytes + at, ROW_SIZE, _ ("A row"), error);
  if (!tb_hex_parse_exact (value, serial, sizeof serial, _ ("A serial number"), error))
    return FALSE;
  parsing->eeprom->serial = tb_get_be (serial, sizeof serial);
  return TRUE;
}

gboolean
tb_eeprom_from_text (const char *text, TbEeprom *eeprom, GError **error)
{
  Parsing parsing = { .eeprom = eeprom };

  return tb_config_text_parse (text, &tb_eeprom_format, parse_line, &parsing, error) &&
         (parsing.seen == (2U << SERIAL_LINE) - 1 ||
          tb_fail (error, TB_ERROR_INVALID,
                   _ ("The file must hold the serial number and rows 0000 to 0070, each once.")));
}

gboolean
tb_eeprom_save (const TbEeprom *eeprom, const char *path, GError **error)
{
  g_autoptr (GString) text = tb_config_text_new (&tb_eeprom_format);
  g_autofree char *rows = tb_eeprom_rows (eeprom);

  g_string_append_printf (text, "serial-number = %08X\n\n%s\n", eeprom->serial, rows);
  return tb_file_replace (path, text->str, text->len, TB_FILE_PRIVATE, error);
}

gboolean
tb_eeprom_load (const char *path, TbEeprom *eeprom, GError **error)
{
  g_autofree char *text = tb_file_load_text (path, TB_CONFIG_FILE_MAX, error);

  return text != NULL && tb_eeprom_from_text (text, eeprom, error);
}

char *
tb_eeprom_back_up (const TbEeprom *eeprom, GError **error)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *time = g_date_time_format (now, "%Y%m%d-%H%M%S-%f");
  g_autofree char *name = g_strdup_printf ("eeprom/%08X-%s.eeprom", eeprom->serial, time);
  g_autofree char *path = tb_file_data_path (name);

  return tb_eeprom_save (eeprom, path, error) ? g_steal_pointer (&path) : NULL;
}
