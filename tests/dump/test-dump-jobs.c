/* Dump, restore, NDEF writing and the lot test against simulated cards, as jobs and as commands. */
#include "card/dump/tb-compare.h"
#include "jobs/dump/tb-lot-run.h"
#include "jobs/dump/tb-ndef-write.h"
#include "sim/hf/tb-sim-hf.h"
#include "store/dump/tb-backups.h"
#include "store/table/tb-table-reader.h"
#include "support/tb-test-cli.h"
#include "support/tb-test-matrix.h"

#include <glib/gstdio.h>

#define LS68 (&tb_protocol_ls68)
#define OTHER_SERIAL 7

static TbCardImage *
model_image (const char *model)
{
  g_autoptr (TbSimCard) card = tb_sim_card_create (model, OTHER_SERIAL);

  return tb_card_image_copy (card->image);
}

static char *
model_file (const char *model, const char *name)
{
  g_autoptr (TbCardImage) image = model_image (model);
  char *path = tb_test_path (name);

  g_assert_true (tb_dump_save (image, path, NULL));
  return path;
}

static guint
count_backups (void)
{
  g_autoptr (GPtrArray) backups = tb_backups_list ();

  return backups->len;
}

#define assert_has(text, part)                                                                     \
  g_assert_cmpstr (strstr ((text), (part)) ? (part) : (text), ==, (part))

/* User memory and Classic trailers; with `all`, whatever else the maker did not fix. */
static void
assert_holds (const TbCardImage *card, const TbCardImage *image, gboolean all)
{
  gboolean classic = tb_card_info (card->type)->family == TB_FAMILY_CLASSIC;

  for (guint index = 0; index < image->n_blocks; index++) {
    TbByteKind kind = tb_memory_byte_kind (image, index, 0);
    guint place = tb_image_matching_block (image, index, card);

    if (!tb_memory_is_fixed (image, index) && (kind != TB_BYTE_UID || card->type == TB_CARD_GEN2) &&
        (all || classic || kind == TB_BYTE_UID || tb_memory_is_user (image, index))) {
      g_autofree char *held = tb_card_image_block_hex (card, place);
      g_autofree char *wanted = tb_card_image_block_hex (image, index);

      g_assert_cmpstr (held, ==, wanted);
    }
  }
}

/* Dump */

static void
test_dump_every_kind (void)
{
  static const char *const models[] = { "mfc1k",           "mfc1k-7",      "mfc4k",
                                        "ultralight-used", "ntag203-used", "ntag216-used",
                                        "icode-used",      "sri512-used",  "gen2-label" };

  for (gsize i = 0; i < G_N_ELEMENTS (models); i++) {
    g_autoptr (TbBench) bench = tb_bench_new (LS68, models[i]);
    g_autoptr (GError) error = NULL;
    g_autoptr (TbAnyCard) card = tb_any_card_read (bench->job, TB_FAMILY_OTHER, NULL, NULL, &error);

    g_assert_no_error (error);

    g_autoptr (TbComparison) comparison = tb_compare (card->image, bench->card->image);

    g_test_message ("%s: %u exchanges", models[i], tb_sim_count_exchanges (bench->sim));
    g_assert_cmpstr (card->gaps, ==, NULL);
    g_assert_cmpuint (comparison->differing_bytes + comparison->remarks->len, ==, 0);
    g_assert_cmpuint (tb_image_count_missing (card->image), ==, 0);
  }
}

static void
close_sector (TbSim *sim, guint exchange, const TbMessage *request, gpointer user_data)
{
  TbBench *bench = user_data;

  if (tb_sim_count_command (sim, "m1-authenticate") == 0)
    TB_SIM_TYPE_A (bench->card)->key = TB_KEY_NONE;
}

/* A reader whose compound read leaves the sector closed answers the next read with 0B. */
static void
test_dump_separate (void)
{
  g_autoptr (TbBench) bench = tb_bench_new (LS68, "mfc1k");

  tb_sim_set_hook (bench->sim, close_sector, bench);

  g_autoptr (TbAnyCard) card = tb_any_card_read (bench->job, TB_FAMILY_OTHER, NULL, NULL, NULL);

  g_assert_cmpstr (card->gaps, ==, NULL);
  assert_holds (card->image, bench->card->image, TRUE);
  g_assert_cmpuint (tb_sim_count_command (bench->sim, "m1-compound"), ==, 1);
}

static void
assert_status (const TbCliRun *run, int status)
{
  if (run->status != status)
    g_error ("Exit %d, not %d:\n%s%s", run->status, status, run->out, run->err);
}

static void
test_dump_command (void)
{
  g_autoptr (TbSim) sim = tb_sim_new (LS68);
  g_autoptr (TbSimCard) card = tb_sim_card_create ("mfc1k", 0);
  g_autofree char *path = tb_test_path ("card.json");

  tb_sim_put (sim, card);

  g_autoptr (TbCliRun) dump = tb_test_cli_on (sim, "dump %s", path);
  g_autoptr (TbCliRun) inspect = tb_test_cli ("--json inspect %s", path);

  assert_status (dump, 0);
  g_test_message ("exchanges for a 1K card: %u", tb_sim_count_exchanges (sim));
  g_assert_cmpuint (tb_sim_count_exchanges (sim), <=, 70);
  g_assert_cmpstr (tb_cli_run_string (inspect, 0, "type"), ==, "mfc1k");
  g_assert_cmpstr (tb_cli_run_string (inspect, 0, "uid"), ==, "B25F20CF");

  JsonArray *blocks = json_object_get_array_member (inspect->objects->pdata[0], "blocks");

  g_assert_cmpuint (json_array_get_length (blocks), ==, 64);
  g_assert_cmpstr (json_array_get_string_element (blocks, 63), ==,
                   "FFFFFFFFFFFFFF078069FFFFFFFFFFFF");
}

static void
test_dump_second_pass (void)
{
  g_autoptr (TbSim) sim = tb_sim_new (LS68);
  g_autoptr (TbSimCard) card = tb_sim_card_create ("mfc1k-used", OTHER_SERIAL);
  g_autofree char *path = tb_test_path ("card.nfc"), *raw = tb_test_path ("card.bin");
  g_autofree char *truth = model_file ("mfc1k-used", "truth.eml");

  tb_sim_put (sim, card);

  g_autoptr (TbCliRun) lossy = tb_test_cli_on (sim, "dump %s", raw);
  g_autoptr (TbCliRun) first = tb_test_cli_on (sim, "dump %s", path);
  g_autoptr (TbCliRun) differs = tb_test_cli ("--json diff %s %s", path, truth);
  g_autoptr (TbCliRun) converted = tb_test_cli ("convert %s %s", path, raw);

  assert_status (lossy, 2);
  assert_status (converted, 2);
  g_assert_false (g_file_test (raw, G_FILE_TEST_EXISTS));
  assert_status (first, 1);
  assert_has (first->err, "12–15");
  assert_status (differs, 1);
  g_assert_cmpint (tb_cli_run_int (differs, 0, "block"), ==, 12);

  guint before = tb_sim_count_exchanges (sim);
  g_autoptr (TbCliRun) second =
      tb_test_cli_on (sim, "dump %s --resume --key A:A0A1A2A3A4A5 --key B:B0B1B2B3B4B5", path);

  assert_status (second, 0);
  g_assert_cmpuint (tb_sim_count_exchanges (sim) - before, <, 20);

  g_autoptr (TbCliRun) same = tb_test_cli ("diff %s %s", path, truth);
  g_autoptr (TbCliRun) with_card = tb_test_cli_on (sim, "diff %s", truth);

  assert_status (same, 0);
  assert_status (with_card, 0);
}

/* Restore */

static gboolean
restore (TbBench *bench, const TbCardImage *image, TbRestoreFlags flags, char **words,
         GError **error)
{
  g_autoptr (TbRestore) job = tb_restore_prepare (bench->job, NULL, image, flags, error);
  gboolean done = job != NULL && tb_restore_write (bench->job, job, error);

  if (job != NULL && words != NULL)
    *words = tb_restore_describe (job);
  if (done)
    assert_holds (bench->card->image, image, (flags & TB_RESTORE_CONFIG) != 0);
  return done;
}

typedef struct {
  const char *path;
  const TbProtocol *protocol;
  const char *card, *image;
  TbRestoreFlags flags;
  const char *written;
} Restoring;

static const Restoring restorings[] = {
  { "classic", LS68, "mfc1k", "mfc1k-used", 0, "Blocks 4, 9–10, 12, 15." },
  { "ntag", LS68, "ntag213", "ntag213-used", 0, "Pages 4–10." },
  { "ntag-password", LS68, "ntag213", "ntag213-password", TB_RESTORE_CONFIG,
    "Pages 4–10, 16–19, 41–44." },
  { "icode", LS68, "icode", "icode-used", TB_RESTORE_CONFIG, "Blocks 0–7, 27." },
  { "sri", LS68, "sri512", "sri512-used", TB_RESTORE_CONFIG, "Blocks 0, 5, 7–9, 15, 255." },
  { "gen2-ls68", LS68, "gen2", "gen2-label", 0, "Words 2–7" },
  { "gen2-uhf", &tb_protocol_uhf, "gen2", "gen2-label", 0, "Words 2–7" },
};

/* The card is taken away, or the reader unplugged, at each exchange in turn. */
static void
test_restore_interrupted (gconstpointer data)
{
  const Restoring *row = data;
  g_autoptr (TbCardImage) image = model_image (row->image);
  g_autoptr (TbBench) clean = tb_bench_new (row->protocol, row->card);
  g_autofree char *words = NULL;
  g_autoptr (GError) error = NULL;

  clean->answer = TRUE;
  restore (clean, image, row->flags, &words, &error);
  g_assert_no_error (error);
  assert_has (words, row->written);
  g_assert_cmpint (clean->card->image->afi, ==, image->afi);
  for (guint i = 0; i < 2 * tb_sim_count_exchanges (clean->sim); i++) {
    g_autoptr (TbBench) bench = tb_bench_new (row->protocol, row->card);

    bench->answer = TRUE;
    tb_sim_inject (bench->sim, i % 2 ? TB_FAULT_REMOVED : TB_FAULT_UNPLUGGED, NULL, i / 2);
    restore (bench, image, row->flags, NULL, NULL);
    tb_bench_reconnect (bench);
    tb_sim_take_all (bench->sim);
    tb_sim_put (bench->sim, bench->card);
    if (!restore (bench, image, row->flags, NULL, &error))
      g_error ("After case %u: %s", i, error->message);
  }
  g_test_message ("interruptions: %u", 2 * tb_sim_count_exchanges (clean->sim));
}

static void
test_restore_skips (void)
{
  g_autoptr (TbBench) bench = tb_bench_new (LS68, "ntag213");
  g_autoptr (TbCardImage) image = model_image ("ntag213-used");

  tb_card_image_forget (image, 20, 0, 8);
  tb_card_image_block (image, 2)[2] = 0xF0;
  memset (tb_card_image_block (image, 43), 0, 4);
  bench->answer = TRUE;
  for (TbRestoreFlags flags = 0; flags <= TB_RESTORE_CONFIG; flags++) {
    g_autoptr (TbRestore) job =
        tb_restore_prepare (bench->job, NULL, image, flags | TB_RESTORE_ZERO_KEYS, NULL);

    g_assert_true (tb_restore_run (bench->job, job, NULL));

    g_autofree char *skipped = tb_restore_list (job, TB_STEP_SKIPPED);

    assert_has (skipped, flags ? "Pages 1, 20–21, 43" : "Pages 1–2, 20–21, 43");
    g_assert_cmpint (tb_card_image_block (bench->card->image, 2)[2], ==, flags ? 0xF0 : 0);
    tb_assert_hex (tb_card_image_block (bench->card->image, 43), 4, "FFFFFFFF");
  }
}

static void
test_restore_zeros (void)
{
  g_autoptr (TbBench) bench = tb_bench_new (LS68, "mfc1k");
  g_autoptr (TbCardImage) image = model_image ("mfc1k");

  memset (tb_card_image_block (bench->card->image, 4), 0x11, 16);
  memset (tb_card_image_block (image, 4), 0, 64);
  memset (tb_card_image_block (image, 11), 0, 6);
  memset (tb_card_image_block (image, 12), 0x22, 16);
  bench->answer = TRUE;

  g_autoptr (TbRestore) job = tb_restore_prepare (bench->job, NULL, image, 0, NULL);

  g_assert_true (tb_restore_write (bench->job, job, NULL));

  g_autofree char *skipped = tb_restore_list (job, TB_STEP_SKIPPED);

  g_assert_cmpstr (skipped, ==, "Blocks 0, 4–7, 11");
  tb_assert_hex (tb_card_image_block (bench->card->image, 4), 1, "11");
  tb_assert_hex (tb_card_image_block (bench->card->image, 11), 6, "FFFFFFFFFFFF");
  tb_assert_hex (tb_card_image_block (bench->card->image, 12), 1, "22");
}

static void
test_restore_refused (void)
{
  static const struct {
    const char *card, *image;
    guint spoilt; /* a block whose seventh byte is turned, or 0 */
    gboolean answer;
    TbError code;
  } rows[] = {
    { "mfc1k", "mfc1k-used", 63, TRUE, TB_ERROR_INVALID },
    { "mfc1k", "mfc1k-used", 0, FALSE, TB_ERROR_UNCONFIRMED },
    { "mfc1k", "mfc4k-used", 0, TRUE, TB_ERROR_INVALID },
    { "mfc1k-used", "mfc1k", 0, TRUE, TB_ERROR_AUTH },
    { "icode-used", "icode", 0, TRUE, TB_ERROR_REFUSED },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (TbBench) bench = tb_bench_new (LS68, rows[i].card);
    g_autoptr (TbCardImage) before = tb_card_image_copy (bench->card->image);
    g_autoptr (TbCardImage) image = model_image (rows[i].image);
    g_autoptr (GError) error = NULL;

    if (rows[i].spoilt > 0)
      tb_card_image_block (image, rows[i].spoilt)[6] ^= 1;
    bench->answer = rows[i].answer;
    g_assert_false (restore (bench, image, 0, NULL, &error));
    g_assert_error (error, TB_ERROR, (int) rows[i].code);
    assert_holds (bench->card->image, before, TRUE);
  }
}

static void
test_restore_command (void)
{
  g_autoptr (TbSim) sim = tb_sim_new (LS68);
  g_autoptr (TbSimCard) card = tb_sim_card_create ("mfc1k", 0);
  g_autoptr (TbCardImage) blank = tb_card_image_copy (card->image);
  g_autofree char *path = model_file ("mfc1k-used", "used.nfc");

  tb_sim_put (sim, card);

  g_autoptr (TbCliRun) plan = tb_test_cli_on (sim, "restore %s --plan", path);
  g_autoptr (TbCliRun) unconfirmed = tb_test_cli_on (sim, "restore %s", path);

  assert_status (plan, 0);
  assert_has (plan->out, "\"left\":[4,9,10,12,15]");
  assert_status (unconfirmed, 2);
  g_assert_cmpuint (count_backups (), ==, 0);
  tb_sim_inject (sim, TB_FAULT_REMOVED, "m1-write", 2);

  g_autoptr (TbCliRun) cut = tb_test_cli_on (sim, "restore %s --yes", path);

  g_assert_cmpint (cut->status, !=, 0);
  assert_has (cut->out, "\"written\":[4,9]");
  assert_has (cut->out, "12,15]");
  tb_sim_put (sim, card);

  g_autoptr (TbCliRun) rest = tb_test_cli_on (sim, "restore %s --yes", path);
  g_autoptr (TbCliRun) backups = tb_test_cli ("--json backups");
  g_autoptr (TbCliRun) undo =
      tb_test_cli_on (sim, "restore %s --yes --key B:B0B1B2B3B4B5 --key A:A0A1A2A3A4A5",
                      tb_cli_run_string (backups, 1, "file"));

  assert_has (rest->out, "\"written\":[10,12,15]");
  assert_status (undo, 0);
  assert_holds (card->image, blank, TRUE);
}

/* Planned before the matrix counts exchanges. */
static TbRestore *planned;
static TbCardImage *planned_image;

static void
plan_restore (TbBench *bench)
{
  TbCardType type = bench->card->image->type;
  g_autofree char *model =
      g_strconcat (tb_card_info (type)->id, type == TB_CARD_GEN2 ? "-label" : "-used", NULL);

  planned_image = model_image (model);
  planned = tb_restore_prepare (bench->job, NULL, planned_image, TB_RESTORE_DEFAULT, NULL);
}

static gboolean
matrix_restore (TbBench *bench, GError **error)
{
  g_autoptr (TbRestore) job = g_steal_pointer (&planned);
  g_autoptr (TbCardImage) image = g_steal_pointer (&planned_image);
  gboolean done = tb_restore_write (bench->job, job, error);

  for (guint i = 0; i < job->plan->steps->len; i++) {
    const TbWriteStep *step = tb_write_plan_step (job->plan, i);

    if (step->state == TB_STEP_DONE)
      g_assert_cmpmem (tb_card_image_block (bench->card->image, step->index), image->block_size,
                       step->bytes, image->block_size);
  }
  if (done)
    assert_holds (bench->card->image, image, FALSE);
  return done;
}

/* NDEF */

static gboolean
matrix_ndef (TbBench *bench, GError **error)
{
  g_autoptr (GByteArray) message = g_byte_array_new ();

  tb_ndef_add_uri (message, "tel:123456789", NULL);

  g_autoptr (TbCardImage) after = tb_ndef_write (bench->job, NULL, message, error);
  g_autoptr (GPtrArray) records = tb_ndef_read (bench->card->image, NULL);

  g_assert_nonnull (records);

  const char *uri = records->len > 0 ? ((TbNdefRecord *) records->pdata[0])->value : "";

  if ((after != NULL && tb_image_is_same_card (after, bench->card->image)) ||
      (*uri != '\0' && !g_str_equal (uri, "https://example.org/tagbench")))
    g_assert_cmpstr (uri, ==, "tel:123456789");
  return after != NULL;
}

static void
test_ndef_commands (void)
{
  static const struct {
    const char *model, *arguments;
    int status;
    const char *value;
  } rows[] = {
    { "ntag213", "uri https://example.org/a", 0, "https://example.org/a" },
    { "icode", "text 货架 --language zh", 0, "货架" },
    { "ntag215-used", "wifi Guests 'open sesame'", 0, "Guests" },
    { "ntag216", "vcard Desk --phone 12", 0, "FN:Desk" },
    { "ultralight", "uri tel:1", 2, NULL },
    { "ultralight", "uri tel:1 --yes", 0, "tel:1" },
    { "ultralight-used", "wifi Guests 'open sesame'", 2, NULL },
    { "mfc1k", "uri tel:1", 2, NULL },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (TbSim) sim = tb_sim_new (LS68);
    g_autoptr (TbSimCard) card = tb_sim_card_create (rows[i].model, 0);
    g_autoptr (TbCardImage) before = tb_card_image_copy (card->image);

    tb_sim_put (sim, card);

    g_autoptr (TbCliRun) run = tb_test_cli_on (sim, "ndef %s", rows[i].arguments);
    g_autoptr (GPtrArray) records = tb_ndef_read (card->image, NULL);

    assert_status (run, rows[i].status);
    if (rows[i].value != NULL)
      assert_has (((TbNdefRecord *) records->pdata[0])->value, rows[i].value);
    else
      assert_holds (card->image, before, TRUE);
  }
}

static void
test_explain (void)
{
  g_autoptr (TbCliRun) ndef = tb_test_cli ("--json explain ndef D1 01 02 55 05 31");
  g_autoptr (TbCliRun) cut = tb_test_cli ("explain ndef D1010255");
  g_autoptr (TbCliRun) forged = tb_test_cli ("--json explain signature 04112233445566 %064d", 7);

  g_assert_cmpstr (tb_cli_run_string (ndef, 0, "type"), ==, "uri");
  g_assert_cmpstr (tb_cli_run_string (ndef, 0, "value"), ==, "tel:1");
  assert_status (cut, 2);
  assert_status (forged, 1);
  assert_has (forged->out, "\"valid\":false");
}

/* The lot test */

static void
keep_result (TbJob *job, const TbLotResult *result, gpointer user_data)
{
  g_clear_pointer ((TbLotResult **) user_data, tb_lot_result_free);
  *(TbLotResult **) user_data = tb_lot_result_copy (result);
  if (result->outcome == TB_LOT_INCOMPLETE)
    g_cancellable_cancel (tb_job_get_cancellable (job));
}

/* The result of one card; NULL where the run ended without one. */
static TbLotResult *
test_one (TbBench *bench, TbLotSpec spec, const char *lot)
{
  g_autofree char *path = tb_test_path (lot);
  TbLotResult *result = NULL;

  spec.path = path;
  spec.count = 1;
  spec.patience_ms = 1000;
  spec.report = keep_result;
  spec.user_data = &result;
  tb_lot_run (bench->job, &spec, NULL);
  return result;
}

#define CHECK(name) TB_CHECK_BIT (TB_CHECK_##name)

static void
test_lot_checks (void)
{
  static const struct {
    const char *model;
    guint checks;
    const char *reference;
    gboolean forgetful;
    const char *reason; /* NULL for a pass */
  } rows[] = {
    { "ntag213",
      .checks = CHECK (TYPE) | CHECK (UNIQUE) | CHECK (READS) | CHECK (FACTORY) | CHECK (MEMORY) },
    { "ntag215", .checks = CHECK (TYPE), .reason = "NTAG215, not NTAG213" },
    { "ntag213", .checks = CHECK (SIGNATURE), .reason = "does not verify" },
    { "mfc1k", .checks = CHECK (SIGNATURE), .reason = "no originality signature" },
    { "mfc1k", .checks = CHECK (FACTORY) | CHECK (MEMORY) },
    { "mfc1k-used", .checks = CHECK (FACTORY), .reason = "Block 15" },
    { "ntag213-password", .checks = CHECK (FACTORY), .reason = "password" },
    { "icode-used", .checks = CHECK (FACTORY), .reason = "Block 27" },
    { "gen2-locked", .checks = CHECK (FACTORY), .reason = "Word 0" },
    { "mfc1k-used", .checks = CHECK (REFERENCE), "mfc1k-used" },
    { "ntag213-used", .checks = CHECK (REFERENCE), "ntag213-used" },
    { "ntag213", .checks = CHECK (REFERENCE), "ntag213-used", .reason = "Page 4" },
    { "icode", .checks = CHECK (MEMORY) },
    { "sri512", .checks = CHECK (MEMORY) },
    { "gen2", .checks = CHECK (UNIQUE) | CHECK (FACTORY) | CHECK (MEMORY) },
    { "ntag213", .checks = CHECK (MEMORY), .forgetful = TRUE, .reason = "Page 4" },
    { "sri512", .checks = CHECK (MEMORY), .forgetful = TRUE, .reason = "Block 7" },
    { "cpu", .checks = CHECK (MEMORY), .reason = "cannot be read" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (TbBench) bench = tb_bench_new (LS68, rows[i].model);
    g_autoptr (TbCardImage) before = tb_card_image_copy (bench->card->image);
    g_autofree char *lot = g_strdup_printf ("%zu.tblot", i);
    g_autofree char *reference =
        rows[i].reference != NULL ? model_file (rows[i].reference, "reference.nfc") : NULL;

    bench->card->forgetful = rows[i].forgetful;

    g_autoptr (TbLotResult) result = test_one (
        bench, (TbLotSpec){ .checks = rows[i].checks, TB_CARD_NTAG213, 5, 5, reference }, lot);

    g_test_message ("%s: %s", rows[i].model, result->reason);
    g_assert_cmpint (result->outcome, ==, rows[i].reason != NULL ? TB_LOT_FAIL : TB_LOT_PASS);
    assert_has (result->reason, rows[i].reason != NULL ? rows[i].reason : "");
    assert_holds (bench->card->image, before, TRUE);
    g_assert_cmpuint (count_backups (), ==, 0);
  }
}

/* Pulled away at each exchange in turn, and presented again. */
static void
test_lot_pulled_away (void)
{
  const TbLotSpec spec = { .checks = CHECK (UNIQUE) | CHECK (MEMORY) };
  g_autoptr (TbBench) clean = tb_bench_new (LS68, "ultralight-used");
  g_autoptr (TbLotResult) passed = test_one (clean, spec, "clean.tblot");
  guint put_back = 0;

  g_assert_cmpint (passed->outcome, ==, TB_LOT_PASS);
  for (guint i = 5; i < tb_sim_count_exchanges (clean->sim); i++) {
    g_autoptr (TbBench) bench = tb_bench_new (LS68, "ultralight-used");
    g_autofree char *lot = g_strdup_printf ("%u.tblot", i);

    tb_sim_inject (bench->sim, TB_FAULT_REMOVED, NULL, i);

    g_autoptr (TbLotResult) first = test_one (bench, spec, lot);

    if (first->outcome != TB_LOT_PASS) {
      g_assert_cmpint (first->outcome, ==, TB_LOT_INCOMPLETE);
      g_cancellable_reset (bench->cancellable);
      put_back += first->backup != NULL;
      tb_sim_put (bench->sim, bench->card);

      g_autoptr (TbLotResult) second = test_one (bench, spec, lot);

      g_assert_cmpstr (second->reason, ==, "");
      g_assert_cmpuint (second->number, ==, 1);
    }
    assert_holds (bench->card->image, clean->card->image, TRUE);
    g_assert_cmpuint (count_backups (), ==, 0);
  }
  g_assert_cmpuint (put_back, >, 24);
}

/* A sound card never fails, and is either as it was or has a backup that is. */
static gboolean
matrix_lot (TbBench *bench, GError **error)
{
  g_autofree char *path = tb_test_path ("matrix.tblot");
  g_autoptr (TbCardImage) before = tb_card_image_copy (bench->card->image);
  g_autoptr (TbLotResult) result =
      test_one (bench, (TbLotSpec){ .checks = CHECK (MEMORY) }, "matrix.tblot");
  g_autoptr (TbCardImage) backup =
      result != NULL && result->backup != NULL ? tb_dump_load (result->backup, NULL, NULL) : NULL;

  g_unlink (path);
  assert_holds (backup != NULL ? backup : bench->card->image, before, TRUE);
  if (result == NULL)
    return tb_fail (error, TB_ERROR_NO_CARD, "No result");
  g_assert_cmpstr (result->outcome == TB_LOT_FAIL ? result->reason : NULL, ==, NULL);
  return result->outcome == TB_LOT_PASS || tb_fail (error, TB_ERROR_PARTIAL, "%s", result->reason);
}

static void
present_next (TbJob *job, const TbLotResult *result, gpointer user_data)
{
  TbBench *bench = user_data;

  g_assert_cmpstr (result->reason, ==, "");
  tb_assert_hex (tb_card_image_block (bench->card->image, 15), 6, "A0A1A2A3A4A5");
  tb_sim_take_all (bench->sim);
  tb_sim_card_unref (bench->card);
  bench->card = tb_sim_card_create ("mfc1k", result->number);
  tb_sim_put (bench->sim, bench->card);
}

static void
test_lot_image (void)
{
  g_autoptr (TbBench) bench = tb_bench_new (LS68, "mfc1k");
  g_autofree char *image = model_file ("mfc1k-used", "image.nfc"), *lot = tb_test_path ("a.tblot");
  TbLotSpec spec = { .checks = CHECK (FACTORY),
                     .image = image,
                     .path = lot,
                     .count = 3,
                     .report = present_next,
                     .user_data = bench };

  bench->answer = TRUE;
  g_assert_true (tb_lot_run (bench->job, &spec, NULL));
  g_assert_cmpuint (bench->questions, ==, 1);
  g_assert_cmpuint (count_backups (), ==, 0);
}

static void
test_lot_command (void)
{
  static const char *const tables[] = { "lot.csv", "lot.xlsx" };
  g_autoptr (TbSim) sim = tb_sim_new_with_card (&tb_protocol_em125);
  g_autofree char *lot = tb_test_path ("badges.tblot");
  g_autoptr (TbCliRun) nothing = tb_test_cli_on (sim, "lot test --count 1");
  g_autoptr (TbCliRun) first =
      tb_test_cli_on (sim, "lot test --type em4100 --unique --reads 3 --count 1 --lot %s", lot);
  g_autoptr (TbCliRun) twin = tb_test_cli_on (sim, "lot test --unique --count 1 --lot %s", lot);

  assert_status (nothing, 2);
  assert_status (first, 0);
  assert_status (twin, 1);
  for (gsize i = 0; i < G_N_ELEMENTS (tables); i++) {
    g_autofree char *path = tb_test_path (tables[i]);
    g_autoptr (TbCliRun) export = tb_test_cli ("lot export %s %s", lot, path);
    g_autoptr (TbTableReader) reader = tb_table_reader_open (path, NULL, NULL);

    assert_status (export, 0);
    g_assert_cmpstr (tb_table_reader_next (reader, NULL)->cells[2], ==, "result");
    g_assert_cmpstr (tb_table_reader_next (reader, NULL)->cells[4], ==,
                     tb_cli_run_string (first, 0, "uid"));
    g_assert_cmpstr (tb_table_reader_next (reader, NULL)->cells[5], ==,
                     "Card 1 of this lot has the same UID.");
  }
}

static void
test_lot_file (void)
{
  g_autofree char *path = tb_test_path ("a.tblot"), *other = tb_test_file ("notes", "Not a lot");
  g_autofree char *bytes = NULL;
  g_autoptr (GError) error = NULL;
  const gsize user_version_at = 63;
  gsize size;

  g_assert_null (tb_lot_open (other, TRUE, NULL));
  g_assert_null (tb_lot_open (path, FALSE, NULL));
  tb_lot_free (tb_lot_open (path, TRUE, NULL));
  g_assert_true (g_file_get_contents (path, &bytes, &size, NULL));
  bytes[user_version_at]++;
  g_assert_true (g_file_set_contents (path, bytes, size, NULL));
  g_assert_null (tb_lot_open (path, TRUE, &error));
  g_assert_error (error, TB_ERROR, TB_ERROR_NEWER_FORMAT);
}

int
main (int argc, char **argv)
{
  static const TbMatrixJob matrix[] = {
    { "/dump/matrix/restore-classic", LS68, "mfc1k", .prepare = plan_restore,
      .run = matrix_restore },
    { "/dump/matrix/restore-ntag", LS68, "ntag213", .prepare = plan_restore,
      .run = matrix_restore },
    { "/dump/matrix/restore-icode", LS68, "icode", .prepare = plan_restore, .run = matrix_restore },
    { "/dump/matrix/restore-sri", LS68, "sri512", .prepare = plan_restore, .run = matrix_restore },
    { "/dump/matrix/restore-gen2", LS68, "gen2", .writes_blind = TRUE, .prepare = plan_restore,
      .run = matrix_restore },
    { "/dump/matrix/lot", LS68, "ultralight-used", .run = matrix_lot, .first_look = 4 },
    { "/dump/matrix/ndef", LS68, "ultralight-used", .run = matrix_ndef, .first_look = 9 },
  };

  /* Thousands of files are saved durably here, which is slow on a real disk. */
  if (g_access ("/dev/shm", W_OK) == 0)
    g_setenv ("TMPDIR", "/dev/shm", TRUE);
  tb_test_init (&argc, &argv);
  g_test_add_func ("/dump/dump/every-kind", test_dump_every_kind);
  g_test_add_func ("/dump/dump/separate", test_dump_separate);
  g_test_add_func ("/dump/dump/command", test_dump_command);
  g_test_add_func ("/dump/dump/second-pass", test_dump_second_pass);
  for (gsize i = 0; i < G_N_ELEMENTS (restorings); i++) {
    g_autofree char *path = g_strconcat ("/dump/interrupted/", restorings[i].path, NULL);

    g_test_add_data_func (path, &restorings[i], test_restore_interrupted);
  }
  g_test_add_func ("/dump/restore/skips", test_restore_skips);
  g_test_add_func ("/dump/restore/zeros", test_restore_zeros);
  g_test_add_func ("/dump/restore/refused", test_restore_refused);
  g_test_add_func ("/dump/restore/command", test_restore_command);
  g_test_add_func ("/dump/ndef/commands", test_ndef_commands);
  g_test_add_func ("/dump/explain", test_explain);
  g_test_add_func ("/dump/lot/checks", test_lot_checks);
  g_test_add_func ("/dump/lot/pulled-away", test_lot_pulled_away);
  g_test_add_func ("/dump/lot/image", test_lot_image);
  g_test_add_func ("/dump/lot/command", test_lot_command);
  g_test_add_func ("/dump/lot/file", test_lot_file);
  for (gsize i = 0; i < G_N_ELEMENTS (matrix); i++)
    tb_matrix_add (&matrix[i]);
  return g_test_run ();
}
