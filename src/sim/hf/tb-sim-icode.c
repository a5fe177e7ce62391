/* An ICODE2 behind the LS68: quiet and selected states, and permanent locks. */
#include "sim/hf/tb-sim-hf.h"

#include "card/hf/tb-icode.h"
#include "core/tb-bytes.h"

#define ALL_INFORMATION 0x0F

typedef struct {
  gboolean quiet, selected;
} IcodeState;

#define STATE_OF(card) TB_SIM_CARD_STATE ((TbSimCard *) (card), IcodeState)

/* The card that the request addresses, or else the selected one. With none it refuses. */
static TbSimCard *
find_card (TbSim *sim, const TbMessage *request)
{
  g_autoptr (GPtrArray) cards = tb_sim_hf_cards (sim, TB_FAMILY_ICODE);
  const guint8 *sent = tb_message_bytes (request, "uid", NULL);
  guint8 uid[TB_ICODE_UID_SIZE];

  if (sent != NULL)
    tb_copy_reversed (uid, sent, sizeof uid);
  for (guint i = 0; i < cards->len; i++) {
    TbSimCard *card = cards->pdata[i];

    if (sent != NULL ? memcmp (card->image->uid, uid, sizeof uid) == 0 : STATE_OF (card)->selected)
      return card;
  }
  tb_sim_refuse (sim, request, TB_SIM_NO_CARD);
  return NULL;
}

/* The same, where the card must have the request's blocks. */
static TbSimCard *
find_blocks (TbSim *sim, const TbMessage *request, guint *first, guint *count)
{
  TbSimCard *card = find_card (sim, request);

  *first = tb_message_number (request, "block");
  *count = tb_message_has (request, "count") ? tb_message_number (request, "count") : 1;
  if (card == NULL)
    return NULL;
  if (*count == 0 || *count > TB_ICODE_READ_MAX)
    tb_sim_refuse (sim, request, TB_SIM_BAD_ARGUMENT);
  else if (*first + *count > card->image->n_blocks)
    tb_sim_refuse (sim, request, TB_SIM_REFUSED);
  else
    return card;
  return NULL;
}

/* Answers a change, and returns whether the card stores it. */
static gboolean
takes_change (TbSim *sim, const TbMessage *request, const TbSimCard *card, gboolean locked)
{
  tb_sim_hf_answer (sim, request, locked ? TB_SIM_REFUSED : TB_SIM_OK, NULL);
  return !locked && !card->forgetful;
}

static void
serve_inventory (TbSim *sim, const TbMessage *request)
{
  g_autoptr (GPtrArray) cards = tb_sim_hf_cards (sim, TB_FAMILY_ICODE);

  for (guint i = cards->len; i > 0; i--)
    if (STATE_OF (cards->pdata[i - 1])->quiet)
      g_ptr_array_remove_index (cards, i - 1);
  if (cards->len != 1) {
    tb_sim_refuse (sim, request, cards->len == 0 ? TB_SIM_NO_CARD : TB_SIM_COLLISION);
    return;
  }
  const TbCardImage *image = ((TbSimCard *) cards->pdata[0])->image;

  tb_sim_reply (
      sim, request,
      TB_ARGS (TB_NUM ("dsfid", image->dsfid), TB_BYTES ("uid", image->uid, TB_ICODE_UID_SIZE)));
}

/* Quiet, select and reset. */
static void
serve_state (TbSim *sim, const TbMessage *request)
{
  g_autoptr (GPtrArray) cards = tb_sim_hf_cards (sim, TB_FAMILY_ICODE);
  IcodeState next = { .quiet = g_str_equal (request->command->name, "icode-quiet"),
                      .selected = g_str_equal (request->command->name, "icode-select") };

  for (guint i = 0; i < cards->len && next.selected; i++)
    STATE_OF (cards->pdata[i])->selected = FALSE;
  TbSimCard *card = find_card (sim, request);

  if (card != NULL) {
    *STATE_OF (card) = next;
    tb_sim_reply (sim, request, NULL);
  }
}

static void
serve_read (TbSim *sim, const TbMessage *request)
{
  guint first, count;
  TbSimCard *card = find_blocks (sim, request, &first, &count);

  if (card != NULL)
    tb_sim_reply (sim, request,
                  TB_ARGS (TB_BYTES ("data", tb_card_image_block (card->image, first),
                                     count * card->image->block_size)));
}

static void
serve_security (TbSim *sim, const TbMessage *request)
{
  guint first, count;
  TbSimCard *card = find_blocks (sim, request, &first, &count);

  if (card != NULL)
    tb_sim_reply (sim, request, TB_ARGS (TB_BYTES ("locks", card->image->locked + first, count)));
}

/* A write, or with no data a lock. */
static void
serve_block_change (TbSim *sim, const TbMessage *request)
{
  const guint8 *data = tb_message_bytes (request, "data", NULL);
  guint block, count;
  TbSimCard *card = find_blocks (sim, request, &block, &count);

  if (card == NULL || !takes_change (sim, request, card, card->image->locked[block]))
    return;
  if (data != NULL)
    tb_card_image_set_block (card->image, block, data);
  else
    card->image->locked[block] = 1;
}

/* A write of the AFI or the DSFID, or with no value a lock. */
static void
serve_field_change (TbSim *sim, const TbMessage *request)
{
  gboolean afi = g_str_has_suffix (request->command->name, "afi");
  const guint8 *value = tb_message_bytes (request, afi ? "afi" : "dsfid", NULL);
  TbSimCard *card = find_card (sim, request);

  if (card == NULL)
    return;
  gboolean *locked = afi ? &card->image->afi_locked : &card->image->dsfid_locked;

  if (!takes_change (sim, request, card, *locked))
    return;
  if (value != NULL)
    *(afi ? &card->image->afi : &card->image->dsfid) = *value;
  else
    *locked = TRUE;
}

static void
serve_info (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = find_card (sim, request);

  if (card == NULL)
    return;
  const TbCardImage *image = card->image;
  guint8 info[] = { image->dsfid, image->afi, image->n_blocks - 1, image->block_size - 1,
                    image->ic_reference };

  tb_sim_reply (sim, request,
                TB_ARGS (TB_NUM ("flags", ALL_INFORMATION),
                         TB_BYTES ("uid", image->uid, TB_ICODE_UID_SIZE),
                         TB_BYTES ("info", info, sizeof info)));
}

const TbSimHandler tb_sim_ls68_icode_handlers[] = {
  { "icode-inventory", serve_inventory },
  { "icode-quiet", serve_state },
  { "icode-select", serve_state },
  { "icode-reset", serve_state },
  { "icode-read", serve_read },
  { "icode-security", serve_security },
  { "icode-write", serve_block_change },
  { "icode-lock", serve_block_change },
  { "icode-write-afi", serve_field_change },
  { "icode-lock-afi", serve_field_change },
  { "icode-write-dsfid", serve_field_change },
  { "icode-lock-dsfid", serve_field_change },
  { "icode-info", serve_info },
  { 0 },
};
