/* What can be done with the selected rows: copy them, send one again, take them to Commands. */
#include "app/log/tb-log-pane-private.h"

#include "core/tb-i18n.h"
#include "jobs/inspect/tb-copy-as.h"
#include "jobs/inspect/tb-log-file.h"
#include "protocol/inspect/tb-masker.h"

#define COPY_ROWS_MAX 20000u

typedef struct {
  TbFrameLog *log;
  GArray *rows;
  char *format, *port; /* `format` is "rows", or as tb_copy_format_from_id() takes it */
  char *text;
} Copying;

static guint64
current_row (TbLogPane *self)
{
  return tb_log_view_get_selection (self->log_view)->current;
}

static GArray *
selected_rows (TbLogPane *self)
{
  return tb_log_selection_list (tb_log_view_get_selection (self->log_view), self->model);
}

static gboolean
parse_row (TbLogPane *self, guint64 number, TbRowCopy *copy, TbMessage *message)
{
  return number != TB_NO_ROW &&
         tb_frame_log_parse (tb_log_model_get_log (self->model), number, copy, message, NULL);
}

/* The current row, or the request that it answers, unless it is for another reader than the
 * connected one. */
static gboolean
find_request (TbLogPane *self, TbRowCopy *copy, TbMessage *request)
{
  const TbReaderInfo *reader = tb_log_pane_get_reader (self);
  guint64 number = current_row (self);

  return parse_row (self, number, copy, request) &&
         (copy->row.direction == TB_TX ||
          parse_row (self, tb_log_model_find_partner (self->model, number), copy, request)) &&
         (reader == NULL || request->protocol == reader->protocol);
}

static gboolean
format_rows (gpointer data, GCancellable *cancellable, GError **error)
{
  Copying *copying = data;
  TbRowCopy copy;
  TbMessage message;

  if (g_str_equal (copying->format, "rows")) {
    copying->text = tb_log_format (copying->log, copying->rows);
    return TRUE;
  }

  GString *text = g_string_new (NULL);

  for (guint i = 0; i < copying->rows->len; i++) {
    if (!tb_frame_log_parse (copying->log, g_array_index (copying->rows, guint64, i), &copy,
                             &message, NULL))
      continue;

    g_autofree char *line =
        tb_copy_as (&message, tb_copy_format_from_id (copying->format), copying->port);

    g_string_append_printf (text, "%s%s", text->len > 0 ? "\n" : "", line);
  }
  copying->text = g_string_free (text, FALSE);
  return TRUE;
}

static void
put_on_clipboard (TbLogPane *self, gpointer data)
{
  gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (self)), ((Copying *) data)->text);
}

static void
copying_free (gpointer data)
{
  Copying *copying = data;

  g_object_unref (copying->log);
  g_array_unref (copying->rows);
  g_free (copying->format);
  g_free (copying->port);
  g_free (copying->text);
  g_free (copying);
}

static void
copy_rows (GSimpleAction *action, GVariant *format, gpointer user_data)
{
  static const TbLogWork work = { .run = format_rows,
                                  .succeeded = put_on_clipboard,
                                  .free_data = copying_free };
  TbLogPane *self = user_data;
  g_autoptr (GArray) rows = selected_rows (self);

  if (rows->len > COPY_ROWS_MAX) {
    tb_log_pane_say (self, TB_TONE_WARNING,
                     _ ("Nothing was copied: the clipboard takes at most %u rows. Save them to a "
                        "file instead."),
                     COPY_ROWS_MAX);
    tb_status_bar_offer (self->log_status, _ ("Save Selected Rows…"), "log.save-selected");
    return;
  }

  Copying *copying = g_new (Copying, 1);

  *copying = (Copying){ .log = g_object_ref (tb_log_model_get_log (self->model)),
                        .rows = g_steal_pointer (&rows),
                        .format = g_variant_dup_string (format, NULL),
                        .port = g_strdup (self->port) };
  tb_log_pane_cancel_works (self, &work);
  tb_log_pane_work (self, &work, copying);
}

static void
send_again (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TbLogPane *self = user_data;
  TbRowCopy copy;
  TbMessage request;

  if (!find_request (self, &copy, &request))
    return;
  if (self->opened != NULL && tb_request_stand_ins (&request).count > 0)
    tb_status_bar_say (self->log_status, TB_TONE_ERROR,
                       _ ("Nothing was sent: this frame’s key or password was masked when it was "
                          "saved. Open it in the command form, and give the real one."));
  else
    tb_send_line_send (self->send_line, &request, copy.row.kind != TB_KIND_FRAME);
}

static void
open_in_form (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TbRowCopy copy;
  TbMessage request;

  if (find_request (user_data, &copy, &request))
    g_signal_emit_by_name (user_data, "show-request", &request);
}

static void
add_to_command_file (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TbLogPane *self = user_data;
  g_autoptr (GArray) rows = selected_rows (self);

  g_signal_emit_by_name (self, "add-rows", tb_log_model_get_log (self->model), rows);
}

static const TbCommand *
current_command (TbLogPane *self)
{
  TbRowCopy copy;
  TbMessage message;

  return parse_row (self, current_row (self), &copy, &message) ? message.command : NULL;
}

static void
show_only_command (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TbLogPane *self = user_data;

  tb_log_filter_bar_set_command (self->filter_bar, current_command (self));
}

void
tb_log_pane_update_rows (TbLogPane *self)
{
  TbRowCopy copy;
  TbMessage request;
  gboolean selected = current_row (self) != TB_NO_ROW;
  gboolean found = find_request (self, &copy, &request);

  tb_log_pane_enable (self, "copy", selected);
  tb_log_pane_enable (self, "save-selected", selected);
  tb_log_pane_enable (self, "add-rows", selected);
  tb_log_pane_enable (self, "only-command", current_command (self) != NULL);
  tb_log_pane_enable (self, "send-again", found && tb_log_pane_get_reader (self) != NULL);
  tb_log_pane_enable (self, "show-request", found && request.command != NULL && request.fits);
}

static void
show_menu (TbLogPane *self, int x, int y)
{
  double pane_x = 0, pane_y = 0;

  if (self->row_popover == NULL) {
    self->row_popover = gtk_popover_menu_new_from_model (self->row_menu);
    gtk_popover_set_has_arrow (GTK_POPOVER (self->row_popover), FALSE);
    gtk_popover_set_position (GTK_POPOVER (self->row_popover), GTK_POS_TOP);
    gtk_widget_set_halign (self->row_popover, GTK_ALIGN_START);
    gtk_widget_set_parent (self->row_popover, GTK_WIDGET (self));
  }
  gtk_widget_translate_coordinates (GTK_WIDGET (self->log_view), GTK_WIDGET (self), x, y, &pane_x,
                                    &pane_y);
  gtk_popover_set_pointing_to (GTK_POPOVER (self->row_popover),
                               &(GdkRectangle){ (int) pane_x, (int) pane_y, 1, 1 });
  gtk_popover_popup (GTK_POPOVER (self->row_popover));
}

void
tb_log_pane_init_rows (TbLogPane *self)
{
  static const GActionEntry entries[] = {
    { "copy", copy_rows, .parameter_type = "s" },
    { "send-again", .activate = send_again },
    { "show-request", .activate = open_in_form },
    { "add-rows", .activate = add_to_command_file },
    { "only-command", .activate = show_only_command },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries),
                                   self);
  g_signal_connect_object (self->log_view, "menu", G_CALLBACK (show_menu), self, G_CONNECT_SWAPPED);
}
