#include "app/config/tb-settings-view.h"

#include "app/config/tb-parameter-form.h"
#include "app/widgets/tb-dialogs.h"
#include "core/tb-i18n.h"
#include "jobs/config/tb-config.h"
#include "store/config/tb-settings-file.h"

struct _TbSettingsView {
  TbView parent;

  GtkStack *content;
  TbParameterForm *form;
  GtkWidget *reset_box;
  GtkLabel *changes, *risks;

  gboolean outdated;
  TbSettings file; /* waiting for the reader to be read */
};

G_DEFINE_FINAL_TYPE (TbSettingsView, tb_settings_view, TB_TYPE_VIEW)

typedef struct {
  TbSettingsView *self;
  TbSettings settings;
  TbConfigOutcome outcome;
  char path[];
} Work;

static const TbFileKind kinds[] = { { N_ ("Reader settings"), "conf" }, { 0 } };

static Work *
work_new (GtkWidget *view, const char *path)
{
  Work *work = g_malloc0 (sizeof *work + strlen (path) + 1);

  work->self = TB_SETTINGS_VIEW (view);
  memcpy (work->path, path, strlen (path) + 1);
  return work;
}

static TbPage *
page_of (TbSettingsView *self)
{
  return tb_view_get_page (TB_VIEW (self));
}

gboolean
tb_settings_view_has_edits (TbSettingsView *self)
{
  TbSettings edits;

  return !tb_parameter_form_get_edits (self->form, &edits, NULL) || edits.known != 0;
}

static void
sync_view (TbView *view, const TbProtocol *protocol, gboolean ready)
{
  TbSettingsView *self = TB_SETTINGS_VIEW (view);
  GtkWidget *widget = GTK_WIDGET (view);
  const TbSettings *present = tb_parameter_form_get_present (self->form);
  g_autoptr (GError) error = NULL;
  TbSettings edits;
  gboolean good = tb_parameter_form_get_edits (self->form, &edits, &error);
  gboolean own = protocol != NULL && protocol == present->protocol;
  g_autofree char *changes = tb_settings_describe_changes (present, &edits);
  g_autofree char *risks =
      own ? tb_config_describe_risks (tb_page_get_info (page_of (self)), &edits) : NULL;

  gtk_widget_action_set_enabled (widget, "view.read", ready);
  gtk_widget_action_set_enabled (widget, "view.write", ready && own && good && edits.known != 0);
  gtk_widget_action_set_enabled (widget, "view.revert", !good || edits.known != 0);
  gtk_widget_action_set_enabled (widget, "view.save", good && present->protocol != NULL);
  gtk_stack_set_visible_child_name (self->content, present->protocol != NULL ? "form" : "empty");
  gtk_label_set_text (
      self->changes, edits.known != 0 ? changes : _ ("Nothing yet. Edit a value, or open a file."));
  tb_widget_set_class (GTK_WIDGET (self->changes), "dim-label", edits.known == 0);
  tb_label_show (self->risks, good ? risks : error->message);
}

/* Reading */

static gboolean
read_settings (TbJob *job, gpointer data, GError **error)
{
  return tb_config_read (job, NULL, &((Work *) data)->settings, error);
}

static void
compare_file (TbSettingsView *self, const TbSettings *present, TbSettings file)
{
  g_autoptr (GError) error = NULL;
  TbSettings changes;

  if (!tb_settings_check (&file, present->protocol, &error)) {
    tb_page_say_error (page_of (self), error);
    return;
  }
  /* A link with no rate cannot follow one. */
  if (!tb_settings_has (present, tb_settings_row (present, "rate")))
    tb_settings_unset (&file, tb_settings_row (present, "rate"));
  changes = tb_settings_changes (present, &file);
  tb_parameter_form_show (self->form, present, &changes);
  if (changes.known == 0)
    tb_page_say (page_of (self), TB_TONE_GOOD, "%s", _ ("No parameter differs."));
  else
    tb_page_say (page_of (self), TB_TONE_KNOWN, _ ("Parameters that differ: %u."),
                 tb_settings_count (&changes));
}

static void
settings_read (TbPage *page, gpointer data, const GError *error)
{
  Work *work = data;
  TbSettingsView *self = work->self;
  TbSettings edits;

  if (error != NULL)
    return;
  tb_parameter_form_get_edits (self->form, &edits, NULL);
  tb_parameter_form_show (self->form, &work->settings,
                          edits.protocol == work->settings.protocol ? &edits : NULL);
  if (self->file.protocol != NULL)
    compare_file (self, &work->settings, self->file);
  self->file.protocol = NULL;
}

static void
start_reading (TbSettingsView *self, const char *success)
{
  self->outdated = FALSE;
  tb_page_run (page_of (self),
               &(TbTask){ .title = _ ("Reading the parameters…"),
                          .run = read_settings,
                          .finished = settings_read,
                          .free_data = g_free,
                          .flags = TB_TASK_QUEUE | (success == NULL ? TB_TASK_QUIET : 0),
                          .success = success },
               work_new (GTK_WIDGET (self), ""));
}

static void
catch_up (TbSettingsView *self)
{
  if (self->outdated && gtk_widget_get_mapped (GTK_WIDGET (self)) &&
      tb_page_is_connected (page_of (self)))
    start_reading (self, NULL);
}

void
tb_settings_view_outdate (TbSettingsView *self)
{
  self->outdated = TRUE;
  catch_up (self);
}

static void
on_read (GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
  start_reading (TB_SETTINGS_VIEW (widget), _ ("The parameters were read."));
}

/* Writing */

void
tb_settings_view_note_reset (TbSettingsView *self)
{
  gtk_widget_set_visible (self->reset_box, FALSE);
}

static gboolean
write_settings (TbJob *job, gpointer data, GError **error)
{
  Work *work = data;

  return tb_config_apply (job, &work->settings, &work->outcome, error);
}

static void
settings_written (TbPage *page, gpointer data, const GError *error)
{
  Work *work = data;
  TbSettingsView *self = work->self;
  TbSettings present = *tb_parameter_form_get_present (self->form), edits;
  const TbSettings *changed = &work->outcome.changed;

  if (changed->protocol != present.protocol)
    return;
  tb_parameter_form_get_edits (self->form, &edits, NULL);
  tb_settings_merge (&present, &work->outcome.before);
  TB_SETTINGS_FOREACH (changed, parameter)
    if (parameter->keeping == TB_KEPT_NOWHERE)
      tb_settings_unset (&edits, parameter);
    else
      tb_settings_set (&present, parameter, tb_settings_get (changed, parameter));
  tb_parameter_form_show (self->form, &present, &edits);
  if (work->outcome.needs_reset)
    gtk_widget_set_visible (self->reset_box, TRUE);
  if (error == NULL)
    tb_page_say (page, TB_TONE_GOOD, "%s",
                 work->outcome.needs_reset ? _ ("The changes were written and read back.")
                                           : _ ("The changes are in use."));
}

static void
on_write (GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
  Work *work = work_new (widget, "");

  tb_parameter_form_get_edits (work->self->form, &work->settings, NULL);
  tb_page_run (page_of (work->self),
               &(TbTask){ .title = _ ("Writing the parameters…"),
                          .run = write_settings,
                          .finished = settings_written,
                          .free_data = g_free,
                          .flags = TB_TASK_WRITES,
                          .confirm_label = _ ("_Write") },
               work);
}

static void
on_revert (GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
  TbParameterForm *form = TB_SETTINGS_VIEW (widget)->form;

  tb_parameter_form_show (form, tb_parameter_form_get_present (form), NULL);
}

/* Files */

static gboolean
load (TbJob *job, gpointer data, GError **error)
{
  Work *work = data;

  return tb_settings_load (work->path, &work->settings, error);
}

static void
loaded (TbPage *page, gpointer data, const GError *error)
{
  Work *work = data;

  if (error != NULL)
    return;
  work->self->file = work->settings;
  if (tb_page_is_connected (page))
    start_reading (work->self, _ ("The parameters were read."));
  else
    tb_page_say (page, TB_TONE_KNOWN, "%s",
                 _ ("Connect the reader to see how the file differs from it."));
}

static void
open_file (GtkWidget *widget, const char *path, gpointer user_data)
{
  tb_page_work (
      page_of (TB_SETTINGS_VIEW (widget)),
      &(TbTask){ .title = _ ("Opening…"), .run = load, .finished = loaded, .free_data = g_free },
      work_new (widget, path));
}

void
tb_settings_view_open (TbSettingsView *self, const char *path)
{
  open_file (GTK_WIDGET (self), path, NULL);
}

static gboolean
save (TbJob *job, gpointer data, GError **error)
{
  Work *work = data;

  return tb_settings_save (&work->settings, work->path, error);
}

static void
save_file (GtkWidget *widget, const char *path, gpointer user_data)
{
  Work *work = work_new (widget, path);
  TbSettings edits;

  work->settings = *tb_parameter_form_get_present (work->self->form);
  tb_parameter_form_get_edits (work->self->form, &edits, NULL);
  tb_settings_merge (&work->settings, &edits);
  tb_view_save (TB_VIEW (widget), path, save, work, g_free);
}

static void
on_file (GtkWidget *widget, const char *name, GVariant *parameter)
{
  if (g_str_equal (name, "view.open"))
    tb_choose_open (widget, _ ("Open Reader Settings"), kinds, open_file, NULL);
  else
    tb_choose_save (widget, _ ("Save Reader Settings"), "reader.conf", kinds, save_file, NULL);
}

static void
tb_settings_view_class_init (TbSettingsViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  TB_VIEW_CLASS (class)->sync = sync_view;
  g_type_ensure (TB_TYPE_PARAMETER_FORM);
  gtk_widget_class_set_template_from_resource (widget_class, TB_CONFIG_UI "settings-view.ui");
  tb_bind_child (class, TbSettingsView, content);
  tb_bind_child (class, TbSettingsView, form);
  tb_bind_child (class, TbSettingsView, reset_box);
  tb_bind_child (class, TbSettingsView, changes);
  tb_bind_child (class, TbSettingsView, risks);
  tb_bind_callback (class, tb_view_sync);
  gtk_widget_class_install_action (widget_class, "view.read", NULL, on_read);
  gtk_widget_class_install_action (widget_class, "view.write", NULL, on_write);
  gtk_widget_class_install_action (widget_class, "view.revert", NULL, on_revert);
  gtk_widget_class_install_action (widget_class, "view.open", NULL, on_file);
  gtk_widget_class_install_action (widget_class, "view.save", NULL, on_file);
}

static void
tb_settings_view_init (TbSettingsView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect_after (self, "map", G_CALLBACK (catch_up), NULL);
}
