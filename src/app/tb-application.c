#include "app/tb-application.h"

#include "app/tb-options.h"
#include "app/tb-page-private.h"
#include "app/tb-prefs.h"
#include "app/widgets/tb-hex-entry.h"
#include "app/widgets/tb-plot.h"
#include "app/widgets/tb-verdict.h"
#include "tb-build.h"

#define RESOURCES "/org/tagbench/Tagbench/"

struct _TbApplication {
  AdwApplication parent_instance;
  TbOptions options;
  TbConnection *connection;
};

G_DEFINE_FINAL_TYPE (TbApplication, tb_application, ADW_TYPE_APPLICATION)

static int
tb_application_handle_local_options (GApplication *application, GVariantDict *options)
{
  TbApplication *self = TB_APPLICATION (application);
  g_autoptr (GError) error = NULL;

  if (g_variant_dict_contains (options, "version")) {
    g_print ("tagbench %s\n", TB_VERSION);
    return EXIT_SUCCESS;
  }
  if (tb_options_read (&self->options, options, &error))
    return -1;
  g_printerr ("%s\n", error->message);
  return tb_error_exit_code (error);
}

static void
load_styles (void)
{
  g_autoptr (GtkCssProvider) provider = gtk_css_provider_new ();

  gtk_css_provider_load_from_resource (provider, RESOURCES "window/all.css");
  gtk_style_context_add_provider_for_display (gdk_display_get_default (),
                                              GTK_STYLE_PROVIDER (provider),
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

/* The first SVG loads librsvg and the table of file types. A thread does that while GTK reads its
 * theme. */
static gpointer
warm_up_icons (gpointer unused)
{
  g_autoptr (GdkPixbuf) icon =
      gdk_pixbuf_new_from_resource (RESOURCES "icons/scalable/actions/tb-start-symbolic.svg", NULL);

  return NULL;
}

static void
apply_style (const char *style)
{
  adw_style_manager_set_color_scheme (adw_style_manager_get_default (),
                                      g_str_equal (style, "dark")    ? ADW_COLOR_SCHEME_FORCE_DARK
                                      : g_str_equal (style, "light") ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                                                     : ADW_COLOR_SCHEME_DEFAULT);
}

static void
set_style (GSimpleAction *action, GVariant *value, gpointer user_data)
{
  apply_style (g_variant_get_string (value, NULL));
  tb_prefs_set_string ("window", "style", g_variant_get_string (value, NULL));
  g_simple_action_set_state (action, value);
}

static void
set_sounds (GSimpleAction *action, GVariant *value, gpointer user_data)
{
  tb_prefs_set_boolean ("window", "sounds", g_variant_get_boolean (value));
  g_simple_action_set_state (action, value);
}

/* The action's name is that of the layout, and of the window in it. */
static void
show_window (GSimpleAction *action, GVariant *parameter, gpointer application)
{
  const char *name = g_action_get_name (G_ACTION (action));
  g_autofree char *path = g_strconcat (RESOURCES "window/", name, ".ui", NULL);
  g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource (path);
  GtkWindow *window = GTK_WINDOW (gtk_builder_get_object (builder, name));

  if (ADW_IS_ABOUT_WINDOW (window))
    adw_about_window_set_version (ADW_ABOUT_WINDOW (window), TB_VERSION);
  gtk_window_set_transient_for (window, gtk_application_get_active_window (application));
  gtk_window_set_destroy_with_parent (window, TRUE);
  gtk_window_present (window);
}

static void
set_state (GApplication *application, const char *action, GVariant *state)
{
  g_simple_action_set_state (
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (application), action)), state);
}

static void
tb_application_startup (GApplication *application)
{
  static const GActionEntry actions[] = {
    { .name = "style", .parameter_type = "s", .state = "'system'", .change_state = set_style },
    { .name = "sounds", .state = "true", .change_state = set_sounds },
    { .name = "shortcuts", .activate = show_window },
    { .name = "help", .activate = show_window },
    { .name = "about", .activate = show_window },
  };
  /* These come before the focused widget's own keys. */
  static const char *const accelerators[][4] = {
    { "app.shortcuts", "<Control>question" },       { "app.help", "F1" },
    { "window.close", "<Control>q", "<Control>w" }, { "win.step-tab(1)", "<Control>Page_Down" },
    { "win.step-tab(-1)", "<Control>Page_Up" },
  };
  g_autofree char *style = tb_prefs_get_string ("window", "style", "system");
  GThread *icons = g_thread_new ("icons", warm_up_icons, NULL);

  G_APPLICATION_CLASS (tb_application_parent_class)->startup (application);
  g_thread_join (icons);
  gtk_window_set_default_icon_name (TB_APP_ID);
  load_styles ();
  g_action_map_add_action_entries (G_ACTION_MAP (application), actions, G_N_ELEMENTS (actions),
                                   application);
  apply_style (style);
  set_state (application, "style", g_variant_new_string (style));
  set_state (application, "sounds",
             g_variant_new_boolean (tb_prefs_get_boolean ("window", "sounds", TRUE)));
  for (guint i = 0; i < G_N_ELEMENTS (accelerators); i++)
    gtk_application_set_accels_for_action (GTK_APPLICATION (application), accelerators[i][0],
                                           &accelerators[i][1]);
}

static void
tb_application_open (GApplication *application, GFile **files, int count, const char *hint)
{
  TbApplication *self = TB_APPLICATION (application);
  TbWindow *window = TB_WINDOW (gtk_application_get_active_window (GTK_APPLICATION (self)));

  if (window == NULL) {
    window = tb_window_new (GTK_APPLICATION (self));
    g_set_object (&self->connection, tb_window_get_connection (window));
    tb_options_apply (&self->options, window);
  }
  gtk_window_present (GTK_WINDOW (window));
  for (int i = 0; i < count; i++)
    if (g_file_peek_path (files[i]) != NULL)
      tb_window_open_file (window, g_file_peek_path (files[i]));
}

static void
tb_application_activate (GApplication *application)
{
  tb_application_open (application, NULL, 0, NULL);
}

/* The window has gone, but a card may be between a write and its read-back. */
static void
tb_application_shutdown (GApplication *application)
{
  TbConnection *connection = TB_APPLICATION (application)->connection;

  while (tb_tasks_count () > 0 || (connection != NULL && tb_connection_is_busy (connection)))
    g_main_context_iteration (NULL, TRUE);
  tb_prefs_close ();
  G_APPLICATION_CLASS (tb_application_parent_class)->shutdown (application);
}

static void
tb_application_finalize (GObject *object)
{
  TbApplication *self = TB_APPLICATION (object);

  tb_options_clear (&self->options);
  g_clear_object (&self->connection);
  G_OBJECT_CLASS (tb_application_parent_class)->finalize (object);
}

static void
tb_application_class_init (TbApplicationClass *class)
{
  GApplicationClass *application_class = G_APPLICATION_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tb_application_finalize;
  application_class->handle_local_options = tb_application_handle_local_options;
  application_class->startup = tb_application_startup;
  application_class->activate = tb_application_activate;
  application_class->open = tb_application_open;
  application_class->shutdown = tb_application_shutdown;

  /* Any template may name these. */
  g_type_ensure (TB_TYPE_HEX_ENTRY);
  g_type_ensure (TB_TYPE_PLOT);
  g_type_ensure (TB_TYPE_STATUS_BAR);
  g_type_ensure (TB_TYPE_VERDICT);
}

static void
tb_application_init (TbApplication *self)
{
  tb_options_declare (G_APPLICATION (self));
}

TbApplication *
tb_application_new (void)
{
  g_set_application_name ("Tagbench");
  /* Each start is a process of its own, so that two readers can be used side by side. */
  return g_object_new (TB_TYPE_APPLICATION, "application-id", TB_APP_ID, "flags",
                       G_APPLICATION_NON_UNIQUE | G_APPLICATION_HANDLES_OPEN, NULL);
}
