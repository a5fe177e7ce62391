#include "jobs/inspect/tb-values.h"

#include "core/tb-i18n.h"
#include "core/tb-text.h"

#define EXPANDED_MAX 65536

struct _TbValues {
  GArray *args;
  GHashTable *places; /* each name's index */
};

static void
clear_arg (gpointer element)
{
  TbArg *arg = element;

  g_free ((char *) arg->name);
  g_free ((char *) arg->text);
}

TbValues *
tb_values_new (void)
{
  TbValues *values = g_new (TbValues, 1);

  values->args = g_array_new (TRUE, TRUE, sizeof (TbArg));
  values->places = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);
  g_array_set_clear_func (values->args, clear_arg);
  return values;
}

void
tb_values_free (TbValues *values)
{
  g_hash_table_unref (values->places);
  g_array_unref (values->args);
  g_free (values);
}

static TbArg *
find (const TbValues *values, const char *name)
{
  const guint *place = g_hash_table_lookup (values->places, name);

  return place != NULL ? &g_array_index (values->args, TbArg, *place) : NULL;
}

void
tb_values_set (TbValues *values, const char *name, const char *text)
{
  TbArg *earlier = find (values, name);

  if (earlier != NULL) {
    g_free ((char *) earlier->text);
    earlier->text = g_strdup (text);
    return;
  }

  TbArg arg = TB_TEXT (g_strdup (name), g_strdup (text));

  g_hash_table_insert (values->places, (char *) arg.name,
                       g_memdup2 (&values->args->len, sizeof (guint)));
  g_array_append_val (values->args, arg);
}

const TbArg *
tb_values_list (const TbValues *values)
{
  return (const TbArg *) (gconstpointer) values->args->data;
}

TbValues *
tb_values_parse (const char *text, GError **error)
{
  g_autoptr (TbValues) values = tb_values_new ();
  g_autofree char *narrow = tb_text_narrow (text);
  g_auto (GStrv) pieces = g_regex_split_simple ("(?<![\\w-])([\\w-]++)\\s*+=", narrow, 0, 0);

  if (pieces[0] != NULL && *g_strstrip (pieces[0]) != '\0') {
    tb_fail (error, TB_ERROR_INVALID, _ ("“%s” has no name; write each value as name=value."),
             pieces[0]);
    return NULL;
  }
  for (guint i = 1; pieces[i - 1] != NULL && pieces[i] != NULL; i += 2) {
    g_autofree char *name = g_ascii_strdown (pieces[i], -1);

    if (find (values, name) != NULL) {
      tb_fail (error, TB_ERROR_INVALID, _ ("“%s” is given twice; keep one."), name);
      return NULL;
    }
    tb_values_set (values, name, pieces[i + 1] != NULL ? g_strstrip (pieces[i + 1]) : "");
  }
  return g_steal_pointer (&values);
}

char *
tb_values_format (const TbValues *values)
{
  GString *text = g_string_new (NULL);

  for (const TbArg *arg = tb_values_list (values); arg->name != NULL; arg++)
    g_string_append_printf (text, "%s%s=%s", text->len > 0 ? " " : "", arg->name, arg->text);
  return g_string_free (text, FALSE);
}

char *
tb_values_expand (const TbValues *values, const char *text, GError **error)
{
  g_autoptr (GString) result = g_string_new (NULL);
  const char *open, *close;

  while ((open = strstr (text, "${")) != NULL && (close = strchr (open, '}')) != NULL &&
         result->len <= EXPANDED_MAX) {
    g_autofree char *name = g_ascii_strdown (open + 2, close - open - 2);
    const TbArg *value = find (values, name);

    if (value == NULL) {
      tb_fail (error, TB_ERROR_INVALID,
               _ ("“%s” has no value yet; keep it in an earlier step, or give it as a value."),
               name);
      return NULL;
    }
    g_string_append (g_string_append_len (result, text, open - text), value->text);
    text = close + 1;
  }
  if (g_string_append (result, text)->len > EXPANDED_MAX) {
    tb_fail (error, TB_ERROR_TOO_LARGE, _ ("This line is too long for any frame; shorten it."));
    return NULL;
  }
  return g_string_free (g_steal_pointer (&result), FALSE);
}

void
tb_values_add (TbValues *values, const TbValues *more)
{
  for (const TbArg *arg = tb_values_list (more); arg->name != NULL; arg++)
    tb_values_set (values, arg->name, arg->text);
}
