#include "protocol/config/tb-parameter.h"

#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "core/tb-text.h"

gboolean
tb_parameters_require (const TbProtocol *protocol, GError **error)
{
  return tb_parameters_of (protocol) != NULL ||
         tb_fail (error, TB_ERROR_UNSUPPORTED,
                  _ ("This reader has no parameters. Only the LS68 and the UHF reader do."));
}

static char *
fold (const char *text)
{
  g_autofree char *narrow = tb_text_narrow (text);

  return g_ascii_strdown (g_strstrip (narrow), -1);
}

const TbParameter *
tb_parameter_find (const TbProtocol *protocol, const char *name, GError **error)
{
  g_autofree char *wanted = g_strdelimit (fold (name), "_ ", '-');
  g_autoptr (GString) names = g_string_new (NULL);

  if (!tb_parameters_require (protocol, error))
    return NULL;
  for (const TbParameter *row = tb_parameters_of (protocol); row->name != NULL; row++) {
    if (g_str_equal (row->name, wanted))
      return row;
    g_string_append_printf (names, "%s%s", names->len > 0 ? ", " : "", row->name);
  }
  tb_fail (error, TB_ERROR_INVALID, _ ("This reader has no parameter “%s”. It has: %s."), wanted,
           names->str);
  return NULL;
}

guint
tb_parameter_step (const TbParameter *parameter)
{
  return MAX (parameter->step, 1);
}

static guint
count_items (const TbParameter *set)
{
  return set->max - set->min + 1;
}

static guint64
all_items (const TbParameter *set)
{
  return (G_GUINT64_CONSTANT (1) << count_items (set)) - 1;
}

const TbChoice *
tb_parameter_choice (const TbParameter *parameter, guint64 value)
{
  for (const TbChoice *choice = parameter->choices; choice != NULL && choice->name != NULL;
       choice++)
    if (choice->value == value)
      return choice;
  return NULL;
}

gboolean
tb_parameter_allows (const TbParameter *parameter, guint64 value)
{
  switch (parameter->kind) {
  case TB_VALUE_NUMBER:
    return value >= parameter->min && value <= parameter->max &&
           value % tb_parameter_step (parameter) == 0;
  case TB_VALUE_CHOICE:
    return tb_parameter_choice (parameter, value) != NULL;
  case TB_VALUE_SET:
    return value <= all_items (parameter);
  default:
    return TRUE;
  }
}

gboolean
tb_parameter_is_unsupported (const TbParameter *parameter, guint64 value)
{
  if (parameter->kind == TB_VALUE_CHOICE)
    value = value < 32 ? 1U << value : 0;
  return parameter->unsupported || (parameter->unsupported_values & value) != 0;
}

/* Text */

static char *
set_text (const TbParameter *set, guint64 items)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < count_items (set); i++) {
    guint first = i;

    if (!(items >> i & 1))
      continue;
    while (i + 1 < count_items (set) && items >> (i + 1) & 1)
      i++;
    g_string_append_printf (text, "%s%u", text->len > 0 ? "," : "", set->min + first);
    if (i > first)
      g_string_append_printf (text, "-%u", set->min + i);
  }
  if (text->len == 0)
    g_string_assign (text, "none");
  return g_string_free (text, FALSE);
}

char *
tb_parameter_text (const TbParameter *parameter, guint64 value)
{
  const TbChoice *choice = tb_parameter_choice (parameter, value);

  if (choice != NULL)
    return g_strdup (choice->name);
  if (parameter->kind == TB_VALUE_SET)
    return set_text (parameter, value);
  if (parameter->kind == TB_VALUE_HEX)
    return g_strdup_printf ("%0*llX", (int) parameter->max * 2, (unsigned long long) value);
  return g_strdup_printf ("%u", (guint) value);
}

static char *
with_unit (const TbParameter *parameter, const char *text)
{
  return g_strjoin (" ", text, parameter->unit != NULL ? _ (parameter->unit) : NULL, NULL);
}

char *
tb_parameter_describe (const TbParameter *parameter, guint64 value)
{
  const TbChoice *choice = tb_parameter_choice (parameter, value);
  g_autofree char *text = tb_parameter_text (parameter, value);
  g_autofree char *amount = with_unit (parameter, text);

  if (choice != NULL)
    return g_strdup (_ (choice->label));
  if (parameter->kind == TB_VALUE_SET && value == 0)
    return g_strdup (_ ("None"));
  if (!tb_parameter_allows (parameter, value))
    return g_strdup_printf (_ ("%s (out of range)"), amount);
  return g_steal_pointer (&amount);
}

char *
tb_parameter_range (const TbParameter *parameter)
{
  g_autofree char *span = g_strdup_printf ("%u–%u", parameter->min, parameter->max);
  g_autofree char *amounts = with_unit (parameter, span);
  GString *names;

  if (parameter->kind == TB_VALUE_SET)
    return g_strdup_printf (_ ("a list of %s, “all” or “none”"), span);
  if (parameter->step > 1)
    return g_strdup_printf (_ ("%s, in steps of %u"), amounts, parameter->step);
  if (parameter->kind != TB_VALUE_CHOICE)
    return g_steal_pointer (&amounts);
  names = g_string_new (NULL);
  for (const TbChoice *choice = parameter->choices; choice->name != NULL; choice++)
    g_string_append_printf (names, "%s%s", names->len > 0 ? ", " : "", choice->name);
  return g_string_free (names, FALSE);
}

const char *
tb_parameter_lifetime (const TbParameter *parameter)
{
  switch (parameter->keeping) {
  case TB_KEPT_IN_READER:
    return _ ("Stored in the reader, and used after a reset.");
  case TB_KEPT_IN_PROFILE:
    return _ ("It lasts until power-off, so Tagbench sets it again on connecting.");
  case TB_KEPT_ON_HOST:
    return _ ("Tagbench does this for the reader; other programs see no change.");
  case TB_KEPT_NOWHERE:
    return _ ("It needs no reset, and cannot be read back.");
  default:
    return NULL;
  }
}

/* Parsing */

static gboolean
parse_whole (const char *text, guint min, guint max, guint64 *value)
{
  gint64 number;

  if (!tb_number_parse (text, min, max, "", &number, NULL))
    return FALSE;
  *value = number;
  return TRUE;
}

static gboolean
parse_number (const TbParameter *parameter, char *text, guint64 *value)
{
  const char *unit = parameter->unit;

  /* Not every keyboard has a µ. */
  if (g_strcmp0 (unit, "µs") == 0 && g_str_has_suffix (text, "us"))
    unit = "us";
  if (unit != NULL && g_str_has_suffix (text, unit))
    text[strlen (text) - strlen (unit)] = '\0';
  return parse_whole (g_strchomp (text), parameter->min, parameter->max, value);
}

static gboolean
parse_choice (const TbParameter *parameter, const char *text, guint64 *value)
{
  for (const TbChoice *choice = parameter->choices; choice->name != NULL; choice++)
    if (g_str_equal (text, choice->name) || g_ascii_strcasecmp (text, choice->label) == 0) {
      *value = choice->value;
      return TRUE;
    }
  return FALSE;
}

static gboolean
add_span (const TbParameter *set, const char *span, guint64 *items)
{
  g_auto (GStrv) ends = g_strsplit (span, "-", 2);
  guint64 first, last;

  if (!parse_whole (ends[0], set->min, set->max, &first) ||
      !parse_whole (ends[1] != NULL ? ends[1] : ends[0], first, set->max, &last))
    return FALSE;
  for (guint64 item = first; item <= last; item++)
    *items |= G_GUINT64_CONSTANT (1) << (item - set->min);
  return TRUE;
}

static gboolean
parse_set (const TbParameter *set, const char *text, guint64 *items)
{
  g_autoptr (GString) plain = g_string_new (text);
  g_auto (GStrv) spans = NULL;

  *items = g_str_equal (text, "all") ? all_items (set) : 0;
  if (*items != 0 || g_str_equal (text, "none"))
    return TRUE;
  g_string_replace (plain, "–", "-", 0);
  g_string_replace (plain, " - ", "-", 0);
  spans = g_strsplit_set (plain->str, ",; \t", -1);
  for (guint i = 0; spans[i] != NULL; i++)
    if (spans[i][0] != '\0' && !add_span (set, spans[i], items))
      return FALSE;
  return *items != 0;
}

gboolean
tb_parameter_parse (const TbParameter *parameter, const char *text, guint64 *value, GError **error)
{
  g_autofree char *shown = fold (text);
  g_autofree char *typed = g_strdup (shown);
  g_autofree char *range = tb_parameter_range (parameter);
  gboolean parsed;

  if (parameter->keeping == TB_KEPT_FIXED)
    return tb_fail (error, TB_ERROR_UNSUPPORTED, _ ("“%s” cannot be set. %s"), parameter->name,
                    _ (parameter->help));
  if (parameter->kind == TB_VALUE_CHOICE)
    parsed = parse_choice (parameter, typed, value);
  else if (parameter->kind == TB_VALUE_SET)
    parsed = parse_set (parameter, typed, value);
  else
    parsed = parse_number (parameter, typed, value);
  return (parsed && tb_parameter_allows (parameter, *value)) ||
         tb_fail (error, TB_ERROR_INVALID, _ ("“%s” cannot be “%s”. Choose from: %s."),
                  parameter->name, shown, range);
}

/* The reader's memory */

guint
tb_parameter_size (const TbParameter *parameter)
{
  return parameter->kind == TB_VALUE_SET ? (count_items (parameter) + 7) / 8 : 1;
}

guint64
tb_parameter_load (const TbParameter *parameter, const guint8 *memory)
{
  guint64 stored = tb_get_le (memory + parameter->address, tb_parameter_size (parameter));

  return parameter->kind == TB_VALUE_SET ? stored & all_items (parameter)
                                         : stored * tb_parameter_step (parameter);
}

void
tb_parameter_store (const TbParameter *parameter, guint64 value, guint8 *memory)
{
  guint size = tb_parameter_size (parameter);

  if (parameter->kind == TB_VALUE_SET)
    value |= tb_get_le (memory + parameter->address, size) & ~all_items (parameter);
  tb_put_le (memory + parameter->address, size, value / tb_parameter_step (parameter));
}
