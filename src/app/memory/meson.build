sources += files(
  'tb-block-look.c',
  'tb-card-look.c',
  'tb-memory-buffer.c',
  'tb-memory-grid.c',
  'tb-memory-layout.c',
  'tb-memory-map.c',
  'tb-memory-paint.c',
)
