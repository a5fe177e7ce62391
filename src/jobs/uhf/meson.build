sources += files(
  'tb-gen2-air.c',
  'tb-gen2-inventory.c',
  'tb-gen2-read.c',
  'tb-gen2-security.c',
  'tb-gen2-serials.c',
  'tb-gen2-tag.c',
  'tb-gen2-write.c',
)
