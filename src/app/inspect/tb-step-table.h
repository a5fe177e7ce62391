/* A command file's steps, each with Send and its latest result, above an editor for the one that is
 * selected. Emits "edited", and "send" (guint position). */
#pragma once

#include "app/widgets/tb-columns.h"
#include "jobs/inspect/tb-plan.h"

#define TB_TYPE_STEP_TABLE (tb_step_table_get_type ())
G_DECLARE_FINAL_TYPE (TbStepTable, tb_step_table, TB, STEP_TABLE, GtkBox)

guint tb_step_table_count (TbStepTable *self);
/* These take the TbStep out of `steps`. Only adding counts as an edit. */
void tb_step_table_set (TbStepTable *self, GPtrArray *steps);
void tb_step_table_add (TbStepTable *self, GPtrArray *steps);
/* Appends copies to `steps`. */
void tb_step_table_copy_steps (TbStepTable *self, GPtrArray *steps);

/* A TbItem for each step. It stays that step's, however the table is edited during a run. */
GPtrArray *tb_step_table_list_items (TbStepTable *self);
/* Copies what it needs of `result`. */
void tb_step_table_show_result (TbStepTable *self, TbItem *item, const TbStepResult *result);
void tb_step_table_clear_results (TbStepTable *self);
void tb_step_table_set_can_send (TbStepTable *self, gboolean can_send);
