/* The real command line: its keys and exit codes, and what survives a kill or a full disk. */
#include "store/tb-file.h"
#include "support/tb-test-cli.h"
#include "tb-test-animal.h"

#include <glib/gstdio.h>
#include <sys/resource.h>

#define LANES 8
#define KILLS 200
#define SEED 11784

static void
expect (TbCliRun *taken, int status, const char *words)
{
  g_autoptr (TbCliRun) run = taken;

  if (run->status != status ||
      (strstr (run->out, words) == NULL && strstr (run->err, words) == NULL))
    g_error ("Exit %d, not %d with “%s”:\n%s%s", run->status, status, words, run->out, run->err);
}

static void
test_explain (void)
{
  g_autoptr (TbCliRun) run = tb_test_cli ("--json explain fdxb 123 112233445566");

  g_assert_cmpstr (tb_cli_run_string (run, 0, "id"), ==, "123112233445566");
  g_assert_cmpint (tb_cli_run_int (run, 0, "country"), ==, 123);
  g_assert_cmpstr (tb_cli_run_string (run, 0, "national"), ==, "112233445566");
  g_assert_cmpstr (tb_cli_run_string (run, 0, "crc"), ==, "0FD6");
  g_assert_cmpstr (tb_cli_run_string (run, 0, "telegram"), ==, "002FB1EA2E12B77880406D7F08040201");
  expect (tb_test_cli ("explain fdxb 002FB1EA2E12B77880406D7F08040201"), 0, "123112233445566");
  expect (tb_test_cli ("explain fdxb 002FB1EB2E12B77880406D7F08040201"), 1, "CRC");
  expect (tb_test_cli ("explain fdxb 9.82E+14"), 2, "rounded");
}

static void
test_tags (void)
{
  g_autoptr (TbSim) sim = tb_sim_new_with_card (&tb_protocol_rw134);

  expect (tb_test_cli_on (sim, "animal read --mode data"), 0, "\"crc\":\"0FD6\"");
  expect (tb_test_cli_on (sim, "animal enrol --count 1 --session s"), 0, "\"new\":true");
  expect (tb_test_cli_on (sim, "animal enrol --count 1"), 0, "\"new\":false");
  expect (tb_test_cli_on (sim, "animal check --session s --count 1"), 0, "\"found\"");
  expect (tb_test_cli_on (sim, "animal write 999274877906944"), 2, "out of range");
  expect (tb_test_cli_on (sim, "animal write 1000000000000001"), 2, "out of range");
  expect (tb_test_cli_on (sim, "animal program --from 999274877906943 --count 2"), 2,
          "out of range");
  expect (tb_test_cli_on (sim, "animal write 250000000000001"), 2, "in the register");
  g_assert_cmpuint (tb_sim_count_command (sim, "write-id"), ==, 0);
  expect (tb_test_cli_on (sim, "animal write 250000000000001 --yes"), 0, "your own to issue");
  expect (tb_test_cli_on (sim, "animal check --session s --count 1"), 1, "1 missing, 1 unexpected");
  expect (tb_test_cli_on (sim, "write 12 0102030405060708"), 0, "\"block\":12");
  expect (tb_test_cli_on (sim, "read 11 --count 3"), 0, "\"data\":\"000000000102030405060708\"");
  expect (tb_test_cli_on (sim, "write 4 00000000"), 2, "Only blocks");
  expect (tb_test_cli_on (sim, "read 3 --count 2"), 2, "Only blocks");
}

static void
test_register (void)
{
  g_autoptr (TbRegister) reg = tb_test_register (NULL);
  g_autofree char *own = tb_register_default_path ();

  g_free (tb_test_file ("in.csv", "eid,vid\n999000000000002,b\n9.82E+14,c\n036000000000001,a\n"));
  expect (tb_test_cli ("register import in.csv"), 1, "Row 3: ");
  expect (tb_test_cli ("--json register list"), 0,
          "{\"id\":\"036000000000001\",\"visual_id\":\"a\"");
  expect (tb_test_cli ("register edit 999-2 --name Bella"), 0, "Name: Bella");
  expect (tb_test_cli ("register retag 999-2 replace 999-3"), 0, "Lost tags: 999000000000002");
  expect (tb_test_cli ("register backup b.sqlite"), 0, "backed up");
  expect (tb_test_cli ("register delete 999-2"), 2, "will be lost");
  expect (tb_test_cli ("register delete 999-2 --yes"), 0, "deleted");
  expect (tb_test_cli ("register import b.sqlite"), 2, "register merge");
  expect (tb_test_cli ("--json register merge b.sqlite"), 0, "\"added\":1");
  expect (tb_test_cli ("--json register import in.csv --dry-run --register none.sqlite"), 1,
          "\"added\":2");
  expect (tb_test_cli ("register export out.xlsx --register none.sqlite"), 2, "no register");
  expect (tb_test_cli ("animal enrol --count 1 --port demo: --reader rw134"), 0, "simulated");
  expect (tb_test_cli ("animal enrol --port demo: --reader rw134 --register '%s'", own), 2,
          "never");
  tb_assert_animals (reg, NULL, "036000000000001|a\n999000000000003|b|Bella -999000000000002\n");
}

/* A reader at which an operator works without a pause. */
typedef struct {
  TbSim *sim;
  GPtrArray *tags;
  GArray *announced;
  guint index, countdown, reads_of_written;
  gboolean programs;
  GAsyncQueue *moments;
} Lane;

static void
present_another (Lane *lane)
{
  guint serial = (lane->index + 1) * 10000 + lane->tags->len;
  TbSimCard *tag = lane->programs ? tb_sim_card_create ("fdxb-blank", serial)
                                  : tb_test_tag (G_GINT64_CONSTANT (250000000000000) + serial);

  g_ptr_array_add (lane->tags, tag);
  tb_test_present (lane->sim, tag);
  lane->reads_of_written = 0;
}

/* The first read after a write misses, and the second reads the number back. */
static void
operate (TbSim *sim, guint exchange, const TbMessage *request, gpointer data)
{
  Lane *lane = data;

  if (g_str_equal (request->command->name, "read-id") &&
      (!lane->programs || (tb_test_tag_id (lane->tags->pdata[lane->tags->len - 1]) != ID (0) &&
                           ++lane->reads_of_written > 2)))
    present_another (lane);
  if (lane->countdown > 0 && --lane->countdown == 0)
    g_async_queue_push (lane->moments, lane);
}

static void
lane_init (Lane *lane, guint index)
{
  *lane = (Lane){ .sim = tb_sim_new (index % 2 ? &tb_protocol_rw134 : &tb_protocol_animal134),
                  .tags = g_ptr_array_new_with_free_func ((GDestroyNotify) tb_sim_card_unref),
                  .announced = g_array_new (FALSE, FALSE, sizeof (TbAnimalId)),
                  .index = index,
                  .programs = index >= LANES / 2,
                  .moments = g_async_queue_new () };
  present_another (lane);
  tb_sim_set_hook (lane->sim, operate, lane);
}

static void
lane_clear (Lane *lane)
{
  tb_sim_unref (lane->sim);
  g_ptr_array_unref (lane->tags);
  g_array_unref (lane->announced);
  g_async_queue_unref (lane->moments);
}

static GSubprocess *
lane_start (Lane *lane, TbSimPty *pty, GSpawnChildSetupFunc setup)
{
  g_autofree char *line = g_strdup_printf (
      "--json --port %s --reader %s animal %s", tb_sim_pty_get_path (pty),
      tb_sim_get_protocol (lane->sim)->name, lane->programs ? "program --from 999-1" : "enrol");

  return tb_test_cli_spawn_with (line, setup);
}

/* Returns standard error. */
static char *
lane_finish (Lane *lane, GSubprocess *process)
{
  g_autofree char *out = NULL;
  char *err = NULL;

  g_assert_true (g_subprocess_communicate_utf8 (process, NULL, NULL, &out, &err, NULL));
  for (const char *at = out; (at = strstr (at, "{\"id\":\"")) != NULL; at++) {
    TbAnimalId id = g_ascii_strtoll (at + strlen ("{\"id\":\""), NULL, 10);

    g_array_append_val (lane->announced, id);
  }
  return err;
}

/* Each kill falls within 3 ms of a random exchange, where the saving is done, or while starting. */
static gpointer
kill_repeatedly (gpointer data)
{
  Lane *lane = data;
  g_autoptr (GRand) random = g_rand_new_with_seed (SEED + lane->index);

  for (guint i = 0; i < KILLS / LANES; i++) {
    guint exchanges = g_rand_int_range (random, 0, lane->programs ? 15 : 5);
    g_autoptr (TbSimPty) pty = NULL;
    g_autoptr (GSubprocess) process = NULL;
    g_autofree char *err = NULL;

    lane->countdown = exchanges;
    pty = tb_sim_pty_new (lane->sim, TB_SIM_PTY_ANY_RATE, NULL);
    process = lane_start (lane, pty, NULL);
    if (exchanges > 0)
      g_async_queue_timeout_pop (lane->moments, 60 * G_TIME_SPAN_SECOND);
    g_usleep (g_rand_int_range (random, 0, exchanges > 0 ? 3000 : 40000));
    g_subprocess_force_exit (process);
    err = lane_finish (lane, process);
    if (!g_subprocess_get_if_signaled (process) || g_subprocess_get_term_sig (process) != SIGKILL)
      g_error ("It ended by itself: %s", err);
    g_clear_pointer (&pty, tb_sim_pty_free);
    if (g_rand_boolean (random))
      present_another (lane);
  }
  return NULL;
}

/* `held` collects the numbers on the tags of every lane. */
static void
check_lane (const Lane *lane, TbRegister *reg, GHashTable *held)
{
  for (guint i = 0; i < lane->tags->len; i++) {
    TbAnimalId id = tb_test_tag_id (lane->tags->pdata[i]);

    if (id == ID (0))
      continue;
    g_assert_true (g_hash_table_add (held, g_memdup2 (&id, sizeof id)));
    g_assert_true (!lane->programs || tb_test_number_state (reg, id) != TB_NUMBER_FREE);
  }
  g_assert_cmpuint (lane->announced->len, >, 0);
  for (guint i = 0; i < lane->announced->len; i++) {
    TbAnimalId id = g_array_index (lane->announced, TbAnimalId, i);
    g_autoptr (TbAnimal) animal = tb_register_get (reg, id, NULL);

    g_assert_nonnull (animal);
    g_assert_true (g_hash_table_contains (held, &id));
  }
}

/* All lanes share one register and one run of numbers, and start before the file exists. */
static void
test_kills (void)
{
  g_autoptr (GHashTable) held = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  g_autoptr (TbRegister) reg = NULL;
  g_autoptr (GArray) doubts = NULL;
  GThread *threads[LANES];
  Lane lanes[LANES];
  guint announced = 0;

  g_free (tb_test_path (""));
  for (guint i = 0; i < LANES; i++) {
    lane_init (&lanes[i], i);
    threads[i] = g_thread_new ("lane", kill_repeatedly, &lanes[i]);
  }
  for (guint i = 0; i < LANES; i++)
    g_thread_join (threads[i]);
  reg = tb_test_register (NULL);
  for (guint i = 0; i < LANES; i++) {
    check_lane (&lanes[i], reg, held);
    announced += lanes[i].announced->len;
    lane_clear (&lanes[i]);
  }
  doubts = tb_register_list_doubts (reg, NULL);
  g_assert_cmpuint (doubts->len, >, 0);
  g_test_message ("%u kills: %u tags announced, %u numbers left in doubt", KILLS, announced,
                  doubts->len);
}

static void
limit_files (gpointer data)
{
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 150 * 1024, 150 * 1024 });
  (void) signal (SIGXFSZ, SIG_IGN);
}

static void
test_full_disk (gconstpointer index)
{
  g_autoptr (GHashTable) held = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  g_autoptr (TbRegister) reg = NULL;
  g_autoptr (TbSimPty) pty = NULL;
  g_autoptr (GSubprocess) process = NULL;
  g_autofree char *err = NULL;
  Lane lane;

  tb_register_free (tb_test_register (NULL));
  lane_init (&lane, GPOINTER_TO_UINT (index));
  pty = tb_sim_pty_new (lane.sim, TB_SIM_PTY_ANY_RATE, NULL);
  process = lane_start (&lane, pty, limit_files);
  err = lane_finish (&lane, process);
  g_clear_pointer (&pty, tb_sim_pty_free);
  g_assert_cmpint (g_subprocess_get_exit_status (process), ==, 1);
  g_assert_nonnull (strstr (err, "space"));
  reg = tb_test_register (NULL);
  check_lane (&lane, reg, held);
  lane_clear (&lane);
}

static void
fill_register (guint count)
{
  g_autoptr (TbRegister) reg = tb_test_register (NULL);

  tb_register_begin (reg);
  for (guint i = 0; i < count; i++) {
    g_autofree char *name = g_uuid_string_random ();

    tb_test_add_animal (reg, ID (i), name);
  }
  g_assert_true (tb_register_commit (reg, NULL));
}

static void
assert_earlier (const char *path)
{
  g_autofree char *text = tb_file_load_text (path, TB_MIB, NULL);

  g_assert_cmpstr (text, ==, "earlier");
}

static void
die_at_limit (gpointer data)
{
  limit_files (data);
  setrlimit (RLIMIT_CORE, &(struct rlimit){ 0, 0 });
  (void) signal (SIGXFSZ, SIG_DFL);
}

/* Each save runs out of space half way, and then is killed at that same point. */
static void
test_failed_saves (void)
{
  static const char *const saves[] = { "export a.csv", "export a.xlsx", "backup a.sqlite" };

  fill_register (8000);
  for (gsize i = 0; i < 2 * G_N_ELEMENTS (saves); i++) {
    g_autofree char *path = tb_test_file (strchr (saves[i / 2], ' ') + 1, "earlier");
    g_autofree char *line = g_strconcat ("register ", saves[i / 2], NULL);
    g_autoptr (GSubprocess) process =
        tb_test_cli_spawn_with (line, i % 2 ? die_at_limit : limit_files);

    g_assert_false (g_subprocess_wait_check (process, NULL, NULL));
    assert_earlier (path);
  }
}

static void
test_read_only (void)
{
  g_autoptr (TbSim) sim = tb_sim_new_with_card (&tb_protocol_animal134);
  g_autofree char *path = tb_register_default_path (), *folder = g_path_get_dirname (path);

  fill_register (1);
  g_chmod (path, 0444);
  if (g_access (path, W_OK) == 0) {
    g_test_skip ("This user can write to any file");
    return;
  }
  expect (tb_test_cli_on (sim, "animal enrol --count 1"), 1, "cannot be written");
  expect (tb_test_cli_on (sim, "animal write 999-5"), 1, "cannot be written");
  g_assert_cmpuint (tb_sim_count_command (sim, "write-id"), ==, 0);
  expect (tb_test_cli ("register list"), 0, "999000000000000");
  g_chmod (path, 0644);
  expect (tb_test_cli_on (sim, "animal enrol --count 1"), 0, "\"new\":true");

  g_chmod (folder, 0555);
  expect (tb_test_cli_on (sim, "animal enrol --count 1"), 1, "cannot be written");
  expect (tb_test_cli ("register merge '%s' --register 'a ?#%%41.sqlite'", path), 0, "New: 2");
  g_chmod (folder, 0755);
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  g_test_add_func ("/cli/explain", test_explain);
  g_test_add_func ("/cli/tags", test_tags);
  g_test_add_func ("/cli/register", test_register);
  g_test_add_func ("/survive/kills", test_kills);
  g_test_add_data_func ("/survive/full-disk/enrol", GUINT_TO_POINTER (0), test_full_disk);
  g_test_add_data_func ("/survive/full-disk/program", GUINT_TO_POINTER (LANES - 1), test_full_disk);
  g_test_add_func ("/survive/failed-saves", test_failed_saves);
  g_test_add_func ("/survive/read-only", test_read_only);
  return g_test_run ();
}
