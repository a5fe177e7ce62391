#include "core/tb-hex.h"

#include "core/tb-i18n.h"
#include "core/tb-text.h"

static gboolean
is_separator (gunichar c)
{
  return g_unichar_isspace (c) || c == 0x3001 || c == 0xFEFF || c == 0x2013 ||
         (c != 0 && c < 0x80 && strchr (",-:;_{}[]()\"'", (int) c) != NULL);
}

static gboolean
is_digit (gunichar c)
{
  return c < 0x80 && g_ascii_isxdigit (c);
}

static guint
prefix_length (const gunichar *text)
{
  if ((text[0] == '0' || text[0] == '\\') && (text[1] == 'x' || text[1] == 'X'))
    return 2;
  return text[0] == '$' ? 1 : 0;
}

/* Appends the group of digits at text[*at], and leaves *at after it, or on what is wrong. */
static gboolean
parse_group (const gunichar *text, guint *at, GByteArray *bytes, GError **error)
{
  guint prefix = prefix_length (text + *at);
  guint start = *at + prefix, end = start;
  guint8 byte = 0;

  while (is_digit (text[end]) && prefix_length (text + end) == 0)
    end++;
  gboolean suffix = end > start && (text[end] == 'h' || text[end] == 'H');
  guint next = end + suffix;

  if (text[next] != 0 && !is_separator (text[next]) && prefix_length (text + next) == 0) {
    char shown[7] = { 0 };

    g_unichar_to_utf8 (text[next], shown);
    *at = next;
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("“%s” at position %u is not a hex digit; use 0–9 and A–F."), shown,
                    next + 1);
  }
  /* 0x5 is a byte; a bare 5 is more likely a slip. */
  if (end == start || ((end - start) % 2 != 0 && !(end - start == 1 && (prefix > 0 || suffix))))
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("The hex at position %u has half a byte; each byte takes two digits."),
                    *at + 1);
  for (guint i = start; i < end; i++) {
    byte = byte << 4 | g_ascii_xdigit_value ((char) text[i]);
    if ((end - i) % 2 == 1)
      g_byte_array_append (bytes, &byte, 1);
  }
  *at = next;
  return TRUE;
}

GBytes *
tb_hex_parse_at (const char *text, guint *bad_at, GError **error)
{
  g_autofree char *narrow = tb_text_narrow (text);
  g_autofree gunichar *chars = g_utf8_to_ucs4_fast (narrow, -1, NULL);
  g_autoptr (GByteArray) bytes = g_byte_array_sized_new (16);
  guint at = 0;

  while (chars[at] != 0) {
    if (is_separator (chars[at])) {
      at++;
    } else if (!parse_group (chars, &at, bytes, error)) {
      if (bad_at != NULL)
        *bad_at = at;
      return NULL;
    }
  }
  return g_byte_array_free_to_bytes (g_steal_pointer (&bytes));
}

GBytes *
tb_hex_parse (const char *text, GError **error)
{
  return tb_hex_parse_at (text, NULL, error);
}

gboolean
tb_hex_parse_exact (const char *text, guint8 *bytes, gsize size, const char *what, GError **error)
{
  g_autoptr (GBytes) parsed = tb_hex_parse (text, error);

  if (parsed == NULL) {
    g_prefix_error (error, "%s: ", what);
    return FALSE;
  }
  if (g_bytes_get_size (parsed) != size)
    return tb_fail (error, TB_ERROR_INVALID, _ ("%s takes %zu hex digits, not %zu."), what,
                    size * 2, g_bytes_get_size (parsed) * 2);
  memcpy (bytes, g_bytes_get_data (parsed, NULL), size);
  return TRUE;
}

static char *
format (const guint8 *bytes, gsize size, gboolean spaced)
{
  static const char digits[] = "0123456789ABCDEF";
  char *text = g_malloc (size * 3 + 1), *out = text;

  for (gsize i = 0; i < size; i++) {
    if (spaced && i > 0)
      *out++ = ' ';
    *out++ = digits[bytes[i] >> 4];
    *out++ = digits[bytes[i] & 0xF];
  }
  *out = '\0';
  return text;
}

char *
tb_hex (const guint8 *bytes, gsize size)
{
  return format (bytes, size, FALSE);
}

char *
tb_hex_spaced (const guint8 *bytes, gsize size)
{
  return format (bytes, size, TRUE);
}

gboolean
tb_number_parse (const char *text, gint64 min, gint64 max, const char *what, gint64 *number,
                 GError **error)
{
  g_autofree char *narrow = g_strstrip (tb_text_narrow (text));
  gboolean hex = g_ascii_strncasecmp (narrow, "0x", 2) == 0;

  if (g_ascii_string_to_signed (narrow + (hex ? 2 : 0), hex ? 16 : 10, min, max, number, NULL))
    return TRUE;
  return tb_fail (error, TB_ERROR_INVALID,
                  _ ("%s must be a whole number from %lld to %lld, not “%s”."), what,
                  (long long) min, (long long) max, narrow);
}
