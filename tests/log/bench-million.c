/* A million frames in the window's log: their memory, and the main loop's longest stall in each
 * thing that can be done with them. */
#include "log/tb-measure.h"
#include "log/tb-test-pane.h"

#define ROWS 1000000
#define SCROLLS 100

static gint64 step_start;

static void
begin (void)
{
  tb_ui_run_for (300);
  step_start = g_get_monotonic_time ();
  tb_measure_take_stall ();
}

static void
report (const char *step)
{
  double took = (double) (g_get_monotonic_time () - step_start) / G_USEC_PER_SEC;

  tb_ui_run_for (100);
  g_print ("  %-36s %6.2f s, longest stall %5.1f ms\n", step, took, tb_measure_take_stall ());
}

static void
scroll (TbUi *ui)
{
  GtkAdjustment *place = gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (tb_pane_get_view (ui)));

  begin ();
  for (guint i = 0; i < SCROLLS; i++) {
    gtk_adjustment_set_value (place, gtk_adjustment_get_upper (place) * i / SCROLLS);
    tb_ui_run_for (17);
  }
  report ("Scrolling, a new page each frame");
}

static void
filter (TbUi *ui, const char *step, const char *text, guint count)
{
  begin ();
  tb_ui_type (ui, "log_filter", text);
  tb_ui_wait_until (ui, tb_log_model_is_filtered (tb_pane_get_model (ui)) == (*text != '\0'));
  tb_pane_wait_count (ui, count);
  report (step);
}

/* GTK's file chooser is up before the clock starts. */
static void
use_file (TbUi *ui, const char *step, const char *action, const char *name)
{
  g_autofree char *path = tb_test_path (name);

  gtk_widget_activate_action (tb_ui_find (ui, "log_view"), action, NULL);
  begin ();
  tb_ui_choose_file (ui, path);
  tb_ui_wait_idle (ui);
  report (step);
  g_assert_true (g_file_test (path, G_FILE_TEST_IS_REGULAR));
}

static void
click (TbUi *ui, const char *step, const char *button)
{
  begin ();
  tb_ui_click (ui, button);
  report (step);
}

static void
bench_million (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (NULL);

  tb_ui_click (ui, "log_enlarge");
  begin ();

  gsize before = tb_measure_memory ();

  tb_rows_add_records (tb_pane_get_live_log (ui), ROWS);
  tb_pane_wait_count (ui, ROWS);
  begin ();
  g_print ("A million frames: %.1f bytes a frame beyond its own (target: at most 64)\n"
           "With the log filling the window (target: no stall over 50 ms):\n",
           (double) (tb_measure_memory () - before) / ROWS - TB_RECORD_SIZE);

  scroll (ui);
  filter (ui, "Filtering by bytes", "02 05 00 0F ?? 00", 67);
  filter (ui, "Filtering by a word that all have", "report", ROWS);
  filter (ui, "Filtering by a word that none has", "wallet", 0);
  filter (ui, "Removing the filter", "", ROWS);
  begin ();
  tb_pane_press (ui, GDK_KEY_a, GDK_CONTROL_MASK);
  report ("Selecting all");
  use_file (ui, "Saving a capture", "log.save", "million.pcapng");
  use_file (ui, "Saving the selection as CSV", "log.save-selected", "million.csv");
  use_file (ui, "Opening the capture", "log.open", "million.pcapng");
  tb_ui_find (ui, "opened_title");
  tb_pane_wait_count (ui, ROWS);
  click (ui, "Closing it", "Back to Live Log");
  click (ui, "Clearing the log", "log_clear");
}

int
main (int argc, char **argv)
{
  tb_ui_init (&argc, &argv);
  g_test_add_func ("/bench/million", bench_million);
  return g_test_run ();
}
