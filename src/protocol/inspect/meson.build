sources += files('tb-masker.c', 'tb-secrets.c')
