#include "app/config/tb-parameter-form.h"

#include "app/config/tb-parameter-row.h"
#include "app/config/tb-parameters-page.h"
#include "app/widgets/tb-controls.h"
#include "core/tb-i18n.h"

struct _TbParameterForm {
  AdwBin parent;

  GtkBox *left, *right;
  TbSettings present;
  TbParameterRow *rows[TB_PARAMETERS_MAX];
  guint n_rows;
};

G_DEFINE_FINAL_TYPE (TbParameterForm, tb_parameter_form, ADW_TYPE_BIN)

static guint changed_signal;

static void
on_changed (TbParameterForm *self)
{
  g_signal_emit (self, changed_signal, 0);
}

static GtkListBox *
add_group (GtkBox *column, const char *title)
{
  GtkWidget *heading = g_object_new (GTK_TYPE_LABEL, "label", title, "xalign", 0.0, NULL);
  GtkWidget *list = g_object_new (GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE,
                                  "margin-bottom", 8, NULL);

  gtk_widget_add_css_class (heading, "heading");
  gtk_widget_add_css_class (list, "boxed-list");
  tb_widget_set_label (list, title);
  gtk_box_append (column, heading);
  gtk_box_append (column, list);
  return GTK_LIST_BOX (list);
}

/* Each group goes into the column that has fewer rows. */
static void
build (TbParameterForm *self)
{
  const TbParameter *table = tb_parameters_of (self->present.protocol);
  GtkListBox *list = NULL;
  int lean = 0, side = 1;

  tb_box_empty (self->left);
  tb_box_empty (self->right);
  for (self->n_rows = 0; table[self->n_rows].name != NULL; self->n_rows++) {
    const TbParameter *parameter = &table[self->n_rows];
    TbParameterRow *row = tb_parameter_row_new (parameter, &self->present);

    if (list == NULL || !g_str_equal (parameter->group, parameter[-1].group)) {
      side = lean <= 0 ? 1 : -1;
      list = add_group (side > 0 ? self->left : self->right, _ (parameter->group));
    }
    lean += side;
    g_signal_connect_object (row, "changed", G_CALLBACK (on_changed), self, G_CONNECT_SWAPPED);
    gtk_list_box_append (list, GTK_WIDGET (row));
    self->rows[self->n_rows] = row;
  }
}

const TbSettings *
tb_parameter_form_get_present (TbParameterForm *self)
{
  return &self->present;
}

void
tb_parameter_form_show (TbParameterForm *self, const TbSettings *present, const TbSettings *edits)
{
  gboolean other_reader = present->protocol != self->present.protocol;

  self->present = *present;
  if (other_reader)
    build (self);
  for (guint i = 0; i < self->n_rows; i++) {
    tb_parameter_row_set_present (self->rows[i], present);
    tb_parameter_row_edit (self->rows[i], edits != NULL ? edits : present);
  }
  on_changed (self);
}

gboolean
tb_parameter_form_get_edits (TbParameterForm *self, TbSettings *edits, GError **error)
{
  gboolean good = TRUE;

  *edits = (TbSettings){ .protocol = self->present.protocol };
  for (guint i = 0; i < self->n_rows; i++)
    good &= tb_parameter_row_collect (self->rows[i], edits, good ? error : NULL);
  return good;
}

static void
tb_parameter_form_class_init (TbParameterFormClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  changed_signal = g_signal_new ("changed", G_TYPE_FROM_CLASS (class), G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, TB_CONFIG_UI "parameter-form.ui");
  tb_bind_child (class, TbParameterForm, left);
  tb_bind_child (class, TbParameterForm, right);
}

static void
tb_parameter_form_init (TbParameterForm *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
