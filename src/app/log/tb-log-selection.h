/* Which rows of a log are selected. It goes by row numbers, so it holds while rows come and go, and
 * selecting a million costs no more than selecting one. */
#pragma once

#include "app/log/tb-log-model.h"

#include <gtk/gtk.h>

typedef struct {
  guint64 current; /* where the keyboard is, and what is explained; TB_NO_ROW for none */
  guint64 anchor;  /* where a range starts */
  guint64 base;    /* `rows` counts from this number */
  GtkBitset *rows;
} TbLogSelection;

typedef enum {
  TB_SELECT_ONLY,
  TB_SELECT_TOGGLE,
  TB_SELECT_RANGE,
} TbSelectMode;

void tb_log_selection_init (TbLogSelection *selection);
void tb_log_selection_clear (TbLogSelection *selection);

/* Makes `number` the current row. TB_NO_ROW selects nothing. */
void tb_log_selection_pick (TbLogSelection *selection, TbLogModel *model, guint64 number,
                            TbSelectMode mode);
gboolean tb_log_selection_contains (const TbLogSelection *selection, guint64 number);
/* The selected rows that are on show (guint64, ascending); failing those, the current one. */
GArray *tb_log_selection_list (const TbLogSelection *selection, TbLogModel *model);
