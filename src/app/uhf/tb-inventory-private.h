/* What the inventory view's files share. */
#pragma once

#include "app/uhf/tb-inventory-table.h"
#include "app/uhf/tb-inventory-view.h"
#include "app/uhf/tb-tag-details.h"
#include "app/widgets/tb-plot.h"

typedef enum {
  TB_COUNT_RESTING, /* it asks for nothing, and counts what comes */
  TB_COUNT_COUNTING,
  TB_COUNT_STOPPED, /* by the user: a stream is not counted either */
} TbCountState;

struct _TbInventoryView {
  TbView parent;

  TbInventoryTable *table;
  GtkStack *content;
  GtkButton *start;
  GtkDropDown *method;
  GtkWidget *search;
  TbTagDetails *details;
  GtkLabel *limits, *totals, *rate, *check;
  TbPlot *plot;

  TbCountState state;
  guint timer, ticks;
  guint64 reads_before; /* this second */
  gint64 second_began;
  gboolean streamed; /* in the second before */
};

/* tb-inventory-view.c */
void tb_inventory_view_refresh (TbInventoryView *self);

/* tb-inventory-files.c */
void tb_inventory_view_install_file_actions (GtkWidgetClass *widget_class);
