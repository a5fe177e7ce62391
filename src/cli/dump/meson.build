sources += files('tb-cli-dump.c', 'tb-cli-dump-card.c', 'tb-cli-dump-file.c', 'tb-cli-lot.c', 'tb-cli-ndef.c')
