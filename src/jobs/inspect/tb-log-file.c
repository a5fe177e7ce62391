#include "jobs/inspect/tb-log-file.h"

#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "protocol/inspect/tb-masker.h"
#include "protocol/tb-explain.h"
#include "store/table/tb-table-writer.h"

#include <glib/gstdio.h>

/* Where the rows go: one of `recorder`, `text` and `table`. */
typedef struct {
  TbRecorder *recorder;
  TbDraft *text;
  TbTableWriter *table;
  TbMasker *masker; /* NULL where secrets are kept, or the recorder masks them */
  GTimeZone *zone;
  GString *line;
} Saving;

static void
saving_clear (Saving *saving)
{
  g_clear_pointer (&saving->recorder, tb_recorder_free);
  g_clear_pointer (&saving->text, tb_draft_free);
  g_clear_pointer (&saving->table, tb_table_writer_free);
  g_clear_pointer (&saving->masker, tb_masker_free);
  g_time_zone_unref (saving->zone);
  g_string_free (saving->line, TRUE);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Saving, saving_clear)

static char *
time_text (GTimeZone *zone, gint64 time)
{
  g_autoptr (GDateTime) utc =
      time > 0 ? g_date_time_new_from_unix_utc (time / G_USEC_PER_SEC) : NULL;
  g_autoptr (GDateTime) local = utc != NULL ? g_date_time_to_timezone (utc, zone) : NULL;
  int year = 0, month = 0, day = 0;

  if (local == NULL)
    return g_strdup ("");
  g_date_time_get_ymd (local, &year, &month, &day);
  return g_strdup_printf ("%d-%02d-%02d %02d:%02d:%02d.%03d", year, month, day,
                          g_date_time_get_hour (local), g_date_time_get_minute (local),
                          g_date_time_get_second (local), (int) (time % G_USEC_PER_SEC / 1000));
}

char *
tb_log_row_meaning (const TbRow *row, const TbMessage *message)
{
  g_autofree char *meaning = tb_explain_message (message);

  return row->unanswered ? g_strdup_printf ("%s · %s", meaning, _ ("No reply"))
                         : g_steal_pointer (&meaning);
}

void
tb_log_append_line (GString *text, const TbRow *row, const TbMessage *message, GTimeZone *zone)
{
  g_autofree char *time = time_text (zone, row->time);
  g_autofree char *hex = tb_hex_spaced (row->bytes, row->size);
  g_autofree char *meaning = tb_log_row_meaning (row, message);

  g_string_append_printf (text, "%s%s%s %s  # %s", time, *time != '\0' ? " " : "",
                          row->direction == TB_TX ? "TX" : "RX", hex, meaning);
}

/* The row in parts. `request` is NULL for a row that has none, or whose request has gone. */
static const TbRow *
parse_row (TbFrameLog *log, guint64 number, const TbRow *row, TbRowCopy *asked, TbMessage *message)
{
  const TbRow *request = row->request_back > 0 && row->request_back <= number &&
                                 tb_frame_log_get (log, number - row->request_back, asked)
                             ? &asked->row
                             : NULL;

  tb_row_parse (row, request, message);
  return request;
}

static gboolean
add_to_table (Saving *saving, const TbRow *row, const TbRow *request, const TbMessage *message,
              GError **error)
{
  gboolean replies = request != NULL && row->role == TB_ROLE_REPLY;
  g_autofree char *time = time_text (saving->zone, row->time);
  g_autofree char *hex = tb_hex_spaced (row->bytes, row->size);
  g_autofree char *meaning = tb_log_row_meaning (row, message);
  g_autofree char *status = row->role == TB_ROLE_REPLY ? tb_hex (&row->status, 1) : NULL;
  g_autofree char *delay = replies && request->time > 0
                               ? g_strdup_printf ("%" G_GINT64_FORMAT, row->time - request->time)
                               : NULL;

  return tb_table_writer_add (
      saving->table,
      (const char *[]){ time, row->protocol->name, row->direction == TB_TX ? "TX" : "RX", hex,
                        tb_kind_id (row->kind), message->command ? message->command->name : NULL,
                        status, delay, meaning },
      error);
}

static gboolean
save_row (Saving *saving, TbFrameLog *log, guint64 number, gboolean wanted, GError **error)
{
  TbRowCopy copy, asked;
  TbMessage message;

  if (!tb_frame_log_get (log, number, &copy))
    return TRUE;
  if (saving->recorder != NULL) {
    if (wanted)
      tb_recorder_add (&copy.row, saving->recorder);
    else
      tb_recorder_skip (saving->recorder, &copy.row);
    return tb_recorder_check (saving->recorder, error);
  }

  const TbRow *row = saving->masker ? tb_masker_next (saving->masker, &copy.row) : &copy.row;

  if (!wanted)
    return TRUE;

  const TbRow *request = parse_row (log, number, row, &asked, &message);

  if (saving->table != NULL)
    return add_to_table (saving, row, request, &message, error);
  tb_log_append_line (g_string_truncate (saving->line, 0), row, &message, saving->zone);
  g_string_append_c (saving->line, '\n');
  return tb_draft_write (saving->text, saving->line->str, saving->line->len, error);
}

static gboolean
begin_saving (Saving *saving, const char *path, const TbLogSaveOptions *options, GError **error)
{
  static const TbTableColumn columns[] = {
    { "time", TB_COLUMN_TEXT }, { "reader", TB_COLUMN_TEXT },     { "direction", TB_COLUMN_TEXT },
    { "bytes", TB_COLUMN_ID },  { "kind", TB_COLUMN_TEXT },       { "command", TB_COLUMN_TEXT },
    { "status", TB_COLUMN_ID }, { "reply_us", TB_COLUMN_NUMBER }, { "summary", TB_COLUMN_TEXT },
  };
  gboolean masked = options->secrets == TB_SECRETS_MASKED;
  const TbReaderInfo *reader = options->reader;

  if (g_regex_match_simple ("\\.(txt|log)$", path, G_REGEX_CASELESS | G_REGEX_RAW, 0))
    saving->text = tb_draft_new (path, masked ? TB_FILE_SHARED : TB_FILE_PRIVATE, error);
  else if (g_regex_match_simple ("\\.(csv|tsv|xlsx)$", path, G_REGEX_CASELESS | G_REGEX_RAW, 0))
    saving->table = tb_table_writer_new (path, columns, G_N_ELEMENTS (columns), error);
  else
    saving->recorder = tb_recorder_new_draft (path, options->secrets, error);

  if (saving->recorder != NULL && reader != NULL)
    tb_recorder_set_reader (saving->recorder, reader->protocol, reader->baud, reader->address);
  if (saving->recorder == NULL && masked)
    saving->masker = tb_masker_new ();
  return saving->text != NULL || saving->table != NULL || saving->recorder != NULL;
}

gboolean
tb_log_save (TbFrameLog *log, const char *path, const TbLogSaveOptions *options,
             GCancellable *cancellable, GError **error)
{
  g_auto (Saving) saving = { .zone = g_time_zone_new_local (), .line = g_string_new (NULL) };
  TbFrameLogStats stats = tb_frame_log_get_stats (log);
  const GArray *rows = options->rows;
  guint next = 0;

  if (!begin_saving (&saving, path, options, error))
    return FALSE;
  for (guint64 number = stats.first; number < stats.end; number++) {
    while (rows != NULL && next < rows->len && g_array_index (rows, guint64, next) < number)
      next++;
    if (rows != NULL && next == rows->len)
      break;
    if (g_cancellable_set_error_if_cancelled (cancellable, error) ||
        !save_row (&saving, log, number,
                   rows == NULL || g_array_index (rows, guint64, next) == number, error))
      return FALSE;
  }
  if (saving.recorder != NULL)
    return tb_recorder_finish (saving.recorder, error);
  if (saving.text != NULL)
    return tb_draft_commit (saving.text, error);
  if (!tb_table_writer_commit (saving.table, error))
    return FALSE;
  if (options->secrets == TB_SECRETS_KEPT)
    g_chmod (path, 0600);
  return TRUE;
}

static void
append_row (const TbRow *row, gpointer log)
{
  tb_frame_log_append (log, row);
}

gboolean
tb_log_open (TbFrameLog *log, const char *path, const TbDecodeOptions *options,
             TbDecodeResult *result, GCancellable *cancellable, GError **error)
{
  return tb_decode_file (path, options, append_row, log, result, cancellable, error);
}

gboolean
tb_log_decode_text (TbFrameLog *log, const char *text, const TbDecodeOptions *options,
                    TbDecodeResult *result, GCancellable *cancellable, GError **error)
{
  g_autoptr (GBytes) contents = g_bytes_new_static (text, strlen (text));

  return tb_decode_bytes (contents, options, append_row, log, result, cancellable, error);
}

char *
tb_log_format (TbFrameLog *log, GArray *rows)
{
  g_autoptr (GTimeZone) zone = g_time_zone_new_local ();
  GString *text = g_string_new (NULL);
  TbMessage message;
  TbRowCopy copy;

  for (guint i = 0; i < rows->len; i++) {
    if (tb_frame_log_parse (log, g_array_index (rows, guint64, i), &copy, &message, NULL)) {
      tb_log_append_line (text, &copy.row, &message, zone);
      g_string_append_c (text, '\n');
    }
  }
  return g_string_free (text, FALSE);
}
