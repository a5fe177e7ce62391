#include "app/widgets/tb-view.h"

#include "core/tb-i18n.h"

G_DEFINE_ABSTRACT_TYPE (TbView, tb_view, GTK_TYPE_BOX)

TbPage *
tb_view_get_page (TbView *view)
{
  return (TbPage *) gtk_widget_get_ancestor (GTK_WIDGET (view), TB_TYPE_PAGE);
}

void
tb_view_sync (TbView *view)
{
  TbPage *page = tb_view_get_page (view);

  if (page != NULL)
    TB_VIEW_GET_CLASS (view)->sync (view, tb_page_get_protocol (page), tb_page_is_ready (page));
}

void
tb_view_save (TbView *view, const char *path, TbJobFunc save, gpointer data,
              GDestroyNotify free_data)
{
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *success = g_strdup_printf (_ ("Saved as “%s”."), name);

  tb_page_work (tb_view_get_page (view),
                &(TbTask){ .title = _ ("Saving…"),
                           .run = save,
                           .free_data = free_data,
                           .flags = TB_TASK_WRITES,
                           .success = success },
                data);
}

static void
forward (GtkWidget *page, const char *name, GVariant *parameter)
{
  g_autofree char *action = g_strconcat ("view", strchr (name, '.'), NULL);
  GtkStack *views = GTK_STACK (gtk_widget_get_template_child (page, G_OBJECT_TYPE (page), "views"));

  gtk_widget_activate_action (gtk_stack_get_visible_child (views), action, NULL);
}

void
tb_views_forward (GtkWidgetClass *page_class, const char *action)
{
  gtk_widget_class_install_action (page_class, action, NULL, forward);
}

void
tb_views_attach (TbPage *page, GtkStack *views)
{
  static const char *const signals[] = { "notify::ready", "notify::connected", "map" };

  for (GtkWidget *view = gtk_widget_get_first_child (GTK_WIDGET (views)); view != NULL;
       view = gtk_widget_get_next_sibling (view))
    for (gsize i = 0; i < G_N_ELEMENTS (signals); i++)
      g_signal_connect_object (page, signals[i], G_CALLBACK (tb_view_sync), view,
                               G_CONNECT_SWAPPED);
}

static void
tb_view_class_init (TbViewClass *class)
{
}

static void
tb_view_init (TbView *view)
{
}
