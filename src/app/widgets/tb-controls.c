#include "app/widgets/tb-controls.h"

#include "app/widgets/tb-hex-entry.h"
#include "core/tb-hex.h"

void
tb_label_show (GtkLabel *label, const char *text)
{
  if (g_strcmp0 (text, gtk_label_get_text (label)) != 0)
    gtk_label_set_text (label, text != NULL ? text : "");
  gtk_widget_set_visible (GTK_WIDGET (label), text != NULL);
}

void
tb_label_show_toned (GtkLabel *label, TbTone tone, const char *text)
{
  tb_tone_apply (tone, GTK_WIDGET (label));
  tb_label_show (label, text);
}

guint
tb_spin_take (GtkSpinButton *spin)
{
  gtk_spin_button_update (spin);
  return gtk_spin_button_get_value_as_int (spin);
}

gboolean
tb_entry_read_number (GtkEntry *entry, gint64 min, gint64 max, const char *what, gint64 *number,
                      GError **error)
{
  g_autoptr (GError) problem = NULL;
  gboolean ok = tb_number_parse (gtk_editable_get_text (GTK_EDITABLE (entry)), min, max, what,
                                 number, &problem);

  tb_entry_set_problem (entry, ok ? NULL : problem->message, -1);
  if (!ok)
    g_propagate_error (error, g_steal_pointer (&problem));
  return ok;
}

void
tb_box_empty (GtkBox *box)
{
  GtkWidget *child;

  while ((child = gtk_widget_get_first_child (GTK_WIDGET (box))) != NULL)
    gtk_box_remove (box, child);
}

GtkSingleSelection *
tb_table_fill (GtkColumnView *view, const TbColumn *columns, GListStore *store)
{
  g_autoptr (GtkSingleSelection) selection = gtk_single_selection_new (G_LIST_MODEL (store));

  tb_columns_add (view, columns);
  gtk_column_view_set_model (view, GTK_SELECTION_MODEL (selection));
  return selection;
}

gconstpointer
tb_table_selected (GtkSingleSelection *selection)
{
  TbItem *item = gtk_single_selection_get_selected_item (selection);

  return item != NULL ? tb_item_get (item) : NULL;
}

/* Before GTK 4.12, only the list inside a column view can do this. */
void
tb_table_scroll_to (GtkColumnView *view, guint position)
{
  if (position >= g_list_model_get_n_items (G_LIST_MODEL (gtk_column_view_get_model (view))))
    return;
  for (GtkWidget *child = gtk_widget_get_first_child (GTK_WIDGET (view)); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (GTK_IS_LIST_VIEW (child))
      gtk_widget_activate_action (child, "list.scroll-to-item", "u", position);
}
