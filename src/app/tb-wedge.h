/* Picks out what a reader that is a keyboard types into the window, for TbPageClass.typed. */
#pragma once

#include "app/tb-tabs.h"

/* The name of the key controller that it adds. */
#define TB_WEDGE_NAME "tb-wedge"

void tb_wedge_attach (GtkWindow *window, TbTabs *tabs);
