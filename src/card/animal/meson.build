sources += files(
  'tb-animal-date.c',
  'tb-animal-id.c',
  'tb-animal-origin.c',
  'tb-animal.c',
)
iso_codes = dependency('iso-codes').get_variable('prefix') / 'share'
deps += [
  json_dep,
  declare_dependency(compile_args: '-DTB_ISO_CODES_DIR="@0@"'.format(iso_codes)),
]
