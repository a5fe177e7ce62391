/* ntag, icode, lock, sri and resident-id. */
#include "card/dump/tb-signature.h"
#include "card/hf/tb-lines.h"
#include "cli/hf/tb-cli-hf.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/hf/tb-hf-icode.h"
#include "jobs/hf/tb-hf-ntag.h"
#include "jobs/hf/tb-hf-sri.h"

static JsonObject *
card_with_locks (const TbCardImage *image)
{
  JsonObject *object = tb_cli_hf_card_object (image);
  JsonArray *locked = json_array_new ();

  for (guint index = 0; index < image->n_blocks; index++)
    if (tb_memory_is_locked (image, index) && !tb_memory_is_fixed (image, index))
      json_array_add_int_element (locked, index);
  json_object_set_int_member (object, "blocks", image->n_blocks);
  json_object_set_array_member (object, "locked", locked);
  return object;
}

static GString *
heading (const TbCardImage *image)
{
  TbSighting card = tb_sighting_make (image->type, image->uid, image->uid_size);
  GString *lines = g_string_new (NULL);

  tb_lines_take (lines, tb_sighting_to_string (&card));
  return lines;
}

static gboolean
print_ntag (TbCli *cli, const TbCardImage *image)
{
  JsonObject *object = card_with_locks (image);
  TbNtagGuard guard = tb_ntag_guard (image);
  g_autoptr (GString) lines = heading (image);

  if (image->has_version) {
    tb_json_set_hex (object, "version", image->version, sizeof image->version);
    tb_lines_take (lines, tb_ntag_version_explain (image->version));
  }
  if (image->has_signature) {
    const char *signer = tb_signature_verify_image (image);

    tb_json_set_hex (object, "signature", image->signature, sizeof image->signature);
    json_object_set_boolean_member (object, "valid", signer != NULL);
    tb_lines_take (lines, tb_signature_describe (signer));
  }
  for (guint page = TB_NTAG_LOCK_PAGE; page <= TB_NTAG_CC_PAGE; page++)
    if (tb_card_image_is_block_known (image, page))
      tb_lines_take (lines, tb_memory_explain (image, page));
  tb_lines_take (lines, tb_ntag_guard_explain (image));
  if (guard.known)
    json_object_set_boolean_member (object, "guarded", guard.first_page < image->n_blocks);
  if (guard.known && guard.first_page < image->n_blocks) {
    json_object_set_int_member (object, "guarded_from", guard.first_page);
    json_object_set_boolean_member (object, "reads_guarded", guard.reads);
  }
  tb_cli_print (cli, object, "%s", lines->str);
  return TRUE;
}

gboolean
tb_cli_hf_ntag_info (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (TbKeys) keys = tb_cli_keys (cli, error);
  TbJob *job = keys != NULL ? tb_cli_job (cli, error) : NULL;
  g_autoptr (TbCardImage) image = job != NULL ? tb_ntag_read_info (job, keys, error) : NULL;

  return image != NULL && print_ntag (cli, image);
}

static gboolean
need_password (TbCli *cli, const char *option, guint8 *password, GError **error)
{
  const char *text = tb_cli_option (cli, option);

  if (text == NULL)
    return tb_fail (error, TB_ERROR_INVALID, _ ("Give the password with --%s."), option);
  return tb_hex_parse_exact (text, password, TB_PASSWORD_SIZE, _ ("A password"), error);
}

gboolean
tb_cli_hf_ntag_authenticate (TbCli *cli, const char *const *arguments, GError **error)
{
  guint8 password[TB_PASSWORD_SIZE], pack[2];
  TbJob *job = need_password (cli, "password", password, error) ? tb_cli_job (cli, error) : NULL;

  if (job == NULL || !tb_ntag_authenticate (job, NULL, password, pack, error))
    return FALSE;
  g_autofree char *hex = tb_hex (pack, sizeof pack);

  tb_cli_print (cli, tb_json_strings ("pack", hex, NULL),
                _ ("The card accepted the password, and answered %s."), hex);
  return TRUE;
}

gboolean
tb_cli_hf_ntag_set_password (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (TbKeys) keys = tb_cli_keys (cli, error);
  g_autoptr (TbHfWriting) writing = NULL;
  gint64 first_page = TB_NTAG_FIRST_USER_PAGE;
  guint8 password[TB_PASSWORD_SIZE];

  if (keys == NULL || !need_password (cli, "new-password", password, error) ||
      !tb_cli_number (cli, "from", 0, G_MAXUINT8, &first_page, error))
    return FALSE;
  TbJob *job = tb_cli_job (cli, error);

  return job != NULL &&
         tb_ntag_set_password (job, keys, NULL, password, first_page, tb_cli_flag (cli, "reads"),
                               &writing, error) &&
         print_ntag (cli, writing->after);
}

gboolean
tb_cli_hf_ntag_remove_password (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (TbKeys) keys = tb_cli_keys (cli, error);
  g_autoptr (TbHfWriting) writing = NULL;
  TbJob *job = keys != NULL ? tb_cli_job (cli, error) : NULL;

  return job != NULL && tb_ntag_remove_password (job, keys, NULL, &writing, error) &&
         print_ntag (cli, writing->after);
}

/* Takes `image`; NULL is a failure. */
static gboolean
print_icode (TbCli *cli, TbCardImage *image)
{
  if (image == NULL)
    return FALSE;
  JsonObject *object = card_with_locks (image);
  g_autoptr (GString) lines = heading (image);

  tb_json_set_hex (object, "afi", &image->afi, 1);
  tb_json_set_hex (object, "dsfid", &image->dsfid, 1);
  tb_lines_take (lines, tb_icode_explain (image));
  tb_cli_print (cli, object, "%s", lines->str);
  tb_card_image_free (image);
  return TRUE;
}

/* Connects, and reads the card with all its locks, so that what is printed later is complete. */
static TbCardImage *
read_icode (TbCli *cli, TbJob **job, GError **error)
{
  *job = tb_cli_job (cli, error);
  return *job != NULL ? tb_icode_read_info (*job, NULL, error) : NULL;
}

gboolean
tb_cli_hf_icode_info (TbCli *cli, const char *const *arguments, GError **error)
{
  TbJob *job = NULL;

  return print_icode (cli, read_icode (cli, &job, error));
}

static gboolean
names_field (const char *text, TbIcodeField *field)
{
  *field = g_ascii_strcasecmp (text, "afi") == 0 ? TB_ICODE_AFI : TB_ICODE_DSFID;
  return *field == TB_ICODE_AFI || g_ascii_strcasecmp (text, "dsfid") == 0;
}

gboolean
tb_cli_hf_icode_write (TbCli *cli, const char *const *arguments, GError **error)
{
  TbJob *job = NULL;
  TbIcodeField field;
  guint8 value;

  if (!names_field (arguments[0], &field))
    return tb_fail (error, TB_ERROR_INVALID, _ ("Name what to write: afi or dsfid."));
  if (!tb_hex_parse_exact (arguments[1], &value, 1, field == TB_ICODE_AFI ? _ ("AFI") : _ ("DSFID"),
                           error))
    return FALSE;
  g_autoptr (TbCardImage) card = read_icode (cli, &job, error);

  return card != NULL && print_icode (cli, tb_icode_write_field (job, card, field, value, error));
}

gboolean
tb_cli_hf_lock (TbCli *cli, const char *const *arguments, GError **error)
{
  TbJob *job = NULL;
  TbIcodeField field;
  gboolean is_field = names_field (arguments[0], &field);
  guint block = 0;

  if (!is_field && !tb_cli_hf_block_number (arguments[0], &block, error))
    return FALSE;
  g_autoptr (TbCardImage) card = read_icode (cli, &job, error);

  return card != NULL &&
         print_icode (cli, is_field ? tb_icode_lock_field (job, card, field, error)
                                    : tb_icode_lock_block (job, card, block, error));
}

gboolean
tb_cli_hf_sri_list (TbCli *cli, const char *const *arguments, GError **error)
{
  TbJob *job = tb_cli_job (cli, error);
  g_autoptr (GArray) cards = job != NULL ? tb_sri_list (job, error) : NULL;

  if (cards == NULL)
    return FALSE;
  for (guint i = 0; i < cards->len; i++)
    tb_cli_print_sighting (cli, &g_array_index (cards, TbSighting, i));
  return cards->len > 0 || tb_fail (error, TB_ERROR_NO_CARD,
                                    _ ("No card answers; hold one 1 to 3 cm above the antenna."));
}

gboolean
tb_cli_hf_resident_id (TbCli *cli, const char *const *arguments, GError **error)
{
  TbJob *job = tb_cli_job (cli, error);
  TbSighting card;

  if (job == NULL || !tb_resident_id_read (job, &card, error))
    return FALSE;
  tb_cli_print_sighting (cli, &card);
  return TRUE;
}
