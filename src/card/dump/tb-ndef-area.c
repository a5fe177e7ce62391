#include "card/dump/tb-ndef-area.h"

#include "card/hf/tb-icode.h"
#include "card/hf/tb-ntag.h"
#include "card/tb-classic.h"
#include "core/tb-bytes.h"
#include "core/tb-i18n.h"

#define PAGE 4
#define CC_MAGIC 0xE1
#define CC_MAGIC_LARGE 0xE2
#define MAD2_SECTOR 16
#define LONG_LENGTH 0xFF

enum {
  TLV_NULL = 0x00,
  TLV_LOCK_CONTROL = 0x01,
  TLV_MEMORY_CONTROL = 0x02,
  TLV_NDEF = 0x03,
  TLV_END = 0xFE,
};

/* The data area's bytes in a row, each with its flag. */
typedef struct {
  GByteArray *bytes, *known;
  guint first_block;
} Area;

static void
area_clear (Area *area)
{
  g_clear_pointer (&area->bytes, g_byte_array_unref);
  g_clear_pointer (&area->known, g_byte_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Area, area_clear)

static gboolean
has_container (const TbCardImage *image)
{
  return (tb_card_image_family (image) == TB_FAMILY_NTAG ||
          tb_card_image_family (image) == TB_FAMILY_ICODE) &&
         image->n_blocks > TB_NTAG_CC_PAGE + 1;
}

static guint
container_block (const TbCardImage *image)
{
  return tb_card_image_family (image) == TB_FAMILY_NTAG ? TB_NTAG_CC_PAGE : 0;
}

static const guint8 *
container (const TbCardImage *image)
{
  return tb_card_image_block (image, container_block (image));
}

/* The block after the last of user memory. */
static guint
user_end (const TbCardImage *image)
{
  if (image->type == TB_CARD_ICODE)
    return image->n_blocks - tb_icode_is_counter (image, image->n_blocks - 1);
  return tb_ntag_layout (image).user_end;
}

static void
add_blocks (Area *area, const TbCardImage *image, guint first, guint count)
{
  g_byte_array_append (area->bytes, tb_card_image_block (image, first), count * image->block_size);
  g_byte_array_append (area->known, tb_card_image_block_known (image, first),
                       count * image->block_size);
}

static void
find_container_area (Area *area, const TbCardImage *image)
{
  const guint8 *cc = container (image);
  gboolean formatted = tb_ndef_is_formatted (image);
  /* An ICODE container of eight bytes gives the size in its last two. */
  gboolean is_long = formatted && image->type == TB_CARD_ICODE && cc[2] == 0;
  guint stated = (is_long ? tb_get_be (cc + 6, 2) : cc[2]) * 8 / PAGE;

  area->first_block = container_block (image) + 1 + is_long;

  guint present = user_end (image) - area->first_block;

  add_blocks (area, image, area->first_block, formatted ? MIN (stated, present) : present & ~1U);
}

static guint8
mad_crc (const guint8 *bytes, gsize size)
{
  guint8 crc = 0xC7;

  for (gsize i = 0; i < size; i++) {
    crc ^= bytes[i];
    for (guint bit = 0; bit < 8; bit++)
      crc = crc << 1 ^ (crc & 0x80 ? 0x1D : 0);
  }
  return crc;
}

/* A directory is a checksum, an information byte, and two bytes for each following sector. */
static gboolean
add_listed_sectors (Area *area, const TbCardImage *image, guint block, guint n_blocks)
{
  const guint8 *mad = tb_card_image_block (image, block);
  guint size = n_blocks * TB_CLASSIC_BLOCK_SIZE;

  if (mad_crc (mad + 1, size - 1) != mad[0])
    return FALSE;
  for (guint entry = 1; entry < size / 2; entry++) {
    guint sector = tb_classic_sector_of (block) + entry;

    if (tb_get_le (mad + 2 * entry, 2) == 0xE103 &&
        tb_classic_trailer_of (sector) < image->n_blocks)
      add_blocks (area, image, tb_classic_first_block (sector),
                  tb_classic_sector_blocks (sector) - 1);
  }
  return TRUE;
}

static guint
mad_version (const TbCardImage *image)
{
  guint8 purpose = tb_card_image_block (image, tb_classic_trailer_of (0))[TB_CLASSIC_ACCESS + 3];

  return purpose & 0x80 ? purpose & 0x03 : 0;
}

/* FALSE where a Classic card's directory is damaged. */
static gboolean
find_area (Area *area, const TbCardImage *image)
{
  guint mad2 = tb_classic_first_block (MAD2_SECTOR);

  area->bytes = g_byte_array_sized_new (1);
  area->known = g_byte_array_sized_new (1);
  if (has_container (image)) {
    find_container_area (area, image);
    return TRUE;
  }
  return add_listed_sectors (area, image, 1, 2) &&
         (mad_version (image) != 2 || image->n_blocks <= mad2 ||
          !tb_card_image_is_block_known (image, mad2) || add_listed_sectors (area, image, mad2, 3));
}

gboolean
tb_ndef_is_formatted (const TbCardImage *image)
{
  g_auto (Area) area = { 0 };

  if (has_container (image))
    return container (image)[0] == CC_MAGIC ||
           (image->type == TB_CARD_ICODE && container (image)[0] == CC_MAGIC_LARGE);
  return tb_card_image_family (image) == TB_FAMILY_CLASSIC && mad_version (image) != 0 &&
         (!find_area (&area, image) || area.bytes->len > 0);
}

/* The TLV at `at`: where its value starts, and its length. FALSE where it runs past the end. */
static gboolean
measure_tlv (const GByteArray *bytes, gsize at, gsize *value, gsize *length)
{
  *value = at + 2;
  if (*value > bytes->len)
    return FALSE;
  *length = bytes->data[at + 1];
  if (*length == LONG_LENGTH) {
    *value += 2;
    if (*value > bytes->len)
      return FALSE;
    *length = tb_get_be (bytes->data + at + 2, 2);
  }
  return *value + *length <= bytes->len;
}

/* The offset of the NDEF TLV, the terminator, or a TLV that runs past the end. */
static gsize
find_message (const GByteArray *bytes)
{
  gsize at = 0, value, length;

  while (at < bytes->len && bytes->data[at] != TLV_NDEF && bytes->data[at] != TLV_END) {
    if (bytes->data[at] == TLV_NULL)
      at++;
    else if (measure_tlv (bytes, at, &value, &length))
      at = value + length;
    else
      break;
  }
  return at;
}

static gboolean
fail_unread (GError **error)
{
  return tb_fail (error, TB_ERROR_PARTIAL,
                  _ ("Part of the NDEF area is unknown; read the card with its keys or password."));
}

static gboolean
locate_message (Area *area, const TbCardImage *image, gsize *value, gsize *length, GError **error)
{
  gboolean is_classic = tb_card_image_family (image) == TB_FAMILY_CLASSIC;

  if ((is_classic || has_container (image)) &&
      !tb_card_image_is_block_known (image, is_classic ? 1 : container_block (image)))
    return fail_unread (error);
  if (!tb_ndef_is_formatted (image))
    return tb_fail (error, TB_ERROR_REFUSED, _ ("This card is not formatted for NDEF."));
  if (!find_area (area, image))
    return tb_fail (error, TB_ERROR_VERIFY,
                    _ ("The card’s application directory (MAD) has a wrong checksum."));

  gsize at = find_message (area->bytes);
  gboolean absent = at == area->bytes->len || area->bytes->data[at] == TLV_END;
  gboolean fits = absent || measure_tlv (area->bytes, at, value, length);
  gsize end = absent || !fits ? at : *value + *length;

  if (memchr (area->known->data, 0, end) != NULL)
    return fail_unread (error);
  return fits || tb_fail (error, TB_ERROR_VERIFY,
                          _ ("The entry at offset %zu of the NDEF area runs past its end."), at);
}

GPtrArray *
tb_ndef_read (const TbCardImage *image, GError **error)
{
  g_auto (Area) area = { 0 };
  g_autoptr (GError) cause = NULL;
  gsize value = 0, length = 0;

  if (!locate_message (&area, image, &value, &length, error))
    return NULL;
  if (length == 0)
    return g_ptr_array_new ();

  GPtrArray *records = tb_ndef_parse (area.bytes->data + value, length, &cause);

  if (records == NULL)
    tb_fail (error, TB_ERROR_VERIFY, "%s", cause->message);
  return records;
}

/* Where a new NDEF TLV goes: in place of the old, else after the entries that describe the chip. */
static gsize
find_start (const Area *area, const TbCardImage *image)
{
  const GByteArray *bytes = area->bytes;
  gsize at = find_message (bytes), value, length;

  if (!tb_ndef_is_formatted (image))
    return 0;
  if (at < bytes->len && bytes->data[at] == TLV_NDEF)
    return at;
  for (at = 0; at < bytes->len &&
               (bytes->data[at] == TLV_LOCK_CONTROL || bytes->data[at] == TLV_MEMORY_CONTROL) &&
               measure_tlv (bytes, at, &value, &length);)
    at = value + length;
  return at;
}

gsize
tb_ndef_capacity (const TbCardImage *image)
{
  g_auto (Area) area = { 0 };

  if (!has_container (image) || !find_area (&area, image))
    return 0;

  gsize room = area.bytes->len - find_start (&area, image);

  return room >= LONG_LENGTH + 4 ? room - 4 : MIN (MAX (room, 2) - 2, LONG_LENGTH - 1);
}

static gboolean
check_writable (const TbCardImage *image, const GByteArray *message, GError **error)
{
  if (!has_container (image))
    return tb_fail (error, TB_ERROR_UNSUPPORTED,
                    _ ("NDEF can be written to NTAG, Ultralight and ICODE cards only."));
  if (!tb_card_image_is_block_known (image, container_block (image)))
    return fail_unread (error);

  const guint8 *cc = container (image);
  gboolean formatted = tb_ndef_is_formatted (image);

  if (formatted && (image->type == TB_CARD_ICODE ? cc[1] & 0x03 : cc[3] & 0x0F) != 0)
    return tb_fail (error, TB_ERROR_REFUSED, _ ("The card’s NDEF message is marked read-only."));
  if (!formatted && image->type != TB_CARD_ICODE && !tb_all_bytes_are (cc, PAGE, 0))
    return tb_fail (error, TB_ERROR_REFUSED,
                    _ ("Page 3 holds other one-time data, so this card cannot take NDEF."));
  if (message->len > tb_ndef_capacity (image))
    return tb_fail (error, TB_ERROR_TOO_LARGE,
                    _ ("The message takes %u bytes, and the card has room for %zu; shorten it."),
                    message->len, tb_ndef_capacity (image));
  return TRUE;
}

/* Lays the TLV and its terminator over `bytes`, and returns the offset after them. */
static gsize
lay_message (GByteArray *bytes, gsize at, const GByteArray *message)
{
  bytes->data[at++] = TLV_NDEF;
  bytes->data[at++] = MIN (message->len, LONG_LENGTH);
  if (message->len >= LONG_LENGTH) {
    tb_put_be (bytes->data + at, 2, message->len);
    at += 2;
  }
  if (message->len > 0)
    memcpy (bytes->data + at, message->data, message->len);
  at += message->len;
  if (at < bytes->len)
    bytes->data[at++] = TLV_END;
  while (at % PAGE != 0)
    bytes->data[at++] = 0;
  return at;
}

/* Adds a step, unless `card`, which follows the steps so far, has those bytes already. */
static void
add_step (GArray *steps, TbCardImage *card, guint block, const guint8 *bytes)
{
  TbNdefStep step = { .block = block };

  if (memcmp (tb_card_image_block (card, block), bytes, PAGE) == 0)
    return;
  memcpy (step.bytes, bytes, PAGE);
  g_array_append_val (steps, step);
  tb_card_image_set_block (card, block, bytes);
}

static void
add_steps (GArray *steps, const TbCardImage *image, const Area *area, gsize start, gsize end)
{
  g_autoptr (TbCardImage) card = tb_card_image_copy (image);
  const guint8 *bytes = area->bytes->data;
  gsize length_page = (start + 1) / PAGE, length_at = (start + 1) % PAGE;
  guint8 empty[PAGE];

  memcpy (empty, bytes + length_page * PAGE, PAGE);
  empty[length_at] = 0;
  if (length_at + 1 < PAGE)
    empty[length_at + 1] = TLV_END;

  /* The length says "empty" first, and gets its value last. */
  add_step (steps, card, area->first_block + length_page, empty);
  for (gsize page = start / PAGE; page < end / PAGE; page++)
    if (page != length_page)
      add_step (steps, card, area->first_block + page, bytes + page * PAGE);
  if (!tb_ndef_is_formatted (image)) {
    guint8 version = image->type == TB_CARD_ICODE ? 0x40 : 0x10;
    const guint8 cc[PAGE] = { CC_MAGIC, version, area->bytes->len / 8, 0 };

    add_step (steps, card, container_block (image), cc);
  }
  add_step (steps, card, area->first_block + length_page, bytes + length_page * PAGE);
}

GArray *
tb_ndef_plan_write (const TbCardImage *image, const GByteArray *message, GError **error)
{
  g_auto (Area) area = { 0 };

  if (!check_writable (image, message, error))
    return NULL;
  find_area (&area, image);

  gsize start = find_start (&area, image);

  if (start + 2 > area.bytes->len) {
    tb_fail (error, TB_ERROR_REFUSED, _ ("The card’s NDEF area has no room for a message."));
    return NULL;
  }

  gsize end = lay_message (area.bytes, start, message);

  if (memchr (area.known->data, 0, end) != NULL) {
    fail_unread (error);
    return NULL;
  }

  GArray *steps = g_array_new (FALSE, FALSE, sizeof (TbNdefStep));

  if (!tb_ndef_is_formatted (image) ||
      memcmp (area.bytes->data, tb_card_image_block (image, area.first_block), end) != 0)
    add_steps (steps, image, &area, start, end);
  return steps;
}
