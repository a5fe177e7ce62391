/* Any bytes are refused, or give records that are safe to print. */
#include "card/dump/tb-ndef.h"
#include "support/tb-fuzz.h"

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GPtrArray) records = tb_ndef_parse (data, size, &error);

  g_assert_true ((records == NULL) == (error != NULL));
  for (guint i = 0; records != NULL && i < records->len; i++) {
    const TbNdefRecord *record = records->pdata[i];
    g_autofree char *text = tb_ndef_describe (record);

    g_assert_true (g_utf8_validate (record->value, -1, NULL));
    g_assert_true (g_utf8_validate (record->type_text, -1, NULL));
    g_assert_true (g_utf8_validate (text, -1, NULL));
    g_assert_null (strchr (text, '\x1B'));
  }
  return 0;
}
