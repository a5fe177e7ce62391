#include "app/widgets/tb-template.h"

void
tb_bind_children (gpointer class, const char *stem, gsize offset, guint count)
{
  for (guint i = 0; i < count; i++) {
    g_autofree char *name = g_strdup_printf ("%s%u", stem, i);

    gtk_widget_class_bind_template_child_full (class, name, FALSE,
                                               (gssize) (offset + i * sizeof (gpointer)));
  }
}
