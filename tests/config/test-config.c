/* Parameters, profiles and the EEPROM, judged by the simulators' true state. */
#include "jobs/config/tb-config-actions.h"
#include "jobs/config/tb-config-profile.h"
#include "jobs/config/tb-config.h"
#include "jobs/config/tb-eeprom.h"
#include "sim/uhf/tb-sim-uhf.h"
#include "store/config/tb-settings-file.h"
#include "support/tb-test-cli.h"
#include "support/tb-test-matrix.h"

/* `lines` are those of a settings file. */
static gboolean
apply (TbBench *bench, const char *lines, GError **error)
{
  g_autofree char *text = g_strdup_printf ("tagbench-settings = 1\nreader = %s\n%s",
                                           tb_sim_get_protocol (bench->sim)->name, lines);
  TbConfigOutcome outcome;
  TbSettings wanted;

  return tb_settings_from_text (text, &wanted, error) &&
         tb_config_apply (bench->job, &wanted, &outcome, error);
}

static void
assert_applies (TbBench *bench, const char *lines)
{
  g_autoptr (GError) error = NULL;

  apply (bench, lines, &error);
  g_assert_no_error (error);
}

static void
assert_refused (TbBench *bench, const char *lines, TbError code)
{
  g_autoptr (GError) error = NULL;

  g_assert_false (apply (bench, lines, &error));
  g_assert_error (error, TB_ERROR, (int) code);
}

static void
assert_stored (TbSim *sim, guint8 address, const char *hex)
{
  guint8 bytes[8];

  for (gsize i = 0; i < strlen (hex) / 2; i++)
    bytes[i] = tb_sim_uhf_get_stored (sim, address + i);
  tb_assert_hex (bytes, strlen (hex) / 2, hex);
}

static guint
count_writes (TbBench *bench)
{
  return tb_sim_count_command (bench->sim, "set-parameter") +
         tb_sim_count_command (bench->sim, "set-parameters");
}

/* Every row of the document's eight tables. */
static void
test_addresses (void)
{
  static const struct {
    const char *line;
    guint8 address;
    const char *hex;
  } rows[] = {
    { "device-number = 255", 0x64, "FF" },    { "power = 0", 0x65, "00" },
    { "work-mode = triggered", 0x70, "03" },  { "interval = 1000 ms", 0x71, "64" },
    { "output-link = RS485", 0x72, "01" },    { "wiegand-format = 34", 0x73, "02" },
    { "wiegand-width = 2550us", 0x74, "FF" }, { "wiegand-period = 200", 0x75, "02" },
    { "wiegand-repeats = 3", 0x76, "03" },    { "wiegand-gap = 100", 0x77, "0A" },
    { "repeat-time = 60", 0x7A, "3C" },       { "repeat-filter = on", 0x7B, "01" },
    { "trigger-pins = 0,3", 0x80, "09" },     { "trigger-high = none", 0x81, "00" },
    { "off-delay = 24000", 0x84, "F0" },      { "tag-mode = single", 0x87, "00" },
    { "antenna-mode = cycle", 0x89, "04" },   { "antennas = 2-4", 0x8A, "0E" },
    { "fixed-channel = 50", 0x90, "32" },     { "channels = 1, 8-9, 50", 0x92, "8101000000000200" },
  };
  g_autoptr (TbBench) bench = tb_bench_new (&tb_protocol_uhf, NULL);

  bench->answer = TRUE;
  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    assert_applies (bench, rows[i].line);
    assert_applies (bench, rows[i].line);
    assert_stored (bench->sim, rows[i].address, rows[i].hex);
    g_assert_cmpuint (count_writes (bench), ==, i + 1);
  }
  g_assert_cmpuint (tb_sim_uhf_get_active (bench->sim, 0x65), ==, 150);
  g_assert_true (tb_config_reset (bench->job, NULL));
  g_assert_cmpuint (tb_sim_uhf_get_active (bench->sim, 0x65), ==, 0);
  g_assert_nonnull (
      strstr (bench->said->str, "Wiegand repeats: the vendor calls this unsupported"));
}

static void
test_out_of_range (void)
{
  static const char *const lines[] = {
    "power = 151",    "power = -1",      "power = 1.5",      "power =",
    "interval = 90",  "interval = 105",  "work-mode = 4",    "channels = 0",
    "channels = 51",  "channels = 9-2",  "antennas = 5",     "rate = 2400",
    "colour = green", "repeat-time = 0", "power=1\npower=2", "power = 1\ninterval = 5",
  };
  g_autoptr (TbBench) bench = tb_bench_new (&tb_protocol_uhf, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (lines); i++)
    assert_refused (bench, lines[i], TB_ERROR_INVALID);
  assert_refused (bench, "firmware = 0001", TB_ERROR_UNSUPPORTED);
  g_assert_cmpuint (tb_sim_count_exchanges (bench->sim), ==, 0);
}

static void
test_device_number (void)
{
  g_autoptr (TbBench) bench = tb_bench_new (&tb_protocol_uhf, NULL);

  tb_sim_set_address (bench->sim, 3);
  g_assert_false (tb_config_choose_address (bench->job, 4, NULL));
  g_assert_cmpuint (tb_reader_get_info (bench->reader)->address, ==, 0);
  g_assert_true (tb_config_choose_address (bench->job, 3, NULL));
  assert_refused (bench, "power = 1\ndevice-number = 9", TB_ERROR_UNCONFIRMED);
  g_assert_cmpuint (count_writes (bench), ==, 0);
  bench->answer = TRUE;
  assert_applies (bench, "device-number = 9");
  g_assert_true (tb_config_reset (bench->job, NULL));
  g_assert_cmpuint (tb_sim_get_address (bench->sim), ==, 9);
  g_assert_cmpuint (tb_reader_get_info (bench->reader)->address, ==, 9);
}

static gboolean
change_rate (TbBench *bench, GError **error)
{
  gboolean changed = apply (bench, "rate = 115200", error);

  if (changed)
    g_assert_cmpuint (tb_sim_get_baud (bench->sim), ==, 115200);
  if (tb_reader_get_lost (bench->reader) == NULL)
    g_assert_cmpuint (tb_reader_get_info (bench->reader)->baud, ==, tb_sim_get_baud (bench->sim));
  return changed;
}

/* At the fast rate the reader hears, and is not heard. */
static void
mute_when_fast (TbSim *sim, guint exchange, const TbMessage *request G_GNUC_UNUSED,
                gpointer user_data)
{
  tb_sim_set_fault_rate (sim, TB_FAULT_LOST, tb_sim_get_baud (sim) == 115200 ? 1 : 0);
}

static void
test_rate_rolled_back (gconstpointer data)
{
  const TbProtocol *protocol = data;
  g_autoptr (TbBench) bench = tb_bench_new (protocol, NULL);

  tb_sim_inject (bench->sim, TB_FAULT_UNHEARD, "set-baud", 0);
  assert_refused (bench, "rate = 115200", TB_ERROR_VERIFY);
  tb_sim_set_hook (bench->sim, mute_when_fast, NULL);
  assert_refused (bench, "rate = 115200", TB_ERROR_VERIFY);
  g_assert_cmpuint (tb_sim_get_baud (bench->sim), ==, protocol->baud);
  g_assert_cmpuint (tb_reader_get_info (bench->reader)->baud, ==, protocol->baud);
}

static void
test_profile (void)
{
  g_autoptr (TbBench) first = tb_bench_new (&tb_protocol_ls68, NULL);
  g_autoptr (TbBench) later = tb_bench_new (&tb_protocol_ls68, NULL);
  TbSighting card = tb_sighting_make (TB_CARD_MFC_1K, (const guint8 *) "\xB2\x5F\x20\xCF", 4);
  const TbReaderInfo *info = tb_reader_get_info (later->reader);
  g_autofree char *output = NULL;

  g_assert_true (tb_config_use_whole_profile (first->job, NULL));
  g_assert_cmpuint (tb_sim_count_exchanges (first->sim), ==, 0);
  assert_refused (first, "address = 5", TB_ERROR_UNSUPPORTED);
  assert_applies (first, "buzzer=off\nauto-scan=off\nuid-prefix=on\nuid-order=reversed\nrate=9600");

  g_assert_true (tb_config_use_whole_profile (later->job, NULL));
  g_assert_cmpuint (tb_sim_count_command (later->sim, "buzzer-off"), ==, 1);
  g_assert_cmpint (info->auto_scan, ==, TB_SWITCH_OFF);
  g_assert_cmpuint (tb_sim_get_baud (later->sim), ==, 9600);
  output = tb_config_uid_output (info, &card);
  g_assert_cmpstr (output, ==, "04CF205FB2");
  g_assert_true (tb_config_forget_profile (later->job, NULL));
  g_assert_null (tb_config_uid_output (info, &card));
}

static void
test_files (void)
{
  static const struct {
    const char *text;
    int code; /* -1 where it reads as a power of 120 */
  } rows[] = {
    { "Gate 1\r\nTagbench-Settings=1\r\n\r\nReader: UHF\r\n POWER\t120 # less\r\n", -1 },
    { "\xEF\xBB\xBFtagbench-settings = 1\nreader = \"uhf\"\npower ＝ １２０", -1 },
    { "tagbench-settings = 2\nreader = uhf\npower = 120\n", TB_ERROR_NEWER_FORMAT },
    { "tagbench-settings = 1\npower = 120\n", TB_ERROR_INVALID },
    { "tagbench-settings = 1\nreader = em125\n", TB_ERROR_UNSUPPORTED },
    { "power = 120\n", TB_ERROR_INVALID },
    { NULL, TB_ERROR_TOO_LARGE },
  };
  g_autofree char *large = g_strnfill (TB_CONFIG_FILE_MAX + 1, '\n');

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autofree char *path = tb_test_file ("a.conf", rows[i].text != NULL ? rows[i].text : large);
    g_autoptr (GError) error = NULL;
    TbSettings settings;

    if (tb_settings_load (path, &settings, &error))
      g_assert_cmpuint (tb_settings_get_named (&settings, "power"), ==, 120);
    g_assert_cmpint (error != NULL ? error->code : -1, ==, rows[i].code);
  }
}

static gboolean
write_eeprom (TbBench *bench, GError **error)
{
  g_autofree char *backup = NULL;
  TbEeprom before, present, wanted, saved;

  if (!tb_eeprom_read (bench->job, &before, error))
    return FALSE;
  wanted = present = before;
  memset (wanted.bytes + 0x58, 0xA5, 0x28);
  if (!tb_eeprom_write (bench->job, &present, &wanted, &backup, error))
    return FALSE;
  g_assert_true (tb_eeprom_load (backup, &saved, NULL));
  g_assert_cmpmem (saved.bytes, TB_EEPROM_SIZE, before.bytes, TB_EEPROM_SIZE);
  tb_assert_hex (saved.bytes + 0x30, 4, "00583F3F");
  g_assert_cmpmem (present.bytes, TB_EEPROM_SIZE, wanted.bytes, TB_EEPROM_SIZE);
  return TRUE;
}

static void
test_eeprom_guards (void)
{
  g_autoptr (TbBench) bench = tb_bench_new (&tb_protocol_ls68, NULL);
  g_autofree char *blocker = g_build_filename (g_get_user_data_dir (), "tagbench", NULL);
  g_autofree char *backup = NULL;
  TbEeprom present, wanted, planned;

  g_assert_true (tb_eeprom_read (bench->job, &present, NULL));
  wanted = present;
  wanted.bytes[0x2F] ^= 1;
  g_assert_false (tb_eeprom_write (bench->job, &present, &wanted, &backup, NULL));
  wanted.bytes[0x30] ^= 1;
  g_assert_true (tb_eeprom_plan_restore (&present, &wanted, &planned, NULL));
  g_assert_cmphex (planned.bytes[0x2F], ==, present.bytes[0x2F]);

  /* No backup, no write. */
  g_assert_cmpint (g_mkdir_with_parents (g_get_user_data_dir (), 0700), ==, 0);
  g_assert_true (g_file_set_contents (blocker, "", 0, NULL));
  g_assert_false (tb_eeprom_write (bench->job, &present, &planned, &backup, NULL));
  g_assert_cmpuint (tb_sim_count_command (bench->sim, "eeprom-write"), ==, 0);
  wanted.serial++;
  g_assert_false (tb_eeprom_plan_restore (&present, &wanted, &planned, NULL));
}

static void
assert_cli (TbSim *sim, int status, const char *command, const char *path)
{
  g_autoptr (TbCliRun) run = tb_test_cli_on (sim, "%s %s", command, path);

  g_test_message ("%s: %s", command, run->err);
  g_assert_cmpint (run->status, ==, status);
}

static void
test_cli (void)
{
  g_autoptr (TbSim) one = tb_sim_new (&tb_protocol_uhf);
  g_autoptr (TbSim) other = tb_sim_new (&tb_protocol_uhf);
  g_autoptr (TbSim) ls68 = tb_sim_new (&tb_protocol_ls68);
  g_autofree char *path = tb_test_path ("gate.conf");
  g_autoptr (TbCliRun) power = NULL;

  assert_cli (one, 2, "config set power=151", "");
  g_assert_cmpuint (tb_sim_count_exchanges (one), ==, 0);
  assert_cli (one, 0, "config set power=120 channels=1-10 relay=on buzzer=off", "");
  g_assert_false (tb_sim_uhf_get_buzzer (one));
  g_assert_true (tb_sim_uhf_get_relay (one));
  assert_cli (one, 0, "config save", path);
  assert_cli (other, 1, "config compare", path);
  assert_cli (ls68, 2, "config apply", path);
  assert_cli (other, 0, "config apply --reset", path);
  assert_cli (other, 0, "config compare", path);
  g_assert_cmpuint (tb_sim_uhf_get_active (other, 0x93), ==, 0x03);
  power = tb_test_cli_on (other, "config get power");
  g_assert_cmpstr (tb_cli_run_string (power, 0, "name"), ==, "power");
  g_assert_cmpint (tb_cli_run_int (power, 0, "value"), ==, 120);

  assert_cli (ls68, 2, "eeprom write 002F 0000", "");
  assert_cli (ls68, 0, "eeprom read", path);
  assert_cli (ls68, 0, "eeprom write 0070 CAFE", "");
  assert_cli (ls68, 0, "eeprom restore", path);
  g_assert_cmpuint (tb_sim_count_command (ls68, "eeprom-write"), ==, 2);
}

static gboolean
read_all (TbBench *bench, GError **error)
{
  guint8 memory[256];
  TbSettings settings;

  if (!tb_config_read (bench->job, NULL, &settings, error))
    return FALSE;
  for (gsize i = 0; i < sizeof memory; i++)
    memory[i] = tb_sim_uhf_get_stored (bench->sim, i);
  g_assert_cmpuint (tb_settings_count (&settings), ==, 23);
  g_assert_cmphex (tb_settings_get_named (&settings, "product-id"), ==, 0x38323230FF);
  TB_SETTINGS_FOREACH (&settings, parameter)
    if (parameter->keeping == TB_KEPT_IN_READER)
      g_assert_cmpuint (tb_settings_get (&settings, parameter), ==,
                        tb_parameter_load (parameter, memory));
  return TRUE;
}

static gboolean
set_and_reset (TbBench *bench, GError **error)
{
  if (!apply (bench, "power = 100\nchannels = 1-8", error))
    return FALSE;
  assert_stored (bench->sim, 0x65, "64");
  assert_stored (bench->sim, 0x92, "FF000000000000");
  if (!tb_config_reset (bench->job, error))
    return FALSE;
  g_assert_cmpuint (tb_sim_uhf_get_active (bench->sim, 0x65), ==, 100);
  return TRUE;
}

static void
save_profile (TbBench *bench)
{
  g_autoptr (TbBench) earlier = tb_bench_new (&tb_protocol_ls68, NULL);

  assert_applies (earlier, "buzzer=off\nauto-scan=off\nuid-prefix=on\nrate=9600");
}

static gboolean
use_profile (TbBench *bench, GError **error)
{
  const TbReaderInfo *info = tb_reader_get_info (bench->reader);
  gboolean used = tb_config_use_whole_profile (bench->job, error);

  if (used) {
    g_assert_cmpuint (tb_sim_count_command (bench->sim, "buzzer-off"), >, 0);
    g_assert_cmpint (info->auto_scan, ==, TB_SWITCH_OFF);
    g_assert_true (info->uid_style.prefix);
    g_assert_cmpuint (tb_sim_get_baud (bench->sim), ==, 9600);
  }
  if (tb_reader_get_lost (bench->reader) == NULL)
    g_assert_cmpuint (info->baud, ==, tb_sim_get_baud (bench->sim));
  return used;
}

static const TbMatrixJob jobs[] = {
  { "/config/faults/read", &tb_protocol_uhf, .only_reads = TRUE, .run = read_all },
  { "/config/faults/set-and-reset", &tb_protocol_uhf, .run = set_and_reset },
  { "/config/faults/rate/uhf", &tb_protocol_uhf, .run = change_rate },
  { "/config/faults/rate/ls68", &tb_protocol_ls68, .run = change_rate },
  { "/config/faults/profile", &tb_protocol_ls68, .prepare = save_profile, .run = use_profile },
  { "/config/faults/eeprom", &tb_protocol_ls68, .run = write_eeprom },
};

int
main (int argc, char **argv)
{
  tb_test_init_in_memory (&argc, &argv);
  g_test_add_func ("/config/addresses", test_addresses);
  g_test_add_func ("/config/out-of-range", test_out_of_range);
  g_test_add_func ("/config/device-number", test_device_number);
  g_test_add_data_func ("/config/rolled-back/uhf", &tb_protocol_uhf, test_rate_rolled_back);
  g_test_add_data_func ("/config/rolled-back/ls68", &tb_protocol_ls68, test_rate_rolled_back);
  g_test_add_func ("/config/profile", test_profile);
  g_test_add_func ("/config/files", test_files);
  g_test_add_func ("/config/eeprom-guards", test_eeprom_guards);
  g_test_add_func ("/config/cli", test_cli);
  for (gsize i = 0; i < G_N_ELEMENTS (jobs); i++)
    tb_matrix_add (&jobs[i]);
  return g_test_run ();
}
