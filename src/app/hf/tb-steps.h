/* The vendor's single steps as buttons. A table names the commands; their labels, help and fields
 * come from the command table. A step's reply appears in its tab's status bar.
 *
 * Signal: "sent" (const char *command), after a step that succeeded. */
#pragma once

#include "app/hf/tb-hf-ui.h"

#define TB_STEPS_PER_GROUP 8

typedef struct {
  const char *command;
  const char *label;         /* for gettext; NULL for the command's own */
  const char *field, *value; /* a field that this button settles; nullable */
} TbStep;

/* A field appears once, in the first group that needs it. */
typedef struct {
  const char *title; /* for gettext; NULL ends a table */
  TbStep steps[TB_STEPS_PER_GROUP];
} TbStepGroup;

extern const TbStepGroup tb_steps_classic[], tb_steps_ntag[], tb_steps_cpu[], tb_steps_icode[],
    tb_steps_sri[], tb_steps_type_b[];

#define TB_TYPE_STEPS (tb_steps_get_type ())
G_DECLARE_FINAL_TYPE (TbSteps, tb_steps, TB, STEPS, GtkBox)

/* Once. The buttons follow the tab's "ready". */
void tb_steps_fill (TbSteps *steps, TbPage *page, const TbStepGroup *groups);
/* Points the fields that address a block or page at this one. */
void tb_steps_aim (TbSteps *steps, guint number);
