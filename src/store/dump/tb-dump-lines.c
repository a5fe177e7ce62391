/* The formats with a block of hex on each line: Proxmark3's .eml, and MIFARE Classic Tool's. */
#include "card/tb-classic.h"
#include "store/dump/tb-dump-private.h"

#define SECTORS_MAX 40

static gboolean
fail_line (guint index, const char *cause, GError **error)
{
  return tb_fail (error, TB_ERROR_INVALID, _ ("Line %u: %s"), index + 1, cause);
}

static gboolean
fail_block (guint index, guint block_size, GError **error)
{
  g_autofree char *cause = g_strdup_printf (_ ("A block must be %u hex digits."), block_size * 2);

  return fail_line (index, cause, error);
}

TbCardImage *
tb_dump_read_eml (char **lines, GError **error)
{
  g_autoptr (GByteArray) memory = g_byte_array_new ();
  guint8 block[TB_CLASSIC_BLOCK_SIZE];
  guint block_size = 0, last = 0;

  for (guint i = 0; lines[i] != NULL; i++) {
    if (lines[i][0] == '\0')
      continue;
    if (block_size == 0)
      block_size = strlen (lines[i]) < sizeof block ? 4 : sizeof block;
    if (!tb_dump_scan_hex (lines[i], block, NULL, block_size)) {
      fail_block (i, block_size, error);
      return NULL;
    }
    g_byte_array_append (memory, block, block_size);
    last = i;
  }

  TbDumpSource ignored = { 0 };
  TbCardImage *image = tb_dump_read_raw (memory->data, memory->len, block_size, &ignored, NULL);

  if (image == NULL)
    fail_line (last, _ ("The file ends here, and is not the whole memory of any known card."),
               error);
  return image;
}

gboolean
tb_dump_write_eml (const TbCardImage *image, GString *out)
{
  g_autoptr (GString) binary = g_string_new (NULL);

  tb_dump_write_bin (image, binary);
  for (gsize at = 0; at < binary->len; at += image->block_size) {
    g_autofree char *hex = tb_hex ((const guint8 *) binary->str + at, image->block_size);

    g_string_append_printf (out, "%s\n", hex);
  }
  return TRUE;
}

static guint
skip_blank (char **lines, guint at)
{
  while (lines[at] != NULL && lines[at][0] == '\0')
    at++;
  return at;
}

/* Reads the sector whose heading is at line *at, and leaves *at on the next heading. */
static gboolean
read_sector (char **lines, guint *at, TbCardImage *image, guint64 *seen, GError **error)
{
  const char *colon = strchr (lines[*at], ':');
  guint heading = *at;
  gint64 sector;

  if (g_ascii_strncasecmp (lines[*at], "+Sector", strlen ("+Sector")) != 0 || colon == NULL ||
      !tb_number_parse (colon + 1, 0, SECTORS_MAX - 1, "", &sector, NULL))
    return fail_line (*at, _ ("A heading from “+Sector: 0” to “+Sector: 39” belongs here."), error);
  if (*seen >> sector & 1)
    return fail_line (*at, _ ("This sector is already listed above."), error);
  *seen |= G_GUINT64_CONSTANT (1) << sector;
  *at = skip_blank (lines, *at + 1);
  if (lines[*at] != NULL && lines[*at][0] == '*') {
    *at = skip_blank (lines, *at + 1);
    return TRUE;
  }
  for (guint block = tb_classic_first_block (sector); block <= tb_classic_trailer_of (sector);
       block++) {
    if (lines[*at] == NULL || lines[*at][0] == '+')
      return fail_line (heading, _ ("This sector has too few blocks."), error);
    if (!tb_dump_scan_hex (lines[*at], tb_card_image_block (image, block),
                           tb_card_image_block_known (image, block), TB_CLASSIC_BLOCK_SIZE))
      return fail_block (*at, TB_CLASSIC_BLOCK_SIZE, error);
    *at = skip_blank (lines, *at + 1);
  }
  return TRUE;
}

/* Unread sectors may be left out, so unless the last one ends a card, block 0 has a say. */
static TbCardType
guess_classic_type (TbCardImage *image, guint last_sector)
{
  guint n_blocks = tb_classic_trailer_of (last_sector) + 1;
  TbCardType exact = tb_dump_classic_type (n_blocks), fitting = TB_CARD_MFC_4K;

  tb_dump_derive_uid (image);

  guint8 sak = image->data[image->uid_size == 4 ? 5 : 7] & 0x7F;

  if (exact > TB_CARD_MFC_MINI)
    return exact;
  for (TbCardType type = TB_CARD_MFC_MINI; type <= TB_CARD_MFC_4K; type++)
    if (sak == tb_dump_classic_sak (type) && n_blocks <= tb_card_info (type)->n_blocks)
      return type;
  if (n_blocks <= tb_card_info (TB_CARD_MFC_1K)->n_blocks)
    fitting = TB_CARD_MFC_1K;
  return exact != TB_CARD_OTHER ? exact : fitting;
}

TbCardImage *
tb_dump_read_mct (char **lines, GError **error)
{
  g_autoptr (TbCardImage) largest = tb_card_image_new (TB_CARD_MFC_4K, 0);
  guint64 seen = 0;
  guint last = 0;

  for (guint at = skip_blank (lines, 0); lines[at] != NULL;)
    if (!read_sector (lines, &at, largest, &seen, error))
      return NULL;
  while (seen >> (last + 1) != 0)
    last++;

  TbCardImage *image = tb_card_image_new (guess_classic_type (largest, last), 0);

  memcpy (image->data, largest->data, image->n_blocks * image->block_size);
  memcpy (image->known, largest->known, image->n_blocks * image->block_size);
  return image;
}

gboolean
tb_dump_write_mct (const TbCardImage *image, GString *out)
{
  if (tb_card_info (image->type)->family != TB_FAMILY_CLASSIC)
    return FALSE;
  for (guint block = 0; block < image->n_blocks; block++) {
    g_autofree char *hex = g_strdelimit (tb_card_image_block_hex (image, block), "?", '-');
    guint sector = tb_classic_sector_of (block);

    if (block == tb_classic_first_block (sector))
      g_string_append_printf (out, "+Sector: %u\n", sector);
    g_string_append_printf (out, "%s\n", hex);
  }
  return TRUE;
}
