/* The jobs on MIFARE Classic. */
#include "jobs/hf/tb-hf-classic.h"
#include "sim/hf/tb-sim-hf.h"
#include "tb-test-hf.h"

#define KEY_A "\xA0\xA1\xA2\xA3\xA4\xA5"
#define KEY_B "\xB0\xB1\xB2\xB3\xB4\xB5"
#define GUARDED_TRAILER "A0A1A2A3A4A578778869B0B1B2B3B4B5"

static void
set_trailers (TbBench *bench, const char *hex)
{
  for (guint block = 0; block < bench->card->image->n_blocks; block++)
    if (tb_classic_is_trailer (block))
      tb_test_hf_put (bench->card->image, block, hex);
}

typedef struct {
  const char *path, *model, *trailer, *key;
  guint exchanges;
} WholeRead;

static const WholeRead whole_reads[] = {
  { "/classic/read/1k", "mfc1k", FACTORY_TRAILER, NULL, 69 },
  { "/classic/read/long-uid", "mfc1k-7", FACTORY_TRAILER, NULL, 69 },
  { "/classic/read/hidden-key-b", "mfc1k", "A0A1A2A3A4A578778869A0A1A2A3A4A5", "A0A1A2A3A4A5", 69 },
  { "/classic/read/4k", "mfc4k", FACTORY_TRAILER, NULL, 261 },
};

static void
test_whole_read (gconstpointer data)
{
  const WholeRead *row = data;
  g_autoptr (TbBench) bench = tb_test_hf_bench (row->model);
  g_autoptr (TbKeys) keys = tb_test_hf_keys (row->key, NULL);

  set_trailers (bench, row->trailer);
  g_autoptr (TbHfReading) reading = tb_test_hf_read (bench, keys, NULL);

  g_assert_cmpuint (tb_card_image_count_unknown (reading->image), ==, 0);
  g_assert_cmphex (reading->image->atqa, ==, bench->card->image->atqa);
  g_assert_cmphex (reading->image->sak, ==, bench->card->image->sak);
  g_assert_cmpuint (tb_sim_count_exchanges (bench->sim), ==, row->exchanges);
}

static void
test_second_pass (void)
{
  g_autoptr (TbBench) bench = tb_test_hf_bench ("mfc1k-used");
  g_autoptr (TbKeys) keys = tb_test_hf_keys ("A:A0A1A2A3A4A5", NULL);
  g_autoptr (TbHfReading) first = tb_test_hf_read (bench, NULL, NULL);
  g_autofree char *gaps = tb_hf_reading_gaps (first);
  guint before = tb_sim_count_exchanges (bench->sim);

  g_assert_cmpstr (gaps, ==, "Blocks 12–15: No key opens sector 3; add its key to your keys.");
  g_assert_cmpuint (tb_card_image_count_unknown (first->image), ==, 64);
  g_autoptr (TbHfReading) second = tb_test_hf_read (bench, keys, first->image);

  g_assert_null (tb_hf_reading_gaps (second));
  assert_block (second->image, 9, TEXT_BLOCK);
  assert_block (second->image, 15, "A0A1A2A3A4A578778869????????????");
  g_assert_cmpuint (tb_sim_count_exchanges (bench->sim) - before, ==, 5);
}

static void
test_unreadable_blocks (void)
{
  g_autoptr (TbBench) bench = tb_test_hf_bench ("mfc1k");
  guint8 access[3];

  tb_test_hf_put (bench->card->image, 7, "FFFFFFFFFFFF00000069B0B1B2B3B4B5");
  tb_classic_access_encode ((guint8[]){ 0, 3, 7, 3 }, access);
  tb_card_image_set (bench->card->image, 7, TB_CLASSIC_ACCESS, access, 3);
  g_autoptr (TbHfReading) reading = tb_test_hf_read (bench, NULL, NULL);
  g_autofree char *gaps = tb_hf_reading_gaps (reading);

  g_assert_cmpstr (gaps, ==,
                   "Block 5: This needs key B of sector 1; add that key to your keys.\n"
                   "Block 6: The sector’s access bits allow this to no key.");
}

/* A reader whose compound read leaves no sector open. */
static void
close_after_compound (TbSim *sim, guint exchange, const TbMessage *request, gpointer user_data)
{
  gboolean *was_compound = user_data;

  if (*was_compound)
    TB_SIM_TYPE_A (tb_sim_first_card (sim, TB_FAMILY_CLASSIC))->key = TB_KEY_NONE;
  *was_compound = g_str_equal (request->command->name, "m1-compound");
}

static void
test_separate_authentication (void)
{
  g_autoptr (TbBench) bench = tb_test_hf_bench ("mfc1k-used");
  g_autoptr (TbKeys) keys = tb_test_hf_keys (USED_KEYS, NULL);
  gboolean was_compound = FALSE;
  gint32 balance = 0;

  tb_sim_set_hook (bench->sim, close_after_compound, &was_compound);
  g_autoptr (TbHfReading) reading = tb_test_hf_read (bench, keys, NULL);

  g_assert_cmpuint (tb_card_image_count_unknown (reading->image), ==, 0);
  g_assert_cmpuint (tb_sim_count_command (bench->sim, "m1-compound"), ==, 1);
  g_assert_true (
      tb_wallet_run (bench->job, keys, NULL, TB_WALLET_ADD, 10, 5, &balance, NULL, NULL));
  g_assert_cmpint (balance, ==, 105);
}

typedef struct {
  const char *path, *keys;
  guint block;
  const char *data;
  int outcome;
  guint writes, questions;
} Write;

/* clang-format off */
static const Write writes[] = {
  { "/classic/write/run", NULL, 4, DATA_BLOCK DATA_BLOCK DATA_BLOCK, SUCCEEDS, 3, 0 },
  { "/classic/write/same", NULL, 9, TEXT_BLOCK, SUCCEEDS, 0, 0 },
  { "/classic/write/with-key-b", USED_KEYS, 12, DATA_BLOCK, SUCCEEDS, 1, 0 },
  { "/classic/write/only-key-b", "B:B0B1B2B3B4B5", 12, DATA_BLOCK, SUCCEEDS, 1, 0 },
  { "/classic/write/needs-key-b", "A0A1A2A3A4A5", 12, DATA_BLOCK, TB_ERROR_AUTH, 0, 0 },
  { "/classic/write/no-key", NULL, 12, DATA_BLOCK, TB_ERROR_AUTH, 0, 0 },
  { "/classic/write/no-key-for-trailer", NULL, 15, FACTORY_TRAILER, TB_ERROR_AUTH, 0, 0 },
  { "/classic/write/spills", NULL, 6, DATA_BLOCK FACTORY_TRAILER, TB_ERROR_INVALID, 0, 0 },
  { "/classic/write/block-0", NULL, 0, DATA_BLOCK, TB_ERROR_INVALID, 0, 0 },
  { "/classic/write/short", NULL, 4, "0011", TB_ERROR_INVALID, 0, 0 },
  { "/classic/write/past-the-end", NULL, 64, DATA_BLOCK, TB_ERROR_INVALID, 0, 0 },
  { "/classic/write/inconsistent", NULL, 7, "FFFFFFFFFFFFFF078169FFFFFFFFFFFF", TB_ERROR_INVALID, 0, 0 },
  { "/classic/write/zeros-for-key-a", NULL, 7, "000000000000FF078069FFFFFFFFFFFF", TB_ERROR_INVALID, 0, 0 },
  { "/classic/write/new-keys", NULL, 7, GUARDED_TRAILER, SUCCEEDS, 1, 1 },
  { "/classic/write/factory-keys", USED_KEYS, 15, FACTORY_TRAILER, SUCCEEDS, 1, 1 },
};
/* clang-format on */

static void
test_write (gconstpointer data)
{
  const Write *row = data;
  g_autoptr (TbBench) bench = tb_test_hf_bench ("mfc1k-used");
  g_autoptr (TbKeys) keys = tb_test_hf_keys (row->keys, NULL);
  g_autoptr (TbCardImage) expected = tb_card_image_copy (bench->card->image);
  g_autoptr (GError) error = NULL;

  if (tb_test_hf_write (bench, keys, row->block, row->data, &error))
    tb_test_hf_put (expected, row->block, row->data);
  tb_test_hf_assert_outcome (error, row->outcome);
  tb_test_hf_assert_true_image (expected, bench->card);
  g_assert_cmpuint (tb_sim_count_command (bench->sim, "m1-write"), ==, row->writes);
  g_assert_cmpuint (bench->questions, ==, row->questions);
}

static void
test_trailer_written_back (void)
{
  g_autoptr (TbBench) bench = tb_test_hf_bench ("mfc1k-used");
  g_autoptr (TbKeys) keys = tb_test_hf_keys (USED_KEYS, NULL);
  g_autoptr (TbHfReading) reading = tb_test_hf_read (bench, keys, NULL);
  g_autoptr (TbCardImage) wanted = tb_card_image_copy (reading->image);

  tb_card_image_block (wanted, 15)[9] = 0x42;
  g_assert_true (tb_hf_write (bench->job, NULL, reading->image, wanted, 0, NULL, NULL));
  assert_block (bench->card->image, 15, "A0A1A2A3A4A578778842B0B1B2B3B4B5");
}

static void
test_unknown_key_is_kept (void)
{
  g_autoptr (TbBench) bench = tb_test_hf_bench ("mfc1k-used");
  g_autoptr (TbKeys) keys = tb_test_hf_keys ("B:B0B1B2B3B4B5", NULL);
  g_autoptr (GError) error = NULL;

  tb_classic_set_trailer (bench->job, keys, NULL, 3, NULL, (guint8[]){ 0, 0, 0, 3 }, NULL, NULL,
                          &error);
  g_assert_error (error, TB_ERROR, TB_ERROR_INVALID);
  assert_block (bench->card->image, 15, GUARDED_TRAILER);
}

static void
test_final_access_and_undo (void)
{
  g_autoptr (TbBench) bench = tb_test_hf_bench ("mfc1k");
  g_autoptr (TbHfWriting) writing = NULL;
  g_autoptr (GError) error = NULL;

  tb_classic_set_trailer (bench->job, NULL, NULL, 1, (const guint8 *) KEY_A,
                          (guint8[]){ 4, 4, 4, 3 }, (const guint8 *) KEY_B, &writing, &error);
  g_assert_no_error (error);
  assert_block (writing->after, 7, GUARDED_TRAILER);
  g_assert_null (strstr (bench->said->str, "final"));
  tb_hf_write (bench->job, NULL, writing->after, writing->before, TB_WRITE_UNDO, NULL, &error);
  g_assert_no_error (error);
  assert_block (bench->card->image, 7, FACTORY_TRAILER);

  g_assert_true (tb_classic_set_trailer (bench->job, NULL, NULL, 1, NULL, (guint8[]){ 2, 2, 2, 6 },
                                         NULL, NULL, NULL));
  tb_assert_contains (bench->said->str, "This choice is final");
  tb_test_hf_write (bench, NULL, 4, DATA_BLOCK, &error);
  g_assert_error (error, TB_ERROR, TB_ERROR_REFUSED);
}

/* The sector that cannot be written comes last, and still nothing is written. */
static void
test_checked_before_writing (void)
{
  g_autoptr (TbBench) bench = tb_test_hf_bench ("mfc1k-used");
  g_autoptr (TbCardImage) card = tb_hf_find (bench->job, TB_FAMILY_CLASSIC, NULL);
  g_autoptr (TbCardImage) wanted = tb_card_image_copy (card);
  g_autoptr (TbHfWriting) writing = NULL;
  g_autoptr (GError) error = NULL;

  tb_test_hf_put (wanted, 5, DATA_BLOCK);
  tb_test_hf_put (wanted, 13, DATA_BLOCK);
  tb_hf_write (bench->job, NULL, card, wanted, TB_WRITE_STRICT, NULL, &error);
  g_assert_error (error, TB_ERROR, TB_ERROR_AUTH);
  assert_block (bench->card->image, 5, ZERO_BLOCK);
  g_assert_true (
      tb_hf_write (bench->job, NULL, card, wanted, TB_WRITE_SKIP_LOCKED, &writing, NULL));
  assert_block (bench->card->image, 5, DATA_BLOCK);
  g_assert_cmpuint (tb_write_plan_count (writing->plan, TB_STEP_SKIPPED), ==, 1);
}

typedef struct {
  const char *path;
  TbWalletAction action;
  guint block;
  gint64 amount;
  TbFault fault;
  int outcome;
  gint32 balance; /* of block 10, afterwards */
  guint changes;
} Wallet;

/* clang-format off */
static const Wallet wallets[] = {
  { "/classic/wallet/balance", TB_WALLET_BALANCE, 10, 0, TB_FAULT_NONE, SUCCEEDS, 100, 0 },
  { "/classic/wallet/init", TB_WALLET_INIT, 10, -7, TB_FAULT_NONE, SUCCEEDS, -7, 0 },
  { "/classic/wallet/to-the-top", TB_WALLET_ADD, 10, G_MAXINT32 - 100, TB_FAULT_NONE, SUCCEEDS, G_MAXINT32, 1 },
  { "/classic/wallet/to-zero", TB_WALLET_SUBTRACT, 10, 100, TB_FAULT_NONE, SUCCEEDS, 0, 1 },
  { "/classic/wallet/overflow", TB_WALLET_ADD, 10, G_MAXINT32 - 99, TB_FAULT_NONE, TB_ERROR_INVALID, 100, 0 },
  { "/classic/wallet/below-zero", TB_WALLET_SUBTRACT, 10, 101, TB_FAULT_NONE, TB_ERROR_REFUSED, 100, 0 },
  { "/classic/wallet/negative", TB_WALLET_ADD, 10, -1, TB_FAULT_NONE, TB_ERROR_INVALID, 100, 0 },
  { "/classic/wallet/trailer", TB_WALLET_INIT, 11, 1, TB_FAULT_NONE, TB_ERROR_INVALID, 100, 0 },
  { "/classic/wallet/plain-block", TB_WALLET_ADD, 9, 1, TB_FAULT_NONE, TB_ERROR_REFUSED, 100, 0 },
  { "/classic/wallet/reply-lost", TB_WALLET_SUBTRACT, 10, 30, TB_FAULT_LOST, SUCCEEDS, 70, 1 },
  { "/classic/wallet/reply-late", TB_WALLET_ADD, 10, 30, TB_FAULT_LATE, SUCCEEDS, 130, 1 },
  { "/classic/wallet/unheard", TB_WALLET_ADD, 10, 30, TB_FAULT_UNHEARD, TB_ERROR_VERIFY, 100, 1 },
  { "/classic/wallet/unplugged", TB_WALLET_ADD, 10, 30, TB_FAULT_UNPLUGGED, TB_ERROR_UNKNOWN_OUTCOME, 130, 1 },
};
/* clang-format on */

static void
test_wallet (gconstpointer data)
{
  const Wallet *row = data;
  g_autoptr (TbBench) bench = tb_test_hf_bench ("mfc1k-used");
  g_autoptr (GError) error = NULL;
  gint32 reported = -1, held = -1;

  if (row->fault != TB_FAULT_NONE)
    tb_sim_inject (bench->sim, row->fault, "m1-wallet-change", 0);
  tb_wallet_run (bench->job, NULL, NULL, row->action, row->block, row->amount, &reported, NULL,
                 &error);
  tb_test_hf_assert_outcome (error, row->outcome);
  g_assert_true (
      tb_classic_value_decode (tb_card_image_block (bench->card->image, 10), &held, NULL));
  g_assert_cmpint (held, ==, row->balance);
  if (error == NULL || row->outcome == TB_ERROR_VERIFY)
    g_assert_cmpint (reported, ==, held);
  g_assert_cmpuint (tb_sim_count_command (bench->sim, "m1-wallet-change"), ==, row->changes);
}

/* Under code 001 a wallet can be spent, though its block cannot be written. */
static void
test_spend_only_wallet (void)
{
  g_autoptr (TbBench) bench = tb_test_hf_bench ("mfc1k-used");
  g_autoptr (GError) error = NULL;
  gint32 balance = 0;

  g_assert_true (tb_classic_set_trailer (bench->job, NULL, NULL, 2, NULL, (guint8[]){ 0, 0, 1, 1 },
                                         NULL, NULL, NULL));
  g_assert_true (
      tb_wallet_run (bench->job, NULL, NULL, TB_WALLET_SUBTRACT, 10, 1, &balance, NULL, NULL));
  g_assert_cmpint (balance, ==, 99);
  tb_wallet_run (bench->job, NULL, NULL, TB_WALLET_ADD, 10, 1, &balance, NULL, &error);
  g_assert_error (error, TB_ERROR, TB_ERROR_REFUSED);
  g_assert_cmpuint (tb_sim_count_command (bench->sim, "m1-wallet-change"), ==, 1);
}

static void
test_single_steps (void)
{
  static const char *const refused[] = { "000000000000FF078069FFFFFFFFFFFF",
                                         "FFFFFFFFFFFF00000069FFFFFFFFFFFF" };
  g_autoptr (TbBench) bench = tb_test_hf_bench ("mfc1k");
  g_autofree char *atqa = tb_hf_step (bench->job, "a-request", NULL, NULL, NULL);
  g_autofree char *uid = tb_hf_step (bench->job, "a-anticollision", NULL, NULL, NULL);
  g_autofree char *sak = tb_hf_step (bench->job, "a-select", NULL, NULL, NULL);
  g_autofree char *written = tb_hf_step (
      bench->job, "m1-compound",
      TB_ARGS (TB_TEXT ("operation", "write"), TB_NUM ("block", 1), TB_TEXT ("data", DATA_BLOCK)),
      NULL, NULL);

  tb_assert_contains (atqa, "Classic 1K");
  tb_assert_contains (uid, "B25F20CF");
  tb_assert_contains (sak, "Classic 1K");
  tb_assert_contains (written, "Nothing was read back");
  for (gsize i = 0; i < G_N_ELEMENTS (refused); i++) {
    g_autoptr (GError) error = NULL;

    tb_hf_step (bench->job, "m1-write", TB_ARGS (TB_NUM ("block", 3), TB_TEXT ("data", refused[i])),
                NULL, &error);
    g_assert_error (error, TB_ERROR, TB_ERROR_INVALID);
  }
  assert_block (bench->card->image, 3, FACTORY_TRAILER);
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  ADD_ROWS (whole_reads, test_whole_read);
  g_test_add_func ("/classic/read/second-pass", test_second_pass);
  g_test_add_func ("/classic/read/unreadable-blocks", test_unreadable_blocks);
  g_test_add_func ("/classic/read/separate-authentication", test_separate_authentication);
  ADD_ROWS (writes, test_write);
  g_test_add_func ("/classic/trailer/written-back", test_trailer_written_back);
  g_test_add_func ("/classic/trailer/unknown-key-is-kept", test_unknown_key_is_kept);
  g_test_add_func ("/classic/trailer/final-access-and-undo", test_final_access_and_undo);
  g_test_add_func ("/classic/checked-before-writing", test_checked_before_writing);
  ADD_ROWS (wallets, test_wallet);
  g_test_add_func ("/classic/wallet/spend-only", test_spend_only_wallet);
  g_test_add_func ("/classic/single-steps", test_single_steps);
  return g_test_run ();
}
