#include "jobs/inspect/tb-log-filter.h"

#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "core/tb-text.h"
#include "protocol/tb-explain.h"

#define ANY_BYTE (-1)
#define NO_ROW G_MAXUINT64

struct _TbLogFilter {
  gboolean hide_tx, hide_rx, errors_only;
  const TbCommand *command;
  GArray *pattern; /* gint16; NULL where the text is no hex */
  GStrv words;     /* folded; NULL with no text */
  guint64 awaited; /* the latest request that did not pass, and may yet time out */
};

static char *
fold (const char *text)
{
  return g_str_is_ascii (text) ? g_ascii_strdown (text, -1) : g_utf8_casefold (text, -1);
}

static GArray *
parse_pattern (const char *text)
{
  g_autoptr (GArray) pattern = g_array_new (FALSE, FALSE, sizeof (gint16));
  g_auto (GStrv) runs = g_strsplit (text, "??", -1);

  for (guint i = 0; runs[i] != NULL; i++) {
    g_autoptr (GBytes) run = tb_hex_parse (runs[i], NULL);
    gint16 value = ANY_BYTE;
    gsize size = 0;

    if (run == NULL)
      return NULL;
    if (i > 0)
      g_array_append_val (pattern, value);

    const guint8 *bytes = g_bytes_get_data (run, &size);

    for (gsize at = 0; at < size; at++) {
      value = bytes[at];
      g_array_append_val (pattern, value);
    }
  }
  return pattern->len > 0 ? g_steal_pointer (&pattern) : NULL;
}

TbLogFilter *
tb_log_filter_new (const TbLogFilterSpec *spec)
{
  g_autofree char *text = g_strstrip (tb_text_narrow (spec->text != NULL ? spec->text : ""));

  if (!spec->hide_tx && !spec->hide_rx && !spec->errors_only && spec->command == NULL &&
      *text == '\0')
    return NULL;

  TbLogFilter *filter = g_new (TbLogFilter, 1);

  *filter = (TbLogFilter){ .hide_tx = spec->hide_tx,
                           .hide_rx = spec->hide_rx,
                           .errors_only = spec->errors_only,
                           .command = spec->command,
                           .awaited = NO_ROW };
  if (*text != '\0') {
    g_autofree char *folded = fold (text);

    filter->pattern = parse_pattern (text);
    filter->words = g_strsplit_set (folded, " \t\r\n", -1);
  }
  return filter;
}

void
tb_log_filter_free (TbLogFilter *filter)
{
  if (filter == NULL)
    return;
  g_clear_pointer (&filter->pattern, g_array_unref);
  g_strfreev (filter->words);
  g_free (filter);
}

gboolean
tb_row_is_error (const TbRow *row)
{
  return row->kind != TB_KIND_FRAME || row->status != 0 || row->unanswered;
}

static gboolean
has_bytes (const TbRow *row, const GArray *pattern)
{
  const gint16 *wanted = &g_array_index (pattern, gint16, 0);

  for (gsize start = 0; start + pattern->len <= row->size; start++) {
    guint i = 0;

    while (i < pattern->len && (wanted[i] == ANY_BYTE || wanted[i] == row->bytes[start + i]))
      i++;
    if (i == pattern->len)
      return TRUE;
  }
  return FALSE;
}

static gboolean
has_words (const TbRow *row, const TbMessage *message, GStrv words)
{
  const TbCommand *command = message->command;
  g_autofree char *meaning = tb_explain_message (message);
  g_autofree char *all =
      g_strjoin (" ", meaning, command != NULL ? command->name : "",
                 command != NULL && row->request_back > 0 ? _ (command->label) : "",
                 row->unanswered ? _ ("No reply") : "", NULL);
  g_autofree char *folded = fold (all);

  for (guint i = 0; words[i] != NULL; i++)
    if (strstr (folded, words[i]) == NULL)
      return FALSE;
  return TRUE;
}

/* The cheap tests come first, so that few rows need to be split into fields. */
static gboolean
passes (TbLogFilter *filter, TbFrameLog *log, guint64 number, TbRowCopy *copy)
{
  const TbRow *row = &copy->row;
  TbMessage message;

  if ((row->direction == TB_TX ? filter->hide_tx : filter->hide_rx) ||
      (filter->errors_only && !tb_row_is_error (row)))
    return FALSE;

  gboolean text_found =
      filter->words == NULL || (filter->pattern != NULL && has_bytes (row, filter->pattern));

  if (text_found && filter->command == NULL)
    return TRUE;
  return tb_frame_log_parse (log, number, copy, &message, NULL) &&
         (filter->command == NULL || message.command == filter->command) &&
         (text_found || has_words (row, &message, filter->words));
}

static void
look_again (TbLogFilter *filter, TbFrameLog *log, GArray *numbers)
{
  TbRowCopy copy;

  if (filter->awaited == NO_ROW || !tb_frame_log_get (log, filter->awaited, &copy) ||
      !copy.row.unanswered)
    return;
  if (passes (filter, log, filter->awaited, &copy))
    g_array_append_val (numbers, filter->awaited);
  filter->awaited = NO_ROW;
}

void
tb_log_filter_scan (TbLogFilter *filter, TbFrameLog *log, guint64 first, guint64 end,
                    GArray *numbers)
{
  TbRowCopy copy;

  for (guint64 number = first; number < end; number++) {
    if (!tb_frame_log_get (log, number, &copy))
      continue;
    if (copy.row.direction == TB_TX) {
      look_again (filter, log, numbers);
      filter->awaited = NO_ROW;
    }
    if (passes (filter, log, number, &copy))
      g_array_append_val (numbers, number);
    else if (copy.row.direction == TB_TX)
      filter->awaited = number;
  }
  look_again (filter, log, numbers);
}
