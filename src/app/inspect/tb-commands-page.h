/* The Commands tab: a form for each of the reader's commands, and command files. */
#pragma once

#include "app/tb-page.h"

#define TB_TYPE_COMMANDS_PAGE (tb_commands_page_get_type ())
G_DECLARE_FINAL_TYPE (TbCommandsPage, tb_commands_page, TB, COMMANDS_PAGE, TbPage)

/* For the frame log, which then brings the tab to the front. */

/* Fills the form from a request. FALSE where it is no command of the connected reader. */
gboolean tb_commands_page_show_request (TbCommandsPage *self, const TbMessage *request);
/* Adds the requests among `rows` (guint64 row numbers, ascending) to the command file on show, each
 * expecting the status that it got. Fails where there are none. */
gboolean tb_commands_page_add_rows (TbCommandsPage *self, TbFrameLog *log, GArray *rows,
                                    GError **error);
