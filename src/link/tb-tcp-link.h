/* A link to a serial device server, in raw mode. */
#pragma once

#include "link/tb-link.h"

#define TB_TCP_SCHEME "tcp://"

TbLink *tb_tcp_link_open (const char *address, GCancellable *cancellable, GError **error);
