#include "jobs/inspect/tb-copy-as.h"
#include "jobs/inspect/tb-log-file.h"
#include "jobs/inspect/tb-log-filter.h"
#include "support/tb-test-cli.h"

#define ASK "55 55 00 00 00 03 0A 01 08"
#define ANSWER "55 55 00 00 00 06 00 D1 37 3F 55 8A"
#define ASKED "ls68 >5555000000030A0108"
#define BOTH ASKED " <55550000000600D1373F558A"

/* Rows are written as > or <, then ! if bad or ? if junk, and their bytes. */
typedef struct {
  const char *name, *text, *rows;
  const char *note; /* a part of it; NULL for none */
} Text;

static const Text texts[] = {
  { "spaced", ASK "\n" ANSWER "\n", BOTH, NULL },
  { "unspaced", "5555000000030a010855550000000600d1373f558a", BOTH, NULL },
  { "wrapped", "55 55 00 00\r\n00 03 0A 01 08 55\r\n\r\n55 00 00 00 06 00 D1 37 3F 55\r\n8A", BOTH,
    NULL },
  { "wrapped-in-a-byte", "5555000000030\nA010855550000\n000600D1373F5\n58A\n", BOTH, NULL },
  { "c", "const uint8_t frame[] = { 0x55, 0x55, 0x0, 0x00,\n 0x00, 0x03, 0x0A, 0x01, 0x08 };",
    ASKED, "line 1 has “const”" },
  { "python", "b\"\\x55\\x55\\x00\\x00\\x00\\x03\\x0a\\x01\\x08\"", ASKED, NULL },
  { "dashes", "55-55-00-00-00-03-0A-01-08", ASKED, NULL },
  { "colons", "55:55:00:00:00:03:0A:01:08", ASKED, NULL },
  { "brackets", "TX [55][55][00][00][00][03][0A][01][08]", ASKED, NULL },
  { "suffix", "55h 55h 00h 00h 00h 03h 0Ah 01h 08h", ASKED, NULL },
  { "full-width", "５５　５５　00，00　00 03 0A 01 08", ASKED, NULL },
  { "stamps", "10:02:11.204 TX " ASK "\n[10:02:11,213] RX: " ANSWER, BOTH, NULL },
  { "dates", "2026-01-02T10:02:11Z " ASK "\n02/01/2026 10:02:12 PM " ANSWER, BOTH, NULL },
  { "seconds", "[12.3456] " ASK "\n12.40 " ANSWER " 9 ms", BOTH, NULL },
  { "chinese", "[10:02:11.204]发送→◇" ASK " □\n[10:02:11.213]接收：" ANSWER, BOTH, NULL },
  { "mark-above",
    "[2026-01-02 10:02:11.204]# SEND HEX>\n" ASK
    "\n\n[2026-01-02 10:02:11.213]# RECV HEX>\n" ANSWER,
    BOTH, NULL },
  { "counts", "12 TX(9): " ASK "\n13 RX [12 bytes] " ANSWER, BOTH, NULL },
  { "one-line", "TX: " ASK " RX: " ANSWER, BOTH, NULL },
  { "arrow", ASK " -> " ANSWER, BOTH, NULL },
  { "comments", "# add 12 34 56 78\n" ASK " // be 00\n" ANSWER " # 11 22 33 44", BOTH, NULL },
  { "title", "Log of 12 May\n" ASK "  Read block 12\n", ASKED, "on 2 lines: line 1 has “Log”" },
  { "xxd",
    "00000000: 5555 0000 0003 0a01 0855 5500 0000 0600  UU.......UU.....\n"
    "00000010: d137 3f55 8a                             .7?U.\n",
    BOTH, NULL },
  { "hexdump",
    "00000000  55 55 00 00 00 03 0a 01  08 55 55 00 00 00 06 00  |UU.......UU.....|\n"
    "00000010  d1 37 3f 55 8a                                    |.7?U.|\n00000015\n",
    BOTH, NULL },
  { "split-reply", "TX " ASK "\nRX 55 55 00 00 00\nRX 06 00 D1 37 3F 55 8A", BOTH, NULL },
  { "marked-echo", "TX " ASK "\nRX " ASK, ASKED " <5555000000030A0108", NULL },
  { "cut-by-mark", "TX 55 55 00 00 00 03\nRX " ANSWER,
    "ls68 >?555500000003 <55550000000600D1373F558A", NULL },
  { "typo", "55 55 00 00 00 03 OA 01 08", "ls68 <?5555000000030108", "“OA”" },
  { "slip", "55 55 00 0O 00 03 0A 01 08", "ls68 <?55550000030A0108", "“0O”" },
  { "bad", "FF 55 55 00 00 00 03 0A 01 09", "ls68 <?FF >!5555000000030A0109", NULL },
  { "em125", "AA 01 01 85 85 BB AA 01 02 01 83 81 BB", "em125 >AA01018585BB <AA0102018381BB",
    NULL },
  { "animal134", "AA 0F 01 85 8B BB", "animal134 >AA0F01858BBB", NULL },
  { "rw134", "02 01 A7 01 00 A5 03 02 01 00 00 03 03", "rw134 >0201A70100A503 <020100000303",
    NULL },
  { "uhf", "DD 01 51 FF 00 00 E3 00 60 19 D2 6D 1C E9 AA BB CC DD 01 51 FF",
    "uhf <?DD0151FF <0000E3006019D26D1CE9AABBCCDD0151FF", NULL },
  { "no-frame", "12 34", "ls68 <?1234", "no frame of any reader" },
  { "empty", "\n", "ls68", "no bytes" },
};

static void
write_row (const TbRow *row, gpointer text)
{
  g_autofree char *hex = tb_hex (row->bytes, row->size);

  g_string_append_printf (text, " %c%s%s", row->direction == TB_TX ? '>' : '<',
                          (const char *[]){ "", "!", "?" }[row->kind], hex);
}

static char *
decode (const void *contents, gsize size, const TbDecodeOptions *options, TbDecodeResult *result)
{
  g_autoptr (GBytes) bytes = g_bytes_new (contents, size);
  g_autoptr (GError) error = NULL;
  GString *rows = g_string_new (NULL);

  tb_decode_bytes (bytes, options, write_row, rows, result, NULL, &error);
  g_assert_no_error (error);
  return g_string_free (g_string_prepend (rows, result->protocol->name), FALSE);
}

static void
test_text (gconstpointer data)
{
  const Text *row = data;
  g_auto (TbDecodeResult) result = { 0 };
  g_autofree char *rows = decode (row->text, strlen (row->text), &(TbDecodeOptions){ 0 }, &result);

  g_assert_cmpstr (rows, ==, row->rows);
  if (row->note != NULL)
    g_assert_nonnull (strstr (result.note, row->note));
  else
    g_assert_cmpstr (result.note, ==, NULL);
}

static void
test_encodings (void)
{
  static const char *const encodings[] = { "UTF-16", "UTF-16BE", "GB18030" };

  for (gsize i = 0; i < G_N_ELEMENTS (encodings); i++) {
    g_auto (TbDecodeResult) result = { 0 };
    gsize size = 0;
    g_autofree char *text = g_convert ("发送：" ASK "\r\n接收：　" ANSWER, -1, encodings[i],
                                       "UTF-8", NULL, &size, NULL);
    g_autofree char *rows = decode (text, size, &(TbDecodeOptions){ 0 }, &result);

    g_assert_cmpstr (rows, ==, BOTH);
    g_assert_cmpstr (result.note, ==, NULL);
  }
}

static void
test_options (void)
{
  static const struct {
    const char *bytes;
    gsize size;
    TbDecodeOptions options;
    const char *rows;
  } cases[] = {
    { "UU\0\0\0\x03\x0A\x01\x08", 9, { 0 }, ASKED },
    { "\xAA\x01\x01\x85\x85\xBB", 6, { 0 }, "em125 >AA01018585BB" },
    { "\x02"
      "0500\x03",
      6,
      { 0 },
      "ls68 <?023035303003" },
    { ASK "\0\n" ANSWER, 63, { 0 }, BOTH },
    { "55", 2, { .binary = TRUE }, "ls68 <?3535" },
    { ASK, 26, { .direction = TB_DECODE_RX }, "ls68 <5555000000030A0108" },
    { ASK, 26, { .protocol = &tb_protocol_em125 }, "em125 <?5555000000030A0108" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_auto (TbDecodeResult) result = { 0 };
    g_autofree char *rows = decode (cases[i].bytes, cases[i].size, &cases[i].options, &result);

    g_assert_cmpstr (rows, ==, cases[i].rows);
  }
}

static void
test_vendor_frames (void)
{
  g_autoptr (GPtrArray) table = tb_test_shared_table ("vectors/exchanges.tsv");

  for (guint i = 0; table != NULL && i < table->len; i++) {
    GStrv cells = table->pdata[i];
    g_autofree char *text = g_strjoin ("\n", cells[2], cells[3], NULL);
    g_auto (TbDecodeResult) result = { 0 };
    g_autofree char *rows = decode (text, strlen (text), &(TbDecodeOptions){ 0 }, &result);

    g_assert_cmpstr (result.protocol->name, ==, cells[0]);
    g_assert_null (strpbrk (rows, "?!"));
    g_assert_true ((strchr (rows, '>') != NULL) == (*cells[2] != '\0'));
    g_assert_true (strchr (rows, '>') == strrchr (rows, '>'));
  }
}

static TbFrameLog *
log_of (const char *text)
{
  g_auto (TbDecodeResult) result = { 0 };
  TbFrameLog *log = tb_frame_log_new ();

  g_assert_true (tb_log_decode_text (log, text, &(TbDecodeOptions){ 0 }, &result, NULL, NULL));
  return log;
}

static void
test_filter (void)
{
  g_autoptr (TbFrameLog) log =
      log_of ("10:00:00.100 " ASK "\n10:00:00.109 " ANSWER "\n55 55 00 00 00 03 01 09 0B\n"
              "55 55 00 00 00 02 01 03\nFF FE");
  const struct {
    TbLogFilterSpec spec;
    const char *rows;
  } cases[] = {
    { { .hide_tx = TRUE }, "134" },
    { { .errors_only = TRUE }, "34" },
    { { .command = tb_protocol_command (&tb_protocol_ls68, "scan") }, "23" },
    { { .text = "d1 ?? 3f" }, "1" },
    { { .text = "NO card" }, "3" },
    { { .text = "serial", .hide_rx = TRUE }, "0" },
  };
  TbMessage message;
  TbRowCopy copy;
  gint64 reply_time = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (TbLogFilter) filter = tb_log_filter_new (&cases[i].spec);
    g_autoptr (GArray) numbers = g_array_new (FALSE, FALSE, sizeof (guint64));
    char rows[8] = { 0 };

    tb_log_filter_scan (filter, log, 0, 5, numbers);
    for (guint n = 0; n < numbers->len; n++)
      rows[n] = (char) ('0' + g_array_index (numbers, guint64, n));
    g_assert_cmpstr (rows, ==, cases[i].rows);
  }
  tb_frame_log_parse (log, 1, &copy, &message, &reply_time);
  g_assert_cmpint (reply_time, ==, 9000);
}

static void
test_copy_as (void)
{
  static const char *const expected[] = {
    "55 55 00 07 00 04 04 05 20 22",
    "const uint8_t frame[] = { 0x55, 0x55, 0x00, 0x07, 0x00, 0x04, 0x04, 0x05, 0x20, 0x22 };",
    "b\"\\x55\\x55\\x00\\x07\\x00\\x04\\x04\\x05\\x20\\x22\"",
    "tagbench-cli --port 'a b' --reader ls68 --address 7 call ntag-read page=32",
  };
  g_autoptr (TbMessage) request =
      tb_message_new_framed (&tb_protocol_ls68, 7, (guint8[]){ 4, 5, 32 }, 3, NULL);

  for (guint format = 0; format < G_N_ELEMENTS (expected); format++) {
    g_autofree char *text = tb_copy_as (request, format, "a b");

    g_assert_cmpstr (text, ==, expected[format]);
  }
}

static void
test_cli (void)
{
  g_autofree char *path = tb_test_file ("a.txt", "FF 55 55 00 00 00 03 0A 01 09\n" ANSWER);
  g_autofree char *prose = tb_test_file ("b.txt", "Nothing to see here\n");
  g_autofree char *large = tb_test_file ("c.txt", "");
  g_autoptr (TbCliRun) run = tb_test_cli ("--json decode %s", path);

  g_assert_cmpint (run->status, ==, 0);
  g_assert_cmpuint (run->objects->len, ==, 3);
  g_assert_cmpstr (tb_cli_run_string (run, 0, "kind"), ==, "junk");
  g_assert_cmpstr (tb_cli_run_string (run, 1, "kind"), ==, "bad");
  g_assert_cmpstr (tb_cli_run_string (run, 1, "summary"), ==,
                   "Bad checksum 09, expected 08 · Reader serial number");
  g_assert_cmpstr (tb_cli_run_string (run, 2, "bytes"), ==, "55550000000600D1373F558A");

  g_assert_cmpint (truncate (large, TB_DECODE_LIMIT + 1), ==, 0);
  for (const char **refused = (const char *[]){ prose, large, "missing", NULL }; *refused;
       refused++) {
    g_autoptr (TbCliRun) refusal = tb_test_cli ("decode %s", *refused);

    g_assert_cmpint (refusal->status, ==, 2);
  }
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++) {
    g_autofree char *path = g_strconcat ("/decode/text/", texts[i].name, NULL);

    g_test_add_data_func (path, &texts[i], test_text);
  }
  g_test_add_func ("/decode/encodings", test_encodings);
  g_test_add_func ("/decode/options", test_options);
  g_test_add_func ("/decode/vendor-frames", test_vendor_frames);
  g_test_add_func ("/decode/cli", test_cli);
  g_test_add_func ("/log/filter", test_filter);
  g_test_add_func ("/log/copy-as", test_copy_as);
  return g_test_run ();
}
