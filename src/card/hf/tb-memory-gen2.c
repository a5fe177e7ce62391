#include "card/hf/tb-memory-rules.h"
#include "core/tb-i18n.h"

#define FIRST_EPC_WORD 2

static TbBank
bank_of (const TbCardImage *image, guint index)
{
  TbBank bank = TB_BANK_USER;

  while (bank > TB_BANK_RESERVED && index < tb_card_image_bank_start (image, bank))
    bank--;
  return bank;
}

static TbByteKind
byte_kind (const TbCardImage *image, guint index, guint offset G_GNUC_UNUSED)
{
  switch (bank_of (image, index)) {
  case TB_BANK_RESERVED:
    return TB_BYTE_KEY;
  case TB_BANK_EPC:
    return tb_card_image_block_number (image, index) < FIRST_EPC_WORD ? TB_BYTE_CONFIG
                                                                      : TB_BYTE_UID;
  case TB_BANK_TID:
    return TB_BYTE_MAKER;
  default:
    return TB_BYTE_DATA;
  }
}

static gboolean
is_fixed (const TbCardImage *image, guint index)
{
  TbBank bank = bank_of (image, index);

  return bank == TB_BANK_TID ||
         (bank == TB_BANK_EPC && tb_card_image_block_number (image, index) == 0);
}

static char *
group_title (const TbCardImage *image, guint index)
{
  const char *const titles[TB_N_BANKS] = { _ ("Reserved bank"), _ ("EPC bank"), _ ("TID bank"),
                                           _ ("User bank") };

  if (tb_card_image_block_number (image, index) > 0)
    return NULL;
  return g_strdup (titles[bank_of (image, index)]);
}

static char *
summary (const TbCardImage *image, guint index)
{
  guint word = tb_card_image_block_number (image, index);

  switch (bank_of (image, index)) {
  case TB_BANK_RESERVED:
    return g_strdup (word < 2 ? _ ("Kill password") : _ ("Access password"));
  case TB_BANK_EPC:
    return g_strdup (word == 0 ? "CRC" : word == 1 ? _ ("Protocol control (PC)") : "EPC");
  case TB_BANK_TID:
    return g_strdup (_ ("Maker’s data"));
  default:
    return NULL;
  }
}

static void
explain (const TbCardImage *image, guint index, GString *lines)
{
  tb_lines_take (lines, summary (image, index));
}

const TbMemoryRules tb_memory_gen2 = {
  .byte_kind = byte_kind,
  .is_fixed = is_fixed,
  .group_title = group_title,
  .summary = summary,
  .explain = explain,
};
