#include "store/dump/tb-dump-private.h"

typedef struct {
  guint line;
  char value[];
} Field;

struct _TbFields {
  GHashTable *by_key; /* in lower case */
  GError *fault;
};

gboolean
tb_dump_scan_hex (const char *text, guint8 *bytes, guint8 *known, gsize size)
{
  for (gsize i = 0; i < size; i++, text += 2) {
    text += strspn (text, " \t");
    if (text[0] == '\0' || text[1] == '\0')
      return FALSE;

    int high = g_ascii_xdigit_value (text[0]), low = g_ascii_xdigit_value (text[1]);
    gboolean whole = high >= 0 && low >= 0;

    if (!whole && (known == NULL || (high < 0 && strchr ("?-", text[0]) == NULL) ||
                   (low < 0 && strchr ("?-", text[1]) == NULL)))
      return FALSE;
    bytes[i] = whole ? high << 4 | low : 0;
    if (known != NULL)
      known[i] = whole;
  }
  return text[strspn (text, " \t")] == '\0';
}

static void
fail_at (TbFields *fields, guint line, TbError code, const char *cause)
{
  if (fields->fault == NULL)
    tb_fail (&fields->fault, code, _ ("Line %u: %s"), line, cause);
}

static void
add_line (TbFields *fields, const char *text, guint line)
{
  const char *colon = strchr (text, ':');

  if (colon == NULL) {
    fail_at (fields, line, TB_ERROR_INVALID, _ ("This is not a “Name: value” line."));
    return;
  }

  const char *value = colon + 1 + strspn (colon + 1, " \t");
  Field *field = g_malloc (sizeof (Field) + strlen (value) + 1);

  field->line = line;
  memcpy (field->value, value, strlen (value) + 1);
  if (!g_hash_table_insert (fields->by_key, g_strchomp (g_ascii_strdown (text, colon - text)),
                            field))
    fail_at (fields, line, TB_ERROR_INVALID, _ ("An earlier line has the same name."));
}

TbFields *
tb_fields_new (char **lines)
{
  TbFields *fields = g_new0 (TbFields, 1);

  fields->by_key = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  for (guint i = 0; lines[i] != NULL; i++)
    if (lines[i][0] != '\0')
      add_line (fields, lines[i], i + 1);
  return fields;
}

void
tb_fields_free (TbFields *fields)
{
  g_hash_table_unref (fields->by_key);
  g_clear_error (&fields->fault);
  g_free (fields);
}

static const Field *
find (TbFields *fields, const char *key)
{
  g_autofree char *lower = g_ascii_strdown (key, -1);

  return g_hash_table_lookup (fields->by_key, lower);
}

void
tb_fields_fail (TbFields *fields, const char *key, TbError code, const char *format, ...)
{
  const Field *field = find (fields, key);
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *cause = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  if (field != NULL)
    fail_at (fields, field->line, code, cause);
  else if (fields->fault == NULL)
    tb_fail (&fields->fault, TB_ERROR_INVALID, _ ("The line “%s” is missing."), key);
}

gboolean
tb_fields_check (TbFields *fields, GError **error)
{
  if (fields->fault != NULL)
    g_propagate_error (error, g_error_copy (fields->fault));
  return fields->fault == NULL;
}

const char *
tb_fields_get (TbFields *fields, const char *key)
{
  const Field *field = find (fields, key);

  return field != NULL ? field->value : NULL;
}

const char *
tb_fields_require (TbFields *fields, const char *key)
{
  const char *value = tb_fields_get (fields, key);

  if (value == NULL)
    tb_fields_fail (fields, key, TB_ERROR_INVALID, "%s", key);
  return value != NULL ? value : "";
}

static gboolean
read_bytes (TbFields *fields, const char *key, guint8 *bytes, guint8 *known, gsize size)
{
  const char *value = tb_fields_get (fields, key);

  if (value != NULL && !tb_dump_scan_hex (value, bytes, known, size))
    tb_fields_fail (fields, key, TB_ERROR_INVALID, _ ("“%s” must be %zu hex digits."), key,
                    size * 2);
  return value != NULL;
}

gboolean
tb_fields_hex (TbFields *fields, const char *key, guint8 *bytes, gsize size)
{
  return read_bytes (fields, key, bytes, NULL, size);
}

gboolean
tb_fields_number (TbFields *fields, const char *key, guint min, guint max, guint *number)
{
  const char *value = tb_fields_get (fields, key);
  g_autoptr (GError) error = NULL;
  gint64 parsed;

  if (value == NULL)
    return FALSE;
  if (tb_number_parse (value, min, max, key, &parsed, &error))
    *number = parsed;
  else
    tb_fields_fail (fields, key, TB_ERROR_INVALID, "%s", error->message);
  return TRUE;
}

void
tb_fields_flag (TbFields *fields, const char *key, gboolean *flag)
{
  const char *value = tb_fields_get (fields, key);

  if (value != NULL)
    *flag = g_ascii_strcasecmp (value, "true") == 0;
}

void
tb_fields_read_uid (TbFields *fields, TbCardImage *image)
{
  g_autoptr (GBytes) uid = tb_hex_parse (tb_fields_require (fields, "UID"), NULL);

  if (uid == NULL || g_bytes_get_size (uid) > (image->type == TB_CARD_GEN2 ? TB_UID_MAX : 10))
    tb_fields_fail (fields, "UID", TB_ERROR_INVALID, _ ("This is not a UID in hex."));
  else if (g_bytes_get_size (uid) > 0)
    tb_card_image_set_uid (image, g_bytes_get_data (uid, NULL), g_bytes_get_size (uid));
}

void
tb_fields_read_details (TbFields *fields, TbCardImage *image)
{
  guint8 atqa[2] = { 0 };

  image->has_atqa = tb_fields_hex (fields, "ATQA", atqa, sizeof atqa);
  image->atqa = tb_get_be (atqa, sizeof atqa);
  tb_fields_hex (fields, "SAK", &image->sak, 1);
  tb_fields_hex (fields, "Signature", image->signature, sizeof image->signature);
  tb_fields_hex (fields, "Mifare version", image->version, sizeof image->version);
  for (guint i = 0; i < G_N_ELEMENTS (image->counters); i++) {
    g_autofree char *counter = g_strdup_printf ("Counter %u", i);
    g_autofree char *tearing = g_strdup_printf ("Tearing %u", i);

    tb_fields_number (fields, counter, 0, 0xFFFFFF, &image->counters[i]);
    tb_fields_hex (fields, tearing, &image->tearing[i], 1);
  }
  tb_fields_hex (fields, "DSFID", &image->dsfid, 1);
  tb_fields_hex (fields, "AFI", &image->afi, 1);
  tb_fields_hex (fields, "IC Reference", &image->ic_reference, 1);
  tb_fields_flag (fields, "Lock DSFID", &image->dsfid_locked);
  tb_fields_flag (fields, "Lock AFI", &image->afi_locked);
}

static void
refuse_stray_blocks (TbFields *fields, const char *word, guint count)
{
  g_autofree char *prefix = g_strdup_printf ("%c%s ", g_ascii_tolower (word[0]), word + 1);
  GHashTableIter iter;
  gpointer key;

  g_hash_table_iter_init (&iter, fields->by_key);
  while (g_hash_table_iter_next (&iter, &key, NULL))
    if (g_str_has_prefix (key, prefix) &&
        !g_ascii_string_to_unsigned ((char *) key + strlen (prefix), 10, 0, count - 1, NULL, NULL))
      tb_fields_fail (fields, key, TB_ERROR_INVALID, _ ("This card has no such block."));
}

guint
tb_fields_read_blocks (TbFields *fields, const char *word, TbCardImage *image, guint count)
{
  guint absent = 0;

  for (guint i = 0; i < count; i++) {
    g_autofree char *key = g_strdup_printf ("%s %u", word, i);

    absent += !read_bytes (fields, key, tb_card_image_block (image, i),
                           tb_card_image_block_known (image, i), image->block_size);
  }
  refuse_stray_blocks (fields, word, count);
  return absent;
}

void
tb_fields_put (GString *out, const char *key, const guint8 *bytes, const guint8 *known, gsize size)
{
  g_string_append_printf (out, "%s:", key);
  for (gsize i = 0; i < size; i++) {
    if (known == NULL || known[i])
      g_string_append_printf (out, " %02X", bytes[i]);
    else
      g_string_append (out, " ??");
  }
  g_string_append_c (out, '\n');
}

void
tb_fields_put_blocks (GString *out, const char *word, const TbCardImage *image, guint count,
                      gboolean mark_unknown)
{
  for (guint i = 0; i < count; i++) {
    g_autofree char *key = g_strdup_printf ("%s %u", word, i);

    tb_fields_put (out, key, tb_card_image_block (image, i),
                   mark_unknown ? tb_card_image_block_known (image, i) : NULL, image->block_size);
  }
}

void
tb_fields_put_anticollision (GString *out, const TbCardImage *image)
{
  guint16 atqa;
  guint8 sak;

  tb_dump_anticollision (image, &atqa, &sak);
  g_string_append_printf (out, "ATQA: %02X %02X\nSAK: %02X\n", atqa >> 8, atqa & 0xFF, sak);
}

void
tb_fields_put_counters (GString *out, const TbCardImage *image)
{
  for (guint i = 0; i < G_N_ELEMENTS (image->counters); i++)
    g_string_append_printf (out, "Counter %u: %u\nTearing %u: %02X\n", i, image->counters[i], i,
                            image->tearing[i]);
}

void
tb_fields_put_vicinity (GString *out, const TbCardImage *image)
{
  g_string_append_printf (
      out, "DSFID: %02X\nAFI: %02X\nIC Reference: %02X\nLock DSFID: %s\nLock AFI: %s\n",
      image->dsfid, image->afi, image->ic_reference, image->dsfid_locked ? "true" : "false",
      image->afi_locked ? "true" : "false");
}
