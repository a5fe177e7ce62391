/* Showing a capture, a file of hex or raw bytes, or pasted hex, in place of the live log. */
#include "app/log/tb-log-pane-private.h"

#include "app/log/tb-paste-dialog.h"
#include "app/widgets/tb-dialogs.h"
#include "core/tb-i18n.h"
#include "jobs/inspect/tb-log-file.h"

struct _TbLogOpened {
  char *path, *text; /* one of the two */
  TbDecodeOptions options;
  TbFrameLog *log;
  TbDecodeResult result;
};

void
tb_log_opened_free (TbLogOpened *opened)
{
  g_free (opened->path);
  g_free (opened->text);
  g_clear_object (&opened->log);
  tb_decode_result_clear (&opened->result);
  g_free (opened);
}

static gboolean
read_rows (gpointer data, GCancellable *cancellable, GError **error)
{
  TbLogOpened *opened = data;

  if (opened->path == NULL)
    return tb_log_decode_text (opened->log, opened->text, &opened->options, &opened->result,
                               cancellable, error);
  return tb_log_open (opened->log, opened->path, &opened->options, &opened->result, cancellable,
                      error);
}

static void
show_title (TbLogPane *self)
{
  const TbLogOpened *opened = self->opened;
  const TbProtocol *protocol = opened->result.protocol;
  g_autofree char *name = opened->path != NULL ? g_filename_display_basename (opened->path)
                                               : g_strdup (_ ("Pasted hex"));
  g_autofree char *title =
      g_strjoin (" · ", name, protocol != NULL ? _ (protocol->label) : NULL, NULL);

  gtk_label_set_text (self->opened_title, title);
  gtk_widget_set_visible (self->decode_choices, !opened->result.is_capture);
  gtk_widget_set_visible (GTK_WIDGET (self->decode_binary), opened->path != NULL);
}

static void
show_rows (TbLogPane *self, gpointer data)
{
  TbLogOpened *opened = data;

  /* With no reader, these rows are what the user came for. */
  if (self->opened == NULL && tb_log_pane_get_reader (self) == NULL &&
      !gtk_toggle_button_get_active (self->log_enlarge)) {
    self->enlarged_for_opened = TRUE;
    gtk_toggle_button_set_active (self->log_enlarge, TRUE);
  }
  g_clear_pointer (&self->opened, tb_log_opened_free);
  if (opened->options.protocol == NULL)
    gtk_drop_down_set_selected (self->decode_reader, 0);
  gtk_drop_down_set_selected (self->decode_direction, opened->options.direction);
  gtk_check_button_set_active (self->decode_binary, opened->options.binary);
  self->opened = g_memdup2 (opened, sizeof *opened);
  *opened = (TbLogOpened){ 0 };

  show_title (self);
  tb_log_pane_show_log (self, self->opened->log);
  if (self->opened->result.note != NULL)
    tb_status_bar_say (self->log_status, TB_TONE_WARNING, self->opened->result.note);
}

static const TbLogWork opening = { N_ ("Reading the frames…"), FALSE, read_rows, show_rows,
                                   (GDestroyNotify) tb_log_opened_free };

static void
start_opening (TbLogPane *self, const char *path, const char *text, TbDecodeOptions options)
{
  TbLogOpened *opened = g_new (TbLogOpened, 1);

  *opened = (TbLogOpened){
    .path = g_strdup (path), .text = g_strdup (text), .options = options, .log = tb_frame_log_new ()
  };
  tb_log_pane_reveal (self);
  tb_log_pane_cancel_works (self, &opening);
  tb_log_pane_work (self, &opening, opened);
}

static void
decode_again (TbLogPane *self)
{
  guint reader = gtk_drop_down_get_selected (self->decode_reader);

  if (self->opened != NULL)
    start_opening (self, self->opened->path, self->opened->text,
                   (TbDecodeOptions){ reader > 0 ? tb_protocols[reader - 1] : NULL,
                                      gtk_drop_down_get_selected (self->decode_direction),
                                      gtk_check_button_get_active (self->decode_binary) });
}

void
tb_log_pane_open_file (TbLogPane *self, const char *path)
{
  start_opening (self, path, NULL, (TbDecodeOptions){ 0 });
}

void
tb_log_pane_close_opened (TbLogPane *self)
{
  tb_log_pane_cancel_works (self, &opening);
  if (self->opened == NULL)
    return;
  g_clear_pointer (&self->opened, tb_log_opened_free);
  if (self->enlarged_for_opened)
    gtk_toggle_button_set_active (self->log_enlarge, FALSE);
  self->enlarged_for_opened = FALSE;
  tb_status_bar_clear (self->log_status);
  tb_log_pane_show_log (self, self->live);
}

static void
file_chosen (GtkWidget *owner, const char *path, gpointer user_data)
{
  tb_log_pane_open_file (TB_LOG_PANE (owner), path);
}

static void
choose_file (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  static const TbFileKind kinds[] = { { N_ ("Capture (pcapng)"), "pcapng" },
                                      { N_ ("Hex text"), "txt log hex" },
                                      { N_ ("Raw bytes"), "bin raw dat" },
                                      { 0 } };

  tb_choose_open (user_data, _ ("Open Frames"), kinds, file_chosen, NULL);
}

static void
decode_text (TbLogPane *self, const char *text)
{
  g_free (self->pasted);
  self->pasted = g_strdup (text);
  start_opening (self, NULL, text, (TbDecodeOptions){ 0 });
}

static void
ask_for_hex (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TbLogPane *self = user_data;
  GtkWindow *dialog = tb_paste_dialog_new (GTK_WIDGET (self), self->pasted);

  g_signal_connect_object (dialog, "decode", G_CALLBACK (decode_text), self, G_CONNECT_SWAPPED);
  gtk_window_present (dialog);
}

static void
clipboard_read (GObject *clipboard, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (TbLogPane) self = user_data;
  g_autofree char *text = gdk_clipboard_read_text_finish (GDK_CLIPBOARD (clipboard), result, NULL);

  if (text != NULL)
    start_opening (self, NULL, text, (TbDecodeOptions){ 0 });
  else
    tb_log_pane_say (self, TB_TONE_WARNING, _ ("The clipboard holds no text to decode."));
}

static void
decode_clipboard (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  gdk_clipboard_read_text_async (gtk_widget_get_clipboard (user_data), NULL, clipboard_read,
                                 g_object_ref (user_data));
}

static void
count_bytes (const TbRow *row, gpointer user_data)
{
  gssize *lead_of_frames = user_data;

  *lead_of_frames += row->kind == TB_KIND_FRAME ? (gssize) row->size : -(gssize) row->size;
}

static gboolean
has_suffix (const char *path, const char *pattern)
{
  return g_regex_match_simple (pattern, path, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

int
tb_log_pane_rate_file (const char *path, GBytes *head)
{
  g_auto (TbDecodeResult) result = { 0 };
  gssize lead_of_frames = 0;
  gsize size = 0;
  const guint8 *bytes = g_bytes_get_data (head, &size);

  if (tb_capture_sniff (bytes, size))
    return 100;
  if (has_suffix (path, "\\.pcapng$"))
    return 50;

  gboolean likely = has_suffix (path, "\\.(txt|log|hex|bin|raw|dat)$");

  /* A card's memory can look like frames too, so the name counts. */
  if (tb_decode_bytes (head, &(TbDecodeOptions){ 0 }, count_bytes, &lead_of_frames, &result, NULL,
                       NULL) &&
      lead_of_frames > 0)
    return likely ? 60 : 20;
  return likely ? 5 : 0;
}

void
tb_log_pane_init_open (TbLogPane *self)
{
  static const GActionEntry entries[] = {
    { "open", .activate = choose_file },
    { "decode", .activate = ask_for_hex },
    { "paste", .activate = decode_clipboard },
  };
  GtkStringList *readers = GTK_STRING_LIST (gtk_drop_down_get_model (self->decode_reader));

  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries),
                                   self);
  for (guint i = 0; tb_protocols[i] != NULL; i++)
    gtk_string_list_append (readers, _ (tb_protocols[i]->label));
  g_signal_connect_swapped (self->decode_reader, "notify::selected", G_CALLBACK (decode_again),
                            self);
  g_signal_connect_swapped (self->decode_direction, "notify::selected", G_CALLBACK (decode_again),
                            self);
  g_signal_connect_swapped (self->decode_binary, "toggled", G_CALLBACK (decode_again), self);
}
