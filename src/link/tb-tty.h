/* Terminal settings. These return FALSE, with errno set, where the device refuses. */
#pragma once

#include <glib.h>

/* Eight data bits, no parity, one stop bit, no flow control, no translation. */
gboolean tb_tty_make_raw (int fd);
gboolean tb_tty_set_baud (int fd, guint baud);
/* 0 where it is none of the standard rates. */
guint tb_tty_get_baud (int fd);
gboolean tb_tty_is_standard_baud (guint baud);
