#include "protocol/inspect/tb-masker.h"

#include "core/tb-bytes.h"
#include "core/tb-hex.h"

#define STAR 0x2A
#define KNOWN_MAX 4096 /* later secrets share one stand-in */
#define SENT_MAX 65536
#define TELLING_SIZE 4 /* fewer bytes turn up by chance */

struct _TbMasker {
  TbSecretFinder finder;
  GHashTable *numbers; /* of the secrets so far, from 1 */
  GByteArray *sent;    /* the first requests, unmasked */
  TbRow row;
  guint8 bytes[TB_FRAME_MAX];
};

TbMasker *
tb_masker_new (void)
{
  TbMasker *masker = g_new0 (TbMasker, 1);

  masker->numbers =
      g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify) g_bytes_unref, g_free);
  masker->sent = g_byte_array_sized_new (256);
  return masker;
}

void
tb_masker_free (TbMasker *masker)
{
  g_hash_table_unref (masker->numbers);
  g_byte_array_unref (masker->sent);
  g_free (masker);
}

static gsize
number_size (gsize size)
{
  return MIN (size / 2, 2);
}

gboolean
tb_is_stand_in (const guint8 *bytes, gsize size)
{
  return tb_all_bytes_are (bytes, size - number_size (size), STAR);
}

TbSpans
tb_request_stand_ins (const TbMessage *request)
{
  TbSpans secrets = tb_request_secrets (request), found = { 0 };

  for (guint i = 0; i < secrets.count; i++)
    if (tb_is_stand_in (request->bytes + secrets.at[i].offset, secrets.at[i].size))
      found.at[found.count++] = secrets.at[i];
  return found;
}

static void
put_stand_in (guint8 *bytes, gsize size, guint number)
{
  memset (bytes, STAR, size);
  tb_put_be (bytes + size - number_size (size), number_size (size), number);
}

static void
mask (TbMasker *masker, guint8 *bytes, gsize size)
{
  g_autoptr (GBytes) secret = g_bytes_new (bytes, size);
  guint *number = g_hash_table_lookup (masker->numbers, secret);
  guint next = g_hash_table_size (masker->numbers) + 1;

  if (number == NULL && next <= KNOWN_MAX)
    g_hash_table_insert (masker->numbers, g_steal_pointer (&secret),
                         g_memdup2 (&next, sizeof next));
  put_stand_in (bytes, size, number != NULL ? *number : next);
}

/* A factory key, all FF or all 00, is as likely to be ordinary data. */
static void
mask_known (TbMasker *masker, guint8 *bytes, gsize size)
{
  GHashTableIter iter;
  gpointer secret, number;

  g_hash_table_iter_init (&iter, masker->numbers);
  while (g_hash_table_iter_next (&iter, &secret, &number)) {
    gsize length = 0;
    const guint8 *value = g_bytes_get_data (secret, &length);

    if (length < TELLING_SIZE || tb_all_bytes_are (value, length, 0xFF) ||
        tb_all_bytes_are (value, length, 0) || tb_is_stand_in (value, length))
      continue;
    for (guint8 *at = bytes; (at = memmem (at, bytes + size - at, value, length)); at += length)
      put_stand_in (at, length, *(guint *) number);
  }
}

const TbRow *
tb_masker_next (TbMasker *masker, const TbRow *row)
{
  TbMessage message;
  TbSpans spans = tb_secret_finder_next (&masker->finder, row, &message);
  gboolean understood = message.fits && message.checksum_ok;

  if (row->direction == TB_TX && masker->sent->len < SENT_MAX)
    g_byte_array_append (masker->sent, row->bytes, row->size);
  if (spans.count == 0 && understood)
    return row;

  memcpy (masker->bytes, row->bytes, row->size);
  /* A card gives zeros for what it will not reveal. */
  for (guint i = 0; i < spans.count; i++)
    if (message.role == TB_ROLE_REQUEST || message.role == TB_ROLE_ECHO ||
        !tb_all_bytes_are (row->bytes + spans.at[i].offset, spans.at[i].size, 0))
      mask (masker, masker->bytes + spans.at[i].offset, spans.at[i].size);
  if (!understood)
    mask_known (masker, masker->bytes, row->size);
  tb_frame_carry_checksum (row->protocol, row->bytes, masker->bytes, row->size);
  masker->row = *row;
  masker->row.bytes = masker->bytes;
  return &masker->row;
}

/* An argument's hex, after any "name=" and "A:". */
typedef struct {
  gsize lead, offset, size;
  gboolean secret;
} Value;

static Value
take_value (const char *argument, const char *before, GByteArray *all)
{
  const char *equals = strchr (argument, '='), *text = equals != NULL ? equals + 1 : argument;
  g_autofree char *name = equals != NULL ? g_strndup (argument, equals - argument)
                                         : g_strdup (before[0] == '-' ? before : "");

  if (text[0] != '\0' && strchr ("ABab", text[0]) != NULL && text[1] == ':')
    text += 2;

  g_autoptr (GBytes) bytes = tb_hex_parse (text, NULL);
  Value value = { text - argument, all->len, bytes != NULL ? g_bytes_get_size (bytes) : 0,
                  g_regex_match_simple ("(key(-[ab]|\\d+)?|(?<!use-)password|pack|pin)$", name, 0,
                                        0) };

  if (value.size > 0)
    g_byte_array_append (all, g_bytes_get_data (bytes, NULL), value.size);
  return value;
}

static void
mask_unsent (TbMasker *masker, const guint8 *plain, guint8 *masked, gsize size)
{
  for (gsize at = 0; size >= TELLING_SIZE && at < size; at += TELLING_SIZE) {
    gsize length = MIN (size - at, TELLING_SIZE);

    if (memmem (masker->sent->data, masker->sent->len, plain + at, length) == NULL)
      memset (masked + at, STAR, length);
  }
}

GStrv
tb_masker_mask_arguments (TbMasker *masker, const char *const *arguments, gboolean failed)
{
  guint count = g_strv_length ((GStrv) arguments);
  g_autoptr (GByteArray) plain = g_byte_array_sized_new (64);
  g_autofree Value *values = g_new (Value, count + 1);
  GStrv result = g_new0 (char *, count + 1);

  for (guint i = 0; i < count; i++)
    values[i] = take_value (arguments[i], i > 0 ? arguments[i - 1] : "", plain);

  /* Hex may be spread over several arguments, so all of it is searched as one. */
  g_autofree guint8 *masked = g_malloc (plain->len + 1);

  memcpy (masked, plain->data, plain->len);
  mask_known (masker, masked, plain->len);
  for (guint i = 0, run = 0; i < count; i++) {
    const Value *value = &values[i];

    if (value->secret && value->size > 0) {
      memcpy (masked + value->offset, plain->data + value->offset, value->size);
      mask (masker, masked + value->offset, value->size);
    } else if (failed && (value->size != 1 || i + 1 == count || values[i + 1].size != 1)) {
      gsize start = values[value->size == 1 ? run : i].offset;

      mask_unsent (masker, plain->data + start, masked + start,
                   value->offset + value->size - start);
    }
    run = value->size == 1 ? run : i + 1;
  }
  for (guint i = 0; i < count; i++) {
    const Value *value = &values[i];
    g_autofree char *hex = tb_hex (masked + value->offset, value->size);
    gboolean same = memcmp (masked + value->offset, plain->data + value->offset, value->size) == 0;

    /* A mistyped key is no hex, and is nearly the key. */
    if (value->secret && value->size == 0)
      result[i] = g_strdup_printf ("%.*s*", (int) value->lead, arguments[i]);
    else
      result[i] = same ? g_strdup (arguments[i])
                       : g_strdup_printf ("%.*s%s", (int) value->lead, arguments[i], hex);
  }
  return result;
}
