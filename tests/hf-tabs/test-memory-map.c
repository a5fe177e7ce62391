/* Editing in the memory map, by keyboard and by pasting. */
#include "app/memory/tb-card-look.h"
#include "app/memory/tb-memory-layout.h"
#include "window/tb-test-window.h"

typedef struct {
  const char *name;
  guint page, offset;
  const char *keys; /* F2 is \t, Backspace \b, Undo ^, the arrows < > / (up) and \ (down) */
  const char *pasted;
  const char *expected; /* the pages from `page` on */
} Edit;

/* On a blank NTAG213 whose page 6 is unknown. Page 39 is the last of user memory. */
static const Edit edits[] = {
  { "hex", 4, 3, "a1B2", NULL, "000000A1 B2000000" },
  { "spaces", 4, 0, "12 34", NULL, "12340000" },
  { "not-hex", 4, 0, "xyz", NULL, "00000000" },
  { "text", 4, 0, "\tHi 5", NULL, "48692035" },
  { "backspace", 4, 0, "1122\b33", NULL, "11330000" },
  { "undo", 4, 0, "1122^", NULL, "11000000" },
  { "arrows", 4, 0, ">>\\/<77", NULL, "00770000" },
  { "half-an-unknown-byte", 6, 0, "1", NULL, "????????" },
  { "unknown-byte", 6, 1, "12", NULL, "??12????" },
  { "unknown-again", 6, 1, "12^", NULL, "????????" },
  { "uid", 0, 0, "11", "22", "00000000" },
  { "typing-stops-at-lock-page", 39, 3, "112233", NULL, "00000011 00000000" },
  { "paste", 4, 2, "", "0x01, 0x02, 0x03", "00000102 03000000" },
  { "paste-utf8", 4, 0, "\t", "é", "C3A90000" },
  { "paste-not-hex", 4, 0, "", "01 0G", "00000000" },
  { "paste-into-lock-page", 39, 2, "", "01 02 03", "00000000 00000000" },
  { "paste-past-end", 44, 0, "", "01 02 03 04 05", "00000000" },
};

static void
press (TbMemoryMap *map, char key)
{
  static const char stand_ins[] = "\t\b<>/\\";
  static const guint keyvals[] = { GDK_KEY_F2,    GDK_KEY_BackSpace, GDK_KEY_Left,
                                   GDK_KEY_Right, GDK_KEY_Up,        GDK_KEY_Down };
  const char *found = strchr (stand_ins, key);

  if (key == '^')
    g_assert_true (tb_memory_map_undo (map));
  else
    tb_memory_map_press (map, found != NULL ? keyvals[found - stand_ins] : (guint) key, 0);
}

static TbMemoryMap *
new_map (void)
{
  TbMemoryMap *map = TB_MEMORY_MAP (g_object_ref_sink (tb_memory_map_new ()));
  g_autoptr (TbCardImage) image = tb_card_image_new (TB_CARD_NTAG213, 0);

  memset (image->known, 1, (gsize) image->n_blocks * image->block_size);
  tb_card_image_forget (image, 6, 0, image->block_size);
  tb_card_look_use (map);
  tb_memory_map_set_image (map, image);
  return map;
}

static void
assert_pages (TbMemoryMap *map, guint first, const char *expected)
{
  g_auto (GStrv) pages = g_strsplit (expected, " ", -1);

  for (guint i = 0; pages[i] != NULL; i++) {
    g_autofree char *hex = tb_card_image_block_hex (tb_memory_map_get_image (map), first + i);

    g_assert_cmpstr (hex, ==, pages[i]);
  }
}

static void
test_edit (gconstpointer row)
{
  const Edit *edit = row;
  g_autoptr (TbMemoryMap) map = new_map ();

  tb_memory_map_select (map, edit->page, edit->offset);
  for (const char *key = edit->keys; *key != '\0'; key++)
    press (map, *key);
  if (edit->pasted != NULL)
    tb_memory_map_paste (map, edit->pasted);
  assert_pages (map, edit->page, edit->expected);
}

static void
test_update_keeps_edits (void)
{
  g_autoptr (TbMemoryMap) map = new_map ();
  g_autoptr (TbCardImage) later = tb_card_image_copy (tb_memory_map_get_image (map));

  tb_memory_map_edit (map, 4, 3, (const guint8[]){ 0x11, 0x22 }, 2);
  tb_card_image_set (later, 4, 2, (const guint8[]){ 0xEE, 0x11 }, 2);
  tb_memory_map_update_image (map, later);
  assert_pages (map, 4, "0000EE11 22000000");
  g_assert_cmpuint (tb_memory_map_count_edited (map), ==, 1);
  tb_memory_map_set_editable (map, FALSE);
  tb_memory_map_select (map, 8, 0);
  g_assert_false (tb_memory_map_paste (map, "01"));
}

static void
test_byte_in_words (void)
{
  g_autoptr (TbMemoryMap) map = new_map ();
  TbMemoryBuffer *buffer = tb_memory_buffer_new ();

  tb_memory_buffer_load (buffer, tb_memory_map_get_image (map));
  tb_memory_buffer_describe (buffer);

  g_autofree char *known = tb_memory_buffer_explain (buffer, 5 * 4 + 3);
  g_autofree char *unknown = tb_memory_buffer_explain (buffer, 6 * 4);

  g_assert_cmpstr (known, ==, "Page 5, byte 3: 00 (Data)");
  g_assert_cmpstr (unknown, ==, "Page 6, byte 0: unknown (Data)");
  tb_memory_buffer_free (buffer);
}

static void
test_one_cell_each (void)
{
  g_autoptr (TbMemoryMap) map = new_map ();
  g_autoptr (PangoLayout) text = tb_map_text_new (GTK_WIDGET (map));
  int width;

  tb_map_text_set (text, "<span font='Sans'>ffi·<b>W</b>中 &lt;</span>", 9.5);
  pango_layout_get_size (text, &width, NULL);
  g_assert_cmpint (width, ==, pango_units_from_double (8 * 9.5));
}

int
main (int argc, char **argv)
{
  tb_ui_init (&argc, &argv);
  for (const Edit *edit = edits; edit < edits + G_N_ELEMENTS (edits); edit++) {
    g_autofree char *path = g_strconcat ("/memory-map/", edit->name, NULL);

    g_test_add_data_func (path, edit, test_edit);
  }
  g_test_add_func ("/memory-map/update-keeps-edits", test_update_keeps_edits);
  g_test_add_func ("/memory-map/byte-in-words", test_byte_in_words);
  g_test_add_func ("/memory-map/one-cell-each", test_one_cell_each);
  return g_test_run ();
}
