sources += files(
  'tb-copy-as.c',
  'tb-detect.c',
  'tb-log-file.c',
  'tb-log-filter.c',
  'tb-replay.c',
  'tb-sweep.c',
  'tb-symptom.c',
  'tb-unread-link.c',
)
