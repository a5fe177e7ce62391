/* Dump formats, comparing, NDEF and signatures: all that needs no reader. */
#include "card/dump/tb-compare.h"
#include "card/dump/tb-ndef-area.h"
#include "card/dump/tb-signature.h"
#include "sim/tb-sim-card.h"
#include "store/dump/tb-dump.h"
#include "support/tb-test.h"

#include <glib/gstdio.h>

static TbCardImage *
model_image (const char *model)
{
  g_autoptr (TbSimCard) card = tb_sim_card_create (model, 0);

  return tb_card_image_copy (card->image);
}

/* Saves and opens the card in each format. Returns the extensions of those that hold it, with a
 * star where that needs confirming. */
static char *
convert_everywhere (const TbCardImage *image)
{
  GString *held = g_string_new (NULL);

  for (TbDumpFormat format = 0; format < TB_DUMP_N_FORMATS; format++) {
    const char *extension = tb_dump_format_info (format)->extensions[0];
    g_autofree char *name = g_strconcat ("card.", extension, NULL);
    g_autoptr (GError) error = NULL;
    g_autoptr (TbDumpExport) export = tb_dump_export (image, name, &error);

    if (export == NULL) {
      g_assert_error (error, TB_ERROR, TB_ERROR_UNSUPPORTED);
      continue;
    }

    g_autoptr (TbCardImage) again = tb_dump_parse (export->contents, "misnamed.xyz", NULL, NULL);

    g_assert_cmpint (again->type, ==, image->type);
    g_assert_cmpmem (again->data, again->n_blocks * again->block_size, image->data,
                     image->n_blocks * image->block_size);
    if (export->loss == NULL)
      g_assert_cmpuint (tb_image_count_missing (again), ==, tb_image_count_missing (image));
    if (export->loss == NULL && export->remark == NULL)
      g_assert_cmpmem (again->uid, again->uid_size, image->uid, image->uid_size);
    g_string_append_printf (held, "%s%s%s", held->len > 0 ? " " : "", extension,
                            export->loss != NULL ? "*" : "");
  }
  return g_string_free (held, FALSE);
}

static void
test_formats (void)
{
  static const struct {
    const char *model;
    guint forgotten; /* a block, or 0 */
    const char *held;
  } rows[] = {
    { "mfc1k-used", 0, "tbdump nfc json bin eml mct dump" },
    { "mfc1k-7-used", 0, "tbdump nfc json bin eml mct dump" },
    { "mfc4k-used", 0, "tbdump nfc json bin eml mct dump" },
    { "mfc1k-used", 9, "tbdump nfc json* bin* eml* mct dump*" },
    { "ultralight-used", 0, "tbdump nfc json bin eml dump" },
    { "ntag203-used", 0, "tbdump nfc json bin eml dump" },
    { "ntag216-used", 0, "tbdump nfc json bin eml dump" },
    { "ntag213-used", 9, "tbdump nfc* json* bin* eml* dump*" },
    { "ntag213-used", 43, "tbdump nfc json bin eml dump" },
    { "icode-used", 0, "tbdump nfc json bin* eml* dump*" },
    { "sri512-used", 0, "tbdump nfc json bin* eml* dump*" },
    { "gen2-label", 0, "tbdump json" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (TbCardImage) image = model_image (rows[i].model);

    g_test_message ("%s", rows[i].model);
    if (rows[i].forgotten > 0)
      tb_card_image_forget (image, rows[i].forgotten, 0, image->block_size);

    g_autofree char *held = convert_everywhere (image);

    g_assert_cmpstr (held, ==, rows[i].held);
  }
}

static void
test_manifest (void)
{
  g_autoptr (GPtrArray) rows = tb_test_shared_table ("cards/dumps/MANIFEST.tsv");

  for (guint i = 0; rows != NULL && i < rows->len; i++) {
    char **row = rows->pdata[i];
    g_autofree char *name = g_strconcat ("cards/dumps/", row[0], NULL);
    g_autofree char *path = tb_test_shared (name);
    g_autoptr (GError) error = NULL;
    TbDumpSource source;
    g_autoptr (TbCardImage) image = tb_dump_load (path, &source, &error);

    g_assert_no_error (error);

    g_autofree char *held = convert_everywhere (image);

    g_test_message ("%s: %s", row[0], held);
    g_assert_cmpstr (tb_card_info (image->type)->id, ==, row[1]);
    tb_assert_hex (image->uid, image->uid_size, row[2]);
    g_assert_cmpuint (image->n_blocks - source.absent_blocks - (image->type == TB_CARD_SRI512), ==,
                      g_ascii_strtoull (row[3], NULL, 10));
    g_assert_cmpuint (tb_image_count_missing (image) - source.absent_blocks * image->block_size, ==,
                      g_ascii_strtoull (row[4], NULL, 10));
    g_assert_true (g_str_has_prefix (held, "tbdump "));
  }
}

#define ZEROS "00000000000000000000000000000000\n"
#define FLIPPER "Filetype: Flipper NFC device\n"

static void
test_damaged (void)
{
  static const struct {
    const char *contents;
    TbError code;
    const char *says;
  } rows[] = {
    { "", TB_ERROR_INVALID, "empty" },
    { "A shopping list\n", TB_ERROR_INVALID, "Line 1" },
    { ZEROS ZEROS "0000000000000000000000000000000G\n", TB_ERROR_INVALID, "Line 3" },
    { ZEROS ZEROS, TB_ERROR_INVALID, "Line 2" },
    { "+Sector: 0\n" ZEROS "+Sector: 1\n", TB_ERROR_INVALID, "Line 1" },
    { "+Sector: 40\n" ZEROS, TB_ERROR_INVALID, "Line 1" },
    { "{\n\"FileType\": \"mfcard\",\n\"blocks\": {\"0\" \"00\"}}", TB_ERROR_INVALID, "Line 3" },
    { "{\"FileType\": \"mfcard\"}\n\n{\"FileType\": \"mfcard\"}", TB_ERROR_INVALID,
      "Line 3: The JSON" },
    { "{\n'\"': [[[]]]}", TB_ERROR_INVALID, "Line 2: The JSON" },
    { FLIPPER "Version: 5\n", TB_ERROR_NEWER_FORMAT, "Line 2" },
    { FLIPPER "Version: 4\nDevice type: Mifare Classic\nUID: 01 02 03 04\n"
              "Mifare Classic type: 1K\nBlock 0: 01 02\n",
      TB_ERROR_INVALID, "Line 6" },
    { "Filetype: Tagbench dump\nVersion: 2\n", TB_ERROR_NEWER_FORMAT, "Line 2" },
    { "\x01\x02\x03\x04\x05", TB_ERROR_INVALID, "offset 5" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autofree char *path = tb_test_file ("damaged", rows[i].contents);
    g_autoptr (GError) error = NULL;

    g_assert_null (tb_dump_load (path, NULL, &error));
    g_test_message ("%s", error->message);
    g_assert_error (error, TB_ERROR, (int) rows[i].code);
    g_assert_nonnull (strstr (error->message, rows[i].says));
  }
}

static void
test_too_large (void)
{
  g_autofree char *text = g_strnfill (TB_DUMP_LIMIT + 1, '0');
  g_autofree char *path = tb_test_file ("large.eml", text);
  g_autoptr (GError) error = NULL;

  g_assert_null (tb_dump_load (path, NULL, &error));
  g_assert_error (error, TB_ERROR, TB_ERROR_TOO_LARGE);
}

static void
test_saving (void)
{
  g_autoptr (TbCardImage) image = model_image ("mfc1k-used");
  g_autofree char *raw = tb_test_file ("card.bin", "earlier"), *nfc = tb_test_path ("CARD.NFC");
  g_autofree char *kept = NULL;
  g_autoptr (GError) error = NULL;
  GStatBuf status;

  tb_card_image_forget (image, 9, 0, 3);
  g_assert_false (tb_dump_save (image, raw, &error));
  g_assert_error (error, TB_ERROR, TB_ERROR_UNCONFIRMED);
  g_assert_true (g_file_get_contents (raw, &kept, NULL, NULL));
  g_assert_cmpstr (kept, ==, "earlier");
  g_assert_true (tb_dump_save (image, nfc, NULL));
  g_assert_cmpint (g_stat (nfc, &status), ==, 0);
  g_assert_cmpint (status.st_mode & 0077, ==, 0);
}

static void
test_as_people_save (void)
{
  static const char *const names[] = { "a.tbdump", "a.nfc", "a.json", "a.eml", "a.mct" };
  static const char *const encodings[] = { "UTF-8", "UTF-16" };
  g_autoptr (TbCardImage) image = model_image ("mfc1k-used");

  for (gsize i = 0; i < G_N_ELEMENTS (names) * G_N_ELEMENTS (encodings); i++) {
    g_autoptr (TbDumpExport) export = tb_dump_export (image, names[i / 2], NULL);
    g_autoptr (GString) text = g_string_new ("Front door\n");
    gsize size;

    g_string_append_len (text, g_bytes_get_data (export->contents, NULL),
                         g_bytes_get_size (export->contents));
    g_string_replace (text, "\n", " \r\n\r\n", 0);
    g_string_replace (text, "FF", "ff", 0);

    char *bytes = g_convert (text->str, -1, encodings[i % 2], "UTF-8", NULL, &size, NULL);
    g_autoptr (GBytes) contents = g_bytes_new_take (bytes, size);
    g_autoptr (GError) error = NULL;
    g_autoptr (TbCardImage) again = tb_dump_parse (contents, NULL, NULL, &error);

    g_assert_no_error (error);
    g_assert_cmpmem (again->data, 1024, image->data, 1024);
  }
}

static void
test_compare (void)
{
  g_autoptr (TbCardImage) a = model_image ("ntag213-used");
  g_autoptr (TbCardImage) b = tb_card_image_copy (a);
  g_autoptr (TbCardImage) other = model_image ("mfc1k");

  tb_card_image_forget (a, 43, 0, 8);
  tb_card_image_set (b, 43, 0, (const guint8[8]){ 0 }, 8);

  g_autoptr (TbComparison) same = tb_compare (a, b);

  g_assert_true (tb_comparison_is_same (same));
  tb_card_image_block (b, 5)[2] ^= 1;
  tb_card_image_forget (b, 20, 0, 4);

  g_autoptr (TbComparison) changed = tb_compare (a, b);
  g_autoptr (TbComparison) unlike = tb_compare (a, other);
  g_autofree char *summary = tb_comparison_summary (changed);

  g_assert_cmpstr (summary, ==, "1 byte differs. 4 bytes are known on one side only.");
  tb_assert_hex (g_array_index (changed->blocks, TbBlockMatch, 5).bytes, 4, "00000200");
  g_assert_false (tb_comparison_is_same (unlike));
}

static void spell_records (GString *text, const GPtrArray *records, gboolean raw);

static void
spell_raw (GString *text, const TbNdefRecord *record)
{
  g_autofree char *type = tb_hex (record->type->data, record->type->len);
  g_autofree char *id = tb_hex (record->id->data, record->id->len);
  g_autofree char *payload = tb_hex (record->payload->data, record->payload->len);

  g_string_append_printf (text, "tnf%u type=%s id=%s payload=%s", record->tnf, type, id, payload);
}

static void
spell_record (GString *text, const TbNdefRecord *record)
{
  g_string_append (text, tb_ndef_kind_id (record->kind));
  if (record->kind == TB_NDEF_POSTER) {
    g_string_append (text, " [");
    spell_records (text, record->records, FALSE);
    g_string_append (text, "]");
  } else if (record->kind == TB_NDEF_WIFI) {
    g_string_append_printf (text, " ssid=%s key=%s auth=%04X enc=%04X", record->value, record->key,
                            record->authentication, record->encryption);
  } else {
    if (record->kind == TB_NDEF_TEXT)
      g_string_append_printf (text, " %s UTF-%d", record->language, record->utf16 ? 16 : 8);
    if (record->tnf == TB_TNF_MIME || record->tnf == TB_TNF_EXTERNAL)
      g_string_append_printf (text, " %s", record->type_text);
    if (*record->value != '\0')
      g_string_append_printf (text, " %s", record->value);
  }
}

/* In the notation of ndef.tsv. */
static void
spell_records (GString *text, const GPtrArray *records, gboolean raw)
{
  for (guint i = 0; i < records->len; i++) {
    const TbNdefRecord *record = records->pdata[i];

    g_string_append (text, i > 0 ? " | " : "");
    (raw && record->kind != TB_NDEF_EMPTY ? spell_raw : spell_record) (text, record);
  }
  g_string_replace (text, "\r", "\\r", 0);
  g_string_replace (text, "\n", "\\n", 0);
}

static void
assert_records (GPtrArray *taken, const char *expected)
{
  g_autoptr (GPtrArray) records = taken;
  g_autoptr (GString) text = g_string_new (records != NULL ? "" : "error");

  if (records != NULL)
    spell_records (text, records, g_str_has_prefix (expected, "tnf"));
  g_assert_cmpstr (text->str, ==, expected);
}

static void
test_ndef_table (void)
{
  g_autoptr (GPtrArray) rows = tb_test_shared_table ("cards/ndef.tsv");

  for (guint i = 0; rows != NULL && i < rows->len; i++) {
    char **row = rows->pdata[i];
    g_autoptr (GBytes) bytes = tb_test_hex (row[1]);

    assert_records (tb_ndef_parse (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), NULL),
                    row[2]);
  }
}

static void
test_ndef_compose (void)
{
  g_autoptr (GByteArray) message = g_byte_array_new ();

  g_assert_false (tb_ndef_add_uri (message, "no scheme", NULL));
  g_assert_false (tb_ndef_add_wifi (message, "Guests", "short", NULL));
  g_assert_false (tb_ndef_add_text (message, "Hello", "e n", NULL));
  g_assert_true (tb_ndef_add_uri (message, "https://www.example.org", NULL));
  tb_assert_hex (message->data, message->len, "D1010C55026578616D706C652E6F7267");
  g_assert_true (tb_ndef_add_text (message, "货架 12", "zh-CN", NULL));
  g_assert_true (tb_ndef_add_wifi (message, "Guests", "open sesame", NULL));
  g_assert_true (tb_ndef_add_vcard (message, &(TbContact){ "Desk; front", .phone = "12" }, NULL));
  assert_records (tb_ndef_parse (message->data, message->len, NULL),
                  "uri https://www.example.org | text zh-CN UTF-8 货架 12 | "
                  "wifi ssid=Guests key=open sesame auth=0020 enc=0008 | mime text/vcard "
                  "BEGIN:VCARD\\r\\nVERSION:3.0\\r\\nN:Desk\\; front\\r\\nFN:Desk\\; front\\r\\n"
                  "TEL:12\\r\\nEND:VCARD\\r\\n");
}

static void
put_hex (TbCardImage *image, guint block, guint offset, const char *hex)
{
  g_autoptr (GBytes) bytes = tb_test_hex (hex);

  tb_card_image_set (image, block, offset, g_bytes_get_data (bytes, NULL),
                     g_bytes_get_size (bytes));
}

/* The directory is the usual one of a card whose 15 sectors all hold NDEF. */
static void
test_ndef_classic (void)
{
  g_autoptr (TbCardImage) image = model_image ("mfc1k");

  assert_records (tb_ndef_read (image, NULL), "error");
  put_hex (image, 1, 0, "140103E103E103E103E103E103E103E103E103E103E103E103E103E103E103E1");
  put_hex (image, 3, 6, "787788C1");
  put_hex (image, 6, 8, "030AD10106550531");
  put_hex (image, 8, 0, "32333435FE");
  assert_records (tb_ndef_read (image, NULL), "uri tel:12345");
  tb_card_image_forget (image, 8, 0, 16);
  assert_records (tb_ndef_read (image, NULL), "error");
}

/* After each step the card holds the old message, none, or the new one. */
static void
check_torn_write (const char *model, guint length)
{
  g_autoptr (TbCardImage) image = model_image (model);
  g_autoptr (GByteArray) message = g_byte_array_new ();
  g_autofree char *text = g_strnfill (length, 'x');
  gboolean formatted = tb_ndef_is_formatted (image);

  g_assert_true (tb_ndef_add_text (message, text, "en", NULL));

  g_autoptr (GArray) steps = tb_ndef_plan_write (image, message, NULL);

  g_assert_true ((steps != NULL) == (message->len <= tb_ndef_capacity (image)));
  for (guint i = 0; steps != NULL && i < steps->len; i++) {
    const TbNdefStep *step = &g_array_index (steps, TbNdefStep, i);

    tb_card_image_set_block (image, step->block, step->bytes);
    formatted |= tb_ndef_is_formatted (image);

    g_autoptr (GPtrArray) records = tb_ndef_read (image, NULL);

    g_assert_true ((records != NULL) == formatted);
    if (i == steps->len - 1)
      g_assert_cmpstr (((TbNdefRecord *) records->pdata[0])->value, ==, text);
    else if (records != NULL)
      g_assert_cmpuint (records->len, ==, 0);
  }
}

static void
test_ndef_torn (void)
{
  static const struct {
    const char *model;
    gsize capacity;
  } rows[] = { { "ntag213", 137 },   { "ntag213-used", 142 }, { "ntag215-used", 492 },
               { "ultralight", 46 }, { "icode", 102 },        { "icode-used", 106 } };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (TbCardImage) image = model_image (rows[i].model);

    g_assert_cmpuint (tb_ndef_capacity (image), ==, rows[i].capacity);
    for (guint length = 1; length < rows[i].capacity; length++)
      check_torn_write (rows[i].model, length);
  }
}

static void
test_signatures (void)
{
  g_autoptr (GPtrArray) rows = tb_test_shared_table ("cards/ntag-signatures.tsv");

  for (guint i = 0; rows != NULL && i < rows->len; i++) {
    char **row = rows->pdata[i];
    g_autoptr (GBytes) uid = tb_test_hex (row[0]);
    g_autoptr (GBytes) signature = tb_test_hex (row[1]);
    const char *key = tb_signature_verify (g_bytes_get_data (uid, NULL), g_bytes_get_size (uid),
                                           g_bytes_get_data (signature, NULL));

    g_test_message ("%s", row[0]);
    g_assert_cmpint (g_strcmp0 (key, row[2]) == 0, ==, g_str_equal (row[3], "yes"));
  }
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  g_test_add_func ("/dump/files/formats", test_formats);
  g_test_add_func ("/dump/files/manifest", test_manifest);
  g_test_add_func ("/dump/files/damaged", test_damaged);
  g_test_add_func ("/dump/files/too-large", test_too_large);
  g_test_add_func ("/dump/files/saving", test_saving);
  g_test_add_func ("/dump/files/as-people-save", test_as_people_save);
  g_test_add_func ("/dump/compare", test_compare);
  g_test_add_func ("/dump/ndef/table", test_ndef_table);
  g_test_add_func ("/dump/ndef/compose", test_ndef_compose);
  g_test_add_func ("/dump/ndef/classic", test_ndef_classic);
  g_test_add_func ("/dump/ndef/torn", test_ndef_torn);
  g_test_add_func ("/dump/signatures", test_signatures);
  return g_test_run ();
}
