/* Short forms for the class_init of a widget with a template. */
#pragma once

#include <gtk/gtk.h>

/* Installs an action with no parameter, whose function takes only the widget. */
#define tb_install_action(class, name, func)                                                       \
  gtk_widget_class_install_action (GTK_WIDGET_CLASS (class), (name), NULL,                         \
                                   (GtkWidgetActionActivateFunc) G_CALLBACK (func))

/* The template's children, and its signal handlers. */
#define tb_bind_child(class, Type, member)                                                         \
  gtk_widget_class_bind_template_child (GTK_WIDGET_CLASS (class), Type, member)
#define tb_bind_callback(class, func)                                                              \
  gtk_widget_class_bind_template_callback (GTK_WIDGET_CLASS (class), func)
/* Binds the children STEM0, STEM1… to the array at `offset`. */
void tb_bind_children (gpointer class, const char *stem, gsize offset, guint count);
