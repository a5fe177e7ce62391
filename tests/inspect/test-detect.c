/* Times are on the link's own clock, with bytes paced as on the wire. */
#include "jobs/inspect/tb-detect.h"
#include "jobs/inspect/tb-unread-link.h"
#include "support/tb-test-bench.h"
#include "support/tb-test-cli.h"

static void
assert_harmless (TbSim *sim, guint exchange, const TbMessage *request, gpointer card)
{
  g_assert_cmpint (tb_message_effect (request, NULL), ==, TB_EFFECT_READS);
  if (card != NULL && exchange == 0)
    tb_sim_put (sim, card);
}

static TbReader *
detect (TbSim *sim, int address, gint64 *ms, GError **error)
{
  tb_sim_use_virtual_time (sim);
  tb_sim_set_paced (sim, TRUE);

  TbLink *link = tb_sim_link_new (sim);
  gint64 start = tb_link_now (link);
  TbReader *reader = tb_detect (link, &(TbConnectOptions){ .address = address }, NULL, error);

  if (reader != NULL)
    *ms = (tb_reader_now (reader) - start) / 1000;
  return reader;
}

static void
test_every_rate (gconstpointer data)
{
  const TbProtocol *protocol = data;
  gint64 slowest = 0, factory = 0;

  for (const guint *baud = protocol->bauds; *baud != 0; baud++) {
    for (guint state = 0; state < 3; state++) { /* no card, a card, and pushing it */
      g_autoptr (TbSim) sim = tb_sim_new (protocol);
      g_autoptr (GPtrArray) models = tb_sim_models_for (protocol);
      g_autoptr (TbSimCard) card = ((const TbSimModel *) models->pdata[0])->create (0);
      g_autoptr (GError) error = NULL;
      gboolean pushing =
          state == 2 && protocol != &tb_protocol_ls68 && protocol != &tb_protocol_rw134;
      gint64 ms = 0;

      tb_sim_set_baud (sim, *baud);
      if (pushing)
        tb_sim_set_pushing (sim, TRUE);
      /* A badge is pushed only once, so it must come while its reader's rate is tried. */
      if (state > 0 && !(pushing && protocol == &tb_protocol_em125))
        tb_sim_put (sim, card);
      tb_sim_set_hook (sim, assert_harmless,
                       pushing && protocol == &tb_protocol_em125 ? card : NULL);

      g_autoptr (TbReader) reader = detect (sim, -1, &ms, &error);

      g_assert_no_error (error);

      g_autoptr (TbJob) job = tb_job_new (reader, NULL, NULL, NULL);

      g_assert_cmpstr (tb_reader_get_info (reader)->protocol->name, ==, protocol->name);
      g_assert_cmpuint (tb_reader_get_info (reader)->baud, ==, *baud);
      if (protocol->fence == NULL)
        g_assert_cmpint (tb_detect_pushing (job), ==, pushing);
      slowest = MAX (slowest, ms);
      factory = *baud == protocol->baud ? MAX (factory, ms) : factory;
    }
  }
  g_test_message ("%s: %d ms at the factory rate, %d ms at most", protocol->name, (int) factory,
                  (int) slowest);
  g_assert_cmpint (factory, <, 2000);
  g_assert_cmpint (slowest, <, 10000);
}

static void
test_addresses (void)
{
  for (const TbProtocol *const *protocol = tb_protocols; *protocol != NULL; protocol++) {
    g_autoptr (TbBench) bench = tb_bench_new (*protocol, NULL);
    g_autoptr (TbSim) sim = tb_sim_new (*protocol);
    g_autoptr (GArray) finds = g_array_new (FALSE, FALSE, sizeof (TbSweepFind));
    gint64 ms = 0;

    tb_sim_set_address (bench->sim, 200);
    g_assert_cmpint (tb_detect_sweep (bench->job, finds, NULL), ==, (*protocol)->addressed);
    if (!(*protocol)->addressed)
      continue;
    g_assert_cmpuint (finds->len, ==, 1);
    g_assert_cmpuint (g_array_index (finds, TbSweepFind, 0).address, ==, 200);

    tb_sim_set_address (sim, 200);

    g_autoptr (TbReader) reader = detect (sim, 200, &ms, NULL);

    g_assert_cmpuint (tb_reader_get_info (reader)->address, ==, 200);
  }
}

/* A device that is none of the readers. */
typedef struct {
  TbLink link;
  const char *answer; /* in hex; NULL for an echo */
  GByteArray *out;
  gint64 now;
} Stranger;

static gssize
stranger_read (TbLink *link, guint8 *buffer, gsize size, gint64 deadline, GCancellable *cancellable,
               GError **error)
{
  Stranger *self = (Stranger *) link;

  if (self->out->len > 0)
    return tb_byte_queue_take (self->out, buffer, size);
  self->now = deadline;
  return 0;
}

static gboolean
stranger_write (TbLink *link, const guint8 *bytes, gsize size, GError **error)
{
  Stranger *self = (Stranger *) link;
  g_autoptr (GBytes) answer =
      self->answer != NULL ? tb_test_hex (self->answer) : g_bytes_new (bytes, size);

  g_byte_array_append (self->out, g_bytes_get_data (answer, NULL), g_bytes_get_size (answer));
  return TRUE;
}

static gboolean
stranger_set_baud (TbLink *link, guint baud, GError **error)
{
  return TRUE;
}

static gint64
stranger_now (TbLink *link)
{
  return ((Stranger *) link)->now;
}

static void
stranger_free (TbLink *link)
{
  g_byte_array_unref (((Stranger *) link)->out);
}

static const TbLinkClass stranger_class = { .read = stranger_read,
                                            .write = stranger_write,
                                            .set_baud = stranger_set_baud,
                                            .now = stranger_now,
                                            .free = stranger_free };

static void
assert_symptom (const char *answer, const char *words)
{
  Stranger stranger = { { &stranger_class }, answer, g_byte_array_new (), 0 };
  g_autoptr (GError) error = NULL;

  g_assert_null (tb_detect (&stranger.link, &(TbConnectOptions){ .address = -1 }, NULL, &error));
  g_assert_error (error, TB_ERROR, TB_ERROR_TIMEOUT);
  g_assert_nonnull (strstr (error->message, words));
  g_assert_cmpint (stranger.now, <, 10 * G_USEC_PER_SEC);
}

static void
test_symptoms (void)
{
  assert_symptom ("", "silent");
  assert_symptom (NULL, "echoed");
  assert_symptom ("F8 80 78 FE", "garbage arrived (F8 80 78 FE");
  assert_symptom ("02 30 31 32 33 34 35 36 37 38 39 0D 0A 03", "“0123456789”");
}

static void
test_other_readers (void)
{
  g_autoptr (GPtrArray) table = tb_test_shared_table ("vectors/field-frames.tsv");

  for (guint i = 0; table != NULL && i < table->len; i++) {
    GStrv cells = table->pdata[i];

    if (g_str_has_prefix (cells[0], "other") && g_str_equal (cells[1], "from reader"))
      assert_symptom (cells[2], "another kind of reader");
  }
}

static void
cancel_at_second_rate (guint done, guint total, const char *text, gpointer cancellable)
{
  g_assert_cmpuint (done, <=, 1);
  if (done == 1)
    g_cancellable_cancel (cancellable);
}

static void
test_cancel (void)
{
  Stranger stranger = { { &stranger_class }, "", g_byte_array_new (), 0 };
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  TbConnectOptions options = { .address = -1,
                               .face = &(TbFace){ .progress = cancel_at_second_rate },
                               .face_data = cancellable };

  g_assert_null (tb_detect (&stranger.link, &options, cancellable, &error));
  g_assert_true (tb_error_is_cancelled (error));
}

static void
test_cli (void)
{
  g_autoptr (TbSim) sim = tb_sim_new (&tb_protocol_uhf);
  g_autoptr (TbSimPty) pty = tb_sim_pty_new (sim, TB_SIM_PTY_EXACT_RATE, NULL);
  const char *port = tb_sim_pty_get_path (pty);

  tb_sim_set_baud (sim, 115200);

  g_autoptr (TbCliRun) found = tb_test_cli ("--json --port %s detect", port);
  g_autoptr (TbCliRun) named = tb_test_cli ("--port %s --reader rw134 --baud 115200 detect", port);
  g_autoptr (TbLink) holder = tb_link_open (port, 9600, NULL, NULL);
  g_autoptr (TbCliRun) held = tb_test_cli ("--port %s detect", port);

  g_assert_cmpstr (tb_cli_run_string (found, 0, "reader"), ==, "uhf");
  g_assert_cmpint (tb_cli_run_int (found, 0, "baud"), ==, 115200);
  g_assert_cmpint (tb_cli_run_int (found, 0, "address"), ==, 0);
  g_assert_cmpint (named->status, ==, 3);
  g_assert_cmpint (held->status, ==, 3);
  g_assert_nonnull (strstr (held->err, "program"));
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  for (const TbProtocol *const *protocol = tb_protocols; *protocol != NULL; protocol++) {
    g_autofree char *path = g_strconcat ("/detect/every-rate/", (*protocol)->name, NULL);

    g_test_add_data_func (path, *protocol, test_every_rate);
  }
  g_test_add_func ("/detect/addresses", test_addresses);
  g_test_add_func ("/detect/symptoms", test_symptoms);
  g_test_add_func ("/detect/other-readers", test_other_readers);
  g_test_add_func ("/detect/cancel", test_cancel);
  g_test_add_func ("/detect/cli", test_cli);
  return g_test_run ();
}
