/* What a reader can be told to do that is no parameter: reset, stop, beep. */
#pragma once

#include "session/tb-job.h"

typedef struct {
  const char *name;                /* NULL ends the table */
  const char *label, *help, *done; /* for gettext */
  const TbProtocol *protocol;
  gboolean (*run) (TbJob *job, GError **error);
} TbReaderAction;

extern const TbReaderAction tb_reader_actions[];

const TbReaderAction *tb_reader_action_find (const TbProtocol *protocol, const char *name,
                                             GError **error);

/* Resets a UHF reader, and follows it to its new device number, or back to its factory rate. */
gboolean tb_config_reset (TbJob *job, GError **error);
