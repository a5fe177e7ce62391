/* An LS68 forgets its settings at power-off, so the host keeps a profile for each serial number. */
#pragma once

#include "session/tb-job.h"

/* Puts an LS68's profile to use, all but the rate; or all of it. They send nothing to other
 * readers, nor while no reader has a profile. */
gboolean tb_config_use_profile (TbJob *job, GError **error);
gboolean tb_config_use_whole_profile (TbJob *job, GError **error);

gboolean tb_config_forget_profile (TbJob *job, GError **error);

/* A scanned UID in hex, with the prefix and order of the reader's profile; NULL where that asks for
 * neither. */
char *tb_config_uid_output (const TbReaderInfo *info, const TbSighting *sighting);
