/* Which rows of a frame log to show. */
#pragma once

#include "session/tb-frame-log.h"

/* A row must pass each test that is set. { 0 } passes everything. */
typedef struct {
  gboolean hide_tx, hide_rx;
  gboolean errors_only;     /* bad frames, junk, refusals and requests that timed out */
  const TbCommand *command; /* its requests, and their replies */
  /* Bytes in any hex spelling, with ?? for any byte; or words, each of which must be in the row's
   * meaning or its command's name, in any case. Text that can be read both ways matches both. */
  const char *text;
} TbLogFilterSpec;

/* One thread at a time uses a filter; it need not be the main one. */
typedef struct _TbLogFilter TbLogFilter;

/* NULL where `spec` passes everything. */
TbLogFilter *tb_log_filter_new (const TbLogFilterSpec *spec);
void tb_log_filter_free (TbLogFilter *filter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbLogFilter, tb_log_filter_free)

/* Appends to `numbers` (guint64) the rows from `first` to `end` - 1 that pass. A request may pass
 * only once it has timed out: a later scan, even of no rows, then appends it, out of order. */
void tb_log_filter_scan (TbLogFilter *filter, TbFrameLog *log, guint64 first, guint64 end,
                         GArray *numbers);

/* Whether `errors_only` lets a row pass. */
gboolean tb_row_is_error (const TbRow *row);
