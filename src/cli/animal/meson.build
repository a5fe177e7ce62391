sources += files('tb-cli-animal.c', 'tb-cli-animal-register.c', 'tb-cli-animal-runs.c', 'tb-cli-animal-tag.c')
