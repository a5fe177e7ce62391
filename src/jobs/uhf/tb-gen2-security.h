/* Locking, killing and initialising the one Gen2 tag in the field. */
#pragma once

#include "jobs/uhf/tb-gen2-tag.h"

/* These two send nothing. */
gboolean tb_gen2_check_lock (const TbProtocol *protocol, const TbLockPlan *plan, GError **error);
gboolean tb_gen2_check_kill (guint32 kill_password, GError **error);

/* Permanent choices are confirmed first. Lock bits cannot be read, so each is proved by trying what
 * it should allow or bar: reading a password, or writing a word's own value back. `verified`
 * (nullable) is FALSE, and a note says why, where that can prove nothing. */
gboolean tb_gen2_lock (TbJob *job, TbGen2Tag *tag, const TbLockPlan *plan, guint32 password,
                       gboolean *verified, GError **error);

/* Both are confirmed first, and sent once. */
gboolean tb_gen2_kill (TbJob *job, TbGen2Tag *tag, guint32 kill_password, GError **error);
gboolean tb_gen2_initialise (TbJob *job, TbGen2Tag *tag, GError **error);
