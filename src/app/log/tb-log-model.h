/* The rows of a frame log that are on show, as a lazy list of row numbers. With no filter it stores
 * nothing for a row; with one, it stores the numbers that pass, found on another thread.
 *
 * Emits "changed" (guint removed): that many positions left the start, and others may have been
 * added or altered. */
#pragma once

#include "jobs/inspect/tb-log-filter.h"

#define TB_NO_ROW G_MAXUINT64

#define TB_TYPE_LOG_MODEL (tb_log_model_get_type ())
G_DECLARE_FINAL_TYPE (TbLogModel, tb_log_model, TB, LOG_MODEL, GObject)

TbLogModel *tb_log_model_new (TbFrameLog *log);
TbFrameLog *tb_log_model_get_log (TbLogModel *self);

void tb_log_model_set_filter (TbLogModel *self, const TbLogFilterSpec *spec);
gboolean tb_log_model_is_filtered (TbLogModel *self);
/* Whether rows remain to be put to the filter. */
gboolean tb_log_model_is_searching (TbLogModel *self);
/* While it is paused, the log still takes new rows, and the list does not. */
void tb_log_model_set_paused (TbLogModel *self, gboolean paused);
/* Catches up with the log now, without waiting for its signal. */
void tb_log_model_refresh (TbLogModel *self);

guint tb_log_model_get_count (TbLogModel *self);
guint64 tb_log_model_get_number (TbLogModel *self, guint position);
/* Whether a row is on show. `position` (nullable) is where it is, or would be. */
gboolean tb_log_model_find (TbLogModel *self, guint64 number, guint *position);
/* The numbers (guint64) at `count` positions, starting from `first`. */
GArray *tb_log_model_list (TbLogModel *self, guint first, guint count);

/* A request's reply, or the request of a reply or echo; TB_NO_ROW where there is none. */
guint64 tb_log_model_find_partner (TbLogModel *self, guint64 number);
