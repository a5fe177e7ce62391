sources += files('tb-cli-decode.c', 'tb-cli-detect.c', 'tb-cli-inspect.c', 'tb-cli-run.c')
