/* One of several views that a tab keeps in a stack. */
#pragma once

#include "app/tb-page.h"

#define TB_TYPE_VIEW (tb_view_get_type ())
G_DECLARE_DERIVABLE_TYPE (TbView, tb_view, TB, VIEW, GtkBox)

struct _TbViewClass {
  GtkBoxClass parent_class;

  /* Decides what is enabled. `protocol` is NULL with no reader; `ready` is the tab's property. */
  void (*sync) (TbView *view, const TbProtocol *protocol, gboolean ready);
};

/* NULL while it is in no tab. */
TbPage *tb_view_get_page (TbView *view);
void tb_view_sync (TbView *view);
/* Runs `save` off the main loop, and says how it went. */
void tb_view_save (TbView *view, const char *path, TbJobFunc save, gpointer data,
                   GDestroyNotify free_data);

/* Installs a tab's action, such as "page.read", which goes to the "view.read" of the view that
 * shows in its template's stack "views". */
void tb_views_forward (GtkWidgetClass *page_class, const char *action);
/* Keeps those views in step with the tab. */
void tb_views_attach (TbPage *page, GtkStack *views);
