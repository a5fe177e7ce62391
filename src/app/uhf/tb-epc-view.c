#include "app/uhf/tb-epc-view.h"

#include "app/tb-prefs.h"
#include "app/tb-sound.h"
#include "app/widgets/tb-verdict.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/uhf/tb-gen2-memory.h"
#include "jobs/uhf/tb-gen2-serials.h"
#include "store/uhf/tb-serial-ledger.h"

struct _TbEpcView {
  TbView parent;

  GtkWidget *form;
  GtkStack *source;
  GtkEditable *gtin, *serial, *typed;
  GtkSpinButton *digits, *filter, *count;
  GtkLabel *preview;
  TbVerdict *verdict;

  TbGen2Tag written; /* the last tag, and the EPC that it had */
  TbEpc overwritten;
};

G_DEFINE_FINAL_TYPE (TbEpcView, tb_epc_view, TB_TYPE_VIEW)

typedef struct {
  TbTagWork base;
  gboolean demo;
  TbEpc epc, before;
  TbSerialRun run;
} Work;

/* A TbRunEvent on its way to the main loop. */
typedef struct {
  TbRunEvent event;
  char failure[];
} Event;

/* The form */

static gboolean
is_product (TbEpcView *self)
{
  return g_strcmp0 (gtk_stack_get_visible_child_name (self->source), "product") == 0;
}

static gboolean
read_product (TbEpcView *self, TbProduct *product, GError **error)
{
  return tb_product_init (product, gtk_editable_get_text (self->gtin),
                          gtk_spin_button_get_value_as_int (self->digits),
                          gtk_spin_button_get_value_as_int (self->filter), error);
}

static gboolean
read_epc (TbEpcView *self, TbEpc *epc, GError **error)
{
  TbProduct product;

  if (!is_product (self))
    return tb_epc_parse (gtk_editable_get_text (self->typed), epc, error);
  return read_product (self, &product, error) &&
         tb_product_encode (&product, gtk_editable_get_text (self->serial), epc, error);
}

static char *
spell_out (const TbEpc *epc)
{
  g_autofree char *hex = tb_hex (epc->bytes, epc->size);
  TbEpcInfo info;

  return g_strjoin ("\n", hex, tb_epc_decode (epc, &info, NULL) ? info.tag_uri : NULL, NULL);
}

static void
sync_view (TbView *view, const TbProtocol *protocol, gboolean ready)
{
  TbEpcView *self = TB_EPC_VIEW (view);
  g_autoptr (GError) error = NULL;
  TbEpc epc;
  gboolean good = read_epc (self, &epc, &error) &&
                  (protocol == NULL || tb_gen2_check_epc (protocol, &epc, &error));
  gboolean empty = gtk_editable_get_text (is_product (self) ? self->gtin : self->typed)[0] == '\0';
  g_autofree char *preview = good ? spell_out (&epc) : g_strdup (error->message);

  gtk_label_set_text (self->preview, empty ? "" : preview);
  tb_widget_set_class (GTK_WIDGET (self->preview), "error", !good);
  tb_widget_set_class (GTK_WIDGET (self->preview), "monospace", good);
  gtk_widget_set_sensitive (self->form, ready || protocol == NULL);
  gtk_widget_action_set_enabled (GTK_WIDGET (view), "view.write", ready && good);
  gtk_widget_action_set_enabled (GTK_WIDGET (view), "view.run", ready && good && is_product (self));
  gtk_widget_action_set_enabled (GTK_WIDGET (view), "view.undo-write",
                                 ready && self->written.known);
}

static void
show_epc (TbEpcView *self, TbTone tone, const char *heading, const TbEpc *epc)
{
  g_autofree char *hex = tb_hex (epc->bytes, epc->size);
  g_autofree char *item = tb_epc_describe (epc);

  tb_verdict_show (self->verdict, tone, heading, hex, item);
}

static Work *
work_new (TbEpcView *self)
{
  Work *work = g_new0 (Work, 1);

  work->demo = tb_page_is_demo (tb_view_get_page (TB_VIEW (self)));
  gtk_spin_button_update (self->digits);
  gtk_spin_button_update (self->filter);
  gtk_spin_button_update (self->count);
  return work;
}

/* One tag */

static gboolean
write_epc (TbJob *job, gpointer data, GError **error)
{
  Work *work = data;
  g_autofree char *ledger = tb_serial_ledger_default_path (work->demo);

  return tb_gen2_write_recorded_epc (job, &work->base.tag, &work->epc, work->base.password, ledger,
                                     &work->before, error);
}

static void
epc_written (TbPage *page, gpointer data, const GError *error)
{
  Work *work = data;
  TbEpcView *self = TB_EPC_VIEW (work->base.view);
  g_autofree char *before = tb_hex (work->before.bytes, work->before.size);

  tb_uhf_page_outdate_map (TB_UHF_PAGE (page));
  if (error != NULL) {
    tb_verdict_show (self->verdict, TB_TONE_ERROR, _ ("The write did not succeed"), NULL, NULL);
    return;
  }
  self->written = work->base.tag;
  self->overwritten = work->before;
  show_epc (self, TB_TONE_GOOD, _ ("Written"), &work->epc);
  tb_page_say (page, TB_TONE_GOOD, _ ("Written and read back. Before, it held %s."), before);
  tb_uhf_page_offer_undo (TB_UHF_PAGE (page), GTK_WIDGET (self));
  tb_view_sync (work->base.view);
}

static void
on_write (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TbEpcView *self = TB_EPC_VIEW (widget);
  g_autofree Work *work = work_new (self);

  if (g_str_equal (name, "view.undo-write")) {
    work->base.tag = self->written;
    work->epc = self->overwritten;
  } else if (!read_epc (self, &work->epc, NULL)) {
    return;
  }
  tb_uhf_page_run (TB_VIEW (self),
                   &(TbTask){ .title = _ ("Writing the tag…"),
                              .run = write_epc,
                              .finished = epc_written,
                              .flags = TB_TASK_WRITES,
                              .confirm_label = _ ("_Write") },
                   &g_steal_pointer (&work)->base);
}

/* A run */

static void
show_event (TbPage *page, gpointer item, gpointer data)
{
  TbEpcView *self = TB_EPC_VIEW (((Work *) data)->base.view);
  const Event *sent = item;
  const TbRunEvent *event = &sent->event;
  g_autofree char *heading = g_strdup_printf (_ ("Tags written: %u"), event->written);
  g_autofree char *next = g_strdup_printf ("%llu", (unsigned long long) event->serial + 1);

  if (event->outcome == TB_RUN_WRITTEN) {
    show_epc (self, TB_TONE_GOOD, heading, &event->epc);
    gtk_editable_set_text (self->serial, next);
    tb_sound_play (TB_SOUND_GOOD);
  } else if (event->outcome == TB_RUN_ALREADY) {
    show_epc (self, TB_TONE_KNOWN, _ ("This tag has its serial number already"), &event->epc);
    tb_sound_play (TB_SOUND_KNOWN);
  } else {
    tb_verdict_show (self->verdict, TB_TONE_ERROR, _ ("The write did not succeed"), NULL,
                     sent->failure);
    tb_sound_play (TB_SOUND_ERROR);
  }
}

static void
report (TbJob *job, const TbRunEvent *event, gpointer user_data)
{
  const char *failure = event->error != NULL ? event->error->message : "";
  gsize size = strlen (failure) + 1;
  Event *sent = g_malloc (sizeof *sent + size);

  sent->event = *event;
  sent->event.error = NULL;
  memcpy (sent->failure, failure, size);
  tb_page_post (job, show_event, sent, g_free);
}

static gboolean
run_serials (TbJob *job, gpointer data, GError **error)
{
  Work *work = data;
  g_autofree char *ledger = tb_serial_ledger_default_path (work->demo);
  TbSerialRun run = work->run;

  run.password = work->base.password;
  run.ledger_path = ledger;
  run.report = report;
  return tb_gen2_run_serials (job, &run, error);
}

static void
run_ended (TbPage *page, gpointer data, const GError *error G_GNUC_UNUSED)
{
  tb_uhf_page_outdate_map (TB_UHF_PAGE (page));
}

static void
on_run (GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
  TbEpcView *self = TB_EPC_VIEW (widget);
  g_autofree Work *work = work_new (self);
  g_autoptr (GError) error = NULL;
  gint64 from;

  if (!read_product (self, &work->run.product, &error) ||
      !tb_number_parse (gtk_editable_get_text (self->serial), 0, TB_SGTIN96_SERIAL_MAX,
                        _ ("Serial number"), &from, &error)) {
    tb_page_say_error (tb_view_get_page (TB_VIEW (self)), error);
    return;
  }
  work->run.from = from;
  work->run.count = gtk_spin_button_get_value_as_int (self->count);
  tb_verdict_show (self->verdict, TB_TONE_PLAIN, _ ("Present the tags one at a time"), NULL, NULL);
  tb_uhf_page_run (TB_VIEW (self),
                   &(TbTask){ .title = _ ("Writing a serial number to each tag…"),
                              .run = run_serials,
                              .finished = run_ended,
                              .flags = TB_TASK_WRITES | TB_TASK_HANDS_FREE,
                              .success = _ ("The run has ended.") },
                   &g_steal_pointer (&work)->base);
}

static void
tb_epc_view_class_init (TbEpcViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  TB_VIEW_CLASS (class)->sync = sync_view;
  g_type_ensure (TB_TYPE_VERDICT);
  gtk_widget_class_set_template_from_resource (widget_class, TB_UHF_UI "epc-view.ui");
  tb_bind_child (class, TbEpcView, form);
  tb_bind_child (class, TbEpcView, source);
  tb_bind_child (class, TbEpcView, gtin);
  tb_bind_child (class, TbEpcView, serial);
  tb_bind_child (class, TbEpcView, typed);
  tb_bind_child (class, TbEpcView, digits);
  tb_bind_child (class, TbEpcView, filter);
  tb_bind_child (class, TbEpcView, count);
  tb_bind_child (class, TbEpcView, preview);
  tb_bind_child (class, TbEpcView, verdict);
  tb_bind_callback (class, tb_view_sync);
  gtk_widget_class_install_action (widget_class, "view.write", NULL, on_write);
  gtk_widget_class_install_action (widget_class, "view.undo-write", NULL, on_write);
  gtk_widget_class_install_action (widget_class, "view.run", NULL, on_run);
}

static void
tb_epc_view_init (TbEpcView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  tb_prefs_bind ("uhf", "gtin", self->gtin, "text");
  tb_prefs_bind ("uhf", "company-digits", self->digits, "value");
  tb_prefs_bind ("uhf", "filter", self->filter, "value");
  tb_verdict_show (self->verdict, TB_TONE_PLAIN, _ ("Hold one tag near the antenna"), NULL,
                   _ ("Tags with equal EPCs cannot be told apart: make sure that no other tag is "
                      "near."));
}
