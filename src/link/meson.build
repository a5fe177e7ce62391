sources += files(
  'tb-fd-link.c',
  'tb-link.c',
  'tb-ports.c',
  'tb-serial-link.c',
  'tb-tcp-link.c',
  'tb-tty.c',
)
deps += dependency('libserialport')
