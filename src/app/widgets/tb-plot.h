/* A small plot of the latest values, oldest on the left, scaled from zero. Properties:
 *   "bars"      bars in place of a line
 *   "capacity"  how many values it shows; 60 to begin with
 *   "unit"      follows the number on its scale: "ms" */
#pragma once

#include <adwaita.h>

#define TB_TYPE_PLOT (tb_plot_get_type ())
G_DECLARE_FINAL_TYPE (TbPlot, tb_plot, TB, PLOT, GtkWidget)

/* A negative value is a miss, drawn as a red cross. */
void tb_plot_push (TbPlot *plot, double value);
void tb_plot_set_values (TbPlot *plot, const double *values, guint count);
void tb_plot_clear (TbPlot *plot);
guint tb_plot_get_count (TbPlot *plot);
