#include "app/memory/tb-memory-grid.h"

#include "app/memory/tb-memory-paint.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"

#include <string.h>

struct _TbMemoryGrid {
  GtkWidget parent_instance;
  TbMemoryBuffer *buffer;
  TbMapLayout layout;
  TbMapCursor cursor;
  gboolean editable;
  gboolean at_fence;    /* typing has filled the last byte that it may reach */
  gboolean must_reveal; /* the cursor has moved, and is scrolled to once the rows are placed */
  GtkAdjustment *hadjustment, *vadjustment;
};

G_DEFINE_FINAL_TYPE_WITH_CODE (TbMemoryGrid, tb_memory_grid, GTK_TYPE_WIDGET,
                               G_IMPLEMENT_INTERFACE (GTK_TYPE_SCROLLABLE, NULL))

enum {
  PROP_HADJUSTMENT = 1,
  PROP_VADJUSTMENT,
  PROP_HSCROLL_POLICY,
  PROP_VSCROLL_POLICY
};
enum {
  MOVED,
  EDITED,
  REFUSED,
  N_SIGNALS
};
static guint signals[N_SIGNALS];

static int
scrolled (TbMemoryGrid *self)
{
  return self->vadjustment != NULL ? (int) gtk_adjustment_get_value (self->vadjustment) : 0;
}

static void
reveal_cursor (TbMemoryGrid *self)
{
  self->must_reveal = TRUE;
  gtk_widget_queue_allocate (GTK_WIDGET (self));
}

static void
announce (TbMemoryGrid *self)
{
  g_autofree char *text = self->buffer->image != NULL
                              ? tb_memory_buffer_explain (self->buffer, self->cursor.position)
                              : g_strdup (_ ("Memory map"));

  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL, text, -1);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
tb_memory_grid_move (TbMemoryGrid *self, guint position)
{
  if (position >= tb_memory_buffer_size (self->buffer))
    return;
  self->cursor.position = position;
  self->cursor.half = -1;
  self->at_fence = FALSE;
  reveal_cursor (self);
  announce (self);
  g_signal_emit (self, signals[MOVED], 0);
}

void
tb_memory_grid_refresh (TbMemoryGrid *self)
{
  tb_memory_buffer_describe (self->buffer);
  tb_map_layout_update (&self->layout, GTK_WIDGET (self));
  self->cursor.half = -1;
  self->at_fence = FALSE;
  if (self->cursor.position >= tb_memory_buffer_size (self->buffer))
    self->cursor.position = 0;
  announce (self);
  gtk_widget_queue_resize (GTK_WIDGET (self));
}

static void
edited (TbMemoryGrid *self)
{
  tb_memory_grid_refresh (self);
  g_signal_emit (self, signals[EDITED], 0);
}

static gboolean
refuse (TbMemoryGrid *self, const char *why)
{
  g_signal_emit (self, signals[REFUSED], 0, why);
  return FALSE;
}

static gboolean
may_put (TbMemoryGrid *self, gsize size)
{
  g_autoptr (GError) error = NULL;

  if (!self->editable || self->buffer->image == NULL)
    return FALSE;
  if (!tb_memory_buffer_check (self->buffer, self->cursor.position, size, &error))
    return refuse (self, error->message);
  return TRUE;
}

static void
step_past (TbMemoryGrid *self, gsize size)
{
  guint last = self->cursor.position + size - 1;
  gboolean goes_on = tb_memory_buffer_check (self->buffer, last, 2, NULL);

  tb_memory_grid_move (self, goes_on ? last + 1 : last);
  self->at_fence = !goes_on;
}

static void
type_digit (TbMemoryGrid *self, int digit)
{
  guint at = self->cursor.position;
  int half = self->cursor.half;
  gboolean known = self->buffer->image->known[at];
  guint8 byte = half >= 0 ? half << 4 | digit : digit << 4 | (self->buffer->image->data[at] & 0xF);

  /* One digit does not make an unknown byte known. */
  if (known || half >= 0) {
    tb_memory_buffer_put (self->buffer, at, &byte, 1, known && half >= 0);
    edited (self);
  }
  if (half >= 0) {
    step_past (self, 1);
  } else {
    self->cursor.half = digit;
    gtk_widget_queue_draw (GTK_WIDGET (self));
  }
}

static void
type (TbMemoryGrid *self, gunichar letter)
{
  guint8 byte = (guint8) letter;

  if ((letter == ' ' && !self->cursor.in_text) || (self->cursor.half < 0 && !may_put (self, 1)))
    return;
  reveal_cursor (self);
  if (self->at_fence) {
    refuse (self, _ ("Typing stops here. Move the cursor to go on."));
  } else if (self->cursor.in_text && letter < 0x7F) {
    tb_memory_buffer_put (self->buffer, self->cursor.position, &byte, 1, FALSE);
    edited (self);
    step_past (self, 1);
  } else if (self->cursor.in_text) {
    refuse (self, _ ("Only ASCII can be typed here. Paste other text to store it as UTF-8."));
  } else if (g_unichar_isxdigit (letter)) {
    type_digit (self, g_unichar_xdigit_value (letter));
  } else {
    refuse (self, _ ("Type 0 to 9 or A to F here, or press F2 to type text."));
  }
}

gboolean
tb_memory_grid_paste (TbMemoryGrid *self, const char *text)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) bytes =
      self->cursor.in_text ? g_bytes_new (text, strlen (text)) : tb_hex_parse (text, &error);
  gsize size;

  if (error != NULL)
    return refuse (self, error->message);
  size = g_bytes_get_size (bytes);
  if (size == 0 || !may_put (self, size))
    return FALSE;
  tb_memory_buffer_put (self->buffer, self->cursor.position, g_bytes_get_data (bytes, NULL), size,
                        FALSE);
  edited (self);
  step_past (self, size);
  return TRUE;
}

gboolean
tb_memory_grid_undo (TbMemoryGrid *self)
{
  guint position;

  if (!tb_memory_buffer_undo (self->buffer, &position))
    return FALSE;
  edited (self);
  tb_memory_grid_move (self, position);
  return TRUE;
}

static void
revert_byte (TbMemoryGrid *self, guint position)
{
  tb_memory_grid_move (self, position);
  if (self->editable && (tb_memory_buffer_marks (self->buffer, position) & TB_MARK_EDITED)) {
    tb_memory_buffer_revert (self->buffer, position, 1);
    edited (self);
  }
}

/* The same column, `steps` rows of bytes away, or as far as there are any. */
static guint
position_by_rows (TbMemoryGrid *self, int steps)
{
  guint block_size = self->buffer->image->block_size;
  int number = (int) tb_map_layout_row_of (&self->layout, self->cursor.position);
  const TbMapRow *row = tb_map_layout_row (&self->layout, number);
  guint column = self->cursor.position - row->first * block_size;
  int way = steps < 0 ? -1 : 1;

  for (number += way; steps != 0 && number >= 0 && number < (int) self->layout.rows->len;
       number += way) {
    if (tb_map_layout_row (&self->layout, number)->count > 0) {
      row = tb_map_layout_row (&self->layout, number);
      steps -= way;
    }
  }
  return row->first * block_size + MIN (column, row->count * block_size - 1);
}

static gboolean
find_target (TbMemoryGrid *self, guint keyval, gboolean control, guint *target)
{
  guint at = self->cursor.position, block_size = self->buffer->image->block_size;
  const TbMapRow *row = tb_map_layout_row (&self->layout, tb_map_layout_row_of (&self->layout, at));
  int page = MAX (1, gtk_widget_get_height (GTK_WIDGET (self)) / self->layout.row_height * 3 / 4);

  switch (keyval) {
  case GDK_KEY_Left:
    *target = at > 0 ? at - 1 : 0;
    return TRUE;
  case GDK_KEY_Right:
    *target = at + 1;
    return TRUE;
  case GDK_KEY_Up:
  case GDK_KEY_Down:
    *target = position_by_rows (self, keyval == GDK_KEY_Up ? -1 : 1);
    return TRUE;
  case GDK_KEY_Page_Up:
  case GDK_KEY_Page_Down:
    *target = position_by_rows (self, keyval == GDK_KEY_Page_Up ? -page : page);
    return !control;
  case GDK_KEY_Home:
    *target = control ? 0 : row->first * block_size;
    return TRUE;
  case GDK_KEY_End:
    *target = (control ? self->buffer->image->n_blocks : row->first + row->count) * block_size - 1;
    return TRUE;
  default:
    return FALSE;
  }
}

gboolean
tb_memory_grid_press (TbMemoryGrid *self, guint keyval, GdkModifierType state)
{
  gunichar letter = gdk_keyval_to_unicode (keyval);
  gboolean control = (state & GDK_CONTROL_MASK) != 0;
  guint at = self->cursor.position, target;

  if (self->buffer->image == NULL || (state & (GDK_ALT_MASK | GDK_SUPER_MASK)))
    return FALSE;
  if (find_target (self, keyval, control, &target)) {
    tb_memory_grid_move (self, target);
    return TRUE;
  }
  if (control)
    return FALSE;
  if (keyval == GDK_KEY_F2) {
    self->cursor.in_text = !self->cursor.in_text;
    tb_memory_grid_move (self, at);
  } else if (keyval == GDK_KEY_BackSpace) {
    revert_byte (self, self->cursor.half >= 0 || self->at_fence || at == 0 ? at : at - 1);
  } else if (keyval == GDK_KEY_Delete) {
    revert_byte (self, at);
  } else if (letter != 0 && g_unichar_isprint (letter)) {
    type (self, letter);
  } else {
    return FALSE;
  }
  return TRUE;
}

static gboolean
on_key_pressed (TbMemoryGrid *self, guint keyval, guint keycode, GdkModifierType state)
{
  return tb_memory_grid_press (self, keyval, state);
}

static void
on_pressed (TbMemoryGrid *self, int n_press, double x, double y)
{
  TbMapCursor hit;

  gtk_widget_grab_focus (GTK_WIDGET (self));
  if (tb_map_layout_hit (&self->layout, GTK_WIDGET (self), x, y + scrolled (self), &hit)) {
    self->cursor.in_text = hit.in_text;
    tb_memory_grid_move (self, hit.position);
    self->must_reveal = FALSE; /* the row stays under the pointer */
  }
}

static gboolean
tb_memory_grid_query_tooltip (GtkWidget *widget, int x, int y, gboolean by_keyboard,
                              GtkTooltip *tooltip)
{
  TbMemoryGrid *self = TB_MEMORY_GRID (widget);
  TbMapCursor hit = self->cursor;
  g_autofree char *text = NULL;

  if (self->buffer->image == NULL ||
      (!by_keyboard && !tb_map_layout_hit (&self->layout, widget, x, y + scrolled (self), &hit)))
    return FALSE;
  /* Beside the text there is only a note to point at. */
  if (!by_keyboard && x >= tb_map_layout_full_width (&self->layout) &&
      tb_memory_buffer_look (self->buffer, hit.position / self->buffer->image->block_size)->note ==
          NULL)
    return FALSE;
  text = tb_memory_buffer_explain (self->buffer, hit.position);
  gtk_tooltip_set_text (tooltip, text);
  return TRUE;
}

static void
tb_memory_grid_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  TbMemoryGrid *self = TB_MEMORY_GRID (widget);

  if (self->buffer->image != NULL)
    tb_map_paint (&self->layout, widget, snapshot, scrolled (self), &self->cursor);
}

static void
tb_memory_grid_measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                        int *natural, int *minimum_baseline, int *natural_baseline)
{
  TbMapLayout *layout = &TB_MEMORY_GRID (widget)->layout;

  if (orientation == GTK_ORIENTATION_HORIZONTAL) {
    /* The font may have changed. */
    tb_map_layout_update (layout, widget);
    *minimum = tb_map_layout_min_width (layout);
    *natural = tb_map_layout_full_width (layout);
  } else {
    *minimum = 0;
    *natural = (int) layout->rows->len * layout->row_height;
  }
}

static void
tb_memory_grid_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  TbMemoryGrid *self = TB_MEMORY_GRID (widget);
  int row = self->layout.row_height, total = MAX (height, (int) self->layout.rows->len * row);

  if (self->vadjustment == NULL)
    return;
  gtk_adjustment_configure (self->vadjustment, scrolled (self), 0, total, row, height * 0.9,
                            height);
  if (self->must_reveal && self->buffer->image != NULL) {
    int top = (int) tb_map_layout_row_of (&self->layout, self->cursor.position) * row;

    /* With the row above, which may be the group's heading. */
    gtk_adjustment_clamp_page (self->vadjustment, top - row, top + row);
  }
  self->must_reveal = FALSE;
}

static void
set_vadjustment (TbMemoryGrid *self, GtkAdjustment *adjustment)
{
  if (self->vadjustment != NULL)
    g_signal_handlers_disconnect_by_data (self->vadjustment, self);
  g_set_object (&self->vadjustment, adjustment);
  if (adjustment != NULL)
    g_signal_connect_swapped (adjustment, "value-changed", G_CALLBACK (gtk_widget_queue_draw),
                              self);
}

static void
tb_memory_grid_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  TbMemoryGrid *self = TB_MEMORY_GRID (object);

  if (id == PROP_HADJUSTMENT) {
    g_set_object (&self->hadjustment, g_value_get_object (value));
  } else if (id == PROP_VADJUSTMENT) {
    set_vadjustment (self, g_value_get_object (value));
    gtk_widget_queue_allocate (GTK_WIDGET (self));
  }
}

static void
tb_memory_grid_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  TbMemoryGrid *self = TB_MEMORY_GRID (object);

  if (id == PROP_HADJUSTMENT || id == PROP_VADJUSTMENT)
    g_value_set_object (value, id == PROP_HADJUSTMENT ? self->hadjustment : self->vadjustment);
  else
    g_value_set_enum (value, GTK_SCROLL_MINIMUM);
}

static void
tb_memory_grid_finalize (GObject *object)
{
  TbMemoryGrid *self = TB_MEMORY_GRID (object);

  set_vadjustment (self, NULL);
  g_clear_object (&self->hadjustment);
  g_array_unref (self->layout.rows);
  tb_memory_buffer_free (self->buffer);
  G_OBJECT_CLASS (tb_memory_grid_parent_class)->finalize (object);
}

static void
tb_memory_grid_class_init (TbMemoryGridClass *class)
{
  GObjectClass *object_class = G_OBJECT_CLASS (class);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  object_class->set_property = tb_memory_grid_set_property;
  object_class->get_property = tb_memory_grid_get_property;
  object_class->finalize = tb_memory_grid_finalize;
  widget_class->snapshot = tb_memory_grid_snapshot;
  widget_class->measure = tb_memory_grid_measure;
  widget_class->size_allocate = tb_memory_grid_size_allocate;
  widget_class->query_tooltip = tb_memory_grid_query_tooltip;
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GRID);

  g_object_class_override_property (object_class, PROP_HADJUSTMENT, "hadjustment");
  g_object_class_override_property (object_class, PROP_VADJUSTMENT, "vadjustment");
  g_object_class_override_property (object_class, PROP_HSCROLL_POLICY, "hscroll-policy");
  g_object_class_override_property (object_class, PROP_VSCROLL_POLICY, "vscroll-policy");
  signals[MOVED] = g_signal_new ("moved", TB_TYPE_MEMORY_GRID, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
  signals[EDITED] = g_signal_new ("edited", TB_TYPE_MEMORY_GRID, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
  signals[REFUSED] = g_signal_new ("refused", TB_TYPE_MEMORY_GRID, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
tb_memory_grid_init (TbMemoryGrid *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  GtkEventController *keys = gtk_event_controller_key_new ();
  GtkGesture *click = gtk_gesture_click_new ();

  self->buffer = tb_memory_buffer_new ();
  self->layout = (TbMapLayout){
    .buffer = self->buffer,
    .rows = g_array_new (FALSE, FALSE, sizeof (TbMapRow)),
    .show_notes = TRUE,
  };
  self->editable = TRUE;
  tb_memory_grid_refresh (self);

  gtk_widget_set_focusable (widget, TRUE);
  gtk_widget_set_has_tooltip (widget, TRUE);
  gtk_widget_set_overflow (widget, GTK_OVERFLOW_HIDDEN);
  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (click), 0);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key_pressed), self);
  g_signal_connect_swapped (click, "pressed", G_CALLBACK (on_pressed), self);
  g_signal_connect (self, "state-flags-changed", G_CALLBACK (gtk_widget_queue_draw), NULL);
  gtk_widget_add_controller (widget, keys);
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (click));
}

TbMemoryBuffer *
tb_memory_grid_get_buffer (TbMemoryGrid *self)
{
  return self->buffer;
}

TbMapLayout *
tb_memory_grid_get_layout (TbMemoryGrid *self)
{
  return &self->layout;
}

void
tb_memory_grid_set_editable (TbMemoryGrid *self, gboolean editable)
{
  self->editable = editable;
  self->cursor.half = -1;
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_READ_ONLY,
                                  !editable, -1);
}

gboolean
tb_memory_grid_get_editable (TbMemoryGrid *self)
{
  return self->editable;
}

guint
tb_memory_grid_get_position (TbMemoryGrid *self)
{
  return self->cursor.position;
}
