#include "app/log/tb-log-counts.h"

#include "app/log/tb-log-line.h"
#include "app/widgets/tb-plot.h"
#include "core/tb-i18n.h"

#define PLOTTED 100
/* How many rows back it looks for them: a stream of reports holds none. */
#define PLOT_REACH 20000
#define MISS (-1.0)

struct _TbLogCounts {
  AdwBin parent_instance;

  GtkInscription *log_counts;
  TbPlot *reply_plot;
  GtkLabel *reply_figures;
  TbFrameLog *log;
};

G_DEFINE_FINAL_TYPE (TbLogCounts, tb_log_counts, ADW_TYPE_BIN)

/* In milliseconds, oldest first; MISS for a time-out. */
static GArray *
list_reply_times (TbFrameLog *log)
{
  GArray *times = g_array_new (FALSE, FALSE, sizeof (double));
  TbFrameLogStats stats = tb_frame_log_get_stats (log);
  TbRowCopy copy, request;

  for (guint64 back = 1; back <= MIN (stats.end - stats.first, PLOT_REACH) &&
                         times->len < PLOTTED && tb_frame_log_get (log, stats.end - back, &copy);
       back++) {
    const TbRow *row = &copy.row;
    double time = MISS;

    if (row->role == TB_ROLE_REPLY && row->kind == TB_KIND_FRAME && row->request_back > 0 &&
        row->time > 0 && tb_frame_log_get (log, stats.end - back - row->request_back, &request))
      time = (double) MAX (row->time - request.row.time, 0) / G_TIME_SPAN_MILLISECOND;
    else if (!row->unanswered)
      continue;
    g_array_prepend_val (times, time);
  }
  return times;
}

static int
compare_times (gconstpointer a, gconstpointer b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

static char *
time_at (const GArray *times, guint index)
{
  return tb_reply_time_text (
      (gint64) (g_array_index (times, double, index) * G_TIME_SPAN_MILLISECOND));
}

static char *
describe_times (GArray *times)
{
  guint first = 0;

  g_array_sort (times, compare_times);
  while (first < times->len && g_array_index (times, double, first) < 0)
    first++;
  if (first == times->len)
    return g_strdup (_ ("No reply has been timed yet."));

  g_autofree char *fastest = time_at (times, first);
  g_autofree char *median = time_at (times, (first + times->len - 1) / 2);
  g_autofree char *slowest = time_at (times, times->len - 1);

  return g_strdup_printf (_ ("Fastest %s, median %s, slowest %s"), fastest, median, slowest);
}

static void
plot_times (TbLogCounts *self)
{
  g_autoptr (GArray) times = list_reply_times (self->log);

  tb_plot_clear (self->reply_plot);
  if (times->len > 0)
    tb_plot_set_values (self->reply_plot, &g_array_index (times, double, 0), times->len);

  g_autofree char *figures = describe_times (times);

  gtk_label_set_text (self->reply_figures, figures);
}

static char *
describe_rows (TbLogModel *model, guint total)
{
  if (tb_log_model_is_filtered (model))
    return g_strdup_printf (ngettext ("%u of %u row", "%u of %u rows", total),
                            tb_log_model_get_count (model), total);
  return g_strdup_printf (ngettext ("%u row", "%u rows", total), total);
}

void
tb_log_counts_show (TbLogCounts *self, TbLogModel *model)
{
  g_set_object (&self->log, tb_log_model_get_log (model));

  TbFrameLogStats stats = tb_frame_log_get_stats (self->log);
  gulong n_errors = stats.errors, n_timeouts = stats.timeouts;
  g_autofree char *rows = describe_rows (model, stats.end - stats.first);
  g_autofree char *errors =
      g_strdup_printf (ngettext ("%lu error", "%lu errors", n_errors), n_errors);
  g_autofree char *timeouts =
      g_strdup_printf (ngettext ("%lu time-out", "%lu time-outs", n_timeouts), n_timeouts);
  g_autofree char *text = g_strjoin (" · ", rows, errors, timeouts, NULL);

  gtk_inscription_set_text (self->log_counts, text);
  if (gtk_widget_get_mapped (GTK_WIDGET (self->reply_plot)))
    plot_times (self);
}

static void
tb_log_counts_finalize (GObject *object)
{
  g_clear_object (&TB_LOG_COUNTS (object)->log);
  G_OBJECT_CLASS (tb_log_counts_parent_class)->finalize (object);
}

static void
tb_log_counts_class_init (TbLogCountsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tb_log_counts_finalize;
  g_type_ensure (TB_TYPE_PLOT);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/log/log-counts.ui");
  gtk_widget_class_bind_template_child (widget_class, TbLogCounts, log_counts);
  gtk_widget_class_bind_template_child (widget_class, TbLogCounts, reply_plot);
  gtk_widget_class_bind_template_child (widget_class, TbLogCounts, reply_figures);
  gtk_widget_class_bind_template_callback (widget_class, plot_times);
}

static void
tb_log_counts_init (TbLogCounts *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  g_object_set (self->reply_plot, "capacity", PLOTTED, NULL);
}
