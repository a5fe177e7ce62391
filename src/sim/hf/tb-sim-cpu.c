/* The LS68's CPU card commands. Reader and card each remember whether the card is active. */
#include "sim/hf/tb-sim-hf.h"

#include "core/tb-bytes.h"

typedef struct {
  gboolean active;
} Ls68Cpu;

void
tb_sim_ls68_hf_reset (TbSim *sim)
{
  TB_SIM_STATE (sim, Ls68Cpu)->active = FALSE;
}

static void
serve_activate (TbSim *sim, const TbMessage *request)
{
  guint8 ats[16] = { 0x10, 0x78, 0x80, 0x90, 0x02, 0x20, 0x90 };

  if (TB_SIM_STATE (sim, Ls68Cpu)->active) {
    tb_sim_refuse (sim, request, TB_SIM_ALREADY_ACTIVE);
    return;
  }
  TbSimCard *card = tb_sim_a_request (sim, tb_message_number (request, "mode"));

  if (card == NULL) {
    tb_sim_refuse (sim, request, TB_SIM_NO_CARD);
  } else if (tb_card_info (card->image->type)->family != TB_FAMILY_CPU) {
    tb_sim_a_answer (sim, request, card, TB_SIM_WRONG_CARD, NULL);
  } else {
    TB_SIM_STATE (sim, Ls68Cpu)->active = TRUE;
    TB_SIM_TYPE_A (card)->phase = TB_SIM_A_APDUS;
    tb_sim_cos_start (card);
    memcpy (ats + 12, card->image->uid, 4);
    tb_sim_reply (sim, request, TB_ARGS (TB_BYTES ("ats", ats, sizeof ats)));
  }
}

/* Else it refuses the request, and returns NULL. */
static TbSimCard *
active_card (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = tb_sim_a_card (sim, TB_SIM_A_APDUS);

  if (!TB_SIM_STATE (sim, Ls68Cpu)->active)
    tb_sim_refuse (sim, request, TB_SIM_NOT_ACTIVE);
  else if (card == NULL)
    tb_sim_refuse (sim, request,
                   tb_sim_a_card (sim, TB_SIM_A_CONFUSED) != NULL ? TB_SIM_SILENT : TB_SIM_NO_CARD);
  else
    return card;
  return NULL;
}

static void
serve_deactivate (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = active_card (sim, request);

  tb_sim_ls68_hf_reset (sim);
  if (card != NULL) {
    *TB_SIM_TYPE_A (card) = (TbSimTypeA){ .halted = TRUE };
    tb_sim_reply (sim, request, NULL);
  }
}

static void
serve_apdu (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = active_card (sim, request);
  g_autoptr (GByteArray) answer = g_byte_array_sized_new (TB_SIM_COS_FILE_SIZE);
  gsize size = 0;
  const guint8 *apdu = tb_message_bytes (request, "apdu", &size);
  guint8 sw[2];

  if (card == NULL)
    return;
  tb_put_be (sw, sizeof sw, tb_sim_cos_run (card, tb_sim_rand (sim), apdu, size, answer));
  tb_sim_reply (
      sim, request,
      TB_ARGS (TB_BYTES ("data", answer->data, answer->len), TB_BYTES ("sw", sw, sizeof sw)));
}

static void
serve_authenticate (TbSim *sim, const TbMessage *request)
{
  TbSimCard *card = active_card (sim, request);
  gsize size = 0;
  const guint8 *key = tb_message_bytes (request, "key", &size);
  guint8 sw[2];

  if (card == NULL)
    return;
  if (size != 8 && size != 16) {
    tb_sim_refuse (sim, request, TB_SIM_BAD_ARGUMENT);
    return;
  }
  tb_put_be (sw, sizeof sw,
             tb_sim_cos_authenticate (card, tb_sim_rand (sim),
                                      tb_message_number (request, "key-id"), key, size));
  tb_sim_reply (sim, request, TB_ARGS (TB_BYTES ("sw", sw, sizeof sw)));
}

const TbSimHandler tb_sim_ls68_cpu_handlers[] = {
  { "cpu-activate", serve_activate },
  { "cpu-deactivate", serve_deactivate },
  { "cpu-apdu", serve_apdu },
  { "cpu-authenticate", serve_authenticate },
  { 0 },
};
