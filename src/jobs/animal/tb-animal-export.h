/* Saving the register's animals as a table that imports again unchanged. */
#pragma once

#include "session/tb-job.h"
#include "store/animal/tb-register.h"

/* The extension, .csv or .xlsx, chooses the format. The job needs no reader. */
gboolean tb_animal_export (TbJob *job, TbRegister *reg, const TbRegisterQuery *query,
                           const char *path, guint *count, GError **error);
