/* A strip that shows work under way, with progress and Cancel, and then how it ended, in words. It
 * takes no room while it has nothing to say. Emits "cancel". */
#pragma once

#include "app/widgets/tb-tone.h"

#define TB_TYPE_STATUS_BAR (tb_status_bar_get_type ())
G_DECLARE_FINAL_TYPE (TbStatusBar, tb_status_bar, TB, STATUS_BAR, GtkBox)

/* Plain text, never markup. */
void tb_status_bar_say (TbStatusBar *bar, TbTone tone, const char *text);
void tb_status_bar_say_error (TbStatusBar *bar, const GError *error);
/* Adds a line below, which stays until other work begins. */
void tb_status_bar_add_note (TbStatusBar *bar, const char *text);
/* Adds a button for a detailed action name ("page.undo") to what it now says. */
void tb_status_bar_offer (TbStatusBar *bar, const char *label, const char *action);
void tb_status_bar_clear (TbStatusBar *bar);

void tb_status_bar_begin (TbStatusBar *bar, const char *title, gboolean hands_free);
/* `total` is 0 where it is not known; `text` is nullable. */
void tb_status_bar_progress (TbStatusBar *bar, guint done, guint total, const char *text);
void tb_status_bar_end (TbStatusBar *bar);

TbTone tb_status_bar_get_tone (TbStatusBar *bar);
/* Its words and notes, a line each. */
char *tb_status_bar_dup_text (TbStatusBar *bar);
