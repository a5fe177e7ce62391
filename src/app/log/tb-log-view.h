/* The frame log's list, for a scrolled window. It has lines only for the rows on screen, where a
 * GtkListView would keep two hundred, and fill them all anew with each batch of a stream.
 *
 * Property:
 *   "follow"  it keeps the newest row in sight; scrolling away or selecting turns this off
 * Signals:
 *   "selection-changed" ()
 *   "menu" (int x, int y)  the context menu is wanted at this point */
#pragma once

#include "app/log/tb-log-line.h"
#include "app/log/tb-log-selection.h"

#define TB_TYPE_LOG_VIEW (tb_log_view_get_type ())
G_DECLARE_FINAL_TYPE (TbLogView, tb_log_view, TB, LOG_VIEW, GtkWidget)

void tb_log_view_set_model (TbLogView *self, TbLogModel *model);
TbLogModel *tb_log_view_get_model (TbLogView *self);
void tb_log_view_set_follow (TbLogView *self, gboolean follow);
void tb_log_view_set_time_style (TbLogView *self, TbTimeStyle style);
/* Marks the bytes of one part of the current row. */
void tb_log_view_highlight (TbLogView *self, int part);

/* Selects a row, and brings it into sight as soon as the model shows it. TB_NO_ROW selects nothing,
 * and resumes following if it was a selection that stopped it. */
void tb_log_view_select (TbLogView *self, guint64 number, TbSelectMode mode);
/* Brings the current row back into sight, as after a change of filter. */
void tb_log_view_show_current (TbLogView *self);
const TbLogSelection *tb_log_view_get_selection (TbLogView *self);
