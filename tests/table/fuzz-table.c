/* Input that starts with "<" is packed as a workbook's sheet and strings; any other is a file. */
#include "support/tb-fuzz.h"
#include "tb-test-table.h"

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  g_autofree char *xml = size > 0 && *data == '<' ? g_strndup ((const char *) data, size) : NULL;
  g_autoptr (GBytes) contents =
      xml != NULL ? tb_test_workbook (xml, xml, size % 2 != 0) : g_bytes_new (data, size);
  g_autoptr (GError) error = NULL;
  g_autoptr (TbTableReader) reader = tb_table_reader_new_for_bytes (contents, NULL, &error);
  const TbTableRow *row;
  guint last = 0;

  g_assert_true ((reader == NULL) == (error != NULL));
  while (reader != NULL && (row = tb_table_reader_next (reader, &error)) != NULL) {
    g_assert_cmpuint (row->number, >, last);
    g_assert_cmpuint (g_strv_length (row->cells), ==, row->n_cells);
    g_assert_cmpstr (row->cells[row->n_cells - 1], !=, "");
    for (guint i = 0; i < row->n_cells; i++)
      g_assert_true (g_utf8_validate (row->cells[i], -1, NULL));
    last = row->number;
  }
  g_assert_true (error == NULL || error->domain == TB_ERROR);
  return 0;
}
