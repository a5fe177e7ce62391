/* Tagbench's own format: "Name: value" lines that hold every card whole. */
#include "store/dump/tb-dump-private.h"

#define VERSION 1

static const char *const bank_keys[TB_N_BANKS] = { "Reserved words", "EPC words", "TID words",
                                                   "User words" };

const char *
tb_dump_type_word (TbCardType type)
{
  if (type == TB_CARD_MFC_MINI)
    return "mfcmini";
  return type == TB_CARD_MFC_2K ? "mfc2k" : tb_card_info (type)->id;
}

TbCardType
tb_dump_type_for_word (const char *word)
{
  for (TbCardType type = 0; type < TB_CARD_N_TYPES; type++)
    if (g_ascii_strcasecmp (word, tb_dump_type_word (type)) == 0)
      return type;
  return TB_CARD_OTHER;
}

static TbCardType
read_type (TbFields *fields)
{
  const char *word = tb_fields_require (fields, "Card");
  TbCardType type = tb_dump_type_for_word (word);

  if (tb_card_info (type)->block_size == 0)
    tb_fields_fail (fields, "Card", TB_ERROR_UNSUPPORTED,
                    _ ("“%s” is not a kind of memory card that Tagbench knows."), word);
  return type;
}

static gboolean
is_possible_size (TbCardType type, guint n_blocks)
{
  if (type == TB_CARD_ULTRALIGHT) {
    g_autoptr (TbCardImage) chip = tb_dump_new_ntag (NULL, n_blocks);

    return chip != NULL && chip->type == type && chip->n_blocks == n_blocks;
  }
  if (type == TB_CARD_ICODE)
    return n_blocks <= 256;
  return type == TB_CARD_GEN2 || n_blocks == tb_card_info (type)->n_blocks;
}

TbCardImage *
tb_dump_read_native (TbFields *fields, TbDumpSource *source)
{
  guint version = 0, n_blocks = 0, words = 0;

  tb_fields_require (fields, "Version");
  tb_fields_number (fields, "Version", 1, G_MAXINT, &version);
  if (version > VERSION)
    tb_fields_fail (fields, "Version", TB_ERROR_NEWER_FORMAT,
                    _ ("This version of the format is newer than Tagbench; update Tagbench."));

  TbCardType type = read_type (fields);

  tb_fields_number (fields, "Blocks", 1, TB_DUMP_BLOCKS_MAX, &n_blocks);
  if (n_blocks == 0 || !is_possible_size (type, n_blocks))
    tb_fields_fail (fields, "Blocks", TB_ERROR_INVALID, _ ("No such card has this size."));
  if (!tb_fields_check (fields, NULL))
    return NULL;

  TbCardImage *image = tb_card_image_new (type, n_blocks);

  tb_fields_read_uid (fields, image);
  tb_fields_read_details (fields, image);
  tb_fields_hex (fields, "Locked", image->locked, n_blocks);
  for (TbBank bank = 0; type == TB_CARD_GEN2 && bank < TB_N_BANKS; bank++) {
    tb_fields_number (fields, bank_keys[bank], 0, n_blocks, &image->bank_words[bank]);
    words += image->bank_words[bank];
  }
  if (type == TB_CARD_GEN2 && words != n_blocks)
    tb_fields_fail (fields, "Blocks", TB_ERROR_INVALID,
                    _ ("The four banks do not add up to the tag’s size."));
  source->absent_blocks = tb_fields_read_blocks (fields, "Block", image, n_blocks);
  return image;
}

gboolean
tb_dump_write_native (const TbCardImage *image, GString *out)
{
  g_string_append_printf (out, "Filetype: %s\nVersion: %d\nCard: %s\n", TB_DUMP_NATIVE_MAGIC,
                          VERSION, tb_dump_type_word (image->type));
  tb_fields_put (out, "UID", image->uid, NULL, image->uid_size);
  if (image->has_atqa)
    tb_fields_put_anticollision (out, image);
  if (image->has_version)
    tb_fields_put (out, "Mifare version", image->version, NULL, sizeof image->version);
  if (image->has_signature)
    tb_fields_put (out, "Signature", image->signature, NULL, sizeof image->signature);
  if (tb_card_info (image->type)->family == TB_FAMILY_NTAG)
    tb_fields_put_counters (out, image);
  if (image->type == TB_CARD_ICODE)
    tb_fields_put_vicinity (out, image);
  if (!tb_all_bytes_are (image->locked, image->n_blocks, 0))
    tb_fields_put (out, "Locked", image->locked, NULL, image->n_blocks);
  for (TbBank bank = 0; image->type == TB_CARD_GEN2 && bank < TB_N_BANKS; bank++)
    g_string_append_printf (out, "%s: %u\n", bank_keys[bank], image->bank_words[bank]);
  g_string_append_printf (out, "Blocks: %u\n", image->n_blocks);
  tb_fields_put_blocks (out, "Block", image, image->n_blocks, TRUE);
  return image->n_blocks > 0;
}
