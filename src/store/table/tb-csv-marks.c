#include "store/table/tb-csv-marks.h"

/* Earlier apostrophes are passed over, so that text which looks marked is itself marked. */
static gboolean
looks_like_formula (const char *text)
{
  text += strspn (text, "' \n");
  return *text != '\0' && strchr ("=+-@\t\r", *text) != NULL;
}

static gboolean
looks_like_value (const char *text)
{
  static const char *const months[] = { "jan", "feb", "mar", "apr", "may", "jun",
                                        "jul", "aug", "sep", "oct", "nov", "dec" };
  const char *word = text + strspn (text, "0123456789 -/.");

  if (!g_ascii_isalnum (*text) || strpbrk (text, "0123456789") == NULL)
    return FALSE;
  if (text[strspn (text, "0123456789 eE+-/.,:%")] == '\0')
    return TRUE;
  for (gsize i = 0; i < G_N_ELEMENTS (months); i++)
    if (g_ascii_strncasecmp (word, months[i], 3) == 0)
      return TRUE;
  return FALSE;
}

const char *
tb_csv_mark_for (const char *text, gboolean is_id)
{
  if (looks_like_formula (text))
    return "'";
  return is_id && looks_like_value (text) ? "\t" : "";
}

/* ="a""b" is a formula that gives a"b; ="a"&"b" is not of that kind. */
static gboolean
is_quoted_formula (const char *text)
{
  if (!g_str_has_prefix (text, "=\""))
    return FALSE;
  for (const char *p = strchr (text + 2, '"'); p != NULL; p = strchr (p + 2, '"'))
    if (p[1] != '"')
      return p[1] == '\0';
  return FALSE;
}

char *
tb_csv_unmark (char *text)
{
  if ((*text == '\'' && looks_like_formula (text + 1)) ||
      (*text == '\t' && g_ascii_isalnum (text[1])))
    return text + 1;
  if (is_quoted_formula (text)) {
    char *out = text;

    for (const char *in = text + 2; in[1] != '\0'; in += *in == '"' ? 2 : 1)
      *out++ = *in;
    *out = '\0';
  }
  return text;
}
