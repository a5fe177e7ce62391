#include "app/widgets/tb-status-bar.h"

#include "app/widgets/tb-controls.h"
#include "core/tb-error.h"
#include "core/tb-i18n.h"

#define MOST_NOTES 50

struct _TbStatusBar {
  GtkBox parent_instance;
  GtkWidget *work, *result, *notes_view;
  GtkLabel *title, *step, *message, *notes;
  GtkProgressBar *progress;
  GtkButton *cancel;
  GtkImage *icon;
  GtkBox *offers;
  TbTone tone;
  guint n_notes;
};

G_DEFINE_FINAL_TYPE (TbStatusBar, tb_status_bar, GTK_TYPE_BOX)

static guint cancel_signal;

static gboolean
has_text (GtkLabel *label)
{
  return *gtk_label_get_text (label) != '\0';
}

static void
update (TbStatusBar *self)
{
  gtk_widget_set_visible (GTK_WIDGET (self->message), has_text (self->message));
  gtk_widget_set_visible (self->notes_view, self->n_notes > 0);
  gtk_widget_set_visible (self->result, has_text (self->message) || self->n_notes > 0);
  gtk_widget_set_visible (GTK_WIDGET (self), gtk_widget_get_visible (self->work) ||
                                                 gtk_widget_get_visible (self->result));
}

void
tb_status_bar_say (TbStatusBar *bar, TbTone tone, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text != NULL ? text : "", -1);

  tb_box_empty (bar->offers);
  bar->tone = tone;
  tb_tone_apply (tone, bar->result);
  gtk_image_set_from_icon_name (bar->icon, tb_tone_icon_name (tone));
  gtk_label_set_text (bar->message, valid);
  update (bar);
}

void
tb_status_bar_say_error (TbStatusBar *bar, const GError *error)
{
  TbTone tone = TB_TONE_ERROR;

  if (tb_error_is_cancelled (error) || tb_error_is (error, TB_ERROR_UNCONFIRMED))
    tone = TB_TONE_PLAIN;
  else if (tb_error_is (error, TB_ERROR_PARTIAL) || tb_error_is (error, TB_ERROR_UNKNOWN_OUTCOME))
    tone = TB_TONE_WARNING;
  tb_status_bar_say (bar, tone, error->message);
}

void
tb_status_bar_add_note (TbStatusBar *bar, const char *text)
{
  const char *earlier = gtk_label_get_text (bar->notes);
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  if (bar->n_notes < MOST_NOTES)
    bar->n_notes++;
  else
    earlier += strcspn (earlier, "\n") + 1;

  g_autofree char *all = g_strconcat (earlier, *earlier != '\0' ? "\n" : "", valid, NULL);

  gtk_label_set_text (bar->notes, all);
  update (bar);
}

void
tb_status_bar_offer (TbStatusBar *bar, const char *label, const char *action)
{
  GtkWidget *button = gtk_button_new_with_mnemonic (label);

  gtk_actionable_set_detailed_action_name (GTK_ACTIONABLE (button), action);
  gtk_box_append (bar->offers, button);
}

void
tb_status_bar_clear (TbStatusBar *bar)
{
  bar->n_notes = 0;
  gtk_label_set_text (bar->notes, "");
  tb_status_bar_say (bar, TB_TONE_PLAIN, "");
}

void
tb_status_bar_begin (TbStatusBar *bar, const char *title, gboolean hands_free)
{
  gtk_label_set_text (bar->title, title != NULL ? title : _ ("Working…"));
  gtk_label_set_text (bar->step, "");
  gtk_button_set_label (bar->cancel, hands_free ? _ ("Stop") : _ ("Cancel"));
  gtk_widget_hide (GTK_WIDGET (bar->progress));
  gtk_widget_show (bar->work);
  tb_status_bar_clear (bar);
}

void
tb_status_bar_progress (TbStatusBar *bar, guint done, guint total, const char *text)
{
  gtk_widget_set_visible (GTK_WIDGET (bar->progress), total > 0);
  if (total > 0)
    gtk_progress_bar_set_fraction (bar->progress, (double) MIN (done, total) / total);
  if (text != NULL)
    gtk_label_set_text (bar->step, text);
}

void
tb_status_bar_end (TbStatusBar *bar)
{
  gtk_widget_hide (bar->work);
  update (bar);
}

TbTone
tb_status_bar_get_tone (TbStatusBar *bar)
{
  return bar->tone;
}

char *
tb_status_bar_dup_text (TbStatusBar *bar)
{
  gboolean working = gtk_widget_get_visible (bar->work);
  GtkLabel *labels[] = { bar->title, bar->step, bar->message, bar->notes };
  GString *text = g_string_new (NULL);

  for (guint i = working ? 0 : 2; i < G_N_ELEMENTS (labels); i++)
    if (has_text (labels[i]))
      g_string_append_printf (text, text->len > 0 ? "\n%s" : "%s", gtk_label_get_text (labels[i]));
  return g_string_free (text, FALSE);
}

static void
on_cancel (TbStatusBar *self)
{
  g_signal_emit (self, cancel_signal, 0);
}

static void
tb_status_bar_class_init (TbStatusBarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  cancel_signal = g_signal_new ("cancel", TB_TYPE_STATUS_BAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_css_name (widget_class, "statusstrip");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_STATUS);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/window/status-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, TbStatusBar, work);
  gtk_widget_class_bind_template_child (widget_class, TbStatusBar, title);
  gtk_widget_class_bind_template_child (widget_class, TbStatusBar, step);
  gtk_widget_class_bind_template_child (widget_class, TbStatusBar, progress);
  gtk_widget_class_bind_template_child (widget_class, TbStatusBar, cancel);
  gtk_widget_class_bind_template_child (widget_class, TbStatusBar, result);
  gtk_widget_class_bind_template_child (widget_class, TbStatusBar, icon);
  gtk_widget_class_bind_template_child (widget_class, TbStatusBar, message);
  gtk_widget_class_bind_template_child (widget_class, TbStatusBar, notes_view);
  gtk_widget_class_bind_template_child (widget_class, TbStatusBar, notes);
  gtk_widget_class_bind_template_child (widget_class, TbStatusBar, offers);
  gtk_widget_class_bind_template_callback (widget_class, on_cancel);
  gtk_widget_class_bind_template_callback (widget_class, tb_status_bar_clear);
}

static void
tb_status_bar_init (TbStatusBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
