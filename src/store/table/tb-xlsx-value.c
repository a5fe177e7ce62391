#include "store/table/tb-xlsx-value.h"

#include <math.h>

#define DAY_SECONDS 86400
#define LAST_SERIAL_DAY 2957003 /* still in the year 9999 by either epoch */

TbXlsxFormat
tb_xlsx_format_built_in (guint id)
{
  /* 27–36 and 50–58 are the dates of East Asian editions. */
  return (TbXlsxFormat){ .is_date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) ||
                                    (id >= 45 && id <= 47) || (id >= 50 && id <= 58) };
}

TbXlsxFormat
tb_xlsx_format_parse (const char *code)
{
  TbXlsxFormat format = { 0 };
  gboolean after_point = FALSE;

  for (const char *p = code; *p != '\0' && *p != ';'; p++) {
    const char *close = *p == '"' || *p == '[' ? strchr (p + 1, *p == '"' ? '"' : ']') : NULL;

    if (close != NULL)
      p = close;
    else if (strchr ("\\_*", *p) != NULL && p[1] != '\0')
      p++;
    else if (*p == '%' || *p == 'E')
      return (TbXlsxFormat){ .is_date = format.is_date };
    else if (strchr ("ymdhsYMDHS", *p) != NULL)
      format.is_date = TRUE;
    else if (*p == '.')
      after_point = TRUE;
    else if (*p == '0' && after_point)
      format.decimals = MIN (format.decimals + 1, 30);
    else if (*p == '0')
      format.whole_digits = MIN (format.whole_digits + 1, 30);
  }
  return format;
}

static gboolean
spell_serial_date (GString *value, double serial, gboolean from_1904)
{
  if (serial < 0 || serial > LAST_SERIAL_DAY)
    return FALSE;

  gint64 seconds = llround (serial * DAY_SECONDS);
  guint day = seconds / DAY_SECONDS, time = seconds % DAY_SECONDS;
  GDate date;

  g_string_truncate (value, 0);
  if (day > 0 || (from_1904 && time == 0)) {
    g_date_clear (&date, 1);
    if (from_1904)
      g_date_set_dmy (&date, 1, G_DATE_JANUARY, 1904);
    else /* This epoch counts a 29 February 1900, which there never was. */
      g_date_set_dmy (&date, day > 60 ? 30 : 31, G_DATE_DECEMBER, 1899);
    g_date_add_days (&date, day);
    g_string_printf (value, "%04u-%02u-%02u%s", g_date_get_year (&date), g_date_get_month (&date),
                     g_date_get_day (&date), time > 0 ? " " : "");
  }
  if (time > 0 || value->len == 0)
    g_string_append_printf (value, "%02u:%02u:%02u", time / 3600, time / 60 % 60, time % 60);
  return TRUE;
}

/* The fewest digits that give exactly this double: 12.3 is stored as 12.300000000000001. */
static void
spell_digits (GString *value, double number)
{
  static const char *const formats[] = { "%.15G", "%.16G", "%.17G" };
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++) {
    g_ascii_formatd (digits, sizeof digits, formats[i], number);
    if (fabs (number) >= 1e15 || g_ascii_strtod (digits, NULL) == number)
      break;
  }
  g_string_assign (value, digits);
}

static void
pad_digits (GString *value, TbXlsxFormat format)
{
  gsize sign = value->str[0] == '-';

  if (strchr (value->str, 'E') != NULL)
    return;
  if (format.decimals > 0 && strchr (value->str, '.') == NULL)
    g_string_append_c (value, '.');
  while (format.decimals > 0 && strlen (strchr (value->str, '.') + 1) < format.decimals)
    g_string_append_c (value, '0');
  while (strcspn (value->str + sign, ".") < format.whole_digits)
    g_string_insert_c (value, (gssize) sign, '0');
}

TbCellKind
tb_xlsx_spell_number (GString *value, TbXlsxFormat format, gboolean from_1904)
{
  char *end;
  double number = g_ascii_strtod (value->str, &end);

  if (end == value->str || *end != '\0' || !isfinite (number))
    return TB_CELL_TEXT;
  if (format.is_date && spell_serial_date (value, number, from_1904))
    return TB_CELL_DATE;
  if (value->len > 15 || value->str[strspn (value->str, "0123456789")] != '\0')
    spell_digits (value, number);
  pad_digits (value, format);
  return TB_CELL_NUMBER;
}

void
tb_xlsx_spell_date (GString *value)
{
  g_string_truncate (value, strcspn (value->str, ".Z"));
  g_strdelimit (value->str, "T", ' ');
  if (g_str_has_suffix (value->str, " 00:00:00"))
    g_string_truncate (value, value->len - strlen (" 00:00:00"));
}

/* The character of the escape at `text`, or 0. */
static gunichar
read_escape (const char *text)
{
  if (text[0] != '_' || text[1] != 'x' || strspn (text + 2, "0123456789ABCDEFabcdef") != 4 ||
      text[6] != '_')
    return 0;

  gunichar c = g_ascii_strtoull (text + 2, NULL, 16);

  return g_unichar_validate (c) ? c : 0;
}

void
tb_xlsx_unescape (GString *text, gsize start)
{
  char *out = text->str + start;
  gboolean after_cr = FALSE;

  for (const char *in = out; *in != '\0';) {
    gunichar escaped = read_escape (in), c = escaped != 0 ? escaped : (guchar) *in;

    if (c == '\r' || (c == '\n' && !after_cr))
      *out++ = '\n';
    else if (c != '\n' && escaped != 0)
      out += g_unichar_to_utf8 (c, out);
    else if (c != '\n')
      *out++ = *in;
    after_cr = c == '\r';
    in += escaped != 0 ? 7 : 1;
  }
  g_string_truncate (text, out - text->str);
}
