sources += files(
  'tb-copy-as.c',
  'tb-detect.c',
  'tb-log-file.c',
  'tb-log-filter.c',
  'tb-plan.c',
  'tb-replay.c',
  'tb-step-check.c',
  'tb-step-request.c',
  'tb-values.c',
  'tb-sweep.c',
  'tb-symptom.c',
  'tb-unread-link.c',
)
