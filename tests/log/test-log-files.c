/* Saving, recording, opening and decoding frames in the real window. */
#include "app/log/tb-log-pane.h"
#include "log/tb-test-pane.h"
#include "store/inspect/tb-capture.h"

#define KEY "\xA1\xB2\xC3\xD4\xE5\xF6"
#define AUTHENTICATE "03 01 00 02 01 60 A1 B2 C3 D4 E5 F6"

static char *
choose (TbUi *ui, const char *button, const char *name)
{
  char *path = tb_test_path (name);

  tb_ui_click (ui, button);
  tb_ui_choose_file (ui, path);
  tb_ui_wait_idle (ui);
  return path;
}

static gboolean
file_has (const char *path, const char *bytes)
{
  g_autofree char *contents = NULL;
  gsize size = 0;

  g_assert_true (g_file_get_contents (path, &contents, &size, NULL));
  return memmem (contents, size, bytes, strlen (bytes)) != NULL;
}

static void
test_save_and_open (void)
{
  g_autoptr (TbUi) ui = tb_pane_new_quiet ();

  tb_pane_send (ui, "0A 01");
  tb_pane_send (ui, AUTHENTICATE);

  g_autofree char *masked = choose (ui, "log_save", "<b>masked&.pcapng");

  tb_ui_wait_text (ui, "Saved <b>masked&.pcapng. Keys and passwords are masked.");
  g_assert_false (file_has (masked, KEY));
  tb_ui_click (ui, "log_menu");
  tb_ui_click (ui, "Keep Keys and Passwords in Files");

  g_autofree char *kept = choose (ui, "log_save", "kept.pcapng");

  tb_ui_wait_text (ui, "with its keys and passwords");
  g_assert_true (file_has (kept, KEY));

  tb_ui_click (ui, "log_clear");
  tb_ui_open_file (ui, masked);
  g_assert_cmpstr (tb_ui_text (ui, "opened_title"), ==, "<b>masked&.pcapng · LS68");
  g_assert_null (tb_ui_peek (ui, "decode_reader"));
  tb_pane_wait_count (ui, 4);
  tb_pane_wait_text (ui, "log_view", "OK: Serial number D1373F55");

  tb_pane_select (ui, 2, TB_SELECT_ONLY);
  tb_pane_choose (ui, "Send Again");
  tb_ui_wait_text (ui, "key or password was masked");
  g_assert_cmpuint (tb_sim_count_command (ui->sim, "m1-authenticate"), ==, 1);
  tb_pane_select (ui, 0, TB_SELECT_ONLY);
  tb_pane_choose (ui, "Send Again");
  g_assert_null (tb_ui_peek (ui, "opened_title"));
  tb_pane_wait_count (ui, 2);
}

static void
test_save_some (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (NULL);

  tb_rows_add (tb_pane_get_live_log (ui),
               TB_ROWS (TB_ASK_SERIAL, TB_SERIAL, TB_READ_BLOCK, TB_NO_CARD));
  tb_pane_select (ui, 1, TB_SELECT_ONLY);
  tb_pane_press (ui, GDK_KEY_Menu, 0);

  g_autofree char *selected = choose (ui, "Save Selected Rows…", "selected.txt");

  g_assert_true (file_has (selected, TB_SERIAL));
  g_assert_false (file_has (selected, "TX 55"));

  tb_ui_click (ui, "Errors Only");
  tb_ui_click (ui, "log_menu");

  g_autofree char *shown = choose (ui, "Save Filtered Rows…", "shown.csv");

  g_assert_true (file_has (shown, "No card in the field"));
  g_assert_false (file_has (shown, "D1373F55"));

  g_free (choose (ui, "log_save", "missing/frames.pcapng"));
  g_assert_cmpint (tb_status_bar_get_tone (TB_STATUS_BAR (tb_ui_find (ui, "log_status"))), ==,
                   TB_TONE_ERROR);
}

static void
count_row (const TbRow *row, gpointer count)
{
  ++*(guint *) count;
}

static guint
count_recorded (const char *path)
{
  g_auto (TbCaptureInfo) info = { 0 };
  guint count = 0;

  g_assert_true (tb_capture_read (path, count_row, &count, &info, NULL, NULL));
  g_assert_cmpuint (info.baud, ==, 57600);
  return count;
}

static void
test_record (void)
{
  g_autoptr (TbUi) ui = tb_pane_new_quiet ();

  g_free (choose (ui, "log_record", "missing/run.pcapng"));
  tb_ui_wait_text (ui, "Nothing more is being recorded.");
  g_assert_cmpstr (tb_ui_text (ui, "log_record"), ==, "Record…");

  g_autofree char *path = choose (ui, "log_record", "run.pcapng");

  g_assert_cmpstr (tb_ui_text (ui, "log_record"), ==, "● Recording");
  tb_pane_send (ui, AUTHENTICATE);
  g_assert_cmpuint (count_recorded (path), ==, 2);
  g_free (choose (ui, "log_save", "run.pcapng"));
  tb_ui_wait_text (ui, "that file is being recorded to");
  tb_ui_click (ui, "log_clear");
  tb_pane_send (ui, "0A 01");
  tb_ui_click (ui, "log_record");
  tb_ui_wait_text (ui, "Saved run.pcapng.");
  tb_pane_send (ui, "0A 01");
  g_assert_cmpuint (count_recorded (path), ==, 4);
  g_assert_false (file_has (path, KEY));

  g_autofree char *unstopped = choose (ui, "log_record", "unstopped.pcapng");

  tb_pane_send (ui, "0A 01");
  g_clear_pointer (&ui, tb_ui_free);
  g_assert_cmpuint (count_recorded (unstopped), ==, 2);
}

static void
test_decode (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (NULL);

  tb_ui_click (ui, "Decode Hex…");
  tb_ui_type (ui, "hex_text",
              "[10:02:11.204] 发送：55 55 00 00 00 03 0A 01 08\n"
              "[10:02:11.213] 接收：0x55,0x55,0x00,0x00,0x00,0x06,\n0x00,0xD1,0x37,0x3F,0x55,0x8B");
  tb_ui_assert_accessible (ui);
  tb_ui_click (ui, "decode_button");
  tb_pane_wait_text (ui, "log_view", "Bad checksum 8B, expected 8A");
  g_assert_cmpstr (tb_ui_text (ui, "opened_title"), ==, "Pasted hex · LS68");
  tb_ui_assert_accessible (ui);
  tb_ui_assert_fits (ui);
  tb_ui_choose (ui, "decode_reader", "UHF");
  tb_pane_wait_text (ui, "log_view", "bytes that are no frame");

  gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (ui->window)), "5555000000030A0108");
  gtk_widget_activate_action (tb_ui_find (ui, "log_view"), "log.paste", NULL);
  tb_pane_wait_text (ui, "log_view", "TX\n55 55 00 00 00 03 0A 01 08\nReader serial number");
  tb_ui_choose (ui, "decode_direction", "RX");
  tb_pane_wait_text (ui, "log_view", "RX\n55 55 00 00 00 03 0A 01 08");

  g_assert_false (tb_ui_shows (ui, "No reader at hand?"));
  tb_ui_click (ui, "Back to Live Log");
  tb_pane_wait_count (ui, 0);
  tb_ui_wait_text (ui, "No reader at hand?");
}

static void
test_open_bad_file (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (NULL);

  g_free (tb_test_file ("letter.txt", "Dear Sir, your readers will ship shortly.\n"));
  g_free (choose (ui, "Open Capture…", "letter.txt"));
  tb_pane_wait_text (ui, "log_status", "holds no bytes in hex");
  g_assert_null (tb_ui_peek (ui, "opened_title"));
}

static void
test_rate_file (void)
{
  static const struct {
    const char *name, *head;
    int rating;
  } files[] = {
    { "terminal.txt", TB_ASK_SERIAL "\r\n" TB_SERIAL "\r\n", 60 },
    { "damaged.PCAPNG", "", 50 },
    { "animals.txt", "999000000000001\n999000000000002\n", 5 },
    { "\xFF.log", "", 5 },
    { "card.eml", "00000000000000000000000000000000\nFFFFFFFFFFFFFF078069FFFFFFFFFFFF\n", 20 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (files); i++) {
    g_autoptr (GBytes) head = g_bytes_new_static (files[i].head, strlen (files[i].head));

    g_assert_cmpint (tb_log_pane_rate_file (files[i].name, head), ==, files[i].rating);
  }
}

int
main (int argc, char **argv)
{
  tb_ui_init (&argc, &argv);
  g_test_add_func ("/log/files/save-and-open", test_save_and_open);
  g_test_add_func ("/log/files/save-some", test_save_some);
  g_test_add_func ("/log/files/record", test_record);
  g_test_add_func ("/log/files/decode", test_decode);
  g_test_add_func ("/log/files/open-bad", test_open_bad_file);
  g_test_add_func ("/log/files/rate", test_rate_file);
  return g_test_run ();
}
