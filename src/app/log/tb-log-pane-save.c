/* Saving the log pane's rows, and recording them as they come. */
#include "app/log/tb-log-pane-private.h"

#include "app/widgets/tb-dialogs.h"
#include "core/tb-i18n.h"
#include "jobs/inspect/tb-log-file.h"

typedef enum {
  SCOPE_ALL,
  SCOPE_SHOWN,
  SCOPE_SELECTED,
} Scope;

typedef struct {
  TbFrameLog *log;
  char *path;
  TbLogSaveOptions options;
  TbReaderInfo reader;
} Saving;

static TbSecrets
chosen_secrets (TbLogPane *self)
{
  g_autoptr (GVariant) kept =
      g_action_group_get_action_state (G_ACTION_GROUP (self->actions), "keep-secrets");

  return g_variant_get_boolean (kept) ? TB_SECRETS_KEPT : TB_SECRETS_MASKED;
}

static char *
suggest_name (void)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();

  return g_date_time_format (now, "frames-%Y%m%d-%H%M%S.pcapng");
}

static void
say_saved (TbLogPane *self, const char *path, TbSecrets secrets)
{
  g_autofree char *name = g_filename_display_basename (path);

  if (secrets == TB_SECRETS_KEPT)
    tb_log_pane_say (self, TB_TONE_WARNING,
                     _ ("Saved %s with its keys and passwords. Take care whom you give it to."),
                     name);
  else
    tb_log_pane_say (self, TB_TONE_GOOD, _ ("Saved %s. Keys and passwords are masked."), name);
}

static gboolean
write_log (gpointer data, GCancellable *cancellable, GError **error)
{
  Saving *saving = data;

  return tb_log_save (saving->log, saving->path, &saving->options, cancellable, error);
}

static void
log_written (TbLogPane *self, gpointer data)
{
  Saving *saving = data;

  say_saved (self, saving->path, saving->options.secrets);
}

static void
saving_free (gpointer data)
{
  Saving *saving = data;

  g_object_unref (saving->log);
  g_clear_pointer (&saving->options.rows, g_array_unref);
  g_free (saving->path);
  g_free (saving);
}

static void
save_to (GtkWidget *owner, const char *path, gpointer scope)
{
  static const TbLogWork work = { N_ ("Saving the frames…"), TRUE, write_log, log_written,
                                  saving_free };
  TbLogPane *self = TB_LOG_PANE (owner);
  const TbReaderInfo *reader = tb_log_pane_get_reader (self);

  tb_log_pane_reveal (self);
  if (self->recording != NULL && g_str_equal (path, tb_log_recording_get_path (self->recording))) {
    tb_status_bar_say (
        self->log_status, TB_TONE_ERROR,
        _ ("Nothing was saved: that file is being recorded to. Choose another name."));
    return;
  }

  Saving *saving = g_new (Saving, 1);

  *saving = (Saving){ .log = g_object_ref (tb_log_model_get_log (self->model)),
                      .path = g_strdup (path),
                      .options.secrets = chosen_secrets (self) };
  if (GPOINTER_TO_INT (scope) == SCOPE_SHOWN)
    saving->options.rows = tb_log_model_list (self->model, 0, tb_log_model_get_count (self->model));
  else if (GPOINTER_TO_INT (scope) == SCOPE_SELECTED)
    saving->options.rows =
        tb_log_selection_list (tb_log_view_get_selection (self->log_view), self->model);
  if (reader != NULL && self->opened == NULL) {
    saving->reader = *reader;
    saving->options.reader = &saving->reader;
  }
  tb_log_pane_work (self, &work, saving);
}

static void
save (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  static const TbFileKind kinds[] = { { N_ ("Capture (pcapng)"), "pcapng" },
                                      { N_ ("Text"), "txt log" },
                                      { N_ ("CSV table"), "csv tsv" },
                                      { N_ ("Excel workbook"), "xlsx" },
                                      { 0 } };
  const char *id = g_action_get_name (G_ACTION (action));
  Scope scope = g_str_equal (id, "save-shown")      ? SCOPE_SHOWN
                : g_str_equal (id, "save-selected") ? SCOPE_SELECTED
                                                    : SCOPE_ALL;
  g_autofree char *name = suggest_name ();

  tb_choose_save (user_data, _ ("Save Frames"), name, kinds, save_to, GINT_TO_POINTER (scope));
}

static void
recording_changed (gboolean ended, const GError *error, gpointer user_data)
{
  TbLogPane *self = user_data;
  const char *path = tb_log_recording_get_path (self->recording);
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *tip = ended ? g_strdup (_ ("Write each new frame to a capture as it comes"))
                               : g_strdup_printf (_ ("Recording to %s"), name);
  GAction *action = g_action_map_lookup_action (G_ACTION_MAP (self->actions), "record");

  g_simple_action_set_state (G_SIMPLE_ACTION (action), g_variant_new_boolean (!ended));
  gtk_button_set_label (GTK_BUTTON (self->log_record), ended ? _ ("Record…") : _ ("● Recording"));
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->log_record), tip);
  tb_widget_set_class (GTK_WIDGET (self->log_record), "destructive-action", !ended);
  if (error != NULL) {
    tb_log_pane_reveal (self);
    tb_log_pane_say (self, TB_TONE_ERROR, _ ("Nothing more is being recorded. %s"), error->message);
  } else if (ended) {
    say_saved (self, path, tb_log_recording_get_secrets (self->recording));
  }
  if (ended)
    g_clear_pointer (&self->recording, tb_log_recording_free);
}

static void
record_to (GtkWidget *owner, const char *path, gpointer user_data)
{
  TbLogPane *self = TB_LOG_PANE (owner);

  if (self->recording != NULL)
    return;
  tb_status_bar_clear (self->log_status);
  tb_log_pane_reveal (self);
  self->recording = tb_log_recording_new (self->live, path, chosen_secrets (self),
                                          tb_log_pane_get_reader (self), recording_changed, self);
}

static void
toggle_recording (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  static const TbFileKind kinds[] = { { N_ ("Capture (pcapng)"), "pcapng" }, { 0 } };
  TbLogPane *self = user_data;
  g_autofree char *name = suggest_name ();

  if (self->recording != NULL)
    tb_log_recording_stop (self->recording);
  else
    tb_choose_save (GTK_WIDGET (self), _ ("Record Frames"), name, kinds, record_to, NULL);
}

void
tb_log_pane_init_save (TbLogPane *self)
{
  static const GActionEntry entries[] = {
    { "save", .activate = save },          { "save-shown", .activate = save },
    { "save-selected", .activate = save }, { "record", toggle_recording, .state = "false" },
    { "keep-secrets", .state = "false" },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries),
                                   self);
}
