sources += files(
  'tb-sim-card.c',
  'tb-sim-em125.c',
  'tb-sim-faults.c',
  'tb-sim-link.c',
  'tb-sim-ls68-lf.c',
  'tb-sim-ls68.c',
  'tb-sim-pty.c',
  'tb-sim.c',
)
