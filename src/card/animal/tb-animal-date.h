/* Dates as people write them. */
#pragma once

#include "core/tb-error.h"

/* How to read a date such as 03/04/2024. */
typedef enum {
  TB_DATES_UNKNOWN, /* refuse it */
  TB_DATES_DAY_FIRST,
  TB_DATES_MONTH_FIRST,
} TbDateOrder;

/* Gives "2024-03-01"; or "2024-03" or "2024", where no more is known. */
char *tb_date_parse (const char *text, TbDateOrder order, GError **error);

/* Between microseconds since 1970 and ISO 8601 in UTC, to the second. A time with no zone is
 * local. */
char *tb_moment_text (gint64 time);
gboolean tb_moment_parse (const char *text, TbDateOrder order, gint64 *time, GError **error);
/* "2024-03-01 08:30:00", in local time; "" for 0. */
char *tb_moment_local_text (gint64 time);
