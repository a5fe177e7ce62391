#include "cli/uhf/tb-cli-uhf.h"

#include "core/tb-i18n.h"

gboolean
tb_cli_uhf_password (TbCli *cli, guint32 *password, GError **error)
{
  return tb_gen2_password_parse (tb_cli_option (cli, "password"), password, error);
}

JsonObject *
tb_cli_uhf_epc_object (const TbEpc *epc)
{
  JsonObject *object = json_object_new ();
  g_autofree char *key = NULL;
  TbEpcInfo info;

  tb_json_set_hex (object, "epc", epc->bytes, epc->size);
  if (!tb_epc_decode (epc, &info, NULL))
    return object;
  json_object_set_string_member (object, "scheme", info.scheme);
  json_object_set_string_member (object, "uri", info.uri);
  json_object_set_string_member (object, "tag_uri", info.tag_uri);
  if (info.key_name != NULL) {
    key = g_ascii_strdown (info.key_name, -1);
    json_object_set_string_member (object, key, info.key);
  }
  if (info.serial[0] != '\0')
    json_object_set_string_member (object, "serial", info.serial);
  return object;
}

static gboolean
names_bank (TbCli *cli, const TbProtocol *protocol)
{
  return protocol == &tb_protocol_uhf || tb_cli_option (cli, "bank") != NULL;
}

/* clang-format off */
#define PRODUCT_OPTIONS \
  { "gtin", "GTIN", N_ ("The product’s barcode number") }, \
  { "company-digits", "N", N_ ("How many digits its GS1 company prefix has, 6 to 12") }, \
  { "filter", "N", N_ ("The filter value, 0 to 7; the default is 1, a retail item") }
#define SERIAL_OPTION { "serial", "TEXT", N_ ("The serial number") }
#define LEDGER_OPTION { "ledger", "FILE", N_ ("The record of used serial numbers; the default is the window’s") }

const TbCliCommand tb_cli_uhf_commands[] = {
  { .name = "inventory", .summary = N_ ("Counts UHF tags"),
    .examples = "inventory --seconds 5\ninventory --seconds 10 --expect delivery.xlsx --export count.csv",
    .options = TB_CLI_OPTIONS (
        { "seconds", "S", N_ ("How long to count; without it, until Ctrl+C") },
        { "method", "M", N_ ("auto, poll, fetch or listen") },
        { "expect", "FILE", N_ ("Checks against a list of EPCs; exit 1 where they differ") },
        { "export", "FILE", N_ ("Also saves the table, as .csv or .xlsx") }),
    .run = tb_cli_uhf_inventory },
  { .name = "read", .arguments = "WORD", .min_arguments = 1, .max_arguments = 1,
    .summary = N_ ("Reads words of a UHF tag’s --bank"), .examples = "read 0 --bank tid --count 6",
    .options = TB_CLI_OPTIONS ({ "count", "N", N_ ("How many words") }),
    .applies = names_bank, .run = tb_cli_uhf_read },
  { .name = "write", .arguments = "WORD HEX", .min_arguments = 2, .max_arguments = TB_CLI_ANY,
    .summary = N_ ("Writes words of a UHF tag’s --bank, and reads them back"),
    .examples = "write 0 CAFE0001 --bank user", .applies = names_bank, .run = tb_cli_uhf_write },
  { .name = "lock", .summary = N_ ("Locks a UHF tag’s --bank, which may also be kill, access, all or a list"),
    .examples = "lock --bank epc --password 12345678\nlock --bank user,access --permanent --password 12345678",
    .options = TB_CLI_OPTIONS ({ "permanent", NULL, N_ ("For good; the LS68 only") }),
    .applies = names_bank, .run = tb_cli_uhf_lock },
  { .name = "unlock", .summary = N_ ("Unlocks a UHF tag’s --bank, which may also be kill, access, all or a list"),
    .examples = "unlock --bank epc --password 12345678",
    .options = TB_CLI_OPTIONS ({ "permanent", NULL, N_ ("For good; the LS68 only") }),
    .run = tb_cli_uhf_unlock },
  { .name = "kill", .summary = N_ ("Destroys a UHF tag; --password is its kill password"),
    .examples = "kill --password 87654321", .run = tb_cli_uhf_kill },
  { .name = "epc write", .arguments = "[HEX|URI]", .max_arguments = TB_CLI_ANY,
    .summary = N_ ("Writes an EPC, given as it is or as a GTIN and serial number"),
    .examples = "epc write 3074257BF7194E4000001A85\nepc write --gtin 80614141123458 --company-digits 7 --serial 6789",
    .options = TB_CLI_OPTIONS (PRODUCT_OPTIONS, SERIAL_OPTION, LEDGER_OPTION), .run = tb_cli_uhf_write_epc },
  { .name = "epc run", .summary = N_ ("Gives each tag presented the next unused serial number of a GTIN"),
    .examples = "epc run --gtin 80614141123458 --company-digits 7 --from 1000 --count 50",
    .options = TB_CLI_OPTIONS (PRODUCT_OPTIONS,
        { "from", "N", N_ ("The lowest serial number to give; the default is 1") },
        { "count", "N", N_ ("How many tags; without it, until Ctrl+C") }, LEDGER_OPTION),
    .run = tb_cli_uhf_run },
  { .name = "epc encode", .arguments = "[URI]", .max_arguments = 1,
    .summary = N_ ("Works out an EPC, with no reader"),
    .examples = "epc encode --gtin 80614141123458 --company-digits 7 --serial 6789",
    .options = TB_CLI_OPTIONS (PRODUCT_OPTIONS, SERIAL_OPTION), .run = tb_cli_uhf_encode },
  { .name = "epc tid", .arguments = "EPC", .min_arguments = 1, .max_arguments = TB_CLI_ANY,
    .summary = N_ ("Reads the TID of the tag with this EPC"),
    .examples = "epc tid 3074257BF7194E4000001A85", .run = tb_cli_uhf_tid },
  { .name = "epc password", .arguments = "access|kill HEX", .min_arguments = 2, .max_arguments = 2,
    .summary = N_ ("Sets a UHF tag’s access or kill password"),
    .examples = "epc password access 12345678", .run = tb_cli_uhf_set_password },
  { .name = "epc initialise", .summary = N_ ("Has the UHF reader initialise a tag"),
    .examples = "epc initialise", .run = tb_cli_uhf_initialise },
  { .name = "explain epc", .arguments = "HEX", .min_arguments = 1, .max_arguments = TB_CLI_ANY,
    .summary = N_ ("Decodes an EPC to its URI and GS1 key"),
    .examples = "explain epc 3074257BF7194E4000001A85", .run = tb_cli_uhf_explain_epc },
  { .name = "explain tid", .arguments = "HEX", .min_arguments = 1, .max_arguments = TB_CLI_ANY,
    .summary = N_ ("Names the maker and chip of a TID"),
    .examples = "explain tid E2801160", .run = tb_cli_uhf_explain_tid },
  { 0 },
};
/* clang-format on */
