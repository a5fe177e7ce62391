sources += files(
  'tb-command-form.c',
  'tb-command-picker.c',
  'tb-commands-files.c',
  'tb-commands-page.c',
  'tb-commands-run.c',
  'tb-step-table.c',
)
