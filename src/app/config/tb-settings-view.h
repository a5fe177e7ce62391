/* The form of a reader's parameters, with what would change beside it. */
#pragma once

#include "app/config/tb-parameters-page.h"

#define TB_TYPE_SETTINGS_VIEW (tb_settings_view_get_type ())
G_DECLARE_FINAL_TYPE (TbSettingsView, tb_settings_view, TB, SETTINGS_VIEW, TbView)

gboolean tb_settings_view_has_edits (TbSettingsView *self);
/* Reads the reader again, keeping the edits: now if the view is showing, else when it next is. */
void tb_settings_view_outdate (TbSettingsView *self);
/* Shows a file's differences as edits. */
void tb_settings_view_open (TbSettingsView *self, const char *path);
void tb_settings_view_note_reset (TbSettingsView *self);
