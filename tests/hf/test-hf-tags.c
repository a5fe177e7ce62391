/* The jobs on NTAG, ICODE2, SRI512 and CPU cards. */
#include "jobs/hf/tb-hf-cpu.h"
#include "jobs/hf/tb-hf-icode.h"
#include "jobs/hf/tb-hf-ntag.h"
#include "jobs/hf/tb-hf-sri.h"
#include "sim/hf/tb-sim-hf.h"
#include "tb-test-hf.h"

#define CFG0 41
#define CFG1 42
#define PWD 43

static void
test_every_model_is_read (void)
{
  g_autoptr (TbKeys) keys = tb_test_hf_keys (USED_KEYS, "12345678");

  for (const TbSimModel *model = tb_sim_hf_models; model->id != NULL; model++) {
    g_autoptr (TbBench) bench = tb_test_hf_bench (model->id);
    g_autoptr (TbCardImage) found = tb_hf_find (bench->job, TB_FAMILY_OTHER, NULL);

    tb_test_hf_assert_true_image (found, bench->card);
    if (!tb_hf_can_read (model->type))
      continue;
    g_autoptr (TbHfReading) reading = tb_test_hf_read (bench, keys, NULL);
    const TbCardImage *image = reading->image, *truth = bench->card->image;

    g_assert_cmpuint (tb_memory_count_gaps (image), ==, 0);
    g_assert_cmpmem (image->locked, image->n_blocks, truth->locked, truth->n_blocks);
    g_assert_cmpmem (image->signature, 32, truth->signature, 32);
    g_assert_cmphex (image->afi, ==, truth->afi);
  }
}

static void
test_wrong_or_no_card (void)
{
  static const struct {
    const char *model;
    TbCardFamily family;
    TbError code;
  } rows[] = {
    { NULL, TB_FAMILY_OTHER, TB_ERROR_NO_CARD },
    { NULL, TB_FAMILY_SRI, TB_ERROR_NO_CARD },
    { "ntag213", TB_FAMILY_CLASSIC, TB_ERROR_UNSUPPORTED },
    { "icode", TB_FAMILY_NTAG, TB_ERROR_UNSUPPORTED },
    { "cpu", TB_FAMILY_OTHER, TB_ERROR_UNSUPPORTED },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (TbBench) bench = tb_test_hf_bench (rows[i].model);
    g_autoptr (GError) error = NULL;

    g_assert_null (tb_hf_read (bench->job, rows[i].family, NULL, NULL, &error));
    g_assert_error (error, TB_ERROR, (int) rows[i].code);
  }
}

typedef struct {
  const char *path, *model, *password;
  guint block;
  const char *data;
  int outcome;
  guint questions;
} Write;

/* clang-format off */
static const Write writes[] = {
  { "/ntag/write/run", "ntag216", NULL, 222, DATA_BLOCK, SUCCEEDS, 0 },
  { "/ntag/write/spills", "ntag213", NULL, 37, DATA_BLOCK, TB_ERROR_INVALID, 0 },
  { "/ntag/write/uid", "ntag213", NULL, 1, "01020304", TB_ERROR_INVALID, 0 },
  { "/ntag/write/sets-bits", "ultralight", NULL, 3, "E1100600", SUCCEEDS, 1 },
  { "/ntag/write/clears-bits", "ntag213", NULL, 3, "00000000", TB_ERROR_INVALID, 0 },
  { "/ntag/write/dynamic-lock", "ntag213", NULL, 40, "010000BD", SUCCEEDS, 1 },
  { "/ntag/write/zeros-for-password", "ntag213", NULL, PWD, "00000000", TB_ERROR_INVALID, 0 },
  { "/ntag/write/pack", "ntag213", NULL, 44, "BEEF0000", SUCCEEDS, 1 },
  { "/ntag/write/below-guard", "ntag213-password", NULL, 15, "01020304", SUCCEEDS, 0 },
  { "/ntag/write/no-password", "ntag213-password", NULL, 16, "01020304", TB_ERROR_AUTH, 0 },
  { "/ntag/write/wrong-password", "ntag213-password", "00000001", 16, "01020304", TB_ERROR_AUTH, 0 },
  { "/ntag/write/password", "ntag213-password", "12345678", 16, "01020304", SUCCEEDS, 0 },
  { "/icode/write/run", "icode", NULL, 24, DATA_BLOCK, SUCCEEDS, 0 },
  { "/icode/write/locked", "icode-used", NULL, 24, DATA_BLOCK, TB_ERROR_REFUSED, 0 },
  { "/sri/write/run", "sri512", NULL, 7, DATA_BLOCK, SUCCEEDS, 0 },
  { "/sri/write/locked", "sri512-used", NULL, 15, "01020304", TB_ERROR_REFUSED, 0 },
  { "/sri/write/one-time", "sri512-used", NULL, 0, "00FFFFFF", SUCCEEDS, 1 },
  { "/sri/write/one-time-back", "sri512-used", NULL, 0, "FFFFFFFF", TB_ERROR_INVALID, 0 },
  { "/sri/write/counter-down", "sri512-used", NULL, 5, "09000000", SUCCEEDS, 1 },
  { "/sri/write/counter-up", "sri512-used", NULL, 5, "0B000000", TB_ERROR_INVALID, 0 },
};
/* clang-format on */

static void
test_write (gconstpointer data)
{
  const Write *row = data;
  g_autoptr (TbBench) bench = tb_test_hf_bench (row->model);
  g_autoptr (TbKeys) keys = tb_test_hf_keys (NULL, row->password);
  g_autoptr (TbCardImage) expected = tb_card_image_copy (bench->card->image);
  g_autoptr (GError) error = NULL;

  if (tb_test_hf_write (bench, keys, row->block, row->data, &error))
    tb_test_hf_put (expected, row->block, row->data);
  tb_test_hf_assert_outcome (error, row->outcome);
  tb_test_hf_assert_true_image (expected, bench->card);
  g_assert_cmpuint (bench->questions, ==, row->questions);
  if (error != NULL)
    g_assert_cmpuint (tb_sim_count_command (bench->sim, "ntag-authenticate"), ==,
                      row->password != NULL || row->block == PWD);
}

/* A read that starts before a guarded page wraps round to page 0, which must not pass for data. */
static void
test_guard_at_every_page (void)
{
  for (guint first = 0; first <= 45; first++) {
    g_autoptr (TbBench) bench = tb_test_hf_bench ("ntag213-password");

    tb_card_image_block (bench->card->image, CFG0)[3] = first;
    g_autoptr (TbHfReading) reading = tb_test_hf_read (bench, NULL, NULL);

    for (guint page = 0; page < PWD; page++) {
      g_assert_cmpint (tb_card_image_is_block_known (reading->image, page), ==, page < first);
      g_assert_cmpint (reading->reasons[page] != NULL, ==, page >= first);
    }
    g_assert_cmpuint (tb_sim_count_command (bench->sim, "ntag-authenticate"), ==, 0);
  }
}

static void
test_refused_password_is_sent_once (void)
{
  static const TbFault faults[] = { TB_FAULT_SPLIT, TB_FAULT_LOST, TB_FAULT_CORRUPT };
  g_autoptr (TbKeys) keys = tb_test_hf_keys (NULL, "00000001");

  for (gsize i = 0; i < G_N_ELEMENTS (faults); i++) {
    g_autoptr (TbBench) bench = tb_test_hf_bench ("ntag213-password");

    tb_sim_inject (bench->sim, faults[i], "ntag-authenticate", 0);
    g_autoptr (TbHfReading) reading = tb_test_hf_read (bench, keys, NULL);

    tb_assert_contains (reading->reasons[16], "refused the password");
    g_assert_cmpuint (tb_sim_count_command (bench->sim, "ntag-authenticate"), ==, 1);
  }
}

/* This tag counts wrong passwords, and its own is not known, though it guards nothing yet. */
static void
test_no_guard_behind_unproved_password (void)
{
  g_autoptr (TbBench) bench = tb_test_hf_bench ("ntag213");
  g_autoptr (GError) error = NULL;

  tb_test_hf_put (bench->card->image, CFG1, "03050000CAFECAFE");
  tb_test_hf_write (bench, NULL, CFG0, "04000004", &error);
  g_assert_error (error, TB_ERROR, TB_ERROR_AUTH);
  assert_block (bench->card->image, CFG0, "040000FF");
  g_assert_cmpuint (tb_sim_count_command (bench->sim, "ntag-authenticate"), ==, 0);
}

static void
test_password_set_and_removed (void)
{
  const guint8 *password = (const guint8 *) "\xCA\xFE\x00\x01";
  g_autoptr (TbBench) bench = tb_test_hf_bench ("ntag213");
  g_autoptr (TbKeys) keys = tb_test_hf_keys (NULL, "CAFE0001");
  g_autoptr (TbCardImage) original = tb_card_image_copy (bench->card->image);
  g_autoptr (TbHfWriting) writing = NULL;
  guint8 pack[2];

  g_assert_true (tb_ntag_set_password (bench->job, NULL, NULL, password, 8, TRUE, &writing, NULL));
  tb_assert_contains (bench->said->str, "Pages 8–44 need the password for reading and writing.");
  tb_assert_hex (tb_card_image_block (bench->card->image, CFG0), 12, "0400000880050000CAFE0001");
  g_assert_true (tb_ntag_authenticate (bench->job, NULL, password, pack, NULL));
  g_autoptr (TbCardImage) closed = tb_ntag_read_info (bench->job, NULL, NULL);
  g_autoptr (TbCardImage) open = tb_ntag_read_info (bench->job, keys, NULL);

  g_assert_false (tb_ntag_guard (closed).known);
  g_assert_cmpuint (tb_ntag_guard (open).first_page, ==, 8);
  g_assert_true (
      tb_hf_write (bench->job, NULL, writing->after, writing->before, TB_WRITE_UNDO, NULL, NULL));
  tb_test_hf_assert_true_image (original, bench->card);

  g_assert_true (tb_ntag_set_password (bench->job, NULL, NULL, password, 0, FALSE, NULL, NULL));
  g_assert_false (tb_ntag_remove_password (bench->job, NULL, NULL, NULL, NULL));
  g_assert_true (tb_ntag_remove_password (bench->job, keys, NULL, NULL, NULL));
  tb_test_hf_assert_true_image (original, bench->card);
}

static void
test_several_icodes (void)
{
  g_autoptr (TbBench) bench = tb_test_hf_bench ("icode");
  g_autoptr (TbSimCard) other = tb_sim_card_create ("icode", 1);
  g_autoptr (GError) error = NULL;

  tb_sim_put (bench->sim, other);
  tb_test_hf_write (bench, NULL, 0, "01020304", &error);
  g_assert_error (error, TB_ERROR, TB_ERROR_MANY_CARDS);
  g_autoptr (TbCardImage) card = tb_icode_find_uid (bench->job, other->image->uid, NULL);
  g_autoptr (TbCardImage) after = tb_icode_write_field (bench->job, card, TB_ICODE_DSFID, 7, NULL);

  g_assert_cmpuint (after->dsfid, ==, 7);
  g_assert_cmpuint (other->image->dsfid, ==, 7);
  g_assert_cmpuint (bench->card->image->dsfid, ==, 0);
}

static void
test_sleeping_cards_are_woken (void)
{
  g_autoptr (TbBench) bench = tb_test_hf_bench ("icode");

  g_free (tb_hf_step (bench->job, "icode-quiet",
                      TB_ARGS (TB_BYTES ("uid", bench->card->image->uid, 8)), NULL, NULL));
  g_assert_null (tb_hf_step (bench->job, "icode-inventory", NULL, NULL, NULL));
  g_autoptr (TbCardImage) found = tb_hf_find (bench->job, TB_FAMILY_ICODE, NULL);

  tb_test_hf_assert_true_image (found, bench->card);
}

/* With 24 cards, some seeds have two of them draw the same chip ID. */
static void
test_many_sri (void)
{
  g_autoptr (GBytes) data = tb_test_hex ("01020304");

  for (guint seed = 0; seed < 12; seed++) {
    g_autoptr (TbBench) bench = tb_test_hf_bench ("sri512");
    g_autoptr (TbCardImage) card = tb_sri_image_new (bench->card->image->uid);
    g_autoptr (GError) error = NULL;

    tb_sim_set_seed (bench->sim, seed);
    for (guint serial = 1; serial < 24; serial++) {
      g_autoptr (TbSimCard) other = tb_sim_card_create ("sri512", serial);

      tb_sim_put (bench->sim, other);
    }
    g_autoptr (GArray) listed = tb_sri_list (bench->job, NULL);
    g_autoptr (GPtrArray) cards = tb_sim_list_cards (bench->sim);

    g_assert_cmpuint (listed->len, ==, 24);
    tb_test_hf_write_run (bench, NULL, NULL, 7, data, NULL, &error);
    g_assert_error (error, TB_ERROR, TB_ERROR_MANY_CARDS);
    g_assert_true (tb_test_hf_write_run (bench, NULL, card, 7, data, NULL, NULL));
    for (guint i = 0; i < cards->len; i++)
      assert_block (((TbSimCard *) cards->pdata[i])->image, 7, i == 0 ? "01020304" : "FFFFFFFF");
  }
}

static void
wake_card (TbSim *sim, guint exchange, const TbMessage *request, gpointer card)
{
  if (g_str_equal (request->command->name, "sri-initiate")) {
    tb_sim_take (sim, card);
    tb_sim_put (sim, card);
  }
}

/* One card that does not stay silent is not a crowd. */
static void
test_sri_restless (void)
{
  g_autoptr (TbBench) bench = tb_test_hf_bench ("sri512");
  g_autoptr (GError) error = NULL;

  tb_sim_set_hook (bench->sim, wake_card, bench->card);

  g_autoptr (GArray) listed = tb_sri_list (bench->job, &error);

  g_assert_no_error (error);
  g_assert_cmpuint (listed->len, ==, 1);
}

static void
test_sri_reload (void)
{
  g_autoptr (TbBench) bench = tb_test_hf_bench ("sri512-used");
  g_autoptr (TbHfReading) reading = tb_test_hf_read (bench, NULL, NULL);
  g_autoptr (TbCardImage) wanted = tb_card_image_copy (reading->image);

  tb_test_hf_put (wanted, 0, "FFFFFFFF");
  tb_test_hf_put (wanted, TB_SRI_RELOAD_BLOCK, "FFFFDFFF");
  g_assert_true (tb_hf_write (bench->job, NULL, reading->image, wanted, 0, NULL, NULL));
  tb_test_hf_assert_true_image (wanted, bench->card);
}

static void
assert_answer (TbBench *bench, const char *command, const char *data, guint16 sw)
{
  g_autoptr (GBytes) apdu = tb_test_hex (command);
  g_autoptr (GError) error = NULL;
  g_autoptr (TbApduAnswer) answer = tb_cpu_transmit (bench->job, apdu, &error);

  g_assert_no_error (error);
  g_assert_cmphex (answer->sw, ==, sw);
  tb_assert_hex (g_bytes_get_data (answer->data, NULL), g_bytes_get_size (answer->data), data);
}

static void
test_cpu_follow_ups (void)
{
  g_autoptr (TbBench) bench = tb_test_hf_bench ("cpu");

  assert_answer (bench, "00A404000E315041592E5359532E4444463031",
                 "6F15840E315041592E5359532E4444463031A503880101", 0x9000);
  tb_assert_contains (bench->said->str, "has been activated");
  assert_answer (bench, "00A40000021234", "", 0x6A82);
  assert_answer (bench, "00D6851E02CAFE", "", 0x9000);
  assert_answer (bench, "00B0851D00", "00CAFE", 0x9000);
  assert_answer (bench, "00B0851E", "CAFE", 0x9000);
}

static void
test_cpu_tries (void)
{
  static const struct {
    const char *key;
    guint8 id;
    int tries;
  } rows[] = {
    { "0000000000000000", 0, 2 }, { "FFFFFFFFFFFFFFFF", 0, -1 }, { "0000000000000000", 0, 2 },
    { "0000000000000000", 0, 1 }, { "0000000000000000", 0, 0 },  { "FFFFFFFFFFFFFFFF", 0, 0 },
    { "0011223344556677", 1, 2 }, { DATA_BLOCK, 1, -1 },
  };
  g_autoptr (TbBench) bench = tb_test_hf_bench ("cpu-used");

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    TbCpuKey key;
    int tries = 9;

    g_assert_true (tb_cpu_key_parse (rows[i].key, rows[i].id, &key, NULL));
    g_assert_cmpint (tb_cpu_authenticate (bench->job, &key, &tries, NULL), ==, rows[i].tries < 0);
    g_assert_cmpint (tries, ==, rows[i].tries);
    assert_answer (bench, "00B0860004", tries < 0 ? "446F6F72" : "", tries < 0 ? 0x9000 : 0x6982);
  }
}

static void
test_cpu_removed (void)
{
  static const struct {
    const char *apdu;
    TbError code;
  } rows[] = { { "00B0850001", TB_ERROR_NO_CARD }, { "00D685000142", TB_ERROR_UNKNOWN_OUTCOME } };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (TbBench) bench = tb_test_hf_bench ("cpu");
    g_autoptr (GBytes) apdu = tb_test_hex (rows[i].apdu);
    g_autoptr (GError) error = NULL;

    g_bytes_unref (tb_cpu_activate (bench->job, NULL));
    tb_sim_take_all (bench->sim);
    g_assert_null (tb_cpu_transmit (bench->job, apdu, &error));
    g_assert_error (error, TB_ERROR, (int) rows[i].code);
  }
}

/* First the card is left active; then it is also confused by a command of another kind. */
static void
test_cpu_recovery (void)
{
  g_autoptr (TbBench) bench = tb_test_hf_bench ("cpu");

  for (guint round = 0; round < 3; round++) {
    if (round == 2)
      g_free (tb_test_hf_raw (bench, "0204"));
    g_autoptr (GBytes) ats = tb_cpu_activate (bench->job, NULL);

    tb_assert_hex (g_bytes_get_data (ats, NULL), 16, "107880900220900000000000C6679F26");
    g_assert_cmpuint (tb_sim_count_command (bench->sim, "antennas-off"), ==, round == 2);
  }
  g_cancellable_cancel (bench->cancellable);
  g_assert_true (tb_cpu_deactivate (bench->job, NULL));
  g_assert_true (tb_cpu_deactivate (bench->job, NULL));
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  g_test_add_func ("/hf/every-model-is-read", test_every_model_is_read);
  g_test_add_func ("/hf/wrong-or-no-card", test_wrong_or_no_card);
  ADD_ROWS (writes, test_write);
  g_test_add_func ("/ntag/guard-at-every-page", test_guard_at_every_page);
  g_test_add_func ("/ntag/refused-password-is-sent-once", test_refused_password_is_sent_once);
  g_test_add_func ("/ntag/unproved-password", test_no_guard_behind_unproved_password);
  g_test_add_func ("/ntag/password-set-and-removed", test_password_set_and_removed);
  g_test_add_func ("/icode/several", test_several_icodes);
  g_test_add_func ("/icode/quiet", test_sleeping_cards_are_woken);
  g_test_add_func ("/sri/many", test_many_sri);
  g_test_add_func ("/sri/reload", test_sri_reload);
  g_test_add_func ("/sri/restless", test_sri_restless);
  g_test_add_func ("/cpu/follow-ups", test_cpu_follow_ups);
  g_test_add_func ("/cpu/tries", test_cpu_tries);
  g_test_add_func ("/cpu/recovery", test_cpu_recovery);
  g_test_add_func ("/cpu/removed", test_cpu_removed);
  return g_test_run ();
}
