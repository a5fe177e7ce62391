/* Draws a memory map, and its legend. */
#pragma once

#include "app/memory/tb-memory-layout.h"

/* Draws the rows that show when scrolled down by `top`. */
void tb_map_paint (const TbMapLayout *layout, GtkWidget *widget, GtkSnapshot *snapshot, int top,
                   const TbMapCursor *cursor);
/* The legend of the tints and marks in use, as Pango markup. */
char *tb_map_legend_markup (const TbMemoryBuffer *buffer);
