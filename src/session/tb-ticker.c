#include "session/tb-ticker.h"

struct _TbTicker {
  GSource source;
  GWeakRef owner;
  TbTickFunc func;
  gint64 interval;
  GMutex lock; /* for the two below */
  gboolean asked;
  gint64 earliest;
};

static gboolean
dispatch (GSource *source, GSourceFunc callback, gpointer user_data)
{
  TbTicker *ticker = (TbTicker *) source;
  g_autoptr (GObject) owner = g_weak_ref_get (&ticker->owner);

  g_mutex_lock (&ticker->lock);
  g_source_set_ready_time (source, -1);
  ticker->asked = FALSE;
  ticker->earliest = g_get_monotonic_time () + ticker->interval;
  g_mutex_unlock (&ticker->lock);
  if (owner != NULL)
    ticker->func (owner);
  return G_SOURCE_CONTINUE;
}

static void
finalize (GSource *source)
{
  TbTicker *ticker = (TbTicker *) source;

  g_weak_ref_clear (&ticker->owner);
  g_mutex_clear (&ticker->lock);
}

TbTicker *
tb_ticker_new (GObject *owner, TbTickFunc func, guint interval_ms)
{
  static GSourceFuncs funcs = { .dispatch = dispatch, .finalize = finalize };
  TbTicker *ticker = (TbTicker *) g_source_new (&funcs, sizeof (TbTicker));

  g_weak_ref_init (&ticker->owner, owner);
  g_mutex_init (&ticker->lock);
  ticker->func = func;
  ticker->interval = interval_ms * G_TIME_SPAN_MILLISECOND;
  g_source_attach (&ticker->source, g_main_context_get_thread_default ());
  return ticker;
}

void
tb_ticker_free (TbTicker *ticker)
{
  g_source_destroy (&ticker->source);
  g_source_unref (&ticker->source);
}

void
tb_ticker_ask (TbTicker *ticker)
{
  g_mutex_lock (&ticker->lock);
  if (!ticker->asked)
    g_source_set_ready_time (&ticker->source, ticker->earliest);
  ticker->asked = TRUE;
  g_mutex_unlock (&ticker->lock);
}
