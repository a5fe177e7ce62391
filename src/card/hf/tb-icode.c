#include "card/hf/tb-icode.h"

#include "card/hf/tb-lines.h"
#include "core/tb-bytes.h"
#include "core/tb-i18n.h"

#define MAKER_NXP 0x04
#define SLIX2_BLOCKS 80

enum {
  HAS_DSFID = 1 << 0,
  HAS_AFI = 1 << 1,
  HAS_SIZE = 1 << 2,
  HAS_IC_REFERENCE = 1 << 3
};

const char *
tb_icode_chip_name (const guint8 uid[8])
{
  static const char *const family[] = { "ICODE SLI", "ICODE SLIX2", "ICODE SLIX", "ICODE DNA" };

  if (uid[1] != MAKER_NXP || uid[2] < 1 || uid[2] > 3)
    return _ ("ISO 15693 tag");
  if (uid[2] == 1)
    return family[uid[3] >> 3 & 3];
  return uid[2] == 2 ? "ICODE SLI-S" : "ICODE SLI-L";
}

const char *
tb_icode_afi_name (guint8 afi)
{
  static const TbWords families[] = {
    { 0x1, N_ ("transport") },
    { 0x2, N_ ("finance") },
    { 0x3, N_ ("identification") },
    { 0x4, N_ ("telecommunication") },
    { 0x5, N_ ("medicine") },
    { 0x6, N_ ("multimedia") },
    { 0x7, N_ ("gaming") },
    { 0x8, N_ ("data storage") },
    { 0x9, N_ ("item management") },
    { 0xA, N_ ("express parcels") },
    { 0xB, N_ ("postal services") },
    { 0xC, N_ ("airline bags or libraries") },
    { 0 },
  };
  const char *name = tb_words_find (families, afi >> 4);

  if (afi == 0)
    return _ ("all applications");
  return name != NULL ? name : _ ("a private application");
}

gboolean
tb_icode_is_counter (const TbCardImage *image, guint index)
{
  return image->n_blocks == SLIX2_BLOCKS && index == SLIX2_BLOCKS - 1 && image->uid[1] == MAKER_NXP;
}

TbCardImage *
tb_icode_from_system_info (const guint8 *info, gsize size)
{
  guint8 flags = size > 0 ? info[0] : 0;
  gsize at = 1 + TB_ICODE_UID_SIZE;

  if (size < at + (flags & 1) + (flags >> 1 & 1) + (flags >> 1 & 2) + (flags >> 3 & 1))
    return NULL;
  guint8 dsfid = flags & HAS_DSFID ? info[at++] : 0;
  guint8 afi = flags & HAS_AFI ? info[at++] : 0;
  guint n_blocks = 0;

  if (flags & HAS_SIZE) {
    n_blocks = info[at] + 1;
    if ((info[at + 1] & 0x1FU) + 1 != tb_card_info (TB_CARD_ICODE)->block_size)
      return NULL;
    at += 2;
  }
  TbCardImage *image = tb_card_image_new (TB_CARD_ICODE, n_blocks);

  tb_copy_reversed (image->uid, info + 1, TB_ICODE_UID_SIZE);
  image->uid_size = TB_ICODE_UID_SIZE;
  image->dsfid = dsfid;
  image->afi = afi;
  image->ic_reference = flags & HAS_IC_REFERENCE ? info[at] : 0;
  return image;
}

char *
tb_icode_explain (const TbCardImage *image)
{
  g_autofree char *locked = tb_lines_ranges (image->locked, image->n_blocks);
  GString *lines = g_string_new (NULL);

  tb_lines_add (lines, _ ("%s, with %u blocks of %u bytes; IC reference %02X."),
                tb_icode_chip_name (image->uid), image->n_blocks, image->block_size,
                image->ic_reference);
  tb_lines_add (lines, image->afi_locked ? _ ("AFI %02X: %s; locked.") : _ ("AFI %02X: %s."),
                image->afi, tb_icode_afi_name (image->afi));
  tb_lines_add (lines, image->dsfid_locked ? _ ("DSFID %02X; locked.") : _ ("DSFID %02X."),
                image->dsfid);
  if (locked != NULL)
    tb_lines_add (lines, _ ("Locked blocks: %s."), locked);
  return tb_lines_finish (lines);
}
