/* What a simulator's reader (tb-sim.c), faults and wire (tb-sim-link.c) share. */
#pragma once

#include "protocol/tb-deframer.h"
#include "sim/tb-sim-device.h"

/* Bytes on their way to the host. */
typedef struct {
  gint64 due;
  guint baud;
  gsize size, taken;
  guint8 bytes[];
} TbSimBurst;

typedef struct {
  TbFault fault;
  char *command;
  guint skip;
} TbSimInjection;

struct _TbSim {
  const TbSimDevice *device;
  GRecMutex lock;
  GPtrArray *cards;
  GData *slots;
  guint baud;
  guint8 address;
  gboolean pushing, paced;

  gboolean virtual_time;
  gint64 clock;
  gint64 timer_at;

  TbDeframer *deframer;
  gint64 heard_at;
  guint exchanges;
  GHashTable *counts; /* by command name */
  TbSimHook hook;
  gpointer hook_data;

  GRand *rand;
  GArray *injections;
  double fault_rates[TB_N_FAULTS];
  TbFault fault; /* of the exchange being served */

  GQueue bursts;
  gint64 line_free_at;
  guint plug; /* a link is alive while it has this number */

  /* A waiting link sleeps until `events` changes. */
  GMutex event_lock;
  GCond event;
  guint events;
};

/* Holds the lock until the end of the scope. */
#define TB_SIM_LOCKED(sim)                                                                         \
  g_autoptr (GRecMutexLocker) locker = g_rec_mutex_locker_new (&(sim)->lock)

/* All of these but tb_sim_wake() need the lock. */
gint64 tb_sim_now (TbSim *sim);
void tb_sim_wake (TbSim *sim);
gint64 tb_sim_wire_time (TbSim *sim, gsize size);
/* Queues bytes for the host, no sooner than `delay` microseconds after what is queued already. */
void tb_sim_emit (TbSim *sim, const guint8 *bytes, gsize size, gint64 delay);
void tb_sim_hear (TbSim *sim, const guint8 *bytes, gsize size);
void tb_sim_note_change (TbSim *sim);

TbFault tb_sim_draw_fault (TbSim *sim, const TbMessage *request);
/* Queues `reply` as the present fault distorts it. */
void tb_sim_emit_reply (TbSim *sim, const TbMessage *request, const TbMessage *reply);
