/* Sending one command that the user composed, with the same guards as every other path. */
#pragma once

#include "session/tb-job.h"

/* The frame that a typed line stands for: a command code and its arguments, or with `raw` the bytes
 * as they are. `bad_at` is as in tb_hex_parse_at(). */
TbMessage *tb_send_compose (const TbProtocol *protocol, guint8 address, const char *typed,
                            gboolean raw, guint *bad_at, GError **error);

/* Sends `request` once, and returns the reply whatever its status. Unless `raw`, what is forbidden
 * is refused, and what is irreversible must be confirmed. */
TbMessage *tb_send (TbJob *job, const TbMessage *request, gboolean raw, GError **error);
