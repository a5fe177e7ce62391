/* Telling replies from everything else, on a virtual clock. */
#include "jobs/tb-scan.h"
#include "jobs/tb-send.h"
#include "sim/tb-sim-device.h"
#include "support/tb-test-matrix.h"

static gboolean
scan_truly (TbBench *bench, GError **error)
{
  const TbSimDevice *device = tb_sim_device_for (tb_sim_get_protocol (bench->sim));
  TbSighting seen, truth;

  if (!tb_scan_once (bench->job, &seen, error))
    return FALSE;
  g_assert_true (device->sight (bench->sim, tb_sim_cards (bench->sim)->pdata[0], &truth));
  g_assert_true (tb_sighting_same (&seen, &truth));
  return TRUE;
}

static gboolean
read_two_places (TbBench *bench, GError **error)
{
  const char *const expected[] = { "00583F3F", "19133F3B" };

  for (guint i = 0; i < 2; i++) {
    g_autoptr (TbMessage) reply =
        tb_job_call (bench->job, "eeprom-read",
                     TB_ARGS (TB_NUM ("address", 0x30 + 4 * i), TB_NUM ("length", 4)), error);

    if (reply == NULL)
      return FALSE;
    tb_assert_hex (tb_message_bytes (reply, "data", NULL), 4, expected[i]);
  }
  return TRUE;
}

static void
take_control (TbBench *bench)
{
  g_assert_true (tb_scan_take_control (bench->job, NULL));
}

static const TbMatrixJob matrix[] = {
  { "/matrix/scan/ls68", &tb_protocol_ls68, "mfc1k", TRUE, .run = scan_truly },
  { "/matrix/scan/em125", &tb_protocol_em125, "em4100", TRUE, .run = scan_truly },
  { "/matrix/scan/animal134", &tb_protocol_animal134, "fdxb-ear", TRUE, .run = scan_truly },
  { "/matrix/scan/rw134", &tb_protocol_rw134, "fdxb-ear", TRUE, .run = scan_truly },
  { "/matrix/scan/uhf", &tb_protocol_uhf, "gen2", TRUE, .run = scan_truly },
  /* These replies are as long as the fence's own. */
  { "/matrix/like-the-fence/known", &tb_protocol_ls68, NULL, TRUE, .prepare = take_control,
    .run = read_two_places },
  { "/matrix/like-the-fence/unknown", &tb_protocol_ls68, NULL, TRUE, .run = read_two_places },
};

static char *
describe_log (TbFrameLog *log)
{
  static const char *const roles[] = { "request", "reply", "report", "echo", "stray" };
  TbFrameLogStats stats = tb_frame_log_get_stats (log);
  GString *text = g_string_new (NULL);
  TbRowCopy copy;

  for (guint64 number = stats.first; tb_frame_log_get (log, number, &copy); number++)
    g_string_append_printf (text, "%s%s ",
                            copy.row.kind == TB_KIND_FRAME ? roles[copy.row.role]
                                                           : tb_kind_id (copy.row.kind),
                            copy.row.unanswered ? "?" : "");
  return g_strchomp (g_string_free (text, FALSE));
}

typedef struct {
  TbFault fault;
  const char *rows;
} Logged;

static const Logged logged[] = {
  { TB_FAULT_NONE, "request reply" },
  { TB_FAULT_SPLIT, "request reply" },
  { TB_FAULT_ECHO, "request echo reply" },
  { TB_FAULT_REPORT, "request report reply" },
  { TB_FAULT_FALSE_HEADER, "request junk reply" },
  { TB_FAULT_DOUBLED, "request reply stray" },
  { TB_FAULT_LOST, "request? request reply request reply" },
  { TB_FAULT_LATE, "request? request stray reply request reply" },
};

static void
test_logged (gconstpointer data)
{
  const Logged *row = data;
  g_autoptr (TbBench) bench = tb_bench_new (&tb_protocol_ls68, "mfc1k");

  take_control (bench);
  tb_frame_log_clear (bench->log);
  tb_sim_inject (bench->sim, row->fault, NULL, 0);
  g_assert_true (tb_job_do (bench->job, "buzzer-on", NULL, NULL));

  g_autofree char *rows = describe_log (bench->log);

  g_assert_cmpstr (rows, ==, row->rows);
}

static void
test_change_is_sent_once (void)
{
  g_autoptr (TbBench) bench = tb_bench_new (&tb_protocol_ls68, NULL);
  g_autoptr (GError) error = NULL;

  tb_sim_inject (bench->sim, TB_FAULT_LOST, NULL, 0);
  g_assert_false (tb_job_do (bench->job, "eeprom-write",
                             TB_ARGS (TB_NUM ("address", 0x70), TB_TEXT ("data", "AA")), &error));
  g_assert_error (error, TB_ERROR, TB_ERROR_UNKNOWN_OUTCOME);
  g_assert_cmpuint (tb_sim_count_command (bench->sim, "eeprom-write"), ==, 1);
}

/* On a paced line, the copy of a reply is still arriving when the next request leaves. */
static void
test_doubled_on_a_slow_line (void)
{
  g_autoptr (TbBench) bench = tb_bench_new (&tb_protocol_ls68, NULL);
  g_autoptr (GError) error = NULL;

  tb_sim_set_paced (bench->sim, TRUE);
  take_control (bench);
  tb_sim_inject (bench->sim, TB_FAULT_DOUBLED, NULL, 0);
  read_two_places (bench, &error);
  g_assert_no_error (error);
}

static void
test_send_guards (void)
{
  g_autoptr (TbBench) bench = tb_bench_new (&tb_protocol_ls68, "gen2");
  g_autoptr (TbMessage) kill =
      tb_send_compose (&tb_protocol_ls68, 0, "05 06 4B FFFFFFFF 00", FALSE, NULL, NULL);
  g_autoptr (TbMessage) ruin =
      tb_send_compose (&tb_protocol_ls68, 0, "01 08 0010 01 FF", FALSE, NULL, NULL);
  g_autoptr (GError) unconfirmed = NULL;
  g_autoptr (GError) forbidden = NULL;

  g_assert_null (tb_send (bench->job, kill, FALSE, &unconfirmed));
  g_assert_error (unconfirmed, TB_ERROR, TB_ERROR_UNCONFIRMED);
  bench->answer = TRUE;
  g_assert_null (tb_send (bench->job, ruin, FALSE, &forbidden));
  g_assert_error (forbidden, TB_ERROR, TB_ERROR_INVALID);
  g_assert_cmpuint (tb_sim_count_exchanges (bench->sim), ==, 0);

  g_autoptr (TbMessage) reply = tb_send (bench->job, ruin, TRUE, NULL);

  g_assert_nonnull (reply);
}

static void
test_pushing_unit (void)
{
  g_autoptr (TbBench) bench = tb_bench_new (&tb_protocol_em125, "em4100");
  g_autoptr (GError) error = NULL;
  TbSighting sighting;

  tb_sim_set_pushing (bench->sim, TRUE);
  g_assert_true (tb_scan_once (bench->job, &sighting, NULL));
  tb_assert_hex (sighting.id, sighting.id_size, "0200B09744");
  g_assert_false (tb_scan_once (bench->job, &sighting, &error));
  g_assert_error (error, TB_ERROR, TB_ERROR_NO_CARD);
}

static void
test_typed (void)
{
  TbSighting sighting;

  g_assert_true (tb_scan_parse_typed ("04b25f20cf", &sighting, NULL));
  g_assert_cmpint (sighting.type, ==, TB_CARD_MFC_1K);
  tb_assert_hex (sighting.id, sighting.id_size, "B25F20CF");
  g_assert_false (tb_scan_parse_typed ("04b2", &sighting, NULL));
}

static void
test_log_cap (void)
{
  g_autoptr (TbFrameLog) log = tb_frame_log_new ();
  const gsize cap = 200000;
  TbRowCopy copy;

  tb_frame_log_set_cap (log, cap);
  for (guint32 i = 0; i < 20000; i++)
    tb_frame_log_append (log, &(TbRow){ .protocol = &tb_protocol_uhf,
                                        .kind = TB_KIND_JUNK,
                                        .size = sizeof i,
                                        .bytes = (const guint8 *) &i });

  TbFrameLogStats stats = tb_frame_log_get_stats (log);

  g_assert_cmpuint (stats.memory, <=, cap);
  g_assert_cmpuint (stats.dropped, >, 0);
  g_assert_cmpuint (stats.dropped, ==, stats.first);
  g_assert_false (tb_frame_log_get (log, stats.first - 1, &copy));
  for (guint32 i = stats.first; i < 20000; i++) {
    g_assert_true (tb_frame_log_get (log, i, &copy));
    g_assert_cmpmem (copy.row.bytes, copy.row.size, &i, sizeof i);
  }
}

/* A reader that gives one answer to whatever it is asked. */
typedef struct {
  TbLink link;
  GBytes *answer;
  gboolean asked;
  gint64 now;
} Parrot;

static gssize
parrot_read (TbLink *link, guint8 *buffer, gsize size, gint64 deadline, GCancellable *cancellable,
             GError **error)
{
  Parrot *self = (Parrot *) link;

  if (!self->asked) {
    self->now = MAX (self->now, deadline);
    return 0;
  }
  self->asked = FALSE;
  memcpy (buffer, g_bytes_get_data (self->answer, NULL), g_bytes_get_size (self->answer));
  return (gssize) g_bytes_get_size (self->answer);
}

static gboolean
parrot_write (TbLink *link, const guint8 *bytes, gsize size, GError **error)
{
  ((Parrot *) link)->asked = TRUE;
  return TRUE;
}

static gint64
parrot_now (TbLink *link)
{
  return ((Parrot *) link)->now;
}

static void
parrot_free (TbLink *link)
{
  g_bytes_unref (((Parrot *) link)->answer);
}

static void
test_odd_lengths (void)
{
  static const TbLinkClass class = {
    .read = parrot_read, .write = parrot_write, .now = parrot_now, .free = parrot_free
  };
  static const struct {
    const TbProtocol *protocol;
    const char *answer, *cause;
  } rows[] = {
    { &tb_protocol_em125, "AA 01 05 00 02 00 B0 97 21 BB", "does not fit the request" },
    { &tb_protocol_uhf, "E0 07 82 00 01 12 34 56 FA", "no whole ID" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    Parrot parrot = { .link.class = &class, .answer = tb_test_hex (rows[i].answer) };
    g_autoptr (TbReader) reader =
        tb_reader_new (&parrot.link, rows[i].protocol, 9600, rows[i].protocol->address, NULL);
    g_autoptr (TbJob) job = tb_job_new (reader, NULL, NULL, NULL);
    g_autoptr (GError) error = NULL;
    TbSighting seen;

    g_assert_false (tb_scan_once (job, &seen, &error));
    tb_assert_contains (error->message, rows[i].cause);
  }
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (matrix); i++)
    tb_matrix_add (&matrix[i]);
  for (gsize i = 0; i < G_N_ELEMENTS (logged); i++) {
    g_autofree char *path = g_strconcat ("/exchange/logged/", tb_fault_id (logged[i].fault), NULL);

    g_test_add_data_func (path, &logged[i], test_logged);
  }
  g_test_add_func ("/exchange/odd-lengths", test_odd_lengths);
  g_test_add_func ("/exchange/change-is-sent-once", test_change_is_sent_once);
  g_test_add_func ("/exchange/doubled-on-a-slow-line", test_doubled_on_a_slow_line);
  g_test_add_func ("/send/guards", test_send_guards);
  g_test_add_func ("/scan/pushing-unit", test_pushing_unit);
  g_test_add_func ("/scan/typed", test_typed);
  g_test_add_func ("/log/cap", test_log_cap);
  return g_test_run ();
}
