/* Counting the UHF tags in the field. */
#pragma once

#include "card/uhf/tb-inventory.h"
#include "jobs/uhf/tb-gen2-tag.h"

/* Between two questions to the reader. */
#define TB_GEN2_POLL_MS 100

typedef enum {
  TB_METHOD_AUTO,
  TB_METHOD_POLL,   /* asks for one tag at a time */
  TB_METHOD_FETCH,  /* runs multi-tag rounds */
  TB_METHOD_LISTEN, /* sends nothing, and counts the stream */
  TB_N_METHODS,
} TbMethod;

/* The translated name; and why the reader cannot, or NULL. */
const char *tb_method_name (TbMethod method);
const char *tb_method_why_not (TbMethod method, const TbProtocol *protocol);
gboolean tb_method_parse (const char *text, TbMethod *method, GError **error);

/* Checks `method` against the reader's mode. For TB_METHOD_AUTO it chooses: listening where records
 * arrive within `listen_ms`, else the best way of asking. `inventory` (nullable) gets what is heard
 * meanwhile. */
gboolean tb_gen2_settle_method (TbJob *job, TbMethod *method, guint listen_ms,
                                TbInventory *inventory, GError **error);

/* The same for a caller that goes on to poll or listen by itself, and sees no poll's failure: it
 * also tries a multi-tag round before choosing that method. */
gboolean tb_gen2_start_counting (TbJob *job, TbMethod *method, GError **error);

/* Counts for `ms`, or, if that is negative, until cancelled. What was counted before a failure
 * stays in `inventory`. */
gboolean tb_gen2_inventory (TbJob *job, TbMethod method, gint64 ms, TbInventory *inventory,
                            GError **error);

/* One multi-tag round, whose records arrive as reports. */
gboolean tb_gen2_fetch (TbJob *job, GError **error);
/* The same as a TbPollFunc, which finds nothing itself. */
gboolean tb_gen2_poll_round (TbJob *job, TbSighting *sighting, GError **error);
/* Has the last round's records sent again, as reports. */
gboolean tb_gen2_fetch_again (TbJob *job, guint *records, GError **error);
