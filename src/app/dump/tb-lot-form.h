/* The lot test's checks, as a form that remembers them. */
#pragma once

#include "jobs/dump/tb-lot-run.h"

#include <adwaita.h>

#define TB_LOT_TAB "lot" /* also its group of preferences */

#define TB_TYPE_LOT_FORM (tb_lot_form_get_type ())
G_DECLARE_FINAL_TYPE (TbLotForm, tb_lot_form, TB, LOT_FORM, AdwBin)

typedef struct {
  TbLotSpec spec;          /* with no keys, path or callbacks */
  char *reference, *image; /* those of `spec` */
  gboolean has_password;
  guint8 password[TB_PASSWORD_SIZE];
} TbLotChoices;

TbLotChoices *tb_lot_form_read (TbLotForm *self, GError **error);
void tb_lot_choices_free (TbLotChoices *choices);
