/* The simulated rw134. Its document gives no error status, so every refusal here is 01. */
#include "sim/animal/tb-sim-animal.h"

#include "core/tb-bytes.h"
#include "core/tb-hex.h"

#define REFUSED 0x01

typedef struct {
  gboolean needs_suffix;
} Rw134Reader;

void
tb_sim_rw134_require_suffix (TbSim *sim)
{
  tb_sim_lock (sim);
  TB_SIM_STATE (sim, Rw134Reader)->needs_suffix = TRUE;
  tb_sim_unlock (sim);
}

static TbSimCard *
get_tag (TbSim *sim)
{
  return tb_sim_first_card (sim, TB_FAMILY_ANIMAL);
}

static const guint8 *
get_password (const TbMessage *request)
{
  return tb_message_number (request, "use-password") != 0
             ? tb_message_bytes (request, "password", NULL)
             : NULL;
}

/* A `size` of 0 is a refusal. */
static void
answer_data (TbSim *sim, const TbMessage *request, const guint8 *data, gsize size)
{
  if (size > 0)
    tb_sim_reply (sim, request, TB_ARGS (TB_BYTES ("data", data, size)));
  else
    tb_sim_refuse (sim, request, REFUSED);
}

static void
answer_done (TbSim *sim, const TbMessage *request, gboolean done)
{
  if (done)
    tb_sim_reply (sim, request, NULL);
  else
    tb_sim_refuse (sim, request, REFUSED);
}

static gsize
as_decimal (const guint8 telegram[16], guint8 data[16])
{
  char digits[32];
  TbFdxb id;

  if (!tb_fdxb_from_telegram (telegram, &id, NULL))
    return 0;
  g_snprintf (digits, sizeof digits, "%012" G_GUINT64_FORMAT "%04u%u%05u%u0", id.national,
              id.country, id.data_block, id.reserved, id.animal);
  return tb_hex_parse_exact (digits, data, 12, "", NULL) ? 12 : 0;
}

/* The other two modes pass on what was heard, whatever its CRC. */
static gsize
as_air_bits (const guint8 telegram[16], guint8 data[16])
{
  for (guint i = 0; i < 16; i++)
    data[i] = tb_reverse_bits (telegram[i]);
  return 16;
}

static gsize
as_data_and_crc (const guint8 telegram[16], guint8 data[16])
{
  guint8 air[16];

  as_air_bits (telegram, air);
  for (guint i = 0, bit = 11; i < 10; i++, bit += 9)
    data[i] = tb_get_le (air + bit / 8, 2) >> bit % 8;
  return 10;
}

static void
serve_read_id (TbSim *sim, const TbMessage *request)
{
  static gsize (*const modes[]) (const guint8 *, guint8 *) = { as_decimal, as_air_bits,
                                                               as_data_and_crc };
  guint mode = tb_message_number (request, "mode");
  guint8 telegram[16], data[16];
  gboolean heard = mode < G_N_ELEMENTS (modes) && tb_sim_em4305_listen (get_tag (sim), telegram);

  answer_data (sim, request, data, heard ? modes[mode](telegram, data) : 0);
}

static void
serve_write_id (TbSim *sim, const TbMessage *request)
{
  gboolean done = tb_sim_em4305_program (get_tag (sim), get_password (request),
                                         tb_message_bytes (request, "telegram", NULL));

  if (done && tb_message_number (request, "reserved") != 0)
    tb_sim_em4305_protect (get_tag (sim));
  answer_done (sim, request, done);
}

static gboolean
is_user_block (guint block)
{
  return block == 3 || (block >= 9 && block <= 13);
}

static void
serve_read_block (TbSim *sim, const TbMessage *request)
{
  guint block = tb_message_number (request, "block");
  const guint8 *data = NULL;
  gsize suffix_size = 0;

  tb_message_bytes (request, "suffix", &suffix_size);
  if ((block == 1 || is_user_block (block)) &&
      (suffix_size > 0) == TB_SIM_STATE (sim, Rw134Reader)->needs_suffix)
    data = tb_sim_em4305_read (get_tag (sim), get_password (request), block);
  answer_data (sim, request, data, data != NULL ? 4 : 0);
}

static void
serve_write_block (TbSim *sim, const TbMessage *request)
{
  guint block = tb_message_number (request, "block");

  answer_done (sim, request,
               is_user_block (block) &&
                   tb_sim_em4305_write (get_tag (sim), get_password (request), block,
                                        tb_message_bytes (request, "data", NULL)));
}

static const TbSimHandler handlers[] = {
  { "read-id", serve_read_id },
  { "write-id", serve_write_id },
  { "read-block", serve_read_block },
  { "write-block", serve_write_block },
  { 0 },
};

const TbSimDevice tb_sim_rw134 = {
  .protocol = &tb_protocol_rw134,
  .usual_card = "fdxb",
  .handlers = (const TbSimHandler *const[]){ handlers, NULL },
  .unknown_command = REFUSED,
  .bad_arguments = REFUSED,
  .reads = tb_sim_animal_reads,
  .sight = tb_sim_animal_sight,
};
