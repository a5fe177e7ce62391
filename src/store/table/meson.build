sources += files(
  'tb-csv-marks.c',
  'tb-csv-source.c',
  'tb-table-reader.c',
  'tb-table-rows.c',
  'tb-table-writer.c',
  'tb-xlsx-book.c',
  'tb-xlsx-source.c',
  'tb-xlsx-value.c',
  'tb-xml-part.c',
)
deps += [
  cc.find_library('csv', has_headers: 'csv.h'),
  dependency('libgsf-1', include_type: 'system'),
  dependency('libxml-2.0', include_type: 'system'),
  dependency('xlsxwriter'),
]
