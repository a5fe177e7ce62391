#include "app/log/tb-send-line.h"

#include "app/log/tb-frame-colours.h"
#include "app/widgets/tb-dialogs.h"
#include "app/widgets/tb-hex-entry.h"
#include "app/widgets/tb-status-bar.h"
#include "core/tb-i18n.h"
#include "jobs/tb-send.h"
#include "protocol/tb-explain.h"

#define HISTORY_MAX 200

typedef struct {
  char *text;
  gboolean raw;
} Typed;

typedef struct {
  TbSendLine *line; /* weak */
  TbMessage request, *reply;
  gboolean raw;
  GCancellable *cancellable;
  GtkWindow *dialog; /* weak; the question that is open */
  TbQuestion *question;
} Sending;

struct _TbSendLine {
  GtkBox parent_instance;

  GtkEntry *send_entry;
  GtkLabel *send_preview, *send_meaning;
  GtkCheckButton *send_raw;
  GtkWidget *send_button;
  TbStatusBar *send_status;

  TbSession *session;
  Sending *sending; /* its job owns it */
  /* Oldest first, and last what was being typed. It may hold keys, so it is never saved. */
  GArray *history;
  guint recalled;
};

G_DEFINE_FINAL_TYPE (TbSendLine, tb_send_line, GTK_TYPE_BOX)

static guint sending_signal;

static TbMessage *
compose (TbSendLine *self, guint *bad_at, GError **error)
{
  const char *text = gtk_editable_get_text (GTK_EDITABLE (self->send_entry));

  if (self->session == NULL || text[strspn (text, " \t")] == '\0')
    return NULL;

  const TbReaderInfo *info = tb_session_get_info (self->session);

  return tb_send_compose (info->protocol, info->address, text,
                          gtk_check_button_get_active (self->send_raw), bad_at, error);
}

static void
say_beside (TbSendLine *self, const char *text, gboolean wrong)
{
  gtk_label_set_text (self->send_meaning, text);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->send_meaning), text);
  tb_widget_set_class (GTK_WIDGET (self->send_meaning), "error", wrong);
}

static void
preview (TbSendLine *self)
{
  g_autoptr (GError) error = NULL;
  guint bad_at = G_MAXUINT;
  g_autoptr (TbMessage) request = compose (self, &bad_at, &error);
  g_autofree char *meaning = request != NULL ? tb_explain_message (request) : NULL;

  gtk_entry_set_placeholder_text (self->send_entry, self->session == NULL
                                                        ? _ ("Connect a reader to send")
                                                    : gtk_check_button_get_active (self->send_raw)
                                                        ? _ ("Bytes to send as they are, in hex")
                                                        : _ ("Command code and arguments, in hex"));
  tb_entry_set_problem (self->send_entry, error != NULL ? error->message : NULL,
                        bad_at != G_MAXUINT ? (int) bad_at : -1);
  gtk_widget_set_visible (GTK_WIDGET (self->send_preview), request != NULL);
  if (request != NULL)
    tb_label_set_frame (self->send_preview, request, TB_NO_PART);
  say_beside (self, error != NULL ? error->message : meaning, error != NULL);
  gtk_widget_set_sensitive (self->send_button, request != NULL && self->sending == NULL);
}

static gboolean
run_sending (TbJob *job, gpointer data, GError **error)
{
  Sending *sending = data;

  sending->reply = tb_send (job, &sending->request, sending->raw, error);
  return sending->reply != NULL && tb_message_check_status (sending->reply, error);
}

static void
answered (GtkWidget *owner, gboolean yes, gpointer user_data)
{
  Sending *sending = TB_SEND_LINE (owner)->sending;

  if (sending != NULL && sending->question != NULL)
    tb_question_answer (g_steal_pointer (&sending->question), yes);
}

static void
ask (TbQuestion *question, const char *heading, const char *consequence, gpointer data)
{
  Sending *sending = data;

  if (sending->line == NULL) {
    tb_question_answer (question, FALSE);
    return;
  }
  sending->question = question;
  g_set_weak_pointer (&sending->dialog, tb_confirm (GTK_WIDGET (sending->line), heading,
                                                    consequence, _ ("_Send"), answered, NULL));
}

static void
sending_finished (const GError *error, gpointer data)
{
  Sending *sending = data;
  TbSendLine *self = sending->line;

  if (self == NULL)
    return;

  gboolean wrote = tb_send_line_is_writing (self);

  self->sending = NULL;
  if (sending->dialog != NULL && sending->question != NULL)
    gtk_window_destroy (sending->dialog);
  tb_status_bar_end (self->send_status);
  tb_status_bar_clear (self->send_status);
  preview (self);
  if (error != NULL) {
    tb_status_bar_say_error (self->send_status, error);
  } else if (gtk_entry_get_text_length (self->send_entry) == 0) {
    g_autofree char *reply = tb_explain_message (sending->reply);
    g_autofree char *text = g_strdup_printf (
        wrote ? _ ("Reply: %s. Nothing was read back to check it.") : _ ("Reply: %s"), reply);

    say_beside (self, text, FALSE);
  }
}

static void
sending_free (gpointer data)
{
  Sending *sending = data;

  if (sending->question != NULL)
    tb_question_answer (sending->question, FALSE);
  g_clear_weak_pointer (&sending->line);
  g_clear_weak_pointer (&sending->dialog);
  g_clear_pointer (&sending->reply, tb_message_free);
  g_object_unref (sending->cancellable);
  g_free (sending);
}

void
tb_send_line_send (TbSendLine *self, const TbMessage *request, gboolean raw)
{
  static const TbJobSpec spec = {
    .run = run_sending, .confirm = ask, .finished = sending_finished, .free_data = sending_free
  };

  if (self->session == NULL || self->sending != NULL) {
    gtk_widget_error_bell (GTK_WIDGET (self));
    return;
  }

  Sending *sending = self->sending = g_new (Sending, 1);

  *sending = (Sending){ .request = *request, .raw = raw, .cancellable = g_cancellable_new () };
  g_set_weak_pointer (&sending->line, self);
  tb_status_bar_clear (self->send_status);
  if (tb_session_is_busy (self->session))
    tb_status_bar_begin (self->send_status, _ ("Waiting for the reader to finish its other work…"),
                         FALSE);
  preview (self);
  g_signal_emit (self, sending_signal, 0);
  tb_session_run (self->session, &spec, sending, sending->cancellable);
}

static void
cancel_sending (TbSendLine *self)
{
  if (self->sending != NULL)
    g_cancellable_cancel (self->sending->cancellable);
}

static void
typed_clear (gpointer typed)
{
  g_free (((Typed *) typed)->text);
}

static Typed *
typed_at (TbSendLine *self, guint index)
{
  return &g_array_index (self->history, Typed, index);
}

static Typed *
keep_typed (TbSendLine *self)
{
  Typed *draft = typed_at (self, self->history->len - 1);

  typed_clear (draft);
  *draft = (Typed){ g_strdup (gtk_editable_get_text (GTK_EDITABLE (self->send_entry))),
                    gtk_check_button_get_active (self->send_raw) };
  return draft;
}

static void
remember (TbSendLine *self)
{
  const Typed *sent = keep_typed (self);

  if (self->history->len == 1 || !g_str_equal (sent->text, sent[-1].text) ||
      sent->raw != sent[-1].raw)
    g_array_set_size (self->history, self->history->len + 1);
  if (self->history->len > HISTORY_MAX + 1)
    g_array_remove_index (self->history, 0);
  self->recalled = self->history->len - 1;
}

static void
recall (GtkWidget *widget, const char *action, GVariant *step)
{
  TbSendLine *self = TB_SEND_LINE (widget);
  guint wanted = self->recalled + g_variant_get_int32 (step);

  if (wanted >= self->history->len)
    return;
  if (self->recalled == self->history->len - 1)
    keep_typed (self);
  self->recalled = wanted;
  gtk_check_button_set_active (self->send_raw, typed_at (self, wanted)->raw);
  gtk_editable_set_text (GTK_EDITABLE (self->send_entry), typed_at (self, wanted)->text);
  gtk_editable_set_position (GTK_EDITABLE (self->send_entry), -1);
}

static void
send_typed (TbSendLine *self)
{
  guint bad_at = G_MAXUINT;
  g_autoptr (TbMessage) request = compose (self, &bad_at, NULL);

  if (request == NULL || self->sending != NULL) {
    if (bad_at != G_MAXUINT)
      gtk_editable_select_region (GTK_EDITABLE (self->send_entry), (int) bad_at, (int) bad_at + 1);
    gtk_widget_error_bell (GTK_WIDGET (self));
    return;
  }
  remember (self);
  gtk_editable_set_text (GTK_EDITABLE (self->send_entry), "");
  gtk_widget_grab_focus (GTK_WIDGET (self->send_entry));
  tb_send_line_send (self, request, gtk_check_button_get_active (self->send_raw));
}

/* What is typed is framed for the present address. */
static void
reader_changed (TbSendLine *self)
{
  if (gtk_entry_get_text_length (self->send_entry) > 0)
    preview (self);
}

void
tb_send_line_set_session (TbSendLine *self, TbSession *session)
{
  if (self->session != NULL)
    g_signal_handlers_disconnect_by_data (self->session, self);
  g_set_object (&self->session, session);
  if (session != NULL)
    g_signal_connect_object (session, "info-changed", G_CALLBACK (reader_changed), self,
                             G_CONNECT_SWAPPED);
  gtk_widget_set_sensitive (GTK_WIDGET (self->send_entry), session != NULL);
  gtk_widget_set_sensitive (GTK_WIDGET (self->send_raw), session != NULL);
  preview (self);
}

void
tb_send_line_focus (TbSendLine *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->send_entry));
}

gboolean
tb_send_line_is_busy (TbSendLine *self)
{
  return self->sending != NULL;
}

gboolean
tb_send_line_is_writing (TbSendLine *self)
{
  return self->sending != NULL &&
         (tb_message_effect (&self->sending->request, NULL) & TB_EFFECT_CHANGES) != 0;
}

static void
tb_send_line_dispose (GObject *object)
{
  TbSendLine *self = TB_SEND_LINE (object);

  cancel_sending (self);
  if (self->sending != NULL)
    g_clear_weak_pointer (&g_steal_pointer (&self->sending)->line);
  g_clear_object (&self->session);
  g_clear_pointer (&self->history, g_array_unref);
  G_OBJECT_CLASS (tb_send_line_parent_class)->dispose (object);
}

static void
tb_send_line_class_init (TbSendLineClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tb_send_line_dispose;
  g_type_ensure (TB_TYPE_STATUS_BAR);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/log/send-line.ui");
  gtk_widget_class_bind_template_child (widget_class, TbSendLine, send_entry);
  gtk_widget_class_bind_template_child (widget_class, TbSendLine, send_preview);
  gtk_widget_class_bind_template_child (widget_class, TbSendLine, send_meaning);
  gtk_widget_class_bind_template_child (widget_class, TbSendLine, send_raw);
  gtk_widget_class_bind_template_child (widget_class, TbSendLine, send_button);
  gtk_widget_class_bind_template_child (widget_class, TbSendLine, send_status);
  gtk_widget_class_bind_template_callback (widget_class, preview);
  gtk_widget_class_bind_template_callback (widget_class, send_typed);
  gtk_widget_class_bind_template_callback (widget_class, cancel_sending);
  gtk_widget_class_install_action (widget_class, "send.recall", "i", recall);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Up, 0, "send.recall", "i", -1);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Down, 0, "send.recall", "i", 1);
  sending_signal = g_signal_new ("sending", TB_TYPE_SEND_LINE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
tb_send_line_init (TbSendLine *self)
{
  self->history = g_array_new (FALSE, TRUE, sizeof (Typed));
  g_array_set_clear_func (self->history, typed_clear);
  g_array_set_size (self->history, 1);
  gtk_widget_init_template (GTK_WIDGET (self));
  tb_send_line_set_session (self, NULL);
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark", G_CALLBACK (preview),
                           self, G_CONNECT_SWAPPED);
}
