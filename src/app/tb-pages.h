/* The list of tabs. */
#pragma once

#include "app/tb-page.h"

/* Their classes, from left to right; NULL ends the list. Any thread may read it, once the main
 * thread has asked for it. */
TbPageClass *const *tb_pages_list (void);
