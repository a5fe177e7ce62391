/* The commands that explain or read one animal tag, and those for its blocks. */
#include "card/animal/tb-animal-origin.h"
#include "cli/animal/tb-cli-animal.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/animal/tb-animal-blocks.h"

static void
print_tag (TbCli *cli, const TbFdxb *tag)
{
  TbAnimalText id = tb_animal_id_text (tb_animal_id_of (tag));
  g_autofree char *origin = tb_animal_origin (tag->country);
  g_autofree char *crc = g_strdup_printf ("%04X", tb_fdxb_crc (tag));
  g_autofree char *extra = g_strdup_printf ("%06X", tag->extra);
  JsonObject *object =
      tb_json_strings ("type", "fdxb", "id", id.text, "national", id.text + strlen (id.text) - 12,
                       "origin", origin, "crc", tag->detail >= TB_FDXB_HAS_CRC ? crc : NULL, NULL);
  TbTagFact facts[TB_TAG_FACTS_MAX];
  guint8 telegram[16];

  json_object_set_int_member (object, "country", tag->country);
  if (tag->detail >= TB_FDXB_HAS_FLAGS) {
    json_object_set_boolean_member (object, "animal", tag->animal);
    json_object_set_boolean_member (object, "data_block", tag->data_block);
    json_object_set_int_member (object, "reserved", tag->reserved);
    json_object_set_int_member (object, "retags", tb_animal_tag_retags (tag));
  }
  if (tag->detail >= TB_FDXB_HAS_TELEGRAM) {
    tb_fdxb_to_telegram (tag, telegram);
    tb_json_set_hex (object, "telegram", telegram, sizeof telegram);
    json_object_set_string_member (object, "extra", extra);
  }
  tb_cli_print (cli, object, "%s  %s", id.text, origin);
  for (guint i = 0, count = tb_animal_tag_facts (tag, facts); i < count; i++)
    tb_cli_say (cli, "  %s: %s", facts[i].label, facts[i].value);
}

gboolean
tb_cli_animal_explain (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autofree char *text = g_strjoinv (" ", (char **) arguments);
  gboolean assumed;
  TbFdxb tag;

  if (!tb_animal_tag_parse (text, &tag, error))
    return FALSE;
  assumed = tag.detail < TB_FDXB_HAS_FLAGS;
  tag.detail = TB_FDXB_HAS_TELEGRAM;
  print_tag (cli, &tag);
  if (assumed)
    tb_cli_say (cli,
                _ ("The digits do not give the flags: these are those of a plain animal tag."));
  return TRUE;
}

gboolean
tb_cli_animal_read (TbCli *cli, const char *const *arguments, GError **error)
{
  const char *mode_name = tb_cli_option (cli, "mode");
  TbReadMode mode = TB_READ_TELEGRAM;
  TbJob *job;
  TbFdxb tag;

  if (mode_name != NULL && !tb_read_mode_parse (mode_name, &mode, error))
    return FALSE;
  job = tb_cli_job (cli, error);
  if (job == NULL || !tb_animal_read (job, mode, &tag, error))
    return FALSE;
  print_tag (cli, &tag);
  return TRUE;
}

static TbJob *
prepare (TbCli *cli, const char *block, gint64 count, guint allowed, TbTagAccess *access,
         TbAnimalBlocks *blocks, GError **error)
{
  gint64 first;

  if (!tb_number_parse (block, 0, G_MAXINT, _ ("A block number"), &first, error) ||
      !tb_animal_blocks_init (blocks, first, count, allowed, error) ||
      !tb_tag_access_init (access, tb_cli_option (cli, "password"), error))
    return NULL;
  return tb_cli_job (cli, error);
}

static void
print_blocks (TbCli *cli, const TbAnimalBlocks *blocks, gsize size)
{
  guint first = g_bit_nth_lsf (blocks->set, -1);
  const guint8 *data = (const guint8 *) blocks->data + first * TB_ANIMAL_BLOCK_SIZE;
  g_autofree char *hex = tb_hex_spaced (data, size);
  JsonObject *object = json_object_new ();

  json_object_set_int_member (object, "block", first);
  tb_json_set_hex (object, "data", data, size);
  tb_cli_print (cli, object, "%3u  %s", first, hex);
}

gboolean
tb_cli_animal_read_blocks (TbCli *cli, const char *const *arguments, GError **error)
{
  TbAnimalBlocks blocks;
  TbTagAccess access;
  gint64 count = 1;
  TbJob *job;

  if (!tb_cli_number (cli, "count", 1, TB_ANIMAL_BLOCKS, &count, error))
    return FALSE;
  job = prepare (cli, arguments[0], count, TB_ANIMAL_READABLE_BLOCKS, &access, &blocks, error);
  if (job == NULL || !tb_animal_read_blocks (job, &access, &blocks, error))
    return FALSE;
  print_blocks (cli, &blocks, count * TB_ANIMAL_BLOCK_SIZE);
  return TRUE;
}

gboolean
tb_cli_animal_write_blocks (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autofree char *hex = g_strjoinv (" ", (char **) arguments + 1), *old = NULL;
  g_autoptr (GBytes) data = tb_hex_parse (hex, error);
  TbAnimalBlocks blocks, before;
  TbTagAccess access;
  gsize size, offset;
  TbJob *job;

  if (data == NULL)
    return FALSE;
  size = g_bytes_get_size (data);
  if (size == 0 || size % TB_ANIMAL_BLOCK_SIZE != 0)
    return tb_fail (error, TB_ERROR_INVALID, _ ("Give 4 bytes for each block of an animal tag."));
  job = prepare (cli, arguments[0], (gint64) size / TB_ANIMAL_BLOCK_SIZE, TB_ANIMAL_WRITABLE_BLOCKS,
                 &access, &blocks, error);
  if (job == NULL)
    return FALSE;
  offset = g_bit_nth_lsf (blocks.set, -1) * TB_ANIMAL_BLOCK_SIZE;
  memcpy ((guint8 *) blocks.data + offset, g_bytes_get_data (data, NULL), size);
  if (!tb_animal_write_blocks (job, &access, &blocks, &before, error))
    return FALSE;
  print_blocks (cli, &blocks, size);
  old = tb_hex_spaced ((const guint8 *) before.data + offset, size);
  tb_cli_say (cli, _ ("Written and read back. It held %s before."), old);
  return TRUE;
}
