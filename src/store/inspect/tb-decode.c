#include "store/inspect/tb-decode.h"

#include "core/tb-i18n.h"
#include "core/tb-text.h"
#include "store/inspect/tb-hex-text.h"

#include <glib/gstdio.h>

#define SAMPLE_SIZE ((gsize) 256 * 1024)
#define SLICE_SIZE 65536

typedef struct {
  const TbHexText *hex;
  const TbProtocol *protocol;
  TbDecodeDirection direction;
  TbRowFunc func;
  gpointer user_data;
  gsize offset;  /* of the next row */
  guint stretch; /* in which it starts */
  TbDecodeDirection last_mark;
  TbPairing pairing;
  guint64 rows;
} Splitting;

void
tb_decode_result_clear (TbDecodeResult *result)
{
  g_clear_pointer (&result->note, g_free);
}

static const TbHexStretch *
stretch_at (const TbHexText *hex, guint index)
{
  return &g_array_index (hex->stretches, TbHexStretch, index);
}

static void
give_row (TbKind kind, const guint8 *bytes, gsize size, gpointer user_data)
{
  Splitting *self = user_data;
  TbRow row = { .protocol = self->protocol, .kind = kind, .size = size, .bytes = bytes };
  TbMessage message;

  while (self->stretch + 1 < self->hex->stretches->len &&
         stretch_at (self->hex, self->stretch + 1)->offset <= self->offset)
    self->stretch++;

  const TbHexStretch *stretch = stretch_at (self->hex, self->stretch);
  TbDecodeDirection direction =
      self->direction != TB_DECODE_GUESS ? self->direction : stretch->direction;

  if (direction == TB_DECODE_GUESS && kind == TB_KIND_JUNK)
    direction = self->last_mark;
  if (direction == TB_DECODE_GUESS && kind != TB_KIND_JUNK)
    row.direction = tb_protocol_guess_direction (self->protocol, bytes, size);
  else
    row.direction = direction == TB_DECODE_TX ? TB_TX : TB_RX;
  row.time = stretch->time;
  tb_pairing_next (&self->pairing, &row, &message);
  self->offset += size;
  self->rows++;
  self->func (&row, self->user_data);
}

/* A frame may go on over several lines, but not past a mark of the other direction. */
static gboolean
split (Splitting *self, gsize size, GCancellable *cancellable, GError **error)
{
  g_autoptr (TbDeframer) deframer = tb_deframer_new (self->protocol, give_row, self);
  const TbHexText *hex = self->hex;

  for (guint i = 0; i < hex->stretches->len && stretch_at (hex, i)->offset < size; i++) {
    const TbHexStretch *stretch = stretch_at (hex, i);
    gsize end = i + 1 < hex->stretches->len ? MIN (stretch[1].offset, size) : size;

    if (stretch->direction != TB_DECODE_GUESS && stretch->direction != self->last_mark) {
      tb_deframer_finish (deframer);
      self->last_mark = stretch->direction;
    }
    for (gsize at = stretch->offset; at < end; at += SLICE_SIZE) {
      if (g_cancellable_set_error_if_cancelled (cancellable, error))
        return FALSE;
      tb_deframer_push (deframer, hex->bytes->data + at, MIN (end - at, SLICE_SIZE));
    }
  }
  tb_deframer_finish (deframer);
  return TRUE;
}

static void
score_row (const TbRow *row, gpointer user_data)
{
  gsize *score = user_data;

  *score += row->kind == TB_KIND_FRAME ? row->size * 4 : row->kind == TB_KIND_BAD ? row->size : 0;
}

/* NULL where no family finds a frame. */
static const TbProtocol *
guess_protocol (const TbHexText *hex, GCancellable *cancellable)
{
  const TbProtocol *best = NULL;
  gsize best_score = 0;

  for (gsize sample = SAMPLE_SIZE; best == NULL; sample *= 16) {
    for (const TbProtocol *const *protocol = tb_protocols; *protocol != NULL; protocol++) {
      gsize score = 0;
      Splitting trial = {
        .hex = hex, .protocol = *protocol, .func = score_row, .user_data = &score
      };

      split (&trial, MIN (hex->bytes->len, sample), cancellable, NULL);
      if (score > best_score) {
        best = *protocol;
        best_score = score;
      }
    }
    if (sample >= hex->bytes->len)
      break;
  }
  return best;
}

static gboolean
has_control_bytes (const char *text, gsize size)
{
  for (gsize i = 0; i < size; i++)
    if ((guchar) text[i] < ' ' && (text[i] == 0 || strchr ("\t\n\f\r\x1a\x1b", text[i]) == NULL))
      return TRUE;
  return FALSE;
}

/* Terminals leave the odd NUL in their logs. */
static char *
as_text (GBytes *contents)
{
  char *text = tb_text_decode (contents, NULL, NULL);
  gsize size = g_bytes_get_size (contents), zeros = 0;

  if (text != NULL)
    return text;

  char *copy = g_memdup2 (g_bytes_get_data (contents, NULL), size);
  g_autoptr (GBytes) spaced = g_bytes_new_take (copy, size);

  for (char *zero = copy; (zero = memchr (zero, 0, copy + size - zero)) != NULL; zeros++)
    *zero = ' ';
  return zeros * 40 < size ? tb_text_decode (spaced, NULL, NULL) : NULL;
}

static gboolean
find_bytes (TbHexText *hex, GBytes *contents, gboolean binary, GCancellable *cancellable,
            GError **error)
{
  gsize size = 0;
  const char *raw = g_bytes_get_data (contents, &size);
  g_autofree char *text = binary ? NULL : as_text (contents);

  if (text != NULL && !has_control_bytes (text, strlen (text))) {
    if (!tb_hex_text_read (hex, text, cancellable, error))
      return FALSE;
    if (hex->bytes->len > 0 || (hex->wordy_lines == 0 && g_str_is_ascii (text)))
      return TRUE;
    if (!has_control_bytes (raw, size) && g_utf8_validate_len (raw, size, NULL))
      return tb_fail (
          error, TB_ERROR_INVALID,
          _ ("The text holds no bytes in hex; give lines such as “55 55 00 00”, or read "
             "it as raw bytes."));
    hex->wordy_lines = 0;
  }
  g_array_append_vals (hex->stretches, &(TbHexStretch){ 0 }, 1);
  g_byte_array_append (hex->bytes, (const guint8 *) raw, size);
  return TRUE;
}

static gboolean
finish_capture (gboolean sound, const TbCaptureInfo *info, TbDecodeResult *result)
{
  result->protocol = info->protocol != NULL ? info->protocol : tb_protocols[0];
  result->rows = info->rows;
  result->is_capture = TRUE;
  if (sound && info->cut_short)
    result->note = g_strdup (_ ("The capture is cut short; every whole frame in it was read."));
  return sound;
}

gboolean
tb_decode_bytes (GBytes *contents, const TbDecodeOptions *options, TbRowFunc func,
                 gpointer user_data, TbDecodeResult *result, GCancellable *cancellable,
                 GError **error)
{
  g_autoptr (TbHexText) hex = tb_hex_text_new ();
  gsize size = g_bytes_get_size (contents);

  if (!options->binary && tb_capture_sniff (g_bytes_get_data (contents, NULL), size)) {
    g_autoptr (GInputStream) stream = g_memory_input_stream_new_from_bytes (contents);
    g_auto (TbCaptureInfo) info = { 0 };

    return finish_capture (
        tb_capture_read_stream (stream, func, user_data, &info, cancellable, error), &info, result);
  }
  if (size > TB_DECODE_LIMIT)
    return tb_fail (error, TB_ERROR_TOO_LARGE,
                    _ ("At most 64 MiB of hex or raw bytes can be decoded; split it into parts."));
  if (!find_bytes (hex, contents, options->binary, cancellable, error))
    return FALSE;

  const TbProtocol *protocol =
      options->protocol != NULL ? options->protocol : guess_protocol (hex, cancellable);
  Splitting splitting = { .hex = hex,
                          .protocol = protocol != NULL ? protocol : tb_protocols[0],
                          .direction = options->direction,
                          .func = func,
                          .user_data = user_data };
  gboolean sound = split (&splitting, hex->bytes->len, cancellable, error);

  result->protocol = splitting.protocol;
  result->rows = splitting.rows;
  if (hex->wordy_lines > 0)
    result->note = g_strdup_printf (
        ngettext ("Text that is not hex was passed over on %u line: line %u has “%s”.",
                  "Text that is not hex was passed over on %u lines: line %u has “%s”.",
                  hex->wordy_lines),
        hex->wordy_lines, hex->first_wordy_line, hex->first_word);
  else if (hex->bytes->len == 0)
    result->note = g_strdup (_ ("There are no bytes to decode."));
  else if (protocol == NULL)
    result->note = g_strdup (_ ("These bytes hold no frame of any reader that Tagbench knows."));
  return sound;
}

static gboolean
is_capture_file (const char *path)
{
  FILE *stream = g_file_test (path, G_FILE_TEST_IS_REGULAR) ? g_fopen (path, "rb") : NULL;
  guint8 head[12];
  gsize size = stream != NULL ? fread (head, 1, sizeof head, stream) : 0;

  g_clear_pointer (&stream, fclose);
  return tb_capture_sniff (head, size);
}

gboolean
tb_decode_file (const char *path, const TbDecodeOptions *options, TbRowFunc func,
                gpointer user_data, TbDecodeResult *result, GCancellable *cancellable,
                GError **error)
{
  if (!options->binary && !g_str_equal (path, "-") && is_capture_file (path)) {
    g_auto (TbCaptureInfo) info = { 0 };

    return finish_capture (tb_capture_read (path, func, user_data, &info, cancellable, error),
                           &info, result);
  }

  g_autoptr (GBytes) contents = tb_file_load (path, TB_DECODE_LIMIT, error);

  return contents != NULL &&
         tb_decode_bytes (contents, options, func, user_data, result, cancellable, error);
}
