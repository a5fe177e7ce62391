/* The demo bench's tray: puts simulated cards on the reader, takes them off, and causes faults. It
 * shows only while the demo bench is connected. */
#pragma once

#include "app/tb-connection.h"

#include <adwaita.h>

#define TB_TYPE_TRAY (tb_tray_get_type ())
G_DECLARE_FINAL_TYPE (TbTray, tb_tray, TB, TRAY, GtkBox)

/* Call this once. */
void tb_tray_start (TbTray *self, TbConnection *connection);
/* Looks again at what lies on the reader. */
void tb_tray_refresh (TbTray *self);
