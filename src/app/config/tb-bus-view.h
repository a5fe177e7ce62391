/* Finds the readers on a bus, and picks one. Emits "chosen" once it talks to that one. */
#pragma once

#include "app/config/tb-parameters-page.h"

#define TB_TYPE_BUS_VIEW (tb_bus_view_get_type ())
G_DECLARE_FINAL_TYPE (TbBusView, tb_bus_view, TB, BUS_VIEW, TbView)
