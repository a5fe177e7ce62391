#include "link/tb-tcp-link.h"

#include "core/tb-i18n.h"
#include "link/tb-fd-link.h"

#include <netinet/in.h>
#include <netinet/tcp.h>

#define CONNECT_SECONDS 5
/* A server that loses power sends no goodbye. It is given up after about three of these. */
#define KEEPALIVE_SECONDS 5

typedef struct {
  TbFdLink base;
  GSocketConnection *connection;
} TcpLink;

static void
tcp_free (TbLink *link)
{
  TcpLink *self = (TcpLink *) link;

  tb_fd_link_clear (&self->base);
  g_io_stream_close (G_IO_STREAM (self->connection), NULL, NULL);
  g_object_unref (self->connection);
  g_free (self);
}

static const TbLinkClass tcp_class = {
  .read = tb_fd_link_read,
  .write = tb_fd_link_write,
  .free = tcp_free,
};

static GSocketConnection *
connect_to (const char *address, GCancellable *cancellable, GError **error)
{
  g_autoptr (GSocketConnectable) server = g_network_address_parse_uri (address, 0, NULL);
  g_autoptr (GSocketClient) client = g_socket_client_new ();
  g_autoptr (GError) cause = NULL;

  if (server == NULL || g_network_address_get_port (G_NETWORK_ADDRESS (server)) == 0) {
    tb_fail (error, TB_ERROR_INVALID,
             _ ("“%s” is not the address of a device server: write it as tcp://host:port"),
             address);
    return NULL;
  }
  g_socket_client_set_timeout (client, CONNECT_SECONDS);
  g_socket_client_set_enable_proxy (client, FALSE);

  GSocketConnection *connection = g_socket_client_connect (client, server, cancellable, &cause);

  if (connection == NULL && !g_cancellable_set_error_if_cancelled (cancellable, error))
    tb_fail (error, TB_ERROR_LINK,
             _ ("Cannot reach %s (%s): check the address, and that the device server is on"),
             address, cause->message);
  return connection;
}

TbLink *
tb_tcp_link_open (const char *address, GCancellable *cancellable, GError **error)
{
  GSocketConnection *connection = connect_to (address, cancellable, error);

  if (connection == NULL)
    return NULL;

  GSocket *socket = g_socket_connection_get_socket (connection);
  TcpLink *self = g_new0 (TcpLink, 1);

  g_socket_set_keepalive (socket, TRUE);
  g_socket_set_option (socket, IPPROTO_TCP, TCP_NODELAY, 1, NULL);
  g_socket_set_option (socket, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_SECONDS, NULL);
  g_socket_set_option (socket, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_SECONDS, NULL);
  g_socket_set_option (socket, IPPROTO_TCP, TCP_KEEPCNT, 2, NULL);
  tb_fd_link_init (&self->base, &tcp_class, g_socket_get_fd (socket),
                   g_strdup_printf (_ ("The connection to %s was closed: check the device server, "
                                       "and connect again"),
                                    address));
  self->base.is_socket = TRUE;
  self->connection = connection;
  return &self->base.link;
}
