/* The Scan tab: the card that is presented, above a history. */
#include "app/tabs/tb-first-tabs.h"

#include "app/tabs/tb-history.h"
#include "app/tb-page-private.h"
#include "app/tb-prefs.h"
#include "app/widgets/tb-controls.h"
#include "app/widgets/tb-verdict.h"
#include "card/tb-em4100.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/config/tb-config-profile.h"
#include "jobs/tb-scan.h"

#define REDRAW_MS 250

struct _TbScanPage {
  TbPage parent_instance;
  TbVerdict *card, *decimal, *wiegand;
  GtkToggleButton *continuous;
  GtkWidget *auto_scan;
  GtkButton *follow;
  GtkLabel *hint;
  GtkColumnView *history_view;
  GtkAdjustment *scroll;
  TbHistory *history;
  TbSighting shown; /* its id_size is 0 while there is none */
  guint redraw;
  gboolean stale;
};

G_DEFINE_FINAL_TYPE (TbScanPage, tb_scan_page, TB_TYPE_PAGE)

static char *
badge_form (const TbSighting *sighting, TbEm4100Form form)
{
  if (!tb_sighting_is_badge (sighting))
    return NULL;

  TbEm4100 id = tb_em4100_from_bytes (sighting->id, sighting->id_size);

  return tb_em4100_format (&id, form);
}

static char *
time_text (gconstpointer row)
{
  return tb_clock_text (((const TbHistoryRow *) row)->sighting.time);
}

static char *
type_text (gconstpointer row)
{
  return g_strdup (tb_card_type_name (((const TbHistoryRow *) row)->sighting.type));
}

static char *
id_text (gconstpointer row)
{
  return tb_sighting_id_text (&((const TbHistoryRow *) row)->sighting);
}

static char *
forms_text (gconstpointer row)
{
  const TbSighting *sighting = &((const TbHistoryRow *) row)->sighting;
  g_autofree char *decimal = badge_form (sighting, TB_EM4100_DECIMAL);
  g_autofree char *wiegand = badge_form (sighting, TB_EM4100_WIEGAND26);

  return g_strjoin ("   ", decimal, wiegand, NULL);
}

static char *
reads_text (gconstpointer row)
{
  return g_strdup_printf ("%" G_GUINT64_FORMAT, ((const TbHistoryRow *) row)->reads);
}

static const TbColumn columns[] = {
  { .title = N_ ("Time"), .text = time_text, .width = 100 },
  { .title = N_ ("Type"), .text = type_text, .width = 220 },
  { .title = N_ ("ID"), .text = id_text, .width = 200, .expand = TRUE, .style = "monospace" },
  { .title = N_ ("Badge number"), .text = forms_text, .width = 240, .style = "monospace" },
  { .title = N_ ("Reads"), .text = reads_text, .width = 90 },
  { 0 },
};

static void
show_form (TbVerdict *verdict, const TbSighting *sighting, TbEm4100Form form)
{
  g_autofree char *text = badge_form (sighting, form);

  gtk_widget_set_visible (GTK_WIDGET (verdict), text != NULL);
  tb_verdict_show (verdict, TB_TONE_PLAIN, tb_em4100_form_name (form), text, NULL);
}

static void
update_follow (TbScanPage *self)
{
  TbTabs *tabs = tb_page_get_tabs (TB_PAGE (self));
  const TbPageClass *tab = tabs != NULL && self->shown.id_size > 0
                               ? tb_tabs_find_for_card (tabs, self->shown.type)
                               : NULL;

  gtk_widget_set_visible (GTK_WIDGET (self->follow), tab != NULL);
  if (tab != NULL) {
    g_autofree char *label = g_strdup_printf (_ ("Open in %s"), _ (tab->title));

    if (g_strcmp0 (label, gtk_button_get_label (self->follow)) != 0)
      gtk_button_set_label (self->follow, label);
  }
}

/* The UID with the prefix and byte order chosen in the LS68's parameters; NULL with neither. */
static char *
styled_id (TbScanPage *self)
{
  const TbReaderInfo *info = tb_page_get_info (TB_PAGE (self));

  return info != NULL && self->shown.id_size > 0 ? tb_config_uid_output (info, &self->shown) : NULL;
}

static void
show_card (TbScanPage *self)
{
  gboolean any = self->shown.id_size > 0;
  g_autofree char *id = any ? tb_sighting_id_text (&self->shown) : NULL;
  g_autofree char *styled = styled_id (self);
  g_autofree char *detail =
      styled != NULL ? g_strdup_printf (_ ("As set in Parameters: %s"), styled) : NULL;

  tb_verdict_show (self->card, any ? TB_TONE_GOOD : TB_TONE_PLAIN,
                   any ? tb_card_type_name (self->shown.type) : _ ("Present a card or tag"),
                   any ? id : "—", detail);
  show_form (self->decimal, &self->shown, TB_EM4100_DECIMAL);
  show_form (self->wiegand, &self->shown, TB_EM4100_WIEGAND26);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "scan.copy", any);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "scan.clear", any);
  update_follow (self);
}

static gboolean on_redraw_due (gpointer user_data);

/* At once after a quiet spell, and then only a few times a second. */
static void
redraw (TbScanPage *self)
{
  if (!self->stale || self->redraw != 0 || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;

  gboolean at_top = gtk_adjustment_get_value (self->scroll) < 1;

  self->stale = FALSE;
  self->redraw = g_timeout_add (REDRAW_MS, on_redraw_due, self);
  tb_history_publish (self->history);
  /* A list holds on to its first row, which would leave the new ones above the view. */
  if (at_top)
    tb_table_scroll_to (self->history_view, 0);
  show_card (self);
}

static gboolean
on_redraw_due (gpointer user_data)
{
  TB_SCAN_PAGE (user_data)->redraw = 0;
  redraw (user_data);
  return G_SOURCE_REMOVE;
}

static void
on_sightings (TbPage *page, const TbSighting *sightings, guint count)
{
  TbScanPage *self = TB_SCAN_PAGE (page);

  for (guint i = 0; i < count; i++)
    tb_history_add (self->history, &sightings[i]);
  self->shown = sightings[count - 1];
  self->stale = TRUE;
  redraw (self);
}

static void
on_found (TbPage *page, const TbSighting *sighting)
{
  g_clear_handle_id (&TB_SCAN_PAGE (page)->redraw, g_source_remove);
  on_sightings (page, sighting, 1);
}

static gboolean
on_typed (TbPage *page, const char *text)
{
  return tb_page_read_typed (page, text, on_found);
}

static const char *
hint_for (const TbReaderInfo *info, gboolean polling)
{
  if (info == NULL)
    return _ ("No reader is connected. One that types like a keyboard works without connecting.");
  if (info->protocol == &tb_protocol_ls68)
    return info->auto_scan == TB_SWITCH_OFF
               ? _ ("Auto-scan is off, as card commands need.")
               : _ ("Auto-scan is on: the reader reports each card by itself.");
  if (info->pushes)
    return _ ("This reader reports each tag by itself.");
  return polling ? _ ("Asking the reader again and again.") : _ ("Present a tag, and press Read.");
}

static void
update_reader (TbPage *page)
{
  TbScanPage *self = TB_SCAN_PAGE (page);
  const TbReaderInfo *info = tb_page_get_info (page);
  gboolean ls68 = info != NULL && info->protocol == &tb_protocol_ls68;
  gboolean needs_polling = info != NULL && !ls68 && !info->pushes;
  gboolean polling = needs_polling && gtk_toggle_button_get_active (self->continuous);

  gtk_widget_set_visible (GTK_WIDGET (self->continuous), needs_polling);
  gtk_widget_set_visible (self->auto_scan, ls68 && info->auto_scan == TB_SWITCH_OFF);
  gtk_label_set_text (self->hint, hint_for (info, polling));
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "page.read", info != NULL);
  tb_page_set_polling (page, polling ? tb_scan_once : NULL, TB_POLL_INTERVAL_MS);
}

static void
on_map (TbScanPage *self)
{
  redraw (self);
  show_card (self);
}

/* An earlier program may have left an LS68's auto-scan off. */
static gboolean
prepare_reader (TbJob *job, gpointer data, GError **error)
{
  return tb_scan_identify_reader (job, error) &&
         (tb_job_get_protocol (job) != &tb_protocol_ls68 || tb_scan_set_auto (job, TRUE, error));
}

static void
on_row_selected (TbScanPage *self, guint position, guint count, GtkSingleSelection *selection)
{
  TbItem *item = gtk_single_selection_get_selected_item (selection);

  if (item != NULL) {
    self->shown = ((TbHistoryRow *) tb_item_get (item))->sighting;
    show_card (self);
  }
}

static void
follow (TbScanPage *self)
{
  tb_page_lead_to (TB_PAGE (self), &self->shown);
}

static void
read_card (GtkWidget *widget, const char *action, GVariant *parameter)
{
  tb_page_read_once (TB_PAGE (widget), tb_scan_once, on_found);
}

static void
copy_id (GtkWidget *widget, const char *action, GVariant *parameter)
{
  const TbSighting *shown = &TB_SCAN_PAGE (widget)->shown;
  g_autofree char *text = styled_id (TB_SCAN_PAGE (widget));

  if (text == NULL)
    text = shown->type == TB_CARD_FDXB ? tb_sighting_id_text (shown)
                                       : tb_hex (shown->id, shown->id_size);
  gdk_clipboard_set_text (gtk_widget_get_clipboard (widget), text);
  tb_page_say (TB_PAGE (widget), TB_TONE_GOOD, _ ("Copied %s."), text);
}

static void
clear (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TbScanPage *self = TB_SCAN_PAGE (widget);

  tb_history_clear (self->history);
  self->shown = (TbSighting){ 0 };
  tb_status_bar_clear (tb_page_get_status (TB_PAGE (self)));
  show_card (self);
}

static void
tb_scan_page_dispose (GObject *object)
{
  TbScanPage *self = TB_SCAN_PAGE (object);

  g_clear_handle_id (&self->redraw, g_source_remove);
  g_clear_pointer (&self->history, tb_history_free);
  G_OBJECT_CLASS (tb_scan_page_parent_class)->dispose (object);
}

static void
tb_scan_page_class_init (TbScanPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  TbPageClass *page_class = TB_PAGE_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = tb_scan_page_dispose;
  page_class->name = "scan";
  page_class->title = N_ ("Scan");
  page_class->icon_name = "tb-scan-symbolic";
  page_class->works_offline = TRUE;
  page_class->connected = page_class->disconnected = page_class->info_changed = update_reader;
  page_class->sightings = on_sightings;
  page_class->typed = on_typed;
  page_class->prepare_reader = prepare_reader;
  gtk_widget_class_install_action (widget_class, "page.read", NULL, read_card);
  gtk_widget_class_install_action (widget_class, "scan.copy", NULL, copy_id);
  gtk_widget_class_install_action (widget_class, "scan.clear", NULL, clear);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/window/scan-page.ui");
  gtk_widget_class_bind_template_child (widget_class, TbScanPage, card);
  gtk_widget_class_bind_template_child (widget_class, TbScanPage, decimal);
  gtk_widget_class_bind_template_child (widget_class, TbScanPage, wiegand);
  gtk_widget_class_bind_template_child (widget_class, TbScanPage, continuous);
  gtk_widget_class_bind_template_child (widget_class, TbScanPage, auto_scan);
  gtk_widget_class_bind_template_child (widget_class, TbScanPage, follow);
  gtk_widget_class_bind_template_child (widget_class, TbScanPage, hint);
  gtk_widget_class_bind_template_child (widget_class, TbScanPage, history_view);
  gtk_widget_class_bind_template_child (widget_class, TbScanPage, scroll);
  gtk_widget_class_bind_template_callback (widget_class, on_map);
  gtk_widget_class_bind_template_callback (widget_class, follow);
  gtk_widget_class_bind_template_callback (widget_class, update_reader);
  gtk_widget_class_bind_template_callback (widget_class, tb_page_start_auto_scan);
}

static void
tb_scan_page_init (TbScanPage *self)
{
  self->history = tb_history_new ();

  g_autoptr (GtkSingleSelection) selection =
      g_object_new (GTK_TYPE_SINGLE_SELECTION, "autoselect", FALSE, "model",
                    tb_history_get_model (self->history), NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  tb_columns_add (self->history_view, columns);
  gtk_column_view_set_model (self->history_view, GTK_SELECTION_MODEL (selection));
  g_signal_connect_object (selection, "selection-changed", G_CALLBACK (on_row_selected), self,
                           G_CONNECT_SWAPPED);
  tb_prefs_bind ("scan", "continuous", self->continuous, "active");
  update_reader (TB_PAGE (self));
  show_card (self);
}
