/* An NTAG or Ultralight behind the LS68: lock bits, one-way bits and the password. */
#include "sim/hf/tb-sim-hf.h"

#include "card/hf/tb-memory.h"
#include "card/hf/tb-ntag.h"
#include "core/tb-bytes.h"

#define PAGES_A_READ 4

typedef struct {
  guint count;
} WrongPasswords;

/* The first page that is out of reach as things stand. */
static guint
first_barred (TbSimCard *card, gboolean reading)
{
  TbNtagLayout layout = tb_ntag_layout (card->image);
  TbNtagGuard guard = tb_ntag_guard (card->image);

  if (reading && layout.des_key > 0)
    return layout.des_key;
  if (TB_SIM_TYPE_A (card)->key != TB_KEY_NONE || (reading && !guard.reads))
    return card->image->n_blocks;
  return guard.first_page;
}

static guint8
authenticate (TbSimCard *card, const guint8 *password)
{
  WrongPasswords *wrong = TB_SIM_CARD_STORE (card, WrongPasswords);
  guint page = tb_ntag_layout (card->image).password, limit = tb_ntag_guard (card->image).limit;

  if (page == 0)
    return TB_SIM_WRONG_CARD;
  if (limit > 0 && wrong->count > limit)
    return TB_SIM_WRONG_KEY;
  if (!tb_card_image_is_block_known (card->image, page) ||
      memcmp (password, tb_card_image_block (card->image, page), TB_PASSWORD_SIZE) != 0) {
    wrong->count += limit > 0;
    return TB_SIM_WRONG_KEY;
  }
  wrong->count = 0;
  TB_SIM_TYPE_A (card)->key = TB_KEY_A;
  return TB_SIM_OK;
}

static guint8
write_page (TbSimCard *card, guint page, const guint8 *data)
{
  const TbCardImage *image = card->image;
  TbNtagLayout layout = tb_ntag_layout (image);
  guint8 bytes[TB_NTAG_PAGE_SIZE], frozen[TB_NTAG_PAGE_SIZE] = { 0 };

  if (page >= first_barred (card, FALSE) || tb_memory_is_locked (image, page))
    return TB_SIM_REFUSED;
  const guint8 *old = tb_card_image_block (image, page);
  gboolean locks = page == TB_NTAG_LOCK_PAGE || page == layout.dynamic_lock;

  if (locks) {
    tb_ntag_frozen_bits (image, page, frozen);
    if (page == TB_NTAG_LOCK_PAGE)
      frozen[0] = frozen[1] = 0xFF;
    else
      frozen[3] = 0xFF;
  }
  for (guint i = 0; i < sizeof bytes; i++)
    bytes[i] = locks || page == TB_NTAG_CC_PAGE ? old[i] | (data[i] & ~frozen[i]) : data[i];
  if (page == layout.counter)
    tb_put_le (bytes, sizeof bytes, MIN (tb_get_le (old, 2) + tb_get_le (data, 2), G_MAXUINT16));
  tb_sim_hf_store (card, page, bytes);
  return TB_SIM_OK;
}

static void
serve_authenticate (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = tb_sim_a_selected (sim, request, TB_FAMILY_NTAG);

  if (card == NULL)
    return;
  const guint8 *pack = tb_card_image_block (card->image, tb_ntag_layout (card->image).pack);

  tb_sim_a_answer (sim, request, card,
                   authenticate (card, tb_message_bytes (request, "password", NULL)),
                   TB_ARGS (TB_BYTES ("pack", pack, 2)));
}

static void
serve_identity (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = tb_sim_a_selected (sim, request, TB_FAMILY_NTAG);
  guint8 usual[8];

  if (card == NULL)
    return;
  const TbCardImage *image = card->image;

  if (!tb_ntag_usual_version (image, usual))
    tb_sim_a_answer (sim, request, card, TB_SIM_WRONG_CARD, NULL);
  else if (g_str_equal (request->command->name, "ntag-signature"))
    tb_sim_reply (sim, request,
                  TB_ARGS (TB_BYTES ("signature", image->signature, sizeof image->signature)));
  else
    tb_sim_reply (
        sim, request,
        TB_ARGS (TB_BYTES ("version", image->has_version ? image->version : usual, sizeof usual)));
}

static void
serve_read (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = tb_sim_a_selected (sim, request, TB_FAMILY_NTAG);
  guint8 bytes[PAGES_A_READ * TB_NTAG_PAGE_SIZE] = { 0 };
  guint first = tb_message_number (request, "page");

  if (card == NULL)
    return;
  guint end = first_barred (card, TRUE);

  for (guint i = 0; i < PAGES_A_READ && first < end; i++) {
    guint page = (first + i) % end;

    if (!tb_memory_is_hidden (card->image, page, 0))
      memcpy (bytes + i * TB_NTAG_PAGE_SIZE, tb_card_image_block (card->image, page),
              TB_NTAG_PAGE_SIZE);
  }
  tb_sim_a_answer (sim, request, card, first < end ? TB_SIM_OK : TB_SIM_REFUSED,
                   TB_ARGS (TB_BYTES ("data", bytes, sizeof bytes)));
}

static void
serve_write (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = tb_sim_a_selected (sim, request, TB_FAMILY_NTAG);

  if (card != NULL)
    tb_sim_a_answer (sim, request, card,
                     write_page (card, tb_message_number (request, "page"),
                                 tb_message_bytes (request, "data", NULL)),
                     NULL);
}

/* The vendor does not say what the reader sends for this. Its last byte is taken for AUTH0. */
static void
serve_set_password (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = tb_sim_a_selected (sim, request, TB_FAMILY_NTAG);
  guint8 cfg0[TB_NTAG_PAGE_SIZE];

  if (card == NULL)
    return;
  TbNtagLayout layout = tb_ntag_layout (card->image);
  guint8 status = authenticate (card, tb_message_bytes (request, "old-password", NULL));

  memcpy (cfg0, tb_card_image_block (card->image, layout.cfg0), sizeof cfg0);
  cfg0[3] = tb_message_number (request, "page");
  if (status == TB_SIM_OK)
    status = write_page (card, layout.password, tb_message_bytes (request, "new-password", NULL));
  if (status == TB_SIM_OK)
    status = write_page (card, layout.cfg0, cfg0);
  tb_sim_a_answer (sim, request, card, status, NULL);
}

const TbSimHandler tb_sim_ls68_ntag_handlers[] = {
  { "ntag-authenticate", serve_authenticate },
  { "ntag-version", serve_identity },
  { "ntag-signature", serve_identity },
  { "ntag-read", serve_read },
  { "ntag-write", serve_write },
  { "ntag-set-password", serve_set_password },
  { 0 },
};
