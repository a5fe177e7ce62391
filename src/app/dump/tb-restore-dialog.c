/* Shows what a restore would write, carries it out, and says what is left. */
#include "app/dump/tb-card-dialog.h"

#include "card/dump/tb-compare.h"

G_DECLARE_FINAL_TYPE (TbRestoreDialog, tb_restore_dialog, TB, RESTORE_DIALOG, TbCardDialog)

struct _TbRestoreDialog {
  TbCardDialog parent_instance;
  GtkLabel *source, *target, *plan, *risks, *hint;
  GtkCheckButton *keep_keys, *config, *skip_locked;

  char *path;
  TbDumpSource file;
  TbCardImage *image;
  TbRestoreFlags image_flags, flags;
  TbRestore *restore;
};

G_DEFINE_FINAL_TYPE (TbRestoreDialog, tb_restore_dialog, TB_TYPE_CARD_DIALOG)

/* A plan is `fresh` until it has been tried. */
static void
show_plan (TbRestoreDialog *self, gboolean fresh)
{
  const TbRestore *restore = self->restore;
  g_autofree char *card = restore != NULL ? tb_image_title (restore->card->image) : NULL;
  g_autofree char *plan = restore != NULL ? tb_restore_describe (restore) : NULL;
  g_autofree char *risks = restore != NULL ? tb_write_plan_consequences (restore->plan) : NULL;
  gboolean has_work = restore != NULL && tb_restore_has_work (restore);
  const char *hint = fresh ? _ ("The card is backed up first, and verified afterwards.")
                           : _ ("Put the card on the reader and check it, to go on.");

  gtk_label_set_text (self->target, card != NULL ? card : _ ("The card on the reader"));
  gtk_label_set_text (self->plan,
                      plan != NULL ? plan : _ ("Check the card to see what would be written."));
  gtk_label_set_text (self->risks, risks);
  gtk_widget_set_visible (GTK_WIDGET (self->risks), risks != NULL);
  gtk_label_set_text (self->hint, has_work ? hint : "");
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "dialog.check", self->image != NULL);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "dialog.restore", fresh && has_work);
}

static gboolean
run_prepare (TbJob *job, gpointer data, GError **error)
{
  TbRestoreDialog *self = data;

  self->restore =
      tb_restore_prepare (job, tb_card_dialog_get_keys (data), self->image, self->flags, error);
  return self->restore != NULL;
}

static void
prepared (TbPage *page G_GNUC_UNUSED, gpointer data, const GError *error G_GNUC_UNUSED)
{
  show_plan (data, TRUE);
}

static void
prepare (TbRestoreDialog *self)
{
  if (self->image == NULL)
    return;
  self->flags = self->image_flags |
                (gtk_check_button_get_active (self->config) ? TB_RESTORE_CONFIG : 0) |
                (gtk_check_button_get_active (self->keep_keys) ? TB_RESTORE_KEEP_KEYS : 0) |
                (gtk_check_button_get_active (self->skip_locked) ? TB_RESTORE_SKIP_LOCKED : 0);
  g_clear_pointer (&self->restore, tb_restore_free);
  tb_card_dialog_run (
      TB_CARD_DIALOG (self),
      &(TbTask){ .title = _ ("Reading the card…"), .run = run_prepare, .finished = prepared });
}

static gboolean
run_restore (TbJob *job, gpointer data, GError **error)
{
  return tb_restore_run (job, TB_RESTORE_DIALOG (data)->restore, error);
}

static void
restored (TbPage *page G_GNUC_UNUSED, gpointer data, const GError *error)
{
  TbRestoreDialog *self = data;
  const TbWritePlan *plan = self->restore->plan;
  gboolean touched = error == NULL || tb_write_plan_was_sent (plan);

  show_plan (self, tb_error_is (error, TB_ERROR_UNCONFIRMED));
  if (touched)
    tb_card_dialog_card_written (data, self->restore->card->image);
}

static void
restore (TbCardDialog *dialog)
{
  tb_card_dialog_run (dialog, &(TbTask){ .title = _ ("Restoring the card…"),
                                         .run = run_restore,
                                         .finished = restored,
                                         .flags = TB_TASK_WRITES,
                                         .success = _ ("The card was restored, and verified."),
                                         .confirm_label = _ ("_Write") });
}

static void
begin (TbRestoreDialog *self, const char *name)
{
  TbCardFamily family = tb_card_info (self->image->type)->family;
  g_autofree char *title = tb_image_title (self->image);
  g_autofree char *warning = tb_dump_source_warning (&self->file);
  g_autofree char *source = g_strjoin ("\n", name, title, warning, NULL);

  gtk_label_set_text (self->source, source);
  gtk_widget_set_visible (GTK_WIDGET (self->keep_keys), family == TB_FAMILY_CLASSIC);
  gtk_widget_set_visible (GTK_WIDGET (self->config), family != TB_FAMILY_CLASSIC);
  gtk_widget_set_visible (GTK_WIDGET (self->skip_locked), family != TB_FAMILY_GEN2);
  prepare (self);
}

static gboolean
run_load (TbJob *job G_GNUC_UNUSED, gpointer data, GError **error)
{
  TbRestoreDialog *self = data;

  self->image = tb_dump_load (self->path, &self->file, error);
  self->image_flags = tb_restore_flags_for (self->file.format);
  return self->image != NULL;
}

static void
loaded (TbPage *page G_GNUC_UNUSED, gpointer data, const GError *error)
{
  TbRestoreDialog *self = data;
  g_autofree char *name = g_filename_display_basename (self->path);

  gtk_label_set_text (self->source, name);
  if (error == NULL)
    begin (self, name);
}

void
tb_restore_dialog_open_file (TbCardHost *host, const char *path)
{
  TbCardDialog *dialog = tb_card_dialog_open (tb_restore_dialog_get_type (), host);

  TB_RESTORE_DIALOG (dialog)->path = g_strdup (path);
  tb_card_dialog_work (
      dialog, &(TbTask){ .title = _ ("Opening the file…"), .run = run_load, .finished = loaded });
}

void
tb_restore_dialog_open_shown (TbCardHost *host, TbRestoreFlags flags)
{
  TbRestoreDialog *self =
      TB_RESTORE_DIALOG (tb_card_dialog_open (tb_restore_dialog_get_type (), host));

  self->image = tb_card_image_copy (TB_CARD_HOST_GET_IFACE (host)->get_image (host));
  self->image_flags = flags;
  begin (self, _ ("What the tab shows"));
}

static void
finalize (GObject *object)
{
  TbRestoreDialog *self = TB_RESTORE_DIALOG (object);

  g_free (self->path);
  tb_card_image_free (self->image);
  g_clear_pointer (&self->restore, tb_restore_free);
  G_OBJECT_CLASS (tb_restore_dialog_parent_class)->finalize (object);
}

static void
tb_restore_dialog_class_init (TbRestoreDialogClass *class)
{
  G_OBJECT_CLASS (class)->finalize = finalize;
  tb_install_action (class, "dialog.check", prepare);
  tb_install_action (class, "dialog.restore", restore);
  tb_dump_use_template (class, "restore-dialog");
  tb_bind_callback (class, prepare);
  tb_bind_child (class, TbRestoreDialog, source);
  tb_bind_child (class, TbRestoreDialog, target);
  tb_bind_child (class, TbRestoreDialog, plan);
  tb_bind_child (class, TbRestoreDialog, risks);
  tb_bind_child (class, TbRestoreDialog, hint);
  tb_bind_child (class, TbRestoreDialog, keep_keys);
  tb_bind_child (class, TbRestoreDialog, config);
  tb_bind_child (class, TbRestoreDialog, skip_locked);
}

static void
tb_restore_dialog_init (TbRestoreDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  show_plan (self, FALSE);
}
