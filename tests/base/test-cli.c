/* The command line's contract: names, JSON keys and exit codes. */
#include "support/tb-test-cli.h"

typedef struct {
  const char *name, *arguments;
  int status;
  const char *printed; /* on standard output for a success, else on standard error */
} Case;

#define DEMO "--port demo: --json "

static const Case cases[] = {
  { "scan/ls68", DEMO "scan", 0, "{\"type\":\"mfc1k\",\"uid\":\"B25F20CF\"}\n" },
  { "scan/em125", "scan --reader=em125 " DEMO, 0,
    "{\"type\":\"em4100\",\"uid\":\"0200B09744\",\"decimal\":\"0011573060\","
    "\"wiegand26\":\"176,38724\"}\n" },
  { "scan/animal134", DEMO "--reader animal134 scan", 0,
    "\"id\":\"546081050664983\",\"country\":546,\"national\":\"081050664983\"" },
  { "scan/rw134", DEMO "--reader rw134 scan", 0, "{\"type\":\"fdxb\",\"id\":\"123112233445566\"" },
  { "scan/uhf", DEMO "--reader uhf scan", 0, "{\"type\":\"gen2\",\"epc\":\"AABB30" },
  { "listen", "--count 1 " DEMO "--reader em125 listen", 0, "\"uid\":\"0200B09744\"" },
  { "listen/too-few", DEMO "--reader rw134 listen --count 1 --seconds 0.05", 1, "0 of 1" },
  { "send", DEMO "--reader ls68 send 0x0A,0x01", 0,
    "\"tx\":\"5555000000030A0108\",\"rx\":\"55550000000600D1373F558A\"" },
  { "send/raw", DEMO "--reader em125 send --raw AA 01 01 85 85 BB", 0, "\"rx\":\"AA0106000200B0" },
  { "send/bad-hex", "--port /nowhere send 0A 0G", 2, "G" },
  { "send/silence", DEMO "--reader ls68 --timeout 20 send --raw 00", 3, "did not answer" },
  { "send/unconfirmed", DEMO "--reader uhf send 86 00 00 12345678", 2, "--yes" },
  { "call", DEMO "call eeprom-read address=0x30 length=2", 0, "\"fields\":{\"data\":\"0058\"}" },
  { "call/unknown", DEMO "call fly", 2, "fly" },
  { "call/missing-field", DEMO "call eeprom-read length=2", 2, "address" },
  { "call/auto-scan", DEMO "call a-find", 1, "auto-scan-off" },
  { "commands", "commands --reader em125 --json", 0, "\"name\":\"read-id\",\"code\":\"85\"" },
  { "em4100", "explain em4100 02 00 b0 97 44 --json", 0,
    "\"decimal\":\"0011573060\",\"wiegand26\":\"176,38724\"" },
  { "em4100/short", "explain em4100 0200", 2, "10 hex digits" },
  { "help", "--help", 0, "Examples:" },
  { "help/command", "listen --help", 0, "--seconds S" },
  { "usage/none", "", 2, "--help" },
  { "usage/command", "fly", 2, "fly" },
  { "usage/group", "explain", 2, "em4100" },
  { "usage/option", "scan --fly", 2, "--fly" },
  { "usage/foreign-option", DEMO "scan --raw", 2, "--raw" },
  { "usage/value", "scan --port", 2, "--port" },
  { "usage/reader", DEMO "scan --reader ls69", 2, "ls68" },
  { "usage/no-port", "scan", 2, "--port" },
  { "port/missing", "scan --port no-such-port", 3, "does not exist" },
  { "failure/one-line", DEMO "--reader uhf kill --password 87654321", 2, "again. Tags" },
  { "failure/no-folder", DEMO "scan --capture nowhere/a.pcapng", 1, "folder does not exist" },
  { "simulate/fault", "simulate --fault lost=2", 2, "lost=2" },
  { "simulate/card", "simulate --reader em125 --card mfc1k", 2, "em125" },
};

static void
test_case (gconstpointer data)
{
  const Case *row = data;
  g_autoptr (TbCliRun) run = tb_test_cli ("%s", row->arguments);
  const char *output = row->status == 0 ? run->out : run->err;

  g_assert_cmpint (run->status, ==, row->status);
  if (strstr (output, row->printed) == NULL)
    g_error ("“%s” is not in: %s", row->printed, output);
  if (row->status != 0)
    g_assert_true (strchr (run->err, '\n') == run->err + strlen (run->err) - 1);
}

static void
test_simulate (gconstpointer data)
{
  const TbProtocol *protocol = data;
  g_autofree char *arguments = g_strconcat ("simulate --reader ", protocol->name, NULL);
  g_autoptr (GSubprocess) server = tb_test_cli_spawn (arguments);
  g_autoptr (GDataInputStream) lines =
      g_data_input_stream_new (g_subprocess_get_stdout_pipe (server));
  g_autofree char *port = g_data_input_stream_read_line (lines, NULL, NULL, NULL);
  g_autoptr (TbCliRun) served =
      tb_test_cli ("scan --json --timeout 20000 --port %s --reader %s", port, protocol->name);
  g_autoptr (TbCliRun) demo = tb_test_cli (DEMO "scan --reader %s", protocol->name);

  g_subprocess_send_signal (server, SIGINT);
  g_assert_true (g_subprocess_wait_check (server, NULL, NULL));
  g_assert_cmpint (served->status, ==, 0);
  g_assert_cmpstr (served->out, ==, demo->out);
}

static void
test_no_card (void)
{
  for (const TbProtocol *const *protocol = tb_protocols; *protocol != NULL; protocol++) {
    g_autoptr (TbSim) sim = tb_sim_new (*protocol);
    g_autoptr (TbCliRun) run = tb_test_cli_on (sim, "scan");

    g_assert_cmpint (run->status, ==, 1);
    g_assert_cmpstr (run->out, ==, "");
  }
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *path = g_strconcat ("/cli/", cases[i].name, NULL);

    g_test_add_data_func (path, &cases[i], test_case);
  }
  for (const TbProtocol *const *protocol = tb_protocols; *protocol != NULL; protocol++) {
    g_autofree char *path = g_strconcat ("/cli/on-a-terminal/", (*protocol)->name, NULL);

    g_test_add_data_func (path, *protocol, test_simulate);
  }
  g_test_add_func ("/cli/no-card", test_no_card);
  return g_test_run ();
}
