/* Each UHF job through the fault matrix. No command names its tag, so all write blind. */
#include "jobs/uhf/tb-gen2-inventory.h"
#include "jobs/uhf/tb-gen2-memory.h"
#include "jobs/uhf/tb-gen2-security.h"
#include "jobs/uhf/tb-gen2-serials.h"
#include "store/uhf/tb-serial-ledger.h"
#include "support/tb-test-matrix.h"
#include "tb-test-gen2.h"

#include <glib/gstdio.h>

/* The tag as an earlier job found it. */
static TbGen2Tag tag;

static void
find_tag (TbBench *bench)
{
  tag = (TbGen2Tag){ 0 };
  g_assert_true (tb_gen2_find_alone (bench->job, &tag, NULL));
}

static gboolean
read_words (TbBench *bench, GError **error)
{
  guint8 data[20];

  if (!tb_gen2_read (bench->job, &tag, TB_BANK_USER, 0, 10, 0, data, error))
    return FALSE;
  tb_assert_hex (data, sizeof data, "3031323334353637000000000000000000000000");
  return TRUE;
}

static gboolean
read_tag (TbBench *bench, GError **error)
{
  g_autoptr (TbCardImage) image = tb_gen2_read_tag (bench->job, &tag, 0, NULL, error);
  const TbCardImage *truth = bench->card->image;

  if (image == NULL)
    return FALSE;
  g_assert_cmpmem (image->data, image->n_blocks * 2, truth->data, truth->n_blocks * 2);
  g_assert_cmpuint (tb_card_image_count_unknown (image), ==, 0);
  return TRUE;
}

static gboolean
write_with (TbBench *bench, guint32 password, GError **error)
{
  if (!tb_gen2_write (bench->job, &tag, TB_BANK_USER, 1, 9, password,
                      (const guint8 *) "abcdefghijklmnopqr", NULL, error))
    return FALSE;
  tb_assert_tag_words (bench->card, TB_BANK_USER, 1, "6162636465666768696A6B6C6D6E6F707172");
  return TRUE;
}

static gboolean
write_words (TbBench *bench, GError **error)
{
  return write_with (bench, 0, error);
}

static gboolean
write_locked (TbBench *bench, GError **error)
{
  return write_with (bench, ACCESS_PASSWORD, error);
}

static gboolean
write_epc (TbBench *bench, GError **error)
{
  TbEpc epc = tb_test_epc (ITEM_EPC);

  if (!tb_gen2_write_epc (bench->job, &tag, &epc, 0, NULL, error))
    return FALSE;
  tb_assert_tag_epc (bench->card, ITEM_EPC);
  return TRUE;
}

static gboolean
set_password (TbBench *bench, GError **error)
{
  if (!tb_gen2_set_password (bench->job, &tag, TB_AREA_ACCESS, ACCESS_PASSWORD, 0, error))
    return FALSE;
  tb_assert_tag_words (bench->card, TB_BANK_RESERVED, 0, "0000000012345678");
  return TRUE;
}

static gboolean
set_lock (TbBench *bench, TbLock lock, GError **error)
{
  TbLockPlan plan = { { [TB_AREA_USER] = lock } };

  if (!tb_gen2_lock (bench->job, &tag, &plan, ACCESS_PASSWORD, NULL, error))
    return FALSE;
  g_assert_cmpint (tb_sim_gen2_get_lock (bench->card, TB_AREA_USER), ==, lock);
  return TRUE;
}

static void
give_password (TbBench *bench)
{
  find_tag (bench);
  g_assert_true (set_password (bench, NULL));
}

static gboolean
lock (TbBench *bench, GError **error)
{
  return set_lock (bench, TB_LOCK_LOCKED, error);
}

static gboolean
unlock (TbBench *bench, GError **error)
{
  return set_lock (bench, TB_LOCK_OPEN, error);
}

static gboolean
lock_for_good (TbBench *bench, GError **error)
{
  return set_lock (bench, TB_LOCK_LOCKED_FOR_GOOD, error);
}

/* Only its own password spares a tag that is swapped in just before the command. */
static void
give_kill_password (TbBench *bench)
{
  find_tag (bench);
  g_assert_true (tb_gen2_set_password (bench->job, &tag, TB_AREA_KILL, KILL_PASSWORD, 0, NULL));
}

static gboolean
kill_tag (TbBench *bench, GError **error)
{
  if (!tb_gen2_kill (bench->job, &tag, KILL_PASSWORD, error))
    return FALSE;
  g_assert_true (tb_sim_gen2_is_killed (bench->card));
  return TRUE;
}

static gboolean
initialise (TbBench *bench, GError **error)
{
  if (!tb_gen2_initialise (bench->job, &tag, error))
    return FALSE;
  tb_assert_tag_epc (bench->card, "000000000000000000000000");
  return TRUE;
}

#define TAG_MODE 0x87
#define SINGLE_TAG 0

static void
choose_single_tag (TbBench *bench)
{
  tb_sim_uhf_configure (bench->sim, TAG_MODE, SINGLE_TAG);
}

/* It lists no tag but its own and the one swapped in, and misses none that stayed. */
static gboolean
poll_tags (TbBench *bench, GError **error)
{
  g_autoptr (TbInventory) inventory = tb_inventory_new ();
  g_autoptr (TbSimCard) stranger = tb_sim_card_create ("gen2", 1);
  TbEpc own = tb_sim_gen2_epc (bench->card), other = tb_sim_gen2_epc (stranger);
  gboolean done = tb_gen2_inventory (bench->job, TB_METHOD_AUTO, 600, inventory, error);
  g_autoptr (GPtrArray) cards = tb_sim_list_cards (bench->sim);

  for (guint i = 0; i < tb_inventory_get_size (inventory); i++) {
    const TbEpc *epc = &tb_inventory_get (inventory, i)->epc;

    g_assert_true (tb_epc_equal (epc, &own) || tb_epc_equal (epc, &other));
  }
  if (done && g_ptr_array_find (cards, bench->card, NULL))
    g_assert_cmpuint (tb_inventory_get_size (inventory), ==, 1);
  return done;
}

/* The UHF reader starts in multi-tag mode. */
static gboolean
fetch_tags (TbBench *bench, GError **error)
{
  return poll_tags (bench, error);
}

#define PATIENCE_ROWS 300

typedef struct {
  TbBench *bench;
  int rows; /* of the log, that are left */
} Patience;

/* A run waits for its next tag for ever, so the operator stops it: at a failure, or in the end. */
static void
stop_at_failure (TbJob *job, const TbRunEvent *event, gpointer user_data)
{
  TbBench *bench = user_data;

  if (event->outcome == TB_RUN_FAILED)
    g_cancellable_cancel (bench->cancellable);
}

static void
stop_in_the_end (const TbRow *row, gpointer user_data)
{
  Patience *patience = user_data;

  if (--patience->rows == 0)
    g_cancellable_cancel (patience->bench->cancellable);
}

/* A serial that reached a tag is in the ledger, whether or not the run knew of it. */
static gboolean
run_serials (TbBench *bench, GError **error)
{
  g_autofree char *path = tb_test_path ("serials.db");
  TbSerialRun run = { { ITEM_GTIN, 7, 3 }, 6789, 1, 0, path, stop_at_failure, bench };
  TbEpc first = tb_test_epc (ITEM_EPC);
  g_autofree char *owner = NULL;

  g_unlink (path);
  tb_frame_log_set_tap (bench->log, stop_in_the_end, &(Patience){ bench, PATIENCE_ROWS });

  gboolean done = tb_gen2_run_serials (bench->job, &run, error);

  tb_frame_log_set_tap (bench->log, NULL, NULL);

  g_autoptr (GPtrArray) cards = tb_sim_list_cards (bench->sim);
  g_autoptr (TbSerialLedger) ledger = tb_serial_ledger_open (path, NULL);
  TbEpc held = tb_sim_gen2_epc (cards->len > 0 ? cards->pdata[0] : bench->card);

  g_assert_true (tb_serial_ledger_look_up (ledger, ITEM_GTIN, run.from, &owner, NULL));
  g_assert_true (!done || tb_epc_equal (&held, &first));
  g_assert_true (owner != NULL || !tb_epc_equal (&held, &first));
  return done;
}

/* clang-format off */
#define JOB(reader, name, card, first, ...) \
  { .path = "/uhf/faults/" #name "/" #reader, .protocol = &tb_protocol_##reader, .model = (card), \
    .prepare = (first), .run = (name), __VA_ARGS__ }
#define BOTH(...) JOB (ls68, __VA_ARGS__), JOB (uhf, __VA_ARGS__)

static const TbMatrixJob jobs[] = {
  BOTH (read_words, "gen2", find_tag, .only_reads = TRUE),
  BOTH (read_tag, "gen2-label", find_tag, .only_reads = TRUE),
  BOTH (write_words, "gen2", find_tag, .writes_blind = TRUE),
  BOTH (write_epc, "gen2", find_tag, .writes_blind = TRUE),
  BOTH (set_password, "gen2", find_tag, .writes_blind = TRUE),
  BOTH (lock, "gen2", give_password, .writes_blind = TRUE),
  BOTH (unlock, "gen2-locked", find_tag, .writes_blind = TRUE),
  BOTH (kill_tag, "gen2", give_kill_password),
  BOTH (run_serials, "gen2", NULL, .writes_blind = TRUE, .first_look = 4),
  JOB (ls68, poll_tags, "gen2", NULL, .only_reads = TRUE),
  JOB (uhf, poll_tags, "gen2", choose_single_tag, .only_reads = TRUE),
  JOB (uhf, fetch_tags, "gen2", NULL, .only_reads = TRUE),
  JOB (ls68, write_locked, "gen2-locked", find_tag, .writes_blind = TRUE),
  JOB (ls68, lock_for_good, "gen2-locked", find_tag, .writes_blind = TRUE),
  JOB (uhf, initialise, "gen2", find_tag, .writes_blind = TRUE),
};
/* clang-format on */

int
main (int argc, char **argv)
{
  tb_test_init_in_memory (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (jobs); i++)
    tb_matrix_add (&jobs[i]);
  return g_test_run ();
}
