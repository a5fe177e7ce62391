/* A simulated reader. It speaks the wire protocol, as a link or on a pseudo-terminal. Any thread
 * may call these. */
#pragma once

#include "link/tb-link.h"
#include "protocol/tb-message.h"
#include "sim/tb-sim-card.h"

typedef struct _TbSim TbSim;

/* At its factory settings, with nothing on it. */
TbSim *tb_sim_new (const TbProtocol *protocol);
/* The same with its usual card on it, as the demo bench starts. */
TbSim *tb_sim_new_with_card (const TbProtocol *protocol);
TbSim *tb_sim_ref (TbSim *sim);
void tb_sim_unref (TbSim *sim);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbSim, tb_sim_unref)

const TbProtocol *tb_sim_get_protocol (TbSim *sim);

/* The host's end of the wire, at the reader's present rate; at any other the reader hears nothing,
 * except that a rate of 0 suits every reader, as over USB.
 * A new link plugs an unplugged reader in again. */
TbLink *tb_sim_link_new (TbSim *sim);

/* The lock is recursive. */
void tb_sim_lock (TbSim *sim);
void tb_sim_unlock (TbSim *sim);

/* The reader keeps a reference while the card lies on it. */
void tb_sim_put (TbSim *sim, TbSimCard *card);
void tb_sim_put_usual_card (TbSim *sim);
void tb_sim_take (TbSim *sim, TbSimCard *card);
void tb_sim_take_all (TbSim *sim);
/* A new array of the TbSimCard that lie on it. */
GPtrArray *tb_sim_list_cards (TbSim *sim);

void tb_sim_set_baud (TbSim *sim, guint baud);
guint tb_sim_get_baud (TbSim *sim);
void tb_sim_set_address (TbSim *sim, guint8 address);
guint8 tb_sim_get_address (TbSim *sim);
/* A pushing em125 or animal134 answers no poll, and sends each ID unasked. A UHF reader streams.
 * An LS68 repeats its auto-scan report, which it otherwise sends once for each card that comes. */
void tb_sim_set_pushing (TbSim *sim, gboolean pushing);
gboolean tb_sim_get_pushing (TbSim *sim);
/* Bytes take the time that they would take on the wire. */
void tb_sim_set_paced (TbSim *sim, gboolean paced);
/* For tests on one thread: waiting for a deadline moves the link's clock there at once. */
void tb_sim_use_virtual_time (TbSim *sim);

/* How many requests it has had, and how many of those were the named command. */
guint tb_sim_count_exchanges (TbSim *sim);
guint tb_sim_count_command (TbSim *sim, const char *name);

/* Called, with the lock held, before each request is served. `exchange` counts from 0. */
typedef void (*TbSimHook) (TbSim *sim, guint exchange, const TbMessage *request,
                           gpointer user_data);
void tb_sim_set_hook (TbSim *sim, TbSimHook hook, gpointer user_data);

typedef enum {
  TB_FAULT_NONE,
  TB_FAULT_LOST,    /* the command is carried out, and its reply is lost */
  TB_FAULT_UNHEARD, /* the request is lost */
  TB_FAULT_LATE,    /* the reply comes half a time-out too late */
  TB_FAULT_CORRUPT, /* one bit of the reply is flipped */
  TB_FAULT_SPLIT,   /* the reply comes in pieces */
  TB_FAULT_DOUBLED,
  TB_FAULT_ECHO,         /* the request comes back first */
  TB_FAULT_NOISE,        /* random bytes come first */
  TB_FAULT_FALSE_HEADER, /* a header with a long length comes first */
  TB_FAULT_REPORT,       /* an unsolicited report comes first, from readers that send any */
  TB_FAULT_REMOVED,      /* the cards are taken off before the command */
  TB_FAULT_UNPLUGGED,    /* the command is carried out, and the link is lost */
  TB_N_FAULTS,
} TbFault;

/* "lost", "false-header"; and the translated name. */
const char *tb_fault_id (TbFault fault);
const char *tb_fault_name (TbFault fault);
gboolean tb_fault_parse (const char *id, TbFault *fault, GError **error);

/* Once, at the exchange `skip` from now (0 for the next); with `command`, only those count. */
void tb_sim_inject (TbSim *sim, TbFault fault, const char *command, guint skip);
/* At random, in this share (0 to 1) of exchanges. The same seed gives the same faults. */
void tb_sim_set_fault_rate (TbSim *sim, TbFault fault, double rate);
void tb_sim_set_seed (TbSim *sim, guint32 seed);
void tb_sim_unplug (TbSim *sim);
