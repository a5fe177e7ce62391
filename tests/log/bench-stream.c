/* UHF records through a pseudo-terminal into the window, beside GTKTerm's hex view: unpaced, at the
 * pace of 115200 baud, and not at all. */
#include "app/tb-window.h"
#include "log/tb-measure.h"
#include "log/tb-test-pane.h"

#include <fcntl.h>
#include <termios.h>

#define ROUNDS 3
#define TAGS 50
#define FLOOD_RECORDS 2000000
#define TERMINAL_FLOOD_RECORDS 200000
#define PACED_SECONDS 5
#define IDLE_SECONDS 5
/* A USB serial adapter hands bytes over in packets: this is an FTDI's usual latency. */
#define PACKET_MS 16
#define BYTES_A_SECOND (115200 / 10)

typedef struct {
  int master, slave; /* the slave is held open, so that no program's close hangs up */
  char path[64];
} Wire;

static guint8 stream[TAGS * TB_RECORD_SIZE * 100];

static Wire
wire_open (void)
{
  Wire wire = { .master = posix_openpt (O_RDWR | O_NOCTTY | O_CLOEXEC) };
  struct termios settings;

  g_assert_no_errno (unlockpt (wire.master));
  g_assert_no_errno (ptsname_r (wire.master, wire.path, sizeof wire.path));
  wire.slave = open (wire.path, O_RDWR | O_NOCTTY | O_CLOEXEC);
  g_assert_no_errno (tcgetattr (wire.slave, &settings));
  cfmakeraw (&settings);
  g_assert_no_errno (tcsetattr (wire.slave, TCSANOW, &settings));
  return wire;
}

static void
wire_close (Wire *wire)
{
  close (wire->master);
  close (wire->slave);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Wire, wire_close)

/* Bytes `from` to `end` - 1 of an endless stream. */
static void
feed (const Wire *wire, gsize from, gsize end)
{
  while (from < end) {
    gsize at = from % sizeof stream;
    gssize written = write (wire->master, stream + at, MIN (end - from, sizeof stream - at));

    g_assert_cmpint (written, >, 0);
    from += written;
  }
}

/* The share of a core that the program takes. */
static double
pace (const Wire *wire, GSubprocess *process)
{
  gint64 start = g_get_monotonic_time (), elapsed = 0;
  double before = tb_measure_cpu (process);
  gsize sent = 0;

  while (elapsed < PACED_SECONDS * G_TIME_SPAN_SECOND) {
    g_usleep (PACKET_MS * G_TIME_SPAN_MILLISECOND);
    elapsed = g_get_monotonic_time () - start;

    gsize due = elapsed * BYTES_A_SECOND / G_USEC_PER_SEC;

    feed (wire, sent, due);
    sent = due;
  }
  feed (wire, sent, sent + TB_RECORD_SIZE - sent % TB_RECORD_SIZE);
  return (tb_measure_cpu (process) - before) * G_USEC_PER_SEC / (double) elapsed;
}

static GSubprocess *
start_window (const char *const *arguments, const char *preload)
{
  GSubprocess *process = tb_measure_start (arguments, preload);

  tb_measure_await_screen (TRUE);
  g_usleep (2 * G_TIME_SPAN_SECOND);
  return process;
}

static GSubprocess *
start_tagbench (const Wire *wire, const char *tab)
{
  g_autofree char *program = tb_measure_program ("tagbench");

  return start_window ((const char *[]){ program, "--port", wire->path, "--reader", "uhf", "--baud",
                                         "115200", "--tab", tab, NULL },
                       NULL);
}

static GSubprocess *
start_terminal (const Wire *wire)
{
  /* View, Hexadecimal; then F5, since it closes the port at start. */
  static const char steps[] = "xdotool mousemove 300 200 sleep 0.5 key alt+v sleep 0.5 key h "
                              "sleep 0.5 key F5 sleep 0.5";
  g_autofree char *settings =
      g_strdup_printf ("[default]\nport = %s\nspeed = 115200\n", wire->path);
  g_autofree char *shim = tb_measure_program ("tests/log/libmodem-lines.so");

  g_free (tb_test_file (".gtktermrc", settings));

  GSubprocess *process = start_window ((const char *[]){ "gtkterm", NULL }, shim);

  g_assert_true (g_spawn_command_line_sync (steps, NULL, NULL, NULL, NULL));
  return process;
}

/* In records a second. The pseudo-terminal holds about a hundredth of them. */
static double
flood_terminal (void)
{
  g_auto (Wire) wire = wire_open ();
  GSubprocess *process = start_terminal (&wire);
  g_autoptr (GTimer) timer = g_timer_new ();

  feed (&wire, 0, (gsize) TERMINAL_FLOOD_RECORDS * TB_RECORD_SIZE);
  g_timer_stop (timer);
  tb_measure_stop (process);
  return TERMINAL_FLOOD_RECORDS / g_timer_elapsed (timer, NULL);
}

static gpointer
feed_flood (gpointer wire)
{
  feed (wire, 0, (gsize) FLOOD_RECORDS * TB_RECORD_SIZE);
  return NULL;
}

static void
count_sightings (guint *count, const GArray *sightings)
{
  *count += sightings->len;
}

/* The window runs in this process, so that it can be asked whether it has every record. */
static double
flood_window (const char *tab, double *stall)
{
  g_auto (Wire) wire = wire_open ();
  g_autoptr (TbUi) ui = tb_ui_new (NULL);
  TbConnection *connection = tb_window_get_connection (TB_WINDOW (ui->window));
  guint counted = 0;

  tb_connection_open (connection, &(TbTarget){ wire.path, &tb_protocol_uhf, 115200, -1 });
  tb_ui_wait_idle (ui);
  tb_ui_show (ui, tab);
  tb_ui_run_for (300);
  tb_frame_log_clear (tb_pane_get_live_log (ui));
  g_signal_connect_swapped (connection, "sightings", G_CALLBACK (count_sightings), &counted);
  tb_measure_take_stall ();

  g_autoptr (GTimer) timer = g_timer_new ();
  GThread *feeder = g_thread_new ("feeder", feed_flood, &wire);

  tb_ui_wait_until (ui, counted == FLOOD_RECORDS);
  tb_pane_wait_count (ui, FLOOD_RECORDS);
  g_timer_stop (timer);
  *stall = tb_measure_take_stall ();
  g_thread_join (feeder);
  g_assert_cmpuint (tb_frame_log_get_stats (tb_pane_get_live_log (ui)).errors, ==, 0);
  g_signal_handlers_disconnect_by_data (connection, &counted);
  return FLOOD_RECORDS / g_timer_elapsed (timer, NULL);
}

static const char *const tabs[] = { "scan", "uhf" };

static void
bench_flood (void)
{
  double rates[ROUNDS], stalls[ROUNDS];

  for (guint i = 0; i < ROUNDS; i++)
    rates[i] = flood_terminal ();

  double baseline = tb_measure_median (rates, ROUNDS);

  g_print ("Unpaced flood: GTKTerm %.0f records a second\n", baseline);
  for (guint tab = 0; tab < G_N_ELEMENTS (tabs); tab++) {
    for (guint i = 0; i < ROUNDS; i++)
      rates[i] = flood_window (tabs[tab], &stalls[i]);

    double rate = tb_measure_median (rates, ROUNDS);

    g_print ("  %-4s tab: %.0f; %.1f times (target: at least 5); longest stall %.0f ms\n",
             tabs[tab], rate, rate / baseline, tb_measure_median (stalls, ROUNDS));
  }
}

/* Of GTKTerm, for no tab. */
static double
measure_paced (const char *tab)
{
  g_auto (Wire) wire = wire_open ();
  GSubprocess *process = tab != NULL ? start_tagbench (&wire, tab) : start_terminal (&wire);
  double shares[ROUNDS];

  for (guint i = 0; i < ROUNDS; i++)
    shares[i] = pace (&wire, process);
  tb_measure_stop (process);
  return tb_measure_median (shares, ROUNDS);
}

static void
bench_paced (void)
{
  double baseline = measure_paced (NULL);

  g_print ("At 115200 baud: GTKTerm %.1f%% of a core\n", baseline * 100);
  for (guint tab = 0; tab < G_N_ELEMENTS (tabs); tab++) {
    double share = measure_paced (tabs[tab]);

    g_print ("  %-4s tab: %.1f%%; %.2f times (target: at most 1.5)\n", tabs[tab], share * 100,
             share / baseline);
  }
}

static void
bench_idle (void)
{
  g_auto (Wire) wire = wire_open ();
  GSubprocess *process = start_tagbench (&wire, "uhf");

  /* GTK's cursor blinks for ten seconds, and GLib's spare threads end after fifteen. */
  g_usleep (20 * G_TIME_SPAN_SECOND);

  guint64 before = tb_measure_wake_ups (process);

  g_usleep (IDLE_SECONDS * G_TIME_SPAN_SECOND);
  g_print ("Connected and idle: %d wake-ups in %d s (target: none)\n",
           (int) (tb_measure_wake_ups (process) - before), IDLE_SECONDS);
  tb_measure_stop (process);
}

int
main (int argc, char **argv)
{
  tb_ui_init (&argc, &argv);
  for (gsize i = 0; i < sizeof stream / TB_RECORD_SIZE; i++)
    tb_rows_make_record (stream + i * TB_RECORD_SIZE, i % TAGS);
  g_test_add_func ("/bench/flood", bench_flood);
  g_test_add_func ("/bench/paced", bench_paced);
  g_test_add_func ("/bench/idle", bench_idle);
  return g_test_run ();
}
