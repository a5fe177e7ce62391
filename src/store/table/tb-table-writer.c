#include "store/table/tb-table-writer.h"

#include "core/tb-i18n.h"
#include "store/table/tb-csv-marks.h"
#include "store/table/tb-table-reader.h"
#include "store/tb-file.h"

#include <csv.h>
#include <xlsxwriter.h>

#define XLSX_MAX_ROWS 1048576
#define XLSX_MAX_CHARACTERS 32767

struct _TbTableWriter {
  TbDraft *draft;
  char *name;
  guint n_columns, n_rows, n_filled_rows, last_filled_row;
  TbColumnKind *kinds;
  GString *cell, *line;

  lxw_workbook *book;
  lxw_worksheet *sheet;
  lxw_format *text_format, *title_format;
};

/* Up to 15 digits with no leading zero: what a spreadsheet gives back unchanged. */
static gboolean
is_plain_number (const char *text)
{
  const char *digits = text + (*text == '-');
  gsize size = strspn (digits, "0123456789");

  return size > 0 && size <= 15 && digits[size] == '\0' &&
         (*digits != '0' || g_str_equal (text, "0"));
}

static void
append_csv_cell (TbTableWriter *self, const char *text, TbColumnKind kind)
{
  GString *cell = self->cell;
  gboolean is_number = kind == TB_COLUMN_NUMBER && is_plain_number (text);

  g_string_assign (cell, is_number ? "" : tb_csv_mark_for (text, kind == TB_COLUMN_ID));
  g_string_append (cell, text);
  if (strpbrk (cell->str, "\",;\t\r\n") == NULL && !g_str_has_prefix (text, " ") &&
      !g_str_has_suffix (text, " ")) {
    g_string_append (self->line, cell->str);
    return;
  }

  gsize start = self->line->len, size = csv_write (NULL, 0, cell->str, cell->len);

  g_string_set_size (self->line, start + size);
  csv_write (self->line->str + start, size, cell->str, cell->len);
}

static gboolean
fail_workbook (TbTableWriter *self, GError **error)
{
  return tb_fail (error, TB_ERROR_STORAGE,
                  _ ("Cannot save “%s”. Free some space there and in the folder for temporary "
                     "files, or save as CSV."),
                  self->name);
}

/* libxlsxwriter passes on text that looks like one of the format's escapes, text that looks like
 * its markup, and two characters that XML forbids. */
static const char *
escape_for_xlsx (GString *cell, const char *text)
{
  g_string_assign (cell, text);
  g_string_replace (cell, "_x", "_x005F_x", 0);
  g_string_replace (cell, "<r>", "_x003C_r>", 0);
  g_string_replace (cell, "\xEF\xBF\xBE", "_xFFFE_", 0);
  g_string_replace (cell, "\xEF\xBF\xBF", "_xFFFF_", 0);
  return cell->str;
}

static gboolean
write_xlsx_cell (TbTableWriter *self, guint column, const char *text, TbColumnKind kind,
                 GError **error)
{
  lxw_format *format = self->n_rows == 0 ? self->title_format : self->text_format;
  lxw_error result;

  if (*text == '\0')
    return TRUE;
  if (self->n_rows >= XLSX_MAX_ROWS)
    return tb_fail (error, TB_ERROR_TOO_LARGE,
                    _ ("A workbook holds at most %u rows; save as CSV instead."), XLSX_MAX_ROWS);
  if (kind == TB_COLUMN_NUMBER && is_plain_number (text))
    result = worksheet_write_number (self->sheet, self->n_rows, column, g_ascii_strtod (text, NULL),
                                     NULL);
  else
    result = worksheet_write_string (self->sheet, self->n_rows, column,
                                     escape_for_xlsx (self->cell, text), format);
  if (result == LXW_ERROR_MAX_STRING_LENGTH_EXCEEDED)
    return tb_fail (error, TB_ERROR_TOO_LARGE,
                    _ ("Row %u has more than the %u characters that a workbook holds in one cell; "
                       "save as CSV instead."),
                    self->n_rows + 1, XLSX_MAX_CHARACTERS);
  if (text[strspn (text, " \t\n\f\r")] != '\0' && self->last_filled_row <= self->n_rows) {
    self->last_filled_row = self->n_rows + 1;
    self->n_filled_rows++;
  }
  return result == LXW_NO_ERROR || fail_workbook (self, error);
}

gboolean
tb_table_writer_add (TbTableWriter *writer, const char *const *cells, GError **error)
{
  g_string_truncate (writer->line, 0);
  for (guint i = 0; i < writer->n_columns; i++) {
    const char *given = cells[i] != NULL ? cells[i] : "";
    g_autofree char *mended =
        g_utf8_validate (given, -1, NULL) ? NULL : g_utf8_make_valid (given, -1);
    const char *text = mended != NULL ? mended : given;
    TbColumnKind kind = writer->n_rows == 0 ? TB_COLUMN_TEXT : writer->kinds[i];

    if (writer->sheet == NULL) {
      append_csv_cell (writer, text, kind);
      g_string_append (writer->line, i + 1 < writer->n_columns ? "," : "\r\n");
    } else if (!write_xlsx_cell (writer, i, text, kind, error)) {
      return FALSE;
    }
  }
  writer->n_rows++;
  return tb_draft_write (writer->draft, writer->line->str, writer->line->len, error);
}

static gboolean
start_workbook (TbTableWriter *self, GError **error)
{
  lxw_workbook_options options = { .constant_memory = LXW_TRUE };

  self->book = workbook_new_opt (tb_draft_get_path (self->draft), &options);
  self->sheet = self->book != NULL ? workbook_add_worksheet (self->book, NULL) : NULL;
  if (self->sheet == NULL)
    return fail_workbook (self, error);
  self->title_format = workbook_add_format (self->book);
  format_set_bold (self->title_format);

  /* The Text format also keeps a cell as text when it is edited. */
  self->text_format = workbook_add_format (self->book);
  format_set_num_format_index (self->text_format, 49);
  for (guint i = 0; i < self->n_columns; i++) {
    gboolean is_id = self->kinds[i] == TB_COLUMN_ID;

    worksheet_set_column (self->sheet, i, i, is_id ? 28 : 20, is_id ? self->text_format : NULL);
  }
  worksheet_freeze_panes (self->sheet, 1, 0);
  return TRUE;
}

TbTableWriter *
tb_table_writer_new (const char *path, const TbTableColumn *columns, guint n_columns,
                     GError **error)
{
  g_autoptr (TbTableWriter) writer = g_new0 (TbTableWriter, 1);
  g_autofree const char **titles = g_new (const char *, n_columns);
  g_autofree char *lower = g_ascii_strdown (path, -1);
  gboolean is_workbook = g_str_has_suffix (lower, ".xlsx");

  writer->name = g_filename_display_name (path);
  writer->cell = g_string_new (NULL);
  writer->line = g_string_new (NULL);
  writer->n_columns = n_columns;
  writer->kinds = g_new (TbColumnKind, n_columns);
  for (guint i = 0; i < n_columns; i++) {
    titles[i] = columns[i].title;
    writer->kinds[i] = columns[i].kind;
  }
  if (!is_workbook && !g_str_has_suffix (lower, ".csv")) {
    tb_fail (error, TB_ERROR_INVALID, _ ("The name “%s” must end in .csv or .xlsx."), writer->name);
    return NULL;
  }
  writer->draft = tb_draft_new (path, TB_FILE_SHARED, error);
  if (writer->draft == NULL)
    return NULL;

  /* Without a byte-order mark, Excel reads a CSV file in the computer's old code page. */
  gboolean started = is_workbook ? start_workbook (writer, error)
                                 : tb_draft_write (writer->draft, "\xEF\xBB\xBF", 3, error);

  return started && tb_table_writer_add (writer, titles, error) ? g_steal_pointer (&writer) : NULL;
}

/* libxlsxwriter does not notice when its temporary files meet a full disk. */
static gboolean
workbook_is_whole (TbTableWriter *self)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TbTableReader) reader =
      tb_table_reader_open (tb_draft_get_path (self->draft), NULL, &error);
  guint n_rows = 0;

  while (reader != NULL && tb_table_reader_next (reader, &error) != NULL)
    n_rows++;
  return error == NULL && n_rows == self->n_filled_rows;
}

gboolean
tb_table_writer_commit (TbTableWriter *writer, GError **error)
{
  if (writer->book != NULL && (workbook_close (g_steal_pointer (&writer->book)) != LXW_NO_ERROR ||
                               !workbook_is_whole (writer)))
    return fail_workbook (writer, error);
  return tb_draft_commit (writer->draft, error);
}

void
tb_table_writer_free (TbTableWriter *writer)
{
  /* Closing is libxlsxwriter's only way to let go of its temporary files. */
  if (writer->book != NULL)
    workbook_close (writer->book);
  g_clear_pointer (&writer->draft, tb_draft_free);
  g_string_free (writer->cell, TRUE);
  g_string_free (writer->line, TRUE);
  g_free (writer->kinds);
  g_free (writer->name);
  g_free (writer);
}
