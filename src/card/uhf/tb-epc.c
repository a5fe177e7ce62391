#include "card/uhf/tb-epc.h"

#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "core/tb-text.h"

#define TAG_URI "urn:epc:tag:"
#define DIGITS "0123456789"
#define COMPANY_AT 14 /* after the header, the filter and the partition */
#define TEXT_SERIAL_MAX 20
#define GID_HEADER 0x35

typedef enum {
  SERIAL_NONE,
  SERIAL_NUMBER,
  SERIAL_TEXT,
} SerialKind;

/* A company prefix and a reference share `shared_bits` and `shared_digits`, as the partition says.
 */
typedef struct {
  const char *name, *identity, *key_name;
  guint header, bits;
  guint shared_bits, shared_digits;
  SerialKind serial;
  gboolean padded;      /* the reference keeps its leading zeros, and the key has a check digit */
  gboolean first_leads; /* the reference's first digit goes before the company prefix in the key */
} Scheme;

static const Scheme schemes[] = {
  { "SGTIN-96", "sgtin", "GTIN", 0x30, 96, 44, 13, SERIAL_NUMBER, TRUE, TRUE },
  { "SGTIN-198", "sgtin", "GTIN", 0x36, 198, 44, 13, SERIAL_TEXT, TRUE, TRUE },
  { "SSCC-96", "sscc", "SSCC", 0x31, 96, 58, 17, SERIAL_NONE, TRUE, TRUE },
  { "SGLN-96", "sgln", "GLN", 0x32, 96, 41, 12, SERIAL_NUMBER, TRUE, FALSE },
  { "GRAI-96", "grai", "GRAI", 0x33, 96, 44, 12, SERIAL_NUMBER, TRUE, FALSE },
  { "GIAI-96", "giai", "GIAI", 0x34, 96, 82, 25, SERIAL_NONE, FALSE, FALSE },
};
static const Scheme *const sgtin96 = &schemes[0], *const sgtin198 = &schemes[1];

static const guint company_bits[] = { 40, 37, 34, 30, 27, 24, 20 }; /* by partition */
static const guint gid_bits[] = { 28, 24, 36 };

TbEpc
tb_epc_make (const guint8 *bytes, gsize size)
{
  TbEpc epc = { .size = MIN (size, TB_UID_MAX) };

  memcpy (epc.bytes, bytes, epc.size);
  return epc;
}

gboolean
tb_epc_equal (const TbEpc *a, const TbEpc *b)
{
  return a->size == b->size && memcmp (a->bytes, b->bytes, a->size) == 0;
}

static guint64
take_bits (const TbEpc *epc, guint *at, guint count)
{
  guint64 value = 0;

  for (guint end = *at + count; *at < end; ++*at)
    value = value << 1 | (epc->bytes[*at / 8] >> (7 - *at % 8) & 1);
  return value;
}

static void
put_bits (TbEpc *epc, guint *at, guint count, guint64 value)
{
  for (; count > 0; count--, ++*at)
    epc->bytes[*at / 8] |= (value >> (count - 1) & 1) << (7 - *at % 8);
}

static guint
stored_size (guint bits)
{
  return (bits + 15) / 16 * 2;
}

static char
check_digit (const char *digits, gsize count)
{
  guint sum = 0;

  for (gsize i = 0; i < count; i++)
    sum += (digits[count - 1 - i] - '0') * (i % 2 == 0 ? 3 : 1);
  return '0' + (10 - sum % 10) % 10;
}

static gboolean
is_serial_character (char c)
{
  return g_ascii_isalnum (c) || (c != '\0' && strchr ("!\"%&'()*+,-./:;<=>?_", c) != NULL);
}

static gboolean
is_digits (const char *text)
{
  return text[strspn (text, DIGITS)] == '\0';
}

/* A number with no leading zero that fits `bits`. */
static gboolean
parse_plain_number (const char *text, guint bits, guint64 *number)
{
  return is_digits (text) && (text[0] != '0' || text[1] == '\0') &&
         g_ascii_string_to_unsigned (text, 10, 0, (G_GUINT64_CONSTANT (1) << bits) - 1, number,
                                     NULL);
}

/* Decoding */

static gboolean
fail_decoding (GError **error, const Scheme *scheme)
{
  return tb_fail (
      error, TB_ERROR_INVALID,
      _ ("This EPC starts like an %s, but holds a value that the scheme does not allow. "
         "Check it for a wrong digit."),
      scheme->name);
}

static gboolean
check_size (const TbEpc *epc, const char *name, guint bits, GError **error)
{
  if (epc->size == stored_size (bits))
    return TRUE;
  return tb_fail (error, TB_ERROR_INVALID,
                  _ ("An EPC that starts with %02X is an %s of %u hex digits, but this one has %u. "
                     "Give the whole EPC, without its PC and CRC."),
                  epc->bytes[0], name, stored_size (bits) * 2, epc->size * 2U);
}

/* FALSE where the number has more than `digits`. */
static gboolean
take_digits (const TbEpc *epc, guint *at, guint bits, guint digits, gboolean padded, char text[24])
{
  unsigned long long value = take_bits (epc, at, bits);

  /* A precision of 0 writes nothing for 0, which is what a field of no digits needs. */
  return (guint) g_snprintf (text, 24, "%.*llu", padded ? (int) digits : 1, value) <= digits;
}

static gboolean
take_serial (const TbEpc *epc, const Scheme *scheme, guint at, char serial[24])
{
  gboolean ended = FALSE;

  if (scheme->serial == SERIAL_NONE)
    return take_bits (epc, &at, scheme->bits - at) == 0;
  if (scheme->serial == SERIAL_NUMBER)
    return take_digits (epc, &at, scheme->bits - at, 20, FALSE, serial);
  for (guint i = 0; i < TEXT_SERIAL_MAX; i++) {
    serial[i] = take_bits (epc, &at, 7);
    if (serial[i] == '\0')
      ended = TRUE;
    else if (ended || !is_serial_character (serial[i]))
      return FALSE;
  }
  return serial[0] != '\0';
}

static void
fill_key (TbEpcInfo *info, const Scheme *scheme, const char *company, const char *reference)
{
  int lead = scheme->first_leads ? 1 : 0;
  int length = g_snprintf (info->key, sizeof info->key, "%.*s%s%s", lead, reference, company,
                           reference + lead);

  if (scheme->padded)
    info->key[length] = check_digit (info->key, length);
}

static gboolean
decode_partitioned (const TbEpc *epc, const Scheme *scheme, TbEpcInfo *info, GError **error)
{
  guint at = 8;
  guint filter = take_bits (epc, &at, 3);
  guint partition = take_bits (epc, &at, 3);
  char company[24], reference[24];
  g_autofree char *serial = NULL;
  g_autofree char *body = NULL;
  g_autofree char *name = g_ascii_strdown (scheme->name, -1);

  if (partition >= G_N_ELEMENTS (company_bits) ||
      !take_digits (epc, &at, company_bits[partition], 12 - partition, TRUE, company) ||
      !take_digits (epc, &at, scheme->shared_bits - company_bits[partition],
                    scheme->shared_digits - (12 - partition), scheme->padded, reference) ||
      !take_serial (epc, scheme, at, info->serial))
    return fail_decoding (error, scheme);

  info->scheme = scheme->name;
  info->key_name = scheme->key_name;
  fill_key (info, scheme, company, reference);
  serial = g_uri_escape_string (info->serial, "!'()*+,:;=", FALSE);
  body = g_strjoin (".", company, reference, scheme->serial == SERIAL_NONE ? NULL : serial, NULL);
  g_snprintf (info->uri, sizeof info->uri, "urn:epc:id:%s:%s", scheme->identity, body);
  g_snprintf (info->tag_uri, sizeof info->tag_uri, TAG_URI "%s:%u.%s", name, filter, body);
  return TRUE;
}

static gboolean
decode_gid (const TbEpc *epc, TbEpcInfo *info)
{
  char parts[3][24];
  guint at = 8;

  for (guint i = 0; i < 3; i++)
    take_digits (epc, &at, gid_bits[i], 20, FALSE, parts[i]);
  info->scheme = "GID-96";
  g_strlcpy (info->serial, parts[2], sizeof info->serial);
  g_snprintf (info->uri, sizeof info->uri, "urn:epc:id:gid:%s.%s.%s", parts[0], parts[1], parts[2]);
  g_snprintf (info->tag_uri, sizeof info->tag_uri, TAG_URI "gid-96:%s.%s.%s", parts[0], parts[1],
              parts[2]);
  return TRUE;
}

gboolean
tb_epc_decode (const TbEpc *epc, TbEpcInfo *info, GError **error)
{
  guint header = epc->size > 0 ? epc->bytes[0] : 0;

  *info = (TbEpcInfo){ 0 };
  if (header == GID_HEADER)
    return check_size (epc, "GID-96", 96, error) && decode_gid (epc, info);
  for (gsize i = 0; i < G_N_ELEMENTS (schemes); i++)
    if (schemes[i].header == header)
      return check_size (epc, schemes[i].name, schemes[i].bits, error) &&
             decode_partitioned (epc, &schemes[i], info, error);
  return tb_fail (error, TB_ERROR_INVALID,
                  _ ("An EPC that starts with %02X is no SGTIN, SSCC, SGLN, GRAI, GIAI or GID. It "
                     "may be a factory or private number: use it as it is."),
                  header);
}

char *
tb_epc_describe (const TbEpc *epc)
{
  TbEpcInfo info;

  if (!tb_epc_decode (epc, &info, NULL))
    return NULL;
  if (info.key_name == NULL)
    return g_strconcat ("GID ", strrchr (info.uri, ':') + 1, NULL);
  if (info.serial[0] == '\0')
    return g_strconcat (info.key_name, " ", info.key, NULL);
  /* Translators: such as "GTIN 80614141123458, serial 6789". */
  return g_strdup_printf (_ ("%s %s, serial %s"), info.key_name, info.key, info.serial);
}

gboolean
tb_epc_get_numbered_item (const TbEpc *epc, char gtin[15], guint64 *serial)
{
  TbEpcInfo info;

  if (!tb_epc_decode (epc, &info, NULL) || g_strcmp0 (info.key_name, "GTIN") != 0)
    return FALSE;
  g_strlcpy (gtin, info.key, 15);
  return parse_plain_number (info.serial, 38, serial);
}

/* Encoding */

static gboolean
put_plain_number (TbEpc *epc, guint *at, guint bits, const char *text)
{
  guint64 number;

  if (!parse_plain_number (text, bits, &number))
    return FALSE;
  put_bits (epc, at, bits, number);
  return TRUE;
}

static gboolean
put_padded_number (TbEpc *epc, guint *at, guint bits, gsize digits, const char *text)
{
  if (!is_digits (text) || strlen (text) != digits)
    return FALSE;
  put_bits (epc, at, bits, g_ascii_strtoull (text, NULL, 10));
  return TRUE;
}

static gboolean
put_serial (TbEpc *epc, const Scheme *scheme, guint at, const char *serial)
{
  if (scheme->serial == SERIAL_NONE || serial == NULL)
    return scheme->serial == SERIAL_NONE && serial == NULL;
  if (scheme->serial == SERIAL_NUMBER)
    return put_plain_number (epc, &at, scheme->bits - at, serial);
  if (serial[0] == '\0' || strlen (serial) > TEXT_SERIAL_MAX)
    return FALSE;
  for (; is_serial_character (*serial); serial++)
    put_bits (epc, &at, 7, *serial);
  return *serial == '\0';
}

static gboolean
encode_partitioned (const Scheme *scheme, guint filter, const char *company, const char *reference,
                    const char *serial, TbEpc *epc)
{
  gsize digits = strlen (company);
  guint at = 0, bits;

  if (digits < 6 || digits > 12)
    return FALSE;
  bits = company_bits[12 - digits];
  *epc = (TbEpc){ .size = stored_size (scheme->bits) };
  put_bits (epc, &at, COMPANY_AT, scheme->header << 6 | filter << 3 | (12 - digits));
  if (!put_padded_number (epc, &at, bits, digits, company))
    return FALSE;
  bits = scheme->shared_bits - bits;
  return (scheme->padded
              ? put_padded_number (epc, &at, bits, scheme->shared_digits - digits, reference)
              : put_plain_number (epc, &at, bits, reference)) &&
         put_serial (epc, scheme, at, serial);
}

static gboolean
encode_gid (GStrv parts, TbEpc *epc)
{
  guint at = 8;

  *epc = (TbEpc){ .size = 12, .bytes = { GID_HEADER } };
  for (guint i = 0; i < 3; i++)
    if (!put_plain_number (epc, &at, gid_bits[i], parts[i]))
      return FALSE;
  return parts[3] == NULL;
}

/* `text` is what follows "urn:epc:tag:". */
static gboolean
encode_tag_uri (const char *text, TbEpc *epc)
{
  g_auto (GStrv) halves = g_strsplit (text, ":", 2);
  g_auto (GStrv) parts = g_strv_length (halves) == 2 ? g_strsplit (halves[1], ".", 4) : NULL;
  g_autofree char *serial = NULL;
  guint64 filter;

  if (parts == NULL || g_strv_length (parts) < 3)
    return FALSE;
  if (g_ascii_strcasecmp (halves[0], "gid-96") == 0)
    return encode_gid (parts, epc);
  serial = g_uri_unescape_string (parts[3], NULL);
  if (!parse_plain_number (parts[0], 3, &filter) || (parts[3] != NULL && serial == NULL))
    return FALSE;
  for (gsize i = 0; i < G_N_ELEMENTS (schemes); i++)
    if (g_ascii_strcasecmp (halves[0], schemes[i].name) == 0)
      return encode_partitioned (&schemes[i], filter, parts[1], parts[2], serial, epc);
  return FALSE;
}

gboolean
tb_epc_parse (const char *text, TbEpc *epc, GError **error)
{
  g_autofree char *plain = g_strstrip (tb_text_narrow (text));
  g_autoptr (GBytes) bytes = NULL;
  gsize size;

  if (g_ascii_strncasecmp (plain, "urn:", 4) == 0) {
    if (g_ascii_strncasecmp (plain, TAG_URI, strlen (TAG_URI)) == 0 &&
        encode_tag_uri (plain + strlen (TAG_URI), epc))
      return TRUE;
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("This is not a valid tag URI. Give one such as "
                       "urn:epc:tag:sgtin-96:3.0614141.812345.6789, or the EPC in hex."));
  }
  bytes = tb_hex_parse (plain, error);
  if (bytes == NULL)
    return FALSE;
  size = g_bytes_get_size (bytes);
  if (size == 0 || size % 2 != 0 || size > TB_UID_MAX)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("An EPC is 1 to 31 words of 4 hex digits, usually 24 digits in all, but "
                       "this has %zu digits."),
                    size * 2);
  *epc = tb_epc_make (g_bytes_get_data (bytes, NULL), size);
  return TRUE;
}

gboolean
tb_product_init (TbProduct *product, const char *gtin, guint company_digits, guint filter,
                 GError **error)
{
  g_autofree char *plain = tb_text_narrow (gtin);
  g_auto (GStrv) groups = g_strsplit_set (plain, " -\t", -1);
  g_autofree char *digits = g_strjoinv ("", groups);
  gsize count = strlen (digits);

  if (!is_digits (digits) || (count != 8 && (count < 12 || count > 14)))
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("A GTIN has 8, 12, 13 or 14 digits. Copy the number under the barcode."));
  if (digits[count - 1] != check_digit (digits, count - 1))
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("This GTIN should end in the check digit %c. Look for a mistyped digit."),
                    check_digit (digits, count - 1));
  if (company_digits < 6 || company_digits > 12)
    return tb_fail (error, TB_ERROR_INVALID, _ ("A GS1 company prefix has 6 to 12 digits."));
  if (filter > 7)
    return tb_fail (error, TB_ERROR_INVALID, _ ("A filter value is from 0 to 7."));

  *product = (TbProduct){ "00000000000000", company_digits, filter };
  memcpy (product->gtin + 14 - count, digits, count + 1);
  return TRUE;
}

gboolean
tb_product_encode (const TbProduct *product, const char *serial, TbEpc *epc, GError **error)
{
  int digits = product->company_digits;
  g_autofree char *company = g_strndup (product->gtin + 1, digits);
  g_autofree char *reference =
      g_strdup_printf ("%c%.*s", product->gtin[0], 12 - digits, product->gtin + 1 + digits);

  if (encode_partitioned (sgtin96, product->filter, company, reference, serial, epc) ||
      encode_partitioned (sgtin198, product->filter, company, reference, serial, epc))
    return TRUE;
  return tb_fail (error, TB_ERROR_INVALID,
                  _ ("A serial number is a number up to 274877906943, or up to 20 letters, digits "
                     "and punctuation marks, with no spaces."));
}
