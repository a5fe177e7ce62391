/* A link on a serial device: through libserialport, or on plain termios for the pseudo-terminals
 * that it refuses. The port is locked while it is open. */
#pragma once

#include "link/tb-link.h"

TbLink *tb_serial_link_open (const char *port, guint baud, GError **error);

/* Whether libserialport, rather than plain termios, serves this serial link. */
gboolean tb_serial_link_uses_library (TbLink *link);
/* Fails with the cause and remedy of `code`, an errno from opening or locking `port`. */
gboolean tb_serial_fail_open (const char *port, int code, GError **error);
