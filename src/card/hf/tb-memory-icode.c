#include "card/hf/tb-icode.h"
#include "card/hf/tb-memory-rules.h"
#include "core/tb-i18n.h"

static TbByteKind
byte_kind (const TbCardImage *image, guint index, guint offset G_GNUC_UNUSED)
{
  return tb_icode_is_counter (image, index) ? TB_BYTE_COUNTER : TB_BYTE_DATA;
}

static char *
summary (const TbCardImage *image, guint index)
{
  return tb_icode_is_counter (image, index) ? g_strdup (_ ("Counter")) : NULL;
}

static void
explain (const TbCardImage *image, guint index, GString *lines)
{
  if (tb_icode_is_counter (image, index))
    tb_lines_add (lines, "%s", _ ("A counter that only goes up."));
}

static TbVerdict
judge (TbChange *change)
{
  if (!tb_icode_is_counter (change->current, change->index))
    return TB_CHANGE_OK;
  return tb_change_refuse (change, TB_CHANGE_IMPOSSIBLE,
                           _ ("A write adds to this counter for good; use a single step."));
}

const TbMemoryRules tb_memory_icode = {
  .byte_kind = byte_kind,
  .summary = summary,
  .explain = explain,
  .judge = judge,
};
