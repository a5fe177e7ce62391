/* The scrolling part of a memory map: the cursor, the keyboard and the pointer.
 *
 * Signals: "moved" (), "edited" (), "refused" (const char *why). */
#pragma once

#include "app/memory/tb-memory-layout.h"

#define TB_TYPE_MEMORY_GRID (tb_memory_grid_get_type ())
G_DECLARE_FINAL_TYPE (TbMemoryGrid, tb_memory_grid, TB, MEMORY_GRID, GtkWidget)

/* After changing either of these, call tb_memory_grid_refresh(). */
TbMemoryBuffer *tb_memory_grid_get_buffer (TbMemoryGrid *self);
TbMapLayout *tb_memory_grid_get_layout (TbMemoryGrid *self);
void tb_memory_grid_refresh (TbMemoryGrid *self);

void tb_memory_grid_set_editable (TbMemoryGrid *self, gboolean editable);
gboolean tb_memory_grid_get_editable (TbMemoryGrid *self);

guint tb_memory_grid_get_position (TbMemoryGrid *self);
void tb_memory_grid_move (TbMemoryGrid *self, guint position);

gboolean tb_memory_grid_press (TbMemoryGrid *self, guint keyval, GdkModifierType state);
gboolean tb_memory_grid_paste (TbMemoryGrid *self, const char *text);
gboolean tb_memory_grid_undo (TbMemoryGrid *self);
