#include "protocol/config/tb-settings.h"

#include "core/tb-i18n.h"

static guint
row_of (const TbSettings *settings, const TbParameter *parameter)
{
  return parameter - tb_parameters_of (settings->protocol);
}

const TbParameter *
tb_settings_next (const TbSettings *settings, const TbParameter *after)
{
  const TbParameter *next = after != NULL ? after + 1 : tb_parameters_of (settings->protocol);

  for (; next != NULL && next->name != NULL; next++)
    if (tb_settings_has (settings, next))
      return next;
  return NULL;
}

gboolean
tb_settings_has (const TbSettings *settings, const TbParameter *parameter)
{
  return settings->known >> row_of (settings, parameter) & 1;
}

guint64
tb_settings_get (const TbSettings *settings, const TbParameter *parameter)
{
  return settings->values[row_of (settings, parameter)];
}

void
tb_settings_set (TbSettings *settings, const TbParameter *parameter, guint64 value)
{
  settings->known |= 1U << row_of (settings, parameter);
  settings->values[row_of (settings, parameter)] = value;
}

void
tb_settings_unset (TbSettings *settings, const TbParameter *parameter)
{
  settings->known &= ~(1U << row_of (settings, parameter));
  settings->values[row_of (settings, parameter)] = 0;
}

guint
tb_settings_count (const TbSettings *settings)
{
  return __builtin_popcount (settings->known);
}

const TbParameter *
tb_settings_row (const TbSettings *settings, const char *name)
{
  const TbParameter *parameter = tb_parameter_find (settings->protocol, name, NULL);

  g_assert (parameter != NULL);
  return parameter;
}

guint64
tb_settings_get_named (const TbSettings *settings, const char *name)
{
  return tb_settings_get (settings, tb_settings_row (settings, name));
}

void
tb_settings_set_named (TbSettings *settings, const char *name, guint64 value)
{
  tb_settings_set (settings, tb_settings_row (settings, name), value);
}

TbSettings
tb_settings_kept (const TbSettings *settings, TbKeeping keeping)
{
  TbSettings kept = *settings;

  TB_SETTINGS_FOREACH (settings, parameter)
    if (parameter->keeping != keeping)
      tb_settings_unset (&kept, parameter);
  return kept;
}

void
tb_settings_merge (TbSettings *settings, const TbSettings *other)
{
  TB_SETTINGS_FOREACH (other, parameter)
    tb_settings_set (settings, parameter, tb_settings_get (other, parameter));
}

gboolean
tb_settings_parse (TbSettings *settings, const char *name, const char *text, GError **error)
{
  const TbParameter *parameter = tb_parameter_find (settings->protocol, name, error);
  guint64 value;

  if (parameter == NULL || !tb_parameter_parse (parameter, text, &value, error))
    return FALSE;
  if (tb_settings_has (settings, parameter) && tb_settings_get (settings, parameter) != value)
    return tb_fail (error, TB_ERROR_INVALID, _ ("“%s” is given two values. Keep one."),
                    parameter->name);
  tb_settings_set (settings, parameter, value);
  return TRUE;
}

gboolean
tb_settings_check (const TbSettings *settings, const TbProtocol *protocol, GError **error)
{
  if (settings->protocol != protocol)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("These settings are for another kind of reader: %s."),
                    _ (settings->protocol->label));
  TB_SETTINGS_FOREACH (settings, parameter) {
    guint64 value = tb_settings_get (settings, parameter);
    g_autofree char *text = tb_parameter_text (parameter, value);
    guint64 parsed;

    if (!tb_parameter_parse (parameter, text, &parsed, error))
      return FALSE;
    if (parsed != value)
      return tb_fail (error, TB_ERROR_INVALID, _ ("%s (out of range)"), _ (parameter->label));
  }
  return TRUE;
}

TbSettings
tb_settings_changes (const TbSettings *present, const TbSettings *wanted)
{
  TbSettings changes = *wanted;

  TB_SETTINGS_FOREACH (present, parameter)
    if (tb_settings_get (present, parameter) == tb_settings_get (wanted, parameter))
      tb_settings_unset (&changes, parameter);
  return changes;
}

char *
tb_settings_describe (const TbSettings *settings, const TbParameter *parameter)
{
  if (!tb_settings_has (settings, parameter))
    return g_strdup (_ ("Not set"));
  return tb_parameter_describe (parameter, tb_settings_get (settings, parameter));
}

char *
tb_settings_describe_changes (const TbSettings *present, const TbSettings *changes)
{
  GString *lines = g_string_new (NULL);

  TB_SETTINGS_FOREACH (changes, parameter) {
    g_autofree char *before = tb_settings_describe (present, parameter);
    g_autofree char *after = tb_settings_describe (changes, parameter);

    g_string_append_printf (lines, "%s%s: %s → %s", lines->len > 0 ? "\n" : "",
                            _ (parameter->label), before, after);
  }
  return g_string_free (lines, FALSE);
}
