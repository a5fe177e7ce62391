/* The window's one connection: opens and closes it without waiting, notices an unplug, and connects
 * again when the same device comes back. It also keeps the list of ports and the demo bench.
 *
 * Signals:
 *   "changed" ()                     its state changed
 *   "info-changed" ()                as the session's; also when detection moves on
 *   "sightings" (GArray *sightings)  as the session's
 *   "problem" (GError *error)        connecting, or a chore, failed; or the link was lost
 *   "ports-changed" ()
 */
#pragma once

#include "jobs/tb-connect.h"
#include "link/tb-ports.h"
#include "session/tb-session.h"

#define TB_TYPE_CONNECTION (tb_connection_get_type ())
G_DECLARE_FINAL_TYPE (TbConnection, tb_connection, TB, CONNECTION, GObject)

typedef enum {
  TB_CONNECTION_OFF,
  TB_CONNECTION_OPENING,
  TB_CONNECTION_ON,
  TB_CONNECTION_LOST,
} TbConnectionState;

/* The members are as in TbConnectOptions. */
typedef struct {
  const char *port;
  const TbProtocol *protocol;
  guint baud;
  int address;
} TbTarget;

TbConnection *tb_connection_new (void);

/* Closes what is open first. */
void tb_connection_open (TbConnection *self, const TbTarget *target);
void tb_connection_open_demo (TbConnection *self, const TbProtocol *protocol);
/* Opens the last target again. */
void tb_connection_reopen (TbConnection *self);
void tb_connection_close (TbConnection *self);

TbConnectionState tb_connection_get_state (TbConnection *self);
/* What was last asked for, in this run or an earlier one; its port is NULL where nothing was. */
const TbTarget *tb_connection_get_target (TbConnection *self);
/* NULL unless the state is ON. */
TbSession *tb_connection_get_session (TbConnection *self);
/* The reader that is connected, or whose link was lost; or NULL. */
const TbProtocol *tb_connection_get_protocol (TbConnection *self);
/* What detection is trying, or NULL. */
const char *tb_connection_get_step (TbConnection *self);
/* Whether a lost reader will be connected by itself when it is plugged in. Only one with a USB
 * serial number is, since any other cannot be told from a different device. */
gboolean tb_connection_awaits_replug (TbConnection *self);
/* Whether a port is being opened or closed, or a job is running or waiting. */
gboolean tb_connection_is_busy (TbConnection *self);

TbFrameLog *tb_connection_get_log (TbConnection *self);
/* TbPort; NULL until they have first been listed. */
GPtrArray *tb_connection_get_ports (TbConnection *self);
void tb_connection_refresh_ports (TbConnection *self);

/* The demo bench's simulator of a reader, which keeps its cards between connections. */
TbSim *tb_connection_get_bench (TbConnection *self, const TbProtocol *protocol);
/* The one that is connected or was unplugged, or NULL. */
TbSim *tb_connection_get_demo (TbConnection *self);
/* Whether the target is the demo bench or a replay. */
gboolean tb_connection_is_simulated (TbConnection *self);

/* Runs a job that belongs to no tab. Its failure is a "problem". */
void tb_connection_run_chore (TbConnection *self, TbJobFunc run, gpointer data);
/* As tb_page_set_farewell(). */
void tb_connection_set_farewell (TbConnection *self, TbJobFunc run);
