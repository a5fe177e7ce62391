/* Finding and selecting an ISO 14443A card, and the resident ID card's serial number. */
#include "sim/hf/tb-sim-hf.h"

#include "card/hf/tb-iso14443.h"
#include "core/tb-bytes.h"

#define WAKE_UP 0x52
#define FIRST_LEVEL 0x93
#define CASCADE_TAG 0x88
#define SAK_GOES_ON 0x04

void
tb_sim_hf_answer (TbSim *sim, const TbMessage *request, guint8 status, const TbArg *args)
{
  if (status == TB_SIM_OK)
    tb_sim_reply (sim, request, args);
  else
    tb_sim_refuse (sim, request, status);
}

GPtrArray *
tb_sim_hf_cards (TbSim *sim, TbCardFamily family)
{
  GPtrArray *all = tb_sim_cards (sim), *cards = g_ptr_array_new ();

  for (guint i = 0; i < all->len; i++) {
    TbSimCard *card = all->pdata[i];

    if (tb_card_info (card->image->type)->family == family)
      g_ptr_array_add (cards, card);
  }
  return cards;
}

void
tb_sim_hf_store (TbSimCard *card, guint index, const guint8 *bytes)
{
  if (!card->forgetful)
    tb_card_image_set_block (card->image, index, bytes);
}

/* Some dump files have no UID; such a card has four zeros. */
static gsize
uid_size (const TbCardImage *image)
{
  return image->uid_size == 7 || image->uid_size == 10 ? image->uid_size : 4;
}

/* FALSE for a card of another standard. */
static gboolean
first_answers (const TbCardImage *image, guint16 *atqa, guint8 *sak)
{
  if (!tb_iso14443_usual_answers (image->type, uid_size (image), atqa, sak))
    return FALSE;
  if (image->has_atqa) {
    *atqa = image->atqa;
    *sak = image->sak;
  }
  return TRUE;
}

static void
deselect (TbSimCard *card)
{
  TbSimTypeA *state = TB_SIM_TYPE_A (card);

  *state = (TbSimTypeA){ .halted = state->halted };
}

/* The reader repeats a request that gets no answer, so one that is selected answers too. */
TbSimCard *
tb_sim_a_request (TbSim *sim, guint8 mode)
{
  GPtrArray *cards = tb_sim_cards (sim);
  TbSimCard *winner = NULL;
  guint16 atqa;
  guint8 sak;

  for (guint i = 0; i < cards->len; i++) {
    TbSimCard *card = cards->pdata[i];
    TbSimTypeA *state = TB_SIM_TYPE_A (card);

    if (!first_answers (card->image, &atqa, &sak))
      continue;
    if (state->phase >= TB_SIM_A_APDUS) {
      state->phase = TB_SIM_A_CONFUSED;
      continue;
    }
    deselect (card);
    if (winner == NULL && (mode == WAKE_UP || !state->halted)) {
      state->phase = TB_SIM_A_READY;
      winner = card;
    }
  }
  return winner;
}

TbSimCard *
tb_sim_a_card (TbSim *sim, TbSimPhase phase)
{
  GPtrArray *cards = tb_sim_cards (sim);

  for (guint i = 0; i < cards->len; i++)
    if (TB_SIM_TYPE_A ((TbSimCard *) cards->pdata[i])->phase == phase)
      return cards->pdata[i];
  return NULL;
}

TbSimCard *
tb_sim_a_selected (TbSim *sim, const TbMessage *request, TbCardFamily family)
{
  TbSimCard *card = tb_sim_a_card (sim, TB_SIM_A_SELECTED);

  if (card == NULL)
    tb_sim_refuse (sim, request, TB_SIM_NO_CARD);
  else if (tb_card_info (card->image->type)->family != family)
    tb_sim_a_answer (sim, request, card, TB_SIM_WRONG_CARD, NULL);
  else
    return card;
  return NULL;
}

void
tb_sim_a_answer (TbSim *sim, const TbMessage *request, TbSimCard *card, guint8 status,
                 const TbArg *args)
{
  if (status != TB_SIM_OK)
    deselect (card);
  tb_sim_hf_answer (sim, request, status, args);
}

static void
serve_request (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = tb_sim_a_request (sim, tb_message_number (request, "mode"));
  guint16 atqa = 0;
  guint8 sak, bytes[2];

  if (card != NULL)
    first_answers (card->image, &atqa, &sak);
  tb_put_le (bytes, sizeof bytes, atqa);
  tb_sim_hf_answer (sim, request, card != NULL ? TB_SIM_OK : TB_SIM_NO_CARD,
                    TB_ARGS (TB_BYTES ("atqa", bytes, sizeof bytes)));
}

/* The card that is ready at the request's level; else it refuses, and returns NULL. */
static TbSimCard *
ready_card (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = tb_sim_a_card (sim, TB_SIM_A_READY);

  if (card == NULL)
    tb_sim_refuse (sim, request, TB_SIM_NO_CARD);
  else if (tb_message_number (request, "level") != FIRST_LEVEL + 2 * TB_SIM_TYPE_A (card)->level)
    tb_sim_a_answer (sim, request, card, TB_SIM_NO_CARD, NULL);
  else
    return card;
  return NULL;
}

static gboolean
is_last_level (TbSimCard *card)
{
  return TB_SIM_TYPE_A (card)->level * 3 + 4 == uid_size (card->image);
}

static void
serve_anticollision (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = ready_card (sim, request);
  guint8 part[4] = { CASCADE_TAG };

  if (card == NULL)
    return;
  gsize skip = is_last_level (card) ? 0 : 1;

  memcpy (part + skip, card->image->uid + TB_SIM_TYPE_A (card)->level * 3, sizeof part - skip);
  TB_SIM_TYPE_A (card)->heard = TRUE;
  tb_sim_reply (sim, request, TB_ARGS (TB_BYTES ("uid", part, sizeof part)));
}

static void
serve_select (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = ready_card (sim, request);
  guint8 sak = SAK_GOES_ON;
  guint16 atqa;

  if (card == NULL)
    return;
  TbSimTypeA *state = TB_SIM_TYPE_A (card);
  guint8 status = state->heard ? TB_SIM_OK : TB_SIM_NO_CARD;

  if (is_last_level (card)) {
    first_answers (card->image, &atqa, &sak);
    state->phase = TB_SIM_A_SELECTED;
  }
  state->level++;
  state->heard = FALSE;
  tb_sim_a_answer (sim, request, card, status, TB_ARGS (TB_BYTES ("sak", &sak, 1)));
}

static void
serve_find (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = tb_sim_a_request (sim, WAKE_UP);

  if (card == NULL) {
    tb_sim_refuse (sim, request, TB_SIM_NO_CARD);
    return;
  }
  TB_SIM_TYPE_A (card)->phase = TB_SIM_A_SELECTED;
  tb_sim_reply (sim, request, TB_ARGS (TB_BYTES ("uid", card->image->uid, uid_size (card->image))));
}

/* A card acknowledges a halt by silence, so it cannot fail. */
static void
serve_halt (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = tb_sim_a_card (sim, TB_SIM_A_SELECTED);

  if (card != NULL)
    *TB_SIM_TYPE_A (card) = (TbSimTypeA){ .halted = TRUE };
  tb_sim_reply (sim, request, NULL);
}

static void
serve_resident_id (TbSim *sim, const TbMessage *request)
{
  g_autoptr (GPtrArray) cards = tb_sim_hf_cards (sim, TB_FAMILY_BADGE);

  for (guint i = 0; i < cards->len; i++) {
    const TbCardImage *image = ((TbSimCard *) cards->pdata[i])->image;

    if (image->type == TB_CARD_RESIDENT_ID) {
      tb_sim_reply (sim, request, TB_ARGS (TB_BYTES ("uid", image->uid, 8)));
      return;
    }
  }
  tb_sim_refuse (sim, request, TB_SIM_NO_CARD);
}

const TbSimHandler tb_sim_ls68_iso14443_handlers[] = {
  { "a-request", serve_request },
  { "a-anticollision", serve_anticollision },
  { "a-select", serve_select },
  { "a-find", serve_find },
  { "a-halt", serve_halt },
  { "resident-id", serve_resident_id },
  { 0 },
};
