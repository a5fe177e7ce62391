/* The Lot Test tab: card after card gets PASS or FAIL, hands free. */
#pragma once

#include "app/tb-page.h"

#define TB_TYPE_LOT_PAGE (tb_lot_page_get_type ())
G_DECLARE_FINAL_TYPE (TbLotPage, tb_lot_page, TB, LOT_PAGE, TbPage)
