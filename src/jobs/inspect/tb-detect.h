/* Finding which reader is on a link, with commands that change nothing. Blocks. */
#pragma once

#include "jobs/tb-connect.h"

/* Takes `link`, at any rate, and returns the reader on it. Of `options`, a protocol, rate or
 * address narrows the search; the log and the face's progress are used; the rest is not. Reports
 * that came meanwhile are the first thing that the reader reads.
 *
 * Where nothing is found, TB_ERROR_TIMEOUT says what was seen and what to try. */
TbReader *tb_detect (TbLink *link, const TbConnectOptions *options, GCancellable *cancellable,
                     GError **error);

/* Whether the reader sends cards unasked. Where its replies look like its reports, this listens for
 * a moment. */
gboolean tb_detect_pushing (TbJob *job);

typedef struct {
  guint8 address;
  guint8 identity[4];  /* as in TbReaderInfo */
  gsize identity_size; /* 0 for a family that gives none */
} TbSweepFind;

/* Asks each of the 256 addresses, in the job's family and at its rate, and appends a TbSweepFind to
 * `finds` for each reader that answers: also when it is cancelled. The job's address is kept. */
gboolean tb_detect_sweep (TbJob *job, GArray *finds, GError **error);
