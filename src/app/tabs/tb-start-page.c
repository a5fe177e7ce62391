/* The first screen: what to do with no reader connected. */
#include "app/tabs/tb-first-tabs.h"

#include "app/tb-page-private.h"
#include "core/tb-i18n.h"
#include "jobs/tb-scan.h"

struct _TbStartPage {
  TbPage parent_instance;
  GtkButton *again;
  GtkLabel *again_label;
  GtkBox *readers;
};

G_DEFINE_FINAL_TYPE (TbStartPage, tb_start_page, TB_TYPE_PAGE)

static const struct {
  const TbProtocol *protocol;
  const char *icon_name, *reads;
} looks[] = {
  { &tb_protocol_ls68, "tb-card-symbolic", N_ ("MIFARE, NTAG, CPU cards, ICODE and more") },
  { &tb_protocol_em125, "tb-badge-symbolic", N_ ("EM4100 badge numbers, in every form") },
  { &tb_protocol_animal134, "tb-animal-symbolic", N_ ("Read, program and enrol FDX-B tags") },
  { &tb_protocol_rw134, "tb-tag-symbolic", N_ ("FDX-B tags and EM4305 blocks") },
  { &tb_protocol_uhf, "tb-uhf-symbolic", N_ ("Count and write EPC Gen2 tags") },
};

/* Not a wrapping label, which is laid out at many widths before the first frame can be drawn. */
static GtkWidget *
caption (const char *text, const char *style)
{
  GtkWidget *label = g_object_new (GTK_TYPE_INSCRIPTION, "text", text, "xalign", 0.5, "min-chars",
                                   16, "nat-chars", 20, "min-lines", 2, "nat-lines", 2, NULL);

  gtk_widget_add_css_class (label, style);
  return label;
}

static GtkWidget *
demo_button (const TbProtocol *protocol)
{
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 6));
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "child", box, NULL);

  gtk_box_append (box, caption (_ (protocol->label), "heading"));
  for (guint i = 0; i < G_N_ELEMENTS (looks); i++)
    if (looks[i].protocol == protocol) {
      gtk_box_prepend (box, g_object_new (GTK_TYPE_IMAGE, "icon-name", looks[i].icon_name,
                                          "pixel-size", 32, NULL));
      gtk_box_append (box, caption (_ (looks[i].reads), "caption"));
    }
  gtk_widget_add_css_class (button, "card");
  gtk_widget_set_name (button, protocol->name);
  tb_widget_set_label (button, _ (protocol->label));
  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "s", protocol->name);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "win.demo");
  return button;
}

static void
show_last_connection (TbStartPage *self)
{
  const TbTarget *last =
      tb_connection_get_target (tb_tabs_get_connection (tb_page_get_tabs (TB_PAGE (self))));
  gboolean real = last->port != NULL && !g_str_has_prefix (last->port, TB_PORT_DEMO);

  gtk_widget_set_visible (GTK_WIDGET (self->again), real);
  if (real) {
    g_autofree char *text = g_strdup_printf (_ ("Connect to %s"), last->port);

    gtk_label_set_text (self->again_label, text);
  }
}

static gboolean
typed (TbPage *page, const char *text)
{
  TbSighting sighting;

  if (!tb_scan_parse_typed (text, &sighting, NULL))
    return FALSE;

  TbPage *scan = tb_page_show_other (page, "scan");

  return TB_PAGE_GET_CLASS (scan)->typed (scan, text);
}

static void
tb_start_page_class_init (TbStartPageClass *class)
{
  static const TbProtocol *const none[] = { NULL };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  TbPageClass *page_class = TB_PAGE_CLASS (class);

  page_class->name = "start";
  page_class->title = N_ ("Start");
  page_class->icon_name = "tb-start-symbolic";
  page_class->protocols = none;
  page_class->works_offline = TRUE;
  page_class->typed = typed;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/window/start-page.ui");
  gtk_widget_class_bind_template_child (widget_class, TbStartPage, again);
  gtk_widget_class_bind_template_child (widget_class, TbStartPage, again_label);
  gtk_widget_class_bind_template_child (widget_class, TbStartPage, readers);
  gtk_widget_class_bind_template_callback (widget_class, show_last_connection);
}

static void
tb_start_page_init (TbStartPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (const TbProtocol *const *protocol = tb_protocols; *protocol != NULL; protocol++)
    gtk_box_append (self->readers, demo_button (*protocol));
}
