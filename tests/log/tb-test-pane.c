#include "log/tb-test-pane.h"

#include "app/tb-window.h"

TbFrameLog *
tb_pane_get_live_log (TbUi *ui)
{
  return tb_connection_get_log (tb_window_get_connection (TB_WINDOW (ui->window)));
}

TbLogView *
tb_pane_get_view (TbUi *ui)
{
  return TB_LOG_VIEW (tb_ui_find (ui, "log_view"));
}

TbLogModel *
tb_pane_get_model (TbUi *ui)
{
  return tb_log_view_get_model (tb_pane_get_view (ui));
}

void
tb_pane_send (TbUi *ui, const char *hex)
{
  tb_ui_enter (ui, "send_entry", hex);
  tb_ui_wait_idle (ui);
}

TbUi *
tb_pane_new_quiet (void)
{
  TbUi *ui = tb_ui_new (&tb_protocol_ls68);

  tb_pane_send (ui, "01 03");
  tb_ui_click (ui, "log_clear");
  return ui;
}

void
tb_pane_wait_count (TbUi *ui, guint count)
{
  tb_ui_wait_until (ui, tb_log_model_get_count (tb_pane_get_model (ui)) == count &&
                            !tb_log_model_is_searching (tb_pane_get_model (ui)));
}

void
tb_pane_select (TbUi *ui, guint position, TbSelectMode mode)
{
  tb_ui_wait_until (ui, tb_log_model_get_count (tb_pane_get_model (ui)) > position);
  tb_log_view_select (tb_pane_get_view (ui),
                      tb_log_model_get_number (tb_pane_get_model (ui), position), mode);
}

void
tb_pane_press (TbUi *ui, guint key, GdkModifierType modifiers)
{
  g_autoptr (GListModel) controllers =
      gtk_widget_observe_controllers (GTK_WIDGET (tb_pane_get_view (ui)));
  gboolean taken = FALSE;

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++) {
    g_autoptr (GtkEventController) controller = g_list_model_get_item (controllers, i);

    if (GTK_IS_EVENT_CONTROLLER_KEY (controller))
      g_signal_emit_by_name (controller, "key-pressed", key, 0, modifiers, &taken);
  }
  g_assert_true (taken);
}

void
tb_pane_choose (TbUi *ui, const char *item)
{
  tb_pane_press (ui, GDK_KEY_Menu, 0);
  tb_ui_click (ui, item);
  tb_ui_wait_idle (ui);
}
