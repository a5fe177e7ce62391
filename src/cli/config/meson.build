sources += files('tb-cli-config.c', 'tb-cli-eeprom.c')
