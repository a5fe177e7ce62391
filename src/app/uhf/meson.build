sources += files(
  'tb-epc-view.c',
  'tb-inventory-files.c',
  'tb-inventory-table.c',
  'tb-inventory-view.c',
  'tb-locks-view.c',
  'tb-tag-details.c',
  'tb-tag-view.c',
  'tb-uhf-page.c',
)
