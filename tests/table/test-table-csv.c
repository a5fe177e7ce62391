#include "support/tb-test.h"
#include "tb-test-table.h"

typedef struct {
  const char *path, *text, *rows;
  const char *failure; /* part of the message, after those rows */
} Case;

static const Case cases[] = {
  { "/csv/empty", "", "", NULL },
  { "/csv/comma", "id,name\n1,Bella\n", "1:id|name\n2:1|Bella\n", NULL },
  { "/csv/no-last-line-end", "id,name\n1,\"Bella\"", "1:id|name\n2:1|Bella\n", NULL },
  { "/csv/line-ends", "a,b\r\nc,d\re,f\n", "1:a|b\n2:c|d\n3:e|f\n", NULL },
  { "/csv/empty-rows-and-cells", "\n,,\na,,b,,\n  \n,c\n", "3:a||b\n5:|c\n", NULL },
  { "/csv/decimal-commas", "1;2,5;3,5\n2;4,5;1,0\n", "1:1|2,5|3,5\n2:2|4,5|1,0\n", NULL },
  { "/csv/tab", "a\t\tb, c\n1\t2\t3\n", "1:a||b, c\n2:1|2|3\n", NULL },
  { "/csv/titles", "Herd, north\nSpring, 2024\nBy name, age\nid;name\n1;Bella\n",
    "1:Herd, north\n2:Spring, 2024\n3:By name, age\n4:id|name\n5:1|Bella\n", NULL },
  { "/csv/title-with-semicolon", "Herd; north\nid,name\n1,a;b\n",
    "1:Herd; north\n2:id|name\n3:1|a;b\n", NULL },
  { "/csv/quoted-separators", "\"a;b;c\",d\n\"e;f;g\",h\n", "1:a;b;c|d\n2:e;f;g|h\n", NULL },
  { "/csv/sep-line", "\xEF\xBB\xBFsep=;\r\na,b;c\r\n", "2:a,b|c\n", NULL },
  { "/csv/sep-line-quoted", "\"SEP=|\"\na|b;c\n", "2:a|b;c\n", NULL },
  { "/csv/spaces", "a , \" b \" ,c\n", "1:a| b |c\n", NULL },
  { "/csv/formula-text", "=\"007\",\"=\"\"008\"\"\",=1+1,=\"a\"&\"b\"\n",
    "1:007|008|=1+1|=\"a\"&\"b\"\n", NULL },
  { "/csv/unquoted-marks", "\t007,\t008\n\t009,\t010\n", "1:007|008\n2:009|010\n", NULL },
  { "/csv/line-break", "\"a\r\nb\",\"c\"\"d\"\ne,f\n", "1:a\nb|c\"d\n2:e|f\n", NULL },
  { "/csv/inches", "1,5\" tag\n2,6\" tag\n", "1:1|5\" tag\n2:2|6\" tag\n", NULL },
  { "/csv/unclosed", "a,b\n1,\"open\n2,c\n", "1:a|b\n", "row 2 is never closed" },
  { "/csv/unclosed-before-quoted", "a,b\n1,\"open\n2,c\n3,\"d\"\n4,e\n", "1:a|b\n",
    "row 2 is never closed" },
};

static char *
read_bytes (const void *bytes, gsize size, const char *encoding, GError **error)
{
  g_autoptr (GBytes) contents = g_bytes_new_static (bytes, size);
  g_autoptr (TbTableReader) reader = tb_table_reader_new_for_bytes (contents, encoding, error);

  return reader != NULL ? tb_test_table_spell (reader, error) : NULL;
}

static void
test_case (gconstpointer user_data)
{
  const Case *row = user_data;
  g_autoptr (GError) error = NULL;
  g_autofree char *rows = read_bytes (row->text, strlen (row->text), NULL, &error);

  g_assert_cmpstr (rows, ==, row->rows);
  if (row->failure == NULL) {
    g_assert_no_error (error);
  } else {
    g_assert_error (error, TB_ERROR, TB_ERROR_INVALID);
    g_assert_nonnull (strstr (error->message, row->failure));
  }
}

/* Long enough that characters and line ends straddle chunks, after more than a chunk of ASCII. */
static void
test_encodings (void)
{
  static const char *const encodings[][2] = {
    { "UTF-8", "奶牛" },    { "UTF-16", "奶牛" },      { "UTF-16BE", "奶牛" },
    { "UTF-16LE", "奶牛" }, { "GB18030", "奶牛𠀀仈" }, { "WINDOWS-1252", "Zoé" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (encodings); i++) {
    g_autoptr (GString) text = g_string_new (NULL);
    g_autoptr (GString) expected = g_string_new (NULL);
    g_autoptr (GError) error = NULL;
    gsize size;

    for (guint n = 1; n <= 30000; n++) {
      g_string_append_printf (text, "%u,%s\r\n", n, n > 9000 ? encodings[i][1] : "cow");
      g_string_append_printf (expected, "%u:%u|%s\n", n, n, n > 9000 ? encodings[i][1] : "cow");
    }

    g_autofree char *bytes = g_convert (text->str, -1, encodings[i][0], "UTF-8", NULL, &size, NULL);
    g_autofree char *rows = read_bytes (bytes, size, NULL, &error);

    g_assert_no_error (error);
    g_assert_true (g_str_equal (rows, expected->str));
  }
}

static void
test_ambiguous_encoding (void)
{
  g_autofree char *path = tb_test_file ("herd.csv", "1,\xC4\xCC\xC5\xA3\n");
  g_autofree char *german = tb_test_file ("herde.csv", "1,Gr\xF6\xDFte K\xFChe\n");
  g_autoptr (TbTableReader) western = tb_table_reader_open (german, NULL, NULL);
  g_autoptr (TbTableReader) guessed = tb_table_reader_open (path, NULL, NULL);
  g_autoptr (TbTableReader) chosen = tb_table_reader_open (path, "GB18030", NULL);
  g_autoptr (GError) error = NULL;
  gboolean ambiguous;

  g_assert_cmpstr (tb_table_reader_get_encoding (guessed, &ambiguous), ==, "GB18030");
  g_assert_true (ambiguous);
  g_assert_cmpstr (tb_table_reader_get_encoding (western, &ambiguous), ==, "WINDOWS-1252");
  g_assert_true (ambiguous);
  g_assert_cmpstr (tb_table_reader_get_encoding (chosen, &ambiguous), ==, "GB18030");
  g_assert_false (ambiguous);
  g_assert_cmpstr (tb_table_row_get (tb_table_reader_next (chosen, NULL), 1), ==, "奶牛");
  g_assert_null (tb_table_reader_open (path, "no such encoding", &error));
  g_assert_error (error, TB_ERROR, TB_ERROR_INVALID);
}

static void
assert_refused (const char *bytes, gsize size, const char *encoding, TbError code,
                const char *words)
{
  g_autoptr (GError) error = NULL;

  g_free (read_bytes (bytes, size, encoding, &error));
  g_assert_error (error, TB_ERROR, (int) code);
  g_assert_nonnull (strstr (error->message, words));
}

static void
test_refusals (void)
{
  g_autoptr (GString) wide = g_string_new (NULL);
  g_autofree char *long_cell = g_strnfill (1 << 20, 'x');

  assert_refused ("a\nb\xFF\n", 5, "UTF-8", TB_ERROR_INVALID, "Row 2 is not text");
  assert_refused ("abcdefgh\nb\0c\n", 13, NULL, TB_ERROR_INVALID, "Row 2 is not text");
  assert_refused ("\xD0\xCF\x11\xE0\xA1\xB1", 6, NULL, TB_ERROR_UNSUPPORTED, ".xls");
  assert_refused ("<html><table>", 13, NULL, TB_ERROR_UNSUPPORTED, "web page");
  assert_refused (long_cell, 1 << 20, NULL, TB_ERROR_TOO_LARGE, "Row 1 holds more");
  long_cell[0] = '"';
  assert_refused (long_cell, 1 << 20, NULL, TB_ERROR_INVALID, "row 1 is never closed");
  for (guint i = 0; i <= TB_TABLE_MAX_COLUMNS; i++)
    g_string_append (wide, "x,");
  assert_refused (wide->str, wide->len, NULL, TB_ERROR_TOO_LARGE, "columns");
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].path, &cases[i], test_case);
  g_test_add_func ("/csv/encodings", test_encodings);
  g_test_add_func ("/csv/ambiguous-encoding", test_ambiguous_encoding);
  g_test_add_func ("/csv/refusals", test_refusals);
  return g_test_run ();
}
