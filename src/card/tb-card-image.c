#include "card/tb-card-image.h"

#include <string.h>

static gsize
memory_size (const TbCardImage *image)
{
  return (gsize) image->block_size * image->n_blocks;
}

TbCardImage *
tb_card_image_new (TbCardType type, guint n_blocks)
{
  TbCardImage *image = g_new0 (TbCardImage, 1);

  image->type = type;
  image->block_size = tb_card_info (type)->block_size;
  image->n_blocks = n_blocks > 0 ? n_blocks : tb_card_info (type)->n_blocks;
  /* One spare byte, so that a card with no memory has pointers that memcpy() accepts. */
  image->data = g_malloc0 (memory_size (image) + 1);
  image->known = g_malloc0 (memory_size (image) + 1);
  image->locked = g_malloc0 (image->n_blocks + 1);
  return image;
}

TbCardImage *
tb_card_image_copy (const TbCardImage *image)
{
  TbCardImage *copy = g_memdup2 (image, sizeof *image);

  copy->data = g_memdup2 (image->data, memory_size (image) + 1);
  copy->known = g_memdup2 (image->known, memory_size (image) + 1);
  copy->locked = g_memdup2 (image->locked, image->n_blocks + 1);
  return copy;
}

void
tb_card_image_free (TbCardImage *image)
{
  if (image == NULL)
    return;
  g_free (image->data);
  g_free (image->known);
  g_free (image->locked);
  g_free (image);
}

TbCardFamily
tb_card_image_family (const TbCardImage *image)
{
  return tb_card_info (image->type)->family;
}

void
tb_card_image_set_uid (TbCardImage *image, const guint8 *uid, gsize size)
{
  g_return_if_fail (size <= TB_UID_MAX);

  memmove (image->uid, uid, size);
  image->uid_size = size;
}

guint8 *
tb_card_image_block (const TbCardImage *image, guint index)
{
  g_assert (index < image->n_blocks);
  return image->data + (gsize) index * image->block_size;
}

guint8 *
tb_card_image_block_known (const TbCardImage *image, guint index)
{
  g_assert (index < image->n_blocks);
  return image->known + (gsize) index * image->block_size;
}

void
tb_card_image_set (TbCardImage *image, guint index, guint offset, const guint8 *bytes, gsize size)
{
  gsize start = (gsize) index * image->block_size + offset;

  g_return_if_fail (start + size <= memory_size (image));

  memmove (image->data + start, bytes, size);
  memset (image->known + start, 1, size);
}

void
tb_card_image_forget (TbCardImage *image, guint index, guint offset, gsize size)
{
  gsize start = (gsize) index * image->block_size + offset;

  g_return_if_fail (start + size <= memory_size (image));

  memset (image->data + start, 0, size);
  memset (image->known + start, 0, size);
}

void
tb_card_image_set_block (TbCardImage *image, guint index, const guint8 *bytes)
{
  tb_card_image_set (image, index, 0, bytes, image->block_size);
}

gboolean
tb_card_image_is_block_known (const TbCardImage *image, guint index)
{
  return memchr (tb_card_image_block_known (image, index), 0, image->block_size) == NULL;
}

gsize
tb_card_image_count_unknown (const TbCardImage *image)
{
  gsize unknown = 0;

  for (gsize i = 0; i < memory_size (image); i++)
    unknown += !image->known[i];
  return unknown;
}

char *
tb_card_image_block_hex (const TbCardImage *image, guint index)
{
  const guint8 *bytes = tb_card_image_block (image, index);
  const guint8 *known = tb_card_image_block_known (image, index);
  GString *hex = g_string_new (NULL);

  for (guint i = 0; i < image->block_size; i++) {
    if (known[i])
      g_string_append_printf (hex, "%02X", bytes[i]);
    else
      g_string_append (hex, "??");
  }
  return g_string_free (hex, FALSE);
}

guint
tb_card_image_block_number (const TbCardImage *image, guint index)
{
  if (image->type == TB_CARD_SRI512 && index == image->n_blocks - 1)
    return TB_SRI_SYSTEM_BLOCK;
  if (image->type == TB_CARD_GEN2)
    for (TbBank bank = 0; bank < TB_BANK_USER && index >= image->bank_words[bank]; bank++)
      index -= image->bank_words[bank];
  return index;
}

guint
tb_card_image_bank_start (const TbCardImage *image, TbBank bank)
{
  guint start = 0;

  for (TbBank before = 0; before < bank; before++)
    start += image->bank_words[before];
  return start;
}
