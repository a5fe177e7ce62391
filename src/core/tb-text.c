#include "core/tb-text.h"

#include "core/tb-i18n.h"

char *
tb_text_narrow (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  GString *narrow = g_string_sized_new (strlen (valid));

  for (const char *p = valid; *p != '\0'; p = g_utf8_next_char (p)) {
    gunichar c = g_utf8_get_char (p);

    if (c >= 0xFF01 && c <= 0xFF5E)
      c -= 0xFEE0;
    else if (c >= 0x80 && g_unichar_type (c) == G_UNICODE_SPACE_SEPARATOR)
      c = ' ';
    g_string_append_unichar (narrow, c);
  }
  return g_string_free (narrow, FALSE);
}

static gboolean
fits (const guint8 *bytes, gsize size, gboolean complete, const char *encoding)
{
  gsize used = 0;
  g_autofree char *text =
      g_convert ((const char *) bytes, (gssize) size, "UTF-8", encoding, &used, NULL, NULL);

  return text != NULL && (used == size || !complete);
}

static const char *
guess_utf16 (const guint8 *bytes, gsize size)
{
  gsize sample = MIN (size, 4096), zeros[2] = { 0, 0 };

  if (size < 2)
    return NULL;
  if (bytes[0] == 0xFF && bytes[1] == 0xFE)
    return "UTF-16LE";
  if (bytes[0] == 0xFE && bytes[1] == 0xFF)
    return "UTF-16BE";
  for (gsize i = 0; i < sample; i++)
    zeros[i % 2] += bytes[i] == 0;
  if (zeros[1] > sample / 8 && zeros[1] > zeros[0] * 4)
    return "UTF-16LE";
  return zeros[0] > sample / 8 && zeros[0] > zeros[1] * 4 ? "UTF-16BE" : NULL;
}

/* Two GB2312 characters are four such bytes in a row, which Western words do not have. */
static gboolean
has_chinese_word (const guint8 *bytes, gsize size)
{
  guint run = 0;

  for (gsize i = 0; i < size && run < 4; i++)
    run = bytes[i] > 0xA0 ? run + 1 : 0;
  return run == 4;
}

const char *
tb_text_guess_encoding (const guint8 *bytes, gsize size, gboolean complete, gboolean *ambiguous)
{
  const char *utf16 = guess_utf16 (bytes, size);

  if (ambiguous != NULL)
    *ambiguous = FALSE;
  if (utf16 != NULL)
    return utf16;
  if (size == 0 || (size >= 3 && memcmp (bytes, "\xEF\xBB\xBF", 3) == 0) ||
      fits (bytes, size, complete, "UTF-8"))
    return "UTF-8";
  if (!fits (bytes, size, complete, "GB18030"))
    return "WINDOWS-1252";
  if (!fits (bytes, size, complete, "WINDOWS-1252"))
    return "GB18030";
  if (ambiguous != NULL)
    *ambiguous = TRUE;
  if (has_chinese_word (bytes, size) || g_str_has_prefix (g_get_language_names ()[0], "zh"))
    return "GB18030";
  return "WINDOWS-1252";
}

char *
tb_text_decode (GBytes *contents, const char *encoding, GError **error)
{
  gsize size = 0, length = 0;
  const guint8 *bytes = g_bytes_get_data (contents, &size);

  if (size == 0)
    return g_strdup ("");
  if (encoding == NULL)
    encoding = tb_text_guess_encoding (bytes, size, TRUE, NULL);

  g_autofree char *text =
      g_convert ((const char *) bytes, (gssize) size, "UTF-8", encoding, NULL, &length, NULL);

  if (text == NULL || !g_utf8_validate_len (text, length, NULL)) {
    tb_fail (error, TB_ERROR_INVALID, _ ("The file is not text in %s; save it as UTF-8."),
             encoding);
    return NULL;
  }

  char *out = text;

  for (const char *in = g_str_has_prefix (text, "\xEF\xBB\xBF") ? text + 3 : text; *in; in++) {
    if (*in != '\r')
      *out++ = *in;
    else if (in[1] != '\n')
      *out++ = '\n';
  }
  *out = '\0';
  return g_steal_pointer (&text);
}
