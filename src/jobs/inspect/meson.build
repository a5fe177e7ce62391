sources += files('tb-copy-as.c', 'tb-log-filter.c')
