#include "window/tb-test-window.h"

#include "app/tb-application.h"
#include "app/tb-page-private.h"
#include "app/tb-prefs.h"
#include "app/tb-wedge.h"
#include "app/tb-window.h"
#include "app/widgets/tb-dialogs.h"
#include "window/tb-test-widgets.h"

#define PATIENCE_US ((gint64) 60 * G_USEC_PER_SEC)
#define WIDTH 1280
#define HEIGHT 720

static TbApplication *application;

static TbTabs *
tabs_of (TbUi *ui)
{
  return tb_window_get_tabs (TB_WINDOW (ui->window));
}

static TbConnection *
connection_of (TbUi *ui)
{
  return tb_window_get_connection (TB_WINDOW (ui->window));
}

static void G_GNUC_NORETURN G_GNUC_PRINTF (2, 3) fail (TbUi *ui, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_autofree char *why = g_strdup_vprintf (format, args);
  va_end (args);
  if (ui != NULL) {
    g_autofree char *text = g_strdelimit (g_strdup (tb_ui_text (ui, NULL)), "\n", '|');

    g_printerr ("The window shows: %s\n", text);
  }
  g_assertion_message (G_LOG_DOMAIN, __FILE__, __LINE__, G_STRFUNC, why);
  abort ();
}

static gboolean
wake (gpointer user_data)
{
  return G_SOURCE_CONTINUE;
}

static void
settle (void)
{
  for (guint i = 0; i < 100 && g_main_context_iteration (NULL, FALSE); i++)
    continue;
}

void
tb_ui_step (TbUi *ui, gint64 since, const char *awaited)
{
  guint alarm = g_timeout_add (10, wake, NULL);

  if (g_get_monotonic_time () - since > PATIENCE_US)
    fail (ui, "Gave up waiting for %s", awaited);
  g_main_context_iteration (NULL, TRUE);
  g_source_remove (alarm);
}

#define WAIT_FOR(ui, condition, awaited)                                                           \
  for (gint64 since = g_get_monotonic_time (); !(condition);)                                      \
  tb_ui_step ((ui), since, (awaited))

void
tb_ui_run_for (guint ms)
{
  gint64 end = g_get_monotonic_time () + (gint64) ms * 1000;

  while (g_get_monotonic_time () < end)
    tb_ui_step (NULL, end, "time to pass");
}

/* GTK starts before the tests hide the system's folders, where its icons are. */
void
tb_ui_init (int *argc, char ***argv)
{
  static const char *const homes[] = { "HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME",
                                       "XDG_STATE_HOME" };

  for (guint i = 0; i < G_N_ELEMENTS (homes); i++)
    g_setenv (homes[i], "/dev/null", TRUE);
  g_setenv ("GTK_A11Y", "test", TRUE);
  g_setenv ("GSETTINGS_BACKEND", "memory", TRUE);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  g_content_type_set_mime_dirs (NULL);
  application = tb_application_new ();
  g_assert_true (g_application_register (G_APPLICATION (application), NULL, NULL));
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, "gtk-cursor-blink",
                FALSE, "gtk-recent-files-enabled", FALSE, NULL);
  tb_chooser_keep_hidden ();
  tb_prefs_close ();
  tb_test_init (argc, argv);
}

static void
connect_to (TbUi *ui, const char *port, const TbProtocol *protocol)
{
  TbTarget target = { port, protocol, 0, -1 };

  if (ui->sim != NULL) {
    target.baud = tb_sim_get_baud (ui->sim);
    target.address = protocol->addressed ? tb_sim_get_address (ui->sim) : -1;
  }
  tb_connection_open (connection_of (ui), &target);
  tb_ui_wait_idle (ui);
  if (tb_connection_get_state (connection_of (ui)) != TB_CONNECTION_ON)
    fail (ui, "Could not connect to %s", port);
}

TbUi *
tb_ui_new (const TbProtocol *protocol)
{
  TbUi *ui = g_new0 (TbUi, 1);

  tb_prefs_set_boolean ("window", "sounds", FALSE);
  /* Unless a test asks for them, no polls come between the exchanges that it counts. */
  tb_prefs_set_boolean ("scan", "continuous", tb_prefs_get_boolean ("scan", "continuous", FALSE));
  g_set_weak_pointer (&ui->window, GTK_WINDOW (tb_window_new (GTK_APPLICATION (application))));
  gtk_window_present (ui->window);
  tb_ui_wait_until (ui, gtk_widget_get_width (GTK_WIDGET (tabs_of (ui))) > 0);
  if (protocol != NULL) {
    connect_to (ui, TB_PORT_DEMO, protocol);
    ui->sim = tb_sim_ref (tb_ui_get_demo (ui));
  }
  return ui;
}

TbUi *
tb_ui_new_on_pty (TbSim *sim)
{
  TbUi *ui = tb_ui_new (NULL);
  g_autoptr (GError) error = NULL;

  ui->sim = tb_sim_ref (sim);
  ui->pty = tb_sim_pty_new (sim, TB_SIM_PTY_ANY_RATE, &error);
  g_assert_no_error (error);
  connect_to (ui, tb_sim_pty_get_path (ui->pty), tb_sim_get_protocol (sim));
  return ui;
}

void
tb_ui_free (TbUi *ui)
{
  TbConnection *open = ui->window != NULL ? connection_of (ui) : NULL;
  g_autoptr (TbConnection) connection = open != NULL ? g_object_ref (open) : NULL;

  tb_chooser_finish (NULL);
  while (g_list_model_get_n_items (gtk_window_get_toplevels ()) > 0) {
    GListModel *toplevels = gtk_window_get_toplevels ();
    g_autoptr (GtkWindow) newest =
        g_list_model_get_item (toplevels, g_list_model_get_n_items (toplevels) - 1);

    gtk_window_destroy (newest);
  }
  g_clear_weak_pointer (&ui->window);
  tb_ui_wait_until (NULL,
                    tb_tasks_count () == 0 && !(connection && tb_connection_is_busy (connection)));
  g_clear_object (&connection);
  settle ();
  tb_prefs_close ();
  g_clear_pointer (&ui->pty, tb_sim_pty_free);
  g_clear_pointer (&ui->sim, tb_sim_unref);
  g_free (ui);
}

TbSim *
tb_ui_get_demo (TbUi *ui)
{
  return tb_connection_get_demo (connection_of (ui));
}

TbSimCard *
tb_ui_present (TbUi *ui, const char *model, guint serial)
{
  TbSim *sim = tb_ui_get_demo (ui) != NULL ? tb_ui_get_demo (ui) : ui->sim;
  g_autoptr (TbSimCard) card = tb_sim_card_create (model, serial);

  tb_sim_lock (sim);
  tb_sim_take_all (sim);
  tb_sim_put (sim, card);
  tb_sim_unlock (sim);
  gtk_widget_activate_action (GTK_WIDGET (ui->window), "win.refresh-tray", NULL);
  return card;
}

void
tb_ui_disconnect (TbUi *ui)
{
  tb_connection_close (connection_of (ui));
  tb_ui_wait_idle (ui);
}

TbPage *
tb_ui_show (TbUi *ui, const char *tab)
{
  if (!tb_ui_offers (ui, tab))
    fail (ui, "The tab “%s” is not on offer", tab);

  TbPage *page = tb_tabs_show (tabs_of (ui), tab);

  WAIT_FOR (ui, gtk_widget_get_width (GTK_WIDGET (page)) > 0, tab);
  return page;
}

TbPage *
tb_ui_get_page (TbUi *ui)
{
  return tb_tabs_get_current (tabs_of (ui));
}

gboolean
tb_ui_offers (TbUi *ui, const char *tab)
{
  return tb_tabs_offers (tabs_of (ui), tab);
}

void
tb_ui_open_file (TbUi *ui, const char *path)
{
  tb_window_open_file (TB_WINDOW (ui->window), path);
  tb_ui_wait_idle (ui);
}

GtkWidget *
tb_ui_peek (TbUi *ui, const char *what)
{
  g_autoptr (GPtrArray) roots = tb_widgets_list_windows (ui->window);
  GtkWidget *menu = tb_widgets_find_type (GTK_WIDGET (ui->window), GTK_TYPE_POPOVER);
  GtkWidget *found = NULL;

  if (menu != NULL)
    g_ptr_array_insert (roots, (int) roots->len - 1, menu);
  if (gtk_widget_is_visible (GTK_WIDGET (tb_ui_get_page (ui))))
    g_ptr_array_insert (roots, (int) roots->len - 1, tb_ui_get_page (ui));
  for (guint i = 0; i < roots->len && found == NULL; i++)
    found = tb_widgets_find (roots->pdata[i], what);
  return found;
}

GtkWidget *
tb_ui_find (TbUi *ui, const char *what)
{
  WAIT_FOR (ui, tb_ui_peek (ui, what) != NULL, what);
  return tb_ui_peek (ui, what);
}

/* The control, or for a type the first of that type in it, once it can be used. */
static gpointer
find_usable (TbUi *ui, const char *what, GType type)
{
  g_autofree char *awaited = g_strdup_printf ("“%s” to be sensitive", what);

  WAIT_FOR (ui, gtk_widget_is_sensitive (tb_ui_find (ui, what)), awaited);
  return tb_widgets_find_type (tb_ui_peek (ui, what), type);
}

static void
toggle (GtkWidget *widget, const char *property)
{
  gboolean on = FALSE;

  g_object_get (widget, property, &on, NULL);
  g_object_set (widget, property, !on, NULL);
}

static gboolean
press (GtkWidget *widget)
{
  GtkWidget *expander_row = gtk_widget_get_ancestor (widget, ADW_TYPE_EXPANDER_ROW);

  if (GTK_IS_MENU_BUTTON (widget))
    gtk_menu_button_popup (GTK_MENU_BUTTON (widget));
  else if (GTK_IS_SWITCH (widget))
    toggle (widget, "active");
  else if (GTK_IS_EXPANDER (widget) || expander_row == widget)
    toggle (widget, "expanded");
  else if (g_signal_lookup ("clicked", G_OBJECT_TYPE (widget)) != 0)
    g_signal_emit_by_name (widget, "clicked");
  else
    return gtk_widget_activate (widget);
  return TRUE;
}

void
tb_ui_click (TbUi *ui, const char *what)
{
  GtkWidget *widget = find_usable (ui, what, GTK_TYPE_WIDGET);
  g_autoptr (GtkWidget) held = g_object_ref (widget);

  if (!press (held))
    fail (ui, "“%s” is a %s, which cannot be clicked", what, G_OBJECT_TYPE_NAME (held));
  settle ();
}

void
tb_ui_type (TbUi *ui, const char *what, const char *text)
{
  GtkEditable *entry = find_usable (ui, what, GTK_TYPE_EDITABLE);
  GtkTextView *view = find_usable (ui, what, GTK_TYPE_TEXT_VIEW);

  if (entry != NULL)
    gtk_editable_set_text (entry, text);
  else if (view != NULL)
    gtk_text_buffer_set_text (gtk_text_view_get_buffer (view), text, -1);
  else
    fail (ui, "“%s” takes no text", what);
  if (GTK_IS_SPIN_BUTTON (entry))
    gtk_spin_button_update (GTK_SPIN_BUTTON (entry));
  settle ();
}

void
tb_ui_enter (TbUi *ui, const char *what, const char *text)
{
  tb_ui_type (ui, what, text);
  g_signal_emit_by_name (find_usable (ui, what, GTK_TYPE_TEXT), "activate");
  settle ();
}

void
tb_ui_choose (TbUi *ui, const char *what, const char *item)
{
  GtkWidget *chooser = find_usable (ui, what, ADW_TYPE_COMBO_ROW);
  g_autoptr (GListModel) model = NULL;

  if (chooser == NULL)
    chooser = find_usable (ui, what, GTK_TYPE_DROP_DOWN);
  if (chooser == NULL)
    fail (ui, "“%s” is not a drop-down", what);
  g_object_get (chooser, "model", &model, NULL);
  for (guint i = 0; i < g_list_model_get_n_items (model); i++) {
    g_autoptr (GtkStringObject) string = g_list_model_get_item (model, i);

    if (strstr (gtk_string_object_get_string (string), item) != NULL) {
      g_object_set (chooser, "selected", i, NULL);
      settle ();
      return;
    }
  }
  fail (ui, "“%s” does not offer “%s”", what, item);
}

void
tb_ui_select (TbUi *ui, const char *what, guint position)
{
  GtkListView *view = find_usable (ui, what, GTK_TYPE_LIST_VIEW);
  GtkListBox *box = find_usable (ui, what, GTK_TYPE_LIST_BOX);

  if (view != NULL) {
    tb_ui_wait_until (ui, g_list_model_get_n_items (G_LIST_MODEL (gtk_list_view_get_model (view))) >
                              position);
    gtk_selection_model_select_item (gtk_list_view_get_model (view), position, TRUE);
  } else if (box != NULL) {
    tb_ui_wait_until (ui, gtk_list_box_get_row_at_index (box, (int) position) != NULL);
    gtk_list_box_select_row (box, gtk_list_box_get_row_at_index (box, (int) position));
  } else {
    fail (ui, "“%s” is not a list", what);
  }
  settle ();
}

static GtkEventController *
find_wedge (TbUi *ui)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (GTK_WIDGET (ui->window));

  for (guint i = 0;; i++) {
    g_autoptr (GtkEventController) controller = g_list_model_get_item (controllers, i);

    if (g_strcmp0 (gtk_event_controller_get_name (controller), TB_WEDGE_NAME) == 0)
      return controller;
  }
}

void
tb_ui_wedge (TbUi *ui, const char *text)
{
  GtkEventController *wedge = find_wedge (ui);

  for (const char *at = text;; at++) {
    GtkWidget *focus = gtk_window_get_focus (ui->window);
    char typed[] = { *at, '\0' };
    gboolean taken = FALSE;

    g_signal_emit_by_name (wedge, "key-pressed",
                           *at != '\0' ? gdk_unicode_to_keyval (*at) : GDK_KEY_Return, 0, 0,
                           &taken);
    if (!taken && *at != '\0' && GTK_IS_TEXT (focus))
      g_signal_emit_by_name (focus, "insert-at-cursor", typed);
    else if (!taken && *at == '\0' && focus != NULL)
      press (focus);
    if (*at == '\0')
      break;
  }
  settle ();
}

const char *
tb_ui_text (TbUi *ui, const char *what)
{
  static GString *text;
  GtkWidget *root = what != NULL ? tb_ui_find (ui, what) : NULL;
  g_autoptr (GPtrArray) windows = tb_widgets_list_windows (ui->window);

  text = text != NULL ? g_string_truncate (text, 0) : g_string_new (NULL);
  if (root != NULL)
    tb_widgets_collect_text (root, text);
  for (guint i = 0; root == NULL && i < windows->len; i++)
    if (windows->pdata[i] != NULL)
      tb_widgets_collect_text (windows->pdata[i], text);
  return text->str;
}

gboolean
tb_ui_shows (TbUi *ui, const char *text)
{
  return strstr (tb_ui_text (ui, NULL), text) != NULL;
}

void
tb_ui_wait_text (TbUi *ui, const char *text)
{
  WAIT_FOR (ui, tb_ui_shows (ui, text), text);
}

static AdwMessageDialog *
find_question (TbUi *ui)
{
  g_autoptr (GPtrArray) windows = tb_widgets_list_windows (ui->window);

  for (guint i = 0; i < windows->len; i++)
    if (ADW_IS_MESSAGE_DIALOG (windows->pdata[i]))
      return windows->pdata[i];
  return NULL;
}

static gboolean
is_idle (TbUi *ui)
{
  settle ();
  return !tb_window_is_busy (TB_WINDOW (ui->window)) || find_question (ui) != NULL;
}

void
tb_ui_wait_idle (TbUi *ui)
{
  WAIT_FOR (ui, is_idle (ui), "the work to end");
}

void
tb_ui_assert_status (TbUi *ui, TbTone tone, const char *text)
{
  tb_ui_wait_idle (ui);

  TbStatusBar *status = tb_page_get_status (tb_ui_get_page (ui));
  g_autofree char *said = tb_status_bar_dup_text (status);

  if (tb_status_bar_get_tone (status) != tone || strstr (said, text != NULL ? text : "") == NULL)
    fail (ui, "Expected “%s” in tone %d, but the status is “%s” in tone %d", text, tone, said,
          tb_status_bar_get_tone (status));
}

void
tb_ui_answer (TbUi *ui, const char *text, gboolean yes)
{
  g_autoptr (GString) words = g_string_new (NULL);

  WAIT_FOR (ui, find_question (ui) != NULL, "a question");

  g_autoptr (AdwMessageDialog) dialog = g_object_ref (find_question (ui));

  tb_widgets_collect_text (GTK_WIDGET (dialog), words);
  if (text != NULL && strstr (words->str, text) == NULL)
    fail (ui, "The question does not say “%s”", text);
  adw_message_dialog_response (dialog, yes ? "yes" : "no");
  gtk_window_destroy (GTK_WINDOW (dialog));
  settle ();
}

void
tb_ui_choose_file (TbUi *ui, const char *path)
{
  WAIT_FOR (ui, tb_chooser_is_open (), "a file chooser");
  tb_chooser_finish (path);
  settle ();
}

static void
draw_over (GtkSnapshot *snapshot, GtkWidget *widget, float x, float y)
{
  g_autoptr (GdkPaintable) paintable = gtk_widget_paintable_new (widget);

  gtk_snapshot_save (snapshot);
  gtk_snapshot_translate (snapshot, &GRAPHENE_POINT_INIT (x, y));
  gdk_paintable_snapshot (paintable, snapshot, gdk_paintable_get_intrinsic_width (paintable),
                          gdk_paintable_get_intrinsic_height (paintable));
  gtk_snapshot_restore (snapshot);
}

void
tb_ui_screenshot (TbUi *ui, const char *path)
{
  GtkSnapshot *snapshot = gtk_snapshot_new ();

  tb_ui_run_for (400);

  g_autoptr (GPtrArray) windows = tb_widgets_list_windows (ui->window);
  GtkWidget *menu = tb_widgets_find_type (GTK_WIDGET (ui->window), GTK_TYPE_POPOVER);
  int width = gtk_widget_get_allocated_width (GTK_WIDGET (ui->window));
  int height = gtk_widget_get_allocated_height (GTK_WIDGET (ui->window));

  for (guint i = windows->len; i-- > 0;)
    draw_over (snapshot, windows->pdata[i],
               (width - gtk_widget_get_allocated_width (windows->pdata[i])) >> 1,
               (height - gtk_widget_get_allocated_height (windows->pdata[i])) >> 1);
  if (menu != NULL) {
    GdkPopup *popup = GDK_POPUP (gtk_native_get_surface (GTK_NATIVE (menu)));

    draw_over (snapshot, menu, gdk_popup_get_position_x (popup), gdk_popup_get_position_y (popup));
  }

  g_autoptr (GskRenderNode) node = gtk_snapshot_free_to_node (snapshot);
  g_autoptr (GdkTexture) picture =
      gsk_renderer_render_texture (gtk_native_get_renderer (GTK_NATIVE (ui->window)), node,
                                   &GRAPHENE_RECT_INIT (0, 0, width, height));

  g_assert_true (gdk_texture_save_to_png (picture, path));
}

static void
assert_named (GtkWidget *root, TbWidgetScope scope)
{
  g_autoptr (GString) nameless = g_string_new (NULL);

  tb_widgets_collect_nameless (root, scope, nameless);
  if (nameless->len > 0)
    fail (NULL, "These controls have no accessible name:\n%s", nameless->str);
}

void
tb_ui_assert_all_named (TbUi *ui)
{
  assert_named (GTK_WIDGET (tb_ui_get_page (ui)), TB_WIDGETS_ALL);
}

void
tb_ui_assert_accessible (TbUi *ui)
{
  g_autoptr (GPtrArray) windows = tb_widgets_list_windows (ui->window);

  for (guint i = 0; i < windows->len; i++)
    assert_named (windows->pdata[i], TB_WIDGETS_SHOWING);
}

void
tb_ui_assert_fits (TbUi *ui)
{
  g_autoptr (GPtrArray) windows = tb_widgets_list_windows (ui->window);

  for (guint i = 0; i < windows->len; i++) {
    int width = 0, height = 0;

    gtk_widget_measure (windows->pdata[i], GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL,
                        NULL);
    gtk_widget_measure (windows->pdata[i], GTK_ORIENTATION_VERTICAL, MAX (width, WIDTH), &height,
                        NULL, NULL, NULL);
    if (width > WIDTH || height > HEIGHT)
      fail (ui, "A %s needs %d × %d", G_OBJECT_TYPE_NAME (windows->pdata[i]), width, height);
  }
}
