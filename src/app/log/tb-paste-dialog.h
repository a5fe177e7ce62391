/* Asks for hex to decode. Emits "decode" (const char *text), and then closes. */
#pragma once

#include <adwaita.h>

#define TB_TYPE_PASTE_DIALOG (tb_paste_dialog_get_type ())
G_DECLARE_FINAL_TYPE (TbPasteDialog, tb_paste_dialog, TB, PASTE_DIALOG, AdwWindow)

/* `text` (nullable) is what it starts with. */
GtkWindow *tb_paste_dialog_new (GtkWidget *owner, const char *text);
