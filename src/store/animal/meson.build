sources += files(
  'tb-animal-columns.c',
  'tb-animal-table.c',
  'tb-register-absorb.c',
  'tb-register-animals.c',
  'tb-register-numbers.c',
  'tb-register-search.c',
  'tb-register.c',
  'tb-sql.c',
)
deps += dependency('sqlite3', version: '>= 3.35')
