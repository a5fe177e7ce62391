#include "app/uhf/tb-inventory-table.h"

#include "app/uhf/tb-uhf-page.h"
#include "app/widgets/tb-columns.h"
#include "app/widgets/tb-controls.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "core/tb-text.h"

/* More rows than this are sorted and searched a little at a time. */
#define MANY_ROWS 2000

struct _TbInventoryTable {
  AdwBin parent;

  GtkColumnView *list;
  GtkColumnViewColumn *status_column;
  TbInventory *inventory;
  GListStore *store;
  GPtrArray *items; /* the store's, borrowed */
  GtkFilterListModel *filtered;
  GtkSortListModel *sorted;
  GtkSingleSelection *selection;
  char *needle, *hex_needle;
};

G_DEFINE_FINAL_TYPE (TbInventoryTable, tb_inventory_table, ADW_TYPE_BIN)

typedef struct {
  const TbInventory *inventory;
  const TbInventoryTag *tag;
  guint64 shown_reads;
} Row;

static guint selected_signal;

static const TbInventoryTag *
tag_of (gconstpointer row)
{
  return ((const Row *) row)->tag;
}

static TbPresence
presence_of (gconstpointer row)
{
  return tb_inventory_get_presence (((const Row *) row)->inventory, tag_of (row));
}

static char *
epc_text (gconstpointer row)
{
  return tb_hex (tag_of (row)->epc.bytes, tag_of (row)->epc.size);
}

static char *
item_text (gconstpointer row)
{
  char *text = tb_epc_describe (&tag_of (row)->epc);

  return text != NULL ? text : g_strdup ("");
}

static char *
reads_text (gconstpointer row)
{
  return g_strdup_printf ("%llu", (unsigned long long) tag_of (row)->reads);
}

static char *
antenna_text (gconstpointer row)
{
  return tag_of (row)->antenna >= 0 ? g_strdup_printf ("%d", tag_of (row)->antenna) : g_strdup ("");
}

static char *
time_text (gint64 time)
{
  return time != 0 ? tb_clock_text (time) : g_strdup ("");
}

static char *
first_text (gconstpointer row)
{
  return time_text (tag_of (row)->first);
}

static char *
last_text (gconstpointer row)
{
  return time_text (tag_of (row)->last);
}

static char *
status_text (gconstpointer row)
{
  return g_strdup (tb_presence_name (presence_of (row)));
}

static const char *
status_style (gconstpointer row)
{
  static const char *const styles[] = { [TB_PRESENCE_MISSING] = "error",
                                        [TB_PRESENCE_UNEXPECTED] = "warning",
                                        [TB_PRESENCE_FOUND] = "success" };

  return styles[presence_of (row)];
}

static int
order (gint64 a, gint64 b)
{
  return (a > b) - (a < b);
}

static int
by_epc (gconstpointer a, gconstpointer b)
{
  const TbEpc *left = &tag_of (a)->epc, *right = &tag_of (b)->epc;
  int sign = memcmp (left->bytes, right->bytes, MIN (left->size, right->size));

  return sign != 0 ? sign : order (left->size, right->size);
}

static int
by_reads (gconstpointer a, gconstpointer b)
{
  return order (tag_of (a)->reads, tag_of (b)->reads);
}

static int
by_antenna (gconstpointer a, gconstpointer b)
{
  return order (tag_of (a)->antenna, tag_of (b)->antenna);
}

static int
by_first (gconstpointer a, gconstpointer b)
{
  return order (tag_of (a)->first, tag_of (b)->first);
}

static int
by_last (gconstpointer a, gconstpointer b)
{
  return order (tag_of (a)->last, tag_of (b)->last);
}

static int
by_status (gconstpointer a, gconstpointer b)
{
  return order (presence_of (a), presence_of (b));
}

static const TbColumn columns[] = {
  { N_ ("Status"), status_text, by_status, .width = 100, .row_style = status_style },
  { N_ ("EPC"), epc_text, by_epc, .width = 250, .style = "monospace" },
  { N_ ("Item"), item_text, .width = 200, .expand = TRUE },
  { N_ ("Reads"), reads_text, by_reads, .width = 75, .numeric = TRUE },
  { N_ ("Antenna"), antenna_text, by_antenna, .width = 80, .numeric = TRUE },
  { N_ ("First Seen"), first_text, by_first, .width = 90 },
  { N_ ("Last Seen"), last_text, by_last, .width = 90 },
  { 0 },
};

static gboolean
contains (const char *text, const char *needle)
{
  g_autofree char *folded = g_utf8_casefold (text, -1);

  return strstr (folded, needle) != NULL;
}

static gboolean
matches (gpointer item, gpointer user_data)
{
  TbInventoryTable *self = user_data;
  const Row *row = tb_item_get (item);
  g_autofree char *hex = epc_text (row);
  TbEpcInfo info;

  return contains (hex, self->hex_needle) ||
         (presence_of (row) != TB_PRESENCE_SEEN &&
          contains (tb_presence_name (presence_of (row)), self->needle)) ||
         (tb_epc_decode (&row->tag->epc, &info, NULL) &&
          (contains (info.key, self->hex_needle) || contains (info.uri, self->needle)));
}

void
tb_inventory_table_search (TbInventoryTable *self, const char *text)
{
  g_autofree char *narrow = tb_text_narrow (text);
  g_autoptr (GtkCustomFilter) filter = NULL;
  g_auto (GStrv) groups = NULL;

  g_free (self->needle);
  g_free (self->hex_needle);
  self->needle = g_utf8_casefold (g_strstrip (narrow), -1);
  groups = g_strsplit_set (self->needle, " -:", -1);
  self->hex_needle = g_strjoinv ("", groups);
  if (self->needle[0] != '\0')
    filter = gtk_custom_filter_new (matches, self, NULL);
  gtk_filter_list_model_set_filter (self->filtered, GTK_FILTER (filter));
}

const TbInventory *
tb_inventory_table_get (TbInventoryTable *self)
{
  return self->inventory;
}

const TbInventoryTag *
tb_inventory_table_get_selected (TbInventoryTable *self)
{
  TbItem *item = gtk_single_selection_get_selected_item (self->selection);

  return item != NULL ? tag_of (tb_item_get (item)) : NULL;
}

void
tb_inventory_table_add (TbInventoryTable *self, const TbSighting *sightings, guint count)
{
  for (guint i = 0; i < count; i++)
    tb_inventory_add (self->inventory, &sightings[i]);
}

static void
update_rows (TbInventoryTable *self)
{
  GtkFilter *filter = gtk_filter_list_model_get_filter (self->filtered);
  GtkSorter *sorter = gtk_column_view_get_sorter (self->list);
  gboolean changed = FALSE, found = FALSE;

  for (guint i = 0; i < self->items->len; i++) {
    Row *row = tb_item_get (self->items->pdata[i]);

    if (row->shown_reads == row->tag->reads)
      continue;
    changed = TRUE;
    found |= row->shown_reads == 0;
    row->shown_reads = row->tag->reads;
    tb_item_changed (self->items->pdata[i]);
  }
  if (found && filter != NULL)
    gtk_filter_changed (filter, GTK_FILTER_CHANGE_DIFFERENT);
  if (changed && gtk_sorter_get_order (sorter) != GTK_SORTER_ORDER_NONE &&
      gtk_sort_list_model_get_pending (self->sorted) == 0)
    gtk_sorter_changed (sorter, GTK_SORTER_CHANGE_DIFFERENT);
}

/* GTK 4.8 keeps room for the fixed width of a hidden column. */
static void
show_status_column (TbInventoryTable *self, gboolean shown)
{
  gtk_column_view_column_set_visible (self->status_column, shown);
  gtk_column_view_column_set_fixed_width (self->status_column, shown ? columns[0].width : -1);
}

void
tb_inventory_table_refresh (TbInventoryTable *self)
{
  g_autoptr (GPtrArray) added = g_ptr_array_new_with_free_func (g_object_unref);
  guint shown = self->items->len, size = tb_inventory_get_size (self->inventory);

  gtk_filter_list_model_set_incremental (self->filtered, size > MANY_ROWS);
  gtk_sort_list_model_set_incremental (self->sorted, size > MANY_ROWS);
  update_rows (self);
  for (guint i = shown; i < size; i++) {
    const TbInventoryTag *tag = tb_inventory_get (self->inventory, i);
    Row row = { self->inventory, tag, tag->reads };

    g_ptr_array_add (added, tb_item_new (g_memdup2 (&row, sizeof row), g_free));
  }
  g_ptr_array_extend (self->items, added, NULL, NULL);
  if (added->len > 0)
    g_list_store_splice (self->store, shown, 0, added->pdata, added->len);
  show_status_column (self, tb_inventory_get_totals (self->inventory)->expected > 0);
}

/* Rows point into the inventory, so they go before it renumbers its tags. */
static void
drop_rows (TbInventoryTable *self)
{
  g_ptr_array_set_size (self->items, 0);
  g_list_store_remove_all (self->store);
}

void
tb_inventory_table_expect (TbInventoryTable *self, const GArray *epcs)
{
  drop_rows (self);
  tb_inventory_expect (self->inventory, epcs);
}

void
tb_inventory_table_clear (TbInventoryTable *self)
{
  drop_rows (self);
  tb_inventory_clear (self->inventory);
}

static void
on_selected (TbInventoryTable *self)
{
  g_signal_emit (self, selected_signal, 0);
}

/* A list holds on to its first row, and would follow that wherever sorting takes it. */
static void
stay_at_top (TbInventoryTable *self)
{
  GtkAdjustment *scroll = gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (self->list));

  if (gtk_adjustment_get_value (scroll) < 1)
    tb_table_scroll_to (self->list, 0);
}

static void
dispose (GObject *object)
{
  TbInventoryTable *self = TB_INVENTORY_TABLE (object);

  if (self->selection != NULL) {
    g_signal_handlers_disconnect_by_data (self->selection, self);
    drop_rows (self);
    g_clear_object (&self->selection);
  }
  G_OBJECT_CLASS (tb_inventory_table_parent_class)->dispose (object);
}

static void
finalize (GObject *object)
{
  TbInventoryTable *self = TB_INVENTORY_TABLE (object);

  g_ptr_array_unref (self->items);
  tb_inventory_free (self->inventory);
  g_free (self->needle);
  g_free (self->hex_needle);
  G_OBJECT_CLASS (tb_inventory_table_parent_class)->finalize (object);
}

static void
tb_inventory_table_class_init (TbInventoryTableClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = dispose;
  G_OBJECT_CLASS (class)->finalize = finalize;
  selected_signal = g_signal_new ("selected", G_TYPE_FROM_CLASS (class), G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, TB_UHF_UI "inventory-table.ui");
  tb_bind_child (class, TbInventoryTable, list);
}

static void
tb_inventory_table_init (TbInventoryTable *self)
{
  g_autoptr (GtkColumnViewColumn) first = NULL;

  gtk_widget_init_template (GTK_WIDGET (self));
  tb_columns_add (self->list, columns);
  first = g_list_model_get_item (gtk_column_view_get_columns (self->list), 0);
  self->status_column = first;

  self->inventory = tb_inventory_new ();
  self->items = g_ptr_array_new ();
  self->store = g_list_store_new (TB_TYPE_ITEM);
  self->filtered = gtk_filter_list_model_new (G_LIST_MODEL (self->store), NULL);
  self->sorted = gtk_sort_list_model_new (G_LIST_MODEL (self->filtered),
                                          g_object_ref (gtk_column_view_get_sorter (self->list)));
  self->selection = gtk_single_selection_new (G_LIST_MODEL (self->sorted));
  gtk_column_view_set_model (self->list, GTK_SELECTION_MODEL (self->selection));
  g_signal_connect_swapped (self->selection, "items-changed", G_CALLBACK (stay_at_top), self);
  g_signal_connect_swapped (self->selection, "notify::selected-item", G_CALLBACK (on_selected),
                            self);
}
