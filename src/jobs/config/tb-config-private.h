/* What the files of this folder share. */
#pragma once

#include "jobs/config/tb-config.h"

/* Asks the reader who it is, even if it has said so before. `identity` is nullable. */
gboolean tb_config_identify (TbJob *job, guint32 *identity, GError **error);

/* The UHF reader's stored parameters. Reading adds those that `which` has a value for. */
gboolean tb_stored_read (TbJob *job, const TbSettings *which, TbSettings *settings, GError **error);
gboolean tb_stored_write (TbJob *job, const TbParameter *parameter, guint64 value, GError **error);
/* Leaves out one that the reader refuses. */
gboolean tb_stored_read_fixed (TbJob *job, const TbParameter *parameter, TbSettings *settings,
                               GError **error);

/* Adds the link's rate, where it has one. */
void tb_rate_read (TbJob *job, TbSettings *settings);
gboolean tb_rate_change (TbJob *job, const TbChoice *rate, GError **error);
/* Moves the host to `baud`, and tells whether the reader answers there. */
gboolean tb_rate_try (TbJob *job, guint baud);

/* The LS68's profile. Setting puts the value to use, and then saves it. */
gboolean tb_profile_read (guint32 serial, TbSettings *settings, GError **error);
gboolean tb_profile_set (TbJob *job, const TbParameter *parameter, guint64 value, GError **error);

/* Puts one value to use, in whichever way it is kept. */
gboolean tb_config_send (TbJob *job, const TbParameter *parameter, guint64 value, GError **error);
