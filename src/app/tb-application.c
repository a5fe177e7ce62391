#include "app/tb-application.h"

#include "app/tb-page-private.h"
#include "app/tb-pages.h"
#include "app/tb-prefs.h"
#include "app/tb-window.h"
#include "app/widgets/tb-hex-entry.h"
#include "app/widgets/tb-plot.h"
#include "app/widgets/tb-verdict.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "tb-build.h"

#define RESOURCES "/org/tagbench/Tagbench/"
#define FASTEST_BAUD 4000000

struct _TbApplication {
  AdwApplication parent_instance;
  TbTarget target; /* from the options; its port is NULL where none was given */
  char *tab;
  TbConnection *connection;
};

G_DEFINE_FINAL_TYPE (TbApplication, tb_application, ADW_TYPE_APPLICATION)

static gboolean
read_number (GVariantDict *options, const char *name, gint64 min, gint64 max, gint64 *number,
             GError **error)
{
  g_autofree char *option = g_strconcat ("--", name, NULL);
  const char *text = NULL;

  return !g_variant_dict_lookup (options, name, "&s", &text) ||
         tb_number_parse (text, min, max, option, number, error);
}

static gboolean
read_target (TbTarget *target, GVariantDict *options, GError **error)
{
  const char *reader = "auto";
  gint64 baud = 0, address = -1;

  g_variant_dict_lookup (options, "port", "s", &target->port);
  g_variant_dict_lookup (options, "reader", "&s", &reader);
  if (g_ascii_strcasecmp (reader, "auto") != 0) {
    target->protocol = tb_protocol_find (reader, error);
    if (target->protocol == NULL)
      return FALSE;
  }
  if (!read_number (options, "baud", 1, FASTEST_BAUD, &baud, error) ||
      !read_number (options, "address", 0, G_MAXUINT8, &address, error))
    return FALSE;
  target->baud = baud;
  target->address = (int) address;
  if (target->port == NULL && (target->protocol != NULL || baud != 0 || address >= 0))
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("--reader, --baud and --address need --port. For the demo bench, use --port "
                       "demo:"));
  return TRUE;
}

static gboolean
check_tab (const char *name, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (TbPageClass *const *class = tb_pages_list (); *class != NULL; class ++) {
    if (g_str_equal ((*class)->name, name))
      return TRUE;
    g_string_append_printf (names, names->len > 0 ? ", %s" : "%s", (*class)->name);
  }
  return tb_fail (error, TB_ERROR_INVALID, _ ("There is no tab “%s”; use one of: %s."), name,
                  names->str);
}

static int
tb_application_handle_local_options (GApplication *application, GVariantDict *options)
{
  TbApplication *self = TB_APPLICATION (application);
  g_autoptr (GError) error = NULL;

  if (g_variant_dict_contains (options, "version")) {
    g_print ("tagbench %s\n", TB_VERSION);
    return EXIT_SUCCESS;
  }
  if (read_target (&self->target, options, &error) &&
      (!g_variant_dict_lookup (options, "tab", "s", &self->tab) || check_tab (self->tab, &error)))
    return -1;
  g_printerr ("%s\n", error->message);
  return tb_error_exit_code (error);
}

static void
load_styles (void)
{
  g_auto (GStrv) areas = g_resources_enumerate_children (RESOURCES, 0, NULL);

  for (char **area = areas; *area != NULL; area++) {
    g_autofree char *path = g_strconcat (RESOURCES, *area, "style.css", NULL);

    if (!g_resources_get_info (path, 0, NULL, NULL, NULL))
      continue;

    g_autoptr (GtkCssProvider) provider = gtk_css_provider_new ();

    gtk_css_provider_load_from_resource (provider, path);
    gtk_style_context_add_provider_for_display (gdk_display_get_default (),
                                                GTK_STYLE_PROVIDER (provider),
                                                GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
  }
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

  G_APPLICATION_CLASS (tb_application_parent_class)->startup (application);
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
    if (self->target.port != NULL)
      tb_connection_open (self->connection, &self->target);
    if (self->tab != NULL)
      tb_tabs_show (tb_window_get_tabs (window), self->tab);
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

  g_free ((char *) self->target.port);
  g_free (self->tab);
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
  GApplication *application = G_APPLICATION (self);
  const struct {
    const char *name, *value, *help;
  } options[] = {
    { "port", "PORT",
      _ ("Connect at once: a serial device, tcp://host:port, demo: or replay:FILE") },
    { "reader", "READER", _ ("ls68, em125, animal134, rw134, uhf, or auto (the default)") },
    { "baud", "N", _ ("The rate; the default is the reader’s factory setting") },
    { "address", "N", _ ("The address; the default is the reader’s factory setting") },
    { "tab", "NAME", _ ("The tab to show first") },
    { "version", NULL, _ ("Show the version") },
  };

  for (guint i = 0; i < G_N_ELEMENTS (options); i++)
    g_application_add_main_option (application, options[i].name, 0, G_OPTION_FLAG_NONE,
                                   options[i].value ? G_OPTION_ARG_STRING : G_OPTION_ARG_NONE,
                                   options[i].help, options[i].value);
  g_application_set_option_context_parameter_string (application, _ ("[FILE…]"));
  g_application_set_option_context_summary (application, _ ("A workbench for serial RFID readers"));
  g_application_set_option_context_description (application,
                                                "  tagbench --port /dev/ttyUSB0\n"
                                                "  tagbench --port demo: --reader uhf\n"
                                                "  tagbench card.nfc\n");
}

TbApplication *
tb_application_new (void)
{
  g_set_application_name ("Tagbench");
  /* Each start is a process of its own, so that two readers can be used side by side. */
  return g_object_new (TB_TYPE_APPLICATION, "application-id", TB_APP_ID, "flags",
                       G_APPLICATION_NON_UNIQUE | G_APPLICATION_HANDLES_OPEN, NULL);
}
