/* SRI512 cards behind the LS68: anticollision by slots, one-time blocks and down-counters. */
#include "sim/hf/tb-sim-hf.h"

#include "card/hf/tb-memory.h"
#include "card/hf/tb-sri.h"
#include "core/tb-bytes.h"

#define SLOT_MASK 0x0F

typedef enum {
  SRI_READY,
  SRI_INVENTORY,
  SRI_SELECTED,
  SRI_DESELECTED,
  SRI_COMPLETED,
} SriPhase;

typedef struct {
  SriPhase phase;
  guint8 chip_id;
  gboolean reloaded; /* the one-time blocks take any value, until the next select */
} SriState;

#define STATE_OF(card) TB_SIM_CARD_STATE ((TbSimCard *) (card), SriState)

static GPtrArray *
cards_in (TbSim *sim, SriPhase phase)
{
  GPtrArray *cards = tb_sim_hf_cards (sim, TB_FAMILY_SRI);

  for (guint i = cards->len; i > 0; i--)
    if (STATE_OF (cards->pdata[i - 1])->phase != phase)
      g_ptr_array_remove_index (cards, i - 1);
  return cards;
}

static void
move_cards (TbSim *sim, SriPhase from, SriPhase to)
{
  g_autoptr (GPtrArray) cards = cards_in (sim, from);

  for (guint i = 0; i < cards->len; i++)
    STATE_OF (cards->pdata[i])->phase = to;
}

/* The cards in anticollision draw the `drawn` bits of their chip IDs anew. Then those answer whose
 * `heard` bits are `slot`. Equal answers do not collide. */
static void
call_slot (TbSim *sim, const TbMessage *request, guint8 drawn, guint8 heard, guint8 slot)
{
  g_autoptr (GPtrArray) cards = cards_in (sim, SRI_INVENTORY);
  guint8 status = TB_SIM_NO_CARD, id = 0;

  for (guint i = 0; i < cards->len; i++) {
    SriState *state = STATE_OF (cards->pdata[i]);

    state->chip_id = (state->chip_id & ~drawn) | (g_rand_int (tb_sim_rand (sim)) & drawn);
    if ((state->chip_id & heard) != slot)
      continue;
    if (status == TB_SIM_NO_CARD)
      status = TB_SIM_OK;
    else if (id != state->chip_id)
      status = TB_SIM_COLLISION;
    id = state->chip_id;
  }
  tb_sim_hf_answer (sim, request, status, TB_ARGS (TB_NUM ("chip-id", id)));
}

static void
serve_initiate (TbSim *sim, const TbMessage *request)
{
  move_cards (sim, SRI_READY, SRI_INVENTORY);
  call_slot (sim, request, 0xFF, 0, 0);
}

static void
serve_first_slot (TbSim *sim, const TbMessage *request)
{
  call_slot (sim, request, SLOT_MASK, SLOT_MASK, 0);
}

static void
serve_slot (TbSim *sim, const TbMessage *request)
{
  call_slot (sim, request, 0, SLOT_MASK, tb_message_number (request, "slot"));
}

static void
serve_select (TbSim *sim, const TbMessage *request)
{
  g_autoptr (GPtrArray) cards = tb_sim_hf_cards (sim, TB_FAMILY_SRI);
  guint8 id = tb_message_number (request, "chip-id"), status = TB_SIM_NO_CARD;

  move_cards (sim, SRI_SELECTED, SRI_DESELECTED);
  for (guint i = 0; i < cards->len; i++) {
    SriState *state = STATE_OF (cards->pdata[i]);

    if ((state->phase == SRI_INVENTORY || state->phase == SRI_DESELECTED) && state->chip_id == id) {
      *state = (SriState){ .phase = SRI_SELECTED, .chip_id = id };
      status = TB_SIM_OK;
    }
  }
  tb_sim_hf_answer (sim, request, status, TB_ARGS (TB_NUM ("chip-id", id)));
}

/* The one card that is selected; else it refuses the request. */
static TbSimCard *
selected_card (TbSim *sim, const TbMessage *request)
{
  g_autoptr (GPtrArray) cards = cards_in (sim, SRI_SELECTED);

  if (cards->len == 1)
    return cards->pdata[0];
  tb_sim_refuse (sim, request, cards->len == 0 ? TB_SIM_NO_CARD : TB_SIM_COLLISION);
  return NULL;
}

static void
serve_uid (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = selected_card (sim, request);

  if (card != NULL)
    tb_sim_reply (sim, request, TB_ARGS (TB_BYTES ("uid", card->image->uid, TB_SRI_UID_SIZE)));
}

static void
serve_read (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = selected_card (sim, request);
  guint index = 0;

  if (card == NULL)
    return;
  gboolean there =
      tb_memory_index_of (card->image, tb_message_number (request, "block"), &index, NULL);

  tb_sim_hf_answer (sim, request, there ? TB_SIM_OK : TB_SIM_SILENT,
                    TB_ARGS (TB_BYTES ("data", tb_card_image_block (card->image, index), 4)));
}

static void
write_block (TbSimCard *card, guint number, guint32 value)
{
  guint8 bytes[4];
  guint index = 0;

  if (!tb_memory_index_of (card->image, number, &index, NULL) ||
      tb_sri_is_locked (card->image, index))
    return;
  guint32 old = tb_get_le (tb_card_image_block (card->image, index), sizeof bytes);
  TbSriArea area = tb_sri_area (card->image, index);

  if (area == TB_SRI_COUNTER)
    value = MIN (value, old);
  else if (area == TB_SRI_SYSTEM || (area == TB_SRI_ONE_TIME && !STATE_OF (card)->reloaded))
    value &= old;
  if (index == TB_SRI_RELOAD_BLOCK && (value ^ old) >> TB_SRI_RELOAD_SHIFT != 0)
    STATE_OF (card)->reloaded = TRUE;
  tb_put_le (bytes, sizeof bytes, value);
  tb_sim_hf_store (card, index, bytes);
}

/* A card answers neither this nor the two below, so the reader reports success in any case. */
static void
serve_write (TbSim *sim, const TbMessage *request)
{
  g_autoptr (GPtrArray) cards = cards_in (sim, SRI_SELECTED);

  for (guint i = 0; i < cards->len; i++)
    write_block (cards->pdata[i], tb_message_number (request, "block"),
                 tb_get_le (tb_message_bytes (request, "data", NULL), 4));
  tb_sim_reply (sim, request, NULL);
}

static void
serve_reset (TbSim *sim, const TbMessage *request)
{
  move_cards (sim, SRI_SELECTED, SRI_INVENTORY);
  tb_sim_reply (sim, request, NULL);
}

static void
serve_completion (TbSim *sim, const TbMessage *request)
{
  move_cards (sim, SRI_SELECTED, SRI_COMPLETED);
  tb_sim_reply (sim, request, NULL);
}

const TbSimHandler tb_sim_ls68_sri_handlers[] = {
  { "sri-initiate", serve_initiate },
  { "sri-slot-0", serve_first_slot },
  { "sri-slot", serve_slot },
  { "sri-select", serve_select },
  { "sri-uid", serve_uid },
  { "sri-read", serve_read },
  { "sri-write", serve_write },
  { "sri-reset", serve_reset },
  { "sri-completion", serve_completion },
  { 0 },
};
