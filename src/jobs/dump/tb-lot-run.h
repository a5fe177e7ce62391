/* The lot test: card after card is checked as it is presented, and its result saved. */
#pragma once

#include "jobs/dump/tb-lot-checks.h"
#include "jobs/dump/tb-restore.h"
#include "store/dump/tb-lot.h"

#define TB_LOT_READS_MAX 1000

typedef struct {
  guint checks;              /* TB_CHECK_BIT */
  TbCardType type;           /* for TB_CHECK_TYPE */
  guint reads, reads_needed; /* for TB_CHECK_READS */
  const char *reference;     /* a dump file, for TB_CHECK_REFERENCE */
  const char *image;         /* nullable: a dump file to write to each card that passes */
  TbRestoreFlags image_flags;
  const TbKeys *keys; /* nullable */
  const char *path;   /* of the lot's results, which are added to */
  guint count;        /* how many cards to pass or fail; 0 for no end */
  gint64 patience_ms; /* how long to wait for a card before TB_ERROR_NO_CARD; 0 for ever */

  /* On the job's thread, when a card's test begins (nullable), and once its result is on disk. An
   * incomplete card that comes back keeps its number. */
  void (*begun) (TbJob *job, const TbLotResult *card, gpointer user_data);
  void (*report) (TbJob *job, const TbLotResult *result, gpointer user_data);
  gpointer user_data;
} TbLotSpec;

/* What can be refused with no reader, the files included. */
gboolean tb_lot_check_spec (const TbLotSpec *spec, GError **error);

/* A card is backed up before it is first written. Where its test is cut short, it gets its original
 * data back when it is next presented in the same lot. A card's failure is a result; the run fails
 * only when it cannot go on, or is cancelled. */
gboolean tb_lot_run (TbJob *job, const TbLotSpec *spec, GError **error);
