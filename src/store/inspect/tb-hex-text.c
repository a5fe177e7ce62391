/* A line first loses its comment, time stamp, byte count and dump columns. Marks and arrows then
 * cut it into parts, and the longest run of hex in each part is its bytes. */
#include "store/inspect/tb-hex-text.h"

#include "core/tb-hex.h"
#include "core/tb-text.h"

#define FRAME_MIN 4        /* fewer bytes among words are more likely a number or a word */
#define DECORATED_MAX 8192 /* of a line, only so much is searched for stamps and counts */

#define CLOCK                                                                                      \
  "(?<![0-9a-z:])(?:((?:19|20)\\d\\d)[-/.](\\d\\d?)[-/.](\\d\\d?)[T _,]+|"                         \
  "\\d\\d?[-/.]\\d\\d?[-/.]\\d{2,4}[ ,]+(?=\\d\\d?:))?"                                            \
  "([01]?\\d|2[0-3]):([0-5]\\d):([0-5]\\d)(?:(?:\\.|[,:](?=\\d{3}\\b))(\\d{1,9}))?"                \
  "(?: ?[ap]m|z|[+-]\\d\\d:?\\d\\d\\b(?= ))?(?![0-9a-f]|:[0-9a-f])"
#define CLUTTER                                                                                    \
  "\\x1b\\[[0-9;]*m|/\\*.*?\\*/|(?:#(?! ?(?:send|recv) )|//).*|\\b(?:19|20)\\d\\d[-/]\\d\\d[-/]"   \
  "\\d\\d(?![-/0-9a-f])|(?<![\\w.])\\d+\\.\\d+(?![\\w.])|\\b\\d+ ?(?:ms\\b|bytes?\\b|字节)|"     \
  "\\blen(?:gth)? ?[=:] ?\\d+|(?<=[a-z送收]) ?(?:\\(\\d+\\)|\\[\\d+\\])(?! ?[[(])|\\bhex\\b|\\bb(?=[\"']\\\\x)"
#define DUMP_OFFSET "^\\s*([0-9a-f]{4,8})(: |  | (?<=[0-9a-f]{7} )|$)"

typedef struct {
  TbHexText *hex;
  GRegex *clock, *clutter, *dump_offset;
  GDateTime *today;
  guint line;
  guint64 dumped;    /* the offset at which a hex dump's next line would start */
  char half;         /* a digit left over where unspaced hex was wrapped */
  TbHexStretch next; /* what is known of the bytes to come */
  /* In this line: */
  gboolean took, marked;
  char *word;
  /* In this part of it: */
  GByteArray *run, *best;
  gboolean wordy, slipped;
  gboolean prose; /* it follows the line's bytes, and starts with a word */
} Reading;

TbHexText *
tb_hex_text_new (void)
{
  TbHexText *hex = g_new0 (TbHexText, 1);

  hex->bytes = g_byte_array_sized_new (256);
  hex->stretches = g_array_new (FALSE, FALSE, sizeof (TbHexStretch));
  return hex;
}

void
tb_hex_text_free (TbHexText *hex)
{
  g_byte_array_unref (hex->bytes);
  g_array_unref (hex->stretches);
  g_free (hex->first_word);
  g_free (hex);
}

static void
blank (char *line, const GMatchInfo *match)
{
  int start = 0, end = 0;

  g_match_info_fetch_pos (match, 0, &start, &end);
  memset (line + start, ' ', end - start);
}

static int
group_number (const GMatchInfo *match, int group, int fallback)
{
  g_autofree char *digits = g_match_info_fetch (match, group);

  return digits != NULL && *digits != '\0' ? (int) g_ascii_strtoull (digits, NULL, 10) : fallback;
}

static void
take_time (Reading *self, char *line)
{
  g_autoptr (GMatchInfo) match = NULL;

  if (strchr (line, ':') == NULL || !g_regex_match (self->clock, line, 0, &match))
    return;

  g_autofree char *digits = g_match_info_fetch (match, 7);
  g_autofree char *fraction = g_strconcat ("0.", digits, NULL);
  g_autoptr (GDateTime) time = g_date_time_new (
      g_date_time_get_timezone (self->today),
      group_number (match, 1, g_date_time_get_year (self->today)),
      group_number (match, 2, g_date_time_get_month (self->today)),
      group_number (match, 3, g_date_time_get_day_of_month (self->today)),
      group_number (match, 4, 0), group_number (match, 5, 0), group_number (match, 6, 0));

  if (time != NULL && g_date_time_to_unix (time) > 0)
    self->next.time = g_date_time_to_unix (time) * G_USEC_PER_SEC +
                      (gint64) (g_ascii_strtod (fraction, NULL) * G_USEC_PER_SEC + 0.5);
  blank (line, match);
}

static void
drop_clutter (Reading *self, char *line)
{
  g_autofree char *copy = g_strdup (line);
  g_autoptr (GMatchInfo) match = NULL;

  for (g_regex_match (self->clutter, copy, 0, &match); g_match_info_matches (match);
       g_match_info_next (match, NULL))
    blank (line, match);
}

/* A first column is an offset only where it counts the bytes before it. */
static gboolean
drop_dump_columns (Reading *self, char *line)
{
  g_autoptr (GMatchInfo) match = NULL;
  int end = 0;

  if (!g_regex_match (self->dump_offset, line, 0, &match))
    return FALSE;

  guint64 offset = g_ascii_strtoull (line, NULL, 16);

  g_match_info_fetch_pos (match, 0, NULL, &end);
  if ((offset != 0 && offset != self->dumped) || (offset == 0 && line[end] == '\0'))
    return FALSE;

  char *gap = strstr (line + end, line[end - 2] == ':' ? "  " : "   ");

  if (gap != NULL)
    *gap = '\0';
  line[strcspn (line, "|>")] = '\0';
  memset (line, ' ', end);
  self->dumped = offset;
  return TRUE;
}

static void
end_run (Reading *self)
{
  if (self->run->len > self->best->len) {
    GByteArray *longer = self->run;

    self->run = self->best;
    self->best = longer;
  }
  g_byte_array_set_size (self->run, 0);
}

/* Before a line's first mark there may be a row number, and after its bytes, prose. */
static void
end_part (Reading *self, gboolean at_mark)
{
  gboolean doubtful = self->took || (!self->marked && (at_mark || self->wordy));

  end_run (self);
  if (!self->prose && self->best->len >= (doubtful ? FRAME_MIN : 1)) {
    self->next.offset = self->hex->bytes->len;
    g_array_append_val (self->hex->stretches, self->next);
    g_byte_array_append (self->hex->bytes, self->best->data, self->best->len);
    self->next.direction = TB_DECODE_GUESS;
    self->took = TRUE;
  }
  g_byte_array_set_size (self->best, 0);
  self->wordy = self->slipped = self->prose = FALSE;
}

static TbDecodeDirection
mark_of (const char *token)
{
  static const char *const sent[] = { "tx",   "txd", "send",     "sent", "发送",
                                      "發送", "发",  "发送数据", NULL };
  static const char *const received[] = { "rx", "rxd",  "recv",     "receive", "received", "接收",
                                          "收", "收到", "接收数据", "返回",    NULL };
  g_autofree char *lower = g_ascii_strdown (token, -1);

  if (g_strv_contains (sent, lower))
    return TB_DECODE_TX;
  return g_strv_contains (received, lower) ? TB_DECODE_RX : TB_DECODE_GUESS;
}

static gboolean
take_hex (Reading *self, const char *token, gsize length)
{
  if (length % 2 == 0 && strspn (token, "0123456789ABCDEFabcdef") == length) {
    for (gsize i = 0; i < length; i += 2) {
      guint8 byte = g_ascii_xdigit_value (token[i]) << 4 | g_ascii_xdigit_value (token[i + 1]);

      g_byte_array_append (self->run, &byte, 1);
    }
    return TRUE;
  }

  g_autoptr (GBytes) bytes =
      strpbrk (token, "0123456789$\\") != NULL || length == 3 ? tb_hex_parse (token, NULL) : NULL;

  if (bytes != NULL)
    g_byte_array_append (self->run, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  return bytes != NULL;
}

static void
take_token (Reading *self, const char *token, gsize length)
{
  if (take_hex (self, token, length)) {
    self->slipped = FALSE;
    return;
  }

  TbDecodeDirection direction = mark_of (token);

  if (direction != TB_DECODE_GUESS) {
    end_part (self, TRUE);
    self->next.direction = direction;
    self->marked = TRUE;
    return;
  }
  /* One mistyped byte does not end a run. */
  self->slipped = !self->slipped && self->run->len > 0 && length <= 3 &&
                  strpbrk (token, "0123456789ABCDEF") != NULL;
  if (self->word == NULL)
    self->word = g_utf8_substring (token, 0, MIN (g_utf8_strlen (token, -1), 20));
  if (!self->slipped) {
    self->prose |= self->took && self->run->len + self->best->len == 0;
    self->wordy = TRUE;
    end_run (self);
  }
}

/* 0 for what separates tokens; else a token is a run of one class. */
static int
class_of (const char *at)
{
  if ((guchar) *at < 0x80)
    return g_ascii_isalnum (*at) || (*at != '\0' && strchr ("\\$?_", *at) != NULL);
  return g_unichar_isalpha (g_utf8_get_char (at)) ? 2 : 0;
}

static void
take_tokens (Reading *self, char *line)
{
  for (char *at = line, *end; *at != '\0'; at = end) {
    int class = class_of (at);
    gunichar c = g_utf8_get_char (at);

    end = g_utf8_next_char (at);
    if (c == '<' || c == '>' || c == 0x2190 || c == 0x2192) {
      if (self->run->len + self->best->len >= FRAME_MIN)
        end_part (self, TRUE);
    } else if (class != 0) {
      while (class_of (end) == class)
        end = g_utf8_next_char (end);

      char after = *end;

      *end = '\0';
      take_token (self, at, end - at);
      *end = after;
    }
  }
  end_part (self, FALSE);
}

/* Unspaced hex may be wrapped in the middle of a byte. */
static void
mend_wrap (Reading *self, GString *line, const char *following)
{
  if (self->half != 0)
    g_string_prepend_c (line, self->half);
  self->half = 0;
  if (line->len % 2 == 1 && line->len > 8 && g_ascii_isxdigit (*following) &&
      strspn (line->str, "0123456789ABCDEFabcdef") == line->len) {
    self->half = line->str[line->len - 1];
    g_string_truncate (line, line->len - 1);
  }
}

static void
take_line (Reading *self, char *line, gsize length)
{
  TbHexText *hex = self->hex;
  guint before = hex->bytes->len;
  gboolean dump = length <= DECORATED_MAX && drop_dump_columns (self, line);

  if (!dump && length <= DECORATED_MAX && line[strspn (line, "0123456789ABCDEFabcdef ")] != '\0') {
    take_time (self, line);
    drop_clutter (self, line);
  }
  self->took = FALSE;
  self->marked = self->next.direction != TB_DECODE_GUESS;
  take_tokens (self, line);
  self->dumped = dump ? self->dumped + hex->bytes->len - before : 0;
  if (self->word != NULL && hex->wordy_lines++ == 0) {
    hex->first_wordy_line = self->line;
    hex->first_word = g_steal_pointer (&self->word);
  }
  /* A mark speaks for the next line only where it stands alone. */
  if (self->took)
    self->next.direction = TB_DECODE_GUESS;
  g_clear_pointer (&self->word, g_free);
}

gboolean
tb_hex_text_read (TbHexText *hex, const char *text, GCancellable *cancellable, GError **error)
{
  const GRegexCompileFlags flags = G_REGEX_CASELESS;
  g_autoptr (GRegex) clock = g_regex_new (CLOCK, flags, 0, NULL);
  g_autoptr (GRegex) clutter = g_regex_new (CLUTTER, flags, 0, NULL);
  g_autoptr (GRegex) dump_offset = g_regex_new (DUMP_OFFSET, flags, 0, NULL);
  g_autoptr (GDateTime) today = g_date_time_new_now_local ();
  g_autoptr (GByteArray) run = g_byte_array_new ();
  g_autoptr (GByteArray) best = g_byte_array_new ();
  g_autoptr (GString) line = g_string_new (NULL);
  g_autofree char *narrow = g_str_is_ascii (text) ? NULL : tb_text_narrow (text);
  Reading self = { hex, clock, clutter, dump_offset, today, .run = run, .best = best };

  for (const char *at = narrow != NULL ? narrow : text; *at != '\0';) {
    gsize length = strcspn (at, "\n");

    if (g_cancellable_set_error_if_cancelled (cancellable, error))
      return FALSE;
    g_string_append_len (g_string_truncate (line, 0), at, (gssize) length);
    at += length + (at[length] == '\n');
    self.line++;
    mend_wrap (&self, line, at);
    take_line (&self, line->str, line->len);
  }
  return TRUE;
}
