#include "app/hf/tb-apdu-view.h"

#include "app/widgets/tb-controls.h"

#define INDENT 16 /* pixels a level of the tree */
#define INDENT_LEVELS_MAX 12

struct _TbApduView {
  GtkBox parent_instance;
  GtkLabel *status, *command, *bytes;
  GtkBox *tree;
};

G_DEFINE_FINAL_TYPE (TbApduView, tb_apdu_view, GTK_TYPE_BOX)

char *
tb_apdu_status_text (const TbApduAnswer *answer)
{
  g_autofree char *words = tb_sw_explain (answer->sw);

  return g_strdup_printf ("%04X  %s", answer->sw, words);
}

TbTone
tb_apdu_tone (const TbApduAnswer *answer)
{
  if (answer->sw == TB_SW_OK || answer->sw == 0x9100)
    return TB_TONE_GOOD;
  return tb_sw_is_error (answer->sw) ? TB_TONE_ERROR : TB_TONE_WARNING;
}

static char *
spaced (GBytes *bytes)
{
  return tb_hex_spaced (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
}

static char *
command_text (gconstpointer row)
{
  return spaced (((const TbApduAnswer *) row)->command);
}

static char *
name_text (gconstpointer row)
{
  GBytes *command = ((const TbApduAnswer *) row)->command;
  const char *name = tb_apdu_name (g_bytes_get_data (command, NULL), g_bytes_get_size (command));

  return g_strdup (name != NULL ? name : "");
}

static char *
status_text (gconstpointer row)
{
  return tb_apdu_status_text (row);
}

static const char *
status_style (gconstpointer row)
{
  TbTone tone = tb_apdu_tone (row);

  return tone == TB_TONE_GOOD ? "success" : tone == TB_TONE_WARNING ? "warning" : "error";
}

static char *
data_text (gconstpointer row)
{
  return spaced (((const TbApduAnswer *) row)->data);
}

const TbColumn tb_apdu_columns[] = {
  { .title = N_ ("APDU"), .text = command_text, .style = "monospace", .width = 210 },
  { .title = N_ ("Instruction"), .text = name_text, .width = 130 },
  { .title = N_ ("Status"), .text = status_text, .row_style = status_style, .width = 280 },
  { .title = N_ ("Data"), .text = data_text, .style = "monospace", .width = 120, .expand = TRUE },
  { 0 },
};

static void
show_tree (TbApduView *self, GBytes *data)
{
  gsize size;
  const guint8 *bytes = g_bytes_get_data (data, &size);
  g_autoptr (GArray) nodes = size > 0 ? tb_tlv_parse (bytes, size) : NULL;

  for (guint i = 0; nodes != NULL && i < nodes->len; i++) {
    const TbTlv *node = &g_array_index (nodes, TbTlv, i);
    g_autofree char *text = tb_tlv_describe (node, bytes);
    GtkWidget *label =
        g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                      PANGO_WRAP_WORD_CHAR, "max-width-chars", 30, "selectable", TRUE,
                      "margin-start", (int) MIN (node->depth, INDENT_LEVELS_MAX) * INDENT, NULL);

    tb_widget_set_class (label, "heading", node->constructed);
    gtk_box_append (self->tree, label);
  }
}

void
tb_apdu_view_show (TbApduView *self, const TbApduAnswer *answer)
{
  g_autofree char *status = answer != NULL ? tb_apdu_status_text (answer) : NULL;
  g_autofree char *command = answer != NULL ? command_text (answer) : NULL;
  g_autofree char *data =
      answer != NULL && g_bytes_get_size (answer->data) > 0 ? data_text (answer) : NULL;

  tb_box_empty (self->tree);
  tb_label_show_toned (self->status, answer != NULL ? tb_apdu_tone (answer) : TB_TONE_PLAIN,
                       status);
  tb_label_show (self->command,
                 answer != NULL ? command : _ ("Send an APDU to see its answer explained."));
  tb_label_show (self->bytes, data);
  if (answer != NULL)
    show_tree (self, answer->data);
}

static void
tb_apdu_view_class_init (TbApduViewClass *class)
{
  tb_use_template (class, "apdu-view");
  tb_bind_child (class, TbApduView, status);
  tb_bind_child (class, TbApduView, command);
  tb_bind_child (class, TbApduView, bytes);
  tb_bind_child (class, TbApduView, tree);
}

static void
tb_apdu_view_init (TbApduView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  tb_apdu_view_show (self, NULL);
}
