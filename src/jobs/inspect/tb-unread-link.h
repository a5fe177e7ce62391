/* A link that first gives back bytes that were already read from it. */
#pragma once

#include "link/tb-link.h"

/* Takes `inner`, and copies `bytes`. */
TbLink *tb_unread_link_new (TbLink *inner, const guint8 *bytes, gsize size);

/* Moves the first bytes of `queue`, at most `size`, to `buffer`. Returns how many. */
gssize tb_byte_queue_take (GByteArray *queue, guint8 *buffer, gsize size);
