/* The program: its start and end, its style, and the windows beside the main one. */
#pragma once

#include <adwaita.h>

#define TB_TYPE_APPLICATION (tb_application_get_type ())
G_DECLARE_FINAL_TYPE (TbApplication, tb_application, TB, APPLICATION, AdwApplication)

TbApplication *tb_application_new (void);
