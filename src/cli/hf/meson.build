sources += files(
  'tb-cli-hf-classic.c',
  'tb-cli-hf-cpu.c',
  'tb-cli-hf-memory.c',
  'tb-cli-hf-tags.c',
  'tb-cli-hf.c',
  'tb-cli-keys.c',
)
