/* Filling and reading GTK's own labels, entries, boxes and tables. */
#pragma once

#include "app/widgets/tb-columns.h"
#include "app/widgets/tb-tone.h"

/* Sets a label's text, and hides it while that is NULL. */
void tb_label_show (GtkLabel *label, const char *text);
/* The same on a tone's colour. */
void tb_label_show_toned (GtkLabel *label, TbTone tone, const char *text);

/* What a spin button shows, also while that is still being typed. */
guint tb_spin_take (GtkSpinButton *spin);
/* A whole number from `min` to `max`. On failure the entry is marked. */
gboolean tb_entry_read_number (GtkEntry *entry, gint64 min, gint64 max, const char *what,
                               gint64 *number, GError **error);

void tb_box_empty (GtkBox *box);

/* Gives `view` its columns and a single selection over `store`. The view owns both. */
GtkSingleSelection *tb_table_fill (GtkColumnView *view, const TbColumn *columns, GListStore *store);
/* The data of the selected TbItem, or NULL. */
gconstpointer tb_table_selected (GtkSingleSelection *selection);
/* Brings a row into view, if there is one at `position`. */
void tb_table_scroll_to (GtkColumnView *view, guint position);
