/* Finding a Gen2 tag, and making sure that it is alone, on the LS68 and on the UHF reader. */
#pragma once

#include "card/uhf/tb-gen2.h"
#include "session/tb-job.h"

/* What only one of the two readers can do. */
typedef enum {
  TB_GEN2_MANY_TAGS,
  TB_GEN2_STREAM,
  TB_GEN2_INITIALISE,
  TB_GEN2_PERMANENT_LOCK,
  TB_GEN2_PASSWORD_ON_ACCESS,
  TB_GEN2_ANY_EPC_LENGTH,
} TbGen2Feature;

/* The reason why the reader cannot, translated; NULL where it can. */
const char *tb_gen2_why_not (const TbProtocol *protocol, TbGen2Feature feature);
/* The same as TB_ERROR_UNSUPPORTED. */
gboolean tb_gen2_require (const TbProtocol *protocol, TbGen2Feature feature, GError **error);
gboolean tb_gen2_is_reader (const TbProtocol *protocol);

/* The tag that a job works on. Start from { 0 } for whichever tag is alone in the field. A job
 * fills it in and keeps it up to date; given to a later job, it makes that refuse any other tag. */
typedef struct {
  gboolean known;
  TbEpc epc; /* as the reader reports it */
  guint8 tid[12];
  gsize tid_size; /* 0 where the TID could not be read */
} TbGen2Tag;

/* One look at the field. Fits TbPollFunc. */
gboolean tb_gen2_identify (TbJob *job, TbSighting *sighting, GError **error);

/* Looks at the field several times, as every job that changes a tag does first. Fails with
 * TB_ERROR_MANY_CARDS where more than one tag answers. */
gboolean tb_gen2_find_alone (TbJob *job, TbGen2Tag *tag, GError **error);

/* The start of the TID of the tag with this EPC. The UHF reader picks that tag out of many; on the
 * LS68 it must be alone. */
GBytes *tb_gen2_read_tid_of (TbJob *job, const TbEpc *epc, GError **error);
