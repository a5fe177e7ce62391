#include "app/log/tb-log-filter-bar.h"

#include "app/widgets/tb-tone.h"
#include "core/tb-i18n.h"

struct _TbLogFilterBar {
  GtkBox parent_instance;

  GtkEditable *log_filter;
  GtkToggleButton *errors_only;
  GtkMenuButton *filter_menu;
  GtkLabel *filter_choice;
  GMenuModel *directions;

  GSimpleActionGroup *actions;
  const TbProtocol *protocol;
  const TbCommand *command;
  gboolean hide_tx, hide_rx;
};

G_DEFINE_FINAL_TYPE (TbLogFilterBar, tb_log_filter_bar, GTK_TYPE_BOX)

static guint changed_signal;

static void
filter_changed (TbLogFilterBar *self)
{
  const char *direction = self->hide_rx ? "TX" : self->hide_tx ? "RX" : NULL;
  const char *command = self->command != NULL ? _ (self->command->label) : NULL;
  g_autofree char *choice =
      direction != NULL ? g_strjoin (" · ", direction, command, NULL) : g_strdup (command);

  gtk_label_set_text (self->filter_choice, choice != NULL ? choice : _ ("All Frames"));
  tb_widget_set_class (GTK_WIDGET (self->filter_choice), "accent", choice != NULL);
  g_signal_emit (self, changed_signal, 0);
}

static void
choose_direction (GSimpleAction *action, GVariant *state, gpointer user_data)
{
  TbLogFilterBar *self = user_data;

  self->hide_tx = g_str_equal (g_variant_get_string (state, NULL), "rx");
  self->hide_rx = g_str_equal (g_variant_get_string (state, NULL), "tx");
  g_simple_action_set_state (action, state);
  filter_changed (self);
}

static void
choose_command (GSimpleAction *action, GVariant *state, gpointer user_data)
{
  TbLogFilterBar *self = user_data;

  tb_log_filter_bar_set_command (
      self, self->protocol != NULL
                ? tb_protocol_command (self->protocol, g_variant_get_string (state, NULL))
                : NULL);
}

void
tb_log_filter_bar_set_command (TbLogFilterBar *self, const TbCommand *command)
{
  GAction *action = g_action_map_lookup_action (G_ACTION_MAP (self->actions), "command");

  self->command = command;
  g_simple_action_set_state (G_SIMPLE_ACTION (action),
                             g_variant_new_string (command != NULL ? command->name : ""));
  filter_changed (self);
}

/* A submenu for each group of commands. */
static void
append_commands (GMenu *menu, const TbProtocol *protocol)
{
  g_autoptr (GHashTable) groups =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_object_unref);

  for (const TbCommand *command = protocol->commands; command->name != NULL; command++) {
    GMenu *group = g_hash_table_lookup (groups, _ (command->group));
    g_autofree char *action = g_strconcat ("filter.command::", command->name, NULL);

    if (group == NULL) {
      group = g_menu_new ();
      g_hash_table_insert (groups, _ (command->group), group);
      g_menu_append_submenu (menu, _ (command->group), G_MENU_MODEL (group));
    }
    g_menu_append (group, _ (command->label), action);
  }
}

/* Made when it is first wanted, as it may have a hundred items. */
static void
create_menu (GtkMenuButton *button, gpointer user_data)
{
  TbLogFilterBar *self = user_data;

  if (gtk_menu_button_get_popover (button) != NULL)
    return;

  g_autoptr (GMenu) menu = g_menu_new ();
  g_autoptr (GMenu) commands = g_menu_new ();

  g_menu_append (commands, _ ("All Commands"), "filter.command::");
  if (self->protocol != NULL)
    append_commands (commands, self->protocol);
  g_menu_append_section (menu, NULL, self->directions);
  g_menu_append_section (menu, NULL, G_MENU_MODEL (commands));
  gtk_menu_button_set_menu_model (button, G_MENU_MODEL (menu));
}

void
tb_log_filter_bar_set_protocol (TbLogFilterBar *self, const TbProtocol *protocol)
{
  if (protocol == self->protocol)
    return;
  self->protocol = protocol;
  gtk_menu_button_set_popover (self->filter_menu, NULL);
  if (self->command != NULL)
    tb_log_filter_bar_set_command (self, NULL);
}

TbLogFilterSpec
tb_log_filter_bar_get_spec (TbLogFilterBar *self)
{
  return (TbLogFilterSpec){ .hide_tx = self->hide_tx,
                            .hide_rx = self->hide_rx,
                            .errors_only = gtk_toggle_button_get_active (self->errors_only),
                            .command = self->command,
                            .text = gtk_editable_get_text (self->log_filter) };
}

void
tb_log_filter_bar_reset (TbLogFilterBar *self)
{
  gtk_editable_set_text (self->log_filter, "");
  gtk_toggle_button_set_active (self->errors_only, FALSE);
  tb_log_filter_bar_set_command (self, NULL);
  g_action_group_change_action_state (G_ACTION_GROUP (self->actions), "direction",
                                      g_variant_new_string ("both"));
}

void
tb_log_filter_bar_focus (TbLogFilterBar *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->log_filter));
}

static void
tb_log_filter_bar_finalize (GObject *object)
{
  g_clear_object (&TB_LOG_FILTER_BAR (object)->actions);
  G_OBJECT_CLASS (tb_log_filter_bar_parent_class)->finalize (object);
}

static void
tb_log_filter_bar_class_init (TbLogFilterBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tb_log_filter_bar_finalize;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/log/log-filter-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, TbLogFilterBar, log_filter);
  gtk_widget_class_bind_template_child (widget_class, TbLogFilterBar, errors_only);
  gtk_widget_class_bind_template_child (widget_class, TbLogFilterBar, filter_menu);
  gtk_widget_class_bind_template_child (widget_class, TbLogFilterBar, filter_choice);
  gtk_widget_class_bind_template_child (widget_class, TbLogFilterBar, directions);
  gtk_widget_class_bind_template_callback (widget_class, filter_changed);
  gtk_widget_class_bind_template_callback (widget_class, tb_log_filter_bar_reset);
  changed_signal = g_signal_new ("changed", TB_TYPE_LOG_FILTER_BAR, G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);
}

static void
tb_log_filter_bar_init (TbLogFilterBar *self)
{
  static const GActionEntry entries[] = {
    { "direction", .parameter_type = "s", .state = "'both'", .change_state = choose_direction },
    { "command", .parameter_type = "s", .state = "''", .change_state = choose_command },
  };

  gtk_widget_init_template (GTK_WIDGET (self));
  self->actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries),
                                   self);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "filter", G_ACTION_GROUP (self->actions));
  gtk_menu_button_set_create_popup_func (self->filter_menu, create_menu, self, NULL);
}
