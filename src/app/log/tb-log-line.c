#include "app/log/tb-log-line.h"

#include "app/log/tb-frame-colours.h"
#include "app/log/tb-log-model.h"
#include "app/widgets/tb-tone.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "protocol/tb-explain.h"

/* More than fit on any screen. */
#define BYTES_SHOWN 96

struct _TbLogLine {
  GtkBox parent_instance;

  GtkInscription *time, *direction, *bytes, *meaning, *reply_time;
  TbLineState state;
  gboolean unanswered;
};

G_DEFINE_FINAL_TYPE (TbLogLine, tb_log_line, GTK_TYPE_BOX)

char *
tb_reply_time_text (gint64 time)
{
  return g_strdup_printf (_ ("%.*f ms"), time < 100 * G_TIME_SPAN_MILLISECOND ? 1 : 0,
                          (double) time / G_TIME_SPAN_MILLISECOND);
}

static char *
time_text (TbFrameLog *log, const TbRow *row, const TbLineState *state)
{
  TbRowCopy since;

  if (row->time <= 0)
    return g_strdup_printf ("#%" G_GUINT64_FORMAT, state->number + 1);
  if (state->time_style != TB_TIME_CLOCK) {
    gboolean known = tb_frame_log_get (log, state->since, &since) && since.row.time > 0;

    return g_strdup_printf (state->time_style == TB_TIME_DELTA ? "%+12.4f" : "%12.4f",
                            known ? (double) (row->time - since.row.time) / G_USEC_PER_SEC : 0);
  }

  g_autoptr (GDateTime) clock = g_date_time_new_from_unix_local (row->time / G_USEC_PER_SEC);

  if (clock == NULL)
    return g_strdup ("?");
  return g_strdup_printf ("%02d:%02d:%02d.%03d", g_date_time_get_hour (clock),
                          g_date_time_get_minute (clock), g_date_time_get_second (clock),
                          (int) (row->time % G_USEC_PER_SEC / 1000));
}

static gboolean
fill (TbLogLine *self, TbFrameLog *log, const TbLineState *state)
{
  TbRowCopy copy;
  TbMessage message;
  gint64 reply_time = -1;

  if (!tb_frame_log_parse (log, state->number, &copy, &message, &reply_time))
    return FALSE;

  const TbRow *row = &copy.row;
  const char *direction = row->direction == TB_TX ? "TX" : "RX";
  gboolean failed = tb_row_is_error (row);
  g_autofree char *time = time_text (log, row, state);
  g_autofree char *hex = tb_hex_spaced (message.bytes, MIN (message.size, BYTES_SHOWN));
  g_autoptr (PangoAttrList) colours = tb_frame_colours (&message, state->highlight);
  g_autofree char *words = tb_explain_message (&message);
  g_autofree char *meaning =
      g_strconcat (row->request_back > 0 ? "↳ " : "", failed ? "⚠ " : "", words, NULL);
  g_autofree char *took = row->unanswered                    ? g_strdup (_ ("No reply"))
                          : reply_time >= 0 && row->time > 0 ? tb_reply_time_text (reply_time)
                                                             : g_strdup ("");
  g_autofree char *spoken = g_strjoin (" ", time, direction, words, took, NULL);

  gtk_inscription_set_text (self->time, time);
  gtk_inscription_set_text (self->direction, direction);
  gtk_inscription_set_text (self->bytes, hex);
  gtk_inscription_set_attributes (self->bytes, colours);
  gtk_inscription_set_text (self->meaning, meaning);
  gtk_inscription_set_text (self->reply_time, took);
  tb_widget_set_class (GTK_WIDGET (self), "sent", row->direction == TB_TX);
  tb_widget_set_class (GTK_WIDGET (self), "failed", failed);
  tb_widget_set_label (GTK_WIDGET (self), spoken);
  self->unanswered = row->unanswered;
  return TRUE;
}

gboolean
tb_log_line_show (TbLogLine *self, TbFrameLog *log, const TbLineState *state)
{
  GtkWidget *widget = GTK_WIDGET (self);
  const TbLineState *old = &self->state;
  TbRowCopy copy;

  if (!tb_frame_log_get (log, state->number, &copy))
    return FALSE;
  if ((state->number != old->number || state->since != old->since ||
       state->time_style != old->time_style || state->highlight != old->highlight ||
       copy.row.unanswered != self->unanswered) &&
      !fill (self, log, state))
    return FALSE;
  if (state->selected != old->selected)
    gtk_accessible_update_state (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_STATE_SELECTED,
                                 state->selected, -1);
  tb_widget_set_class (widget, "selected", state->selected);
  tb_widget_set_class (widget, "current", state->current);
  tb_widget_set_class (widget, "linked", state->linked);
  self->state = *state;
  return TRUE;
}

void
tb_log_line_forget (TbLogLine *self)
{
  self->state.number = TB_NO_ROW;
}

/* GTK 4.8's inscription does not free its attributes. */
static void
tb_log_line_dispose (GObject *object)
{
  TbLogLine *self = TB_LOG_LINE (object);

  if (self->bytes != NULL)
    gtk_inscription_set_attributes (self->bytes, NULL);
  gtk_widget_dispose_template (GTK_WIDGET (self), TB_TYPE_LOG_LINE);
  G_OBJECT_CLASS (tb_log_line_parent_class)->dispose (object);
}

static void
tb_log_line_class_init (TbLogLineClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tb_log_line_dispose;
  gtk_widget_class_set_css_name (widget_class, "logline");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_LIST_ITEM);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/log/log-line.ui");
  gtk_widget_class_bind_template_child (widget_class, TbLogLine, time);
  gtk_widget_class_bind_template_child (widget_class, TbLogLine, direction);
  gtk_widget_class_bind_template_child (widget_class, TbLogLine, bytes);
  gtk_widget_class_bind_template_child (widget_class, TbLogLine, meaning);
  gtk_widget_class_bind_template_child (widget_class, TbLogLine, reply_time);
}

static void
tb_log_line_init (TbLogLine *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  tb_log_line_forget (self);
}
