#include "app/config/tb-parameters-page.h"

#include "app/config/tb-bus-view.h"
#include "app/config/tb-eeprom-view.h"
#include "app/config/tb-settings-view.h"
#include "app/widgets/tb-controls.h"
#include "core/tb-i18n.h"
#include "jobs/config/tb-config-actions.h"
#include "jobs/config/tb-config-profile.h"
#include "store/config/tb-eeprom-file.h"
#include "store/config/tb-settings-file.h"

struct _TbParametersPage {
  TbPage parent;

  GtkStack *views;
  GtkBox *actions;
  TbSettingsView *settings;
  TbEepromView *eeprom;
};

G_DEFINE_FINAL_TYPE (TbParametersPage, tb_parameters_page, TB_TYPE_PAGE)

static void
read_again (TbParametersPage *self)
{
  tb_settings_view_note_reset (self->settings);
  tb_settings_view_outdate (self->settings);
}

static gboolean
perform (TbJob *job, gpointer data, GError **error)
{
  return ((const TbReaderAction *) data)->run (job, error);
}

static void
performed (TbPage *page, gpointer data, const GError *error)
{
  const TbReaderAction *action = data;

  if (error == NULL && (action->run == tb_config_reset || action->run == tb_config_forget_profile))
    read_again (TB_PARAMETERS_PAGE (page));
}

static void
on_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TbPage *page = TB_PAGE (widget);
  const TbReaderAction *action = tb_reader_action_find (
      tb_page_get_protocol (page),
      parameter != NULL ? g_variant_get_string (parameter, NULL) : "reset", NULL);

  if (action != NULL)
    tb_page_run (page,
                 &(TbTask){ .title = _ (action->label),
                            .run = perform,
                            .finished = performed,
                            .free_data = g_free,
                            .success = _ (action->done) },
                 g_memdup2 (action, sizeof *action));
}

static void
sync_actions (TbPage *page)
{
  gboolean ready = tb_page_is_ready (page);

  gtk_widget_action_set_enabled (GTK_WIDGET (page), "page.do", ready);
  gtk_widget_action_set_enabled (GTK_WIDGET (page), "page.reset", ready);
}

static void
add_action (TbParametersPage *self, const TbReaderAction *action)
{
  GtkWidget *button = gtk_button_new_with_label (_ (action->label));

  gtk_widget_set_tooltip_text (button, _ (action->help));
  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "s", action->name);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "page.do");
  gtk_box_append (self->actions, button);
}

static void
on_connected (TbPage *page)
{
  TbParametersPage *self = TB_PARAMETERS_PAGE (page);
  const TbProtocol *protocol = tb_page_get_protocol (page);

  tb_box_empty (self->actions);
  for (const TbReaderAction *action = tb_reader_actions; action->name != NULL; action++)
    if (action->protocol == protocol)
      add_action (self, action);
  if (protocol != &tb_protocol_ls68 &&
      gtk_stack_get_visible_child (self->views) == GTK_WIDGET (self->eeprom))
    gtk_stack_set_visible_child (self->views, GTK_WIDGET (self->settings));
  gtk_stack_page_set_visible (gtk_stack_get_page (self->views, GTK_WIDGET (self->eeprom)),
                              protocol == &tb_protocol_ls68);
  read_again (self);
}

static gboolean
prepare_reader (TbJob *job, gpointer data, GError **error)
{
  return tb_config_use_whole_profile (job, error);
}

static int
rate_file (const char *path, GBytes *head)
{
  return tb_config_text_sniff (head, &tb_settings_format) ||
                 tb_config_text_sniff (head, &tb_eeprom_format)
             ? 100
             : 0;
}

static void
open_file (TbPage *page, const char *path)
{
  TbParametersPage *self = TB_PARAMETERS_PAGE (page);
  gboolean copy = g_str_has_suffix (path, ".eeprom");

  gtk_stack_set_visible_child_name (self->views, copy ? "eeprom" : "settings");
  if (copy)
    tb_eeprom_view_open (self->eeprom, path);
  else
    tb_settings_view_open (self->settings, path);
}

static gboolean
has_unsaved (TbPage *page)
{
  TbParametersPage *self = TB_PARAMETERS_PAGE (page);

  return tb_settings_view_has_edits (self->settings) || tb_eeprom_view_has_edits (self->eeprom);
}

static void
tb_parameters_page_class_init (TbParametersPageClass *class)
{
  static const TbProtocol *const protocols[] = { &tb_protocol_ls68, &tb_protocol_uhf, NULL };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  TbPageClass *page_class = TB_PAGE_CLASS (class);

  page_class->name = "parameters";
  page_class->title = N_ ("Parameters");
  page_class->icon_name = "tb-parameters-symbolic";
  page_class->protocols = protocols;
  page_class->connected = on_connected;
  page_class->prepare_reader = prepare_reader;
  page_class->rate_file = rate_file;
  page_class->open_file = open_file;
  page_class->has_unsaved = has_unsaved;

  g_type_ensure (TB_TYPE_BUS_VIEW);
  g_type_ensure (TB_TYPE_EEPROM_VIEW);
  g_type_ensure (TB_TYPE_SETTINGS_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class, TB_CONFIG_UI "parameters-page.ui");
  tb_bind_child (class, TbParametersPage, views);
  tb_bind_child (class, TbParametersPage, actions);
  tb_bind_child (class, TbParametersPage, settings);
  tb_bind_child (class, TbParametersPage, eeprom);
  tb_bind_callback (class, read_again);
  gtk_widget_class_install_action (widget_class, "page.do", "s", on_action);
  gtk_widget_class_install_action (widget_class, "page.reset", NULL, on_action);
  tb_views_forward (widget_class, "page.read");
  tb_views_forward (widget_class, "page.write");
  tb_views_forward (widget_class, "page.open");
  tb_views_forward (widget_class, "page.save");
  tb_views_forward (widget_class, "page.undo");
}

static void
tb_parameters_page_init (TbParametersPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  tb_views_attach (TB_PAGE (self), self->views);
  g_signal_connect (self, "notify::ready", G_CALLBACK (sync_actions), NULL);
}
