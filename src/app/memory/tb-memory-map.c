#include "app/memory/tb-memory-map.h"

#include "app/memory/tb-memory-grid.h"
#include "app/memory/tb-memory-paint.h"

struct _TbMemoryMap {
  GtkWidget parent_instance;
  GtkScrolledWindow *scroller;
  TbMemoryGrid *grid;
  GtkLabel *legend, *refusal;
  GtkPopover *menu;
  TbMemoryBuffer *buffer; /* the grid's */
  guint selected;
};

G_DEFINE_FINAL_TYPE (TbMemoryMap, tb_memory_map, GTK_TYPE_WIDGET)

enum {
  PROP_EDITABLE = 1,
  PROP_SHOW_NOTES,
  N_PROPS
};
enum {
  BLOCK_SELECTED,
  EDITED,
  N_SIGNALS
};
static GParamSpec *properties[N_PROPS];
static guint signals[N_SIGNALS];

/* A refusal takes the legend's place until the next move or edit. */
static void
show_refusal (TbMemoryMap *map, const char *why)
{
  gtk_label_set_text (map->refusal, why != NULL ? why : "");
  gtk_widget_set_visible (GTK_WIDGET (map->refusal), why != NULL);
  gtk_widget_set_visible (GTK_WIDGET (map->legend),
                          why == NULL && *gtk_label_get_text (map->legend) != '\0');
}

static void
sync_look (TbMemoryMap *map)
{
  g_autofree char *legend = tb_map_legend_markup (map->buffer);
  gboolean shown = map->buffer->image != NULL;
  gboolean editable = shown && tb_memory_grid_get_editable (map->grid);

  gtk_label_set_markup (map->legend, legend);
  show_refusal (map, NULL);
  gtk_widget_action_set_enabled (GTK_WIDGET (map), "map.copy", shown);
  gtk_widget_action_set_enabled (GTK_WIDGET (map), "map.paste", editable);
  gtk_widget_action_set_enabled (GTK_WIDGET (map), "map.revert-block", editable);
}

static void
on_moved (TbMemoryMap *map)
{
  guint index = tb_memory_map_get_selected (map);

  show_refusal (map, NULL);
  if (index != map->selected) {
    map->selected = index;
    g_signal_emit (map, signals[BLOCK_SELECTED], 0, index);
  }
}

static void
on_edited (TbMemoryMap *map)
{
  sync_look (map);
  g_signal_emit (map, signals[EDITED], 0);
}

static void
changed (TbMemoryMap *map)
{
  tb_memory_grid_refresh (map->grid);
  on_edited (map);
  on_moved (map);
}

static void
on_secondary_click (TbMemoryMap *map, int n_press, double x, double y)
{
  gtk_popover_set_pointing_to (map->menu, &(GdkRectangle){ (int) x, (int) y, 1, 1 });
  gtk_popover_popup (map->menu);
}

static void
copy_block (GtkWidget *widget, const char *action, GVariant *target)
{
  TbMemoryMap *map = TB_MEMORY_MAP (widget);
  g_autofree char *hex = tb_card_image_block_hex (map->buffer->image, map->selected);

  gdk_clipboard_set_text (gtk_widget_get_clipboard (widget), hex);
}

static void
on_clipboard_text (GObject *clipboard, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (TbMemoryMap) map = user_data;
  g_autofree char *text = gdk_clipboard_read_text_finish (GDK_CLIPBOARD (clipboard), result, NULL);

  if (text != NULL && gtk_widget_get_root (GTK_WIDGET (map)) != NULL)
    tb_memory_map_paste (map, text);
}

static void
paste (GtkWidget *widget, const char *action, GVariant *target)
{
  gdk_clipboard_read_text_async (gtk_widget_get_clipboard (widget), NULL, on_clipboard_text,
                                 g_object_ref (widget));
}

static void
revert_block (GtkWidget *widget, const char *action, GVariant *target)
{
  TbMemoryMap *map = TB_MEMORY_MAP (widget);

  tb_memory_map_revert_block (map, map->selected);
}

/* With no edit to take back, the key goes on to the tab. */
static gboolean
undo_key (GtkWidget *widget, GVariant *args, gpointer user_data)
{
  TbMemoryMap *map = TB_MEMORY_MAP (widget);

  return tb_memory_grid_get_editable (map->grid) && tb_memory_map_undo (map);
}

static gboolean
menu_key (GtkWidget *widget, GVariant *args, gpointer user_data)
{
  on_secondary_click (TB_MEMORY_MAP (widget), 1, gtk_widget_get_width (widget) / 3.0, 0);
  return TRUE;
}

static gboolean
tb_memory_map_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (GTK_WIDGET (TB_MEMORY_MAP (widget)->grid));
}

static void
tb_memory_map_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  TbMemoryMap *map = TB_MEMORY_MAP (object);
  gboolean on = g_value_get_boolean (value);

  if (id == PROP_EDITABLE)
    tb_memory_grid_set_editable (map->grid, on);
  else
    tb_memory_grid_get_layout (map->grid)->show_notes = on;
  gtk_widget_queue_draw (GTK_WIDGET (map->grid));
  sync_look (map);
}

static void
tb_memory_map_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  TbMemoryMap *map = TB_MEMORY_MAP (object);

  if (id == PROP_EDITABLE)
    g_value_set_boolean (value, tb_memory_grid_get_editable (map->grid));
  else
    g_value_set_boolean (value, tb_memory_grid_get_layout (map->grid)->show_notes);
}

static void
tb_memory_map_dispose (GObject *object)
{
  GtkWidget *child;

  while ((child = gtk_widget_get_first_child (GTK_WIDGET (object))) != NULL)
    gtk_widget_unparent (child);
  G_OBJECT_CLASS (tb_memory_map_parent_class)->dispose (object);
}

static void
tb_memory_map_class_init (TbMemoryMapClass *class)
{
  GObjectClass *object_class = G_OBJECT_CLASS (class);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS;

  object_class->set_property = tb_memory_map_set_property;
  object_class->get_property = tb_memory_map_get_property;
  object_class->dispose = tb_memory_map_dispose;
  widget_class->grab_focus = tb_memory_map_grab_focus;

  properties[PROP_EDITABLE] = g_param_spec_boolean ("editable", NULL, NULL, TRUE, flags);
  properties[PROP_SHOW_NOTES] = g_param_spec_boolean ("show-notes", NULL, NULL, TRUE, flags);
  g_object_class_install_properties (object_class, N_PROPS, properties);
  signals[BLOCK_SELECTED] = g_signal_new ("block-selected", TB_TYPE_MEMORY_MAP, G_SIGNAL_RUN_LAST,
                                          0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
  signals[EDITED] = g_signal_new ("edited", TB_TYPE_MEMORY_MAP, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);

  gtk_widget_class_install_action (widget_class, "map.copy", NULL, copy_block);
  gtk_widget_class_install_action (widget_class, "map.paste", NULL, paste);
  gtk_widget_class_install_action (widget_class, "map.revert-block", NULL, revert_block);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_c, GDK_CONTROL_MASK, "map.copy", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_v, GDK_CONTROL_MASK, "map.paste",
                                       NULL);
  gtk_widget_class_add_binding (widget_class, GDK_KEY_z, GDK_CONTROL_MASK, undo_key, NULL);
  gtk_widget_class_add_binding (widget_class, GDK_KEY_Menu, 0, menu_key, NULL);
  gtk_widget_class_add_binding (widget_class, GDK_KEY_F10, GDK_SHIFT_MASK, menu_key, NULL);

  g_type_ensure (TB_TYPE_MEMORY_GRID);
  gtk_widget_class_set_css_name (widget_class, "memorymap");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/memory/memory-map.ui");
  gtk_widget_class_bind_template_child (widget_class, TbMemoryMap, scroller);
  gtk_widget_class_bind_template_child (widget_class, TbMemoryMap, grid);
  gtk_widget_class_bind_template_child (widget_class, TbMemoryMap, legend);
  gtk_widget_class_bind_template_child (widget_class, TbMemoryMap, refusal);
  gtk_widget_class_bind_template_child (widget_class, TbMemoryMap, menu);
  gtk_widget_class_bind_template_callback (widget_class, on_moved);
  gtk_widget_class_bind_template_callback (widget_class, on_edited);
  gtk_widget_class_bind_template_callback (widget_class, show_refusal);
  gtk_widget_class_bind_template_callback (widget_class, on_secondary_click);
}

static void
tb_memory_map_init (TbMemoryMap *map)
{
  gtk_widget_init_template (GTK_WIDGET (map));
  map->buffer = tb_memory_grid_get_buffer (map->grid);
  sync_look (map);
}

GtkWidget *
tb_memory_map_new (void)
{
  return g_object_new (TB_TYPE_MEMORY_MAP, NULL);
}

TbCardImage *
tb_memory_map_image_new (guint block_size, guint n_blocks)
{
  TbCardImage *image = tb_card_image_new (TB_CARD_OTHER, n_blocks);

  image->block_size = block_size;
  g_free (image->data);
  g_free (image->known);
  image->data = g_malloc0 (block_size * n_blocks + 1);
  image->known = g_malloc0 (block_size * n_blocks + 1);
  return image;
}

static void
refresh (TbMemoryMap *map)
{
  tb_memory_grid_refresh (map->grid);
  sync_look (map);
}

void
tb_memory_map_set_look_func (TbMemoryMap *map, TbBlockLookFunc describe, gpointer user_data)
{
  map->buffer->describe = describe;
  map->buffer->describe_data = user_data;
  refresh (map);
}

void
tb_memory_map_set_editable (TbMemoryMap *map, gboolean editable)
{
  if (editable != tb_memory_grid_get_editable (map->grid))
    g_object_set (map, "editable", editable, NULL);
}

void
tb_memory_map_set_image (TbMemoryMap *map, const TbCardImage *image)
{
  tb_memory_buffer_load (map->buffer, image);
  changed (map);
}

void
tb_memory_map_update_image (TbMemoryMap *map, const TbCardImage *image)
{
  tb_memory_buffer_load_under_edits (map->buffer, image);
  changed (map);
}

void
tb_memory_map_set_compared (TbMemoryMap *map, const TbCardImage *other)
{
  tb_card_image_free (map->buffer->compared);
  map->buffer->compared = other != NULL ? tb_card_image_copy (other) : NULL;
  refresh (map);
}

const TbCardImage *
tb_memory_map_get_image (TbMemoryMap *map)
{
  return map->buffer->image;
}

const TbCardImage *
tb_memory_map_get_original (TbMemoryMap *map)
{
  return map->buffer->original;
}

gboolean
tb_memory_map_is_block_edited (TbMemoryMap *map, guint index)
{
  return index < map->buffer->looks->len && tb_memory_buffer_is_block_edited (map->buffer, index);
}

guint
tb_memory_map_count_edited (TbMemoryMap *map)
{
  guint count = 0;

  for (guint i = 0; i < map->buffer->looks->len; i++)
    count += tb_memory_buffer_is_block_edited (map->buffer, i);
  return count;
}

void
tb_memory_map_edit (TbMemoryMap *map, guint index, guint offset, const guint8 *bytes, gsize size)
{
  g_return_if_fail (map->buffer->image != NULL);

  tb_memory_buffer_put (map->buffer, index * map->buffer->image->block_size + offset, bytes, size,
                        FALSE);
  changed (map);
}

gboolean
tb_memory_map_paste (TbMemoryMap *map, const char *text)
{
  return tb_memory_grid_paste (map->grid, text);
}

gboolean
tb_memory_map_press (TbMemoryMap *map, guint keyval, GdkModifierType state)
{
  return tb_memory_grid_press (map->grid, keyval, state);
}

gboolean
tb_memory_map_undo (TbMemoryMap *map)
{
  return tb_memory_grid_undo (map->grid);
}

void
tb_memory_map_revert_block (TbMemoryMap *map, guint index)
{
  if (tb_memory_map_is_block_edited (map, index)) {
    guint size = map->buffer->image->block_size;

    tb_memory_buffer_revert (map->buffer, index * size, size);
    changed (map);
  }
}

void
tb_memory_map_revert (TbMemoryMap *map)
{
  tb_memory_map_set_image (map, map->buffer->original);
}

guint
tb_memory_map_get_selected (TbMemoryMap *map)
{
  const TbCardImage *image = map->buffer->image;

  return image != NULL ? tb_memory_grid_get_position (map->grid) / image->block_size : 0;
}

void
tb_memory_map_select (TbMemoryMap *map, guint index, guint offset)
{
  if (map->buffer->image != NULL)
    tb_memory_grid_move (map->grid, index * map->buffer->image->block_size + offset);
}

GtkAdjustment *
tb_memory_map_get_vadjustment (TbMemoryMap *map)
{
  return gtk_scrolled_window_get_vadjustment (map->scroller);
}
