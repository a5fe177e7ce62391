/* Serves a simulated reader on a new pseudo-terminal, from threads of its own. */
#pragma once

#include "sim/tb-sim.h"

typedef struct _TbSimPty TbSimPty;

typedef enum {
  TB_SIM_PTY_ANY_RATE,   /* like USB-CDC, where the rate means nothing */
  TB_SIM_PTY_EXACT_RATE, /* like a UART: at the wrong rate, the reader hears nothing */
} TbSimPtyRate;

TbSimPty *tb_sim_pty_new (TbSim *sim, TbSimPtyRate rate, GError **error);
/* The same on the master side of a terminal made elsewhere. `fd` is duplicated. */
TbSimPty *tb_sim_pty_new_for_fd (TbSim *sim, int fd);
const char *tb_sim_pty_get_path (TbSimPty *pty);
/* To the other end, this is an unplug. */
void tb_sim_pty_free (TbSimPty *pty);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbSimPty, tb_sim_pty_free)
