/* A frame as text for the clipboard. Nothing is masked. */
#pragma once

#include "protocol/tb-message.h"

typedef enum {
  TB_COPY_HEX,
  TB_COPY_C,
  TB_COPY_PYTHON,
  TB_COPY_CLI, /* a `call` line; `send --raw` or `decode` for what is no known request */
} TbCopyFormat;

/* "hex", "c", "python" or "cli", as an action's target. Anything else is hex. */
TbCopyFormat tb_copy_format_from_id (const char *id);

/* `port` (nullable) goes into a command line. */
char *tb_copy_as (const TbMessage *message, TbCopyFormat format, const char *port);

/* "NAME FIELD=VALUE…", provided that this makes the very same bytes; else NULL. */
char *tb_call_text (const TbMessage *message);
