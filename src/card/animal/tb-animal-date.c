#include "card/animal/tb-animal-date.h"

#include "core/tb-i18n.h"
#include "core/tb-text.h"

#define FIRST_YEAR 1900
#define LAST_YEAR 2200

typedef struct {
  guint values[3], digits[3];
  guint count;
  int named; /* which value was a month's name, or -1 */
  gboolean dotted;
  const char *clock; /* what follows the date */
} Parts;

static guint
month_named (const char *word, gsize size)
{
  static const char *const names[] = { "january",   "february", "march",    "april",
                                       "may",       "june",     "july",     "august",
                                       "september", "october",  "november", "december" };

  for (guint i = 0; i < G_N_ELEMENTS (names) && size >= 3; i++)
    if (g_ascii_strncasecmp (word, names[i], size) == 0)
      return i + 1;
  return 0;
}

/* The length of the “st” of “1st”, or 0. */
static gsize
ordinal_ending (const char *text)
{
  static const char *const endings[] = { "st", "nd", "rd", "th" };

  for (gsize i = 0; i < G_N_ELEMENTS (endings); i++)
    if (g_ascii_strncasecmp (text, endings[i], 2) == 0)
      return 2;
  return 0;
}

static gboolean
split (const char *text, Parts *parts)
{
  *parts = (Parts){ .named = -1 };
  while (*text != '\0' && parts->count < 3) {
    guint *value = &parts->values[parts->count];
    gsize size = 0;

    if (g_ascii_isdigit (*text)) {
      for (; g_ascii_isdigit (text[size]); size++)
        *value = *value * 10 + g_ascii_digit_value (text[size]);
      parts->digits[parts->count++] = size;
      size += size <= 2 ? ordinal_ending (text + size) : 0;
    } else if (g_ascii_isalpha (*text)) {
      while (g_ascii_isalpha (text[size]))
        size++;
      *value = month_named (text, size);
      if (*value == 0 || parts->named >= 0)
        return FALSE;
      parts->named = parts->count++;
    } else if (g_utf8_strchr (" ,-./年月", -1, g_utf8_get_char (text)) != NULL) {
      parts->dotted |= *text == '.';
      size = g_utf8_next_char (text) - text;
    } else {
      return FALSE;
    }
    text += size;
  }
  text += g_str_has_prefix (text, "日") ? strlen ("日") : 0;
  parts->clock = text + strspn (text, " T,.");
  return *parts->clock == '\0' || strchr (parts->clock, ':') != NULL;
}

static char *
refuse (const char *text, GError **error)
{
  g_autofree char *shown = g_utf8_substring (text, 0, MIN (g_utf8_strlen (text, -1), 40));

  tb_fail (error, TB_ERROR_INVALID,
           _ ("“%s” is not a date. Write it as year-month-day, such as 2024-03-01."), shown);
  return NULL;
}

/* Only the first `count` of year, month and day are known. */
static char *
compose (guint year, guint month, guint day, guint count, const char *text, GError **error)
{
  char *date;

  if (year < FIRST_YEAR || year > LAST_YEAR || month > 12 || day > 31 ||
      !g_date_valid_dmy (count > 2 ? day : 1, count > 1 ? month : 1, year))
    return refuse (text, error);
  date = g_strdup_printf ("%04u-%02u-%02u", year, month, day);
  date[1 + 3 * count] = '\0';
  return date;
}

static char *
from_parts (const Parts *parts, TbDateOrder order, const char *text, GError **error)
{
  const guint *values = parts->values, *digits = parts->digits;

  if (parts->count == 1 && digits[0] == 8)
    return compose (values[0] / 10000, values[0] / 100 % 100, values[0] % 100, 3, text, error);
  if (digits[0] == 4 && digits[1] <= 2 && digits[2] <= 2 && parts->named != 2)
    return compose (values[0], values[1], values[2], parts->count, text, error);
  if (parts->count == 2 && digits[0] <= 2 && digits[1] == 4)
    return compose (values[1], values[0], 0, 2, text, error);
  if (parts->count != 3 || digits[0] > 2 || digits[1] > 2 || (digits[2] != 2 && digits[2] != 4))
    return refuse (text, error);
  if (digits[2] == 2) {
    tb_fail (error, TB_ERROR_INVALID,
             _ ("The date “%s” is ambiguous: write its year with four digits."), text);
    return NULL;
  }

  if (parts->named >= 0)
    order = parts->named == 0 ? TB_DATES_MONTH_FIRST : TB_DATES_DAY_FIRST;
  else if (order == TB_DATES_UNKNOWN && values[1] > 12)
    order = TB_DATES_MONTH_FIRST;
  else if (order == TB_DATES_UNKNOWN && (values[0] > 12 || values[0] == values[1] || parts->dotted))
    order = TB_DATES_DAY_FIRST;
  if (order == TB_DATES_UNKNOWN && values[0] > 0 && values[1] > 0) {
    tb_fail (
        error, TB_ERROR_INVALID,
        _ ("The date “%s” is ambiguous. Write it as year-month-day, or choose the order of dates."),
        text);
    return NULL;
  }
  return order == TB_DATES_DAY_FIRST ? compose (values[2], values[1], values[0], 3, text, error)
                                     : compose (values[2], values[0], values[1], 3, text, error);
}

char *
tb_date_parse (const char *text, TbDateOrder order, GError **error)
{
  g_autofree char *narrow = g_strstrip (tb_text_narrow (text));
  Parts parts;

  return split (narrow, &parts) ? from_parts (&parts, order, narrow, error)
                                : refuse (narrow, error);
}

static char *
format (GDateTime *taken, const char *layout)
{
  g_autoptr (GDateTime) moment = taken;

  return moment != NULL ? g_date_time_format (moment, layout) : g_strdup ("");
}

char *
tb_moment_text (gint64 time)
{
  return format (g_date_time_new_from_unix_utc (time / G_USEC_PER_SEC), "%Y-%m-%dT%H:%M:%SZ");
}

char *
tb_moment_local_text (gint64 time)
{
  return format (time != 0 ? g_date_time_new_from_unix_local (time / G_USEC_PER_SEC) : NULL,
                 "%Y-%m-%d %H:%M:%S");
}

gboolean
tb_moment_parse (const char *text, TbDateOrder order, gint64 *time, GError **error)
{
  g_autofree char *narrow = g_strstrip (tb_text_narrow (text));
  g_autofree char *date = tb_date_parse (narrow, order, error), *iso = NULL;
  g_autoptr (GTimeZone) zone = g_time_zone_new_local ();
  g_autoptr (GDateTime) moment = NULL;
  const char *clock;
  Parts parts;

  if (date == NULL)
    return FALSE;
  clock = split (narrow, &parts) && *parts.clock != '\0' ? parts.clock : "00:00";
  iso = g_strconcat (date, "T", clock[1] == ':' ? "0" : "", clock, strlen (clock) <= 5 ? ":00" : "",
                     NULL);
  moment = g_date_time_new_from_iso8601 (iso, zone);
  if (moment == NULL) {
    refuse (narrow, error);
    return FALSE;
  }
  *time = g_date_time_to_unix (moment) * G_USEC_PER_SEC;
  return TRUE;
}
