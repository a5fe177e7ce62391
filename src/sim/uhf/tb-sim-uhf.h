/* The simulated UHF reader: what its two halves share, and what a test may ask of it. */
#pragma once

#include "sim/uhf/tb-sim-gen2.h"

#define TB_SIM_UHF_OTHER_ERROR 0x01
#define TB_SIM_UHF_NO_TAG 0x05

/* A parameter as it is stored, and as the reader has used it since its last reset. */
guint8 tb_sim_uhf_get_stored (TbSim *sim, guint8 address);
guint8 tb_sim_uhf_get_active (TbSim *sim, guint8 address);
/* Stores a parameter and puts it to use at once. */
void tb_sim_uhf_configure (TbSim *sim, guint8 address, guint8 value);
gboolean tb_sim_uhf_get_relay (TbSim *sim);
gboolean tb_sim_uhf_get_buzzer (TbSim *sim);

/* These run with the lock held. */
gboolean tb_sim_uhf_is_multi_tag (TbSim *sim);
/* The tags that it can hear with its present settings, as tb_sim_gen2_field() gives them. */
GPtrArray *tb_sim_uhf_field (TbSim *sim);
/* Whichever of them answers first; NULL for none. */
TbSimCard *tb_sim_uhf_any_tag (TbSim *sim);
/* A tag as this reader reports it: 96 bits of EPC, and an antenna. */
gboolean tb_sim_uhf_sight (TbSim *sim, TbSimCard *tag, TbSighting *sighting);

extern const TbSimHandler tb_sim_uhf_tag_handlers[];
