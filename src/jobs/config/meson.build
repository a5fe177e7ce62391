sources += files(
  'tb-config.c',
  'tb-config-actions.c',
  'tb-config-profile.c',
  'tb-config-rate.c',
  'tb-config-stored.c',
  'tb-eeprom.c',
)
