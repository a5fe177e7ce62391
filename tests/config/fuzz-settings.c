/* Any text as a settings file and as an EEPROM copy. Settings that are read must save unchanged. */
#include "store/config/tb-eeprom-file.h"
#include "store/config/tb-settings-file.h"
#include "support/tb-fuzz.h"

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  g_autofree char *text = g_utf8_make_valid (size > 0 ? (const char *) data : "", size);
  g_autofree char *saved = NULL;
  g_autoptr (GError) error = NULL;
  TbSettings settings, again;
  TbEeprom eeprom;
  gboolean is_copy = tb_eeprom_from_text (text, &eeprom, &error);

  g_assert_true (is_copy == (error == NULL));
  if (!tb_settings_from_text (text, &settings, NULL))
    return 0;
  g_assert_true (tb_settings_check (&settings, settings.protocol, NULL));
  saved = tb_settings_to_text (&settings);
  g_assert_true (tb_settings_from_text (saved, &again, NULL));
  g_assert_cmphex (again.known, ==, settings.known);
  g_assert_cmpmem (again.values, sizeof again.values, settings.values, sizeof settings.values);
  return 0;
}
