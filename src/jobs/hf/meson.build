sources += files(
  'tb-em4x05.c',
  'tb-hf-classic.c',
  'tb-hf-cpu.c',
  'tb-hf-field.c',
  'tb-hf-icode.c',
  'tb-hf-ntag.c',
  'tb-hf-read.c',
  'tb-hf-sri.c',
  'tb-hf-step.c',
  'tb-hf-type-a.c',
  'tb-hf-wallet.c',
  'tb-hf-write.c',
)
