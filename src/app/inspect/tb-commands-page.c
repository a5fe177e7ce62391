#include "app/inspect/tb-commands-private.h"

#include "app/tb-prefs.h"
#include "core/tb-i18n.h"
#include "jobs/inspect/tb-copy-as.h"
#include "jobs/inspect/tb-step-request.h"

G_DEFINE_FINAL_TYPE (TbCommandsPage, tb_commands_page, TB_TYPE_PAGE)

static void
update_actions (TbCommandsPage *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  gboolean ready = tb_page_is_ready (TB_PAGE (self));
  gboolean composed = tb_command_form_get_request (self->form) != NULL;
  gboolean has_steps = tb_step_table_count (self->table) > 0;

  gtk_widget_action_set_enabled (widget, "page.write", ready && composed);
  gtk_widget_action_set_enabled (widget, "page.add-request", composed);
  gtk_widget_action_set_enabled (widget, "page.copy-as", composed);
  gtk_widget_action_set_enabled (widget, "page.run", ready && has_steps);
  gtk_widget_action_set_enabled (widget, "page.clear", has_steps);
  gtk_widget_action_set_enabled (widget, "page.save", has_steps);
  tb_step_table_set_can_send (self->table, ready);
}

void
tb_commands_page_refresh (TbCommandsPage *self)
{
  const char *name = *self->file->title != '\0' ? self->file->title
                     : self->name != NULL       ? self->name
                                                : _ ("Command file");
  g_autofree char *title =
      g_strconcat (tb_commands_page_has_unsaved (TB_PAGE (self)) ? "• " : "", name, NULL);

  gtk_label_set_text (self->file_title, title);
  g_object_notify (G_OBJECT (self), "keep-going");
  update_actions (self);
}

TbCommandFile *
tb_commands_page_copy_file (TbCommandsPage *self)
{
  TbCommandFile *file = tb_command_file_copy (self->file);

  tb_step_table_copy_steps (self->table, file->steps);
  return file;
}

static void
file_edited (TbCommandsPage *self)
{
  self->edits++;
  tb_commands_page_refresh (self);
}

static void
command_chosen (TbCommandsPage *self)
{
  const TbProtocol *protocol = tb_command_picker_get_protocol (self->picker);

  tb_command_form_set_command (self->form, protocol, tb_command_picker_get_command (self->picker));
  if (self->examples_of != protocol)
    tb_commands_page_offer_examples (self, protocol);
  self->examples_of = protocol;
}

static void
send_step (TbCommandsPage *self, guint position)
{
  tb_commands_page_run_steps (self, position, 1);
}

static void
follow_reader (TbPage *page)
{
  TbCommandsPage *self = TB_COMMANDS_PAGE (page);
  const TbReaderInfo *info = tb_page_get_info (page);

  tb_command_picker_offer_readers (self->picker, info == NULL);
  if (info != NULL)
    tb_command_picker_choose (self->picker, info->protocol, NULL);
  tb_command_form_set_address (self->form, info != NULL ? info->address : -1);
}

static void
show_request (TbPage *page, const TbMessage *request)
{
  TbCommandsPage *self = TB_COMMANDS_PAGE (page);
  const TbProtocol *connected = tb_page_get_protocol (page);

  if (request->command == NULL || !request->fits ||
      (connected != NULL && connected != request->protocol)) {
    tb_page_say (page, TB_TONE_WARNING, _ ("That frame is no command of this reader."));
    return;
  }
  tb_command_picker_choose (self->picker, request->protocol, request->command);
  tb_command_form_fill (self->form, request);
}

/* Of the rows of `log`; or, with none, of the form. */
static GPtrArray *
make_steps (TbCommandsPage *self, TbFrameLog *log, GArray *numbers, TbValues *secrets,
            GError **error)
{
  const TbMessage *request = tb_command_form_get_request (self->form);
  const TbProtocol *protocol = tb_step_table_count (self->table) > 0 ? self->file->protocol : NULL;
  GPtrArray *steps = NULL;

  if (log != NULL) {
    steps = tb_steps_new_for_rows (log, numbers, &protocol, secrets, error);
  } else if (protocol != NULL && protocol != request->protocol) {
    tb_fail (error, TB_ERROR_INVALID,
             _ ("This command file is for the reader %s, not %s; start a new one."), protocol->name,
             request->protocol->name);
  } else {
    protocol = request->protocol;
    steps = g_ptr_array_new ();
    g_ptr_array_add (steps, tb_step_new_for_request (request, secrets));
  }
  if (steps != NULL)
    self->file->protocol = protocol;
  return steps;
}

static void
add_steps (TbPage *page, TbFrameLog *log, GArray *numbers)
{
  TbCommandsPage *self = TB_COMMANDS_PAGE (page);
  g_autoptr (GError) error = NULL;
  g_autoptr (TbValues) secrets = tb_values_parse (gtk_editable_get_text (self->values), &error);
  g_autoptr (GPtrArray) steps = secrets ? make_steps (self, log, numbers, secrets, &error) : NULL;

  if (steps == NULL) {
    tb_page_say_error (page, error);
    return;
  }

  g_autofree char *values = tb_values_format (secrets);

  gtk_editable_set_text (self->values, values);
  tb_step_table_add (self->table, steps);
}

static void
copy_as (GtkWidget *widget, const char *action G_GNUC_UNUSED, GVariant *format)
{
  g_autofree char *text = tb_copy_as (tb_command_form_get_request (TB_COMMANDS_PAGE (widget)->form),
                                      tb_copy_format_from_id (g_variant_get_string (format, NULL)),
                                      tb_page_get_port (TB_PAGE (widget)));

  gdk_clipboard_set_text (gtk_widget_get_clipboard (widget), text);
  tb_page_say (TB_PAGE (widget), TB_TONE_PLAIN, _ ("Copied: %s"), text);
}

static void
add_empty_step (TbCommandsPage *self)
{
  g_autoptr (GPtrArray) steps = g_ptr_array_new ();

  g_ptr_array_add (steps, tb_step_new (_ ("Step"), ""));
  tb_step_table_add (self->table, steps);
}

static void
act (GtkWidget *widget, const char *action, GVariant *parameter G_GNUC_UNUSED)
{
  TbCommandsPage *self = TB_COMMANDS_PAGE (widget);

  if (g_str_equal (action, "page.write"))
    tb_commands_page_send_form (self);
  else if (g_str_equal (action, "page.run"))
    tb_commands_page_run_steps (self, 0, 0);
  else if (g_str_equal (action, "page.add-request"))
    add_steps (TB_PAGE (self), NULL, NULL);
  else if (g_str_equal (action, "page.add-step"))
    add_empty_step (self);
  else if (g_str_equal (action, "page.clear"))
    tb_step_table_clear_results (self->table);
  else
    tb_command_picker_focus_search (self->picker);
}

static int
rate_file (const char *path, GBytes *head)
{
  if (tb_command_file_sniff (head))
    return 100;
  return g_regex_match_simple ("\\.ini$", path, G_REGEX_CASELESS | G_REGEX_RAW, 0) ? 40 : 0;
}

static void
get_keep_going (GObject *object, guint id G_GNUC_UNUSED, GValue *value,
                GParamSpec *spec G_GNUC_UNUSED)
{
  g_value_set_boolean (value, TB_COMMANDS_PAGE (object)->file->keep_going);
}

static void
set_keep_going (GObject *object, guint id G_GNUC_UNUSED, const GValue *value,
                GParamSpec *spec G_GNUC_UNUSED)
{
  TB_COMMANDS_PAGE (object)->file->keep_going = g_value_get_boolean (value);
  file_edited (TB_COMMANDS_PAGE (object));
}

static void
finalize (GObject *object)
{
  TbCommandsPage *self = TB_COMMANDS_PAGE (object);

  tb_command_file_free (self->file);
  tb_values_free (self->kept);
  g_free (self->name);
  G_OBJECT_CLASS (tb_commands_page_parent_class)->finalize (object);
}

static void
bind_template (GtkWidgetClass *widget_class)
{
  g_type_ensure (TB_TYPE_COMMAND_PICKER);
  g_type_ensure (TB_TYPE_COMMAND_FORM);
  g_type_ensure (TB_TYPE_STEP_TABLE);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/inspect/commands-page.ui");
  gtk_widget_class_bind_template_child (widget_class, TbCommandsPage, picker);
  gtk_widget_class_bind_template_child (widget_class, TbCommandsPage, form);
  gtk_widget_class_bind_template_child (widget_class, TbCommandsPage, table);
  gtk_widget_class_bind_template_child (widget_class, TbCommandsPage, file_title);
  gtk_widget_class_bind_template_child (widget_class, TbCommandsPage, examples);
  gtk_widget_class_bind_template_child (widget_class, TbCommandsPage, repeat);
  gtk_widget_class_bind_template_child (widget_class, TbCommandsPage, interval);
  gtk_widget_class_bind_template_child (widget_class, TbCommandsPage, values);
  gtk_widget_class_bind_template_callback (widget_class, command_chosen);
  gtk_widget_class_bind_template_callback (widget_class, update_actions);
  gtk_widget_class_bind_template_callback (widget_class, file_edited);
  gtk_widget_class_bind_template_callback (widget_class, send_step);
}

static void
tb_commands_page_class_init (TbCommandsPageClass *class)
{
  static const char *const actions[] = { "page.write",    "page.run",   "page.add-request",
                                         "page.add-step", "page.clear", "page.find" };
  GObjectClass *object_class = G_OBJECT_CLASS (class);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  TbPageClass *page_class = TB_PAGE_CLASS (class);

  object_class->finalize = finalize;
  object_class->get_property = get_keep_going;
  object_class->set_property = set_keep_going;
  g_object_class_install_property (
      object_class, 1, g_param_spec_boolean ("keep-going", NULL, NULL, FALSE, G_PARAM_READWRITE));

  page_class->name = "commands";
  page_class->title = N_ ("Commands");
  page_class->icon_name = "tb-commands-symbolic";
  page_class->works_offline = TRUE;
  page_class->connected = page_class->disconnected = page_class->info_changed = follow_reader;
  page_class->rate_file = rate_file;
  page_class->open_file = tb_commands_page_open;
  page_class->has_unsaved = tb_commands_page_has_unsaved;
  page_class->show_request = show_request;
  page_class->add_rows = add_steps;

  for (gsize i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_class_install_action (widget_class, actions[i], NULL, act);
  gtk_widget_class_install_action (widget_class, "page.copy-as", "s", copy_as);
  gtk_widget_class_install_property_action (widget_class, "page.keep-going", "keep-going");
  tb_commands_page_install_file_actions (widget_class);
  bind_template (widget_class);
}

static void
tb_commands_page_init (TbCommandsPage *self)
{
  self->file = tb_command_file_new ();
  self->kept = tb_values_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
  tb_prefs_bind ("commands", "interval", self->interval, "value");
  g_signal_connect (self, "notify::ready", G_CALLBACK (update_actions), NULL);
  command_chosen (self);
  tb_commands_page_refresh (self);
}
