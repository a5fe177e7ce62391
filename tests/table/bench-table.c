/* Writes and reads a tenth of a million rows, then a million: time should grow tenfold, and memory
 * not at all. */
#include "store/table/tb-table-reader.h"
#include "store/table/tb-table-writer.h"

#include <glib/gstdio.h>
#include <sys/resource.h>

static void
write_rows (const char *path, guint n_rows)
{
  static const TbTableColumn columns[] = { { "id", TB_COLUMN_ID },
                                           { "name", TB_COLUMN_TEXT },
                                           { "reads", TB_COLUMN_NUMBER } };
  g_autoptr (TbTableWriter) writer = tb_table_writer_new (path, columns, 3, NULL);
  char id[16];

  for (guint i = 0; i < n_rows; i++) {
    g_snprintf (id, sizeof id, "999%012u", i);
    g_assert_true (tb_table_writer_add (writer, (const char *[]){ id, "Bella, 奶牛", "3" }, NULL));
  }
  g_assert_true (tb_table_writer_commit (writer, NULL));
}

static void
measure (const char *folder, const char *name, guint n_rows)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  g_autoptr (GTimer) timer = g_timer_new ();
  struct rusage usage;
  guint n_read = 0;

  write_rows (path, n_rows);

  double written = g_timer_elapsed (timer, NULL);
  g_autoptr (TbTableReader) reader = tb_table_reader_open (path, NULL, NULL);

  while (tb_table_reader_next (reader, NULL) != NULL)
    n_read++;
  g_assert_cmpuint (n_read, ==, n_rows + 1);
  getrusage (RUSAGE_SELF, &usage);
  g_print ("%-10s %7u rows: write %5.2f s, read %5.2f s, peak memory %ld MB\n", name, n_rows,
           written, g_timer_elapsed (timer, NULL) - written, usage.ru_maxrss / 1024);
  g_unlink (path);
}

int
main (void)
{
  g_autofree char *folder = g_dir_make_tmp ("tagbench-bench-XXXXXX", NULL);

  for (guint n_rows = 100000; n_rows <= 1000000; n_rows *= 10) {
    measure (folder, "table.csv", n_rows);
    measure (folder, "table.xlsx", n_rows);
  }
  g_rmdir (folder);
  return 0;
}
