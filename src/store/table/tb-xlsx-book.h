/* What the sheets of a workbook share: their list, the strings, the number formats. */
#pragma once

#include "store/table/tb-xlsx-value.h"

#include <gsf/gsf.h>

typedef struct {
  GsfInfile *zip;
  gboolean from_1904;
  GPtrArray *sheet_names, *sheet_paths; /* of the visible sheets; the names NULL-terminated */
  GString *strings;                     /* each with its terminator */
  GArray *string_starts;                /* of guint32 */
  GArray *formats;                      /* a TbXlsxFormat for each cell style */
} TbXlsxBook;

TbXlsxBook *tb_xlsx_book_open (GsfInput *input, GError **error);
void tb_xlsx_book_free (TbXlsxBook *book);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbXlsxBook, tb_xlsx_book_free)
