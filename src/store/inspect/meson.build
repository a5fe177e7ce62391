sources += files(
  'tb-capture-read.c',
  'tb-decode.c',
  'tb-hex-text.c',
  'tb-recorder.c',
)
