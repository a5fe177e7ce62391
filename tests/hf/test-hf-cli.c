/* The real program, against a simulated LS68 on a pseudo-terminal. */
#include "support/tb-test-cli.h"
#include "tb-test-hf.h"

typedef struct {
  const char *arguments;
  int status;
  const char *says; /* in standard output for status 0, else in either stream */
} Step;

typedef struct {
  const char *path, *model;
  Step steps[9];
} Session;

/* clang-format off */
static const Session sessions[] = {
  { "/hf/cli/classic", "mfc1k-used", {
    { "write 0x5 " DATA_BLOCK, 0, "\"block\":5,\"data\":\"" DATA_BLOCK "\",\"before\":\"" ZERO_BLOCK },
    { "write 6 CAFE????????????????????????????", 0, "\"data\":\"CAFE0000" },
    { "read 5 --count 2", 0, "\"data\":\"" DATA_BLOCK "CAFE00" },
    { "read 12", 1, "No key opens sector 3" },
    { "read 15 --key A:A0A1A2A3A4A5", 0, "\"A0A1A2A3A4A578778869????????????\"" },
    { "read 63 --count 2", 2, "past the end" },
    { "write 5 00 --key FFFF", 2, "A key" },
    { "write 5 " ZERO_BLOCK " --uid 01020304", 1, "not the one" } } },
  { "/hf/cli/trailer", "mfc1k", {
    { "write 7 FFFFFFFFFFFF00000069FFFFFFFFFFFF --yes", 2, "inconsistent" },
    { "send 0303 000103 FFFFFFFFFFFF00000069FFFFFFFFFFFF --yes", 2, "contradict" },
    { "trailer 1 --access FF0781 --yes", 2, "inconsistent" },
    { "trailer 1 --new-key-a A0A1A2A3A4A5", 2, "--yes" },
    { "trailer 1", 0, FACTORY_TRAILER },
    { "trailer 1 --new-key-a A0A1A2A3A4A5 --access 100,100,100,011 --yes", 0, "A0A1A2A3A4A578778869FFFFFFFFFFFF" },
    { "explain access 48 77 8B", 0, "\"bits\":[\"110\",\"110\",\"100\",\"011\"]" },
    { "explain access 8007FF", 1, "inconsistent" } } },
  { "/hf/cli/wallet", "mfc1k", {
    { "wallet balance 4", 1, "not a wallet" },
    { "wallet init 4 100", 0, "\"balance\":100" },
    { "wallet subtract 4 30", 0, "\"balance\":70" },
    { "wallet add 4 2147483648", 2, "amount" },
    { "wallet add 4", 2, "AMOUNT" },
    { "wallet init 7 1", 2, "trailer" } } },
  { "/hf/cli/ntag", "ntag215", {
    { "ntag set-password --new-password 12345678 --from 16 --reads --yes", 0, "\"guarded_from\":16" },
    { "read 16", 1, "needs the card’s password" },
    { "write 16 01020304 --password 12345678", 0, "\"data\":\"01020304\"" },
    { "ntag authenticate --password 12345679", 1, "refused" },
    { "ntag remove-password --password 12345678 --yes", 0, "\"guarded\":false" },
    { "ntag info", 0, "\"version\":\"0004040201001103\"" },
    { "read 133", 0, "\"????????\"" } } },
  { "/hf/cli/cpu", "cpu-used", {
    { "apdu 00 A4 00 00 02 3F 00", 0, "A503880101\",\"sw\":\"9000\"" },
    { "apdu 00A40000020006 00B0000004", 1, "\"sw\":\"6982\"" },
    { "apdu 00A40000020006 00B0000004 --cpu-key FFFFFFFFFFFFFFFF", 0, "\"data\":\"446F6F72\"" },
    { "apdu 800E0000", 2, "--yes" },
    { "send 0703 800E0000", 2, "--yes" },
    { "apdu 00A40000029999 800E0000 --cpu-key FFFFFFFFFFFFFFFF --yes", 1, "was not sent" },
    { "cpu authenticate --cpu-key 0000000000000000", 1, "\"tries_left\":2" },
    { "cpu info", 0, "\"ats\":\"1078" } } },
  { "/hf/cli/icode", "icode", {
    { "write 14 0102030405060708", 0, "\"uid\":\"E0040100364A6617\"" },
    { "read 0 --count 16 --uid E0040100364A6617", 0, "0102030405060708\"" },
    { "lock 14", 2, "--yes" },
    { "lock 14 --yes", 0, "\"locked\":[14]" },
    { "write 14 00000000", 1, "locked" },
    { "icode write afi C2", 0, "\"afi\":\"C2\"" },
    { "lock afi --yes", 0, "\"afi\":\"C2\"" },
    { "icode write afi 00", 1, "refused" } } },
  { "/hf/cli/sri", "sri512", {
    { "sri list", 0, "\"uid\":\"D00218472788818E\"" },
    { "write 5 10000000", 2, "goes down to 16" },
    { "write 5 10000000 --yes --uid D00218472788818E", 0, "\"before\":\"FEFFFFFF\"" },
    { "read 255", 0, "\"block\":255" },
    { "read 15 --count 241", 2, "past the end" } } },
  { "/hf/cli/em4x05", "em4x05", {
    { "read 5 --count 2", 0, "\"data\":\"000000005F800100\"" },
    { "read 2", 1, "Block 2" },
    { "write 5 01020304", 2, "EM4x05" } } },
  { "/hf/cli/gen2", "gen2", { { "read 0", 2, "--bank" } } },
  { "/hf/cli/resident-id", "resident-id", { { "resident-id", 0, "\"uid\":\"1169D001B0E69A31\"" } } },
};
/* clang-format on */

static void
test_session (gconstpointer data)
{
  const Session *session = data;
  g_autoptr (TbSim) sim = tb_sim_new (&tb_protocol_ls68);
  g_autoptr (TbSimCard) card = tb_sim_card_create (session->model, 0);

  tb_sim_put (sim, card);
  for (const Step *step = session->steps; step->arguments != NULL; step++) {
    g_autoptr (TbCliRun) run = tb_test_cli_on (sim, "%s", step->arguments);
    g_autofree char *said = g_strconcat (run->out, step->status != 0 ? run->err : NULL, NULL);

    if (run->status != step->status || strstr (said, step->says) == NULL)
      g_error ("%s: exit %d\n%s%s", step->arguments, run->status, run->out, run->err);
  }
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  ADD_ROWS (sessions, test_session);
  return g_test_run ();
}
