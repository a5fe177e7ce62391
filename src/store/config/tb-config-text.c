#include "store/config/tb-config-text.h"

#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "core/tb-text.h"

#define SEPARATORS "=:\t"

static char *
unquote (char *text)
{
  gsize size = strlen (g_strstrip (text));

  if (size < 2 || strchr ("\"'", text[0]) == NULL || text[size - 1] != text[0])
    return text;
  text[size - 1] = '\0';
  return text + 1;
}

/* Cuts `line` in place. `name` is empty for a line that says nothing, and `value` is NULL for one
 * with no separator. */
static void
split (char *line, char **name, char **value)
{
  char *separator;

  line[strcspn (line, "#")] = '\0';
  if (g_strstrip (line)[0] == ';' || line[0] == '[')
    line[0] = '\0';
  separator = strpbrk (line, SEPARATORS);
  *value = NULL;
  if (separator != NULL) {
    *value = unquote (separator + strspn (separator, SEPARATORS " "));
    *separator = '\0';
  }
  *name = unquote (line);
  for (char *c = *name; *c != '\0'; c++)
    *c = g_ascii_tolower (*c);
}

static gboolean
check_version (const char *value, const TbConfigFormat *format, GError **error)
{
  gint64 version;

  if (!tb_number_parse (value, 1, G_MAXINT64, _ ("Version"), &version, error))
    return FALSE;
  return version <= format->version ||
         tb_fail (error, TB_ERROR_NEWER_FORMAT,
                  _ ("This file was written by a newer Tagbench. Update Tagbench to use it."));
}

gboolean
tb_config_text_parse (const char *text, const TbConfigFormat *format, TbConfigLineFunc func,
                      gpointer user_data, GError **error)
{
  g_autofree char *narrow = tb_text_narrow (text);
  g_auto (GStrv) lines = g_strsplit (narrow, "\n", -1);
  gboolean started = FALSE;

  for (guint i = 0; lines[i] != NULL; i++) {
    char *name, *value;
    gboolean good;

    split (lines[i], &name, &value);
    if (value != NULL && g_str_equal (name, format->name))
      good = started = check_version (value, format, error);
    else if (!started || (name[0] == '\0' && value == NULL))
      continue; /* a title, or nothing */
    else if (value == NULL)
      good = tb_fail (error, TB_ERROR_INVALID, _ ("Write “%s” as NAME=VALUE."), name);
    else
      good = func (name, value, user_data, error);
    if (!good) {
      g_prefix_error (error, _ ("Line %u: "), i + 1);
      return FALSE;
    }
  }
  return started || tb_fail (error, TB_ERROR_INVALID, "%s", _ (format->not_this));
}

GString *
tb_config_text_new (const TbConfigFormat *format)
{
  GString *text = g_string_new (NULL);

  g_string_printf (text, "%s = %u\n", format->name, format->version);
  return text;
}

gboolean
tb_config_text_sniff (GBytes *head, const TbConfigFormat *format)
{
  gsize size;
  const char *bytes = g_bytes_get_data (head, &size);
  g_autoptr (GString) letters = g_string_sized_new (size);

  /* Without its zeros, UTF-16 reads as ASCII. */
  for (gsize i = 0; i < size; i++)
    if (bytes[i] != '\0')
      g_string_append_c (letters, g_ascii_tolower (bytes[i]));
  return strstr (letters->str, format->name) != NULL;
}
