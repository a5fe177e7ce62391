/* Tables as one string to compare, and workbooks made from their XML. */
#pragma once

#include "store/table/tb-table-reader.h"

/* The remaining rows, such as "1:id|name\n3:7|Bella\n", up to the end or a failure. */
char *tb_test_table_spell (TbTableReader *reader, GError **error);

/* An archive of names and contents, in pairs ending with NULL. */
GBytes *tb_test_zip (const char *const *members);

/* A workbook whose sheets are Hidden (hidden), Empty, "Herd & flock" with `sheet_xml`, and Other.
 * Its styles are 1 a date, 2 a date and time, 3 fifteen digits, 4 twelve decimals, 5 a weight, 6 a
 * Chinese date, 7 scientific. */
GBytes *tb_test_workbook (const char *sheet_xml, const char *strings_xml, gboolean from_1904);
