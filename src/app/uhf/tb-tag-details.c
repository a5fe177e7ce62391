#include "app/uhf/tb-tag-details.h"

#include "card/uhf/tb-tid.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/uhf/tb-gen2-inventory.h"

struct _TbTagDetails {
  TbView parent;

  GtkLabel *selected, *tid;
  TbEpc epc;
};

G_DEFINE_FINAL_TYPE (TbTagDetails, tb_tag_details, TB_TYPE_VIEW)

typedef struct {
  TbTagDetails *self;
  TbEpc epc;
  GBytes *tid;
} Work;

static void
work_free (gpointer data)
{
  Work *work = data;

  g_clear_pointer (&work->tid, g_bytes_unref);
  g_free (work);
}

void
tb_tag_details_show (TbTagDetails *self, const TbEpc *epc)
{
  TbEpcInfo info;

  gtk_widget_set_visible (GTK_WIDGET (self), epc != NULL);
  tb_label_show (self->tid, NULL);
  if (epc == NULL)
    return;

  g_autofree char *hex = tb_hex (epc->bytes, epc->size);
  g_autofree char *text = g_strjoin (
      "\n", hex,
      tb_epc_decode (epc, &info, NULL) ? info.uri : _ ("EPC: a factory or private number"), NULL);

  self->epc = *epc;
  gtk_label_set_text (self->selected, text);
}

static gboolean
read_tid (TbJob *job, gpointer data, GError **error)
{
  Work *work = data;

  work->tid = tb_gen2_read_tid_of (job, &work->epc, error);
  return work->tid != NULL;
}

static void
show_tid (TbPage *page, gpointer data, const GError *error)
{
  Work *work = data;

  if (error == NULL && tb_epc_equal (&work->self->epc, &work->epc)) {
    gsize size;
    const guint8 *tid = g_bytes_get_data (work->tid, &size);
    g_autofree char *hex = tb_hex (tid, size);
    g_autofree char *chip = tb_tid_describe (tid, size);
    g_autofree char *text = g_strdup_printf ("TID %s\n%s", hex, chip);

    tb_label_show (work->self->tid, text);
  }
}

static void
on_tid (GtkWidget *widget, const char *name, GVariant *parameter)
{
  Work *work = g_new0 (Work, 1);

  work->self = TB_TAG_DETAILS (widget);
  work->epc = work->self->epc;
  tb_page_run (tb_view_get_page (TB_VIEW (widget)),
               &(TbTask){ .title = _ ("Reading the tag…"),
                          .run = read_tid,
                          .finished = show_tid,
                          .free_data = work_free },
               work);
}

static void
sync_view (TbView *view, const TbProtocol *protocol, gboolean ready)
{
  gtk_widget_action_set_enabled (GTK_WIDGET (view), "view.tid", ready);
}

static void
tb_tag_details_class_init (TbTagDetailsClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  TB_VIEW_CLASS (class)->sync = sync_view;
  gtk_widget_class_set_template_from_resource (widget_class, TB_UHF_UI "tag-details.ui");
  tb_bind_child (class, TbTagDetails, selected);
  tb_bind_child (class, TbTagDetails, tid);
  gtk_widget_class_install_action (widget_class, "view.tid", NULL, on_tid);
}

static void
tb_tag_details_init (TbTagDetails *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
