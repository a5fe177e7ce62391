/* How a workbook's stored values become the text that the user saw. */
#pragma once

#include "store/table/tb-table-reader.h"

/* What matters of a number format. */
typedef struct {
  gboolean is_date;
  guint8 whole_digits, decimals; /* the least that it shows, as in 000 or 0.00 */
} TbXlsxFormat;

TbXlsxFormat tb_xlsx_format_built_in (guint id);
TbXlsxFormat tb_xlsx_format_parse (const char *code);

/* Rewrites a stored number as its digits or its date. */
TbCellKind tb_xlsx_spell_number (GString *value, TbXlsxFormat format, gboolean from_1904);
/* Rewrites a date that is stored as ISO 8601 text. */
void tb_xlsx_spell_date (GString *value);
/* Resolves _x000D_ and its like from `start` on, and makes every line break "\n". */
void tb_xlsx_unescape (GString *text, gsize start);
