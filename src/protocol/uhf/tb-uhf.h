/* What the UHF reader's files share. */
#pragma once

#include "protocol/tb-framing.h"

extern const TbCommand tb_uhf_commands[];
extern const TbCommand tb_uhf_record;
