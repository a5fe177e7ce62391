/* The LS68's UHF commands. It has no anticollision: several tags are the same to it as none. */
#include "sim/uhf/tb-sim-gen2.h"

#include "core/tb-bytes.h"

#define MAX_WORDS 32

typedef struct {
  guint32 password; /* for the next operation only */
} Ls68Gen2;

static const guint8 statuses[] = {
  [TB_GEN2_SILENT] = 0x47,
  [TB_GEN2_OVERRUN] = 0x48,
  [TB_GEN2_BARRED] = 0x49,
  [TB_GEN2_OTHER] = 0x4B,
};

static TbSimCard *
only_tag (TbSim *sim)
{
  g_autoptr (GPtrArray) field = tb_sim_gen2_field (sim);

  return field->len == 1 ? field->pdata[0] : NULL;
}

static guint32
take_password (TbSim *sim)
{
  Ls68Gen2 *state = TB_SIM_STATE (sim, Ls68Gen2);
  guint32 password = state->password;

  state->password = 0;
  return password;
}

static guint32
given_password (const TbMessage *request)
{
  return tb_get_be (tb_message_bytes (request, "password", NULL), 4);
}

static void
answer (TbSim *sim, const TbMessage *request, TbGen2Answer result, const TbArg *args)
{
  if (result == TB_GEN2_DONE)
    tb_sim_reply (sim, request, args);
  else
    tb_sim_refuse (sim, request, statuses[result]);
}

/* A tag that is there, and ignores a password, is told apart from no tag. */
static void
answer_secured (TbSim *sim, const TbMessage *request, TbGen2Answer result, TbGen2Answer ignored)
{
  answer (sim, request, result == TB_GEN2_SILENT && only_tag (sim) != NULL ? ignored : result,
          NULL);
}

static void
serve_epc (TbSim *sim, const TbMessage *request)
{
  TbSimCard *tag = only_tag (sim);
  guint8 pc[2], crc[2];
  TbEpc epc;

  if (tag == NULL) {
    answer (sim, request, TB_GEN2_SILENT, NULL);
    return;
  }
  epc = tb_sim_gen2_epc (tag);
  tb_put_be (pc, 2, tb_sim_gen2_pc (tag));
  tb_put_be (crc, 2, tb_gen2_crc (tb_sim_gen2_pc (tag), &epc));
  tb_sim_reply (sim, request,
                TB_ARGS (TB_BYTES ("pc", pc, 2), TB_BYTES ("epc", epc.bytes, epc.size),
                         TB_BYTES ("crc", crc, 2)));
}

static void
serve_read (TbSim *sim, const TbMessage *request)
{
  guint count = tb_message_number (request, "words");
  guint8 data[MAX_WORDS * 2];
  TbGen2Answer result =
      tb_sim_gen2_read (only_tag (sim), take_password (sim), tb_message_number (request, "bank"),
                        tb_message_number (request, "address"), count, data);

  answer (sim, request, result, TB_ARGS (TB_BYTES ("data", data, (gsize) count * 2)));
}

static void
serve_write (TbSim *sim, const TbMessage *request)
{
  answer (sim, request,
          tb_sim_gen2_write (
              only_tag (sim), take_password (sim), tb_message_number (request, "bank"),
              tb_message_number (request, "address"), tb_message_number (request, "words"),
              tb_message_bytes (request, "data", NULL)),
          NULL);
}

static void
serve_kill (TbSim *sim, const TbMessage *request)
{
  take_password (sim);
  answer_secured (sim, request, tb_sim_gen2_kill (only_tag (sim), given_password (request)),
                  TB_GEN2_OTHER);
}

static void
serve_lock (TbSim *sim, const TbMessage *request)
{
  answer_secured (sim, request,
                  tb_sim_gen2_lock (only_tag (sim), take_password (sim),
                                    tb_message_number (request, "mask"),
                                    tb_message_number (request, "action")),
                  TB_GEN2_BARRED);
}

static void
serve_password (TbSim *sim, const TbMessage *request)
{
  TbGen2Answer result = tb_sim_gen2_access (only_tag (sim), given_password (request));

  TB_SIM_STATE (sim, Ls68Gen2)->password = result == TB_GEN2_DONE ? given_password (request) : 0;
  answer_secured (sim, request, result, TB_GEN2_OTHER);
}

const TbSimHandler tb_sim_ls68_gen2_handlers[] = {
  { "uhf-epc", serve_epc },
  { "uhf-read", serve_read },
  { "uhf-write", serve_write },
  { "uhf-kill", serve_kill },
  { "uhf-lock", serve_lock },
  { "uhf-password", serve_password },
  { 0 },
};
