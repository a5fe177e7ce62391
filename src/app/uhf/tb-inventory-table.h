/* An inventory as a table that sorts and searches. It emits "selected". */
#pragma once

#include "card/uhf/tb-inventory.h"

#include <adwaita.h>

#define TB_TYPE_INVENTORY_TABLE (tb_inventory_table_get_type ())
G_DECLARE_FINAL_TYPE (TbInventoryTable, tb_inventory_table, TB, INVENTORY_TABLE, AdwBin)

const TbInventory *tb_inventory_table_get (TbInventoryTable *self);

/* Counts these at once, and shows them at the next refresh. */
void tb_inventory_table_add (TbInventoryTable *self, const TbSighting *sightings, guint count);
void tb_inventory_table_refresh (TbInventoryTable *self);

void tb_inventory_table_expect (TbInventoryTable *self, const GArray *epcs);
void tb_inventory_table_clear (TbInventoryTable *self);

/* Shows the tags with `text` in their EPC, GS1 key, URI or status. */
void tb_inventory_table_search (TbInventoryTable *self, const char *text);
/* NULL for none. */
const TbInventoryTag *tb_inventory_table_get_selected (TbInventoryTable *self);
