/* A tag's passwords and locks; killing and initialising it. */
#pragma once

#include "app/uhf/tb-uhf-page.h"

#define TB_TYPE_LOCKS_VIEW (tb_locks_view_get_type ())
G_DECLARE_FINAL_TYPE (TbLocksView, tb_locks_view, TB, LOCKS_VIEW, TbView)
