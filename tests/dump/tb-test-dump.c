#include "tb-test-dump.h"

#include "card/dump/tb-compare.h"
#include "card/hf/tb-memory.h"
#include "store/dump/tb-backups.h"
#include "store/dump/tb-dump.h"

TbCardImage *
tb_test_model_image (const char *model)
{
  g_autoptr (TbSimCard) card = tb_sim_card_create (model, OTHER_SERIAL);

  return tb_card_image_copy (card->image);
}

char *
tb_test_model_file (const char *model, const char *name)
{
  g_autoptr (TbCardImage) image = tb_test_model_image (model);
  char *path = tb_test_path (name);

  g_assert_true (tb_dump_save (image, path, NULL));
  return path;
}

guint
tb_test_count_backups (void)
{
  g_autoptr (GPtrArray) backups = tb_backups_list ();

  return backups->len;
}

void
tb_assert_holds (const TbCardImage *card, const TbCardImage *image, gboolean all)
{
  gboolean classic = tb_card_info (card->type)->family == TB_FAMILY_CLASSIC;

  for (guint index = 0; index < image->n_blocks; index++) {
    TbByteKind kind = tb_memory_byte_kind (image, index, 0);
    guint place = tb_image_matching_block (image, index, card);

    if (!tb_memory_is_fixed (image, index) && (kind != TB_BYTE_UID || card->type == TB_CARD_GEN2) &&
        (all || classic || kind == TB_BYTE_UID || tb_memory_is_user (image, index))) {
      g_autofree char *held = tb_card_image_block_hex (card, place);
      g_autofree char *wanted = tb_card_image_block_hex (image, index);

      g_assert_cmpstr (held, ==, wanted);
    }
  }
}

void
tb_assert_status (const TbCliRun *run, int status)
{
  if (run->status != status)
    g_error ("Exit %d, not %d:\n%s%s", run->status, status, run->out, run->err);
}
