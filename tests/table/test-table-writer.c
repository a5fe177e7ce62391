#include "store/table/tb-table-writer.h"
#include "support/tb-test.h"
#include "tb-test-table.h"

#include <signal.h>
#include <sys/resource.h>

static const TbTableColumn columns[] = {
  { "id", TB_COLUMN_ID },
  { "note", TB_COLUMN_TEXT },
  { "reads", TB_COLUMN_NUMBER },
};

static const char *const awkward[] = {
  "040000123456789",
  "3005E10",
  "=1+1",
  "'=1+1",
  "''@x",
  "'tis",
  "-5",
  "+44 1234",
  "=\"007\"",
  "\t007",
  " padded ",
  "a,b;c\td",
  "say \"hi\"",
  "two\nlines",
  "_x0041_",
  "_x005F_x0041_",
  "<r>x</r>",
  "<&>",
  "\x01\x1F",
  "\xEF\xBF\xBF",
  "奶牛",
  "12345678901234567890",
  "-0",
  "0",
  "sep=;",
};

static TbTableWriter *
start (const char *path)
{
  g_autoptr (GError) error = NULL;
  TbTableWriter *writer = tb_table_writer_new (path, columns, G_N_ELEMENTS (columns), &error);

  g_assert_no_error (error);
  return writer;
}

static void
assert_contents (const char *path, const char *expected)
{
  g_autofree char *contents = NULL;

  g_assert_true (g_file_get_contents (path, &contents, NULL, NULL));
  g_assert_cmpstr (contents, ==, expected);
}

static void
test_round_trip (gconstpointer name)
{
  g_autofree char *path = tb_test_path (name);
  g_autoptr (TbTableWriter) writer = start (path);
  g_autoptr (GString) expected = g_string_new ("1:id|note|reads\n");
  g_autoptr (GError) error = NULL;

  for (guint i = 0; i < G_N_ELEMENTS (awkward); i++) {
    const char *cells[] = { awkward[i], awkward[i], awkward[i] };

    g_assert_true (tb_table_writer_add (writer, cells, NULL));
    g_string_append_printf (expected, "%u:%s|%s|%s\n", i + 2, cells[0], cells[1], cells[2]);
  }
  tb_table_writer_commit (writer, &error);
  g_assert_no_error (error);

  g_autoptr (TbTableReader) reader = tb_table_reader_open (path, NULL, NULL);
  g_autofree char *rows = tb_test_table_spell (reader, &error);

  g_assert_no_error (error);
  g_assert_cmpstr (rows, ==, expected->str);
}

static void
write_sample (const char *path)
{
  g_autoptr (TbTableWriter) writer = start (path);

  g_assert_true (tb_table_writer_add (writer, (const char *[]){ "040", "=1+1", "-3" }, NULL));
  g_assert_true (tb_table_writer_add (writer, (const char *[]){ "30AB", NULL, "12" }, NULL));
  g_assert_true (tb_table_writer_commit (writer, NULL));
}

static void
test_csv_marks (void)
{
  g_autofree char *path = tb_test_path ("tags.csv");

  write_sample (path);
  assert_contents (path, "\xEF\xBB\xBFid,note,reads\r\n\"\t040\",'=1+1,-3\r\n30AB,,12\r\n");
}

static void
test_xlsx_kinds (void)
{
  g_autofree char *path = tb_test_path ("tags.xlsx");

  write_sample (path);

  g_autoptr (TbTableReader) reader = tb_table_reader_open (path, NULL, NULL);

  tb_table_reader_next (reader, NULL);

  const TbTableRow *row = tb_table_reader_next (reader, NULL);

  g_assert_cmpint (row->kinds[0], ==, TB_CELL_TEXT);
  g_assert_cmpint (row->kinds[1], ==, TB_CELL_TEXT);
  g_assert_cmpint (row->kinds[2], ==, TB_CELL_NUMBER);
}

/* A limit on the size of files stands in for a full disk. */
static void
test_full_disk (gconstpointer name)
{
  g_autofree char *path = tb_test_file (name, "earlier");
  g_autoptr (GError) error = NULL;
  TbTableWriter *writer = start (path);
  struct rlimit usual, small;
  gboolean ok = TRUE;

  signal (SIGXFSZ, SIG_IGN);
  getrlimit (RLIMIT_FSIZE, &usual);
  small = (struct rlimit){ 50000, usual.rlim_max };
  setrlimit (RLIMIT_FSIZE, &small);
  for (guint i = 0; ok && i < 5000; i++)
    ok = tb_table_writer_add (writer, (const char *[]){ "040000123456789", "note", "1" }, &error);
  if (ok)
    tb_table_writer_commit (writer, &error);
  tb_table_writer_free (writer);
  setrlimit (RLIMIT_FSIZE, &usual);
  g_assert_error (error, TB_ERROR, TB_ERROR_STORAGE);
  assert_contents (path, "earlier");
}

static void
test_other_extension (void)
{
  g_autofree char *path = tb_test_path ("tags.xls");
  g_autoptr (GError) error = NULL;

  g_assert_null (tb_table_writer_new (path, columns, 1, &error));
  g_assert_error (error, TB_ERROR, TB_ERROR_INVALID);
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  g_test_add_data_func ("/writer/round-trip/csv", "tags.csv", test_round_trip);
  g_test_add_data_func ("/writer/round-trip/xlsx", "TAGS.XLSX", test_round_trip);
  g_test_add_data_func ("/writer/full-disk/csv", "tags.csv", test_full_disk);
  g_test_add_data_func ("/writer/full-disk/xlsx", "tags.xlsx", test_full_disk);
  g_test_add_func ("/writer/csv-marks", test_csv_marks);
  g_test_add_func ("/writer/xlsx-kinds", test_xlsx_kinds);
  g_test_add_func ("/writer/other-extension", test_other_extension);
  return g_test_run ();
}
