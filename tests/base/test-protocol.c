/* The vendors' printed exchanges, the deframer, and typed values. */
#include "card/tb-em4100.h"
#include "protocol/tb-explain.h"
#include "protocol/tb-row.h"
#include "support/tb-test.h"

enum {
  READER,
  CALL,
  REQUEST,
  REPLY,
  VALUES,
};

static GPtrArray *exchanges;

static TbMessage *
encode (const TbProtocol *protocol, const char *call)
{
  g_auto (GStrv) words = g_strsplit (call, " ", -1);
  g_autoptr (GError) error = NULL;
  TbArg args[12] = { 0 };

  for (gsize i = 1; words[i] != NULL; i++) {
    char *equals = strchr (words[i], '=');

    *equals = '\0';
    args[i - 1] = (TbArg) TB_TEXT (words[i], equals + 1);
  }

  TbMessage *request = tb_message_new_request (
      protocol, protocol->address, tb_protocol_command (protocol, words[0]), args, &error);

  g_assert_no_error (error);
  return request;
}

typedef struct {
  const TbProtocol *protocol;
  const TbMessage *request;
  GString *values;
} Decoding;

static void
collect_values (TbKind kind, const guint8 *bytes, gsize size, gpointer user_data)
{
  Decoding *decoding = user_data;
  TbSighting sighting;
  TbMessage message;

  g_assert_cmpint (kind, ==, TB_KIND_FRAME);
  tb_message_parse (&message, decoding->protocol, TB_RX, bytes, size, decoding->request);
  g_assert_cmpint (message.role, ==, decoding->request != NULL ? TB_ROLE_REPLY : TB_ROLE_REPORT);
  g_assert_true (message.fits && message.checksum_ok);
  decoding->request = NULL;
  if (message.status != 0)
    g_string_append_printf (decoding->values, "refused=%02X ", message.status);
  for (guint i = 0; i < message.n_parts; i++) {
    if (message.parts[i].kind == TB_PART_FIELD) {
      g_autofree char *text = tb_message_part_text (&message, &message.parts[i]);

      g_string_append_printf (decoding->values, "%s=%s ", message.parts[i].field->name, text);
    }
  }
  if (tb_message_sighting (&message, &sighting, NULL)) {
    g_autofree char *id = tb_sighting_id_text (&sighting);

    g_string_append_printf (decoding->values, "card=%s ", id);
  }
}

static void
test_exchange (gconstpointer data)
{
  const char *const *row = data;
  const TbProtocol *protocol = tb_protocol_find (row[READER], NULL);
  g_autoptr (TbMessage) request = *row[CALL] != '-' ? encode (protocol, row[CALL]) : NULL;
  g_autoptr (GBytes) reply = tb_test_hex (row[REPLY]);
  g_autoptr (GString) values = g_string_new (" ");
  Decoding decoding = { protocol, request, values };
  g_autoptr (TbDeframer) deframer = tb_deframer_new (protocol, collect_values, &decoding);
  g_auto (GStrv) stated = g_strsplit (*row[VALUES] != '-' ? row[VALUES] : "", " ", -1);

  if (request != NULL)
    tb_assert_hex (request->bytes, request->size, row[REQUEST]);
  tb_deframer_push (deframer, g_bytes_get_data (reply, NULL), g_bytes_get_size (reply));
  tb_deframer_finish (deframer);
  g_assert_null (decoding.request);
  g_assert_true ((strstr (values->str, "refused") != NULL) == (*row[VALUES] == 'r'));

  const char *rest = values->str;

  for (char **value = stated; *value != NULL; value++) {
    g_autofree char *word = g_strdup_printf (" %s ", *value);

    if ((rest = strstr (rest, word)) == NULL)
      g_error ("%s is not among:%s", *value, values->str);
  }
}

static void
test_all_vectors_are_here (void)
{
  g_autoptr (GPtrArray) vectors = tb_test_shared_table ("vectors/exchanges.tsv");

  for (guint i = 0; vectors != NULL && i < vectors->len; i++) {
    const char *const *theirs = vectors->pdata[i];
    const char *const *ours = exchanges->pdata[i];
    g_autoptr (GBytes) request = tb_test_hex (theirs[2]);
    g_autoptr (GBytes) reply = tb_test_hex (theirs[3]);

    g_assert_cmpuint (vectors->len, ==, exchanges->len);
    tb_assert_hex (g_bytes_get_data (request, NULL), g_bytes_get_size (request),
                   *ours[REQUEST] != '-' ? ours[REQUEST] : "");
    tb_assert_hex (g_bytes_get_data (reply, NULL), g_bytes_get_size (reply), ours[REPLY]);
  }
}

static void
test_tables (void)
{
  guint ls68 = 0;

  for (const TbProtocol *const *protocol = tb_protocols; *protocol != NULL; protocol++) {
    for (const TbCommand *command = (*protocol)->commands; command->name != NULL; command++) {
      g_assert_true (tb_protocol_command (*protocol, command->name) == command);
      g_assert_true ((command->effect & TB_EFFECT_IRREVERSIBLE) == 0 ||
                     command->consequence != NULL);
      ls68 += *protocol == &tb_protocol_ls68;
    }
    g_assert_cmpint (tb_protocol_command (*protocol, (*protocol)->probe)->effect, ==,
                     TB_EFFECT_READS);
  }
  g_assert_cmpuint (ls68, ==, 72);
}

static void
collect_row (TbKind kind, const guint8 *bytes, gsize size, gpointer user_data)
{
  g_autofree char *hex = tb_hex (bytes, size);

  g_string_append_printf (user_data, "%s:%s ", tb_kind_id (kind), hex);
}

#define OK "5555000000020002"
#define RECORD "0000E3006019D26D1CE9AABBCCDD0151FF"

/* Each is given as the rows that it must come out as. */
static const struct {
  const char *reader, *rows;
} streams[] = {
  { "ls68", "frame:" OK " frame:" OK " " },
  { "ls68", "junk:0155 frame:" OK " junk:FF " },
  { "ls68", "bad:5555000000020003 frame:" OK " " },
  { "ls68", "junk:555500000040 frame:" OK " " },
  { "ls68", "junk:555500000004 frame:" OK " " },
  { "ls68", "frame:55550000000A00" OK "0A " },
  { "em125", "junk:BB frame:AA010600AABBAABB0007BB " },
  { "rw134", "junk:03 frame:020100000303 " },
  { "uhf", "junk:1CE9AABBCCDD0151FF frame:" RECORD " frame:E404820005"
           "91 frame:" RECORD " " },
};

static void
test_split_anywhere (void)
{
  for (gsize i = 0; i < G_N_ELEMENTS (streams); i++) {
    g_autoptr (GRegex) label = g_regex_new ("[a-z]+:", 0, 0, NULL);
    g_autofree char *hex = g_regex_replace_literal (label, streams[i].rows, -1, 0, "", 0, NULL);
    g_autoptr (GBytes) stream = tb_test_hex (hex);
    gsize size = 0;
    const guint8 *bytes = g_bytes_get_data (stream, &size);

    for (gsize step = 1; step <= size; step++) {
      g_autoptr (GString) rows = g_string_new (NULL);
      g_autoptr (TbDeframer) deframer =
          tb_deframer_new (tb_protocol_find (streams[i].reader, NULL), collect_row, rows);

      for (gsize at = 0; at < size; at += step)
        tb_deframer_push (deframer, bytes + at, MIN (step, size - at));
      tb_deframer_pause (deframer);
      g_assert_cmpstr (rows->str, ==, streams[i].rows);
    }
  }
}

static void
test_bad_checksum_is_explained (void)
{
  g_autoptr (GBytes) frame = tb_test_hex ("55 55 00 00 00 0D 06 07 02 17664A36000104E0 01 E4");
  TbMessage message;

  tb_message_parse (&message, &tb_protocol_ls68, TB_TX, g_bytes_get_data (frame, NULL),
                    g_bytes_get_size (frame), NULL);

  g_autofree char *text = tb_explain_message (&message);

  g_assert_false (message.checksum_ok);
  g_assert_nonnull (strstr (text, "E7"));
}

static void
test_hex_spellings (void)
{
  const char *const good[] = { "0a01ff",           "0A 01 FF",         "0x0A, 0x01, 0xff",
                               "\\x0a\\x01\\xff",  "0A-01-FF",         "0a:01:ff",
                               "{0x0A,0x01,0xFF}", "０Ａ　０１　ＦＦ", "0Ah 01h FFh" };
  const struct {
    const char *text;
    guint at;
  } bad[] = { { "0A 0G", 4 }, { "０Ａ ｚ", 3 } };

  for (gsize i = 0; i < G_N_ELEMENTS (good); i++) {
    g_autoptr (GBytes) bytes = tb_test_hex (good[i]);

    tb_assert_hex (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), "0A01FF");
  }
  for (gsize i = 0; i < G_N_ELEMENTS (bad); i++) {
    g_autoptr (GError) error = NULL;
    guint at = 0;

    g_assert_null (tb_hex_parse_at (bad[i].text, &at, &error));
    g_assert_error (error, TB_ERROR, TB_ERROR_INVALID);
    g_assert_cmpuint (at, ==, bad[i].at);
  }
  g_assert_null (tb_hex_parse ("0A0", NULL));
}

static void
test_em4100_vectors (void)
{
  g_autoptr (GPtrArray) vectors = tb_test_shared_table ("vectors/em4100.tsv");
  const TbEm4100Form columns[] = { TB_EM4100_HEX, TB_EM4100_DECIMAL, TB_EM4100_WIEGAND26,
                                   TB_EM4100_FRAME };

  for (guint i = 0; vectors != NULL && i < vectors->len; i++) {
    const char *const *row = vectors->pdata[i];
    TbEm4100 badge;

    g_assert_true (tb_em4100_parse (row[0], TB_EM4100_HEX, &badge, NULL));
    for (gsize column = 1; column < G_N_ELEMENTS (columns); column++) {
      g_autofree char *text = tb_em4100_format (&badge, columns[column]);

      g_assert_cmpstr (text, ==, row[column]);
    }
  }
}

static void
test_em4100_forms_round_trip (void)
{
  TbEm4100 badge = tb_em4100_from_bytes ((const guint8[]){ 0x02, 0x00, 0xB0, 0x97, 0x44 }, 5);

  for (TbEm4100Form form = TB_EM4100_HEX; form < TB_EM4100_N_FORMS; form++) {
    g_autofree char *text = tb_em4100_format (&badge, form);
    TbEm4100 typed;

    g_assert_true (tb_em4100_parse (text, form, &typed, NULL));
    for (TbEm4100Form other = TB_EM4100_HEX; other < TB_EM4100_N_FORMS; other++) {
      g_autofree char *follows = tb_em4100_format (&typed, other);
      g_autofree char *truth = tb_em4100_format (&badge, other);

      if (other == TB_EM4100_HEX && follows != NULL)
        g_assert_true (g_str_has_suffix (truth, follows));
      else if (follows != NULL || other == form)
        g_assert_cmpstr (follows, ==, truth);
    }
  }
}

static void
add_exchanges (void)
{
  g_autofree char *path = g_test_build_filename (G_TEST_DIST, "base", "exchanges.tsv", NULL);
  g_autofree char *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));

  g_auto (GStrv) lines = g_strsplit (g_strchomp (text), "\n", -1);

  exchanges = g_ptr_array_new_with_free_func ((GDestroyNotify) g_strfreev);
  for (guint i = 1; lines[i] != NULL; i++) {
    GStrv row = g_strsplit (lines[i], "\t", -1);
    g_autofree char *name = g_strdup_printf ("/exchanges/%s/%u-%.*s", row[READER], i,
                                             (int) strcspn (row[CALL], " "), row[CALL]);

    g_ptr_array_add (exchanges, row);
    g_test_add_data_func (name, row, test_exchange);
  }
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  add_exchanges ();
  g_test_add_func ("/exchanges/all-vectors-are-here", test_all_vectors_are_here);
  g_test_add_func ("/protocol/tables", test_tables);
  g_test_add_func ("/protocol/bad-checksum", test_bad_checksum_is_explained);
  g_test_add_func ("/deframer/split-anywhere", test_split_anywhere);
  g_test_add_func ("/hex/spellings", test_hex_spellings);
  g_test_add_func ("/em4100/vectors", test_em4100_vectors);
  g_test_add_func ("/em4100/round-trip", test_em4100_forms_round_trip);
  return g_test_run ();
}
