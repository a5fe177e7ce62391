/* What every test needs. */
#pragma once

#include "core/tb-hex.h"

/* g_test_init(), with the home folder and every XDG folder in a scratch place for each test. */
void tb_test_init (int *argc, char ***argv);
/* The same, in memory where it can be: thousands of durable saves are slow on a real disk. */
void tb_test_init_in_memory (int *argc, char ***argv);

/* GLib lets go of the names of each test's folders, which LeakSanitizer would count against the
 * test. So every test starts with this, which keeps hold of them. */
void tb_test_keep_folders (void);
void tb_test_add (const char *path, gconstpointer data, GCallback test);
#define g_test_add_func(path, test) tb_test_add ((path), NULL, G_CALLBACK (test))
#define g_test_add_data_func(path, data, test) tb_test_add ((path), (data), G_CALLBACK (test))

GBytes *tb_test_hex (const char *hex);
#define tb_assert_hex(bytes, size, expected)                                                       \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autofree char *tb_actual_hex = tb_hex ((bytes), (size));                                     \
    g_assert_cmpstr (tb_actual_hex, ==, (expected));                                               \
  }                                                                                                \
  G_STMT_END

#define tb_assert_contains(text, part)                                                             \
  G_STMT_START                                                                                     \
  {                                                                                                \
    if (strstr ((text), (part)) == NULL)                                                           \
      g_assert_cmpstr ((text), ==, (part));                                                        \
  }                                                                                                \
  G_STMT_END

/* A path in this test's scratch folder; tb_test_file() also writes it. */
char *tb_test_path (const char *name);
char *tb_test_file (const char *name, const char *contents);

/* The path of outside data ("cards/epc.tsv") in ../shared. Where that is missing, the test is
 * marked as skipped, and NULL is returned. */
char *tb_test_shared (const char *name);
/* Such a table's rows, each a GStrv, without comments and the header; or NULL in the same way. */
GPtrArray *tb_test_shared_table (const char *name);
