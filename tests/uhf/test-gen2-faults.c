/* Each UHF job through the fault matrix. No command names its tag, so all write blind. */
#include "jobs/uhf/tb-gen2-memory.h"
#include "jobs/uhf/tb-gen2-security.h"
#include "support/tb-test-matrix.h"
#include "tb-test-gen2.h"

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
  JOB (ls68, write_locked, "gen2-locked", find_tag, .writes_blind = TRUE),
  JOB (ls68, lock_for_good, "gen2-locked", find_tag, .writes_blind = TRUE),
  JOB (uhf, initialise, "gen2", find_tag, .writes_blind = TRUE),
};
/* clang-format on */

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (jobs); i++)
    tb_matrix_add (&jobs[i]);
  return g_test_run ();
}
