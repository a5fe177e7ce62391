/* The first screen, the tray, Scan, Badge, and what holds for every tab. */
#include "app/tabs/tb-history.h"
#include "app/tb-pages.h"
#include "app/tb-prefs.h"
#include "app/widgets/tb-verdict.h"
#include "window/tb-test-window.h"

typedef struct {
  const TbProtocol *protocol;
  const char *id;
  gboolean has_badge_tab;
} Demo;

static const Demo demos[] = {
  { &tb_protocol_ls68, "B2 5F 20 CF", TRUE },
  { &tb_protocol_em125, "02 00 B0 97 44", TRUE },
  { &tb_protocol_animal134, "546081050664983", FALSE },
  { &tb_protocol_rw134, "123112233445566", FALSE },
  { &tb_protocol_uhf, "AA BB 30 16 66 05 02 32 22 90 BB CC", FALSE },
};

static const char *
current_tab (TbUi *ui)
{
  return TB_PAGE_GET_CLASS (tb_ui_get_page (ui))->name;
}

static const char *
value_of (TbUi *ui, const char *verdict)
{
  return tb_verdict_get_value (TB_VERDICT (tb_ui_find (ui, verdict)));
}

static void
wait_for_card (TbUi *ui, const char *id)
{
  tb_ui_wait_until (ui, g_str_equal (value_of (ui, "card"), id));
}

static guint
history_length (TbUi *ui)
{
  return g_list_model_get_n_items (
      G_LIST_MODEL (gtk_column_view_get_model (GTK_COLUMN_VIEW (tb_ui_find (ui, "history_view")))));
}

static guint
cards_on (TbSim *sim)
{
  g_autoptr (GPtrArray) cards = tb_sim_list_cards (sim);

  return cards->len;
}

static void
check_every_tab (TbUi *ui)
{
  for (TbPageClass *const *class = tb_pages_list (); *class != NULL; class ++) {
    if (!tb_ui_offers (ui, (*class)->name))
      continue;
    g_test_message ("%s", (*class)->name);
    g_assert_true (gtk_icon_theme_has_icon (
        gtk_icon_theme_get_for_display (gdk_display_get_default ()), (*class)->icon_name));
    tb_ui_show (ui, (*class)->name);
    tb_ui_wait_idle (ui);
    tb_ui_assert_accessible (ui);
    tb_ui_assert_fits (ui);
    tb_ui_assert_all_named (ui);
  }
}

static void
test_demo (gconstpointer data)
{
  const Demo *demo = data;

  tb_prefs_set_boolean ("scan", "continuous", TRUE);

  g_autoptr (TbUi) ui = tb_ui_new (NULL);

  g_assert_cmpstr (current_tab (ui), ==, "start");
  g_assert_false (tb_ui_shows (ui, "Demo bench: simulated"));
  tb_ui_click (ui, demo->protocol->label);
  tb_ui_wait_until (ui, g_str_equal (current_tab (ui), "scan"));
  wait_for_card (ui, demo->id);
  g_assert_true (tb_ui_shows (ui, "Demo bench: simulated"));
  g_assert_false (tb_ui_offers (ui, "start"));
  g_assert_cmpint (tb_ui_offers (ui, "badge"), ==, demo->has_badge_tab);
  g_assert_cmpint (tb_ui_offers (ui, "m1"), ==, demo->protocol == &tb_protocol_ls68);
  check_every_tab (ui);

  tb_ui_show (ui, "scan");
  tb_ui_click (ui, "Disconnect");
  g_assert_cmpstr (current_tab (ui), ==, "start");
  g_assert_false (tb_ui_shows (ui, "Demo bench: simulated"));
}

static void
test_offline_tabs (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (NULL);

  g_assert_false (tb_ui_offers (ui, "cpu"));
  check_every_tab (ui);
}

static void
test_scan_and_log (void)
{
  g_autoptr (TbSim) sim = tb_sim_new (&tb_protocol_em125);
  g_autoptr (TbUi) ui = tb_ui_new_on_pty (sim);
  TbFrameLog *log = tb_page_get_log (tb_ui_get_page (ui));
  TbRowCopy copy;

  g_assert_false (tb_page_is_demo (tb_ui_get_page (ui)));
  tb_ui_present (ui, "em4100", 0);
  tb_ui_click (ui, "Read");
  wait_for_card (ui, "02 00 B0 97 44");
  g_assert_cmpstr (value_of (ui, "decimal"), ==, "0011573060");
  g_assert_cmpstr (value_of (ui, "wiegand"), ==, "176,38724");
  g_assert_cmpuint (tb_frame_log_get_stats (log).end, ==, 2);
  g_assert_true (tb_frame_log_get (log, 0, &copy));
  tb_assert_hex (copy.row.bytes, copy.row.size, "AA01018585BB");
  g_assert_true (tb_frame_log_get (log, 1, &copy));
  tb_assert_hex (copy.row.bytes, copy.row.size, "AA0106000200B0974466BB");

  tb_ui_click (ui, "Copy ID");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "0200B09744");
  tb_ui_click (ui, "Open in Badge");
  g_assert_cmpstr (tb_ui_text (ui, "wiegand26"), ==, "176,38724");
}

static void
test_auto_scan (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (&tb_protocol_ls68);
  GtkSwitch *auto_scan = GTK_SWITCH (tb_ui_find (ui, "Auto-scan"));

  wait_for_card (ui, "B2 5F 20 CF");
  g_assert_true (tb_ui_shows (ui, "LS68 · D1373F55"));
  g_assert_true (gtk_switch_get_active (auto_scan));
  tb_ui_click (ui, "Auto-scan");
  tb_ui_wait_text (ui, "Auto-scan is off");
  g_assert_cmpuint (tb_sim_count_command (ui->sim, "auto-scan-off"), ==, 1);

  tb_ui_present (ui, "ntag213", 1);
  tb_ui_run_for (300);
  g_assert_cmpuint (history_length (ui), ==, 1);
  tb_ui_click (ui, "Start Auto-Scan");
  tb_ui_wait_text (ui, "Open in NTAG");
  g_assert_true (gtk_switch_get_active (auto_scan));
  g_assert_cmpuint (history_length (ui), ==, 2);

  tb_ui_click (ui, "Read");
  tb_ui_wait_until (ui, !gtk_switch_get_active (auto_scan));
  tb_ui_wait_idle (ui);
  tb_ui_run_for (400);
  tb_ui_select (ui, "history_view", history_length (ui) - 1);
  g_assert_cmpstr (value_of (ui, "card"), ==, "B2 5F 20 CF");
  tb_ui_click (ui, "Clear History");
  g_assert_cmpuint (history_length (ui), ==, 0);
  g_assert_true (tb_ui_shows (ui, "Present a card or tag"));
}

static void
test_tray (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (&tb_protocol_ls68);

  tb_ui_click (ui, "Take Off");
  g_assert_cmpuint (cards_on (ui->sim), ==, 0);
  tb_ui_click (ui, "Read");
  tb_ui_assert_status (ui, TB_TONE_ERROR, "card");

  for (guint i = 0; i < 3; i++)
    tb_ui_click (ui, "New Card");
  g_assert_cmpuint (cards_on (ui->sim), ==, 1);
  tb_ui_click (ui, "MIFARE Classic 1K B25F20CF");
  g_assert_cmpuint (cards_on (ui->sim), ==, 1);
  tb_ui_click (ui, "Read");
  tb_ui_wait_idle (ui);
  wait_for_card (ui, "B2 5F 20 CF");

  tb_ui_click (ui, "Simulate");
  tb_ui_click (ui, "Several Cards at Once");
  gtk_menu_button_popdown (GTK_MENU_BUTTON (tb_ui_find (ui, "Simulate")));
  for (guint i = 0; i < 20; i++)
    tb_ui_click (ui, "New Card");
  g_assert_cmpuint (cards_on (ui->sim), ==, 21);
  tb_ui_assert_fits (ui);

  tb_ui_click (ui, "Simulate");
  tb_ui_click (ui, "Unplug the Reader");
  tb_ui_wait_text (ui, "Connection lost");
  tb_ui_click (ui, "Reconnect");
  tb_ui_wait_text (ui, "LS68 · D1373F55");
  g_assert_cmpuint (cards_on (ui->sim), ==, 21);
}

static void
test_put_on_bench (void)
{
  g_autoptr (TbSim) sim = tb_sim_new (&tb_protocol_em125);
  g_autoptr (TbUi) ui = tb_ui_new_on_pty (sim);
  g_autoptr (TbSimCard) card = tb_sim_card_create ("mfc1k", 0);

  tb_page_put_on_bench (tb_ui_get_page (ui), card->image);
  tb_ui_answer (ui, "real reader", FALSE);
  g_assert_null (tb_ui_get_demo (ui));
  tb_card_image_set_uid (card->image, (const guint8[]){ 1, 2, 3, 4 }, 4);
  tb_page_put_on_bench (tb_ui_get_page (ui), card->image);
  tb_ui_answer (ui, "real reader", TRUE);
  wait_for_card (ui, "01 02 03 04");
  g_assert_true (tb_page_is_demo (tb_ui_get_page (ui)));
}

static void
test_keyboard_model (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (NULL);

  /* As the window opens, with whatever has the focus then. */
  tb_ui_wedge (ui, "b25f20cf");
  wait_for_card (ui, "B2 5F 20 CF");
  g_assert_cmpstr (gtk_editable_get_text (GTK_EDITABLE (tb_ui_find (ui, "port"))), ==, "");

  /* A reader's Enter presses nothing, even after what is no ID. */
  gtk_widget_grab_focus (tb_ui_find (ui, "Clear History"));
  tb_ui_wedge (ui, "04A1B2C3D4E580");
  tb_ui_wedge (ui, "not-a-card");
  wait_for_card (ui, "04 A1 B2 C3 D4 E5 80");
  g_assert_cmpuint (history_length (ui), ==, 2);
}

static void
test_badge_forms (void)
{
  static const struct {
    const char *form, *typed, *uid, *decimal, *wiegand26, *dez14;
  } rows[] = {
    { "uid", "11 22 33 44 55", "11 22 33 44 55", "0573785173", "051,17493", "00073588229205" },
    { "decimal", "11573060", "00B09744", "11573060", "176,38724", "" },
    { "wiegand26", "176,38724", "", "", "176,38724", "" },
    { "unique", "8844CC22AA", "1122334455", "0573785173", "051,17493", "00073588229205" },
    { "decimal", "4294967296", "", "4294967296", "", "" },
  };
  g_autoptr (TbUi) ui = tb_ui_new (NULL);

  tb_ui_show (ui, "badge");
  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    const char *expected[][2] = { { "uid", rows[i].uid },
                                  { "decimal", rows[i].decimal },
                                  { "wiegand26", rows[i].wiegand26 },
                                  { "dez14", rows[i].dez14 } };

    tb_ui_type (ui, rows[i].form, rows[i].typed);
    for (guint form = 0; form < G_N_ELEMENTS (expected); form++)
      g_assert_cmpstr (gtk_editable_get_text (GTK_EDITABLE (tb_ui_find (ui, expected[form][0]))),
                       ==, expected[form][1]);
  }
  g_assert_true (gtk_widget_has_css_class (tb_ui_find (ui, "decimal"), "error"));
  g_assert_true (tb_ui_shows (ui, "4294967295"));
}

static void
test_badge_modes (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (&tb_protocol_em125);

  tb_ui_show (ui, "badge");
  tb_ui_click (ui, "Read");
  tb_ui_wait_text (ui, "0011573060");
  tb_ui_click (ui, "Take Off");
  tb_ui_click (ui, "Read");
  tb_ui_wait_idle (ui);
  g_assert_false (tb_ui_shows (ui, "0011573060"));

  tb_ui_click (ui, "Listen");
  tb_sim_set_pushing (ui->sim, TRUE);
  tb_ui_present (ui, "em4100", 0);
  tb_ui_wait_text (ui, "0011573060");
  g_assert_cmpuint (tb_sim_count_exchanges (ui->sim), ==, 2);
  tb_ui_click (ui, "On Click");
  tb_ui_click (ui, "clear_badge");
  tb_ui_present (ui, "em4100", 0);
  tb_ui_run_for (300);
  g_assert_false (tb_ui_shows (ui, "0011573060"));

  tb_sim_set_pushing (ui->sim, FALSE);
  tb_ui_click (ui, "Keep Reading");
  tb_ui_wait_text (ui, "0011573060");
}

static void
test_badge_on_ls68 (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (&tb_protocol_ls68);

  tb_ui_show (ui, "badge");
  tb_ui_present (ui, "em4100", 0);
  tb_ui_click (ui, "Read");
  tb_ui_wait_text (ui, "0011573060");
  g_assert_cmpuint (tb_sim_count_command (ui->sim, "lf-serial"), ==, 1);

  tb_ui_present (ui, "em4x05", 0);
  tb_ui_click (ui, "Read");
  tb_ui_click (ui, "Read All Blocks");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "but block 2");
  g_assert_true (tb_ui_shows (ui, "Block 6\n5F 80 01 00"));
  g_assert_true (tb_ui_shows (ui, "Block 2\n?? ?? ?? ??"));
  tb_ui_assert_accessible (ui);

  /* Another tag's block is never shown under this one's serial number. */
  tb_ui_present (ui, "em4x05", 1);
  tb_ui_type (ui, "block", "6");
  tb_ui_click (ui, "Read Block");
  tb_ui_assert_status (ui, TB_TONE_ERROR, NULL);
  g_assert_true (tb_ui_shows (ui, "Block 6\n?? ?? ?? ??"));

  TbSimCard *card = tb_ui_present (ui, "resident-id", 0);
  g_autofree char *serial = tb_hex_spaced (card->image->uid, card->image->uid_size);

  tb_ui_click (ui, "Read Resident ID");
  tb_ui_wait_until (ui, g_str_equal (value_of (ui, "serial"), serial));
}

static const TbHistoryRow *
visit_at (TbHistory *history, guint position)
{
  g_autoptr (TbItem) item = g_list_model_get_item (tb_history_get_model (history), position);

  return tb_item_get (item);
}

static void
test_history (void)
{
  static const struct {
    guint8 card;
    gint64 second;
  } seen[] = { { 1, 0 }, { 2, 1 }, { 1, 2 }, { 1, 4 }, { 1, 9 } };
  TbHistory *history = tb_history_new ();

  for (guint i = 0; i < G_N_ELEMENTS (seen); i++) {
    TbSighting sighting = tb_sighting_make (TB_CARD_GEN2, &seen[i].card, 1);

    sighting.time = seen[i].second * G_USEC_PER_SEC;
    tb_history_add (history, &sighting);
    tb_history_publish (history);
  }
  g_assert_cmpuint (g_list_model_get_n_items (tb_history_get_model (history)), ==, 3);
  g_assert_cmpuint (visit_at (history, 0)->reads, ==, 1);
  g_assert_cmpuint (visit_at (history, 2)->reads, ==, 3);

  for (guint i = 0; i < 3000; i++) {
    TbSighting sighting = tb_sighting_make (TB_CARD_GEN2, (const guint8[]){ i >> 8, i & 0xFF }, 2);

    tb_history_add (history, &sighting);
    if (i == 499 || i == 2499 || i == 2999)
      tb_history_publish (history);
  }
  g_assert_cmpuint (g_list_model_get_n_items (tb_history_get_model (history)), ==, 1000);
  tb_assert_hex (visit_at (history, 0)->sighting.id, 2, "0BB7");
  tb_assert_hex (visit_at (history, 999)->sighting.id, 2, "07D0");
  tb_history_free (history);
}

static void
test_unopenable_files (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (NULL);
  g_autofree char *missing = tb_test_path ("<b>gone");
  g_autofree char *empty = tb_test_file ("empty.nfc", "");

  tb_ui_click (ui, "Open a File…");
  tb_ui_choose_file (ui, missing);
  tb_ui_assert_status (ui, TB_TONE_ERROR, "<b>gone");
  tb_ui_open_file (ui, empty);
  tb_ui_assert_status (ui, TB_TONE_ERROR, "“empty.nfc” is empty");
  tb_ui_open_file (ui, g_get_home_dir ());
  tb_ui_assert_status (ui, TB_TONE_ERROR, "not an ordinary file");
}

static void
test_menu (void)
{
  static const char *const windows[][2] = {
    { "Keyboard Shortcuts", "Connect or disconnect" },
    { "Help", "The port is forbidden" },
    { "About Tagbench", "A workbench for serial RFID readers" },
  };
  g_autoptr (TbUi) ui = tb_ui_new (NULL);

  gtk_widget_activate_action (GTK_WIDGET (ui->window), "app.style", "s", "dark");
  g_assert_true (adw_style_manager_get_dark (adw_style_manager_get_default ()));
  gtk_widget_activate_action (GTK_WIDGET (ui->window), "app.style", "s", "light");
  g_assert_false (adw_style_manager_get_dark (adw_style_manager_get_default ()));
  for (guint i = 0; i < G_N_ELEMENTS (windows); i++) {
    tb_ui_click (ui, "main_menu");
    tb_ui_click (ui, windows[i][0]);
    tb_ui_wait_text (ui, windows[i][1]);
    tb_ui_assert_fits (ui);
    gtk_window_destroy (GTK_WINDOW (gtk_widget_get_root (tb_ui_find (ui, windows[i][1]))));
  }
}

int
main (int argc, char **argv)
{
  tb_ui_init (&argc, &argv);
  for (guint i = 0; i < G_N_ELEMENTS (demos); i++) {
    g_autofree char *path = g_strconcat ("/window/demo/", demos[i].protocol->name, NULL);

    g_test_add_data_func (path, &demos[i], test_demo);
  }
  g_test_add_func ("/window/offline-tabs", test_offline_tabs);
  g_test_add_func ("/window/scan-and-log", test_scan_and_log);
  g_test_add_func ("/window/auto-scan", test_auto_scan);
  g_test_add_func ("/window/tray", test_tray);
  g_test_add_func ("/window/put-on-bench", test_put_on_bench);
  g_test_add_func ("/window/keyboard-model", test_keyboard_model);
  g_test_add_func ("/window/badge-forms", test_badge_forms);
  g_test_add_func ("/window/badge-modes", test_badge_modes);
  g_test_add_func ("/window/badge-on-ls68", test_badge_on_ls68);
  g_test_add_func ("/window/history", test_history);
  g_test_add_func ("/window/unopenable-files", test_unopenable_files);
  g_test_add_func ("/window/menu", test_menu);
  return g_test_run ();
}
