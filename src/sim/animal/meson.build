sources += files('tb-sim-animal134.c', 'tb-sim-em4305.c', 'tb-sim-rw134.c')
