/* A step's `send` line to and from a request. */
#pragma once

#include "jobs/inspect/tb-values.h"
#include "session/tb-frame-log.h"
#include "store/inspect/tb-command-file.h"

/* With neither a message nor a time to listen, the step only waits. */
typedef struct {
  TbMessage *message;
  gboolean raw;
  guint listen_ms;
} TbStepRequest;

void tb_step_request_clear (TbStepRequest *request);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TbStepRequest, tb_step_request_clear)

/* "NAME FIELD=VALUE…", a command code and its arguments in hex, "raw HEX" or "listen MS". Start
 * `request` from { 0 }. */
gboolean tb_step_request_parse (TbStepRequest *request, const char *line,
                                const TbProtocol *protocol, guint8 address, GError **error);
/* The command that a line starts with, or NULL. */
const TbCommand *tb_step_request_command (const char *line, const TbProtocol *protocol);

/* A step that sends `request`. Keys and passwords other than the factory's go into `secrets`, and
 * the step only names them. */
TbStep *tb_step_new_for_request (const TbMessage *request, TbValues *secrets);

/* A step for each request among `rows` (guint64 row numbers, ascending), expecting the status that
 * it got. `protocol` is the reader that they must be for; if NULL on entry, it is set. */
GPtrArray *tb_steps_new_for_rows (TbFrameLog *log, GArray *rows, const TbProtocol **protocol,
                                  TbValues *secrets, GError **error);
