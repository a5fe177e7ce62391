/* The lot test, as a job and as a command. */
#include "jobs/dump/tb-lot-run.h"
#include "store/dump/tb-dump.h"
#include "store/table/tb-table-reader.h"
#include "tb-test-dump.h"

#include <glib/gstdio.h>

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
        rows[i].reference != NULL ? tb_test_model_file (rows[i].reference, "reference.nfc") : NULL;

    bench->card->forgetful = rows[i].forgetful;

    g_autoptr (TbLotResult) result = test_one (
        bench, (TbLotSpec){ .checks = rows[i].checks, TB_CARD_NTAG213, 5, 5, reference }, lot);

    g_test_message ("%s: %s", rows[i].model, result->reason);
    g_assert_cmpint (result->outcome, ==, rows[i].reason != NULL ? TB_LOT_FAIL : TB_LOT_PASS);
    tb_assert_contains (result->reason, rows[i].reason != NULL ? rows[i].reason : "");
    tb_assert_holds (bench->card->image, before, TRUE);
    g_assert_cmpuint (tb_test_count_backups (), ==, 0);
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
    tb_assert_holds (bench->card->image, clean->card->image, TRUE);
    g_assert_cmpuint (tb_test_count_backups (), ==, 0);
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
  tb_assert_holds (backup != NULL ? backup : bench->card->image, before, TRUE);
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
  g_autofree char *image = tb_test_model_file ("mfc1k-used", "image.nfc"),
                  *lot = tb_test_path ("a.tblot");
  TbLotSpec spec = { .checks = CHECK (FACTORY),
                     .image = image,
                     .path = lot,
                     .count = 3,
                     .report = present_next,
                     .user_data = bench };

  bench->answer = TRUE;
  g_assert_true (tb_lot_run (bench->job, &spec, NULL));
  g_assert_cmpuint (bench->questions, ==, 1);
  g_assert_cmpuint (tb_test_count_backups (), ==, 0);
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

  tb_assert_status (nothing, 2);
  tb_assert_status (first, 0);
  tb_assert_status (twin, 1);
  for (gsize i = 0; i < G_N_ELEMENTS (tables); i++) {
    g_autofree char *path = tb_test_path (tables[i]);
    g_autoptr (TbCliRun) export = tb_test_cli ("lot export %s %s", lot, path);
    g_autoptr (TbTableReader) reader = tb_table_reader_open (path, NULL, NULL);

    tb_assert_status (export, 0);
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
    { "/dump/matrix/lot", LS68, "ultralight-used", .run = matrix_lot, .first_look = 4 },
  };

  tb_test_init_in_memory (&argc, &argv);
  g_test_add_func ("/dump/lot/checks", test_lot_checks);
  g_test_add_func ("/dump/lot/pulled-away", test_lot_pulled_away);
  g_test_add_func ("/dump/lot/image", test_lot_image);
  g_test_add_func ("/dump/lot/command", test_lot_command);
  g_test_add_func ("/dump/lot/file", test_lot_file);
  for (gsize i = 0; i < G_N_ELEMENTS (matrix); i++)
    tb_matrix_add (&matrix[i]);
  return g_test_run ();
}
