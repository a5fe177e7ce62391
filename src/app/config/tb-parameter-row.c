#include "app/config/tb-parameter-row.h"

#include "app/config/tb-parameters-page.h"
#include "core/tb-i18n.h"

#define GRID_COLUMNS 10

struct _TbParameterRow {
  GtkListBoxRow parent;

  GtkLabel *title, *help, *was, *problem;
  GtkWidget *unsupported;
  GtkBox *slot;
  GtkGrid *grid;

  const TbParameter *parameter;
  TbSettings present;
  GtkWidget *editor;  /* NULL for a set */
  GPtrArray *toggles; /* one for each item of a set */
  guint n_choices;    /* one more item stands for a value that is none of them */
  gboolean filling;
};

G_DEFINE_FINAL_TYPE (TbParameterRow, tb_parameter_row, GTK_TYPE_LIST_BOX_ROW)

static guint changed_signal;

static char *
text_in (const TbSettings *settings, const TbParameter *parameter)
{
  return tb_settings_has (settings, parameter)
             ? tb_parameter_text (parameter, tb_settings_get (settings, parameter))
             : g_strdup ("");
}

static gboolean
collect_typed (TbParameterRow *self, TbSettings *values, GError **error)
{
  const char *typed = gtk_editable_get_text (GTK_EDITABLE (self->editor));
  g_autofree char *untouched = text_in (&self->present, self->parameter);

  /* A reader may hold what its document does not allow. */
  return g_str_equal (typed, untouched) ||
         tb_settings_parse (values, self->parameter->name, typed, error);
}

static guint64
chosen_items (TbParameterRow *self)
{
  guint64 items = 0;

  for (guint i = 0; i < self->toggles->len; i++)
    items |= (guint64) gtk_toggle_button_get_active (self->toggles->pdata[i]) << i;
  return items;
}

gboolean
tb_parameter_row_collect (TbParameterRow *self, TbSettings *edits, GError **error)
{
  const TbParameter *parameter = self->parameter;
  TbSettings shown = { .protocol = self->present.protocol };

  if (parameter->keeping == TB_KEPT_FIXED)
    return TRUE;
  if (parameter->kind == TB_VALUE_CHOICE) {
    guint position = gtk_drop_down_get_selected (GTK_DROP_DOWN (self->editor));

    if (position < self->n_choices)
      tb_settings_set (&shown, parameter, parameter->choices[position].value);
  } else if (parameter->kind == TB_VALUE_SET) {
    if (tb_settings_has (&self->present, parameter) || chosen_items (self) != 0)
      tb_settings_set (&shown, parameter, chosen_items (self));
  } else if (!collect_typed (self, &shown, error)) {
    return FALSE;
  }
  shown = tb_settings_changes (&self->present, &shown);
  tb_settings_merge (edits, &shown);
  return TRUE;
}

static void
mark_edit (TbParameterRow *self)
{
  TbSettings edits = { .protocol = self->present.protocol };
  g_autofree char *present = tb_settings_describe (&self->present, self->parameter);
  g_autofree char *was = g_strdup_printf (_ ("was: %s"), present);
  g_autoptr (GError) error = NULL;
  gboolean good = tb_parameter_row_collect (self, &edits, &error);

  tb_label_show (self->was, !good || edits.known != 0 ? was : NULL);
  tb_label_show (self->problem, good ? NULL : error->message);
  if (GTK_IS_ENTRY (self->editor))
    tb_widget_set_class (self->editor, "error", !good);
}

static void
on_changed (TbParameterRow *self)
{
  if (self->filling)
    return;
  mark_edit (self);
  g_signal_emit (self, changed_signal, 0);
}

static void
fill_choices (TbParameterRow *self, const TbSettings *values)
{
  const TbParameter *parameter = self->parameter;
  GtkStringList *list = GTK_STRING_LIST (gtk_drop_down_get_model (GTK_DROP_DOWN (self->editor)));
  const TbChoice *choice = tb_parameter_choice (parameter, tb_settings_get (values, parameter));
  g_autofree char *present = tb_settings_describe (&self->present, parameter);
  gboolean listed = tb_settings_has (&self->present, parameter) &&
                    tb_parameter_allows (parameter, tb_settings_get (&self->present, parameter));

  gtk_string_list_splice (list, self->n_choices,
                          g_list_model_get_n_items (G_LIST_MODEL (list)) - self->n_choices,
                          (const char *[]){ listed ? NULL : present, NULL });
  gtk_drop_down_set_selected (GTK_DROP_DOWN (self->editor),
                              choice != NULL && tb_settings_has (values, parameter)
                                  ? (guint) (choice - parameter->choices)
                                  : self->n_choices);
}

void
tb_parameter_row_edit (TbParameterRow *self, const TbSettings *values)
{
  const TbParameter *parameter = self->parameter;
  const TbSettings *shown = tb_settings_has (values, parameter) ? values : &self->present;
  g_autofree char *text = text_in (shown, parameter);

  self->filling = TRUE;
  if (parameter->keeping == TB_KEPT_FIXED)
    gtk_label_set_text (GTK_LABEL (self->editor), text);
  else if (parameter->kind == TB_VALUE_CHOICE)
    fill_choices (self, shown);
  else if (parameter->kind == TB_VALUE_NUMBER)
    gtk_editable_set_text (GTK_EDITABLE (self->editor), text);
  for (guint i = 0; i < self->toggles->len; i++)
    gtk_toggle_button_set_active (self->toggles->pdata[i],
                                  tb_settings_get (shown, parameter) >> i & 1);
  self->filling = FALSE;
  mark_edit (self);
}

void
tb_parameter_row_set_present (TbParameterRow *self, const TbSettings *present)
{
  self->present = *present;
}

/* Editors */

static char *
marked (const TbParameter *parameter, guint64 value, const char *text)
{
  if (!parameter->unsupported && tb_parameter_is_unsupported (parameter, value))
    return g_strdup_printf (_ ("%s (unsupported)"), text);
  return g_strdup (text);
}

static GtkWidget *
choices_new (TbParameterRow *self)
{
  GtkStringList *list = gtk_string_list_new (NULL);
  GtkWidget *editor;

  for (const TbChoice *choice = self->parameter->choices; choice->name != NULL; choice++) {
    gtk_string_list_take (list, marked (self->parameter, choice->value, _ (choice->label)));
    self->n_choices++;
  }
  editor = gtk_drop_down_new (G_LIST_MODEL (list), NULL);
  g_signal_connect_swapped (editor, "notify::selected", G_CALLBACK (on_changed), self);
  return editor;
}

static GtkWidget *
entry_new (TbParameterRow *self)
{
  g_autofree char *range = tb_parameter_range (self->parameter);
  GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "width-chars", 6, "max-width-chars", 6, "xalign",
                                   1.0, "input-purpose", GTK_INPUT_PURPOSE_DIGITS, NULL);

  gtk_widget_set_tooltip_text (entry, range);
  g_signal_connect_swapped (entry, "changed", G_CALLBACK (on_changed), self);
  return entry;
}

static void
toggle_all (TbParameterRow *self)
{
  TbSettings values = { .protocol = self->present.protocol };
  guint64 all = (G_GUINT64_CONSTANT (1) << self->toggles->len) - 1;

  tb_settings_set (&values, self->parameter, chosen_items (self) == all ? 0 : all);
  tb_parameter_row_edit (self, &values);
  on_changed (self);
}

static void
add_toggles (TbParameterRow *self)
{
  const TbParameter *set = self->parameter;
  gboolean many = set->max - set->min >= GRID_COLUMNS;

  for (guint i = 0; i <= set->max - set->min; i++) {
    g_autofree char *number = g_strdup_printf ("%u", set->min + i);
    g_autofree char *name = g_strdup_printf ("%s: %s", _ (set->label), number);
    g_autofree char *label = marked (set, G_GUINT64_CONSTANT (1) << i, name);
    GtkWidget *toggle = gtk_toggle_button_new_with_label (number);

    gtk_widget_set_tooltip_text (toggle, label);
    tb_widget_set_label (toggle, label);
    g_signal_connect_swapped (toggle, "toggled", G_CALLBACK (on_changed), self);
    g_ptr_array_add (self->toggles, toggle);
    if (many)
      gtk_grid_attach (self->grid, toggle, i % GRID_COLUMNS, i / GRID_COLUMNS, 1, 1);
    else
      gtk_box_append (self->slot, toggle);
  }
  if (many) {
    GtkWidget *all = gtk_button_new_with_label (_ ("All or None"));

    g_signal_connect_swapped (all, "clicked", G_CALLBACK (toggle_all), self);
    gtk_box_append (self->slot, all);
    gtk_widget_set_visible (GTK_WIDGET (self->grid), TRUE);
  }
  gtk_box_set_spacing (self->slot, 2);
}

static void
add_editor (TbParameterRow *self)
{
  const TbParameter *parameter = self->parameter;

  if (parameter->keeping == TB_KEPT_FIXED)
    self->editor = g_object_new (GTK_TYPE_LABEL, "selectable", TRUE, NULL);
  else
    self->editor = parameter->kind == TB_VALUE_CHOICE ? choices_new (self) : entry_new (self);
  gtk_widget_set_name (self->editor, parameter->name);
  if (parameter->keeping != TB_KEPT_FIXED)
    tb_widget_set_label (self->editor, _ (parameter->label));
  gtk_label_set_mnemonic_widget (self->title, self->editor);
  gtk_box_append (self->slot, self->editor);
  if (parameter->unit != NULL)
    gtk_box_append (self->slot, gtk_label_new (_ (parameter->unit)));
}

static char *
help_text (const TbParameter *parameter)
{
  g_autofree char *range = tb_parameter_range (parameter);
  g_autofree char *bounds = g_strdup_printf (_ ("Range: %s."), range);
  const char *more = parameter->keeping != TB_KEPT_IN_READER ? tb_parameter_lifetime (parameter)
                     : parameter->kind == TB_VALUE_NUMBER    ? bounds
                                                             : NULL;

  if (more == NULL)
    return g_strdup (_ (parameter->help));
  return g_strdup_printf (C_ ("two sentences", "%s %s"), _ (parameter->help), more);
}

TbParameterRow *
tb_parameter_row_new (const TbParameter *parameter, const TbSettings *present)
{
  TbParameterRow *self = g_object_new (TB_TYPE_PARAMETER_ROW, NULL);
  g_autofree char *help = help_text (parameter);
  g_autofree char *place =
      g_strdup_printf (_ ("%s, at address %02X"), parameter->name, parameter->address);

  self->parameter = parameter;
  self->present = *present;
  gtk_label_set_text (self->title, _ (parameter->label));
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->title),
                               parameter->address != 0 ? place : parameter->name);
  gtk_label_set_text (self->help, help);
  gtk_widget_set_visible (self->unsupported, parameter->unsupported);
  if (parameter->kind == TB_VALUE_SET)
    add_toggles (self);
  else
    add_editor (self);
  tb_parameter_row_edit (self, present);
  return self;
}

static void
dispose (GObject *object)
{
  TB_PARAMETER_ROW (object)->filling = TRUE;
  G_OBJECT_CLASS (tb_parameter_row_parent_class)->dispose (object);
}

static void
finalize (GObject *object)
{
  g_ptr_array_unref (TB_PARAMETER_ROW (object)->toggles);
  G_OBJECT_CLASS (tb_parameter_row_parent_class)->finalize (object);
}

static void
tb_parameter_row_class_init (TbParameterRowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = dispose;
  G_OBJECT_CLASS (class)->finalize = finalize;
  changed_signal = g_signal_new ("changed", G_TYPE_FROM_CLASS (class), G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, TB_CONFIG_UI "parameter-row.ui");
  tb_bind_child (class, TbParameterRow, title);
  tb_bind_child (class, TbParameterRow, help);
  tb_bind_child (class, TbParameterRow, was);
  tb_bind_child (class, TbParameterRow, problem);
  tb_bind_child (class, TbParameterRow, unsupported);
  tb_bind_child (class, TbParameterRow, slot);
  tb_bind_child (class, TbParameterRow, grid);
}

static void
tb_parameter_row_init (TbParameterRow *self)
{
  self->toggles = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}
