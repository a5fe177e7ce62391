#include "store/table/tb-table-rows.h"

#include "core/tb-i18n.h"

/* A small workbook can name one long shared string millions of times. */
#define MAX_TOTAL_BYTES ((guint64) 2 << 30)

struct _TbTableRows {
  GQueue finished;
  GError *error;
  guint number, n_cells;
  guint64 total;
  GString *text; /* the cells so far, each with its terminator */
  TbCellKind kinds[TB_TABLE_MAX_COLUMNS];
};

TbTableRows *
tb_table_rows_new (void)
{
  TbTableRows *rows = g_new0 (TbTableRows, 1);

  rows->number = 1;
  rows->text = g_string_new (NULL);
  return rows;
}

void
tb_table_rows_free (TbTableRows *rows)
{
  g_queue_clear_full (&rows->finished, g_free);
  g_clear_error (&rows->error);
  g_string_free (rows->text, TRUE);
  g_free (rows);
}

void
tb_table_rows_fail (TbTableRows *rows, TbError code, const char *format, ...)
{
  va_list args;

  if (rows->error != NULL)
    return;
  va_start (args, format);
  rows->error = g_error_new_valist (TB_ERROR, code, format, args);
  va_end (args);
}

void
tb_table_rows_fail_too_long (TbTableRows *rows)
{
  tb_table_rows_fail (rows, TB_ERROR_TOO_LARGE,
                      _ ("Row %u holds more than %u KiB of text, the limit for one row."),
                      rows->number, TB_TABLE_MAX_ROW_KIB);
}

const GError *
tb_table_rows_get_error (TbTableRows *rows)
{
  return rows->error;
}

guint
tb_table_rows_get_number (TbTableRows *rows)
{
  return rows->number;
}

void
tb_table_rows_set_number (TbTableRows *rows, guint number)
{
  rows->number = number;
}

static gboolean
is_blank (const char *text, gsize size)
{
  for (gsize i = 0; i < size; i++)
    if (!g_ascii_isspace (text[i]))
      return FALSE;
  return TRUE;
}

void
tb_table_rows_add (TbTableRows *rows, guint column, const char *text, gsize size, TbCellKind kind)
{
  if (rows->error != NULL || is_blank (text, size))
    return;
  if (column >= TB_TABLE_MAX_COLUMNS)
    tb_table_rows_fail (rows, TB_ERROR_TOO_LARGE,
                        _ ("Row %u has more than %u columns, the limit for a table."), rows->number,
                        TB_TABLE_MAX_COLUMNS);
  else if (rows->text->len + size > (gsize) TB_TABLE_MAX_ROW_KIB * 1024)
    tb_table_rows_fail_too_long (rows);
  else if (column < rows->n_cells || !g_utf8_validate_len (text, size, NULL))
    tb_table_rows_fail (rows, TB_ERROR_INVALID,
                        _ ("Row %u is damaged; save the table again from its spreadsheet."),
                        rows->number);
  if (rows->error != NULL)
    return;

  for (; rows->n_cells < column; rows->n_cells++) {
    rows->kinds[rows->n_cells] = TB_CELL_TEXT;
    g_string_append_c (rows->text, '\0');
  }
  rows->kinds[rows->n_cells++] = kind;
  g_string_append_len (rows->text, text, (gssize) size);
  g_string_append_c (rows->text, '\0');
}

/* One allocation: the row, its cell pointers, their kinds, their text. */
static TbTableRow *
pack_row (TbTableRows *rows)
{
  guint n = rows->n_cells;
  gsize size =
      sizeof (TbTableRow) + (n + 1) * sizeof (char *) + n * sizeof (TbCellKind) + rows->text->len;
  TbTableRow *row = g_malloc (size);

  row->number = rows->number;
  row->n_cells = n;
  row->cells = (char **) (row + 1);
  row->kinds = (TbCellKind *) (row->cells + n + 1);
  memcpy (row->kinds, rows->kinds, n * sizeof (TbCellKind));

  char *text = memcpy (row->kinds + n, rows->text->str, rows->text->len);

  for (guint i = 0; i < n; i++, text += strlen (text) + 1)
    row->cells[i] = text;
  row->cells[n] = NULL;
  rows->total += size;
  return row;
}

void
tb_table_rows_end_row (TbTableRows *rows)
{
  if (rows->n_cells > 0 && (rows->number > TB_TABLE_MAX_ROWS || rows->total > MAX_TOTAL_BYTES))
    tb_table_rows_fail (rows, TB_ERROR_TOO_LARGE,
                        _ ("The table is larger than the limit of %u rows or 2 GiB of text; "
                           "split it."),
                        TB_TABLE_MAX_ROWS);
  if (rows->error != NULL)
    return;
  if (rows->n_cells > 0)
    g_queue_push_tail (&rows->finished, pack_row (rows));
  g_string_truncate (rows->text, 0);
  rows->n_cells = 0;
  rows->number++;
}

TbTableRow *
tb_table_rows_pop (TbTableRows *rows)
{
  return g_queue_pop_head (&rows->finished);
}
