/* A link that plays the reader's side of a capture. */
#pragma once

#include "link/tb-link.h"
#include "protocol/tb-protocol.h"

/* Gives the reader, rate and address that the capture was made with, so no detection is needed;
 * the probes that a capture starts with are passed over, or answered if they are sent. If
 * `*protocol` is not NULL on entry, the capture must be of that reader.
 *
 * The link has its own clock, so recorded time-outs cost nothing. A request that departs from the
 * capture is TB_ERROR_LINK from the write, and says where. So is waiting for ever past its end. */
TbLink *tb_replay_link_new (const char *path, const TbProtocol **protocol, guint *baud,
                            guint8 *address, GError **error);
