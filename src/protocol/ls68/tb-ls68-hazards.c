/* Which LS68 requests can do lasting harm, going by their bytes alone. */
#include "card/hf/tb-apdu.h"
#include "card/tb-classic.h"
#include "core/tb-bytes.h"
#include "protocol/ls68/tb-ls68.h"

#define PERMALOCK_BITS 0x155

static TbEffect
because (TbEffect effect, const char **consequence, const char *words)
{
  *consequence = words;
  return effect;
}

TbEffect
tb_ls68_assess_eeprom_write (const TbMessage *request, const char **consequence)
{
  gint64 start = tb_message_number (request, "address");

  if (start >= 0x30 && start + tb_message_number (request, "length") <= 0x80)
    return 0;
  return because (TB_EFFECT_FORBIDDEN, consequence,
                  N_ ("Only EEPROM addresses 0030 to 007F are safe to write."));
}

/* -1 where the fields name no block, and the reader might take them for any. */
static int
absolute_block (const TbMessage *request)
{
  guint addressing = tb_message_number (request, "addressing");
  guint sector = tb_message_number (request, "sector");
  guint block = tb_message_number (request, "block");

  if (addressing == 1)
    return sector == 0 ? (int) block : -1;
  if (addressing != 0 || sector > 39 || block >= tb_classic_sector_blocks (sector))
    return -1;
  return (int) (tb_classic_first_block (sector) + block);
}

#define NO_SUCH_BLOCK N_ ("This addressing, sector and block do not name one block of a card.")

TbEffect
tb_ls68_assess_m1 (const TbMessage *request, const char **consequence)
{
  const guint8 *data = tb_message_bytes (request, "data", NULL);
  int block = absolute_block (request);
  guint8 codes[4];

  if (data == NULL) /* the compound read */
    return 0;
  if (block < 0)
    return because (TB_EFFECT_FORBIDDEN, consequence, NO_SUCH_BLOCK);
  if (block == 0)
    return because (
        TB_EFFECT_CHANGES | TB_EFFECT_IRREVERSIBLE, consequence,
        N_ ("Block 0 holds the UID. A card that accepts a wrong one never answers again."));
  if (!tb_classic_is_trailer (block))
    return TB_EFFECT_CHANGES;
  if (!tb_classic_access_decode (data + TB_CLASSIC_ACCESS, codes))
    return because (
        TB_EFFECT_FORBIDDEN, consequence,
        N_ ("These access bits contradict themselves, and would block the sector for good."));
  if (tb_all_bytes_are (data + TB_CLASSIC_KEY_A, TB_CLASSIC_KEY_SIZE, 0))
    return because (
        TB_EFFECT_CHANGES | TB_EFFECT_IRREVERSIBLE, consequence,
        N_ ("This sets key A to zeros. That is how any key A reads, and may not be the sector’s key."));
  return because (
      TB_EFFECT_CHANGES | TB_EFFECT_IRREVERSIBLE, consequence,
      N_ ("This replaces the sector’s keys and access bits. The old keys stop working, and key A can never be read back."));
}

TbEffect
tb_ls68_assess_wallet (const TbMessage *request, const char **consequence)
{
  int block = absolute_block (request);

  if (block < 0)
    return because (TB_EFFECT_FORBIDDEN, consequence, NO_SUCH_BLOCK);
  if (block == 0 || tb_classic_is_trailer (block))
    return because (TB_EFFECT_FORBIDDEN, consequence,
                    N_ ("A wallet in block 0 or in a sector trailer would ruin the card."));
  return 0;
}

TbEffect
tb_ls68_assess_ntag_write (const TbMessage *request, const char **consequence)
{
  /* The dynamic lock page of each NTAG; four pages of configuration follow it. */
  static const guint firsts[] = { 40, 130, 226 };
  guint page = tb_message_number (request, "page");

  if (page < 4)
    return because (
        TB_EFFECT_IRREVERSIBLE, consequence,
        N_ ("Pages 0 to 3 hold the UID, lock bits and capability bytes. A bit set there stays set for good."));
  for (gsize i = 0; i < G_N_ELEMENTS (firsts); i++)
    if (page >= firsts[i] && page < firsts[i] + 5)
      return because (
          TB_EFFECT_IRREVERSIBLE, consequence,
          N_ ("On some NTAG chips this page holds lock bits, configuration or the password. A wrong value can lock the tag for good."));
  return 0;
}

TbEffect
tb_ls68_assess_apdu (const TbMessage *request, const char **consequence)
{
  gsize size = 0;
  const guint8 *apdu = tb_message_bytes (request, "apdu", &size);
  const char *words = tb_apdu_consequence (apdu, size);

  return words != NULL ? because (TB_EFFECT_IRREVERSIBLE, consequence, words) : 0;
}

TbEffect
tb_ls68_assess_sri_write (const TbMessage *request, const char **consequence)
{
  guint block = tb_message_number (request, "block");

  if (block >= 7 && block != TB_SRI_SYSTEM_BLOCK)
    return 0;
  return because (
      TB_EFFECT_IRREVERSIBLE | TB_EFFECT_ONCE, consequence,
      N_ ("Blocks 0 to 6 and 255 are one-time bits, down-counters and locks. They cannot be set back."));
}

TbEffect
tb_ls68_assess_uhf_lock (const TbMessage *request, const char **consequence)
{
  if ((tb_message_number (request, "mask") & tb_message_number (request, "action") &
       PERMALOCK_BITS) == 0)
    return 0;
  return because (TB_EFFECT_IRREVERSIBLE | TB_EFFECT_ONCE, consequence,
                  N_ ("This lock is permanent: it can never be changed again."));
}
