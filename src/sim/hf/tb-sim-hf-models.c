/* The 13.56 MHz cards of the demo tray. */
#include "sim/hf/tb-sim-hf.h"

#include "card/hf/tb-classic-rules.h"
#include "card/hf/tb-iso14443.h"
#include "card/hf/tb-ntag.h"
#include "core/tb-bytes.h"
#include "core/tb-checksum.h"
#include "core/tb-i18n.h"

/* Added to a serial, so that no two models have the same UID. */
#define USED 0x010000U
#define GUARDED 0x020000U

/* Bytes given as a string literal, from the start of a block. */
#define PUT(card, index, literal)                                                                  \
  tb_card_image_set ((card)->image, (index), 0, (const guint8 *) (literal), sizeof (literal) - 1)

/* An NDEF message with the address https://example.org/tagbench, in its TLV. */
#define DEMO_NDEF                                                                                  \
  "\x03\x19\xD1\x01\x15\x55\x04"                                                                   \
  "example.org/tagbench\xFE"

static TbSimCard *
new_card (TbCardType type, guint64 uid, gsize uid_size)
{
  TbCardImage *image = tb_card_image_new (type, 0);

  tb_put_be (image->uid, uid_size, uid);
  image->uid_size = uid_size;
  image->has_atqa = tb_iso14443_usual_answers (type, uid_size, &image->atqa, &image->sak);
  memset (image->known, 1, (gsize) image->n_blocks * image->block_size);
  return tb_sim_card_new (image);
}

static TbSimCard *
new_classic (TbCardType type, guint64 uid, gsize uid_size)
{
  TbSimCard *card = new_card (type, uid, uid_size);
  guint8 *at = card->image->data + uid_size;

  memcpy (card->image->data, card->image->uid, uid_size);
  if (uid_size == 4)
    *at++ = tb_checksum_xor (card->image->uid, uid_size);
  *at++ = card->image->sak;
  tb_put_le (at, 2, card->image->atqa);
  for (guint block = 0; block < card->image->n_blocks; block++)
    if (tb_classic_is_trailer (block))
      PUT (card, block, "\xFF\xFF\xFF\xFF\xFF\xFF\xFF\x07\x80\x69\xFF\xFF\xFF\xFF\xFF\xFF");
  return card;
}

static TbSimCard *
use_classic (TbSimCard *card)
{
  PUT (card, 4, "Tagbench demo");
  PUT (card, 9, "0123456789ABCDEF");
  tb_classic_value_encode (100, 10, tb_card_image_block (card->image, 10));
  PUT (card, 12, "Door 12, floor 3");
  PUT (card, 15, "\xA0\xA1\xA2\xA3\xA4\xA5\x78\x77\x88\x69\xB0\xB1\xB2\xB3\xB4\xB5");
  return card;
}

static TbSimCard *
new_ntag (TbCardType type, guint serial)
{
  /* The vendor's example. It belongs to another UID, so a simulated tag is never genuine. */
  static const guint8 signature[32] = {
    0xA9, 0x07, 0x8F, 0x00, 0x6E, 0xAC, 0xBC, 0x8E, 0x9A, 0x1B, 0xD6, 0x57, 0x32, 0xD8, 0x55, 0x25,
    0x3D, 0x87, 0xDE, 0xCB, 0x5D, 0x7A, 0x89, 0xD7, 0xFB, 0xC0, 0xB0, 0x68, 0xA0, 0x40, 0x00, 0x00,
  };
  TbSimCard *card = new_card (type, 0x045A002A6C4E80 + ((guint64) type << 32) + serial, 7);
  TbCardImage *image = card->image;
  TbNtagLayout layout = tb_ntag_layout (image);

  memcpy (image->data, image->uid, 3);
  image->data[3] = 0x88 ^ tb_checksum_xor (image->uid, 3);
  memcpy (image->data + 4, image->uid + 3, 4);
  image->data[8] = tb_checksum_xor (image->uid + 3, 4);
  image->data[9] = 0x48;
  if (type == TB_CARD_NTAG215 || type == TB_CARD_NTAG216) {
    PUT (card, TB_NTAG_CC_PAGE, "\xE1\x10\x3E\x00\x03\x00\xFE");
    if (type == TB_CARD_NTAG216)
      tb_card_image_block (image, TB_NTAG_CC_PAGE)[2] = 0x6D;
  } else if (type != TB_CARD_ULTRALIGHT) {
    PUT (card, TB_NTAG_CC_PAGE, "\xE1\x10\x12\x00\x01\x03\xA0\x0C\x34\x03\x00\xFE");
  }
  image->has_version = image->has_signature = tb_ntag_usual_version (image, image->version);
  if (image->has_version) {
    memcpy (image->signature, signature, sizeof signature);
    PUT (card, layout.dynamic_lock,
         "\x00\x00\x00\xBD\x04\x00\x00\xFF\x00\x05\x00\x00\xFF\xFF\xFF\xFF");
  }
  return card;
}

static TbSimCard *
use_ntag (TbSimCard *card)
{
  if (card->image->type == TB_CARD_ULTRALIGHT)
    PUT (card, TB_NTAG_CC_PAGE, "\xE1\x10\x06\x00");
  PUT (card, TB_NTAG_FIRST_USER_PAGE, DEMO_NDEF);
  return card;
}

static TbSimCard *
use_cpu (TbSimCard *card)
{
  g_strlcpy ((char *) tb_sim_cos_file (card, 0), "Tagbench demo", TB_SIM_COS_FILE_SIZE);
  g_strlcpy ((char *) tb_sim_cos_file (card, 1), "Door 12, floor 3", TB_SIM_COS_FILE_SIZE);
  return card;
}

static TbSimCard *
new_icode (guint serial)
{
  TbSimCard *card = new_card (TB_CARD_ICODE, 0xE0040100364A6617 + serial, 8);

  card->image->ic_reference = 0x01;
  return card;
}

static TbSimCard *
use_icode (TbSimCard *card)
{
  PUT (card, 0, "\xE1\x40\x0E\x01" DEMO_NDEF);
  PUT (card, 27, "LOCK");
  card->image->locked[27] = 1;
  card->image->afi = 0xC2;
  return card;
}

static TbSimCard *
new_sri (guint serial)
{
  TbSimCard *card = new_card (TB_CARD_SRI512, 0xD00218472788818E + serial, 8);

  memset (card->image->data, 0xFF, (gsize) card->image->n_blocks * card->image->block_size);
  PUT (card, 5, "\xFE");
  return card;
}

static TbSimCard *
use_sri (TbSimCard *card)
{
  PUT (card, 0, "\xF0");
  PUT (card, 5, "\x0A\x00\x00\x00");
  PUT (card, 7, "Ten rides   ");
  PUT (card, 15, "LOCK\xFF\xFF\xFF\x7F");
  return card;
}

/* Defines create_NAME() and create_NAME_used() from an expression in `serial`. */
#define BLANK_AND_USED(name, blank, use)                                                           \
  static TbSimCard *create_##name (guint serial)                                                   \
  {                                                                                                \
    return (blank);                                                                                \
  }                                                                                                \
  static TbSimCard *create_##name##_used (guint serial)                                            \
  {                                                                                                \
    return (use) (create_##name (serial + USED));                                                  \
  }

BLANK_AND_USED (mfc1k, new_classic (TB_CARD_MFC_1K, 0xB25F20CF + serial, 4), use_classic)
BLANK_AND_USED (mfc1k_7, new_classic (TB_CARD_MFC_1K, 0x04712C9A3B5D80 + serial, 7), use_classic)
BLANK_AND_USED (mfc4k, new_classic (TB_CARD_MFC_4K, 0x5C1E83A4 + serial, 4), use_classic)
BLANK_AND_USED (ultralight, new_ntag (TB_CARD_ULTRALIGHT, serial), use_ntag)
BLANK_AND_USED (ntag203, new_ntag (TB_CARD_NTAG203, serial), use_ntag)
BLANK_AND_USED (ntag213, new_ntag (TB_CARD_NTAG213, serial), use_ntag)
BLANK_AND_USED (ntag215, new_ntag (TB_CARD_NTAG215, serial), use_ntag)
BLANK_AND_USED (ntag216, new_ntag (TB_CARD_NTAG216, serial), use_ntag)
BLANK_AND_USED (cpu, new_card (TB_CARD_CPU, 0xC6679F26 + serial, 4), use_cpu)
BLANK_AND_USED (icode, new_icode (serial), use_icode)
BLANK_AND_USED (sri512, new_sri (serial), use_sri)

static TbSimCard *
create_guarded (guint serial)
{
  TbSimCard *card = use_ntag (create_ntag213 (serial + GUARDED));

  PUT (card, 16, "Door 12, floor 3");
  PUT (card, tb_ntag_layout (card->image).cfg0,
       "\x04\x00\x00\x10\x80\x05\x00\x00\x12\x34\x56\x78\xAB\xCD");
  return card;
}

static TbSimCard *
create_resident_id (guint serial)
{
  return new_card (TB_CARD_RESIDENT_ID, 0x1169D001B0E69A31 + serial, 8);
}

/* clang-format off */
const TbSimModel tb_sim_hf_models[] = {
  { "mfc1k", N_ ("MIFARE Classic 1K, blank"), TB_CARD_MFC_1K, create_mfc1k },
  { "mfc1k-used", N_ ("MIFARE Classic 1K, used (sector 3: A0A1A2A3A4A5, B0B1B2B3B4B5)"), TB_CARD_MFC_1K, create_mfc1k_used },
  { "mfc1k-7", N_ ("MIFARE Classic 1K with a 7-byte UID, blank"), TB_CARD_MFC_1K, create_mfc1k_7 },
  { "mfc1k-7-used", N_ ("MIFARE Classic 1K with a 7-byte UID, used"), TB_CARD_MFC_1K, create_mfc1k_7_used },
  { "mfc4k", N_ ("MIFARE Classic 4K, blank"), TB_CARD_MFC_4K, create_mfc4k },
  { "mfc4k-used", N_ ("MIFARE Classic 4K, used"), TB_CARD_MFC_4K, create_mfc4k_used },
  { "ultralight", N_ ("MIFARE Ultralight, blank"), TB_CARD_ULTRALIGHT, create_ultralight },
  { "ultralight-used", N_ ("MIFARE Ultralight, used"), TB_CARD_ULTRALIGHT, create_ultralight_used },
  { "ntag203", N_ ("NTAG203, blank"), TB_CARD_NTAG203, create_ntag203 },
  { "ntag203-used", N_ ("NTAG203, used"), TB_CARD_NTAG203, create_ntag203_used },
  { "ntag213", N_ ("NTAG213, blank"), TB_CARD_NTAG213, create_ntag213 },
  { "ntag213-used", N_ ("NTAG213, used"), TB_CARD_NTAG213, create_ntag213_used },
  { "ntag213-password", N_ ("NTAG213, guarded (password 12345678)"), TB_CARD_NTAG213, create_guarded },
  { "ntag215", N_ ("NTAG215, blank"), TB_CARD_NTAG215, create_ntag215 },
  { "ntag215-used", N_ ("NTAG215, used"), TB_CARD_NTAG215, create_ntag215_used },
  { "ntag216", N_ ("NTAG216, blank"), TB_CARD_NTAG216, create_ntag216 },
  { "ntag216-used", N_ ("NTAG216, used"), TB_CARD_NTAG216, create_ntag216_used },
  { "cpu", N_ ("CPU card, blank"), TB_CARD_CPU, create_cpu },
  { "cpu-used", N_ ("CPU card, used"), TB_CARD_CPU, create_cpu_used },
  { "icode", N_ ("ICODE2, blank"), TB_CARD_ICODE, create_icode },
  { "icode-used", N_ ("ICODE2, used"), TB_CARD_ICODE, create_icode_used },
  { "sri512", N_ ("SRI512, blank"), TB_CARD_SRI512, create_sri512 },
  { "sri512-used", N_ ("SRI512, used"), TB_CARD_SRI512, create_sri512_used },
  { "resident-id", N_ ("Resident ID card"), TB_CARD_RESIDENT_ID, create_resident_id },
  { 0 },
};
/* clang-format on */
