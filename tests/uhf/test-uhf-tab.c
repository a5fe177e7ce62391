/* The UHF tab, in the real window, on both readers. */
#include "app/memory/tb-memory-map.h"
#include "sim/tb-sim-private.h"
#include "store/dump/tb-dump.h"
#include "store/uhf/tb-inventory-file.h"
#include "tb-test-gen2.h"
#include "window/tb-test-window.h"

static TbUi *
open_view (const TbProtocol *protocol, const char *view, TbSimCard **tag)
{
  TbUi *ui = tb_ui_new (protocol);

  *tag = tb_ui_present (ui, "gen2", 0);
  tb_ui_show (ui, "uhf");
  tb_ui_click (ui, view);
  return ui;
}

static void
assert_usable (TbUi *ui)
{
  tb_ui_assert_accessible (ui);
  tb_ui_assert_fits (ui);
}

static guint
count_rows (TbUi *ui)
{
  return g_list_model_get_n_items (
      G_LIST_MODEL (gtk_column_view_get_model (GTK_COLUMN_VIEW (tb_ui_find (ui, "list")))));
}

static gboolean
columns_fill_table (TbUi *ui)
{
  GtkWidget *list = tb_ui_find (ui, "list");
  GtkWidget *last_title = gtk_widget_get_last_child (gtk_widget_get_first_child (list));
  graphene_rect_t bounds;

  return gtk_widget_compute_bounds (last_title, list, &bounds) &&
         bounds.origin.x + bounds.size.width > (float) gtk_widget_get_width (list) - 10;
}

static void
test_inventory (gconstpointer protocol)
{
  TbSimCard *tag;
  g_autoptr (TbUi) ui = open_view (protocol, "Inventory", &tag);
  g_autofree char *list = tb_test_file ("list.csv", "EPC\n" ITEM_EPC "\n000000000000000000000001");
  g_autofree char *export = tb_test_path ("count.xlsx");
  g_autoptr (GArray) exported = NULL;

  tb_ui_click (ui, "Read Once");
  tb_ui_wait_text (ui, FACTORY_EPC);
  tb_ui_wait_until (ui, columns_fill_table (ui));
  tb_ui_click (ui, "Read Its TID");
  tb_ui_wait_text (ui, "Higgs 3");
  tb_ui_choose (ui, "method", "Fetch");
  g_assert_cmpint (gtk_widget_is_sensitive (tb_ui_find (ui, "start")), ==,
                   protocol == &tb_protocol_uhf);
  g_assert_cmpint (tb_ui_shows (ui, "one UHF tag at a time"), ==, protocol == &tb_protocol_ls68);

  tb_ui_choose (ui, "method", "Automatic");
  tb_ui_open_file (ui, list);
  tb_ui_present (ui, "gen2-label", 0);
  tb_ui_click (ui, "Start Counting");
  tb_ui_wait_text (ui, "Found: 1 of 2\nMissing: 1 · Unexpected: 1");
  tb_ui_wait_text (ui, "GTIN " ITEM_GTIN ", serial 6789");
  tb_ui_click (ui, "Stop Counting");
  assert_usable (ui);

  tb_ui_type (ui, "search", "missing");
  tb_ui_wait_until (ui, count_rows (ui) == 1);
  tb_ui_click (ui, "Export…");
  tb_ui_choose_file (ui, export);
  tb_ui_assert_status (ui, TB_TONE_GOOD, "count.xlsx");
  exported = tb_epc_list_load (export, NULL);
  g_assert_cmpuint (exported->len, ==, 3);
  tb_ui_click (ui, "Clear");
  tb_ui_wait_until (ui, count_rows (ui) == 2);
}

static void
test_stream (void)
{
  TbSimCard *tag;
  g_autoptr (TbUi) ui = open_view (&tb_protocol_uhf, "Inventory", &tag);
  g_autoptr (GBytes) flood = tb_test_flood (FLOOD_RECORDS, FLOOD_TAGS, 5);
  GtkColumnView *list;
  g_autoptr (GtkColumnViewColumn) column = NULL;

  tb_sim_lock (ui->sim);
  tb_sim_emit (ui->sim, g_bytes_get_data (flood, NULL), g_bytes_get_size (flood), 0);
  tb_sim_unlock (ui->sim);
  tb_ui_wait_until (ui, strstr (tb_ui_text (ui, "totals"), "Tags: 5000 · Reads: 100000") != NULL);
  list = GTK_COLUMN_VIEW (tb_ui_find (ui, "list"));
  column = g_list_model_get_item (gtk_column_view_get_columns (list), 1);
  gtk_column_view_sort_by_column (list, column, GTK_SORT_DESCENDING);
  tb_ui_wait_text (ui, "FFFFFFFFFFFF00FFFFFFFFFF");
  tb_ui_type (ui, "search", "ff 00 00 00 00 00 00 ff 00 00 00 00");
  tb_ui_wait_until (ui, count_rows (ui) == 1);
}

static void
test_memory (gconstpointer protocol)
{
  TbSimCard *tag;
  g_autoptr (TbUi) ui = open_view (protocol, "Tag Memory", &tag);
  TbMemoryMap *map;

  tb_ui_click (ui, "Read Tag");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "was read");
  map = TB_MEMORY_MAP (tb_ui_find (ui, "map"));
  tb_memory_map_select (map, 4, 0);
  tb_ui_wait_text (ui, "CRC of PC and EPC: correct");
  tb_memory_map_select (map, 5, 0);
  tb_ui_wait_text (ui, "PC: 96-bit EPC");
  g_assert_cmpint (tb_ui_shows (ui, "no PC"), ==, protocol == &tb_protocol_uhf);
  tb_memory_map_select (map, tb_card_image_bank_start (tag->image, TB_BANK_USER), 0);
  g_assert_true (tb_memory_map_paste (map, "CAFE"));
  tb_ui_click (ui, "Write Changes");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "read back");
  tb_assert_tag_words (tag, TB_BANK_USER, 0, "CAFE3233");
  tb_ui_click (ui, "Undo");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "read back");
  tb_assert_tag_words (tag, TB_BANK_USER, 0, "30313233");

  tb_ui_click (ui, "Single Steps");
  tb_ui_type (ui, "data", "1234 5678");
  tb_ui_click (ui, "Write Words");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "it held 30313233");
  tb_ui_click (ui, "Read Words");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "was read");
  g_assert_cmpstr (gtk_editable_get_text (GTK_EDITABLE (tb_ui_find (ui, "data"))), ==, "12 34");
  assert_usable (ui);
}

static void
test_dump (void)
{
  TbSimCard *tag;
  g_autoptr (TbUi) ui = open_view (&tb_protocol_uhf, "Tag Memory", &tag);
  g_autofree char *name = tb_dump_suggest_name (tag->image, TB_DUMP_NATIVE);
  g_autofree char *path = tb_test_path (name);
  TbMemoryMap *map;

  tb_ui_click (ui, "Read Tag");
  tb_ui_click (ui, "Save…");
  tb_ui_choose_file (ui, path);
  tb_ui_assert_status (ui, TB_TONE_GOOD, name);
  map = TB_MEMORY_MAP (tb_ui_find (ui, "map"));
  tb_memory_map_edit (map, 0, 0, (const guint8 *) "ab", 2);
  tb_ui_open_file (ui, path);
  tb_ui_answer (ui, "Discard the edits?", TRUE);
  tb_ui_wait_text (ui, FACTORY_EPC "\nFrom a file");
  tb_memory_map_edit (map, 0, 0, (const guint8 *) "ab", 2);
  g_assert_false (gtk_widget_is_sensitive (tb_ui_find (ui, "Write Changes")));
  tb_ui_click (ui, "Revert");
}

static void
test_new_epcs (gconstpointer protocol)
{
  TbSimCard *tag;
  g_autoptr (TbUi) ui = open_view (protocol, "New EPC", &tag);

  tb_ui_type (ui, "gtin", "80614141123459");
  tb_ui_wait_text (ui, "check digit");
  tb_ui_type (ui, "gtin", ITEM_GTIN);
  tb_ui_type (ui, "filter", "3");
  tb_ui_type (ui, "serial", "6789");
  tb_ui_click (ui, "Write EPC");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "it held " FACTORY_EPC);
  tb_assert_tag_epc (tag, ITEM_EPC);
  assert_usable (ui);

  tb_ui_type (ui, "count", "1");
  tb_ui_click (ui, "Start a Run");
  tb_ui_wait_text (ui, "has its serial number already");
  tag = tb_ui_present (ui, "gen2", 1);
  tb_ui_wait_text (ui, "Tags written: 1");
  tb_ui_wait_idle (ui);
  tb_assert_tag_epc (tag, "3074257BF7194E4000001A86");

  tb_ui_click (ui, "Hex or URI");
  tb_ui_type (ui, "typed", "1111 2222 3333 4444 5555 6666");
  tb_ui_click (ui, "Write EPC");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "read back");
  tb_assert_tag_epc (tag, "111122223333444455556666");
  tb_test_add_tag (ui->sim, "gen2", 2);
  tb_ui_click (ui, "Write EPC");
  tb_ui_assert_status (ui, TB_TONE_ERROR, "ore than one");
}

static void
test_locks (gconstpointer protocol)
{
  TbSimCard *tag;
  g_autoptr (TbUi) ui = open_view (protocol, "Passwords and Locks", &tag);
  gboolean ls68 = protocol == &tb_protocol_ls68;

  tb_ui_type (ui, "new_access", "12345678");
  tb_ui_click (ui, "set_access");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "password was set");
  tb_ui_choose (ui, "lock-epc", "Locked for good");
  g_assert_cmpint (gtk_widget_is_sensitive (tb_ui_find (ui, "Set Locks")), ==, ls68);
  tb_ui_wait_text (ui, ls68 ? "Mask 0030, action 0030" : "no permanent lock");
  tb_ui_choose (ui, "lock-epc", "Leave");
  tb_ui_choose (ui, "lock-user", "Locked by password");
  tb_ui_click (ui, "Set Locks");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "set and tested");
  g_assert_cmpint (tb_sim_gen2_get_lock (tag, TB_AREA_USER), ==, TB_LOCK_LOCKED);
  g_assert_cmpint (gtk_widget_is_sensitive (tb_ui_find (ui, "Initialise…")), ==, !ls68);
  assert_usable (ui);

  tb_ui_type (ui, "new_kill", "87654321");
  tb_ui_click (ui, "set_kill");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "password was set");
  tb_ui_type (ui, "kill_password", "87654321");
  tb_ui_click (ui, "Kill…");
  tb_ui_answer (ui, FACTORY_EPC, FALSE);
  tb_ui_wait_idle (ui);
  g_assert_false (tb_sim_gen2_is_killed (tag));
  tb_ui_click (ui, "Kill…");
  tb_ui_answer (ui, FACTORY_EPC, TRUE);
  tb_ui_assert_status (ui, TB_TONE_GOOD, "was killed");
  g_assert_true (tb_sim_gen2_is_killed (tag));
}

int
main (int argc, char **argv)
{
  tb_ui_init (&argc, &argv);
  tb_test_add_for_both ("tab/inventory", test_inventory);
  g_test_add_func ("/uhf/tab/stream", test_stream);
  tb_test_add_for_both ("tab/memory", test_memory);
  g_test_add_func ("/uhf/tab/dump", test_dump);
  tb_test_add_for_both ("tab/new-epcs", test_new_epcs);
  tb_test_add_for_both ("tab/locks", test_locks);
  return g_test_run ();
}
