/* What the simulated LS68's own commands share with its 125 kHz ones. */
#pragma once

#include "sim/tb-sim-device.h"

enum {
  TB_LS68_NO_CARD = 0x01,
  TB_LS68_UNKNOWN_COMMAND = 0x3D,
  TB_LS68_BAD_ARGUMENTS = 0x3E,
  TB_LS68_CARD_LACKS_COMMAND = 0x41,
};

/* Answers with the card's type code and UID. */
void tb_sim_ls68_reply_card (TbSim *sim, const TbMessage *request, const TbSighting *sighting);
