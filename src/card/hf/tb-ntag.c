#include "card/hf/tb-ntag.h"

#include "card/hf/tb-lines.h"
#include "core/tb-i18n.h"

#define FIRST_DYNAMIC_PAGE 16
#define NTAG203_PAGES 42
#define ULTRALIGHT_C_PAGES 48

typedef struct {
  const char *name;
  TbCardType type;
  guint n_pages, pages_per_lock_bit; /* the latter is 0 with no dynamic lock */
  guint8 product, storage;           /* bytes 2 and 6 of its version */
} Chip;

/* Those with a version and a password. */
static const Chip chips[] = {
  { "NTAG213", TB_CARD_NTAG213, 45, 2, 0x04, 0x0F },
  { "NTAG215", TB_CARD_NTAG215, 135, 16, 0x04, 0x11 },
  { "NTAG216", TB_CARD_NTAG216, 231, 16, 0x04, 0x13 },
  { "Ultralight EV1 (MF0UL11)", TB_CARD_ULTRALIGHT, 20, 0, 0x03, 0x0B },
  { "Ultralight EV1 (MF0UL21)", TB_CARD_ULTRALIGHT, 41, 2, 0x03, 0x0E },
  { "NTAG210", TB_CARD_ULTRALIGHT, 20, 0, 0x04, 0x0B },
  { "NTAG212", TB_CARD_ULTRALIGHT, 41, 2, 0x04, 0x0E },
};

static const Chip *
chip_of_image (const TbCardImage *image)
{
  for (gsize i = 0; i < G_N_ELEMENTS (chips); i++)
    if (chips[i].n_pages == image->n_blocks)
      return &chips[i];
  return NULL;
}

static const Chip *
chip_of_version (const guint8 version[8])
{
  for (gsize i = 0; i < G_N_ELEMENTS (chips); i++)
    if (chips[i].product == version[2] && chips[i].storage == version[6])
      return &chips[i];
  return NULL;
}

TbNtagLayout
tb_ntag_layout (const TbCardImage *image)
{
  const Chip *chip = chip_of_image (image);
  guint n = image->n_blocks;
  TbNtagLayout layout = { .user_end = n };

  if (chip != NULL) {
    layout = (TbNtagLayout){ .cfg0 = n - 4, .cfg1 = n - 3, .password = n - 2, .pack = n - 1 };
    layout.pages_per_lock_bit = chip->pages_per_lock_bit;
    layout.dynamic_lock = chip->pages_per_lock_bit > 0 ? n - 5 : 0;
    layout.user_end = chip->pages_per_lock_bit > 0 ? n - 5 : n - 4;
  } else if (n == NTAG203_PAGES || n == ULTRALIGHT_C_PAGES) {
    layout = (TbNtagLayout){ .user_end = 40, .dynamic_lock = 40, .counter = 41 };
    layout.pages_per_lock_bit = 4;
    layout.des_config = n == ULTRALIGHT_C_PAGES ? 42 : 0;
    layout.des_key = n == ULTRALIGHT_C_PAGES ? 44 : 0;
  }
  return layout;
}

gboolean
tb_ntag_identify (const guint8 version[8], TbCardType *type, guint *n_pages)
{
  const Chip *chip = chip_of_version (version);

  if (chip == NULL)
    return FALSE;
  *type = chip->type;
  *n_pages = chip->n_pages;
  return TRUE;
}

gboolean
tb_ntag_usual_version (const TbCardImage *image, guint8 version[8])
{
  const Chip *chip = chip_of_image (image);

  if (chip == NULL)
    return FALSE;
  guint8 subtype = chip->type == TB_CARD_ULTRALIGHT ? 0x01 : 0x02;

  memcpy (version, (guint8[]){ 0, 0x04, chip->product, subtype, 1, 0, chip->storage, 0x03 }, 8);
  return TRUE;
}

char *
tb_ntag_version_explain (const guint8 version[8])
{
  const Chip *chip = chip_of_version (version);
  GString *lines = g_string_new (NULL);

  if (chip != NULL)
    tb_lines_add (lines, _ ("%s, with %u pages."), chip->name, chip->n_pages);
  else
    tb_lines_add (lines, _ ("An unknown chip: product %02X, storage code %02X."), version[2],
                  version[6]);
  if (version[1] == 0x04)
    tb_lines_add (lines, _ ("Made by NXP; version %u.%u."), version[4], version[5]);
  else
    tb_lines_add (lines, _ ("Maker code %02X; version %u.%u."), version[1], version[4], version[5]);
  return tb_lines_finish (lines);
}

/* An unknown byte is 0, so what was not read counts as not locked. */
static gboolean
bit_is_set (const TbCardImage *image, guint page, guint bit)
{
  return page < image->n_blocks && (tb_card_image_block (image, page)[bit / 8] >> bit % 8 & 1);
}

gboolean
tb_ntag_is_locked (const TbCardImage *image, guint page)
{
  TbNtagLayout layout = tb_ntag_layout (image);

  if (page < TB_NTAG_CC_PAGE)
    return FALSE;
  if (page < FIRST_DYNAMIC_PAGE)
    return bit_is_set (image, TB_NTAG_LOCK_PAGE, 16 + page);
  if (page == layout.cfg0 || page == layout.cfg1)
    return (tb_card_image_block (image, layout.cfg1)[0] & TB_NTAG_CFGLCK) != 0;
  if (page == layout.counter)
    return bit_is_set (image, layout.dynamic_lock, 12);
  if (page >= layout.user_end || layout.dynamic_lock == 0)
    return FALSE;
  guint bit = (page - FIRST_DYNAMIC_PAGE) / layout.pages_per_lock_bit;

  /* On the chips with a counter page, bits 0 and 4 freeze the three lock bits above them. */
  return bit_is_set (image, layout.dynamic_lock, layout.counter > 0 ? bit + 1 + bit / 3 : bit);
}

void
tb_ntag_frozen_bits (const TbCardImage *image, guint page, guint8 frozen[4])
{
  const guint8 *bytes = tb_card_image_block (image, page);

  memset (frozen, 0, TB_NTAG_PAGE_SIZE);
  if (page == TB_NTAG_LOCK_PAGE) {
    frozen[2] = (bytes[2] & 1 ? 0x08 : 0) | (bytes[2] & 2 ? 0xF0 : 0);
    frozen[3] = (bytes[2] & 2 ? 0x03 : 0) | (bytes[2] & 4 ? 0xFC : 0);
  } else if (tb_ntag_layout (image).counter > 0) {
    frozen[0] = (bytes[0] & 0x01 ? 0x0E : 0) | (bytes[0] & 0x10 ? 0xE0 : 0);
  } else {
    for (guint bit = 0; bit < 8; bit++)
      if (bytes[2] >> bit & 1)
        frozen[bit / 4] |= 3 << bit % 4 * 2;
  }
}

TbNtagGuard
tb_ntag_guard (const TbCardImage *image)
{
  TbNtagLayout layout = tb_ntag_layout (image);
  TbNtagGuard guard = { .known = layout.cfg0 == 0, .first_page = image->n_blocks };

  if (layout.cfg0 == 0 || !tb_card_image_is_block_known (image, layout.cfg0) ||
      !tb_card_image_is_block_known (image, layout.cfg1))
    return guard;
  guint8 access = tb_card_image_block (image, layout.cfg1)[0];

  guard.known = TRUE;
  guard.first_page = MIN (tb_card_image_block (image, layout.cfg0)[3], image->n_blocks);
  guard.reads = (access & TB_NTAG_PROT) != 0;
  guard.limit = access & TB_NTAG_AUTHLIM;
  guard.frozen = (access & TB_NTAG_CFGLCK) != 0;
  return guard;
}

char *
tb_ntag_guard_explain (const TbCardImage *image)
{
  TbNtagGuard guard = tb_ntag_guard (image);

  if (tb_ntag_layout (image).cfg0 == 0)
    return g_strdup (_ ("This chip has no password."));
  if (!guard.known)
    return g_strdup (_ ("The configuration has not been read; it may need the password."));
  GString *lines = g_string_new (NULL);

  if (guard.first_page == image->n_blocks)
    tb_lines_add (lines, "%s", _ ("No page needs the password."));
  else
    tb_lines_add (lines,
                  guard.reads ? _ ("Pages %u–%u need the password for reading and writing.")
                              : _ ("Pages %u–%u need the password for writing."),
                  guard.first_page, image->n_blocks - 1);
  if (guard.limit > 0)
    tb_lines_add (lines, _ ("Wrong passwords allowed before it is barred for good: %u."),
                  guard.limit);
  if (guard.frozen)
    tb_lines_add (lines, "%s", _ ("The configuration is locked for good."));
  return tb_lines_finish (lines);
}
