#include "app/uhf/tb-uhf-page.h"

#include "app/memory/tb-card-files.h"
#include "app/uhf/tb-epc-view.h"
#include "app/uhf/tb-inventory-view.h"
#include "app/uhf/tb-locks-view.h"
#include "app/uhf/tb-tag-view.h"
#include "app/widgets/tb-hex-entry.h"
#include "core/tb-bytes.h"
#include "core/tb-i18n.h"
#include "store/dump/tb-dump.h"
#include "store/uhf/tb-inventory-file.h"

struct _TbUhfPage {
  TbPage parent;

  GtkStack *views;
  TbInventoryView *inventory;
  TbTagView *tag;
  GtkWidget *password_box;
  TbHexEntry *password;
  GtkWidget *last_writer;
};

static void card_host_init (TbCardHostInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE (TbUhfPage, tb_uhf_page, TB_TYPE_PAGE,
                               G_IMPLEMENT_INTERFACE (TB_TYPE_CARD_HOST, card_host_init))

static void (*open_dump) (TbPage *page, const char *path);

void
tb_uhf_page_run (TbView *view, const TbTask *task, TbTagWork *work)
{
  TbUhfPage *self = TB_UHF_PAGE (tb_view_get_page (view));
  g_autoptr (GError) error = NULL;
  guint8 password[4] = { 0 };
  TbTask owning = *task;

  if (owning.free_data == NULL)
    owning.free_data = g_free;
  if (!tb_hex_entry_is_empty (self->password) &&
      !tb_hex_entry_read (self->password, password, &error)) {
    tb_page_say_error (TB_PAGE (self), error);
    owning.free_data (work);
    return;
  }
  work->view = view;
  work->password = tb_get_be (password, sizeof password);
  tb_page_run (TB_PAGE (self), &owning, work);
}

void
tb_uhf_page_set_password (TbUhfPage *self, guint32 password)
{
  guint8 bytes[4];

  tb_put_be (bytes, sizeof bytes, password);
  tb_hex_entry_set_bytes (self->password, bytes, password != 0 ? sizeof bytes : 0);
}

void
tb_uhf_page_outdate_map (TbUhfPage *self)
{
  tb_tag_view_outdate (self->tag);
}

void
tb_uhf_page_offer_undo (TbUhfPage *self, GtkWidget *view)
{
  self->last_writer = view;
  tb_status_bar_offer (tb_page_get_status (TB_PAGE (self)), _ ("_Undo"), "page.undo-write");
}

static void
undo_write (GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
  if (TB_UHF_PAGE (widget)->last_writer != NULL)
    gtk_widget_activate_action (TB_UHF_PAGE (widget)->last_writer, "view.undo-write", NULL);
}

static void
show_password_box (TbUhfPage *self)
{
  if (gtk_widget_get_root (GTK_WIDGET (self)) != NULL)
    gtk_widget_set_visible (self->password_box, gtk_stack_get_visible_child (self->views) !=
                                                    GTK_WIDGET (self->inventory));
}

static void
on_connection (TbPage *page)
{
  tb_inventory_view_rest (TB_UHF_PAGE (page)->inventory);
}

static void
on_sightings (TbPage *page, const TbSighting *sightings, guint count)
{
  tb_inventory_view_add (TB_UHF_PAGE (page)->inventory, sightings, count);
}

static void
show_sighting (TbPage *page, const TbSighting *sighting)
{
  TbUhfPage *self = TB_UHF_PAGE (page);

  gtk_stack_set_visible_child (self->views, GTK_WIDGET (self->tag));
  gtk_widget_activate_action (GTK_WIDGET (self->tag), "view.read", NULL);
}

static int
rate_file (const char *path, GBytes *head)
{
  return tb_epc_list_is_headed (path) ? 100 : tb_card_files_rate (path, TB_FAMILY_GEN2);
}

static void
open_file (TbPage *page, const char *path)
{
  TbUhfPage *self = TB_UHF_PAGE (page);
  TbDumpFormat format;

  if (tb_dump_format_for_path (path, &format, NULL) && !g_str_has_suffix (path, ".txt")) {
    open_dump (page, path);
    return;
  }
  gtk_stack_set_visible_child (self->views, GTK_WIDGET (self->inventory));
  tb_inventory_view_expect (self->inventory, path);
}

static gboolean
has_unsaved (TbPage *page)
{
  return tb_tag_view_has_edits (TB_UHF_PAGE (page)->tag);
}

static const TbCardImage *
get_image (TbCardHost *host)
{
  return tb_tag_view_get_image (TB_UHF_PAGE (host)->tag);
}

static TbKeys *
dup_keys (TbCardHost *host)
{
  TbKeys *keys = tb_keys_new ();
  TbHexEntry *password = TB_UHF_PAGE (host)->password;

  keys->has_password =
      !tb_hex_entry_is_empty (password) && tb_hex_entry_read (password, keys->password, NULL);
  return keys;
}

static void
show_file (TbCardHost *host, const TbCardImage *image, const char *name)
{
  TbUhfPage *self = TB_UHF_PAGE (host);

  gtk_stack_set_visible_child (self->views, GTK_WIDGET (self->tag));
  tb_tag_view_show_file (self->tag, image);
}

static void
saved (TbCardHost *host, const TbCardImage *image, const char *name)
{
  tb_tag_view_note_saved (TB_UHF_PAGE (host)->tag, image);
}

static void
restored (TbCardHost *host, const TbCardImage *image)
{
  tb_uhf_page_outdate_map (TB_UHF_PAGE (host));
}

static void
card_host_init (TbCardHostInterface *iface)
{
  iface->get_image = get_image;
  iface->dup_keys = dup_keys;
  iface->show_file = show_file;
  iface->saved = saved;
  iface->restored = restored;
}

static void
tb_uhf_page_class_init (TbUhfPageClass *class)
{
  static const TbProtocol *const protocols[] = { &tb_protocol_ls68, &tb_protocol_uhf, NULL };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  TbPageClass *page_class = TB_PAGE_CLASS (class);

  page_class->name = "uhf";
  page_class->title = N_ ("UHF");
  page_class->icon_name = "tb-uhf-symbolic";
  page_class->protocols = protocols;
  page_class->families = TB_FAMILY_BIT (TB_FAMILY_GEN2);
  page_class->connected = page_class->disconnected = on_connection;
  page_class->sightings = on_sightings;
  page_class->show_sighting = show_sighting;
  page_class->rate_file = rate_file;
  tb_card_files_install (page_class);
  open_dump = page_class->open_file;
  page_class->open_file = open_file;
  page_class->has_unsaved = has_unsaved;

  g_type_ensure (TB_TYPE_EPC_VIEW);
  g_type_ensure (TB_TYPE_HEX_ENTRY);
  g_type_ensure (TB_TYPE_INVENTORY_VIEW);
  g_type_ensure (TB_TYPE_LOCKS_VIEW);
  g_type_ensure (TB_TYPE_TAG_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class, TB_UHF_UI "uhf-page.ui");
  tb_bind_child (class, TbUhfPage, views);
  tb_bind_child (class, TbUhfPage, inventory);
  tb_bind_child (class, TbUhfPage, tag);
  tb_bind_child (class, TbUhfPage, password_box);
  tb_bind_child (class, TbUhfPage, password);
  tb_bind_callback (class, show_password_box);
  gtk_widget_class_install_action (widget_class, "page.undo-write", NULL, undo_write);
  tb_views_forward (widget_class, "page.read");
  tb_views_forward (widget_class, "page.write");
  tb_views_forward (widget_class, "page.undo");
  tb_views_forward (widget_class, "page.find");
}

static void
tb_uhf_page_init (TbUhfPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  tb_views_attach (TB_PAGE (self), self->views);
}
