/* The UHF jobs on both readers, judged by the simulated tags' true state. */
#include "jobs/uhf/tb-gen2-inventory.h"
#include "jobs/uhf/tb-gen2-memory.h"
#include "jobs/uhf/tb-gen2-security.h"
#include "jobs/uhf/tb-gen2-serials.h"
#include "tb-test-gen2.h"

#define ANY_TAG (&(TbGen2Tag){ 0 })

/* `call` uses &error. */
#define assert_fails(call, code)                                                                   \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autoptr (GError) error = NULL;                                                               \
    gboolean done = (call);                                                                        \
    g_assert_error (error, TB_ERROR, (code));                                                      \
    g_assert_false (done);                                                                         \
  }                                                                                                \
  G_STMT_END
#define assert_works(call)                                                                         \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autoptr (GError) error = NULL;                                                               \
    gboolean done = (call);                                                                        \
    g_assert_no_error (error);                                                                     \
    g_assert_true (done);                                                                          \
  }                                                                                                \
  G_STMT_END

static const TbLockPlan lock_user = { { [TB_AREA_USER] = TB_LOCK_LOCKED } };
static const TbLockPlan unlock_user = { { [TB_AREA_USER] = TB_LOCK_OPEN } };

static gboolean
write_word (TbBench *bench, guint32 password, GError **error)
{
  return tb_gen2_write (bench->job, ANY_TAG, TB_BANK_USER, 0, 1, password,
                        (const guint8 *) "\xCA\xFE", NULL, error);
}

static guint
count_writes (TbBench *bench)
{
  return tb_sim_count_command (bench->sim, "uhf-write") +
         tb_sim_count_command (bench->sim, "write") +
         tb_sim_count_command (bench->sim, "write-words");
}

static void
test_whole_tag (gconstpointer protocol)
{
  g_autoptr (TbBench) bench = tb_bench_new (protocol, "gen2");
  g_autoptr (TbCardImage) image = tb_gen2_read_tag (bench->job, ANY_TAG, 0, NULL, NULL);
  const TbCardImage *truth = bench->card->image;

  g_assert_cmpmem (image->bank_words, sizeof image->bank_words, truth->bank_words,
                   sizeof truth->bank_words);
  g_assert_cmpmem (image->data, image->n_blocks * 2, truth->data, truth->n_blocks * 2);
  g_assert_cmpuint (tb_card_image_count_unknown (image), ==, 0);
}

static void
test_locked_passwords_stay_unknown (gconstpointer protocol)
{
  g_autoptr (TbBench) bench = tb_bench_new (protocol, "gen2-locked");
  g_autoptr (TbCardImage) image = tb_gen2_read_tag (bench->job, ANY_TAG, 0, NULL, NULL);
  g_autoptr (TbCardImage) opened =
      tb_gen2_read_tag (bench->job, ANY_TAG, ACCESS_PASSWORD, NULL, NULL);

  g_assert_cmpuint (tb_card_image_count_unknown (image), ==, 8);
  g_assert_cmpuint (tb_card_image_count_unknown (opened), ==, protocol == &tb_protocol_uhf ? 8 : 0);
}

static void
test_split (gconstpointer protocol)
{
  g_autoptr (TbBench) bench = tb_bench_new (protocol, NULL);
  g_autoptr (TbSimCard) small = tb_sim_card_create ("gen2", 0);
  TbCardImage *image = tb_gen2_image_new ((guint[]){ 4, 16, 6, 100 });
  g_autoptr (TbSimCard) tag = NULL;
  guint8 data[140], read[140];

  memset (image->known, 1, (gsize) image->n_blocks * 2);
  tb_card_image_set (image, 0, 0, small->image->data, (gsize) 26 * 2);
  tag = tb_sim_card_new (image);
  tb_sim_put (bench->sim, tag);
  for (gsize i = 0; i < sizeof data; i++)
    data[i] = i + 1;
  assert_works (tb_gen2_write (bench->job, ANY_TAG, TB_BANK_USER, 3, 70, 0, data, NULL, &error));
  g_assert_cmpmem (tb_gen2_image_words (image, TB_BANK_USER, 3, 70), 140, data, 140);
  g_assert_cmpuint (count_writes (bench), ==, protocol == &tb_protocol_uhf ? 9 : 3);
  assert_works (tb_gen2_read (bench->job, ANY_TAG, TB_BANK_USER, 3, 70, 0, read, &error));
  g_assert_cmpmem (read, 140, data, 140);

  assert_fails (tb_gen2_write (bench->job, ANY_TAG, TB_BANK_USER, 40, 70, 0, data, NULL, &error),
                TB_ERROR_REFUSED);
  g_assert_cmpmem (tb_gen2_image_words (image, TB_BANK_USER, 3, 70), 140, data, 140);
}

static void
test_forgetful_tag (gconstpointer protocol)
{
  g_autoptr (TbBench) bench = tb_bench_new (protocol, "gen2-locked");

  bench->answer = bench->card->forgetful = TRUE;
  assert_fails (tb_gen2_lock (bench->job, ANY_TAG, &unlock_user, ACCESS_PASSWORD, NULL, &error),
                TB_ERROR_VERIFY);
  assert_fails (tb_gen2_kill (bench->job, ANY_TAG, KILL_PASSWORD, &error), TB_ERROR_VERIFY);
  tb_sim_take_all (bench->sim);
  tb_test_add_tag (bench->sim, "gen2", 0)->forgetful = TRUE;
  assert_fails (write_word (bench, 0, &error), TB_ERROR_VERIFY);
}

static void
test_two_tags (gconstpointer protocol)
{
  g_autoptr (TbBench) bench = tb_bench_new (protocol, "gen2");
  TbError refusal = protocol == &tb_protocol_uhf ? TB_ERROR_MANY_CARDS : TB_ERROR_NO_CARD;

  bench->answer = TRUE;
  tb_test_add_tag (bench->sim, "gen2", 1);
  for (guint tag_mode = 0; tag_mode < 2; tag_mode++) {
    if (protocol == &tb_protocol_uhf)
      tb_sim_uhf_configure (bench->sim, 0x87, tag_mode);
    assert_fails (write_word (bench, 0, &error), (int) refusal);
    assert_fails (tb_gen2_lock (bench->job, ANY_TAG, &lock_user, 0, NULL, &error), (int) refusal);
    assert_fails (tb_gen2_kill (bench->job, ANY_TAG, KILL_PASSWORD, &error), (int) refusal);
  }
  g_assert_cmpuint (count_writes (bench) + bench->questions, ==, 0);
}

static void
test_other_tag (gconstpointer protocol)
{
  g_autoptr (TbBench) bench = tb_bench_new (protocol, "gen2");
  TbEpc epc = tb_test_epc (ITEM_EPC);
  TbGen2Tag tag = { 0 };

  assert_works (tb_gen2_find_alone (bench->job, &tag, &error));
  tb_sim_take_all (bench->sim);
  tb_test_add_tag (bench->sim, "gen2", 1);
  assert_fails (tb_gen2_write_epc (bench->job, &tag, &epc, 0, NULL, &error), TB_ERROR_CARD_CHANGED);
  g_assert_cmpuint (count_writes (bench), ==, 0);
}

static void
test_epc_length (gconstpointer protocol)
{
  g_autoptr (TbBench) bench = tb_bench_new (protocol, "gen2");
  const char *hex = "36C579D5D4ADB618000000000000000000000000000000000000";
  TbEpc epc = tb_test_epc (hex);

  if (protocol == &tb_protocol_uhf) {
    assert_fails (tb_gen2_write_epc (bench->job, ANY_TAG, &epc, 0, NULL, &error),
                  TB_ERROR_UNSUPPORTED);
    g_assert_cmpuint (tb_sim_count_exchanges (bench->sim), ==, 0);
    return;
  }
  assert_works (tb_gen2_write_epc (bench->job, ANY_TAG, &epc, 0, NULL, &error));
  tb_assert_tag_epc (bench->card, hex);
  tb_sim_take_all (bench->sim);
  tb_test_add_tag (bench->sim, "gen2-label", 0);
  assert_fails (tb_gen2_write_epc (bench->job, ANY_TAG, &epc, 0, NULL, &error), TB_ERROR_REFUSED);
}

static void
test_locks (gconstpointer protocol)
{
  g_autoptr (TbBench) bench = tb_bench_new (protocol, "gen2");
  gboolean verified;

  assert_works (tb_gen2_lock (bench->job, ANY_TAG, &lock_user, 0, &verified, &error));
  g_assert_false (verified);
  g_assert_nonnull (strstr (bench->said->str, "protects nothing"));
  assert_works (
      tb_gen2_set_password (bench->job, ANY_TAG, TB_AREA_ACCESS, ACCESS_PASSWORD, 0, &error));
  tb_assert_tag_words (bench->card, TB_BANK_RESERVED, 0, "0000000012345678");
  assert_works (tb_gen2_lock (bench->job, ANY_TAG, &lock_user, ACCESS_PASSWORD, &verified, &error));
  g_assert_true (verified);
  g_assert_false (write_word (bench, 0, NULL));
  tb_assert_tag_words (bench->card, TB_BANK_USER, 0, "3031");
  g_assert_cmpint (write_word (bench, ACCESS_PASSWORD, NULL), ==, protocol == &tb_protocol_ls68);

  assert_fails (tb_gen2_lock (bench->job, ANY_TAG, &unlock_user, 1, NULL, &error), TB_ERROR_AUTH);
  assert_works (tb_gen2_lock (bench->job, ANY_TAG, &unlock_user, ACCESS_PASSWORD, NULL, &error));
  assert_works (write_word (bench, 0, &error));
  g_assert_cmpuint (bench->questions, ==, 0);
}

static void
test_permanent_lock (gconstpointer protocol)
{
  static const TbLockPlan plan = { { [TB_AREA_EPC] = TB_LOCK_LOCKED_FOR_GOOD } };
  g_autoptr (TbBench) bench = tb_bench_new (protocol, "gen2");

  assert_fails (tb_gen2_lock (bench->job, ANY_TAG, &plan, 0, NULL, &error),
                protocol == &tb_protocol_uhf ? TB_ERROR_UNSUPPORTED : TB_ERROR_UNCONFIRMED);
  g_assert_cmpint (tb_sim_gen2_get_lock (bench->card, TB_AREA_EPC), ==, TB_LOCK_OPEN);
  if (protocol == &tb_protocol_uhf)
    return;
  g_assert_nonnull (strstr (bench->said->str, FACTORY_EPC));
  bench->answer = TRUE;
  assert_works (tb_gen2_lock (bench->job, ANY_TAG, &plan, 0, NULL, &error));
  g_assert_cmpint (tb_sim_gen2_get_lock (bench->card, TB_AREA_EPC), ==, TB_LOCK_LOCKED_FOR_GOOD);
}

static void
test_kill (gconstpointer protocol)
{
  g_autoptr (TbBench) bench = tb_bench_new (protocol, "gen2");

  assert_fails (tb_gen2_kill (bench->job, ANY_TAG, 0, &error), TB_ERROR_INVALID);
  assert_works (tb_gen2_set_password (bench->job, ANY_TAG, TB_AREA_KILL, KILL_PASSWORD, 0, &error));
  assert_fails (tb_gen2_kill (bench->job, ANY_TAG, KILL_PASSWORD, &error), TB_ERROR_UNCONFIRMED);
  g_assert_nonnull (strstr (bench->said->str, FACTORY_EPC));
  g_assert_nonnull (strstr (bench->said->str, "equal EPCs"));
  bench->answer = TRUE;
  assert_fails (tb_gen2_kill (bench->job, ANY_TAG, 1, &error), TB_ERROR_AUTH);
  g_assert_false (tb_sim_gen2_is_killed (bench->card));
  assert_works (tb_gen2_kill (bench->job, ANY_TAG, KILL_PASSWORD, &error));
  g_assert_true (tb_sim_gen2_is_killed (bench->card));
}

typedef struct {
  TbBench *bench;
  TbSimCard **queue;
  GString *events;
} Belt;

static void
present_next (TbJob *job, const TbRunEvent *event, gpointer user_data)
{
  Belt *belt = user_data;

  g_string_append_printf (belt->events, "%c%u ", "WAF"[event->outcome], (guint) event -> serial);
  tb_sim_take_all (belt->bench->sim);
  if (*belt->queue != NULL)
    tb_sim_put (belt->bench->sim, *belt->queue++);
}

static void
assert_run (TbBench *bench, TbSimCard **queue, guint count, const char *events)
{
  g_autofree char *ledger = tb_test_path ("serials.db");
  g_autoptr (GString) seen = g_string_new (NULL);
  Belt belt = { bench, queue + 1, seen };
  TbSerialRun run = { { ITEM_GTIN, 7, 3 }, 6789, count, 0, ledger, present_next, &belt };

  tb_sim_put (bench->sim, queue[0]);
  assert_works (tb_gen2_run_serials (bench->job, &run, &error));
  g_assert_cmpstr (seen->str, ==, events);
}

static void
test_serial_run (gconstpointer protocol)
{
  g_autoptr (TbBench) bench = tb_bench_new (protocol, NULL);
  g_autofree char *ledger = tb_test_path ("serials.db");
  TbEpc taken = tb_test_epc (ITEM_EPC);
  TbSimCard *tags[5];

  for (guint i = 0; i < G_N_ELEMENTS (tags); i++)
    tags[i] = tb_sim_card_create ("gen2", i);
  tags[1]->forgetful = TRUE;
  assert_run (bench, (TbSimCard *[]){ tags[0], tags[1], tags[0], tags[2], NULL }, 2,
              "W6789 F0 A6789 W6791 ");
  assert_run (bench, (TbSimCard *[]){ tags[2], tags[3], NULL }, 1, "A6791 W6792 ");
  tb_assert_tag_epc (tags[0], ITEM_EPC);
  tb_assert_tag_epc (tags[3], "3074257BF7194E4000001A88");

  tb_sim_put (bench->sim, tags[4]);
  assert_fails (tb_gen2_write_recorded_epc (bench->job, ANY_TAG, &taken, 0, ledger, NULL, &error),
                TB_ERROR_UNCONFIRMED);
  for (guint i = 0; i < G_N_ELEMENTS (tags); i++)
    tb_sim_card_unref (tags[i]);
}

static void
test_methods (void)
{
  static const struct {
    TbMethod method;
    gboolean streaming;
    guint8 tag_mode;
    const char *command; /* that counts */
  } rows[] = {
    { TB_METHOD_POLL, FALSE, 1, "identify" }, { TB_METHOD_FETCH, FALSE, 1, "fetch" },
    { TB_METHOD_AUTO, FALSE, 1, "fetch" },    { TB_METHOD_AUTO, FALSE, 0, "identify" },
    { TB_METHOD_LISTEN, TRUE, 1, NULL },      { TB_METHOD_AUTO, TRUE, 1, NULL },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (TbBench) bench = tb_bench_new (&tb_protocol_uhf, "gen2");
    g_autoptr (TbInventory) inventory = tb_inventory_new ();
    const TbInventoryTotals *totals = tb_inventory_get_totals (inventory);

    tb_test_add_tag (bench->sim, "gen2-label", 0);
    tb_test_add_tag (bench->sim, "gen2-label", 1);
    tb_sim_uhf_configure (bench->sim, 0x87, rows[i].tag_mode);
    tb_sim_set_pushing (bench->sim, rows[i].streaming);
    assert_works (tb_gen2_inventory (bench->job, rows[i].method, 5000, inventory, &error));
    g_assert_cmpuint (totals->seen, ==, 3);
    if (rows[i].command == NULL)
      g_assert_cmpuint (tb_sim_count_exchanges (bench->sim), ==, 0);
    else
      g_assert_cmpuint (totals->reads, ==,
                        (guint64) tb_sim_count_command (bench->sim, rows[i].command) *
                            (g_str_equal (rows[i].command, "fetch") ? 3 : 1));
  }
}

static void
test_tag_mode_awaits_reset (void)
{
  g_autoptr (TbBench) bench = tb_bench_new (&tb_protocol_uhf, "gen2");
  TbMethod method = TB_METHOD_FETCH;

  tb_sim_uhf_configure (bench->sim, 0x87, 0);
  assert_works (tb_job_do (bench->job, "set-parameter",
                           TB_ARGS (TB_NUM ("address", 0x87), TB_NUM ("value", 1)), &error));
  assert_fails (tb_gen2_start_counting (bench->job, &method, &error), TB_ERROR_REFUSED);
  method = TB_METHOD_AUTO;
  assert_works (tb_gen2_start_counting (bench->job, &method, &error));
  g_assert_cmpint (method, ==, TB_METHOD_POLL);
}

/* A link that gives its bytes in uneven pieces, and then stays silent. */
typedef struct {
  TbLink parent;
  GBytes *bytes;
  gsize at;
  gint64 now;
} Tape;

static gssize
tape_read (TbLink *link, guint8 *buffer, gsize size, gint64 deadline, GCancellable *cancellable,
           GError **error G_GNUC_UNUSED)
{
  Tape *tape = (Tape *) link;

  size = MIN (MIN (size, 1 + tape->at % 991), g_bytes_get_size (tape->bytes) - tape->at);
  memcpy (buffer, (const guint8 *) g_bytes_get_data (tape->bytes, NULL) + tape->at, size);
  tape->at += size;
  if (size == 0)
    tape->now = MAX (tape->now, deadline);
  return size;
}

static gint64
tape_now (TbLink *link)
{
  return ((Tape *) link)->now;
}

static void
tape_free (TbLink *link)
{
  g_bytes_unref (((Tape *) link)->bytes);
  g_free (link);
}

static void
assert_flood (guint records, guint tags, guint skip)
{
  static const TbLinkClass class = { .read = tape_read, .now = tape_now, .free = tape_free };
  Tape tape = { .parent.class = &class, .bytes = tb_test_flood (records, tags, skip) };
  g_autoptr (TbReader) reader =
      tb_reader_new (g_memdup2 (&tape, sizeof tape), &tb_protocol_uhf, 115200, 0, NULL);
  g_autoptr (TbJob) job = tb_job_new (reader, NULL, NULL, NULL);
  g_autoptr (TbInventory) inventory = tb_inventory_new ();

  assert_works (tb_gen2_inventory (job, TB_METHOD_AUTO, 5000, inventory, &error));
  g_assert_cmpuint (tb_inventory_get_totals (inventory)->reads, ==, records);
  g_assert_cmpuint (tb_inventory_get_size (inventory), ==, tags);
  for (guint i = 0; i < tags; i++) {
    const TbInventoryTag *tag = tb_inventory_get (inventory, i);
    TbEpc epc = tb_test_flood_epc (i * 7 % tags);

    g_assert_true (tb_epc_equal (&tag->epc, &epc));
    g_assert_cmpuint (tag->reads, ==, records / tags);
    g_assert_cmpint (tag->antenna, ==, 1 + i * 7 % tags % 4);
  }
}

static void
test_flood (void)
{
  assert_flood (FLOOD_RECORDS, FLOOD_TAGS, 5);
  for (guint skip = 1; skip <= 17; skip++)
    assert_flood (200, 100, skip);
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  tb_test_add_for_both ("whole-tag", test_whole_tag);
  tb_test_add_for_both ("locked-passwords", test_locked_passwords_stay_unknown);
  tb_test_add_for_both ("split", test_split);
  tb_test_add_for_both ("forgetful-tag", test_forgetful_tag);
  tb_test_add_for_both ("two-tags", test_two_tags);
  tb_test_add_for_both ("other-tag", test_other_tag);
  tb_test_add_for_both ("epc-length", test_epc_length);
  tb_test_add_for_both ("locks", test_locks);
  tb_test_add_for_both ("permanent-lock", test_permanent_lock);
  tb_test_add_for_both ("kill", test_kill);
  tb_test_add_for_both ("serial-run", test_serial_run);
  g_test_add_func ("/uhf/methods", test_methods);
  g_test_add_func ("/uhf/tag-mode-awaits-reset", test_tag_mode_awaits_reset);
  g_test_add_func ("/uhf/flood", test_flood);
  return g_test_run ();
}
