/* One row of the frame log on screen: time, direction, bytes, meaning and reply time. */
#pragma once

#include "session/tb-frame-log.h"

#include <adwaita.h>

typedef enum {
  TB_TIME_CLOCK,
  TB_TIME_RELATIVE, /* since the log's first row */
  TB_TIME_DELTA,    /* since the row on show before it */
} TbTimeStyle;

typedef struct {
  guint64 number;
  guint64 since; /* the row that time is counted from, unless the style is TB_TIME_CLOCK */
  TbTimeStyle time_style;
  int highlight; /* the index of a part, or TB_NO_PART */
  gboolean selected;
  gboolean current; /* the keyboard is here */
  gboolean linked;  /* it is the request or reply of the current row */
} TbLineState;

#define TB_TYPE_LOG_LINE (tb_log_line_get_type ())
G_DECLARE_FINAL_TYPE (TbLogLine, tb_log_line, TB, LOG_LINE, GtkBox)

/* Cheap where it already shows that. FALSE for a row that has gone. */
gboolean tb_log_line_show (TbLogLine *self, TbFrameLog *log, const TbLineState *state);
/* Makes the next tb_log_line_show() start afresh, as for another log or style. */
void tb_log_line_forget (TbLogLine *self);

/* "9.2 ms", from microseconds. */
char *tb_reply_time_text (gint64 time);
