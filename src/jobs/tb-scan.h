/* Finding the card in the field, on any of the readers. */
#pragma once

#include "session/tb-job.h"

/* Reads the card in the field once; TB_ERROR_NO_CARD where there is none. An LS68's auto-scan is
 * switched off first. From a reader that only pushes, it takes the next report. Fits TbPollFunc. */
gboolean tb_scan_once (TbJob *job, TbSighting *sighting, GError **error);

/* The same, but an LS68 looks only at 125 kHz. */
gboolean tb_scan_badge (TbJob *job, TbSighting *sighting, GError **error);

/* Asks the reader who it is (TbReaderInfo.identity), if it can say and has not yet. */
gboolean tb_scan_identify_reader (TbJob *job, GError **error);

/* LS68: switches auto-scan. */
gboolean tb_scan_set_auto (TbJob *job, gboolean on, GError **error);
/* What every card job starts with. On an LS68, it learns the serial number and switches auto-scan
 * off, sending only what is still needed: at most two exchanges. On others it does nothing. */
gboolean tb_scan_take_control (TbJob *job, GError **error);

/* What the LS68's keyboard model types: a type code and UID in hex, or a UID alone. */
gboolean tb_scan_parse_typed (const char *text, TbSighting *sighting, GError **error);
