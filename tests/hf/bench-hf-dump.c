/* A whole Classic card through a pseudo-terminal paced at 57600 baud, against the wire time of the
 * bytes that went by. */
#include "jobs/tb-connect.h"
#include "sim/tb-sim-pty.h"
#include "tb-test-hf.h"

#define BAUD 57600
#define BITS_A_BYTE 10
#define RUNS 5
#define TARGET 1.05

static guint64
count_bytes (TbFrameLog *log)
{
  TbFrameLogStats stats = tb_frame_log_get_stats (log);
  guint64 bytes = 0;
  TbRowCopy copy;

  for (guint64 number = stats.first; number < stats.end; number++)
    if (tb_frame_log_get (log, number, &copy))
      bytes += copy.row.size;
  return bytes;
}

/* Seconds, connecting included. */
static double
time_dump (const char *model, double *wire, guint *exchanges)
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
  *wire = (double) count_bytes (log) * BITS_A_BYTE / BAUD;
  *exchanges = tb_sim_count_exchanges (sim);
  return (double) (end - start) / G_USEC_PER_SEC;
}

static int
compare_times (const void *a, const void *b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

int
main (void)
{
  static const char *const models[] = { "mfc1k", "mfc4k" };

  for (gsize i = 0; i < G_N_ELEMENTS (models); i++) {
    double times[RUNS], wire = 0;
    guint exchanges = 0;

    for (guint run = 0; run < RUNS; run++)
      times[run] = time_dump (models[i], &wire, &exchanges);
    qsort (times, RUNS, sizeof *times, compare_times);
    g_print ("%s dump: %u exchanges, %.0f ms (median of %d); wire time %.0f ms; ratio %.3f, target "
             "%.2f\n",
             models[i], exchanges, times[RUNS / 2] * 1000, RUNS, wire * 1000,
             times[RUNS / 2] / wire, TARGET);
  }
  return 0;
}
