/* Making a card hold an image: a plan that can be shown, and then carrying it out. */
#pragma once

#include "jobs/dump/tb-any-card.h"
#include "store/dump/tb-dump.h"

typedef enum {
  TB_RESTORE_DEFAULT = 0,
  /* Also lock, configuration, password, one-time and counter blocks, and an ICODE's AFI and DSFID.
   */
  TB_RESTORE_CONFIG = 1 << 0,
  TB_RESTORE_KEEP_KEYS = 1 << 1,   /* leaves Classic trailers alone */
  TB_RESTORE_SKIP_LOCKED = 1 << 2, /* a block that the card bars is no failure */
  TB_RESTORE_ZERO_KEYS = 1 << 3,   /* a Classic key of zeros in the image really is zeros */
} TbRestoreFlags;

/* The flags that follow from the kind of file that an image came from. */
TbRestoreFlags tb_restore_flags_for (TbDumpFormat format);

typedef struct {
  TbAnyCard *card;   /* as it is now */
  TbWritePlan *plan; /* each step's state says how far it got */
  char *backup;      /* the path, once the card is backed up */
  /*< private >*/
  TbCardImage *wanted;
  TbKeys *keys;
  TbRestoreFlags flags;
} TbRestore;

void tb_restore_free (TbRestore *restore);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbRestore, tb_restore_free)

/* What can be refused with no card. */
gboolean tb_restore_check (const TbCardImage *image, TbRestoreFlags flags, GError **error);

/* Reads the card, with the image's keys too, and plans. It writes nothing. */
TbRestore *tb_restore_prepare (TbJob *job, const TbKeys *keys, const TbCardImage *image,
                               TbRestoreFlags flags, GError **error);
/* Whether anything is left to write. */
gboolean tb_restore_has_work (const TbRestore *restore);

/* Backs the card up, writes, and at the end reads the whole card to verify it. After a failure,
 * prepare again. */
gboolean tb_restore_run (TbJob *job, TbRestore *restore, GError **error);
/* The same for a caller that has a backup of its own. */
gboolean tb_restore_write (TbJob *job, TbRestore *restore, GError **error);

/* "Blocks 4–6, 8": those whose steps are in this state; NULL for none. */
char *tb_restore_list (const TbRestore *restore, TbStepState state);
/* What is written, unsure, still to write and skipped, a line each. */
char *tb_restore_describe (const TbRestore *restore);
