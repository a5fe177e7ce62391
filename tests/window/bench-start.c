/* From starting the process to its first frame: Tagbench against an empty libadwaita window. */
#include "app/tb-application.h"
#include "core/tb-i18n.h"
#include "first-frame.h"

#define RUNS 15

static gint64
time_start (const char *program)
{
  gint64 began = g_get_monotonic_time ();
  g_autoptr (GSubprocess) child =
      g_subprocess_new (G_SUBPROCESS_FLAGS_NONE, NULL, program, "--start", NULL);

  g_assert_true (child != NULL && g_subprocess_wait_check (child, NULL, NULL));
  return g_get_monotonic_time () - began;
}

int
main (int argc, char **argv)
{
  if (argc > 1) {
    tb_i18n_init ();
    return run_to_first_frame (G_APPLICATION (tb_application_new ()));
  }

  g_autofree char *folder = g_path_get_dirname (argv[0]);
  g_autofree char *empty = g_build_filename (folder, "window", "empty-window", NULL);
  gint64 ours = G_MAXINT64, baseline = G_MAXINT64;

  g_setenv ("XDG_CONFIG_HOME", "/dev/null", TRUE);
  for (guint i = 0; i < RUNS; i++) {
    gint64 one = time_start (argv[0]), other = time_start (empty);

    ours = MIN (ours, one);
    baseline = MIN (baseline, other);
  }
  g_print (
      "Start to first frame, best of %d: %.0f ms; an empty libadwaita window %.0f ms; %.2f times (target: at most 1.5)\n",
      RUNS, ours / 1000.0, baseline / 1000.0, (double) ours / baseline);
  return EXIT_SUCCESS;
}
