/* Restoring simulated cards, as a job and as a command. */
#include "jobs/dump/tb-restore.h"
#include "tb-test-dump.h"

static gboolean
restore (TbBench *bench, const TbCardImage *image, TbRestoreFlags flags, char **words,
         GError **error)
{
  g_autoptr (TbRestore) job = tb_restore_prepare (bench->job, NULL, image, flags, error);
  gboolean done = job != NULL && tb_restore_write (bench->job, job, error);

  if (job != NULL && words != NULL)
    *words = tb_restore_describe (job);
  if (done)
    tb_assert_holds (bench->card->image, image, (flags & TB_RESTORE_CONFIG) != 0);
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
  g_autoptr (TbCardImage) image = tb_test_model_image (row->image);
  g_autoptr (TbBench) clean = tb_bench_new (row->protocol, row->card);
  g_autofree char *words = NULL;
  g_autoptr (GError) error = NULL;

  clean->answer = TRUE;
  restore (clean, image, row->flags, &words, &error);
  g_assert_no_error (error);
  tb_assert_contains (words, row->written);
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
  g_autoptr (TbCardImage) image = tb_test_model_image ("ntag213-used");

  tb_card_image_forget (image, 20, 0, 8);
  tb_card_image_block (image, 2)[2] = 0xF0;
  memset (tb_card_image_block (image, 43), 0, 4);
  bench->answer = TRUE;
  for (TbRestoreFlags flags = 0; flags <= TB_RESTORE_CONFIG; flags++) {
    g_autoptr (TbRestore) job =
        tb_restore_prepare (bench->job, NULL, image, flags | TB_RESTORE_ZERO_KEYS, NULL);

    g_assert_true (tb_restore_run (bench->job, job, NULL));

    g_autofree char *skipped = tb_restore_list (job, TB_STEP_SKIPPED);

    tb_assert_contains (skipped, flags ? "Pages 1, 20–21, 43" : "Pages 1–2, 20–21, 43");
    g_assert_cmpint (tb_card_image_block (bench->card->image, 2)[2], ==, flags ? 0xF0 : 0);
    tb_assert_hex (tb_card_image_block (bench->card->image, 43), 4, "FFFFFFFF");
  }
}

static void
test_restore_zeros (void)
{
  g_autoptr (TbBench) bench = tb_bench_new (LS68, "mfc1k");
  g_autoptr (TbCardImage) image = tb_test_model_image ("mfc1k");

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
    g_autoptr (TbCardImage) image = tb_test_model_image (rows[i].image);
    g_autoptr (GError) error = NULL;

    if (rows[i].spoilt > 0)
      tb_card_image_block (image, rows[i].spoilt)[6] ^= 1;
    bench->answer = rows[i].answer;
    g_assert_false (restore (bench, image, 0, NULL, &error));
    g_assert_error (error, TB_ERROR, (int) rows[i].code);
    tb_assert_holds (bench->card->image, before, TRUE);
  }
}

static void
test_restore_command (void)
{
  g_autoptr (TbSim) sim = tb_sim_new (LS68);
  g_autoptr (TbSimCard) card = tb_sim_card_create ("mfc1k", 0);
  g_autoptr (TbCardImage) blank = tb_card_image_copy (card->image);
  g_autofree char *path = tb_test_model_file ("mfc1k-used", "used.nfc");

  tb_sim_put (sim, card);

  g_autoptr (TbCliRun) plan = tb_test_cli_on (sim, "restore %s --plan", path);
  g_autoptr (TbCliRun) unconfirmed = tb_test_cli_on (sim, "restore %s", path);

  tb_assert_status (plan, 0);
  tb_assert_contains (plan->out, "\"left\":[4,9,10,12,15]");
  tb_assert_status (unconfirmed, 2);
  g_assert_cmpuint (tb_test_count_backups (), ==, 0);
  tb_sim_inject (sim, TB_FAULT_REMOVED, "m1-write", 2);

  g_autoptr (TbCliRun) cut = tb_test_cli_on (sim, "restore %s --yes", path);

  g_assert_cmpint (cut->status, !=, 0);
  tb_assert_contains (cut->out, "\"written\":[4,9]");
  tb_assert_contains (cut->out, "12,15]");
  tb_sim_put (sim, card);

  g_autoptr (TbCliRun) rest = tb_test_cli_on (sim, "restore %s --yes", path);
  g_autoptr (TbCliRun) backups = tb_test_cli ("--json backups");
  g_autoptr (TbCliRun) undo =
      tb_test_cli_on (sim, "restore %s --yes --key B:B0B1B2B3B4B5 --key A:A0A1A2A3A4A5",
                      tb_cli_run_string (backups, 1, "file"));

  tb_assert_contains (rest->out, "\"written\":[10,12,15]");
  tb_assert_status (undo, 0);
  tb_assert_holds (card->image, blank, TRUE);
}

int
main (int argc, char **argv)
{
  tb_test_init_in_memory (&argc, &argv);
  g_test_add_func ("/dump/restore/skips", test_restore_skips);
  g_test_add_func ("/dump/restore/zeros", test_restore_zeros);
  g_test_add_func ("/dump/restore/refused", test_restore_refused);
  g_test_add_func ("/dump/restore/command", test_restore_command);
  for (gsize i = 0; i < G_N_ELEMENTS (restorings); i++) {
    g_autofree char *path = g_strconcat ("/dump/interrupted/", restorings[i].path, NULL);

    g_test_add_data_func (path, &restorings[i], test_restore_interrupted);
  }
  return g_test_run ();
}
