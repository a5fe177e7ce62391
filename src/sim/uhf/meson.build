sources += files(
  'tb-sim-gen2-models.c',
  'tb-sim-gen2.c',
  'tb-sim-ls68-gen2.c',
  'tb-sim-uhf-tags.c',
  'tb-sim-uhf.c',
)
