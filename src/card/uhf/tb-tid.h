/* The start of a Gen2 tag's TID bank: who made the chip, and which it is. */
#pragma once

#include "core/tb-error.h"

typedef struct {
  guint maker_number, model_number;
  gboolean extended;        /* an XTID follows */
  const char *maker, *chip; /* NULL where the number is not listed */
} TbTidInfo;

/* Fails for fewer than four bytes, and for a class other than E2. */
gboolean tb_tid_decode (const guint8 *tid, gsize size, TbTidInfo *info, GError **error);
/* "Impinj Monza R6", or the numbers where the names are not known. */
char *tb_tid_describe (const guint8 *tid, gsize size);
