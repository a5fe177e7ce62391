sources += files('tb-connect.c', 'tb-scan.c', 'tb-send.c', 'tb-stand-ins.c')
