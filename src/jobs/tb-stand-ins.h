/* A masked capture has stand-ins for its secrets, which a replay must not pass off as the card's.
 */
#pragma once

#include "card/tb-card-image.h"
#include "session/tb-job.h"

/* Makes unknown each key or password of `image` that is only a stand-in. TRUE if there was one. */
gboolean tb_stand_ins_forget (TbJob *job, TbCardImage *image);
/* The translated reason for such a gap. */
const char *tb_stand_ins_reason (void);
