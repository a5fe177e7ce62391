#include "app/uhf/tb-tag-view.h"

#include "app/memory/tb-card-files.h"
#include "app/memory/tb-card-look.h"
#include "app/widgets/tb-dialogs.h"
#include "app/widgets/tb-hex-entry.h"
#include "card/uhf/tb-tid.h"
#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/uhf/tb-gen2-memory.h"

struct _TbTagView {
  TbView parent;

  GtkStack *content;
  TbMemoryMap *map;
  GtkLabel *identity, *word, *limits;
  GtkDropDown *bank;
  GtkSpinButton *start, *count;
  TbHexEntry *data;

  TbGen2Tag tag;              /* not known for a file */
  const TbProtocol *protocol; /* that read it */
  TbCardImage *overwritten;   /* by the last write */
  TbCardImage *file;          /* waiting for the user to give up edits */
};

G_DEFINE_FINAL_TYPE (TbTagView, tb_tag_view, TB_TYPE_VIEW)

typedef struct {
  TbTagWork base;
  TbCardImage *present, *wanted, *read;
  TbBank bank;
  guint start, count;
  guint8 *words, *before;
} Work;

static void
work_free (gpointer data)
{
  Work *work = data;

  g_clear_pointer (&work->present, tb_card_image_free);
  g_clear_pointer (&work->wanted, tb_card_image_free);
  g_clear_pointer (&work->read, tb_card_image_free);
  g_free (work->words);
  g_free (work->before);
  g_free (work);
}

/* Showing */

static gboolean
starts_field (const TbCardImage *image, TbBank bank, guint word)
{
  if (bank == TB_BANK_EPC)
    return word <= TB_GEN2_EPC_WORD ||
           word == TB_GEN2_EPC_WORD + tb_gen2_image_epc (image).size / 2U;
  return word == 0 || word == 2;
}

static void
describe (const TbCardImage *image, guint index, TbBlockLook *look, gpointer user_data)
{
  TbTagView *self = user_data;
  TbBank bank = tb_gen2_image_bank (image, index);
  guint word = tb_card_image_block_number (image, index);

  tb_card_look_describe (self->map, image, index, look);
  look->tint_names[TB_TINT_IDENTITY] = "EPC";
  g_free (look->note);
  look->note = starts_field (image, bank, word) ? tb_gen2_image_explain (image, index) : NULL;
  if (!tb_gen2_check_write (self->protocol, bank, word, 1, NULL))
    look->fixed = G_MAXUINT32;
}

static void
show_word (TbTagView *self, guint index)
{
  const TbCardImage *image = tb_memory_map_get_image (self->map);
  g_autoptr (GError) fixed = NULL;
  g_autoptr (GString) text = g_string_new (NULL);
  g_autofree char *meaning = NULL;
  TbBank bank;
  guint word;

  if (image == NULL) {
    tb_label_show (self->word, NULL);
    return;
  }
  bank = tb_gen2_image_bank (image, index);
  word = tb_card_image_block_number (image, index);
  meaning = tb_gen2_image_explain (image, index);
  g_string_printf (text, _ ("%s, word %u"), tb_bank_name (bank), word);
  if (meaning != NULL)
    g_string_append_printf (text, "\n%s", meaning);
  if (!tb_gen2_check_write (self->protocol, bank, word, 1, &fixed))
    g_string_append_printf (text, "\n%s", fixed->message);
  tb_label_show (self->word, text->str);
}

gboolean
tb_tag_view_has_edits (TbTagView *self)
{
  return tb_memory_map_count_edited (self->map) > 0;
}

static void
sync_view (TbView *view, const TbProtocol *protocol, gboolean ready)
{
  TbTagView *self = TB_TAG_VIEW (view);
  GtkWidget *widget = GTK_WIDGET (view);
  gboolean edited = tb_tag_view_has_edits (self);

  gtk_widget_action_set_enabled (widget, "view.read", ready);
  gtk_widget_action_set_enabled (widget, "view.write", ready && edited && self->tag.known);
  gtk_widget_action_set_enabled (widget, "view.revert", edited);
  gtk_widget_action_set_enabled (widget, "view.undo-write",
                                 ready && !edited && self->overwritten != NULL);
  gtk_widget_action_set_enabled (widget, "view.read-words", ready);
  gtk_widget_action_set_enabled (widget, "view.write-words", ready);
  tb_card_files_sync (TB_CARD_HOST (tb_view_get_page (view)));
  tb_memory_map_set_editable (self->map, ready || protocol == NULL);
  tb_label_show (self->limits,
                 protocol != NULL ? tb_gen2_why_not (protocol, TB_GEN2_PASSWORD_ON_ACCESS) : NULL);
  show_word (self, tb_memory_map_get_selected (self->map));
}

static void
show_image (TbTagView *self, const TbCardImage *image)
{
  g_autofree char *epc = image != NULL ? tb_hex (image->uid, image->uid_size) : g_strdup ("");
  g_autofree char *chip = image != NULL && self->tag.tid_size > 0
                              ? tb_tid_describe (self->tag.tid, self->tag.tid_size)
                              : NULL;
  const char *origin = image != NULL && !self->tag.known ? _ ("From a file") : chip;
  g_autofree char *identity = g_strjoin ("\n", epc, origin, NULL);

  g_clear_pointer (&self->overwritten, tb_card_image_free);
  tb_memory_map_set_image (self->map, image);
  tb_label_show (self->identity, image != NULL ? identity : NULL);
  gtk_stack_set_visible_child_name (self->content, image != NULL ? "map" : "empty");
  tb_view_sync (TB_VIEW (self));
}

void
tb_tag_view_outdate (TbTagView *self)
{
  if (self->tag.known && !tb_tag_view_has_edits (self))
    show_image (self, NULL);
}

/* Calls `func` at once where there are no edits to lose. */
static void
ask_to_discard (TbTagView *self, TbAnswerFunc func)
{
  if (tb_tag_view_has_edits (self))
    tb_confirm (GTK_WIDGET (self), _ ("Discard the edits?"),
                _ ("They have not been written to the tag."), _ ("_Discard"), func, NULL);
  else
    func (GTK_WIDGET (self), TRUE, NULL);
}

/* Files */

const TbCardImage *
tb_tag_view_get_image (TbTagView *self)
{
  return tb_memory_map_get_image (self->map);
}

static void
take_file (GtkWidget *widget, gboolean yes, gpointer user_data)
{
  TbTagView *self = TB_TAG_VIEW (widget);
  g_autoptr (TbCardImage) file = g_steal_pointer (&self->file);

  if (!yes || file == NULL)
    return;
  self->tag = (TbGen2Tag){ 0 };
  self->protocol = &tb_protocol_ls68;
  show_image (self, file);
}

void
tb_tag_view_show_file (TbTagView *self, const TbCardImage *image)
{
  g_clear_pointer (&self->file, tb_card_image_free);
  self->file = tb_card_image_copy (image);
  ask_to_discard (self, take_file);
}

void
tb_tag_view_note_saved (TbTagView *self, const TbCardImage *image)
{
  if (!self->tag.known)
    tb_memory_map_update_image (self->map, image);
}

/* The whole tag */

static gboolean
read_tag (TbJob *job, gpointer data, GError **error)
{
  g_autoptr (GPtrArray) gaps = g_ptr_array_new_with_free_func (g_free);
  Work *work = data;

  work->read = tb_gen2_read_tag (job, &work->base.tag, work->base.password, gaps, error);
  for (guint i = 0; work->read != NULL && i < gaps->len; i++)
    tb_job_note (job, "%s", (const char *) gaps->pdata[i]);
  return work->read != NULL;
}

static void
tag_read (TbPage *page, gpointer data, const GError *error)
{
  Work *work = data;
  TbTagView *self = TB_TAG_VIEW (work->base.view);

  if (error != NULL || !tb_page_is_connected (page))
    return;
  self->tag = work->base.tag;
  self->protocol = tb_page_get_protocol (page);
  show_image (self, work->read);
}

static void
start_reading (GtkWidget *widget, gboolean yes, gpointer user_data)
{
  if (yes)
    tb_uhf_page_run (TB_VIEW (widget),
                     &(TbTask){ .title = _ ("Reading the tag…"),
                                .run = read_tag,
                                .finished = tag_read,
                                .free_data = work_free,
                                .success = _ ("The tag was read.") },
                     &((Work *) g_new0 (Work, 1))->base);
}

static void
on_read (GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
  ask_to_discard (TB_TAG_VIEW (widget), start_reading);
}

/* The tag works out its own CRC and some bits of its PC, so the map shows a new reading. */
static gboolean
write_changes (TbJob *job, gpointer data, GError **error)
{
  Work *work = data;
  const guint8 *access =
      tb_gen2_image_words (work->wanted, TB_BANK_RESERVED, TB_GEN2_ACCESS_WORD, 2);

  if (!tb_gen2_write_changes (job, &work->base.tag, work->present, work->wanted,
                              work->base.password, error))
    return FALSE;
  if (access != NULL && work->base.password != 0)
    work->base.password = tb_get_be (access, 4);
  work->read = tb_gen2_read_tag (job, &work->base.tag, work->base.password, NULL, NULL);
  return TRUE;
}

static void
changes_written (TbPage *page, gpointer data, const GError *error)
{
  Work *work = data;
  TbTagView *self = TB_TAG_VIEW (work->base.view);

  self->tag = work->base.tag;
  if (error != NULL)
    return;
  show_image (self, work->read != NULL ? work->read : work->wanted);
  self->overwritten = g_steal_pointer (&work->present);
  tb_uhf_page_set_password (TB_UHF_PAGE (page), work->base.password);
  tb_uhf_page_offer_undo (TB_UHF_PAGE (page), GTK_WIDGET (self));
  tb_view_sync (work->base.view);
}

static void
on_write (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TbTagView *self = TB_TAG_VIEW (widget);
  Work *work = g_new0 (Work, 1);

  work->base.tag = self->tag;
  work->present = tb_card_image_copy (tb_memory_map_get_original (self->map));
  work->wanted = tb_card_image_copy (
      g_str_equal (name, "view.write") ? tb_memory_map_get_image (self->map) : self->overwritten);
  tb_uhf_page_run (TB_VIEW (self),
                   &(TbTask){ .title = _ ("Writing the tag…"),
                              .run = write_changes,
                              .finished = changes_written,
                              .free_data = work_free,
                              .flags = TB_TASK_WRITES,
                              .success = _ ("The changes were written and read back.") },
                   &work->base);
}

static void
on_take_back (GtkWidget *widget, const char *name, GVariant *parameter)
{
  if (g_str_equal (name, "view.revert"))
    tb_memory_map_revert (TB_TAG_VIEW (widget)->map);
  else
    tb_memory_map_undo (TB_TAG_VIEW (widget)->map);
}

/* A run of words */

static Work *
words_work_new (TbTagView *self, guint count)
{
  Work *work = g_new0 (Work, 1);

  work->bank = gtk_drop_down_get_selected (self->bank);
  work->start = tb_spin_take (self->start);
  work->count = count;
  work->words = g_malloc0_n (count, 2);
  work->before = g_malloc0_n (count, 2);
  return work;
}

static gboolean
read_words (TbJob *job, gpointer data, GError **error)
{
  Work *work = data;

  return tb_gen2_read (job, &work->base.tag, work->bank, work->start, work->count,
                       work->base.password, work->words, error);
}

static void
words_read (TbPage *page, gpointer data, const GError *error)
{
  Work *work = data;

  if (error == NULL)
    tb_hex_entry_set_bytes (TB_TAG_VIEW (work->base.view)->data, work->words,
                            (gsize) work->count * 2);
}

static void
on_read_words (GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
  TbTagView *self = TB_TAG_VIEW (widget);

  tb_uhf_page_run (TB_VIEW (self),
                   &(TbTask){ .title = _ ("Reading the tag…"),
                              .run = read_words,
                              .finished = words_read,
                              .free_data = work_free,
                              .success = _ ("The tag was read.") },
                   &words_work_new (self, tb_spin_take (self->count))->base);
}

static gboolean
write_words (TbJob *job, gpointer data, GError **error)
{
  Work *work = data;

  return tb_gen2_write (job, &work->base.tag, work->bank, work->start, work->count,
                        work->base.password, work->words, work->before, error);
}

static void
words_written (TbPage *page, gpointer data, const GError *error)
{
  Work *work = data;
  g_autofree char *before = tb_hex (work->before, (gsize) work->count * 2);

  tb_uhf_page_outdate_map (TB_UHF_PAGE (page));
  if (error == NULL)
    tb_page_say (page, TB_TONE_GOOD, _ ("Written and read back. Before, it held %s."), before);
}

static void
on_write_words (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TbTagView *self = TB_TAG_VIEW (widget);
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) bytes = tb_hex_entry_get_bytes (self->data, &error);
  Work *work;

  if (bytes == NULL || !tb_gen2_check_whole_words (g_bytes_get_size (bytes), &error)) {
    tb_page_say_error (tb_view_get_page (TB_VIEW (self)), error);
    return;
  }
  work = words_work_new (self, g_bytes_get_size (bytes) / 2);
  memcpy (work->words, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  tb_uhf_page_run (TB_VIEW (self),
                   &(TbTask){ .title = _ ("Writing the tag…"),
                              .run = write_words,
                              .finished = words_written,
                              .free_data = work_free,
                              .flags = TB_TASK_WRITES },
                   &work->base);
}

static void
finalize (GObject *object)
{
  g_clear_pointer (&TB_TAG_VIEW (object)->overwritten, tb_card_image_free);
  g_clear_pointer (&TB_TAG_VIEW (object)->file, tb_card_image_free);
  G_OBJECT_CLASS (tb_tag_view_parent_class)->finalize (object);
}

static void
tb_tag_view_class_init (TbTagViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = finalize;
  TB_VIEW_CLASS (class)->sync = sync_view;
  g_type_ensure (TB_TYPE_CARD_FILE_BUTTONS);
  g_type_ensure (TB_TYPE_MEMORY_MAP);
  gtk_widget_class_set_template_from_resource (widget_class, TB_UHF_UI "tag-view.ui");
  tb_bind_child (class, TbTagView, content);
  tb_bind_child (class, TbTagView, map);
  tb_bind_child (class, TbTagView, identity);
  tb_bind_child (class, TbTagView, word);
  tb_bind_child (class, TbTagView, limits);
  tb_bind_child (class, TbTagView, bank);
  tb_bind_child (class, TbTagView, start);
  tb_bind_child (class, TbTagView, count);
  tb_bind_child (class, TbTagView, data);
  tb_bind_callback (class, show_word);
  tb_bind_callback (class, tb_view_sync);
  gtk_widget_class_install_action (widget_class, "view.read", NULL, on_read);
  gtk_widget_class_install_action (widget_class, "view.write", NULL, on_write);
  gtk_widget_class_install_action (widget_class, "view.undo-write", NULL, on_write);
  gtk_widget_class_install_action (widget_class, "view.undo", NULL, on_take_back);
  gtk_widget_class_install_action (widget_class, "view.revert", NULL, on_take_back);
  gtk_widget_class_install_action (widget_class, "view.read-words", NULL, on_read_words);
  gtk_widget_class_install_action (widget_class, "view.write-words", NULL, on_write_words);
}

static void
tb_tag_view_init (TbTagView *self)
{
  g_autoptr (GtkStringList) banks = gtk_string_list_new (NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  tb_memory_map_set_look_func (self->map, describe, self);
  for (TbBank bank = 0; bank < TB_N_BANKS; bank++)
    gtk_string_list_append (banks, tb_bank_name (bank));
  gtk_drop_down_set_model (self->bank, G_LIST_MODEL (banks));
  gtk_drop_down_set_selected (self->bank, TB_BANK_USER);
}
