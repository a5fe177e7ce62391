/* The blocks of a 125 kHz EM4x05 tag, which LS68 readers made before June 2016 can read. */
#pragma once

#include "session/tb-job.h"

/* A copy of `card` with `count` blocks from `first` read. It must be that tag throughout. */
TbCardImage *tb_em4x05_read_blocks (TbJob *job, const TbCardImage *card, guint first, guint count,
                                    GError **error);
