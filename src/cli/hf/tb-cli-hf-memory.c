/* read and write. */
#include "card/hf/tb-lines.h"
#include "card/hf/tb-sri.h"
#include "cli/hf/tb-cli-hf.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/hf/tb-em4x05.h"
#include "jobs/hf/tb-hf-icode.h"

#define BLOCKS_MAX 256

static gboolean
starts_with (GBytes *uid, guint8 first)
{
  return g_bytes_get_size (uid) == 8 && *(const guint8 *) g_bytes_get_data (uid, NULL) == first;
}

/* Cards with 8-byte UIDs can be picked out from among others. */
static TbCardImage *
find_by_uid (TbJob *job, GBytes *uid, GError **error)
{
  gsize size = 0;
  const guint8 *bytes = g_bytes_get_data (uid, &size);

  if (starts_with (uid, 0xD0))
    return tb_sri_image_new (bytes);
  if (starts_with (uid, 0xE0))
    return tb_icode_find_uid (job, bytes, error);
  g_autoptr (TbCardImage) card = tb_hf_find (job, TB_FAMILY_OTHER, error);

  if (card == NULL || (card->uid_size == size && memcmp (card->uid, bytes, size) == 0))
    return g_steal_pointer (&card);
  g_autofree char *found = tb_hex_spaced (card->uid, card->uid_size);

  tb_fail (error, TB_ERROR_CARD_CHANGED, _ ("The card on the reader is %s, not the one of --uid."),
           found);
  return NULL;
}

static TbCardImage *
find_card (TbCli *cli, TbJob **job, GError **error)
{
  const char *typed = tb_cli_option (cli, "uid");
  g_autoptr (GBytes) uid = typed != NULL ? tb_hex_parse (typed, error) : NULL;

  if (typed != NULL && uid == NULL)
    return NULL;
  *job = tb_cli_job (cli, error);
  if (*job == NULL)
    return NULL;
  g_autoptr (TbCardImage) card =
      uid != NULL ? find_by_uid (*job, uid, error) : tb_hf_find (*job, TB_FAMILY_OTHER, error);

  if (card == NULL || card->type != TB_CARD_GEN2)
    return g_steal_pointer (&card);
  tb_fail (error, TB_ERROR_INVALID, _ ("Name a bank: --bank reserved, epc, tid or user."));
  return NULL;
}

static char *
join_blocks (const TbCardImage *image, guint first, guint count)
{
  GString *joined = g_string_new (NULL);

  for (guint index = first; index < first + count; index++) {
    g_autofree char *hex = tb_card_image_block_hex (image, index);

    g_string_append (joined, hex);
  }
  return g_string_free (joined, FALSE);
}

static void
add_row (GString *lines, const TbCardImage *image, guint index)
{
  g_autofree char *hex = tb_card_image_block_hex (image, index);
  g_autofree char *summary = tb_memory_summary (image, index);

  tb_lines_add (lines, "%3u ", tb_card_image_block_number (image, index));
  for (const char *pair = hex; *pair != '\0'; pair += 2)
    g_string_append_printf (lines, " %.2s", pair);
  g_string_append (lines, "  ");
  for (guint offset = 0; offset < image->block_size; offset++) {
    char letter = (char) tb_card_image_block (image, index)[offset];

    g_string_append_c (lines, g_ascii_isprint (letter) ? letter : '.');
  }
  if (summary != NULL)
    g_string_append_printf (lines, "  %s", summary);
}

/* `before` is nullable. */
static void
print_blocks (TbCli *cli, const TbCardImage *image, const TbCardImage *before, guint number,
              guint count)
{
  JsonObject *object = tb_cli_hf_card_object (image);
  g_autoptr (GString) lines = g_string_new (NULL);
  guint first = 0;

  tb_memory_index_of (image, number, &first, NULL);
  g_autofree char *data = join_blocks (image, first, count);
  g_autofree char *old = before != NULL ? join_blocks (before, first, count) : NULL;

  json_object_set_int_member (object, "block", number);
  json_object_set_string_member (object, "data", data);
  for (guint index = first; index < first + count; index++)
    add_row (lines, image, index);
  if (old != NULL) {
    json_object_set_string_member (object, "before", old);
    tb_lines_add (lines, _ ("Written and read back. Before, it held %s."), old);
  }
  tb_cli_print (cli, object, "%s", lines->str);
}

gboolean
tb_cli_hf_read (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (TbKeys) keys = tb_cli_keys (cli, error);
  TbJob *job = NULL;
  gint64 count = 1;
  guint number = 0;

  if (keys == NULL || !tb_cli_hf_block_number (arguments[0], &number, error) ||
      !tb_cli_number (cli, "count", 1, BLOCKS_MAX, &count, error))
    return FALSE;
  g_autoptr (TbCardImage) card = find_card (cli, &job, error);

  if (card == NULL)
    return FALSE;
  g_autoptr (TbCardImage) image =
      card->type == TB_CARD_EM4X05
          ? tb_em4x05_read_blocks (job, card, number, count, error)
          : tb_hf_read_blocks (job, TB_FAMILY_OTHER, keys, card, number, count, error);

  if (image != NULL)
    print_blocks (cli, image, NULL, number, count);
  return image != NULL;
}

gboolean
tb_cli_hf_write (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autofree char *typed = g_strjoinv (" ", (GStrv) arguments + 1);
  g_autoptr (TbKeys) keys = tb_cli_keys (cli, error);
  g_autoptr (TbHfWriting) writing = NULL;
  guint number = 0, count = 0;
  TbJob *job = NULL;

  if (keys == NULL || !tb_cli_hf_block_number (arguments[0], &number, error) ||
      !tb_write_check_text (typed, error))
    return FALSE;
  g_autoptr (TbCardImage) card = find_card (cli, &job, error);
  g_autoptr (TbCardImage) wanted = card != NULL ? tb_card_image_copy (card) : NULL;

  if (card == NULL || !tb_write_place_text (wanted, number, typed, &count, error) ||
      !tb_hf_write (job, keys, card, wanted, TB_WRITE_STRICT, &writing, error))
    return FALSE;
  print_blocks (cli, writing->after, writing->before, number, count);
  return TRUE;
}
