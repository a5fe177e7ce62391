/* A card's NDEF records, beside a form that composes a new message. */
#include "app/dump/tb-card-dialog.h"

#include "card/dump/tb-compare.h"
#include "jobs/dump/tb-ndef-write.h"

G_DECLARE_FINAL_TYPE (TbNdefDialog, tb_ndef_dialog, TB, NDEF_DIALOG, TbCardDialog)

struct _TbNdefDialog {
  TbCardDialog parent_instance;
  GtkLabel *card, *space;
  GtkListBox *records;
  GtkWidget *composer;
  GtkStack *kinds;
  GtkProgressBar *fill;
  GtkEditable *uri, *text, *language, *network, *password, *name, *organisation, *phone, *email,
      *site;

  gsize capacity; /* of the card that is shown; 0 where it is not known */
  GByteArray *message;
  TbCardImage *incoming;
};

G_DEFINE_FINAL_TYPE (TbNdefDialog, tb_ndef_dialog, TB_TYPE_CARD_DIALOG)

static const char *
typed (GtkEditable *entry)
{
  return gtk_editable_get_text (entry);
}

static gboolean
add_record (TbNdefDialog *self, GError **error)
{
  const char *kind = gtk_stack_get_visible_child_name (self->kinds);
  TbContact contact = { typed (self->name), typed (self->organisation), typed (self->phone),
                        typed (self->email), typed (self->site) };

  if (g_str_equal (kind, "uri"))
    return tb_ndef_add_uri (self->message, typed (self->uri), error);
  if (g_str_equal (kind, "text"))
    return tb_ndef_add_text (self->message, typed (self->text), typed (self->language), error);
  if (g_str_equal (kind, "wifi"))
    return tb_ndef_add_wifi (self->message, typed (self->network), typed (self->password), error);
  return tb_ndef_add_vcard (self->message, &contact, error);
}

static void
compose (TbNdefDialog *self)
{
  g_autoptr (GError) problem = NULL;
  g_autofree char *space = NULL;

  /* The template's signals also fire while it is built and taken down. */
  if (self->message == NULL || gtk_widget_in_destruction (GTK_WIDGET (self)))
    return;
  g_byte_array_set_size (self->message, 0);

  gboolean valid = add_record (self, &problem);
  guint size = self->message->len;
  gboolean too_long = self->capacity > 0 && size > self->capacity;

  if (!valid)
    space = g_strdup (problem->message);
  else if (too_long)
    space = g_strdup_printf (
        _ ("The message takes %u bytes, and the card has room for %zu; shorten it."), size,
        self->capacity);
  else if (self->capacity > 0)
    space = g_strdup_printf (_ ("Bytes used: %u · Left: %zu"), size, self->capacity - size);
  else
    space = g_strdup_printf (_ ("Bytes used: %u"), size);
  gtk_label_set_text (self->space, space);
  tb_widget_set_class (GTK_WIDGET (self->space), "error", too_long);
  gtk_progress_bar_set_fraction (self->fill,
                                 self->capacity > 0 ? (double) size / self->capacity : 0);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "dialog.write", valid && !too_long);
}

static void
add_row (TbNdefDialog *self, const char *heading, const char *content)
{
  GtkWidget *box = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, NULL);

  gtk_widget_add_css_class (box, "dump-body");
  if (heading != NULL) {
    GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", heading, "xalign", 0.0, NULL);

    gtk_widget_add_css_class (label, "caption-heading");
    gtk_box_append (GTK_BOX (box), label);
  }
  gtk_box_append (GTK_BOX (box), g_object_new (GTK_TYPE_LABEL, "label", content, "xalign", 0.0,
                                               "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                                               "selectable", heading != NULL, NULL));
  gtk_list_box_append (self->records, g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", box,
                                                    "activatable", FALSE, NULL));
}

static void
show_image (TbNdefDialog *self, const TbCardImage *image)
{
  g_autofree char *title = image != NULL ? tb_image_title (image) : NULL;
  g_autoptr (GError) problem = NULL;
  g_autoptr (GPtrArray) records = image != NULL ? tb_ndef_read (image, &problem) : NULL;

  gtk_label_set_text (self->card, title);
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index (self->records, 0)) != NULL;)
    gtk_list_box_remove (self->records, GTK_WIDGET (row));
  if (records == NULL)
    add_row (self, NULL,
             problem != NULL ? problem->message : _ ("Read a card to see its records."));
  else if (records->len == 0)
    add_row (self, NULL, _ ("The NDEF message is empty."));
  for (guint i = 0; records != NULL && i < records->len; i++) {
    const TbNdefRecord *record = records->pdata[i];
    g_autofree char *content = tb_ndef_describe (record);

    add_row (self, tb_ndef_kind_name (record->kind), content);
  }
  self->capacity = image != NULL ? tb_ndef_capacity (image) : 0;
  gtk_widget_set_visible (self->composer,
                          image == NULL || tb_card_info (image->type)->family != TB_FAMILY_CLASSIC);
  compose (self);
}

static gboolean
run_read (TbJob *job, gpointer data, GError **error)
{
  g_autoptr (TbAnyCard) card =
      tb_any_card_read (job, TB_FAMILY_OTHER, tb_card_dialog_get_keys (data), NULL, error);

  if (card != NULL)
    TB_NDEF_DIALOG (data)->incoming = g_steal_pointer (&card->image);
  return card != NULL;
}

static void
arrived (TbPage *page G_GNUC_UNUSED, gpointer data, const GError *error)
{
  g_autoptr (TbCardImage) image = g_steal_pointer (&TB_NDEF_DIALOG (data)->incoming);

  if (error == NULL)
    show_image (data, image);
}

static void
read_card (TbCardDialog *dialog)
{
  tb_card_dialog_run (
      dialog, &(TbTask){ .title = _ ("Reading the card…"), .run = run_read, .finished = arrived });
}

static gboolean
run_write (TbJob *job, gpointer data, GError **error)
{
  TbNdefDialog *self = data;

  self->incoming = tb_ndef_write (job, tb_card_dialog_get_keys (data), self->message, error);
  return self->incoming != NULL;
}

static void
written (TbPage *page, gpointer data, const GError *error)
{
  if (error == NULL)
    tb_card_dialog_card_written (data, TB_NDEF_DIALOG (data)->incoming);
  arrived (page, data, error);
}

static void
write_card (TbCardDialog *dialog)
{
  tb_card_dialog_run (dialog, &(TbTask){ .title = _ ("Writing the message…"),
                                         .run = run_write,
                                         .finished = written,
                                         .flags = TB_TASK_WRITES,
                                         .success = _ ("The message was written, and read back."),
                                         .confirm_label = _ ("_Write") });
}

void
tb_ndef_dialog_open (TbCardHost *host)
{
  TbCardDialog *dialog = tb_card_dialog_open (tb_ndef_dialog_get_type (), host);
  const TbCardImage *image = TB_CARD_HOST_GET_IFACE (host)->get_image (host);

  show_image (TB_NDEF_DIALOG (dialog), image);
  if (image == NULL && tb_page_is_connected (TB_PAGE (host)))
    read_card (dialog);
}

static void
finalize (GObject *object)
{
  g_byte_array_unref (TB_NDEF_DIALOG (object)->message);
  tb_card_image_free (TB_NDEF_DIALOG (object)->incoming);
  G_OBJECT_CLASS (tb_ndef_dialog_parent_class)->finalize (object);
}

static void
tb_ndef_dialog_class_init (TbNdefDialogClass *class)
{
  G_OBJECT_CLASS (class)->finalize = finalize;
  tb_install_action (class, "dialog.read", read_card);
  tb_install_action (class, "dialog.write", write_card);
  tb_dump_use_template (class, "ndef-dialog");
  tb_bind_callback (class, compose);
  tb_bind_child (class, TbNdefDialog, card);
  tb_bind_child (class, TbNdefDialog, space);
  tb_bind_child (class, TbNdefDialog, records);
  tb_bind_child (class, TbNdefDialog, composer);
  tb_bind_child (class, TbNdefDialog, kinds);
  tb_bind_child (class, TbNdefDialog, fill);
  tb_bind_child (class, TbNdefDialog, uri);
  tb_bind_child (class, TbNdefDialog, text);
  tb_bind_child (class, TbNdefDialog, language);
  tb_bind_child (class, TbNdefDialog, network);
  tb_bind_child (class, TbNdefDialog, password);
  tb_bind_child (class, TbNdefDialog, name);
  tb_bind_child (class, TbNdefDialog, organisation);
  tb_bind_child (class, TbNdefDialog, phone);
  tb_bind_child (class, TbNdefDialog, email);
  tb_bind_child (class, TbNdefDialog, site);
}

static void
tb_ndef_dialog_init (TbNdefDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->message = g_byte_array_new ();
}
