sources += files('tb-cli-uhf.c', 'tb-cli-uhf-epc.c', 'tb-cli-uhf-inventory.c', 'tb-cli-uhf-tag.c')
