/* The written forms of an EM4100 badge number. Most hold only some of its five bytes. */
#pragma once

#include "core/tb-error.h"

typedef struct {
  guint8 bytes[5];
  guint8 known; /* bit 4 for the first byte, down to bit 0 for the last */
} TbEm4100;

typedef enum {
  TB_EM4100_HEX,
  TB_EM4100_DECIMAL,
  TB_EM4100_WIEGAND26,
  TB_EM4100_DEZ8,
  TB_EM4100_DEZ55,
  TB_EM4100_DEZ35A,
  TB_EM4100_DEZ35B,
  TB_EM4100_DEZ35C,
  TB_EM4100_DEZ14,
  TB_EM4100_UNIQUE,
  TB_EM4100_DEZ15,
  TB_EM4100_DEZ20,
  TB_EM4100_FRAME,
  TB_EM4100_N_FORMS,
} TbEm4100Form;

/* From the last `size` (at most five) bytes of the number. */
TbEm4100 tb_em4100_from_bytes (const guint8 *bytes, gsize size);

/* The form's JSON key, and its translated name. */
const char *tb_em4100_form_key (TbEm4100Form form);
const char *tb_em4100_form_name (TbEm4100Form form);

/* NULL where the form does not follow from the known bytes. */
char *tb_em4100_format (const TbEm4100 *id, TbEm4100Form form);
gboolean tb_em4100_parse (const char *text, TbEm4100Form form, TbEm4100 *id, GError **error);
