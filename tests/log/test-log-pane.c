/* The frame log's list, explanation and filter, and the send line, in the real window. */
#include "app/widgets/tb-plot.h"
#include "log/tb-test-pane.h"

#define BAD_SERIAL "RX 55 55 00 00 00 06 00 D1 37 3F 55 00"
#define KILL_TAG "86 00 12 34 56 78"

/* Eight rows: an answer, a refusal, a bad checksum, junk and a time-out. */
static TbUi *
new_with_rows (void)
{
  TbUi *ui = tb_ui_new (NULL);
  TbFrameLog *log = tb_pane_get_live_log (ui);

  tb_ui_wait_text (ui, "Every byte to and from a reader appears here.");
  tb_rows_add (log, TB_ROWS (TB_ASK_SERIAL, TB_SERIAL, TB_READ_BLOCK, TB_NO_CARD, TB_ASK_SERIAL,
                             BAD_SERIAL, "RX 01 02 03", TB_READ_BLOCK));
  tb_frame_log_mark_unanswered (log, 7);
  tb_ui_click (ui, "log_enlarge");
  tb_pane_wait_count (ui, 8);
  return ui;
}

static guint64
current_row (TbUi *ui)
{
  return tb_log_view_get_selection (tb_pane_get_view (ui))->current;
}

static gboolean
is_following (TbUi *ui)
{
  return gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (tb_ui_find (ui, "log_follow")));
}

static void
test_rows (void)
{
  static const char *const lines[] = {
    "03:04:05.000\nTX\n55 55 00 00 00 03 0A 01 08\nReader serial number",
    "03:04:05.005\nRX\n55 55 00 00 00 06 00 D1 37 3F 55 8A\n↳ OK: Serial number D1373F55\n5.0 ms",
    "↳ ⚠ No card in the field (01)",
    "⚠ Bad checksum 00, expected 8A",
    "01 02 03\n⚠ 3 bytes that are no frame",
    "Block 1\nNo reply",
  };
  g_autoptr (TbUi) ui = new_with_rows ();

  for (guint i = 0; i < G_N_ELEMENTS (lines); i++)
    tb_pane_wait_text (ui, "log_view", lines[i]);
  g_assert_cmpstr (tb_ui_text (ui, "log_counts"), ==, "8 rows · 3 errors · 1 time-out");

  tb_ui_click (ui, "log_menu");
  tb_ui_click (ui, "Time Since the First Row");
  tb_pane_wait_text (ui, "log_view", " 0.0350\nTX");
  tb_ui_click (ui, "log_menu");
  tb_ui_click (ui, "Time Since the Row Above");
  tb_pane_wait_text (ui, "log_view", "+0.0050\nTX");

  tb_ui_click (ui, "reply_times");
  tb_ui_wait_text (ui, "Fastest 5.0 ms, median 5.0 ms, slowest 5.0 ms");
  g_assert_cmpuint (tb_plot_get_count (TB_PLOT (tb_ui_find (ui, "reply_plot"))), ==, 3);
}

/* The reply to an M1 read, of 24 bytes, is the commonest long frame. GNOME's text is 11 points. */
static void
test_block_fits (void)
{
  g_object_set (gtk_settings_get_default (), "gtk-font-name", "Sans 11", NULL);

  g_autoptr (TbUi) ui = new_with_rows ();
  g_autofree char *hex = g_strnfill (24 * 3 - 1, '0');

  tb_pane_wait_text (ui, "log_view", "No reply");

  GtkWidget *bytes = tb_ui_find (ui, "bytes");
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (bytes, hex);
  int width = 0;

  pango_layout_get_pixel_size (layout, &width, NULL);
  tb_ui_wait_until (ui, gtk_widget_get_width (bytes) >= width);
  gtk_settings_reset_property (gtk_settings_get_default (), "gtk-font-name");
}

static gboolean
is_background (PangoAttribute *attribute, gpointer range)
{
  if (attribute->klass->type == PANGO_ATTR_BACKGROUND)
    g_string_append_printf (range, "%u-%u", attribute->start_index, attribute->end_index);
  return FALSE;
}

static void
test_explanation (void)
{
  g_autoptr (TbUi) ui = new_with_rows ();
  g_autoptr (GString) highlighted = g_string_new (NULL);

  tb_pane_select (ui, 5, TB_SELECT_ONLY);
  g_assert_cmpstr (tb_ui_text (ui, "frame_parts"), ==,
                   "Header\n55 55 00\nAddress\n0\nLength\n6\nStatus\n00 · OK\n"
                   "Serial number\nD1373F55\nChecksum\n00 is wrong; expected 8A");
  tb_ui_select (ui, "frame_parts", 4);
  pango_attr_list_filter (gtk_label_get_attributes (GTK_LABEL (tb_ui_find (ui, "frame_bytes"))),
                          is_background, highlighted);
  g_assert_cmpstr (highlighted->str, ==, "21-32");
  tb_ui_assert_accessible (ui);
  tb_ui_assert_fits (ui);

  tb_ui_click (ui, "Request ↑");
  g_assert_cmpuint (current_row (ui), ==, 4);
  tb_pane_press (ui, GDK_KEY_Home, 0);
  tb_ui_click (ui, "Reply ↓");
  g_assert_cmpuint (current_row (ui), ==, 1);
  g_assert_false (is_following (ui));
  tb_pane_press (ui, GDK_KEY_Escape, 0);
  g_assert_null (tb_ui_peek (ui, "frame_detail"));
  g_assert_true (is_following (ui));
}

static void
test_filter (void)
{
  static const struct {
    const char *text;
    guint count;
  } searches[] = {
    { "no card", 1 }, { "0x0A,0x01", 2 }, { "D1 ?? 3F", 2 }, { "m1-read", 3 }, { "", 8 }
  };
  g_autoptr (TbUi) ui = new_with_rows ();

  for (guint i = 0; i < G_N_ELEMENTS (searches); i++) {
    tb_ui_type (ui, "log_filter", "<b>nothing");
    tb_ui_wait_text (ui, "No frame passes the filter.");
    tb_ui_type (ui, "log_filter", searches[i].text);
    tb_pane_wait_count (ui, searches[i].count);
  }
  tb_ui_click (ui, "Errors Only");
  tb_ui_wait_text (ui, "4 of 8 rows");
  tb_ui_click (ui, "filter_menu");
  tb_ui_click (ui, "Sent (TX)");
  tb_pane_wait_count (ui, 1);
  gtk_widget_activate_action (tb_ui_find (ui, "filter_menu"), "filter.command", "s",
                              "serial-number");
  g_assert_cmpstr (tb_ui_text (ui, "filter_choice"), ==, "TX · Reader serial number");
  tb_ui_click (ui, "Show All");
  tb_pane_wait_count (ui, 8);

  tb_pane_select (ui, 3, TB_SELECT_ONLY);
  tb_pane_choose (ui, "Show Only This Command");
  tb_pane_wait_count (ui, 3);
}

static void
test_follow_pause_clear (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (NULL);
  TbFrameLog *log = tb_pane_get_live_log (ui);

  tb_rows_add_records (log, 1000);
  tb_pane_wait_text (ui, "log_view", "00 00 03 E7 01");
  gtk_adjustment_set_value (gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (tb_pane_get_view (ui))),
                            0);
  g_assert_false (is_following (ui));
  tb_rows_add_records (log, 2000);
  tb_pane_wait_count (ui, 3000);
  tb_pane_wait_text (ui, "log_view", "03:04:05.000");
  tb_ui_click (ui, "Follow");
  tb_pane_wait_text (ui, "log_view", "00 00 07 CF 01");

  tb_ui_click (ui, "Pause");
  tb_rows_add_records (log, 1000);
  tb_ui_wait_text (ui, "4000 rows");
  tb_pane_wait_count (ui, 3000);
  tb_ui_click (ui, "Pause");
  tb_pane_wait_count (ui, 4000);

  tb_pane_select (ui, 0, TB_SELECT_ONLY);
  tb_frame_log_set_cap (log, 1);
  tb_ui_wait_text (ui, "its oldest 3072 rows have gone");
  g_assert_null (tb_ui_peek (ui, "frame_detail"));
  tb_ui_click (ui, "log_clear");
  tb_pane_wait_count (ui, 0);
  g_assert_null (tb_ui_peek (ui, "log_notice"));
}

static void
assert_clipboard (TbUi *ui, const char *expected)
{
  g_auto (GValue) text = G_VALUE_INIT;

  g_value_init (&text, G_TYPE_STRING);
  g_assert_true (gdk_content_provider_get_value (
      gdk_clipboard_get_content (gtk_widget_get_clipboard (GTK_WIDGET (ui->window))), &text, NULL));
  g_assert_cmpstr (g_value_get_string (&text), ==, expected);
}

static void
test_copy (void)
{
  static const char *const copies[][2] = {
    { "Copy as Hex", "55 55 00 00 00 03 0A 01 08" },
    { "Copy as C Array",
      "const uint8_t frame[] = { 0x55, 0x55, 0x00, 0x00, 0x00, 0x03, 0x0A, 0x01, 0x08 };" },
    { "Copy as Python Bytes", "b\"\\x55\\x55\\x00\\x00\\x00\\x03\\x0a\\x01\\x08\"" },
    { "Copy as Command Line", "tagbench-cli --reader ls68 call serial-number" },
    { "Copy Rows",
      "2024-01-02 03:04:05.000 TX 55 55 00 00 00 03 0A 01 08  # Reader serial number\n" },
  };
  g_autoptr (TbUi) ui = new_with_rows ();

  tb_pane_select (ui, 0, TB_SELECT_ONLY);
  for (guint i = 0; i < G_N_ELEMENTS (copies); i++) {
    tb_pane_choose (ui, copies[i][0]);
    assert_clipboard (ui, copies[i][1]);
  }
  tb_pane_select (ui, 2, TB_SELECT_ONLY);
  tb_pane_press (ui, GDK_KEY_Down, GDK_SHIFT_MASK);
  tb_pane_select (ui, 2, TB_SELECT_TOGGLE);
  tb_pane_select (ui, 6, TB_SELECT_TOGGLE);
  tb_pane_choose (ui, "Copy as Hex");
  assert_clipboard (ui, "55 55 00 00 00 02 01 03\n01 02 03");

  tb_rows_add_records (tb_pane_get_live_log (ui), 20000);
  tb_pane_wait_count (ui, 20008);
  tb_pane_press (ui, GDK_KEY_a, GDK_CONTROL_MASK);
  tb_pane_choose (ui, "Copy Rows");
  tb_ui_wait_text (ui, "Nothing was copied");
}

static void
assert_recalls (TbUi *ui, int step, const char *text, gboolean raw)
{
  gtk_widget_activate_action (tb_ui_find (ui, "send_entry"), "send.recall", "i", step);
  g_assert_cmpstr (gtk_editable_get_text (GTK_EDITABLE (tb_ui_find (ui, "send_entry"))), ==, text);
  g_assert_cmpint (gtk_check_button_get_active (GTK_CHECK_BUTTON (tb_ui_find (ui, "Raw"))), ==,
                   raw);
}

static void
test_send (void)
{
  static const char *const spellings[] = { "03 02 00 02 01", "0302000201",
                                           "0x03, 0x02, 0x00, 0x02, 0x01", "０３　02-00-02-01" };
  g_autoptr (TbUi) ui = tb_pane_new_quiet ();
  guint before = tb_sim_count_exchanges (ui->sim);

  for (guint i = 0; i < G_N_ELEMENTS (spellings); i++) {
    tb_ui_type (ui, "send_entry", spellings[i]);
    g_assert_cmpstr (tb_ui_text (ui, "send_preview"), ==, "55 55 00 00 00 06 03 02 00 02 01 04");
  }
  tb_pane_send (ui, "0A 0G");
  tb_pane_wait_text (ui, "send_meaning", "G");
  g_assert_true (gtk_widget_has_css_class (tb_ui_find (ui, "send_entry"), "error"));
  g_assert_false (gtk_widget_is_sensitive (tb_ui_find (ui, "send_button")));
  g_assert_cmpuint (tb_sim_count_exchanges (ui->sim), ==, before);

  tb_pane_send (ui, "0a01");
  tb_pane_send (ui, "0a01");
  g_assert_cmpstr (tb_ui_text (ui, "send_meaning"), ==, "Reply: OK: Serial number D1373F55");
  tb_ui_click (ui, "Raw");
  tb_pane_send (ui, "55 55 00 00 00 03 01 09 0B");
  tb_pane_wait_text (ui, "send_meaning", "B2 5F 20 CF");
  tb_ui_click (ui, "Raw");

  tb_ui_type (ui, "send_entry", "01");
  assert_recalls (ui, -1, "55 55 00 00 00 03 01 09 0B", TRUE);
  assert_recalls (ui, -1, "0a01", FALSE);
  assert_recalls (ui, -1, "01 03", FALSE);
  assert_recalls (ui, -1, "01 03", FALSE);
  assert_recalls (ui, 3, "01", FALSE);

  tb_pane_select (ui, 1, TB_SELECT_ONLY);
  tb_pane_choose (ui, "Send Again");
  tb_pane_wait_count (ui, 8);
  g_assert_cmpuint (tb_sim_count_exchanges (ui->sim), ==, before + 4);

  tb_ui_disconnect (ui);
  g_assert_false (gtk_widget_is_sensitive (tb_ui_find (ui, "send_entry")));
  tb_pane_wait_count (ui, 8);
}

static void
test_send_fails (void)
{
  g_autoptr (TbUi) ui = tb_pane_new_quiet ();

  tb_sim_take_all (ui->sim);
  tb_pane_send (ui, "01 09");
  tb_pane_wait_text (ui, "send_status", "No card in the field");

  tb_sim_inject (ui->sim, TB_FAULT_LOST, "eeprom-write", 0);
  tb_pane_send (ui, "01 08 00 30 01 AA");
  g_assert_cmpint (tb_status_bar_get_tone (TB_STATUS_BAR (tb_ui_find (ui, "send_status"))), ==,
                   TB_TONE_WARNING);
  g_assert_cmpuint (tb_sim_count_command (ui->sim, "eeprom-write"), ==, 1);
  tb_ui_wait_text (ui, "1 time-out");

  tb_pane_send (ui, "01 08 00 30 01 AA");
  tb_pane_wait_text (ui, "send_meaning", "Nothing was read back");
}

static void
test_send_irreversible (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (&tb_protocol_uhf);

  tb_pane_send (ui, KILL_TAG);
  tb_ui_answer (ui, "Kill", FALSE);
  tb_ui_wait_idle (ui);
  g_assert_cmpuint (tb_sim_count_command (ui->sim, "kill"), ==, 0);
  tb_pane_send (ui, KILL_TAG);
  tb_ui_answer (ui, "Kill", TRUE);
  tb_ui_wait_idle (ui);
  g_assert_cmpuint (tb_sim_count_command (ui->sim, "kill"), ==, 1);

  /* The question goes with the reader. */
  tb_pane_send (ui, KILL_TAG);
  tb_ui_disconnect (ui);
  tb_ui_wait_until (ui, !tb_ui_shows (ui, "Send “"));
  g_assert_cmpuint (tb_sim_count_command (ui->sim, "kill"), ==, 1);
}

static void
test_close_while_asking (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (&tb_protocol_uhf);
  g_autoptr (TbSim) sim = tb_sim_ref (ui->sim);

  tb_pane_send (ui, KILL_TAG);
  tb_ui_wait_text (ui, "Send “");
  g_clear_pointer (&ui, tb_ui_free);
  g_assert_cmpuint (tb_sim_count_command (sim, "kill"), ==, 0);
}

static void
test_to_commands (void)
{
  g_autoptr (TbUi) ui = tb_pane_new_quiet ();

  tb_pane_send (ui, "03 02 00 02 01");
  tb_pane_select (ui, 1, TB_SELECT_ONLY);
  tb_pane_choose (ui, "Open in Command Form");
  g_assert_cmpstr (TB_PAGE_GET_CLASS (tb_ui_get_page (ui))->name, ==, "commands");
  tb_ui_wait_text (ui, "Reads 16 bytes from the open sector.");
  tb_pane_select (ui, 0, TB_SELECT_RANGE);
  tb_pane_choose (ui, "Add to Command File");
  g_assert_true (TB_PAGE_GET_CLASS (tb_ui_get_page (ui))->has_unsaved (tb_ui_get_page (ui)));
}

static void
test_to_form_with_no_reader (void)
{
  g_autoptr (TbUi) ui = new_with_rows ();

  tb_pane_select (ui, 3, TB_SELECT_ONLY);
  tb_pane_choose (ui, "Open in Command Form");
  tb_pane_wait_text (ui, "preview", "55 55 00 00 00 06 03 02 00 02 01 04");
}

int
main (int argc, char **argv)
{
  g_setenv ("TZ", "UTC", TRUE);
  tb_ui_init (&argc, &argv);
  g_test_add_func ("/log/pane/rows", test_rows);
  g_test_add_func ("/log/pane/block-fits", test_block_fits);
  g_test_add_func ("/log/pane/explanation", test_explanation);
  g_test_add_func ("/log/pane/filter", test_filter);
  g_test_add_func ("/log/pane/follow-pause-clear", test_follow_pause_clear);
  g_test_add_func ("/log/pane/copy", test_copy);
  g_test_add_func ("/log/send/typed", test_send);
  g_test_add_func ("/log/send/fails", test_send_fails);
  g_test_add_func ("/log/send/irreversible", test_send_irreversible);
  g_test_add_func ("/log/send/close-while-asking", test_close_while_asking);
  g_test_add_func ("/log/pane/to-commands", test_to_commands);
  g_test_add_func ("/log/pane/to-form-with-no-reader", test_to_form_with_no_reader);
  return g_test_run ();
}
