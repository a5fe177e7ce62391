#include "card/hf/tb-memory-rules.h"
#include "core/tb-i18n.h"

static const char *const kind_names[TB_N_BYTE_KINDS] = {
  [TB_BYTE_DATA] = N_ ("Data"),
  [TB_BYTE_UID] = N_ ("UID"),
  [TB_BYTE_MAKER] = N_ ("Maker’s data"),
  [TB_BYTE_KEY] = N_ ("Key or password"),
  [TB_BYTE_ACCESS] = N_ ("Access bits"),
  [TB_BYTE_LOCK] = N_ ("Lock bits"),
  [TB_BYTE_CONFIG] = N_ ("Configuration"),
  [TB_BYTE_OTP] = N_ ("One-time bits"),
  [TB_BYTE_COUNTER] = N_ ("Counter"),
  [TB_BYTE_VALUE] = N_ ("Wallet"),
};

const TbMemoryRules *
tb_memory_rules (const TbCardImage *image)
{
  static const TbMemoryRules plain = { 0 };

  switch (tb_card_info (image->type)->family) {
  case TB_FAMILY_CLASSIC:
    return &tb_memory_classic;
  case TB_FAMILY_NTAG:
    return &tb_memory_ntag;
  case TB_FAMILY_ICODE:
    return &tb_memory_icode;
  case TB_FAMILY_SRI:
    return &tb_memory_sri;
  case TB_FAMILY_GEN2:
    return &tb_memory_gen2;
  default:
    return &plain;
  }
}

const char *
tb_byte_kind_name (TbByteKind kind)
{
  return _ (kind_names[kind]);
}

TbByteKind
tb_memory_byte_kind (const TbCardImage *image, guint index, guint offset)
{
  const TbMemoryRules *rules = tb_memory_rules (image);

  return rules->byte_kind != NULL ? rules->byte_kind (image, index, offset) : TB_BYTE_DATA;
}

gboolean
tb_memory_is_hidden (const TbCardImage *image, guint index, guint offset)
{
  const TbMemoryRules *rules = tb_memory_rules (image);

  return rules->is_hidden != NULL && rules->is_hidden (image, index, offset);
}

gboolean
tb_memory_is_gap (const TbCardImage *image, guint index)
{
  const guint8 *known = tb_card_image_block_known (image, index);

  for (guint offset = 0; offset < image->block_size; offset++)
    if (!known[offset] && !tb_memory_is_hidden (image, index, offset))
      return TRUE;
  return FALSE;
}

guint
tb_memory_count_gaps (const TbCardImage *image)
{
  guint gaps = 0;

  for (guint index = 0; index < image->n_blocks; index++)
    gaps += tb_memory_is_gap (image, index);
  return gaps;
}

gboolean
tb_memory_is_fixed (const TbCardImage *image, guint index)
{
  const TbMemoryRules *rules = tb_memory_rules (image);

  return rules->is_fixed != NULL && rules->is_fixed (image, index);
}

gboolean
tb_memory_is_locked (const TbCardImage *image, guint index)
{
  const TbMemoryRules *rules = tb_memory_rules (image);

  return image->locked[index] || tb_memory_is_fixed (image, index) ||
         (rules->is_locked != NULL && rules->is_locked (image, index));
}

gboolean
tb_memory_is_user (const TbCardImage *image, guint index)
{
  TbByteKind kind = tb_memory_byte_kind (image, index, 0);

  return kind == TB_BYTE_DATA || kind == TB_BYTE_VALUE;
}

char *
tb_memory_locked_ranges (const TbCardImage *image, const TbCardImage *except)
{
  g_autofree guint8 *flags = g_malloc0 (image->n_blocks);

  for (guint index = 0; index < image->n_blocks; index++)
    flags[index] = tb_memory_is_locked (image, index) && !tb_memory_is_fixed (image, index) &&
                   (except == NULL || !tb_memory_is_locked (except, index));
  return tb_lines_ranges (flags, image->n_blocks);
}

gboolean
tb_memory_index_of (const TbCardImage *image, guint number, guint *index, GError **error)
{
  gboolean has_system = image->type == TB_CARD_SRI512;
  guint count = image->n_blocks - has_system;

  if (image->n_blocks == 0)
    return tb_fail (error, TB_ERROR_UNSUPPORTED, _ ("This card (%s) has no blocks."),
                    tb_card_type_name (image->type));
  if (number >= count && !(has_system && number == TB_SRI_SYSTEM_BLOCK))
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("Number %u is past the end of this card (%s); use 0 to %u."), number,
                    tb_card_type_name (image->type), count - 1);
  *index = MIN (number, count);
  return TRUE;
}

char *
tb_memory_block_name (const TbCardImage *image, guint index)
{
  return tb_memory_range_name (image, index, index);
}

char *
tb_memory_range_name (const TbCardImage *image, guint first, guint last)
{
  guint from = tb_card_image_block_number (image, first);
  guint to = tb_card_image_block_number (image, last);

  switch (tb_card_info (image->type)->family) {
  case TB_FAMILY_NTAG:
    return first == last ? g_strdup_printf (_ ("Page %u"), from)
                         : g_strdup_printf (_ ("Pages %u–%u"), from, to);
  case TB_FAMILY_GEN2:
    return first == last ? g_strdup_printf (_ ("Word %u"), from)
                         : g_strdup_printf (_ ("Words %u–%u"), from, to);
  default:
    return first == last ? g_strdup_printf (_ ("Block %u"), from)
                         : g_strdup_printf (_ ("Blocks %u–%u"), from, to);
  }
}

char *
tb_memory_group_title (const TbCardImage *image, guint index)
{
  const TbMemoryRules *rules = tb_memory_rules (image);

  if (rules->group_title != NULL)
    return rules->group_title (image, index);
  return index == 0 ? g_strdup (_ ("User memory")) : NULL;
}

char *
tb_memory_summary (const TbCardImage *image, guint index)
{
  const TbMemoryRules *rules = tb_memory_rules (image);

  return rules->summary != NULL ? rules->summary (image, index) : NULL;
}

char *
tb_memory_explain (const TbCardImage *image, guint index)
{
  const TbMemoryRules *rules = tb_memory_rules (image);
  GString *lines = g_string_new (NULL);

  if (rules->explain != NULL)
    rules->explain (image, index, lines);
  if (lines->len == 0)
    tb_lines_add (lines, "%s", _ ("User data."));
  if (tb_memory_is_locked (image, index))
    tb_lines_add (lines, "%s", _ ("It is locked against writing."));
  if (tb_memory_is_gap (image, index))
    tb_lines_add (lines, "%s", _ ("Bytes shown as ?? have not been read."));
  return tb_lines_finish (lines);
}
