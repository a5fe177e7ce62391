#include "jobs/inspect/tb-plan.h"
#include "jobs/inspect/tb-step-request.h"
#include "support/tb-test-cli.h"
#include "support/tb-test-matrix.h"

#define HEAD "[tagbench-commands]\nversion=1\n"
#define OPEN                                                                                       \
  "[a]\nsend=auto-scan-off\n[b]\nsend=a-find\nkeep=card=uid\n[c]\nsend=m1-authenticate sector=2 block=1\n"
#define READ "[d]\nsend=m1-read sector=2 block=1\n"
#define TRAILER "FFFFFFFFFFFFFF078069FFFFFFFFFFFF"
#define PASSES (-1)

typedef struct {
  const char *name, *text;
  int code;
  const char *words; /* of the error */
  guint sent;
} Plan;

static const Plan plans[] = {
  { "fields", HEAD OPEN READ "expect=data=30 31 ?? 33*46", PASSES, NULL, 4 },
  { "bytes-anywhere", HEAD OPEN READ "expect=39 41", PASSES, NULL, 4 },
  { "half-bytes", HEAD OPEN READ "expect=94 14", TB_ERROR_VERIFY, "does not hold 94 14", 4 },
  { "whole-field", HEAD OPEN READ "expect=data=3031", TB_ERROR_VERIFY, "Step 4, “d”: data is 3031",
    4 },
  { "kept", HEAD OPEN "[e]\nsend=antennas-off\n[e]\nsend=02 04\nexpect=uid=${CARD}", PASSES, NULL,
    5 },
  { "number", HEAD OPEN "[e]\nsend=m1-wallet-balance sector=2 block=2\nexpect=balance=0x64", PASSES,
    NULL, 4 },
  { "wrong-number", HEAD OPEN "[e]\nsend=m1-wallet-balance sector=2 block=2\nexpect=balance=-1",
    TB_ERROR_VERIFY, "balance is 100", 4 },
  { "refusal", HEAD OPEN "[d]\nsend=m1-read block=1\n" READ, TB_ERROR_VERIFY, "status 0B", 4 },
  { "going-on", HEAD "on-failure=continue\n" OPEN "[d]\nsend=m1-read block=1\n" READ,
    TB_ERROR_VERIFY, "Step 4", 5 },
  { "expected-refusal", HEAD OPEN "[d]\nsend=m1-read block=1\nstatus=06, 0b", PASSES, NULL, 4 },
  { "unexpected-success", HEAD OPEN READ "status=0B", TB_ERROR_VERIFY, "status is 00", 4 },
  { "any-status-no-field", HEAD OPEN "[d]\nsend=m1-read block=1\nstatus=any\nexpect=data=*",
    TB_ERROR_VERIFY, "status 0B", 4 },
  { "new-rate", HEAD "[a]\nsend=set-baud rate=9600\n[b]\nsend=serial-number", PASSES, NULL, 2 },
  { "silence", HEAD "[a]\nsend=raw 12 34\nstatus=none", PASSES, NULL, 0 },
  { "time-out", HEAD "[a]\nsend=raw 12 34\nstatus=any", TB_ERROR_TIMEOUT, "Step 1", 0 },
  { "report", HEAD "[a]\nsend=listen 2000\nexpect=uid=B2??20CF", PASSES, NULL, 0 },
  { "as-saved",
    "; x\n\n[ Tagbench-Commands ]\n Version = 1 \n[步骤]\n\tSEND ＝ \"Serial-Number\" ; why\n",
    PASSES, NULL, 1 },
  { "irreversible", HEAD OPEN "[e]\nsend=m1-write sector=2 block=3 data=" TRAILER,
    TB_ERROR_UNCONFIRMED, "Step 4", 3 },
  { "raw-irreversible", HEAD "[a]\nsend=raw 55 55 00 00 00 09 05 06 4B FF FF FF FF 00 41",
    TB_ERROR_UNCONFIRMED, "Step 1", 0 },
  { "forbidden", HEAD OPEN "[e]\nsend=m1-wallet-init block=3 amount=1", TB_ERROR_INVALID, "ruin",
    0 },
  { "unknown-command", HEAD OPEN "[e]\nsend=m1-raed block=${card}", TB_ERROR_INVALID, "“m1-raed”",
    0 },
  { "unknown-value", HEAD OPEN "[e]\nsend=m1-read block=${x}", TB_ERROR_INVALID, "“x” has no value",
    0 },
  { "unknown-field", HEAD OPEN READ "expect=dta=00", TB_ERROR_INVALID, "it has: data", 0 },
  { "bad-status", HEAD OPEN READ "status=fine", TB_ERROR_INVALID, "“fine”", 0 },
  { "twice", HEAD "[a]\nsend=m1-read block=1 block=2", TB_ERROR_INVALID, "twice", 0 },
  { "nothing-to-send", HEAD "[a]\nexpect=00", TB_ERROR_INVALID, "nothing to send", 0 },
  { "no-steps", HEAD, TB_ERROR_INVALID, "no steps", 0 },
  { "unknown-key", HEAD "[a]\nsend=scan\nexpcet=00", TB_ERROR_INVALID,
    "Line 5: There is no key “expcet”", 0 },
  { "two-sends", HEAD "[a]\nsend=scan\nsend=scan", TB_ERROR_INVALID, "Line 5", 0 },
  { "other-reader", HEAD "reader=uhf\n[a]\nsend=identify", TB_ERROR_UNSUPPORTED, "uhf", 0 },
  { "newer", "[tagbench-commands]\nversion=2\nnovel=1", TB_ERROR_NEWER_FORMAT, "newer", 0 },
  { "foreign", "[cmd1]\ndata=55 55", TB_ERROR_INVALID, "not a Tagbench command file", 0 },
};

static void
drop_result (TbJob *job, TbStepResult *result, gpointer user_data)
{
  tb_step_result_free (result);
}

static gboolean
run_file (TbBench *bench, const TbCommandFile *file, const char *values, GError **error)
{
  g_autoptr (TbValues) kept = tb_values_new ();

  return tb_plan_run (bench->job, file,
                      &(TbPlanRun){ .rounds = 1, .values = values, .report = drop_result }, kept,
                      error);
}

static void
test_plan (gconstpointer data)
{
  const Plan *row = data;
  g_autoptr (TbBench) bench = tb_bench_new (&tb_protocol_ls68, "mfc1k-used");
  g_autoptr (GError) error = NULL;
  g_autoptr (TbCommandFile) file = tb_command_file_parse (row->text, &error);

  if (file != NULL)
    run_file (bench, file, NULL, &error);
  if (row->code == PASSES) {
    g_assert_no_error (error);
  } else {
    g_assert_error (error, TB_ERROR, row->code);
    g_assert_nonnull (strstr (error->message, row->words));
  }
  g_assert_cmpuint (tb_sim_count_exchanges (bench->sim), ==, row->sent);
}

static char *
example_path (const char *name)
{
  return g_test_build_filename (G_TEST_DIST, "..", "data", "examples", name, NULL);
}

static void
assert_stores_nothing (TbSim *sim, guint exchange, const TbMessage *request, gpointer user_data)
{
  g_assert_cmpint (tb_message_effect (request, NULL) & ~(TB_EFFECT_STATE | TB_EFFECT_ONCE), ==, 0);
}

static void
assert_passes (const TbCommandFile *file, const char *model, gboolean is_check, gboolean pushing)
{
  g_autoptr (TbBench) bench = tb_bench_new (file->protocol, model);
  g_autoptr (GError) error = NULL;

  if (pushing)
    tb_sim_set_pushing (bench->sim, TRUE);
  if (is_check)
    tb_sim_set_hook (bench->sim, assert_stores_nothing, NULL);
  run_file (bench, file, NULL, &error);
  g_assert_no_error (error);
}

static void
test_example (gconstpointer name)
{
  static const char *const models[][2] = {
    { "-m1-", "mfc1k" },    { "ntag", "ntag213" }, { "cpu", "cpu" },  { "icode", "icode" },
    { "sri512", "sri512" }, { "em125", "em4100" }, { "134", "fdxb" }, { "uhf", "gen2" },
  };
  g_autofree char *path = example_path (name);
  g_autofree char *text = tb_file_load_text (path, TB_MIB, NULL);
  g_autoptr (TbCommandFile) file = tb_command_file_load (path, NULL);
  g_autofree char *saved = tb_command_file_format (file);
  g_autoptr (GPtrArray) all = tb_sim_models_for (file->protocol);
  gsize i = 0;

  g_assert_cmpstr (saved, ==, text);
  if (g_str_has_prefix (name, "check-")) {
    for (i = 0; i < all->len; i++)
      assert_passes (file, ((const TbSimModel *) all->pdata[i])->id, TRUE, FALSE);
    assert_passes (file, NULL, TRUE, FALSE);
    assert_passes (file, ((const TbSimModel *) all->pdata[0])->id, TRUE,
                   file->protocol != &tb_protocol_rw134);
    return;
  }
  while (i + 1 < G_N_ELEMENTS (models) && strstr (name, models[i][0]) == NULL)
    i++;
  assert_passes (file, models[i][1], FALSE, FALSE);
}

static void
test_from_rows (void)
{
  g_autoptr (TbBench) bench = tb_bench_new (&tb_protocol_ls68, "mfc1k-used");
  g_autoptr (TbBench) second = tb_bench_new (&tb_protocol_ls68, "mfc1k-used");
  g_autoptr (TbCommandFile) first = tb_command_file_parse (
      HEAD "[a]\nsend=auto-scan-off\n[b]\nsend=a-find\n[c]\nsend=m1-authenticate sector=3 block=0 "
           "key=A0A1A2A3A4A5\n[d]\nsend=m1-read block=1\nstatus=any",
      NULL);
  g_autoptr (TbCommandFile) made = tb_command_file_new ();
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (guint64));
  g_autoptr (TbValues) secrets = tb_values_new ();

  g_assert_true (run_file (bench, first, NULL, NULL));
  for (guint64 row = 0; row < tb_frame_log_get_stats (bench->log).end; row++)
    g_array_append_val (rows, row);
  g_ptr_array_extend_and_steal (
      made->steps, tb_steps_new_for_rows (bench->log, rows, &made->protocol, secrets, NULL));

  g_autofree char *text = tb_command_file_format (made);
  g_autofree char *values = tb_values_format (secrets);

  g_assert_cmpstr (
      text, ==,
      HEAD
      "reader=ls68\n\n[Auto-scan off]\nsend=auto-scan-off\n\n[Find card]\nsend=a-find\n\n"
      "[Authenticate]\nsend=m1-authenticate addressing=relative sector=3 block=0 key-type=a key=${key1}\n\n"
      "[Read block]\nsend=m1-read addressing=relative sector=0 block=1\nstatus=0B\n");
  g_assert_cmpstr (values, ==, "key1=A0A1A2A3A4A5");
  g_assert_true (run_file (second, made, values, NULL));
}

static void
test_cli (void)
{
  g_autoptr (TbSim) sim = tb_sim_new_with_card (&tb_protocol_em125);
  g_autofree char *path =
      tb_test_file ("a.ini", HEAD "reader=em125\n[Read]\nsend=read-id\nexpect=uid=${id}\n");
  g_autoptr (TbCliRun) good =
      tb_test_cli_on (sim, "run %s id=0200B09744 --repeat 3 --interval 1", path);
  g_autoptr (TbCliRun) wrong = tb_test_cli ("--json --port demo: run %s id=00*", path);
  g_autoptr (TbCliRun) unnamed = tb_test_cli_on (sim, "run %s", path);

  g_assert_cmpint (good->status, ==, 0);
  g_assert_cmpint (tb_cli_run_int (good, 2, "round"), ==, 3);
  g_assert_cmpstr (tb_cli_run_string (good, 2, "rx"), ==, "AA0106000200B0974466BB");
  g_assert_cmpint (wrong->status, ==, 1);
  g_assert_cmpstr (tb_cli_run_string (wrong, 0, "summary"), ==,
                   "uid is 0200B09744, but 00* was expected.");
  g_assert_cmpint (unnamed->status, ==, 2);
  g_assert_cmpuint (tb_sim_count_exchanges (sim), ==, 3);
}

static gboolean
change_wallet (TbBench *bench, GError **error)
{
  g_autofree char *path = example_path ("ls68-m1-wallet-change.ini");
  g_autoptr (TbCommandFile) file = tb_command_file_load (path, NULL);
  g_autoptr (GPtrArray) cards = NULL;

  if (!run_file (bench, file, NULL, error))
    return FALSE;
  cards = tb_sim_list_cards (bench->sim);
  tb_assert_hex (tb_card_image_block (((TbSimCard *) cards->pdata[0])->image, 10), 4, "BE000000");
  return TRUE;
}

int
main (int argc, char **argv)
{
  static const TbMatrixJob wallet = { .path = "/plan/matrix",
                                      .protocol = &tb_protocol_ls68,
                                      .model = "mfc1k",
                                      .run = change_wallet,
                                      .first_look = 3 };

  tb_test_init (&argc, &argv);

  g_autofree char *folder = example_path (".");
  g_autoptr (GDir) examples = g_dir_open (folder, 0, NULL);

  for (const char *name; (name = g_dir_read_name (examples)) != NULL;) {
    g_autofree char *path = g_strconcat ("/plan/example/", name, NULL);

    if (g_str_has_suffix (name, ".ini"))
      g_test_add_data_func (path, g_intern_string (name), test_example);
  }
  for (gsize i = 0; i < G_N_ELEMENTS (plans); i++) {
    g_autofree char *path = g_strconcat ("/plan/steps/", plans[i].name, NULL);

    g_test_add_data_func (path, &plans[i], test_plan);
  }
  g_test_add_func ("/plan/from-rows", test_from_rows);
  g_test_add_func ("/plan/cli", test_cli);
  tb_matrix_add (&wallet);
  return g_test_run ();
}
