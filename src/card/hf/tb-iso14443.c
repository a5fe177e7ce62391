#include "card/hf/tb-iso14443.h"

#include "card/hf/tb-lines.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"

/* The ATQA is that of a 4-byte UID. */
static const struct {
  TbCardType type;
  guint16 atqa;
  guint8 sak;
} usual[] = {
  { TB_CARD_MFC_1K, 0x0004, 0x08 },     { TB_CARD_MFC_4K, 0x0002, 0x18 },
  { TB_CARD_MFC_MINI, 0x0004, 0x09 },   { TB_CARD_MFC_2K, 0x0004, 0x19 },
  { TB_CARD_ULTRALIGHT, 0x0004, 0x00 }, { TB_CARD_CPU, 0x0008, 0x20 },
  { TB_CARD_PLUS, 0x0002, 0x20 },       { TB_CARD_DESFIRE, 0x0304, 0x20 },
};

gboolean
tb_iso14443_usual_answers (TbCardType type, gsize uid_size, guint16 *atqa, guint8 *sak)
{
  if (tb_card_info (type)->family == TB_FAMILY_NTAG)
    type = TB_CARD_ULTRALIGHT;
  for (gsize i = 0; i < G_N_ELEMENTS (usual); i++) {
    if (usual[i].type == type) {
      *atqa = usual[i].atqa | (uid_size > 7 ? 0x80 : uid_size > 4 ? 0x40 : 0);
      *sak = usual[i].sak;
      return TRUE;
    }
  }
  return FALSE;
}

TbCardType
tb_sak_card_type (guint8 sak)
{
  switch (sak) {
  case 0x00:
    return TB_CARD_ULTRALIGHT;
  case 0x09:
    return TB_CARD_MFC_MINI;
  case 0x19:
    return TB_CARD_MFC_2K;
  case 0x10:
  case 0x11:
    return TB_CARD_PLUS;
  default:
    if (sak & 0x08)
      return sak & 0x10 ? TB_CARD_MFC_4K : TB_CARD_MFC_1K;
    return sak & 0x20 ? TB_CARD_CPU : TB_CARD_OTHER;
  }
}

char *
tb_atqa_explain (guint16 atqa)
{
  static const TbWords likely[] = {
    { 0x0004, N_ ("Usually a MIFARE Classic 1K (S50).") },
    { 0x0002, N_ ("Usually a MIFARE Classic 4K (S70).") },
    { 0x0044, N_ ("Usually an NTAG, an Ultralight or a MIFARE Classic 1K.") },
    { 0x0042, N_ ("Usually a MIFARE Classic 4K or a MIFARE Plus.") },
    { 0x0008, N_ ("Usually a CPU card such as the FM1208.") },
    { 0x0344, N_ ("Usually a MIFARE DESFire.") },
    { 0 },
  };
  GString *lines = g_string_new (NULL);
  guint size_code = atqa >> 6 & 3;

  if (size_code < 3)
    tb_lines_add (lines, _ ("ATQA %04X: the UID has %u bytes."), atqa, 4 + 3 * size_code);
  else
    tb_lines_add (lines, _ ("ATQA %04X: the UID’s size is not a valid one."), atqa);
  tb_lines_take (lines, g_strdup (tb_words_find (likely, atqa)));
  return tb_lines_finish (lines);
}

char *
tb_sak_explain (guint8 sak)
{
  GString *lines = g_string_new (NULL);
  TbCardType type = tb_sak_card_type (sak);

  if (sak & 0x04) {
    tb_lines_add (
        lines, _ ("SAK %02X: the UID goes on; repeat anticollision and select at the next level."),
        sak);
    return tb_lines_finish (lines);
  }
  tb_lines_add (lines, _ ("SAK %02X: %s."), sak,
                type == TB_CARD_ULTRALIGHT ? _ ("NTAG or Ultralight") : tb_card_type_name (type));
  tb_lines_add (lines, "%s",
                sak & 0x20 ? _ ("It takes APDUs (ISO 14443-4).")
                           : _ ("It takes no APDUs (ISO 14443-4)."));
  return tb_lines_finish (lines);
}

static char *
rates_text (guint bits)
{
  return g_strconcat ("106", bits & 1 ? ", 212" : "", bits & 2 ? ", 424" : "",
                      bits & 4 ? ", 848" : "", NULL);
}

static void
explain_rates (GString *lines, guint8 ta)
{
  g_autofree char *to_card = rates_text (ta), *from_card = rates_text (ta >> 4);

  tb_lines_add (lines, _ ("TA %02X: %s kbit/s to the card, and %s kbit/s from it."), ta, to_card,
                from_card);
}

/* 256 × 16 cycles of the carrier, doubled `exponent` times. */
static double
waiting_ms (guint exponent)
{
  return 4096.0 / 13560 * (1U << exponent);
}

static void
explain_options (GString *lines, guint8 tc)
{
  const char *const options[] = { _ ("neither card nor node addresses"), _ ("node addresses (NAD)"),
                                  _ ("card identifiers (CID)"),
                                  _ ("card identifiers (CID) and node addresses (NAD)") };

  tb_lines_add (lines, _ ("TC %02X: it supports %s."), tc, options[tc & 3]);
}

char *
tb_ats_explain (const guint8 *ats, gsize size)
{
  static const guint frame_sizes[] = {
    16, 24, 32, 40, 48, 64, 96, 128, 256, 512, 1024, 2048, 4096
  };
  guint8 t0 = size > 1 ? ats[1] : 0;
  gsize at = 2, length = size > 0 ? ats[0] : 0;

  if (length == 0 || length > size ||
      (length > 1 && length < at + (t0 >> 4 & 1) + (t0 >> 5 & 1) + (t0 >> 6 & 1)))
    return g_strdup (_ ("The ATS is malformed: its length byte does not fit its contents."));
  GString *lines = g_string_new (NULL);

  tb_lines_add (lines, _ ("TL %02X: the length of the ATS."), ats[0]);
  if (length == 1)
    return tb_lines_finish (lines);
  tb_lines_add (lines, _ ("T0 %02X: it takes frames of up to %u bytes."), t0,
                frame_sizes[MIN (t0 & 0xFU, G_N_ELEMENTS (frame_sizes) - 1)]);
  if (t0 & 0x10)
    explain_rates (lines, ats[at++]);
  if (t0 & 0x20) {
    guint8 tb = ats[at++];

    tb_lines_add (lines, _ ("TB %02X: it answers within %.1f ms, and needs %.1f ms to start."), tb,
                  waiting_ms (tb >> 4), (tb & 0xF) != 0 ? waiting_ms (tb & 0xF) : 0);
  }
  if (t0 & 0x40)
    explain_options (lines, ats[at++]);
  if (at < length) {
    g_autofree char *hex = tb_hex_spaced (ats + at, length - at);

    tb_lines_add (lines, _ ("Historical bytes: %s."), hex);
  }
  return tb_lines_finish (lines);
}
