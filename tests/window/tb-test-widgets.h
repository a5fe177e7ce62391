/* Reading a tree of widgets as a user would. */
#pragma once

#include <adwaita.h>

/* The windows that show, the newest dialog first and `main_window` last. */
GPtrArray *tb_widgets_list_windows (GtkWindow *main_window);

/* The first that shows, in `root` or as `root`, and that `what` names. A label stands for the
 * control that it is on, or that it names. */
GtkWidget *tb_widgets_find (GtkWidget *root, const char *what);
/* The first of a type that shows, in `root` or as `root`. */
GtkWidget *tb_widgets_find_type (GtkWidget *root, GType type);

/* Adds the words that show, a line each. */
void tb_widgets_collect_text (GtkWidget *root, GString *text);
typedef enum {
  TB_WIDGETS_SHOWING,
  TB_WIDGETS_ALL,
} TbWidgetScope;

/* Adds a line for each control that has no name. */
void tb_widgets_collect_nameless (GtkWidget *root, TbWidgetScope scope, GString *list);
