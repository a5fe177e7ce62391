/* A copy of an LS68's EEPROM, as a readable file. */
#pragma once

#include "store/config/tb-config-text.h"

#define TB_EEPROM_SIZE 0x80
#define TB_EEPROM_SAFE_START 0x30

typedef struct {
  guint32 serial; /* of the reader */
  guint8 bytes[TB_EEPROM_SIZE];
} TbEeprom;

extern const TbConfigFormat tb_eeprom_format;

/* The bytes alone, 16 a line after their address. */
char *tb_eeprom_rows (const TbEeprom *eeprom);
gboolean tb_eeprom_from_text (const char *text, TbEeprom *eeprom, GError **error);

gboolean tb_eeprom_save (const TbEeprom *eeprom, const char *path, GError **error);
gboolean tb_eeprom_load (const char *path, TbEeprom *eeprom, GError **error);
/* Saves it under a new name in the user's data folder, and returns that path. */
char *tb_eeprom_back_up (const TbEeprom *eeprom, GError **error);
