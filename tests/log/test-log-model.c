/* The list of rows on show, and recording, while another thread fills the log. */
#include "app/log/tb-log-model.h"
#include "app/log/tb-log-recording.h"
#include "log/tb-test-rows.h"
#include "support/tb-test.h"

#include <signal.h>
#include <sys/resource.h>

#define MANY 5000
#define SMALL_CAP ((gsize) 128 * 1024)

static void
finish_search (TbLogModel *model)
{
  tb_log_model_refresh (model);
  while (tb_log_model_is_searching (model))
    g_main_context_iteration (NULL, TRUE);
}

static void
assert_numbers (TbLogModel *model, const char *expected)
{
  g_autoptr (GString) numbers = g_string_new (NULL);

  finish_search (model);
  for (guint i = 0; i < tb_log_model_get_count (model); i++)
    g_string_append_printf (numbers, "%s%u", i > 0 ? " " : "",
                            (guint) tb_log_model_get_number (model, i));
  g_assert_cmpstr (numbers->str, ==, expected);
}

static gpointer
add_many (gpointer log)
{
  tb_rows_add_records (log, MANY);
  return NULL;
}

static void
test_pause (void)
{
  g_autoptr (TbFrameLog) log = tb_frame_log_new ();
  g_autoptr (TbLogModel) model = tb_log_model_new (log);

  tb_rows_add_records (log, 2);
  tb_log_model_set_paused (model, TRUE);
  tb_rows_add_records (log, 1);
  assert_numbers (model, "0 1");
  tb_frame_log_clear (log);
  tb_rows_add_records (log, 2);
  assert_numbers (model, "");
  tb_log_model_set_paused (model, FALSE);
  assert_numbers (model, "3 4");
}

static void
test_partners (void)
{
  static const guint64 partners[] = { 3, TB_NO_ROW, 0, 0, TB_NO_ROW, 6, 5 };
  g_autoptr (TbFrameLog) log = tb_frame_log_new ();
  g_autoptr (TbLogModel) model = tb_log_model_new (log);

  tb_rows_add (log, TB_ROWS (TB_ASK_SERIAL, "RX 01 02", "RX 55 55 00 00 00 06 00 D1 37 3F 55 00",
                             TB_SERIAL, TB_READ_BLOCK, TB_READ_BLOCK, TB_NO_CARD));
  for (guint i = 0; i < G_N_ELEMENTS (partners); i++)
    g_assert_cmpuint (tb_log_model_find_partner (model, i), ==, partners[i]);
}

static void
test_late_time_out (void)
{
  g_autoptr (TbFrameLog) log = tb_frame_log_new ();
  g_autoptr (TbLogModel) model = tb_log_model_new (log);

  tb_log_model_set_filter (model, &(TbLogFilterSpec){ .errors_only = TRUE });
  tb_rows_add (log, TB_ROWS (TB_ASK_SERIAL, "RX 01 02"));
  assert_numbers (model, "1");
  tb_frame_log_mark_unanswered (log, 0);
  assert_numbers (model, "0 1");
}

static void
test_filter_while_filling (void)
{
  g_autoptr (TbFrameLog) log = tb_frame_log_new ();
  g_autoptr (TbLogModel) model = tb_log_model_new (log);

  add_many (log);
  tb_log_model_set_filter (model, &(TbLogFilterSpec){ .text = "report" });

  GThread *filler = g_thread_new ("filler", add_many, log);

  tb_log_model_set_filter (model, &(TbLogFilterSpec){ .text = "0205 0000 1000 01" });
  g_thread_join (filler);
  assert_numbers (model, "4096 9096");

  tb_frame_log_set_cap (log, SMALL_CAP);
  assert_numbers (model, "9096");
}

typedef struct {
  guint calls;
  gboolean ended;
  GError *error;
} News;

static void
hear (gboolean ended, const GError *error, gpointer user_data)
{
  News *news = user_data;

  *news = (News){ news->calls + 1, ended, error != NULL ? g_error_copy (error) : NULL };
}

static void
await_news (const News *news, guint calls)
{
  while (news->calls < calls)
    g_main_context_iteration (NULL, TRUE);
}

static void
ignore_row (const TbRow *row, gpointer user_data)
{
}

static void
test_recording_outlasts_cap (void)
{
  g_autoptr (TbFrameLog) log = tb_frame_log_new ();
  g_autofree char *path = tb_test_path ("all.pcapng");
  g_auto (TbCaptureInfo) info = { 0 };
  News news = { 0 };
  TbLogRecording *recording = tb_log_recording_new (
      log, path, TB_SECRETS_MASKED, &(TbReaderInfo){ .protocol = &tb_protocol_uhf, .baud = 9600 },
      hear, &news);

  await_news (&news, 1);
  g_assert_false (news.ended);
  tb_frame_log_set_cap (log, SMALL_CAP);
  g_thread_join (g_thread_new ("filler", add_many, log));
  tb_log_recording_stop (recording);
  await_news (&news, 2);
  tb_log_recording_free (recording);

  g_assert_true (news.ended);
  g_assert_no_error (news.error);
  g_assert_cmpuint (tb_frame_log_get_stats (log).dropped, >, 0);
  g_assert_true (tb_capture_read (path, ignore_row, NULL, &info, NULL, NULL));
  g_assert_cmpuint (info.rows, ==, MANY);
  g_assert_cmpuint (info.detection_rows, ==, 0);
  g_assert_cmpuint (info.baud, ==, 9600);
}

static void
test_recording_on_full_disk (void)
{
  g_autoptr (TbFrameLog) log = tb_frame_log_new ();
  g_autofree char *path = tb_test_path ("full.pcapng");
  struct rlimit usual;
  News news = { 0 };
  TbLogRecording *recording =
      tb_log_recording_new (log, path, TB_SECRETS_MASKED, NULL, hear, &news);

  await_news (&news, 1);
  signal (SIGXFSZ, SIG_IGN);
  getrlimit (RLIMIT_FSIZE, &usual);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 4096, usual.rlim_max });
  add_many (log);
  await_news (&news, 2);
  setrlimit (RLIMIT_FSIZE, &usual);
  tb_log_recording_free (recording);

  g_assert_true (news.ended);
  g_assert_error (news.error, TB_ERROR, TB_ERROR_STORAGE);
  g_assert_cmpuint (tb_frame_log_get_stats (log).end, ==, MANY);
  g_error_free (news.error);
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  g_test_add_func ("/log/model/pause", test_pause);
  g_test_add_func ("/log/model/partners", test_partners);
  g_test_add_func ("/log/model/late-time-out", test_late_time_out);
  g_test_add_func ("/log/model/filter-while-filling", test_filter_while_filling);
  g_test_add_func ("/log/recording/outlasts-cap", test_recording_outlasts_cap);
  g_test_add_func ("/log/recording/full-disk", test_recording_on_full_disk);
  return g_test_run ();
}
