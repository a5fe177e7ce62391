/* Writes an EPC to one tag, or serial numbers to a run of them. */
#pragma once

#include "app/uhf/tb-uhf-page.h"

#define TB_TYPE_EPC_VIEW (tb_epc_view_get_type ())
G_DECLARE_FINAL_TYPE (TbEpcView, tb_epc_view, TB, EPC_VIEW, TbView)
