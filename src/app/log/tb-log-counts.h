/* A log's rows, errors and time-outs in numbers, on a button that opens a plot of reply times. */
#pragma once

#include "app/log/tb-log-model.h"

#include <adwaita.h>

#define TB_TYPE_LOG_COUNTS (tb_log_counts_get_type ())
G_DECLARE_FINAL_TYPE (TbLogCounts, tb_log_counts, TB, LOG_COUNTS, AdwBin)

/* Call this whenever the model changes. */
void tb_log_counts_show (TbLogCounts *self, TbLogModel *model);
