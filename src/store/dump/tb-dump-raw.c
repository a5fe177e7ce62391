/* Bare memory, and Proxmark3's .bin, which puts a header before an NTAG's. */
#include "card/hf/tb-iso14443.h"
#include "card/tb-classic.h"
#include "store/dump/tb-dump-private.h"

#define PAGE 4
#define CASCADE_TAG 0x88

/* Proxmark3's header, and its former one. */
enum {
  HEADER_LAST_PAGE = 11,
  HEADER_SIGNATURE = 12,
  HEADER_COUNTERS = 44,
  HEADER_SIZE = 56,
  OLD_HEADER_TEARING = 10,
  OLD_HEADER_SIGNATURE = 16,
  OLD_HEADER_SIZE = 48,
};

/* By size. `product` and `storage` are bytes 2 and 6 of GET_VERSION; 0 for a chip without it. */
static const struct {
  TbCardType type;
  guint n_pages;
  guint8 product, storage;
} ntags[] = {
  { TB_CARD_ULTRALIGHT, 16, 0, 0 },    { TB_CARD_ULTRALIGHT, 20, 3, 0x0B },
  { TB_CARD_ULTRALIGHT, 41, 3, 0x0E }, { TB_CARD_NTAG203, 42, 0, 0 },
  { TB_CARD_NTAG213, 45, 4, 0x0F },    { TB_CARD_ULTRALIGHT, 48, 0, 0 },
  { TB_CARD_NTAG215, 135, 4, 0x11 },   { TB_CARD_NTAG216, 231, 4, 0x13 },
};

TbCardType
tb_dump_classic_type (guint n_blocks)
{
  for (TbCardType type = TB_CARD_MFC_MINI; type <= TB_CARD_MFC_4K; type++)
    if (tb_card_info (type)->n_blocks == n_blocks)
      return type;
  return TB_CARD_OTHER;
}

guint8
tb_dump_classic_sak (TbCardType type)
{
  guint16 atqa;
  guint8 sak = 0;

  tb_iso14443_usual_answers (type, 4, &atqa, &sak);
  return sak;
}

TbCardImage *
tb_dump_new_ntag (const guint8 *version, guint n_pages)
{
  for (gsize i = 0; version != NULL && i < G_N_ELEMENTS (ntags); i++)
    if (ntags[i].product != 0 && version[2] == ntags[i].product && version[6] == ntags[i].storage &&
        n_pages <= ntags[i].n_pages)
      return tb_card_image_new (ntags[i].type, ntags[i].n_pages);
  for (gsize i = 0; i < G_N_ELEMENTS (ntags); i++)
    if (n_pages <= ntags[i].n_pages)
      return tb_card_image_new (ntags[i].type, ntags[i].n_pages);
  return NULL;
}

/* One long UID in 256 has what looks like a short one's check byte; the ATQA after it tells. */
static gsize
classic_uid_size (const guint8 *block)
{
  gboolean long_atqa = (block[8] == 0x44 || block[8] == 0x42) && block[9] == 0;
  gboolean short_atqa = (block[6] == 0x04 || block[6] == 0x02) && block[7] == 0;

  if ((block[0] ^ block[1] ^ block[2] ^ block[3]) == block[4])
    return long_atqa && !short_atqa ? 7 : 4;
  return short_atqa && !long_atqa ? 4 : 7;
}

void
tb_dump_derive_uid (TbCardImage *image)
{
  TbCardFamily family = tb_card_info (image->type)->family;

  if (image->uid_size > 0 || !tb_card_image_is_block_known (image, 0))
    return;
  if (family == TB_FAMILY_CLASSIC) {
    tb_card_image_set_uid (image, image->data, classic_uid_size (image->data));
  } else if (family == TB_FAMILY_NTAG && tb_card_image_is_block_known (image, 1)) {
    memcpy (image->uid, image->data, 3);
    memcpy (image->uid + 3, image->data + PAGE, PAGE);
    image->uid_size = 7;
  }
}

void
tb_dump_anticollision (const TbCardImage *image, guint16 *atqa, guint8 *sak)
{
  tb_iso14443_usual_answers (image->type, image->uid_size, atqa, sak);
  if (image->has_atqa) {
    *atqa = image->atqa;
    *sak = image->sak;
  }
}

static TbCardImage *
filled (TbCardImage *image, const guint8 *bytes, gsize size)
{
  tb_card_image_set (image, 0, 0, bytes, size);
  return image;
}

static TbCardImage *
read_classic (const guint8 *bytes, gsize size)
{
  gsize size_1k = tb_card_info (TB_CARD_MFC_1K)->n_blocks * TB_CLASSIC_BLOCK_SIZE;
  guint8 sak = bytes[classic_uid_size (bytes) == 4 ? 5 : 7] & 0x7F;

  /* Some tools pad a 1K card to the size of a 4K. */
  if (size == 4 * size_1k && sak == tb_dump_classic_sak (TB_CARD_MFC_1K) &&
      tb_all_bytes_are (bytes + size_1k, size - size_1k, 0))
    size = size_1k;
  return filled (tb_card_image_new (tb_dump_classic_type (size / TB_CLASSIC_BLOCK_SIZE), 0), bytes,
                 size);
}

static gboolean
has_ntag_at (const guint8 *bytes, gsize size, gsize offset)
{
  if (size < offset + 4 * PAGE)
    return FALSE;
  bytes += offset;
  return (CASCADE_TAG ^ bytes[0] ^ bytes[1] ^ bytes[2]) == bytes[3] &&
         (bytes[4] ^ bytes[5] ^ bytes[6] ^ bytes[7]) == bytes[8];
}

static void
read_header (TbCardImage *image, const guint8 *header, gsize size)
{
  gboolean is_old = size == OLD_HEADER_SIZE;

  memcpy (image->version, header, sizeof image->version);
  memcpy (image->signature, header + (is_old ? OLD_HEADER_SIGNATURE : HEADER_SIGNATURE),
          sizeof image->signature);
  for (guint i = 0; i < G_N_ELEMENTS (image->counters); i++) {
    const guint8 *counter = header + HEADER_COUNTERS + 4 * i;

    image->counters[i] = is_old ? 0 : tb_get_le (counter, 3);
    image->tearing[i] = is_old ? header[OLD_HEADER_TEARING + i] : counter[3];
  }
}

/* NULL where the file is not a whole NTAG behind a header of that size. */
static TbCardImage *
read_ntag (const guint8 *bytes, gsize size, gsize header, TbDumpSource *source)
{
  if (size % PAGE != 0 || !has_ntag_at (bytes, size, header))
    return NULL;

  guint n_pages = (size - header) / PAGE;
  g_autoptr (TbCardImage) image = tb_dump_new_ntag (header > 0 ? bytes : NULL, n_pages);

  /* Only the newer header says how many pages there are, so only there can some be left out. */
  if (image == NULL ||
      n_pages != (header == HEADER_SIZE ? bytes[HEADER_LAST_PAGE] + 1U : image->n_blocks))
    return NULL;
  source->absent_blocks = image->n_blocks - n_pages;
  if (header > 0) {
    source->format = TB_DUMP_PM3_BIN;
    read_header (image, bytes, header);
  }
  return filled (g_steal_pointer (&image), bytes + header, size - header);
}

TbCardImage *
tb_dump_read_raw (const guint8 *bytes, gsize size, guint block_size, TbDumpSource *source,
                  GError **error)
{
  static const gsize headers[] = { HEADER_SIZE, OLD_HEADER_SIZE, 0 };
  TbCardImage *image = NULL;

  if (block_size != PAGE && size % TB_CLASSIC_BLOCK_SIZE == 0 &&
      tb_dump_classic_type (size / TB_CLASSIC_BLOCK_SIZE) != TB_CARD_OTHER)
    return read_classic (bytes, size);
  if (block_size != TB_CLASSIC_BLOCK_SIZE) {
    for (gsize i = 0; i < G_N_ELEMENTS (headers) && image == NULL; i++)
      image = read_ntag (bytes, size, headers[i], source);
    if (image != NULL)
      return image;
    if (size == tb_card_info (TB_CARD_SRI512)->n_blocks * PAGE && !has_ntag_at (bytes, size, 0))
      return filled (tb_card_image_new (TB_CARD_SRI512, 0), bytes, size);
    if (size == tb_card_info (TB_CARD_ICODE)->n_blocks * PAGE && !has_ntag_at (bytes, size, 0))
      return filled (tb_card_image_new (TB_CARD_ICODE, 0), bytes, size);
  }
  tb_fail (error, TB_ERROR_INVALID,
           _ ("The data ends at offset %zu, and is not the whole memory of any known card; the "
              "file is cut short, damaged or not a dump."),
           size);
  return NULL;
}

gboolean
tb_dump_write_raw (const TbCardImage *image, GString *out)
{
  g_string_append_len (out, (const char *) image->data, image->n_blocks * image->block_size);
  return TRUE;
}

gboolean
tb_dump_write_bin (const TbCardImage *image, GString *out)
{
  guint8 header[HEADER_SIZE] = { 0 };

  if (tb_card_info (image->type)->family == TB_FAMILY_NTAG) {
    memcpy (header, image->version, sizeof image->version);
    header[HEADER_LAST_PAGE] = image->n_blocks - 1;
    memcpy (header + HEADER_SIGNATURE, image->signature, sizeof image->signature);
    for (guint i = 0; i < G_N_ELEMENTS (image->counters); i++)
      tb_put_le (header + HEADER_COUNTERS + 4 * i, 4,
                 image->counters[i] | (guint32) image->tearing[i] << 24);
    g_string_append_len (out, (const char *) header, sizeof header);
  }
  return tb_dump_write_raw (image, out);
}
