/* The simulated em125, and the 125 kHz badges. A pushing unit sends each badge once, as it comes.
 */
#include "core/tb-bytes.h"
#include "core/tb-i18n.h"
#include "sim/tb-sim-device.h"

enum {
  NO_CARD = 0x83,
  BAD_FRAME = 0x85,
  UNKNOWN_COMMAND = 0x8F,
};

typedef struct {
  gboolean pushed;
} BadgePower;

static TbSimCard *
badge_new (TbCardType type, guint64 id, gsize size)
{
  TbCardImage *image = tb_card_image_new (type, 0);
  guint8 uid[8];

  tb_put_be (uid, size, id);
  tb_card_image_set_uid (image, uid, size);
  return tb_sim_card_new (image);
}

static TbSimCard *
create_em4100 (guint serial)
{
  return badge_new (TB_CARD_EM4100, G_GUINT64_CONSTANT (0x0200B09744) + serial, 5);
}

static TbSimCard *
create_em4x05 (guint serial)
{
  return badge_new (TB_CARD_EM4X05, 0x34B79806 + serial, 4);
}

const TbSimModel tb_sim_badge_models[] = {
  { "em4100", N_ ("EM4100 badge"), TB_CARD_EM4100, create_em4100 },
  { "em4x05", N_ ("EM4x05 tag"), TB_CARD_EM4X05, create_em4x05 },
  { 0 },
};

static gboolean
reads (TbCardType type)
{
  return type == TB_CARD_EM4100;
}

static gboolean
sight (TbSim *sim, TbSimCard *card, TbSighting *sighting)
{
  *sighting = tb_sighting_make (TB_CARD_EM4100, card->image->uid, card->image->uid_size);
  return reads (card->image->type) && card->image->uid_size == 5;
}

static void
serve_read (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = tb_sim_first_card (sim, TB_FAMILY_BADGE);
  TbSighting sighting;

  if (tb_sim_get_pushing (sim))
    return;
  if (card != NULL && sight (sim, card, &sighting))
    tb_sim_reply (sim, request, TB_ARGS (TB_BYTES ("uid", sighting.id, sighting.id_size)));
  else
    tb_sim_refuse (sim, request, NO_CARD);
}

static void
push (TbSim *sim)
{
  GPtrArray *cards = tb_sim_cards (sim);
  TbSighting sighting;

  for (guint i = 0; i < cards->len; i++) {
    TbSimCard *card = cards->pdata[i];
    BadgePower *power = TB_SIM_CARD_STATE (card, BadgePower);

    if (tb_sim_get_pushing (sim) && !power->pushed && sight (sim, card, &sighting))
      tb_sim_report (sim, &sighting);
    power->pushed = tb_sim_get_pushing (sim);
  }
}

static const TbSimHandler handlers[] = {
  { "read-id", serve_read },
  { 0 },
};

const TbSimDevice tb_sim_em125 = {
  .protocol = &tb_protocol_em125,
  .usual_card = "em4100",
  .handlers = (const TbSimHandler *const[]){ handlers, NULL },
  .unknown_command = UNKNOWN_COMMAND,
  .bad_arguments = BAD_FRAME,
  .bad_checksum = BAD_FRAME,
  .reads = reads,
  .sight = sight,
  .changed = push,
};
