#include "app/uhf/tb-inventory-private.h"
#include "core/tb-i18n.h"
#include "jobs/uhf/tb-gen2-inventory.h"

#define TICKS_A_SECOND 2

G_DEFINE_FINAL_TYPE (TbInventoryView, tb_inventory_view, TB_TYPE_VIEW)

typedef struct {
  TbInventoryView *self;
  TbMethod method;
  TbSighting sighting;
} Work;

static Work *
work_new (GtkWidget *view)
{
  Work *work = g_new0 (Work, 1);

  work->self = TB_INVENTORY_VIEW (view);
  return work;
}

static TbPage *
page_of (TbInventoryView *self)
{
  return tb_view_get_page (TB_VIEW (self));
}

static const TbInventoryTotals *
totals_of (TbInventoryView *self)
{
  return tb_inventory_get_totals (tb_inventory_table_get (self->table));
}

static void
ask (Work *work, const char *title, TbJobFunc run,
     void (*finished) (TbPage *page, gpointer data, const GError *error))
{
  tb_page_run (page_of (work->self),
               &(TbTask){ .title = title, .run = run, .finished = finished, .free_data = g_free },
               work);
}

/* Showing */

static void
sync_view (TbView *view, const TbProtocol *protocol, gboolean ready)
{
  TbInventoryView *self = TB_INVENTORY_VIEW (view);
  GtkWidget *widget = GTK_WIDGET (view);
  gboolean counting = self->state == TB_COUNT_COUNTING, many = protocol == &tb_protocol_uhf;
  gboolean any = tb_inventory_get_size (tb_inventory_table_get (self->table)) > 0;
  const char *why_not = tb_method_why_not (gtk_drop_down_get_selected (self->method), protocol);

  gtk_widget_action_set_enabled (widget, "view.count", counting || (ready && why_not == NULL));
  gtk_widget_action_set_enabled (widget, "view.read", ready && !counting);
  gtk_widget_action_set_enabled (widget, "view.fetch", ready && !counting && many);
  gtk_widget_action_set_enabled (widget, "view.fetch-again", ready && !counting && many);
  tb_view_sync (TB_VIEW (self->details));
  gtk_widget_action_set_enabled (widget, "view.save", any);
  gtk_widget_action_set_enabled (widget, "view.clear", totals_of (self)->reads > 0);
  gtk_widget_action_set_enabled (widget, "view.drop-list", totals_of (self)->expected > 0);
  gtk_widget_set_sensitive (GTK_WIDGET (self->method), !counting);
  gtk_button_set_label (self->start, counting ? _ ("_Stop Counting") : _ ("_Start Counting"));
  gtk_stack_set_visible_child_name (self->content, any ? "table" : "empty");
  if (why_not == NULL)
    why_not = tb_gen2_why_not (protocol, TB_GEN2_MANY_TAGS);
  tb_label_show (self->limits, protocol != NULL ? why_not : NULL);
}

void
tb_inventory_view_refresh (TbInventoryView *self)
{
  const TbInventoryTotals *totals = totals_of (self);
  guint missing = totals->expected - totals->found, unexpected = totals->seen - totals->found;
  g_autofree char *counts = g_strdup_printf (_ ("Tags: %u · Reads: %llu"), totals->seen,
                                             (unsigned long long) totals->reads);
  g_autofree char *check = g_strdup_printf (_ ("Found: %u of %u\nMissing: %u · Unexpected: %u"),
                                            totals->found, totals->expected, missing, unexpected);
  g_autofree char *full =
      g_strdup_printf (_ ("Only the first %u different tags are listed."), TB_INVENTORY_MAX_TAGS);

  tb_inventory_table_refresh (self->table);
  gtk_label_set_text (self->totals, counts);
  tb_label_show (self->check, totals->unlisted > 0 ? full : totals->expected > 0 ? check : NULL);
  tb_widget_set_class (GTK_WIDGET (self->check), "success", missing + unexpected == 0);
  tb_widget_set_class (GTK_WIDGET (self->check), "warning", missing + unexpected > 0);
  tb_view_sync (TB_VIEW (self));
}

static void
show_selected (TbInventoryView *self)
{
  const TbInventoryTag *tag = tb_inventory_table_get_selected (self->table);

  tb_tag_details_show (self->details, tag != NULL ? &tag->epc : NULL);
}

/* Counting */

/* Returns whether any tag was read in that second. */
static gboolean
end_second (TbInventoryView *self)
{
  guint64 reads = totals_of (self)->reads - self->reads_before;
  gint64 now = g_get_monotonic_time ();
  double rate = (double) reads * G_USEC_PER_SEC / MAX (now - self->second_began, 1);
  g_autofree char *text = g_strdup_printf (_ ("Reads a second: %.0f"), rate);

  self->reads_before += reads;
  self->second_began = now;
  tb_plot_push (self->plot, rate);
  gtk_label_set_text (self->rate, text);
  return reads > 0;
}

static gboolean
is_stream_showing (TbInventoryView *self)
{
  const TbReaderInfo *info = tb_page_get_info (page_of (self));

  return info != NULL && info->pushes && gtk_widget_get_mapped (GTK_WIDGET (self)) &&
         !tb_page_is_busy (page_of (self));
}

static gboolean
tick (gpointer user_data)
{
  TbInventoryView *self = user_data;

  if (++self->ticks % TICKS_A_SECOND == 0) {
    gboolean any = end_second (self);

    if (any && self->streamed && self->state == TB_COUNT_RESTING && is_stream_showing (self))
      self->state = TB_COUNT_COUNTING;
    self->streamed = any;
    if (!any && self->state != TB_COUNT_COUNTING)
      self->timer = 0;
  }
  if (gtk_widget_get_mapped (GTK_WIDGET (self)))
    tb_inventory_view_refresh (self);
  return self->timer != 0;
}

/* The timer runs only while there is something to count. */
static void
wake (TbInventoryView *self)
{
  if (self->timer != 0)
    return;
  self->ticks = 0;
  self->second_began = g_get_monotonic_time ();
  self->timer = g_timeout_add (1000 / TICKS_A_SECOND, tick, self);
  tb_inventory_view_refresh (self);
}

void
tb_inventory_view_add (TbInventoryView *self, const TbSighting *sightings, guint count)
{
  if (self->state == TB_COUNT_STOPPED)
    return;
  tb_inventory_table_add (self->table, sightings, count);
  if (totals_of (self)->reads > self->reads_before)
    wake (self);
}

static void
set_state (TbInventoryView *self, TbCountState state, TbPollFunc poll)
{
  self->state = state;
  tb_page_set_polling (page_of (self), poll, TB_GEN2_POLL_MS);
  tb_inventory_view_refresh (self);
}

void
tb_inventory_view_rest (TbInventoryView *self)
{
  set_state (self, TB_COUNT_RESTING, NULL);
}

static gboolean
settle (TbJob *job, gpointer data, GError **error)
{
  return tb_gen2_start_counting (job, &((Work *) data)->method, error);
}

static void
settled (TbPage *page, gpointer data, const GError *error)
{
  static const TbPollFunc polls[TB_N_METHODS] = {
    [TB_METHOD_POLL] = tb_gen2_identify, [TB_METHOD_FETCH] = tb_gen2_poll_round
  };
  Work *work = data;

  if (error != NULL)
    return;
  set_state (work->self, TB_COUNT_COUNTING, polls[work->method]);
  wake (work->self);
  tb_page_say (page, TB_TONE_KNOWN, _ ("Counting. Method: %s."), tb_method_name (work->method));
}

static void
on_count (GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
  TbInventoryView *self = TB_INVENTORY_VIEW (widget);
  Work *work;

  if (self->state == TB_COUNT_COUNTING) {
    set_state (self, TB_COUNT_STOPPED, NULL);
    tb_status_bar_clear (tb_page_get_status (page_of (self)));
    return;
  }
  work = work_new (widget);
  work->method = gtk_drop_down_get_selected (self->method);
  self->state = TB_COUNT_RESTING;
  ask (work, _ ("Looking for tags…"), settle, settled);
}

static gboolean
read_once (TbJob *job, gpointer data, GError **error)
{
  return tb_gen2_identify (job, &((Work *) data)->sighting, error);
}

static gboolean
fetch_once (TbJob *job, gpointer data, GError **error)
{
  TbMethod method = TB_METHOD_FETCH;

  return tb_gen2_settle_method (job, &method, 0, NULL, error) && tb_gen2_fetch (job, error);
}

static gboolean
fetch_again (TbJob *job, gpointer data, GError **error)
{
  guint records;

  return tb_gen2_fetch_again (job, &records, error);
}

static void
was_read (TbPage *page, gpointer data, const GError *error)
{
  Work *work = data;

  if (error == NULL)
    tb_inventory_table_add (work->self->table, &work->sighting, 1);
  tb_inventory_view_refresh (work->self);
  wake (work->self);
}

static void
on_read (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TbJobFunc run = read_once;

  if (!g_str_equal (name, "view.read")) {
    run = g_str_equal (name, "view.fetch") ? fetch_once : fetch_again;
    TB_INVENTORY_VIEW (widget)->state = TB_COUNT_RESTING;
  }
  ask (work_new (widget), _ ("Looking for tags…"), run, run == read_once ? was_read : NULL);
}

static void
on_clear (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TbInventoryView *self = TB_INVENTORY_VIEW (widget);

  if (g_str_equal (name, "view.drop-list")) {
    tb_inventory_table_expect (self->table, NULL);
  } else {
    tb_inventory_table_clear (self->table);
    tb_plot_clear (self->plot);
    self->reads_before = 0;
  }
  tb_inventory_view_refresh (self);
}

static void
on_find (GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
  gtk_widget_grab_focus (TB_INVENTORY_VIEW (widget)->search);
}

static void
on_search (TbInventoryView *self)
{
  tb_inventory_table_search (self->table, gtk_editable_get_text (GTK_EDITABLE (self->search)));
}

static void
unroot (GtkWidget *widget)
{
  g_clear_handle_id (&TB_INVENTORY_VIEW (widget)->timer, g_source_remove);
  GTK_WIDGET_CLASS (tb_inventory_view_parent_class)->unroot (widget);
}

static void
tb_inventory_view_class_init (TbInventoryViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  widget_class->unroot = unroot;
  TB_VIEW_CLASS (class)->sync = sync_view;
  g_type_ensure (TB_TYPE_INVENTORY_TABLE);
  g_type_ensure (TB_TYPE_PLOT);
  g_type_ensure (TB_TYPE_TAG_DETAILS);
  gtk_widget_class_set_template_from_resource (widget_class, TB_UHF_UI "inventory-view.ui");
  tb_bind_child (class, TbInventoryView, table);
  tb_bind_child (class, TbInventoryView, content);
  tb_bind_child (class, TbInventoryView, start);
  tb_bind_child (class, TbInventoryView, method);
  tb_bind_child (class, TbInventoryView, search);
  tb_bind_child (class, TbInventoryView, details);
  tb_bind_child (class, TbInventoryView, limits);
  tb_bind_child (class, TbInventoryView, totals);
  tb_bind_child (class, TbInventoryView, rate);
  tb_bind_child (class, TbInventoryView, check);
  tb_bind_child (class, TbInventoryView, plot);
  tb_bind_callback (class, on_search);
  tb_bind_callback (class, show_selected);
  tb_bind_callback (class, tb_inventory_view_refresh);
  gtk_widget_class_install_action (widget_class, "view.count", NULL, on_count);
  gtk_widget_class_install_action (widget_class, "view.read", NULL, on_read);
  gtk_widget_class_install_action (widget_class, "view.fetch", NULL, on_read);
  gtk_widget_class_install_action (widget_class, "view.fetch-again", NULL, on_read);
  gtk_widget_class_install_action (widget_class, "view.clear", NULL, on_clear);
  gtk_widget_class_install_action (widget_class, "view.drop-list", NULL, on_clear);
  gtk_widget_class_install_action (widget_class, "view.find", NULL, on_find);
  tb_inventory_view_install_file_actions (widget_class);
}

static void
tb_inventory_view_init (TbInventoryView *self)
{
  g_autoptr (GtkStringList) methods = gtk_string_list_new (NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  for (TbMethod method = 0; method < TB_N_METHODS; method++)
    gtk_string_list_append (methods, tb_method_name (method));
  gtk_drop_down_set_model (self->method, G_LIST_MODEL (methods));
  g_signal_connect_object (self->method, "notify::selected", G_CALLBACK (tb_view_sync), self,
                           G_CONNECT_SWAPPED);
}
