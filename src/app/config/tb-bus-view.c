#include "app/config/tb-bus-view.h"

#include "app/widgets/tb-columns.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/config/tb-config.h"
#include "jobs/inspect/tb-detect.h"

struct _TbBusView {
  TbView parent;

  GtkStack *content;
  GtkColumnView *finds;
  GtkSpinButton *address;
  GtkLabel *current, *limits;
  GListStore *store;
};

G_DEFINE_FINAL_TYPE (TbBusView, tb_bus_view, TB_TYPE_VIEW)

typedef struct {
  TbBusView *self;
  GArray *finds;
  guint8 address;
} Work;

static guint chosen_signal;

static void
work_free (gpointer data)
{
  g_array_unref (((Work *) data)->finds);
  g_free (data);
}

static void
start (TbBusView *self, TbTask task)
{
  Work *work = g_new0 (Work, 1);

  work->self = self;
  work->finds = g_array_new (FALSE, FALSE, sizeof (TbSweepFind));
  work->address = tb_spin_take (self->address);
  task.title = _ ("Looking for readers…");
  task.free_data = work_free;
  tb_page_run (tb_view_get_page (TB_VIEW (self)), &task, work);
}

static void
sync_view (TbView *view, const TbProtocol *protocol, gboolean ready)
{
  TbBusView *self = TB_BUS_VIEW (view);
  const TbReaderInfo *info = tb_page_get_info (tb_view_get_page (view));
  g_autofree char *current =
      info != NULL ? g_strdup_printf (_ ("Talking to address %u"), info->address) : NULL;
  const TbParameter *address =
      protocol != NULL
          ? tb_parameter_find (protocol,
                               protocol == &tb_protocol_ls68 ? "address" : "device-number", NULL)
          : NULL;

  gtk_widget_action_set_enabled (GTK_WIDGET (view), "view.read", ready);
  gtk_widget_action_set_enabled (GTK_WIDGET (view), "view.write", ready);
  tb_label_show (self->current, current);
  tb_label_show (self->limits, address != NULL ? _ (address->help) : NULL);
}

static gboolean
sweep (TbJob *job, gpointer data, GError **error)
{
  return tb_detect_sweep (job, ((Work *) data)->finds, error);
}

static void
swept (TbPage *page, gpointer data, const GError *error)
{
  Work *work = data;

  g_list_store_remove_all (work->self->store);
  for (guint i = 0; i < work->finds->len; i++) {
    g_autoptr (TbItem) item = tb_item_new (
        g_memdup2 (&g_array_index (work->finds, TbSweepFind, i), sizeof (TbSweepFind)), g_free);

    g_list_store_append (work->self->store, item);
  }
  gtk_stack_set_visible_child_name (work->self->content, work->finds->len > 0 ? "list" : "empty");
  if (error == NULL)
    tb_page_say (page, work->finds->len > 0 ? TB_TONE_GOOD : TB_TONE_WARNING,
                 _ ("Readers found: %u."), work->finds->len);
}

static void
on_find (GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
  start (TB_BUS_VIEW (widget), (TbTask){ .run = sweep, .finished = swept });
}

static gboolean
choose (TbJob *job, gpointer data, GError **error)
{
  return tb_config_choose_address (job, ((Work *) data)->address, error);
}

static void
chosen (TbPage *page, gpointer data, const GError *error)
{
  Work *work = data;

  if (error != NULL)
    return;
  tb_page_say (page, TB_TONE_GOOD, _ ("Talking to address %u"), work->address);
  g_signal_emit (work->self, chosen_signal, 0);
}

static void
use_address (TbBusView *self)
{
  start (self, (TbTask){ .run = choose, .finished = chosen });
}

static void
on_use (GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
  use_address (TB_BUS_VIEW (widget));
}

static void
on_selected (GtkSingleSelection *selection, GParamSpec *spec, GtkSpinButton *address)
{
  TbItem *item = gtk_single_selection_get_selected_item (selection);

  if (item != NULL)
    gtk_spin_button_set_value (address, ((const TbSweepFind *) tb_item_get (item))->address);
}

static char *
address_text (gconstpointer row)
{
  return g_strdup_printf ("%u", ((const TbSweepFind *) row)->address);
}

static char *
identity_text (gconstpointer row)
{
  const TbSweepFind *find = row;

  return tb_hex (find->identity, find->identity_size);
}

static void
tb_bus_view_class_init (TbBusViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  TB_VIEW_CLASS (class)->sync = sync_view;
  chosen_signal = g_signal_new ("chosen", G_TYPE_FROM_CLASS (class), G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, TB_CONFIG_UI "bus-view.ui");
  tb_bind_child (class, TbBusView, content);
  tb_bind_child (class, TbBusView, finds);
  tb_bind_child (class, TbBusView, address);
  tb_bind_child (class, TbBusView, current);
  tb_bind_child (class, TbBusView, limits);
  tb_bind_callback (class, use_address);
  gtk_widget_class_install_action (widget_class, "view.read", NULL, on_find);
  gtk_widget_class_install_action (widget_class, "view.write", NULL, on_use);
}

static void
tb_bus_view_init (TbBusView *self)
{
  static const TbColumn columns[] = {
    { N_ ("Address"), address_text, .width = 100, .numeric = TRUE },
    { N_ ("Serial Number or Firmware"), identity_text, .expand = TRUE, .style = "monospace" },
    { 0 },
  };
  GtkSingleSelection *selection;

  gtk_widget_init_template (GTK_WIDGET (self));
  self->store = g_list_store_new (TB_TYPE_ITEM);
  selection = tb_table_fill (self->finds, columns, self->store);
  g_signal_connect_object (selection, "notify::selected-item", G_CALLBACK (on_selected),
                           self->address, G_CONNECT_DEFAULT);
}
