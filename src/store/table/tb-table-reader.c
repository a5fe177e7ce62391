#include "store/table/tb-table-reader.h"

#include "core/tb-i18n.h"
#include "store/table/tb-csv-source.h"
#include "store/table/tb-xlsx-source.h"
#include "store/tb-file.h"

#include <glib/gstdio.h>

#define MAX_FILE_BYTES (TB_TABLE_MAX_FILE_MIB * TB_MIB)

struct _TbTableReader {
  GBytes *contents; /* where the input is in memory */
  GsfInput *input;
  TbTableRows *rows;
  TbTableRow *row;
  gboolean ended;

  TbCsvSource *csv;
  TbXlsxBook *book;
  TbXlsxSource *sheet;
};

const char *
tb_table_row_get (const TbTableRow *row, guint column)
{
  return column < row->n_cells ? row->cells[column] : "";
}

const TbTableRow *
tb_table_reader_next (TbTableReader *reader, GError **error)
{
  g_free (reader->row);
  while ((reader->row = tb_table_rows_pop (reader->rows)) == NULL) {
    const GError *failure = tb_table_rows_get_error (reader->rows);

    if (failure != NULL)
      g_propagate_error (error, g_error_copy (failure));
    if (failure != NULL || reader->ended)
      break;
    reader->ended = reader->csv != NULL ? !tb_csv_source_feed (reader->csv)
                                        : !tb_xlsx_source_feed (reader->sheet);
  }
  return reader->row;
}

gboolean
tb_table_reader_select_sheet (TbTableReader *reader, guint sheet, GError **error)
{
  if (reader->book == NULL || sheet >= reader->book->sheet_paths->len)
    return tb_fail (error, TB_ERROR_INVALID, _ ("The file has no sheet %u."), sheet + 1);
  g_clear_pointer (&reader->sheet, tb_xlsx_source_free);
  tb_table_rows_free (reader->rows);
  reader->rows = tb_table_rows_new ();
  reader->sheet = tb_xlsx_source_new (reader->book, sheet, reader->rows, error);
  reader->ended = reader->sheet == NULL;
  return reader->sheet != NULL;
}

static gboolean
open_workbook (TbTableReader *reader, GError **error)
{
  reader->book = tb_xlsx_book_open (reader->input, error);
  if (reader->book == NULL)
    return FALSE;
  for (guint i = reader->book->sheet_paths->len; i-- > 0;) {
    if (!tb_table_reader_select_sheet (reader, i, error))
      return FALSE;
    if (tb_table_reader_next (reader, NULL) == NULL &&
        tb_table_rows_get_error (reader->rows) == NULL) {
      g_ptr_array_remove_index (reader->book->sheet_names, i);
      g_ptr_array_remove_index (reader->book->sheet_paths, i);
    }
  }
  return reader->book->sheet_paths->len == 0 || tb_table_reader_select_sheet (reader, 0, error);
}

static gboolean
open_by_content (TbTableReader *reader, const char *encoding, GError **error)
{
  char head[128] = { 0 };

  gsf_input_read (reader->input, MIN (sizeof head - 1, (gsize) gsf_input_size (reader->input)),
                  (guint8 *) head);
  if (g_str_has_prefix (head, "\xD0\xCF\x11\xE0"))
    return tb_fail (error, TB_ERROR_UNSUPPORTED,
                    _ ("This is an old .xls workbook, or one with a password; save it as XLSX "
                       "without a password, or as CSV."));
  if (g_str_has_prefix (head, "<?xml") || g_ascii_strncasecmp (head, "<html", 5) == 0 ||
      g_ascii_strncasecmp (head, "<!doctype", 9) == 0)
    return tb_fail (error, TB_ERROR_UNSUPPORTED,
                    _ ("This is a web page or an XML file; open it in a spreadsheet, and save it "
                       "as XLSX or CSV."));
  if (!g_str_has_prefix (head, "PK\3\4")) {
    reader->csv = tb_csv_source_new (reader->input, encoding, reader->rows, error);
    return reader->csv != NULL;
  }
  /* The name of an archive's first member starts at byte 30. */
  if (g_str_has_prefix (head + 30, "mimetype"))
    return tb_fail (error, TB_ERROR_UNSUPPORTED,
                    _ ("This is an OpenDocument (.ods) file; save it as XLSX or CSV."));
  return open_workbook (reader, error);
}

/* Takes `input`. */
static TbTableReader *
reader_new (GsfInput *input, GBytes *contents, const char *encoding, GError **error)
{
  g_autoptr (TbTableReader) reader = g_new0 (TbTableReader, 1);

  reader->input = input;
  reader->contents = contents != NULL ? g_bytes_ref (contents) : NULL;
  reader->rows = tb_table_rows_new ();
  return open_by_content (reader, encoding, error) ? g_steal_pointer (&reader) : NULL;
}

TbTableReader *
tb_table_reader_new_for_bytes (GBytes *contents, const char *encoding, GError **error)
{
  gsize size;
  const guint8 *bytes = g_bytes_get_data (contents, &size);
  GsfInput *input =
      gsf_input_memory_new (size > 0 ? bytes : (guint8 *) "", (gsf_off_t) size, FALSE);

  return reader_new (input, contents, encoding, error);
}

TbTableReader *
tb_table_reader_open (const char *path, const char *encoding, GError **error)
{
  GStatBuf status;
  GsfInput *input = NULL;

  if (!g_str_equal (path, "-") && g_stat (path, &status) == 0 && S_ISREG (status.st_mode) &&
      (guint64) status.st_size <= MAX_FILE_BYTES)
    input = gsf_input_stdio_new (path, NULL);
  if (input != NULL)
    return reader_new (input, NULL, encoding, error);

  /* A pipe cannot be read twice, so it is held in memory. This also words every failure to open. */
  g_autoptr (GBytes) contents = tb_file_load (path, MAX_FILE_BYTES, error);

  return contents != NULL ? tb_table_reader_new_for_bytes (contents, encoding, error) : NULL;
}

void
tb_table_reader_free (TbTableReader *reader)
{
  g_clear_pointer (&reader->csv, tb_csv_source_free);
  g_clear_pointer (&reader->sheet, tb_xlsx_source_free);
  g_clear_pointer (&reader->book, tb_xlsx_book_free);
  g_object_unref (reader->input);
  g_clear_pointer (&reader->contents, g_bytes_unref);
  tb_table_rows_free (reader->rows);
  g_free (reader->row);
  g_free (reader);
}

double
tb_table_reader_get_fraction (TbTableReader *reader)
{
  if (reader->ended)
    return 1;
  if (reader->sheet != NULL)
    return tb_xlsx_source_get_fraction (reader->sheet);
  return (double) gsf_input_tell (reader->input) / (double) MAX (gsf_input_size (reader->input), 1);
}

const char *
tb_table_reader_get_encoding (TbTableReader *reader, gboolean *ambiguous)
{
  if (ambiguous != NULL)
    *ambiguous = FALSE;
  return reader->csv != NULL ? tb_csv_source_get_encoding (reader->csv, ambiguous) : NULL;
}

const char *const *
tb_table_reader_get_sheets (TbTableReader *reader)
{
  static const char *const none[] = { NULL };

  return reader->book != NULL ? (const char *const *) reader->book->sheet_names->pdata : none;
}
