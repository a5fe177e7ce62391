/* The five card tabs, driven in the real window and checked against the simulated cards. */
#include "app/memory/tb-memory-map.h"
#include "card/hf/tb-classic-rules.h"
#include "store/hf/tb-key-file.h"
#include "window/tb-test-window.h"

#define SIXTEEN "00112233445566778899AABBCCDDEEFF"

typedef struct {
  TbUi *ui;
  TbSimCard *card;
} Desk;

static void
desk_clear (Desk *desk)
{
  g_clear_pointer (&desk->card, tb_sim_card_unref);
  tb_ui_free (desk->ui);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Desk, desk_clear)

static Desk
desk_new (const char *tab, const char *model)
{
  TbUi *ui = tb_ui_new (&tb_protocol_ls68);
  Desk desk = { ui, tb_sim_card_ref (tb_ui_present (ui, model, 0)) };

  tb_ui_show (ui, tab);
  return desk;
}

static void
click_for (Desk *desk, const char *what, TbTone tone, const char *text)
{
  tb_ui_click (desk->ui, what);
  tb_ui_assert_status (desk->ui, tone, text);
}

static Desk
desk_read (const char *tab, const char *model)
{
  Desk desk = desk_new (tab, model);

  click_for (&desk, "read", TB_TONE_GOOD, "The card was read.");
  return desk;
}

static guint
count_sent (Desk *desk, const char *command)
{
  return tb_sim_count_command (desk->ui->sim, command);
}

/* Clicks twice: declining must send no `command`, and agreeing must succeed. */
static void
click_confirmed (Desk *desk, const char *what, const char *command, const char *warning)
{
  guint before = count_sent (desk, command);

  tb_ui_click (desk->ui, what);
  tb_ui_answer (desk->ui, warning, FALSE);
  tb_ui_wait_idle (desk->ui);
  g_assert_cmpuint (count_sent (desk, command), ==, before);
  tb_ui_click (desk->ui, what);
  tb_ui_answer (desk->ui, warning, TRUE);
  tb_ui_assert_status (desk->ui, TB_TONE_GOOD, "");
  g_assert_cmpuint (count_sent (desk, command), >, before);
}

static TbMemoryMap *
map_of (Desk *desk)
{
  return TB_MEMORY_MAP (tb_ui_find (desk->ui, "map"));
}

static void
edit (Desk *desk, guint index, guint offset, const char *hex)
{
  tb_memory_map_select (map_of (desk), index, offset);
  g_assert_true (tb_memory_map_paste (map_of (desk), hex));
}

static void
assert_block (const TbCardImage *image, guint index, const char *expected)
{
  g_autofree char *hex = tb_card_image_block_hex (image, index);

  g_assert_cmpstr (hex, ==, expected);
}

typedef struct {
  const char *tab, *model;
  guint block;
  const char *data;
  const char *tools[6];
} Family;

static const Family families[] = {
  { "m1", "mfc1k", 9, SIXTEEN, { "Data", "Keys", "Wallet", "Access", "Steps" } },
  { "ntag", "ntag213", 8, "0A0B0C0D", { "Data", "Password", "Chip", "Steps" } },
  { "icode", "icode", 20, "0A0B0C0D", { "Data", "System and Locks", "Steps" } },
  { "sri", "sri512", 9, "0A0B0C0D", { "Data", "Counters", "Cards", "Type B", "Steps" } },
};

static void
check_layouts (Desk *desk, const char *const *tools)
{
  for (; *tools != NULL; tools++) {
    tb_ui_click (desk->ui, *tools);
    tb_ui_assert_accessible (desk->ui);
    tb_ui_assert_fits (desk->ui);
  }
}

static void
test_read_write_undo (gconstpointer row)
{
  const Family *family = row;
  g_auto (Desk) desk = desk_read (family->tab, family->model);
  g_autofree char *before = tb_card_image_block_hex (desk.card->image, family->block);

  assert_block (tb_memory_map_get_image (map_of (&desk)), family->block, before);
  edit (&desk, family->block, 0, family->data);
  tb_ui_wait_text (desk.ui, "1 block changed");
  click_for (&desk, "write", TB_TONE_GOOD, "1 block was written and verified.");
  assert_block (desk.card->image, family->block, family->data);
  g_assert_cmpuint (tb_memory_map_count_edited (map_of (&desk)), ==, 0);
  click_for (&desk, "undo_write", TB_TONE_GOOD, "The write was undone.");
  assert_block (desk.card->image, family->block, before);
  assert_block (tb_memory_map_get_image (map_of (&desk)), family->block, before);
  check_layouts (&desk, family->tools);
}

static void
test_failed_writes (gconstpointer row)
{
  const Family *family = row;
  g_auto (Desk) desk = desk_read (family->tab, family->model);
  g_autofree char *before = tb_card_image_block_hex (desk.card->image, family->block);

  edit (&desk, family->block, 0, family->data);
  desk.card->forgetful = TRUE;
  click_for (&desk, "write", TB_TONE_ERROR, "");

  TbSimCard *other = tb_ui_present (desk.ui, family->model, 1);

  click_for (&desk, "write", TB_TONE_ERROR, "");
  assert_block (other->image, family->block, before);

  /* The edit outlives both failures, and reading the other card asks before losing it. */
  tb_ui_click (desk.ui, "read");
  tb_ui_answer (desk.ui, "Discard your changes?", FALSE);
  assert_block (tb_memory_map_get_image (map_of (&desk)), family->block, family->data);
  tb_sim_take_all (desk.ui->sim);
  click_for (&desk, "write", TB_TONE_ERROR, "");
  desk.card->forgetful = FALSE;
  tb_sim_put (desk.ui->sim, desk.card);
  click_for (&desk, "write", TB_TONE_GOOD, "1 block was written");
  assert_block (desk.card->image, family->block, family->data);
}

static void
test_m1_blocks (void)
{
  g_auto (Desk) desk = desk_new ("m1", "mfc1k");

  tb_ui_type (desk.ui, "number", "5");
  tb_ui_type (desk.ui, "data", SIXTEEN SIXTEEN);
  click_for (&desk, "write_block", TB_TONE_GOOD, "2 blocks were written");
  assert_block (desk.card->image, 6, SIXTEEN);

  /* The card changes behind the map's back. */
  tb_card_image_block (desk.card->image, 5)[0] = 0x99;
  tb_ui_type (desk.ui, "data", SIXTEEN);
  click_for (&desk, "write_block", TB_TONE_GOOD, "1 block was written");
  assert_block (desk.card->image, 5, SIXTEEN);

  guint writes = count_sent (&desk, "m1-write");

  tb_ui_type (desk.ui, "data", SIXTEEN SIXTEEN SIXTEEN);
  click_for (&desk, "write_block", TB_TONE_ERROR, "");
  tb_ui_type (desk.ui, "data", SIXTEEN);
  tb_ui_type (desk.ui, "number", "99");
  click_for (&desk, "write_block", TB_TONE_ERROR, "99");
  g_assert_cmpuint (count_sent (&desk, "m1-write"), ==, writes);
}

static void
test_m1_keys (void)
{
  g_auto (Desk) desk = desk_new ("m1", "mfc1k-used");
  g_autofree char *path = tb_test_file ("site.keys", "# Doors\r\nb: b0 b1 b2 b3 b4 b5\r\n");

  click_for (&desk, "read", TB_TONE_WARNING, "4 blocks could not be read.");
  tb_ui_click (desk.ui, "Keys");
  tb_ui_enter (desk.ui, "key", "A0A1A2");
  tb_ui_assert_status (desk.ui, TB_TONE_ERROR, "A key");
  tb_ui_enter (desk.ui, "key", "a0:a1:a2:a3:a4:a5");
  click_for (&desk, "Read Missing", TB_TONE_GOOD, "The card was read.");
  g_assert_true (tb_card_image_is_block_known (tb_memory_map_get_image (map_of (&desk)), 12));

  tb_ui_click (desk.ui, "import_keys");
  tb_ui_choose_file (desk.ui, path);
  tb_ui_assert_status (desk.ui, TB_TONE_GOOD, "1 key was imported.");
  tb_ui_select (desk.ui, "list", 2);
  tb_ui_click (desk.ui, "raise_key");
  tb_ui_select (desk.ui, "list", 1);
  tb_ui_click (desk.ui, "remove_key");
  tb_ui_wait_idle (desk.ui);

  g_autoptr (TbKeys) kept = tb_key_file_load_own (NULL);
  g_autofree char *text = tb_keys_to_text (kept);

  g_assert_cmpstr (text, ==, "B:B0B1B2B3B4B5\nA0A1A2A3A4A5\n");
}

static void
test_m1_wallet (void)
{
  g_auto (Desk) desk = desk_new ("m1", "mfc1k-used");
  gint32 balance = 0;

  tb_ui_click (desk.ui, "Wallet");
  tb_ui_type (desk.ui, "number", "10");
  click_for (&desk, "read_balance", TB_TONE_GOOD, "is 100.");
  tb_ui_type (desk.ui, "amount", "25");
  tb_sim_inject (desk.ui->sim, TB_FAULT_LOST, "m1-wallet-change", 0);
  click_for (&desk, "add", TB_TONE_GOOD, "is 125.");
  g_assert_cmpuint (count_sent (&desk, "m1-wallet-change"), ==, 1);
  click_for (&desk, "subtract", TB_TONE_GOOD, "is 100.");
  tb_ui_type (desk.ui, "amount", "101");
  click_for (&desk, "subtract", TB_TONE_ERROR, "");
  tb_ui_type (desk.ui, "amount", "1.5");
  click_for (&desk, "add", TB_TONE_ERROR, "The amount");
  g_assert_cmpuint (count_sent (&desk, "m1-wallet-change"), ==, 2);

  tb_ui_type (desk.ui, "number", "4");
  tb_ui_type (desk.ui, "amount", "7");
  click_for (&desk, "initialise", TB_TONE_GOOD, "is 7.");
  g_assert_true (
      tb_classic_value_decode (tb_card_image_block (desk.card->image, 4), &balance, NULL));
  g_assert_cmpint (balance, ==, 7);
  g_assert_true (g_str_has_prefix (tb_ui_text (desk.ui, "balance"), "7"));
}

static void
test_m1_access (void)
{
  g_auto (Desk) desk = desk_read ("m1", "mfc1k");

  tb_ui_click (desk.ui, "Access");
  tb_ui_enter (desk.ui, "sector", "2");
  tb_ui_type (desk.ui, "bytes", "FF 07 81");
  click_for (&desk, "write_trailer", TB_TONE_ERROR, "inconsistent");
  edit (&desk, 11, 6, "000000");
  click_for (&desk, "write", TB_TONE_ERROR, "inconsistent");
  g_assert_cmpuint (count_sent (&desk, "m1-write"), ==, 0);
  tb_ui_click (desk.ui, "discard");

  tb_ui_choose (desk.ui, "code3", "Change keys with B; access is final");
  tb_ui_wait_text (desk.ui, "This choice is final");
  tb_ui_choose (desk.ui, "code3", "Change keys and access with B");
  tb_ui_choose (desk.ui, "code1", "Read with A or B, write with B");
  g_assert_cmpstr (gtk_editable_get_text (GTK_EDITABLE (tb_ui_find (desk.ui, "bytes"))), ==,
                   "7D 27 88");
  tb_ui_type (desk.ui, "key_a", "111111111111");
  tb_ui_type (desk.ui, "key_b", "222222222222");
  click_confirmed (&desk, "write_trailer", "m1-write", "The keys change.");
  assert_block (desk.card->image, 11, "1111111111117D278869222222222222");

  g_autoptr (TbKeys) kept = tb_key_file_load_own (NULL);
  g_autofree char *text = tb_keys_to_text (kept);

  g_assert_cmpstr (text, ==, "FFFFFFFFFFFF\nA:111111111111\nB:222222222222\n");
  edit (&desk, 9, 0, SIXTEEN);
  click_for (&desk, "write", TB_TONE_GOOD, "1 block was written");
}

static void
test_m1_steps (void)
{
  g_auto (Desk) desk = desk_new ("m1", "mfc1k-used");

  tb_ui_enter (desk.ui, "number", "10");
  tb_ui_click (desk.ui, "Steps");
  click_for (&desk, "step-a-request", TB_TONE_GOOD, "ATQA");
  click_for (&desk, "step-a-anticollision", TB_TONE_GOOD, "UID");
  click_for (&desk, "step-a-select", TB_TONE_GOOD, "SAK");
  click_for (&desk, "step-m1-read", TB_TONE_ERROR, "");
  click_for (&desk, "Find Card", TB_TONE_GOOD, "UID");
  click_for (&desk, "step-m1-authenticate", TB_TONE_GOOD, "");
  click_for (&desk, "step-m1-wallet-balance", TB_TONE_GOOD, "100");
  tb_ui_choose (desk.ui, "step-addressing", "Absolute");
  tb_ui_type (desk.ui, "step-block", "8");
  tb_ui_type (desk.ui, "step-data", SIXTEEN);
  click_for (&desk, "step-m1-compound-write", TB_TONE_KNOWN, "");
  assert_block (desk.card->image, 8, SIXTEEN);
  tb_ui_type (desk.ui, "step-block", "11");
  click_for (&desk, "step-m1-write", TB_TONE_ERROR, "contradict themselves");
  g_assert_cmpuint (count_sent (&desk, "m1-write"), ==, 0);
}

static void
test_ntag_password (void)
{
  g_auto (Desk) desk = desk_read ("ntag", "ntag213");

  tb_ui_click (desk.ui, "Password");
  tb_ui_wait_text (desk.ui, "No page needs the password.");
  tb_ui_type (desk.ui, "fresh", "CAFE0123");
  tb_ui_type (desk.ui, "first_page", "16");
  tb_ui_click (desk.ui, "reads");
  click_confirmed (&desk, "set_password", "ntag-write", NULL);
  tb_ui_wait_text (desk.ui, "Pages 16–44 need the password for reading and writing.");
  assert_block (desk.card->image, 43, "CAFE0123");
  click_for (&desk, "authenticate", TB_TONE_GOOD, "The password is right.");
  tb_ui_type (desk.ui, "password", "00000001");

  guint tries = count_sent (&desk, "ntag-authenticate");

  click_for (&desk, "authenticate", TB_TONE_ERROR, "");
  g_assert_cmpuint (count_sent (&desk, "ntag-authenticate"), ==, tries + 1);
  tb_ui_type (desk.ui, "password", "CAFE0123");
  click_confirmed (&desk, "remove_password", "ntag-write", NULL);
  assert_block (desk.card->image, 43, "FFFFFFFF");
  tb_ui_wait_text (desk.ui, "No page needs the password.");
}

static void
test_ntag_chip (void)
{
  g_auto (Desk) desk = desk_read ("ntag", "ntag215");

  tb_ui_click (desk.ui, "Chip");
  click_for (&desk, "identify", TB_TONE_GOOD, "identified");
  g_assert_nonnull (strstr (tb_ui_text (desk.ui, "facts"), "NTAG215"));
  g_assert_true (tb_card_image_is_block_known (tb_memory_map_get_image (map_of (&desk)), 60));
  edit (&desk, 2, 2, "10");
  click_confirmed (&desk, "write", "ntag-write", "never");
  tb_memory_map_select (map_of (&desk), 4, 0);
  g_assert_false (tb_memory_map_paste (map_of (&desk), "01"));
  click_for (&desk, "undo_write", TB_TONE_WARNING, "cannot be put back");
  g_assert_false (gtk_widget_is_sensitive (tb_ui_find (desk.ui, "undo_write")));
  tb_ui_click (desk.ui, "Steps");
  tb_ui_wait_text (desk.ui, "Undocumented");
}

static void
test_icode_locks (void)
{
  g_auto (Desk) desk = desk_read ("icode", "icode");

  tb_ui_click (desk.ui, "System and Locks");
  tb_ui_type (desk.ui, "afi", "C2");
  click_for (&desk, "lock_afi", TB_TONE_ERROR, "has not been written");
  click_for (&desk, "write_afi", TB_TONE_GOOD, "verified");
  tb_ui_type (desk.ui, "dsfid", "3E");
  click_for (&desk, "write_dsfid", TB_TONE_GOOD, "verified");
  click_confirmed (&desk, "lock_afi", "icode-lock-afi", "AFI");
  click_confirmed (&desk, "lock_dsfid", "icode-lock-dsfid", "DSFID");
  tb_ui_type (desk.ui, "number", "3");
  click_confirmed (&desk, "lock_block", "icode-lock", "never");
  click_for (&desk, "read_info", TB_TONE_GOOD, "");
  tb_ui_wait_text (desk.ui, "Locked blocks: 3.");
  g_assert_cmpuint (desk.card->image->afi, ==, 0xC2);
  g_assert_cmpuint (desk.card->image->dsfid, ==, 0x3E);
  g_assert_true (desk.card->image->afi_locked && desk.card->image->dsfid_locked);
  g_assert_true (desk.card->image->locked[3]);

  tb_ui_click (desk.ui, "Steps");
  click_for (&desk, "step-icode-inventory", TB_TONE_GOOD, "UID");
  click_for (&desk, "step-icode-select", TB_TONE_GOOD, "");
  tb_ui_choose (desk.ui, "step-mode", "Selected");
  click_for (&desk, "step-icode-security", TB_TONE_GOOD, "");
}

static void
test_icode_undo (void)
{
  g_auto (Desk) desk = desk_read ("icode", "icode");

  edit (&desk, 20, 0, "0A0B0C0D");
  click_for (&desk, "write", TB_TONE_GOOD, "1 block was written");
  tb_ui_click (desk.ui, "System and Locks");
  tb_ui_type (desk.ui, "dsfid", "3E");
  click_for (&desk, "write_dsfid", TB_TONE_GOOD, "verified");
  click_confirmed (&desk, "lock_dsfid", "icode-lock-dsfid", "DSFID");
  /* The AFI has changed since the card was read. */
  desk.card->image->afi = 0x07;
  tb_ui_type (desk.ui, "afi", "C2");
  click_for (&desk, "write_afi", TB_TONE_GOOD, "verified");

  click_for (&desk, "undo_write", TB_TONE_GOOD, "The write was undone.");
  g_assert_cmpuint (desk.card->image->afi, ==, 0x07);
  g_assert_cmpstr (gtk_editable_get_text (GTK_EDITABLE (tb_ui_find (desk.ui, "afi"))), ==, "07");
  click_for (&desk, "undo_write", TB_TONE_WARNING, "DSFID cannot be put back.");
  assert_block (desk.card->image, 20, "0A0B0C0D");
  click_for (&desk, "undo_write", TB_TONE_GOOD, "The write was undone.");
  assert_block (desk.card->image, 20, "00000000");
  g_assert_false (gtk_widget_is_sensitive (tb_ui_find (desk.ui, "undo_write")));
}

static void
test_sri_one_way (void)
{
  g_auto (Desk) desk = desk_read ("sri", "sri512");

  edit (&desk, 0, 0, "F0");
  click_confirmed (&desk, "write", "sri-write", "cannot set the bits");
  assert_block (desk.card->image, 0, "F0FFFFFF");

  /* The counter has gone down since the map was read. */
  tb_card_image_set_block (desk.card->image, 5, (const guint8[]){ 100, 0, 0, 0 });
  tb_ui_click (desk.ui, "Counters");
  tb_ui_type (desk.ui, "amount", "101");
  click_for (&desk, "lower0", TB_TONE_ERROR, "stands at 100");
  tb_ui_type (desk.ui, "amount", "10");
  click_confirmed (&desk, "lower0", "sri-write", "goes down to 90");
  assert_block (desk.card->image, 5, "5A000000");
}

static void
test_sri_several (void)
{
  g_auto (Desk) desk = desk_new ("sri", "sri512");
  g_autoptr (TbSimCard) second = tb_sim_card_create ("sri512", 1);
  guint changed = 0;

  tb_sim_put (desk.ui->sim, second);
  tb_ui_click (desk.ui, "Cards");
  click_for (&desk, "list_cards", TB_TONE_GOOD, "2 cards are on the reader.");
  tb_ui_select (desk.ui, "list", 1);
  click_for (&desk, "read_selected", TB_TONE_GOOD, "The card was read.");
  edit (&desk, 8, 0, "12345678");
  click_for (&desk, "write", TB_TONE_GOOD, "1 block");
  for (guint i = 0; i < 2; i++) {
    const TbCardImage *image = (i == 0 ? desk.card : second)->image;
    gboolean shown = memcmp (image->uid, tb_memory_map_get_image (map_of (&desk))->uid, 8) == 0;

    assert_block (image, 8, shown ? "12345678" : "FFFFFFFF");
    changed += shown;
  }
  g_assert_cmpuint (changed, ==, 1);

  const TbCardImage *resident = tb_ui_present (desk.ui, "resident-id", 0)->image;
  g_autofree char *serial = tb_hex_spaced (resident->uid, resident->uid_size);

  tb_ui_click (desk.ui, "Type B");
  click_for (&desk, "resident", TB_TONE_GOOD, serial);
}

static void
send_apdu (Desk *desk, const char *apdu, TbTone tone, const char *text)
{
  tb_ui_type (desk->ui, "apdu", apdu);
  click_for (desk, "send_apdu", tone, text);
}

static void
test_cpu_console (void)
{
  g_auto (Desk) desk = desk_new ("cpu", "cpu-used");

  click_for (&desk, "activate", TB_TONE_GOOD, "The card is active.");
  tb_ui_wait_text (desk.ui, "ATS ");
  send_apdu (&desk, "00 A4 00 00 02 3F 00", TB_TONE_GOOD, "9000");
  tb_ui_wait_text (desk.ui, "1PAY.SYS.DDF01");
  send_apdu (&desk, "00 A4 00 00 05 3F", TB_TONE_ERROR, "length byte");
  send_apdu (&desk, "00 A4 00 00 02 12 34", TB_TONE_ERROR, "File not found");
  send_apdu (&desk, "00 A4 00 00 02 00 06", TB_TONE_GOOD, "9000");
  send_apdu (&desk, "00 B0 00 00 04", TB_TONE_ERROR, "authenticate first");

  tb_ui_click (desk.ui, "Authenticate");
  tb_ui_type (desk.ui, "key", "0102030405060708");
  click_for (&desk, "try_key", TB_TONE_ERROR, "");
  g_assert_nonnull (strstr (tb_ui_text (desk.ui, "tries"), "tries are left."));
  g_assert_cmpuint (count_sent (&desk, "cpu-authenticate"), ==, 1);
  tb_ui_type (desk.ui, "key", SIXTEEN);
  tb_ui_type (desk.ui, "key_id", "01");
  click_for (&desk, "try_key", TB_TONE_GOOD, "The key is right.");
  send_apdu (&desk, "00 B0 00 00 04", TB_TONE_GOOD, "9000");
  g_signal_emit_by_name (tb_ui_find (desk.ui, "history"), "activate", 4);
  g_assert_cmpstr (gtk_editable_get_text (GTK_EDITABLE (tb_ui_find (desk.ui, "apdu"))), ==,
                   "00 A4 00 00 02 3F 00");
  check_layouts (&desk, (const char *const[]){ "Card", "Answer", "Authenticate", "Steps", NULL });

  tb_ui_show (desk.ui, "m1");
  tb_ui_wait_until (desk.ui, count_sent (&desk, "cpu-deactivate") == 1);
  g_assert_cmpuint (count_sent (&desk, "cpu-activate"), ==, 1);
}

static void
test_cpu_pairing (void)
{
  g_auto (Desk) desk = desk_new ("cpu", "cpu");
  g_autoptr (TbSim) sim = tb_sim_ref (desk.ui->sim);

  /* An erase does not activate whichever card happens to be there. */
  tb_ui_type (desk.ui, "apdu", "80 0E 00 00 00");
  tb_ui_click (desk.ui, "send_apdu");
  tb_ui_answer (desk.ui, "It erases", TRUE);
  tb_ui_assert_status (desk.ui, TB_TONE_ERROR, "");
  g_assert_cmpuint (count_sent (&desk, "cpu-activate"), ==, 0);

  send_apdu (&desk, "00 84 00 00 08", TB_TONE_GOOD, "9000");
  click_for (&desk, "activate", TB_TONE_GOOD, "The card is active.");
  tb_ui_disconnect (desk.ui);
  tb_ui_wait_until (desk.ui, tb_sim_count_command (sim, "cpu-deactivate") == 2);
  g_assert_cmpuint (tb_sim_count_command (sim, "cpu-activate"), ==, 2);
}

static void
test_file_with_no_reader (void)
{
  g_auto (Desk) desk = { .ui = tb_ui_new (NULL) };
  g_autoptr (GString) text = g_string_new ("B25F20CF020804000000000000000000\n");

  for (guint block = 1; block < 64; block++)
    g_string_append (text, block % 4 == 3 ? "FFFFFFFFFFFFFF078069FFFFFFFFFFFF\n" : SIXTEEN "\n");
  g_autofree char *path = tb_test_file ("door.eml", text->str);

  tb_ui_open_file (desk.ui, path);
  tb_ui_wait_text (desk.ui, "B2 5F 20 CF · door.eml");
  tb_ui_click (desk.ui, "Access");
  tb_ui_type (desk.ui, "bytes", "78 77 88");
  tb_ui_type (desk.ui, "key_b", "222222222222");
  click_for (&desk, "write_trailer", TB_TONE_KNOWN, "No card was written.");
  assert_block (tb_memory_map_get_image (map_of (&desk)), 3, "FFFFFFFFFFFF78778869222222222222");
  tb_ui_open_file (desk.ui, path);
  tb_ui_answer (desk.ui, "Discard your changes?", TRUE);
  assert_block (tb_memory_map_get_image (map_of (&desk)), 3, "FFFFFFFFFFFFFF078069FFFFFFFFFFFF");
}

static void
test_cancel (void)
{
  g_auto (Desk) desk = desk_new ("m1", "mfc4k");

  tb_ui_wait_idle (desk.ui);
  /* While the simulator is locked, the job can get no answer. */
  tb_sim_lock (desk.ui->sim);
  gtk_widget_activate_action (GTK_WIDGET (tb_ui_get_page (desk.ui)), "page.read", NULL);
  g_assert_true (tb_page_is_busy (tb_ui_get_page (desk.ui)));
  tb_page_cancel (tb_ui_get_page (desk.ui));
  tb_sim_unlock (desk.ui->sim);
  tb_ui_wait_idle (desk.ui);
  g_assert_null (tb_ui_peek (desk.ui, "map"));
  click_for (&desk, "read", TB_TONE_GOOD, "The card was read.");
}

static void
test_led_from_scan (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (&tb_protocol_ls68);
  const TbCardImage *image = tb_ui_present (ui, "mfc4k", 0)->image;
  TbSighting sighting = tb_sighting_make (image->type, image->uid, image->uid_size);

  tb_page_lead_to (tb_ui_get_page (ui), &sighting);
  tb_ui_wait_text (ui, "The card was read.");
  assert_block (tb_memory_map_get_image (TB_MEMORY_MAP (tb_ui_find (ui, "map"))), 255,
                "FFFFFFFFFFFFFF078069FFFFFFFFFFFF");
}

int
main (int argc, char **argv)
{
  tb_ui_init (&argc, &argv);
  for (const Family *family = families; family < families + G_N_ELEMENTS (families); family++) {
    g_autofree char *good = g_strdup_printf ("/%s/read-write-undo", family->tab);
    g_autofree char *bad = g_strdup_printf ("/%s/failed-writes", family->tab);

    g_test_add_data_func (good, family, test_read_write_undo);
    g_test_add_data_func (bad, family, test_failed_writes);
  }
  g_test_add_func ("/m1/blocks", test_m1_blocks);
  g_test_add_func ("/m1/keys", test_m1_keys);
  g_test_add_func ("/m1/wallet", test_m1_wallet);
  g_test_add_func ("/m1/access", test_m1_access);
  g_test_add_func ("/m1/steps", test_m1_steps);
  g_test_add_func ("/m1/led-from-scan", test_led_from_scan);
  g_test_add_func ("/m1/file-with-no-reader", test_file_with_no_reader);
  g_test_add_func ("/m1/cancel", test_cancel);
  g_test_add_func ("/ntag/password", test_ntag_password);
  g_test_add_func ("/ntag/chip", test_ntag_chip);
  g_test_add_func ("/icode/locks", test_icode_locks);
  g_test_add_func ("/icode/undo", test_icode_undo);
  g_test_add_func ("/sri/one-way", test_sri_one_way);
  g_test_add_func ("/sri/several", test_sri_several);
  g_test_add_func ("/cpu/console", test_cpu_console);
  g_test_add_func ("/cpu/pairing", test_cpu_pairing);
  return g_test_run ();
}
