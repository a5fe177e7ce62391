/* Opening a port, and finding out which reader is on it. Blocks. */
#pragma once

#include "session/tb-job.h"
#include "sim/tb-sim.h"

#define TB_PORT_DEMO "demo:"
#define TB_PORT_REPLAY "replay:"

/* Whether `port` (nullable) is the demo bench or a replay, whose tags are never kept as real. */
gboolean tb_port_is_simulated (const char *port);

typedef struct {
  const char *port;           /* a device, tcp://host:port, demo: or replay:FILE */
  const TbProtocol *protocol; /* NULL to detect it */
  guint baud;                 /* 0 for the factory rate, or to detect it */
  int address;                /* -1 for the factory address */
  guint timeout_ms;           /* 0 for each command's own */
  TbFrameLog *log;            /* nullable */
  TbSim *demo;                /* what demo: leads to; NULL for a new one with its usual card */
  gboolean detect;            /* even with a protocol given, which then narrows the search */
  /* Nullable: gets detection's progress. */
  const TbFace *face;
  gpointer face_data;
} TbConnectOptions;

/* The address to use for a reader of `protocol`. */
guint8 tb_connect_address (const TbConnectOptions *options, const TbProtocol *protocol);

/* With a protocol given and no `detect`, it sends nothing. */
TbReader *tb_connect (const TbConnectOptions *options, GCancellable *cancellable, GError **error);
