#include "app/tb-tabs.h"

#include "app/tb-page-private.h"
#include "app/tb-pages.h"
#include "core/tb-i18n.h"

#define START "start"
#define SCAN "scan"

typedef struct {
  TbPageClass *class;
  GtkToggleButton *button;
  TbPage *page; /* NULL until it is first shown */
  gboolean kept;
} Tab;

struct _TbTabs {
  GtkBox parent_instance;
  GtkBox *strip;
  GtkStack *stack;
  TbConnection *connection;
  Tab *tabs, *end, *current;
};

G_DEFINE_FINAL_TYPE (TbTabs, tb_tabs, GTK_TYPE_BOX)

static Tab *
find (TbTabs *self, const char *name)
{
  for (Tab *tab = self->tabs; tab < self->end; tab++)
    if (g_str_equal (tab->class->name, name))
      return tab;
  return NULL;
}

static gboolean
is_offered (const Tab *tab)
{
  return gtk_widget_get_visible (GTK_WIDGET (tab->button));
}

static gboolean
belongs (TbTabs *self, const Tab *tab)
{
  const TbProtocol *protocol = tb_connection_get_protocol (self->connection);

  if (tab->kept || (tab->page != NULL && tb_page_has_unsaved (tab->page)))
    return TRUE;
  return protocol != NULL ? tb_page_class_serves (tab->class, protocol) : tab->class->works_offline;
}

static void
update_offers (TbTabs *self)
{
  for (Tab *tab = self->tabs; tab < self->end; tab++)
    gtk_widget_set_visible (GTK_WIDGET (tab->button), tab == self->current || belongs (self, tab));
}

static void
update_connected (TbTabs *self, Tab *tab)
{
  if (tab->page != NULL)
    tb_page_set_connected (
        tab->page,
        tb_connection_get_session (self->connection) != NULL &&
            tb_page_class_serves (tab->class, tb_connection_get_protocol (self->connection)));
}

void
tb_tabs_update_polling (TbTabs *self)
{
  TbSession *session = tb_connection_get_session (self->connection);
  guint interval_ms = 0;

  if (session != NULL && self->current != NULL && self->current->page != NULL) {
    TbPollFunc poll = tb_page_get_polling (self->current->page, &interval_ms);

    tb_session_set_polling (session, poll, interval_ms);
  }
}

static void
make_page (TbTabs *self, Tab *tab)
{
  if (tab->page != NULL)
    return;
  tab->page = g_object_new (G_TYPE_FROM_CLASS (tab->class), NULL);
  tb_page_attach (tab->page, self);
  gtk_stack_add_titled (self->stack, GTK_WIDGET (tab->page), tab->class->name,
                        _ (tab->class->title));
  update_connected (self, tab);
}

static TbPage *
show (TbTabs *self, Tab *tab)
{
  if (tab == NULL)
    return NULL;
  self->current = tab;
  make_page (self, tab);
  update_offers (self);
  gtk_toggle_button_set_active (tab->button, TRUE);
  gtk_stack_set_visible_child (self->stack, GTK_WIDGET (tab->page));
  for (Tab *other = self->tabs; other < self->end; other++)
    gtk_accessible_update_state (GTK_ACCESSIBLE (other->button), GTK_ACCESSIBLE_STATE_SELECTED,
                                 other == tab, -1);
  tb_tabs_update_polling (self);
  return tab->page;
}

TbPage *
tb_tabs_show (TbTabs *self, const char *name)
{
  return show (self, find (self, name));
}

TbPage *
tb_tabs_show_and_keep (TbTabs *self, const char *name)
{
  Tab *tab = find (self, name);

  if (tab != NULL)
    tab->kept = TRUE;
  return show (self, tab);
}

void
tb_tabs_show_nth (TbTabs *self, guint position)
{
  for (Tab *tab = self->tabs; tab < self->end; tab++)
    if (is_offered (tab) && position-- == 0) {
      show (self, tab);
      return;
    }
}

void
tb_tabs_step (TbTabs *self, int step)
{
  gssize count = self->end - self->tabs, at = self->current - self->tabs;

  do
    at = (at + count + step) % count;
  while (!is_offered (&self->tabs[at]));
  show (self, &self->tabs[at]);
}

void
tb_tabs_focus (TbTabs *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->current->button));
}

TbPage *
tb_tabs_get_current (TbTabs *self)
{
  return self->current->page;
}

gboolean
tb_tabs_offers (TbTabs *self, const char *name)
{
  Tab *tab = find (self, name);

  return tab != NULL && is_offered (tab);
}

const TbPageClass *
tb_tabs_find_for_card (TbTabs *self, TbCardType type)
{
  for (Tab *tab = self->tabs; tab < self->end; tab++)
    if (is_offered (tab) && (tab->class->families & TB_FAMILY_BIT (tb_card_info (type)->family)))
      return tab->class;
  return NULL;
}

TbPage *
tb_tabs_find_unsaved (TbTabs *self)
{
  for (Tab *tab = self->tabs; tab < self->end; tab++)
    if (tab->page != NULL && tb_page_has_unsaved (tab->page))
      return tab->page;
  return NULL;
}

TbConnection *
tb_tabs_get_connection (TbTabs *self)
{
  return self->connection;
}

static void
prepare_reader (TbTabs *self)
{
  const TbProtocol *protocol = tb_connection_get_protocol (self->connection);

  for (Tab *tab = self->tabs; tab < self->end; tab++)
    if (tab->class->prepare_reader != NULL && tb_page_class_serves (tab->class, protocol))
      tb_connection_run_chore (self->connection, tab->class->prepare_reader, NULL);
}

static void
on_connection_changed (TbTabs *self)
{
  TbConnectionState state = tb_connection_get_state (self->connection);
  Tab *scan = find (self, SCAN);

  if (state == TB_CONNECTION_ON) {
    prepare_reader (self);
    /* Its history starts with the connection, whichever tab is showing. */
    make_page (self, scan);
  }
  for (Tab *tab = self->tabs; tab < self->end; tab++)
    update_connected (self, tab);
  if (state == TB_CONNECTION_OPENING)
    return;
  if (state == TB_CONNECTION_OFF && (self->current == scan || !belongs (self, self->current)))
    tb_tabs_show (self, START);
  else
    show (self, belongs (self, self->current) ? self->current : scan);
}

static void
on_info_changed (TbTabs *self)
{
  for (Tab *tab = self->tabs; tab < self->end; tab++)
    if (tab->page != NULL && tab->class->info_changed != NULL && tb_page_is_connected (tab->page))
      tab->class->info_changed (tab->page);
}

static void
on_sightings (TbTabs *self, GArray *sightings)
{
  for (Tab *tab = self->tabs; tab < self->end && sightings->len > 0; tab++)
    if (tab->page != NULL && tab->class->sightings != NULL && tb_page_is_connected (tab->page))
      tab->class->sightings (tab->page, (const TbSighting *) (gpointer) sightings->data,
                             sightings->len);
}

static void
on_toggled (TbTabs *self, GtkToggleButton *button)
{
  for (Tab *tab = self->tabs; tab < self->end; tab++)
    if (tab->button == button && tab != self->current && gtk_toggle_button_get_active (button))
      show (self, tab);
}

static GtkToggleButton *
make_button (const TbPageClass *class)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  GtkWidget *button =
      g_object_new (GTK_TYPE_TOGGLE_BUTTON, "accessible-role", GTK_ACCESSIBLE_ROLE_TAB, "child",
                    box, "has-frame", FALSE, NULL);

  gtk_box_append (GTK_BOX (box), gtk_image_new_from_icon_name (
                                     class->icon_name ? class->icon_name : "tb-card-symbolic"));
  gtk_box_append (GTK_BOX (box), gtk_label_new (_ (class->title)));
  tb_widget_set_label (button, _ (class->title));
  return GTK_TOGGLE_BUTTON (button);
}

void
tb_tabs_start (TbTabs *self, TbConnection *connection)
{
  TbPageClass *const *classes = tb_pages_list ();
  guint count = 0;

  while (classes[count] != NULL)
    count++;
  self->connection = g_object_ref (connection);
  self->tabs = g_new0 (Tab, count);
  self->end = self->tabs + count;
  for (Tab *tab = self->tabs; tab < self->end; tab++) {
    tab->class = *classes++;
    tab->button = make_button (tab->class);
    if (tab != self->tabs)
      gtk_toggle_button_set_group (tab->button, self->tabs->button);
    g_signal_connect_swapped (tab->button, "toggled", G_CALLBACK (on_toggled), self);
    gtk_box_append (self->strip, GTK_WIDGET (tab->button));
  }
  g_signal_connect_swapped (connection, "changed", G_CALLBACK (on_connection_changed), self);
  g_signal_connect_swapped (connection, "info-changed", G_CALLBACK (on_info_changed), self);
  g_signal_connect_swapped (connection, "sightings", G_CALLBACK (on_sightings), self);
  tb_tabs_show (self, START);
}

void
tb_tabs_stop (TbTabs *self)
{
  g_signal_handlers_disconnect_by_data (self->connection, self);
  for (Tab *tab = self->tabs; tab < self->end; tab++) {
    g_signal_handlers_disconnect_by_data (tab->button, self);
    if (tab->page != NULL)
      tb_page_detach (tab->page);
  }
}

static void
tb_tabs_finalize (GObject *object)
{
  g_clear_object (&TB_TABS (object)->connection);
  g_free (TB_TABS (object)->tabs);
  G_OBJECT_CLASS (tb_tabs_parent_class)->finalize (object);
}

static void
tb_tabs_class_init (TbTabsClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tb_tabs_finalize;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/window/tabs.ui");
  gtk_widget_class_bind_template_child (widget_class, TbTabs, strip);
  gtk_widget_class_bind_template_child (widget_class, TbTabs, stack);
}

static void
tb_tabs_init (TbTabs *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
