/* Reading, enrolling, programming and checking, against the simulators' true state. */
#include "jobs/animal/tb-animal-blocks.h"
#include "jobs/animal/tb-animal-check.h"
#include "jobs/animal/tb-animal-program.h"
#include "support/tb-test-matrix.h"
#include "tb-test-animal.h"

#define VENDOR_ID G_GINT64_CONSTANT (123112233445566)

/* An operator at a bench, who presents the next tag after each that is announced. */
typedef struct {
  TbBench *bench;
  TbRegister *reg;
  TbEnroller *enroller;
  TbProgrammer programmer;
  GPtrArray *tags;
  guint presented;
  GString *told; /* "new 1, known 2, ": each outcome, and the last digits of its ID */
  TbTagRun run;
} Desk;

static void
present_next (Desk *desk)
{
  if (desk->presented < desk->tags->len)
    tb_test_present (desk->bench->sim, desk->tags->pdata[desk->presented++]);
}

static void
tell (TbJob *job, const TbTagEvent *event, gpointer data)
{
  Desk *desk = data;

  g_string_append_printf (desk->told, "%s %d, ", tb_tag_outcome_key (event->outcome),
                          (int) (event->id % 1000));
  present_next (desk);
}

static Desk *
desk_at (TbBench *bench)
{
  Desk *desk = g_new0 (Desk, 1);

  desk->bench = bench;
  desk->programmer.reg = desk->reg = tb_register_open (NULL, TB_REGISTER_CREATE, NULL);
  desk->programmer.enroller = desk->enroller = tb_enroller_new ();
  desk->tags = g_ptr_array_new_with_free_func ((GDestroyNotify) tb_sim_card_unref);
  desk->told = g_string_new (NULL);
  desk->run = (TbTagRun){ .ms = 20000, .tell = tell, .user_data = desk };
  return desk;
}

static void
desk_free (Desk *desk)
{
  tb_register_free (desk->reg);
  tb_enroller_unref (desk->enroller);
  g_ptr_array_unref (desk->tags);
  g_string_free (desk->told, TRUE);
  g_free (desk);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Desk, desk_free)

static TbSimCard *
queue (Desk *desk, TbSimCard *tag)
{
  g_ptr_array_add (desk->tags, tag);
  if (desk->tags->len == 1)
    present_next (desk);
  return tag;
}

static TbSimCard *
queue_model (Desk *desk, const char *model)
{
  return queue (desk, tb_sim_card_create (model, desk->tags->len));
}

static gboolean
write_id (Desk *desk, TbAnimalId id, GError **error)
{
  g_autoptr (TbTagEvent) event = tb_animal_write (desk->bench->job, &desk->programmer, id, error);

  return event != NULL;
}

static void
assert_write_fails (Desk *desk, TbAnimalId id, TbError code, TbNumberState state)
{
  g_autoptr (GError) error = NULL;

  write_id (desk, id, &error);
  g_assert_error (error, TB_ERROR, (int) code);
  g_assert_cmpint (tb_test_number_state (desk->reg, id), ==, state);
}

static gboolean
program (Desk *desk, guint count, GError **error)
{
  desk->run.count = count;
  return tb_animal_program (desk->bench->job, &desk->programmer,
                            &(TbNumbers){ ID (1), .last = TB_ANIMAL_NONE }, &desk->run, error);
}

typedef struct {
  const char *name;
  const TbProtocol *protocol;
  gboolean pushing;
} Kind;

static const Kind kinds[] = {
  { "rw134", &tb_protocol_rw134, FALSE },
  { "animal134", &tb_protocol_animal134, FALSE },
  { "pushing", &tb_protocol_animal134, TRUE },
};

static TbBench *
bench_of (const Kind *kind)
{
  TbBench *bench = tb_bench_new (kind->protocol, NULL);

  tb_sim_set_pushing (bench->sim, kind->pushing);
  return bench;
}

static void
test_modes (void)
{
  static const TbFdxbDetail details[] = { TB_FDXB_HAS_TELEGRAM, TB_FDXB_HAS_CRC,
                                          TB_FDXB_HAS_FLAGS };
  g_autoptr (TbBench) good = tb_bench_new (&tb_protocol_rw134, "fdxb");
  g_autoptr (TbBench) damaged = tb_bench_new (&tb_protocol_rw134, "fdxb-damaged");

  for (TbReadMode mode = 0; mode < G_N_ELEMENTS (details); mode++) {
    g_autoptr (GError) error = NULL;
    TbFdxb tag;

    g_assert_true (tb_animal_read (good->job, mode, &tag, NULL));
    g_assert_cmpint (tb_animal_id_of (&tag), ==, VENDOR_ID);
    g_assert_cmpint (tag.detail, ==, details[mode]);
    g_assert_false (tb_animal_read (damaged->job, mode, &tag, &error));
    g_assert_error (error, TB_ERROR,
                    (mode == TB_READ_DECIMAL ? TB_ERROR_NO_CARD : TB_ERROR_VERIFY));
  }
}

static void
test_enrol (gconstpointer kind)
{
  g_autoptr (TbBench) bench = bench_of (kind);
  g_autoptr (Desk) desk = desk_at (bench);
  g_autoptr (TbAnimal) taken = tb_animal_new (ID (9));

  tb_animal_set (taken, TB_ANIMAL_VISUAL_ID, "A10");
  g_assert_true (tb_register_add (desk->reg, taken, NULL));
  tb_enroller_set_counting (desk->enroller, TRUE);
  tb_enroller_set (desk->enroller, TB_DETAILS_NEXT, TB_ANIMAL_VISUAL_ID, "A09", NULL);
  tb_enroller_set (desk->enroller, TB_DETAILS_NEXT, TB_ANIMAL_SPECIES, "goat", NULL);
  tb_enroller_set (desk->enroller, TB_DETAILS_DEFAULT, TB_ANIMAL_SPECIES, "sheep", NULL);
  queue (desk, tb_test_tag (ID (1)));
  queue (desk, tb_test_tag (ID (9)));
  queue (desk, tb_test_tag (ID (2)));
  queue (desk, tb_test_tag (ID (1)));
  g_assert_true (tb_animal_enrol (bench->job, desk->reg, desk->enroller, &desk->run, NULL));
  g_assert_cmpstr (desk->told->str, ==, "new 1, known 9, new 2, known 1, ");
  tb_assert_animals (
      desk->reg, NULL,
      "999000000000001|A09||goat\n999000000000002|A11||sheep\n999000000000009|A10\n");
}

/* One missed read, and later a long absence. */
static void
flicker (TbSim *sim, guint exchange, const TbMessage *request, gpointer data)
{
  Desk *desk = data;

  tb_test_present (sim,
                   exchange == 3 || (exchange > 10 && exchange < 20) ? NULL : desk->tags->pdata[0]);
}

static void
test_leaving (void)
{
  g_autoptr (TbBench) bench = bench_of (&kinds[1]);
  g_autoptr (Desk) desk = desk_at (bench);

  queue (desk, tb_test_tag (ID (1)));
  tb_sim_set_hook (bench->sim, flicker, desk);
  g_assert_true (tb_animal_enrol (bench->job, desk->reg, desk->enroller, &desk->run, NULL));
  g_assert_cmpstr (desk->told->str, ==, "new 1, known 1, ");
}

static void
test_enrol_damaged (void)
{
  g_autoptr (TbBench) bench = tb_bench_new (&tb_protocol_rw134, "fdxb-damaged");
  g_autoptr (Desk) desk = desk_at (bench);

  g_assert_true (tb_animal_enrol (bench->job, desk->reg, desk->enroller, &desk->run, NULL));
  g_assert_cmpstr (desk->told->str, ==, "error -1, ");
  tb_assert_animals (desk->reg, NULL, "");
}

static void
test_write (gconstpointer kind)
{
  g_autoptr (TbBench) bench = bench_of (kind);
  g_autoptr (Desk) desk = desk_at (bench);
  TbSimCard *first = queue_model (desk, "fdxb-blank"), *second = queue_model (desk, "fdxb-blank");

  g_assert_true (write_id (desk, ID (1), NULL));
  g_assert_true (write_id (desk, ID (1), NULL));
  g_assert_cmpuint (tb_sim_count_command (bench->sim, "write-id"), ==, 1);
  g_assert_cmpuint (bench->questions, ==, 0);
  assert_write_fails (desk, ID (2), TB_ERROR_UNCONFIRMED, TB_NUMBER_FREE);
  g_assert_cmpint (tb_test_tag_id (first), ==, ID (1));

  present_next (desk);
  assert_write_fails (desk, ID (1), TB_ERROR_UNCONFIRMED, TB_NUMBER_WRITTEN);
  g_assert_cmpint (tb_test_tag_id (second), ==, ID (0));

  bench->answer = TRUE;
  tb_test_present (bench->sim, first);
  g_assert_true (write_id (desk, ID (2), NULL));
  g_assert_cmpint (tb_test_tag_id (first), ==, ID (2));
}

static void
test_write_failures (gconstpointer data)
{
  g_autoptr (TbBench) bench = bench_of (data);
  g_autoptr (Desk) desk = desk_at (bench);
  gboolean has_uid = tb_animal_has_blocks (bench->job);

  bench->answer = TRUE;
  assert_write_fails (desk, ID (1), TB_ERROR_NO_CARD, TB_NUMBER_FREE);
  queue_model (desk, "fdxb-fixed");
  assert_write_fails (desk, ID (1), TB_ERROR_REFUSED, TB_NUMBER_FREE);

  queue_model (desk, "fdxb-blank")->forgetful = TRUE;
  present_next (desk);
  assert_write_fails (desk, ID (1), TB_ERROR_VERIFY, has_uid ? TB_NUMBER_FREE : TB_NUMBER_DOUBT);

  queue_model (desk, "fdxb-blank");
  present_next (desk);
  tb_sim_inject (bench->sim, TB_FAULT_UNPLUGGED, "write-id", 0);
  assert_write_fails (desk, ID (2), TB_ERROR_UNKNOWN_OUTCOME, TB_NUMBER_DOUBT);
  tb_bench_reconnect (bench);
  queue_model (desk, "fdxb-silent");
  present_next (desk);
  assert_write_fails (desk, ID (2), TB_ERROR_INVALID, TB_NUMBER_DOUBT);
  g_assert_true (write_id (desk, ID (3), NULL));
  g_assert_cmpint (tb_test_tag_id (desk->tags->pdata[3]), ==, ID (3));
}

static void
test_program (gconstpointer kind)
{
  g_autoptr (TbBench) bench = bench_of (kind);
  g_autoptr (Desk) desk = desk_at (bench);
  TbSimCard *first = queue_model (desk, "fdxb-blank"), *last;

  bench->answer = TRUE;
  tb_test_add_animal (desk->reg, ID (2), NULL);
  tb_register_put_number (desk->reg, &(TbNumber){ ID (3), TB_NUMBER_DOUBT, 1, .chip = -1 }, NULL);
  queue (desk, tb_test_tag (ID (2)));
  queue_model (desk, "fdxb-fixed");
  queue (desk, tb_sim_card_ref (first));
  queue_model (desk, "fdxb-blank");
  queue (desk, tb_test_tag (ID (3)));
  last = queue_model (desk, "fdxb-blank");
  g_assert_true (program (desk, 3, NULL));
  g_assert_cmpstr (desk->told->str, ==,
                   "written 1, skipped 2, error -1, skipped 1, written 4, skipped 3, written 5, ");
  g_assert_cmpint (tb_test_tag_id (first), ==, ID (1));
  g_assert_cmpint (tb_test_tag_id (last), ==, ID (5));
  tb_assert_animals (desk->reg, "999-3", "999000000000003\n");
}

static void
test_program_once (gconstpointer kind)
{
  g_autoptr (TbBench) bench = bench_of (kind);
  g_autoptr (Desk) desk = desk_at (bench);

  queue_model (desk, "fdxb-blank");
  queue_model (desk, "fdxb-fixed");
  g_assert_true (program (desk, 0, NULL));
  g_assert_cmpstr (desk->told->str, ==, "written 1, error -1, ");
  g_assert_cmpuint (tb_sim_count_command (bench->sim, "write-id"), ==, 2);
}

static void
snatch_after_write (TbSim *sim, guint exchange, const TbMessage *request, gpointer data)
{
  Desk *desk = data;

  if (desk->told->len == 0 && tb_test_tag_id (desk->tags->pdata[0]) == ID (1))
    tb_sim_take_all (sim);
}

static void
test_doubt_resolved (gconstpointer kind)
{
  g_autoptr (TbBench) bench = bench_of (kind);
  g_autoptr (Desk) desk = desk_at (bench);
  TbSimCard *first = queue_model (desk, "fdxb-blank");

  queue (desk, tb_test_tag (ID (500)));
  queue (desk, tb_sim_card_ref (first));
  tb_sim_set_hook (bench->sim, snatch_after_write, desk);
  g_assert_true (program (desk, 2, NULL));
  g_assert_cmpstr (desk->told->str, ==, "doubt 1, written 2, written 1, ");
}

static void
test_program_list (void)
{
  g_autoptr (TbBench) bench = bench_of (&kinds[0]);
  g_autoptr (Desk) desk = desk_at (bench);
  g_autoptr (GPtrArray) list = tb_animal_array_new ();

  g_ptr_array_add (list, tb_animal_new (ID (7)));
  g_ptr_array_add (list, tb_animal_new (ID (4)));
  tb_animal_set (list->pdata[1], TB_ANIMAL_NAME, "Bella");
  for (guint i = 0; i < 3; i++)
    queue_model (desk, "fdxb-silent");
  g_assert_true (tb_animal_program (bench->job, &desk->programmer, &(TbNumbers){ .list = list },
                                    &desk->run, NULL));
  g_assert_cmpstr (desk->told->str, ==, "written 7, written 4, ");
  tb_assert_animals (desk->reg, NULL, "999000000000004||Bella\n999000000000007\n");
  g_assert_cmpint (tb_test_tag_id (desk->tags->pdata[2]), ==, TB_ANIMAL_NONE);
}

static void
test_password (void)
{
  g_autoptr (TbBench) bench = tb_bench_new (&tb_protocol_rw134, "fdxb-password");
  g_autoptr (Desk) desk = desk_at (bench);
  TbTagAccess *access = &desk->programmer.access;
  TbAnimalBlocks blocks = { 1U << 3, TB_CHIP_UNKNOWN, .data[3] = { 1, 2, 3, 4 } }, before;

  assert_write_fails (desk, ID (1), TB_ERROR_REFUSED, TB_NUMBER_FREE);
  tb_tag_access_init (access, "00000001", NULL);
  assert_write_fails (desk, ID (1), TB_ERROR_AUTH, TB_NUMBER_FREE);
  g_assert_cmpuint (tb_sim_count_command (bench->sim, "write-id"), ==, 2);
  g_assert_false (tb_animal_write_blocks (bench->job, access, &blocks, &before, NULL));
  g_assert_cmpuint (tb_sim_count_command (bench->sim, "write-block"), ==, 0);

  tb_tag_access_init (access, "12345678", NULL);
  tb_sim_rw134_require_suffix (bench->sim);
  g_assert_true (write_id (desk, ID (1), NULL));
  g_assert_true (tb_animal_write_blocks (bench->job, access, &blocks, &before, NULL));
  tb_assert_hex (tb_card_image_block (bench->card->image, 3), 4, "01020304");
  tb_assert_hex (before.data[3], 4, "00000000");
}

static void
test_check (void)
{
  g_autoptr (TbBench) bench = bench_of (&kinds[0]);
  g_autoptr (Desk) desk = desk_at (bench);
  g_autofree char *path = tb_test_file ("list.csv", "999000000000001\n999000000000002\n");
  g_autoptr (TbRoll) roll = NULL;

  tb_test_add_animal (desk->reg, ID (1), NULL);
  tb_register_retag (desk->reg, ID (1), TB_RETAG_REPLACE, ID (5), NULL);
  roll = tb_roll_new_for_list (desk->reg, path, NULL);
  queue (desk, tb_test_tag (ID (5)));
  queue (desk, tb_test_tag (ID (3)));
  queue (desk, tb_test_tag (ID (2)));
  g_assert_true (tb_animal_check (bench->job, desk->reg, roll, &desk->run, NULL));
  g_assert_cmpstr (desk->told->str, ==, "found 5, unexpected 3, found 2, ");
  tb_assert_animals (desk->reg, NULL, "999000000000005 -999000000000001\n");
}

/* The fault matrix. */

/* The tag that was there at first, or the one on the reader now. */
static gboolean
some_tag_holds (TbBench *bench, TbAnimalId id)
{
  g_autoptr (GPtrArray) cards = tb_sim_list_cards (bench->sim);

  return tb_test_tag_id (bench->card) == id ||
         (cards->len > 0 && tb_test_tag_id (cards->pdata[0]) == id);
}

static gboolean
matrix_read (TbBench *bench, GError **error)
{
  TbFdxb tag;
  gboolean read = tb_animal_read (bench->job, TB_READ_TELEGRAM, &tag, error);

  g_assert_true (!read || some_tag_holds (bench, tb_animal_id_of (&tag)));
  return read;
}

static gboolean
matrix_enrol (TbBench *bench, GError **error)
{
  g_autoptr (Desk) desk = desk_at (bench);
  g_autoptr (GPtrArray) animals = NULL;
  gboolean done;

  desk->run.count = 1;
  done = tb_animal_enrol (bench->job, desk->reg, desk->enroller, &desk->run, error);
  animals = tb_register_search (desk->reg, &(TbRegisterQuery){ 0 }, NULL);
  g_assert_cmpuint (animals->len, ==, done);
  g_assert_true (!done || some_tag_holds (bench, ((TbAnimal *) animals->pdata[0])->id));
  return done;
}

/* A number that is on a tag is never free, and one that is enrolled is on a tag. */
static gboolean
check_numbers (Desk *desk, gboolean done)
{
  guint enrolled = 0;

  for (TbAnimalId id = ID (1); id <= ID (3); id++) {
    TbNumber number;

    g_assert_true (tb_register_get_number (desk->reg, id, &number, NULL));
    g_assert_true (some_tag_holds (desk->bench, id) ? number.state != TB_NUMBER_FREE
                                                    : !number.enrolled);
    enrolled += number.enrolled;
  }
  g_assert_true (!done || enrolled == 1);
  return done;
}

static gboolean
matrix_write (TbBench *bench, GError **error)
{
  g_autoptr (Desk) desk = desk_at (bench);

  return check_numbers (desk, write_id (desk, ID (1), error));
}

static gboolean
matrix_program (TbBench *bench, GError **error)
{
  g_autoptr (Desk) desk = desk_at (bench);

  return check_numbers (desk, program (desk, 1, error));
}

static void
number_blocks (TbBench *bench)
{
  for (guint8 block = 9; block <= 13; block++)
    tb_card_image_set_block (bench->card->image, block, (guint8[]){ block, 0, 0, block });
}

static void
want_suffix (TbBench *bench)
{
  number_blocks (bench);
  tb_sim_rw134_require_suffix (bench->sim);
}

static gboolean
blocks_match (const TbAnimalBlocks *blocks, TbSimCard *tag)
{
  for (guint block = 0; block < TB_ANIMAL_BLOCKS; block++)
    if ((blocks->set >> block & 1) &&
        memcmp (blocks->data[block], tb_card_image_block (tag->image, block), 4) != 0)
      return FALSE;
  return TRUE;
}

static gboolean
check_blocks (TbBench *bench, const TbAnimalBlocks *blocks, gboolean done)
{
  g_autoptr (GPtrArray) cards = tb_sim_list_cards (bench->sim);

  g_assert_true (!done || blocks_match (blocks, cards->pdata[0]));
  return done;
}

static gboolean
matrix_read_blocks (TbBench *bench, GError **error)
{
  TbAnimalBlocks blocks = { .set = TB_ANIMAL_READABLE_BLOCKS };

  return check_blocks (bench, &blocks,
                       tb_animal_read_blocks (bench->job, &(TbTagAccess){ 0 }, &blocks, error));
}

static gboolean
matrix_write_blocks (TbBench *bench, GError **error)
{
  TbAnimalBlocks blocks = { 3U << 9, TB_CHIP_UNKNOWN, { [9] = { 1 }, [10] = { 2 } } }, before;

  return check_blocks (
      bench, &blocks,
      tb_animal_write_blocks (bench->job, &(TbTagAccess){ 0 }, &blocks, &before, error));
}

/* A run takes whichever blank comes; and the animal134 cannot tell one blank from another. */
#define ANY_BLANK G_MAXUINT

/* clang-format off */
static const TbMatrixJob matrix[] = {
  { "/matrix/rw134/read", &tb_protocol_rw134, "fdxb", .only_reads = TRUE, .run = matrix_read },
  { "/matrix/rw134/enrol", &tb_protocol_rw134, "fdxb", .only_reads = TRUE, .run = matrix_enrol },
  { "/matrix/rw134/write", &tb_protocol_rw134, "fdxb-blank", .writes_blind = TRUE, .run = matrix_write, .first_look = 2 },
  { "/matrix/rw134/program", &tb_protocol_rw134, "fdxb-blank", .run = matrix_program, .first_look = ANY_BLANK },
  { "/matrix/rw134/read-blocks", &tb_protocol_rw134, "fdxb", .only_reads = TRUE, .prepare = number_blocks, .run = matrix_read_blocks },
  { "/matrix/rw134/read-blocks-suffix", &tb_protocol_rw134, "fdxb", .only_reads = TRUE, .prepare = want_suffix, .run = matrix_read_blocks },
  { "/matrix/rw134/write-blocks", &tb_protocol_rw134, "fdxb", .writes_blind = TRUE, .run = matrix_write_blocks, .first_look = 1 },
  { "/matrix/animal134/read", &tb_protocol_animal134, "fdxb", .only_reads = TRUE, .run = matrix_read },
  { "/matrix/animal134/enrol", &tb_protocol_animal134, "fdxb", .only_reads = TRUE, .run = matrix_enrol },
  { "/matrix/animal134/write", &tb_protocol_animal134, "fdxb-blank", .run = matrix_write, .first_look = ANY_BLANK },
  { "/matrix/animal134/program", &tb_protocol_animal134, "fdxb-blank", .run = matrix_program, .first_look = ANY_BLANK },
};
/* clang-format on */

static void
add_for (guint n_kinds, const char *name, GTestDataFunc test)
{
  for (guint i = 0; i < n_kinds; i++) {
    g_autofree char *path = g_strdup_printf ("/%s/%s", kinds[i].name, name);

    g_test_add_data_func (path, &kinds[i], test);
  }
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  add_for (3, "enrol", test_enrol);
  add_for (3, "write", test_write);
  add_for (2, "write-failures", test_write_failures);
  add_for (3, "program", test_program);
  add_for (3, "program-once", test_program_once);
  add_for (2, "doubt-resolved", test_doubt_resolved);
  g_test_add_func ("/rw134/modes", test_modes);
  g_test_add_func ("/rw134/enrol-damaged", test_enrol_damaged);
  g_test_add_func ("/rw134/program-list", test_program_list);
  g_test_add_func ("/rw134/password", test_password);
  g_test_add_func ("/rw134/check", test_check);
  g_test_add_func ("/animal134/leaving", test_leaving);
  for (gsize i = 0; i < G_N_ELEMENTS (matrix); i++)
    tb_matrix_add (&matrix[i]);
  return g_test_run ();
}
