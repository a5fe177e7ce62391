/* Every job under every fault; on a card that stores nothing; and with its question declined. Each
 * job is told its card, and asserts against the simulator's truth. */
#include "jobs/hf/tb-hf-classic.h"
#include "jobs/hf/tb-hf-cpu.h"
#include "jobs/hf/tb-hf-icode.h"
#include "jobs/hf/tb-hf-ntag.h"
#include "jobs/hf/tb-hf-sri.h"
#include "sim/hf/tb-sim-hf.h"
#include "support/tb-test-matrix.h"
#include "tb-test-hf.h"

static TbCardImage *
identity (const TbBench *bench)
{
  const TbCardImage *truth = bench->card->image;
  TbCardImage *card = tb_card_image_new (truth->type, truth->n_blocks);

  tb_card_image_set_uid (card, truth->uid, truth->uid_size);
  return card;
}

static TbKeys *
all_keys (void)
{
  return tb_test_hf_keys (USED_KEYS, "12345678");
}

static gboolean
is_own_card (const TbBench *bench, const TbCardImage *image)
{
  return memcmp (image->uid, bench->card->image->uid, image->uid_size) == 0;
}

static gboolean
read_card (TbBench *bench, GError **error)
{
  g_autoptr (TbKeys) keys = all_keys ();
  g_autoptr (TbHfReading) reading = tb_hf_read (bench->job, TB_FAMILY_OTHER, keys, NULL, error);

  if (reading == NULL)
    return FALSE;
  /* One that was swapped in before the first look is read instead, but never a mixture. */
  g_autoptr (GPtrArray) cards = tb_sim_list_cards (bench->sim);

  tb_test_hf_assert_true_image (
      reading->image, is_own_card (bench, reading->image) ? bench->card : cards->pdata[0]);
  g_assert_cmpuint (tb_memory_count_gaps (reading->image), ==, 0);
  return TRUE;
}

/* Whatever the outcome, the record must be true, and a step that is pending must not have been
 * made. Only an unknown outcome, or a card that is gone, may leave a step unsure. */
static gboolean
check_writing (TbBench *bench, TbHfWriting *record, gboolean done, GError **error)
{
  g_autoptr (TbHfWriting) writing = record;

  if (writing == NULL)
    return done;
  tb_test_hf_assert_true_image (writing->after, bench->card);
  for (guint i = 0; i < writing->plan->steps->len; i++) {
    const TbWriteStep *step = tb_write_plan_step (writing->plan, i);
    gboolean made = !tb_write_differs (bench->card->image, writing->plan->card, step->index);

    if (step->state == TB_STEP_UNSURE)
      g_assert_true (!done && (!made || tb_error_is (*error, TB_ERROR_UNKNOWN_OUTCOME)));
    else
      g_assert_cmpint (made, ==, step->state == TB_STEP_DONE);
    g_assert_true (made || !done);
  }
  g_assert_cmpuint (writing->plan->steps->len, >, 0);
  return done;
}

static gboolean
write_hex (TbBench *bench, guint number, const char *hex, GError **error)
{
  g_autoptr (TbCardImage) card = identity (bench);
  g_autoptr (TbKeys) keys = all_keys ();
  g_autoptr (GBytes) data = tb_test_hex (hex);
  TbHfWriting *writing = NULL;
  gboolean done = tb_test_hf_write_run (bench, keys, card, number, data, &writing, error);

  return check_writing (bench, writing, done, error);
}

#define WRITER(name, number, hex)                                                                  \
  static gboolean name (TbBench *bench, GError **error)                                            \
  {                                                                                                \
    return write_hex (bench, (number), (hex), error);                                              \
  }

WRITER (write_blocks, 12, DATA_BLOCK TEXT_BLOCK)
WRITER (write_pages, 16, "0102030405060708")
WRITER (write_small, 8, "0102030405060708")
WRITER (write_trailer, 15, "C0C1C2C3C4C508778F69D0D1D2D3D4D5")
WRITER (lock_pages, 40, "010000BD")
WRITER (count_down, 5, "01000000")
WRITER (clear_bits, 0, "00FFFFFF")
WRITER (lock_sri, 255, "FFFF7FFF")

static gboolean
run_wallet (TbBench *bench, TbWalletAction action, gint32 expected, GError **error)
{
  g_autoptr (TbCardImage) card = identity (bench);
  TbHfWriting *writing = NULL;
  gint32 balance = 0, held = 0;
  gboolean done = tb_wallet_run (bench->job, NULL, card, action, 10, 30, &balance, &writing, error);

  g_assert_true (
      tb_classic_value_decode (tb_card_image_block (bench->card->image, 10), &held, NULL));
  g_assert_true (done ? held == expected && balance == held : held == expected || held == 100);
  return check_writing (bench, writing, done, error);
}

static gboolean
wallet_balance (TbBench *bench, GError **error)
{
  return run_wallet (bench, TB_WALLET_BALANCE, 100, error);
}

static gboolean
wallet_init (TbBench *bench, GError **error)
{
  return run_wallet (bench, TB_WALLET_INIT, 30, error);
}

static gboolean
wallet_add (TbBench *bench, GError **error)
{
  return run_wallet (bench, TB_WALLET_ADD, 130, error);
}

static gboolean
wallet_subtract (TbBench *bench, GError **error)
{
  return run_wallet (bench, TB_WALLET_SUBTRACT, 70, error);
}

static gboolean
set_password (TbBench *bench, GError **error)
{
  g_autoptr (TbCardImage) card = identity (bench);
  TbHfWriting *writing = NULL;
  gboolean done = tb_ntag_set_password (bench->job, NULL, card, (const guint8 *) "PASS", 4, TRUE,
                                        &writing, error);

  if (tb_ntag_guard (bench->card->image).first_page == 4)
    assert_block (bench->card->image, 43, "50415353");
  return check_writing (bench, writing, done, error);
}

static gboolean
remove_password (TbBench *bench, GError **error)
{
  g_autoptr (TbCardImage) card = identity (bench);
  g_autoptr (TbKeys) keys = all_keys ();
  TbHfWriting *writing = NULL;
  gboolean done = tb_ntag_remove_password (bench->job, keys, card, &writing, error);

  return check_writing (bench, writing, done, error);
}

/* Takes `after`. A change that was made is a success, or at worst of unknown outcome. */
static gboolean
check_icode (TbCardImage *after, gboolean made, GError **error)
{
  g_assert_true (after != NULL ? made : !made || tb_error_is (*error, TB_ERROR_UNKNOWN_OUTCOME));
  g_clear_pointer (&after, tb_card_image_free);
  return *error == NULL;
}

static gboolean
write_afi (TbBench *bench, GError **error)
{
  g_autoptr (TbCardImage) card = identity (bench);
  TbCardImage *after = tb_icode_write_field (bench->job, card, TB_ICODE_AFI, 7, error);

  return check_icode (after, bench->card->image->afi == 7, error);
}

static gboolean
lock_block (TbBench *bench, GError **error)
{
  g_autoptr (TbCardImage) card = identity (bench);
  TbCardImage *after = tb_icode_lock_block (bench->job, card, 3, error);

  return check_icode (after, bench->card->image->locked[3], error);
}

static gboolean
lock_afi (TbBench *bench, GError **error)
{
  g_autoptr (TbCardImage) card = identity (bench);
  TbCardImage *after = tb_icode_lock_field (bench->job, card, TB_ICODE_AFI, error);

  return check_icode (after, bench->card->image->afi_locked, error);
}

static gboolean
lock_dsfid (TbBench *bench, GError **error)
{
  g_autoptr (TbCardImage) card = identity (bench);
  TbCardImage *after = tb_icode_lock_field (bench->job, card, TB_ICODE_DSFID, error);

  return check_icode (after, bench->card->image->dsfid_locked, error);
}

static void
add_second_sri (TbBench *bench)
{
  g_autoptr (TbSimCard) other = tb_sim_card_create ("sri512", 2);

  tb_sim_put (bench->sim, other);
}

static gboolean
list_sri (TbBench *bench, GError **error)
{
  g_autoptr (GArray) listed = tb_sri_list (bench->job, error);
  g_autoptr (GPtrArray) cards = tb_sim_list_cards (bench->sim);

  if (listed != NULL && cards->len == 2)
    g_assert_cmpuint (listed->len, ==, 2);
  return listed != NULL;
}

static gboolean
run_apdu (TbBench *bench, const char *hex, GError **error)
{
  g_autoptr (GPtrArray) apdus = g_ptr_array_new_with_free_func ((GDestroyNotify) g_bytes_unref);
  g_autoptr (GPtrArray) answers =
      g_ptr_array_new_with_free_func ((GDestroyNotify) tb_apdu_answer_free);
  TbCpuKey key;

  g_ptr_array_add (apdus, tb_test_hex (hex));
  tb_cpu_key_parse (DATA_BLOCK, 1, &key, NULL);
  gboolean done = tb_cpu_run (bench->job, &key, apdus, answers, error);

  if (!tb_error_is (*error, TB_ERROR_LINK) && tb_reader_get_lost (bench->reader) == NULL)
    g_assert_null (tb_sim_a_card (bench->sim, TB_SIM_A_APDUS));
  return done;
}

/* A CPU job takes whichever card it activates, which may be one that was swapped in. */
static gboolean
check_file (TbBench *bench, gboolean done, guint8 expected, GError **error)
{
  g_autoptr (GPtrArray) cards = tb_sim_list_cards (bench->sim);
  gboolean own = *tb_sim_cos_file (bench->card, 1) == expected;

  if (done)
    g_assert_true (own || *tb_sim_cos_file (cards->pdata[0], 1) == expected);
  else
    g_assert_true (!own || tb_error_is (*error, TB_ERROR_UNKNOWN_OUTCOME));
  return done;
}

static gboolean
update_file (TbBench *bench, GError **error)
{
  return check_file (bench, run_apdu (bench, "00D686000142", error), 0x42, error);
}

static gboolean
erase_files (TbBench *bench, GError **error)
{
  return check_file (bench, run_apdu (bench, "800E0000", error), 0, error);
}

typedef struct {
  TbMatrixJob job;
  enum {
    READS,
    CHANGES,
    ASKS,
    ASKS_UNVERIFIED
  } kind;
} Row;

/* clang-format off */
#define JOB(name, card, func, what, ...) \
  { { .path = "/hf/matrix/" name, .protocol = &tb_protocol_ls68, .model = (card), .run = (func), \
      .only_reads = (what) == READS, __VA_ARGS__ }, (what) }

static const Row rows[] = {
  JOB ("classic-read", "mfc1k-used", read_card, READS),
  JOB ("classic-write", "mfc1k-used", write_blocks, CHANGES),
  JOB ("classic-trailer", "mfc1k-used", write_trailer, ASKS),
  JOB ("wallet-balance", "mfc1k-used", wallet_balance, READS),
  JOB ("wallet-init", "mfc1k-used", wallet_init, CHANGES),
  JOB ("wallet-add", "mfc1k-used", wallet_add, CHANGES),
  JOB ("wallet-subtract", "mfc1k-used", wallet_subtract, CHANGES),
  JOB ("ultralight-read", "ultralight-used", read_card, READS),
  JOB ("ultralight-write", "ultralight", write_small, CHANGES),
  JOB ("ntag-read", "ntag213-password", read_card, READS),
  JOB ("ntag-write", "ntag213-password", write_pages, CHANGES),
  JOB ("ntag-lock", "ntag213", lock_pages, ASKS),
  JOB ("ntag-set-password", "ntag213", set_password, ASKS),
  JOB ("ntag-remove-password", "ntag213-password", remove_password, ASKS),
  JOB ("icode-read", "icode-used", read_card, READS),
  JOB ("icode-write", "icode", write_small, CHANGES),
  JOB ("icode-write-afi", "icode", write_afi, CHANGES),
  JOB ("icode-lock-block", "icode", lock_block, ASKS),
  JOB ("icode-lock-afi", "icode", lock_afi, ASKS),
  JOB ("icode-lock-dsfid", "icode", lock_dsfid, ASKS),
  JOB ("sri-read", "sri512-used", read_card, READS),
  JOB ("sri-list", "sri512", list_sri, READS, .prepare = add_second_sri),
  JOB ("sri-write", "sri512", write_small, CHANGES),
  JOB ("sri-counter", "sri512", count_down, ASKS),
  JOB ("sri-one-time", "sri512", clear_bits, ASKS),
  JOB ("sri-lock", "sri512", lock_sri, ASKS),
  JOB ("cpu-update", "cpu-used", update_file, CHANGES),
  JOB ("cpu-erase", "cpu-used", erase_files, ASKS_UNVERIFIED),
};
/* clang-format on */

static void
test_forgetful (gconstpointer data)
{
  const TbMatrixJob *job = data;
  g_autoptr (TbBench) bench = tb_test_hf_bench (job->model);
  g_autoptr (GError) error = NULL;

  bench->card->forgetful = TRUE;
  job->run (bench, &error);
  g_assert_error (error, TB_ERROR, TB_ERROR_VERIFY);
}

static void
forbid_changes (TbSim *sim, guint exchange, const TbMessage *request, gpointer user_data)
{
  g_assert_false (tb_message_effect (request, NULL) & TB_EFFECT_CHANGES);
}

static void
test_declined (gconstpointer data)
{
  const TbMatrixJob *job = data;
  g_autoptr (TbBench) bench = tb_bench_new (job->protocol, job->model);
  g_autoptr (GError) error = NULL;

  tb_sim_set_hook (bench->sim, forbid_changes, NULL);
  job->run (bench, &error);
  g_assert_error (error, TB_ERROR, TB_ERROR_UNCONFIRMED);
  g_assert_cmpuint (bench->questions, ==, 1);
}

static void
swap_after_question (TbSim *sim, guint exchange, const TbMessage *request, gpointer user_data)
{
  TbBench *bench = user_data;

  forbid_changes (sim, exchange, request, NULL);
  if (bench->questions > 0)
    tb_sim_take (sim, bench->card);
}

/* The other card lay behind the job's own, which is taken away while the user is asked. */
static void
test_swapped_while_asked (gconstpointer data)
{
  const TbMatrixJob *job = data;
  g_autoptr (TbBench) bench = tb_test_hf_bench (job->model);
  g_autoptr (TbSimCard) other = tb_sim_card_create (job->model, 1);
  g_autoptr (GError) error = NULL;

  tb_sim_put (bench->sim, other);
  tb_sim_set_hook (bench->sim, swap_after_question, bench);
  job->run (bench, &error);
  g_assert_error (error, TB_ERROR, TB_ERROR_CARD_CHANGED);
}

static void
add_beside (const TbMatrixJob *job, const char *group, GTestDataFunc func)
{
  g_autofree char *path = g_strconcat ("/hf/", group, strrchr (job->path, '/'), NULL);

  g_test_add_data_func (path, job, func);
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  for (const Row *row = rows; row < rows + G_N_ELEMENTS (rows); row++) {
    tb_matrix_add (&row->job);
    if (row->kind == CHANGES || row->kind == ASKS)
      add_beside (&row->job, "forgetful", test_forgetful);
    if (row->kind >= ASKS)
      add_beside (&row->job, "declined", test_declined);
    if (row->kind == ASKS)
      add_beside (&row->job, "swapped-while-asked", test_swapped_while_asked);
  }
  return g_test_run ();
}
