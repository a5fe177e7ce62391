/* A whole Classic card through a pseudo-terminal paced at 57600 baud, against the wire time of the
 * bytes that went by. */
#include "jobs/tb-connect.h"
#include "sim/tb-sim-pty.h"
#include "tb-test-hf.h"

#define BAUD 57600
#define BITS_A_BYTE 10
#define RUNS 5
#define TARGET 1.05

typedef struct {
  double total; /* seconds, connecting included */
  double wire;
  double host; /* from each reply to the next request, so without the simulator's own delays */
  guint exchanges;
} Timing;

static void
measure_log (TbFrameLog *log, Timing *timing)
{
  TbFrameLogStats stats = tb_frame_log_get_stats (log);
  gint64 previous = 0;
  TbRowCopy copy;

  for (guint64 number = stats.first; tb_frame_log_get (log, number, &copy); number++) {
    timing->wire += (double) copy.row.size * BITS_A_BYTE / BAUD;
    timing->exchanges += copy.row.direction == TB_TX;
    if (copy.row.direction == TB_TX && number > stats.first)
      timing->host += (double) (copy.row.time - previous) / G_USEC_PER_SEC;
    previous = copy.row.time;
  }
}

static Timing
time_dump (const char *model)
{
  g_autoptr (TbSim) sim = tb_sim_new (&tb_protocol_ls68);
  g_autoptr (TbSimCard) card = tb_sim_card_create (model, 0);
  g_autoptr (TbFrameLog) log = tb_frame_log_new ();
  g_autoptr (GError) error = NULL;
  g_autoptr (TbSimPty) pty = tb_sim_pty_new (sim, TB_SIM_PTY_ANY_RATE, &error);

  g_assert_no_error (error);
  tb_sim_put (sim, card);
  tb_sim_set_paced (sim, TRUE);
  TbConnectOptions options = {
    .port = tb_sim_pty_get_path (pty), .protocol = &tb_protocol_ls68, .address = -1, .log = log
  };
  gint64 start = g_get_monotonic_time ();
  g_autoptr (TbReader) reader = tb_connect (&options, NULL, &error);

  g_assert_no_error (error);
  g_autoptr (TbJob) job = tb_job_new (reader, NULL, NULL, NULL);
  g_autoptr (TbHfReading) reading = tb_hf_read (job, TB_FAMILY_OTHER, NULL, NULL, &error);
  gint64 end = g_get_monotonic_time ();

  g_assert_no_error (error);
  g_assert_cmpuint (tb_card_image_count_unknown (reading->image), ==, 0);
  tb_test_hf_assert_true_image (reading->image, card);
  Timing timing = { .total = (double) (end - start) / G_USEC_PER_SEC };

  measure_log (log, &timing);
  return timing;
}

static int
compare_totals (const void *a, const void *b)
{
  double difference = ((const Timing *) a)->total - ((const Timing *) b)->total;

  return (difference > 0) - (difference < 0);
}

int
main (void)
{
  static const char *const models[] = { "mfc1k", "mfc4k" };

  for (gsize i = 0; i < G_N_ELEMENTS (models); i++) {
    Timing runs[RUNS];
    const Timing *median = &runs[RUNS / 2];

    for (guint run = 0; run < RUNS; run++)
      runs[run] = time_dump (models[i]);
    qsort (runs, RUNS, sizeof *runs, compare_totals);
    g_print ("%s dump: %u exchanges, %.0f ms (median of %d); wire time %.0f ms; ratio %.3f, target "
             "%.2f; between replies and requests %.1f ms\n",
             models[i], median->exchanges, median->total * 1000, RUNS, median->wire * 1000,
             median->total / median->wire, TARGET, median->host * 1000);
  }
  return 0;
}
