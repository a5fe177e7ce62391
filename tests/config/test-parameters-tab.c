/* The Parameters tab, in the real window, on both readers. */
#include "app/memory/tb-memory-map.h"
#include "sim/uhf/tb-sim-uhf.h"
#include "store/config/tb-settings-file.h"
#include "window/tb-test-window.h"

static TbUi *
open_tab (const TbProtocol *protocol)
{
  TbUi *ui = tb_ui_new (protocol);

  tb_ui_show (ui, "parameters");
  tb_ui_wait_text (ui, protocol == &tb_protocol_uhf ? "0556" : "D1373F55");
  tb_ui_wait_idle (ui);
  return ui;
}

static void
test_write_and_reset (void)
{
  g_autoptr (TbUi) ui = open_tab (&tb_protocol_uhf);

  tb_ui_type (ui, "power", "151");
  tb_ui_wait_text (ui, "cannot be “151”");
  g_assert_false (gtk_widget_is_sensitive (tb_ui_find (ui, "Write Changes")));
  tb_ui_type (ui, "power", "100");
  tb_ui_click (ui, "Hopping channels: 2");
  tb_ui_choose (ui, "output-link", "Wiegand");
  tb_ui_wait_text (ui, "Power: 150 → 100");
  tb_ui_wait_text (ui, "they stop arriving here");
  tb_ui_assert_accessible (ui);
  tb_ui_assert_fits (ui);
  tb_ui_click (ui, "Write Changes");
  tb_ui_answer (ui, "cut this connection", TRUE);
  tb_ui_assert_status (ui, TB_TONE_GOOD, "read back");
  g_assert_cmpuint (tb_sim_count_command (ui->sim, "set-parameter"), ==, 2);
  g_assert_cmpuint (tb_sim_uhf_get_stored (ui->sim, 0x92), ==, 0x03);
  g_assert_cmpuint (tb_sim_uhf_get_active (ui->sim, 0x65), ==, 150);

  tb_ui_click (ui, "Reset Now");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "was reset");
  g_assert_cmpuint (tb_sim_uhf_get_active (ui->sim, 0x65), ==, 100);
  g_assert_null (tb_ui_peek (ui, "Reset Now"));
}

static void
test_files (void)
{
  g_autoptr (TbUi) ui = open_tab (&tb_protocol_uhf);
  g_autofree char *saved = tb_test_path ("saved.conf");
  g_autofree char *other =
      tb_test_file ("other.conf", "tagbench-settings = 1\nreader = uhf\npower = 150\n"
                                  "interval = 500\nrelay = on\nrate = 38400\n");
  TbSettings settings;

  tb_ui_open_file (ui, other);
  tb_ui_wait_text (ui, "Parameters that differ: 3.");
  tb_ui_click (ui, "Write Changes");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "read back");
  g_assert_true (tb_sim_uhf_get_relay (ui->sim));
  g_assert_cmpuint (tb_sim_get_baud (ui->sim), ==, 38400);
  tb_ui_click (ui, "Save…");
  tb_ui_choose_file (ui, saved);
  tb_ui_assert_status (ui, TB_TONE_GOOD, "saved.conf");
  g_assert_true (tb_settings_load (saved, &settings, NULL));
  g_assert_cmpuint (tb_settings_get_named (&settings, "interval"), ==, 500);
}

static void
test_profile (void)
{
  g_autoptr (TbUi) ui = open_tab (&tb_protocol_ls68);

  tb_ui_wait_text (ui, "lasts until power-off");
  tb_ui_wait_text (ui, "no frame that stores an address");
  tb_ui_choose (ui, "buzzer", "Off");
  tb_ui_choose (ui, "uid-order", "Reversed");
  tb_ui_click (ui, "Write Changes");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "in use");
  tb_ui_click (ui, "Antennas Off");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "antennas are off");
  tb_ui_assert_accessible (ui);
  g_clear_pointer (&ui, tb_ui_free);

  ui = open_tab (&tb_protocol_ls68);
  g_assert_cmpuint (tb_sim_count_command (ui->sim, "buzzer-off"), ==, 1);
  g_assert_true (tb_page_get_info (tb_ui_get_page (ui))->uid_style.reversed);
}

static void
test_eeprom (void)
{
  g_autoptr (TbUi) ui = open_tab (&tb_protocol_ls68);
  g_autofree char *copy = tb_test_path ("reader.eeprom");
  TbMemoryMap *map;

  tb_ui_click (ui, "EEPROM");
  tb_ui_click (ui, "Read EEPROM");
  tb_ui_click (ui, "Save…");
  tb_ui_choose_file (ui, copy);
  tb_ui_assert_status (ui, TB_TONE_GOOD, "reader.eeprom");
  map = TB_MEMORY_MAP (tb_ui_find (ui, "map"));
  tb_memory_map_select (map, 2, 15);
  g_assert_false (tb_memory_map_paste (map, "AA"));
  tb_memory_map_select (map, 7, 0);
  g_assert_true (tb_memory_map_paste (map, "CA FE"));
  tb_ui_click (ui, "Write Changes");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "The earlier EEPROM is saved as");
  tb_assert_hex (tb_card_image_block (tb_memory_map_get_original (map), 7), 2, "CAFE");
  tb_ui_open_file (ui, copy);
  tb_ui_wait_text (ui, "Rows in which the copy differs: 1.");
  tb_ui_assert_accessible (ui);
}

static void
test_bus (void)
{
  g_autoptr (TbUi) ui = open_tab (&tb_protocol_ls68);

  guint asked = tb_sim_count_command (ui->sim, "serial-number");

  tb_sim_set_address (ui->sim, 2);
  tb_ui_click (ui, "Bus Addresses");
  tb_ui_click (ui, "Find Readers");
  tb_ui_wait_until (ui, tb_sim_count_command (ui->sim, "serial-number") > asked);
  tb_page_cancel (tb_ui_get_page (ui));
  tb_ui_wait_text (ui, "D1373F55");
  tb_ui_click (ui, "Use This Address");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "Talking to address 2");
  g_assert_cmpuint (tb_page_get_info (tb_ui_get_page (ui))->address, ==, 2);
  tb_ui_assert_accessible (ui);
}

int
main (int argc, char **argv)
{
  tb_ui_init (&argc, &argv);
  g_test_add_func ("/parameters-tab/write-and-reset", test_write_and_reset);
  g_test_add_func ("/parameters-tab/files", test_files);
  g_test_add_func ("/parameters-tab/profile", test_profile);
  g_test_add_func ("/parameters-tab/eeprom", test_eeprom);
  g_test_add_func ("/parameters-tab/bus", test_bus);
  return g_test_run ();
}
