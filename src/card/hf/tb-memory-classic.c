#include "card/hf/tb-classic-rules.h"
#include "card/hf/tb-memory-rules.h"
#include "core/tb-checksum.h"
#include "core/tb-i18n.h"

#define ACCESS_SIZE 4 /* with the user byte, which has the same rights */

static gboolean
value_of (const TbCardImage *image, guint index, gint32 *value)
{
  return index > 0 && !tb_classic_is_trailer (index) &&
         tb_card_image_is_block_known (image, index) &&
         tb_classic_value_decode (tb_card_image_block (image, index), value, NULL);
}

static TbByteKind
byte_kind (const TbCardImage *image, guint index, guint offset)
{
  gint32 value;

  if (index == 0)
    return offset < (image->uid_size > 4 ? image->uid_size : 5) ? TB_BYTE_UID : TB_BYTE_MAKER;
  if (tb_classic_is_trailer (index))
    return offset >= TB_CLASSIC_ACCESS && offset < TB_CLASSIC_KEY_B ? TB_BYTE_ACCESS : TB_BYTE_KEY;
  return value_of (image, index, &value) ? TB_BYTE_VALUE : TB_BYTE_DATA;
}

static TbKeyKind
trailer_right (const guint8 codes[4], TbClassicRight right)
{
  return tb_classic_allowed (codes, TB_CLASSIC_TRAILER_GROUP, right);
}

static gboolean
is_hidden (const TbCardImage *image, guint index, guint offset)
{
  guint8 codes[4];

  if (!tb_classic_is_trailer (index))
    return FALSE;
  if (offset < TB_CLASSIC_KEY_B)
    return offset < TB_CLASSIC_ACCESS;
  return tb_classic_sector_codes (image, tb_classic_sector_of (index), codes) &&
         trailer_right (codes, TB_CLASSIC_READ_KEY_B) == TB_KEY_NONE;
}

static gboolean
is_fixed (const TbCardImage *image G_GNUC_UNUSED, guint index)
{
  return index == 0;
}

static gboolean
is_locked (const TbCardImage *image, guint index)
{
  guint8 codes[4];

  if (!tb_classic_sector_codes (image, tb_classic_sector_of (index), codes))
    return FALSE;
  if (tb_classic_is_trailer (index))
    return (trailer_right (codes, TB_CLASSIC_WRITE_KEY_A) |
            trailer_right (codes, TB_CLASSIC_WRITE_ACCESS)) == TB_KEY_NONE;
  return tb_classic_allowed (codes, tb_classic_access_group (index), TB_CLASSIC_WRITE) ==
         TB_KEY_NONE;
}

static char *
group_title (const TbCardImage *image G_GNUC_UNUSED, guint index)
{
  guint sector = tb_classic_sector_of (index);

  return index == tb_classic_first_block (sector) ? g_strdup_printf (_ ("Sector %u"), sector)
                                                  : NULL;
}

static char *
summary (const TbCardImage *image, guint index)
{
  gint32 value;

  if (index == 0)
    return g_strdup (_ ("UID and maker’s data"));
  if (tb_classic_is_trailer (index))
    return g_strdup (_ ("Keys and access"));
  return value_of (image, index, &value) ? g_strdup_printf ("= %d", value) : NULL;
}

static void
explain_trailer (const TbCardImage *image, guint index, GString *lines)
{
  guint sector = tb_classic_sector_of (index);
  guint8 codes[4];

  tb_lines_add (lines, "%s", _ ("The sector’s trailer: key A, access bits, a free byte, key B."));
  if (!tb_classic_sector_codes (image, sector, codes)) {
    if (memchr (tb_card_image_block_known (image, index) + TB_CLASSIC_ACCESS, 0, 3) == NULL)
      tb_lines_add (lines, "%s", _ ("The access bits are inconsistent, and cannot be written."));
    return;
  }
  for (guint group = 0; group < TB_CLASSIC_TRAILER_GROUP; group++) {
    g_autofree char *name = tb_classic_group_name (sector, group);

    tb_lines_add (lines, _ ("%s: %s."), name, tb_classic_data_words (codes[group]));
  }
  tb_lines_add (lines, _ ("%s: %s."), _ ("Trailer"),
                tb_classic_trailer_words (codes[TB_CLASSIC_TRAILER_GROUP]));
  tb_lines_take (lines, g_strdup (tb_classic_access_caution (codes)));
  if (!tb_card_image_is_block_known (image, index))
    tb_lines_add (lines, "%s", _ ("The card hides its keys; only those that worked are shown."));
}

static void
explain (const TbCardImage *image, guint index, GString *lines)
{
  guint8 codes[4];
  gint32 value;

  if (tb_classic_is_trailer (index)) {
    explain_trailer (image, index, lines);
  } else if (index == 0) {
    tb_lines_add (lines, "%s", _ ("The UID and the maker’s data, fixed at the factory."));
    if (image->uid_size == 4 && tb_card_image_is_block_known (image, 0) &&
        tb_checksum_xor (image->data, 5) != 0)
      tb_lines_add (lines, "%s", _ ("The UID’s check byte is wrong."));
  } else {
    if (value_of (image, index, &value))
      tb_lines_add (lines, _ ("A wallet (value block) with a balance of %d."), value);
    if (tb_classic_sector_codes (image, tb_classic_sector_of (index), codes))
      tb_lines_add (lines, _ ("%s: %s."), _ ("Access"),
                    tb_classic_data_words (codes[tb_classic_access_group (index)]));
  }
}

static gboolean
adjust (TbChange *change)
{
  gboolean meant = TRUE;

  for (TbKeyKind kind = TB_KEY_A; kind <= TB_KEY_B; kind++) {
    guint offset = tb_classic_key_offset (kind);

    if (is_hidden (change->next, change->index, offset) &&
        tb_change_zeroes (change, offset, TB_CLASSIC_KEY_SIZE)) {
      tb_change_keep (change, offset, TB_CLASSIC_KEY_SIZE);
      meant = FALSE;
    }
  }
  if (!meant)
    tb_lines_add (change->words, "%s",
                  _ ("A key of zeros is how a hidden key reads, so it is not written; to set one, "
                     "change the sector’s keys."));
  return meant;
}

static gboolean
trailer_allows (const TbChange *change, gboolean keys, gboolean access)
{
  guint8 codes[4];

  if (!tb_classic_sector_codes (change->current, tb_classic_sector_of (change->index), codes))
    return TRUE;
  return (!keys || trailer_right (codes, TB_CLASSIC_WRITE_KEY_A) != TB_KEY_NONE) &&
         (!access || trailer_right (codes, TB_CLASSIC_WRITE_ACCESS) != TB_KEY_NONE);
}

static TbVerdict
judge (TbChange *change)
{
  guint8 codes[4];

  if (!tb_classic_is_trailer (change->index))
    return TB_CHANGE_OK;
  gboolean keys = tb_change_touches (change, TB_CLASSIC_KEY_A, TB_CLASSIC_KEY_SIZE) ||
                  tb_change_touches (change, TB_CLASSIC_KEY_B, TB_CLASSIC_KEY_SIZE);

  if (!trailer_allows (change, keys, tb_change_touches (change, TB_CLASSIC_ACCESS, ACCESS_SIZE)))
    return tb_change_refuse (change, TB_CHANGE_BARRED,
                             _ ("The sector’s access bits allow no such change of its trailer."));
  if (keys)
    tb_lines_add (
        change->words, "%s",
        _ ("The keys change. A key cannot be read back: without it, the sector is lost."));
  if (tb_change_touches (change, TB_CLASSIC_ACCESS, 3) &&
      tb_classic_sector_codes (change->next, tb_classic_sector_of (change->index), codes)) {
    tb_lines_add (change->words, "%s", _ ("The access conditions change."));
    tb_lines_take (change->words, tb_classic_access_finality (codes));
    tb_lines_take (change->words, g_strdup (tb_classic_access_caution (codes)));
  }
  return TB_CHANGE_OK;
}

const TbMemoryRules tb_memory_classic = {
  .byte_kind = byte_kind,
  .is_hidden = is_hidden,
  .is_fixed = is_fixed,
  .is_locked = is_locked,
  .group_title = group_title,
  .summary = summary,
  .explain = explain,
  .adjust = adjust,
  .judge = judge,
};
