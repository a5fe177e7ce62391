/* The EM4305's blocks, on the rw134: 1 is its UID, and 3 and 9 to 13 are the user's. */
#pragma once

#include "jobs/animal/tb-animal-air.h"

#define TB_ANIMAL_BLOCK_SIZE 4
#define TB_ANIMAL_BLOCKS 14

/* A set of blocks has the bit 1 << n for block n. */
#define TB_ANIMAL_WRITABLE_BLOCKS 0x3E08U
#define TB_ANIMAL_READABLE_BLOCKS (TB_ANIMAL_WRITABLE_BLOCKS | 0x2U)

typedef struct {
  guint set;
  gint64 chip; /* the tag that they are from or for; or TB_CHIP_UNKNOWN */
  guint8 data[TB_ANIMAL_BLOCKS][TB_ANIMAL_BLOCK_SIZE];
} TbAnimalBlocks;

/* Starts `blocks` as a run that must lie within the set `allowed`. */
gboolean tb_animal_blocks_init (TbAnimalBlocks *blocks, gint64 first, gint64 count, guint allowed,
                                GError **error);

/* Fills in the blocks of the set, and the chip. */
gboolean tb_animal_read_blocks (TbJob *job, TbTagAccess *access, TbAnimalBlocks *blocks,
                                GError **error);
/* Writes the blocks of the set, and reads each back. `before` gets what those that were sent held,
 * also on failure. */
gboolean tb_animal_write_blocks (TbJob *job, TbTagAccess *access, const TbAnimalBlocks *blocks,
                                 TbAnimalBlocks *before, GError **error);
