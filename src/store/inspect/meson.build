sources += files(
  'tb-capture-read.c',
  'tb-command-file.c',
  'tb-decode.c',
  'tb-hex-text.c',
  'tb-recorder.c',
)
