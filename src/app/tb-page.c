#include "app/tb-page-private.h"

#include "app/tb-bench.h"

typedef struct {
  TbTabs *tabs;
  TbStatusBar *status;
  gboolean connected, busy;
  TbPollFunc poll;
  guint poll_interval_ms;
} TbPagePrivate;

enum {
  PROP_CONNECTED = 1,
  PROP_BUSY,
  PROP_READY,
  N_PROPS,
};

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (TbPage, tb_page, GTK_TYPE_BOX)

static GParamSpec *properties[N_PROPS];

static TbPagePrivate *
private_of (TbPage *page)
{
  return tb_page_get_instance_private (page);
}

static TbConnection *
connection_of (TbPage *page)
{
  TbTabs *tabs = tb_page_get_tabs (page);

  return tabs != NULL ? tb_tabs_get_connection (tabs) : NULL;
}

void
tb_page_attach (TbPage *page, TbTabs *tabs)
{
  private_of (page)->tabs = tabs;
}

void
tb_page_detach (TbPage *page)
{
  private_of (page)->tabs = NULL;
  private_of (page)->connected = FALSE;
  tb_tasks_abandon (page);
}

TbTabs *
tb_page_get_tabs (TbPage *page)
{
  return private_of (page)->tabs;
}

TbSession *
tb_page_get_session (TbPage *page)
{
  return private_of (page)->connected ? tb_connection_get_session (connection_of (page)) : NULL;
}

gboolean
tb_page_class_serves (const TbPageClass *class, const TbProtocol *protocol)
{
  for (const TbProtocol *const *served = class->protocols; served && *served; served++)
    if (*served == protocol)
      return TRUE;
  return class->protocols == NULL && protocol != NULL;
}

void
tb_page_set_connected (TbPage *page, gboolean connected)
{
  TbPageClass *class = TB_PAGE_GET_CLASS (page);
  void (*follow) (TbPage *) = connected ? class->connected : class->disconnected;

  if (private_of (page)->connected == connected)
    return;
  private_of (page)->connected = connected;
  g_object_notify_by_pspec (G_OBJECT (page), properties[PROP_CONNECTED]);
  g_object_notify_by_pspec (G_OBJECT (page), properties[PROP_READY]);
  if (follow != NULL)
    follow (page);
}

void
tb_page_set_busy (TbPage *page, gboolean busy)
{
  if (private_of (page)->busy == busy)
    return;
  private_of (page)->busy = busy;
  g_object_notify_by_pspec (G_OBJECT (page), properties[PROP_BUSY]);
  g_object_notify_by_pspec (G_OBJECT (page), properties[PROP_READY]);
}

gboolean
tb_page_has_unsaved (TbPage *page)
{
  TbPageClass *class = TB_PAGE_GET_CLASS (page);

  return class->has_unsaved != NULL && class->has_unsaved (page);
}

const TbReaderInfo *
tb_page_get_info (TbPage *page)
{
  TbSession *session = tb_page_get_session (page);

  return session != NULL ? tb_session_get_info (session) : NULL;
}

const TbProtocol *
tb_page_get_protocol (TbPage *page)
{
  const TbReaderInfo *info = tb_page_get_info (page);

  return info != NULL ? info->protocol : NULL;
}

gboolean
tb_page_is_connected (TbPage *page)
{
  return tb_page_get_session (page) != NULL;
}

gboolean
tb_page_is_busy (TbPage *page)
{
  return private_of (page)->busy;
}

gboolean
tb_page_is_ready (TbPage *page)
{
  return tb_page_is_connected (page) && !tb_page_is_busy (page);
}

const char *
tb_page_get_port (TbPage *page)
{
  TbConnection *connection = connection_of (page);

  if (connection == NULL || tb_connection_get_session (connection) == NULL)
    return NULL;
  return tb_connection_get_target (connection)->port;
}

TbFrameLog *
tb_page_get_log (TbPage *page)
{
  return connection_of (page) != NULL ? tb_connection_get_log (connection_of (page)) : NULL;
}

gboolean
tb_page_is_demo (TbPage *page)
{
  return connection_of (page) != NULL && tb_connection_is_simulated (connection_of (page));
}

void
tb_page_put_on_bench (TbPage *page, const TbCardImage *image)
{
  if (connection_of (page) != NULL)
    tb_bench_put (connection_of (page), page, image);
}

TbPage *
tb_page_show_other (TbPage *page, const char *name)
{
  return tb_page_get_tabs (page) != NULL ? tb_tabs_show (tb_page_get_tabs (page), name) : NULL;
}

void
tb_page_lead_to (TbPage *page, const TbSighting *sighting)
{
  TbTabs *tabs = tb_page_get_tabs (page);
  const TbPageClass *class = tabs != NULL ? tb_tabs_find_for_card (tabs, sighting->type) : NULL;
  TbSighting copy = *sighting;
  TbPage *other = class != NULL ? tb_tabs_show (tabs, class->name) : NULL;

  if (other != NULL && class->show_sighting != NULL)
    class->show_sighting (other, &copy);
}

void
tb_page_open_file (TbPage *page, const char *path)
{
  gtk_widget_activate_action (GTK_WIDGET (page), "win.open-path", "^ay", path);
}

void
tb_page_set_polling (TbPage *page, TbPollFunc poll, guint interval_ms)
{
  TbPagePrivate *priv = private_of (page);

  if (priv->poll == poll && priv->poll_interval_ms == interval_ms)
    return;
  priv->poll = poll;
  priv->poll_interval_ms = interval_ms;
  if (priv->tabs != NULL)
    tb_tabs_update_polling (priv->tabs);
}

void
tb_page_set_farewell (TbPage *page, TbJobFunc run)
{
  if (tb_page_is_connected (page))
    tb_connection_set_farewell (connection_of (page), run);
}

TbPollFunc
tb_page_get_polling (TbPage *page, guint *interval_ms)
{
  *interval_ms = private_of (page)->poll_interval_ms;
  return private_of (page)->connected ? private_of (page)->poll : NULL;
}

TbStatusBar *
tb_page_get_status (TbPage *page)
{
  return private_of (page)->status;
}

void
tb_page_say (TbPage *page, TbTone tone, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_autofree char *text = g_strdup_vprintf (format, args);
  va_end (args);
  tb_status_bar_say (tb_page_get_status (page), tone, text);
}

void
tb_page_say_error (TbPage *page, const GError *error)
{
  tb_status_bar_say_error (tb_page_get_status (page), error);
}

static void
tb_page_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  TbPagePrivate *priv = private_of (TB_PAGE (object));

  if (id == PROP_READY)
    g_value_set_boolean (value, tb_page_is_ready (TB_PAGE (object)));
  else
    g_value_set_boolean (value, id == PROP_BUSY ? priv->busy : priv->connected);
}

static void
tb_page_constructed (GObject *object)
{
  GtkWidget *status = GTK_WIDGET (tb_page_get_status (TB_PAGE (object)));

  G_OBJECT_CLASS (tb_page_parent_class)->constructed (object);
  gtk_widget_set_vexpand (status, FALSE);
  gtk_box_append (GTK_BOX (object), status);
}

static void
tb_page_finalize (GObject *object)
{
  g_object_unref (tb_page_get_status (TB_PAGE (object)));
  G_OBJECT_CLASS (tb_page_parent_class)->finalize (object);
}

static void
tb_page_class_init (TbPageClass *class)
{
  static const char *const names[N_PROPS] = { NULL, "connected", "busy", "ready" };
  GObjectClass *object_class = G_OBJECT_CLASS (class);

  object_class->get_property = tb_page_get_property;
  object_class->constructed = tb_page_constructed;
  object_class->finalize = tb_page_finalize;
  for (guint i = 1; i < N_PROPS; i++)
    properties[i] = g_param_spec_boolean (names[i], NULL, NULL, FALSE, G_PARAM_READABLE);
  g_object_class_install_properties (object_class, N_PROPS, properties);
}

static void
tb_page_init (TbPage *self)
{
  gtk_orientable_set_orientation (GTK_ORIENTABLE (self), GTK_ORIENTATION_VERTICAL);
  private_of (self)->status = g_object_ref_sink (g_object_new (TB_TYPE_STATUS_BAR, NULL));
}
