/* What a step expects of a reply, and keeps from it. A line that cannot be understood is
 * TB_ERROR_INVALID, and a reply that is not as expected is TB_ERROR_VERIFY. */
#pragma once

#include "jobs/inspect/tb-values.h"
#include "protocol/tb-message.h"

#define TB_NO_REPLY (-1)

/* `line` lists statuses in hex, "any" and "none"; empty, it means 00. */
gboolean tb_step_check_status (const char *line, const TbProtocol *protocol, int status,
                               GError **error);

/* `line` is bytes to find in the reply, or FIELD=VALUE pairs. With no `reply`, only the line itself
 * is checked, against `command` (nullable). */
gboolean tb_step_check_reply (const char *line, const TbCommand *command, const TbMessage *reply,
                              GError **error);

/* `line` is "FIELD…" or "NAME=FIELD…". With no `reply`, each name gets an empty value, and
 * its field is looked for only if `command` is known. */
gboolean tb_step_keep (const char *line, const TbCommand *command, const TbMessage *reply,
                       TbValues *values, GError **error);
