/* How a memory map shows a card: tints, headings, notes and locks from tb-memory.h. */
#pragma once

#include "app/memory/tb-memory-map.h"

/* Makes `map` show any card in this way. */
void tb_card_look_use (TbMemoryMap *map);
/* For a look function that adds to it. Locks are those of the map's image without its edits, so
 * that typing a lock bit does not bar taking it back. */
void tb_card_look_describe (TbMemoryMap *map, const TbCardImage *image, guint index,
                            TbBlockLook *look);
/* Names the keys that opened a Classic card's sector in its heading: "Sector 2 · Key A ✓". */
void tb_card_look_add_keys (const TbCardImage *card, guint index, TbBlockLook *look);
