/* Where a memory map's rows and bytes lie, and how they are drawn. */
#pragma once

#include "app/memory/tb-memory-buffer.h"

#include <gtk/gtk.h>

typedef struct {
  guint first, count; /* blocks; a heading has a count of 0 */
} TbMapRow;

typedef struct {
  guint position;
  gboolean in_text;
  int half; /* the first digit of a byte that is being typed, or -1 */
} TbMapCursor;

typedef struct {
  const TbMemoryBuffer *buffer;
  GArray *rows;
  guint row_size; /* the most bytes that blocks share in a row */
  gboolean show_notes;
  guint widest;      /* bytes in the longest row */
  guint label_chars; /* of the longest label */
  double char_width;
  int row_height;
} TbMapLayout;

/* Lays out the rows for the buffer's looks, in the widget's font. */
void tb_map_layout_update (TbMapLayout *layout, GtkWidget *widget);

/* The least that shows the hex; and enough for the text too. */
int tb_map_layout_min_width (const TbMapLayout *layout);
int tb_map_layout_full_width (const TbMapLayout *layout);

const TbMapRow *tb_map_layout_row (const TbMapLayout *layout, guint number);
guint tb_map_layout_row_of (const TbMapLayout *layout, guint position);
/* The byte nearest to a point; FALSE where the point is in no row of bytes. */
gboolean tb_map_layout_hit (const TbMapLayout *layout, GtkWidget *widget, double x, double y,
                            TbMapCursor *cursor);

/* Draws the rows that show when scrolled down by `top`. */
void tb_map_layout_draw (const TbMapLayout *layout, GtkWidget *widget, GtkSnapshot *snapshot,
                         int top, const TbMapCursor *cursor);
/* The legend of the tints and marks in use, as Pango markup. */
char *tb_map_legend_markup (const TbMemoryBuffer *buffer);
