/* The simulated UHF reader's tag commands. All but "TID by EPC" hit whichever tag answers. */
#include "sim/uhf/tb-sim-uhf.h"

#include "core/tb-bytes.h"

#define EPC_WORDS 6
#define TID_WORDS 4
#define MAX_RECORDS 255 /* the count is one byte */

typedef struct {
  guint count;
  TbSighting records[MAX_RECORDS];
  gboolean fetched;
} UhfRound;

static void
answer (TbSim *sim, const TbMessage *request, TbGen2Answer result, const TbArg *args)
{
  if (result == TB_GEN2_DONE)
    tb_sim_reply (sim, request, args);
  else
    tb_sim_refuse (sim, request, TB_SIM_UHF_NO_TAG);
}

static guint32
given_password (const TbMessage *request)
{
  return tb_get_be (tb_message_bytes (request, "password", NULL), 4);
}

static void
serve_identify (TbSim *sim, const TbMessage *request)
{
  TbSimCard *tag = tb_sim_uhf_any_tag (sim);
  TbSighting seen;

  if (tag == NULL || !tb_sim_uhf_sight (sim, tag, &seen))
    answer (sim, request, TB_GEN2_SILENT, NULL);
  else
    tb_sim_reply (
        sim, request,
        TB_ARGS (TB_NUM ("antenna", seen.antenna), TB_BYTES ("epc", seen.id, seen.id_size)));
}

static void
serve_read (TbSim *sim, const TbMessage *request)
{
  TbBank bank = tb_message_number (request, "bank");
  guint start = tb_message_number (request, "address");
  guint count = tb_message_number (request, "words");
  guint8 data[2 * G_MAXUINT8];
  TbGen2Answer result = tb_sim_gen2_read (tb_sim_uhf_any_tag (sim), 0, bank, start, count, data);

  answer (sim, request, result,
          TB_ARGS (TB_NUM ("bank", bank), TB_NUM ("address", start), TB_NUM ("words", count),
                   TB_BYTES ("data", data, (gsize) count * 2)));
}

static gboolean
may_write (TbBank bank, guint start, guint count)
{
  if (bank == TB_BANK_EPC)
    return start >= TB_GEN2_EPC_WORD && start + count <= TB_GEN2_EPC_WORD + EPC_WORDS;
  return bank == TB_BANK_USER || (bank == TB_BANK_RESERVED && start + count <= 4);
}

static void
write_words (TbSim *sim, const TbMessage *request, TbBank bank, guint start)
{
  guint count = tb_message_number (request, "words");
  gboolean one_word = tb_message_has (request, "mode") && tb_message_number (request, "mode") == 0;

  if (!may_write (bank, start, count) || (one_word && count != 1))
    tb_sim_refuse (sim, request, TB_SIM_UHF_OTHER_ERROR);
  else
    answer (sim, request,
            tb_sim_gen2_write (tb_sim_uhf_any_tag (sim), 0, bank, start, count,
                               tb_message_bytes (request, "data", NULL)),
            NULL);
}

static void
serve_write (TbSim *sim, const TbMessage *request)
{
  write_words (sim, request, tb_message_number (request, "bank"),
               tb_message_number (request, "address"));
}

/* The document's example puts two words at 4 and 5, and does not say where more would go. */
static void
serve_quick_write (TbSim *sim, const TbMessage *request)
{
  write_words (sim, request, TB_BANK_EPC, MIN (4, 8 - tb_message_number (request, "words")));
}

static void
set_lock (TbSim *sim, const TbMessage *request, TbLock lock)
{
  guint choice = tb_message_number (request, "area");
  TbSimCard *tag = tb_sim_uhf_any_tag (sim);
  TbLockPlan plan = { 0 };

  /* The choices run from the user bank down to the kill password, and then comes "all", which
   * spares a TID that the factory locked. */
  for (TbArea area = 0; area < TB_N_AREAS; area++)
    if (choice == TB_AREA_USER - area || (choice == TB_N_AREAS && area != TB_AREA_TID))
      plan.areas[area] = lock;
  answer (sim, request,
          tb_sim_gen2_lock (tag, given_password (request), tb_lock_plan_mask (&plan),
                            tb_lock_plan_action (&plan)),
          NULL);
}

static void
serve_lock (TbSim *sim, const TbMessage *request)
{
  set_lock (sim, request, TB_LOCK_LOCKED);
}

static void
serve_unlock (TbSim *sim, const TbMessage *request)
{
  set_lock (sim, request, TB_LOCK_OPEN);
}

static void
serve_kill (TbSim *sim, const TbMessage *request)
{
  answer (sim, request, tb_sim_gen2_kill (tb_sim_uhf_any_tag (sim), given_password (request)),
          NULL);
}

/* The document does not say what is written. This gives the tag a 96-bit EPC of zeros. */
static void
serve_initialise (TbSim *sim, const TbMessage *request)
{
  static const guint8 blank[2 + EPC_WORDS * 2] = { EPC_WORDS << 3 };

  answer (sim, request,
          tb_sim_gen2_write (tb_sim_uhf_any_tag (sim), 0, TB_BANK_EPC, TB_GEN2_PC_WORD,
                             1 + EPC_WORDS, blank),
          NULL);
}

static void
serve_tid (TbSim *sim, const TbMessage *request)
{
  g_autoptr (GPtrArray) field = tb_sim_uhf_field (sim);
  const guint8 *epc = tb_message_bytes (request, "epc", NULL);
  TbSimCard *tag = NULL;
  guint8 tid[TID_WORDS * 2];
  TbSighting seen;

  for (guint i = 0; i < field->len && tag == NULL; i++)
    if (tb_sim_uhf_sight (sim, field->pdata[i], &seen) && memcmp (seen.id, epc, seen.id_size) == 0)
      tag = field->pdata[i];
  answer (sim, request, tb_sim_gen2_read (tag, 0, TB_BANK_TID, 0, TID_WORDS, tid),
          TB_ARGS (TB_NUM ("lead", 0), TB_BYTES ("tid", tid, sizeof tid)));
}

/* With more tags than a count can hold, each round catches a different run of them. */
static void
run_round (TbSim *sim, UhfRound *round)
{
  g_autoptr (GPtrArray) field = tb_sim_uhf_field (sim);
  guint first = field->len > MAX_RECORDS ? g_rand_int_range (tb_sim_rand (sim), 0, field->len) : 0;

  round->count = tb_sim_uhf_is_multi_tag (sim) ? MIN (field->len, MAX_RECORDS) : 0;
  round->fetched = FALSE;
  for (guint i = 0; i < round->count; i++)
    tb_sim_uhf_sight (sim, field->pdata[(first + i) % field->len], &round->records[i]);
}

static void
serve_identify_again (TbSim *sim, const TbMessage *request)
{
  if (!tb_sim_uhf_is_multi_tag (sim)) {
    tb_sim_refuse (sim, request, TB_SIM_UHF_OTHER_ERROR);
    return;
  }
  run_round (sim, TB_SIM_STATE (sim, UhfRound));
  tb_sim_reply (sim, request, NULL);
}

static void
serve_fetch_again (TbSim *sim, const TbMessage *request)
{
  UhfRound *round = TB_SIM_STATE (sim, UhfRound);

  if (round->count == 0)
    run_round (sim, round);
  round->fetched = TRUE;
  tb_sim_reply (sim, request, TB_ARGS (TB_NUM ("count", round->count)));
  for (guint i = 0; i < round->count; i++)
    tb_sim_report (sim, &round->records[i]);
}

static void
serve_fetch (TbSim *sim, const TbMessage *request)
{
  UhfRound *round = TB_SIM_STATE (sim, UhfRound);

  if (round->fetched)
    round->count = 0;
  serve_fetch_again (sim, request);
}

const TbSimHandler tb_sim_uhf_tag_handlers[] = {
  { "identify", serve_identify },
  { "read", serve_read },
  { "write", serve_write },
  { "write-words", serve_write },
  { "quick-write", serve_quick_write },
  { "lock", serve_lock },
  { "unlock", serve_unlock },
  { "kill", serve_kill },
  { "initialise", serve_initialise },
  { "tid-by-epc", serve_tid },
  { "identify-again", serve_identify_again },
  { "fetch", serve_fetch },
  { "fetch-again", serve_fetch_again },
  { 0 },
};
