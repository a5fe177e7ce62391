/* An entry for hex in any usual spelling. What is wrong is underlined as it is typed, and explained
 * by an icon's tooltip. Properties:
 *   "size"  how many bytes it must hold; 0 for any number. It also sets the width.
 *   "what"  names the value in errors: "A key" */
#pragma once

#include <adwaita.h>

#define TB_TYPE_HEX_ENTRY (tb_hex_entry_get_type ())
G_DECLARE_FINAL_TYPE (TbHexEntry, tb_hex_entry, TB, HEX_ENTRY, GtkEntry)

GtkWidget *tb_hex_entry_new (guint size, const char *what);
void tb_hex_entry_set_size (TbHexEntry *entry, guint size);
void tb_hex_entry_set_bytes (TbHexEntry *entry, const guint8 *bytes, gsize size);
gboolean tb_hex_entry_is_empty (TbHexEntry *entry);

/* On failure these also mark the entry. tb_hex_entry_read() fills "size" bytes. */
GBytes *tb_hex_entry_get_bytes (TbHexEntry *entry, GError **error);
gboolean tb_hex_entry_read (TbHexEntry *entry, guint8 *bytes, GError **error);

/* Marks any entry as wrong, for the reason given; NULL clears the mark. `bad_at` is the character
 * to underline, or -1. */
void tb_entry_set_problem (GtkEntry *entry, const char *problem, int bad_at);
