#include "sim/uhf/tb-sim-gen2.h"

#include "core/tb-bytes.h"
#include "core/tb-i18n.h"

#define HIGGS_3 0xE2003412
#define UCODE_8 0xE2806894
#define DEMO_KILL_PASSWORD 0x87654321
#define DEMO_ACCESS_PASSWORD 0x12345678

/* GS1's own example of a trade item. */
static const TbProduct demo_product = { "80614141123458", 7, 3 };

static void
put (TbSimCard *tag, TbBank bank, guint word, gsize size, guint64 value)
{
  guint first = tb_card_image_bank_start (tag->image, bank) + word;

  tb_put_be (tb_card_image_block (tag->image, first), size, value);
}

static TbSimCard *
new_tag (guint32 chip, guint epc_words, guint user_words, const TbEpc *epc, guint serial)
{
  TbCardImage *image = tb_gen2_image_new ((guint[]){ 4, 2 + epc_words, 6, user_words });
  TbSimCard *tag = tb_sim_card_new (image);

  memset (image->known, 1, (gsize) image->n_blocks * 2);
  put (tag, TB_BANK_TID, 0, 4, chip);
  put (tag, TB_BANK_TID, 2, 8, (0x0136F400U ^ (guint64) serial) << 32 | (0x01267492U + serial));
  put (tag, TB_BANK_EPC, TB_GEN2_PC_WORD, 2,
       tb_pc_with_words (user_words > 0 ? TB_PC_USER_MEMORY : 0, epc->size / 2));
  tb_sim_gen2_write (tag, 0, TB_BANK_EPC, TB_GEN2_EPC_WORD, epc->size / 2, epc->bytes);
  return tag;
}

/* With serial 0, the tag of the LS68's document. */
static TbSimCard *
create_factory (guint serial)
{
  TbEpc epc = { .size = 12 };
  TbSimCard *tag;

  tb_put_be (epc.bytes, 8, 0xAABB301666050232);
  tb_put_be (epc.bytes + 8, 4, 0x2290BBCCU + serial);
  tag = new_tag (HIGGS_3, 14, 32, &epc, serial);
  tb_sim_gen2_write (tag, 0, TB_BANK_USER, 0, 4, (const guint8 *) "01234567");
  return tag;
}

static TbEpc
item_epc (guint serial)
{
  g_autofree char *number = g_strdup_printf ("%u", serial);
  TbEpc epc;

  tb_product_encode (&demo_product, number, &epc, NULL);
  return epc;
}

static TbSimCard *
create_label (guint serial)
{
  TbEpc epc = item_epc (6789 + serial);

  return new_tag (UCODE_8, 8, 0, &epc, serial);
}

static TbSimCard *
create_locked (guint serial)
{
  static const TbLockPlan plan = { { TB_LOCK_LOCKED, TB_LOCK_LOCKED, TB_LOCK_LOCKED, TB_LOCK_KEEP,
                                     TB_LOCK_LOCKED } };
  TbEpc epc = item_epc (900000 + serial);
  TbSimCard *tag = new_tag (HIGGS_3, 6, 32, &epc, 0x800000 + serial);

  put (tag, TB_BANK_RESERVED, TB_GEN2_KILL_WORD, 4, DEMO_KILL_PASSWORD);
  put (tag, TB_BANK_RESERVED, TB_GEN2_ACCESS_WORD, 4, DEMO_ACCESS_PASSWORD);
  tb_sim_gen2_lock (tag, DEMO_ACCESS_PASSWORD, tb_lock_plan_mask (&plan),
                    tb_lock_plan_action (&plan));
  return tag;
}

const TbSimModel tb_sim_gen2_models[] = {
  { "gen2", N_ ("UHF tag, from the factory"), TB_CARD_GEN2, create_factory },
  { "gen2-label", N_ ("UHF product label"), TB_CARD_GEN2, create_label },
  { "gen2-locked", N_ ("UHF tag, locked (access 12345678, kill 87654321)"), TB_CARD_GEN2,
    create_locked },
  { 0 },
};
