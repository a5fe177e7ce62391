#include "app/widgets/tb-plot.h"

#include <math.h>

#define CROSS 3.0 /* half the width of a miss's mark */

struct _TbPlot {
  GtkWidget parent_instance;
  GArray *values;
  gboolean bars;
  guint capacity;
  char *unit;
};

enum {
  PROP_BARS = 1,
  PROP_CAPACITY,
  PROP_UNIT,
};

G_DEFINE_FINAL_TYPE (TbPlot, tb_plot, GTK_TYPE_WIDGET)

static void
values_changed (TbPlot *self)
{
  if (self->values->len > self->capacity)
    g_array_remove_range (self->values, 0, self->values->len - self->capacity);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
tb_plot_push (TbPlot *plot, double value)
{
  g_array_append_val (plot->values, value);
  values_changed (plot);
}

void
tb_plot_set_values (TbPlot *plot, const double *values, guint count)
{
  g_array_set_size (plot->values, 0);
  g_array_append_vals (plot->values, values, count);
  values_changed (plot);
}

void
tb_plot_clear (TbPlot *plot)
{
  tb_plot_set_values (plot, NULL, 0);
}

guint
tb_plot_get_count (TbPlot *plot)
{
  return plot->values->len;
}

/* The least of 1, 2, 5, 10, 20… that no value passes. */
static double
top_of_scale (TbPlot *self)
{
  double most = 1;

  for (guint i = 0; i < self->values->len; i++)
    most = MAX (most, g_array_index (self->values, double, i));

  double decade = pow (10, floor (log10 (most)));
  double share = most / decade;

  return decade * (share <= 1 ? 1 : share <= 2 ? 2 : share <= 5 ? 5 : 10);
}

static void
use_colour (TbPlot *self, cairo_t *cairo, const char *name, float alpha)
{
  GdkRGBA colour = { 0.5F, 0.5F, 0.5F, 1 };

  gtk_style_context_lookup_color (gtk_widget_get_style_context (GTK_WIDGET (self)), name, &colour);
  colour.alpha *= alpha;
  gdk_cairo_set_source_rgba (cairo, &colour);
}

static void
draw_values (TbPlot *self, cairo_t *cairo, double step, double floor_y, double scale)
{
  for (guint i = 0; i < self->values->len; i++) {
    double value = g_array_index (self->values, double, i);
    double x = (i + 0.5) * step, y = floor_y - value * scale;

    if (value < 0) {
      cairo_new_sub_path (cairo);
    } else if (self->bars) {
      cairo_rectangle (cairo, x - step * 0.4, y, step * 0.8, value * scale);
    } else {
      /* The second stroke makes a dot of a value between two misses. */
      cairo_line_to (cairo, x, y);
      cairo_line_to (cairo, x, y);
    }
  }
  use_colour (self, cairo, "accent_color", 1);
  if (self->bars)
    cairo_fill (cairo);
  else
    cairo_stroke (cairo);
}

static void
draw_misses (TbPlot *self, cairo_t *cairo, double step, double floor_y)
{
  for (guint i = 0; i < self->values->len; i++)
    for (int side = -1; side <= 1 && g_array_index (self->values, double, i) < 0; side += 2) {
      cairo_move_to (cairo, (i + 0.5) * step - side * CROSS, floor_y - 1);
      cairo_rel_line_to (cairo, side * 2 * CROSS, -2 * CROSS);
    }
  use_colour (self, cairo, "error_color", 1);
  cairo_stroke (cairo);
}

static void
tb_plot_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  TbPlot *self = TB_PLOT (widget);
  int width = gtk_widget_get_width (widget), height = gtk_widget_get_height (widget);
  double top = top_of_scale (self), floor_y = height - 1, step = (double) width / self->capacity;
  g_autofree char *text = g_strdup_printf ("%.0f %s", top, self->unit != NULL ? self->unit : "");
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (widget, text);
  cairo_t *cairo = gtk_snapshot_append_cairo (snapshot, &GRAPHENE_RECT_INIT (0, 0, width, height));
  int text_height = 0;

  pango_layout_get_pixel_size (layout, NULL, &text_height);
  use_colour (self, cairo, "view_fg_color", 0.15F);
  cairo_rectangle (cairo, 0, text_height, width, 1);
  cairo_rectangle (cairo, 0, floor_y, width, 1);
  cairo_fill (cairo);
  if (self->values->len > 0) {
    use_colour (self, cairo, "view_fg_color", 0.7F);
    pango_cairo_show_layout (cairo, layout);
    cairo_new_path (cairo);
  }
  cairo_set_line_cap (cairo, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join (cairo, CAIRO_LINE_JOIN_ROUND);
  draw_values (self, cairo, step, floor_y, (floor_y - text_height) / top);
  draw_misses (self, cairo, step, floor_y);
  cairo_destroy (cairo);
}

static void
tb_plot_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  TbPlot *self = TB_PLOT (object);

  if (id == PROP_BARS)
    g_value_set_boolean (value, self->bars);
  else if (id == PROP_CAPACITY)
    g_value_set_uint (value, self->capacity);
  else
    g_value_set_string (value, self->unit);
}

static void
tb_plot_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  TbPlot *self = TB_PLOT (object);

  if (id == PROP_BARS) {
    self->bars = g_value_get_boolean (value);
  } else if (id == PROP_CAPACITY) {
    self->capacity = g_value_get_uint (value);
  } else {
    g_free (self->unit);
    self->unit = g_value_dup_string (value);
  }
  values_changed (self);
}

static void
tb_plot_finalize (GObject *object)
{
  g_array_unref (TB_PLOT (object)->values);
  g_free (TB_PLOT (object)->unit);
  G_OBJECT_CLASS (tb_plot_parent_class)->finalize (object);
}

static void
tb_plot_class_init (TbPlotClass *class)
{
  GObjectClass *object_class = G_OBJECT_CLASS (class);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  object_class->get_property = tb_plot_get_property;
  object_class->set_property = tb_plot_set_property;
  object_class->finalize = tb_plot_finalize;
  widget_class->snapshot = tb_plot_snapshot;
  g_object_class_install_property (
      object_class, PROP_BARS, g_param_spec_boolean ("bars", NULL, NULL, FALSE, G_PARAM_READWRITE));
  g_object_class_install_property (
      object_class, PROP_CAPACITY,
      g_param_spec_uint ("capacity", NULL, NULL, 1, G_MAXINT, 60, G_PARAM_READWRITE));
  g_object_class_install_property (
      object_class, PROP_UNIT, g_param_spec_string ("unit", NULL, NULL, NULL, G_PARAM_READWRITE));
  gtk_widget_class_set_css_name (widget_class, "plot");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void
tb_plot_init (TbPlot *self)
{
  self->values = g_array_new (FALSE, FALSE, sizeof (double));
  self->capacity = 60;
}
