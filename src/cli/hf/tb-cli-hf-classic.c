/* wallet, trailer, and what explains a Classic card's bytes. */
#include "card/hf/tb-iso14443.h"
#include "card/hf/tb-lines.h"
#include "cli/hf/tb-cli-hf.h"
#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/hf/tb-hf-classic.h"

#define LAST_SECTOR 39

static gboolean
parse_action (const char *const *arguments, TbWalletAction *action, GError **error)
{
  static const char *const names[] = {
    [TB_WALLET_BALANCE] = "balance",
    [TB_WALLET_INIT] = "init",
    [TB_WALLET_ADD] = "add",
    [TB_WALLET_SUBTRACT] = "subtract",
  };

  for (*action = 0; *action < G_N_ELEMENTS (names); (*action)++)
    if (g_str_equal (arguments[0], names[*action]) &&
        (arguments[2] == NULL) == (*action == TB_WALLET_BALANCE))
      return TRUE;
  return tb_fail (error, TB_ERROR_INVALID,
                  _ ("Use wallet balance BLOCK, or wallet init, add or subtract BLOCK AMOUNT."));
}

gboolean
tb_cli_hf_wallet (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (TbKeys) keys = tb_cli_keys (cli, error);
  TbWalletAction action = TB_WALLET_BALANCE;
  gint64 amount = 0;
  gint32 balance = 0;
  guint block = 0;

  if (keys == NULL || !parse_action (arguments, &action, error) ||
      !tb_cli_hf_block_number (arguments[1], &block, error) ||
      (arguments[2] != NULL &&
       !tb_number_parse (arguments[2], action == TB_WALLET_INIT ? G_MININT32 : 1, G_MAXINT32,
                         _ ("An amount"), &amount, error)) ||
      !tb_wallet_check (action, block, amount, error))
    return FALSE;
  TbJob *job = tb_cli_job (cli, error);

  if (job == NULL || !tb_wallet_run (job, keys, NULL, action, block, amount, &balance, NULL, error))
    return FALSE;
  JsonObject *object = json_object_new ();

  json_object_set_int_member (object, "block", block);
  json_object_set_int_member (object, "balance", balance);
  tb_cli_print (cli, object, _ ("Balance: %d"), balance);
  return TRUE;
}

/* Three bytes, perhaps with the free byte after them; or four codes of three bits. */
static gboolean
parse_access (const char *text, guint8 bytes[3], GError **error)
{
  g_auto (GStrv) parts = g_regex_split_simple ("[\\s,]+", text, 0, 0);
  g_autoptr (GBytes) hex = NULL;
  guint8 codes[4];
  guint count = 0;

  for (; count < 4 && parts[count] != NULL; count++) {
    if (strlen (parts[count]) != 3 || strspn (parts[count], "01") != 3)
      break;
    codes[count] = g_ascii_strtoull (parts[count], NULL, 2);
  }
  if (count == 4 && parts[count] == NULL) {
    tb_classic_access_encode (codes, bytes);
    return TRUE;
  }
  hex = tb_hex_parse (text, NULL);
  if (hex == NULL || g_bytes_get_size (hex) != 4)
    return tb_hex_parse_exact (text, bytes, 3, _ ("The access value"), error);
  memcpy (bytes, g_bytes_get_data (hex, NULL), 3);
  return TRUE;
}

static void
add_access (JsonObject *object, const guint8 codes[4])
{
  JsonArray *bits = json_array_new ();
  g_autofree char *finality = tb_classic_access_finality (codes);
  guint8 bytes[3];

  for (guint group = 0; group < 4; group++)
    json_array_add_string_element (bits, tb_classic_code_bits (codes[group]));
  tb_classic_access_encode (codes, bytes);
  tb_json_set_hex (object, "access", bytes, sizeof bytes);
  json_object_set_array_member (object, "bits", bits);
  json_object_set_boolean_member (object, "final", finality != NULL);
}

gboolean
tb_cli_hf_explain_access (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autofree char *typed = g_strjoinv (" ", (GStrv) arguments);
  g_autoptr (GError) fault = NULL;
  guint8 bytes[3], codes[4];

  if (!parse_access (typed, bytes, error))
    return FALSE;
  if (!tb_classic_access_check (bytes, codes, &fault))
    return tb_fail (error, TB_ERROR_VERIFY, "%s", fault->message);
  g_autofree char *hex = tb_hex_spaced (bytes, sizeof bytes);
  g_autoptr (GString) lines = g_string_new (hex);
  JsonObject *object = json_object_new ();

  for (guint group = 0; group < TB_CLASSIC_TRAILER_GROUP; group++) {
    g_autofree char *name = tb_classic_group_name (0, group);

    tb_lines_add (lines, "%s  %s  %s", name, tb_classic_code_bits (codes[group]),
                  tb_classic_data_words (codes[group]));
  }
  tb_lines_add (lines, "%s  %s  %s", _ ("Trailer"),
                tb_classic_code_bits (codes[TB_CLASSIC_TRAILER_GROUP]),
                tb_classic_trailer_words (codes[TB_CLASSIC_TRAILER_GROUP]));
  tb_lines_take (lines, tb_classic_access_finality (codes));
  tb_lines_take (lines, g_strdup (tb_classic_access_caution (codes)));
  add_access (object, codes);
  tb_cli_print (cli, object, "%s", lines->str);
  return TRUE;
}

static void
print_trailer (TbCli *cli, const TbCardImage *image, guint sector)
{
  guint trailer = tb_classic_trailer_of (sector);
  g_autofree char *hex = tb_card_image_block_hex (image, trailer);
  g_autofree char *words = tb_memory_explain (image, trailer);
  JsonObject *object = tb_cli_hf_card_object (image);
  guint8 codes[4];

  json_object_set_int_member (object, "block", trailer);
  json_object_set_string_member (object, "data", hex);
  if (tb_classic_sector_codes (image, sector, codes))
    add_access (object, codes);
  tb_cli_print (cli, object, "%.12s %.6s %.2s %s\n%s", hex, hex + 12, hex + 18, hex + 20, words);
}

/* Leaves `key` NULL where the option was not given. */
static gboolean
parse_new_key (TbCli *cli, const char *option, guint8 **key, GError **error)
{
  const char *text = tb_cli_option (cli, option);

  if (text == NULL)
    return TRUE;
  *key = g_malloc (TB_CLASSIC_KEY_SIZE);
  return tb_hex_parse_exact (text, *key, TB_CLASSIC_KEY_SIZE, _ ("A key"), error);
}

gboolean
tb_cli_hf_trailer (TbCli *cli, const char *const *arguments, GError **error)
{
  const char *access = tb_cli_option (cli, "access");
  g_autoptr (TbKeys) keys = tb_cli_keys (cli, error);
  g_autoptr (TbHfWriting) writing = NULL;
  g_autoptr (TbCardImage) image = NULL;
  g_autofree guint8 *key_a = NULL;
  g_autofree guint8 *key_b = NULL;
  guint8 bytes[3], codes[4];
  gint64 sector = 0;

  if (keys == NULL ||
      !tb_number_parse (arguments[0], 0, LAST_SECTOR, _ ("A sector"), &sector, error) ||
      !parse_new_key (cli, "new-key-a", &key_a, error) ||
      !parse_new_key (cli, "new-key-b", &key_b, error) ||
      (access != NULL &&
       !(parse_access (access, bytes, error) && tb_classic_access_check (bytes, codes, error))))
    return FALSE;
  TbJob *job = tb_cli_job (cli, error);

  if (job == NULL)
    return FALSE;
  if (key_a == NULL && key_b == NULL && access == NULL)
    image = tb_hf_read_blocks (job, TB_FAMILY_CLASSIC, keys, NULL, tb_classic_trailer_of (sector),
                               1, error);
  else if (tb_classic_set_trailer (job, keys, NULL, sector, key_a, access != NULL ? codes : NULL,
                                   key_b, &writing, error))
    image = g_steal_pointer (&writing->after);
  if (image != NULL)
    print_trailer (cli, image, sector);
  return image != NULL;
}

gboolean
tb_cli_hf_explain_atqa (TbCli *cli, const char *const *arguments, GError **error)
{
  guint8 atqa[2];

  return tb_cli_hf_bytes (arguments, atqa, sizeof atqa, _ ("ATQA"), error) &&
         tb_cli_hf_print_words (cli, "atqa", atqa, sizeof atqa,
                                tb_atqa_explain (tb_get_be (atqa, sizeof atqa)));
}

gboolean
tb_cli_hf_explain_sak (TbCli *cli, const char *const *arguments, GError **error)
{
  guint8 sak;

  return tb_cli_hf_bytes (arguments, &sak, 1, _ ("SAK"), error) &&
         tb_cli_hf_print_words (cli, "sak", &sak, 1, tb_sak_explain (sak));
}
