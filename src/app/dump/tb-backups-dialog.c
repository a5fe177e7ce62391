/* Finds a card's backup, to open or to restore. */
#include "app/dump/tb-card-dialog.h"

#include "app/widgets/tb-columns.h"
#include "store/dump/tb-backups.h"

G_DECLARE_FINAL_TYPE (TbBackupsDialog, tb_backups_dialog, TB, BACKUPS_DIALOG, TbCardDialog)

struct _TbBackupsDialog {
  TbCardDialog parent_instance;
  GtkEditable *search;
  GtkStack *view;
  GtkWidget *scroller;
  GtkColumnView *list;

  GPtrArray *backups; /* the rows point into it */
};

G_DEFINE_FINAL_TYPE (TbBackupsDialog, tb_backups_dialog, TB_TYPE_CARD_DIALOG)

static char *
time_text (gconstpointer row)
{
  return tb_time_text (((const TbBackup *) row)->time);
}

static char *
type_text (gconstpointer row)
{
  return g_strdup (tb_card_type_name (((const TbBackup *) row)->type));
}

static char *
uid_text (gconstpointer row)
{
  return g_strdup (((const TbBackup *) row)->uid);
}

static char *
cause_text (gconstpointer row)
{
  return g_strdup (tb_backup_cause_name (((const TbBackup *) row)->cause));
}

static const TbColumn columns[] = {
  { .title = N_ ("Time"), .text = time_text, .width = 170 },
  { .title = N_ ("Type"), .text = type_text, .width = 170 },
  { .title = N_ ("UID"), .text = uid_text, .expand = TRUE, .style = "monospace" },
  { .title = N_ ("Reason"), .text = cause_text, .width = 170 },
  { 0 },
};

/* Without spaces and colons, so that a UID is found however it is typed. */
static char *
fold (const char *text)
{
  g_autofree char *folded = g_utf8_casefold (text, -1);
  g_auto (GStrv) parts = g_strsplit_set (folded, " :", -1);

  return g_strjoinv (NULL, parts);
}

static gboolean
matches (gpointer item, gpointer search)
{
  g_autofree char *wanted = fold (gtk_editable_get_text (search));

  for (const TbColumn *column = columns; column->title != NULL; column++) {
    g_autofree char *text = column->text (tb_item_get (item)), *cell = fold (text);

    if (strstr (cell, wanted) != NULL)
      return TRUE;
  }
  return FALSE;
}

static const TbBackup *
selected (TbBackupsDialog *self)
{
  GtkSelectionModel *model = gtk_column_view_get_model (self->list);
  TbItem *item =
      model != NULL ? gtk_single_selection_get_selected_item (GTK_SINGLE_SELECTION (model)) : NULL;

  return item != NULL ? tb_item_get (item) : NULL;
}

static void
sync_actions (TbBackupsDialog *self)
{
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "dialog.open", selected (self) != NULL);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "dialog.restore", selected (self) != NULL);
}

static void
refilter (GtkFilter *filter)
{
  gtk_filter_changed (filter, GTK_FILTER_CHANGE_DIFFERENT);
}

static gboolean
run_list (TbJob *job G_GNUC_UNUSED, gpointer data, GError **error G_GNUC_UNUSED)
{
  TB_BACKUPS_DIALOG (data)->backups = tb_backups_list ();
  return TRUE;
}

static void
listed (TbPage *page G_GNUC_UNUSED, gpointer data, const GError *error)
{
  TbBackupsDialog *self = data;

  if (error != NULL || self->backups->len == 0)
    return;

  GListStore *store = g_list_store_new (TB_TYPE_ITEM);
  GtkFilter *filter = GTK_FILTER (gtk_custom_filter_new (matches, self->search, NULL));

  for (guint i = 0; i < self->backups->len; i++) {
    g_autoptr (TbItem) item = tb_item_new (self->backups->pdata[i], NULL);

    g_list_store_append (store, item);
  }

  g_autoptr (GtkSingleSelection) selection = gtk_single_selection_new (
      G_LIST_MODEL (gtk_filter_list_model_new (G_LIST_MODEL (store), filter)));

  g_signal_connect_object (self->search, "changed", G_CALLBACK (refilter), filter,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (selection, "notify::selected-item", G_CALLBACK (sync_actions), self,
                           G_CONNECT_SWAPPED);
  gtk_column_view_set_model (self->list, GTK_SELECTION_MODEL (selection));
  gtk_stack_set_visible_child (self->view, self->scroller);
  sync_actions (self);
}

static void
open_backup (TbBackupsDialog *self)
{
  tb_page_open_file (TB_PAGE (tb_card_dialog_get_host (TB_CARD_DIALOG (self))),
                     selected (self)->path);
  gtk_window_close (GTK_WINDOW (self));
}

static void
restore (TbBackupsDialog *self)
{
  tb_restore_dialog_open_file (tb_card_dialog_get_host (TB_CARD_DIALOG (self)),
                               selected (self)->path);
  gtk_window_close (GTK_WINDOW (self));
}

void
tb_backups_dialog_open (TbCardHost *host)
{
  tb_card_dialog_work (
      tb_card_dialog_open (tb_backups_dialog_get_type (), host),
      &(TbTask){ .title = _ ("Looking for backups…"), .run = run_list, .finished = listed });
}

static void
finalize (GObject *object)
{
  g_clear_pointer (&TB_BACKUPS_DIALOG (object)->backups, g_ptr_array_unref);
  G_OBJECT_CLASS (tb_backups_dialog_parent_class)->finalize (object);
}

static void
tb_backups_dialog_class_init (TbBackupsDialogClass *class)
{
  G_OBJECT_CLASS (class)->finalize = finalize;
  tb_install_action (class, "dialog.open", open_backup);
  tb_install_action (class, "dialog.restore", restore);
  tb_dump_use_template (class, "backups-dialog");
  tb_bind_callback (class, restore);
  tb_bind_child (class, TbBackupsDialog, search);
  tb_bind_child (class, TbBackupsDialog, view);
  tb_bind_child (class, TbBackupsDialog, scroller);
  tb_bind_child (class, TbBackupsDialog, list);
}

static void
tb_backups_dialog_init (TbBackupsDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  tb_columns_add (self->list, columns);
  sync_actions (self);
}
