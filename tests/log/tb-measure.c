#include "log/tb-measure.h"

#include "support/tb-test.h"

#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <signal.h>
#include <sys/prctl.h>
#include <time.h>

#define PATIENCE (60 * G_TIME_SPAN_SECOND)

static gint64 busy_since, longest_stall;

static int
compare (const void *a, const void *b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

double
tb_measure_median (double *values, guint count)
{
  qsort (values, count, sizeof *values, compare);
  return values[count / 2];
}

char *
tb_measure_program (const char *name)
{
  g_assert_nonnull (g_getenv ("TB_TEST_PROGRAMS"));
  return g_build_filename (g_getenv ("TB_TEST_PROGRAMS"), name, NULL);
}

static void
die_with_parent (gpointer user_data)
{
  prctl (PR_SET_PDEATHSIG, SIGKILL);
}

GSubprocess *
tb_measure_start (const char *const *arguments, const char *preload)
{
  static const char *const homes[] = { "HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME",
                                       "XDG_STATE_HOME" };
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (
      G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
  g_autofree char *home = tb_test_path ("");
  g_autoptr (GError) error = NULL;

  for (guint i = 0; i < G_N_ELEMENTS (homes); i++)
    g_subprocess_launcher_setenv (launcher, homes[i], home, TRUE);
  g_subprocess_launcher_unsetenv (launcher, "XDG_DATA_DIRS");
  g_subprocess_launcher_unsetenv (launcher, "XDG_CONFIG_DIRS");
  g_subprocess_launcher_unsetenv (launcher, "G_DEBUG");
  g_subprocess_launcher_unsetenv (launcher, "MALLOC_PERTURB_");
  g_subprocess_launcher_setenv (launcher, "GTK_A11Y", "none", TRUE);
  g_subprocess_launcher_setenv (launcher, "NO_AT_BRIDGE", "1", TRUE);
  if (preload != NULL)
    g_subprocess_launcher_setenv (launcher, "LD_PRELOAD", preload, TRUE);
  g_subprocess_launcher_set_child_setup (launcher, die_with_parent, NULL, NULL);

  GSubprocess *process = g_subprocess_launcher_spawnv (launcher, arguments, &error);

  g_assert_no_error (error);
  return process;
}

void
tb_measure_stop (GSubprocess *process)
{
  g_subprocess_force_exit (process);
  g_subprocess_wait (process, NULL, NULL);
  g_object_unref (process);
  tb_measure_await_screen (FALSE);
}

static const char *
id_of (GSubprocess *process)
{
  const char *id = g_subprocess_get_identifier (process);

  g_assert_nonnull (id);
  return id;
}

double
tb_measure_cpu (GSubprocess *process)
{
  clockid_t clock = 0;
  struct timespec used;

  g_assert_no_errno (
      clock_getcpuclockid ((pid_t) g_ascii_strtoll (id_of (process), NULL, 10), &clock));
  g_assert_no_errno (clock_gettime (clock, &used));
  return (double) used.tv_sec + (double) used.tv_nsec / 1e9;
}

/* The number after `key` in a file of /proc; 0 where its thread has ended. */
static guint64
read_status (const char *path, const char *key)
{
  g_autofree char *status = NULL;
  const char *line = g_file_get_contents (path, &status, NULL, NULL) ? strstr (status, key) : NULL;

  return line != NULL ? g_ascii_strtoull (line + strlen (key), NULL, 10) : 0;
}

guint64
tb_measure_wake_ups (GSubprocess *process)
{
  g_autofree char *tasks = g_build_filename ("/proc", id_of (process), "task", NULL);
  g_autoptr (GDir) threads = g_dir_open (tasks, 0, NULL);
  guint64 count = 0;

  for (const char *thread; (thread = g_dir_read_name (threads)) != NULL;) {
    g_autofree char *path = g_build_filename (tasks, thread, "status", NULL);

    count += read_status (path, "\nvoluntary_ctxt_switches:");
  }
  return count;
}

gsize
tb_measure_memory (void)
{
  return read_status ("/proc/self/status", "VmRSS:") * 1024;
}

static gboolean
is_painted (Display *display)
{
  XImage *image =
      XGetImage (display, DefaultRootWindow (display), 300, 15, 1, 1, AllPlanes, ZPixmap);
  gboolean painted = (XGetPixel (image, 0, 0) & 0xFFFFFF) != 0;

  XDestroyImage (image);
  return painted;
}

void
tb_measure_await_screen (gboolean painted)
{
  Display *display = XOpenDisplay (NULL);
  gint64 deadline = g_get_monotonic_time () + PATIENCE;

  g_assert_nonnull (display);
  while (is_painted (display) != painted) {
    g_assert_cmpint (g_get_monotonic_time (), <, deadline);
    g_usleep (G_TIME_SPAN_MILLISECOND);
  }
  XCloseDisplay (display);
}

static int
timed_poll (GPollFD *fds, guint count, int timeout)
{
  longest_stall = MAX (longest_stall, g_get_monotonic_time () - busy_since);

  int ready = g_poll (fds, count, timeout);

  busy_since = g_get_monotonic_time ();
  return ready;
}

double
tb_measure_take_stall (void)
{
  gint64 now = g_get_monotonic_time ();
  gint64 longest = MAX (longest_stall, now - busy_since);

  g_main_context_set_poll_func (NULL, timed_poll);
  busy_since = now;
  longest_stall = 0;
  return (double) longest / G_TIME_SPAN_MILLISECOND;
}
