#include "app/memory/tb-card-look.h"

#include "card/hf/tb-classic-rules.h"
#include "card/hf/tb-memory.h"
#include "core/tb-i18n.h"

static const TbTint tints[TB_N_BYTE_KINDS] = {
  [TB_BYTE_UID] = TB_TINT_IDENTITY, [TB_BYTE_MAKER] = TB_TINT_RESERVED,
  [TB_BYTE_KEY] = TB_TINT_KEY,      [TB_BYTE_ACCESS] = TB_TINT_ACCESS,
  [TB_BYTE_LOCK] = TB_TINT_ACCESS,  [TB_BYTE_CONFIG] = TB_TINT_SETTING,
  [TB_BYTE_OTP] = TB_TINT_ONE_WAY,  [TB_BYTE_COUNTER] = TB_TINT_VALUE,
  [TB_BYTE_VALUE] = TB_TINT_VALUE,
};

void
tb_card_look_describe (TbMemoryMap *map, const TbCardImage *image, guint index, TbBlockLook *look)
{
  gboolean gen2 = image->type == TB_CARD_GEN2; /* its identity and passwords are written freely */

  look->heading = tb_memory_group_title (image, index);
  look->note = tb_memory_summary (image, index);
  look->locked = tb_memory_is_locked (tb_memory_map_get_original (map), index);
  look->fenced = !gen2 && !tb_memory_is_user (image, index);
  for (guint offset = 0; offset < image->block_size; offset++) {
    TbByteKind kind = tb_memory_byte_kind (image, index, offset);

    look->tints[offset] = tints[kind];
    look->tint_names[tints[kind]] = tb_byte_kind_name (kind);
    if (!gen2 && (kind == TB_BYTE_UID || kind == TB_BYTE_MAKER))
      look->fixed |= 1U << offset;
  }
}

/* The hidden keys that a card's image holds are those that worked. */
void
tb_card_look_add_keys (const TbCardImage *card, guint index, TbBlockLook *look)
{
  if (look->heading == NULL || tb_card_info (card->type)->family != TB_FAMILY_CLASSIC)
    return;

  guint sector = tb_classic_sector_of (index);
  GString *text = g_string_new (look->heading);
  TbKey key;

  for (TbKeyKind kind = TB_KEY_A; kind <= TB_KEY_B; kind++)
    if (tb_classic_sector_key (card, sector, kind, &key) &&
        tb_memory_is_hidden (card, tb_classic_trailer_of (sector), tb_classic_key_offset (kind)))
      g_string_append_printf (text, " · %s ✓", kind == TB_KEY_A ? _ ("Key A") : _ ("Key B"));
  g_free (look->heading);
  look->heading = g_string_free (text, FALSE);
}

static void
describe (const TbCardImage *image, guint index, TbBlockLook *look, gpointer map)
{
  tb_card_look_describe (map, image, index, look);
}

void
tb_card_look_use (TbMemoryMap *map)
{
  tb_memory_map_set_look_func (map, describe, map);
}
