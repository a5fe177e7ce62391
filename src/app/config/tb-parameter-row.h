/* One parameter, with an editor that fits its kind. Emits "changed". */
#pragma once

#include "protocol/config/tb-settings.h"

#include <adwaita.h>

#define TB_TYPE_PARAMETER_ROW (tb_parameter_row_get_type ())
G_DECLARE_FINAL_TYPE (TbParameterRow, tb_parameter_row, TB, PARAMETER_ROW, GtkListBoxRow)

/* It shows its value in `present`, and compares edits with that. */
TbParameterRow *tb_parameter_row_new (const TbParameter *parameter, const TbSettings *present);
/* Shows its value in `values` as an edit; without one there, takes the edit back. */
void tb_parameter_row_edit (TbParameterRow *self, const TbSettings *values);
/* Adds its edit, if it has one. Fails where that is out of range. */
gboolean tb_parameter_row_collect (TbParameterRow *self, TbSettings *edits, GError **error);
/* Compares edits with these from now on. */
void tb_parameter_row_set_present (TbParameterRow *self, const TbSettings *present);
