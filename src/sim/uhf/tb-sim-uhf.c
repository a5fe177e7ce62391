/* The simulated UHF reader itself: its parameters, and the stream of tag records. */
#include "sim/uhf/tb-sim-uhf.h"

#define MEMORY_SIZE 256
#define RECORD_EPC_SIZE 12
#define N_ANTENNAS 4

enum {
  PRODUCT_ID = 0x20,
  DEVICE_NUMBER = 0x64,
  POWER = 0x65,
  WORK_MODE = 0x70,
  INTERVAL = 0x71,
  OUTPUT_LINK = 0x72,
  WIEGAND = 0x73,
  FILTER_TIME = 0x7A,
  FILTER = 0x7B,
  TRIGGER_PINS = 0x80,
  TRIGGER_LEVELS = 0x81,
  OFF_DELAY = 0x84,
  TAG_MODE = 0x87,
  ANTENNA_MODE = 0x89,
  ANTENNAS = 0x8A,
  CHANNELS = 0x92,
};

enum {
  ON_COMMAND = 1,
  TIMED = 2,
  LINK_WIEGAND = 2,
  LINK_RS232 = 3,
  FILTER_ON = 1,
  FILTER_OFF = 2,
  EPC_MULTI_TAG = 1,
  ONE_ANTENNA = 1,
};

typedef struct {
  guint8 stored[MEMORY_SIZE], active[MEMORY_SIZE];
  gboolean stopped, ticking, relay, buzzer;
} UhfReader;

typedef struct {
  gint64 quiet_until; /* for the repeat filter */
} UhfRepeat;

/* clang-format off */
static const guint8 factory[MEMORY_SIZE] = {
  [PRODUCT_ID] = 0x38, 0x32, 0x32, 0x30, 0xFF,
  [POWER] = 150, [WORK_MODE] = ON_COMMAND, [INTERVAL] = 10, [OUTPUT_LINK] = LINK_RS232,
  [WIEGAND] = 1, 10, 15, 1, 1,
  [FILTER_TIME] = 1, [FILTER] = FILTER_OFF, [TRIGGER_PINS] = 1, [TRIGGER_LEVELS] = 1,
  [OFF_DELAY] = 10, [TAG_MODE] = EPC_MULTI_TAG, [ANTENNA_MODE] = ONE_ANTENNA, [ANTENNAS] = 1,
  [CHANNELS] = 0x01, 0x04, 0x10, 0x40, 0x00, 0x01, 0x02,
};
/* clang-format on */

/* The device number and pushing can also be set from outside, as if configured long ago. */
static UhfReader *
get_reader (TbSim *sim)
{
  UhfReader *reader = TB_SIM_STATE (sim, UhfReader);

  if (tb_sim_get_address (sim) != reader->active[DEVICE_NUMBER])
    reader->stored[DEVICE_NUMBER] = reader->active[DEVICE_NUMBER] = tb_sim_get_address (sim);
  if (!tb_sim_get_pushing (sim) != (reader->active[WORK_MODE] != TIMED)) {
    reader->stored[WORK_MODE] = reader->active[WORK_MODE] =
        tb_sim_get_pushing (sim) ? TIMED : ON_COMMAND;
    reader->stopped = FALSE;
  }
  return reader;
}

static UhfReader
snapshot (TbSim *sim)
{
  UhfReader reader;

  tb_sim_lock (sim);
  reader = *get_reader (sim);
  tb_sim_unlock (sim);
  return reader;
}

guint8
tb_sim_uhf_get_stored (TbSim *sim, guint8 address)
{
  return snapshot (sim).stored[address];
}

guint8
tb_sim_uhf_get_active (TbSim *sim, guint8 address)
{
  return snapshot (sim).active[address];
}

gboolean
tb_sim_uhf_get_relay (TbSim *sim)
{
  return snapshot (sim).relay;
}

gboolean
tb_sim_uhf_get_buzzer (TbSim *sim)
{
  return snapshot (sim).buzzer;
}

/* The field */

gboolean
tb_sim_uhf_is_multi_tag (TbSim *sim)
{
  return get_reader (sim)->active[TAG_MODE] == EPC_MULTI_TAG;
}

/* With one antenna, it is the lowest that is chosen. */
static guint
list_antennas (const UhfReader *reader, guint numbers[N_ANTENNAS])
{
  guint count = 0;

  for (guint i = 0; i < N_ANTENNAS; i++)
    if (reader->active[ANTENNAS] >> i & 1)
      numbers[count++] = i + 1;
  return reader->active[ANTENNA_MODE] == ONE_ANTENNA ? MIN (count, 1) : count;
}

GPtrArray *
tb_sim_uhf_field (TbSim *sim)
{
  UhfReader *reader = get_reader (sim);
  guint antennas[N_ANTENNAS];

  if (reader->active[TAG_MODE] > EPC_MULTI_TAG || list_antennas (reader, antennas) == 0)
    return g_ptr_array_new ();
  return tb_sim_gen2_field (sim);
}

TbSimCard *
tb_sim_uhf_any_tag (TbSim *sim)
{
  g_autoptr (GPtrArray) field = tb_sim_uhf_field (sim);

  return field->len > 0 ? field->pdata[g_rand_int_range (tb_sim_rand (sim), 0, field->len)] : NULL;
}

gboolean
tb_sim_uhf_sight (TbSim *sim, TbSimCard *tag, TbSighting *sighting)
{
  guint antennas[N_ANTENNAS];
  guint count = list_antennas (get_reader (sim), antennas);

  if (!tb_sim_gen2_sight (sim, tag, sighting) || count == 0)
    return FALSE;
  sighting->id_size = RECORD_EPC_SIZE;
  sighting->antenna = antennas[sighting->id[RECORD_EPC_SIZE - 1] % count];
  return TRUE;
}

/* The stream. No trigger pin is ever raised, so only the timed mode makes one. */

static void
changed (TbSim *sim)
{
  UhfReader *reader = get_reader (sim);
  gboolean wanted = reader->active[WORK_MODE] == TIMED && !reader->stopped &&
                    reader->active[OUTPUT_LINK] != LINK_WIEGAND && tb_sim_cards (sim)->len > 0;

  if (wanted != reader->ticking)
    tb_sim_set_timer (sim, wanted ? MAX (reader->active[INTERVAL], 1) * 10 : -1);
  reader->ticking = wanted;
}

static void
stream_tag (TbSim *sim, TbSimCard *tag)
{
  UhfReader *reader = get_reader (sim);
  UhfRepeat *repeat = TB_SIM_CARD_STORE (tag, UhfRepeat);
  TbSighting sighting;

  if (reader->active[FILTER] == FILTER_ON) {
    if (tb_sim_now_ms (sim) < repeat->quiet_until)
      return;
    repeat->quiet_until = tb_sim_now_ms (sim) + reader->active[FILTER_TIME] * 1000;
  }
  if (tb_sim_uhf_sight (sim, tag, &sighting))
    tb_sim_report (sim, &sighting);
}

static void
timer (TbSim *sim)
{
  g_autoptr (GPtrArray) field = tb_sim_uhf_field (sim);

  if (tb_sim_uhf_is_multi_tag (sim))
    for (guint i = 0; i < field->len; i++)
      stream_tag (sim, field->pdata[i]);
  else if (field->len > 0)
    stream_tag (sim, tb_sim_uhf_any_tag (sim));
  get_reader (sim)->ticking = FALSE;
  changed (sim);
}

/* Parameters */

static void
put_to_use (TbSim *sim, UhfReader *reader)
{
  gboolean timed = reader->active[WORK_MODE] == TIMED;

  tb_sim_set_address (sim, reader->active[DEVICE_NUMBER]);
  tb_sim_set_timer (sim, -1);
  reader->ticking = reader->stopped = FALSE;
  tb_sim_set_pushing (sim, timed);
  changed (sim);
}

void
tb_sim_uhf_configure (TbSim *sim, guint8 address, guint8 value)
{
  UhfReader *reader;

  tb_sim_lock (sim);
  reader = get_reader (sim);
  reader->stored[address] = reader->active[address] = value;
  put_to_use (sim, reader);
  tb_sim_unlock (sim);
}

static void
start (TbSim *sim)
{
  UhfReader *reader = TB_SIM_STATE (sim, UhfReader);

  memcpy (reader->stored, factory, MEMORY_SIZE);
  memcpy (reader->active, factory, MEMORY_SIZE);
  reader->buzzer = TRUE;
}

static void
serve_reset (TbSim *sim, const TbMessage *request)
{
  UhfReader *reader = get_reader (sim);

  tb_sim_reply (sim, request, NULL);
  memcpy (reader->active, reader->stored, MEMORY_SIZE);
  reader->relay = FALSE;
  put_to_use (sim, reader);
}

/* The stored bytes that a request names. Past the end, it is refused, and NULL is returned. */
static guint8 *
named_parameters (TbSim *sim, const TbMessage *request, guint *count)
{
  guint address = tb_message_number (request, "address");

  *count = tb_message_has (request, "count") ? tb_message_number (request, "count") : 1;
  if (address + *count <= MEMORY_SIZE)
    return get_reader (sim)->stored + address;
  tb_sim_refuse (sim, request, TB_SIM_UHF_OTHER_ERROR);
  return NULL;
}

static void
serve_get (TbSim *sim, const TbMessage *request)
{
  guint address = tb_message_number (request, "address"), count;
  const guint8 *values = named_parameters (sim, request, &count);

  if (values != NULL && tb_message_has (request, "count"))
    tb_sim_reply (sim, request,
                  TB_ARGS (TB_NUM ("count", count), TB_NUM ("address", address),
                           TB_BYTES ("values", values, count)));
  else if (values != NULL)
    tb_sim_reply (sim, request, TB_ARGS (TB_NUM ("address", address), TB_NUM ("value", *values)));
}

static void
serve_set (TbSim *sim, const TbMessage *request)
{
  const char *field = tb_message_has (request, "count") ? "values" : "value";
  guint count;
  guint8 *values = named_parameters (sim, request, &count);

  if (values == NULL)
    return;
  memcpy (values, tb_message_bytes (request, field, NULL), count);
  tb_sim_reply (sim, request, NULL);
}

static void
serve_stop (TbSim *sim, const TbMessage *request)
{
  get_reader (sim)->stopped = TRUE;
  changed (sim);
  tb_sim_reply (sim, request, NULL);
}

static void
serve_version (TbSim *sim, const TbMessage *request)
{
  static const guint8 version[] = { 0x05, 0x56 };

  tb_sim_reply (sim, request, TB_ARGS (TB_BYTES ("version", version, sizeof version)));
}

static void
serve_buzzer (TbSim *sim, const TbMessage *request)
{
  if (tb_message_number (request, "state") <= 1)
    get_reader (sim)->buzzer = tb_message_number (request, "state");
  tb_sim_reply (sim, request, NULL);
}

static void
serve_relay (TbSim *sim, const TbMessage *request)
{
  get_reader (sim)->relay = tb_message_number (request, "state");
  tb_sim_reply (sim, request, NULL);
}

static void
serve_baud (TbSim *sim, const TbMessage *request)
{
  static const guint rates[] = { 9600, 19200, 38400, 57600, 115200 };
  guint choice = tb_message_number (request, "rate");

  if (choice >= G_N_ELEMENTS (rates)) {
    tb_sim_refuse (sim, request, TB_SIM_UHF_OTHER_ERROR);
    return;
  }
  tb_sim_reply (sim, request, NULL);
  tb_sim_set_baud (sim, rates[choice]);
}

static gboolean
reads (TbCardType type)
{
  return type == TB_CARD_GEN2;
}

static const TbSimHandler reader_handlers[] = {
  { "version", serve_version },   { "reset", serve_reset },        { "stop-reading", serve_stop },
  { "stop-working", serve_stop }, { "buzzer", serve_buzzer },      { "relay", serve_relay },
  { "set-baud", serve_baud },     { "get-parameter", serve_get },  { "get-parameters", serve_get },
  { "set-parameter", serve_set }, { "set-parameters", serve_set }, { 0 },
};

const TbSimDevice tb_sim_uhf = {
  .protocol = &tb_protocol_uhf,
  .usual_card = "gen2",
  .handlers = (const TbSimHandler *const[]){ reader_handlers, tb_sim_uhf_tag_handlers, NULL },
  .unknown_command = 0x10,
  .bad_arguments = TB_SIM_UHF_OTHER_ERROR,
  .bad_checksum = 0x02,
  .answers_address_0 = TRUE,
  .reads = reads,
  .sight = tb_sim_uhf_sight,
  .start = start,
  .changed = changed,
  .timer = timer,
};
