#include "app/tb-options.h"

#include "app/tb-pages.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"

#define FASTEST_BAUD 4000000

void
tb_options_declare (GApplication *application)
{
  const struct {
    const char *name, *value, *help;
  } options[] = {
    { "port", "PORT",
      _ ("Connect at once: a serial device, tcp://host:port, demo: or replay:FILE") },
    { "reader", "READER", _ ("ls68, em125, animal134, rw134, uhf, or auto (the default)") },
    { "baud", "N", _ ("The rate; the default is the reader’s factory setting") },
    { "address", "N", _ ("The address; the default is the reader’s factory setting") },
    { "tab", "NAME", _ ("The tab to show first") },
    { "card", "KIND", _ ("A card to put on the demo bench, such as ntag213-used") },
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

static gboolean
check_card (const char *id, const TbTarget *target, GError **error)
{
  g_autoptr (GPtrArray) models =
      tb_sim_models_for (target->protocol != NULL ? target->protocol : &tb_protocol_ls68);
  g_autoptr (GString) ids = g_string_new (NULL);

  if (g_strcmp0 (target->port, TB_PORT_DEMO) != 0)
    return tb_fail (error, TB_ERROR_INVALID, _ ("--card needs --port demo:"));
  if (g_ptr_array_find (models, tb_sim_model_find (id), NULL))
    return TRUE;
  for (guint i = 0; i < models->len; i++)
    g_string_append_printf (ids, i > 0 ? ", %s" : "%s",
                            ((const TbSimModel *) models->pdata[i])->id);
  return tb_fail (error, TB_ERROR_INVALID, _ ("This reader has no demo card “%s”; use one of: %s."),
                  id, ids->str);
}

gboolean
tb_options_read (TbOptions *self, GVariantDict *given, GError **error)
{
  g_variant_dict_lookup (given, "tab", "s", &self->tab);
  g_variant_dict_lookup (given, "card", "s", &self->card);
  return read_target (&self->target, given, error) &&
         (self->tab == NULL || check_tab (self->tab, error)) &&
         (self->card == NULL || check_card (self->card, &self->target, error));
}

void
tb_options_apply (const TbOptions *self, TbWindow *window)
{
  if (self->target.port != NULL)
    tb_connection_open (tb_window_get_connection (window), &self->target);
  if (self->card != NULL)
    gtk_widget_activate_action (GTK_WIDGET (window), "win.new-card", "s", self->card);
  if (self->tab != NULL)
    tb_tabs_show (tb_window_get_tabs (window), self->tab);
}

void
tb_options_clear (TbOptions *self)
{
  g_free ((char *) self->target.port);
  g_free (self->tab);
  g_free (self->card);
}
