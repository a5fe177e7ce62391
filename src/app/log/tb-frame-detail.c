#include "app/log/tb-frame-detail.h"

#include "app/log/tb-frame-colours.h"
#include "core/tb-i18n.h"
#include "protocol/tb-explain.h"

#define NAME_CHARS 13

struct _TbFrameDetail {
  GtkBox parent_instance;

  GtkLabel *frame_bytes, *frame_summary;
  GtkButton *partner_button;
  GtkListBox *frame_parts;

  TbMessage message;
  guint64 number, partner;
  int highlight;
};

G_DEFINE_FINAL_TYPE (TbFrameDetail, tb_frame_detail, GTK_TYPE_BOX)

static guint highlight_signal, go_to_signal;

static void
highlight_row (TbFrameDetail *self, GtkListBoxRow *row)
{
  int part = row != NULL ? gtk_list_box_row_get_index (row) : TB_NO_PART;

  if (part == self->highlight)
    return;
  self->highlight = part;
  tb_label_set_frame (self->frame_bytes, &self->message, part);
  g_signal_emit (self, highlight_signal, 0, part);
}

static void
pointer_moved (TbFrameDetail *self, double x, double y)
{
  highlight_row (self, gtk_list_box_get_row_at_y (self->frame_parts, (int) y));
}

static void
highlight_selected (TbFrameDetail *self)
{
  highlight_row (self, gtk_list_box_get_selected_row (self->frame_parts));
}

static void
go_to_partner (TbFrameDetail *self)
{
  g_signal_emit (self, go_to_signal, 0, self->partner);
}

static void
close_detail (TbFrameDetail *self)
{
  g_signal_emit (self, go_to_signal, 0, TB_NO_ROW);
}

static GtkWidget *
new_part_row (const TbMessage *message, guint index)
{
  const TbPart *part = &message->parts[index];
  g_autofree char *value = tb_explain_part (message, part);
  g_autoptr (PangoAttrList) colour = tb_frame_part_colour (message, index);
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8));

  gtk_box_append (box,
                  g_object_new (GTK_TYPE_LABEL, "label", tb_explain_part_name (message, part),
                                "attributes", colour, "xalign", 0.0, "yalign", 0.0, "wrap", TRUE,
                                "width-chars", NAME_CHARS, "max-width-chars", NAME_CHARS, NULL));
  gtk_box_append (box, g_object_new (GTK_TYPE_LABEL, "label", value, "xalign", 0.0, "yalign", 0.0,
                                     "hexpand", TRUE, "wrap", TRUE, "wrap-mode",
                                     PANGO_WRAP_WORD_CHAR, NULL));
  return GTK_WIDGET (box);
}

static void
fill (TbFrameDetail *self)
{
  g_autofree char *summary = tb_explain_message (&self->message);
  GtkListBoxRow *row = NULL;

  gtk_list_box_unselect_all (self->frame_parts);
  while ((row = gtk_list_box_get_row_at_index (self->frame_parts, 0)) != NULL)
    gtk_list_box_remove (self->frame_parts, GTK_WIDGET (row));
  for (guint i = 0; i < self->message.n_parts; i++)
    gtk_list_box_append (self->frame_parts, new_part_row (&self->message, i));
  self->highlight = TB_NO_PART;
  tb_label_set_frame (self->frame_bytes, &self->message, TB_NO_PART);
  gtk_label_set_text (self->frame_summary, summary);
}

void
tb_frame_detail_update_link (TbFrameDetail *self, TbLogModel *model)
{
  if (self->partner == TB_NO_ROW)
    self->partner = tb_log_model_find_partner (model, self->number);
  gtk_widget_set_visible (GTK_WIDGET (self->partner_button), self->partner != TB_NO_ROW);
}

void
tb_frame_detail_show (TbFrameDetail *self, TbLogModel *model, guint64 number)
{
  TbRowCopy copy;
  gboolean found = number != TB_NO_ROW && tb_frame_log_parse (tb_log_model_get_log (model), number,
                                                              &copy, &self->message, NULL);

  self->number = found ? number : TB_NO_ROW;
  self->partner = TB_NO_ROW;
  gtk_widget_set_visible (GTK_WIDGET (self), found);
  if (!found)
    return;
  fill (self);
  gtk_button_set_label (self->partner_button,
                        copy.row.direction == TB_TX ? _ ("Reply ↓") : _ ("Request ↑"));
  tb_frame_detail_update_link (self, model);
}

static void
recolour (TbFrameDetail *self)
{
  if (self->number != TB_NO_ROW)
    fill (self);
}

static void
tb_frame_detail_dispose (GObject *object)
{
  TbFrameDetail *self = TB_FRAME_DETAIL (object);

  if (self->frame_parts != NULL)
    g_signal_handlers_disconnect_by_data (self->frame_parts, self);
  gtk_widget_dispose_template (GTK_WIDGET (self), TB_TYPE_FRAME_DETAIL);
  G_OBJECT_CLASS (tb_frame_detail_parent_class)->dispose (object);
}

static void
tb_frame_detail_class_init (TbFrameDetailClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tb_frame_detail_dispose;
  gtk_widget_class_set_css_name (widget_class, "framedetail");
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/log/frame-detail.ui");
  gtk_widget_class_bind_template_child (widget_class, TbFrameDetail, frame_bytes);
  gtk_widget_class_bind_template_child (widget_class, TbFrameDetail, frame_summary);
  gtk_widget_class_bind_template_child (widget_class, TbFrameDetail, partner_button);
  gtk_widget_class_bind_template_child (widget_class, TbFrameDetail, frame_parts);
  gtk_widget_class_bind_template_callback (widget_class, pointer_moved);
  gtk_widget_class_bind_template_callback (widget_class, highlight_selected);
  gtk_widget_class_bind_template_callback (widget_class, go_to_partner);
  gtk_widget_class_bind_template_callback (widget_class, close_detail);
  highlight_signal = g_signal_new ("highlight", TB_TYPE_FRAME_DETAIL, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 1, G_TYPE_INT);
  go_to_signal = g_signal_new ("go-to", TB_TYPE_FRAME_DETAIL, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                               NULL, G_TYPE_NONE, 1, G_TYPE_UINT64);
}

static void
tb_frame_detail_init (TbFrameDetail *self)
{
  self->number = self->partner = TB_NO_ROW;
  self->highlight = TB_NO_PART;
  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark", G_CALLBACK (recolour),
                           self, G_CONNECT_SWAPPED);
}
