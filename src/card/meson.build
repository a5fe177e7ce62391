sources += files(
  'tb-card-image.c',
  'tb-card-type.c',
  'tb-classic.c',
  'tb-em4100.c',
  'tb-fdxb.c',
  'tb-sighting.c',
)
