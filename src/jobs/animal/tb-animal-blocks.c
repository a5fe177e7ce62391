#include "jobs/animal/tb-animal-blocks.h"

#include "core/tb-i18n.h"

#define READ_BACK_TRIES 3
#define SETTLE_MS 40

static gboolean
fail_range (guint allowed, GError **error)
{
  return tb_fail (error, TB_ERROR_INVALID, "%s",
                  allowed == TB_ANIMAL_WRITABLE_BLOCKS
                      ? _ ("Only blocks 3 and 9 to 13 of an animal tag can be written.")
                      : _ ("Only blocks 1, 3 and 9 to 13 of an animal tag can be read."));
}

gboolean
tb_animal_blocks_init (TbAnimalBlocks *blocks, gint64 first, gint64 count, guint allowed,
                       GError **error)
{
  *blocks = (TbAnimalBlocks){ .chip = TB_CHIP_UNKNOWN };
  if (first >= 0 && count > 0 && first + count <= TB_ANIMAL_BLOCKS)
    blocks->set = ((1U << count) - 1) << first;
  return (blocks->set != 0 && (blocks->set & ~allowed) == 0) || fail_range (allowed, error);
}

static gboolean
has (const TbAnimalBlocks *blocks, guint block)
{
  return (blocks->set >> block & 1) != 0;
}

static gboolean
check_chip (TbJob *job, TbTagAccess *access, gint64 chip, GError **error)
{
  gint64 now = TB_CHIP_UNKNOWN;

  return chip == TB_CHIP_UNKNOWN || (tb_animal_get_chip (job, access, &now, error) &&
                                     (now == chip || tb_animal_fail_changed (error)));
}

gboolean
tb_animal_read_blocks (TbJob *job, TbTagAccess *access, TbAnimalBlocks *blocks, GError **error)
{
  if (!tb_animal_has_blocks (job))
    return tb_fail (error, TB_ERROR_UNSUPPORTED,
                    _ ("Only the rw134 reader can read and write an animal tag’s blocks."));
  if (!tb_animal_get_chip (job, access, &blocks->chip, error))
    return FALSE;
  for (guint block = 0; block < TB_ANIMAL_BLOCKS; block++)
    if (has (blocks, block) &&
        !tb_animal_get_block (job, access, block, blocks->data[block], error))
      return FALSE;
  return check_chip (job, access, blocks->chip, error);
}

/* The password has been accepted by now, so a missed reply may be asked for again. */
static gboolean
read_back (TbJob *job, TbTagAccess *access, guint block, guint8 data[4], GError **error)
{
  for (guint tries = 1;; tries++) {
    g_autoptr (GError) failure = NULL;

    if (!tb_job_sleep (job, SETTLE_MS, error))
      return FALSE;
    if (tb_animal_get_block (job, access, block, data, &failure))
      return TRUE;
    if (tries == READ_BACK_TRIES || !tb_animal_is_miss (failure)) {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
  }
}

static gboolean
write_block (TbJob *job, TbTagAccess *access, guint block, const guint8 data[4],
             TbAnimalBlocks *before, GError **error)
{
  g_autoptr (TbJobHold) hold = tb_job_hold (job);
  g_autoptr (GError) failure = NULL;
  guint8 now[TB_ANIMAL_BLOCK_SIZE];

  if (!tb_animal_put_block (job, access, block, data, &failure) &&
      !tb_error_is (failure, TB_ERROR_UNKNOWN_OUTCOME)) {
    g_propagate_error (error, g_steal_pointer (&failure));
    return FALSE;
  }
  g_clear_error (&failure);
  before->set |= 1U << block;
  if (!read_back (job, access, block, now, &failure) ||
      !check_chip (job, access, before->chip, &failure))
    return tb_fail (error, TB_ERROR_UNKNOWN_OUTCOME,
                    _ ("Block %u was sent, but could not be read back. %s"), block,
                    failure->message);
  return memcmp (now, data, sizeof now) == 0 ||
         tb_fail (error, TB_ERROR_VERIFY,
                  _ ("Block %u does not hold what was written. It may be locked."), block);
}

gboolean
tb_animal_write_blocks (TbJob *job, TbTagAccess *access, const TbAnimalBlocks *blocks,
                        TbAnimalBlocks *before, GError **error)
{
  gboolean read;

  *before = *blocks;
  read = (blocks->set & ~TB_ANIMAL_WRITABLE_BLOCKS) == 0
             ? tb_animal_read_blocks (job, access, before, error)
             : fail_range (TB_ANIMAL_WRITABLE_BLOCKS, error);
  before->set = 0;
  if (!read)
    return FALSE;
  if (tb_animal_chips_differ (blocks->chip, before->chip))
    return tb_fail (error, TB_ERROR_CARD_CHANGED,
                    _ ("This is not the tag that was read. Put that one back, or read this one."));
  for (guint block = 0; block < TB_ANIMAL_BLOCKS; block++)
    if (has (blocks, block) &&
        (!tb_job_go_on (job, error) ||
         !write_block (job, access, block, blocks->data[block], before, error)))
      return FALSE;
  return TRUE;
}
