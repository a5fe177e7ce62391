/* What it takes to turn one image of a card into another: which blocks, in which order, and at what
 * risk. It needs no reader, so a plan can be shown before anything is sent. */
#pragma once

#include "card/hf/tb-memory.h"

#define TB_BLOCK_MAX 16

typedef enum {
  /* What cannot be written is TB_ERROR_INVALID, or TB_ERROR_REFUSED where the card bars it. */
  TB_WRITE_STRICT = 0,
  /* For restoring: fixed blocks, and those with unknown bytes that the card cannot supply, are
   * skipped and named. A key or password of zeros, which is how any reads, is left as it is. */
  TB_WRITE_SKIP_FIXED = 1 << 0,
  /* Lock, configuration, one-time and counter blocks are skipped and named. */
  TB_WRITE_SKIP_SPECIAL = 1 << 1,
  TB_WRITE_SKIP_TRAILERS = 1 << 2,
  /* Blocks that the card bars are skipped and named. */
  TB_WRITE_SKIP_LOCKED = 1 << 3,
  /* A key or password of zeros is meant, and is not just how it read. */
  TB_WRITE_ZEROS_MEANT = 1 << 4,
} TbWriteFlags;

typedef enum {
  TB_STEP_PENDING, /* not sent, or refused by the card: the block is as it was */
  TB_STEP_SKIPPED,
  TB_STEP_DONE,   /* written and read back, or proved by authenticating */
  TB_STEP_UNSURE, /* sent, and the block may hold anything */
} TbStepState;

typedef struct {
  guint index;
  TbStepState state;
  guint8 bytes[TB_BLOCK_MAX]; /* what the block will hold */
  char *reason;               /* why it is skipped */
  char *consequence;          /* where it needs confirming: what will be lost */
} TbWriteStep;

typedef struct {
  GArray *steps;     /* of TbWriteStep: only blocks that differ, in a safe order */
  TbCardImage *card; /* the image that the steps lead towards */
} TbWritePlan;

/* A block differs where `wanted` knows a byte that `current` does not, or knows otherwise. Unknown
 * bytes of `wanted` keep what the card holds. Inconsistent access bits are always refused. */
TbWritePlan *tb_write_plan_new (const TbCardImage *current, const TbCardImage *wanted,
                                TbWriteFlags flags, GError **error);
void tb_write_plan_free (TbWritePlan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbWritePlan, tb_write_plan_free)

TbWriteStep *tb_write_plan_step (const TbWritePlan *plan, guint position);
guint tb_write_plan_count (const TbWritePlan *plan, TbStepState state);
/* Whether the step, or any step of the plan, may have changed the card. */
gboolean tb_write_step_was_sent (const TbWriteStep *step);
gboolean tb_write_plan_was_sent (const TbWritePlan *plan);
/* The consequences of the pending steps, a line each; NULL where nothing needs confirming. */
char *tb_write_plan_consequences (const TbWritePlan *plan);

gboolean tb_write_differs (const TbCardImage *current, const TbCardImage *wanted, guint index);
/* Puts whole blocks into `image`, from the block that the card calls `number`. A run of several
 * must stay within user memory: it never spills into a trailer, block 0, or a lock page. */
gboolean tb_write_place_run (TbCardImage *image, guint number, const guint8 *bytes, gsize size,
                             GError **error);
/* The same from typed hex, in which ?? keeps the card's byte. */
gboolean tb_write_place_text (TbCardImage *image, guint number, const char *text, guint *count,
                              GError **error);
/* Whether tb_write_place_text() can read `text`, whatever the card. */
gboolean tb_write_check_text (const char *text, GError **error);

/* The one check that needs nothing of the card: no trailer of `wanted` contradicts itself. */
gboolean tb_write_check_access (const TbCardImage *wanted, GError **error);
/* Whether `wanted` is of the card's family and size. */
gboolean tb_write_check_fit (const TbCardImage *current, const TbCardImage *wanted, GError **error);
