#include "card/hf/tb-memory-rules.h"
#include "card/hf/tb-sri.h"
#include "core/tb-bytes.h"
#include "core/tb-i18n.h"

static const struct {
  TbByteKind kind;
  const char *title, *purpose;
} areas[] = {
  [TB_SRI_DATA] = { TB_BYTE_DATA, N_ ("User memory"), N_ ("User data.") },
  [TB_SRI_ONE_TIME] = { TB_BYTE_OTP, N_ ("One-time blocks"),
                        N_ ("A one-time block: a write can only clear bits. They can be set again "
                            "only in the same write that uses up one of block 6’s reloads.") },
  [TB_SRI_COUNTER] = { TB_BYTE_COUNTER, N_ ("Down-counters"),
                       N_ ("A down-counter, low byte first: it takes only a lower value, and zero "
                           "is final.") },
  [TB_SRI_SYSTEM] = { TB_BYTE_LOCK, N_ ("System block"),
                      N_ ("The chip ID and, in the last two bytes, the lock bits. Clearing one "
                          "locks its block for good.") },
};

static guint32
value_of (const TbCardImage *image, guint index)
{
  return tb_get_le (tb_card_image_block (image, index), 4);
}

static TbByteKind
byte_kind (const TbCardImage *image, guint index, guint offset)
{
  TbSriArea area = tb_sri_area (image, index);

  return area == TB_SRI_SYSTEM && offset < 2 ? TB_BYTE_CONFIG : areas[area].kind;
}

static char *
group_title (const TbCardImage *image, guint index)
{
  TbSriArea area = tb_sri_area (image, index);

  if (index > 0 && tb_sri_area (image, index - 1) == area)
    return NULL;
  return g_strdup (_ (areas[area].title));
}

static char *
summary (const TbCardImage *image, guint index)
{
  TbSriArea area = tb_sri_area (image, index);

  if (area == TB_SRI_COUNTER && tb_card_image_is_block_known (image, index))
    return g_strdup_printf ("= %u", value_of (image, index));
  return area == TB_SRI_SYSTEM ? g_strdup (_ ("Lock bits")) : NULL;
}

static void
explain (const TbCardImage *image, guint index, GString *lines)
{
  TbSriArea area = tb_sri_area (image, index);

  tb_lines_add (lines, "%s", _ (areas[area].purpose));
  if (!tb_card_image_is_block_known (image, index))
    return;
  if (area == TB_SRI_COUNTER)
    tb_lines_add (lines, _ ("It stands at %u."), value_of (image, index));
  if (index == TB_SRI_RELOAD_BLOCK && tb_sri_area (image, 0) == TB_SRI_ONE_TIME)
    tb_lines_add (lines, _ ("Its top 11 bits count the reloads left for blocks 0–4: %u."),
                  value_of (image, index) >> TB_SRI_RELOAD_SHIFT);
  if (area == TB_SRI_SYSTEM) {
    g_autofree char *locked = tb_memory_locked_ranges (image, NULL);

    if (locked != NULL)
      tb_lines_add (lines, _ ("Locked blocks: %s."), locked);
    else
      tb_lines_add (lines, "%s", _ ("No block is locked."));
  }
}

static gboolean
reloads (const TbChange *change)
{
  return change->current->n_blocks > TB_SRI_RELOAD_BLOCK &&
         !tb_sri_is_locked (change->current, TB_SRI_RELOAD_BLOCK) &&
         value_of (change->next, TB_SRI_RELOAD_BLOCK) >> TB_SRI_RELOAD_SHIFT <
             value_of (change->current, TB_SRI_RELOAD_BLOCK) >> TB_SRI_RELOAD_SHIFT;
}

static TbVerdict
judge (TbChange *change)
{
  TbSriArea area = tb_sri_area (change->current, change->index);
  guint32 value = value_of (change->next, change->index);
  guint32 old = tb_card_image_is_block_known (change->current, change->index)
                    ? value_of (change->current, change->index)
                    : G_MAXUINT32;

  if (area == TB_SRI_DATA)
    return TB_CHANGE_OK;
  if (area == TB_SRI_COUNTER) {
    if (value > old)
      return tb_change_refuse (change, TB_CHANGE_IMPOSSIBLE,
                               _ ("This counter takes only a lower value, low byte first."));
    tb_lines_add (change->words, _ ("The counter goes down to %u, and can never go up again."),
                  value);
    return TB_CHANGE_OK;
  }
  if ((value & ~old) != 0 && !(area == TB_SRI_ONE_TIME && reloads (change)))
    return tb_change_refuse (
        change, TB_CHANGE_IMPOSSIBLE,
        _ ("Its bits can only be cleared; keep those that are clear already."));
  g_autofree char *locked =
      area == TB_SRI_SYSTEM ? tb_memory_locked_ranges (change->next, change->current) : NULL;

  tb_lines_add (change->words, "%s", _ ("A later write cannot set the bits that are cleared."));
  if (locked != NULL)
    tb_lines_add (change->words, _ ("These blocks can never be written again: %s."), locked);
  return TB_CHANGE_OK;
}

/* A reload must come just before the one-time blocks that it frees. */
static guint
rank (const TbCardImage *image, guint index)
{
  static const guint ranks[] = {
    [TB_SRI_DATA] = 0, [TB_SRI_COUNTER] = 1, [TB_SRI_ONE_TIME] = 2, [TB_SRI_SYSTEM] = 3
  };

  return ranks[tb_sri_area (image, index)];
}

const TbMemoryRules tb_memory_sri = {
  .byte_kind = byte_kind,
  .is_locked = tb_sri_is_locked,
  .group_title = group_title,
  .summary = summary,
  .explain = explain,
  .judge = judge,
  .rank = rank,
};
