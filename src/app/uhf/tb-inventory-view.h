/* Counts the tags in the field. */
#pragma once

#include "app/uhf/tb-uhf-page.h"

#define TB_TYPE_INVENTORY_VIEW (tb_inventory_view_get_type ())
G_DECLARE_FINAL_TYPE (TbInventoryView, tb_inventory_view, TB, INVENTORY_VIEW, TbView)

void tb_inventory_view_add (TbInventoryView *self, const TbSighting *sightings, guint count);
/* Stops asking the reader, and goes back to counting what it sends unasked. */
void tb_inventory_view_rest (TbInventoryView *self);
/* Checks the count against the list in this file. */
void tb_inventory_view_expect (TbInventoryView *self, const char *path);
