/* The one-line meaning of a request. */
#include "protocol/tb-explain.h"
#include "support/tb-test.h"

static void
test_requests (void)
{
  const struct {
    const TbProtocol *protocol;
    const char *command;
    const TbArg *args;
    const char *summary;
  } cases[] = {
    { &tb_protocol_ls68, "m1-read", TB_ARGS (TB_NUM ("sector", 0), TB_NUM ("block", 1)),
      "Read block: Sector 0, Block 1" },
    { &tb_protocol_ls68, "m1-read",
      TB_ARGS (TB_TEXT ("addressing", "absolute"), TB_NUM ("block", 60)), "Read block: Block 60" },
    { &tb_protocol_ls68, "m1-read",
      TB_ARGS (TB_TEXT ("addressing", "absolute"), TB_NUM ("sector", 2), TB_NUM ("block", 60)),
      "Read block: Absolute, Sector 2, Block 60" },
    { &tb_protocol_ls68, "m1-authenticate",
      TB_ARGS (TB_TEXT ("addressing", "absolute"), TB_NUM ("block", 9)),
      "Authenticate: Block 9, Key A" },
    { &tb_protocol_ls68, "eeprom-read", TB_ARGS (TB_NUM ("address", 0x60), TB_NUM ("length", 32)),
      "Read EEPROM: Address 0x60, Length 32" },
    { &tb_protocol_uhf, "read",
      TB_ARGS (TB_TEXT ("bank", "user"), TB_NUM ("address", 32), TB_NUM ("words", 1)),
      "Read words: User, Address 32, Words 1" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    const TbCommand *command = tb_protocol_command (cases[i].protocol, cases[i].command);
    g_autoptr (TbMessage) request =
        tb_message_new_request (cases[i].protocol, 0, command, cases[i].args, &error);

    g_assert_no_error (error);

    g_autofree char *summary = tb_explain_message (request);

    g_assert_cmpstr (summary, ==, cases[i].summary);
  }
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  g_test_add_func ("/log/summary/requests", test_requests);
  return g_test_run ();
}
