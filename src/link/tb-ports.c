#include "link/tb-ports.h"

#include <libserialport.h>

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
  GFileMonitor *devices;
  GSource *settling;
};

G_DEFINE_FINAL_TYPE (TbPortMonitor, tb_port_monitor, G_TYPE_OBJECT)

static void
stop_settling (TbPortMonitor *self)
{
  if (self->settling != NULL)
    g_source_destroy (self->settling);
  g_clear_pointer (&self->settling, g_source_unref);
}

static gboolean
on_settled (TbPortMonitor *self)
{
  stop_settling (self);
  g_signal_emit_by_name (self, "changed");
  return G_SOURCE_REMOVE;
}

static void
on_devices_changed (TbPortMonitor *self, GFile *file, GFile *other, GFileMonitorEvent event)
{
  g_autofree char *name = g_file_get_basename (file);

  if ((event != G_FILE_MONITOR_EVENT_CREATED && event != G_FILE_MONITOR_EVENT_DELETED) ||
      (!g_str_has_prefix (name, "tty") && !g_str_has_prefix (name, "rfcomm")))
    return;
  stop_settling (self);
  self->settling = g_timeout_source_new (SETTLE_MS);
  g_source_set_callback (self->settling, G_SOURCE_FUNC (on_settled), self, NULL);
  g_source_attach (self->settling, g_main_context_get_thread_default ());
}

static void
tb_port_monitor_dispose (GObject *object)
{
  TbPortMonitor *self = TB_PORT_MONITOR (object);

  stop_settling (self);
  g_clear_object (&self->devices);
  G_OBJECT_CLASS (tb_port_monitor_parent_class)->dispose (object);
}

static void
tb_port_monitor_class_init (TbPortMonitorClass *class)
{
  G_OBJECT_CLASS (class)->dispose = tb_port_monitor_dispose;
  g_signal_new ("changed", TB_TYPE_PORT_MONITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
}

static void
tb_port_monitor_init (TbPortMonitor *self)
{
  g_autoptr (GFile) folder = g_file_new_for_path ("/dev");

  self->devices = g_file_monitor_directory (folder, G_FILE_MONITOR_NONE, NULL, NULL);
  if (self->devices != NULL)
    g_signal_connect_object (self->devices, "changed", G_CALLBACK (on_devices_changed), self,
                             G_CONNECT_SWAPPED);
}

TbPortMonitor *
tb_port_monitor_new (void)
{
  return g_object_new (TB_TYPE_PORT_MONITOR, NULL);
}
