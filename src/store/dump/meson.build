sources += files(
  'tb-backups.c',
  'tb-dump.c',
  'tb-dump-fields.c',
  'tb-dump-flipper.c',
  'tb-dump-json.c',
  'tb-dump-lines.c',
  'tb-dump-native.c',
  'tb-dump-raw.c',
  'tb-lot.c',
)
deps += [json_dep, dependency('sqlite3')]
