sources += files(
  'tb-animal-editor.c',
  'tb-animal-page.c',
  'tb-animal-view.c',
  'tb-blocks-view.c',
  'tb-check-view.c',
  'tb-enrol-view.c',
  'tb-intake-view.c',
  'tb-program-view.c',
  'tb-read-view.c',
  'tb-register-files.c',
  'tb-register-view.c',
  'tb-tag-board.c',
)
