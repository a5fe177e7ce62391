/* Rows from a CSV file, in any usual encoding and with any usual separator. */
#pragma once

#include "store/table/tb-table-rows.h"

#include <gsf/gsf.h>

typedef struct _TbCsvSource TbCsvSource;

/* `input` and `rows` must outlive the source. */
TbCsvSource *tb_csv_source_new (GsfInput *input, const char *encoding, TbTableRows *rows,
                                GError **error);
void tb_csv_source_free (TbCsvSource *source);

/* Parses some more. FALSE once there is no more. */
gboolean tb_csv_source_feed (TbCsvSource *source);
const char *tb_csv_source_get_encoding (TbCsvSource *source, gboolean *ambiguous);
