/* Gathers the cells that a parser finds into a queue of rows, within the limits of size. */
#pragma once

#include "store/table/tb-table-reader.h"

typedef struct _TbTableRows TbTableRows;

TbTableRows *tb_table_rows_new (void);
void tb_table_rows_free (TbTableRows *rows);

/* Parsers report through callbacks that cannot fail, so the first failure is kept here. Nothing is
 * added after it. */
void tb_table_rows_fail (TbTableRows *rows, TbError code, const char *format, ...)
    G_GNUC_PRINTF (3, 4);
void tb_table_rows_fail_too_long (TbTableRows *rows);
const GError *tb_table_rows_get_error (TbTableRows *rows);

/* The number of the row being gathered. */
guint tb_table_rows_get_number (TbTableRows *rows);
void tb_table_rows_set_number (TbTableRows *rows, guint number);

/* Columns must rise within a row. */
void tb_table_rows_add (TbTableRows *rows, guint column, const char *text, gsize size,
                        TbCellKind kind);
void tb_table_rows_end_row (TbTableRows *rows);

/* The oldest finished row, to be freed with g_free(); NULL if there is none. */
TbTableRow *tb_table_rows_pop (TbTableRows *rows);
