#include "card/hf/tb-lines.h"

#include "core/tb-i18n.h"

void
tb_lines_add (GString *lines, const char *format, ...)
{
  va_list args;

  if (lines->len > 0)
    g_string_append_c (lines, '\n');
  va_start (args, format);
  g_string_append_vprintf (lines, format, args);
  va_end (args);
}

void
tb_lines_take (GString *lines, char *text)
{
  if (text != NULL)
    tb_lines_add (lines, "%s", text);
  g_free (text);
}

char *
tb_lines_finish (GString *lines)
{
  return g_string_free (lines, lines->len == 0);
}

char *
tb_lines_ranges (const guint8 *flags, guint count)
{
  GString *text = g_string_new (NULL);

  for (guint first = 0; first < count; first++) {
    guint last = first;

    if (!flags[first])
      continue;
    while (last + 1 < count && flags[last + 1])
      last++;
    g_string_append_printf (text, "%s%u", text->len > 0 ? ", " : "", first);
    if (last > first)
      g_string_append_printf (text, "–%u", last);
    first = last;
  }
  return tb_lines_finish (text);
}

const char *
tb_words_find (const TbWords *table, guint32 code)
{
  for (; table->words != NULL; table++)
    if (table->code == code)
      return _ (table->words);
  return NULL;
}
