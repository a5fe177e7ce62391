/* What every tab builds on: tasks, questions, closing, preferences and the shared widgets. */
#include "app/tb-prefs.h"
#include "app/widgets/tb-dialogs.h"
#include "app/widgets/tb-hex-entry.h"
#include "store/tb-file.h"
#include "window/tb-test-window.h"

typedef struct {
  GString *heard; /* in the main loop, in order */
  int ended;      /* atomic: how many `run`s have returned */
} Record;

static Record record;

static TbPage *
start (TbUi *ui)
{
  record.heard = record.heard != NULL ? g_string_truncate (record.heard, 0) : g_string_new (NULL);
  record.ended = 0;
  return tb_ui_get_page (ui);
}

static void
on_posted (TbPage *page, gpointer item, gpointer data)
{
  g_string_append_printf (record.heard, "%s posted; ", (const char *) data);
}

static void
on_finished (TbPage *page, gpointer data, const GError *error)
{
  g_string_append_printf (record.heard, "%s %s; ", (const char *) data, error ? "failed" : "done");
}

static gboolean
post (TbJob *job, gpointer data, GError **error)
{
  tb_page_post (job, on_posted, NULL, NULL);
  tb_job_note (job, "A <note>.");
  return TRUE;
}

static gboolean
ask (TbJob *job, gpointer data, GError **error)
{
  gboolean yes = tb_job_confirm (job, "Lock <it>?", "For ever.", error);

  g_atomic_int_inc (&record.ended);
  return yes;
}

static gboolean
run_until_stopped (TbJob *job, gpointer data, GError **error)
{
  tb_job_progress (job, 1, 2, "Half way");
  while (tb_job_sleep (job, 1000, error))
    continue;
  g_atomic_int_inc (&record.ended);
  return FALSE;
}

typedef void (*Runner) (TbPage *page, const TbTask *task, gpointer data);

static const Runner runners[] = { tb_page_run, tb_page_work };

static void
test_order_and_questions (gconstpointer data)
{
  Runner run = *(const Runner *) data;
  g_autoptr (TbUi) ui = tb_ui_new (&tb_protocol_em125);
  TbPage *page = start (ui);
  TbTask task = {
    .run = post, .finished = on_finished, .success = "Fine.", .flags = TB_TASK_QUEUE
  };

  run (page, &task, "a");
  run (page, &task, "b");
  g_assert_cmpint (tb_page_is_busy (page), ==, run == tb_page_run);
  tb_ui_assert_status (ui, TB_TONE_GOOD, "Fine.\nA <note>.");
  g_assert_cmpstr (record.heard->str, ==, "a posted; a done; b posted; b done; ");

  start (ui);
  task.run = ask;
  run (page, &task, "yes");
  run (page, &task, "no");
  run (page, &task, "cancelled");
  tb_ui_answer (ui, "Lock <it>?", TRUE);
  tb_ui_answer (ui, "For ever.", FALSE);
  tb_ui_wait_text (ui, "For ever.");
  tb_page_cancel (page);
  tb_ui_wait_idle (ui);
  g_assert_cmpstr (record.heard->str, ==, "yes done; no failed; cancelled failed; ");
  g_assert_false (tb_ui_shows (ui, "For ever."));

  /* A window that goes answers no, and tells the tab nothing more. */
  start (ui);
  run (page, &task, "orphan");
  tb_ui_wait_text (ui, "For ever.");
  g_clear_pointer (&ui, tb_ui_free);
  g_assert_cmpint (record.ended, ==, 1);
  g_assert_cmpstr (record.heard->str, ==, "");
}

static void
test_refusals (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (&tb_protocol_em125);
  TbPage *scan = start (ui);
  TbTask task = { .run = post, .finished = on_finished };

  tb_page_run (
      scan,
      &(TbTask){ .run = run_until_stopped, .finished = on_finished, .flags = TB_TASK_HANDS_FREE },
      "run");
  tb_ui_wait_text (ui, "Half way");
  tb_page_run (scan, &task, "same");
  g_assert_true (tb_ui_shows (ui, "This tab is still working"));

  TbPage *badge = tb_ui_show (ui, "badge");

  tb_page_run (badge, &task, "other");
  g_assert_true (tb_ui_shows (ui, "The Scan tab is using the reader"));
  tb_ui_click (ui, "Stop It");
  tb_ui_disconnect (ui);
  tb_page_run (badge, &task, "offline");
  tb_ui_assert_status (ui, TB_TONE_ERROR, "No reader");
  g_assert_cmpstr (record.heard->str, ==, "same failed; other failed; run done; offline failed; ");
}

static void
test_closing_while_writing (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (&tb_protocol_em125);
  TbPage *page = start (ui);

  tb_page_run (page, &(TbTask){ .run = run_until_stopped, .flags = TB_TASK_WRITES }, NULL);
  tb_ui_wait_text (ui, "Half way");
  tb_ui_click (ui, "Disconnect");
  tb_ui_answer (ui, "left incomplete", FALSE);
  gtk_window_close (ui->window);
  tb_ui_answer (ui, "left incomplete", FALSE);
  g_assert_true (tb_page_is_busy (page));
  gtk_window_close (ui->window);
  tb_ui_answer (ui, "left incomplete", TRUE);
  tb_ui_wait_until (NULL, g_atomic_int_get (&record.ended) == 1 && ui->window == NULL);
}

static gboolean
always (TbPage *page)
{
  return TRUE;
}

static void
test_unsaved (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (&tb_protocol_em125);
  TbPage *page = tb_ui_show (ui, "badge");

  TB_PAGE_GET_CLASS (page)->has_unsaved = always;
  gtk_widget_activate_action (GTK_WIDGET (page), "win.demo", "s", "uhf");
  tb_ui_wait_idle (ui);
  tb_ui_show (ui, "scan");
  g_assert_true (tb_ui_offers (ui, "badge"));
  g_assert_false (tb_page_is_connected (page));
  gtk_window_close (ui->window);
  tb_ui_answer (ui, "The Badge tab has edits", FALSE);

  TB_PAGE_GET_CLASS (page)->has_unsaved = NULL;
  tb_ui_show (ui, "uhf");
  g_assert_false (tb_ui_offers (ui, "badge"));
  gtk_window_close (ui->window);
  tb_ui_wait_until (NULL, ui->window == NULL);
}

static gboolean
read_id (TbJob *job, gpointer data, GError **error)
{
  return tb_job_do (job, "read-id", NULL, error);
}

static void
test_farewell (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (&tb_protocol_em125);
  g_autoptr (TbSim) sim = tb_sim_ref (ui->sim);

  tb_page_set_farewell (tb_ui_get_page (ui), read_id);
  g_clear_pointer (&ui, tb_ui_free);
  g_assert_cmpuint (tb_sim_count_command (sim, "read-id"), ==, 1);
}

static void
on_chosen (GtkWidget *owner, const char *path, gpointer user_data)
{
  g_autofree char *name = g_path_get_basename (path);

  g_string_append_printf (record.heard, "%s; ", name);
}

static void
save_as (TbUi *ui, const char *name)
{
  static const TbFileKind kinds[] = { { "Text", "txt" }, { "Table", "csv tsv" }, { 0 } };
  g_autofree char *path = tb_test_path (name);

  tb_choose_save (GTK_WIDGET (tb_ui_get_page (ui)), "Save", "tags.csv", kinds, on_chosen, NULL);
  tb_ui_choose_file (ui, path);
}

static void
test_suffix (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (NULL);
  g_autofree char *existing = tb_test_file ("old.csv", "kept");

  start (ui);
  g_assert_true (g_file_test (existing, G_FILE_TEST_EXISTS));
  save_as (ui, "old");
  tb_ui_answer (ui, "Replace “old.csv”?", FALSE);
  save_as (ui, "named.xlsx");
  save_as (ui, "new");
  tb_ui_wait_until (ui, g_str_equal (record.heard->str, "named.xlsx; new.csv; "));
}

static void
test_hex_entry (void)
{
  static const char *const rows[][2] = {
    { "0xa0, 0xA1", "A0A1" }, { "Ａ０ａ１", "A0A1" }, { "A0", NULL },
    { "A0A1A2", NULL },       { "A0 G1", NULL },
  };
  g_autoptr (TbHexEntry) entry = g_object_ref_sink (TB_HEX_ENTRY (tb_hex_entry_new (2, "A word")));

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    guint8 bytes[2];

    gtk_editable_set_text (GTK_EDITABLE (entry), rows[i][0]);
    g_assert_cmpint (gtk_widget_has_css_class (GTK_WIDGET (entry), "error"), ==,
                     rows[i][1] == NULL);
    g_assert_cmpint (tb_hex_entry_read (entry, bytes, NULL), ==, rows[i][1] != NULL);
    if (rows[i][1] != NULL)
      tb_assert_hex (bytes, 2, rows[i][1]);
  }
}

static void
test_prefs (void)
{
  static const struct {
    const char *file;
    int width;
    gboolean rewritten;
  } rows[] = {
    { "[tagbench]\nversion=1\n[window]\nwidth=900\n", 900, TRUE },
    { "\xEF\xBB\xBF[window]\r\nwidth = 900\r\n", 900, TRUE },
    { "[window]\nwidth=wide\n", -1, TRUE },
    { "\x01 not a key file", -1, TRUE },
    { "[tagbench]\nversion=2\n[window]\nwidth=900\n", -1, FALSE },
  };
  g_autofree char *path = tb_file_config_path ("window.ini");

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_assert_true (g_file_set_contents (path, rows[i].file, -1, NULL));
    g_assert_cmpint (tb_prefs_get_int ("window", "width", -1), ==, rows[i].width);
    tb_prefs_set_int ("window", "width", 1000);
    tb_prefs_close ();

    g_autofree char *saved = tb_file_load_text (path, TB_MIB, NULL);

    if (rows[i].rewritten)
      g_assert_true (strstr (saved, "width=1000") != NULL && strstr (saved, "version=1") != NULL);
    else
      g_assert_cmpstr (saved, ==, rows[i].file);
  }
}

int
main (int argc, char **argv)
{
  tb_ui_init (&argc, &argv);
  g_test_add_data_func ("/page/jobs", &runners[0], test_order_and_questions);
  g_test_add_data_func ("/page/disk-work", &runners[1], test_order_and_questions);
  g_test_add_func ("/page/refusals", test_refusals);
  g_test_add_func ("/page/closing-while-writing", test_closing_while_writing);
  g_test_add_func ("/page/unsaved", test_unsaved);
  g_test_add_func ("/page/farewell", test_farewell);
  g_test_add_func ("/page/suffix", test_suffix);
  g_test_add_func ("/page/hex-entry", test_hex_entry);
  g_test_add_func ("/page/prefs", test_prefs);
  return g_test_run ();
}
