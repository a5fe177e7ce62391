/* One request and its reply: time-outs, the one retry, and the fence against late replies. */
#include "core/tb-i18n.h"
#include "session/tb-reader-private.h"

/* How long after a garbled frame a good reply is still awaited. */
#define GRACE_US (100 * G_TIME_SPAN_MILLISECOND)
/* How long a second reply is awaited after one that may be a copy of the last. */
#define COPY_US (250 * G_TIME_SPAN_MILLISECOND)
/* A stream never ends, so only this many batches are taken in before a request. */
#define DRAIN_BATCHES 16

static guint
timeout_of (TbReader *reader, const TbCommand *command)
{
  if (reader->timeout_ms > 0)
    return reader->timeout_ms;
  return command != NULL && command->timeout_ms > 0 ? command->timeout_ms
                                                    : reader->info.protocol->timeout_ms;
}

static gboolean
drain (TbReader *reader, GCancellable *cancellable, GError **error)
{
  gboolean heard = TRUE;

  for (guint i = 0; heard && i < DRAIN_BATCHES; i++)
    if (!tb_reader_pump (reader, 0, &heard, cancellable, error))
      return FALSE;
  return TRUE;
}

static void
fail_unanswered (TbReader *reader, guint timeout_ms, GError **error)
{
  if (reader->asking.garbled) {
    tb_fail (error, TB_ERROR_CHECKSUM,
             _ ("The reader’s reply was garbled: check the cable and the rate, and try again"));
    return;
  }
  if (reader->log != NULL)
    tb_frame_log_mark_unanswered (reader->log, reader->asking.row);
  if (reader->asking.misfit && !reader->asking.is_fence)
    tb_fail (error, TB_ERROR_TIMEOUT,
             _ ("The reader’s reply does not fit the request: check the chosen reader and address, "
                "and look at the frames"));
  else
    tb_fail (error, TB_ERROR_TIMEOUT,
             _ ("The reader did not answer within %u ms: check its power and cable, and the chosen "
                "reader, rate and address"),
             timeout_ms);
}

static guint
hash_of (const TbMessage *message)
{
  guint hash = 1;

  for (gsize i = 0; i < message->size; i++)
    hash = hash * 257 + message->bytes[i];
  return hash;
}

static gint64
wire_time (TbReader *reader, gsize size)
{
  return (gint64) size * 10 * G_USEC_PER_SEC / MAX (reader->info.baud, 1);
}

static TbMessage *
collect (TbReader *reader, gint64 deadline, GCancellable *cancellable, GError **error)
{
  TbAsking *asking = &reader->asking;

  while (tb_reader_pump (reader, deadline, NULL, cancellable, error) && asking->reply == NULL) {
    gint64 now = tb_reader_now (reader);

    if (asking->garbled && !asking->is_fence)
      deadline = MIN (deadline, now + GRACE_US);
    if (now >= deadline) {
      tb_deframer_pause (reader->deframer);
      break;
    }
  }
  return g_steal_pointer (&asking->reply);
}

/* The copy of a doubled reply may still be arriving when the next request leaves. It gives itself
 * away by coming sooner than the wire could have carried a true answer. Takes `reply`. */
static TbMessage *
pass_over_copy (TbReader *reader, TbMessage *reply, gint64 sent, GCancellable *cancellable)
{
  gint64 soonest = sent + wire_time (reader, reader->asking.request.size + reply->size) * 9 / 10;
  gboolean early = tb_reader_now (reader) < soonest;
  TbMessage *truth = NULL;

  if (early && !reader->outruns_wire && hash_of (reply) == reader->last_reply_hash) {
    reader->asking.open = TRUE;
    truth = collect (reader, soonest + COPY_US, cancellable, NULL);
    reader->asking.open = FALSE;
  }
  if (truth != NULL) {
    tb_message_free (reply);
    reply = truth;
  } else if (early) {
    reader->outruns_wire = TRUE;
  }
  reader->last_reply_hash = hash_of (reply);
  return reply;
}

static TbMessage *
await_reply (TbReader *reader, guint timeout_ms, GCancellable *cancellable, GError **error)
{
  TbAsking *asking = &reader->asking;
  gint64 timeout = timeout_ms * G_TIME_SPAN_MILLISECOND;
  gint64 end = asking->sent_time + wire_time (reader, asking->request.size) + timeout;
  g_autoptr (GError) cause = NULL;
  TbMessage *reply = collect (reader, end, cancellable, &cause);

  if (reply != NULL)
    reply = pass_over_copy (reader, reply, asking->sent_time, cancellable);
  asking->awaited = FALSE;
  if (reply != NULL)
    return reply;

  reader->unsettled = TRUE;
  reader->settled_at = cause == NULL && !asking->garbled ? end + timeout : end;
  if (cause != NULL)
    g_propagate_error (error, g_steal_pointer (&cause));
  else
    fail_unanswered (reader, timeout_ms, error);
  return NULL;
}

static void
learn (TbReader *reader, const TbMessage *request, const TbMessage *reply)
{
  TbReaderInfo *info = &reader->info;
  const char *name = request->command != NULL && request->fits ? request->command->name : "";
  gboolean done = reply != NULL && reply->status == 0;

  if (strcmp (name, "auto-scan-on") == 0)
    info->auto_scan = done ? TB_SWITCH_ON : TB_SWITCH_UNKNOWN;
  else if (strcmp (name, "auto-scan-off") == 0)
    info->auto_scan = done ? TB_SWITCH_OFF : TB_SWITCH_UNKNOWN;
  else if (done && g_strcmp0 (name, info->protocol->fence) == 0) {
    const guint8 *identity =
        tb_message_bytes (reply, reply->command->reply[0].name, &info->identity_size);

    info->identity_size = MIN (info->identity_size, sizeof info->identity);
    memcpy (info->identity, identity, info->identity_size);
  }
}

/* Waits until the missed reply has come, or can no longer be expected. */
static gboolean
wait_out (TbReader *reader, GCancellable *cancellable, GError **error)
{
  while (reader->asking.open && tb_reader_now (reader) < reader->settled_at)
    if (!tb_reader_pump (reader, reader->settled_at, NULL, cancellable, error))
      return FALSE;
  return TRUE;
}

/* A reader answers in order. Once it has given its identity, nothing earlier is left to come. */
static gboolean
fence (TbReader *reader, GCancellable *cancellable, GError **error)
{
  const TbProtocol *protocol = reader->info.protocol;
  const TbCommand *command = tb_protocol_command (protocol, protocol->fence);
  g_autoptr (TbMessage) request =
      tb_message_new_request (protocol, reader->info.address, command, NULL, NULL);

  /* The fence must not be taken for answered by the late reply itself. */
  if ((reader->asking.request.command == command || reader->info.identity_size == 0) &&
      !wait_out (reader, cancellable, error))
    return FALSE;

  gint64 still_late = MAX (reader->settled_at - tb_reader_now (reader), 0) / 1000;

  if (!tb_reader_send (reader, request, error))
    return FALSE;
  reader->asking.is_fence = TRUE;

  g_autoptr (TbMessage) reply =
      await_reply (reader, MAX (timeout_of (reader, command), still_late), cancellable, error);

  learn (reader, request, reply);
  return reply != NULL;
}

static gboolean
prepare (TbReader *reader, TbSendFlags flags, GCancellable *cancellable, GError **error)
{
  gboolean fenced = reader->info.protocol->fence != NULL;

  if (!drain (reader, cancellable, error))
    return FALSE;
  if (!reader->unsettled || (flags & TB_SEND_NO_FENCE) != 0)
    return TRUE;
  if (!(fenced ? fence : wait_out) (reader, cancellable, error) ||
      !drain (reader, cancellable, error))
    return FALSE;
  reader->unsettled = FALSE;
  return TRUE;
}

static gboolean
is_missed_reply (const GError *error)
{
  return tb_error_is (error, TB_ERROR_TIMEOUT) || tb_error_is (error, TB_ERROR_CHECKSUM);
}

TbMessage *
tb_reader_exchange (TbReader *reader, const TbMessage *request, TbSendFlags flags,
                    GCancellable *cancellable, GError **error)
{
  const char *consequence = NULL;
  TbEffect effect = tb_message_effect (request, &consequence);
  gboolean changes = (effect & (TB_EFFECT_CHANGES | TB_EFFECT_IRREVERSIBLE)) != 0;
  gboolean repeatable = (effect & ~TB_EFFECT_STATE) == 0 && (flags & TB_SEND_NO_RETRY) == 0;
  g_autoptr (GError) cause = NULL;

  if ((effect & TB_EFFECT_FORBIDDEN) != 0 && (flags & TB_SEND_RAW) == 0) {
    tb_fail (error, TB_ERROR_INVALID, _ ("Not sent. %s"), consequence);
    return NULL;
  }

  for (guint tries = repeatable ? 2 : 1; tries > 0; tries--) {
    g_clear_error (&cause);
    if (!prepare (reader, flags, cancellable, error) || !tb_reader_send (reader, request, error))
      return NULL;

    TbMessage *reply = await_reply (reader, timeout_of (reader, request->command),
                                    changes ? NULL : cancellable, &cause);

    learn (reader, request, reply);
    if (reply != NULL)
      return reply;
    if (!is_missed_reply (cause))
      break;
  }
  if (changes)
    tb_fail (error, TB_ERROR_UNKNOWN_OUTCOME,
             _ ("The change was sent, and whether it took effect is not known. %s"),
             cause->message);
  else
    g_propagate_error (error, g_steal_pointer (&cause));
  return NULL;
}
