/* The CPU card tab: an APDU console. The card stays active between APDUs, until the tab is left. */
#include "app/hf/tb-apdu-view.h"
#include "app/hf/tb-hf-tabs.h"
#include "app/hf/tb-steps.h"
#include "card/hf/tb-iso14443.h"

#define HISTORY_MAX 1000

typedef struct {
  TbPage parent_instance;
  GtkLabel *heading, *subheading, *ats, *tries;
  GtkStack *view, *tool_stack;
  GtkColumnView *history;
  TbHexEntry *apdu, *key, *key_id;
  TbApduView *answer;
  TbSteps *steps;

  GListStore *store; /* of TbApduAnswer items, the latest first */
  GtkSingleSelection *selection;
  int recalled; /* the row that the entry holds, or -1 */
  gboolean active;
} TbCpuPage;

typedef TbPageClass TbCpuPageClass;

G_DEFINE_FINAL_TYPE (TbCpuPage, tb_cpu_page, TB_TYPE_PAGE)

/* It activates first where asked to, and then sends the APDU or tries the key, if it has one. */
typedef struct {
  gboolean activate;
  GBytes *apdu;
  TbCpuKey key;

  GBytes *ats;
  TbApduAnswer *answer;
  int tries_left;
} Exchange;

static void
exchange_free (gpointer data)
{
  Exchange *exchange = data;

  g_clear_pointer (&exchange->apdu, g_bytes_unref);
  g_clear_pointer (&exchange->ats, g_bytes_unref);
  g_clear_pointer (&exchange->answer, tb_apdu_answer_free);
  g_free (exchange);
}

static guint
count_rows (TbCpuPage *self)
{
  return g_list_model_get_n_items (G_LIST_MODEL (self->store));
}

static void
sync_all (TbCpuPage *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  gboolean ready = tb_page_is_ready (TB_PAGE (self));

  gtk_label_set_text (self->heading, tb_card_type_name (TB_CARD_CPU));
  gtk_label_set_text (self->subheading, self->active ? _ ("Active") : _ ("Not active"));
  gtk_stack_set_visible_child_name (self->view, count_rows (self) > 0 ? "history" : "empty");
  gtk_widget_action_set_enabled (widget, "page.read", ready);
  gtk_widget_action_set_enabled (widget, "page.write", ready);
  gtk_widget_action_set_enabled (widget, "page.authenticate", ready);
  gtk_widget_action_set_enabled (widget, "page.deactivate", ready && self->active);
  gtk_widget_action_set_enabled (widget, "page.clear", count_rows (self) > 0);
}

static gboolean
run_deactivate (TbJob *job, gpointer data, GError **error)
{
  return tb_cpu_deactivate (job, error);
}

static void
set_active (TbCpuPage *self, gboolean active)
{
  self->active = active;
  tb_page_set_farewell (TB_PAGE (self), active ? run_deactivate : NULL);
  tb_label_show (self->tries, NULL);
  sync_all (self);
}

static void
deactivate (TbCpuPage *self, TbTaskFlags flags)
{
  set_active (self, FALSE);
  tb_page_run (TB_PAGE (self),
               &(TbTask){ .title = _ ("Deactivating the card…"),
                          .success = _ ("The card is deactivated."),
                          .run = run_deactivate,
                          .flags = flags },
               NULL);
}

static void
deactivate_clicked (TbCpuPage *self)
{
  deactivate (self, TB_TASK_DEFAULT);
}

/* An active card would stand in the way of the other tabs. */
static void
release_if_hidden (TbCpuPage *self)
{
  if (self->active && !gtk_widget_get_mapped (GTK_WIDGET (self)) &&
      tb_page_is_connected (TB_PAGE (self)))
    deactivate (self, TB_TASK_QUIET | TB_TASK_QUEUE);
}

static gboolean
run_exchange (TbJob *job, gpointer data, GError **error)
{
  Exchange *exchange = data;

  if (exchange->activate && (exchange->ats = tb_cpu_activate (job, error)) == NULL)
    return FALSE;
  if (exchange->apdu != NULL)
    return (exchange->answer = tb_cpu_transmit (job, exchange->apdu, error)) != NULL;
  return exchange->key.size == 0 ||
         tb_cpu_authenticate (job, &exchange->key, &exchange->tries_left, error);
}

static void
show_ats (TbCpuPage *self, GBytes *ats)
{
  gsize size;
  const guint8 *bytes = g_bytes_get_data (ats, &size);
  g_autofree char *hex = tb_hex_spaced (bytes, size), *words = tb_ats_explain (bytes, size);
  g_autofree char *text = g_strdup_printf ("ATS %s\n\n%s", hex, words);

  gtk_label_set_text (self->ats, text);
  set_active (self, TRUE);
}

/* It takes `answer`. */
static void
add_answer (TbCpuPage *self, TbApduAnswer *answer)
{
  g_autoptr (TbItem) item = tb_item_new (answer, (GDestroyNotify) tb_apdu_answer_free);
  g_autofree char *status = tb_apdu_status_text (answer);

  g_list_store_insert (self->store, 0, item);
  if (count_rows (self) > HISTORY_MAX)
    g_list_store_remove (self->store, HISTORY_MAX);
  gtk_single_selection_set_selected (self->selection, 0);
  gtk_adjustment_set_value (gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (self->history)), 0);
  gtk_stack_set_visible_child_name (self->tool_stack, "answer");
  gtk_editable_set_text (GTK_EDITABLE (self->apdu), "");
  self->recalled = -1;
  tb_page_say (TB_PAGE (self), tb_apdu_tone (answer), "%s", status);
  sync_all (self);
}

static void
show_tries (TbCpuPage *self, int left, const GError *error)
{
  g_autofree char *text =
      g_strdup_printf (ngettext ("%d try is left.", "%d tries are left.", left), left);

  if (error == NULL)
    tb_label_show_toned (self->tries, TB_TONE_GOOD, _ ("The key is right."));
  else
    tb_label_show_toned (self->tries, TB_TONE_ERROR, left >= 0 ? text : NULL);
}

static void
exchanged (TbPage *page, gpointer data, const GError *error)
{
  TbCpuPage *self = (TbCpuPage *) page;
  Exchange *exchange = data;

  if (exchange->ats != NULL)
    show_ats (self, exchange->ats);
  if (exchange->answer != NULL)
    add_answer (self, g_steal_pointer (&exchange->answer));
  if (exchange->key.size > 0)
    show_tries (self, exchange->tries_left, error);
  /* After these the card is gone, or in a state that is not known. */
  if (self->active && tb_page_is_connected (page) &&
      (tb_error_is (error, TB_ERROR_NO_CARD) || tb_error_is (error, TB_ERROR_CARD_CHANGED) ||
       tb_error_is (error, TB_ERROR_UNKNOWN_OUTCOME)))
    deactivate (self, TB_TASK_QUIET | TB_TASK_QUEUE);
  release_if_hidden (self);
}

static gboolean
is_irreversible (GBytes *apdu)
{
  return apdu != NULL &&
         tb_apdu_consequence (g_bytes_get_data (apdu, NULL), g_bytes_get_size (apdu)) != NULL;
}

static void
start (TbCpuPage *self, Exchange exchange, TbTask task)
{
  /* What erases or blocks goes only to a card that the user has seen activated. */
  exchange.activate |= !self->active && !is_irreversible (exchange.apdu);
  exchange.tries_left = -1;
  task.run = run_exchange;
  task.finished = exchanged;
  task.free_data = exchange_free;
  tb_page_run (TB_PAGE (self), &task, g_memdup2 (&exchange, sizeof exchange));
}

static void
activate (TbCpuPage *self)
{
  if (self->active)
    deactivate (self, TB_TASK_QUIET | TB_TASK_QUEUE);
  gtk_stack_set_visible_child_name (self->tool_stack, "card");
  start (self, (Exchange){ .activate = TRUE },
         (TbTask){ .title = _ ("Activating the card…"), .success = _ ("The card is active.") });
}

static void
send_typed (TbCpuPage *self)
{
  g_autoptr (GError) error = NULL;
  GBytes *apdu = tb_apdu_parse (gtk_editable_get_text (GTK_EDITABLE (self->apdu)), &error);

  if (apdu == NULL)
    tb_page_say_error (TB_PAGE (self), error);
  else
    start (self, (Exchange){ .apdu = apdu },
           (TbTask){ .title = _ ("Sending the APDU…"),
                     .confirm_label = _ ("_Send"),
                     .flags = TB_TASK_WRITES });
}

static void
authenticate (TbCpuPage *self)
{
  g_autoptr (GError) error = NULL;
  Exchange exchange = { 0 };
  guint8 id;

  if (tb_hex_entry_read (self->key_id, &id, &error) &&
      tb_cpu_key_parse (gtk_editable_get_text (GTK_EDITABLE (self->key)), id, &exchange.key,
                        &error))
    start (self, exchange,
           (TbTask){ .title = _ ("Authenticating…"), .success = _ ("The key is right.") });
  else
    tb_page_say_error (TB_PAGE (self), error);
}

static void
offer_apdu (TbCpuPage *self, const char *text)
{
  gtk_editable_set_text (GTK_EDITABLE (self->apdu), text);
  gtk_entry_grab_focus_without_selecting (GTK_ENTRY (self->apdu));
  gtk_editable_set_position (GTK_EDITABLE (self->apdu), -1);
}

static void
use_example (GtkWidget *widget, const char *action, GVariant *target)
{
  offer_apdu ((TbCpuPage *) widget, g_variant_get_string (target, NULL));
}

/* Puts a row's APDU in the entry, without sending it. */
static void
recall (TbCpuPage *self, int row)
{
  g_autofree char *text = NULL;

  self->recalled = CLAMP (row, -1, (int) count_rows (self) - 1);
  if (self->recalled >= 0) {
    gtk_single_selection_set_selected (self->selection, self->recalled);
    text = tb_apdu_columns[0].text (tb_table_selected (self->selection));
  }
  offer_apdu (self, text != NULL ? text : "");
}

static gboolean
on_key_pressed (TbCpuPage *self, guint keyval)
{
  gboolean up = keyval == GDK_KEY_Up || keyval == GDK_KEY_KP_Up;

  if (count_rows (self) == 0 || (!up && keyval != GDK_KEY_Down && keyval != GDK_KEY_KP_Down))
    return GDK_EVENT_PROPAGATE;
  recall (self, self->recalled + (up ? 1 : -1));
  return GDK_EVENT_STOP;
}

static void
show_selected (TbCpuPage *self)
{
  tb_apdu_view_show (self->answer, tb_table_selected (self->selection));
}

static void
clear_history (TbCpuPage *self)
{
  g_list_store_remove_all (self->store);
  self->recalled = -1;
  show_selected (self);
  sync_all (self);
}

static void
on_step_sent (TbCpuPage *self, const char *command)
{
  if (g_str_equal (command, "cpu-activate"))
    set_active (self, TRUE);
  else if (g_str_equal (command, "cpu-deactivate") || g_str_equal (command, "antennas-off"))
    set_active (self, FALSE);
}

static void
disconnected (TbPage *page)
{
  set_active ((TbCpuPage *) page, FALSE);
}

static void
show_sighting (TbPage *page, const TbSighting *sighting)
{
  gtk_widget_activate_action (GTK_WIDGET (page), "page.read", NULL);
}

static void
tb_cpu_page_dispose (GObject *object)
{
  g_signal_handlers_disconnect_by_func (object, sync_all, NULL);
  g_signal_handlers_disconnect_by_func (object, release_if_hidden, NULL);
  G_OBJECT_CLASS (tb_cpu_page_parent_class)->dispose (object);
}

static void
tb_cpu_page_class_init (TbPageClass *class)
{
  G_OBJECT_CLASS (class)->dispose = tb_cpu_page_dispose;
  class->name = "cpu";
  class->title = N_ ("CPU Card");
  class->icon_name = "tb-chip-symbolic";
  class->protocols = tb_hf_readers;
  class->families = TB_FAMILY_BIT (TB_FAMILY_CPU);
  class->disconnected = disconnected;
  class->show_sighting = show_sighting;

  tb_install_action (class, "page.read", activate);
  tb_install_action (class, "page.write", send_typed);
  tb_install_action (class, "page.deactivate", deactivate_clicked);
  tb_install_action (class, "page.authenticate", authenticate);
  tb_install_action (class, "page.clear", clear_history);
  gtk_widget_class_install_action (GTK_WIDGET_CLASS (class), "page.example", "s", use_example);

  g_type_ensure (TB_TYPE_APDU_VIEW);
  g_type_ensure (TB_TYPE_HEX_ENTRY);
  g_type_ensure (TB_TYPE_STEPS);
  tb_use_template (class, "cpu-page");
  tb_bind_child (class, TbCpuPage, heading);
  tb_bind_child (class, TbCpuPage, subheading);
  tb_bind_child (class, TbCpuPage, ats);
  tb_bind_child (class, TbCpuPage, tries);
  tb_bind_child (class, TbCpuPage, view);
  tb_bind_child (class, TbCpuPage, tool_stack);
  tb_bind_child (class, TbCpuPage, history);
  tb_bind_child (class, TbCpuPage, apdu);
  tb_bind_child (class, TbCpuPage, key);
  tb_bind_child (class, TbCpuPage, key_id);
  tb_bind_child (class, TbCpuPage, answer);
  tb_bind_child (class, TbCpuPage, steps);
  tb_bind_callback (class, send_typed);
  tb_bind_callback (class, recall);
  tb_bind_callback (class, on_key_pressed);
  tb_bind_callback (class, on_step_sent);
}

static void
tb_cpu_page_init (TbCpuPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->recalled = -1;
  self->store = g_list_store_new (TB_TYPE_ITEM);
  self->selection = tb_table_fill (self->history, tb_apdu_columns, self->store);
  gtk_label_set_text (self->ats, _ ("Activate the card to see its ATS explained."));
  tb_steps_fill (self->steps, TB_PAGE (self), tb_steps_cpu);
  g_signal_connect_object (self->selection, "notify::selected-item", G_CALLBACK (show_selected),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect (self, "notify::ready", G_CALLBACK (sync_all), NULL);
  g_signal_connect_after (self, "unmap", G_CALLBACK (release_if_hidden), NULL);
  set_active (self, FALSE);
}
