/* Flipper Zero's .nfc. Versions 2 to 4 are read, and 4 is written. */
#include "card/tb-classic.h"
#include "store/dump/tb-dump-private.h"

#define VERSION 4
#define SRI_BLOCKS 16
#define SRT512_CHIP 12

typedef struct {
  const char *name; /* NULL ends a table */
  TbCardType type;
  guint n_blocks;
} Chip;

static const Chip classic_chips[] = {
  { "MINI", TB_CARD_MFC_MINI, 20 },
  { "1K", TB_CARD_MFC_1K, 64 },
  { "4K", TB_CARD_MFC_4K, 256 },
  { 0 },
};

static const Chip ntag_chips[] = {
  { "Mifare Ultralight", TB_CARD_ULTRALIGHT, 16 },
  { "Mifare Ultralight 11", TB_CARD_ULTRALIGHT, 20 },
  { "Mifare Ultralight 21", TB_CARD_ULTRALIGHT, 41 },
  { "Mifare Ultralight C", TB_CARD_ULTRALIGHT, 48 },
  { "NTAG203", TB_CARD_NTAG203, 42 },
  { "NTAG213", TB_CARD_NTAG213, 45 },
  { "NTAG215", TB_CARD_NTAG215, 135 },
  { "NTAG216", TB_CARD_NTAG216, 231 },
  { 0 },
};

static const Chip sri_chips[] = {
  { "512AC", TB_CARD_SRI512, SRI_BLOCKS + 1 },
  { "512AT", TB_CARD_SRI512, SRI_BLOCKS + 1 },
  { "X512", TB_CARD_SRI512, SRI_BLOCKS + 1 },
  { 0 },
};

static gboolean
is (const char *value, const char *wanted)
{
  return g_ascii_strcasecmp (value, wanted) == 0;
}

static TbCardImage *
new_chip (TbFields *fields, const char *key, const Chip *chips)
{
  const char *name = tb_fields_require (fields, key);

  for (const Chip *chip = chips; chip->name != NULL; chip++)
    if (is (name, chip->name))
      return tb_card_image_new (chip->type, chip->n_blocks);
  tb_fields_fail (fields, key, TB_ERROR_UNSUPPORTED,
                  _ ("“%s” is not a kind of memory card that Tagbench knows."), name);
  return NULL;
}

/* The first data format has no ??: two masks say which keys were found. */
static void
apply_key_maps (TbFields *fields, TbCardImage *image)
{
  guint8 map_a[8] = { 0 }, map_b[8] = { 0 };

  if (!tb_fields_hex (fields, "Key A map", map_a, sizeof map_a) ||
      !tb_fields_hex (fields, "Key B map", map_b, sizeof map_b))
    return;
  for (guint sector = 0; tb_classic_trailer_of (sector) < image->n_blocks; sector++) {
    gboolean has_a = (tb_get_be (map_a, sizeof map_a) >> sector & 1) != 0;
    gboolean has_b = (tb_get_be (map_b, sizeof map_b) >> sector & 1) != 0;
    guint trailer = tb_classic_trailer_of (sector);

    if (!has_a)
      tb_card_image_forget (image, trailer, TB_CLASSIC_KEY_A, TB_CLASSIC_KEY_SIZE);
    if (!has_b)
      tb_card_image_forget (image, trailer, TB_CLASSIC_KEY_B, TB_CLASSIC_KEY_SIZE);
    if (!has_a && !has_b)
      tb_card_image_forget (image, tb_classic_first_block (sector), 0,
                            tb_classic_sector_blocks (sector) * TB_CLASSIC_BLOCK_SIZE);
  }
}

static TbCardImage *
read_classic (TbFields *fields, TbDumpSource *source)
{
  TbCardImage *image = new_chip (fields, "Mifare Classic type", classic_chips);

  if (image != NULL) {
    source->absent_blocks = tb_fields_read_blocks (fields, "Block", image, image->n_blocks);
    apply_key_maps (fields, image);
  }
  return image;
}

static TbCardImage *
read_ntag (TbFields *fields, const char *key, TbDumpSource *source)
{
  TbCardImage *image = new_chip (fields, key, ntag_chips);

  if (image == NULL)
    return NULL;

  guint read = image->n_blocks;

  source->absent_blocks = tb_fields_read_blocks (fields, "Page", image, image->n_blocks);
  tb_fields_number (fields, "Pages read", 0, image->n_blocks, &read);
  tb_card_image_forget (image, read, 0, (image->n_blocks - read) * image->block_size);
  return image;
}

static TbCardImage *
read_icode (TbFields *fields, gboolean former_layout)
{
  guint n_blocks = 1;
  guint8 block_size = 0, status[1 + 256] = { 0 };

  tb_fields_require (fields, "Block Count");
  tb_fields_number (fields, "Block Count", 1, 256, &n_blocks);
  tb_fields_hex (fields, "Block Size", &block_size, 1);
  if (block_size != 4)
    tb_fields_fail (fields, "Block Size", TB_ERROR_UNSUPPORTED,
                    _ ("Only ISO 15693 cards with blocks of four bytes can be opened."));

  TbCardImage *image = tb_card_image_new (TB_CARD_ICODE, n_blocks);
  const char *given = tb_fields_get (fields, "Security Status");

  tb_fields_require (fields, "Data Content");
  tb_fields_hex (fields, "Data Content", image->data, n_blocks * image->block_size);
  memset (image->known, 1, n_blocks * image->block_size);
  /* The former layout puts the locks of DSFID and AFI before those of the blocks. */
  if (!former_layout || given == NULL || !tb_dump_scan_hex (given, status, NULL, n_blocks + 1))
    tb_fields_hex (fields, "Security Status", status + 1, n_blocks);
  image->dsfid_locked = (status[0] & 1) != 0;
  image->afi_locked = (status[0] & 2) != 0;
  for (guint i = 0; i < n_blocks; i++)
    image->locked[i] = status[i + 1] & 1;
  return image;
}

static TbCardImage *
read_sri (TbFields *fields, TbDumpSource *source)
{
  TbCardImage *image = new_chip (fields, "ST25TB Type", sri_chips);
  guint8 system[4] = { 0 };

  if (image == NULL)
    return NULL;
  source->absent_blocks = tb_fields_read_blocks (fields, "Block", image, SRI_BLOCKS);
  if (tb_fields_hex (fields, "System OTP Block", system, sizeof system))
    tb_card_image_set_block (image, SRI_BLOCKS, system);
  else
    source->absent_blocks++;
  return image;
}

static TbCardImage *
read_memory (TbFields *fields, TbDumpSource *source)
{
  const char *device = tb_fields_require (fields, "Device type");

  if (is (device, "Mifare Classic"))
    return read_classic (fields, source);
  if (is (device, "ISO15693") || is (device, "ISO15693-3") || is (device, "SLIX"))
    return read_icode (fields, is (device, "ISO15693"));
  if (is (device, "ST25TB"))
    return read_sri (fields, source);
  return read_ntag (fields, is (device, "NTAG/Ultralight") ? "NTAG/Ultralight type" : "Device type",
                    source);
}

TbCardImage *
tb_dump_read_flipper (TbFields *fields, TbDumpSource *source)
{
  guint version = 0;

  tb_fields_number (fields, "Version", 1, G_MAXINT, &version);
  if (version < 2 || version > VERSION)
    tb_fields_fail (fields, "Version",
                    version > VERSION ? TB_ERROR_NEWER_FORMAT : TB_ERROR_UNSUPPORTED,
                    _ ("Only versions 2 to 4 of Flipper’s format can be opened."));

  TbCardImage *image = read_memory (fields, source);

  if (image == NULL)
    return NULL;
  tb_fields_read_uid (fields, image);
  tb_fields_read_details (fields, image);
  if (version == 2)
    image->atqa = GUINT16_SWAP_LE_BE (image->atqa);
  return image;
}

static const char *
chip_name (const TbCardImage *image, const Chip *chips)
{
  for (const Chip *chip = chips; chip->name != NULL; chip++)
    if (chip->type == image->type && chip->n_blocks == image->n_blocks)
      return chip->name;
  return NULL;
}

static void
write_head (const TbCardImage *image, const char *device, GString *out)
{
  g_string_append_printf (out, "Filetype: %s\nVersion: %d\nDevice type: %s\n",
                          TB_DUMP_FLIPPER_MAGIC, VERSION, device);
  tb_fields_put (out, "UID", image->uid, NULL, image->uid_size);
}

static void
write_classic (const TbCardImage *image, const char *chip, GString *out)
{
  write_head (image, "Mifare Classic", out);
  tb_fields_put_anticollision (out, image);
  g_string_append_printf (out, "Mifare Classic type: %s\nData format version: 2\n", chip);
  tb_fields_put_blocks (out, "Block", image, image->n_blocks, TRUE);
}

static void
write_ntag (const TbCardImage *image, const char *chip, GString *out)
{
  guint read = image->n_blocks;

  /* Only a run of pages at the end can be marked as unread. */
  while (read > 0 &&
         tb_all_bytes_are (tb_card_image_block_known (image, read - 1), image->block_size, 0))
    read--;
  write_head (image, "NTAG/Ultralight", out);
  tb_fields_put_anticollision (out, image);
  g_string_append_printf (out, "Data format version: 2\nNTAG/Ultralight type: %s\n", chip);
  tb_fields_put (out, "Signature", image->signature, NULL, sizeof image->signature);
  tb_fields_put (out, "Mifare version", image->version, NULL, sizeof image->version);
  tb_fields_put_counters (out, image);
  g_string_append_printf (out, "Pages total: %u\nPages read: %u\n", image->n_blocks, read);
  tb_fields_put_blocks (out, "Page", image, image->n_blocks, FALSE);
  g_string_append (out, "Failed authentication attempts: 0\n");
}

static void
write_icode (const TbCardImage *image, GString *out)
{
  write_head (image, image->has_signature ? "SLIX" : "ISO15693-3", out);
  tb_fields_put_vicinity (out, image);
  g_string_append_printf (out, "Block Count: %u\nBlock Size: 04\n", image->n_blocks);
  tb_fields_put (out, "Data Content", image->data, NULL, image->n_blocks * image->block_size);
  tb_fields_put (out, "Security Status", image->locked, NULL, image->n_blocks);
  if (image->has_signature)
    tb_fields_put (out, "Signature", image->signature, NULL, sizeof image->signature);
}

static void
write_sri (const TbCardImage *image, GString *out)
{
  write_head (image, "ST25TB", out);
  g_string_append_printf (out, "ST25TB Type: %s\n",
                          image->uid[2] >> 2 == SRT512_CHIP ? "512AT" : "512AC");
  tb_fields_put_blocks (out, "Block", image, SRI_BLOCKS, FALSE);
  tb_fields_put (out, "System OTP Block", tb_card_image_block (image, SRI_BLOCKS), NULL,
                 image->block_size);
}

gboolean
tb_dump_write_flipper (const TbCardImage *image, GString *out)
{
  const char *classic = chip_name (image, classic_chips), *ntag = chip_name (image, ntag_chips);

  if (image->uid_size == 0)
    return FALSE;
  if (classic != NULL)
    write_classic (image, classic, out);
  else if (ntag != NULL)
    write_ntag (image, ntag, out);
  else if (image->type == TB_CARD_ICODE)
    write_icode (image, out);
  else if (chip_name (image, sri_chips) != NULL)
    write_sri (image, out);
  return out->len > 0;
}
