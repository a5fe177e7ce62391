/* Dumping simulated cards, as a job and as a command. */
#include "card/dump/tb-compare.h"
#include "jobs/dump/tb-any-card.h"
#include "sim/hf/tb-sim-hf.h"
#include "tb-test-dump.h"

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
  tb_assert_holds (card->image, bench->card->image, TRUE);
  g_assert_cmpuint (tb_sim_count_command (bench->sim, "m1-compound"), ==, 1);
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

  tb_assert_status (dump, 0);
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
  g_autofree char *truth = tb_test_model_file ("mfc1k-used", "truth.eml");

  tb_sim_put (sim, card);

  g_autoptr (TbCliRun) lossy = tb_test_cli_on (sim, "dump %s", raw);
  g_autoptr (TbCliRun) first = tb_test_cli_on (sim, "dump %s", path);
  g_autoptr (TbCliRun) differs = tb_test_cli ("--json diff %s %s", path, truth);
  g_autoptr (TbCliRun) converted = tb_test_cli ("convert %s %s", path, raw);

  tb_assert_status (lossy, 2);
  tb_assert_status (converted, 2);
  g_assert_false (g_file_test (raw, G_FILE_TEST_EXISTS));
  tb_assert_status (first, 1);
  tb_assert_contains (first->err, "12–15");
  tb_assert_status (differs, 1);
  g_assert_cmpint (tb_cli_run_int (differs, 0, "block"), ==, 12);

  guint before = tb_sim_count_exchanges (sim);
  g_autoptr (TbCliRun) second =
      tb_test_cli_on (sim, "dump %s --resume --key A:A0A1A2A3A4A5 --key B:B0B1B2B3B4B5", path);

  tb_assert_status (second, 0);
  g_assert_cmpuint (tb_sim_count_exchanges (sim) - before, <, 20);

  g_autoptr (TbCliRun) same = tb_test_cli ("diff %s %s", path, truth);
  g_autoptr (TbCliRun) with_card = tb_test_cli_on (sim, "diff %s", truth);

  tb_assert_status (same, 0);
  tb_assert_status (with_card, 0);
}

int
main (int argc, char **argv)
{
  tb_test_init_in_memory (&argc, &argv);
  g_test_add_func ("/dump/dump/every-kind", test_dump_every_kind);
  g_test_add_func ("/dump/dump/separate", test_dump_separate);
  g_test_add_func ("/dump/dump/command", test_dump_command);
  g_test_add_func ("/dump/dump/second-pass", test_dump_second_pass);
  return g_test_run ();
}
