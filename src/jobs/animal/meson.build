sources += files(
  'tb-animal-air.c',
  'tb-animal-attempt.c',
  'tb-animal-blocks.c',
  'tb-animal-check.c',
  'tb-animal-enrol.c',
  'tb-animal-event.c',
  'tb-animal-export.c',
  'tb-animal-intake.c',
  'tb-animal-numbers.c',
  'tb-animal-program.c',
  'tb-animal-watch.c',
  'tb-animal-write.c',
)
