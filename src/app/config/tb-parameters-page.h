/* The Parameters tab: a reader's settings, its place on a bus, and the LS68's EEPROM. */
#pragma once

#include "app/hf/tb-hf-ui.h"
#include "app/widgets/tb-view.h"

#define TB_CONFIG_UI "/org/tagbench/Tagbench/config/"

#define TB_TYPE_PARAMETERS_PAGE (tb_parameters_page_get_type ())
G_DECLARE_FINAL_TYPE (TbParametersPage, tb_parameters_page, TB, PARAMETERS_PAGE, TbPage)
