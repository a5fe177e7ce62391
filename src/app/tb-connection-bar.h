/* The port, reader, rate and address to connect with, and what is connected. */
#pragma once

#include "app/tb-connection.h"

#include <adwaita.h>

#define TB_TYPE_CONNECTION_BAR (tb_connection_bar_get_type ())
G_DECLARE_FINAL_TYPE (TbConnectionBar, tb_connection_bar, TB, CONNECTION_BAR, GtkBox)

/* Call this once. */
void tb_connection_bar_start (TbConnectionBar *self, TbConnection *connection);
/* Connects with what the bar shows. FALSE where that names no port. */
gboolean tb_connection_bar_connect (TbConnectionBar *self);
