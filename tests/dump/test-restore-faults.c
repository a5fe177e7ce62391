/* A restore of each kind of card through the fault matrix. */
#include "jobs/dump/tb-restore.h"
#include "tb-test-dump.h"

/* Planned before the matrix counts exchanges. */
static TbRestore *planned;
static TbCardImage *planned_image;

static void
plan_restore (TbBench *bench)
{
  TbCardType type = bench->card->image->type;
  g_autofree char *model =
      g_strconcat (tb_card_info (type)->id, type == TB_CARD_GEN2 ? "-label" : "-used", NULL);

  planned_image = tb_test_model_image (model);
  planned = tb_restore_prepare (bench->job, NULL, planned_image, TB_RESTORE_DEFAULT, NULL);
}

static gboolean
matrix_restore (TbBench *bench, GError **error)
{
  g_autoptr (TbRestore) job = g_steal_pointer (&planned);
  g_autoptr (TbCardImage) image = g_steal_pointer (&planned_image);
  gboolean done = tb_restore_write (bench->job, job, error);

  for (guint i = 0; i < job->plan->steps->len; i++) {
    const TbWriteStep *step = tb_write_plan_step (job->plan, i);

    if (step->state == TB_STEP_DONE)
      g_assert_cmpmem (tb_card_image_block (bench->card->image, step->index), image->block_size,
                       step->bytes, image->block_size);
  }
  if (done)
    tb_assert_holds (bench->card->image, image, FALSE);
  return done;
}

int
main (int argc, char **argv)
{
  static const TbMatrixJob matrix[] = {
    { "/dump/matrix/restore-classic", LS68, "mfc1k", .prepare = plan_restore,
      .run = matrix_restore },
    { "/dump/matrix/restore-ntag", LS68, "ntag213", .prepare = plan_restore,
      .run = matrix_restore },
    { "/dump/matrix/restore-icode", LS68, "icode", .prepare = plan_restore, .run = matrix_restore },
    { "/dump/matrix/restore-sri", LS68, "sri512", .prepare = plan_restore, .run = matrix_restore },
    { "/dump/matrix/restore-gen2", LS68, "gen2", .writes_blind = TRUE, .prepare = plan_restore,
      .run = matrix_restore },
  };

  tb_test_init_in_memory (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (matrix); i++)
    tb_matrix_add (&matrix[i]);
  return g_test_run ();
}
