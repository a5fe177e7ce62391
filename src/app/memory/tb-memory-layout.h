/* Where a memory map's rows and bytes lie. */
#pragma once

#include "app/memory/tb-memory-buffer.h"

#include <gtk/gtk.h>

#define TB_MAP_MARGIN 8
#define TB_MAP_LOCK_SIZE 12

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
  gboolean show_notes;
  guint widest;      /* bytes in the longest row */
  guint label_chars; /* of the longest label */
  double char_width;
  int row_height;
} TbMapLayout;

/* Lays out the rows for the buffer's looks, in the widget's font. */
void tb_map_layout_update (TbMapLayout *layout, GtkWidget *widget);

/* The left edge of a byte's cell: in the hex, where it is three characters wide, and in the text.
 */
double tb_map_layout_hex_x (const TbMapLayout *layout, guint column);
double tb_map_layout_text_x (const TbMapLayout *layout, guint column);
/* The least that shows the hex; and enough for the text too. */
int tb_map_layout_min_width (const TbMapLayout *layout);
int tb_map_layout_full_width (const TbMapLayout *layout);

const TbMapRow *tb_map_layout_row (const TbMapLayout *layout, guint number);
guint tb_map_layout_row_of (const TbMapLayout *layout, guint position);
/* The byte nearest to a point; FALSE where the point is in no row of bytes. */
gboolean tb_map_layout_hit (const TbMapLayout *layout, GtkWidget *widget, double x, double y,
                            TbMapCursor *cursor);

/* A line in the map's font. Each character that is set is centred in one cell. */
PangoLayout *tb_map_text_new (GtkWidget *widget);
void tb_map_text_set (PangoLayout *text, const char *markup, double cell_width);
