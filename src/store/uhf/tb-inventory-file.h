/* An inventory as a CSV or XLSX table, and a list of expected EPCs from one. */
#pragma once

#include "card/uhf/tb-inventory.h"
#include "store/table/tb-table-reader.h"

/* Whether an export to `path` can start, so that a long count does not end in a refusal. */
gboolean tb_inventory_check_export (const char *path, GError **error);
gboolean tb_inventory_export (const TbInventory *inventory, const char *path, GError **error);

/* An array of TbEpc: the column headed "EPC", or else the first that holds one. Rows above that are
 * titles. Below it, a cell that is no EPC is an error. */
GArray *tb_epc_list_read (TbTableReader *table, GError **error);
GArray *tb_epc_list_load (const char *path, GError **error);
/* Whether the file is a table with a column headed "EPC" near its top. */
gboolean tb_epc_list_is_headed (const char *path);
