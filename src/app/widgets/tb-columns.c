#include "app/widgets/tb-columns.h"

#include "core/tb-i18n.h"

struct _TbItem {
  GObject parent_instance;
  gpointer data;
  GDestroyNotify free_data;
  GSList *cells; /* the Cell of each label that shows it now */
};

typedef struct {
  const TbColumn *column;
  GtkLabel *label;
  const char *style;
} Cell;

G_DEFINE_FINAL_TYPE (TbItem, tb_item, G_TYPE_OBJECT)
static G_DEFINE_QUARK (tb - cell, cell)

static void
tb_item_finalize (GObject *object)
{
  TbItem *self = TB_ITEM (object);

  if (self->free_data != NULL)
    self->free_data (self->data);
  g_slist_free (self->cells);
  G_OBJECT_CLASS (tb_item_parent_class)->finalize (object);
}

static void
tb_item_class_init (TbItemClass *class)
{
  G_OBJECT_CLASS (class)->finalize = tb_item_finalize;
}

static void
tb_item_init (TbItem *self)
{
}

TbItem *
tb_item_new (gpointer data, GDestroyNotify free_data)
{
  TbItem *self = g_object_new (TB_TYPE_ITEM, NULL);

  self->data = data;
  self->free_data = free_data;
  return self;
}

gpointer
tb_item_get (TbItem *item)
{
  return item->data;
}

static void
fill_cell (Cell *cell, gconstpointer row)
{
  g_autofree char *text = cell->column->text (row);
  const char *style = cell->column->row_style != NULL ? cell->column->row_style (row) : NULL;

  if (g_strcmp0 (text, gtk_label_get_text (cell->label)) != 0)
    gtk_label_set_text (cell->label, text != NULL ? text : "");
  if (style == cell->style)
    return;
  if (cell->style != NULL)
    gtk_widget_remove_css_class (GTK_WIDGET (cell->label), cell->style);
  if (style != NULL)
    gtk_widget_add_css_class (GTK_WIDGET (cell->label), style);
  cell->style = style;
}

void
tb_item_changed (TbItem *item)
{
  for (GSList *link = item->cells; link != NULL; link = link->next)
    fill_cell (link->data, item->data);
}

static gconstpointer
row_of (gconstpointer item)
{
  return TB_IS_ITEM ((gpointer) item) ? ((const TbItem *) item)->data : item;
}

static gboolean
show_clipped_text (GtkLabel *label, int x, int y, gboolean keyboard, GtkTooltip *tooltip)
{
  gtk_tooltip_set_text (tooltip, gtk_label_get_text (label));
  return pango_layout_is_ellipsized (gtk_label_get_layout (label));
}

static void
set_up_cell (const TbColumn *column, GtkListItem *list_item)
{
  Cell *cell = g_new0 (Cell, 1);
  GtkWidget *label = gtk_label_new (NULL);

  cell->column = column;
  cell->label = GTK_LABEL (label);
  gtk_label_set_xalign (cell->label, column->numeric ? 1 : 0);
  gtk_label_set_single_line_mode (cell->label, TRUE);
  if (column->width > 0 || column->expand) {
    gtk_label_set_ellipsize (cell->label, PANGO_ELLIPSIZE_END);
    gtk_widget_set_has_tooltip (label, TRUE);
    g_signal_connect (label, "query-tooltip", G_CALLBACK (show_clipped_text), NULL);
  }
  gtk_widget_add_css_class (label, "numeric");
  if (column->style != NULL)
    gtk_widget_add_css_class (label, column->style);
  g_object_set_qdata_full (G_OBJECT (list_item), cell_quark (), cell, g_free);
  gtk_list_item_set_child (list_item, label);
}

static void
bind_cell (GtkListItemFactory *factory, GtkListItem *list_item)
{
  Cell *cell = g_object_get_qdata (G_OBJECT (list_item), cell_quark ());
  GObject *item = gtk_list_item_get_item (list_item);

  if (TB_IS_ITEM (item))
    TB_ITEM (item)->cells = g_slist_prepend (TB_ITEM (item)->cells, cell);
  fill_cell (cell, row_of (item));
}

static void
unbind_cell (GtkListItemFactory *factory, GtkListItem *list_item)
{
  Cell *cell = g_object_get_qdata (G_OBJECT (list_item), cell_quark ());
  GObject *item = gtk_list_item_get_item (list_item);

  if (TB_IS_ITEM (item))
    TB_ITEM (item)->cells = g_slist_remove (TB_ITEM (item)->cells, cell);
}

static int
compare_items (gconstpointer a, gconstpointer b, gpointer user_data)
{
  const TbColumn *column = user_data;

  return column->compare (row_of (a), row_of (b));
}

/* GTK has no call for this: the view holds the header, which holds a title for each column. */
static void
align_last_heading_to_end (GtkColumnView *view)
{
  GtkWidget *title = gtk_widget_get_last_child (gtk_widget_get_first_child (GTK_WIDGET (view)));
  GtkWidget *content = title != NULL ? gtk_widget_get_first_child (title) : NULL;

  if (content != NULL)
    gtk_widget_set_halign (content, GTK_ALIGN_END);
}

void
tb_columns_add (GtkColumnView *view, const TbColumn *columns)
{
  for (const TbColumn *column = columns; column->title != NULL; column++) {
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();

    g_signal_connect_swapped (factory, "setup", G_CALLBACK (set_up_cell), (gpointer) column);
    g_signal_connect (factory, "bind", G_CALLBACK (bind_cell), NULL);
    g_signal_connect (factory, "unbind", G_CALLBACK (unbind_cell), NULL);

    g_autoptr (GtkColumnViewColumn) added =
        gtk_column_view_column_new (*column->title != '\0' ? _ (column->title) : "", factory);

    gtk_column_view_column_set_resizable (added, TRUE);
    gtk_column_view_column_set_expand (added, column->expand);
    if (column->width > 0)
      gtk_column_view_column_set_fixed_width (added, column->width);
    if (column->compare != NULL) {
      g_autoptr (GtkSorter) sorter =
          GTK_SORTER (gtk_custom_sorter_new (compare_items, (gpointer) column, NULL));

      gtk_column_view_column_set_sorter (added, sorter);
    }
    gtk_column_view_append_column (view, added);
    if (column->numeric)
      align_last_heading_to_end (view);
  }
}

char *
tb_clock_text (gint64 time)
{
  g_autoptr (GDateTime) local = g_date_time_new_from_unix_local (time / G_USEC_PER_SEC);

  return local != NULL ? g_date_time_format (local, "%H:%M:%S") : g_strdup ("");
}
