/* A frame in words, for people. */
#pragma once

#include "protocol/tb-message.h"

/* One line. A wrong checksum's gives the right one. */
char *tb_explain_message (const TbMessage *message);
/* What a part is called, and what its bytes say. */
const char *tb_explain_part_name (const TbMessage *message, const TbPart *part);
char *tb_explain_part (const TbMessage *message, const TbPart *part);
