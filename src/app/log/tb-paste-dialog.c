#include "app/log/tb-paste-dialog.h"

struct _TbPasteDialog {
  AdwWindow parent_instance;

  GtkTextBuffer *buffer;
};

G_DEFINE_FINAL_TYPE (TbPasteDialog, tb_paste_dialog, ADW_TYPE_WINDOW)

static guint decode_signal;

static void
decode (GtkWidget *widget, const char *action, GVariant *parameter)
{
  g_autofree char *text = NULL;

  g_object_get (TB_PASTE_DIALOG (widget)->buffer, "text", &text, NULL);
  g_signal_emit (widget, decode_signal, 0, text);
  gtk_window_destroy (GTK_WINDOW (widget));
}

static void
text_changed (TbPasteDialog *self)
{
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "paste.decode",
                                 gtk_text_buffer_get_char_count (self->buffer) > 0);
}

GtkWindow *
tb_paste_dialog_new (GtkWidget *owner, const char *text)
{
  TbPasteDialog *self =
      g_object_new (TB_TYPE_PASTE_DIALOG, "transient-for", gtk_widget_get_root (owner), NULL);
  GtkTextIter start, end;

  gtk_text_buffer_set_text (self->buffer, text != NULL ? text : "", -1);
  gtk_text_buffer_get_bounds (self->buffer, &start, &end);
  gtk_text_buffer_select_range (self->buffer, &start, &end);
  text_changed (self);
  return GTK_WINDOW (self);
}

static void
tb_paste_dialog_class_init (TbPasteDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/log/paste-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, TbPasteDialog, buffer);
  gtk_widget_class_bind_template_callback (widget_class, text_changed);
  gtk_widget_class_install_action (widget_class, "paste.decode", NULL, decode);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  decode_signal = g_signal_new ("decode", TB_TYPE_PASTE_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
tb_paste_dialog_init (TbPasteDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
