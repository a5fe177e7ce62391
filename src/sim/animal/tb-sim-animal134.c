/* The simulated animal134. A pushing unit repeats the ID for as long as the tag is there. */
#include "sim/animal/tb-sim-animal.h"

#define PUSH_INTERVAL_MS 250

enum {
  WRITE_FAILED = 0x81,
  READ_FAILED = 0x82,
  NO_TAG = 0x83,
  BAD_FRAME = 0x85
};

static gboolean
hear (TbSim *sim, TbFdxb *id)
{
  guint8 telegram[16];

  return tb_sim_em4305_listen (tb_sim_first_card (sim, TB_FAMILY_ANIMAL), telegram) &&
         tb_fdxb_from_telegram (telegram, id, NULL);
}

static void
serve_read (TbSim *sim, const TbMessage *request)
{
  TbFdxb id;

  if (tb_sim_get_pushing (sim))
    return;
  if (hear (sim, &id))
    tb_sim_reply (sim, request,
                  TB_ARGS (TB_NUM ("country", id.country), TB_NUM ("national", id.national)));
  else
    tb_sim_refuse (sim, request, READ_FAILED);
}

static void
serve_write (TbSim *sim, const TbMessage *request)
{
  TbSimCard *tag = tb_sim_first_card (sim, TB_FAMILY_ANIMAL);
  gint64 country = tb_message_number (request, "country");
  guint64 national = tb_message_number (request, "national");
  guint8 telegram[16];

  if (country > TB_FDXB_COUNTRY_MAX || national > TB_FDXB_NATIONAL_MAX) {
    tb_sim_refuse (sim, request, BAD_FRAME);
    return;
  }
  tb_fdxb_to_telegram (&(TbFdxb){ .country = country, .national = national, .animal = 1 },
                       telegram);
  if (tb_sim_em4305_program (tag, NULL, telegram))
    tb_sim_reply (sim, request, NULL);
  else
    tb_sim_refuse (sim, request, tag != NULL ? WRITE_FAILED : NO_TAG);
}

static void
push (TbSim *sim)
{
  gboolean active = tb_sim_get_pushing (sim) && tb_sim_first_card (sim, TB_FAMILY_ANIMAL) != NULL;
  TbFdxb id;

  if (active && hear (sim, &id)) {
    TbSighting sighting = tb_sighting_from_animal (&id);

    tb_sim_report (sim, &sighting);
  }
  tb_sim_set_timer (sim, active ? PUSH_INTERVAL_MS : -1);
}

static const TbSimHandler handlers[] = {
  { "read-id", serve_read },
  { "write-id", serve_write },
  { 0 },
};

const TbSimDevice tb_sim_animal134 = {
  .protocol = &tb_protocol_animal134,
  .usual_card = "fdxb-ear",
  .handlers = (const TbSimHandler *const[]){ handlers, NULL },
  .unknown_command = 0x8F,
  .bad_arguments = BAD_FRAME,
  .bad_checksum = BAD_FRAME,
  .reads = tb_sim_animal_reads,
  .sight = tb_sim_animal_sight,
  .changed = push,
  .timer = push,
};
