sources += files('tb-bytes.c', 'tb-checksum.c', 'tb-error.c', 'tb-hex.c', 'tb-i18n.c', 'tb-text.c')
