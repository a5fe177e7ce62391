/* The Badge tab: an EM4100 number, read or typed, in each of its written forms. */
#include "app/tabs/tb-first-tabs.h"

#include "app/tabs/tb-tag-blocks.h"
#include "app/widgets/tb-columns.h"
#include "app/widgets/tb-hex-entry.h"
#include "card/tb-em4100.h"
#include "core/tb-i18n.h"
#include "jobs/hf/tb-hf-sri.h"
#include "jobs/tb-scan.h"

#define N_MAIN_FORMS (TB_EM4100_WIEGAND26 + 1)
#define OTHERS_ACROSS 5

struct _TbBadgePage {
  TbPage parent_instance;
  GtkToggleButton *on_click, *listen, *continuous;
  GtkLabel *hint, *origin;
  GtkWidget *resident, *forms, *blocks;
  GtkGrid *main_forms, *other_forms;
  GtkEntry *entries[TB_EM4100_N_FORMS];
  gboolean filling;
};

G_DEFINE_FINAL_TYPE (TbBadgePage, tb_badge_page, TB_TYPE_PAGE)

/* Fills every entry but `source` (nullable). With no `id`, it empties them. */
static void
fill (TbBadgePage *self, const TbEm4100 *id, GtkEntry *source)
{
  gtk_widget_hide (self->blocks);
  gtk_widget_show (self->forms);
  self->filling = TRUE;
  for (TbEm4100Form form = 0; form < TB_EM4100_N_FORMS; form++) {
    GtkEntry *entry = self->entries[form];
    g_autofree char *text = id != NULL ? tb_em4100_format (id, form) : NULL;

    if (entry != source)
      gtk_editable_set_text (GTK_EDITABLE (entry), text != NULL ? text : "");
    gtk_entry_set_placeholder_text (entry, id != NULL ? _ ("Not known") : NULL);
    tb_entry_set_problem (entry, NULL, -1);
  }
  self->filling = FALSE;
}

static void
say_origin (TbBadgePage *self, const char *text, gboolean wrong)
{
  gtk_label_set_text (self->origin, text);
  tb_widget_set_class (GTK_WIDGET (self->origin), "error", wrong);
}

static void
show_nothing (TbBadgePage *self)
{
  fill (self, NULL, NULL);
  say_origin (self, _ ("Read a badge, or type its number in any form to see the others."), FALSE);
}

static void
on_entry_changed (TbBadgePage *self, GtkEntry *entry)
{
  const char *text = gtk_editable_get_text (GTK_EDITABLE (entry));
  g_autoptr (GError) error = NULL;
  TbEm4100Form form = 0;
  TbEm4100 id;

  if (self->filling)
    return;
  while (self->entries[form] != entry)
    form++;
  if (*text == '\0') {
    show_nothing (self);
  } else if (tb_em4100_parse (text, form, &id, &error)) {
    g_autofree char *whole = tb_em4100_format (&id, TB_EM4100_FRAME);

    fill (self, &id, entry);
    say_origin (self,
                whole != NULL ? _ ("From what you typed.")
                              : _ ("From what you typed, which holds only part of the number."),
                FALSE);
  } else {
    fill (self, NULL, entry);
    tb_entry_set_problem (entry, error->message, -1);
    say_origin (self, error->message, TRUE);
  }
}

static void
show_sighting (TbPage *page, const TbSighting *sighting)
{
  TbBadgePage *self = TB_BADGE_PAGE (page);
  g_autofree char *card = tb_sighting_to_string (sighting);

  if (tb_status_bar_get_tone (tb_page_get_status (page)) == TB_TONE_WARNING)
    tb_status_bar_clear (tb_page_get_status (page));
  if (!tb_sighting_is_badge (sighting) &&
      tb_card_info (sighting->type)->family == TB_FAMILY_BADGE) {
    tb_tag_blocks_show (TB_TAG_BLOCKS (self->blocks), sighting);
    gtk_widget_hide (self->forms);
    gtk_widget_show (self->blocks);
    return;
  }
  if (!tb_sighting_is_badge (sighting)) {
    show_nothing (self);
    tb_page_say (page, TB_TONE_WARNING, _ ("This card has no EM4100 badge number: %s"), card);
    return;
  }

  TbEm4100 id = tb_em4100_from_bytes (sighting->id, sighting->id_size);
  g_autofree char *time = tb_clock_text (sighting->time);
  g_autofree char *origin = g_strdup_printf (
      sighting->id_size == 5 ? _ ("Read at %s.")
                             : _ ("Read at %s. This reader gives four of the number’s five bytes."),
      time);

  fill (self, &id, NULL);
  say_origin (self, origin, FALSE);
}

static void
on_sightings (TbPage *page, const TbSighting *sightings, guint count)
{
  if (!gtk_toggle_button_get_active (TB_BADGE_PAGE (page)->on_click))
    show_sighting (page, &sightings[count - 1]);
}

static gboolean
on_typed (TbPage *page, const char *text)
{
  return tb_page_read_typed (page, text, show_sighting);
}

static void
update_reader (TbPage *page)
{
  TbBadgePage *self = TB_BADGE_PAGE (page);
  const TbReaderInfo *info = tb_page_get_info (page);
  gboolean polling = gtk_toggle_button_get_active (self->continuous);
  const char *hint = _ ("Present a badge, and press Read.");

  if (info == NULL)
    hint = _ ("No badge reader is connected.");
  else if (polling)
    hint = _ ("Asking the reader again and again.");
  else if (gtk_toggle_button_get_active (self->listen))
    hint = _ ("Listening. If nothing comes, this reader must be asked: choose Keep Reading.");
  gtk_label_set_text (self->hint, hint);
  gtk_widget_set_visible (self->resident, info != NULL && info->protocol == &tb_protocol_ls68);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "page.read", info != NULL);
  tb_page_set_polling (page, polling ? tb_scan_badge : NULL, TB_POLL_INTERVAL_MS);
}

static void
on_listen_toggled (TbPage *page, GtkToggleButton *listen)
{
  if (gtk_toggle_button_get_active (listen) && tb_page_get_protocol (page) == &tb_protocol_ls68)
    tb_page_start_auto_scan (page);
  update_reader (page);
}

static void
read_badge (GtkWidget *widget, const char *action, GVariant *parameter)
{
  /* A failed read must not leave the last badge's number standing. */
  show_nothing (TB_BADGE_PAGE (widget));
  tb_page_read_once (TB_PAGE (widget), tb_scan_badge, show_sighting);
}

static void
read_resident_id (TbBadgePage *self)
{
  show_nothing (self);
  tb_page_read_once (TB_PAGE (self), tb_resident_id_read, show_sighting);
}

static void
clear (TbBadgePage *self)
{
  show_nothing (self);
  tb_status_bar_clear (tb_page_get_status (TB_PAGE (self)));
}

static void
add_form (TbBadgePage *self, TbEm4100Form form)
{
  gboolean large = form < N_MAIN_FORMS;
  int place = large ? (int) form : (int) form - N_MAIN_FORMS;
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 3);
  GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "name", tb_em4100_form_key (form), "hexpand",
                                   TRUE, "width-chars", 10, "xalign", large ? 0.5 : 0.0, NULL);
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", tb_em4100_form_name (form), "xalign",
                                   large ? 0.5 : 0.0, "mnemonic-widget", entry, NULL);

  self->entries[form] = GTK_ENTRY (entry);
  gtk_widget_add_css_class (entry, "monospace");
  gtk_widget_add_css_class (label, large ? "heading" : "caption");
  g_signal_connect_swapped (entry, "changed", G_CALLBACK (on_entry_changed), self);
  gtk_widget_set_valign (box, GTK_ALIGN_END); /* labels in two scripts differ in height */
  gtk_box_append (GTK_BOX (box), label);
  gtk_box_append (GTK_BOX (box), entry);
  gtk_grid_attach (large ? self->main_forms : self->other_forms, box, place % OTHERS_ACROSS,
                   place / OTHERS_ACROSS, 1, 1);
}

static void
tb_badge_page_class_init (TbBadgePageClass *class)
{
  static const TbProtocol *const protocols[] = { &tb_protocol_em125, &tb_protocol_ls68, NULL };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  TbPageClass *page_class = TB_PAGE_CLASS (class);

  page_class->name = "badge";
  page_class->title = N_ ("Badge");
  page_class->icon_name = "tb-badge-symbolic";
  page_class->protocols = protocols;
  page_class->works_offline = TRUE;
  page_class->families = TB_FAMILY_BIT (TB_FAMILY_BADGE);
  page_class->connected = page_class->disconnected = update_reader;
  page_class->sightings = on_sightings;
  page_class->show_sighting = show_sighting;
  page_class->typed = on_typed;
  gtk_widget_class_install_action (widget_class, "page.read", NULL, read_badge);
  g_type_ensure (TB_TYPE_TAG_BLOCKS);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/window/badge-page.ui");
  gtk_widget_class_bind_template_child (widget_class, TbBadgePage, on_click);
  gtk_widget_class_bind_template_child (widget_class, TbBadgePage, listen);
  gtk_widget_class_bind_template_child (widget_class, TbBadgePage, continuous);
  gtk_widget_class_bind_template_child (widget_class, TbBadgePage, hint);
  gtk_widget_class_bind_template_child (widget_class, TbBadgePage, origin);
  gtk_widget_class_bind_template_child (widget_class, TbBadgePage, resident);
  gtk_widget_class_bind_template_child (widget_class, TbBadgePage, forms);
  gtk_widget_class_bind_template_child (widget_class, TbBadgePage, blocks);
  gtk_widget_class_bind_template_child (widget_class, TbBadgePage, main_forms);
  gtk_widget_class_bind_template_child (widget_class, TbBadgePage, other_forms);
  gtk_widget_class_bind_template_callback (widget_class, update_reader);
  gtk_widget_class_bind_template_callback (widget_class, on_listen_toggled);
  gtk_widget_class_bind_template_callback (widget_class, clear);
  gtk_widget_class_bind_template_callback (widget_class, read_resident_id);
}

static void
tb_badge_page_init (TbBadgePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (TbEm4100Form form = 0; form < TB_EM4100_N_FORMS; form++)
    add_form (self, form);
  show_nothing (self);
  update_reader (TB_PAGE (self));
}
