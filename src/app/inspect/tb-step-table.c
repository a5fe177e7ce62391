#include "app/inspect/tb-step-table.h"

#include "app/widgets/tb-controls.h"
#include "core/tb-i18n.h"

typedef struct {
  TbStep *step;
  char *summary; /* NULL until it has run */
  gboolean passed;
  gint64 ms;
  guint runs, failures;
} Row;

struct _TbStepTable {
  GtkBox parent;
  GtkColumnView *steps;
  GtkWidget *scroller, *empty, *editor;
  GtkEditable *entries[TB_STEP_COMMENTS];
  GListStore *store;
  GtkSingleSelection *selection;
  gboolean filling;
};

G_DEFINE_FINAL_TYPE (TbStepTable, tb_step_table, GTK_TYPE_BOX)

static void
row_free (gpointer data)
{
  Row *row = data;

  tb_step_free (row->step);
  g_free (row->summary);
  g_free (row);
}

static char *
name_text (gconstpointer row)
{
  return g_strdup (((const Row *) row)->step->texts[TB_STEP_NAME]);
}

static char *
send_text (gconstpointer row)
{
  return g_strdup (((const Row *) row)->step->texts[TB_STEP_SEND]);
}

static char *
reply_text (gconstpointer data)
{
  const Row *row = data;

  return g_strdup (row->summary != NULL ? row->summary : "");
}

static char *
status_text (gconstpointer data)
{
  const Row *row = data;
  const char *mark = row->passed ? "✓" : "✗";

  if (row->summary == NULL)
    return g_strdup ("");
  if (row->runs > 1)
    return g_strdup_printf ("%s %u/%u", mark, row->runs - row->failures, row->runs);
  return g_strdup_printf (_ ("%s %u ms"), mark, (guint) row->ms);
}

static const char *
status_style (gconstpointer row)
{
  return ((const Row *) row)->passed ? "success" : "error";
}

static const TbColumn columns[] = {
  { N_ ("Step"), name_text, .width = 140 },
  { N_ ("Command"), send_text, .width = 170, .expand = TRUE, .style = "monospace" },
  { N_ ("Status"), status_text, .width = 80, .row_style = status_style },
  { N_ ("Reply"), reply_text, .width = 120, .expand = TRUE },
  { 0 },
};

guint
tb_step_table_count (TbStepTable *self)
{
  return g_list_model_get_n_items (G_LIST_MODEL (self->store));
}

/* Borrowed. */
static TbItem *
item_at (TbStepTable *self, guint position)
{
  g_autoptr (TbItem) item = g_list_model_get_item (G_LIST_MODEL (self->store), position);

  return item;
}

static void
forget_result (TbItem *item)
{
  Row *row = tb_item_get (item);

  g_free (row->summary);
  *row = (Row){ .step = row->step };
  tb_item_changed (item);
}

static void
show_selected (TbStepTable *self)
{
  guint position = gtk_single_selection_get_selected (self->selection);
  guint count = tb_step_table_count (self);
  const Row *row = position < count ? tb_item_get (item_at (self, position)) : NULL;

  gtk_widget_set_visible (self->empty, count == 0);
  gtk_widget_set_visible (self->scroller, count > 0);
  gtk_widget_set_visible (self->editor, row != NULL);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "steps.up", row != NULL && position > 0);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "steps.down",
                                 row != NULL && position + 1 < count);
  self->filling = TRUE;
  for (guint i = 0; row != NULL && i < G_N_ELEMENTS (self->entries); i++)
    gtk_editable_set_text (self->entries[i], row->step->texts[i]);
  self->filling = FALSE;
}

static void
edited (TbStepTable *self, GtkEditable *entry)
{
  TbItem *item = gtk_single_selection_get_selected_item (self->selection);

  for (guint i = 0; !self->filling && item != NULL && i < G_N_ELEMENTS (self->entries); i++) {
    if (self->entries[i] == entry) {
      tb_step_set (((Row *) tb_item_get (item))->step, i, gtk_editable_get_text (entry));
      forget_result (item);
      g_signal_emit_by_name (self, "edited");
    }
  }
}

static void
select_step (TbStepTable *self, guint position)
{
  gtk_single_selection_set_selected (self->selection, position);
  show_selected (self);
  tb_table_scroll_to (self->steps, position);
}

static void
splice (TbStepTable *self, guint position, guint removed, GPtrArray *steps)
{
  g_autoptr (GPtrArray) items = g_ptr_array_new_with_free_func (g_object_unref);
  gsize count = 0;
  g_autofree gpointer *taken = g_ptr_array_steal (steps, &count);

  for (gsize i = 0; i < count; i++)
    g_ptr_array_add (items,
                     tb_item_new (g_memdup2 (&(Row){ .step = taken[i] }, sizeof (Row)), row_free));
  g_list_store_splice (self->store, position, removed, items->pdata, items->len);
  select_step (self, position);
}

void
tb_step_table_set (TbStepTable *self, GPtrArray *steps)
{
  splice (self, 0, tb_step_table_count (self), steps);
}

void
tb_step_table_add (TbStepTable *self, GPtrArray *steps)
{
  splice (self, tb_step_table_count (self), 0, steps);
  g_signal_emit_by_name (self, "edited");
}

void
tb_step_table_copy_steps (TbStepTable *self, GPtrArray *steps)
{
  for (guint i = 0; i < tb_step_table_count (self); i++)
    g_ptr_array_add (steps, tb_step_copy (((Row *) tb_item_get (item_at (self, i)))->step));
}

GPtrArray *
tb_step_table_list_items (TbStepTable *self)
{
  GPtrArray *items = g_ptr_array_new_with_free_func (g_object_unref);

  for (guint i = 0; i < tb_step_table_count (self); i++)
    g_ptr_array_add (items, g_object_ref (item_at (self, i)));
  return items;
}

void
tb_step_table_show_result (TbStepTable *self, TbItem *item, const TbStepResult *result)
{
  Row *row = tb_item_get (item);

  if (result->round == 0)
    row->runs = row->failures = 0;
  g_free (row->summary);
  row->summary = g_strdup (result->summary);
  row->passed = result->passed;
  row->ms = result->ms;
  row->runs++;
  row->failures += !result->passed;
  tb_item_changed (item);
  if (!result->passed && result->round == 0 && item_at (self, result->index) == item)
    select_step (self, result->index);
}

void
tb_step_table_clear_results (TbStepTable *self)
{
  for (guint i = 0; i < tb_step_table_count (self); i++)
    forget_result (item_at (self, i));
}

void
tb_step_table_set_can_send (TbStepTable *self, gboolean can_send)
{
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "steps.send", can_send);
}

static void
rearrange (GtkWidget *widget, const char *action, GVariant *parameter G_GNUC_UNUSED)
{
  TbStepTable *self = TB_STEP_TABLE (widget);
  guint position = gtk_single_selection_get_selected (self->selection);
  g_autoptr (TbItem) item = g_list_model_get_item (G_LIST_MODEL (self->store), position);

  if (item == NULL)
    return;
  g_list_store_remove (self->store, position);
  if (!g_str_equal (action, "steps.remove")) {
    position = g_str_equal (action, "steps.up") ? position - 1 : position + 1;
    g_list_store_insert (self->store, position, item);
  }
  select_step (self, MIN (position, tb_step_table_count (self) - 1));
  g_signal_emit_by_name (self, "edited");
}

static void
send_step (GtkWidget *widget, const char *action G_GNUC_UNUSED, GVariant *position)
{
  select_step (TB_STEP_TABLE (widget), g_variant_get_uint32 (position));
  g_signal_emit_by_name (widget, "send", g_variant_get_uint32 (position));
}

static void
aim_button (GtkListItem *item, GParamSpec *spec G_GNUC_UNUSED, GtkWidget *button)
{
  guint position = gtk_list_item_get_position (item);
  g_autofree char *tooltip = g_strdup_printf (_ ("Send step %u"), position + 1);

  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "u", position);
  gtk_widget_set_tooltip_text (button, tooltip);
}

static void
set_up_button (GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
  GtkWidget *button = gtk_button_new_with_label (_ ("Send"));

  aim_button (item, NULL, button);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "steps.send");
  gtk_widget_add_css_class (button, "step-send");
  g_signal_connect_object (item, "notify::position", G_CALLBACK (aim_button), button, 0);
  gtk_list_item_set_child (item, button);
}

static void
dispose (GObject *object)
{
  TbStepTable *self = TB_STEP_TABLE (object);

  if (self->selection != NULL)
    g_signal_handlers_disconnect_by_data (self->selection, self);
  g_clear_object (&self->selection);
  G_OBJECT_CLASS (tb_step_table_parent_class)->dispose (object);
}

static void
tb_step_table_class_init (TbStepTableClass *class)
{
  static const char *const entries[] = { "step_name",   "step_wait",   "step_send",
                                         "step_status", "step_expect", "step_keep" };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = dispose;
  g_signal_new ("edited", TB_TYPE_STEP_TABLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
  g_signal_new ("send", TB_TYPE_STEP_TABLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_UINT);
  gtk_widget_class_install_action (widget_class, "steps.up", NULL, rearrange);
  gtk_widget_class_install_action (widget_class, "steps.down", NULL, rearrange);
  gtk_widget_class_install_action (widget_class, "steps.remove", NULL, rearrange);
  gtk_widget_class_install_action (widget_class, "steps.send", "u", send_step);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/inspect/step-table.ui");
  gtk_widget_class_bind_template_child (widget_class, TbStepTable, steps);
  gtk_widget_class_bind_template_child (widget_class, TbStepTable, scroller);
  gtk_widget_class_bind_template_child (widget_class, TbStepTable, empty);
  gtk_widget_class_bind_template_child (widget_class, TbStepTable, editor);
  gtk_widget_class_bind_template_callback (widget_class, edited);
  for (guint i = 0; i < G_N_ELEMENTS (entries); i++)
    gtk_widget_class_bind_template_child_full (widget_class, entries[i], FALSE,
                                               G_STRUCT_OFFSET (TbStepTable, entries) +
                                                   i * sizeof (GtkEditable *));
}

static void
tb_step_table_init (TbStepTable *self)
{
  GtkListItemFactory *buttons = gtk_signal_list_item_factory_new ();
  g_autoptr (GtkColumnViewColumn) column = gtk_column_view_column_new (NULL, buttons);

  gtk_widget_init_template (GTK_WIDGET (self));
  self->store = g_list_store_new (TB_TYPE_ITEM);
  self->selection = gtk_single_selection_new (G_LIST_MODEL (self->store));
  g_signal_connect_swapped (self->selection, "selection-changed", G_CALLBACK (show_selected), self);
  g_signal_connect (buttons, "setup", G_CALLBACK (set_up_button), NULL);
  gtk_column_view_append_column (self->steps, column);
  tb_columns_add (self->steps, columns);
  gtk_column_view_set_model (self->steps, GTK_SELECTION_MODEL (self->selection));
}
