sources += files('tb-parameter.c', 'tb-parameter-tables.c', 'tb-settings.c')
