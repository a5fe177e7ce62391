/* The LS68's EEPROM, as an editable map. */
#pragma once

#include "app/config/tb-parameters-page.h"

#define TB_TYPE_EEPROM_VIEW (tb_eeprom_view_get_type ())
G_DECLARE_FINAL_TYPE (TbEepromView, tb_eeprom_view, TB, EEPROM_VIEW, TbView)

gboolean tb_eeprom_view_has_edits (TbEepromView *self);
/* Reads the EEPROM, and shows a saved copy's differences as edits. */
void tb_eeprom_view_open (TbEepromView *self, const char *path);
