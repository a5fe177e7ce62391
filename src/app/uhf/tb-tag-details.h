/* One tag of an inventory: what its EPC stands for, and its TID on request. */
#pragma once

#include "app/uhf/tb-uhf-page.h"
#include "card/uhf/tb-epc.h"

#define TB_TYPE_TAG_DETAILS (tb_tag_details_get_type ())
G_DECLARE_FINAL_TYPE (TbTagDetails, tb_tag_details, TB, TAG_DETAILS, TbView)

/* NULL hides it. */
void tb_tag_details_show (TbTagDetails *self, const TbEpc *epc);
