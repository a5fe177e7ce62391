#include "support/tb-test.h"

#include <glib/gstdio.h>

#include <locale.h>

void
tb_test_init (int *argc, char ***argv)
{
  setlocale (LC_ALL, "C.UTF-8");
  g_test_init (argc, argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
}

void
tb_test_init_in_memory (int *argc, char ***argv)
{
  if (g_access ("/dev/shm", W_OK) == 0)
    g_setenv ("TMPDIR", "/dev/shm", TRUE);
  tb_test_init (argc, argv);
}

void
tb_test_keep_folders (void)
{
  static GPtrArray *kept;
  const void *const names[] = {
    g_get_home_dir (),         g_get_user_cache_dir (),     g_get_user_config_dir (),
    g_get_user_data_dir (),    g_get_user_state_dir (),     g_get_user_runtime_dir (),
    g_get_system_data_dirs (), g_get_system_config_dirs (),
  };

  if (kept == NULL)
    kept = g_ptr_array_new ();
  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    g_ptr_array_add (kept, (void *) names[i]);
}

void
tb_test_add (const char *path, gconstpointer data, GCallback test)
{
  /* With no fixture, GLib passes `data` as the first argument. */
  g_test_add_vtable (path, 0, data, (GTestFixtureFunc) tb_test_keep_folders,
                     (GTestFixtureFunc) test, NULL);
}

GBytes *
tb_test_hex (const char *hex)
{
  g_autoptr (GError) error = NULL;
  GBytes *bytes = tb_hex_parse (hex, &error);

  g_assert_no_error (error);
  return bytes;
}

char *
tb_test_path (const char *name)
{
  g_assert_cmpint (g_mkdir_with_parents (g_get_home_dir (), 0700), ==, 0);
  return g_build_filename (g_get_home_dir (), name, NULL);
}

char *
tb_test_file (const char *name, const char *contents)
{
  char *path = tb_test_path (name);

  g_assert_true (g_file_set_contents (path, contents, -1, NULL));
  return path;
}

char *
tb_test_shared (const char *name)
{
  g_autofree char *path = g_test_build_filename (G_TEST_DIST, "..", "..", "shared", name, NULL);

  if (g_file_test (path, G_FILE_TEST_EXISTS))
    return g_steal_pointer (&path);
  g_test_skip_printf ("../shared/%s is not there", name);
  return NULL;
}

GPtrArray *
tb_test_shared_table (const char *name)
{
  g_autofree char *path = tb_test_shared (name);
  g_autofree char *text = NULL;

  if (path == NULL)
    return NULL;
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));

  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  GPtrArray *rows = g_ptr_array_new_with_free_func ((GDestroyNotify) g_strfreev);

  for (char **line = lines; *line != NULL; line++)
    if (**line != '#' && **line != '\0')
      g_ptr_array_add (rows, g_strsplit (*line, "\t", -1));
  g_assert_cmpuint (rows->len, >, 1);
  g_ptr_array_remove_index (rows, 0);
  return rows;
}
