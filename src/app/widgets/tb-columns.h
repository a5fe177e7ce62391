/* Text columns for a GtkColumnView, and a list item that holds any struct. */
#pragma once

#include <adwaita.h>

#define TB_TYPE_ITEM (tb_item_get_type ())
G_DECLARE_FINAL_TYPE (TbItem, tb_item, TB, ITEM, GObject)

/* `free_data` is nullable. */
TbItem *tb_item_new (gpointer data, GDestroyNotify free_data);
gpointer tb_item_get (TbItem *item);
/* Redraws the cells that show it. It is cheap for an item that is off screen. */
void tb_item_changed (TbItem *item);

/* `row` is a TbItem's data, or any other item itself. */
typedef struct {
  const char *title; /* for gettext; NULL ends a list */
  char *(*text) (gconstpointer row);
  GCompareFunc compare; /* of two rows; NULL where the column does not sort */
  int width;            /* in pixels; 0 to fit */
  gboolean expand;
  gboolean numeric;  /* aligned to the right */
  const char *style; /* a style class, such as "monospace"; nullable */
  /* Nullable: one more style class for this cell ("success", "error"), or NULL. */
  const char *(*row_style) (gconstpointer row);
} TbColumn;

/* `columns` must be static. To sort, give gtk_column_view_get_sorter() to a GtkSortListModel. */
void tb_columns_add (GtkColumnView *view, const TbColumn *columns);

/* "10:02:11", in local time, from microseconds since 1970. */
char *tb_clock_text (gint64 time);
