sources += files('tb-config-text.c', 'tb-eeprom-file.c', 'tb-settings-file.c')
