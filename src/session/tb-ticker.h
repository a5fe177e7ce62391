/* Lets any thread ask for a call in a main context: at once after a quiet spell, and otherwise no
 * sooner than `interval_ms` after the last. While nothing asks, it never wakes. */
#pragma once

#include <glib-object.h>

typedef struct _TbTicker TbTicker;
typedef void (*TbTickFunc) (GObject *owner);

/* Runs in the thread's default context. `owner` is held weakly, and strongly during a call. */
TbTicker *tb_ticker_new (GObject *owner, TbTickFunc func, guint interval_ms);
void tb_ticker_free (TbTicker *ticker);
void tb_ticker_ask (TbTicker *ticker);
