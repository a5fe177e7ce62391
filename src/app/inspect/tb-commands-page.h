/* The Commands tab: a form for each of the reader's commands, and command files. */
#pragma once

#include "app/tb-page.h"

#define TB_TYPE_COMMANDS_PAGE (tb_commands_page_get_type ())
G_DECLARE_FINAL_TYPE (TbCommandsPage, tb_commands_page, TB, COMMANDS_PAGE, TbPage)
