#include "card/tb-card-type.h"

#include "core/tb-i18n.h"

static const TbCardInfo types[TB_CARD_N_TYPES] = {
  [TB_CARD_OTHER] = { "other", N_ ("Other card"), TB_FAMILY_OTHER, 0, 0 },
  [TB_CARD_MFC_MINI] = { "other", N_ ("MIFARE Mini"), TB_FAMILY_CLASSIC, 16, 20 },
  [TB_CARD_MFC_1K] = { "mfc1k", N_ ("MIFARE Classic 1K"), TB_FAMILY_CLASSIC, 16, 64 },
  [TB_CARD_MFC_2K] = { "other", N_ ("MIFARE Classic 2K"), TB_FAMILY_CLASSIC, 16, 128 },
  [TB_CARD_MFC_4K] = { "mfc4k", N_ ("MIFARE Classic 4K"), TB_FAMILY_CLASSIC, 16, 256 },
  [TB_CARD_ULTRALIGHT] = { "ultralight", N_ ("MIFARE Ultralight"), TB_FAMILY_NTAG, 4, 16 },
  [TB_CARD_NTAG203] = { "ntag203", N_ ("NTAG203"), TB_FAMILY_NTAG, 4, 42 },
  [TB_CARD_NTAG213] = { "ntag213", N_ ("NTAG213"), TB_FAMILY_NTAG, 4, 45 },
  [TB_CARD_NTAG215] = { "ntag215", N_ ("NTAG215"), TB_FAMILY_NTAG, 4, 135 },
  [TB_CARD_NTAG216] = { "ntag216", N_ ("NTAG216"), TB_FAMILY_NTAG, 4, 231 },
  [TB_CARD_CPU] = { "cpu", N_ ("CPU card"), TB_FAMILY_CPU, 0, 0 },
  [TB_CARD_PLUS] = { "mifare-plus", N_ ("MIFARE Plus"), TB_FAMILY_CPU, 0, 0 },
  [TB_CARD_DESFIRE] = { "desfire", N_ ("MIFARE DESFire"), TB_FAMILY_CPU, 0, 0 },
  [TB_CARD_RESIDENT_ID] = { "resident-id", N_ ("Resident ID card"), TB_FAMILY_BADGE, 0, 0 },
  [TB_CARD_ICODE] = { "icode", N_ ("ICODE2"), TB_FAMILY_ICODE, 4, 28 },
  [TB_CARD_SRI512] = { "sri512", N_ ("SRI512"), TB_FAMILY_SRI, 4, 17 },
  [TB_CARD_EM4100] = { "em4100", N_ ("EM4100 badge"), TB_FAMILY_BADGE, 0, 0 },
  [TB_CARD_EM4X00] = { "em4100", N_ ("EM4x00 badge"), TB_FAMILY_BADGE, 0, 0 },
  [TB_CARD_EM4X05] = { "em4x05", N_ ("EM4x05 tag"), TB_FAMILY_BADGE, 4, 16 },
  [TB_CARD_FDXB] = { "fdxb", N_ ("Animal tag (FDX-B)"), TB_FAMILY_ANIMAL, 4, 16 },
  [TB_CARD_GEN2] = { "gen2", N_ ("UHF tag (EPC Gen2)"), TB_FAMILY_GEN2, 2, 0 },
};

const TbCardInfo *
tb_card_info (TbCardType type)
{
  return &types[type < TB_CARD_N_TYPES ? type : TB_CARD_OTHER];
}

const char *
tb_card_type_name (TbCardType type)
{
  return _ (tb_card_info (type)->label);
}
