sources += files('tb-file.c')
