#include "app/dump/tb-card-dialog.h"

typedef struct {
  AdwBin *holder;
  TbStatusBar *status;
  TbCardHost *host;
  TbKeys *keys;
  gboolean busy;
  void (*finished) (TbPage *page, gpointer data, const GError *error);
} TbCardDialogPrivate;

enum {
  PROP_BODY = 1,
};

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (TbCardDialog, tb_card_dialog, ADW_TYPE_WINDOW)

static TbCardDialogPrivate *
private_of (gpointer dialog)
{
  return tb_card_dialog_get_instance_private (dialog);
}

TbCardDialog *
tb_card_dialog_open (GType type, TbCardHost *host)
{
  TbCardDialog *dialog =
      g_object_new (type, "transient-for", gtk_widget_get_root (GTK_WIDGET (host)), NULL);

  private_of (dialog)->host = g_object_ref (host);
  gtk_window_present (GTK_WINDOW (dialog));
  return dialog;
}

TbCardHost *
tb_card_dialog_get_host (TbCardDialog *dialog)
{
  return private_of (dialog)->host;
}

const TbKeys *
tb_card_dialog_get_keys (TbCardDialog *dialog)
{
  return private_of (dialog)->keys;
}

static void
set_busy (TbCardDialogPrivate *priv, gboolean busy)
{
  priv->busy = busy;
  gtk_widget_set_sensitive (GTK_WIDGET (priv->holder), !busy);
}

static void
on_finished (TbPage *page, gpointer dialog, const GError *error)
{
  set_busy (private_of (dialog), FALSE);
  private_of (dialog)->finished (page, dialog, error);
}

static void
start (TbCardDialog *dialog, TbTask task, void (*starter) (TbPage *, const TbTask *, gpointer))
{
  TbCardDialogPrivate *priv = private_of (dialog);

  g_return_if_fail (!priv->busy);

  g_clear_pointer (&priv->keys, tb_keys_free);
  priv->keys = TB_CARD_HOST_GET_IFACE (priv->host)->dup_keys (priv->host);
  priv->finished = task.finished;
  set_busy (priv, TRUE);
  task.finished = on_finished;
  task.free_data = g_object_unref;
  task.status = priv->status;
  starter (TB_PAGE (priv->host), &task, g_object_ref (dialog));
}

void
tb_card_dialog_run (TbCardDialog *dialog, const TbTask *task)
{
  start (dialog, *task, tb_page_run);
}

void
tb_card_dialog_work (TbCardDialog *dialog, const TbTask *task)
{
  start (dialog, *task, tb_page_work);
}

gboolean
tb_card_host_takes (TbCardHost *host, const TbCardImage *image)
{
  guint family = TB_FAMILY_BIT (tb_card_info (image->type)->family);

  return (TB_PAGE_GET_CLASS (host)->families & family) != 0;
}

void
tb_card_dialog_card_written (TbCardDialog *dialog, const TbCardImage *image)
{
  TbCardHost *host = private_of (dialog)->host;

  if (TB_CARD_HOST_GET_IFACE (host)->restored != NULL && tb_card_host_takes (host, image))
    TB_CARD_HOST_GET_IFACE (host)->restored (host, image);
}

/* It stays open after cancelling, to say how far the work got. */
static gboolean
close_request (GtkWindow *window)
{
  if (!private_of (window)->busy)
    return GTK_WINDOW_CLASS (tb_card_dialog_parent_class)->close_request (window);
  g_signal_emit_by_name (private_of (window)->status, "cancel");
  return TRUE;
}

static void
set_property (GObject *object, guint id G_GNUC_UNUSED, const GValue *value,
              GParamSpec *spec G_GNUC_UNUSED)
{
  adw_bin_set_child (private_of (object)->holder, g_value_get_object (value));
}

static void
finalize (GObject *object)
{
  g_clear_object (&private_of (object)->host);
  g_clear_pointer (&private_of (object)->keys, tb_keys_free);
  G_OBJECT_CLASS (tb_card_dialog_parent_class)->finalize (object);
}

static void
tb_card_dialog_class_init (TbCardDialogClass *class)
{
  GObjectClass *object_class = G_OBJECT_CLASS (class);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  object_class->set_property = set_property;
  object_class->finalize = finalize;
  GTK_WINDOW_CLASS (class)->close_request = close_request;
  g_object_class_install_property (
      object_class, PROP_BODY,
      g_param_spec_object ("body", NULL, NULL, GTK_TYPE_WIDGET, G_PARAM_WRITABLE));
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  g_type_ensure (TB_TYPE_STATUS_BAR);
  tb_dump_use_template (class, "card-dialog");
  gtk_widget_class_bind_template_child_private (widget_class, TbCardDialog, holder);
  gtk_widget_class_bind_template_child_private (widget_class, TbCardDialog, status);
}

static void
tb_card_dialog_init (TbCardDialog *dialog)
{
  gtk_widget_init_template (GTK_WIDGET (dialog));
}
