#include "store/table/tb-xlsx-source.h"

#include "store/table/tb-csv-marks.h"
#include "store/table/tb-xml-part.h"

struct _TbXlsxSource {
  TbXlsxBook *book;
  TbTableRows *rows;
  TbXmlPart *part;
  gboolean in_phonetic;

  /* The cell being read. */
  guint column;
  char type[12];
  TbXlsxFormat format;
  GString *value, *formula, *sink;
};

static void
fail_with (TbXlsxSource *self, GError *error)
{
  tb_table_rows_fail (self->rows, error->code, "%s", error->message);
  g_error_free (error);
}

/* "AB12" is column 27. A cell without a reference follows the one before it. */
static guint
read_column (const char *reference, guint next)
{
  guint column = 0;

  for (; g_ascii_isalpha (*reference) && column <= G_MAXUINT16; reference++)
    column = column * 26 + (g_ascii_toupper (*reference) - 'A' + 1);
  return column > 0 ? column - 1 : next;
}

static void
start_cell (TbXlsxSource *self, TbXmlPart *part)
{
  guint64 style = g_ascii_strtoull (tb_xml_part_get (part, "s"), NULL, 10);
  GArray *formats = self->book->formats;

  self->column = read_column (tb_xml_part_get (part, "r"), self->column);
  self->format =
      style < formats->len ? g_array_index (formats, TbXlsxFormat, style) : (TbXlsxFormat){ 0 };
  g_strlcpy (self->type, tb_xml_part_get (part, "t"), sizeof self->type);
  g_string_truncate (self->value, 0);
  g_string_truncate (self->formula, 0);
}

static void
on_start (TbXmlPart *part, const char *name, gpointer user_data)
{
  TbXlsxSource *self = user_data;

  if (g_str_equal (name, "c")) {
    start_cell (self, part);
  } else if (g_str_equal (name, "v") || (g_str_equal (name, "t") && !self->in_phonetic)) {
    self->sink = self->value;
  } else if (g_str_equal (name, "f")) {
    self->sink = g_string_assign (self->formula, "=");
  } else if (g_str_equal (name, "rPh")) {
    self->in_phonetic = TRUE;
  } else if (g_str_equal (name, "row")) {
    guint64 number = g_ascii_strtoull (tb_xml_part_get (part, "r"), NULL, 10);

    if (number > tb_table_rows_get_number (self->rows))
      tb_table_rows_set_number (self->rows, MIN (number, G_MAXINT));
    self->column = 0;
  }
}

static void
take_shared_string (TbXlsxSource *self)
{
  GArray *starts = self->book->string_starts;
  GError *error = NULL;
  guint64 index;

  if (starts->len > 0 &&
      g_ascii_string_to_unsigned (self->value->str, 10, 0, starts->len - 1, &index, NULL)) {
    g_string_assign (self->value,
                     self->book->strings->str + g_array_index (starts, guint32, index));
  } else {
    tb_xml_fail_damaged (&error);
    fail_with (self, error);
  }
}

static TbCellKind
spell_value (TbXlsxSource *self)
{
  if (self->value->len == 0) {
    /* A formula that no spreadsheet has worked out yet must not pass for an empty cell. */
    if (self->formula->len > 1 && !g_str_equal (self->type, "str"))
      g_string_assign (self->value, tb_csv_unmark (self->formula->str));
  } else if (*self->type == '\0' || g_str_equal (self->type, "n")) {
    return tb_xlsx_spell_number (self->value, self->format, self->book->from_1904);
  } else if (g_str_equal (self->type, "d")) {
    tb_xlsx_spell_date (self->value);
    return TB_CELL_DATE;
  } else if (g_str_equal (self->type, "s")) {
    take_shared_string (self);
  } else if (g_str_equal (self->type, "b")) {
    g_string_assign (self->value, g_str_equal (self->value->str, "0") ? "FALSE" : "TRUE");
  } else {
    tb_xlsx_unescape (self->value, 0);
  }
  return TB_CELL_TEXT;
}

static void
on_end (const char *name, gpointer user_data)
{
  TbXlsxSource *self = user_data;

  self->sink = NULL;
  if (g_str_equal (name, "c")) {
    TbCellKind kind = spell_value (self);

    tb_table_rows_add (self->rows, self->column++, self->value->str, self->value->len, kind);
  } else if (g_str_equal (name, "row")) {
    tb_table_rows_end_row (self->rows);
  } else if (g_str_equal (name, "rPh")) {
    self->in_phonetic = FALSE;
  }
}

static void
on_text (const char *text, gsize size, gpointer user_data)
{
  TbXlsxSource *self = user_data;

  if (self->sink != NULL && self->sink->len > (gsize) TB_TABLE_MAX_ROW_KIB * 1024)
    tb_table_rows_fail_too_long (self->rows);
  else if (self->sink != NULL)
    g_string_append_len (self->sink, text, (gssize) size);
}

TbXlsxSource *
tb_xlsx_source_new (TbXlsxBook *book, guint sheet, TbTableRows *rows, GError **error)
{
  static const TbXmlHandlers handlers = { on_start, on_end, on_text };
  TbXlsxSource *source = g_new0 (TbXlsxSource, 1);

  source->book = book;
  source->rows = rows;
  source->value = g_string_new (NULL);
  source->formula = g_string_new (NULL);
  source->part =
      tb_xml_part_open (book->zip, book->sheet_paths->pdata[sheet], &handlers, source, error);
  if (source->part == NULL)
    g_clear_pointer (&source, tb_xlsx_source_free);
  return source;
}

void
tb_xlsx_source_free (TbXlsxSource *source)
{
  g_clear_pointer (&source->part, tb_xml_part_free);
  g_string_free (source->value, TRUE);
  g_string_free (source->formula, TRUE);
  g_free (source);
}

gboolean
tb_xlsx_source_feed (TbXlsxSource *source)
{
  GError *error = NULL;
  gboolean more = tb_xml_part_feed (source->part, &error);

  if (error != NULL)
    fail_with (source, error);
  return more;
}

double
tb_xlsx_source_get_fraction (TbXlsxSource *source)
{
  return tb_xml_part_get_fraction (source->part);
}
