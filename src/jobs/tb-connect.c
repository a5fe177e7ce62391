#include "jobs/tb-connect.h"

#include "core/tb-i18n.h"
#include "jobs/inspect/tb-detect.h"
#include "jobs/inspect/tb-replay.h"

/* The port is opened at this rate where detection will set the right one. */
#define FIRST_BAUD 9600

static TbLink *
open_demo (const TbConnectOptions *options, GError **error)
{
  const TbProtocol *protocol = options->protocol != NULL ? options->protocol : &tb_protocol_ls68;
  g_autoptr (TbSim) sim =
      options->demo != NULL ? tb_sim_ref (options->demo) : tb_sim_new_with_card (protocol);
  g_autoptr (TbLink) link = tb_sim_link_new (sim);

  return tb_link_set_baud (link, options->baud, error) ? g_steal_pointer (&link) : NULL;
}

/* A capture says which reader it is of, so this fills in `options`. */
static TbLink *
open_replay (TbConnectOptions *options, GError **error)
{
  guint8 address = 0;
  TbLink *link = tb_replay_link_new (options->port + strlen (TB_PORT_REPLAY), &options->protocol,
                                     &options->baud, &address, error);

  options->detect = FALSE;
  if (options->address < 0)
    options->address = address;
  return link;
}

static TbLink *
open_link (TbConnectOptions *options, GCancellable *cancellable, GError **error)
{
  if (options->port == NULL || *options->port == '\0') {
    tb_fail (error, TB_ERROR_INVALID, _ ("No port is chosen: choose the reader’s port"));
    return NULL;
  }
  if (strcmp (options->port, TB_PORT_DEMO) == 0)
    return open_demo (options, error);
  if (g_str_has_prefix (options->port, TB_PORT_REPLAY))
    return open_replay (options, error);
  return tb_link_open (options->port, options->baud > 0 ? options->baud : FIRST_BAUD, cancellable,
                       error);
}

gboolean
tb_port_is_simulated (const char *port)
{
  return port != NULL &&
         (g_str_has_prefix (port, TB_PORT_DEMO) || g_str_has_prefix (port, TB_PORT_REPLAY));
}

guint8
tb_connect_address (const TbConnectOptions *options, const TbProtocol *protocol)
{
  return protocol->addressed && options->address >= 0 ? options->address : protocol->address;
}

TbReader *
tb_connect (const TbConnectOptions *options, GCancellable *cancellable, GError **error)
{
  TbConnectOptions chosen = *options;

  if (chosen.protocol != NULL && chosen.baud == 0 && !chosen.detect)
    chosen.baud = chosen.protocol->baud;

  TbLink *link = open_link (&chosen, cancellable, error);
  const TbProtocol *protocol = chosen.protocol;
  TbReader *reader = NULL;

  if (link != NULL && (protocol == NULL || chosen.detect))
    reader = tb_detect (link, &chosen, cancellable, error);
  else if (link != NULL)
    reader = tb_reader_new (link, protocol, chosen.baud, tb_connect_address (&chosen, protocol),
                            chosen.log);
  if (reader != NULL)
    tb_reader_set_timeout (reader, chosen.timeout_ms);
  return reader;
}
