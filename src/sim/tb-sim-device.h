/* What the simulator of one kind of reader is made of. Its functions run with the lock held. */
#pragma once

#include "sim/tb-sim.h"

typedef struct {
  const char *command; /* NULL ends a table */
  /* `request` fits the command's fields. Answers with tb_sim_reply() or tb_sim_refuse(). */
  void (*serve) (TbSim *sim, const TbMessage *request);
} TbSimHandler;

typedef struct {
  const TbProtocol *protocol;
  const char *usual_card;              /* a model's id */
  const TbSimHandler *const *handlers; /* tables; NULL ends the list */
  /* The status for a request that it cannot serve; 0 to stay silent. */
  guint8 unknown_command, bad_arguments, bad_checksum;
  gboolean answers_address_0; /* 0 means every reader */
  gboolean (*reads) (TbCardType type);
  /* The card's identity as this reader reports it; FALSE where the card stays silent. */
  gboolean (*sight) (TbSim *sim, TbSimCard *card, TbSighting *sighting);
  /* Nullable: called when it is made; when a card comes or goes, or pushing is switched; and at the
   * time given to tb_sim_set_timer(). */
  void (*start) (TbSim *sim);
  void (*changed) (TbSim *sim);
  void (*timer) (TbSim *sim);
  /* Nullable: whether a well-formed request may be served now. If not, it has refused it. */
  gboolean (*admits) (TbSim *sim, const TbMessage *request);
} TbSimDevice;

/* A struct of the given type that belongs to the reader, zeroed when first asked for. */
#define TB_SIM_STATE(sim, Type) ((Type *) tb_sim_slot (tb_sim_slots (sim), #Type, sizeof (Type)))
GData **tb_sim_slots (TbSim *sim);

/* The TbSimCard on the reader, in the order in which they came; borrowed. */
GPtrArray *tb_sim_cards (TbSim *sim);
/* The first of that family, or NULL. */
TbSimCard *tb_sim_first_card (TbSim *sim, TbCardFamily family);

void tb_sim_reply (TbSim *sim, const TbMessage *request, const TbArg *args);
void tb_sim_refuse (TbSim *sim, const TbMessage *request, guint8 status);
/* Sends a card's identity unasked, or, from a handler, after the reply. */
void tb_sim_report (TbSim *sim, const TbSighting *sighting);

/* Milliseconds on the simulator's clock, and its seeded random numbers. */
gint64 tb_sim_now_ms (TbSim *sim);
GRand *tb_sim_rand (TbSim *sim);
/* Calls the device's `timer` once, `delay_ms` from now; a negative delay cancels it. */
void tb_sim_set_timer (TbSim *sim, int delay_ms);

/* Each reader's device, and the tables that the areas add to the LS68 and to the catalogue. */
extern const TbSimDevice tb_sim_ls68, tb_sim_em125, tb_sim_animal134, tb_sim_rw134, tb_sim_uhf;
extern const TbSimHandler tb_sim_ls68_iso14443_handlers[], tb_sim_ls68_classic_handlers[],
    tb_sim_ls68_ntag_handlers[], tb_sim_ls68_cpu_handlers[], tb_sim_ls68_icode_handlers[],
    tb_sim_ls68_sri_handlers[], tb_sim_ls68_gen2_handlers[], tb_sim_ls68_lf_handlers[];
extern const TbSimModel tb_sim_hf_models[], tb_sim_badge_models[], tb_sim_animal_models[],
    tb_sim_gen2_models[];

const TbSimDevice *tb_sim_device_for (const TbProtocol *protocol);

/* The EPC of a Gen2 tag as it is now; FALSE once it is killed. */
gboolean tb_sim_gen2_sight (TbSim *sim, TbSimCard *card, TbSighting *sighting);
/* Clears what the LS68 remembers of a card session, when its antennas go off. */
void tb_sim_ls68_hf_reset (TbSim *sim);
