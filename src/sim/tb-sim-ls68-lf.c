/* The LS68's 125 kHz commands. */
#include "sim/tb-sim-ls68.h"

#include "core/tb-bytes.h"

#define SERIAL_BLOCK 1
#define PASSWORD_BLOCK 2
#define BLOCKS 16

static void
serve_serial (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = tb_sim_first_card (sim, TB_FAMILY_BADGE);
  TbSighting sighting;

  if (card != NULL && tb_sim_ls68.sight (sim, card, &sighting))
    tb_sim_ls68_reply_card (sim, request, &sighting);
  else
    tb_sim_refuse (sim, request, TB_LS68_NO_CARD);
}

/* The simulated EM4x05 holds its serial number, the document's example in block 6, and zeros. */
static void
serve_read (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = tb_sim_first_card (sim, TB_FAMILY_BADGE);
  gint64 block = tb_message_number (request, "block");
  guint8 data[4];

  if (card == NULL) {
    tb_sim_refuse (sim, request, TB_LS68_NO_CARD);
  } else if (card->image->type != TB_CARD_EM4X05 || block == PASSWORD_BLOCK) {
    tb_sim_refuse (sim, request, TB_LS68_CARD_LACKS_COMMAND);
  } else if (block >= BLOCKS) {
    tb_sim_refuse (sim, request, TB_LS68_BAD_ARGUMENTS);
  } else {
    tb_put_be (data, 4, block == 6 ? 0x5F800100 : 0);
    tb_sim_reply (sim, request,
                  TB_ARGS (TB_BYTES ("data", block == SERIAL_BLOCK ? card->image->uid : data, 4)));
  }
}

const TbSimHandler tb_sim_ls68_lf_handlers[] = {
  { "lf-serial", serve_serial },
  { "lf-read", serve_read },
  { 0 },
};
