#include "app/tb-window.h"

#include "app/log/tb-log-pane.h"
#include "app/tb-connection-bar.h"
#include "app/tb-file-route.h"
#include "app/tb-page-private.h"
#include "app/tb-prefs.h"
#include "app/tb-tray.h"
#include "app/tb-wedge.h"
#include "app/widgets/tb-dialogs.h"
#include "core/tb-i18n.h"

struct _TbWindow {
  AdwApplicationWindow parent_instance;
  TbConnectionBar *bar;
  TbStatusBar *banner;
  TbTray *tray;
  TbTabs *tabs;
  TbLogPane *log_pane;
  GtkPaned *paned;
  GtkToggleButton *show_log;
  TbConnection *connection; /* NULL once it has closed */
  guint opening;            /* files whose tab is being found */
};

G_DEFINE_FINAL_TYPE (TbWindow, tb_window, ADW_TYPE_APPLICATION_WINDOW)

static void
on_connection_changed (TbWindow *self)
{
  TbSession *session = tb_connection_get_session (self->connection);
  const TbTarget *target = tb_connection_get_target (self->connection);
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (self));

  tb_log_pane_set_session (self->log_pane, session, session != NULL ? target->port : NULL);
  /* A stray key must not press Disconnect. */
  if (session != NULL && (focus == NULL || gtk_widget_is_ancestor (focus, GTK_WIDGET (self->bar))))
    tb_tabs_focus (self->tabs);
  tb_status_bar_end (self->banner);
  tb_status_bar_clear (self->banner);
  if (tb_connection_get_state (self->connection) == TB_CONNECTION_OPENING &&
      !tb_connection_is_simulated (self->connection))
    tb_status_bar_begin (
        self->banner, target->protocol != NULL ? _ ("Connecting…") : _ ("Looking for the reader…"),
        FALSE);
  else if (session != NULL && g_str_has_prefix (target->port, TB_PORT_REPLAY))
    tb_status_bar_say (self->banner, TB_TONE_KNOWN,
                       _ ("This is the replay of a capture. No reader is connected."));
}

static void
on_info_changed (TbWindow *self)
{
  const char *step = tb_connection_get_step (self->connection);

  if (step != NULL)
    tb_status_bar_progress (self->banner, 0, 0, step);
}

static void
on_problem (TbWindow *self, const GError *error)
{
  tb_status_bar_say_error (self->banner, error);
  if (tb_connection_awaits_replug (self->connection))
    tb_status_bar_add_note (self->banner, _ ("It will be connected again when it is plugged in."));
  if (tb_connection_get_state (self->connection) == TB_CONNECTION_LOST) {
    tb_status_bar_offer (self->banner, _ ("Reconnect"), "win.reconnect");
    tb_status_bar_offer (self->banner, _ ("Disconnect"), "win.disconnect");
  }
}

static void
on_banner_cancel (TbWindow *self)
{
  tb_connection_close (self->connection);
}

static void
on_file_routed (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (TbWindow) self = user_data;
  g_autoptr (GError) error = NULL;
  const TbPageClass *tab = NULL;
  const char *path = NULL;

  self->opening--;
  if (self->connection == NULL)
    return;
  if (!tb_file_route_finish (result, &path, &tab, &error))
    tb_page_say_error (tb_tabs_get_current (self->tabs), error);
  else if (tab != NULL)
    tab->open_file (tb_tabs_show_and_keep (self->tabs, tab->name), path);
  else
    tb_log_pane_open_file (self->log_pane, path);
}

void
tb_window_open_file (TbWindow *self, const char *path)
{
  self->opening++;
  tb_file_route_async (self, path, on_file_routed);
}

static gboolean
on_drop (TbWindow *self, const GValue *value)
{
  const char *path = g_file_peek_path (g_value_get_object (value));

  if (path != NULL)
    tb_window_open_file (self, path);
  return path != NULL;
}

static void
on_show_request (TbWindow *self, const TbMessage *request)
{
  TbPage *page = tb_tabs_show (self->tabs, "commands");

  g_object_set (self->log_pane, "enlarged", FALSE, NULL);
  if (page != NULL)
    TB_PAGE_GET_CLASS (page)->show_request (page, request);
}

static void
on_add_rows (TbWindow *self, TbFrameLog *log, GArray *numbers)
{
  TbPage *page = tb_tabs_show (self->tabs, "commands");

  g_object_set (self->log_pane, "enlarged", FALSE, NULL);
  if (page != NULL)
    TB_PAGE_GET_CLASS (page)->add_rows (page, log, numbers);
}

static void
reveal_log (TbWindow *self)
{
  gtk_toggle_button_set_active (self->show_log, TRUE);
}

static void
update_panes (TbWindow *self)
{
  gboolean shown = gtk_toggle_button_get_active (self->show_log), enlarged = FALSE;

  g_object_get (self->log_pane, "enlarged", &enlarged, NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->log_pane), shown);
  gtk_widget_set_visible (gtk_paned_get_start_child (self->paned), !shown || !enlarged);
}

static gboolean
is_writing (TbWindow *self)
{
  return tb_tasks_any_writing () || tb_log_pane_is_writing (self->log_pane);
}

static void
disconnect_if (GtkWidget *window, gboolean yes, gpointer user_data)
{
  if (yes)
    tb_connection_close (TB_WINDOW (window)->connection);
}

static void
disconnect (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TbWindow *self = TB_WINDOW (widget);

  if (is_writing (self) && tb_connection_is_busy (self->connection))
    tb_confirm (widget, _ ("Disconnect while writing?"),
                _ ("Writing will stop after its present step, and may be left incomplete."),
                _ ("_Disconnect"), disconnect_if, NULL);
  else
    tb_connection_close (self->connection);
}

static void
connect_or_disconnect (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TbWindow *self = TB_WINDOW (widget);
  TbConnectionState state = tb_connection_get_state (self->connection);

  if (state == TB_CONNECTION_ON || state == TB_CONNECTION_OPENING)
    disconnect (widget, action, parameter);
  else if (!tb_connection_bar_connect (self->bar))
    tb_status_bar_say (self->banner, TB_TONE_WARNING,
                       _ ("Choose a port first. If none is listed, plug the reader in, or try the "
                          "demo bench."));
}

static void
reconnect (GtkWidget *widget, const char *action, GVariant *parameter)
{
  tb_connection_reopen (TB_WINDOW (widget)->connection);
}

static void
open_demo (GtkWidget *widget, const char *action, GVariant *reader)
{
  tb_connection_open_demo (TB_WINDOW (widget)->connection,
                           tb_protocol_find (g_variant_get_string (reader, NULL), NULL));
}

static void
refresh_tray (GtkWidget *widget, const char *action, GVariant *parameter)
{
  tb_tray_refresh (TB_WINDOW (widget)->tray);
}

static void
new_card (GtkWidget *widget, const char *action, GVariant *model)
{
  gtk_widget_activate_action_variant (GTK_WIDGET (TB_WINDOW (widget)->tray),
                                      model != NULL ? "bench.new" : "bench.another", model);
}

static void
on_file_chosen (GtkWidget *window, const char *path, gpointer user_data)
{
  tb_window_open_file (TB_WINDOW (window), path);
}

static void
open_file (GtkWidget *widget, const char *action, GVariant *path)
{
  if (path != NULL)
    tb_window_open_file (TB_WINDOW (widget), g_variant_get_bytestring (path));
  else
    tb_choose_open (widget, _ ("Open a Dump, Capture, Command File or Table"), NULL, on_file_chosen,
                    NULL);
}

static void
pass_to_log (GtkWidget *widget, const char *action, GVariant *name)
{
  reveal_log (TB_WINDOW (widget));
  gtk_widget_activate_action (GTK_WIDGET (TB_WINDOW (widget)->log_pane),
                              g_variant_get_string (name, NULL), NULL);
}

static void
pass_to_page (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TbWindow *self = TB_WINDOW (widget);
  const char *name = g_variant_get_string (parameter, NULL);

  if (gtk_widget_get_mapped (GTK_WIDGET (self->tabs)) &&
      gtk_widget_activate_action (GTK_WIDGET (tb_tabs_get_current (self->tabs)), name, NULL))
    return;
  if (g_str_equal (name, "page.open"))
    open_file (widget, NULL, NULL);
  else if (g_str_equal (name, "page.find"))
    gtk_widget_activate_action (widget, "win.log", "s", "log.find");
}

static void
toggle_log (GtkWidget *widget, const char *action, GVariant *parameter)
{
  GtkToggleButton *button = TB_WINDOW (widget)->show_log;

  gtk_toggle_button_set_active (button, !gtk_toggle_button_get_active (button));
}

static void
cancel (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TbWindow *self = TB_WINDOW (widget);

  if (tb_connection_get_state (self->connection) == TB_CONNECTION_OPENING)
    tb_connection_close (self->connection);
  else
    tb_page_cancel (tb_tabs_get_current (self->tabs));
}

static void
stop_run (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TbPage *holder = tb_tasks_find_hands_free ();

  if (holder != NULL)
    tb_page_cancel (holder);
  tb_status_bar_clear (tb_page_get_status (tb_tabs_get_current (TB_WINDOW (widget)->tabs)));
}

static void
change_tab (GtkWidget *widget, const char *action, GVariant *number)
{
  TbWindow *self = TB_WINDOW (widget);

  g_object_set (self->log_pane, "enlarged", FALSE, NULL);
  if (g_str_equal (action, "win.step-tab"))
    tb_tabs_step (self->tabs, g_variant_get_int32 (number));
  else
    tb_tabs_show_nth (self->tabs, g_variant_get_int32 (number));
}

static void
close_if (GtkWidget *window, gboolean yes, gpointer user_data)
{
  if (yes)
    gtk_window_destroy (GTK_WINDOW (window));
}

static gboolean
tb_window_close_request (GtkWindow *window)
{
  TbWindow *self = TB_WINDOW (window);
  TbPage *unsaved = tb_tabs_find_unsaved (self->tabs);
  g_autoptr (GString) losses = g_string_new (NULL);

  if (is_writing (self))
    g_string_append (losses,
                     _ ("Writing will stop after its present step, and may be left incomplete."));
  if (unsaved != NULL) {
    g_string_append (losses, losses->len > 0 ? "\n" : "");
    g_string_append_printf (losses, _ ("The %s tab has edits that were not written or saved."),
                            _ (TB_PAGE_GET_CLASS (unsaved)->title));
  }
  if (losses->len == 0)
    return GTK_WINDOW_CLASS (tb_window_parent_class)->close_request (window);
  tb_confirm (GTK_WIDGET (self), _ ("Close Tagbench?"), losses->str, _ ("Close _Anyway"), close_if,
              NULL);
  return GDK_EVENT_STOP;
}

/* Here and not in dispose, which waits for every reference to go. */
static void
tb_window_unrealize (GtkWidget *widget)
{
  TbWindow *self = TB_WINDOW (widget);
  g_autoptr (TbConnection) connection = g_steal_pointer (&self->connection);

  if (connection != NULL) {
    tb_chooser_finish (NULL);
    tb_tabs_stop (self->tabs);
    g_signal_handlers_disconnect_by_data (connection, self);
    g_signal_handlers_disconnect_by_data (self->log_pane, self);
    tb_log_pane_set_session (self->log_pane, NULL, NULL);
    tb_connection_close (connection);
  }
  GTK_WIDGET_CLASS (tb_window_parent_class)->unrealize (widget);
}

static void
add_actions (GtkWidgetClass *class)
{
  static const struct {
    const char *name, *parameter;
    GtkWidgetActionActivateFunc activate;
  } actions[] = {
    { "win.connect", NULL, connect_or_disconnect },
    { "win.disconnect", NULL, disconnect },
    { "win.reconnect", NULL, reconnect },
    { "win.demo", "s", open_demo },
    { "win.refresh-tray", NULL, refresh_tray },
    { "win.new-card", "s", new_card },
    { "win.another-card", NULL, new_card },
    { "win.open", NULL, open_file },
    { "win.open-path", "ay", open_file },
    { "win.log", "s", pass_to_log },
    { "win.page", "s", pass_to_page },
    { "win.toggle-log", NULL, toggle_log },
    { "win.cancel", NULL, cancel },
    { "win.stop-run", NULL, stop_run },
    { "win.step-tab", "i", change_tab },
    { "win.nth-tab", "i", change_tab },
  };

  for (guint i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_class_install_action (class, actions[i].name, actions[i].parameter,
                                     actions[i].activate);
}

/* These come after the focused widget's own, so that Ctrl+Z in an entry undoes its typing. */
static void
add_shortcuts (GtkWidgetClass *class)
{
  static const struct {
    guint key;
    GdkModifierType modifiers;
    const char *action, *target;
  } shortcuts[] = {
    { GDK_KEY_F5, 0, "win.page", "page.read" },
    { GDK_KEY_Return, GDK_CONTROL_MASK, "win.page", "page.write" },
    { GDK_KEY_o, GDK_CONTROL_MASK, "win.page", "page.open" },
    { GDK_KEY_s, GDK_CONTROL_MASK, "win.page", "page.save" },
    { GDK_KEY_z, GDK_CONTROL_MASK, "win.page", "page.undo" },
    { GDK_KEY_f, GDK_CONTROL_MASK, "win.page", "page.find" },
    { GDK_KEY_Escape, 0, "win.cancel", NULL },
    { GDK_KEY_k, GDK_CONTROL_MASK, "win.connect", NULL },
    { GDK_KEY_O, GDK_CONTROL_MASK | GDK_SHIFT_MASK, "win.open", NULL },
    { GDK_KEY_n, GDK_CONTROL_MASK, "win.another-card", NULL },
    { GDK_KEY_F9, 0, "win.toggle-log", NULL },
    { GDK_KEY_l, GDK_CONTROL_MASK, "win.log", "log.focus-send" },
    { GDK_KEY_F, GDK_CONTROL_MASK | GDK_SHIFT_MASK, "win.log", "log.find" },
    { GDK_KEY_S, GDK_CONTROL_MASK | GDK_SHIFT_MASK, "win.log", "log.save" },
    { GDK_KEY_L, GDK_CONTROL_MASK | GDK_SHIFT_MASK, "win.log", "log.clear" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (shortcuts); i++)
    gtk_widget_class_add_binding_action (class, shortcuts[i].key, shortcuts[i].modifiers,
                                         shortcuts[i].action, shortcuts[i].target ? "s" : NULL,
                                         shortcuts[i].target);
  for (int i = 0; i < 9; i++)
    gtk_widget_class_add_binding_action (class, GDK_KEY_1 + i, GDK_ALT_MASK, "win.nth-tab", "i", i);
}

static void
tb_window_class_init (TbWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  widget_class->unrealize = tb_window_unrealize;
  GTK_WINDOW_CLASS (class)->close_request = tb_window_close_request;
  add_actions (widget_class);
  add_shortcuts (widget_class);
  g_type_ensure (TB_TYPE_CONNECTION_BAR);
  g_type_ensure (TB_TYPE_LOG_PANE);
  g_type_ensure (TB_TYPE_TABS);
  g_type_ensure (TB_TYPE_TRAY);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/window/window.ui");
  gtk_widget_class_bind_template_child (widget_class, TbWindow, bar);
  gtk_widget_class_bind_template_child (widget_class, TbWindow, banner);
  gtk_widget_class_bind_template_child (widget_class, TbWindow, tray);
  gtk_widget_class_bind_template_child (widget_class, TbWindow, tabs);
  gtk_widget_class_bind_template_child (widget_class, TbWindow, log_pane);
  gtk_widget_class_bind_template_child (widget_class, TbWindow, paned);
  gtk_widget_class_bind_template_child (widget_class, TbWindow, show_log);
  gtk_widget_class_bind_template_callback (widget_class, on_banner_cancel);
  gtk_widget_class_bind_template_callback (widget_class, on_show_request);
  gtk_widget_class_bind_template_callback (widget_class, on_add_rows);
  gtk_widget_class_bind_template_callback (widget_class, reveal_log);
  gtk_widget_class_bind_template_callback (widget_class, update_panes);
}

static void
tb_window_init (TbWindow *self)
{
  GtkDropTarget *drop = gtk_drop_target_new (G_TYPE_FILE, GDK_ACTION_COPY);

  gtk_widget_init_template (GTK_WIDGET (self));
  self->connection = tb_connection_new ();
  g_object_connect (self->connection, "swapped-signal-after::changed", on_connection_changed, self,
                    "swapped-signal::info-changed", on_info_changed, self,
                    "swapped-signal::problem", on_problem, self, NULL);
  tb_log_pane_set_log (self->log_pane, tb_connection_get_log (self->connection));
  tb_connection_bar_start (self->bar, self->connection);
  tb_tray_start (self->tray, self->connection);
  tb_tabs_start (self->tabs, self->connection);
  tb_wedge_attach (GTK_WINDOW (self), self->tabs);
  g_signal_connect_swapped (drop, "drop", G_CALLBACK (on_drop), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (drop));

  tb_prefs_bind ("window", "width", self, "default-width");
  tb_prefs_bind ("window", "height", self, "default-height");
  tb_prefs_bind ("window", "maximized", self, "maximized");
  tb_prefs_bind ("window", "log", self->show_log, "active");
  tb_prefs_bind ("window", "divider-moved", self->paned, "position-set");
  if (!tb_prefs_get_boolean ("window", "divider-moved", FALSE))
    tb_prefs_set_string ("window", "divider", NULL);
  tb_prefs_bind ("window", "divider", self->paned, "position");
}

TbWindow *
tb_window_new (GtkApplication *application)
{
  return g_object_new (TB_TYPE_WINDOW, "application", application, NULL);
}

TbConnection *
tb_window_get_connection (TbWindow *self)
{
  return self->connection;
}

TbTabs *
tb_window_get_tabs (TbWindow *self)
{
  return self->tabs;
}

gboolean
tb_window_is_busy (TbWindow *self)
{
  return self->opening > 0 || tb_tasks_count () > 0 || tb_connection_is_busy (self->connection) ||
         tb_log_pane_is_busy (self->log_pane);
}
