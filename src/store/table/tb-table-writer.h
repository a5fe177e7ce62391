/* Writes a table a row at a time, as CSV or XLSX, so that TbTableReader reads it back unchanged and
 * a spreadsheet neither alters an identifier nor runs text as a formula. */
#pragma once

#include "core/tb-error.h"

typedef enum {
  TB_COLUMN_TEXT,
  TB_COLUMN_ID,     /* stays text in a spreadsheet, however much it looks like a number or a date */
  TB_COLUMN_NUMBER, /* whole numbers are numbers in a spreadsheet; anything else is text */
} TbColumnKind;

typedef struct {
  const char *title;
  TbColumnKind kind;
} TbTableColumn;

typedef struct _TbTableWriter TbTableWriter;

/* The extension, .csv or .xlsx, chooses the format. The titles are the first row. */
TbTableWriter *tb_table_writer_new (const char *path, const TbTableColumn *columns, guint n_columns,
                                    GError **error);
/* One cell for each column; a NULL cell is empty. */
gboolean tb_table_writer_add (TbTableWriter *writer, const char *const *cells, GError **error);
/* Replaces the file. Until this succeeds, the earlier file is untouched. */
gboolean tb_table_writer_commit (TbTableWriter *writer, GError **error);
void tb_table_writer_free (TbTableWriter *writer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbTableWriter, tb_table_writer_free)
