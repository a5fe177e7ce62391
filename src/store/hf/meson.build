sources += files('tb-key-file.c')
