#include "app/hf/tb-hf-ui.h"

const TbProtocol *const tb_hf_readers[] = { &tb_protocol_ls68, NULL };
