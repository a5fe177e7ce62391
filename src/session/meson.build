sources += files(
  'tb-exchange.c',
  'tb-frame-log.c',
  'tb-job.c',
  'tb-mailbox.c',
  'tb-reader.c',
  'tb-session.c',
  'tb-task.c',
  'tb-ticker.c',
)
