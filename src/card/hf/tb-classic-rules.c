#include "card/hf/tb-classic-rules.h"

#include "card/hf/tb-lines.h"
#include "core/tb-bytes.h"
#include "core/tb-i18n.h"

enum {
  NO = TB_KEY_NONE,
  A = TB_KEY_A,
  B = TB_KEY_B,
  AB = TB_KEY_EITHER
};

/* By code, then by TbClassicRight. */
static const guint8 rights[TB_CLASSIC_N_CODES][TB_CLASSIC_WRITE_KEY_B + 1] = {
  { AB, AB, AB, AB, A, A, NO, A, A },     /* 000 */
  { AB, NO, NO, AB, A, A, A, A, A },      /* 001 */
  { AB, NO, NO, NO, NO, A, NO, A, NO },   /* 010 */
  { B, B, NO, NO, B, AB, B, NO, B },      /* 011 */
  { AB, B, NO, NO, B, AB, NO, NO, B },    /* 100 */
  { B, NO, NO, NO, NO, AB, B, NO, NO },   /* 101 */
  { AB, B, B, AB, NO, AB, NO, NO, NO },   /* 110 */
  { NO, NO, NO, NO, NO, AB, NO, NO, NO }, /* 111 */
};

static const struct {
  const char *bits, *data, *trailer;
} words[TB_CLASSIC_N_CODES] = {
  { "000", N_ ("Read, write, add and subtract with A or B"),
    N_ ("Change keys with A; key B is readable; access is final") },
  { "001", N_ ("Read and subtract with A or B, never write"),
    N_ ("Change keys and access with A; key B is readable") },
  { "010", N_ ("Read with A or B, never write"),
    N_ ("Keys and access are final; key B is readable") },
  { "011", N_ ("Read and write with B"), N_ ("Change keys and access with B") },
  { "100", N_ ("Read with A or B, write with B"), N_ ("Change keys with B; access is final") },
  { "101", N_ ("Read with B, never write"), N_ ("Change access with B; keys cannot be changed") },
  { "110", N_ ("Read and subtract with A or B, write and add with B"),
    N_ ("Keys and access are final") },
  { "111", N_ ("Never read, never write"), N_ ("Keys and access are final (same as 110)") },
};

static gboolean
key_b_is_readable (const guint8 codes[4])
{
  return rights[codes[TB_CLASSIC_TRAILER_GROUP] & 7][TB_CLASSIC_READ_KEY_B] != NO;
}

TbKeyKind
tb_classic_allowed (const guint8 codes[4], guint group, TbClassicRight right)
{
  if ((group == TB_CLASSIC_TRAILER_GROUP) != (right >= TB_CLASSIC_WRITE_KEY_A))
    return TB_KEY_NONE;
  return rights[codes[group] & 7][right] & (key_b_is_readable (codes) ? A : AB);
}

/* The bytes of a trailer from `offset`, or NULL unless all `size` of them are known. */
static const guint8 *
trailer_part (const TbCardImage *image, guint sector, guint offset, gsize size)
{
  guint trailer = tb_classic_trailer_of (sector);

  if (trailer >= image->n_blocks ||
      !tb_all_bytes_are (tb_card_image_block_known (image, trailer) + offset, size, 1))
    return NULL;
  return tb_card_image_block (image, trailer) + offset;
}

gboolean
tb_classic_sector_codes (const TbCardImage *image, guint sector, guint8 codes[4])
{
  const guint8 *access = trailer_part (image, sector, TB_CLASSIC_ACCESS, 3);

  return access != NULL && tb_classic_access_decode (access, codes);
}

guint
tb_classic_key_offset (TbKeyKind kind)
{
  return kind == TB_KEY_B ? TB_CLASSIC_KEY_B : TB_CLASSIC_KEY_A;
}

gboolean
tb_classic_sector_key (const TbCardImage *image, guint sector, TbKeyKind kind, TbKey *key)
{
  const guint8 *bytes =
      trailer_part (image, sector, tb_classic_key_offset (kind), TB_CLASSIC_KEY_SIZE);

  if (bytes == NULL)
    return FALSE;
  key->kind = kind;
  memcpy (key->bytes, bytes, TB_CLASSIC_KEY_SIZE);
  return TRUE;
}

gboolean
tb_classic_access_check (const guint8 bytes[3], guint8 codes[4], GError **error)
{
  if (tb_classic_access_decode (bytes, codes))
    return TRUE;
  return tb_fail (error, TB_ERROR_INVALID,
                  _ ("The access bytes %02X %02X %02X are inconsistent, and would block the sector "
                     "for good; the factory value is FF 07 80."),
                  bytes[0], bytes[1], bytes[2]);
}

const char *
tb_classic_code_bits (guint8 code)
{
  return words[code & 7].bits;
}

const char *
tb_classic_data_words (guint8 code)
{
  return _ (words[code & 7].data);
}

const char *
tb_classic_trailer_words (guint8 code)
{
  return _ (words[code & 7].trailer);
}

char *
tb_classic_group_name (guint sector, guint group)
{
  guint span = (tb_classic_sector_blocks (sector) - 1) / 3;
  guint first = tb_classic_first_block (sector) + group * span;

  if (span == 1 || group == TB_CLASSIC_TRAILER_GROUP)
    return g_strdup_printf (_ ("Block %u"), first);
  return g_strdup_printf (_ ("Blocks %u–%u"), first, first + span - 1);
}

static gboolean
some_group_lacks (const guint8 codes[4], TbClassicRight right)
{
  for (guint group = 0; group < TB_CLASSIC_TRAILER_GROUP; group++)
    if (tb_classic_allowed (codes, group, right) == TB_KEY_NONE)
      return TRUE;
  return FALSE;
}

char *
tb_classic_access_finality (const guint8 codes[4])
{
  if (tb_classic_allowed (codes, TB_CLASSIC_TRAILER_GROUP, TB_CLASSIC_WRITE_ACCESS) != TB_KEY_NONE)
    return NULL;
  GString *lines = g_string_new (_ ("This choice is final: access can never be changed again."));

  if (tb_classic_allowed (codes, TB_CLASSIC_TRAILER_GROUP, TB_CLASSIC_WRITE_KEY_A) == TB_KEY_NONE)
    tb_lines_add (lines, "%s", _ ("The keys can never be changed again."));
  if (some_group_lacks (codes, TB_CLASSIC_WRITE))
    tb_lines_add (lines, "%s", _ ("Some data blocks can never be written again."));
  if (some_group_lacks (codes, TB_CLASSIC_READ))
    tb_lines_add (lines, "%s", _ ("Some data blocks can never be read again."));
  return tb_lines_finish (lines);
}

const char *
tb_classic_access_caution (const guint8 codes[4])
{
  for (guint group = 0; group < TB_CLASSIC_TRAILER_GROUP && key_b_is_readable (codes); group++)
    for (TbClassicRight right = TB_CLASSIC_READ; right <= TB_CLASSIC_SUBTRACT; right++)
      if (rights[codes[group] & 7][right] == B)
        return _ ("A readable key B opens nothing, so what needs key B cannot be done at all.");
  return NULL;
}

gboolean
tb_classic_value_decode (const guint8 block[16], gint32 *value, guint8 *address)
{
  gint32 first = (gint32) tb_get_le (block, 4);
  guint8 expected[TB_CLASSIC_BLOCK_SIZE];

  tb_classic_value_encode (first, block[12], expected);
  if (memcmp (block, expected, sizeof expected) != 0)
    return FALSE;
  *value = first;
  if (address != NULL)
    *address = block[12];
  return TRUE;
}

void
tb_classic_value_encode (gint32 value, guint8 address, guint8 block[16])
{
  tb_put_le (block, 4, (guint32) value);
  tb_put_le (block + 4, 4, ~(guint32) value);
  tb_put_le (block + 8, 4, (guint32) value);
  block[12] = block[14] = address;
  block[13] = block[15] = ~address;
}
