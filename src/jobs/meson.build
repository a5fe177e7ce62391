sources += files('tb-connect.c', 'tb-scan.c', 'tb-send.c')
