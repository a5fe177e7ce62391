/* What the widgets of the 13.56 MHz tabs share. */
#pragma once

#include "app/tb-page.h"
#include "app/widgets/tb-columns.h"
#include "app/widgets/tb-hex-entry.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"

#define TB_HF_UI(name) "/org/tagbench/Tagbench/hf/" name ".ui"

/* Installs an action with no parameter, whose function takes only the widget. */
#define tb_install_action(class, name, func)                                                       \
  gtk_widget_class_install_action (GTK_WIDGET_CLASS (class), (name), NULL,                         \
                                   (GtkWidgetActionActivateFunc) G_CALLBACK (func))

/* For a class_init: the template, its children, and its signal handlers. */
#define tb_use_template(class, name)                                                               \
  gtk_widget_class_set_template_from_resource (GTK_WIDGET_CLASS (class), TB_HF_UI (name))
#define tb_bind_child(class, Type, member)                                                         \
  gtk_widget_class_bind_template_child (GTK_WIDGET_CLASS (class), Type, member)
#define tb_bind_callback(class, func)                                                              \
  gtk_widget_class_bind_template_callback (GTK_WIDGET_CLASS (class), func)
/* Binds the children STEM0, STEM1… to the array at `offset`. */
void tb_bind_children (gpointer class, const char *stem, gsize offset, guint count);

/* For TbPageClass.protocols. */
extern const TbProtocol *const tb_hf_readers[];

/* Sets a label's text, and hides it while that is NULL. */
void tb_label_show (GtkLabel *label, const char *text);
/* The same on a tone's colour. */
void tb_label_show_toned (GtkLabel *label, TbTone tone, const char *text);

/* What a spin button shows, also while that is still being typed. */
guint tb_spin_take (GtkSpinButton *spin);
/* A whole number from `min` to `max`. On failure the entry is marked. */
gboolean tb_entry_read_number (GtkEntry *entry, gint64 min, gint64 max, const char *what,
                               gint64 *number, GError **error);

/* Gives `view` its columns and a single selection over `store`. The view owns both. */
GtkSingleSelection *tb_table_fill (GtkColumnView *view, const TbColumn *columns, GListStore *store);
/* The data of the selected TbItem, or NULL. */
gconstpointer tb_table_selected (GtkSingleSelection *selection);
