#include "card/animal/tb-animal-id.h"

#include "card/animal/tb-animal-origin.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "core/tb-text.h"

#define CODE_UNIT G_GINT64_CONSTANT (1000000000000)
#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "ABCDEF"
#define LONGEST_SPELLING 200
#define UNASSIGNED_BITS (G_GUINT64_CONSTANT (0x1F) << 50)

TbAnimalId
tb_animal_id_of (const TbFdxb *tag)
{
  return tag->country * CODE_UNIT + (gint64) tag->national;
}

TbFdxb
tb_animal_id_to_tag (TbAnimalId id)
{
  return (TbFdxb){ .country = id / CODE_UNIT, .national = id % CODE_UNIT, .animal = 1 };
}

TbAnimalId
tb_animal_id_last (TbAnimalId id)
{
  return id - id % CODE_UNIT + (gint64) TB_FDXB_NATIONAL_MAX;
}

static TbAnimalText
spell (TbAnimalId id, const char *gap)
{
  TbAnimalText spelt;

  g_snprintf (spelt.text, sizeof spelt.text, "%03d%s%012" G_GINT64_FORMAT, (int) (id / CODE_UNIT),
              gap, id % CODE_UNIT);
  return spelt;
}

TbAnimalText
tb_animal_id_text (TbAnimalId id)
{
  return spell (id, "");
}

TbAnimalText
tb_animal_id_spaced (TbAnimalId id)
{
  return spell (id, " ");
}

typedef struct {
  const char *typed;
  char spaced[LONGEST_SPELLING + 1]; /* upper case, and trimmed */
  char packed[LONGEST_SPELLING + 1]; /* the same without separators */
  gsize size;                        /* of `packed` */
} Written;

static gboolean
is_all (const char *text, const char *set)
{
  return text[strspn (text, set)] == '\0';
}

static guint64
number_at (const char *text, gsize size, guint base)
{
  guint64 value = 0;

  for (gsize i = 0; i < size; i++)
    value = value * base + g_ascii_xdigit_value (text[i]);
  return value;
}

static gboolean
tidy (const char *text, Written *written)
{
  g_autofree char *narrow = g_str_is_ascii (text) ? NULL : tb_text_narrow (text);
  gsize size = 0;

  written->typed = text;
  written->size = 0;
  for (const char *p = narrow != NULL ? narrow : text; *p != '\0'; p = g_utf8_next_char (p)) {
    gunichar c = g_utf8_get_char (p);
    GUnicodeType type = g_unichar_type (c);

    if (type == G_UNICODE_FORMAT || (c == '\'' && size == 0))
      continue;
    if (type == G_UNICODE_DASH_PUNCTUATION)
      c = '-';
    else if (type == G_UNICODE_CONTROL)
      c = ' ';
    if (size == LONGEST_SPELLING || c > 0x7F)
      return FALSE;
    written->spaced[size++] = g_ascii_toupper (c);
    if (strchr (" -_*", (int) c) == NULL)
      written->packed[written->size++] = g_ascii_toupper (c);
  }
  written->spaced[size] = written->packed[written->size] = '\0';
  g_strstrip (written->spaced);
  return TRUE;
}

static gboolean
fail_spelling (const char *typed, GError **error)
{
  g_autofree char *valid = g_utf8_make_valid (typed, -1);
  g_autofree char *shown = g_utf8_substring (valid, 0, MIN (g_utf8_strlen (valid, -1), 40));

  return tb_fail (error, TB_ERROR_INVALID,
                  _ ("“%s” is not an animal ID. An ID has 15 digits, such as 999000000001234."),
                  shown);
}

static gboolean
compose (guint64 code, guint64 national, TbFdxb *tag, GError **error)
{
  if (code > TB_FDXB_COUNTRY_MAX)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("The code %u is out of range: no tag holds one above 1023."), (guint) code);
  if (national > TB_FDXB_NATIONAL_MAX)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("The national number %llu is out of range: the highest is 274877906943."),
                    (unsigned long long) national);
  *tag = (TbFdxb){ .country = code, .national = national, .animal = 1 };
  return TRUE;
}

/* The last twelve digits are the national number, and those before them the code. */
static gboolean
from_digits (const char *digits, gsize size, TbFdxb *tag, GError **error)
{
  return compose (number_at (digits, size - 12, 10), number_at (digits + size - 12, 12, 10), tag,
                  error);
}

/* 9.82E+14, 9,82E+14 or 1E+15. */
static gboolean
is_rounded (const Written *written)
{
  const char *text = written->packed, *power = text + strspn (text, DIGITS ".,");

  if (!g_ascii_isdigit (text[0]) || *power != 'E')
    return FALSE;
  return power[1] == '+' || ((text[1] == '.' || text[1] == ',') && is_all (power + 1, DIGITS));
}

static gboolean
from_dotted (const Written *written, TbFdxb *tag, GError **error)
{
  const char *text = written->packed, *tail = strchr (text, '.') + 1;
  gsize head_size = tail - text - 1, tail_size = strlen (tail);
  gboolean decimal = strspn (text, DIGITS) == head_size && is_all (tail, DIGITS);

  if (decimal && head_size == 15 && is_all (tail, "0"))
    return from_digits (text, 15, tag, error);
  if (decimal && (head_size == 3 || head_size == 4) && tail_size == 12)
    return compose (number_at (text, head_size, 10), number_at (tail, 12, 10), tag, error);
  if (head_size == 3 && strspn (text, HEX_DIGITS) == 3 && tail_size == 10 &&
      is_all (tail, HEX_DIGITS))
    return compose (number_at (text, 3, 16), number_at (tail, 10, 16), tag, error);
  return fail_spelling (written->typed, error);
}

/* Sixteen digits that begin 8000 or 8001 can be no padded code. Other hex needs a letter, so that a
 * digit typed twice does not become another animal. */
static gboolean
is_raw_bits (const Written *written)
{
  const char *text = written->packed;

  if (written->size != 16 || !is_all (text, HEX_DIGITS) ||
      (number_at (text, 16, 16) & UNASSIGNED_BITS) != 0)
    return FALSE;
  return !is_all (text, DIGITS) || g_str_has_prefix (text, "8000") ||
         g_str_has_prefix (text, "8001");
}

/* 0999-1337. A padded number that is short has lost a digit, and does not count. */
static gboolean
is_unpadded (const char *text, gsize *code_size)
{
  const char *national;

  *code_size = strspn (text, DIGITS);
  if ((*code_size != 3 && *code_size != 4) || text[*code_size] != '-')
    return FALSE;
  national = text + *code_size + 1;
  return is_all (national, DIGITS) && national[0] != '\0' && strlen (national) <= 12 &&
         (national[0] != '0' || national[1] == '\0');
}

/* After a mark for "animal", and maybe the reserved field and the data-block flag. */
static gboolean
from_marked (const Written *written, const char *digits, TbFdxb *tag, GError **error)
{
  gsize size = strlen (digits);
  gboolean has_flags = size == 21 || (size == 22 && strchr (written->spaced, ' ') != NULL);

  if (!is_all (digits, DIGITS) || (size != 15 && size != 21 && size != 22))
    return fail_spelling (written->typed, error);
  if (!from_digits (digits + size - 15, 15, tag, error))
    return FALSE;
  if (has_flags && number_at (digits, 5, 10) <= 0x3FFF && digits[5] <= '1') {
    tag->reserved = number_at (digits, 5, 10);
    tag->data_block = digits[5] == '1';
    tag->detail = TB_FDXB_HAS_FLAGS;
  }
  return TRUE;
}

static gboolean
fail_industrial (const char *text, GError **error)
{
  return tb_fail (error, TB_ERROR_INVALID,
                  _ ("%s is the number of an industrial tag, not an animal ID."), text);
}

static gboolean
from_plain (const Written *written, TbSpelling spelling, TbFdxb *tag, GError **error)
{
  const char *text = written->packed;
  gsize size = written->size;

  if (size == 15 || (size == 16 && number_at (text, 4, 10) <= TB_FDXB_COUNTRY_MAX))
    return from_digits (text, size, tag, error);
  if ((size == 22 || size == 23) && text[0] == '1')
    return from_marked (written, text + 1, tag, error);
  if (spelling == TB_SPELLING_SPREADSHEET && (size == 13 || size == 14) && text[0] != '0' &&
      is_all (written->spaced, DIGITS) && tb_animal_is_country (number_at (text, size - 12, 10)))
    return from_digits (text, size, tag, error);
  return tb_fail (error, TB_ERROR_INVALID,
                  ngettext ("%s has %u digit, but an animal ID has 15.",
                            "%s has %u digits, but an animal ID has 15.", size),
                  written->spaced, (guint) size);
}

static gboolean
parse (const Written *written, TbSpelling spelling, TbFdxb *tag, GError **error)
{
  const char *text = written->packed, *marked = text + (text[0] == 'L');
  gsize code_size;

  if (written->size == 0)
    return tb_fail (error, TB_ERROR_INVALID, _ ("The animal ID is missing."));
  if (is_rounded (written))
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("A spreadsheet has rounded this ID to %s, and its digits are lost. Format "
                       "the column as text, and enter the IDs again."),
                    written->spaced);
  if (strchr (text, '.') != NULL)
    return from_dotted (written, tag, error);
  if (is_unpadded (written->spaced, &code_size))
    return compose (number_at (text, code_size, 10),
                    number_at (text + code_size, written->size - code_size, 10), tag, error);
  if (marked[0] == 'A' && is_all (marked + 1, DIGITS) && written->size >= 16)
    return from_marked (written, marked + 1, tag, error);
  if (marked[0] == 'R' && is_all (marked + 1, DIGITS) && written->size >= 16)
    return fail_industrial (written->spaced, error);
  if (is_raw_bits (written)) {
    *tag = tb_fdxb_from_bits (number_at (text, 16, 16));
    return TRUE;
  }
  if (is_all (text, DIGITS))
    return from_plain (written, spelling, tag, error);
  if (written->size == 10 && is_all (text, HEX_DIGITS))
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("%s is a 10-character pet chip, not an ISO 11784 animal ID."), text);
  return fail_spelling (written->typed, error);
}

gboolean
tb_animal_id_parse (const char *text, TbSpelling spelling, TbAnimalId *id, GError **error)
{
  Written written;
  TbFdxb tag = { 0 };

  if (!tidy (text, &written))
    return fail_spelling (text, error);
  if (!parse (&written, spelling, &tag, error))
    return FALSE;
  if (!tag.animal)
    return fail_industrial (written.spaced, error);
  *id = tb_animal_id_of (&tag);
  return TRUE;
}

gboolean
tb_animal_tag_parse (const char *text, TbFdxb *tag, GError **error)
{
  guint8 telegram[16];
  Written written;

  if (tb_hex_parse_exact (text, telegram, sizeof telegram, "", NULL))
    return tb_fdxb_from_telegram (telegram, tag, error);
  return tidy (text, &written) ? parse (&written, TB_SPELLING_WHOLE, tag, error)
                               : fail_spelling (text, error);
}

gboolean
tb_animal_id_is_meant (const char *text)
{
  Written written;
  TbFdxb tag;

  return tidy (text, &written) &&
         (is_rounded (&written) || (written.size == 15 && is_all (written.packed, DIGITS)) ||
          parse (&written, TB_SPELLING_SPREADSHEET, &tag, NULL));
}
