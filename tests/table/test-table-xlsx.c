#include "support/tb-test.h"
#include "tb-test-table.h"

#define STRINGS                                                                                    \
  "<sst><si><t>plain</t></si><si><r><t xml:space='preserve'>rich </t></r> <r><t>text</t></r>"      \
  "<rPh><t>reading</t></rPh></si><si><t>a_x000D_\nb_x005F_x0041_</t></si></sst>"

typedef struct {
  const char *path, *cell, *text;
  TbCellKind kind;
  gboolean from_1904;
} Case;

static const Case cases[] = {
  { "/xlsx/shared", "<c t='s'><v>0</v></c>", "plain", TB_CELL_TEXT, FALSE },
  { "/xlsx/rich", "<c t='s'><v>1</v></c>", "rich text", TB_CELL_TEXT, FALSE },
  { "/xlsx/escapes", "<c t='s'><v>2</v></c>", "a\nb_x0041_", TB_CELL_TEXT, FALSE },
  { "/xlsx/inline", "<c t='inlineStr'><is><t>007 &amp;</t></is></c>", "007 &", TB_CELL_TEXT,
    FALSE },
  { "/xlsx/id", "<c><v>982000123456789</v></c>", "982000123456789", TB_CELL_NUMBER, FALSE },
  { "/xlsx/id-with-exponent", "<c s='7'><v>9.82000123456789E+14</v></c>", "982000123456789",
    TB_CELL_NUMBER, FALSE },
  { "/xlsx/digits-lost", "<c><v>123456789012346000</v></c>", "1.23456789012346E+17", TB_CELL_NUMBER,
    FALSE },
  { "/xlsx/decimal", "<c s='5'><v>12.300000000000001</v></c>", "12.3", TB_CELL_NUMBER, FALSE },
  { "/xlsx/leading-zero", "<c s='3'><v>40000123456789</v></c>", "040000123456789", TB_CELL_NUMBER,
    FALSE },
  { "/xlsx/trailing-zero", "<c s='4'><v>982.00012345678</v></c>", "982.000123456780",
    TB_CELL_NUMBER, FALSE },
  { "/xlsx/date", "<c s='1'><v>45352</v></c>", "2024-03-01", TB_CELL_DATE, FALSE },
  { "/xlsx/date-chinese", "<c s='6'><v>45352</v></c>", "2024-03-01", TB_CELL_DATE, FALSE },
  { "/xlsx/date-1904", "<c s='1'><v>43890</v></c>", "2024-03-01", TB_CELL_DATE, TRUE },
  { "/xlsx/date-early", "<c s='1'><v>59</v></c>", "1900-02-28", TB_CELL_DATE, FALSE },
  { "/xlsx/date-time", "<c s='2'><v>45352.354166666664</v></c>", "2024-03-01 08:30:00",
    TB_CELL_DATE, FALSE },
  { "/xlsx/time", "<c s='2'><v>0.5</v></c>", "12:00:00", TB_CELL_DATE, FALSE },
  { "/xlsx/date-iso", "<c t='d'><v>2024-03-01T00:00:00Z</v></c>", "2024-03-01", TB_CELL_DATE,
    FALSE },
  { "/xlsx/id-in-date-column", "<c s='1'><v>982000123456789</v></c>", "982000123456789",
    TB_CELL_NUMBER, FALSE },
  { "/xlsx/boolean", "<c t='b'><v>1</v></c>", "TRUE", TB_CELL_TEXT, FALSE },
  { "/xlsx/error", "<c t='e'><v>#N/A</v></c>", "#N/A", TB_CELL_TEXT, FALSE },
  { "/xlsx/formula", "<c t='str'><f>A1&amp;B1</f><v>007</v></c>", "007", TB_CELL_TEXT, FALSE },
  { "/xlsx/formula-not-run", "<c><f>A1+1</f><v/></c>", "=A1+1", TB_CELL_TEXT, FALSE },
};

static TbTableReader *
open_rows (const char *rows, gboolean from_1904, GError **error)
{
  g_autofree char *sheet =
      g_strdup_printf ("<worksheet><sheetData>%s</sheetData></worksheet>", rows);
  g_autoptr (GBytes) book = tb_test_workbook (sheet, STRINGS, from_1904);

  return tb_table_reader_new_for_bytes (book, NULL, error);
}

static void
test_case (gconstpointer user_data)
{
  const Case *expected = user_data;
  g_autofree char *rows = g_strdup_printf ("<row>%s</row>", expected->cell);
  g_autoptr (GError) error = NULL;
  g_autoptr (TbTableReader) reader = open_rows (rows, expected->from_1904, &error);

  g_assert_no_error (error);

  const TbTableRow *row = tb_table_reader_next (reader, &error);

  g_assert_no_error (error);
  g_assert_cmpstr (tb_table_row_get (row, 0), ==, expected->text);
  g_assert_cmpint (row->kinds[0], ==, expected->kind);
  g_assert_cmpstr (tb_table_row_get (row, 1), ==, "");
}

static void
test_layout_and_sheets (void)
{
  static const char *const names[] = { "Herd & flock", "Other", NULL };
  g_autoptr (TbTableReader) reader =
      open_rows ("<row r='3'><c r='B3'><v>1</v></c><c><v>2</v></c><c r='E3'><v>3</v></c>"
                 "<c r='XFD3' s='1'/></row><row r='4'/><row><c><v>4</v></c></row>",
                 FALSE, NULL);
  g_autofree char *first = tb_test_table_spell (reader, NULL);

  g_assert_cmpstr (first, ==, "3:|1|2||3\n5:4\n");
  g_assert_cmpstrv (tb_table_reader_get_sheets (reader), names);
  g_assert_null (tb_table_reader_get_encoding (reader, NULL));
  g_assert_true (tb_table_reader_select_sheet (reader, 1, NULL));

  g_autofree char *second = tb_test_table_spell (reader, NULL);

  g_assert_cmpstr (second, ==, "1:7\n");
  g_assert_false (tb_table_reader_select_sheet (reader, 2, NULL));
}

/* Takes `contents`. */
static void
assert_refused (GBytes *contents, TbError code)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TbTableReader) reader = tb_table_reader_new_for_bytes (contents, NULL, &error);

  if (reader != NULL)
    g_free (tb_test_table_spell (reader, &error));
  g_assert_error (error, TB_ERROR, (int) code);
  g_bytes_unref (contents);
}

static void
test_refusals (void)
{
  static const char *const ods[] = { "mimetype", "application/vnd.oasis.opendocument", NULL };
  static const char *const other[] = { "notes.txt", "hello", NULL };
  g_autoptr (GBytes) whole = tb_test_workbook ("<worksheet/>", STRINGS, FALSE);
  g_autofree char *bomb = g_strnfill (17 << 20, ' ');

  assert_refused (tb_test_zip (ods), TB_ERROR_UNSUPPORTED);
  assert_refused (tb_test_zip (other), TB_ERROR_INVALID);
  assert_refused (g_bytes_new_from_bytes (whole, 0, g_bytes_get_size (whole) / 2),
                  TB_ERROR_INVALID);
  assert_refused (tb_test_workbook (bomb, STRINGS, FALSE), TB_ERROR_TOO_LARGE);
  assert_refused (tb_test_workbook ("<w><row><c><v>1</v></c></row>", STRINGS, FALSE),
                  TB_ERROR_INVALID);
  assert_refused (tb_test_workbook ("<row><c t='s'><v>3</v></c></row>", STRINGS, FALSE),
                  TB_ERROR_INVALID);
  assert_refused (tb_test_workbook ("<!DOCTYPE w [<!ENTITY a 'b'>]><w>&a;</w>", STRINGS, FALSE),
                  TB_ERROR_INVALID);
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].path, &cases[i], test_case);
  g_test_add_func ("/xlsx/layout-and-sheets", test_layout_and_sheets);
  g_test_add_func ("/xlsx/refusals", test_refusals);
  return g_test_run ();
}
