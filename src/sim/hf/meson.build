sources += files(
  'tb-sim-classic.c',
  'tb-sim-cos.c',
  'tb-sim-cpu.c',
  'tb-sim-hf-models.c',
  'tb-sim-icode.c',
  'tb-sim-iso14443.c',
  'tb-sim-ntag.c',
  'tb-sim-sri.c',
)
