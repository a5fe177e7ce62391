/* The worker thread, on the real clock. ./dev test --threads runs this under ThreadSanitizer. */
#include "jobs/tb-connect.h"
#include "jobs/tb-scan.h"
#include "session/tb-session.h"
#include "sim/tb-sim-pty.h"
#include "support/tb-test.h"

#define WAIT_UNTIL(condition)                                                                      \
  while (!(condition))                                                                             \
  g_main_context_iteration (NULL, TRUE)

typedef struct {
  TbSim *sim;
  TbSimPty *pty;
  TbFrameLog *log;
  TbSession *session;
  GString *events;
  guint finished, sightings;
  gboolean lost, closed;
  TbQuestion *question;
} Rig;

static void
on_sightings (Rig *rig, GArray *sightings)
{
  rig->sightings += sightings->len;
}

static void
on_lost (Rig *rig, const GError *why)
{
  g_assert_error (why, TB_ERROR, TB_ERROR_LINK);
  rig->lost = TRUE;
}

/* Reads the log while the worker writes it. */
static void
on_log_changed (TbFrameLog *log)
{
  TbFrameLogStats stats = tb_frame_log_get_stats (log);
  TbMessage message;
  TbRowCopy copy;

  for (guint64 row = stats.first; row < stats.end; row++)
    g_assert_true (tb_frame_log_parse (log, row, &copy, &message, NULL));
}

static void
connect_rig (Rig *rig)
{
  TbConnectOptions options = { tb_sim_pty_get_path (rig->pty), tb_sim_get_protocol (rig->sim),
                               .address = -1, .timeout_ms = 20000, .log = rig->log };

  rig->session = tb_session_new (tb_connect (&options, NULL, NULL));
  g_signal_connect_swapped (rig->session, "sightings", G_CALLBACK (on_sightings), rig);
  g_signal_connect_swapped (rig->session, "lost", G_CALLBACK (on_lost), rig);
}

static void
set_up (Rig *rig, gconstpointer protocol)
{
  tb_test_keep_folders ();
  rig->sim = tb_sim_new_with_card (protocol);
  rig->pty = tb_sim_pty_new (rig->sim, TB_SIM_PTY_ANY_RATE, NULL);
  rig->log = tb_frame_log_new ();
  rig->events = g_string_new (NULL);
  g_signal_connect (rig->log, "changed", G_CALLBACK (on_log_changed), NULL);
  connect_rig (rig);
}

static void
tear_down (Rig *rig, gconstpointer protocol)
{
  g_clear_object (&rig->session);
  g_clear_pointer (&rig->pty, tb_sim_pty_free);
  g_object_unref (rig->log);
  g_string_free (rig->events, TRUE);
  tb_sim_unref (rig->sim);
}

static gboolean
scan (TbJob *job, gpointer data, GError **error)
{
  TbSighting sighting;

  tb_job_progress (job, 0, 1, "progress");
  tb_job_note (job, "note");
  return tb_scan_once (job, &sighting, error);
}

static gboolean
scan_for_ever (TbJob *job, gpointer data, GError **error)
{
  TbSighting sighting;

  tb_job_note (job, "started");
  while (tb_scan_once (job, &sighting, error))
    continue;
  return FALSE;
}

static gboolean
ask (TbJob *job, gpointer data, GError **error)
{
  return tb_job_confirm (job, "Sure?", "It is for good.", error);
}

static void
on_note (const char *text, gpointer data)
{
  g_string_append_printf (((Rig *) data)->events, "%s ", text);
}

static void
on_progress (guint done, guint total, const char *text, gpointer data)
{
  on_note (text, data);
}

static void
on_confirm (TbQuestion *question, const char *heading, const char *consequence, gpointer data)
{
  ((Rig *) data)->question = question;
}

static void
on_finished (const GError *error, gpointer data)
{
  Rig *rig = data;

  g_string_append_printf (rig->events, tb_error_is_cancelled (error) ? "cancelled " : "exit-%d ",
                          tb_error_exit_code (error));
  rig->finished++;
}

static void
start (Rig *rig, TbJobFunc run, GCancellable *cancellable)
{
  tb_session_run (rig->session,
                  &(TbJobSpec){ run, on_progress, on_note, on_confirm, on_finished, NULL }, rig,
                  cancellable);
}

static void
test_in_order (Rig *rig, gconstpointer protocol)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();

  WAIT_UNTIL (rig->sightings == 1);
  start (rig, scan_for_ever, cancellable);
  start (rig, scan, NULL);
  g_assert_true (tb_session_is_busy (rig->session));
  WAIT_UNTIL (rig->events->len > 0);
  g_cancellable_cancel (cancellable);
  WAIT_UNTIL (rig->finished == 2);
  g_assert_cmpstr (rig->events->str, ==, "started cancelled progress note exit-0 ");
  g_assert_false (tb_session_is_busy (rig->session));
  g_assert_true (tb_session_get_info (rig->session)->protocol == &tb_protocol_ls68);
}

static void
test_questions (Rig *rig, gconstpointer protocol)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();

  for (guint round = 0; round < 3; round++) {
    start (rig, ask, cancellable);
    WAIT_UNTIL (rig->question != NULL);
    if (round == 2) {
      g_cancellable_cancel (cancellable);
      WAIT_UNTIL (rig->finished == 3);
    }
    tb_question_answer (g_steal_pointer (&rig->question), round != 1);
    WAIT_UNTIL (rig->finished == round + 1);
  }
  g_assert_cmpstr (rig->events->str, ==, "exit-0 exit-2 cancelled ");
}

static void
test_polling (Rig *rig, gconstpointer protocol)
{
  tb_session_set_polling (rig->session, tb_scan_once, 1);
  WAIT_UNTIL (rig->sightings >= 3);
  g_assert_false (tb_session_is_busy (rig->session));
  g_assert_cmpuint (tb_sim_count_command (rig->sim, "read-id"), >=, rig->sightings);
}

static void
test_unplugged (Rig *rig, gconstpointer protocol)
{
  start (rig, scan_for_ever, NULL);
  start (rig, scan, NULL);
  WAIT_UNTIL (rig->events->len > 0);
  g_clear_pointer (&rig->pty, tb_sim_pty_free);
  WAIT_UNTIL (rig->lost);
  start (rig, scan, NULL);
  WAIT_UNTIL (rig->finished == 3);
  g_assert_cmpstr (rig->events->str, ==, "started exit-3 exit-3 exit-3 ");
}

static void
on_closed (GObject *source, GAsyncResult *result, gpointer user_data)
{
  ((Rig *) user_data)->closed = TRUE;
}

static void
test_closed_in_mid_job (Rig *rig, gconstpointer protocol)
{
  for (guint round = 0; round < 20; round++) {
    g_string_truncate (rig->events, 0);
    rig->closed = FALSE;
    start (rig, scan_for_ever, NULL);
    start (rig, scan, NULL);
    WAIT_UNTIL (rig->events->len > 0);
    if (round % 2 == 0)
      tb_session_close (rig->session, on_closed, rig);
    g_clear_object (&rig->session);
    WAIT_UNTIL (rig->finished == 2 * (round + 1) && (rig->closed || round % 2 == 1));
    g_assert_cmpstr (rig->events->str, ==, "started cancelled cancelled ");
    g_assert_false (rig->lost);
    connect_rig (rig); /* so the port is free again */
  }
}

static void
test_stream (Rig *rig, gconstpointer protocol)
{
  tb_sim_set_pushing (rig->sim, TRUE);
  WAIT_UNTIL (rig->sightings >= 3);
  start (rig, scan, NULL);
  WAIT_UNTIL (rig->finished == 1);
  g_assert_cmpstr (rig->events->str, ==, "progress note exit-0 ");
  g_assert_cmpuint (tb_frame_log_get_stats (rig->log).errors, ==, 0);
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  g_test_add ("/session/in-order", Rig, &tb_protocol_ls68, set_up, test_in_order, tear_down);
  g_test_add ("/session/questions", Rig, &tb_protocol_em125, set_up, test_questions, tear_down);
  g_test_add ("/session/polling", Rig, &tb_protocol_em125, set_up, test_polling, tear_down);
  g_test_add ("/session/unplugged", Rig, &tb_protocol_rw134, set_up, test_unplugged, tear_down);
  g_test_add ("/session/closed-in-mid-job", Rig, &tb_protocol_em125, set_up, test_closed_in_mid_job,
              tear_down);
  g_test_add ("/session/stream", Rig, &tb_protocol_uhf, set_up, test_stream, tear_down);
  return g_test_run ();
}
