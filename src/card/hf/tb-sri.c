#include "card/hf/tb-sri.h"

#include "core/tb-bytes.h"

#define SMALL_CHIP_BLOCKS 17
#define FIRST_COUNTER 5
#define FIRST_DATA 7
#define LOCKABLE_BLOCKS 16

typedef struct {
  const char *name;
  guint n_blocks;
  guint8 code; /* the top six bits of the UID's third byte */
  gboolean has_one_time;
} Chip;

static const Chip chips[] = {
  { "SRI512", SMALL_CHIP_BLOCKS, 6, TRUE },
  { "SRT512", SMALL_CHIP_BLOCKS, 12, FALSE },
  { "SRIX512", SMALL_CHIP_BLOCKS, 4, TRUE },
  { "SRI2K", 65, 15, TRUE },
  { "SRI4K", 129, 7, TRUE },
  { "SRIX4K", 129, 3, TRUE },
};

/* An unknown chip is taken for an SRI512, whose rules are the stricter. */
static const Chip *
chip_of (const guint8 uid[8])
{
  for (gsize i = 0; i < G_N_ELEMENTS (chips); i++)
    if (chips[i].code == uid[2] >> 2)
      return &chips[i];
  return &chips[0];
}

const char *
tb_sri_chip_name (const guint8 uid[8])
{
  return chip_of (uid)->name;
}

guint
tb_sri_count_blocks (const guint8 uid[8])
{
  return chip_of (uid)->n_blocks;
}

TbSriArea
tb_sri_area (const TbCardImage *image, guint index)
{
  if (index == image->n_blocks - 1)
    return TB_SRI_SYSTEM;
  if (index < FIRST_COUNTER)
    return chip_of (image->uid)->has_one_time ? TB_SRI_ONE_TIME : TB_SRI_DATA;
  return index < FIRST_DATA ? TB_SRI_COUNTER : TB_SRI_DATA;
}

gboolean
tb_sri_is_locked (const TbCardImage *image, guint index)
{
  guint system = image->n_blocks - 1, bit = 16 + index;

  if (index >= MIN (LOCKABLE_BLOCKS, system) || !tb_card_image_is_block_known (image, system))
    return FALSE;
  /* The larger chips lock only blocks 7 to 15, the first two of them together. */
  if (image->n_blocks > SMALL_CHIP_BLOCKS) {
    if (index < FIRST_DATA)
      return FALSE;
    bit = MAX (bit, 24);
  }
  return (tb_get_le (tb_card_image_block (image, system), 4) >> bit & 1) == 0;
}

TbCardImage *
tb_sri_image_new (const guint8 uid[8])
{
  TbCardImage *image = tb_card_image_new (TB_CARD_SRI512, tb_sri_count_blocks (uid));

  tb_card_image_set_uid (image, uid, TB_SRI_UID_SIZE);
  return image;
}
