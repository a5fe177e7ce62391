sources += files(
  'tb-compare.c',
  'tb-ndef.c',
  'tb-ndef-area.c',
  'tb-ndef-compose.c',
  'tb-signature.c',
)
deps += dependency('libcrypto', version: '>= 3.0')
