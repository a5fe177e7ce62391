#include "card/dump/tb-ndef.h"

#include "core/tb-bytes.h"
#include "core/tb-i18n.h"

static void
append_number (GByteArray *array, gsize size, guint64 number)
{
  guint8 bytes[8];

  tb_put_be (bytes, size, number);
  g_byte_array_append (array, bytes, size);
}

static void
append_text (GByteArray *array, const char *text)
{
  g_byte_array_append (array, (const guint8 *) text, strlen (text));
}

static void
add_record (GByteArray *message, TbTnf tnf, const char *type, const void *payload, gsize size)
{
  gboolean is_short = size < 256;

  /* What was the last record is so no longer. */
  for (gsize at = 0; at < message->len;) {
    guint8 *record = message->data + at;
    gsize width = record[0] & TB_NDEF_SHORT ? 1 : 4;

    record[0] &= ~TB_NDEF_LAST;
    at += 2 + width + record[1] + tb_get_be (record + 2, width);
  }
  append_number (message, 1,
                 (message->len == 0 ? TB_NDEF_FIRST : 0) | TB_NDEF_LAST |
                     (is_short ? TB_NDEF_SHORT : 0) | tnf);
  append_number (message, 1, strlen (type));
  append_number (message, is_short ? 1 : 4, size);
  append_text (message, type);
  g_byte_array_append (message, payload, size);
}

static gboolean
check_utf8 (const char *text, GError **error)
{
  return text == NULL || g_utf8_validate (text, -1, NULL) ||
         tb_fail (error, TB_ERROR_INVALID, _ ("The text is not UTF-8; type it again."));
}

gboolean
tb_ndef_add_uri (GByteArray *message, const char *uri, GError **error)
{
  g_autofree char *link = g_strstrip (g_strdup (uri));
  g_autoptr (GByteArray) payload = g_byte_array_new ();
  guint best = 0;

  if (!check_utf8 (link, error))
    return FALSE;
  if (g_uri_peek_scheme (link) == NULL || strpbrk (link, " \t\r\n") != NULL)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("A link starts with its scheme, such as https:// or tel:, and has no "
                       "spaces."));
  for (guint code = 1; tb_ndef_uri_prefixes[code] != NULL; code++)
    if (g_str_has_prefix (link, tb_ndef_uri_prefixes[code]) &&
        strlen (tb_ndef_uri_prefixes[code]) > strlen (tb_ndef_uri_prefixes[best]))
      best = code;
  append_number (payload, 1, best);
  append_text (payload, link + strlen (tb_ndef_uri_prefixes[best]));
  add_record (message, TB_TNF_WELL_KNOWN, "U", payload->data, payload->len);
  return TRUE;
}

gboolean
tb_ndef_add_text (GByteArray *message, const char *text, const char *language, GError **error)
{
  g_autoptr (GByteArray) payload = g_byte_array_new ();
  gsize length = strlen (language);

  if (!check_utf8 (text, error))
    return FALSE;
  if (*text == '\0')
    return tb_fail (error, TB_ERROR_INVALID, _ ("Type the text to write."));
  if (length < 2 || length > 0x3F ||
      strspn (language, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-") != length)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("Give the language as a code, such as en or zh-CN."));
  append_number (payload, 1, length);
  append_text (payload, language);
  append_text (payload, text);
  add_record (message, TB_TNF_WELL_KNOWN, "T", payload->data, payload->len);
  return TRUE;
}

static void
append_attribute (GByteArray *list, guint16 type, const void *value, gsize size)
{
  append_number (list, 2, type);
  append_number (list, 2, size);
  g_byte_array_append (list, value, size);
}

static gboolean
is_wifi_key (const char *key)
{
  gsize length = strlen (key);

  return (length >= 8 && length <= 63) ||
         (length == 64 && strspn (key, G_CSET_DIGITS "abcdefABCDEF") == length);
}

gboolean
tb_ndef_add_wifi (GByteArray *message, const char *ssid, const char *key, GError **error)
{
  g_autoptr (GByteArray) credential = g_byte_array_new ();
  g_autoptr (GByteArray) payload = g_byte_array_new ();
  gboolean open = key == NULL || *key == '\0';
  const guint8 first[] = { 1 }, none[] = { 0, 0x01 }, wpa2[] = { 0, 0x20 }, aes[] = { 0, 0x08 };
  const guint8 any_station[] = { 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF };

  if (!check_utf8 (ssid, error) || !check_utf8 (key, error))
    return FALSE;
  if (*ssid == '\0' || strlen (ssid) > 32)
    return tb_fail (error, TB_ERROR_INVALID, _ ("A network’s name takes 1 to 32 bytes."));
  if (!open && !is_wifi_key (key))
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("A Wi-Fi password takes 8 to 63 characters; leave it out for an open "
                       "network."));
  append_attribute (credential, TB_WSC_INDEX, first, sizeof first);
  append_attribute (credential, TB_WSC_SSID, ssid, strlen (ssid));
  append_attribute (credential, TB_WSC_AUTHENTICATION, open ? none : wpa2, 2);
  append_attribute (credential, TB_WSC_ENCRYPTION, open ? none : aes, 2);
  append_attribute (credential, TB_WSC_KEY, open ? "" : key, open ? 0 : strlen (key));
  append_attribute (credential, TB_WSC_MAC, any_station, sizeof any_station);
  append_attribute (payload, TB_WSC_CREDENTIAL, credential->data, credential->len);
  add_record (message, TB_TNF_MIME, TB_NDEF_WIFI_TYPE, payload->data, payload->len);
  return TRUE;
}

/* `special` lists the characters that would otherwise split the value. */
static void
append_property (GString *card, const char *name, const char *value, const char *special)
{
  if (value == NULL || *value == '\0')
    return;
  g_string_append_printf (card, "%s:", name);
  for (const char *p = value; *p != '\0'; p++) {
    if (*p == '\n' || strchr (special, *p) != NULL)
      g_string_append_c (card, '\\');
    if (*p != '\r')
      g_string_append_c (card, *p == '\n' ? 'n' : *p);
  }
  g_string_append (card, "\r\n");
}

gboolean
tb_ndef_add_vcard (GByteArray *message, const TbContact *contact, GError **error)
{
  g_autoptr (GString) card = g_string_new ("BEGIN:VCARD\r\nVERSION:3.0\r\n");

  if (contact->name == NULL || *contact->name == '\0')
    return tb_fail (error, TB_ERROR_INVALID, _ ("A contact needs a name."));
  append_property (card, "N", contact->name, "\\,;");
  append_property (card, "FN", contact->name, "\\,;");
  append_property (card, "ORG", contact->organisation, "\\,;");
  append_property (card, "TEL", contact->phone, "");
  append_property (card, "EMAIL", contact->email, "\\,;");
  append_property (card, "URL", contact->url, "");
  g_string_append (card, "END:VCARD\r\n");
  if (!check_utf8 (card->str, error))
    return FALSE;
  add_record (message, TB_TNF_MIME, "text/vcard", card->str, card->len);
  return TRUE;
}
