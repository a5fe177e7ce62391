sources += files(
  'tb-dump.c',
  'tb-dump-fields.c',
  'tb-dump-flipper.c',
  'tb-dump-json.c',
  'tb-dump-lines.c',
  'tb-dump-native.c',
  'tb-dump-raw.c',
)
deps += json_dep
