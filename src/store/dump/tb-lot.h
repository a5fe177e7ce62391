/* The results of a lot test: an SQLite file, a row a card. These block on the disk. */
#pragma once

#include "core/tb-error.h"

#define TB_LOT_EXTENSION "tblot"

typedef enum {
  TB_LOT_PASS,
  TB_LOT_FAIL,
  TB_LOT_INCOMPLETE,
  TB_N_LOT_OUTCOMES,
} TbLotOutcome;

/* "pass"; and "PASS", translated. */
const char *tb_lot_outcome_id (TbLotOutcome outcome);
const char *tb_lot_outcome_name (TbLotOutcome outcome);

typedef struct {
  guint number; /* from 1; 0 until it is saved */
  gint64 time;  /* microseconds since 1970 */
  TbLotOutcome outcome;
  char *type; /* as tb_dump_type_word() gives it */
  char *uid;
  char *reason; /* why it did not pass; else empty */
  char *checks; /* the checks that were chosen */
  char *backup; /* nullable: the card's original data, while that is not back on it */
} TbLotResult;

/* The reason, and what to do about a card that lacks its original data. */
char *tb_lot_result_explain (const TbLotResult *result);
TbLotResult *tb_lot_result_copy (const TbLotResult *result);
void tb_lot_result_free (TbLotResult *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbLotResult, tb_lot_result_free)

typedef struct _TbLot TbLot;

/* A path in the user's data folder that no lot has yet. */
char *tb_lot_new_path (gboolean demo);
gboolean tb_lot_is_demo (const char *path);
/* With `create`, a file that is not there is made. */
TbLot *tb_lot_open (const char *path, gboolean create, GError **error);
void tb_lot_free (TbLot *lot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbLot, tb_lot_free)

/* Gives a new result its number, or replaces the one that has it. It is on disk on return. */
gboolean tb_lot_save (TbLot *lot, TbLotResult *result, GError **error);
/* The TbLotResult in order of number: those of one card, or for NULL all. */
GPtrArray *tb_lot_list (TbLot *lot, const char *uid, GError **error);

/* As .csv or .xlsx. */
gboolean tb_lot_export (TbLot *lot, const char *path, GError **error);
/* Whether `path` could take an export. It writes nothing. */
gboolean tb_lot_check_export (const char *path, GError **error);
