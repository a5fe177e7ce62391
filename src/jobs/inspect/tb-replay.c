/* What the reader sent comes out as long after the last request as it did when it was recorded. A
 * stand-in in a request matches any key, and later replies then show that key in its place. */
#include "jobs/inspect/tb-replay.h"

#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/inspect/tb-unread-link.h"
#include "protocol/inspect/tb-masker.h"
#include "protocol/tb-explain.h"
#include "store/inspect/tb-capture.h"

#define MEMORY_MAX (256 * TB_MIB)

typedef struct {
  gint64 time;
  const TbProtocol *protocol;
  guint offset;
  guint16 size;
  guint8 direction, kind, role;
  gboolean probe; /* a request that detection sends */
  TbSpans secrets;
} Entry;

typedef struct {
  TbLink link;
  const TbProtocol *protocol;
  GArray *entries;
  GByteArray *bytes, *ready;
  GHashTable *keys;      /* by their stand-ins */
  GHashTable *unmatched; /* the stand-ins that were played with no key to put in their place */
  gboolean masked;
  TbSecretFinder finder;
  GCancellable *too_large;
  guint next, detection_rows;
  gboolean begun;  /* a request after detection has been played */
  guint opening;   /* the entries before this one are probes and their answers */
  gint64 now, lag; /* the link's clock, and how far it is behind the capture's */
} Replay;

static const Entry *
entry_at (const Replay *self, guint index)
{
  return index < self->entries->len ? &g_array_index (self->entries, Entry, index) : NULL;
}

static void
load_row (const TbRow *row, gpointer user_data)
{
  Replay *self = user_data;
  TbMessage message;
  Entry entry = { row->time, row->protocol,  self->bytes->len,
                  row->size, row->direction, row->kind,
                  row->role, FALSE,          tb_secret_finder_next (&self->finder, row, &message) };

  entry.probe =
      message.command != NULL && g_str_equal (message.command->name, row->protocol->probe);
  g_array_append_val (self->entries, entry);
  g_byte_array_append (self->bytes, row->bytes, row->size);
  if (self->bytes->len + self->entries->len * sizeof entry > MEMORY_MAX)
    g_cancellable_cancel (self->too_large);
}

static gboolean
is_request (const Replay *self, const Entry *entry)
{
  return entry->direction == TB_TX && entry->protocol == self->protocol;
}

/* The first request from `index` on, or the end. */
static guint
find_request (const Replay *self, guint index)
{
  const Entry *entry;

  while ((entry = entry_at (self, index)) != NULL && !is_request (self, entry))
    index++;
  return index;
}

static void
make_ready (Replay *self, const Entry *entry)
{
  const guint8 *recorded = self->bytes->data + entry->offset;
  guint8 bytes[TB_FRAME_MAX];

  if (entry->protocol != self->protocol)
    return;
  memcpy (bytes, recorded, entry->size);
  for (guint i = 0; i < entry->secrets.count; i++) {
    guint8 *at = bytes + entry->secrets.at[i].offset;
    g_autoptr (GBytes) stand_in = g_bytes_new (at, entry->secrets.at[i].size);
    GBytes *key = g_hash_table_lookup (self->keys, stand_in);

    if (key != NULL)
      memcpy (at, g_bytes_get_data (key, NULL), g_bytes_get_size (key));
    else if (self->masked && tb_is_stand_in (at, entry->secrets.at[i].size))
      g_hash_table_add (self->unmatched, g_steal_pointer (&stand_in));
  }
  tb_frame_carry_checksum (self->protocol, recorded, bytes, entry->size);
  g_byte_array_append (self->ready, bytes, entry->size);
}

static gboolean
matches (Replay *self, const Entry *entry, const guint8 *bytes, gsize size)
{
  guint8 masked[TB_FRAME_MAX];

  if (entry == NULL || entry->size != size)
    return FALSE;

  const guint8 *recorded = self->bytes->data + entry->offset;

  memcpy (masked, bytes, size);
  for (guint i = 0; i < entry->secrets.count; i++) {
    gsize at = entry->secrets.at[i].offset, length = entry->secrets.at[i].size;

    if (tb_is_stand_in (recorded + at, length)) {
      memcpy (masked + at, recorded + at, length);
      g_hash_table_insert (self->keys, g_bytes_new (recorded + at, length),
                           g_bytes_new (bytes + at, length));
    }
  }
  tb_frame_carry_checksum (self->protocol, bytes, masked, size);
  return memcmp (masked, recorded, size) == 0;
}

static char *
describe (const Replay *self, const guint8 *bytes, gsize size)
{
  g_autoptr (TbMasker) masker = tb_masker_new ();
  const TbRow *row = tb_masker_next (
      masker,
      &(TbRow){ .protocol = self->protocol, .size = MIN (size, TB_FRAME_MAX), .bytes = bytes });
  TbMessage message;

  tb_row_parse (row, NULL, &message);

  g_autofree char *meaning = tb_explain_message (&message);
  g_autofree char *hex = tb_hex_spaced (row->bytes, row->size);

  return g_strdup_printf ("“%s” (%s)", meaning, hex);
}

static gboolean
fail_departure (Replay *self, guint index, const guint8 *bytes, gsize size, GError **error)
{
  const Entry *entry = entry_at (self, index);
  g_autofree char *sent = describe (self, bytes, size);

  if (entry == NULL)
    return tb_fail (error, TB_ERROR_LINK,
                    _ ("The replay departs from the capture after its last frame, %u: %s was sent; "
                       "do only what was recorded."),
                    self->entries->len, sent);

  g_autofree char *recorded = describe (self, self->bytes->data + entry->offset, entry->size);

  return tb_fail (error, TB_ERROR_LINK,
                  _ ("The replay departs from the capture at frame %u: %s was sent, where it has "
                     "%s; do just what was recorded."),
                  index + 1, sent, recorded);
}

static gboolean
answer_probe (Replay *self, const guint8 *bytes, gsize size)
{
  for (guint i = self->detection_rows; i-- > 0;) {
    if (entry_at (self, i)->direction != TB_TX || !matches (self, entry_at (self, i), bytes, size))
      continue;
    while (++i < self->detection_rows)
      if (entry_at (self, i)->direction == TB_RX)
        make_ready (self, entry_at (self, i));
    return TRUE;
  }
  return FALSE;
}

static gboolean
replay_write (TbLink *link, const guint8 *bytes, gsize size, GError **error)
{
  Replay *self = (Replay *) link;
  guint index = find_request (self, self->next);

  while (!matches (self, entry_at (self, index), bytes, size)) {
    if (index >= self->opening)
      return (!self->begun && answer_probe (self, bytes, size)) ||
             fail_departure (self, index, bytes, size, error);
    index = find_request (self, index + 1);
  }
  self->begun = TRUE;
  /* Of what was not waited for, only reports still mean anything. */
  for (; self->next < index; self->next++)
    if (entry_at (self, self->next)->role == TB_ROLE_REPORT)
      make_ready (self, entry_at (self, self->next));
  self->lag = entry_at (self, self->next++)->time - self->now;
  return TRUE;
}

static gssize
wait_for_ever (Replay *self, GCancellable *cancellable, GError **error)
{
  GPollFD wake;

  if (entry_at (self, self->next) == NULL || !g_cancellable_make_pollfd (cancellable, &wake)) {
    tb_fail (error, TB_ERROR_LINK, _ ("The capture has no more to play."));
    return -1;
  }
  while (!g_cancellable_set_error_if_cancelled (cancellable, error))
    g_poll (&wake, 1, -1);
  g_cancellable_release_fd (cancellable);
  return -1;
}

static gssize
replay_read (TbLink *link, guint8 *buffer, gsize size, gint64 deadline, GCancellable *cancellable,
             GError **error)
{
  Replay *self = (Replay *) link;
  const Entry *entry;

  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return -1;
  while (self->ready->len == 0 && (entry = entry_at (self, self->next)) != NULL &&
         !is_request (self, entry) && entry->time - self->lag <= MAX (deadline, self->now)) {
    self->now = MAX (self->now, entry->time - self->lag);
    make_ready (self, entry);
    self->next++;
  }
  if (self->ready->len > 0)
    return tb_byte_queue_take (self->ready, buffer, size);
  if (deadline == TB_FOREVER)
    return wait_for_ever (self, cancellable, error);
  self->now = MAX (self->now, deadline);
  return 0;
}

static gboolean
replay_set_baud (TbLink *link G_GNUC_UNUSED, guint baud G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
  return TRUE;
}

static gint64
replay_now (TbLink *link)
{
  return ((Replay *) link)->now;
}

static gboolean
replay_is_stand_in (TbLink *link, const guint8 *bytes, gsize size)
{
  g_autoptr (GBytes) candidate = g_bytes_new_static (bytes, size);

  return g_hash_table_contains (((Replay *) link)->unmatched, candidate);
}

static void
replay_free (TbLink *link)
{
  Replay *self = (Replay *) link;

  g_array_unref (self->entries);
  g_byte_array_unref (self->bytes);
  g_byte_array_unref (self->ready);
  g_hash_table_unref (self->keys);
  g_hash_table_unref (self->unmatched);
  g_object_unref (self->too_large);
  g_free (self);
}

static gboolean
load (Replay *self, const char *path, const TbProtocol *wanted, TbCaptureInfo *info, GError **error)
{
  const Entry *entry;

  if (!tb_capture_read (path, load_row, self, info, self->too_large, error)) {
    if (!g_cancellable_is_cancelled (self->too_large))
      return FALSE;
    g_clear_error (error);
    return tb_fail (error, TB_ERROR_TOO_LARGE,
                    _ ("The capture is too large to replay; save a part of it, and replay that."));
  }
  if (info->protocol == NULL)
    return tb_fail (error, TB_ERROR_INVALID, _ ("The capture holds no frames; record it again."));
  if (wanted != NULL && wanted != info->protocol)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("The capture is of the reader %s, not %s; leave the reader on automatic."),
                    info->protocol->name, wanted->name);

  self->protocol = info->protocol;
  self->masked = info->secrets == TB_SECRETS_MASKED;
  self->next = self->opening = self->detection_rows = info->detection_rows;
  while ((entry = entry_at (self, self->opening)) != NULL &&
         (entry->direction == TB_RX || entry->probe))
    self->opening++;
  if (entry == NULL) /* nothing but probes: they are what was meant */
    self->opening = self->next;
  if ((entry = entry_at (self, self->next)) != NULL)
    self->lag = entry->time - self->now;
  return TRUE;
}

TbLink *
tb_replay_link_new (const char *path, const TbProtocol **protocol, guint *baud, guint8 *address,
                    GError **error)
{
  static const TbLinkClass class = { replay_read, replay_write, replay_set_baud,
                                     replay_now,  replay_free,  replay_is_stand_in };
  g_auto (TbCaptureInfo) info = { 0 };
  Replay *self = g_new0 (Replay, 1);

  self->link.class = &class;
  self->entries = g_array_new (FALSE, FALSE, sizeof (Entry));
  self->bytes = g_byte_array_new ();
  self->ready = g_byte_array_new ();
  self->keys = g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify) g_bytes_unref,
                                      (GDestroyNotify) g_bytes_unref);
  self->unmatched =
      g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify) g_bytes_unref, NULL);
  self->too_large = g_cancellable_new ();
  self->now = g_get_monotonic_time ();
  if (!load (self, path, *protocol, &info, error)) {
    replay_free (&self->link);
    return NULL;
  }
  *protocol = info.protocol;
  *baud = info.baud != 0 ? info.baud : info.protocol->baud;
  *address = info.baud != 0 ? info.address : info.protocol->address;
  return &self->link;
}
