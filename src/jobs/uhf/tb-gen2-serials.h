/* Giving tags serial numbers, one tag or many, without ever repeating a number. */
#pragma once

#include "jobs/uhf/tb-gen2-tag.h"

/* tb_gen2_write_epc(), which first records an SGTIN's serial in the ledger at `ledger_path`. A
 * serial that another tag was given must be confirmed. */
gboolean tb_gen2_write_recorded_epc (TbJob *job, TbGen2Tag *tag, const TbEpc *epc, guint32 password,
                                     const char *ledger_path, TbEpc *before, GError **error);

typedef enum {
  TB_RUN_WRITTEN,
  TB_RUN_ALREADY, /* the tag has its serial from this run or an earlier one, and keeps it */
  TB_RUN_FAILED,  /* the run goes on; a serial that was taken for the tag stays used */
} TbRunOutcome;

typedef struct {
  TbRunOutcome outcome;
  TbEpc epc;
  guint64 serial;
  guint written;       /* so far, this one included */
  const GError *error; /* for TB_RUN_FAILED */
} TbRunEvent;

typedef struct {
  TbProduct product;
  guint64 from; /* used serials are passed over */
  guint count;  /* 0 to go on until cancelled */
  guint32 password;
  const char *ledger_path;
  void (*report) (TbJob *job, const TbRunEvent *event, gpointer user_data);
  gpointer user_data;
} TbSerialRun;

/* Writes an SGTIN-96 to each tag that is presented alone. */
gboolean tb_gen2_run_serials (TbJob *job, const TbSerialRun *spec, GError **error);
