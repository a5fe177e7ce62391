/* One row of a frame log, explained field by field.
 *
 * Signals:
 *   "highlight" (int part)    the pointer or the keyboard is on this part, or on TB_NO_PART
 *   "go-to" (guint64 number)  the user wants this row instead; TB_NO_ROW for none */
#pragma once

#include "app/log/tb-log-model.h"

#include <adwaita.h>

#define TB_TYPE_FRAME_DETAIL (tb_frame_detail_get_type ())
G_DECLARE_FINAL_TYPE (TbFrameDetail, tb_frame_detail, TB, FRAME_DETAIL, GtkBox)

/* It hides itself for TB_NO_ROW, and for a row that has gone. */
void tb_frame_detail_show (TbFrameDetail *self, TbLogModel *model, guint64 number);
/* Looks again for a reply that had not come. */
void tb_frame_detail_update_link (TbFrameDetail *self, TbLogModel *model);
