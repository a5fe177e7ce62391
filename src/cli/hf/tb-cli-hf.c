#include "cli/hf/tb-cli-hf.h"

#include "core/tb-hex.h"
#include "core/tb-i18n.h"

JsonObject *
tb_cli_hf_card_object (const TbCardImage *card)
{
  JsonObject *object = tb_json_strings ("type", tb_card_info (card->type)->id, NULL);

  tb_json_set_hex (object, "uid", card->uid, card->uid_size);
  return object;
}

gboolean
tb_cli_hf_bytes (const char *const *arguments, guint8 *bytes, gsize size, const char *what,
                 GError **error)
{
  g_autofree char *typed = g_strjoinv (" ", (GStrv) arguments);

  return tb_hex_parse_exact (typed, bytes, size, what, error);
}

gboolean
tb_cli_hf_block_number (const char *text, guint *number, GError **error)
{
  gint64 parsed = 0;

  if (!tb_number_parse (text, 0, G_MAXUINT8, _ ("A block number"), &parsed, error))
    return FALSE;
  *number = parsed;
  return TRUE;
}

gboolean
tb_cli_hf_print_words (TbCli *cli, const char *key, const guint8 *bytes, gsize size, char *words)
{
  JsonObject *object = json_object_new ();

  tb_json_set_hex (object, key, bytes, size);
  json_object_set_string_member (object, "explanation", words);
  tb_cli_print (cli, object, "%s", words);
  g_free (words);
  return TRUE;
}

/* clang-format off */
#define UID_OPTION { "uid", "HEX", N_ ("Only the card with this UID; picks one of several ICODE2 or SRI512") }
#define CPU_KEY_OPTIONS \
  { "cpu-key", "HEX", N_ ("A key of 8 or 16 bytes, for external authentication") }, \
  { "key-id", "N", N_ ("That key’s number on the card; the default is 0") }
#define HEX_ARGUMENTS .arguments = "HEX", .min_arguments = 1, .max_arguments = TB_CLI_ANY

const TbCliCommand tb_cli_hf_commands[] = {
  { .name = "read", .arguments = "BLOCK", .min_arguments = 1, .max_arguments = 1,
    .summary = N_ ("Reads blocks or pages of a Classic, NTAG, ICODE2, SRI512 or EM4x05"),
    .examples = "read 4 --count 3\nread 12 --key A:A0A1A2A3A4A5\nread 16 --password 12345678",
    .options = TB_CLI_OPTIONS ({ "count", "N", N_ ("How many blocks") }, UID_OPTION), .run = tb_cli_hf_read },
  { .name = "write", .arguments = "BLOCK HEX", .min_arguments = 2, .max_arguments = TB_CLI_ANY,
    .summary = N_ ("Writes whole blocks or pages, and reads them back; ?? keeps a byte"),
    .examples = "write 4 00112233445566778899AABBCCDDEEFF\nwrite 8 CAFE????",
    .options = TB_CLI_OPTIONS (UID_OPTION), .run = tb_cli_hf_write },
  { .name = "wallet", .arguments = "init|balance|add|subtract BLOCK [AMOUNT]", .min_arguments = 2, .max_arguments = 3,
    .summary = N_ ("Works with a Classic value block"),
    .examples = "wallet init 10 100\nwallet subtract 10 25\nwallet balance 10", .run = tb_cli_hf_wallet },
  { .name = "trailer", .arguments = "SECTOR", .min_arguments = 1, .max_arguments = 1,
    .summary = N_ ("Shows a Classic sector’s keys and access, or changes those that are given"),
    .examples = "trailer 1\ntrailer 1 --new-key-a A0A1A2A3A4A5 --new-key-b B0B1B2B3B4B5 --access 787788",
    .options = TB_CLI_OPTIONS (
        { "new-key-a", "HEX", N_ ("The new key A") }, { "new-key-b", "HEX", N_ ("The new key B") },
        { "access", "HEX", N_ ("Three access bytes, or four codes such as 100,100,100,011") }),
    .run = tb_cli_hf_trailer },
  { .name = "ntag info", .summary = N_ ("Shows an NTAG’s version, signature, locks and protection"),
    .examples = "ntag info", .run = tb_cli_hf_ntag_info },
  { .name = "ntag authenticate", .summary = N_ ("Tries --password once"),
    .examples = "ntag authenticate --password 12345678", .run = tb_cli_hf_ntag_authenticate },
  { .name = "ntag set-password", .summary = N_ ("Guards pages with --new-password; --password is the present one"),
    .examples = "ntag set-password --new-password 12345678 --from 16 --reads",
    .options = TB_CLI_OPTIONS (
        { "new-password", "HEX", N_ ("The new password") },
        { "from", "PAGE", N_ ("The first guarded page; the default is 4") },
        { "reads", NULL, N_ ("Guards reading as well as writing") }),
    .run = tb_cli_hf_ntag_set_password },
  { .name = "ntag remove-password", .summary = N_ ("Guards nothing, and puts the factory password back"),
    .examples = "ntag remove-password --password 12345678", .run = tb_cli_hf_ntag_remove_password },
  { .name = "apdu", .arguments = "HEX…", .min_arguments = 1, .max_arguments = TB_CLI_ANY,
    .summary = N_ ("Activates a CPU card, sends each APDU, and deactivates it"),
    .examples = "apdu 00A40000023F00\napdu 00A40000020006 00B0000000 --cpu-key FFFFFFFFFFFFFFFF",
    .options = TB_CLI_OPTIONS (CPU_KEY_OPTIONS), .run = tb_cli_hf_apdu },
  { .name = "cpu info", .summary = N_ ("Shows a CPU card’s ATS"), .examples = "cpu info", .run = tb_cli_hf_cpu_info },
  { .name = "cpu authenticate", .summary = N_ ("Tries --cpu-key once"),
    .examples = "cpu authenticate --cpu-key FFFFFFFFFFFFFFFF",
    .options = TB_CLI_OPTIONS (CPU_KEY_OPTIONS), .run = tb_cli_hf_cpu_authenticate },
  { .name = "icode info", .summary = N_ ("Shows an ICODE2’s system information and locked blocks"),
    .examples = "icode info", .run = tb_cli_hf_icode_info },
  { .name = "icode write", .arguments = "afi|dsfid HEX", .min_arguments = 2, .max_arguments = 2,
    .summary = N_ ("Writes an ICODE2’s AFI or DSFID, and reads it back"),
    .examples = "icode write afi C2", .run = tb_cli_hf_icode_write },
  { .name = "lock", .arguments = "BLOCK|afi|dsfid", .min_arguments = 1, .max_arguments = 1,
    .summary = N_ ("Locks a block, the AFI or the DSFID of an ICODE2 for good"),
    .examples = "lock 5\nlock afi", .run = tb_cli_hf_lock },
  { .name = "sri list", .summary = N_ ("Lists every SRI512 in the field"), .examples = "sri list", .run = tb_cli_hf_sri_list },
  { .name = "resident-id", .summary = N_ ("Reads a resident ID card’s serial number"),
    .examples = "resident-id", .run = tb_cli_hf_resident_id },
  { .name = "explain access", HEX_ARGUMENTS, .summary = N_ ("Decodes three Classic access bytes, or works them out from four codes"),
    .examples = "explain access FF0780\nexplain access 100,100,100,011", .run = tb_cli_hf_explain_access },
  { .name = "explain atqa", HEX_ARGUMENTS, .summary = N_ ("Decodes an ATQA, high byte first"),
    .examples = "explain atqa 0044", .run = tb_cli_hf_explain_atqa },
  { .name = "explain sak", HEX_ARGUMENTS, .summary = N_ ("Decodes a SAK"),
    .examples = "explain sak 08", .run = tb_cli_hf_explain_sak },
  { .name = "explain ats", HEX_ARGUMENTS, .summary = N_ ("Decodes an ATS"),
    .examples = "explain ats 0578809002", .run = tb_cli_hf_explain_ats },
  { .name = "explain sw", HEX_ARGUMENTS, .summary = N_ ("Gives a status word in words"),
    .examples = "explain sw 6A82", .run = tb_cli_hf_explain_sw },
  { .name = "explain tlv", HEX_ARGUMENTS, .summary = N_ ("Shows BER-TLV as a tree"),
    .examples = "explain tlv 6F05A503880101", .run = tb_cli_hf_explain_tlv },
  { 0 },
};
/* clang-format on */
