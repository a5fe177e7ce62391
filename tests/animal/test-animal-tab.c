/* The Animals tab, driven as an operator would. */
#include "app/tb-sound.h"
#include "app/widgets/tb-verdict.h"
#include "store/tb-file.h"
#include "tb-test-animal.h"
#include "window/tb-test-window.h"

#include <glib/gstdio.h>

/* With no `protocol`, nothing is connected. */
static TbUi *
open_view (const TbProtocol *protocol, const char *view)
{
  g_autoptr (TbSim) sim = protocol != NULL ? tb_sim_new (protocol) : NULL;
  TbUi *ui = sim != NULL ? tb_ui_new_on_pty (sim) : tb_ui_new (NULL);

  tb_ui_show (ui, "animals");
  tb_ui_click (ui, view);
  return ui;
}

static void
present (TbUi *ui, TbAnimalId id)
{
  g_autoptr (TbSimCard) tag = tb_test_tag (id);

  tb_test_present (ui->sim, tag);
}

static void
await_verdict (TbUi *ui, TbTone tone, const char *words)
{
  TbVerdict *verdict = TB_VERDICT (tb_ui_find (ui, "verdict"));

  tb_ui_wait_until (ui, tb_verdict_get_tone (verdict) == tone &&
                            strstr (tb_ui_text (ui, "verdict"), words) != NULL);
}

/* With TB_TEST_SHOTS naming a folder, it also saves a picture there. */
static void
inspect (TbUi *ui, const char *name)
{
  const char *folder = g_getenv ("TB_TEST_SHOTS");
  g_autofree char *path = folder != NULL ? g_strdup_printf ("%s/%s.png", folder, name) : NULL;

  tb_ui_assert_accessible (ui);
  tb_ui_assert_fits (ui);
  if (path == NULL)
    return;
  tb_ui_run_for (500);
  tb_ui_screenshot (ui, path);
}

static void
stop (TbUi *ui)
{
  tb_ui_click (ui, "Stop");
  tb_ui_wait_idle (ui);
}

static void
test_read (void)
{
  g_autoptr (TbUi) ui = open_view (&tb_protocol_rw134, "Read");

  tb_ui_present (ui, "fdxb-fixed", 0);
  await_verdict (ui, TB_TONE_PLAIN, "France");
  tb_ui_present (ui, "fdxb", 0);
  tb_ui_wait_text (ui, "002FB1EA2E12B77880406D7F08040201");
  tb_ui_choose (ui, "mode", "Decimal");
  tb_ui_wait_until (ui, !tb_ui_shows (ui, "0FD6"));
  tb_ui_choose (ui, "mode", "Data and CRC");
  tb_ui_wait_text (ui, "0FD6");
  inspect (ui, "read");
  tb_ui_present (ui, "fdxb-damaged", 0);
  tb_ui_click (ui, "Read Tag");
  await_verdict (ui, TB_TONE_ERROR, "CRC");
}

static void
test_enrol (void)
{
  g_autoptr (TbUi) ui = open_view (&tb_protocol_rw134, "Enrol");
  g_autoptr (TbRegister) reg = tb_test_register (NULL);
  guint sounds[TB_N_SOUNDS];

  for (TbSound sound = 0; sound < TB_N_SOUNDS; sound++)
    sounds[sound] = tb_sound_count (sound);
  tb_ui_type (ui, "session", "Lambs");
  tb_ui_type (ui, "next0", "L09");
  tb_ui_type (ui, "Default species", "sheep");
  tb_ui_click (ui, "Start Enrolling");
  tb_ui_type (ui, "next1", "<b>Bella");
  present (ui, ID (1));
  await_verdict (ui, TB_TONE_GOOD, "L09 · <b>Bella · sheep");
  present (ui, ID (2));
  await_verdict (ui, TB_TONE_GOOD, "L10 · sheep");
  tb_ui_present (ui, "fdxb-damaged", 0);
  await_verdict (ui, TB_TONE_ERROR, "CRC");
  present (ui, ID (1));
  await_verdict (ui, TB_TONE_KNOWN, "Already known");
  inspect (ui, "enrol");
  g_assert_cmpuint (tb_sound_count (TB_SOUND_GOOD), ==, sounds[TB_SOUND_GOOD] + 2);
  g_assert_cmpuint (tb_sound_count (TB_SOUND_KNOWN), ==, sounds[TB_SOUND_KNOWN] + 1);
  g_assert_cmpuint (tb_sound_count (TB_SOUND_ERROR), ==, sounds[TB_SOUND_ERROR] + 1);

  tb_ui_click (ui, "Undo Last");
  await_verdict (ui, TB_TONE_PLAIN, "Undone");
  tb_ui_wedge (ui, "LA 999 000000000003");
  await_verdict (ui, TB_TONE_GOOD, "999 000000000003");
  stop (ui);
  tb_assert_animals (reg, NULL, "999000000000001|L09|<b>Bella|sheep\n999000000000003|L10||sheep\n");
}

static void
test_enrol_stops_loudly (void)
{
  g_autoptr (TbUi) ui = open_view (&tb_protocol_animal134, "Enrol");
  g_autofree char *path = tb_register_default_path ();
  guint buzzes = tb_sound_count (TB_SOUND_ERROR);

  tb_sim_set_pushing (ui->sim, TRUE);
  tb_ui_click (ui, "Start Enrolling");
  present (ui, ID (1));
  await_verdict (ui, TB_TONE_GOOD, "New");
  g_unlink (path);
  present (ui, ID (2));
  await_verdict (ui, TB_TONE_ERROR, "999000000000002 was not saved");
  tb_ui_assert_status (ui, TB_TONE_ERROR, "moved or deleted");
  g_assert_cmpuint (tb_sound_count (TB_SOUND_ERROR), ==, buzzes + 1);
}

static void
test_demo (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (&tb_protocol_rw134);
  g_autoptr (TbRegister) reg = tb_test_register (NULL);

  tb_ui_show (ui, "animals");
  tb_ui_click (ui, "Enrol");
  tb_ui_click (ui, "Start Enrolling");
  await_verdict (ui, TB_TONE_GOOD, "123 112233445566");
  tb_ui_wait_text (ui, "Practice register");
  inspect (ui, "demo");
  stop (ui);
  tb_ui_disconnect (ui);
  tb_ui_show (ui, "animals");
  tb_ui_wait_text (ui, "Connect a reader, or use one that types");
  tb_ui_wedge (ui, "999000000000001");
  await_verdict (ui, TB_TONE_GOOD, "999 000000000001");
  tb_assert_animals (reg, NULL, "999000000000001\n");
}

static void
test_program (void)
{
  g_autoptr (TbUi) ui = open_view (&tb_protocol_animal134, "Program");
  g_autoptr (TbRegister) reg = tb_test_register (NULL);
  g_autofree char *list = tb_test_file ("list.csv", "name,eid\nBella,999000000000050\n");
  TbSimCard *tag = tb_ui_present (ui, "fdxb-blank", 0);

  tb_ui_wait_text (ui, "your own to issue");
  tb_ui_type (ui, "first", "999274877906944");
  tb_ui_click (ui, "Write Tag");
  tb_ui_assert_status (ui, TB_TONE_ERROR, "out of range");
  tb_ui_type (ui, "first", "999-1");
  g_assert_false (tb_ui_shows (ui, "out of range"));
  tb_ui_click (ui, "Write Tag");
  await_verdict (ui, TB_TONE_GOOD, "999 000000000001");
  tb_ui_type (ui, "first", "999-2");
  tb_ui_click (ui, "Write Tag");
  tb_ui_answer (ui, "is in the register", FALSE);
  tb_ui_wait_idle (ui);
  g_assert_cmpint (tb_test_tag_id (tag), ==, ID (1));

  tb_ui_choose (ui, "way", "from a number");
  tb_ui_type (ui, "count", "2");
  tb_ui_click (ui, "Start Run");
  await_verdict (ui, TB_TONE_KNOWN, "Not overwritten");
  tb_ui_present (ui, "fdxb-blank", 1);
  await_verdict (ui, TB_TONE_GOOD, "999 000000000002");
  tag = tb_sim_card_create ("fdxb-blank", 2);
  tag->forgetful = TRUE;
  tb_test_present (ui->sim, tag);
  tb_sim_card_unref (tag);
  await_verdict (ui, TB_TONE_WARNING, "In doubt");
  tb_ui_wait_text (ui, "given to no other tag (1): 999000000000003");
  inspect (ui, "program");
  present (ui, ID (700));
  tb_ui_assert_status (ui, TB_TONE_WARNING, "1 number set aside");

  tb_ui_choose (ui, "way", "from a list");
  tb_ui_click (ui, "Choose…");
  tb_ui_choose_file (ui, list);
  tb_ui_wait_text (ui, "list.csv, with 1 number");
  tag = tb_ui_present (ui, "fdxb-blank", 3);
  tb_ui_click (ui, "Start Run");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "ended");
  g_assert_cmpint (tb_test_tag_id (tag), ==, ID (50));
  tb_assert_animals (reg, NULL,
                     "999000000000001\n999000000000002\n999000000000004\n999000000000050||Bella\n");
}

static void
test_check (void)
{
  g_autoptr (TbUi) ui = open_view (&tb_protocol_animal134, "Enrol");
  g_autofree char *list = tb_test_file ("list.csv", "999000000000007\n"),
                  *out = tb_test_path ("o.csv");
  g_autofree char *text = NULL;

  tb_ui_type (ui, "session", "Lambs");
  tb_ui_enter (ui, "typed", "999-1");
  tb_ui_enter (ui, "typed", "999-2");
  tb_ui_wait_idle (ui);
  tb_ui_click (ui, "Check");
  tb_ui_wait_idle (ui);
  tb_ui_choose (ui, "sessions", "Lambs");
  tb_ui_click (ui, "Start Checking");
  present (ui, ID (2));
  await_verdict (ui, TB_TONE_GOOD, "Found");
  present (ui, ID (7));
  await_verdict (ui, TB_TONE_ERROR, "Unexpected");
  present (ui, ID (2));
  await_verdict (ui, TB_TONE_KNOWN, "Already counted");
  tb_ui_wait_text (ui, "Found: 1\nMissing: 1\nUnexpected: 1");
  inspect (ui, "check");
  stop (ui);
  tb_ui_click (ui, "Export…");
  tb_ui_choose_file (ui, out);
  tb_ui_assert_status (ui, TB_TONE_GOOD, "Saved");
  text = tb_file_load_text (out, TB_MIB, NULL);
  g_assert_true (g_pattern_match_simple ("*001*missing*002*found*007*unexpected*", text));

  tb_ui_click (ui, "Use a List…");
  tb_ui_choose_file (ui, list);
  tb_ui_wait_text (ui, "Found: 0\nMissing: 1");
  tb_ui_wedge (ui, "999000000000007");
  tb_ui_wait_text (ui, "Found: 1\nMissing: 0");
}

static void
test_register (void)
{
  g_autoptr (TbUi) ui = open_view (NULL, "Register");
  g_autoptr (TbRegister) reg = tb_test_register (NULL);
  g_autofree char *backup = tb_test_path ("b.sqlite");
  g_autofree char *path = tb_test_file (
      "herd.csv", "Herd\nEID;Name;Born;Weight\n999000000000001;Bella;03/04/2024;41\n9.82E+14;Max\n"
                  "999000000000002;Zoë\n");

  tb_ui_wait_text (ui, "The register is empty");
  tb_ui_wait_until (ui, gtk_widget_get_width (tb_ui_find (ui, "empty")) > 600);
  tb_ui_open_file (ui, path);
  tb_ui_wait_text (ui, "New: 1 · Refused: 2");
  inspect (ui, "import");
  tb_ui_choose (ui, "dates", "Day first");
  tb_ui_wait_text (ui, "New: 2 · Refused: 1");
  tb_assert_animals (reg, NULL, "");
  tb_ui_click (ui, "Add to Register");
  tb_ui_assert_status (ui, TB_TONE_WARNING, "1 problem");
  tb_ui_click (ui, "close_intake");

  tb_ui_wait_text (ui, "2 animals in the register");
  tb_ui_select (ui, "table", 0);
  tb_ui_wait_idle (ui);
  tb_ui_type (ui, "field3", "f");
  tb_ui_type (ui, "other", "999-9");
  tb_ui_click (ui, "Replace Lost Tag");
  tb_ui_wait_text (ui, "999 000000000001 (lost)");
  inspect (ui, "register");
  tb_ui_type (ui, "field0", "A1");
  tb_ui_type (ui, "search", "zoe");
  tb_ui_wait_until (ui, !tb_ui_shows (ui, "(lost)"));
  tb_ui_click (ui, "Back Up…");
  tb_ui_choose_file (ui, backup);
  tb_ui_assert_status (ui, TB_TONE_GOOD, "backed up");
  tb_ui_click (ui, "Delete");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "was deleted");
  tb_assert_animals (reg, NULL,
                     "999000000000009|A1|Bella||f|2024-04-03 -999000000000001 Weight=41\n");
  tb_ui_click (ui, "Undo");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "back in the register");
  tb_ui_open_file (ui, backup);
  tb_ui_wait_text (ui, "New: 0 · Already known: 2");
}

static void
test_blocks (void)
{
  g_autoptr (TbUi) ui = open_view (&tb_protocol_rw134, "Blocks");
  TbSimCard *tag = tb_ui_present (ui, "fdxb-password", 0);

  tb_ui_click (ui, "Read Blocks");
  tb_ui_assert_status (ui, TB_TONE_ERROR, "password");
  tb_ui_type (ui, "password", "12345678");
  tb_ui_click (ui, "Read Blocks");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "were read");
  tb_ui_type (ui, "block2", "CAFE0001");
  tb_ui_click (ui, "Write Changes");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "read back");
  tb_assert_hex (tb_card_image_block (tag->image, 9), 4, "CAFE0001");
  inspect (ui, "blocks");
  tb_ui_click (ui, "Undo Write");
  tb_ui_assert_status (ui, TB_TONE_GOOD, "read back");
  tb_assert_hex (tb_card_image_block (tag->image, 9), 4, "00000000");
}

int
main (int argc, char **argv)
{
  tb_ui_init (&argc, &argv);
  g_test_add_func ("/animals/read", test_read);
  g_test_add_func ("/animals/enrol", test_enrol);
  g_test_add_func ("/animals/enrol-stops-loudly", test_enrol_stops_loudly);
  g_test_add_func ("/animals/demo", test_demo);
  g_test_add_func ("/animals/program", test_program);
  g_test_add_func ("/animals/check", test_check);
  g_test_add_func ("/animals/register", test_register);
  g_test_add_func ("/animals/blocks", test_blocks);
  return g_test_run ();
}
