#include "jobs/inspect/tb-log-file.h"
#include "protocol/inspect/tb-masker.h"
#include "support/tb-test-bench.h"
#include "support/tb-test-cli.h"

#include <glib/gstdio.h>
#include <sys/resource.h>

#define KEY_A "A0A1A2A3A4A5"
#define KEY_B "B0B1B2B3B4B5"

typedef struct {
  const char *name, *text, *masked;
} Masking;

/* "=" stands for the checksum, which the test works out. */
static const Masking maskings[] = {
  { "key", "55550000000D030100020160" KEY_A "=", "55550000000D0301000201602A2A2A2A0001=" },
  { "trailer-write", "5555000000160303010007" KEY_A "FF078069" KEY_B "=",
    "55550000001603030100072A2A2A2A0001FF0780692A2A2A2A0002=" },
  { "large-sector", "555500000016030300200F" KEY_A "FF078069" KEY_A "=",
    "555500000016030300200F2A2A2A2A0001FF0780692A2A2A2A0001=" },
  { "data-block", "5555000000160303002003" KEY_A "FF078069" KEY_B "=", NULL },
  { "trailer-read", "5555000000060302000203= 55550000001200000000000000FF078069" KEY_B "=",
    "5555000000060302000203= 55550000001200000000000000FF0780692A2A2A2A0001=" },
  { "trailer-unasked", "55550000001200000000000000FF078069" KEY_B "=",
    "55550000001200000000000000FF0780692A2A2A2A0001=" },
  { "trailer-as-junk", "5555000000060302000203= 5455" KEY_B,
    "5555000000060302000203= 2A2A2A2A2A2A0001" },
  { "known-key-in-junk", "555500000007040177777777= 1277777777",
    "55550000000704012A2A0001= 122A2A0001" },
  { "other-junk", "5555000000060302000201= 5455" KEY_B, NULL },
  { "wrong-length", "55550000000C030100020160A0A1A2A3A4=", "55550000000C03012A2A2A2A2A2A2A0001=" },
  { "ntag", "555500000007040112345678= 555500000004009ABC=",
    "55550000000704012A2A0001= 555500000004002A02=" },
  { "password-page", "55550000000804062B12345678=", "55550000000804062B2A2A0001=" },
  { "same-page-of-a-larger-chip",
    "5555000000030402= 55550000000A000004040201001103= 55550000000804062B12345678=", NULL },
  { "pin", "55550000000B07030020000003123456=", "55550000000B070300200000032A2A01=" },
  { "reserved-bank",
    "A0068000000103= E00C8000000103112233445566=", "A0068000000103= E00C80000001032A012A2A0002=" },
  { "kill", "A00886000012345678=", "A0088600002A2A0001=" },
  { "no-password", "0201B106090000000000=03", NULL },
};

static void
keep_row (const TbRow *row, gpointer log)
{
  tb_frame_log_append (log, row);
}

static char *
with_checksums (const char *text)
{
  g_auto (GStrv) frames = g_strsplit (text, " ", -1);

  for (guint i = 0; frames[i] != NULL; i++) {
    g_auto (GStrv) halves = g_strsplit (frames[i], "=", 2);
    g_autoptr (GBytes) head = tb_test_hex (halves[0]);
    const guint8 *bytes = g_bytes_get_data (head, NULL);
    guint8 xor = 0, sum = 0;

    for (gsize at = 0; at < g_bytes_get_size (head); at++) {
      xor ^= bytes[at];
      sum -= bytes[at];
    }
    if (halves[1] != NULL) {
      g_free (frames[i]);
      frames[i] = g_strdup_printf ("%s%02X%s", halves[0], bytes[0] >= 0xA0 ? sum : xor, halves[1]);
    }
  }
  return g_strjoinv (" ", frames);
}

static TbFrameLog *
log_of (const char *frames)
{
  g_autofree char *text = with_checksums (frames);
  g_auto (TbDecodeResult) result = { 0 };
  TbFrameLog *log = tb_frame_log_new ();

  g_assert_true (tb_log_decode_text (log, text, &(TbDecodeOptions){ 0 }, &result, NULL, NULL));
  return log;
}

static char *
frames_in (const char *path)
{
  g_autoptr (TbFrameLog) log = tb_frame_log_new ();
  g_auto (TbDecodeResult) result = { 0 };
  g_autoptr (GError) error = NULL;
  GString *text = g_string_new (NULL);
  TbRowCopy copy;

  tb_log_open (log, path, &(TbDecodeOptions){ 0 }, &result, NULL, &error);
  g_assert_no_error (error);
  for (guint64 i = 0; tb_frame_log_get (log, i, &copy); i++) {
    g_autofree char *hex = tb_hex (copy.row.bytes, copy.row.size);

    g_string_append_printf (text, i > 0 ? " %s" : "%s", hex);
  }
  return g_string_free (text, FALSE);
}

static guint
mode_of (const char *path)
{
  GStatBuf status;

  g_assert_cmpint (g_stat (path, &status), ==, 0);
  return status.st_mode & 0777;
}

static void
test_masking (gconstpointer data)
{
  const Masking *row = data;
  g_autoptr (TbFrameLog) log = log_of (row->text);

  for (guint i = 0; i < 6; i++) {
    g_autofree char *path = tb_test_path ((const char *[]){ "a.pcapng", "a.TXT", "a.csv" }[i % 3]);
    gboolean kept = i >= 3;
    g_autofree char *expected = with_checksums (kept || !row->masked ? row->text : row->masked);

    g_assert_true (tb_log_save (
        log, path, &(TbLogSaveOptions){ .secrets = kept ? TB_SECRETS_KEPT : TB_SECRETS_MASKED },
        NULL, NULL));

    g_autofree char *frames = frames_in (path);

    g_assert_cmpstr (frames, ==, expected);
    g_assert_true (!kept || mode_of (path) == 0600);
  }
}

static void
test_reply_without_its_request (void)
{
  g_autoptr (TbFrameLog) log = log_of ("55550000000805045200000002= 5555000000060012345678=");
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (guint64));
  g_autofree char *path = tb_test_path ("a.pcapng");

  g_array_append_vals (rows, &(guint64){ 1 }, 1);
  g_assert_true (tb_log_save (log, path, &(TbLogSaveOptions){ .rows = rows }, NULL, NULL));

  g_autofree char *frames = frames_in (path);

  g_assert_cmpstr (frames, ==, "555500000006002A2A000107");
}

static void
test_arguments (void)
{
  static const struct {
    const char *line;
    gboolean failed;
    const char *masked;
  } cases[] = {
    { "read 9 --key A:a0a1a2a3a4a5 --key=" KEY_B, FALSE,
      "read 9 --key A:2A2A2A2A0001 --key=2A2A2A2A0002" },
    { "call x key=" KEY_A " key-type=a data=11223344", FALSE,
      "call x key=2A2A2A2A0001 key-type=a data=11223344" },
    { "send 60 A0 A1 A2 A3 A4 A5", FALSE, "send 60 2A 2A 2A 2A 00 01" },
    { "--baud 115200 write 11 C0C1C2C3C4C5C6C7", TRUE, "--baud 115200 write 11 2A2A2A2A2A2A2A2A" },
    { "--password 1234567", TRUE, "--password *" },
  };
  g_autoptr (GBytes) sent = tb_test_hex ("55550000000D030100020160" KEY_A "6D");

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (TbMasker) masker = tb_masker_new ();
    g_auto (GStrv) arguments = g_strsplit (cases[i].line, " ", -1);

    tb_masker_next (masker, &(TbRow){ .protocol = &tb_protocol_ls68,
                                      .size = g_bytes_get_size (sent),
                                      .bytes = g_bytes_get_data (sent, NULL) });

    g_auto (GStrv) masked =
        tb_masker_mask_arguments (masker, (const char *const *) arguments, cases[i].failed);
    g_autofree char *line = g_strjoinv (" ", masked);

    g_assert_cmpstr (line, ==, cases[i].masked);
  }
}

/* One answered request and one that is not, recorded and never finished. */
static TbRecorder *
record (const char *path)
{
  g_autoptr (TbBench) bench = tb_bench_new (&tb_protocol_em125, "em4100");
  TbRecorder *recorder = tb_recorder_new (path, TB_SECRETS_MASKED, NULL);

  tb_recorder_set_reader (recorder, &tb_protocol_em125, 19200, 1);
  tb_frame_log_set_tap (bench->log, tb_recorder_add, recorder);
  tb_sim_inject (bench->sim, TB_FAULT_LOST, NULL, 0);
  g_assert_true (tb_job_do (bench->job, "read-id", NULL, NULL));
  tb_frame_log_set_tap (bench->log, NULL, NULL);
  return recorder;
}

static void
test_cut_anywhere (void)
{
  g_autofree char *path = tb_test_path ("a.pcapng");
  g_autoptr (TbRecorder) recorder = record (path);
  g_autoptr (GBytes) whole = tb_file_load (path, TB_MIB, NULL);
  guint64 rows = 0;

  for (gsize size = 112; size <= g_bytes_get_size (whole); size++) {
    g_autoptr (GInputStream) stream =
        g_memory_input_stream_new_from_data (g_bytes_get_data (whole, NULL), (gssize) size, NULL);
    g_autoptr (TbFrameLog) log = tb_frame_log_new ();
    g_auto (TbCaptureInfo) info = { 0 };
    TbRowCopy first, last;

    g_assert_true (tb_capture_read_stream (stream, keep_row, log, &info, NULL, NULL));
    g_assert_cmpuint (info.rows, >=, rows);
    rows = info.rows;
    if (rows < 3)
      continue;
    tb_frame_log_get (log, 0, &first);
    tb_frame_log_get (log, 2, &last);
    g_assert_false (info.cut_short);
    g_assert_cmpuint (info.baud, ==, 19200);
    g_assert_true (first.row.unanswered);
    g_assert_cmpuint (last.row.request_back, ==, 1);
    g_assert_cmpint (last.row.time - first.row.time, >=, G_USEC_PER_SEC);
  }
  g_assert_cmpuint (rows, ==, 3);
}

static void
test_refusals (void)
{
  static const struct {
    const char *from, *to;
    TbError code;
  } cases[] = {
    { "capture=1", "capture=2", TB_ERROR_NEWER_FORMAT },
    { "tagbench-", "wireshark", TB_ERROR_INVALID },
    { "em125", "em126", TB_ERROR_INVALID },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *path = tb_test_path ("a.pcapng");
    g_autoptr (TbRecorder) recorder = record (path);
    g_autoptr (TbFrameLog) log = tb_frame_log_new ();
    g_auto (TbCaptureInfo) info = { 0 };
    g_autoptr (GError) error = NULL;
    g_autofree char *contents = NULL;
    gsize size = 0, length = strlen (cases[i].from);

    g_file_get_contents (path, &contents, &size, NULL);
    memcpy (memmem (contents, size, cases[i].from, length), cases[i].to, length);
    g_file_set_contents (path, contents, (gssize) size, NULL);
    g_assert_false (tb_capture_read (path, keep_row, log, &info, NULL, &error));
    g_assert_error (error, TB_ERROR, (int) cases[i].code);
  }
}

static void
test_full_disk (void)
{
  g_autoptr (TbFrameLog) log = log_of ("5555000000030A01= 5555000000030A01= 5555000000030A01=");
  g_autofree char *earlier = tb_test_file ("earlier.pcapng", "whole");
  g_autofree char *path = tb_test_path ("a.pcapng");
  g_autoptr (GError) saving = NULL, recording = NULL;
  struct rlimit before;

  (void) signal (SIGXFSZ, SIG_IGN);
  getrlimit (RLIMIT_FSIZE, &before);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 240, before.rlim_max });

  g_autoptr (TbRecorder) recorder = record (path);

  tb_log_save (log, earlier, &(TbLogSaveOptions){ 0 }, NULL, &saving);
  tb_recorder_finish (recorder, &recording);
  setrlimit (RLIMIT_FSIZE, &before);

  g_autofree char *kept = tb_file_load_text (earlier, 100, NULL);
  g_autofree char *frames = frames_in (path);

  g_assert_error (saving, TB_ERROR, TB_ERROR_STORAGE);
  g_assert_error (recording, TB_ERROR, TB_ERROR_STORAGE);
  g_assert_cmpstr (kept, ==, "whole");
  g_assert_cmpstr (frames, ==, "AA01018585BB");
}

static void
test_tshark (void)
{
  g_autofree char *tshark = g_find_program_in_path ("tshark");
  g_autofree char *path = tb_test_path ("a.pcapng");
  g_autofree char *resaved = tb_test_path ("b.pcapng");
  g_autofree char *out = NULL, *err = NULL;

  if (tshark == NULL) {
    g_test_skip ("tshark is not installed");
    return;
  }

  g_autoptr (TbCliRun) run = tb_test_cli ("--port demo: --reader em125 --capture %s scan", path);
  g_autofree char *command = g_strdup_printf (
      "tshark -r %s -w %s -P -T fields -e frame.interface_name -e frame.packet_flags_direction -e data",
      path, resaved);

  g_assert_true (g_spawn_command_line_sync (command, &out, &err, NULL, NULL));
  g_assert_cmpstr (out, ==,
                   "em125\t0x00000002\taa01018585bb\nem125\t0x00000001\taa0106000200b0974466bb\n");

  g_autofree char *frames = frames_in (resaved);

  g_assert_cmpstr (frames, ==, "AA01018585BB AA0106000200B0974466BB");
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (maskings); i++) {
    g_autofree char *path = g_strconcat ("/capture/masking/", maskings[i].name, NULL);

    g_test_add_data_func (path, &maskings[i], test_masking);
  }
  g_test_add_func ("/capture/reply-without-its-request", test_reply_without_its_request);
  g_test_add_func ("/capture/arguments", test_arguments);
  g_test_add_func ("/capture/cut-anywhere", test_cut_anywhere);
  g_test_add_func ("/capture/refusals", test_refusals);
  g_test_add_func ("/capture/full-disk", test_full_disk);
  g_test_add_func ("/capture/tshark", test_tshark);
  return g_test_run ();
}
