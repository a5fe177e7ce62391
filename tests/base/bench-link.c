/* The deframer, one exchange through the worker, idleness, and a soak. */
#include "jobs/tb-connect.h"
#include "link/tb-tty.h"
#include "session/tb-session.h"
#include "support/tb-test.h"

#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

#define ROUNDS 7
#define EXCHANGES 20000

static const guint8 request[] = { 0x55, 0x55, 0, 0, 0, 0x03, 0x0A, 0x01, 0x08 };
static const guint8 reply[] = { 0x55, 0x55, 0, 0, 0, 0x06, 0x00, 0xD1, 0x37, 0x3F, 0x55, 0x8A };

static int
compare (const void *a, const void *b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

static double
median (double *values)
{
  qsort (values, ROUNDS, sizeof *values, compare);
  return values[ROUNDS / 2];
}

static void
count_bytes (TbKind kind, const guint8 *bytes, gsize size, gpointer user_data)
{
  *(gsize *) user_data += size;
}

/* In MB a second. */
static double
deframe (const TbProtocol *protocol, const char *hex, gsize total)
{
  g_autoptr (GBytes) unit = tb_test_hex (hex);
  g_autoptr (GByteArray) stream = g_byte_array_new ();
  double rates[ROUNDS];

  while (stream->len < total)
    g_byte_array_append (stream, g_bytes_get_data (unit, NULL), g_bytes_get_size (unit));
  for (guint round = 0; round < ROUNDS; round++) {
    gsize seen = 0;
    g_autoptr (TbDeframer) deframer = tb_deframer_new (protocol, count_bytes, &seen);
    gint64 start = g_get_monotonic_time ();

    for (gsize at = 0; at < stream->len; at += 4096)
      tb_deframer_push (deframer, stream->data + at, MIN (4096, stream->len - at));
    tb_deframer_finish (deframer);
    rates[round] = (double) stream->len / (double) (g_get_monotonic_time () - start);
    g_assert_cmpuint (seen, ==, stream->len);
  }
  return median (rates);
}

static void
bench_deframing (void)
{
  const struct {
    const TbProtocol *protocol;
    const char *clean, *false_header;
  } inputs[] = {
    { &tb_protocol_ls68, "55550000000600D1373F558A", "5555000001F1" },
    { &tb_protocol_em125, "AA0106000200B0974466BB", "AA0110" },
    { &tb_protocol_animal134, "AA0F0800022212DEFF001703BB", "AA0F10" },
    { &tb_protocol_rw134, "0201000ABE78A221DA1E0080D60FD103", "02010010" },
    { &tb_protocol_uhf, "0000E3006019D26D1CE9AABBCCDD0151FF", "E0F0" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (inputs); i++) {
    const TbProtocol *protocol = inputs[i].protocol;

    printf ("Deframing %-9s MB/s at 1 and 10 MB: clean %.0f, %.0f; false headers %.1f, %.1f\n",
            protocol->name, deframe (protocol, inputs[i].clean, 1000000),
            deframe (protocol, inputs[i].clean, 10000000),
            deframe (protocol, inputs[i].false_header, 1000000),
            deframe (protocol, inputs[i].false_header, 10000000));
  }
}

/* The least that a reader can be. It ends when the terminal is closed. */
static gpointer
respond (gpointer master)
{
  guint8 bytes[64];

  while (read (GPOINTER_TO_INT (master), bytes, sizeof bytes) > 0)
    g_assert_true (write (GPOINTER_TO_INT (master), reply, sizeof reply) == sizeof reply);
  return NULL;
}

static double
bare_loop (int fd)
{
  gint64 start = g_get_monotonic_time ();
  guint8 bytes[64];

  for (guint i = 0; i < EXCHANGES; i++) {
    g_assert_true (write (fd, request, sizeof request) == sizeof request);
    for (gssize got = 0; got < (gssize) sizeof reply; got += read (fd, bytes, sizeof bytes))
      poll (&(struct pollfd){ fd, POLLIN, 0 }, 1, 1000);
  }
  return (double) (g_get_monotonic_time () - start) / EXCHANGES;
}

static gboolean
exchange_many (TbJob *job, gpointer data, GError **error)
{
  for (guint i = 0; i < *(const guint *) data; i++)
    if (!tb_job_do (job, "serial-number", NULL, error))
      return FALSE;
  return TRUE;
}

static void
assert_success (const GError *error, gpointer data)
{
  g_assert_no_error (error);
}

static TbSession *
connect_to (const char *port, TbFrameLog *log)
{
  return tb_session_new (tb_connect (
      &(TbConnectOptions){ port, &tb_protocol_ls68, .address = -1, .log = log }, NULL, NULL));
}

/* In microseconds an exchange. */
static double
run_jobs (TbSession *session, guint jobs, guint exchanges)
{
  const TbJobSpec spec = { exchange_many, .finished = assert_success };
  gint64 start = g_get_monotonic_time ();

  for (guint i = 0; i < jobs; i++) {
    tb_session_run (session, &spec, &exchanges, NULL);
    while (tb_session_is_busy (session))
      g_main_context_iteration (NULL, TRUE);
  }
  return (double) (g_get_monotonic_time () - start) / jobs / exchanges;
}

static void
bench_exchange (const char *port, int fd, TbFrameLog *log)
{
  double bare[ROUNDS], in_job[ROUNDS], own_job[ROUNDS];

  for (guint round = 0; round < ROUNDS; round++) {
    bare[round] = bare_loop (fd);

    g_autoptr (TbSession) session = connect_to (port, log);

    in_job[round] = run_jobs (session, 1, EXCHANGES);
    own_job[round] = run_jobs (session, EXCHANGES / 4, 1);
  }
  printf ("One exchange: bare loop %.1f us; within a job %.1f us (%.2f times); as a job of its own "
          "%.1f us (%.2f times)\n",
          median (bare), median (in_job), median (in_job) / median (bare), median (own_job),
          median (own_job) / median (bare));
}

static long
count_switches (int who)
{
  struct rusage usage;

  getrusage (who, &usage);
  return usage.ru_nvcsw;
}

static void
bench_idle (const char *port, TbFrameLog *log)
{
  g_autoptr (TbSession) session = connect_to (port, log);

  run_jobs (session, 1, 1);
  g_usleep (G_USEC_PER_SEC);

  long before = count_switches (RUSAGE_SELF) - count_switches (RUSAGE_THREAD);

  g_usleep ((gulong) 5 * G_USEC_PER_SEC);
  printf ("Connected and idle for 5 s: the worker woke %ld times\n",
          count_switches (RUSAGE_SELF) - count_switches (RUSAGE_THREAD) - before);
}

static void
print_footprint (const char *when)
{
  g_autoptr (GDir) descriptors = g_dir_open ("/proc/self/fd", 0, NULL);
  g_autofree char *status = NULL;
  guint count = 0;

  while (g_dir_read_name (descriptors) != NULL)
    count++;
  g_assert_true (g_file_get_contents ("/proc/self/status", &status, NULL, NULL));
  printf ("Soak, %s: %ld kB resident, %u descriptors\n", when,
          strtol (strstr (status, "VmRSS:") + strlen ("VmRSS:"), NULL, 10), count);
}

/* The log's cap is lowered so that it is reached within the first tenth. */
static void
soak (const char *port, TbFrameLog *log)
{
  tb_frame_log_set_cap (log, (gsize) 1024 * 1024);
  for (guint i = 1; i <= 1000; i++) {
    g_autoptr (TbSession) session = connect_to (port, log);

    run_jobs (session, 10, 100);
    if (i == 100)
      print_footprint ("after 100,000 exchanges and 100 connections");
    else if (i == 1000)
      print_footprint ("after 1,000,000 exchanges and 1,000 connections");
  }
}

int
main (void)
{
  int master = posix_openpt (O_RDWR | O_NOCTTY);

  g_assert_true (master >= 0 && grantpt (master) == 0 && unlockpt (master) == 0);

  g_autofree char *port = g_strdup (ptsname (master));
  g_autoptr (TbFrameLog) log = tb_frame_log_new ();
  int slave = open (port, O_RDWR | O_NOCTTY);

  g_assert_true (tb_tty_make_raw (slave));

  GThread *responder = g_thread_new ("responder", respond, GINT_TO_POINTER (master));

  soak (port, log);
  tb_frame_log_set_cap (log, TB_FRAME_LOG_CAP);
  bench_exchange (port, slave, log);
  bench_idle (port, log);
  bench_deframing ();
  close (slave);
  g_thread_join (responder);
  return 0;
}
