#include "app/inspect/tb-command-picker.h"

#include "core/tb-text.h"
#include "protocol/tb-framing.h"

struct _TbCommandPicker {
  GtkBox parent;
  GtkDropDown *reader;
  GtkEditable *search;
  GtkListBox *command_list;
  const TbProtocol *protocol;
  const TbCommand *command;
};

G_DEFINE_FINAL_TYPE (TbCommandPicker, tb_command_picker, GTK_TYPE_BOX)

static const TbCommand *
command_of (TbCommandPicker *self, GtkListBoxRow *row)
{
  return &self->protocol->commands[gtk_list_box_row_get_index (row)];
}

static char *
code_text (const TbProtocol *protocol, const TbCommand *command)
{
  return g_strdup_printf ("%0*X", (int) protocol->framing->code_size * 2, command->code);
}

/* Each word must be somewhere in the command's names, code or help. */
static gboolean
row_matches (GtkListBoxRow *row, gpointer user_data)
{
  TbCommandPicker *self = user_data;
  const TbCommand *command = command_of (self, row);
  g_autofree char *code = code_text (self->protocol, command);
  g_autofree char *all = g_strjoin (" ", command->name, code, _ (command->label),
                                    _ (command->group), _ (command->help), NULL);
  g_autofree char *folded = g_utf8_casefold (all, -1);
  g_autofree char *typed = tb_text_narrow (gtk_editable_get_text (self->search));
  g_autofree char *wanted = g_utf8_casefold (typed, -1);
  g_auto (GStrv) words = g_strsplit (wanted, " ", -1);

  for (guint i = 0; words[i] != NULL; i++)
    if (strstr (folded, words[i]) == NULL)
      return FALSE;
  return TRUE;
}

static void
put_heading (GtkListBoxRow *row, GtkListBoxRow *before, gpointer user_data)
{
  const char *group = command_of (user_data, row)->group;
  GtkWidget *heading = NULL;

  if (before == NULL || !g_str_equal (group, command_of (user_data, before)->group))
    heading = g_object_new (GTK_TYPE_LABEL, "label", _ (group), "xalign", 0.0, "margin-start", 12,
                            "margin-top", 4, "margin-bottom", 2, "css-classes",
                            (const char *[]){ "caption-heading", "dim-label", NULL }, NULL);
  gtk_list_box_row_set_header (row, heading);
}

static GtkWidget *
new_row (const TbProtocol *protocol, const TbCommand *command)
{
  g_autofree char *code = code_text (protocol, command);
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6));

  gtk_box_append (box, g_object_new (GTK_TYPE_LABEL, "label", _ (command->label), "xalign", 0.0,
                                     "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
  gtk_box_append (box, g_object_new (GTK_TYPE_LABEL, "label", code, "css-classes",
                                     (const char *[]){ "monospace", "dim-label", "caption", NULL },
                                     NULL));
  return g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", box, "name", command->name, "tooltip-text",
                       _ (command->help), NULL);
}

static void
row_selected (TbCommandPicker *self, GtkListBoxRow *row)
{
  if (row == NULL || self->command == command_of (self, row))
    return;
  self->command = command_of (self, row);
  g_signal_emit_by_name (self, "chosen");
}

static void
reader_chosen (TbCommandPicker *self)
{
  guint index = gtk_drop_down_get_selected (self->reader);
  GtkListBoxRow *row;

  if (index == GTK_INVALID_LIST_POSITION || tb_protocols[index] == self->protocol)
    return;
  gtk_list_box_set_header_func (self->command_list, NULL, NULL, NULL);
  while ((row = gtk_list_box_get_row_at_index (self->command_list, 0)) != NULL)
    gtk_list_box_remove (self->command_list, GTK_WIDGET (row));
  self->protocol = tb_protocols[index];
  for (const TbCommand *command = self->protocol->commands; command->name != NULL; command++)
    gtk_list_box_append (self->command_list, new_row (self->protocol, command));
  gtk_list_box_set_header_func (self->command_list, put_heading, self, NULL);
  gtk_list_box_select_row (self->command_list,
                           gtk_list_box_get_row_at_index (self->command_list, 0));
}

static void
search_changed (TbCommandPicker *self)
{
  gtk_list_box_invalidate_filter (self->command_list);
}

static void
search_activated (TbCommandPicker *self)
{
  GtkListBoxRow *row;

  for (int i = 0; (row = gtk_list_box_get_row_at_index (self->command_list, i)) != NULL; i++) {
    if (row_matches (row, self)) {
      gtk_list_box_select_row (self->command_list, row);
      gtk_widget_grab_focus (GTK_WIDGET (row));
      return;
    }
  }
}

void
tb_command_picker_offer_readers (TbCommandPicker *self, gboolean offer)
{
  gtk_widget_set_visible (GTK_WIDGET (self->reader), offer);
}

void
tb_command_picker_choose (TbCommandPicker *self, const TbProtocol *protocol,
                          const TbCommand *command)
{
  for (guint i = 0; tb_protocols[i] != NULL; i++)
    if (tb_protocols[i] == protocol)
      gtk_drop_down_set_selected (self->reader, i);
  if (command == NULL)
    return;

  GtkListBoxRow *row =
      gtk_list_box_get_row_at_index (self->command_list, command - protocol->commands);

  if (!row_matches (row, self))
    gtk_editable_set_text (self->search, "");
  gtk_list_box_select_row (self->command_list, row);
  gtk_widget_grab_focus (GTK_WIDGET (row));
}

const TbProtocol *
tb_command_picker_get_protocol (TbCommandPicker *self)
{
  return self->protocol;
}

const TbCommand *
tb_command_picker_get_command (TbCommandPicker *self)
{
  return self->command;
}

void
tb_command_picker_focus_search (TbCommandPicker *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->search));
}

static void
tb_command_picker_class_init (TbCommandPickerClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_signal_new ("chosen", TB_TYPE_COMMAND_PICKER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/inspect/command-picker.ui");
  gtk_widget_class_bind_template_child (widget_class, TbCommandPicker, reader);
  gtk_widget_class_bind_template_child (widget_class, TbCommandPicker, search);
  gtk_widget_class_bind_template_child (widget_class, TbCommandPicker, command_list);
  gtk_widget_class_bind_template_callback (widget_class, reader_chosen);
  gtk_widget_class_bind_template_callback (widget_class, search_changed);
  gtk_widget_class_bind_template_callback (widget_class, search_activated);
  gtk_widget_class_bind_template_callback (widget_class, row_selected);
}

static void
tb_command_picker_init (TbCommandPicker *self)
{
  g_autoptr (GtkStringList) readers = gtk_string_list_new (NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_list_box_set_filter_func (self->command_list, row_matches, self, NULL);
  for (guint i = 0; tb_protocols[i] != NULL; i++)
    gtk_string_list_append (readers, _ (tb_protocols[i]->label));
  gtk_drop_down_set_model (self->reader, G_LIST_MODEL (readers));
  reader_chosen (self);
}
