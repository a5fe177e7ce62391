#include "app/log/tb-log-pane-private.h"

#include "app/tb-prefs.h"
#include "core/tb-i18n.h"

G_DEFINE_FINAL_TYPE (TbLogPane, tb_log_pane, GTK_TYPE_BOX)

enum {
  PROP_ENLARGED = 1
};

static guint reveal_signal;

void
tb_log_pane_reveal (TbLogPane *self)
{
  g_signal_emit (self, reveal_signal, 0);
}

const TbReaderInfo *
tb_log_pane_get_reader (TbLogPane *self)
{
  return self->session != NULL ? tb_session_get_info (self->session) : NULL;
}

void
tb_log_pane_enable (TbLogPane *self, const char *action, gboolean enabled)
{
  g_simple_action_set_enabled (
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->actions), action)), enabled);
}

void
tb_log_pane_say (TbLogPane *self, TbTone tone, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_autofree char *text = g_strdup_vprintf (format, args);
  va_end (args);
  tb_status_bar_say (self->log_status, tone, text);
}

/* The name of the page of `empty_hint` that says why no row shows; NULL where some do. */
static const char *
empty_reason (TbLogPane *self, const TbFrameLogStats *stats)
{
  if (tb_log_model_get_count (self->model) > 0)
    return NULL;
  if (tb_log_model_is_searching (self->model))
    return "searching";
  if (gtk_toggle_button_get_active (self->log_pause))
    return "paused";
  if (stats->end > stats->first)
    return "unmatched";
  return self->session != NULL && self->opened == NULL ? "quiet" : "offline";
}

static void
show_notice (TbLogPane *self, const TbFrameLogStats *stats)
{
  gulong dropped = stats->dropped;

  gtk_widget_set_visible (GTK_WIDGET (self->log_notice), dropped > 0);
  if (dropped == 0)
    return;

  g_autofree char *text = g_strdup_printf (
      ngettext ("The log is full: its oldest %lu row has gone. A recording keeps every frame.",
                "The log is full: its oldest %lu rows have gone. A recording keeps every frame.",
                dropped),
      dropped);

  gtk_inscription_set_text (self->log_notice, text);
}

/* The reader whose frames are on show. */
static const TbProtocol *
shown_protocol (TbLogPane *self, const TbFrameLogStats *stats)
{
  TbRowCopy copy;

  if (self->opened == NULL && self->session != NULL)
    return tb_log_pane_get_reader (self)->protocol;
  return tb_frame_log_get (tb_log_model_get_log (self->model), stats->end - 1, &copy)
             ? copy.row.protocol
             : NULL;
}

void
tb_log_pane_update (TbLogPane *self)
{
  if (self->model == NULL)
    return;

  TbFrameLogStats stats = tb_frame_log_get_stats (tb_log_model_get_log (self->model));
  gboolean has_rows = stats.end > stats.first;
  const char *reason = empty_reason (self, &stats);

  gtk_widget_set_visible (GTK_WIDGET (self->empty_hint), reason != NULL);
  if (reason != NULL)
    gtk_stack_set_visible_child_name (self->empty_hint, reason);
  show_notice (self, &stats);
  tb_log_counts_show (self->counts, self->model);
  tb_frame_detail_update_link (self->frame_detail, self->model);
  gtk_widget_set_visible (self->opened_bar, self->opened != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->send_line), self->opened == NULL);
  gtk_widget_set_sensitive (GTK_WIDGET (self->log_pause), self->opened == NULL);
  tb_log_pane_enable (self, "clear",
                      has_rows && self->opened == NULL && !tb_log_pane_is_saving (self));
  tb_log_pane_enable (self, "save", has_rows);
  tb_log_pane_enable (self, "save-shown",
                      reason == NULL && !tb_log_model_is_searching (self->model));
  tb_log_pane_update_rows (self);
  tb_log_filter_bar_set_protocol (self->filter_bar, shown_protocol (self, &stats));
}

static void
apply_filter (TbLogPane *self)
{
  TbLogFilterSpec spec = tb_log_filter_bar_get_spec (self->filter_bar);

  if (self->model == NULL)
    return;
  tb_log_model_set_filter (self->model, &spec);
  tb_log_view_show_current (self->log_view);
}

static void
pause_toggled (TbLogPane *self)
{
  tb_log_model_set_paused (self->model, gtk_toggle_button_get_active (self->log_pause));
}

void
tb_log_pane_show_log (TbLogPane *self, TbFrameLog *log)
{
  if (self->model != NULL) {
    gtk_toggle_button_set_active (self->log_pause, FALSE);
    g_signal_handlers_disconnect_by_data (self->model, self);
    g_clear_object (&self->model);
  }
  tb_log_filter_bar_reset (self->filter_bar);
  self->model = tb_log_model_new (log);
  tb_log_view_set_model (self->log_view, self->model);
  tb_log_view_set_follow (self->log_view, log == self->live);
  g_signal_connect_object (self->model, "changed", G_CALLBACK (tb_log_pane_update), self,
                           G_CONNECT_SWAPPED);
  tb_log_pane_update (self);
}

void
tb_log_pane_set_log (TbLogPane *self, TbFrameLog *log)
{
  self->live = g_object_ref (log);
  tb_log_pane_show_log (self, log);
}

void
tb_log_pane_set_session (TbLogPane *self, TbSession *session, const char *port)
{
  g_set_object (&self->session, session);
  g_free (self->port);
  self->port = g_strdup (port);
  tb_send_line_set_session (self->send_line, session);
  if (session != NULL && self->recording != NULL)
    tb_log_recording_set_reader (self->recording, tb_session_get_info (session));
  tb_log_pane_update (self);
}

gboolean
tb_log_pane_is_busy (TbLogPane *self)
{
  return self->works != NULL || tb_send_line_is_busy (self->send_line) ||
         (self->recording != NULL && tb_log_recording_is_changing (self->recording));
}

gboolean
tb_log_pane_is_writing (TbLogPane *self)
{
  return tb_log_pane_is_saving (self) || tb_send_line_is_writing (self->send_line);
}

static void
selection_changed (TbLogPane *self)
{
  tb_frame_detail_show (self->frame_detail, self->model,
                        tb_log_view_get_selection (self->log_view)->current);
  tb_log_pane_update_rows (self);
}

static void
go_to_row (TbLogPane *self, guint64 number)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->log_view));
  tb_log_view_select (self->log_view, number, TB_SELECT_ONLY);
}

/* Whoever sends wants to see the answer. */
static void
show_newest (TbLogPane *self)
{
  tb_log_pane_close_opened (self);
  gtk_toggle_button_set_active (self->log_pause, FALSE);
  tb_log_view_set_follow (self->log_view, TRUE);
}

static void
cancel_works (TbLogPane *self)
{
  tb_log_pane_cancel_works (self, NULL);
}

static void
clear_log (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TbLogPane *self = user_data;

  tb_frame_log_clear (self->live);
  tb_log_model_refresh (self->model);
  tb_log_view_set_follow (self->log_view, TRUE);
}

static void
focus_filter (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TbLogPane *self = user_data;

  tb_log_pane_reveal (self);
  tb_log_filter_bar_focus (self->filter_bar);
}

static void
focus_send_line (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TbLogPane *self = user_data;

  tb_log_pane_reveal (self);
  tb_log_pane_close_opened (self);
  tb_send_line_focus (self->send_line);
}

static void
choose_time (GSimpleAction *action, GVariant *state, gpointer user_data)
{
  const char *id = g_variant_get_string (state, NULL);
  TbTimeStyle style = g_str_equal (id, "relative") ? TB_TIME_RELATIVE
                      : g_str_equal (id, "delta")  ? TB_TIME_DELTA
                                                   : TB_TIME_CLOCK;

  g_simple_action_set_state (action, state);
  tb_log_view_set_time_style (TB_LOG_PANE (user_data)->log_view, style);
  tb_prefs_set_string ("log", "time", id);
}

static void
enlarge_toggled (TbLogPane *self)
{
  gtk_button_set_icon_name (GTK_BUTTON (self->log_enlarge),
                            gtk_toggle_button_get_active (self->log_enlarge) ? "pan-down-symbolic"
                                                                             : "pan-up-symbolic");
  g_object_notify (G_OBJECT (self), "enlarged");
}

static void
tb_log_pane_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  g_value_set_boolean (value, gtk_toggle_button_get_active (TB_LOG_PANE (object)->log_enlarge));
}

static void
tb_log_pane_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  gtk_toggle_button_set_active (TB_LOG_PANE (object)->log_enlarge, g_value_get_boolean (value));
}

static void
tb_log_pane_dispose (GObject *object)
{
  TbLogPane *self = TB_LOG_PANE (object);

  tb_log_pane_abandon_works (self);
  g_clear_pointer (&self->recording, tb_log_recording_free);
  g_clear_pointer (&self->opened, tb_log_opened_free);
  g_clear_pointer (&self->row_popover, gtk_widget_unparent);
  g_clear_pointer (&self->pasted, g_free);
  g_clear_pointer (&self->port, g_free);
  g_clear_object (&self->model);
  g_clear_object (&self->live);
  g_clear_object (&self->session);
  g_clear_object (&self->actions);
  G_OBJECT_CLASS (tb_log_pane_parent_class)->dispose (object);
}

static void
bind_template (GtkWidgetClass *widget_class)
{
  g_type_ensure (TB_TYPE_FRAME_DETAIL);
  g_type_ensure (TB_TYPE_LOG_COUNTS);
  g_type_ensure (TB_TYPE_LOG_FILTER_BAR);
  g_type_ensure (TB_TYPE_LOG_VIEW);
  g_type_ensure (TB_TYPE_SEND_LINE);
  g_type_ensure (TB_TYPE_STATUS_BAR);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/log/log-pane.ui");
  gtk_widget_class_bind_template_child (widget_class, TbLogPane, filter_bar);
  gtk_widget_class_bind_template_child (widget_class, TbLogPane, counts);
  gtk_widget_class_bind_template_child (widget_class, TbLogPane, log_pause);
  gtk_widget_class_bind_template_child (widget_class, TbLogPane, log_record);
  gtk_widget_class_bind_template_child (widget_class, TbLogPane, log_enlarge);
  gtk_widget_class_bind_template_child (widget_class, TbLogPane, opened_bar);
  gtk_widget_class_bind_template_child (widget_class, TbLogPane, decode_choices);
  gtk_widget_class_bind_template_child (widget_class, TbLogPane, opened_title);
  gtk_widget_class_bind_template_child (widget_class, TbLogPane, decode_reader);
  gtk_widget_class_bind_template_child (widget_class, TbLogPane, decode_direction);
  gtk_widget_class_bind_template_child (widget_class, TbLogPane, decode_binary);
  gtk_widget_class_bind_template_child (widget_class, TbLogPane, log_notice);
  gtk_widget_class_bind_template_child (widget_class, TbLogPane, log_view);
  gtk_widget_class_bind_template_child (widget_class, TbLogPane, empty_hint);
  gtk_widget_class_bind_template_child (widget_class, TbLogPane, frame_detail);
  gtk_widget_class_bind_template_child (widget_class, TbLogPane, log_status);
  gtk_widget_class_bind_template_child (widget_class, TbLogPane, send_line);
  gtk_widget_class_bind_template_child (widget_class, TbLogPane, row_menu);
  gtk_widget_class_bind_template_callback (widget_class, apply_filter);
  gtk_widget_class_bind_template_callback (widget_class, pause_toggled);
  gtk_widget_class_bind_template_callback (widget_class, enlarge_toggled);
  gtk_widget_class_bind_template_callback (widget_class, selection_changed);
  gtk_widget_class_bind_template_callback (widget_class, go_to_row);
  gtk_widget_class_bind_template_callback (widget_class, show_newest);
  gtk_widget_class_bind_template_callback (widget_class, cancel_works);
  gtk_widget_class_bind_template_callback (widget_class, tb_log_pane_close_opened);
  gtk_widget_class_bind_template_callback (widget_class, tb_log_filter_bar_reset);
  gtk_widget_class_bind_template_callback (widget_class, tb_log_view_highlight);
}

static void
tb_log_pane_class_init (TbLogPaneClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->get_property = tb_log_pane_get_property;
  object_class->set_property = tb_log_pane_set_property;
  object_class->dispose = tb_log_pane_dispose;
  gtk_widget_class_set_css_name (GTK_WIDGET_CLASS (klass), "logpane");
  bind_template (GTK_WIDGET_CLASS (klass));

  g_object_class_install_property (
      object_class, PROP_ENLARGED,
      g_param_spec_boolean ("enlarged", NULL, NULL, FALSE,
                            G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY));
  reveal_signal = g_signal_new ("reveal", TB_TYPE_LOG_PANE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 0);
  g_signal_new ("show-request", TB_TYPE_LOG_PANE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 1, G_TYPE_POINTER);
  g_signal_new ("add-rows", TB_TYPE_LOG_PANE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                2, TB_TYPE_FRAME_LOG, G_TYPE_ARRAY | G_SIGNAL_TYPE_STATIC_SCOPE);
}

static void
tb_log_pane_init (TbLogPane *self)
{
  static const GActionEntry entries[] = {
    { "clear", .activate = clear_log },
    { "find", .activate = focus_filter },
    { "focus-send", .activate = focus_send_line },
    { "time", .parameter_type = "s", .state = "'clock'", .change_state = choose_time },
  };
  g_autofree char *time = tb_prefs_get_string ("log", "time", NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  self->actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries),
                                   self);
  tb_log_pane_init_rows (self);
  tb_log_pane_init_save (self);
  tb_log_pane_init_open (self);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "log", G_ACTION_GROUP (self->actions));
  if (time != NULL)
    g_action_group_change_action_state (G_ACTION_GROUP (self->actions), "time",
                                        g_variant_new_string (time));
}
