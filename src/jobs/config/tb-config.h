/* Reading and changing the parameters of the LS68 and of the UHF reader. */
#pragma once

#include "protocol/config/tb-settings.h"
#include "session/tb-job.h"

/* Every value that can be known, or just that of `only` (nullable) if it can. What an LS68 cannot
 * report comes from its profile. */
gboolean tb_config_read (TbJob *job, const TbParameter *only, TbSettings *settings, GError **error);

/* What tb_config_apply() did, also where it failed part of the way. */
typedef struct {
  TbSettings before, changed;
  gboolean needs_reset;
} TbConfigOutcome;

/* Refuses what is out of range before it sends anything, and confirms what may cut the connection.
 * Of what can be read, it writes only what differs, and reads that back. */
gboolean tb_config_apply (TbJob *job, const TbSettings *wanted, TbConfigOutcome *outcome,
                          GError **error);

/* How these changes may cut the connection, a paragraph each; NULL where they cannot. */
char *tb_config_describe_risks (const TbReaderInfo *info, const TbSettings *changes);
/* Takes the rate out of a file's settings where the link has none, with a note. */
void tb_config_fit_to_link (TbJob *job, TbSettings *settings);

/* Talks to the reader at this address from now on, if one answers there. */
gboolean tb_config_choose_address (TbJob *job, guint8 address, GError **error);
