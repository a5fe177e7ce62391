#include "card/dump/tb-ndef.h"

#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"

const char *const tb_ndef_uri_prefixes[] = { "",
                                             "http://www.",
                                             "https://www.",
                                             "http://",
                                             "https://",
                                             "tel:",
                                             "mailto:",
                                             "ftp://anonymous:anonymous@",
                                             "ftp://ftp.",
                                             "ftps://",
                                             "sftp://",
                                             "smb://",
                                             "nfs://",
                                             "ftp://",
                                             "dav://",
                                             "news:",
                                             "telnet://",
                                             "imap:",
                                             "rtsp://",
                                             "urn:",
                                             "pop:",
                                             "sip:",
                                             "sips:",
                                             "tftp:",
                                             "btspp://",
                                             "btl2cap://",
                                             "btgoep://",
                                             "tcpobex://",
                                             "irdaobex://",
                                             "file://",
                                             "urn:epc:id:",
                                             "urn:epc:tag:",
                                             "urn:epc:pat:",
                                             "urn:epc:raw:",
                                             "urn:epc:",
                                             "urn:nfc:",
                                             NULL };

static const struct {
  const char *id, *label;
} kinds[] = {
  [TB_NDEF_EMPTY] = { "empty", N_ ("Empty record") },
  [TB_NDEF_URI] = { "uri", N_ ("Link") },
  [TB_NDEF_TEXT] = { "text", N_ ("Text") },
  [TB_NDEF_POSTER] = { "poster", N_ ("Smart poster") },
  [TB_NDEF_ACTION] = { "action", N_ ("Action") },
  [TB_NDEF_WIFI] = { "wifi", N_ ("Wi-Fi network") },
  [TB_NDEF_VCARD] = { "mime", N_ ("Contact") },
  [TB_NDEF_MIME] = { "mime", N_ ("MIME data") },
  [TB_NDEF_EXTERNAL] = { "external", N_ ("Application record") },
  [TB_NDEF_UNKNOWN] = { "unknown", N_ ("Unknown record") },
};

typedef struct {
  const guint8 *bytes;
  gsize size, at;
} Cursor;

static GPtrArray *parse_message (const guint8 *bytes, gsize size, gboolean nested, GError **error);

const char *
tb_ndef_kind_id (TbNdefKind kind)
{
  return kinds[kind].id;
}

const char *
tb_ndef_kind_name (TbNdefKind kind)
{
  return _ (kinds[kind].label);
}

static TbNdefRecord *
record_new (TbTnf tnf)
{
  TbNdefRecord *record = g_new0 (TbNdefRecord, 1);

  record->tnf = tnf;
  /* With room reserved, `data` is never NULL. */
  record->type = g_byte_array_sized_new (1);
  record->id = g_byte_array_sized_new (1);
  record->payload = g_byte_array_sized_new (1);
  return record;
}

static void
record_free (gpointer data)
{
  TbNdefRecord *record = data;

  g_byte_array_unref (record->type);
  g_byte_array_unref (record->id);
  g_byte_array_unref (record->payload);
  g_free (record->type_text);
  g_free (record->value);
  g_free (record->language);
  g_free (record->key);
  g_clear_pointer (&record->records, g_ptr_array_unref);
  g_free (record);
}

static const guint8 *
take (Cursor *cursor, gsize size)
{
  if (size > cursor->size - cursor->at)
    return NULL;
  cursor->at += size;
  return cursor->bytes + cursor->at - size;
}

static gboolean
take_number (Cursor *cursor, gsize size, gsize *number)
{
  const guint8 *bytes = take (cursor, size);

  *number = bytes != NULL ? tb_get_be (bytes, size) : 0;
  return bytes != NULL;
}

static gboolean
take_into (Cursor *cursor, gsize size, GByteArray *array)
{
  const guint8 *bytes = take (cursor, size);

  if (bytes != NULL)
    g_byte_array_append (array, bytes, size);
  return bytes != NULL;
}

static char *
as_text (const guint8 *bytes, gsize size)
{
  return g_utf8_make_valid ((const char *) bytes, (gssize) size);
}

static gboolean
is_control (gunichar c)
{
  return g_unichar_iscntrl (c) && c != '\n' && c != '\r' && c != '\t';
}

static char *
as_text_or_hex (const GByteArray *array)
{
  const char *text = (const char *) array->data;
  gboolean readable = g_utf8_validate_len (text, array->len, NULL);

  for (const char *p = text; readable && p < text + array->len; p = g_utf8_next_char (p))
    readable = !is_control (g_utf8_get_char (p));
  /* A lone tab or line end is a number, not text. */
  if (readable && (array->len == 0 || array->data[0] >= ' '))
    return g_strndup (text, array->len);
  return tb_hex (array->data, array->len);
}

static gboolean
decode_uri (TbNdefRecord *record, GError **error)
{
  if (record->payload->len == 0)
    return tb_fail (error, TB_ERROR_INVALID, _ ("An NDEF link record is empty."));

  guint code = record->payload->data[0];
  g_autofree char *rest = as_text (record->payload->data + 1, record->payload->len - 1);

  /* A reserved code stands for no prefix. */
  record->value = g_strconcat (
      tb_ndef_uri_prefixes[code < G_N_ELEMENTS (tb_ndef_uri_prefixes) - 1 ? code : 0], rest, NULL);
  return TRUE;
}

static char *
decode_utf16 (const guint8 *bytes, gsize size)
{
  gboolean little = size >= 2 && bytes[0] == 0xFF && bytes[1] == 0xFE;
  gsize mark = little || (size >= 2 && bytes[0] == 0xFE && bytes[1] == 0xFF) ? 2 : 0;

  return g_convert ((const char *) bytes + mark, (gssize) (size - mark), "UTF-8",
                    little ? "UTF-16LE" : "UTF-16BE", NULL, NULL, NULL);
}

static gboolean
decode_text (TbNdefRecord *record, GError **error)
{
  Cursor cursor = { record->payload->data, record->payload->len, 0 };
  gsize status = 0;
  const guint8 *language = take_number (&cursor, 1, &status) ? take (&cursor, status & 0x3F) : NULL;

  if (language == NULL)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("An NDEF text record is shorter than its language code."));
  record->language = as_text (language, status & 0x3F);
  record->utf16 = (status & 0x80) != 0;
  record->value =
      (record->utf16 ? decode_utf16 : as_text) (cursor.bytes + cursor.at, cursor.size - cursor.at);
  return record->value != NULL ||
         tb_fail (error, TB_ERROR_INVALID, _ ("An NDEF text record is not valid UTF-16."));
}

static gboolean
decode_poster (TbNdefRecord *record, GError **error)
{
  record->records = parse_message (record->payload->data, record->payload->len, TRUE, error);
  for (guint i = 0; record->records != NULL && i < record->records->len; i++) {
    const TbNdefRecord *inner = record->records->pdata[i];

    if (inner->kind == TB_NDEF_URI && record->value == NULL)
      record->value = g_strdup (inner->value);
  }
  if (record->value == NULL)
    record->value = g_strdup ("");
  return record->records != NULL;
}

static gboolean
find_attribute (Cursor list, gsize wanted, Cursor *found)
{
  gsize type, size;
  const guint8 *value;

  while (take_number (&list, 2, &type) && take_number (&list, 2, &size) &&
         (value = take (&list, size)) != NULL) {
    if (type == wanted) {
      *found = (Cursor){ value, size, 0 };
      return TRUE;
    }
  }
  return FALSE;
}

/* FALSE for one with no credential, which is then shown as plain MIME data. */
static gboolean
decode_wifi (TbNdefRecord *record)
{
  Cursor all = { record->payload->data, record->payload->len, 0 }, credential, value;

  if (!find_attribute (all, TB_WSC_CREDENTIAL, &credential) ||
      !find_attribute (credential, TB_WSC_SSID, &value))
    return FALSE;
  record->value = as_text (value.bytes, value.size);
  record->key = find_attribute (credential, TB_WSC_KEY, &value) ? as_text (value.bytes, value.size)
                                                                : g_strdup ("");
  if (find_attribute (credential, TB_WSC_AUTHENTICATION, &value) && value.size == 2)
    record->authentication = tb_get_be (value.bytes, 2);
  if (find_attribute (credential, TB_WSC_ENCRYPTION, &value) && value.size == 2)
    record->encryption = tb_get_be (value.bytes, 2);
  return TRUE;
}

static TbNdefKind
well_known_kind (const TbNdefRecord *record, gboolean nested)
{
  if (g_str_equal (record->type_text, "U"))
    return TB_NDEF_URI;
  if (g_str_equal (record->type_text, "T"))
    return TB_NDEF_TEXT;
  if (!nested && g_str_equal (record->type_text, "Sp"))
    return TB_NDEF_POSTER;
  if (nested && g_str_equal (record->type_text, "act") && record->payload->len == 1)
    return TB_NDEF_ACTION;
  return TB_NDEF_UNKNOWN;
}

static TbNdefKind
mime_kind (TbNdefRecord *record)
{
  if (g_ascii_strcasecmp (record->type_text, TB_NDEF_WIFI_TYPE) == 0 && decode_wifi (record))
    return TB_NDEF_WIFI;
  if (g_ascii_strcasecmp (record->type_text, "text/vcard") == 0 ||
      g_ascii_strcasecmp (record->type_text, "text/x-vcard") == 0)
    return TB_NDEF_VCARD;
  return TB_NDEF_MIME;
}

static gboolean
decode (TbNdefRecord *record, gboolean nested, GError **error)
{
  record->type_text = as_text_or_hex (record->type);
  switch (record->tnf) {
  case TB_TNF_EMPTY:
    record->kind = TB_NDEF_EMPTY;
    break;
  case TB_TNF_WELL_KNOWN:
    record->kind = well_known_kind (record, nested);
    break;
  case TB_TNF_MIME:
    record->kind = mime_kind (record);
    break;
  case TB_TNF_ABSOLUTE_URI:
    record->kind = TB_NDEF_URI;
    record->value = g_strdup (record->type_text);
    return TRUE;
  default:
    record->kind = record->tnf == TB_TNF_EXTERNAL ? TB_NDEF_EXTERNAL : TB_NDEF_UNKNOWN;
  }

  if (record->kind == TB_NDEF_URI)
    return decode_uri (record, error);
  if (record->kind == TB_NDEF_TEXT)
    return decode_text (record, error);
  if (record->kind == TB_NDEF_POSTER)
    return decode_poster (record, error);
  if (record->kind == TB_NDEF_ACTION)
    record->value = g_strdup_printf ("%u", record->payload->data[0]);
  else if (record->value == NULL)
    record->value = as_text_or_hex (record->payload);
  return TRUE;
}

/* Reads one record, or one chunk of it. `continues` says that the last chunk promised another. */
static gboolean
read_chunk (Cursor *cursor, GPtrArray *records, gboolean continues, guint8 *flags, GError **error)
{
  gsize start = cursor->at, type_size = 0, payload_size = 0, id_size = 0;

  *flags = cursor->bytes[cursor->at++];

  TbTnf tnf = *flags & 0x07;
  gboolean whole = take_number (cursor, 1, &type_size) &&
                   take_number (cursor, *flags & TB_NDEF_SHORT ? 1 : 4, &payload_size) &&
                   take_number (cursor, *flags & TB_NDEF_HAS_ID ? 1 : 0, &id_size);

  if (((*flags & TB_NDEF_FIRST) != 0) != (start == 0) ||
      ((*flags & TB_NDEF_CHUNKED) && (*flags & TB_NDEF_LAST)) ||
      continues != (tnf == TB_TNF_UNCHANGED) || (continues && type_size + id_size > 0) ||
      (tnf == TB_TNF_EMPTY && (type_size > 0 || id_size > 0 || payload_size > 0)))
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("The NDEF record at offset %zu has a header that cannot stand there."),
                    start);
  if (!continues)
    g_ptr_array_add (records, record_new (tnf));

  TbNdefRecord *record = records->pdata[records->len - 1];

  return (whole && take_into (cursor, type_size, record->type) &&
          take_into (cursor, id_size, record->id) &&
          take_into (cursor, payload_size, record->payload)) ||
         tb_fail (error, TB_ERROR_INVALID, _ ("The NDEF record at offset %zu is cut short."),
                  start);
}

static GPtrArray *
parse_message (const guint8 *bytes, gsize size, gboolean nested, GError **error)
{
  g_autoptr (GPtrArray) records = g_ptr_array_new_with_free_func (record_free);
  Cursor cursor = { bytes, size, 0 };
  guint8 flags = 0;

  while (!(flags & TB_NDEF_LAST)) {
    if (cursor.at == size) {
      tb_fail (error, TB_ERROR_INVALID,
               _ ("The NDEF message ends at offset %zu, before its last record."), size);
      return NULL;
    }
    if (!read_chunk (&cursor, records, (flags & TB_NDEF_CHUNKED) != 0, &flags, error))
      return NULL;
  }
  if (cursor.at < size) {
    tb_fail (error, TB_ERROR_INVALID, _ ("Bytes follow the last NDEF record, from offset %zu."),
             cursor.at);
    return NULL;
  }
  for (guint i = 0; i < records->len; i++)
    if (!decode (records->pdata[i], nested, error))
      return NULL;
  return g_steal_pointer (&records);
}

GPtrArray *
tb_ndef_parse (const guint8 *bytes, gsize size, GError **error)
{
  return parse_message (bytes, size, FALSE, error);
}

static const char *
action_name (guint8 action)
{
  static const char *const names[] = { N_ ("Open it"), N_ ("Save it for later"),
                                       N_ ("Open it for editing") };

  return action < G_N_ELEMENTS (names) ? _ (names[action]) : _ ("Unknown action");
}

static const char *
security_name (guint16 authentication)
{
  if (authentication & 0x20)
    return "WPA2-Personal";
  if (authentication & 0x10)
    return "WPA2-Enterprise";
  if (authentication & 0x0A)
    return "WPA";
  return authentication & 0x04 ? "WEP" : _ ("Open network");
}

static void
append_description (GString *text, const TbNdefRecord *record)
{
  switch (record->kind) {
  case TB_NDEF_TEXT:
    g_string_append_printf (text, "%s [%s]", record->value, record->language);
    break;
  case TB_NDEF_POSTER:
    for (guint i = 0; i < record->records->len; i++) {
      append_description (text, record->records->pdata[i]);
      g_string_append_c (text, '\n');
    }
    break;
  case TB_NDEF_ACTION:
    g_string_append (text, action_name (record->payload->data[0]));
    break;
  case TB_NDEF_WIFI:
    g_string_append_printf (text, "%s\n%s\n", record->value,
                            security_name (record->authentication));
    if (*record->key != '\0')
      g_string_append_printf (text, _ ("Password: %s"), record->key);
    break;
  case TB_NDEF_MIME:
  case TB_NDEF_EXTERNAL:
  case TB_NDEF_UNKNOWN:
    g_string_append_printf (text, "%s\n%s", record->type_text, record->value);
    break;
  default:
    g_string_append (text, record->value);
  }
}

char *
tb_ndef_describe (const TbNdefRecord *record)
{
  g_autoptr (GString) raw = g_string_new (NULL);
  GString *text = g_string_new (NULL);

  append_description (raw, record);
  /* A tag's text must not steer a terminal. */
  for (const char *p = raw->str; *p != '\0'; p = g_utf8_next_char (p))
    if (*p != '\r')
      g_string_append_unichar (text,
                               is_control (g_utf8_get_char (p)) ? 0xFFFD : g_utf8_get_char (p));
  return g_strstrip (g_string_free (text, FALSE));
}
