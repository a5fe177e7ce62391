/* What the listening half of a reader (tb-reader.c) shares with its asking half (tb-exchange.c). */
#pragma once

#include "session/tb-reader.h"

/* The last request sent. */
typedef struct {
  TbMessage request;
  guint64 row;      /* in the log */
  guint64 sent_at;  /* how many bytes had been received by then: none of those can answer it */
  gint64 sent_time; /* on the link's clock */
  gboolean open;    /* a reply to it may still come */
  gboolean awaited;
  gboolean is_fence; /* only the reader's own identity answers it */
  gboolean garbled;  /* a frame with a bad checksum came meanwhile */
  gboolean misfit;   /* or a sound one that is no answer to it */
  TbMessage *reply;
} TbAsking;

struct _TbReader {
  TbLink *link;
  TbFrameLog *log;
  TbDeframer *deframer;
  TbReaderInfo info;
  guint timeout_ms;
  GError *lost;
  gint64 epoch; /* the time of day at which a link's own clock read 0 */

  /* Counts of received bytes: all, those in rows, and those before the last silence. */
  guint64 received, delivered, burst_start;
  gint64 heard_at; /* on the link's clock */
  gint64 heard_time;
  gboolean paused;

  TbAsking asking;
  guint last_reply_hash; /* 0 before the first */
  gboolean outruns_wire; /* as over USB, where the rate means nothing */
  gboolean unsettled;    /* a reply that belongs to no later request may be on its way */
  gint64 settled_at;     /* when to stop expecting it */

  GArray *reports;
  guint reports_taken;
  TbSightingFunc report_func;
  gpointer report_data;
};

/* Takes in one batch of bytes, or one silence. Returns FALSE when cancelled or lost; `heard`
 * (nullable) says whether any bytes came. */
gboolean tb_reader_pump (TbReader *reader, gint64 deadline, gboolean *heard,
                         GCancellable *cancellable, GError **error);
/* Sends and logs `request`, and starts to await its reply. */
gboolean tb_reader_send (TbReader *reader, const TbMessage *request, GError **error);
