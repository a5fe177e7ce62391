#include "card/tb-em4100.h"

#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "core/tb-text.h"

#define ALL_BYTES 0x1F

/* A decimal form is bytes [at, at + size) in `digits` digits. Where it has a `mark`, that and the
 * last two bytes in five digits follow. */
typedef struct {
  const char *key, *label;
  guint at, size, digits;
  char mark;
  gboolean mirrored; /* each byte has its bits reversed */
} Form;

static const Form forms[TB_EM4100_N_FORMS] = {
  [TB_EM4100_HEX] = { "uid", N_ ("Hex"), 0, 5, 0, 0, FALSE },
  [TB_EM4100_DECIMAL] = { "decimal", N_ ("10-digit"), 1, 4, 10, 0, FALSE },
  [TB_EM4100_WIEGAND26] = { "wiegand26", N_ ("Wiegand 26"), 2, 1, 3, ',', FALSE },
  [TB_EM4100_DEZ8] = { "dez8", N_ ("DEZ 8"), 2, 3, 8, 0, FALSE },
  [TB_EM4100_DEZ55] = { "dez5_5", N_ ("DEZ 5.5"), 1, 2, 5, '.', FALSE },
  [TB_EM4100_DEZ35A] = { "dez3_5a", N_ ("DEZ 3.5A"), 0, 1, 3, '.', FALSE },
  [TB_EM4100_DEZ35B] = { "dez3_5b", N_ ("DEZ 3.5B"), 1, 1, 3, '.', FALSE },
  [TB_EM4100_DEZ35C] = { "dez3_5c", N_ ("DEZ 3.5C"), 2, 1, 3, '.', FALSE },
  [TB_EM4100_DEZ14] = { "dez14", N_ ("DEZ 14 (IK2)"), 0, 5, 14, 0, FALSE },
  [TB_EM4100_UNIQUE] = { "unique", N_ ("Unique"), 0, 5, 0, 0, TRUE },
  [TB_EM4100_DEZ15] = { "dez15", N_ ("DEZ 15 (IK3)"), 0, 5, 15, 0, TRUE },
  [TB_EM4100_DEZ20] = { "dez20", N_ ("DEZ 20 (ZK)"), 0, 5, 0, 0, TRUE },
  [TB_EM4100_FRAME] = { "frame", N_ ("Air frame"), 0, 5, 0, 0, FALSE },
};

static guint8
bytes_of (const Form *form)
{
  return ((1U << form->size) - 1) << (5 - form->at - form->size) | (form->mark ? 3 : 0);
}

static void
mirror (guint8 bytes[5])
{
  for (guint i = 0; i < 5; i++)
    bytes[i] = tb_reverse_bits (bytes[i]);
}

/* Nine ones, ten nibbles each with even parity, the column parities, and a zero. */
static guint64
air_frame (guint64 number)
{
  guint64 frame = 0x1FF;
  guint columns = 0;

  for (int shift = 36; shift >= 0; shift -= 4) {
    guint nibble = number >> shift & 0xF;

    frame = frame << 5 | nibble << 1 | (0x6996 >> nibble & 1);
    columns ^= nibble;
  }
  return frame << 5 | columns << 1;
}

TbEm4100
tb_em4100_from_bytes (const guint8 *bytes, gsize size)
{
  TbEm4100 id = { .known = (1U << size) - 1 };

  g_assert (size <= 5);
  memcpy (id.bytes + 5 - size, bytes, size);
  return id;
}

const char *
tb_em4100_form_key (TbEm4100Form form)
{
  return forms[form].key;
}

const char *
tb_em4100_form_name (TbEm4100Form form)
{
  return _ (forms[form].label);
}

char *
tb_em4100_format (const TbEm4100 *id, TbEm4100Form form)
{
  const Form *layout = &forms[form];
  TbEm4100 shown = *id;

  if (form == TB_EM4100_HEX && id->known == 0xF)
    return tb_hex (id->bytes + 1, 4);
  if ((id->known & bytes_of (layout)) != bytes_of (layout))
    return NULL;
  if (layout->mirrored)
    mirror (shown.bytes);

  guint64 number = tb_get_be (shown.bytes + layout->at, layout->size);
  GString *text = g_string_new (NULL);

  if (form == TB_EM4100_FRAME)
    g_string_printf (text, "%016" G_GINT64_MODIFIER "X", air_frame (number));
  else if (form == TB_EM4100_DEZ20)
    for (int shift = 36; shift >= 0; shift -= 4)
      g_string_append_printf (text, "%02u", (guint) (number >> shift & 0xF));
  else if (layout->digits == 0)
    g_string_printf (text, "%010" G_GINT64_MODIFIER "X", number);
  else
    g_string_printf (text, "%0*" G_GUINT64_FORMAT, (int) layout->digits, number);
  if (layout->mark)
    g_string_append_printf (text, "%c%05u", layout->mark, (guint) tb_get_be (id->bytes + 3, 2));
  return g_string_free (text, FALSE);
}

static gboolean
parse_decimal (const char *text, const Form *form, guint8 bytes[5], GError **error)
{
  g_auto (GStrv) parts = g_regex_split_simple ("\\s*[,./:\\s-]\\s*", text, 0, 0);
  gint64 number = 0;

  if (!form->mark || g_strv_length (parts) != 2) {
    g_strfreev (parts);
    parts = g_new0 (char *, 3);
    /* Printed on badges without the mark too. */
    if (form->mark && strlen (text) == form->digits + 5) {
      parts[0] = g_strndup (text, form->digits);
      parts[1] = g_strdup (text + form->digits);
    } else if (form->mark) {
      return tb_fail (error, TB_ERROR_INVALID, _ ("%s is two numbers with “%c” between them."),
                      _ (form->label), form->mark);
    } else {
      parts[0] = g_strdup (text);
    }
  }
  if (!tb_number_parse (parts[0], 0, ((gint64) 1 << form->size * 8) - 1, _ (form->label), &number,
                        error))
    return FALSE;
  tb_put_be (bytes + form->at, form->size, number);
  if (form->mark) {
    if (!tb_number_parse (parts[1], 0, G_MAXUINT16, _ ("The second number"), &number, error))
      return FALSE;
    tb_put_be (bytes + 3, 2, number);
  }
  return TRUE;
}

static gboolean
parse_dez20 (const char *text, guint8 bytes[5], GError **error)
{
  guint64 number = 0;

  if (!g_regex_match_simple ("^(0[0-9]|1[0-5]){10}$", text, 0, 0))
    return tb_fail (error, TB_ERROR_INVALID, _ ("DEZ 20 is ten pairs of digits, each 00 to 15."));
  for (guint i = 0; i < 20; i += 2)
    number = number << 4 | (guint) ((text[i] - '0') * 10 + text[i + 1] - '0');
  tb_put_be (bytes, 5, number);
  return TRUE;
}

static gboolean
parse_frame (const char *text, guint8 bytes[5], GError **error)
{
  guint8 frame[8];
  guint64 number = 0;

  if (!tb_hex_parse_exact (text, frame, sizeof frame, _ ("Air frame"), error))
    return FALSE;
  for (int shift = 51; shift > 5; shift -= 5)
    number = number << 4 | (tb_get_be (frame, 8) >> shift & 0xF);
  if (air_frame (number) != tb_get_be (frame, 8))
    return tb_fail (error, TB_ERROR_INVALID, _ ("The air frame’s header or parity is wrong."));
  tb_put_be (bytes, 5, number);
  return TRUE;
}

gboolean
tb_em4100_parse (const char *text, TbEm4100Form form, TbEm4100 *id, GError **error)
{
  const Form *layout = &forms[form];
  g_autofree char *narrow = g_strstrip (tb_text_narrow (text));
  TbEm4100 parsed = { .known = bytes_of (layout) };
  gboolean ok;

  if (form == TB_EM4100_HEX && tb_hex_parse_exact (narrow, parsed.bytes + 1, 4, "", NULL)) {
    parsed.known = ALL_BYTES >> 1;
    ok = TRUE;
  } else if (form == TB_EM4100_FRAME) {
    ok = parse_frame (narrow, parsed.bytes, error);
  } else if (form == TB_EM4100_DEZ20) {
    ok = parse_dez20 (narrow, parsed.bytes, error);
  } else if (layout->digits == 0) {
    ok = tb_hex_parse_exact (narrow, parsed.bytes, 5, _ ("A badge number"), error);
  } else {
    ok = parse_decimal (narrow, layout, parsed.bytes, error);
  }
  if (!ok)
    return FALSE;
  if (layout->mirrored)
    mirror (parsed.bytes);
  *id = parsed;
  return TRUE;
}
