/* A form made from a reader's table of parameters. Emits "changed". */
#pragma once

#include "protocol/config/tb-settings.h"

#include <adwaita.h>

#define TB_TYPE_PARAMETER_FORM (tb_parameter_form_get_type ())
G_DECLARE_FINAL_TYPE (TbParameterForm, tb_parameter_form, TB, PARAMETER_FORM, AdwBin)

/* What the reader holds; its protocol is NULL before any was shown. */
const TbSettings *tb_parameter_form_get_present (TbParameterForm *self);
/* Shows `present`, with `edits` (nullable, for the same reader) on top. */
void tb_parameter_form_show (TbParameterForm *self, const TbSettings *present,
                             const TbSettings *edits);
/* The edits that differ from the reader. Fails on one that is out of range, and gives the rest. */
gboolean tb_parameter_form_get_edits (TbParameterForm *self, TbSettings *edits, GError **error);
