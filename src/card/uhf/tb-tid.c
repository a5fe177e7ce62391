#include "card/uhf/tb-tid.h"

#include "core/tb-bytes.h"
#include "core/tb-i18n.h"

enum {
  IMPINJ = 1,
  ALIEN = 3,
  NXP = 6,
};

/* By GS1's mask designer identifier. */
static const char *const makers[] = {
  [IMPINJ] = "Impinj", [2] = "Texas Instruments",  [ALIEN] = "Alien Technology", [5] = "Atmel",
  [NXP] = "NXP",       [7] = "STMicroelectronics", [11] = "EM Microelectronic",  [15] = "Quanray",
  [16] = "Fujitsu",
};

static const struct {
  guint maker, model;
  const char *name;
} chips[] = {
  { IMPINJ, 0x100, "Monza 4D" },
  { IMPINJ, 0x105, "Monza 4QT" },
  { IMPINJ, 0x10C, "Monza 4E" },
  { IMPINJ, 0x130, "Monza 5" },
  { IMPINJ, 0x160, "Monza R6" },
  { IMPINJ, 0x170, "Monza R6-P" },
  { IMPINJ, 0x171, "Monza R6-A or R6-B" },
  { IMPINJ, 0x190, "M750" },
  { IMPINJ, 0x191, "M730" },
  { IMPINJ, 0x1A0, "M770" },
  { IMPINJ, 0x1B0, "M830 or M850" },
  { IMPINJ, 0x1C0, "M780" },
  { ALIEN, 0x412, "Higgs 3" },
  { ALIEN, 0x414, "Higgs 4" },
  { ALIEN, 0x821, "Higgs 9" },
  { NXP, 0x806, "UCODE G2iL" },
  { NXP, 0x80A, "UCODE G2iM" },
  { NXP, 0x890, "UCODE 7" },
  { NXP, 0xD12, "UCODE 7xm-1k" },
  { NXP, 0x894, "UCODE 8" },
  { NXP, 0x994, "UCODE 8m" },
  { NXP, 0x995, "UCODE 9" },
};

gboolean
tb_tid_decode (const guint8 *tid, gsize size, TbTidInfo *info, GError **error)
{
  guint32 head = size >= 4 ? tb_get_be (tid, 4) : 0;

  *info = (TbTidInfo){ .maker_number = head >> 12 & 0x1FF,
                       .model_number = head & 0xFFF,
                       .extended = head >> 23 & 1 };
  if (head >> 24 != 0xE2)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("A TID that names its chip starts with E2, and has at least 8 hex digits. "
                       "Read the TID bank from word 0."));
  if (info->maker_number < G_N_ELEMENTS (makers))
    info->maker = makers[info->maker_number];
  for (gsize i = 0; i < G_N_ELEMENTS (chips); i++)
    if (chips[i].maker == info->maker_number && chips[i].model == info->model_number)
      info->chip = chips[i].name;
  return TRUE;
}

char *
tb_tid_describe (const guint8 *tid, gsize size)
{
  TbTidInfo info;

  if (!tb_tid_decode (tid, size, &info, NULL))
    return g_strdup (_ ("Unknown chip"));
  if (info.chip != NULL)
    return g_strconcat (info.maker, " ", info.chip, NULL);
  if (info.maker != NULL)
    return g_strdup_printf (_ ("%s, model %03X"), info.maker, info.model_number);
  return g_strdup_printf (_ ("Maker %03X, model %03X"), info.maker_number, info.model_number);
}
