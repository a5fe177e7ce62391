/* The simulated LS68's own commands, and its auto-scan. The areas add the cards' commands. */
#include "sim/tb-sim-ls68.h"

#include "protocol/ls68/tb-ls68.h"

#define EEPROM_SIZE 0x80
#define EEPROM_USER_START 0x30
#define REPEAT_MS 1000

typedef struct {
  gboolean auto_scan;
  gboolean has_last;
  TbSighting last;
  guint8 eeprom[EEPROM_SIZE];
} Ls68;

typedef struct {
  gboolean reported;
} Ls68Scanned;

static gboolean
reads (TbCardType type)
{
  return type != TB_CARD_FDXB;
}

static gboolean
sight (TbSim *sim, TbSimCard *card, TbSighting *sighting)
{
  const TbCardImage *image = card->image;

  if (image->type == TB_CARD_GEN2)
    return tb_sim_gen2_sight (sim, card, sighting);
  if (image->type == TB_CARD_EM4100)
    *sighting = tb_sighting_make (TB_CARD_EM4X00, image->uid + 1, 4);
  else
    *sighting = tb_sighting_make (image->type, image->uid, image->uid_size);
  return reads (image->type) && sighting->id_size >= 4;
}

void
tb_sim_ls68_reply_card (TbSim *sim, const TbMessage *request, const TbSighting *sighting)
{
  guint8 payload[1 + TB_UID_MAX];
  gsize size = tb_ls68_report_payload (sighting, payload);

  tb_sim_reply (sim, request,
                TB_ARGS (TB_NUM ("type", payload[0]), TB_BYTES ("uid", payload + 1, size - 1)));
}

static void
auto_scan (TbSim *sim, gboolean again)
{
  Ls68 *self = TB_SIM_STATE (sim, Ls68);
  GPtrArray *cards = tb_sim_cards (sim);
  TbSighting sighting;

  for (guint i = 0; self->auto_scan && i < cards->len; i++) {
    TbSimCard *card = cards->pdata[i];
    Ls68Scanned *scanned = TB_SIM_CARD_STATE (card, Ls68Scanned);

    if ((again || !scanned->reported) && sight (sim, card, &sighting)) {
      scanned->reported = self->has_last = TRUE;
      self->last = sighting;
      tb_sim_report (sim, &sighting);
    }
  }
  tb_sim_set_timer (sim,
                    self->auto_scan && cards->len > 0 && tb_sim_get_pushing (sim) ? REPEAT_MS : -1);
}

static void
report_new (TbSim *sim)
{
  auto_scan (sim, FALSE);
}

static void
report_all (TbSim *sim)
{
  auto_scan (sim, TRUE);
}

static void
cut_field (TbSim *sim)
{
  GPtrArray *cards = tb_sim_cards (sim);

  for (guint i = 0; i < cards->len; i++)
    tb_sim_card_power_off (cards->pdata[i]);
  tb_sim_ls68_hf_reset (sim);
}

static void
serve_acknowledge (TbSim *sim, const TbMessage *request)
{
  tb_sim_reply (sim, request, NULL);
}

static void
serve_auto_scan_on (TbSim *sim, const TbMessage *request)
{
  TB_SIM_STATE (sim, Ls68)->auto_scan = TRUE;
  cut_field (sim);
  tb_sim_reply (sim, request, NULL);
  report_all (sim);
}

static void
serve_auto_scan_off (TbSim *sim, const TbMessage *request)
{
  TB_SIM_STATE (sim, Ls68)->auto_scan = FALSE;
  tb_sim_set_timer (sim, -1);
  tb_sim_reply (sim, request, NULL);
}

static void
serve_last_card (TbSim *sim, const TbMessage *request)
{
  const Ls68 *self = TB_SIM_STATE (sim, Ls68);

  if (self->has_last)
    tb_sim_ls68_reply_card (sim, request, &self->last);
  else
    tb_sim_refuse (sim, request, TB_LS68_NO_CARD);
}

static void
serve_antennas_off (TbSim *sim, const TbMessage *request)
{
  cut_field (sim);
  tb_sim_reply (sim, request, NULL);
}

static void
serve_scan (TbSim *sim, const TbMessage *request)
{
  GPtrArray *cards = tb_sim_cards (sim);
  TbSighting sighting;

  /* It tries each antenna in turn, so no card stays selected. */
  cut_field (sim);
  for (guint i = 0; i < cards->len; i++) {
    if (sight (sim, cards->pdata[i], &sighting)) {
      tb_sim_ls68_reply_card (sim, request, &sighting);
      return;
    }
  }
  tb_sim_refuse (sim, request, TB_LS68_NO_CARD);
}

static void
serve_eeprom (TbSim *sim, const TbMessage *request)
{
  guint8 *eeprom = TB_SIM_STATE (sim, Ls68)->eeprom;
  gsize address = tb_message_number (request, "address");
  gsize length = tb_message_number (request, "length");

  if (length == 0 || address + length > EEPROM_SIZE) {
    tb_sim_refuse (sim, request, TB_LS68_BAD_ARGUMENTS);
  } else if (tb_message_has (request, "data")) {
    memcpy (eeprom + address, tb_message_bytes (request, "data", NULL), length);
    tb_sim_reply (sim, request, NULL);
  } else {
    tb_sim_reply (sim, request, TB_ARGS (TB_BYTES ("data", eeprom + address, length)));
  }
}

static void
serve_set_baud (TbSim *sim, const TbMessage *request)
{
  static const guint rates[] = { 2400, 4800, 9600, 19200, 38400, 57600, 115200 };
  gsize code = tb_message_number (request, "rate");

  if (code < 1 || code > G_N_ELEMENTS (rates)) {
    tb_sim_refuse (sim, request, TB_LS68_BAD_ARGUMENTS);
    return;
  }
  tb_sim_reply (sim, request, NULL);
  tb_sim_set_baud (sim, rates[code - 1]);
}

static void
serve_serial_number (TbSim *sim, const TbMessage *request)
{
  /* Readers that share a bus have serial numbers of their own. */
  const guint8 serial[] = { 0xD1, 0x37, 0x3F, 0x55 ^ tb_sim_get_address (sim) };

  tb_sim_reply (sim, request, TB_ARGS (TB_BYTES ("serial", serial, sizeof serial)));
}

static const TbSimHandler handlers[] = {
  { "auto-scan-on", serve_auto_scan_on },
  { "auto-scan-off", serve_auto_scan_off },
  { "last-card", serve_last_card },
  { "buzzer-on", serve_acknowledge },
  { "buzzer-off", serve_acknowledge },
  { "antennas-off", serve_antennas_off },
  { "eeprom-read", serve_eeprom },
  { "eeprom-write", serve_eeprom },
  { "scan", serve_scan },
  { "set-baud", serve_set_baud },
  { "serial-number", serve_serial_number },
  { 0 },
};

/* The document says only that card commands need auto-scan off. Here they then find no card. */
static gboolean
admits (TbSim *sim, const TbMessage *request)
{
  if (!TB_SIM_STATE (sim, Ls68)->auto_scan)
    return TRUE;
  for (const TbSimHandler *own = handlers; own->command != NULL; own++)
    if (strcmp (own->command, request->command->name) == 0)
      return TRUE;
  tb_sim_refuse (sim, request, TB_LS68_NO_CARD);
  return FALSE;
}

static void
start (TbSim *sim)
{
  static const guint8 example[] = {
    0x00, 0x58, 0x3F, 0x3F, 0x19, 0x13, 0x3F, 0x3B, 0x00, 0x73, 0x08, 0xAD, 0xFF, 0x1E, 0x41, 0x00,
    0x00, 0x06, 0x03, 0x63, 0x63, 0x00, 0x00, 0x00, 0x00, 0x08, 0x07, 0x06, 0x0A, 0x02, 0x00, 0x00,
  };
  Ls68 *self = TB_SIM_STATE (sim, Ls68);

  self->auto_scan = TRUE;
  memcpy (self->eeprom + EEPROM_USER_START, example, sizeof example);
}

const TbSimDevice tb_sim_ls68 = {
  .protocol = &tb_protocol_ls68,
  .usual_card = "mfc1k",
  .handlers =
      (const TbSimHandler *const[]){
          handlers, tb_sim_ls68_iso14443_handlers, tb_sim_ls68_classic_handlers,
          tb_sim_ls68_ntag_handlers, tb_sim_ls68_cpu_handlers, tb_sim_ls68_icode_handlers,
          tb_sim_ls68_sri_handlers, tb_sim_ls68_gen2_handlers, tb_sim_ls68_lf_handlers, NULL },
  .unknown_command = TB_LS68_UNKNOWN_COMMAND,
  .bad_arguments = TB_LS68_BAD_ARGUMENTS,
  .reads = reads,
  .sight = sight,
  .start = start,
  .changed = report_new,
  .timer = report_all,
  .admits = admits,
};
