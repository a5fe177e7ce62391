/* Bringing animals into the register from a table or from another register. Either is one change:
 * a failure, a cancel or a crash leaves the register as it was. The job needs no reader. */
#pragma once

#include "session/tb-job.h"
#include "store/animal/tb-animal-table.h"
#include "store/animal/tb-register.h"

typedef enum {
  TB_INTAKE_ADDED = TB_ABSORB_ADDED,
  TB_INTAKE_UPDATED = TB_ABSORB_UPDATED,
  TB_INTAKE_KNOWN = TB_ABSORB_KNOWN,
  TB_INTAKE_CONFLICT = TB_ABSORB_CONFLICT,
  TB_INTAKE_REFUSED,
  TB_INTAKE_TITLE,
  TB_N_INTAKE_OUTCOMES,
} TbIntakeOutcome;

/* "added"; and the translated word. */
const char *tb_intake_outcome_key (TbIntakeOutcome outcome);
const char *tb_intake_outcome_label (TbIntakeOutcome outcome);

typedef struct {
  guint number; /* in a table; else 0 */
  TbIntakeOutcome outcome;
  const TbAnimal *animal; /* nullable */
  const char *text;       /* the cause, the conflicts or the title; nullable */
} TbIntakeRow;

typedef struct {
  gboolean preview;                                          /* change nothing */
  void (*tell) (const TbIntakeRow *row, gpointer user_data); /* of every row; nullable */
  gpointer user_data;

  /* What it found. */
  guint counts[TB_N_INTAKE_OUTCOMES];
  char *columns;  /* as tb_animal_table_describe() gives them */
  char *encoding; /* NULL for a workbook */
  GStrv sheets;
  guint sheet;        /* the one that was read */
  GPtrArray *remarks; /* sentences about guesses that the user should check */
} TbIntake;

void tb_intake_clear (TbIntake *intake);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TbIntake, tb_intake_clear)
/* "New: 12 · Refused: 1". */
char *tb_intake_summary (const TbIntake *intake);

gboolean tb_animal_import (TbJob *job, TbRegister *reg, const char *path,
                           const TbAnimalTableOptions *options, TbIntake *intake, GError **error);
gboolean tb_animal_merge (TbJob *job, TbRegister *reg, const char *path, TbIntake *intake,
                          GError **error);
