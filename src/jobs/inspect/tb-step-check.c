#include "jobs/inspect/tb-step-check.h"

#include "core/tb-hex.h"
#include "protocol/tb-framing.h"

gboolean
tb_step_check_status (const char *line, const TbProtocol *protocol, int status, GError **error)
{
  const char *wanted = *line != '\0' ? line : "00";
  g_auto (GStrv) words = g_strsplit_set (wanted, " \t,|", -1);
  gboolean allowed = FALSE;

  for (guint i = 0; words[i] != NULL; i++) {
    guint64 code = 0;

    if (g_ascii_strcasecmp (words[i], "any") == 0)
      allowed |= status != TB_NO_REPLY;
    else if (g_ascii_strcasecmp (words[i], "none") == 0)
      allowed |= status == TB_NO_REPLY;
    else if (g_ascii_string_to_unsigned (words[i] +
                                             (g_ascii_strncasecmp (words[i], "0x", 2) ? 0 : 2),
                                         16, 0, 255, &code, NULL))
      allowed |= status == (int) code;
    else if (*words[i] != '\0')
      return tb_fail (error, TB_ERROR_INVALID,
                      _ ("“%s” is no status; give two hex digits, any or none."), words[i]);
  }
  if (allowed)
    return TRUE;
  if (status <= 0)
    return tb_fail (error, TB_ERROR_VERIFY, _ ("%s is %s, but %s was expected."), "status",
                    status == 0 ? "00" : "none", wanted);

  const TbStatus *known = tb_protocol_status (protocol, status);

  return tb_fail (error, TB_ERROR_VERIFY, _ ("%s (status %02X); %s."), _ (known->meaning), status,
                  _ (known->remedy));
}

/* A glob over spaced hex, in which a space follows every byte so that * cannot split one. */
static char *
to_glob (const char *pattern, GError **error)
{
  g_auto (GStrv) pieces = g_regex_split_simple ("(\\?\\?|\\*)", pattern, 0, 0);
  g_autoptr (GString) glob = g_string_new (NULL);

  for (guint i = 0; pieces[i] != NULL; i++) {
    g_autoptr (GBytes) bytes = i % 2 == 0 ? tb_hex_parse (pieces[i], error) : NULL;

    if (i % 2 == 1)
      g_string_append (glob, *pieces[i] == '*' ? "*" : "?? ");
    else if (bytes == NULL)
      return NULL;
    for (gsize at = 0; bytes != NULL && at < g_bytes_get_size (bytes); at++)
      g_string_append_printf (glob, "%02X ", ((const guint8 *) g_bytes_get_data (bytes, NULL))[at]);
  }
  return g_string_free (g_steal_pointer (&glob), FALSE);
}

static gboolean
glob_matches (const char *glob, const char *hex)
{
  g_autofree char *spaced = to_glob (hex, NULL);

  return g_pattern_match_simple (glob, spaced);
}

static const TbField *
find_field (const TbCommand *command, const char *name, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (const TbField *field = command != NULL ? command->reply : NULL;
       field != NULL && field->name != NULL; field++) {
    if (g_ascii_strcasecmp (field->name, name) == 0)
      return field;
    g_string_append_printf (names, names->len > 0 ? ", %s" : "%s", field->name);
  }
  if (names->len == 0)
    tb_fail (error, TB_ERROR_INVALID, _ ("The reply has no field “%s”, nor any other."), name);
  else
    tb_fail (error, TB_ERROR_INVALID, _ ("The reply has no field “%s”; it has: %s."), name,
             names->str);
  return NULL;
}

static const TbPart *
find_part (const TbMessage *reply, const TbField *field, GError **error)
{
  const TbPart *part = tb_message_find_part (reply, field->name);

  if (part == NULL)
    tb_fail (error, TB_ERROR_VERIFY, _ ("The reply came without its field “%s”."), field->name);
  return part;
}

static gboolean
parse_number (const TbField *field, const char *text, gint64 *number, GError **error)
{
  for (const TbChoice *choice = field->choices; choice != NULL && choice->name != NULL; choice++) {
    if (g_ascii_strcasecmp (choice->name, text) == 0) {
      *number = choice->value;
      return TRUE;
    }
  }
  return tb_number_parse (text, MIN (field->min, 0), MAX (field->max, 255), field->name, number,
                          error);
}

static gboolean
check_field (const TbField *field, const char *wanted, const TbMessage *reply, GError **error)
{
  gboolean is_bytes = field->type == TB_FIELD_BYTES || field->type == TB_FIELD_REVERSED;
  g_autofree char *glob = is_bytes ? to_glob (wanted, error) : NULL;
  const TbPart *part = NULL;
  gint64 number = 0;

  if (is_bytes ? glob == NULL : !parse_number (field, wanted, &number, error))
    return FALSE;
  if (reply == NULL || (part = find_part (reply, field, error)) == NULL)
    return reply == NULL;

  g_autofree char *actual = tb_message_part_text (reply, part);

  if (is_bytes ? glob_matches (glob, actual) : tb_message_part_number (reply, part) == number)
    return TRUE;
  return tb_fail (error, TB_ERROR_VERIFY, _ ("%s is %s, but %s was expected."), field->name, actual,
                  wanted);
}

static gboolean
check_bytes (const char *line, const TbMessage *reply, GError **error)
{
  g_autofree char *glob = to_glob (line, error);

  if (glob == NULL || reply == NULL)
    return glob != NULL;

  g_autofree char *anywhere = g_strconcat ("*", glob, "*", NULL);
  g_autofree char *hex = tb_hex (reply->bytes, reply->size);

  return glob_matches (anywhere, hex) ||
         tb_fail (error, TB_ERROR_VERIFY, _ ("The reply does not hold %s."), line);
}

gboolean
tb_step_check_reply (const char *line, const TbCommand *command, const TbMessage *reply,
                     GError **error)
{
  if (strchr (line, '=') == NULL)
    return check_bytes (line, reply, error);

  g_autoptr (TbValues) wanted = tb_values_parse (line, error);

  if (wanted == NULL)
    return FALSE;
  for (const TbArg *arg = tb_values_list (wanted); arg->name != NULL; arg++) {
    const TbField *field = find_field (command, arg->name, error);

    if (field == NULL || !check_field (field, arg->text, reply, error))
      return FALSE;
  }
  return TRUE;
}

gboolean
tb_step_keep (const char *line, const TbCommand *command, const TbMessage *reply, TbValues *values,
              GError **error)
{
  g_autofree char *lower = g_ascii_strdown (line, -1);
  g_auto (GStrv) words = g_regex_split_simple ("(?<![=\\s])[\\s,]++(?!=)", lower, 0, 0);

  for (guint i = 0; words[i] != NULL; i++) {
    char *equals = strchr (words[i], '=');

    if (*words[i] == '\0')
      continue;
    if (equals != NULL)
      *equals = '\0';

    if (command == NULL && reply == NULL) {
      tb_values_set (values, g_strstrip (words[i]), "");
      continue;
    }

    const TbField *field = find_field (command, g_strstrip (equals ? equals + 1 : words[i]), error);
    const TbPart *part = field != NULL && reply != NULL ? find_part (reply, field, error) : NULL;

    if (field == NULL || (reply != NULL && part == NULL))
      return FALSE;

    g_autofree char *text = part != NULL ? tb_message_part_text (reply, part) : g_strdup ("");

    tb_values_set (values, g_strstrip (words[i]), text);
  }
  return TRUE;
}
