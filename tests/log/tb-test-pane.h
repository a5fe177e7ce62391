/* Drives the frame log pane of a window under test. */
#pragma once

#include "app/log/tb-log-view.h"
#include "log/tb-test-rows.h"
#include "window/tb-test-window.h"

TbFrameLog *tb_pane_get_live_log (TbUi *ui);
TbLogView *tb_pane_get_view (TbUi *ui);
TbLogModel *tb_pane_get_model (TbUi *ui);

/* A window on the demo bench's LS68, with auto-scan off and nothing in its log. */
TbUi *tb_pane_new_quiet (void);
/* Types into the send line, and waits for the outcome or a question. */
void tb_pane_send (TbUi *ui, const char *hex);

/* Waits until the list holds exactly so many rows. */
void tb_pane_wait_count (TbUi *ui, guint count);
void tb_pane_select (TbUi *ui, guint position, TbSelectMode mode);
void tb_pane_press (TbUi *ui, guint key, GdkModifierType modifiers);
/* Chooses an item of the selected rows' context menu. */
void tb_pane_choose (TbUi *ui, const char *item);

#define tb_pane_wait_text(ui, what, text)                                                          \
  tb_ui_wait_until ((ui), strstr (tb_ui_text ((ui), (what)), (text)) != NULL)
