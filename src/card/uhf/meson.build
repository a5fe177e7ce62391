sources += files('tb-epc.c', 'tb-gen2.c', 'tb-inventory.c', 'tb-tid.c')
