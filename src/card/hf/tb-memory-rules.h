/* What each family of cards supplies to tb-memory.h and tb-write-plan.h. */
#pragma once

#include "card/hf/tb-lines.h"
#include "card/hf/tb-write-plan.h"

/* One block that is to change. */
typedef struct {
  const TbCardImage *current;
  TbCardImage *next; /* `current`, with every wanted byte put in */
  guint index;
  TbWriteFlags flags;
  GString *words; /* what will be lost; or, where it cannot be written, why */
} TbChange;

typedef enum {
  TB_CHANGE_OK,
  TB_CHANGE_UNKNOWN,    /* the bytes to write are not known, or the maker fixed the block */
  TB_CHANGE_BARRED,     /* by lock or access bits */
  TB_CHANGE_IMPOSSIBLE, /* the wrong way for one-way bits */
} TbVerdict;

/* Every member is nullable. */
typedef struct {
  TbByteKind (*byte_kind) (const TbCardImage *image, guint index, guint offset);
  gboolean (*is_hidden) (const TbCardImage *image, guint index, guint offset);
  gboolean (*is_fixed) (const TbCardImage *image, guint index);
  gboolean (*is_locked) (const TbCardImage *image, guint index);
  char *(*group_title) (const TbCardImage *image, guint index);
  char *(*summary) (const TbCardImage *image, guint index);
  void (*explain) (const TbCardImage *image, guint index, GString *lines);
  /* Takes out of the change what the chip would ignore, and zeros that only stand for a secret.
   * FALSE, with words, where it found such zeros. */
  gboolean (*adjust) (TbChange *change);
  TbVerdict (*judge) (TbChange *change);
  /* Lower ranks are written first; equal ones in order of block. */
  guint (*rank) (const TbCardImage *image, guint index);
} TbMemoryRules;

extern const TbMemoryRules tb_memory_classic, tb_memory_ntag, tb_memory_icode, tb_memory_sri,
    tb_memory_gen2;

const TbMemoryRules *tb_memory_rules (const TbCardImage *image);

/* Whether these bytes of the block change; and whether they become zeros that may not be meant. */
gboolean tb_change_touches (const TbChange *change, guint offset, gsize size);
gboolean tb_change_zeroes (const TbChange *change, guint offset, gsize size);
/* Leaves them as the card has them. */
void tb_change_keep (TbChange *change, guint offset, gsize size);
/* Replaces the words, and returns `verdict`. */
TbVerdict tb_change_refuse (TbChange *change, TbVerdict verdict, const char *reason);

/* "4–7, 9": the blocks that are locked in `image`, and not in `except` (nullable); or NULL. */
char *tb_memory_locked_ranges (const TbCardImage *image, const TbCardImage *except);
