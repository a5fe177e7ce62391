#include "session/tb-frame-log.h"

#include "session/tb-ticker.h"

#define CHUNK_ROWS 1024
#define NOTIFY_MS 100

typedef struct {
  gint64 time;
  const TbProtocol *protocol;
  guint32 offset, request_back;
  guint16 size;
  guint8 direction, kind, role, status, unanswered;
} Entry;

/* Rows come and go by the chunk, so that nothing is ever moved or freed in bulk. */
typedef struct {
  Entry entries[CHUNK_ROWS];
  guint8 *bytes;
  gsize used, room;
} Chunk;

struct _TbFrameLog {
  GObject parent_instance;
  TbTicker *ticker;

  GMutex lock;
  GPtrArray *chunks; /* the first starts at stats.first */
  TbFrameLogStats stats;
  gsize cap;
  gboolean changed;

  GMutex tap_lock; /* apart, so that a slow disk never holds up those who read rows */
  TbRowFunc tap;
  gpointer tap_data;
};

G_DEFINE_FINAL_TYPE (TbFrameLog, tb_frame_log, G_TYPE_OBJECT)

static void
chunk_free (Chunk *chunk)
{
  g_free (chunk->bytes);
  g_free (chunk);
}

static void
note_change (TbFrameLog *log)
{
  if (!log->changed)
    tb_ticker_ask (log->ticker);
  log->changed = TRUE;
}

static void
emit_changed (GObject *object)
{
  TbFrameLog *log = TB_FRAME_LOG (object);

  g_mutex_lock (&log->lock);
  log->changed = FALSE;
  g_mutex_unlock (&log->lock);
  g_signal_emit_by_name (log, "changed");
}

static void
resize (TbFrameLog *log, Chunk *chunk, gsize room)
{
  log->stats.memory += room - chunk->room;
  chunk->bytes = g_realloc (chunk->bytes, room);
  chunk->room = room;
}

static void
keep_to_cap (TbFrameLog *log)
{
  while (log->stats.memory > log->cap && log->chunks->len > 1) {
    const Chunk *oldest = log->chunks->pdata[0];

    log->stats.memory -= sizeof (Chunk) + oldest->room;
    log->stats.first += CHUNK_ROWS;
    log->stats.dropped += CHUNK_ROWS;
    g_ptr_array_remove_index (log->chunks, 0);
  }
}

static guint64
store (TbFrameLog *log, const TbRow *row)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&log->lock);
  guint place = (log->stats.end - log->stats.first) % CHUNK_ROWS;
  gsize size = MIN (row->size, TB_FRAME_MAX);

  if (place == 0) {
    g_ptr_array_add (log->chunks, g_new0 (Chunk, 1));
    log->stats.memory += sizeof (Chunk);
  }

  Chunk *chunk = log->chunks->pdata[log->chunks->len - 1];

  if (chunk->used + size >= chunk->room)
    resize (log, chunk, chunk->room * 2 + (gsize) CHUNK_ROWS * 20);
  if (size > 0)
    memcpy (chunk->bytes + chunk->used, row->bytes, size);
  chunk->entries[place] =
      (Entry){ row->time,      row->protocol, chunk->used, row->request_back, size,
               row->direction, row->kind,     row->role,   row->status,       row->unanswered };
  chunk->used += size;
  if (place == CHUNK_ROWS - 1)
    resize (log, chunk, chunk->used + 1);

  log->stats.errors += row->kind != TB_KIND_FRAME || row->status != 0;
  log->stats.timeouts += row->unanswered != FALSE;
  keep_to_cap (log);
  note_change (log);
  return log->stats.end++;
}

guint64
tb_frame_log_append (TbFrameLog *log, const TbRow *row)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&log->tap_lock);

  if (log->tap != NULL)
    log->tap (row, log->tap_data);
  return store (log, row);
}

static Entry *
find (TbFrameLog *log, guint64 number, const guint8 **bytes)
{
  if (number < log->stats.first || number >= log->stats.end)
    return NULL;

  Chunk *chunk = log->chunks->pdata[(number - log->stats.first) / CHUNK_ROWS];
  Entry *entry = &chunk->entries[(number - log->stats.first) % CHUNK_ROWS];

  *bytes = chunk->bytes + entry->offset;
  return entry;
}

void
tb_frame_log_mark_unanswered (TbFrameLog *log, guint64 number)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&log->lock);
  const guint8 *bytes = NULL;
  Entry *entry = find (log, number, &bytes);

  if (entry != NULL)
    entry->unanswered = TRUE;
  log->stats.timeouts++;
  note_change (log);
}

void
tb_frame_log_clear (TbFrameLog *log)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&log->lock);

  g_ptr_array_set_size (log->chunks, 0);
  log->stats = (TbFrameLogStats){ .first = log->stats.end, .end = log->stats.end };
  note_change (log);
}

void
tb_frame_log_set_cap (TbFrameLog *log, gsize bytes)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&log->lock);

  log->cap = bytes;
  keep_to_cap (log);
  note_change (log);
}

TbFrameLogStats
tb_frame_log_get_stats (TbFrameLog *log)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&log->lock);

  return log->stats;
}

gboolean
tb_frame_log_get (TbFrameLog *log, guint64 number, TbRowCopy *copy)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&log->lock);
  const guint8 *bytes = NULL;
  const Entry *entry = find (log, number, &bytes);

  if (entry == NULL)
    return FALSE;
  memcpy (copy->storage, bytes, entry->size);
  copy->row =
      (TbRow){ entry->time,   entry->protocol,   entry->direction,    entry->kind, entry->role,
               entry->status, entry->unanswered, entry->request_back, entry->size, copy->storage };
  return TRUE;
}

gboolean
tb_frame_log_parse (TbFrameLog *log, guint64 number, TbRowCopy *copy, TbMessage *message,
                    gint64 *reply_time)
{
  TbRowCopy request;

  if (!tb_frame_log_get (log, number, copy))
    return FALSE;

  const TbRow *row = &copy->row;
  gboolean paired =
      row->request_back > 0 && tb_frame_log_get (log, number - row->request_back, &request);

  tb_row_parse (row, paired ? &request.row : NULL, message);
  if (reply_time != NULL)
    *reply_time = paired && row->role == TB_ROLE_REPLY && row->time != 0
                      ? MAX (row->time - request.row.time, 0)
                      : -1;
  return TRUE;
}

void
tb_frame_log_set_tap (TbFrameLog *log, TbRowFunc tap, gpointer user_data)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&log->tap_lock);

  log->tap = tap;
  log->tap_data = user_data;
}

static void
tb_frame_log_finalize (GObject *object)
{
  TbFrameLog *log = TB_FRAME_LOG (object);

  tb_ticker_free (log->ticker);
  g_ptr_array_unref (log->chunks);
  g_mutex_clear (&log->lock);
  g_mutex_clear (&log->tap_lock);
  G_OBJECT_CLASS (tb_frame_log_parent_class)->finalize (object);
}

static void
tb_frame_log_class_init (TbFrameLogClass *class)
{
  G_OBJECT_CLASS (class)->finalize = tb_frame_log_finalize;
  g_signal_new ("changed", TB_TYPE_FRAME_LOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
}

static void
tb_frame_log_init (TbFrameLog *log)
{
  g_mutex_init (&log->lock);
  g_mutex_init (&log->tap_lock);
  log->chunks = g_ptr_array_new_with_free_func ((GDestroyNotify) chunk_free);
  log->cap = TB_FRAME_LOG_CAP;
  log->ticker = tb_ticker_new (G_OBJECT (log), emit_changed, NOTIFY_MS);
}

TbFrameLog *
tb_frame_log_new (void)
{
  return g_object_new (TB_TYPE_FRAME_LOG, NULL);
}
