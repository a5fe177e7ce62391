/* The frame log and the send line, under every tab. It needs about 190 pixels of height, and is at
 * ease with 240. It shows the live log, or in its place a capture or hex that was opened.
 *
 * Signals:
 *   "show-request" (const TbMessage *request)      for TbPageClass.show_request
 *   "add-rows" (TbFrameLog *log, GArray *numbers)  for TbPageClass.add_rows
 *   "reveal" ()                                    it has something to show: unhide it
 * Property:
 *   "enlarged"  the user wants it to take the tabs' room too
 *
 * Actions, for gtk_widget_activate_action (pane, …): "log.open", "log.decode", "log.save",
 * "log.record", "log.clear", "log.find" and "log.focus-send". */
#pragma once

#include "session/tb-session.h"

#include <adwaita.h>

#define TB_TYPE_LOG_PANE (tb_log_pane_get_type ())
G_DECLARE_FINAL_TYPE (TbLogPane, tb_log_pane, TB, LOG_PANE, GtkBox)

/* The window's one log, which outlives its connections. Call this once. */
void tb_log_pane_set_log (TbLogPane *self, TbFrameLog *log);
/* On connecting, and with NULL before closing the session. `port` is as --port takes it. */
void tb_log_pane_set_session (TbLogPane *self, TbSession *session, const char *port);

/* As TbPageClass.rate_file: 100 for a capture, less for what may be hex text or raw bytes. */
int tb_log_pane_rate_file (const char *path, GBytes *head);
void tb_log_pane_open_file (TbLogPane *self, const char *path);

/* Whether a send, or work on a file, is under way. A recording does not count. */
gboolean tb_log_pane_is_busy (TbLogPane *self);
/* Whether closing should ask first: a file is being saved, or a change was sent and not answered.
 */
gboolean tb_log_pane_is_writing (TbLogPane *self);
