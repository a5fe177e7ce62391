/* Each capture in the folder "captures" is a test of its own. */
#include "jobs/tb-connect.h"
#include "jobs/tb-scan.h"
#include "store/dump/tb-dump.h"
#include "store/inspect/tb-capture.h"
#include "support/tb-test-bench.h"
#include "support/tb-test-cli.h"

#define KEYS "--key A:A0A1A2A3A4A5 --key B:B0B1B2B3B4B5 --key FFFFFFFFFFFF"

typedef struct {
  const char *model, *options;
  const char *secret; /* which the capture must not hold */
} Dump;

static const Dump dumps[] = {
  { "mfc1k", "", "FFFFFFFFFFFF" },
  { "mfc1k-used", KEYS, "A0A1A2A3A4A5" },
  { "ntag213", "--password FFFFFFFF", "FFFFFFFF" },
  { "ntag213-password", "--password 12345678 --capture-secrets", NULL },
  { "ntag215-used", "--reader ls68", NULL },
  { "icode-used", "", NULL },
  { "sri512-used", "", NULL },
};

static void
assert_lacks (const char *path, const char *hex)
{
  g_autoptr (GBytes) file = tb_file_load (path, TB_MIB, NULL);
  g_autoptr (GBytes) secret = tb_test_hex (hex);
  gsize size = 0;
  /* The section's length is eight FF bytes. */
  const guint8 *bytes = (const guint8 *) g_bytes_get_data (file, &size) + 24;

  g_assert_null (
      memmem (bytes, size - 24, g_bytes_get_data (secret, NULL), g_bytes_get_size (secret)));
  g_assert_null (memmem (bytes, size - 24, hex, strlen (hex)));
}

static void
test_dump (gconstpointer data)
{
  const Dump *row = data;
  g_autoptr (TbSim) sim = tb_sim_new (&tb_protocol_ls68);
  g_autoptr (TbSimCard) card = tb_sim_card_create (row->model, 0);
  g_autoptr (TbSimPty) pty = tb_sim_pty_new (sim, TB_SIM_PTY_ANY_RATE, NULL);
  g_autofree char *capture = tb_test_path ("a.pcapng");
  g_autofree char *first = tb_test_path ("a.json");
  g_autofree char *second = tb_test_path ("b.json");

  tb_sim_put (sim, card);

  g_autoptr (TbCliRun) live = tb_test_cli ("--port %s --capture %s %s dump %s",
                                           tb_sim_pty_get_path (pty), capture, row->options, first);
  g_autoptr (TbCliRun) again =
      tb_test_cli ("--port replay:%s %s dump %s", capture, row->options, second);
  g_autoptr (TbCliRun) diff = tb_test_cli ("diff %s %s", first, second);

  g_assert_cmpint (live->status, ==, 0);
  g_assert_cmpstr (again->err, ==, live->err);
  g_assert_cmpint (again->status, ==, 0);
  g_assert_cmpint (diff->status, ==, 0);
  if (row->secret != NULL)
    assert_lacks (capture, row->secret);
}

/* A secret that the card gave, and the host never sent, is unknown in a replayed dump. */
static void
test_masked_secrets (void)
{
  static const struct {
    const char *model, *options;
    guint block, offset;
    const char *secret, *replayed;
    int status;
  } rows[] = {
    { "mfc1k", "", 7, 10, "C0C1C2C3C4C5", "FFFFFFFFFFFFFF078069????????????", 1 },
    { "ntag213-password", "--password 12345678", 44, 0, "BEEF", "????0000", 0 },
    { "gen2", "--reader ls68", 0, 0, "87654321", "????", 1 },
    { "gen2", "--reader uhf", 0, 0, "87654321", "????", 1 },
  };
  g_autofree char *capture = tb_test_path ("a.pcapng"), *file = tb_test_path ("a.tbdump");

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (TbSim) sim =
        tb_sim_new (strstr (rows[i].options, "uhf") ? &tb_protocol_uhf : &tb_protocol_ls68);
    g_autoptr (TbSimCard) card = tb_sim_card_create (rows[i].model, 0);
    g_autoptr (GBytes) secret = tb_test_hex (rows[i].secret);

    tb_card_image_set (card->image, rows[i].block, rows[i].offset, g_bytes_get_data (secret, NULL),
                       g_bytes_get_size (secret));
    tb_sim_put (sim, card);

    g_autoptr (TbCliRun) live =
        tb_test_cli_on (sim, "--capture %s %s dump %s", capture, rows[i].options, file);
    g_autoptr (TbCliRun) again =
        tb_test_cli ("--port replay:%s %s dump %s", capture, rows[i].options, file);
    g_autoptr (TbCardImage) image = tb_dump_load (file, NULL, NULL);
    g_autofree char *block = tb_card_image_block_hex (image, rows[i].block);

    g_assert_cmpint (live->status, ==, 0);
    g_assert_cmpint (again->status, ==, rows[i].status);
    g_assert_cmpstr (block, ==, rows[i].replayed);
    if (rows[i].status != 0)
      tb_assert_contains (again->err, "The capture masks");
  }
}

static void
test_departure (void)
{
  g_autofree char *capture = tb_test_path ("a.pcapng");
  g_autoptr (TbCliRun) live = tb_test_cli ("--port demo: --capture %s call buzzer-on", capture);
  g_autoptr (TbCliRun) other = tb_test_cli ("--port replay:%s call buzzer-off", capture);
  g_autoptr (TbCliRun) probe = tb_test_cli ("--port replay:%s call serial-number", capture);
  g_autoptr (TbCliRun) kind = tb_test_cli ("--port replay:%s --reader uhf scan", capture);

  g_assert_cmpint (other->status, ==, 3);
  g_assert_nonnull (strstr (other->err, "at frame 4: “Buzzer off” (55 55 00 00 00 03 01 05 07) was "
                                        "sent, where it has “Buzzer on”"));
  g_assert_nonnull (strstr (probe->out, "D1373F55"));
  g_assert_cmpint (kind->status, ==, 2);
}

static TbReader *
replay (const char *path, TbFrameLog *log)
{
  g_autofree char *port = g_strconcat (TB_PORT_REPLAY, path, NULL);
  g_autoptr (GError) error = NULL;
  TbReader *reader =
      tb_connect (&(TbConnectOptions){ .port = port, .address = -1, .log = log }, NULL, &error);

  g_assert_no_error (error);
  return reader;
}

static char *
scan_twice (TbJob *job)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < 2; i++) {
    g_autoptr (GError) error = NULL;
    TbSighting sighting;
    g_autofree char *card =
        tb_scan_once (job, &sighting, &error) ? tb_sighting_to_string (&sighting) : NULL;

    g_string_append (text, card != NULL ? card : error->message);
  }
  return g_string_free (text, FALSE);
}

static void
test_faults (void)
{
  static const char *const models[] = { "mfc1k", "em4100", "fdxb", "fdxb", "gen2" };
  g_autofree char *path = tb_test_path ("a.pcapng");

  for (guint i = 0; tb_protocols[i] != NULL; i++) {
    for (TbFault fault = TB_FAULT_LOST; fault < TB_FAULT_UNPLUGGED; fault++) {
      g_autoptr (TbBench) bench = tb_bench_new (tb_protocols[i], models[i]);
      g_autoptr (TbRecorder) recorder = tb_recorder_new (path, TB_SECRETS_MASKED, NULL);

      tb_frame_log_set_tap (bench->log, tb_recorder_add, recorder);
      tb_sim_inject (bench->sim, fault, NULL, 0);

      g_autofree char *live = scan_twice (bench->job);

      tb_frame_log_set_tap (bench->log, NULL, NULL);

      g_autoptr (TbFrameLog) log = tb_frame_log_new ();
      g_autoptr (TbReader) reader = replay (path, log);
      g_autoptr (TbJob) job = tb_job_new (reader, NULL, NULL, NULL);
      g_autofree char *again = scan_twice (job);

      g_assert_cmpstr (again, ==, live);
      g_assert_cmpuint (tb_frame_log_get_stats (log).timeouts, ==,
                        tb_frame_log_get_stats (bench->log).timeouts);
    }
  }
}

/* A file that the command names is put in the scratch folder, as a copy of one of that name beside
 * the capture or among the examples. */
static char *
move_to_scratch (const char *path)
{
  g_autofree char *name = g_path_get_basename (path);
  const char *const folders[] = { "captures", "../../data/examples" };

  for (gsize i = 0; i < G_N_ELEMENTS (folders); i++) {
    g_autofree char *source =
        g_test_build_filename (G_TEST_DIST, "inspect", folders[i], name, NULL);
    g_autoptr (GBytes) contents = tb_file_load (source, 64 * TB_MIB, NULL);
    g_autofree char *copy = tb_test_path (name);

    if (contents != NULL)
      tb_file_replace (copy, g_bytes_get_data (contents, NULL), g_bytes_get_size (contents),
                       TB_FILE_PRIVATE, NULL);
  }
  return tb_test_path (name);
}

static void
replay_command (const char *path, const TbCaptureInfo *info)
{
  g_autoptr (GString) line = g_string_new (NULL);
  g_autofree char *port = g_shell_quote (path);
  g_auto (GStrv) arguments = NULL;

  g_assert_true (g_shell_parse_argv (info->command, NULL, &arguments, NULL));
  for (guint i = 0; arguments[i] != NULL; i++) {
    g_auto (GStrv) halves = g_strsplit (arguments[i], "=", *arguments[i] == '-' ? 2 : 1);

    for (guint half = 0; halves[half] != NULL; half++) {
      g_autofree char *word = g_regex_match_simple ("/|\\.[a-z]", halves[half], G_REGEX_CASELESS, 0)
                                  ? move_to_scratch (halves[half])
                                  : g_strdup (halves[half]);
      g_autofree char *quoted = g_shell_quote (word);

      g_string_append_printf (line, "%s ", quoted);
    }
  }
  /* The last --port wins, unless "--" has ended the options. */
  g_assert_false (g_strv_contains ((const char *const *) arguments, "--"));

  g_autoptr (TbCliRun) run = tb_test_cli ("%s --port replay:%s", line->str, port);

  g_assert_cmpstr (strstr (run->err, "departs"), ==, NULL);
  g_assert_cmpint (run->status, ==, info->exit_status);
}

/* With no command, as from the window: each request is sent again, and gets the same reply. */
static void
replay_requests (const char *path, TbFrameLog *recorded, guint64 first)
{
  g_autoptr (TbReader) reader = replay (path, NULL);
  g_autoptr (TbMessage) reply = NULL;
  TbMessage message;
  TbRowCopy copy;

  for (guint64 i = first; tb_frame_log_parse (recorded, i, &copy, &message, NULL); i++) {
    g_autoptr (GError) error = NULL;

    if (copy.row.protocol != tb_reader_get_info (reader)->protocol)
      continue;
    if (copy.row.direction == TB_TX) {
      g_clear_pointer (&reply, tb_message_free);
      reply = tb_reader_exchange (reader, &message,
                                  TB_SEND_RAW | TB_SEND_NO_RETRY | TB_SEND_NO_FENCE, NULL, &error);
      g_assert_false (tb_error_is (error, TB_ERROR_LINK));
    } else if (copy.row.role == TB_ROLE_REPLY && copy.row.kind == TB_KIND_FRAME && reply != NULL) {
      g_assert_cmpmem (reply->bytes, reply->size, message.bytes, message.size);
    }
  }
}

static void
keep_row (const TbRow *row, gpointer log)
{
  tb_frame_log_append (log, row);
}

static void
test_recorded (gconstpointer path)
{
  g_autoptr (TbFrameLog) log = tb_frame_log_new ();
  g_auto (TbCaptureInfo) info = { 0 };
  g_autoptr (GError) error = NULL;

  tb_capture_read (path, keep_row, log, &info, NULL, &error);
  g_assert_no_error (error);
  replay_requests (path, log, info.detection_rows);
  if (info.command != NULL)
    replay_command (path, &info);
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);

  g_autofree char *folder = g_test_build_filename (G_TEST_DIST, "inspect", "captures", NULL);
  g_autoptr (GDir) captures = g_dir_open (folder, 0, NULL);

  for (const char *name; (name = g_dir_read_name (captures)) != NULL;) {
    g_autofree char *path = g_strconcat ("/replay/recorded/", name, NULL);
    g_autofree char *file = g_build_filename (folder, name, NULL);

    if (g_str_has_suffix (name, ".pcapng"))
      g_test_add_data_func (path, g_intern_string (file), test_recorded);
  }
  for (gsize i = 0; i < G_N_ELEMENTS (dumps); i++) {
    g_autofree char *path = g_strconcat ("/replay/dump/", dumps[i].model, NULL);

    g_test_add_data_func (path, &dumps[i], test_dump);
  }
  g_test_add_func ("/replay/masked-secrets", test_masked_secrets);
  g_test_add_func ("/replay/departure", test_departure);
  g_test_add_func ("/replay/faults", test_faults);
  return g_test_run ();
}
