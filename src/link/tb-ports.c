#include "link/tb-ports.h"

#include <glib-unix.h>
#include <libserialport.h>
#include <sys/inotify.h>
#include <unistd.h>

/* A device's node comes a moment before its permissions and its entry in sysfs. */
#define SETTLE_MS 250

static void
port_free (TbPort *port)
{
  g_free (port->path);
  g_free (port->description);
  g_free (port->usb_id);
  g_free (port->identity);
  g_free (port);
}

static TbPort *
port_new (struct sp_port *found)
{
  TbPort *port = g_new0 (TbPort, 1);
  const char *description = sp_get_port_description (found);
  int vendor = 0, product = 0;

  port->path = g_strdup (sp_get_port_name (found));
  port->description = g_utf8_make_valid (description != NULL ? description : "", -1);
  if (sp_get_port_usb_vid_pid (found, &vendor, &product) == SP_OK) {
    const char *serial = sp_get_port_usb_serial (found);

    port->usb_id = g_strdup_printf ("%04x:%04x", vendor, product);
    if (serial != NULL && *serial != '\0')
      port->identity = g_strconcat (port->usb_id, ":", serial, NULL);
  }
  return port;
}

static int
compare_ports (const TbPort *const *a, const TbPort *const *b)
{
  g_autofree char *first = g_utf8_collate_key_for_filename ((*a)->path, -1);
  g_autofree char *second = g_utf8_collate_key_for_filename ((*b)->path, -1);

  return strcmp (first, second);
}

GPtrArray *
tb_ports_list (void)
{
  GPtrArray *ports = g_ptr_array_new_with_free_func ((GDestroyNotify) port_free);
  struct sp_port **found = NULL;

  if (sp_list_ports (&found) != SP_OK)
    return ports;
  for (gsize i = 0; found[i] != NULL; i++)
    g_ptr_array_add (ports, port_new (found[i]));
  sp_free_port_list (found);
  g_ptr_array_sort (ports, (GCompareFunc) compare_ports);
  return ports;
}

struct _TbPortMonitor {
  GObject parent_instance;
  /* Not a GFileMonitor, which would wake whenever any program closes /dev/null. */
  int devices;
  GSource *watching, *settling;
};

G_DEFINE_FINAL_TYPE (TbPortMonitor, tb_port_monitor, G_TYPE_OBJECT)

static void
clear_source (GSource **source)
{
  if (*source != NULL)
    g_source_destroy (*source);
  g_clear_pointer (source, g_source_unref);
}

static GSource *
start_source (TbPortMonitor *self, GSource *source, GSourceFunc func)
{
  g_source_set_callback (source, func, self, NULL);
  g_source_attach (source, g_main_context_get_thread_default ());
  return source;
}

static gboolean
on_settled (TbPortMonitor *self)
{
  clear_source (&self->settling);
  g_signal_emit_by_name (self, "changed");
  return G_SOURCE_REMOVE;
}

static gboolean
on_devices_changed (int fd, GIOCondition condition, TbPortMonitor *self)
{
  char events[4096];

  if (read (fd, events, sizeof events) > 0) {
    clear_source (&self->settling);
    self->settling =
        start_source (self, g_timeout_source_new (SETTLE_MS), G_SOURCE_FUNC (on_settled));
  }
  return G_SOURCE_CONTINUE;
}

static void
tb_port_monitor_finalize (GObject *object)
{
  TbPortMonitor *self = TB_PORT_MONITOR (object);

  clear_source (&self->settling);
  clear_source (&self->watching);
  if (self->devices >= 0)
    close (self->devices);
  G_OBJECT_CLASS (tb_port_monitor_parent_class)->finalize (object);
}

static void
tb_port_monitor_class_init (TbPortMonitorClass *class)
{
  G_OBJECT_CLASS (class)->finalize = tb_port_monitor_finalize;
  g_signal_new ("changed", TB_TYPE_PORT_MONITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
}

static void
tb_port_monitor_init (TbPortMonitor *self)
{
  self->devices = inotify_init1 (IN_NONBLOCK | IN_CLOEXEC);
  if (self->devices >= 0 && inotify_add_watch (self->devices, "/dev", IN_CREATE | IN_DELETE) >= 0)
    self->watching = start_source (self, g_unix_fd_source_new (self->devices, G_IO_IN),
                                   G_SOURCE_FUNC (on_devices_changed));
}

TbPortMonitor *
tb_port_monitor_new (void)
{
  return g_object_new (TB_TYPE_PORT_MONITOR, NULL);
}
