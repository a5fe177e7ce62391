sources += files(
  'tb-backups-dialog.c',
  'tb-card-dialog.c',
  'tb-card-files.c',
  'tb-compare-dialog.c',
  'tb-dump-ui.c',
  'tb-lot-form.c',
  'tb-lot-page.c',
  'tb-ndef-dialog.c',
  'tb-restore-dialog.c',
)
