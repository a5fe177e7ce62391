/* A simulated card or tag, and the catalogue of those that the tray offers. */
#pragma once

#include "card/tb-card-image.h"
#include "protocol/tb-protocol.h"

/* Reference-counted. While it lies on a reader that another thread serves, touch it only between
 * tb_sim_lock() and tb_sim_unlock(). */
typedef struct {
  TbCardImage *image; /* the truth, keys and passwords included */
  gboolean forgetful; /* it acknowledges every change, and stores none */
  /*< private >*/
  GData *state, *store;
} TbSimCard;

/* Takes `image`. Any card's image will do, such as one from a dump file. */
TbSimCard *tb_sim_card_new (TbCardImage *image);
TbSimCard *tb_sim_card_ref (TbSimCard *card);
void tb_sim_card_unref (TbSimCard *card);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbSimCard, tb_sim_card_unref)

/* A struct of the given type that belongs to the card, zeroed when first asked for. STATE is lost
 * with the card's power (selection, authentication); STORE lasts (a count of failed tries). */
#define TB_SIM_CARD_STATE(card, Type) ((Type *) tb_sim_slot (&(card)->state, #Type, sizeof (Type)))
#define TB_SIM_CARD_STORE(card, Type) ((Type *) tb_sim_slot (&(card)->store, #Type, sizeof (Type)))
void *tb_sim_slot (GData **slots, const char *name, gsize size);
void tb_sim_card_power_off (TbSimCard *card);

typedef struct {
  const char *id;    /* "mfc1k", "mfc1k-used"; NULL ends a table */
  const char *label; /* for gettext */
  TbCardType type;
  /* Each `serial` gives a card with another identity. 0 is the vendor document's, if it has one. */
  TbSimCard *(*create) (guint serial);
} TbSimModel;

/* The const TbSimModel rows that the reader can read. */
GPtrArray *tb_sim_models_for (const TbProtocol *protocol);
gboolean tb_sim_reads (const TbProtocol *protocol, TbCardType type);
const TbSimModel *tb_sim_model_find (const char *id);
/* The model must exist. */
TbSimCard *tb_sim_card_create (const char *model_id, guint serial);
