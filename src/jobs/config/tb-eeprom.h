/* The EEPROM of the LS68's reader chip. */
#pragma once

#include "session/tb-job.h"
#include "store/config/tb-eeprom-file.h"

gboolean tb_eeprom_read (TbJob *job, TbEeprom *eeprom, GError **error);

/* Refuses what does not lie in 0030 to 007F. It sends nothing. */
gboolean tb_eeprom_check_range (guint start, gsize size, GError **error);

/* Writes the bytes in which `wanted` differs from `present`, which is what tb_eeprom_read() gave,
 * and reads back. The reader must still hold `present`; that is first saved, and `backup` gets the
 * file's path, or NULL where nothing differs. `present` is kept up to date. */
gboolean tb_eeprom_write (TbJob *job, TbEeprom *present, const TbEeprom *wanted, char **backup,
                          GError **error);

/* `present` with the safe bytes of `saved`, which must be a copy of the same reader. */
gboolean tb_eeprom_plan_restore (const TbEeprom *present, const TbEeprom *saved, TbEeprom *wanted,
                                 GError **error);
