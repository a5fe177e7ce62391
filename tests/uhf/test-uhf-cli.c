/* The UHF commands of the real program, on a pseudo-terminal. */
#include "support/tb-test-cli.h"
#include "tb-test-gen2.h"

typedef struct {
  const char *command;
  int status;
  const char *key, *value; /* of the first line; nullable */
} Step;

static void
follow (TbSim *sim, const Step *steps, gsize count)
{
  for (const Step *step = steps; step < steps + count; step++) {
    g_autoptr (TbCliRun) run = sim != NULL ? tb_test_cli_on (sim, "%s", step->command)
                                           : tb_test_cli ("--json %s", step->command);

    g_test_message ("%s: %s", step->command, run->err);
    g_assert_cmpint (run->status, ==, step->status);
    if (step->key != NULL)
      g_assert_cmpstr (tb_cli_run_string (run, 0, step->key), ==, step->value);
  }
}

static void
test_explain (void)
{
  static const Step steps[] = {
    { "explain epc " ITEM_EPC, 0, "uri", "urn:epc:id:sgtin:0614141.812345.6789" },
    { "explain epc 3074 257b f719 4e40 0000 1a85", 0, "gtin", ITEM_GTIN },
    { "explain epc 303C83F1B7DD441678901234", 2, NULL, NULL },
    { "explain epc xyz", 2, NULL, NULL },
    { "explain tid E2801160", 0, "chip", "Monza R6" },
    { "explain tid E2", 2, NULL, NULL },
    { "epc encode --gtin " ITEM_GTIN " --company-digits 7 --filter 3 --serial 6789", 0, "epc",
      ITEM_EPC },
  };

  follow (NULL, steps, G_N_ELEMENTS (steps));
}

static void
test_life_of_a_tag (gconstpointer protocol)
{
  static const Step steps[] = {
    { "read 0 --bank user --count 2", 0, "data", "30313233" },
    { "write 1 CAFE --bank user", 0, "before", "3233" },
    { "write 1 CAFE01 --bank user", 2, NULL, NULL },
    { "write 0 CAFE --bank tid", 2, NULL, NULL },
    { "read 32 --bank user", 1, NULL, NULL },
    { "epc write " ITEM_EPC, 0, "before", FACTORY_EPC },
    { "epc tid " ITEM_EPC, 0, "chip", "Higgs 3" },
    { "epc password access 12345678", 0, NULL, NULL },
    { "lock --bank user --password 12345678", 0, "state", "locked" },
    { "write 0 0000 --bank user", 1, NULL, NULL },
    { "unlock --bank user --password 12345678", 0, "state", "unlocked" },
    { "lock --bank user --permanent --password 12345678", 2, NULL, NULL },
    { "epc password kill 87654321", 0, NULL, NULL },
    { "kill --yes --password 00000000", 2, NULL, NULL },
    { "kill --password 87654321", 2, NULL, NULL },
    { "kill --yes --password 87654321", 0, "epc", ITEM_EPC },
    { "inventory --seconds 0.1", 1, NULL, NULL },
  };
  g_autoptr (TbSim) sim = tb_sim_new (protocol);
  TbSimCard *tag = tb_test_add_tag (sim, "gen2", 0);

  follow (sim, steps, G_N_ELEMENTS (steps));
  tb_assert_tag_words (tag, TB_BANK_USER, 0, "3031CAFE");
  g_assert_true (tb_sim_gen2_is_killed (tag));
}

static void
test_expected_list (gconstpointer protocol)
{
  g_autoptr (TbSim) sim = tb_sim_new (protocol);
  g_autofree char *list = tb_test_file ("list.csv", "EPC\n" ITEM_EPC "\n");
  g_autoptr (TbCliRun) run = NULL;

  tb_test_add_tag (sim, "gen2", 0);
  run = tb_test_cli_on (sim, "inventory --seconds 0.1 --expect '%s'", list);
  g_assert_cmpint (run->status, ==, 1);
  g_assert_cmpstr (tb_cli_run_string (run, 0, "status"), ==, "missing");
  g_assert_cmpstr (tb_cli_run_string (run, 1, "status"), ==, "unexpected");
  g_assert_cmpstr (tb_cli_run_string (run, 1, "epc"), ==, FACTORY_EPC);
  g_assert_cmpint (tb_cli_run_int (run, 1, "count"), >, 0);
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  g_test_add_func ("/uhf/cli/explain", test_explain);
  tb_test_add_for_both ("cli/life-of-a-tag", test_life_of_a_tag);
  tb_test_add_for_both ("cli/expected-list", test_expected_list);
  return g_test_run ();
}
