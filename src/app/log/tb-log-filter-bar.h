/* The controls that choose which rows of the log are on show. Emits "changed". */
#pragma once

#include "jobs/inspect/tb-log-filter.h"

#include <adwaita.h>

#define TB_TYPE_LOG_FILTER_BAR (tb_log_filter_bar_get_type ())
G_DECLARE_FINAL_TYPE (TbLogFilterBar, tb_log_filter_bar, TB, LOG_FILTER_BAR, GtkBox)

/* Its text lasts until the bar next changes. */
TbLogFilterSpec tb_log_filter_bar_get_spec (TbLogFilterBar *self);
/* Whose commands its menu offers; nullable. */
void tb_log_filter_bar_set_protocol (TbLogFilterBar *self, const TbProtocol *protocol);
/* NULL for every command. */
void tb_log_filter_bar_set_command (TbLogFilterBar *self, const TbCommand *command);
void tb_log_filter_bar_reset (TbLogFilterBar *self);
void tb_log_filter_bar_focus (TbLogFilterBar *self);
