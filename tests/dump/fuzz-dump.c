/* Whatever opens as a card can be explained, saved in each format, and opened again. */
#include "card/dump/tb-compare.h"
#include "card/dump/tb-ndef-area.h"
#include "store/dump/tb-dump.h"
#include "support/tb-fuzz.h"

static void
explain (const TbCardImage *image)
{
  g_autoptr (GPtrArray) records = tb_ndef_read (image, NULL);
  g_autoptr (GByteArray) message = g_byte_array_new ();

  g_assert_true (tb_ndef_add_uri (message, "tel:1", NULL));

  g_autoptr (GArray) steps = tb_ndef_plan_write (image, message, NULL);

  for (guint i = 0; steps != NULL && i < steps->len; i++)
    g_assert_cmpuint (g_array_index (steps, TbNdefStep, i).block, <, image->n_blocks);
  g_assert_true (records == NULL || tb_ndef_is_formatted (image));
  for (guint index = 0; index < image->n_blocks; index++)
    g_free (tb_memory_summary (image, index));
}

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  g_autoptr (GBytes) contents = g_bytes_new (data, size);
  g_autoptr (GError) error = NULL;
  g_autoptr (TbCardImage) image = tb_dump_parse (contents, NULL, NULL, &error);

  g_assert_true ((image == NULL) == (error != NULL));
  if (image == NULL) {
    g_assert_true (error->domain == TB_ERROR && g_utf8_validate (error->message, -1, NULL));
    return 0;
  }
  explain (image);

  /* One format an input, to keep each run short. */
  TbDumpFormat format = size % TB_DUMP_N_FORMATS;
  g_autofree char *name = tb_dump_suggest_name (image, format);
  g_autoptr (TbDumpExport) export = tb_dump_export (image, name, NULL);

  g_assert_true (export != NULL || format != TB_DUMP_NATIVE);
  if (export == NULL)
    return 0;

  g_autoptr (TbCardImage) again = tb_dump_parse (export->contents, name, NULL, NULL);
  g_autoptr (TbComparison) comparison = tb_compare (image, again);

  g_assert_cmpuint (comparison->differing_bytes, ==, 0);
  g_assert_true (format != TB_DUMP_NATIVE || tb_comparison_is_same (comparison));
  return 0;
}
