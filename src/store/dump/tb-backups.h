/* Copies of cards, kept in the user's data folder before they are overwritten. */
#pragma once

#include "card/tb-card-image.h"
#include "core/tb-error.h"

typedef enum {
  TB_BACKUP_RESTORE,
  TB_BACKUP_NDEF,
  TB_BACKUP_LOT,
  TB_N_BACKUP_CAUSES,
} TbBackupCause;

typedef struct {
  char *path;
  gint64 time; /* microseconds since 1970 */
  TbBackupCause cause;
  TbCardType type;
  char *uid; /* in hex */
} TbBackup;

/* Returns the path of a new dump file, which is on disk by then. */
char *tb_backup_save (const TbCardImage *image, TbBackupCause cause, GError **error);
/* Deletes a backup; a file that is none is left alone. */
void tb_backup_remove (const char *path);
/* Every TbBackup, the newest first. */
GPtrArray *tb_backups_list (void);
void tb_backup_free (TbBackup *backup);

/* "restore"; and "Before a restore", translated. */
const char *tb_backup_cause_id (TbBackupCause cause);
const char *tb_backup_cause_name (TbBackupCause cause);

/* "20240301T083000.123456Z", for file names that sort by age. */
char *tb_time_stamp (void);
/* "2024-03-01 08:30:00", in local time, from microseconds since 1970. */
char *tb_time_text (gint64 time);
