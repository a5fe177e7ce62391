/* Putting an NDEF message on an NTAG, Ultralight or ICODE card. */
#pragma once

#include "card/dump/tb-ndef-area.h"
#include "jobs/hf/tb-hf.h"

/* Backs the card up and writes in the order of tb_ndef_plan_write(), so that a card pulled away
 * holds the old message, an empty one or the new one. Returns the card as it is afterwards. */
TbCardImage *tb_ndef_write (TbJob *job, const TbKeys *keys, const GByteArray *message,
                            GError **error);
