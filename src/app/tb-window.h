/* The main window: connection bar, demo tray, tabs and frame log. */
#pragma once

#include "app/tb-tabs.h"

#define TB_TYPE_WINDOW (tb_window_get_type ())
G_DECLARE_FINAL_TYPE (TbWindow, tb_window, TB, WINDOW, AdwApplicationWindow)

TbWindow *tb_window_new (GtkApplication *application);

TbConnection *tb_window_get_connection (TbWindow *self);
TbTabs *tb_window_get_tabs (TbWindow *self);

/* Gives the file to whichever tab, or the frame log, rates it highest. */
void tb_window_open_file (TbWindow *self, const char *path);
/* Whether anything is under way: connecting, a job, or work on a file. */
gboolean tb_window_is_busy (TbWindow *self);
