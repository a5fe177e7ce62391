#include "card/hf/tb-keys.h"

#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "core/tb-text.h"

const TbKey tb_key_factory = { TB_KEY_EITHER, { 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF } };

/* A lone letter is half a byte, so it cannot be mistaken for the start of the key. */
static const char *
skip_kind (const char *text, TbKeyKind *kind)
{
  char letter = g_ascii_toupper (text[0]);

  *kind = TB_KEY_EITHER;
  if ((letter != 'A' && letter != 'B') || text[1] == '\0' || strchr (":=,; \t", text[1]) == NULL)
    return text;
  *kind = letter == 'A' ? TB_KEY_A : TB_KEY_B;
  return text + 1 + strspn (text + 1, ":=,; \t");
}

gboolean
tb_key_parse (const char *text, TbKey *key, GError **error)
{
  g_autofree char *narrow = g_strstrip (tb_text_narrow (text));

  return tb_hex_parse_exact (skip_kind (narrow, &key->kind), key->bytes, sizeof key->bytes,
                             _ ("A key"), error);
}

char *
tb_key_to_string (const TbKey *key)
{
  g_autofree char *hex = tb_hex (key->bytes, sizeof key->bytes);

  return g_strconcat (key->kind == TB_KEY_A ? "A:" : key->kind == TB_KEY_B ? "B:" : "", hex, NULL);
}

TbKeys *
tb_keys_new (void)
{
  TbKeys *keys = g_new0 (TbKeys, 1);

  keys->list = g_array_new (FALSE, FALSE, sizeof (TbKey));
  return keys;
}

TbKeys *
tb_keys_copy (const TbKeys *keys)
{
  if (keys == NULL)
    return tb_keys_new ();
  TbKeys *copy = g_memdup2 (keys, sizeof *keys);

  copy->list = g_array_new (FALSE, FALSE, sizeof (TbKey));
  g_array_append_vals (copy->list, keys->list->data, keys->list->len);
  return copy;
}

void
tb_keys_free (TbKeys *keys)
{
  if (keys == NULL)
    return;
  g_array_unref (keys->list);
  g_free (keys);
}

void
tb_keys_add (TbKeys *keys, const TbKey *key)
{
  for (guint i = 0; i < keys->list->len; i++) {
    TbKey *listed = &g_array_index (keys->list, TbKey, i);

    if (memcmp (listed->bytes, key->bytes, sizeof key->bytes) == 0) {
      listed->kind |= key->kind;
      return;
    }
  }
  g_array_append_vals (keys->list, key, 1);
}

/* The line without its comment, and without the separators of empty spreadsheet cells. */
static char *
strip_line (const char *start, gsize length)
{
  g_autofree char *whole = g_strndup (start, length);
  char *line = tb_text_narrow (whole);
  char *slashes = strstr (line, "//");

  if (slashes != NULL)
    *slashes = '\0';
  line[strcspn (line, "#")] = '\0';
  return g_strstrip (g_strdelimit (line, ",;\"", ' '));
}

/* Words, with nothing in them that could be a mistyped key. */
static gboolean
is_title (const char *line)
{
  guint digits = 0, others = 0;

  for (const char *at = line; *at != '\0'; at++) {
    digits += g_ascii_isxdigit (*at);
    others += !g_ascii_isxdigit (*at) && (g_ascii_isalpha (*at) || *at & 0x80);
  }
  return others * 2 >= digits &&
         !g_regex_match_simple ("([0-9A-F]{2}[ :-]?){4}", line, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

gboolean
tb_keys_add_text (TbKeys *keys, const char *text, GError **error)
{
  g_autoptr (TbKeys) grown = tb_keys_copy (keys);
  gboolean has_title = FALSE, has_key = FALSE;

  for (guint number = 1; *text != '\0'; number++) {
    gsize length = strcspn (text, "\n");
    g_autofree char *line = strip_line (text, length);
    TbKey key;

    text += length + (text[length] != '\0');
    if (*line == '\0')
      continue;
    if (!has_key && is_title (line)) {
      has_title = TRUE;
      continue;
    }
    has_key = TRUE;
    if (!tb_key_parse (line, &key, error)) {
      g_prefix_error (error, _ ("Line %u: "), number);
      return FALSE;
    }
    tb_keys_add (grown, &key);
    if (grown->list->len > TB_KEYS_MAX)
      return tb_fail (error, TB_ERROR_TOO_LARGE,
                      _ ("A list holds at most %u keys; keep only those of your own cards."),
                      TB_KEYS_MAX);
  }
  if (has_title && !has_key)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("There is no key in this text; give one a line, as 12 hex digits."));
  g_array_set_size (keys->list, 0);
  g_array_append_vals (keys->list, grown->list->data, grown->list->len);
  return TRUE;
}

char *
tb_keys_to_text (const TbKeys *keys)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < keys->list->len; i++) {
    g_autofree char *line = tb_key_to_string (&g_array_index (keys->list, TbKey, i));

    g_string_append_printf (text, "%s\n", line);
  }
  return g_string_free (text, FALSE);
}

gboolean
tb_keys_set_password (TbKeys *keys, const char *text, GError **error)
{
  if (!tb_hex_parse_exact (text, keys->password, sizeof keys->password, _ ("A password"), error))
    return FALSE;
  keys->has_password = TRUE;
  return TRUE;
}
