/* Reading captures, also after Wireshark has saved them again. */
#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "store/inspect/tb-capture.h"
#include "store/inspect/tb-pcapng.h"

#define BLOCK_MAX TB_MIB
#define INTERFACES_MAX 1000000
#define WAITING_MAX 4096 /* a request with this many rows after it, and no reply, got none */

typedef struct {
  const TbProtocol *protocol;
  guint baud;
  guint8 address;
} Interface;

typedef struct {
  TbRowFunc func;
  gpointer user_data;
  TbCaptureInfo *info;
  GArray *interfaces;
  gboolean big_endian, timeouts_marked, connected;
  guint64 offset; /* of the block, in the file */
  GByteArray *body;
  TbPairing pairing;
  /* A request and the rows after it, until it is known whether it was answered. */
  GArray *waiting;
  GByteArray *waiting_bytes;
} Reading;

typedef struct {
  gsize next;
  guint code;
  gsize at, size;
} Option;

void
tb_capture_info_clear (TbCaptureInfo *info)
{
  g_clear_pointer (&info->command, g_free);
}

gboolean
tb_capture_sniff (const guint8 *bytes, gsize size)
{
  return size >= 12 && tb_get_le (bytes, 4) == PCAPNG_SECTION &&
         (tb_get_le (bytes + 8, 4) == PCAPNG_BYTE_ORDER ||
          tb_get_be (bytes + 8, 4) == PCAPNG_BYTE_ORDER);
}

static guint64
number (const Reading *self, const guint8 *bytes, gsize size)
{
  return self->big_endian ? tb_get_be (bytes, size) : tb_get_le (bytes, size);
}

static guint64
get (const Reading *self, gsize at, gsize size)
{
  return at + size <= self->body->len ? number (self, self->body->data + at, size) : 0;
}

static gboolean
next_option (const Reading *self, Option *option)
{
  option->code = get (self, option->next, 2);
  option->size = get (self, option->next + 2, 2);
  option->at = option->next + 4;
  option->next = option->at + (option->size + 3) / 4 * 4;
  return option->code != 0 && option->next <= self->body->len;
}

/* What follows `prefix` in the first such option that starts with it; or NULL. */
static char *
find_text (const Reading *self, gsize options_at, guint code, const char *prefix)
{
  const char *body = (const char *) self->body->data;
  gsize lead = strlen (prefix);

  for (Option option = { .next = options_at }; next_option (self, &option);)
    if (option.code == code && option.size >= lead && memcmp (body + option.at, prefix, lead) == 0)
      return g_utf8_make_valid (body + option.at + lead, (gssize) (option.size - lead));
  return NULL;
}

static guint64
find_number (const Reading *self, gsize options_at, guint code)
{
  for (Option option = { .next = options_at }; next_option (self, &option);)
    if (option.code == code && option.size <= 8)
      return get (self, option.at, option.size);
  return 0;
}

static gboolean
has_note (const Reading *self, gsize options_at, const char *note)
{
  g_autofree char *rest = find_text (self, options_at, PCAPNG_COMMENT, note);

  return rest != NULL;
}

static gint64
note_number (const Reading *self, gsize options_at, const char *note, gint64 max)
{
  g_autofree char *text = find_text (self, options_at, PCAPNG_COMMENT, note);
  gint64 value = 0;

  return text != NULL && tb_number_parse (text, 0, max, "", &value, NULL) ? value : 0;
}

static gboolean
fail_damaged (const Reading *self, GError **error)
{
  return tb_fail (error, TB_ERROR_INVALID,
                  _ ("The capture is damaged at byte %llu; use another copy of it."),
                  (unsigned long long) self->offset);
}

static gboolean
fail_foreign (GError **error)
{
  return tb_fail (error, TB_ERROR_INVALID,
                  _ ("This is not a Tagbench capture; record one with --capture or Record."));
}

static gboolean
read_section (Reading *self, GError **error)
{
  gint64 version = note_number (self, 16, NOTE_VERSION, G_MAXINT64);

  if (version == 0)
    return fail_foreign (error);
  if (version > TB_CAPTURE_VERSION)
    return tb_fail (error, TB_ERROR_NEWER_FORMAT,
                    _ ("This capture was made by a newer Tagbench; update to open it."));
  self->info->secrets = has_note (self, 16, NOTE_KEPT) ? TB_SECRETS_KEPT : TB_SECRETS_MASKED;
  self->timeouts_marked = has_note (self, 16, NOTE_TIMEOUTS_MARKED);
  g_array_set_size (self->interfaces, 0);
  return TRUE;
}

static gboolean
read_interface (Reading *self, GError **error)
{
  g_autofree char *name = find_text (self, 8, PCAPNG_INTERFACE_NAME, "");
  TbCaptureInfo *info = self->info;

  if (name == NULL || self->interfaces->len == INTERFACES_MAX)
    return fail_damaged (self, error);

  Interface interface = { tb_protocol_find (name, error),
                          MIN (find_number (self, 8, PCAPNG_INTERFACE_SPEED), G_MAXINT),
                          note_number (self, 8, NOTE_ADDRESS, 255) };

  if (interface.protocol == NULL)
    return FALSE;
  g_array_append_val (self->interfaces, interface);
  if (interface.baud != 0 || info->baud == 0) {
    info->protocol = interface.protocol;
    info->baud = interface.baud;
    info->address = interface.address;
  }
  return TRUE;
}

static void
release_waiting (Reading *self, gboolean answered)
{
  const guint8 *bytes = self->waiting_bytes->data;

  for (guint i = 0; i < self->waiting->len; i++) {
    TbRow *row = &g_array_index (self->waiting, TbRow, i);

    row->unanswered = i == 0 && !answered;
    row->bytes = bytes;
    bytes += row->size;
    self->func (row, self->user_data);
  }
  g_array_set_size (self->waiting, 0);
  g_byte_array_set_size (self->waiting_bytes, 0);
}

static void
give_row (Reading *self, TbRow *row)
{
  TbMessage message;

  tb_pairing_next (&self->pairing, row, &message);
  if (self->waiting->len > 0 &&
      (row->direction == TB_TX || row->role == TB_ROLE_REPLY || self->waiting->len == WAITING_MAX))
    release_waiting (self, row->role == TB_ROLE_REPLY);
  if (self->timeouts_marked || (row->direction == TB_RX && self->waiting->len == 0)) {
    self->func (row, self->user_data);
    return;
  }
  g_array_append_val (self->waiting, *row);
  g_byte_array_append (self->waiting_bytes, row->bytes, row->size);
}

static gboolean
read_packet (Reading *self, GError **error)
{
  guint64 index = get (self, 0, 4), size = get (self, 12, 4);

  if (index >= self->interfaces->len || size == 0 || size > TB_FRAME_MAX ||
      20 + size > self->body->len)
    return fail_damaged (self, error);

  const Interface *interface = &g_array_index (self->interfaces, Interface, index);
  gsize options_at = 20 + (size + 3) / 4 * 4;
  guint32 flags = find_number (self, options_at, PCAPNG_PACKET_FLAGS);
  guint64 time = get (self, 4, 4) << 32 | get (self, 8, 4);
  TbRow row = { .time = time < (guint64) 1 << 57 ? (gint64) time : 0, /* up to the year 6500 */
                .protocol = interface->protocol,
                .direction = flags & PCAPNG_OUTBOUND ? TB_TX : TB_RX,
                .kind = flags & PCAPNG_PREAMBLE_ERROR ? TB_KIND_JUNK
                        : flags & PCAPNG_CRC_ERROR    ? TB_KIND_BAD
                                                      : TB_KIND_FRAME,
                .size = size,
                .bytes = self->body->data + 20 };

  row.unanswered = row.direction == TB_TX && has_note (self, options_at, NOTE_UNANSWERED);
  self->connected |= interface->baud != 0;
  self->info->detection_rows += !self->connected;
  self->info->rows++;
  give_row (self, &row);
  return TRUE;
}

static void
read_statistics (Reading *self)
{
  char *command = find_text (self, 12, PCAPNG_COMMENT, NOTE_COMMAND);

  if (command == NULL)
    return;
  g_free (self->info->command);
  self->info->command = command;
  self->info->exit_status = (int) note_number (self, 12, NOTE_EXIT, 255);
}

/* Leaves `type` at 0 at the end of the file. The body comes without its closing length. */
static gboolean
read_block (Reading *self, GInputStream *stream, guint32 *type, GCancellable *cancellable,
            GError **error)
{
  guint8 head[12];
  gsize got = 0;

  *type = 0;
  if (g_cancellable_set_error_if_cancelled (cancellable, error) ||
      !g_input_stream_read_all (stream, head, sizeof head, &got, NULL, error))
    return FALSE;
  if (tb_capture_sniff (head, got))
    self->big_endian = tb_get_be (head + 8, 4) == PCAPNG_BYTE_ORDER;
  else if (self->offset == 0)
    return fail_foreign (error);

  /* After a power cut, a file may end in zeros. */
  self->info->cut_short = got > 0;
  if (got < sizeof head || tb_all_bytes_are (head, sizeof head, 0))
    return TRUE;

  gsize size = number (self, head + 4, 4);

  if (size < sizeof head || size % 4 != 0 || size > BLOCK_MAX)
    return fail_damaged (self, error);
  g_byte_array_set_size (self->body, size - 8);
  memcpy (self->body->data, head + 8, 4);
  if (!g_input_stream_read_all (stream, self->body->data + 4, size - 12, &got, NULL, error))
    return FALSE;
  if (got < size - 12)
    return self->offset > 0 || fail_damaged (self, error);
  if (get (self, size - 12, 4) != size || number (self, head, 4) == 0)
    return fail_damaged (self, error);
  g_byte_array_set_size (self->body, size - 12);
  *type = number (self, head, 4);
  return TRUE;
}

gboolean
tb_capture_read_stream (GInputStream *stream, TbRowFunc func, gpointer user_data,
                        TbCaptureInfo *info, GCancellable *cancellable, GError **error)
{
  g_autoptr (GInputStream) buffered = g_buffered_input_stream_new_sized (stream, 65536);
  g_autoptr (GArray) interfaces = g_array_new (FALSE, FALSE, sizeof (Interface));
  g_autoptr (GArray) waiting = g_array_new (FALSE, FALSE, sizeof (TbRow));
  g_autoptr (GByteArray) body = g_byte_array_new ();
  g_autoptr (GByteArray) waiting_bytes = g_byte_array_new ();
  Reading self = { .func = func,
                   .user_data = user_data,
                   .info = info,
                   .interfaces = interfaces,
                   .body = body,
                   .waiting = waiting,
                   .waiting_bytes = waiting_bytes };
  gboolean sound = TRUE;
  guint32 type = 0;

  g_filter_input_stream_set_close_base_stream (G_FILTER_INPUT_STREAM (buffered), FALSE);
  while (sound && (sound = read_block (&self, buffered, &type, cancellable, error)) && type != 0) {
    if (type == PCAPNG_SECTION)
      sound = read_section (&self, error);
    else if (type == PCAPNG_INTERFACE)
      sound = read_interface (&self, error);
    else if (type == PCAPNG_PACKET)
      sound = read_packet (&self, error);
    else if (type == PCAPNG_STATISTICS)
      read_statistics (&self);
    self.offset += body->len + 12;
  }
  release_waiting (&self, !sound || info->cut_short);
  if (info->baud == 0)
    info->detection_rows = 0;
  return sound;
}

gboolean
tb_capture_read (const char *path, TbRowFunc func, gpointer user_data, TbCaptureInfo *info,
                 GCancellable *cancellable, GError **error)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (GError) failure = NULL;
  g_autoptr (GFileInputStream) stream = g_file_read (file, NULL, &failure);

  if (stream == NULL)
    return tb_fail (error, TB_ERROR_INVALID, "%s.", failure->message);
  return tb_capture_read_stream (G_INPUT_STREAM (stream), func, user_data, info, cancellable,
                                 error);
}
