/* Makes a quick, repeatable property test of a fuzz target. Its argument is the seed folder. */
#include "support/tb-fuzz.h"
#include "support/tb-test.h"

#define ROUNDS 2000

static void
mutate (GByteArray *input, GRand *rand)
{
  guint at = g_rand_int_range (rand, 0, (gint32) input->len);
  guint run = g_rand_int_range (rand, 1, 17);

  run = MIN (run, input->len - at);
  switch (g_rand_int_range (rand, 0, 5)) {
  case 0:
    input->data[at] = g_rand_int (rand);
    break;
  case 1:
    input->data[at] = input->data[g_rand_int_range (rand, 0, (gint32) input->len)];
    break;
  case 2:
    g_byte_array_remove_range (input, at, run);
    break;
  case 3:
    g_byte_array_set_size (input, input->len + run);
    memmove (input->data + at + run, input->data + at, input->len - run - at);
    break;
  default:
    g_byte_array_set_size (input, at + 1);
  }
}

static void
feed (const guint8 *data, gsize size)
{
  /* An exact copy, so that a sanitizer sees a read past its end. */
  g_autofree guint8 *exact = g_memdup2 (data, size);

  g_assert_cmpint (LLVMFuzzerTestOneInput (size > 0 ? exact : data, size), ==, 0);
}

static void
test_mutations (gconstpointer folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);
  const char *name;

  g_assert_nonnull (dir);
  while ((name = g_dir_read_name (dir)) != NULL)
    g_ptr_array_add (paths, g_build_filename (folder, name, NULL));
  g_assert_cmpuint (paths->len, >, 0);

  for (guint i = 0; i < paths->len; i++) {
    g_autofree char *seed = NULL;
    gsize size = 0;

    g_assert_true (g_file_get_contents (paths->pdata[i], &seed, &size, NULL));
    feed ((const guint8 *) seed, size);

    g_autoptr (GRand) rand = g_rand_new_with_seed (size);

    for (guint round = 0; round < ROUNDS / paths->len; round++) {
      g_autoptr (GByteArray) input = g_byte_array_sized_new (size + 1);

      g_byte_array_append (input, (const guint8 *) seed, size);
      for (guint edit = 0; edit <= round % 4 && input->len > 0; edit++)
        mutate (input, rand);
      feed (input->data, input->len);
    }
  }
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  g_assert_cmpint (argc, ==, 2);
  g_test_add_data_func ("/mutations", argv[1], test_mutations);
  return g_test_run ();
}
