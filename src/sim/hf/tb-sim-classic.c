/* A MIFARE Classic behind the LS68: keys, access conditions and value blocks. */
#include "sim/hf/tb-sim-hf.h"

#include "card/hf/tb-classic-rules.h"

#define KEY_TYPE_B 0x61
#define ABSOLUTE 1
#define OPERATION_ADD 1

/* One block of the selected card. */
typedef struct {
  TbSimCard *card;
  guint block, sector;
  guint8 codes[4];
  gboolean blocked; /* by inconsistent access bits */
} Place;

static gboolean
find_place (TbSim *sim, const TbMessage *request, Place *place)
{
  gboolean absolute = tb_message_number (request, "addressing") == ABSOLUTE;
  guint sector = tb_message_number (request, "sector");
  guint block = tb_message_number (request, "block");

  if (!absolute && (sector > 39 || block >= tb_classic_sector_blocks (sector))) {
    tb_sim_refuse (sim, request, TB_SIM_BAD_ARGUMENT);
    return FALSE;
  }
  *place = (Place){ .card = tb_sim_a_selected (sim, request, TB_FAMILY_CLASSIC) };
  if (place->card == NULL)
    return FALSE;
  place->block = absolute ? block : tb_classic_first_block (sector) + block;
  place->sector = tb_classic_sector_of (place->block);
  place->blocked = !tb_classic_sector_codes (place->card->image, place->sector, place->codes);
  return TRUE;
}

static guint8
authenticate (const Place *place, const TbMessage *request)
{
  TbKeyKind kind = tb_message_number (request, "key-type") == KEY_TYPE_B ? TB_KEY_B : TB_KEY_A;
  TbSimTypeA *state = TB_SIM_TYPE_A (place->card);
  TbKey key;

  if (place->blocked || !tb_classic_sector_key (place->card->image, place->sector, kind, &key) ||
      memcmp (key.bytes, tb_message_bytes (request, "key", NULL), sizeof key.bytes) != 0)
    return TB_SIM_WRONG_KEY;
  state->key = kind;
  state->sector = place->sector;
  return TB_SIM_OK;
}

static guint8
check (const Place *place, TbClassicRight right)
{
  const TbSimTypeA *state = TB_SIM_TYPE_A (place->card);

  if (state->key == TB_KEY_NONE || state->sector != place->sector)
    return TB_SIM_NOT_AUTHENTICATED;
  if (place->blocked || (place->block == 0 && right != TB_CLASSIC_READ) ||
      !(tb_classic_allowed (place->codes, tb_classic_access_group (place->block), right) &
        state->key))
    return TB_SIM_REFUSED;
  return TB_SIM_OK;
}

static guint8
read_block (const Place *place, guint8 bytes[TB_CLASSIC_BLOCK_SIZE])
{
  gboolean trailer = tb_classic_is_trailer (place->block);
  guint8 status = check (place, trailer ? TB_CLASSIC_READ_ACCESS : TB_CLASSIC_READ);

  if (status != TB_SIM_OK)
    return status;
  memcpy (bytes, tb_card_image_block (place->card->image, place->block), TB_CLASSIC_BLOCK_SIZE);
  if (trailer)
    memset (bytes + TB_CLASSIC_KEY_A, 0, TB_CLASSIC_KEY_SIZE);
  if (trailer && check (place, TB_CLASSIC_READ_KEY_B) != TB_SIM_OK)
    memset (bytes + TB_CLASSIC_KEY_B, 0, TB_CLASSIC_KEY_SIZE);
  return TB_SIM_OK;
}

/* The card takes those parts that the key may write, even access bits that block the sector. */
static guint8
write_trailer (const Place *place, const guint8 *bytes)
{
  static const struct {
    TbClassicRight right;
    guint offset, size;
  } parts[] = {
    { TB_CLASSIC_WRITE_KEY_A, TB_CLASSIC_KEY_A, TB_CLASSIC_KEY_SIZE },
    { TB_CLASSIC_WRITE_ACCESS, TB_CLASSIC_ACCESS, TB_CLASSIC_KEY_B - TB_CLASSIC_ACCESS },
    { TB_CLASSIC_WRITE_KEY_B, TB_CLASSIC_KEY_B, TB_CLASSIC_KEY_SIZE },
  };
  guint8 status = check (place, TB_CLASSIC_WRITE_ACCESS);

  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++) {
    if (check (place, parts[i].right) != TB_SIM_OK)
      continue;
    status = TB_SIM_OK;
    if (!place->card->forgetful)
      tb_card_image_set (place->card->image, place->block, parts[i].offset, bytes + parts[i].offset,
                         parts[i].size);
  }
  return status;
}

static guint8
write_block (const Place *place, const guint8 *bytes)
{
  if (tb_classic_is_trailer (place->block))
    return write_trailer (place, bytes);
  guint8 status = check (place, TB_CLASSIC_WRITE);

  if (status == TB_SIM_OK)
    tb_sim_hf_store (place->card, place->block, bytes);
  return status;
}

/* Authenticates where the request has a key, and writes where it has data; else it reads. */
static void
serve_block (TbSim *sim, const TbMessage *request)
{
  const guint8 *data = tb_message_bytes (request, "data", NULL);
  guint8 bytes[TB_CLASSIC_BLOCK_SIZE], status = TB_SIM_OK;
  Place place;

  if (!find_place (sim, request, &place))
    return;
  if (tb_message_has (request, "key"))
    status = authenticate (&place, request);
  if (status == TB_SIM_OK)
    status = data != NULL ? write_block (&place, data) : read_block (&place, bytes);
  tb_sim_a_answer (sim, request, place.card, status,
                   data != NULL ? NULL : TB_ARGS (TB_BYTES ("data", bytes, sizeof bytes)));
}

static void
serve_authenticate (TbSim *sim, const TbMessage *request)
{
  Place place;

  if (find_place (sim, request, &place))
    tb_sim_a_answer (sim, request, place.card, authenticate (&place, request), NULL);
}

static void
serve_wallet_init (TbSim *sim, const TbMessage *request)
{
  guint8 bytes[TB_CLASSIC_BLOCK_SIZE];
  Place place;

  if (!find_place (sim, request, &place))
    return;
  tb_classic_value_encode (tb_message_number (request, "amount"), place.block, bytes);
  tb_sim_a_answer (sim, request, place.card, write_block (&place, bytes), NULL);
}

static guint8
read_value (const Place *place, TbClassicRight right, gint32 *value, guint8 *address)
{
  guint8 status = check (place, right);

  if (status == TB_SIM_OK &&
      !tb_classic_value_decode (tb_card_image_block (place->card->image, place->block), value,
                                address))
    return TB_SIM_REFUSED;
  return status;
}

static void
serve_wallet_balance (TbSim *sim, const TbMessage *request)
{
  gint32 value = 0;
  Place place;

  if (!find_place (sim, request, &place))
    return;
  guint8 status = read_value (&place, TB_CLASSIC_READ, &value, NULL);

  tb_sim_a_answer (sim, request, place.card, status, TB_ARGS (TB_NUM ("balance", value)));
}

/* The card goes below zero, and wraps round, without complaint. */
static void
serve_wallet_change (TbSim *sim, const TbMessage *request)
{
  gboolean adds = tb_message_number (request, "operation") == OPERATION_ADD;
  guint32 amount = tb_message_number (request, "amount");
  guint8 bytes[TB_CLASSIC_BLOCK_SIZE], address = 0;
  gint32 value = 0;
  Place place;

  if (!find_place (sim, request, &place))
    return;
  guint8 status =
      read_value (&place, adds ? TB_CLASSIC_ADD : TB_CLASSIC_SUBTRACT, &value, &address);

  if (status == TB_SIM_OK) {
    tb_classic_value_encode ((gint32) (adds ? value + amount : value - amount), address, bytes);
    tb_sim_hf_store (place.card, place.block, bytes);
  }
  tb_sim_a_answer (sim, request, place.card, status, NULL);
}

const TbSimHandler tb_sim_ls68_classic_handlers[] = {
  { "m1-authenticate", serve_authenticate },
  { "m1-read", serve_block },
  { "m1-write", serve_block },
  { "m1-compound", serve_block },
  { "m1-wallet-init", serve_wallet_init },
  { "m1-wallet-balance", serve_wallet_balance },
  { "m1-wallet-change", serve_wallet_change },
  { 0 },
};
