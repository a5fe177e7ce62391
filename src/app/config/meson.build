sources += files(
  'tb-bus-view.c',
  'tb-eeprom-view.c',
  'tb-parameter-form.c',
  'tb-parameter-row.c',
  'tb-parameters-page.c',
  'tb-settings-view.c',
)
