/* Whole cards in the real window. TB_SHOTS names a folder for screenshots. */
#include "app/memory/tb-memory-map.h"
#include "app/tb-sound.h"
#include "app/widgets/tb-verdict.h"
#include "card/dump/tb-ndef-area.h"
#include "store/dump/tb-dump.h"
#include "store/table/tb-table-reader.h"
#include "window/tb-test-window.h"

static void
look (TbUi *ui, const char *name)
{
  const char *folder = g_getenv ("TB_SHOTS");
  g_autofree char *path = folder != NULL ? g_strdup_printf ("%s/%s.png", folder, name) : NULL;

  tb_ui_assert_accessible (ui);
  tb_ui_assert_fits (ui);
  if (path != NULL)
    tb_ui_screenshot (ui, path);
}

static char *
model_file (const char *model, const char *name)
{
  g_autoptr (TbSimCard) card = tb_sim_card_create (model, 0);
  char *path = tb_test_path (name);

  g_assert_true (tb_dump_save (card->image, path, NULL));
  return path;
}

static void
from_menu (TbUi *ui, const char *item)
{
  tb_ui_click (ui, "Whole Card");
  tb_ui_click (ui, item);
}

static void
close_dialog (TbUi *ui, const char *widget)
{
  tb_ui_wait_idle (ui);
  gtk_window_close (GTK_WINDOW (gtk_widget_get_root (tb_ui_find (ui, widget))));
}

static void
test_dump (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (&tb_protocol_ls68);
  g_autofree char *raw = tb_test_path ("card.bin"), *nfc = tb_test_path ("card.nfc");

  tb_ui_present (ui, "mfc1k-used", 0);
  tb_ui_show (ui, "m1");
  tb_ui_click (ui, "Read Card");
  tb_ui_wait_idle (ui);
  tb_ui_click (ui, "Save…");
  tb_ui_choose_file (ui, raw);
  tb_ui_answer (ui, "64 of them would be saved as zeros", FALSE);
  tb_ui_wait_idle (ui);
  g_assert_false (g_file_test (raw, G_FILE_TEST_EXISTS));
  tb_ui_click (ui, "Save…");
  tb_ui_choose_file (ui, nfc);
  tb_ui_assert_status (ui, TB_TONE_GOOD, "card.nfc");

  g_autoptr (TbCardImage) saved = tb_dump_load (nfc, NULL, NULL);

  tb_assert_hex (tb_card_image_block (saved, 9), 4, "30313233");
  g_assert_cmpuint (tb_card_image_count_unknown (saved), ==, 64);
}

static void
test_open (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (NULL);
  g_autofree char *tag = model_file ("ntag215-used", "tag.eml");
  g_autofree char *damaged = tb_test_file ("cut.nfc", "Filetype: Flipper NFC device\nVersion: 9\n");

  tb_ui_open_file (ui, damaged);
  tb_ui_assert_status (ui, TB_TONE_ERROR, "Line 2");
  tb_ui_click (ui, "Open…");
  tb_ui_choose_file (ui, tag);
  tb_ui_wait_text (ui, "tag.eml");
  g_assert_cmpstr (TB_PAGE_GET_CLASS (tb_ui_get_page (ui))->name, ==, "ntag");
  from_menu (ui, "Put on the Demo Bench");
  tb_ui_wait_until (ui, tb_page_is_connected (tb_ui_get_page (ui)));

  g_autoptr (GPtrArray) cards = tb_sim_list_cards (tb_ui_get_demo (ui));

  g_assert_cmpuint (cards->len, ==, 1);
  tb_assert_hex (tb_card_image_block (((TbSimCard *) cards->pdata[0])->image, 4), 4, "0319D101");
}

static void
test_compare (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (&tb_protocol_ls68);
  g_autofree char *used = model_file ("mfc1k-used", "used.nfc");
  g_autofree char *same = model_file ("mfc1k-used", "same.json");

  tb_card_image_block (tb_ui_present (ui, "mfc1k-used", 0)->image, 9)[3] ^= 0x40;
  tb_ui_open_file (ui, used);
  from_menu (ui, "Compare…");
  look (ui, "compare-empty");
  tb_ui_click (ui, "open1");
  tb_ui_choose_file (ui, same);
  tb_ui_wait_text (ui, "The memory is the same.");
  tb_ui_click (ui, "read1");
  tb_ui_wait_text (ui, "1 byte differs.");
  tb_ui_click (ui, "Next Difference");
  g_assert_cmpuint (tb_memory_map_get_selected (TB_MEMORY_MAP (tb_ui_find (ui, "map1"))), ==, 9);
  look (ui, "compare");
}

static void
test_restore (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (&tb_protocol_ls68);
  g_autoptr (TbSimCard) card = tb_sim_card_ref (tb_ui_present (ui, "mfc1k", 0));
  g_autofree char *used = model_file ("mfc1k-used", "used.nfc");

  tb_ui_show (ui, "m1");
  from_menu (ui, "Restore From a File…");
  tb_ui_choose_file (ui, used);
  tb_ui_wait_text (ui, "To write: Blocks 4, 9–10, 12, 15.");
  look (ui, "restore");
  tb_sim_inject (ui->sim, TB_FAULT_REMOVED, "m1-write", 2);
  tb_ui_click (ui, "Write to Card");
  tb_ui_answer (ui, "The keys change", TRUE);
  tb_ui_wait_text (ui, "Written and read back: Blocks 4, 9.");
  look (ui, "restore-cut");
  tb_sim_put (ui->sim, card);
  tb_ui_click (ui, "Leave the card’s keys and access as they are");
  tb_ui_wait_text (ui, "To write: Blocks 10, 12.");
  tb_ui_click (ui, "Write to Card");
  tb_ui_wait_text (ui, "The card was restored, and verified.");
  tb_assert_hex (tb_card_image_block (card->image, 12), 4, "446F6F72");
  tb_assert_hex (tb_card_image_block (card->image, 15), 2, "FFFF");
  close_dialog (ui, "plan");

  from_menu (ui, "Backups…");
  tb_ui_type (ui, "search", "b2 5f 20");
  tb_ui_wait_text (ui, "Before a restore");
  tb_ui_select (ui, "list", 1);
  look (ui, "backups");
  tb_ui_click (ui, "Restore…");
  tb_ui_wait_text (ui, "To write: Blocks 4, 9–10, 12.");
  tb_ui_click (ui, "Write to Card");
  tb_ui_wait_text (ui, "The card was restored, and verified.");
  tb_assert_hex (tb_card_image_block (card->image, 4), 4, "00000000");
}

/* An .eml cannot tell a key of zeros from one that was never read. */
static void
test_restore_kept_file (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (&tb_protocol_ls68);
  g_autoptr (TbSimCard) blank = tb_sim_card_create ("mfc1k", 0);
  g_autofree char *zeros = tb_test_path ("zeros.eml"), *other = model_file ("mfc1k", "other.nfc");

  memset (tb_card_image_block (blank->image, 7), 0, 6);
  g_assert_true (tb_dump_save (blank->image, zeros, NULL));
  tb_ui_open_file (ui, zeros);
  tb_memory_map_edit (TB_MEMORY_MAP (tb_ui_find (ui, "map")), 4, 0, (const guint8[]){ 1 }, 1);
  tb_ui_open_file (ui, other);
  tb_ui_answer (ui, "Discard your changes?", FALSE);
  tb_ui_click (ui, "Write to Card…");
  tb_ui_wait_text (ui, "To write: ");
  g_assert_true (tb_ui_shows (ui, "To write: Block 4."));
}

static void
test_ndef (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (&tb_protocol_ls68);
  TbSimCard *card = tb_ui_present (ui, "ntag213-used", 0);
  g_autofree char *long_text = g_strnfill (140, 'x');

  tb_ui_show (ui, "ntag");
  from_menu (ui, "NDEF…");
  tb_ui_wait_text (ui, "https://example.org/tagbench");
  tb_ui_type (ui, "uri", "tel:12345");
  tb_ui_wait_text (ui, "Bytes used: 10 · Left: 132");
  look (ui, "ndef");
  tb_ui_click (ui, "Text");
  tb_ui_type (ui, "text", long_text);
  tb_ui_wait_text (ui, "shorten it");
  tb_ui_type (ui, "text", "<b>Shelf</b> & 12");
  tb_ui_click (ui, "Write to Card");
  tb_ui_wait_text (ui, "<b>Shelf</b> & 12 [en]");
  tb_ui_click (ui, "Contact");
  look (ui, "ndef-written");

  g_autoptr (GPtrArray) records = tb_ndef_read (card->image, NULL);

  g_assert_cmpstr (((TbNdefRecord *) records->pdata[0])->value, ==, "<b>Shelf</b> & 12");
}

static void
test_lot (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (&tb_protocol_ls68);
  g_autofree char *table = tb_test_path ("lot.csv");
  guint good = tb_sound_count (TB_SOUND_GOOD), bad = tb_sound_count (TB_SOUND_ERROR);

  tb_ui_present (ui, "ntag213", 1);
  tb_ui_show (ui, "lot");
  tb_ui_click (ui, "Card type is");
  tb_ui_choose (ui, "Card type", "NTAG213");
  tb_ui_click (ui, "User memory: write, read, put back");
  look (ui, "lot-idle");
  tb_ui_click (ui, "Start");
  tb_ui_wait_text (ui, "Passed: 1 · Failed: 0");

  TbVerdict *verdict = TB_VERDICT (tb_ui_find (ui, "verdict"));

  g_assert_cmpstr (tb_verdict_get_value (verdict), ==, "PASS");
  tb_ui_present (ui, "ntag215", 2);
  tb_ui_wait_text (ui, "Wrong type of card: NTAG215, not NTAG213.");
  g_assert_cmpstr (tb_verdict_get_value (verdict), ==, "FAIL");
  g_assert_cmpuint (tb_sound_count (TB_SOUND_GOOD), ==, good + 1);
  g_assert_cmpuint (tb_sound_count (TB_SOUND_ERROR), ==, bad + 1);
  tb_sim_inject (ui->sim, TB_FAULT_REMOVED, "ntag-write", 5);

  g_autoptr (TbSimCard) pulled = tb_sim_card_ref (tb_ui_present (ui, "ntag213-used", 3));

  tb_ui_wait_text (ui, "Passed: 1 · Failed: 1 · Incomplete: 1");
  tb_assert_hex (tb_card_image_block (pulled->image, 4), 2, "FCE6");
  look (ui, "lot");
  tb_sim_put (ui->sim, pulled);
  tb_ui_wait_text (ui, "Passed: 2 · Failed: 1 · Incomplete: 0");
  tb_assert_hex (tb_card_image_block (pulled->image, 4), 2, "0319");
  tb_ui_click (ui, "stop");
  tb_ui_wait_text (ui, "Not running");
  tb_ui_click (ui, "Export…");
  tb_ui_choose_file (ui, table);
  tb_ui_assert_status (ui, TB_TONE_GOOD, "lot.csv");

  g_autoptr (TbTableReader) reader = tb_table_reader_open (table, NULL, NULL);
  g_autoptr (GString) results = g_string_new (NULL);

  for (const TbTableRow *row; (row = tb_table_reader_next (reader, NULL)) != NULL;)
    g_string_append_printf (results, "%s ", row->cells[2]);
  g_assert_cmpstr (results->str, ==, "result pass fail pass ");
  tb_ui_click (ui, "New Lot");
  tb_ui_wait_text (ui, "Passed: 0 · Failed: 0");
}

static void
test_lot_resumed (void)
{
  g_autoptr (TbSim) sim = tb_sim_new_with_card (&tb_protocol_em125);

  for (guint run = 0; run < 2; run++) {
    g_autoptr (TbUi) ui = tb_ui_new_on_pty (sim);

    tb_ui_show (ui, "lot");
    tb_ui_wait_idle (ui);
    tb_ui_click (ui, "Start");
    tb_ui_wait_text (ui, run == 0 ? "Passed: 1 · Failed: 0" : "Passed: 1 · Failed: 1");
  }

  g_autoptr (TbUi) offline = tb_ui_new (NULL);

  tb_ui_show (offline, "lot");
  tb_ui_wait_text (offline, "Passed: 1 · Failed: 1");
  g_assert_true (tb_ui_shows (offline, "Connect a reader to test cards"));
  g_assert_true (gtk_widget_is_sensitive (tb_ui_find (offline, "Export…")));
}

int
main (int argc, char **argv)
{
  tb_ui_init (&argc, &argv);
  g_test_add_func ("/dump/window/dump", test_dump);
  g_test_add_func ("/dump/window/open", test_open);
  g_test_add_func ("/dump/window/compare", test_compare);
  g_test_add_func ("/dump/window/restore", test_restore);
  g_test_add_func ("/dump/window/restore-kept-file", test_restore_kept_file);
  g_test_add_func ("/dump/window/ndef", test_ndef);
  g_test_add_func ("/dump/window/lot", test_lot);
  g_test_add_func ("/dump/window/lot-resumed", test_lot_resumed);
  return g_test_run ();
}
