#include "app/log/tb-log-view.h"

#include "app/log/tb-frame-colours.h"

#include <math.h>

struct _TbLogView {
  GtkWidget parent_instance;

  TbLogModel *model;
  GtkAdjustment *adjustments[2]; /* by GtkOrientation */
  GPtrArray *lines;              /* a position has the line at its remainder */
  int line_height;
  double offset; /* of the top, in pixels */
  gboolean laying_out;
  guint update; /* an idle source */
  int height;   /* as last allocated */
  guint first;  /* the position at the top */

  TbLogSelection selection;
  guint64 wanted; /* a row to bring into sight */
  int highlight;
  TbTimeStyle time_style;
  gboolean follow, follow_later;
};

G_DEFINE_FINAL_TYPE_WITH_CODE (TbLogView, tb_log_view, GTK_TYPE_WIDGET,
                               G_IMPLEMENT_INTERFACE (GTK_TYPE_SCROLLABLE, NULL))

enum {
  PROP_FOLLOW = 1,
  PROP_HADJUSTMENT,
  PROP_VADJUSTMENT,
  PROP_HPOLICY,
  PROP_VPOLICY
};

static guint selection_signal, menu_signal;

static guint
count_rows (TbLogView *self)
{
  return self->model != NULL ? tb_log_model_get_count (self->model) : 0;
}

static GtkWidget *
add_line (TbLogView *self)
{
  GtkWidget *line = g_object_new (TB_TYPE_LOG_LINE, NULL);

  gtk_widget_set_parent (line, GTK_WIDGET (self));
  g_ptr_array_add (self->lines, line);
  return line;
}

static gboolean update (gpointer user_data);

/* Filling lines and moving the scroll bar may resize them, which must not happen while GTK lays
 * out. So that is done just before. */
static void
queue_update (TbLogView *self)
{
  if (self->update == 0 && gtk_widget_get_mapped (GTK_WIDGET (self)))
    self->update = g_idle_add_full (GDK_PRIORITY_REDRAW - 1, update, self, NULL);
}

static void
refill (TbLogView *self)
{
  for (guint i = 0; i < self->lines->len; i++)
    tb_log_line_forget (self->lines->pdata[i]);
  queue_update (self);
}

static void
settle_offset (TbLogView *self, int height)
{
  GtkAdjustment *adjustment = self->adjustments[GTK_ORIENTATION_VERTICAL];
  double total = MAX ((double) count_rows (self) * self->line_height, height);
  guint position = 0;

  if (self->wanted != TB_NO_ROW) {
    gboolean shown = tb_log_model_find (self->model, self->wanted, &position);
    double top = (double) position * self->line_height;

    self->offset = MIN (MAX (self->offset, top + self->line_height - height), top);
    if (shown || !tb_log_model_is_searching (self->model))
      self->wanted = TB_NO_ROW;
  }
  self->offset = self->follow ? total - height : CLAMP (self->offset, 0, total - height);
  self->laying_out = TRUE;
  if (adjustment != NULL)
    gtk_adjustment_configure (adjustment, self->offset, 0, total, self->line_height, height,
                              height);
  self->laying_out = FALSE;
}

static gboolean
show_line (TbLogView *self, GtkWidget *line, guint position, guint64 partner)
{
  TbFrameLog *log = tb_log_model_get_log (self->model);
  guint64 number = tb_log_model_get_number (self->model, position);
  TbLineState state = { .number = number,
                        .time_style = self->time_style,
                        .highlight =
                            number == self->selection.current ? self->highlight : TB_NO_PART,
                        .selected = tb_log_selection_contains (&self->selection, number),
                        .current = number == self->selection.current,
                        .linked = number == partner };

  if (self->time_style == TB_TIME_RELATIVE)
    state.since = tb_frame_log_get_stats (log).first;
  else if (self->time_style == TB_TIME_DELTA)
    state.since = tb_log_model_get_number (self->model, position > 0 ? position - 1 : 0);
  return tb_log_line_show (TB_LOG_LINE (line), log, &state);
}

static int
measure_line (GtkWidget *line, GtkOrientation orientation)
{
  int size = 0;

  gtk_widget_measure (line, orientation, -1, &size, NULL, NULL, NULL);
  return MAX (size, 1);
}

static GtkWidget *
line_at (TbLogView *self, guint position)
{
  return self->lines->pdata[position % self->lines->len];
}

static gboolean
update (gpointer user_data)
{
  TbLogView *self = user_data;
  guint count = count_rows (self);

  self->update = 0;
  self->line_height = measure_line (line_at (self, 0), GTK_ORIENTATION_VERTICAL);
  settle_offset (self, self->height);
  self->first = (guint) (self->offset / self->line_height);

  guint end = MIN (count, (guint) ceil ((self->offset + self->height) / self->line_height));
  guint64 partner =
      count > 0 ? tb_log_model_find_partner (self->model, self->selection.current) : TB_NO_ROW;

  while (self->lines->len < (guint) (self->height / self->line_height + 2))
    add_line (self);
  for (guint position = self->first; position < self->first + self->lines->len; position++) {
    GtkWidget *line = line_at (self, position);

    gtk_widget_set_child_visible (line,
                                  position < end && show_line (self, line, position, partner));
  }
  gtk_widget_queue_allocate (GTK_WIDGET (self));
  return G_SOURCE_REMOVE;
}

static void
tb_log_view_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  TbLogView *self = TB_LOG_VIEW (widget);

  if (height != self->height ||
      measure_line (line_at (self, 0), GTK_ORIENTATION_VERTICAL) != self->line_height)
    queue_update (self);
  self->height = height;
  for (guint position = self->first; position < self->first + self->lines->len; position++) {
    GtkWidget *line = line_at (self, position);

    if (gtk_widget_get_child_visible (line))
      gtk_widget_size_allocate (
          line,
          &(GtkAllocation){
              .y = (int) ((double) position * self->line_height - floor (self->offset)),
              .width = MAX (measure_line (line, GTK_ORIENTATION_HORIZONTAL), width),
              .height = measure_line (line, GTK_ORIENTATION_VERTICAL) },
          -1);
  }
}

static void
tb_log_view_map (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (tb_log_view_parent_class)->map (widget);
  queue_update (TB_LOG_VIEW (widget));
}

void
tb_log_view_set_follow (TbLogView *self, gboolean follow)
{
  self->follow_later = FALSE;
  if (self->follow == follow)
    return;
  self->follow = follow;
  queue_update (self);
  g_object_notify (G_OBJECT (self), "follow");
}

static void
scrolled (TbLogView *self, GtkAdjustment *adjustment)
{
  if (self->laying_out)
    return;
  self->offset = gtk_adjustment_get_value (adjustment);
  self->wanted = TB_NO_ROW;
  tb_log_view_set_follow (self, self->offset + gtk_adjustment_get_page_size (adjustment) >=
                                    gtk_adjustment_get_upper (adjustment) - 1);
  queue_update (self);
}

void
tb_log_view_select (TbLogView *self, guint64 number, TbSelectMode mode)
{
  gboolean was_following = self->follow || self->follow_later;

  tb_log_selection_pick (&self->selection, self->model, number, mode);
  self->wanted = number;
  self->highlight = TB_NO_PART;
  tb_log_view_set_follow (self, was_following && number == TB_NO_ROW);
  self->follow_later = was_following && number != TB_NO_ROW;
  queue_update (self);
  g_signal_emit (self, selection_signal, 0);
}

void
tb_log_view_show_current (TbLogView *self)
{
  self->wanted = self->selection.current;
  queue_update (self);
}

static void
model_changed (TbLogView *self, guint removed)
{
  self->offset -= (double) removed * self->line_height;
  if (self->selection.current < tb_frame_log_get_stats (tb_log_model_get_log (self->model)).first)
    tb_log_view_select (self, TB_NO_ROW, TB_SELECT_ONLY);
  queue_update (self);
}

static TbSelectMode
mode_for (GdkModifierType modifiers)
{
  if (modifiers & GDK_SHIFT_MASK)
    return TB_SELECT_RANGE;
  return modifiers & GDK_CONTROL_MASK ? TB_SELECT_TOGGLE : TB_SELECT_ONLY;
}

static void
pressed (TbLogView *self, int presses, double x, double y, GtkGesture *click)
{
  GdkEvent *event = gtk_event_controller_get_current_event (GTK_EVENT_CONTROLLER (click));
  guint position = (guint) (MAX (self->offset + y, 0) / self->line_height);

  gtk_widget_grab_focus (GTK_WIDGET (self));
  if (position >= count_rows (self))
    return;

  guint64 number = tb_log_model_get_number (self->model, position);

  if (!gdk_event_triggers_context_menu (event)) {
    tb_log_view_select (self, number, mode_for (gdk_event_get_modifier_state (event)));
    return;
  }
  if (!tb_log_selection_contains (&self->selection, number))
    tb_log_view_select (self, number, TB_SELECT_ONLY);
  gtk_gesture_set_state (click, GTK_EVENT_SEQUENCE_CLAIMED);
  g_signal_emit (self, menu_signal, 0, (int) x, (int) y);
}

/* With no current row, the keyboard starts from the last one in sight. */
static void
move_by (TbLogView *self, gint64 rows, GdkModifierType modifiers)
{
  int height = gtk_widget_get_height (GTK_WIDGET (self));
  gint64 last = (gint64) count_rows (self) - 1;
  guint position = (guint) MIN ((self->offset + height - 1) / self->line_height, last);

  if (self->selection.current == TB_NO_ROW)
    rows = ABS (rows) == 1 ? 0 : rows;
  else if (!tb_log_model_find (self->model, self->selection.current, &position) && rows > 0)
    rows--;
  tb_log_view_select (self, tb_log_model_get_number (self->model, CLAMP (position + rows, 0, last)),
                      mode_for (modifiers & GDK_SHIFT_MASK));
}

static gboolean
key_pressed (TbLogView *self, guint key, guint code, GdkModifierType modifiers)
{
  int page = MAX (gtk_widget_get_height (GTK_WIDGET (self)) / self->line_height - 1, 2);
  const struct {
    guint key, keypad_key;
    gint64 rows;
  } moves[] = {
    { GDK_KEY_Up, GDK_KEY_KP_Up, -1 },
    { GDK_KEY_Down, GDK_KEY_KP_Down, 1 },
    { GDK_KEY_Page_Up, GDK_KEY_KP_Page_Up, -page },
    { GDK_KEY_Page_Down, GDK_KEY_KP_Page_Down, page },
    { GDK_KEY_Home, GDK_KEY_KP_Home, G_MININT },
    { GDK_KEY_End, GDK_KEY_KP_End, G_MAXINT },
  };
  guint position = 0;

  if (count_rows (self) == 0)
    return GDK_EVENT_PROPAGATE;
  if (gdk_keyval_to_lower (key) == GDK_KEY_a && (modifiers & GDK_CONTROL_MASK)) {
    move_by (self, G_MININT, 0);
    move_by (self, G_MAXINT, GDK_SHIFT_MASK);
    return GDK_EVENT_STOP;
  }
  if ((key == GDK_KEY_Menu || (key == GDK_KEY_F10 && (modifiers & GDK_SHIFT_MASK))) &&
      tb_log_model_find (self->model, self->selection.current, &position)) {
    g_signal_emit (self, menu_signal, 0, gtk_widget_get_width (GTK_WIDGET (self)) / 2,
                   (int) CLAMP ((position + 0.5) * self->line_height - self->offset, 0,
                                gtk_widget_get_height (GTK_WIDGET (self))));
    return GDK_EVENT_STOP;
  }
  if (key == GDK_KEY_Escape && self->selection.current != TB_NO_ROW) {
    tb_log_view_select (self, TB_NO_ROW, TB_SELECT_ONLY);
    return GDK_EVENT_STOP;
  }
  for (guint i = 0; i < G_N_ELEMENTS (moves); i++) {
    if (key == moves[i].key || key == moves[i].keypad_key) {
      move_by (self, moves[i].rows, modifiers);
      return GDK_EVENT_STOP;
    }
  }
  return GDK_EVENT_PROPAGATE;
}

void
tb_log_view_set_model (TbLogView *self, TbLogModel *model)
{
  if (self->model != NULL)
    g_signal_handlers_disconnect_by_data (self->model, self);
  g_set_object (&self->model, model);
  g_signal_connect_object (model, "changed", G_CALLBACK (model_changed), self, G_CONNECT_SWAPPED);
  self->offset = 0;
  refill (self);
  tb_log_view_select (self, TB_NO_ROW, TB_SELECT_ONLY);
}

TbLogModel *
tb_log_view_get_model (TbLogView *self)
{
  return self->model;
}

const TbLogSelection *
tb_log_view_get_selection (TbLogView *self)
{
  return &self->selection;
}

void
tb_log_view_set_time_style (TbLogView *self, TbTimeStyle style)
{
  self->time_style = style;
  queue_update (self);
}

void
tb_log_view_highlight (TbLogView *self, int part)
{
  self->highlight = part;
  queue_update (self);
}

static void
tb_log_view_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  TbLogView *self = TB_LOG_VIEW (object);

  if (id == PROP_FOLLOW)
    g_value_set_boolean (value, self->follow);
  else if (id == PROP_HADJUSTMENT || id == PROP_VADJUSTMENT)
    g_value_set_object (value, self->adjustments[id - PROP_HADJUSTMENT]);
  else
    g_value_set_enum (value, GTK_SCROLL_MINIMUM);
}

static void
tb_log_view_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  TbLogView *self = TB_LOG_VIEW (object);

  if (id == PROP_FOLLOW) {
    tb_log_view_set_follow (self, g_value_get_boolean (value));
  } else if (id == PROP_HADJUSTMENT || id == PROP_VADJUSTMENT) {
    GtkAdjustment **adjustment = &self->adjustments[id - PROP_HADJUSTMENT];

    if (*adjustment != NULL)
      g_signal_handlers_disconnect_by_data (*adjustment, self);
    g_set_object (adjustment, g_value_get_object (value));
    if (id == PROP_VADJUSTMENT && *adjustment != NULL)
      g_signal_connect_object (*adjustment, "value-changed", G_CALLBACK (scrolled), self,
                               G_CONNECT_SWAPPED);
  }
}

static void
tb_log_view_dispose (GObject *object)
{
  TbLogView *self = TB_LOG_VIEW (object);

  g_clear_handle_id (&self->update, g_source_remove);
  g_ptr_array_set_size (self->lines, 0);
  g_clear_object (&self->model);
  g_clear_object (&self->adjustments[GTK_ORIENTATION_HORIZONTAL]);
  g_clear_object (&self->adjustments[GTK_ORIENTATION_VERTICAL]);
  G_OBJECT_CLASS (tb_log_view_parent_class)->dispose (object);
}

static void
tb_log_view_finalize (GObject *object)
{
  TbLogView *self = TB_LOG_VIEW (object);

  g_ptr_array_unref (self->lines);
  tb_log_selection_clear (&self->selection);
  G_OBJECT_CLASS (tb_log_view_parent_class)->finalize (object);
}

static void
tb_log_view_class_init (TbLogViewClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->get_property = tb_log_view_get_property;
  object_class->set_property = tb_log_view_set_property;
  object_class->dispose = tb_log_view_dispose;
  object_class->finalize = tb_log_view_finalize;
  widget_class->map = tb_log_view_map;
  widget_class->size_allocate = tb_log_view_size_allocate;
  gtk_widget_class_set_css_name (widget_class, "logview");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_LIST);

  g_object_class_install_property (
      object_class, PROP_FOLLOW,
      g_param_spec_boolean ("follow", NULL, NULL, TRUE,
                            G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY));
  g_object_class_override_property (object_class, PROP_HADJUSTMENT, "hadjustment");
  g_object_class_override_property (object_class, PROP_VADJUSTMENT, "vadjustment");
  g_object_class_override_property (object_class, PROP_HPOLICY, "hscroll-policy");
  g_object_class_override_property (object_class, PROP_VPOLICY, "vscroll-policy");
  selection_signal = g_signal_new ("selection-changed", TB_TYPE_LOG_VIEW, G_SIGNAL_RUN_LAST, 0,
                                   NULL, NULL, NULL, G_TYPE_NONE, 0);
  menu_signal = g_signal_new ("menu", TB_TYPE_LOG_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                              G_TYPE_NONE, 2, G_TYPE_INT, G_TYPE_INT);
}

static void
tb_log_view_init (TbLogView *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  GtkGesture *click = gtk_gesture_click_new ();
  GtkEventController *keys = gtk_event_controller_key_new ();

  self->lines = g_ptr_array_new_with_free_func ((GDestroyNotify) gtk_widget_unparent);
  self->line_height = 1;
  self->wanted = TB_NO_ROW;
  self->follow = TRUE;
  tb_log_selection_init (&self->selection);
  gtk_widget_set_child_visible (add_line (self), FALSE);
  gtk_widget_set_focusable (widget, TRUE);
  gtk_widget_set_overflow (widget, GTK_OVERFLOW_HIDDEN);

  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (click), 0);
  g_signal_connect_swapped (click, "pressed", G_CALLBACK (pressed), self);
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (click));
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (key_pressed), self);
  gtk_widget_add_controller (widget, keys);
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark", G_CALLBACK (refill),
                           self, G_CONNECT_SWAPPED);
}
