/* Rows from one sheet of a workbook. */
#pragma once

#include "store/table/tb-table-rows.h"
#include "store/table/tb-xlsx-book.h"

typedef struct _TbXlsxSource TbXlsxSource;

/* `book` and `rows` must outlive the source. */
TbXlsxSource *tb_xlsx_source_new (TbXlsxBook *book, guint sheet, TbTableRows *rows, GError **error);
void tb_xlsx_source_free (TbXlsxSource *source);

/* Parses some more. FALSE once there is no more. */
gboolean tb_xlsx_source_feed (TbXlsxSource *source);
double tb_xlsx_source_get_fraction (TbXlsxSource *source);
