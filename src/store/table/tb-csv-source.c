#include "store/table/tb-csv-source.h"

#include "core/tb-i18n.h"
#include "core/tb-text.h"
#include "store/table/tb-csv-marks.h"

#include <csv.h>
#include <errno.h>

#define CHUNK 65536
#define ENCODING_SAMPLE (4 << 20)
#define OPTIONS (CSV_STRICT_FINI | CSV_REPALL_NL | CSV_APPEND_NULL)
#define SEPARATORS "\t;,"

struct _TbCsvSource {
  GsfInput *input;
  TbTableRows *rows;
  char *encoding;
  gboolean ambiguous;
  GIConv converter;
  struct csv_parser parser;
  gboolean started, after_cr, stray_quote;
  guint column;
  gsize n_raw; /* the start of a character that the last chunk cut */
  char raw[CHUNK], text[CHUNK * 4 + 1];
};

/* Encoding */

static const guint8 *
peek (GsfInput *input, gsf_off_t offset, gsize most, gsize *size)
{
  *size = MIN (most, (gsize) (gsf_input_size (input) - offset));
  if (*size == 0 || gsf_input_seek (input, offset, G_SEEK_SET))
    return NULL;
  return gsf_input_read (input, *size, NULL);
}

/* The first byte that is not ASCII may lie anywhere; the evidence starts there. */
static gsf_off_t
find_evidence (GsfInput *input)
{
  const guint8 *bytes;
  gsize size;

  for (gsf_off_t at = 0; (bytes = peek (input, at, CHUNK, &size)) != NULL; at += CHUNK)
    for (gsize i = 0; i < size; i++)
      if (bytes[i] == 0 || bytes[i] >= 0x80)
        return at;
  return 0;
}

static const char *
guess_encoding (GsfInput *input, gboolean *ambiguous)
{
  gsize size;
  const guint8 *bytes = peek (input, find_evidence (input), ENCODING_SAMPLE, &size);

  if (bytes == NULL)
    return "UTF-8";
  return tb_text_guess_encoding (bytes, size, gsf_input_eof (input), ambiguous);
}

/* Turns every line end into "\n", in place. Stops at a NUL, which no text holds. */
static gboolean
mend_line_ends (TbCsvSource *self, gsize *size)
{
  gsize in, out = 0;

  for (in = 0; in < *size && self->text[in] != '\0'; in++) {
    char c = self->text[in];

    if (c != '\n' || !self->after_cr)
      self->text[out++] = c == '\r' ? '\n' : c;
    self->after_cr = c == '\r';
  }

  gboolean whole = in == *size;

  self->text[out] = '\0';
  *size = out;
  return whole;
}

/* Fills self->text. On FALSE, it holds what came before the bytes that are not text. */
static gboolean
decode_chunk (TbCsvSource *self, gsize *size)
{
  gsize wanted = MIN (CHUNK - self->n_raw, (gsize) gsf_input_remaining (self->input));
  gboolean ok =
      wanted == 0 || gsf_input_read (self->input, wanted, (guint8 *) self->raw + self->n_raw);
  gsize in_left = ok ? self->n_raw + wanted : 0, out_left = sizeof self->text - 1;
  char *in = self->raw, *out = self->text;

  if (g_iconv (self->converter, &in, &in_left, &out, &out_left) == (gsize) -1)
    ok = errno == EINVAL && !gsf_input_eof (self->input);
  memmove (self->raw, in, in_left);
  self->n_raw = in_left;
  *size = out - self->text;
  return mend_line_ends (self, size) && ok;
}

/* The separator */

typedef struct {
  guint count;
  gboolean tight; /* one has no space after it, so this is unlikely to be prose */
} LineTally;

/* Counts `separator` outside quotes in the record at *cursor, and moves on to the next. */
static LineTally
tally_line (const char **cursor, char separator)
{
  LineTally tally = { 0 };
  gboolean quoted = FALSE, may_open = TRUE;
  const char *p;

  for (p = *cursor; *p != '\0' && (quoted || *p != '\n'); p++) {
    if (*p == '"' && (quoted || may_open)) {
      quoted = !quoted;
      may_open = TRUE;
    } else if (!quoted && *p != ' ') {
      may_open = strchr (SEPARATORS "=", *p) != NULL;
      /* A tab beside another separator is a mark on an identifier. */
      if (*p == separator && !(*p == '\t' && (p == *cursor || strchr (",;", p[-1]) != NULL))) {
        tally.count++;
        tally.tight |= p[1] != ' ';
      }
    }
  }
  *cursor = *p == '\n' ? p + 1 : p;
  return tally;
}

/* A separator scores for each line that has it, and again where that line agrees with most. */
static guint
score_separator (const char *text, char separator)
{
  guint by_count[64] = { 0 }, total = 0, best = 0;

  while (*text != '\0') {
    LineTally tally = tally_line (&text, separator);
    guint count = MIN (tally.count, G_N_ELEMENTS (by_count) - 1);
    guint weight = tally.tight ? 4 : 1;

    if (count > 0) {
      total += weight;
      by_count[count] += weight;
      best = MAX (best, by_count[count]);
    }
  }
  return total + best;
}

static char
guess_separator (const char *text)
{
  char separator = ',';
  guint best = 0;

  for (const char *candidate = SEPARATORS; *candidate != '\0'; candidate++) {
    guint score = score_separator (text, *candidate);

    if (score > best) {
      best = score;
      separator = *candidate;
    }
  }
  return separator;
}

/* Reads what only the start of a file has: a byte-order mark, and a line such as sep=; */
static const char *
read_preamble (TbCsvSource *self, const char *text)
{
  if (g_str_has_prefix (text, "\xEF\xBB\xBF"))
    text += 3;

  const char *line = text + (*text == '"');

  if (g_ascii_strncasecmp (line, "sep=", 4) == 0 &&
      (line[4] == '\t' || g_ascii_ispunct (line[4])) && line[4] != '"') {
    const char *end = line + 5 + strspn (line + 5, "\" " SEPARATORS);

    if (*end == '\n' || *end == '\0') {
      csv_set_delim (&self->parser, line[4]);
      return end;
    }
  }
  csv_set_delim (&self->parser, guess_separator (text));
  return text;
}

/* Parsing */

static void
fail_unclosed_quote (TbCsvSource *self)
{
  tb_table_rows_fail (self->rows, TB_ERROR_INVALID,
                      _ ("A quotation mark in row %u is never closed; close it or remove it."),
                      tb_table_rows_get_number (self->rows));
}

static void
on_cell (void *contents, size_t size, void *user_data)
{
  TbCsvSource *self = user_data;

  /* An open quote runs on until some later row's quote, and would swallow the rows between. */
  if (self->stray_quote && memchr (contents, '\n', size) != NULL)
    fail_unclosed_quote (self);
  if (size > 0) {
    const char *text = tb_csv_unmark (contents);

    tb_table_rows_add (self->rows, self->column, text, strlen (text), TB_CELL_TEXT);
  }
  self->stray_quote = FALSE;
  self->column++;
}

static void
on_row (G_GNUC_UNUSED int terminator, void *user_data)
{
  TbCsvSource *self = user_data;

  tb_table_rows_end_row (self->rows);
  self->column = 0;
}

/* Strictly, to learn of each stray quote; then leniently past it, since 5" ear tag is fine. */
static void
parse (TbCsvSource *self, const char *text, gsize size)
{
  while (size > 0) {
    csv_set_opts (&self->parser, OPTIONS | CSV_STRICT);

    gsize used = csv_parse (&self->parser, text, size, on_cell, on_row, self);

    if (used < size) {
      self->stray_quote = TRUE;
      csv_set_opts (&self->parser, OPTIONS);
      csv_parse (&self->parser, text + used++, 1, on_cell, on_row, self);
    }
    text += used;
    size -= used;
  }
}

static void
finish (TbCsvSource *self)
{
  csv_set_opts (&self->parser, OPTIONS | CSV_STRICT);
  if (csv_fini (&self->parser, on_cell, on_row, self) != 0)
    fail_unclosed_quote (self);
}

gboolean
tb_csv_source_feed (TbCsvSource *source)
{
  gsize size;
  gboolean is_text = decode_chunk (source, &size);
  const char *start = source->started ? source->text : read_preamble (source, source->text);

  source->started = TRUE;
  parse (source, start, size - (start - source->text));
  if (!is_text) {
    tb_table_rows_fail (source->rows, TB_ERROR_INVALID,
                        _ ("Row %u is not text in %s; choose another encoding, or save the table "
                           "as XLSX or as CSV in UTF-8."),
                        tb_table_rows_get_number (source->rows), source->encoding);
    return FALSE;
  }
  if (csv_get_buffer_size (&source->parser) > (gsize) TB_TABLE_MAX_ROW_KIB * 2048) {
    if (csv_fini (&source->parser, NULL, NULL, NULL) != 0)
      fail_unclosed_quote (source);
    tb_table_rows_fail_too_long (source->rows);
    return FALSE;
  }
  if (!gsf_input_eof (source->input))
    return TRUE;
  finish (source);
  return FALSE;
}

TbCsvSource *
tb_csv_source_new (GsfInput *input, const char *encoding, TbTableRows *rows, GError **error)
{
  gboolean ambiguous = FALSE;

  if (encoding == NULL)
    encoding = guess_encoding (input, &ambiguous);

  GIConv converter = g_iconv_open ("UTF-8", encoding);

  if (GPOINTER_TO_SIZE (converter) == G_MAXSIZE) {
    tb_fail (error, TB_ERROR_INVALID,
             _ ("“%s” is not a known encoding; try UTF-8, UTF-16, GB18030 or WINDOWS-1252."),
             encoding);
    return NULL;
  }

  TbCsvSource *source = g_new0 (TbCsvSource, 1);

  source->input = input;
  source->rows = rows;
  source->encoding = g_strdup (encoding);
  source->ambiguous = ambiguous;
  source->converter = converter;
  csv_init (&source->parser, OPTIONS);
  csv_set_blk_size (&source->parser, 16384);
  gsf_input_seek (input, 0, G_SEEK_SET);
  return source;
}

void
tb_csv_source_free (TbCsvSource *source)
{
  csv_free (&source->parser);
  g_iconv_close (source->converter);
  g_free (source->encoding);
  g_free (source);
}

const char *
tb_csv_source_get_encoding (TbCsvSource *source, gboolean *ambiguous)
{
  if (ambiguous != NULL)
    *ambiguous = source->ambiguous;
  return source->encoding;
}
