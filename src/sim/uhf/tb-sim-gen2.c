#include "sim/uhf/tb-sim-gen2.h"

#include "core/tb-bytes.h"

#define ALL_LOCK_BITS 0x3FF
#define PERMALOCK_BITS 0x155
#define FACTORY_LOCKS 0x00C /* the TID bank, for good */

typedef struct {
  guint16 locks; /* beyond the factory's */
  gboolean killed;
} Gen2Fuses;

static guint16
lock_bits (TbSimCard *tag)
{
  return TB_SIM_CARD_STORE (tag, Gen2Fuses)->locks | FACTORY_LOCKS;
}

/* NULL past the end of the bank. What an image does not know is zero on this tag. */
static guint8 *
words_at (TbSimCard *tag, TbBank bank, guint start, guint count)
{
  guint first = tb_card_image_bank_start (tag->image, bank) + start;

  if (count == 0 || start + count > tag->image->bank_words[bank] ||
      first + count > tag->image->n_blocks)
    return NULL;
  return tb_card_image_block (tag->image, first);
}

gboolean
tb_sim_gen2_is_killed (TbSimCard *tag)
{
  return TB_SIM_CARD_STORE (tag, Gen2Fuses)->killed;
}

GPtrArray *
tb_sim_gen2_field (TbSim *sim)
{
  GPtrArray *cards = tb_sim_cards (sim);
  GPtrArray *field = g_ptr_array_sized_new (cards->len);

  for (guint i = 0; i < cards->len; i++) {
    TbSimCard *card = cards->pdata[i];

    if (card->image->type == TB_CARD_GEN2 && !tb_sim_gen2_is_killed (card))
      g_ptr_array_add (field, card);
  }
  return field;
}

TbEpc
tb_sim_gen2_epc (TbSimCard *tag)
{
  return tb_gen2_image_epc (tag->image);
}

guint16
tb_sim_gen2_pc (TbSimCard *tag)
{
  const guint8 *pc = words_at (tag, TB_BANK_EPC, TB_GEN2_PC_WORD, 1);

  return tb_pc_with_words (pc != NULL ? tb_get_be (pc, 2) : 0, tb_sim_gen2_epc (tag).size / 2);
}

gboolean
tb_sim_gen2_sight (TbSim *sim G_GNUC_UNUSED, TbSimCard *card, TbSighting *sighting)
{
  TbEpc epc = tb_sim_gen2_epc (card);

  *sighting = tb_sighting_make (TB_CARD_GEN2, epc.bytes, epc.size);
  return !tb_sim_gen2_is_killed (card);
}

guint32
tb_sim_gen2_password (TbSimCard *tag, TbArea which)
{
  const guint8 *bytes = words_at (
      tag, TB_BANK_RESERVED, which == TB_AREA_KILL ? TB_GEN2_KILL_WORD : TB_GEN2_ACCESS_WORD, 2);

  return bytes != NULL ? tb_get_be (bytes, 4) : 0;
}

TbLock
tb_sim_gen2_get_lock (TbSimCard *tag, TbArea area)
{
  return tb_lock_from_bits (lock_bits (tag), area);
}

TbGen2Answer
tb_sim_gen2_access (TbSimCard *tag, guint32 password)
{
  if (tag == NULL || (password != 0 && password != tb_sim_gen2_password (tag, TB_AREA_ACCESS)))
    return TB_GEN2_SILENT;
  return TB_GEN2_DONE;
}

static gboolean
is_barred (TbSimCard *tag, guint32 password, TbBank bank, guint start, guint count)
{
  gboolean secured = password == tb_sim_gen2_password (tag, TB_AREA_ACCESS);

  for (guint word = start; word < start + count; word++) {
    TbLock lock = tb_sim_gen2_get_lock (tag, tb_area_of_word (bank, word));

    if (lock == TB_LOCK_LOCKED_FOR_GOOD || (lock == TB_LOCK_LOCKED && !secured))
      return TRUE;
  }
  return FALSE;
}

TbGen2Answer
tb_sim_gen2_read (TbSimCard *tag, guint32 password, TbBank bank, guint start, guint count,
                  guint8 *data)
{
  const guint8 *words;

  if (tb_sim_gen2_access (tag, password) != TB_GEN2_DONE)
    return TB_GEN2_SILENT;
  words = words_at (tag, bank, start, count);
  if (words == NULL)
    return TB_GEN2_OVERRUN;
  if (bank == TB_BANK_RESERVED && is_barred (tag, password, bank, start, count))
    return TB_GEN2_BARRED;
  memcpy (data, words, (gsize) count * 2);
  return TB_GEN2_DONE;
}

static void
store (TbSimCard *tag, TbBank bank, guint start, guint count, const guint8 *data)
{
  tb_card_image_set (tag->image, tb_card_image_bank_start (tag->image, bank) + start, 0, data,
                     (gsize) count * 2);
}

static void
renew_crc (TbSimCard *tag)
{
  TbEpc epc = tb_sim_gen2_epc (tag);
  guint8 crc[2];

  tb_put_be (crc, 2, tb_gen2_crc (tb_sim_gen2_pc (tag), &epc));
  store (tag, TB_BANK_EPC, TB_GEN2_CRC_WORD, 1, crc);
  tb_card_image_set_uid (tag->image, epc.bytes, epc.size);
}

TbGen2Answer
tb_sim_gen2_write (TbSimCard *tag, guint32 password, TbBank bank, guint start, guint count,
                   const guint8 *data)
{
  if (tb_sim_gen2_access (tag, password) != TB_GEN2_DONE)
    return TB_GEN2_SILENT;
  if (words_at (tag, bank, start, count) == NULL)
    return TB_GEN2_OVERRUN;
  if (is_barred (tag, password, bank, start, count))
    return TB_GEN2_BARRED;
  if (bank == TB_BANK_EPC && start == TB_GEN2_CRC_WORD)
    return TB_GEN2_OTHER;
  /* A PC that asks for more EPC than the tag has. */
  if (bank == TB_BANK_EPC && start == TB_GEN2_PC_WORD &&
      words_at (tag, bank, start, 1 + tb_pc_get_words (tb_get_be (data, 2))) == NULL)
    return TB_GEN2_OVERRUN;
  if (tag->forgetful)
    return TB_GEN2_DONE;
  store (tag, bank, start, count, data);
  if (bank == TB_BANK_EPC)
    renew_crc (tag);
  return TB_GEN2_DONE;
}

TbGen2Answer
tb_sim_gen2_lock (TbSimCard *tag, guint32 password, guint16 mask, guint16 action)
{
  guint16 before, after, frozen;

  /* Only a tag in the secured state heeds the command. */
  if (tag == NULL || password != tb_sim_gen2_password (tag, TB_AREA_ACCESS))
    return TB_GEN2_SILENT;
  before = lock_bits (tag);
  after = ((before & ~mask) | (action & mask)) & ALL_LOCK_BITS;
  frozen = (before & PERMALOCK_BITS) * 3;
  if ((before ^ after) & frozen)
    return TB_GEN2_BARRED;
  if (!tag->forgetful)
    TB_SIM_CARD_STORE (tag, Gen2Fuses)->locks = after;
  return TB_GEN2_DONE;
}

TbGen2Answer
tb_sim_gen2_kill (TbSimCard *tag, guint32 kill_password)
{
  if (tag == NULL || kill_password != tb_sim_gen2_password (tag, TB_AREA_KILL))
    return TB_GEN2_SILENT;
  if (kill_password == 0)
    return TB_GEN2_OTHER;
  TB_SIM_CARD_STORE (tag, Gen2Fuses)->killed = !tag->forgetful;
  return TB_GEN2_DONE;
}
