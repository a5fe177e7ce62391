/* The machine's serial ports. Listing them opens none. */
#pragma once

#include <gio/gio.h>

typedef struct {
  char *path;
  char *description;
  char *usb_id;   /* "04cc:680c", or NULL */
  char *identity; /* USB ID and serial number, which a replug keeps; NULL with no serial number */
} TbPort;

/* TbPort, in order of path. */
GPtrArray *tb_ports_list (void);

/* Emits "changed", in the main context in which it was made, when a device comes or goes. */
#define TB_TYPE_PORT_MONITOR (tb_port_monitor_get_type ())
G_DECLARE_FINAL_TYPE (TbPortMonitor, tb_port_monitor, TB, PORT_MONITOR, GObject)

TbPortMonitor *tb_port_monitor_new (void);
