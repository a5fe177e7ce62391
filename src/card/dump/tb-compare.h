/* Where two images of a card differ. */
#pragma once

#include "card/hf/tb-write-plan.h"

typedef enum {
  TB_DIFF_NONE,
  TB_DIFF_UNKNOWN, /* only one of the two holds it */
  TB_DIFF_VALUE,
} TbDiff;

#define TB_NO_BLOCK G_MAXUINT

/* One block, as both images have it. */
typedef struct {
  guint index[2];             /* in each image; TB_NO_BLOCK where it has no such block */
  TbDiff match;               /* the worst of its bytes */
  guint8 bytes[TB_BLOCK_MAX]; /* TbDiff */
} TbBlockMatch;

typedef struct {
  GArray *blocks;     /* TbBlockMatch; empty where the cards are of different families */
  GPtrArray *remarks; /* a sentence for each difference outside memory: type, UID, AFI… */
  guint differing_bytes, unknown_bytes, differing_blocks;
} TbComparison;

TbComparison *tb_compare (const TbCardImage *a, const TbCardImage *b);
void tb_comparison_free (TbComparison *comparison);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbComparison, tb_comparison_free)

gboolean tb_comparison_is_same (const TbComparison *comparison);
/* The outcome, as a translated sentence. */
char *tb_comparison_summary (const TbComparison *comparison);

/* The index in `to` of the block that `from` has at `index`, or TB_NO_BLOCK. */
guint tb_image_matching_block (const TbCardImage *from, guint index, const TbCardImage *to);
/* Whether a block is one that the chip never reveals: an NTAG's PWD and PACK, an Ultralight C's
 * key. Files hold zeros there unless their maker knew better. */
gboolean tb_image_block_is_hidden (const TbCardImage *image, guint index);
/* How many bytes are unknown, apart from those. */
gsize tb_image_count_missing (const TbCardImage *image);

/* As in tb-memory.h, but a Gen2 word is named with its bank. */
char *tb_image_range_name (const TbCardImage *image, guint first, guint last);
char *tb_image_block_name (const TbCardImage *image, guint index);
/* The type's name and the UID. */
char *tb_image_title (const TbCardImage *image);
