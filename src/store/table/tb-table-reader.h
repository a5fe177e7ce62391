/* Reads a table as people save it, a row at a time: CSV or XLSX, recognised by content. */
#pragma once

#include "core/tb-error.h"

/* Past any of these, reading fails with TB_ERROR_TOO_LARGE. */
#define TB_TABLE_MAX_FILE_MIB 512
#define TB_TABLE_MAX_ROWS 5000000
#define TB_TABLE_MAX_COLUMNS 1024
#define TB_TABLE_MAX_ROW_KIB 256

/* What a workbook holds in a cell. Every cell of a CSV file is text. */
typedef enum {
  TB_CELL_TEXT,
  /* Exact digits, with the zeros that the cell's format adds. A spreadsheet keeps only 15 digits,
   * so a longer whole number is given as "1.23456789012346E+17", never as digits it has lost. */
  TB_CELL_NUMBER,
  TB_CELL_DATE, /* "2024-03-01", "2024-03-01 08:30:00" or "08:30:00" */
} TbCellKind;

typedef struct {
  guint number;  /* as a spreadsheet shows it, from 1 */
  guint n_cells; /* up to the last that is not empty; at least 1 */
  char **cells;  /* UTF-8, with "\n" for a line break; NULL-terminated */
  TbCellKind *kinds;
} TbTableRow;

/* The cell's text; "" past the end of the row. */
const char *tb_table_row_get (const TbTableRow *row, guint column);

typedef struct _TbTableReader TbTableReader;

/* `path` may be "-" or a pipe. `encoding` is an iconv name for a CSV file, or NULL to guess. */
TbTableReader *tb_table_reader_open (const char *path, const char *encoding, GError **error);
TbTableReader *tb_table_reader_new_for_bytes (GBytes *contents, const char *encoding,
                                              GError **error);
void tb_table_reader_free (TbTableReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbTableReader, tb_table_reader_free)

/* The next row that is not empty, valid until the next call; title and header rows are rows like
 * any other. NULL at the end, and NULL with `error` set on failure. The marks that keep a CSV cell
 * as text in a spreadsheet (="…", and those of TbTableWriter) are taken off. */
const TbTableRow *tb_table_reader_next (TbTableReader *reader, GError **error);

/* How much has been read, from 0 to 1. */
double tb_table_reader_get_fraction (TbTableReader *reader);

/* The encoding of a CSV file; NULL for a workbook. `ambiguous` (nullable) is set where GB18030 and
 * Windows-1252 both fit, and the user's language decided. */
const char *tb_table_reader_get_encoding (TbTableReader *reader, gboolean *ambiguous);

/* The names of a workbook's visible sheets that hold anything; none for CSV. Only one is read, the
 * first unless another is selected, so tell the user where there are several. */
const char *const *tb_table_reader_get_sheets (TbTableReader *reader);
/* Starts again at the top of that sheet. */
gboolean tb_table_reader_select_sheet (TbTableReader *reader, guint sheet, GError **error);
