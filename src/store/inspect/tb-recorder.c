/* Writing captures. Each reader, and each setting of its rate and address, is an interface. */
#include "core/tb-bytes.h"
#include "core/tb-i18n.h"
#include "protocol/inspect/tb-masker.h"
#include "store/inspect/tb-capture.h"
#include "store/inspect/tb-pcapng.h"
#include "tb-build.h"

#include <errno.h>
#include <glib/gstdio.h>

#define COMMAND_MAX 60000

struct _TbRecorder {
  GMutex lock;
  char *name;
  TbDraft *draft;
  FILE *stream;     /* in place of the draft, when rows are written as they come */
  TbMasker *masker; /* NULL where secrets are kept */
  GByteArray *block;
  GPtrArray *interfaces; /* the TbProtocol of each */
  GError *failure;       /* set once, atomically */
};

static void
put (TbRecorder *self, gsize size, guint64 value)
{
  guint8 bytes[8];

  tb_put_le (bytes, size, value);
  g_byte_array_append (self->block, bytes, size);
}

static void
put_padded (TbRecorder *self, const void *bytes, gsize size)
{
  g_byte_array_append (self->block, bytes, size);
  put (self, -size % 4, 0);
}

static void
put_option (TbRecorder *self, guint code, gsize size)
{
  put (self, 2, code);
  put (self, 2, size);
}

static void G_GNUC_PRINTF (3, 4) put_text (TbRecorder *self, guint code, const char *format, ...)
{
  va_list args;

  va_start (args, format);

  g_autofree char *text = g_strdup_vprintf (format, args);

  va_end (args);
  put_option (self, code, strlen (text));
  put_padded (self, text, strlen (text));
}

static void
begin_block (TbRecorder *self, guint32 type)
{
  g_byte_array_set_size (self->block, 0);
  put (self, 4, type);
  put (self, 4, 0);
}

static void
fail_to_write (TbRecorder *self)
{
  GError *failure = NULL;

  tb_file_fail_to_write (self->name, &failure);
  g_atomic_pointer_set (&self->failure, failure);
}

static void
end_block (TbRecorder *self)
{
  GByteArray *block = self->block;
  GError *failure = NULL;

  put_option (self, 0, 0);
  put (self, 4, block->len + 4);
  tb_put_le (block->data + 4, 4, block->len);
  if (self->failure != NULL)
    return;
  if (self->draft != NULL && !tb_draft_write (self->draft, block->data, block->len, &failure))
    g_atomic_pointer_set (&self->failure, failure);
  if (self->stream != NULL &&
      (fwrite (block->data, 1, block->len, self->stream) != block->len || fflush (self->stream)))
    fail_to_write (self);
}

static TbRecorder *
begin_file (const char *path, TbSecrets secrets, gboolean timeouts_known, GError **error)
{
  gboolean masked = secrets == TB_SECRETS_MASKED;
  TbDraft *draft = tb_draft_new (path, masked ? TB_FILE_SHARED : TB_FILE_PRIVATE, error);

  if (draft == NULL)
    return NULL;

  TbRecorder *self = g_new0 (TbRecorder, 1);

  g_mutex_init (&self->lock);
  self->name = g_filename_display_name (path);
  self->draft = draft;
  self->masker = masked ? tb_masker_new () : NULL;
  self->block = g_byte_array_new ();
  self->interfaces = g_ptr_array_new ();

  begin_block (self, PCAPNG_SECTION);
  put (self, 4, PCAPNG_BYTE_ORDER);
  put (self, 4, 1);           /* pcapng 1.0 */
  put (self, 8, G_MAXUINT64); /* of unknown length */
  put_text (self, PCAPNG_COMMENT, NOTE_VERSION "%d", TB_CAPTURE_VERSION);
  put_text (self, PCAPNG_COMMENT, "%s", masked ? NOTE_MASKED : NOTE_KEPT);
  if (timeouts_known)
    put_text (self, PCAPNG_COMMENT, NOTE_TIMEOUTS_MARKED);
  put_text (self, PCAPNG_SECTION_APPLICATION, "Tagbench " TB_VERSION);
  end_block (self);
  return self;
}

TbRecorder *
tb_recorder_new_draft (const char *path, TbSecrets secrets, GError **error)
{
  return begin_file (path, secrets, TRUE, error);
}

TbRecorder *
tb_recorder_new (const char *path, TbSecrets secrets, GError **error)
{
  g_autoptr (TbRecorder) self = begin_file (path, secrets, FALSE, error);

  if (self == NULL || !tb_recorder_finish (self, error))
    return NULL;
  self->stream = g_fopen (path, "abe");
  if (self->stream == NULL)
    fail_to_write (self);
  return tb_recorder_check (self, error) ? g_steal_pointer (&self) : NULL;
}

static void
add_interface (TbRecorder *self, const TbProtocol *protocol, guint baud, guint8 address)
{
  begin_block (self, PCAPNG_INTERFACE);
  put (self, 4, PCAPNG_LINKTYPE_USER0);
  put (self, 4, TB_FRAME_MAX);
  put_text (self, PCAPNG_INTERFACE_NAME, "%s", protocol->name);
  if (baud != 0) {
    put_option (self, PCAPNG_INTERFACE_SPEED, 8);
    put (self, 8, baud);
    put_text (self, PCAPNG_COMMENT, NOTE_ADDRESS "%u", address);
  }
  end_block (self);
  g_ptr_array_add (self->interfaces, (gpointer) protocol);
}

static guint
interface_for (TbRecorder *self, const TbProtocol *protocol)
{
  for (guint i = self->interfaces->len; i-- > 0;)
    if (self->interfaces->pdata[i] == protocol)
      return i;
  add_interface (self, protocol, 0, 0);
  return self->interfaces->len - 1;
}

static void
begin_timed_block (TbRecorder *self, guint32 type, guint interface, gint64 time)
{
  begin_block (self, type);
  put (self, 4, interface);
  put (self, 4, (guint64) time >> 32);
  put (self, 4, time);
}

void
tb_recorder_add (const TbRow *row, gpointer recorder)
{
  static const guint32 errors[] = {
    [TB_KIND_BAD] = PCAPNG_CRC_ERROR, [TB_KIND_JUNK] = PCAPNG_PREAMBLE_ERROR
  };
  TbRecorder *self = recorder;

  g_mutex_lock (&self->lock);
  if (self->masker != NULL)
    row = tb_masker_next (self->masker, row);
  begin_timed_block (self, PCAPNG_PACKET, interface_for (self, row->protocol), row->time);
  put (self, 4, row->size);
  put (self, 4, row->size);
  put_padded (self, row->bytes, row->size);
  put_option (self, PCAPNG_PACKET_FLAGS, 4);
  put (self, 4, (row->direction == TB_TX ? PCAPNG_OUTBOUND : PCAPNG_INBOUND) | errors[row->kind]);
  if (row->unanswered)
    put_text (self, PCAPNG_COMMENT, NOTE_UNANSWERED);
  end_block (self);
  g_mutex_unlock (&self->lock);
}

void
tb_recorder_skip (TbRecorder *recorder, const TbRow *row)
{
  g_mutex_lock (&recorder->lock);
  if (recorder->masker != NULL)
    tb_masker_next (recorder->masker, row);
  g_mutex_unlock (&recorder->lock);
}

void
tb_recorder_set_reader (TbRecorder *recorder, const TbProtocol *protocol, guint baud,
                        guint8 address)
{
  g_mutex_lock (&recorder->lock);
  add_interface (recorder, protocol, baud != 0 ? baud : protocol->baud, address);
  g_mutex_unlock (&recorder->lock);
}

static char *
quote_arguments (const char *const *arguments)
{
  g_autoptr (GString) line = g_string_new (NULL);

  for (guint i = 0; arguments[i] != NULL; i++) {
    g_autofree char *valid = g_utf8_make_valid (arguments[i], -1);
    g_autofree char *quoted = g_shell_quote (valid);

    g_string_append_printf (line, i > 0 ? " %s" : "%s",
                            g_regex_match_simple ("^[\\w./:=,-]+\\z", valid, 0, 0) ? valid
                                                                                   : quoted);
  }
  return g_strdup (line->str);
}

void
tb_recorder_set_command (TbRecorder *recorder, const char *const *arguments, int exit_status)
{
  g_mutex_lock (&recorder->lock);

  g_auto (GStrv) masked =
      recorder->masker != NULL
          ? tb_masker_mask_arguments (recorder->masker, arguments, exit_status != 0)
          : NULL;
  g_autofree char *line =
      quote_arguments (masked != NULL ? (const char *const *) masked : arguments);

  if (recorder->interfaces->len > 0 && strlen (line) <= COMMAND_MAX) {
    begin_timed_block (recorder, PCAPNG_STATISTICS, recorder->interfaces->len - 1,
                       g_get_real_time ());
    put_text (recorder, PCAPNG_COMMENT, NOTE_COMMAND "%s", line);
    put_text (recorder, PCAPNG_COMMENT, NOTE_EXIT "%d", exit_status);
    end_block (recorder);
  }
  g_mutex_unlock (&recorder->lock);
}

gboolean
tb_recorder_check (TbRecorder *recorder, GError **error)
{
  const GError *failure = g_atomic_pointer_get (&recorder->failure);

  if (failure != NULL)
    g_propagate_error (error, g_error_copy (failure));
  return failure == NULL;
}

gboolean
tb_recorder_finish (TbRecorder *recorder, GError **error)
{
  g_autoptr (TbDraft) draft = g_steal_pointer (&recorder->draft);

  if (recorder->stream != NULL && recorder->failure == NULL &&
      g_fsync (fileno (recorder->stream)) != 0)
    fail_to_write (recorder);
  return tb_recorder_check (recorder, error) && (draft == NULL || tb_draft_commit (draft, error));
}

void
tb_recorder_free (TbRecorder *recorder)
{
  if (recorder == NULL)
    return;
  g_clear_pointer (&recorder->stream, fclose);
  g_clear_pointer (&recorder->draft, tb_draft_free);
  g_clear_pointer (&recorder->masker, tb_masker_free);
  g_clear_error (&recorder->failure);
  g_byte_array_unref (recorder->block);
  g_ptr_array_unref (recorder->interfaces);
  g_mutex_clear (&recorder->lock);
  g_free (recorder->name);
  g_free (recorder);
}
