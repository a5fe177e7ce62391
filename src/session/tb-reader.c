#include "session/tb-reader-private.h"

/* A silence this long ends a burst. USB adapters hold bytes back for up to 16 ms. */
#define PAUSE_US (30 * G_TIME_SPAN_MILLISECOND)
/* After one this long, the start of a frame will not be continued. */
#define ABANDON_US (500 * G_TIME_SPAN_MILLISECOND)
#define REPORTS_MAX 65536

static gint64
time_of_day (TbReader *reader)
{
  return reader->link->class->now != NULL ? reader->epoch + tb_reader_now (reader)
                                          : g_get_real_time ();
}

static void
keep_report (TbReader *reader, const TbMessage *message)
{
  TbSighting sighting;

  if (!tb_message_sighting (message, &sighting, NULL))
    return;
  sighting.time = reader->heard_time;
  /* A late reply, or the records that a command asked for, can look like reports. */
  if (!reader->unsettled)
    reader->info.pushes = TRUE;
  if (reader->info.protocol == &tb_protocol_ls68)
    reader->info.auto_scan = TB_SWITCH_ON;

  if (reader->reports->len >= REPORTS_MAX) {
    g_array_remove_range (reader->reports, 0, MAX (reader->reports_taken, REPORTS_MAX / 2));
    reader->reports_taken = 0;
  }
  g_array_append_val (reader->reports, sighting);
  if (reader->report_func != NULL)
    reader->report_func (&sighting, reader->report_data);
}

static gboolean
is_own_identity (TbReader *reader, const TbMessage *reply)
{
  const TbReaderInfo *info = &reader->info;
  gsize size = 0;

  if (reply->status != 0)
    return FALSE;

  const guint8 *identity = tb_message_bytes (reply, reply->command->reply[0].name, &size);

  return info->identity_size == 0 ||
         (size == info->identity_size && memcmp (identity, info->identity, size) == 0);
}

static void
keep_reply (TbReader *reader, const TbMessage *message)
{
  TbAsking *asking = &reader->asking;

  if (asking->is_fence && !is_own_identity (reader, message))
    return;
  asking->open = FALSE;
  if (asking->awaited)
    asking->reply = tb_message_copy (message);
  else
    reader->settled_at = 0;
}

/* Nobody asked for this reply, so replies and requests may be out of step. */
static void
note_stray (TbReader *reader)
{
  reader->asking.misfit |= reader->delivered > reader->asking.sent_at;
  if (!reader->asking.open && reader->info.protocol->fence != NULL)
    reader->unsettled = TRUE;
}

/* Splits a frame. Returns whether it belongs to the last request. */
static gboolean
parse_frame (TbReader *reader, const guint8 *bytes, gsize size, TbMessage *message)
{
  const TbAsking *asking = &reader->asking;
  gboolean may_answer = asking->open && reader->delivered >= asking->sent_at;

  if (!may_answer || !asking->awaited) {
    tb_message_parse (message, reader->info.protocol, TB_RX, bytes, size, NULL);
    if (!may_answer || message->role == TB_ROLE_REPORT)
      return FALSE;
  }
  tb_message_parse (message, reader->info.protocol, TB_RX, bytes, size, &asking->request);
  return message->role == TB_ROLE_REPLY || message->role == TB_ROLE_ECHO;
}

static gboolean
is_bare_report (TbReader *reader, const guint8 *bytes, gsize size, TbMessage *message)
{
  return reader->paused && !reader->asking.open && reader->info.auto_scan != TB_SWITCH_OFF &&
         reader->delivered == reader->burst_start && reader->delivered + size == reader->received &&
         tb_message_parse_bare (message, reader->info.protocol, bytes, size);
}

static void
on_frame (TbKind kind, const guint8 *bytes, gsize size, gpointer user_data)
{
  TbReader *reader = user_data;
  TbRow row = { reader->heard_time, reader->info.protocol, TB_RX,         kind,
                TB_ROLE_STRAY,      .size = size,          .bytes = bytes };
  gboolean paired = FALSE;
  TbMessage message;

  if (kind != TB_KIND_JUNK)
    paired = parse_frame (reader, bytes, size, &message);
  else if (is_bare_report (reader, bytes, size, &message))
    row.kind = TB_KIND_FRAME;
  if (row.kind != TB_KIND_JUNK)
    row.role = message.role;
  if (row.kind == TB_KIND_FRAME)
    row.status = message.status;
  if (reader->log != NULL) {
    if (paired)
      row.request_back = tb_frame_log_get_stats (reader->log).end - reader->asking.row;
    tb_frame_log_append (reader->log, &row);
  }
  reader->delivered += size;

  if (row.kind == TB_KIND_BAD)
    reader->asking.garbled = TRUE;
  else if (row.role == TB_ROLE_REPORT)
    keep_report (reader, &message);
  else if (row.role == TB_ROLE_REPLY)
    keep_reply (reader, &message);
  else if (row.kind == TB_KIND_FRAME && row.role == TB_ROLE_STRAY)
    note_stray (reader);
}

static gboolean
fail_link (TbReader *reader, GError *cause, GError **error)
{
  if (!tb_error_is_cancelled (cause)) {
    reader->lost = g_error_copy (cause);
    tb_deframer_finish (reader->deframer);
  }
  g_propagate_error (error, cause);
  return FALSE;
}

static gboolean
check_link (TbReader *reader, GError **error)
{
  if (reader->lost != NULL)
    g_propagate_error (error, g_error_copy (reader->lost));
  return reader->lost == NULL;
}

static gint64
silence_ends (TbReader *reader)
{
  gint64 four_bytes = (gint64) 40 * G_USEC_PER_SEC / MAX (reader->info.baud, 300);

  return reader->heard_at + (reader->paused ? ABANDON_US : MAX (PAUSE_US, four_bytes));
}

gboolean
tb_reader_pump (TbReader *reader, gint64 deadline, gboolean *heard, GCancellable *cancellable,
                GError **error)
{
  gint64 silence = tb_deframer_is_holding (reader->deframer) ? silence_ends (reader) : TB_FOREVER;
  GError *cause = NULL;
  guint8 buffer[8192];

  if (!check_link (reader, error))
    return FALSE;

  gssize size = tb_link_read (reader->link, buffer, sizeof buffer, MIN (deadline, silence),
                              cancellable, &cause);

  if (heard != NULL)
    *heard = size > 0;
  if (size < 0)
    return fail_link (reader, cause, error);

  gint64 now = tb_reader_now (reader);

  if (size > 0) {
    if (reader->paused || now >= silence_ends (reader))
      reader->burst_start = reader->received;
    reader->paused = FALSE;
    reader->received += size;
    reader->heard_at = now;
    reader->heard_time = time_of_day (reader);
    tb_deframer_push (reader->deframer, buffer, size);
  } else if (now >= silence && reader->paused) {
    tb_deframer_finish (reader->deframer);
  } else if (now >= silence) {
    reader->paused = TRUE;
    tb_deframer_pause (reader->deframer);
  }
  if (!reader->asking.awaited && now >= reader->settled_at)
    reader->asking.open = FALSE;
  return TRUE;
}

gboolean
tb_reader_send (TbReader *reader, const TbMessage *request, GError **error)
{
  TbAsking *asking = &reader->asking;
  TbRow row = { time_of_day (reader),   reader->info.protocol, TB_TX,
                TB_KIND_FRAME,          TB_ROLE_REQUEST,       .size = request->size,
                .bytes = request->bytes };
  GError *cause = NULL;

  if (!check_link (reader, error))
    return FALSE;
  asking->sent_time = tb_reader_now (reader);
  if (!tb_link_write (reader->link, request->bytes, request->size, &cause))
    return fail_link (reader, cause, error);
  if (!request->checksum_ok)
    row.kind = request->n_parts > 1 ? TB_KIND_BAD : TB_KIND_JUNK;
  asking->row = reader->log != NULL ? tb_frame_log_append (reader->log, &row) : 0;
  asking->request = *request;
  asking->sent_at = reader->received;
  asking->open = asking->awaited = TRUE;
  asking->is_fence = asking->garbled = asking->misfit = FALSE;
  return TRUE;
}

gboolean
tb_reader_wait (TbReader *reader, gint64 deadline, gboolean until_report, GCancellable *cancellable,
                GError **error)
{
  gboolean first = TRUE;

  while (!until_report || reader->reports->len == 0) {
    if (!first && tb_reader_now (reader) >= deadline)
      break;
    first = FALSE;
    if (!tb_reader_pump (reader, deadline, NULL, cancellable, error))
      return FALSE;
  }
  return TRUE;
}

gboolean
tb_reader_take_report (TbReader *reader, TbSighting *sighting)
{
  if (reader->reports->len == 0)
    return FALSE;
  *sighting = g_array_index (reader->reports, TbSighting, reader->reports_taken++);
  if (reader->reports_taken == reader->reports->len)
    tb_reader_drop_reports (reader);
  return TRUE;
}

void
tb_reader_drop_reports (TbReader *reader)
{
  g_array_set_size (reader->reports, 0);
  reader->reports_taken = 0;
}

void
tb_reader_set_report_func (TbReader *reader, TbSightingFunc func, gpointer user_data)
{
  reader->report_func = func;
  reader->report_data = user_data;
}

TbReader *
tb_reader_new (TbLink *link, const TbProtocol *protocol, guint baud, guint8 address,
               TbFrameLog *log)
{
  TbReader *reader = g_new0 (TbReader, 1);

  reader->link = link;
  reader->log = log != NULL ? g_object_ref (log) : NULL;
  reader->deframer = tb_deframer_new (protocol, on_frame, reader);
  reader->info = (TbReaderInfo){ .protocol = protocol, .baud = baud, .address = address };
  reader->epoch = g_get_real_time () - tb_link_now (link);
  reader->reports = g_array_new (FALSE, FALSE, sizeof (TbSighting));
  return reader;
}

void
tb_reader_free (TbReader *reader)
{
  reader->report_func = NULL;
  tb_deframer_finish (reader->deframer);
  tb_deframer_free (reader->deframer);
  tb_link_free (reader->link);
  g_clear_object (&reader->log);
  g_clear_error (&reader->lost);
  g_array_unref (reader->reports);
  g_free (reader);
}

const TbReaderInfo *
tb_reader_get_info (TbReader *reader)
{
  return &reader->info;
}

gint64
tb_reader_now (TbReader *reader)
{
  return tb_link_now (reader->link);
}

const GError *
tb_reader_get_lost (TbReader *reader)
{
  return reader->lost;
}

/* What was known of one reader, or awaited from it, says nothing of another. */
static void
forget_reader (TbReader *reader)
{
  reader->info.identity_size = 0;
  reader->info.auto_scan = TB_SWITCH_UNKNOWN;
  reader->info.pushes = reader->asking.open = reader->unsettled = FALSE;
}

void
tb_reader_set_address (TbReader *reader, guint8 address)
{
  if (address != reader->info.address)
    forget_reader (reader);
  reader->info.address = address;
}

void
tb_reader_set_uid_style (TbReader *reader, TbUidStyle style)
{
  reader->info.uid_style = style;
}

gboolean
tb_reader_is_stand_in (TbReader *reader, const guint8 *bytes, gsize size)
{
  return tb_link_is_stand_in (reader->link, bytes, size);
}

gboolean
tb_reader_has_baud (TbReader *reader)
{
  return tb_link_has_baud (reader->link);
}

gboolean
tb_reader_set_baud (TbReader *reader, guint baud, GError **error)
{
  if (!check_link (reader, error) || !tb_link_set_baud (reader->link, baud, error))
    return FALSE;
  tb_deframer_finish (reader->deframer);
  reader->info.baud = baud;
  return TRUE;
}

guint
tb_reader_set_timeout (TbReader *reader, guint timeout_ms)
{
  guint earlier = reader->timeout_ms;

  reader->timeout_ms = timeout_ms;
  return earlier;
}
