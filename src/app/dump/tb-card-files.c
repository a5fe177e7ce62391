#include "app/dump/tb-card-dialog.h"

#define RATING_BY_CONTENT 100
#define RATING_DAMAGED 20

G_DEFINE_INTERFACE (TbCardHost, tb_card_host, TB_TYPE_PAGE)

/* On a tab: the file that it shows may hold zeros in place of keys. */
#define DOUBTFUL_ZEROS "tb-doubtful-zeros"

static void
tb_card_host_default_init (TbCardHostInterface *iface G_GNUC_UNUSED)
{
}

static const TbCardImage *
shown_image (TbCardHost *host)
{
  return TB_CARD_HOST_GET_IFACE (host)->get_image (host);
}

/* A file on its way in or out. */
typedef struct {
  char *path, *name;
  TbCardImage *image;
  TbDumpSource source;
} Transfer;

static Transfer *
transfer_new (const char *path)
{
  Transfer transfer = { .path = g_strdup (path), .name = g_filename_display_basename (path) };

  return g_memdup2 (&transfer, sizeof transfer);
}

static void
transfer_free (gpointer data)
{
  Transfer *transfer = data;

  g_free (transfer->path);
  g_free (transfer->name);
  tb_card_image_free (transfer->image);
  g_free (transfer);
}

static gboolean
load (TbJob *job G_GNUC_UNUSED, gpointer data, GError **error)
{
  Transfer *transfer = data;

  transfer->image = tb_dump_load (transfer->path, &transfer->source, error);
  return transfer->image != NULL;
}

static void
loaded (TbPage *page, gpointer data, const GError *error)
{
  Transfer *transfer = data;
  TbCardHost *host = TB_CARD_HOST (page);
  g_autofree char *warning = tb_dump_source_warning (&transfer->source);

  if (error != NULL)
    return;
  if (!tb_card_host_takes (host, transfer->image)) {
    tb_page_open_file (page, transfer->path);
    return;
  }
  /* With edits, the user may yet choose to keep the earlier file. */
  if (!tb_dump_format_info (transfer->source.format)->marks_unknown)
    g_object_set_data (G_OBJECT (host), DOUBTFUL_ZEROS, host);
  else if (!tb_page_has_unsaved (page))
    g_object_set_data (G_OBJECT (host), DOUBTFUL_ZEROS, NULL);
  TB_CARD_HOST_GET_IFACE (host)->show_file (host, transfer->image, transfer->name);
  if (warning != NULL)
    tb_page_say (page, TB_TONE_WARNING, "%s", warning);
}

static void
open_file (TbPage *page, const char *path)
{
  tb_page_work (page,
                &(TbTask){ .title = _ ("Opening the file…"),
                           .run = load,
                           .finished = loaded,
                           .free_data = transfer_free },
                transfer_new (path));
}

static void
on_open_chosen (GtkWidget *page, const char *path, gpointer user_data G_GNUC_UNUSED)
{
  open_file (TB_PAGE (page), path);
}

static void
choose_to_open (GtkWidget *page)
{
  tb_choose_open (page, _ ("Open a Dump File"), tb_dump_file_kinds (), on_open_chosen, NULL);
}

static gboolean
save (TbJob *job, gpointer data, GError **error)
{
  Transfer *transfer = data;
  g_autoptr (TbDumpExport) export = tb_dump_export (transfer->image, transfer->path, error);

  if (export == NULL ||
      (export->loss != NULL &&
       !tb_job_confirm (job, _ ("Save in this format anyway?"), export->loss, error)) ||
      !tb_dump_export_write (export, transfer->path, error))
    return FALSE;
  if (export->remark != NULL)
    tb_job_note (job, "%s", export->remark);
  return TRUE;
}

static void
saved (TbPage *page, gpointer data, const GError *error)
{
  Transfer *transfer = data;
  TbCardHost *host = TB_CARD_HOST (page);

  if (error != NULL)
    return;
  if (TB_CARD_HOST_GET_IFACE (host)->saved != NULL)
    TB_CARD_HOST_GET_IFACE (host)->saved (host, transfer->image, transfer->name);
  tb_page_say (page, TB_TONE_GOOD, _ ("Saved as “%s”."), transfer->name);
}

static void
on_save_chosen (GtkWidget *page, const char *path, gpointer user_data G_GNUC_UNUSED)
{
  const TbCardImage *image = shown_image (TB_CARD_HOST (page));

  if (image == NULL)
    return;

  Transfer *transfer = transfer_new (path);

  transfer->image = tb_card_image_copy (image);
  tb_page_work (TB_PAGE (page),
                &(TbTask){ .title = _ ("Saving…"),
                           .run = save,
                           .finished = saved,
                           .free_data = transfer_free,
                           .flags = TB_TASK_WRITES,
                           .confirm_label = _ ("_Save") },
                transfer);
}

static void
choose_to_save (TbCardHost *host)
{
  g_autofree char *name = tb_dump_suggest_name (shown_image (host), TB_DUMP_NATIVE);

  tb_choose_save (GTK_WIDGET (host), _ ("Save a Dump File"), name, tb_dump_file_kinds (),
                  on_save_chosen, NULL);
}

static void
on_restore_chosen (GtkWidget *page, const char *path, gpointer user_data G_GNUC_UNUSED)
{
  tb_restore_dialog_open_file (TB_CARD_HOST (page), path);
}

static void
choose_to_restore (GtkWidget *page)
{
  tb_choose_open (page, _ ("Choose the Dump to Write"), tb_dump_file_kinds (), on_restore_chosen,
                  NULL);
}

static void
restore_shown (TbCardHost *host)
{
  gboolean doubtful = g_object_get_data (G_OBJECT (host), DOUBTFUL_ZEROS) != NULL;

  tb_restore_dialog_open_shown (host, doubtful ? TB_RESTORE_DEFAULT : TB_RESTORE_ZERO_KEYS);
}

static void
put_on_bench (TbCardHost *host)
{
  tb_page_put_on_bench (TB_PAGE (host), shown_image (host));
}

void
tb_card_files_install (TbPageClass *class)
{
  class->open_file = open_file;
  tb_install_action (class, "page.open", choose_to_open);
  tb_install_action (class, "page.save", choose_to_save);
  tb_install_action (class, "page.restore", choose_to_restore);
  tb_install_action (class, "page.restore-shown", restore_shown);
  tb_install_action (class, "page.backups", tb_backups_dialog_open);
  tb_install_action (class, "page.compare", tb_compare_dialog_open);
  tb_install_action (class, "page.ndef", tb_ndef_dialog_open);
  tb_install_action (class, "page.bench", put_on_bench);
}

void
tb_card_files_sync (TbCardHost *host)
{
  const guint hold_ndef = TB_FAMILY_BIT (TB_FAMILY_CLASSIC) | TB_FAMILY_BIT (TB_FAMILY_NTAG) |
                          TB_FAMILY_BIT (TB_FAMILY_ICODE);
  GtkWidget *page = GTK_WIDGET (host);
  gboolean idle = !tb_page_is_busy (TB_PAGE (host)), shows = shown_image (host) != NULL;
  gboolean ready = tb_page_is_ready (TB_PAGE (host));

  gtk_widget_action_set_enabled (page, "page.open", idle);
  gtk_widget_action_set_enabled (page, "page.save", shows);
  gtk_widget_action_set_enabled (page, "page.restore", ready);
  gtk_widget_action_set_enabled (page, "page.restore-shown", ready && shows);
  gtk_widget_action_set_enabled (page, "page.ndef",
                                 (TB_PAGE_GET_CLASS (host)->families & hold_ndef) != 0);
  gtk_widget_action_set_enabled (page, "page.bench", idle && shows);
}

int
tb_card_files_rate (const char *path, TbCardFamily family)
{
  g_autoptr (TbCardImage) image = tb_dump_load (path, NULL, NULL);
  TbDumpFormat format;

  if (image != NULL)
    return tb_card_info (image->type)->family == family ? RATING_BY_CONTENT : 0;
  /* Some tab must take a damaged dump, to say what is wrong with it. */
  return family == TB_FAMILY_CLASSIC && tb_dump_format_for_path (path, &format, NULL) &&
                 !g_str_has_suffix (path, ".txt")
             ? RATING_DAMAGED
             : 0;
}

struct _TbCardFileButtons {
  GtkBox parent_instance;
};

G_DEFINE_FINAL_TYPE (TbCardFileButtons, tb_card_file_buttons, GTK_TYPE_BOX)

static void
tb_card_file_buttons_class_init (TbCardFileButtonsClass *class)
{
  tb_dump_use_template (class, "file-buttons");
}

static void
tb_card_file_buttons_init (TbCardFileButtons *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
