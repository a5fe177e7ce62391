/* From a tag's last byte, pushed through a pseudo-terminal, to saved and painted in the window;
 * against one bare durable SQLite commit in the same folder. */
#include "app/widgets/tb-verdict.h"
#include "tb-test-animal.h"
#include "window/tb-test-window.h"

#include <sqlite3.h>

#define RUNS 41

static int
compare (const void *a, const void *b)
{
  return (*(const gint64 *) a > *(const gint64 *) b) - (*(const gint64 *) a < *(const gint64 *) b);
}

static double
report (const char *what, gint64 times[RUNS])
{
  gint64 median;

  qsort (times, RUNS, sizeof *times, compare);
  median = times[RUNS / 2];
  g_test_message ("%s: median %.1f ms, worst %.1f ms", what, median / 1000.0,
                  times[RUNS - 1] / 1000.0);
  return median / 1000.0;
}

static double
time_bare_commit (void)
{
  g_autofree char *path = tb_test_path ("bare.sqlite");
  gint64 times[RUNS];
  sqlite3 *db = NULL;

  sqlite3_open (path, &db);
  sqlite3_exec (db, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE t (a)",
                NULL, NULL, NULL);
  for (guint i = 0; i < RUNS; i++) {
    times[i] = -g_get_monotonic_time ();
    g_assert_cmpint (sqlite3_exec (db, "INSERT INTO t VALUES (1)", NULL, NULL, NULL), ==,
                     SQLITE_OK);
    times[i] += g_get_monotonic_time ();
  }
  sqlite3_close (db);
  return report ("bare commit", times);
}

static void
note_time (gint64 *painted)
{
  *painted = g_get_monotonic_time ();
}

static void
measure (void)
{
  g_autoptr (TbSim) sim = tb_sim_new (&tb_protocol_animal134);
  g_autoptr (TbUi) ui = tb_ui_new_on_pty (sim);
  GdkFrameClock *clock = gtk_widget_get_frame_clock (GTK_WIDGET (ui->window));
  gint64 set[RUNS], shown[RUNS], painted = 0;
  TbVerdict *verdict;

  tb_sim_set_pushing (sim, TRUE);
  tb_ui_show (ui, "animals");
  tb_ui_click (ui, "Enrol");
  tb_ui_click (ui, "Start Enrolling");
  verdict = TB_VERDICT (tb_ui_find (ui, "verdict"));
  g_signal_connect_swapped (clock, "after-paint", G_CALLBACK (note_time), &painted);
  for (guint i = 0; i < RUNS; i++) {
    g_autoptr (TbSimCard) tag = tb_test_tag (ID (i));
    TbAnimalText id = tb_animal_id_spaced (ID (i));
    gint64 start;

    tb_ui_run_for (150 + i);
    start = g_get_monotonic_time ();
    tb_test_present (sim, tag);
    while (g_strcmp0 (tb_verdict_get_value (verdict), id.text) != 0)
      g_main_context_iteration (NULL, TRUE);
    set[i] = g_get_monotonic_time () - start;
    for (painted = 0; painted == 0;)
      g_main_context_iteration (NULL, TRUE);
    shown[i] = painted - start;
  }
  g_signal_handlers_disconnect_by_data (clock, &painted);
  report ("saved, sounded and put in the window", set);
  g_test_message ("painted, beyond a bare commit: %.1f ms (target: at most 20)",
                  report ("saved and painted", shown) - time_bare_commit ());
}

int
main (int argc, char **argv)
{
  tb_ui_init (&argc, &argv);
  g_test_add_func ("/enrol/latency", measure);
  return g_test_run ();
}
