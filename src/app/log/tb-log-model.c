#include "app/log/tb-log-model.h"

/* This many rows are filtered on the spot; more go to a thread, which reports now and then. */
#define SCAN_STEP 256
#define SCAN_SLICE (100 * G_TIME_SPAN_MILLISECOND)
/* How many reports may lie between a request and its reply. */
#define REPLY_REACH 4096

/* A stretch of the log being filtered. It owns the filter meanwhile. */
typedef struct {
  TbLogFilter *filter;
  TbFrameLog *log;
  guint64 next, end;
  GArray *found;
} Scan;

struct _TbLogModel {
  GObject parent_instance;

  TbFrameLog *log;
  guint64 first, end; /* the stretch of the log that it covers */
  gboolean paused;

  GArray *matches;     /* guint64, ascending; NULL with no filter */
  guint64 scanned;     /* rows before this have been put to the filter */
  TbLogFilter *filter; /* NULL while `scan` has it */
  Scan *scan;          /* its task owns it */
};

G_DEFINE_FINAL_TYPE (TbLogModel, tb_log_model, G_TYPE_OBJECT)

static guint changed_signal;

static void
scan_free (Scan *scan)
{
  tb_log_filter_free (scan->filter);
  g_object_unref (scan->log);
  g_array_unref (scan->found);
  g_free (scan);
}

static guint
lower_bound (const GArray *numbers, guint64 number)
{
  guint low = 0, high = numbers->len;

  while (low < high) {
    guint middle = low + (high - low) / 2;

    if (g_array_index (numbers, guint64, middle) < number)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static void
add_matches (TbLogModel *self, const GArray *found)
{
  GArray *matches = self->matches;

  for (guint i = 0; i < found->len; i++) {
    guint64 number = g_array_index (found, guint64, i);

    if (number < self->first)
      continue;
    if (matches->len == 0 || number > g_array_index (matches, guint64, matches->len - 1))
      g_array_append_val (matches, number);
    else
      g_array_insert_val (matches, lower_bound (matches, number), number);
  }
}

static void
scan_on_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Scan *scan = data;
  gint64 deadline = g_get_monotonic_time () + SCAN_SLICE;

  while (scan->next < scan->end && g_get_monotonic_time () < deadline) {
    guint64 stop = MIN (scan->next + SCAN_STEP, scan->end);

    tb_log_filter_scan (scan->filter, scan->log, scan->next, stop, scan->found);
    scan->next = stop;
  }
  g_task_return_boolean (task, TRUE);
}

static void
scan_done (GObject *source, GAsyncResult *result, gpointer user_data)
{
  TbLogModel *self = TB_LOG_MODEL (source);
  Scan *scan = g_task_get_task_data (G_TASK (result));

  if (scan != self->scan)
    return;
  self->scan = NULL;
  self->filter = g_steal_pointer (&scan->filter);
  self->scanned = MAX (self->scanned, scan->next);
  add_matches (self, scan->found);
  tb_log_model_refresh (self);
}

static void
scan_new_rows (TbLogModel *self)
{
  g_autoptr (GArray) found = g_array_new (FALSE, FALSE, sizeof (guint64));

  if (self->end - self->scanned <= SCAN_STEP) {
    tb_log_filter_scan (self->filter, self->log, self->scanned, self->end, found);
    self->scanned = self->end;
    add_matches (self, found);
    return;
  }

  g_autoptr (GTask) task = g_task_new (self, NULL, scan_done, NULL);

  self->scan = g_new (Scan, 1);
  *self->scan = (Scan){ g_steal_pointer (&self->filter), g_object_ref (self->log), self->scanned,
                        self->end, g_steal_pointer (&found) };
  g_task_set_task_data (task, self->scan, (GDestroyNotify) scan_free);
  g_task_run_in_thread (task, scan_on_thread);
}

void
tb_log_model_refresh (TbLogModel *self)
{
  TbFrameLogStats stats = tb_frame_log_get_stats (self->log);
  guint removed = 0;

  tb_log_model_find (self, stats.first, &removed);
  self->first = stats.first;
  self->end = self->paused ? MAX (self->end, stats.first) : stats.end;
  self->scanned = MAX (self->scanned, self->first);
  if (self->matches != NULL && removed > 0)
    g_array_remove_range (self->matches, 0, removed);
  if (self->filter != NULL)
    scan_new_rows (self);
  g_signal_emit (self, changed_signal, 0, removed);
}

void
tb_log_model_set_filter (TbLogModel *self, const TbLogFilterSpec *spec)
{
  g_clear_pointer (&self->matches, g_array_unref);
  tb_log_filter_free (self->filter);
  self->filter = tb_log_filter_new (spec);
  self->scan = NULL;
  self->scanned = self->first;
  if (self->filter != NULL)
    self->matches = g_array_new (FALSE, FALSE, sizeof (guint64));
  tb_log_model_refresh (self);
}

gboolean
tb_log_model_is_filtered (TbLogModel *self)
{
  return self->matches != NULL;
}

gboolean
tb_log_model_is_searching (TbLogModel *self)
{
  return self->scan != NULL;
}

void
tb_log_model_set_paused (TbLogModel *self, gboolean paused)
{
  self->paused = FALSE;
  tb_log_model_refresh (self);
  self->paused = paused;
}

TbFrameLog *
tb_log_model_get_log (TbLogModel *self)
{
  return self->log;
}

guint
tb_log_model_get_count (TbLogModel *self)
{
  return self->matches != NULL ? self->matches->len : (guint) (self->end - self->first);
}

guint64
tb_log_model_get_number (TbLogModel *self, guint position)
{
  if (position >= tb_log_model_get_count (self))
    return TB_NO_ROW;
  return self->matches != NULL ? g_array_index (self->matches, guint64, position)
                               : self->first + position;
}

gboolean
tb_log_model_find (TbLogModel *self, guint64 number, guint *position)
{
  guint at = self->matches != NULL ? lower_bound (self->matches, number)
                                   : (guint) (CLAMP (number, self->first, self->end) - self->first);

  if (position != NULL)
    *position = at;
  return number != TB_NO_ROW && tb_log_model_get_number (self, at) == number;
}

GArray *
tb_log_model_list (TbLogModel *self, guint first, guint count)
{
  GArray *numbers = g_array_sized_new (FALSE, FALSE, sizeof (guint64), count);

  g_array_set_size (numbers, count);
  for (guint i = 0; i < count; i++)
    g_array_index (numbers, guint64, i) = tb_log_model_get_number (self, first + i);
  return numbers;
}

guint64
tb_log_model_find_partner (TbLogModel *self, guint64 number)
{
  guint64 partner = TB_NO_ROW;
  TbRowCopy copy;

  if (number == TB_NO_ROW || !tb_frame_log_get (self->log, number, &copy))
    return TB_NO_ROW;
  if (copy.row.direction == TB_RX)
    return copy.row.request_back > 0 && number - self->first >= copy.row.request_back
               ? number - copy.row.request_back
               : TB_NO_ROW;

  /* A good reply may follow one with a bad checksum. */
  for (guint ahead = 1;
       ahead <= REPLY_REACH && tb_frame_log_get (self->log, number + ahead, &copy) &&
       copy.row.direction == TB_RX;
       ahead++) {
    if (copy.row.role != TB_ROLE_REPLY || copy.row.request_back != ahead)
      continue;
    partner = number + ahead;
    if (copy.row.kind == TB_KIND_FRAME)
      break;
  }
  return partner;
}

TbLogModel *
tb_log_model_new (TbFrameLog *log)
{
  TbLogModel *self = g_object_new (TB_TYPE_LOG_MODEL, NULL);

  self->log = g_object_ref (log);
  g_signal_connect_object (log, "changed", G_CALLBACK (tb_log_model_refresh), self,
                           G_CONNECT_SWAPPED);
  tb_log_model_refresh (self);
  return self;
}

static void
tb_log_model_finalize (GObject *object)
{
  TbLogModel *self = TB_LOG_MODEL (object);

  g_clear_object (&self->log);
  g_clear_pointer (&self->matches, g_array_unref);
  tb_log_filter_free (self->filter);
  G_OBJECT_CLASS (tb_log_model_parent_class)->finalize (object);
}

static void
tb_log_model_class_init (TbLogModelClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tb_log_model_finalize;
  changed_signal = g_signal_new ("changed", TB_TYPE_LOG_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void
tb_log_model_init (TbLogModel *self)
{
}
