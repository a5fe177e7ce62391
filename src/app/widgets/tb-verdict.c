#include "app/widgets/tb-verdict.h"

#define SMALLEST 12 /* pixels */

struct _TbVerdict {
  GtkWidget parent_instance;
  GtkWidget *box, *icon;
  GtkLabel *heading, *value, *detail;
  TbTone tone;
  int size, fitted_size, fitted_width;
  guint refit;
};

enum {
  PROP_SIZE = 1,
};

G_DEFINE_FINAL_TYPE (TbVerdict, tb_verdict, GTK_TYPE_WIDGET)

static PangoAttrList *
type_of_size (int pixels)
{
  PangoAttrList *attributes = pango_attr_list_new ();

  pango_attr_list_insert (attributes, pango_attr_size_new_absolute (pixels * PANGO_SCALE));
  return attributes;
}

static void
fit (TbVerdict *self)
{
  g_autoptr (PangoLayout) layout =
      gtk_widget_create_pango_layout (GTK_WIDGET (self->value), gtk_label_get_text (self->value));
  g_autoptr (PangoAttrList) largest = type_of_size (self->size);
  int room = self->fitted_width * 19 / 20, width = 0, size = self->size;

  g_clear_handle_id (&self->refit, g_source_remove);
  pango_layout_set_attributes (layout, largest);
  pango_layout_get_pixel_size (layout, &width, NULL);
  if (room > 0 && width > room)
    size = MAX (SMALLEST, size * room / width);
  if (size == self->fitted_size)
    return;

  g_autoptr (PangoAttrList) fitting = type_of_size (size);

  self->fitted_size = size;
  gtk_label_set_attributes (self->value, fitting);
}

static void
set_text (GtkLabel *label, const char *text)
{
  if (g_strcmp0 (text, gtk_label_get_text (label)) != 0)
    gtk_label_set_text (label, text != NULL ? text : "");
  gtk_widget_set_visible (GTK_WIDGET (label), text != NULL && *text != '\0');
}

void
tb_verdict_show (TbVerdict *verdict, TbTone tone, const char *heading, const char *value,
                 const char *detail)
{
  verdict->tone = tone;
  tb_tone_apply (tone, GTK_WIDGET (verdict));
  gtk_image_set_from_icon_name (GTK_IMAGE (verdict->icon), tb_tone_icon_name (tone));
  gtk_widget_set_visible (verdict->icon, tone != TB_TONE_PLAIN);
  set_text (verdict->heading, heading);
  set_text (verdict->value, value);
  set_text (verdict->detail, detail);
  fit (verdict);
}

const char *
tb_verdict_get_value (TbVerdict *verdict)
{
  return gtk_label_get_text (verdict->value);
}

TbTone
tb_verdict_get_tone (TbVerdict *verdict)
{
  return verdict->tone;
}

static GtkSizeRequestMode
tb_verdict_get_request_mode (GtkWidget *widget)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void
tb_verdict_measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
  gtk_widget_measure (TB_VERDICT (widget)->box, orientation,
                      orientation == GTK_ORIENTATION_VERTICAL ? for_size : -1, minimum, natural,
                      NULL, NULL);
}

static gboolean
on_refit (gpointer user_data)
{
  fit (user_data);
  return G_SOURCE_REMOVE;
}

static void
tb_verdict_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  TbVerdict *self = TB_VERDICT (widget);

  gtk_widget_allocate (self->box, width, height, baseline, NULL);
  /* A label must not change its size while it is being laid out. */
  if (width != self->fitted_width && self->refit == 0)
    self->refit = g_idle_add (on_refit, self);
  self->fitted_width = width;
}

static void
tb_verdict_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  g_value_set_int (value, TB_VERDICT (object)->size);
}

static void
tb_verdict_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  TbVerdict *self = TB_VERDICT (object);

  self->size = g_value_get_int (value);
  gtk_widget_set_size_request (GTK_WIDGET (self->value), -1, self->size * 5 / 4);
  fit (self);
}

static void
tb_verdict_dispose (GObject *object)
{
  g_clear_handle_id (&TB_VERDICT (object)->refit, g_source_remove);
  gtk_widget_dispose_template (GTK_WIDGET (object), TB_TYPE_VERDICT);
  G_OBJECT_CLASS (tb_verdict_parent_class)->dispose (object);
}

static void
tb_verdict_class_init (TbVerdictClass *class)
{
  GObjectClass *object_class = G_OBJECT_CLASS (class);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  object_class->get_property = tb_verdict_get_property;
  object_class->set_property = tb_verdict_set_property;
  object_class->dispose = tb_verdict_dispose;
  widget_class->get_request_mode = tb_verdict_get_request_mode;
  widget_class->measure = tb_verdict_measure;
  widget_class->size_allocate = tb_verdict_size_allocate;
  g_object_class_install_property (object_class, PROP_SIZE,
                                   g_param_spec_int ("size", NULL, NULL, SMALLEST, 400, 56,
                                                     G_PARAM_READWRITE | G_PARAM_CONSTRUCT));
  gtk_widget_class_set_css_name (widget_class, "verdict");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_STATUS);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/window/verdict.ui");
  gtk_widget_class_bind_template_child (widget_class, TbVerdict, box);
  gtk_widget_class_bind_template_child (widget_class, TbVerdict, icon);
  gtk_widget_class_bind_template_child (widget_class, TbVerdict, heading);
  gtk_widget_class_bind_template_child (widget_class, TbVerdict, value);
  gtk_widget_class_bind_template_child (widget_class, TbVerdict, detail);
}

static void
tb_verdict_init (TbVerdict *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  tb_tone_apply (TB_TONE_PLAIN, GTK_WIDGET (self));
}
