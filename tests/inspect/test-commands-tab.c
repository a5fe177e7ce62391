#include "app/inspect/tb-commands-page.h"
#include "jobs/inspect/tb-log-file.h"
#include "window/tb-test-window.h"

static TbUi *
open_tab (const TbProtocol *protocol)
{
  TbUi *ui = tb_ui_new (protocol);

  tb_ui_show (ui, "commands");
  tb_ui_wait_idle (ui);
  return ui;
}

static void
activate (TbUi *ui, const char *action, const char *target)
{
  g_assert_true (gtk_widget_activate_action (GTK_WIDGET (tb_ui_get_page (ui)), action,
                                             target != NULL ? "s" : NULL, target));
}

static void
send_command (TbUi *ui, const char *name)
{
  tb_ui_enter (ui, "search", name);
  tb_ui_click (ui, "send_command");
  tb_ui_wait_idle (ui);
}

static void
test_form (void)
{
  g_autoptr (TbUi) ui = open_tab (&tb_protocol_ls68);

  tb_ui_present (ui, "mfc1k-used", 0);
  send_command (ui, "a-find");
  tb_ui_assert_status (ui, TB_TONE_ERROR, "need auto-scan off");
  send_command (ui, "0103");
  send_command (ui, "a-find");
  tb_ui_enter (ui, "search", "m1-authenticate");
  g_assert_null (tb_ui_peek (ui, "m1-read"));
  g_assert_false (gtk_widget_is_sensitive (tb_ui_find (ui, "send_command")));
  tb_ui_type (ui, "field-sector", "40");
  tb_ui_wait_text (ui, "from 0 to 39");
  tb_ui_type (ui, "field-sector", "2");
  tb_ui_enter (ui, "field-block", "1");
  tb_ui_wait_idle (ui);

  tb_ui_enter (ui, "search", "m1-read");
  tb_ui_wait_text (ui, "55 55 00 00 00 06 03 02 00 02 01 04");
  tb_ui_click (ui, "send_command");
  tb_ui_wait_text (ui, "Reply: OK: Data 30313233343536373839414243444546");
  activate (ui, "page.copy-as", "cli");
  tb_ui_assert_status (ui, TB_TONE_PLAIN, "call m1-read addressing=relative sector=2 block=1");
  tb_ui_assert_accessible (ui);
}

static void
test_every_form (void)
{
  g_autoptr (TbUi) ui = open_tab (NULL);

  for (guint i = 0; tb_protocols[i] != NULL; i++) {
    gtk_drop_down_set_selected (GTK_DROP_DOWN (tb_ui_find (ui, "Whose commands to show")), i);

    GtkListBox *list = GTK_LIST_BOX (tb_ui_find (ui, "command_list"));
    GtkLabel *heading = GTK_LABEL (tb_ui_find (ui, "heading"));

    for (int n = 0; tb_protocols[i]->commands[n].name != NULL; n++) {
      gtk_list_box_select_row (list, gtk_list_box_get_row_at_index (list, n));
      g_assert_true (
          g_str_has_suffix (gtk_label_get_text (heading), tb_protocols[i]->commands[n].name));
    }
  }
}

static void
test_irreversible (void)
{
  g_autoptr (TbUi) ui = open_tab (&tb_protocol_uhf);

  tb_ui_enter (ui, "search", "kill destroys");
  tb_ui_type (ui, "field-password", "87654321");
  for (guint yes = 0; yes < 2; yes++) {
    tb_ui_click (ui, "send_command");
    tb_ui_answer (ui, "never answer again", (gboolean) yes);
    tb_ui_wait_idle (ui);
    g_assert_cmpuint (tb_sim_count_command (ui->sim, "kill"), ==, yes);
  }
}

static void
test_command_file (void)
{
  g_autoptr (TbUi) ui = open_tab (&tb_protocol_ls68);
  g_autofree char *path = tb_test_path ("plan.ini");

  activate (ui, "page.example", "ls68-m1-wallet-init.ini");
  tb_ui_click (ui, "run_all");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "Steps passed: 8; failed: 0.");

  tb_ui_select (ui, "steps", 7);
  tb_ui_type (ui, "step_expect", "balance=101");
  tb_ui_click (ui, "run_all");
  tb_ui_assert_status (ui, TB_TONE_ERROR, "Step 8");
  tb_ui_click (ui, "Send step 8");
  tb_ui_assert_status (ui, TB_TONE_ERROR, "balance is 100, but 101 was expected");
  g_assert_cmpuint (tb_sim_count_command (ui->sim, "m1-wallet-init"), ==, 2);
  g_assert_cmpuint (tb_sim_count_command (ui->sim, "m1-wallet-balance"), ==, 3);
  tb_ui_assert_accessible (ui);
  tb_ui_assert_fits (ui);
  tb_ui_click (ui, "clear_replies");
  g_assert_null (strstr (tb_ui_text (ui, "steps"), "✗"));

  tb_ui_click (ui, "Move the step up");
  activate (ui, "page.new", NULL);
  tb_ui_answer (ui, "unsaved", FALSE);
  tb_ui_click (ui, "save_file");
  tb_ui_choose_file (ui, path);
  tb_ui_assert_status (ui, TB_TONE_GOOD, "saved");

  g_autofree char *text = tb_file_load_text (path, TB_MIB, NULL);

  g_assert_nonnull (strstr (text, "expect=balance=101\n\n[Initialise the wallet]"));
  activate (ui, "page.new", NULL);
  tb_ui_wait_text (ui, "No Steps Yet");
  tb_ui_open_file (ui, path);
  tb_ui_wait_text (ui, "M1: Initialise a Wallet");
}

static void
test_repeat (void)
{
  g_autoptr (TbUi) ui = open_tab (&tb_protocol_em125);
  guint before = tb_sim_count_command (ui->sim, "read-id");

  tb_ui_click (ui, "add_to_file");
  tb_ui_click (ui, "repeat");
  tb_ui_type (ui, "interval", "10");
  tb_ui_click (ui, "run_all");
  tb_ui_wait_until (ui, tb_sim_count_command (ui->sim, "read-id") >= before + 3);
  tb_ui_click (ui, "Remove the step");
  tb_ui_click (ui, "Stop");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "failed: 0");
}

static void
test_from_log (void)
{
  g_autoptr (TbUi) ui = open_tab (&tb_protocol_ls68);
  g_autoptr (TbFrameLog) log = tb_frame_log_new ();
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (guint64));
  g_auto (TbDecodeResult) result = { 0 };
  TbPage *page = tb_ui_get_page (ui);
  TbMessage request;
  TbRowCopy copy;

  tb_log_decode_text (log,
                      "55550000000D030100020161A0A1A2A3A4A56C 55550000000206 04\n"
                      "55550000000D0301000201602A2A2A2A00016D",
                      &(TbDecodeOptions){ 0 }, &result, NULL, NULL);
  tb_frame_log_parse (log, 0, &copy, &request, NULL);
  TB_PAGE_GET_CLASS (page)->show_request (page, &request);
  tb_ui_wait_text (ui, "55 55 00 00 00 0D 03 01 00 02 01 61 A0 A1 A2 A3 A4 A5 6C");
  tb_frame_log_parse (log, 2, &copy, &request, NULL);
  TB_PAGE_GET_CLASS (page)->show_request (page, &request);
  g_assert_false (gtk_widget_is_sensitive (tb_ui_find (ui, "send_command")));

  g_array_append_vals (rows, (guint64[]){ 1, 2 }, 2);
  TB_PAGE_GET_CLASS (page)->add_rows (page, log, rows);
  tb_ui_wait_text (ui, "key-type=b key=${key1}");
  g_assert_cmpstr (gtk_editable_get_text (GTK_EDITABLE (tb_ui_find (ui, "step_status"))), ==, "06");
  g_assert_cmpstr (gtk_editable_get_text (GTK_EDITABLE (tb_ui_find (ui, "values"))), ==,
                   "key1=A0A1A2A3A4A5");
  tb_ui_click (ui, "run_all");
  tb_ui_assert_status (ui, TB_TONE_ERROR, "“masked1” has no value");
  g_assert_cmpuint (tb_sim_count_command (ui->sim, "m1-authenticate"), ==, 0);
}

int
main (int argc, char **argv)
{
  tb_ui_init (&argc, &argv);
  g_test_add_func ("/commands/form", test_form);
  g_test_add_func ("/commands/every-form", test_every_form);
  g_test_add_func ("/commands/irreversible", test_irreversible);
  g_test_add_func ("/commands/command-file", test_command_file);
  g_test_add_func ("/commands/repeat", test_repeat);
  g_test_add_func ("/commands/from-log", test_from_log);
  return g_test_run ();
}
