sources += files(
  'tb-any-card.c',
  'tb-consent.c',
  'tb-lot-checks.c',
  'tb-lot-run.c',
  'tb-ndef-write.c',
  'tb-restore.c',
)
