/* A reader at the end of a link: sends requests, tells replies from reports, echo and noise, and
 * logs every byte. It blocks, and one thread at a time uses it. Jobs reach it through TbJob. */
#pragma once

#include "link/tb-link.h"
#include "session/tb-frame-log.h"

typedef struct _TbReader TbReader;

typedef enum {
  TB_SWITCH_UNKNOWN,
  TB_SWITCH_OFF,
  TB_SWITCH_ON,
} TbSwitch;

/* How the host presents a scanned UID, as the reader's profile asks. */
typedef struct {
  gboolean prefix, reversed;
} TbUidStyle;

/* What is known of the reader, from the connection and from the exchanges that went by. */
typedef struct {
  const TbProtocol *protocol;
  guint baud;
  guint8 address;
  guint8 identity[4];  /* the LS68's serial number, or the UHF reader's firmware version */
  gsize identity_size; /* 0 until it has given it */
  TbSwitch auto_scan;  /* LS68 */
  gboolean pushes;     /* it has reported a card unasked */
  TbUidStyle uid_style;
} TbReaderInfo;

/* Takes `link`, which is already at `baud`. `log` is nullable. */
TbReader *tb_reader_new (TbLink *link, const TbProtocol *protocol, guint baud, guint8 address,
                         TbFrameLog *log);
void tb_reader_free (TbReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbReader, tb_reader_free)

const TbReaderInfo *tb_reader_get_info (TbReader *reader);
/* Microseconds on the link's clock; jobs measure time with this. */
gint64 tb_reader_now (TbReader *reader);
/* Why the link was lost, or NULL. */
const GError *tb_reader_get_lost (TbReader *reader);
/* In a replay, whether these bytes stand for a secret that the capture has masked. */
gboolean tb_reader_is_stand_in (TbReader *reader, const guint8 *bytes, gsize size);

/* These change the host's side only. */
void tb_reader_set_address (TbReader *reader, guint8 address);
void tb_reader_set_uid_style (TbReader *reader, TbUidStyle style);
gboolean tb_reader_has_baud (TbReader *reader);
gboolean tb_reader_set_baud (TbReader *reader, guint baud, GError **error);
/* How long to wait for one reply; 0 for each command's own time. Returns the earlier value. */
guint tb_reader_set_timeout (TbReader *reader, guint timeout_ms);

typedef enum {
  TB_SEND_DEFAULT = 0,
  TB_SEND_NO_RETRY = 1 << 0,
  TB_SEND_NO_FENCE = 1 << 1, /* for probing, where silence is the usual answer */
  TB_SEND_RAW = 1 << 2,      /* sends even what is forbidden */
} TbSendFlags;

/* Sends `request`, and returns its reply, whatever that reply's status.
 *
 * - A lost or corrupt reply is TB_ERROR_TIMEOUT or TB_ERROR_CHECKSUM. A request that neither
 *   changes anything nor is marked "once" is first sent one more time.
 * - For a request that changes something, every failure after sending is TB_ERROR_UNKNOWN_OUTCOME,
 *   and cancelling waits for the reply.
 * - After a missed reply, the next exchange first fences the line against a late one. */
TbMessage *tb_reader_exchange (TbReader *reader, const TbMessage *request, TbSendFlags flags,
                               GCancellable *cancellable, GError **error);

/* Takes in what arrives until `deadline` (TB_FOREVER for none), or, with `until_report`, until a
 * report is waiting. FALSE when cancelled, or when the link is lost. */
gboolean tb_reader_wait (TbReader *reader, gint64 deadline, gboolean until_report,
                         GCancellable *cancellable, GError **error);

/* Reports wait in a queue, also those that came during an exchange. FALSE when it is empty. */
gboolean tb_reader_take_report (TbReader *reader, TbSighting *sighting);
void tb_reader_drop_reports (TbReader *reader);

/* Also tells `func` of every report as it arrives. */
typedef void (*TbSightingFunc) (const TbSighting *sighting, gpointer user_data);
void tb_reader_set_report_func (TbReader *reader, TbSightingFunc func, gpointer user_data);
