/* Every byte in both directions, packed. Any thread may append and read. Rows are numbered from 0,
 * and keep their numbers when older ones go. */
#pragma once

#include "protocol/tb-row.h"

/* Past this much memory, the oldest rows go. */
#define TB_FRAME_LOG_CAP ((gsize) 256 * 1024 * 1024)

/* Emits "changed" in the main context in which it was made: at once after a quiet spell, then at
 * most ten times a second, and never while nothing happens. */
#define TB_TYPE_FRAME_LOG (tb_frame_log_get_type ())
G_DECLARE_FINAL_TYPE (TbFrameLog, tb_frame_log, TB, FRAME_LOG, GObject)

typedef struct {
  guint64 first, end; /* the rows that it holds are first to end - 1 */
  /* Since it was last cleared: */
  guint64 dropped; /* rows that went for the cap */
  guint64 errors;  /* bad frames, junk and refusals */
  guint64 timeouts;
  gsize memory;
} TbFrameLogStats;

/* A row with its own copy of its bytes. */
typedef struct {
  TbRow row;
  guint8 storage[TB_FRAME_MAX];
} TbRowCopy;

TbFrameLog *tb_frame_log_new (void);
void tb_frame_log_set_cap (TbFrameLog *log, gsize bytes);

/* Returns the row's number. */
guint64 tb_frame_log_append (TbFrameLog *log, const TbRow *row);
void tb_frame_log_mark_unanswered (TbFrameLog *log, guint64 number);
void tb_frame_log_clear (TbFrameLog *log);

TbFrameLogStats tb_frame_log_get_stats (TbFrameLog *log);
/* These return FALSE for a row that has gone. */
gboolean tb_frame_log_get (TbFrameLog *log, guint64 number, TbRowCopy *copy);
/* The row split into parts, with its request's help. `reply_time` (nullable) is in microseconds,
 * and -1 for what is no reply. */
gboolean tb_frame_log_parse (TbFrameLog *log, guint64 number, TbRowCopy *copy, TbMessage *message,
                             gint64 *reply_time);

/* Calls `tap` for each later row, on the thread that appends it, whatever the cap drops: this is
 * how a recording keeps everything. NULL removes it; once that returns, it is not running. */
void tb_frame_log_set_tap (TbFrameLog *log, TbRowFunc tap, gpointer user_data);
