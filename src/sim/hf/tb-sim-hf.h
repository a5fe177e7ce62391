/* What the simulated 13.56 MHz cards share. */
#pragma once

#include "card/hf/tb-keys.h"
#include "sim/tb-sim-device.h"

/* The LS68's status codes. */
enum {
  TB_SIM_OK = 0x00,
  TB_SIM_NO_CARD = 0x01,
  TB_SIM_WRONG_KEY = 0x06,
  TB_SIM_NOT_AUTHENTICATED = 0x0B,
  TB_SIM_COLLISION = 0x19,
  TB_SIM_SILENT = 0x1D,
  TB_SIM_REFUSED = 0x3B,
  TB_SIM_BAD_ARGUMENT = 0x3E,
  TB_SIM_ALREADY_ACTIVE = 0x3F,
  TB_SIM_NOT_ACTIVE = 0x40,
  TB_SIM_WRONG_CARD = 0x41,
};

typedef enum {
  TB_SIM_A_IDLE,
  TB_SIM_A_READY,
  TB_SIM_A_SELECTED,
  TB_SIM_A_APDUS,
  TB_SIM_A_CONFUSED, /* it took another command between APDUs, and is silent until power-off */
} TbSimPhase;

/* The state of an ISO 14443A card. */
typedef struct {
  TbSimPhase phase;
  gboolean halted;
  guint level;    /* the cascade level that is next, from 0 */
  gboolean heard; /* the reader has this level's part of the UID */
  TbKeyKind key;  /* what opened `sector`; for an NTAG, TB_KEY_A once it has its password */
  guint sector;
} TbSimTypeA;

#define TB_SIM_TYPE_A(card) TB_SIM_CARD_STATE (card, TbSimTypeA)

/* Replies with `args` (nullable) for TB_SIM_OK, and refuses for any other status. */
void tb_sim_hf_answer (TbSim *sim, const TbMessage *request, guint8 status, const TbArg *args);
/* A new array of the cards of that family; borrowed. */
GPtrArray *tb_sim_hf_cards (TbSim *sim, TbCardFamily family);
void tb_sim_hf_store (TbSimCard *card, guint index, const guint8 *bytes);

/* Sends a request in the given mode, and returns the card that wins anticollision, or NULL. */
TbSimCard *tb_sim_a_request (TbSim *sim, guint8 mode);
/* The card in that phase, or NULL. */
TbSimCard *tb_sim_a_card (TbSim *sim, TbSimPhase phase);
/* The selected card, which must be of `family`; else it refuses the request, and returns NULL. */
TbSimCard *tb_sim_a_selected (TbSim *sim, const TbMessage *request, TbCardFamily family);
/* As tb_sim_hf_answer(). A card that refuses anything is no longer selected. */
void tb_sim_a_answer (TbSim *sim, const TbMessage *request, TbSimCard *card, guint8 status,
                      const TbArg *args);

/* The CPU card's operating system. Each returns a status word. */
void tb_sim_cos_start (TbSimCard *card);
guint16 tb_sim_cos_run (TbSimCard *card, GRand *rand, const guint8 *apdu, gsize size,
                        GByteArray *answer);
/* The reader's side of external authentication: gets a challenge, and answers it. */
guint16 tb_sim_cos_authenticate (TbSimCard *card, GRand *rand, guint8 id, const guint8 *key,
                                 gsize size);
/* What file 0005 (`index` 0) or 0006 holds. */
#define TB_SIM_COS_FILE_SIZE 32
guint8 *tb_sim_cos_file (TbSimCard *card, guint index);
