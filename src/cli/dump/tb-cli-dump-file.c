/* The commands for dump files. */
#include "cli/dump/tb-cli-dump.h"

#include "card/dump/tb-compare.h"
#include "card/dump/tb-ndef-area.h"
#include "card/dump/tb-signature.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"

TbCardImage *
tb_cli_dump_load (const char *path, TbDumpFormat *format, GError **error)
{
  TbDumpSource source = { 0 };
  TbCardImage *image = tb_dump_load (path, &source, error);
  g_autofree char *warning = tb_dump_source_warning (&source);

  if (warning != NULL)
    tb_cli_warn ("%s", warning);
  if (format != NULL)
    *format = source.format;
  return image;
}

gboolean
tb_cli_dump_save (TbCli *cli, const TbCardImage *image, const char *path, GError **error)
{
  g_autoptr (TbDumpExport) export = tb_dump_export (image, path, error);

  if (export == NULL ||
      (export->loss != NULL &&
       !tb_cli_confirm (cli, _ ("Save in this format anyway?"), export->loss, error)) ||
      !tb_dump_export_write (export, path, error))
    return FALSE;
  if (export->loss != NULL)
    tb_cli_warn ("%s", export->loss);
  if (export->remark != NULL)
    tb_cli_warn ("%s", export->remark);
  return TRUE;
}

JsonObject *
tb_cli_dump_object (const TbCardImage *image)
{
  JsonObject *object = tb_json_strings ("type", tb_card_info (image->type)->id, NULL);

  tb_json_set_hex (object, "uid", image->uid, image->uid_size);
  if (image->type == TB_CARD_GEN2)
    tb_json_set_hex (object, "epc", image->uid, image->uid_size);
  json_object_set_int_member (object, "unknown_bytes", tb_card_image_count_unknown (image));
  return object;
}

static void
add_blocks (const TbCardImage *image, JsonObject *object, GString *text)
{
  JsonArray *blocks = json_array_new ();

  for (guint index = 0; index < image->n_blocks; index++) {
    g_autofree char *hex = tb_card_image_block_hex (image, index);
    g_autofree char *title = tb_memory_group_title (image, index);
    g_autofree char *summary = tb_memory_summary (image, index);
    guint number = tb_card_image_block_number (image, index);

    if (image->type == TB_CARD_SRI512 && number == TB_SRI_SYSTEM_BLOCK)
      json_object_set_string_member (object, "system_block", hex);
    else
      json_array_add_string_element (blocks, hex);
    if (title != NULL)
      g_string_append_printf (text, "\n%s", title);
    g_string_append_printf (text, "\n%5u  %s%s%s", number, hex, summary != NULL ? "  " : "",
                            summary != NULL ? summary : "");
  }
  json_object_set_array_member (object, "blocks", blocks);
}

static void
add_meaning (const TbCardImage *image, JsonObject *object, GString *text)
{
  g_autoptr (GPtrArray) records = tb_ndef_read (image, NULL);

  if (image->has_signature) {
    const char *key = tb_signature_verify_image (image);
    g_autofree char *verdict = tb_signature_describe (key);

    tb_json_set_hex (object, "signature", image->signature, sizeof image->signature);
    json_object_set_boolean_member (object, "signature_valid", key != NULL);
    g_string_append_printf (text, "\n%s", verdict);
  }
  if (records == NULL)
    return;
  json_object_set_array_member (object, "ndef", tb_cli_ndef_array (records));
  for (guint i = 0; i < records->len; i++) {
    g_autofree char *content = tb_ndef_describe (records->pdata[i]);

    g_string_append_printf (text, "\nNDEF: %s", g_strdelimit (content, "\n", ' '));
  }
}

gboolean
tb_cli_dump_inspect (TbCli *cli, const char *const *arguments, GError **error)
{
  TbDumpFormat format;
  g_autoptr (TbCardImage) image = tb_cli_dump_load (arguments[0], &format, error);

  if (image == NULL)
    return FALSE;

  JsonObject *object = tb_cli_dump_object (image);
  g_autofree char *title = tb_image_title (image);
  g_autoptr (GString) text = g_string_new (NULL);

  json_object_set_string_member (object, "format", tb_dump_format_info (format)->id);
  json_object_set_boolean_member (object, "partial", tb_memory_count_gaps (image) > 0);
  add_meaning (image, object, text);
  add_blocks (image, object, text);
  tb_cli_print (cli, object, "%s (%s)%s", title, _ (tb_dump_format_info (format)->label),
                text->str);
  return TRUE;
}

gboolean
tb_cli_convert (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (TbCardImage) image = tb_cli_dump_load (arguments[0], NULL, error);

  if (image == NULL || !tb_cli_dump_save (cli, image, arguments[1], error))
    return FALSE;
  tb_cli_print (cli, tb_cli_dump_object (image), _ ("Saved as “%s”."), arguments[1]);
  return TRUE;
}

static void
print_difference (TbCli *cli, const TbCardImage *const sides[2], const TbBlockMatch *block)
{
  guint side = block->index[0] == TB_NO_BLOCK;
  g_autofree char *name = tb_image_block_name (sides[side], block->index[side]);
  g_autofree char *a = side == 0 ? tb_card_image_block_hex (sides[0], block->index[0]) : NULL;
  g_autofree char *b =
      block->index[1] != TB_NO_BLOCK ? tb_card_image_block_hex (sides[1], block->index[1]) : NULL;
  g_autoptr (GString) marks = g_string_new (NULL);
  JsonObject *object = tb_json_strings ("a", a, "b", b, NULL);

  json_object_set_int_member (object, "block",
                              tb_card_image_block_number (sides[side], block->index[side]));
  if (sides[side]->type == TB_CARD_GEN2)
    json_object_set_string_member (
        object, "bank", tb_bank_id (tb_gen2_image_bank (sides[side], block->index[side])));
  for (guint i = 0; i < sides[side]->block_size; i++)
    g_string_append (marks, block->bytes[i] == TB_DIFF_NONE ? "  " : "^^");
  tb_cli_print (cli, object, "%s\n  < %s\n  > %s\n    %s", name, a != NULL ? a : "",
                b != NULL ? b : "", g_strchomp (marks->str));
}

static gboolean
print_comparison (TbCli *cli, const TbCardImage *a, const TbCardImage *b, GError **error)
{
  const TbCardImage *const sides[] = { a, b };
  g_autoptr (TbComparison) comparison = tb_compare (a, b);
  g_autofree char *summary = tb_comparison_summary (comparison);

  for (guint i = 0; i < comparison->remarks->len; i++) {
    const char *remark = comparison->remarks->pdata[i];

    tb_cli_print (cli, tb_json_strings ("remark", remark, NULL), "%s", remark);
  }
  for (guint i = 0; i < comparison->blocks->len; i++)
    if (g_array_index (comparison->blocks, TbBlockMatch, i).match != TB_DIFF_NONE)
      print_difference (cli, sides, &g_array_index (comparison->blocks, TbBlockMatch, i));
  if (!tb_comparison_is_same (comparison))
    return tb_fail (error, TB_ERROR_VERIFY, _ ("The two are not the same. %s"), summary);
  tb_cli_say (cli, "%s", summary);
  return TRUE;
}

gboolean
tb_cli_diff (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (TbCardImage) a = tb_cli_dump_load (arguments[0], NULL, error);

  if (a == NULL)
    return FALSE;
  if (arguments[1] == NULL) {
    g_autoptr (TbAnyCard) card = tb_cli_dump_read (cli, a, NULL, error);

    return card != NULL && print_comparison (cli, a, card->image, error);
  }

  g_autoptr (TbCardImage) b = tb_cli_dump_load (arguments[1], NULL, error);

  return b != NULL && print_comparison (cli, a, b, error);
}

gboolean
tb_cli_explain_signature (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autofree char *hex = g_strjoinv (" ", (char **) arguments + 1);
  g_autoptr (GBytes) uid = tb_hex_parse (arguments[0], error);
  guint8 signature[TB_SIGNATURE_SIZE];

  if (uid == NULL ||
      !tb_hex_parse_exact (hex, signature, sizeof signature, _ ("A signature"), error))
    return FALSE;

  gsize size = g_bytes_get_size (uid);

  if (size != 7 && size != 8)
    return tb_fail (error, TB_ERROR_INVALID, _ ("A signed UID has 7 or 8 bytes, not %zu."), size);

  const char *key = tb_signature_verify (g_bytes_get_data (uid, NULL), size, signature);
  g_autofree char *verdict = tb_signature_describe (key);
  JsonObject *object = tb_json_strings ("key", key, NULL);

  json_object_set_boolean_member (object, "valid", key != NULL);
  tb_cli_print (cli, object, "%s", key != NULL ? verdict : _ ("Not valid"));
  return key != NULL || tb_fail (error, TB_ERROR_VERIFY, "%s", verdict);
}
