#include "cli/config/tb-cli-eeprom.h"

#include "cli/tb-cli-output.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/config/tb-eeprom.h"

static void
print_eeprom (TbCli *cli, const TbEeprom *eeprom, const char *backup)
{
  g_autofree char *serial = g_strdup_printf ("%08X", eeprom->serial);
  g_autofree char *rows = tb_eeprom_rows (eeprom);
  JsonObject *object = tb_json_strings ("serial", serial, "backup", backup, NULL);

  tb_json_set_hex (object, "data", eeprom->bytes, TB_EEPROM_SIZE);
  tb_cli_print (cli, object, "%s", rows);
}

static TbJob *
connect_and_read (TbCli *cli, TbEeprom *eeprom, GError **error)
{
  TbJob *job = tb_cli_job (cli, error);

  return job != NULL && tb_eeprom_read (job, eeprom, error) ? job : NULL;
}

gboolean
tb_cli_eeprom_read (TbCli *cli, const char *const *arguments, GError **error)
{
  TbEeprom eeprom;

  if (connect_and_read (cli, &eeprom, error) == NULL ||
      (arguments[0] != NULL && !tb_eeprom_save (&eeprom, arguments[0], error)))
    return FALSE;
  print_eeprom (cli, &eeprom, NULL);
  return TRUE;
}

static gboolean
write_and_print (TbCli *cli, TbJob *job, TbEeprom *present, const TbEeprom *wanted, GError **error)
{
  g_autofree char *backup = NULL;
  gboolean written = tb_eeprom_write (job, present, wanted, &backup, error);

  if (written)
    print_eeprom (cli, present, backup);
  return written;
}

gboolean
tb_cli_eeprom_write (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autofree char *typed = g_strjoinv (" ", (GStrv) arguments + 1);
  g_autoptr (GBytes) bytes = tb_hex_parse (typed, error);
  const char *digits = arguments[0] + (g_ascii_strncasecmp (arguments[0], "0x", 2) == 0 ? 2 : 0);
  TbEeprom present, wanted;
  guint64 start;
  TbJob *job;

  if (bytes == NULL)
    return FALSE;
  if (!g_ascii_string_to_unsigned (digits, 16, 0, G_MAXUINT16, &start, NULL) ||
      g_bytes_get_size (bytes) == 0)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("Give an address in hex, such as 0030, and then the bytes."));
  if (!tb_eeprom_check_range (start, g_bytes_get_size (bytes), error))
    return FALSE;
  job = connect_and_read (cli, &present, error);
  if (job == NULL)
    return FALSE;
  wanted = present;
  memcpy (wanted.bytes + start, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  return write_and_print (cli, job, &present, &wanted, error);
}

gboolean
tb_cli_eeprom_restore (TbCli *cli, const char *const *arguments, GError **error)
{
  TbEeprom saved, present, wanted;
  TbJob *job =
      tb_eeprom_load (arguments[0], &saved, error) ? connect_and_read (cli, &present, error) : NULL;

  return job != NULL && tb_eeprom_plan_restore (&present, &saved, &wanted, error) &&
         write_and_print (cli, job, &present, &wanted, error);
}
