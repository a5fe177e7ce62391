#include "window/tb-test-widgets.h"

/* Not "mapped", which lags a frame behind. */
static gboolean
shows (GtkWidget *widget)
{
  return gtk_widget_get_visible (widget) &&
         (gtk_widget_get_child_visible (widget) || GTK_IS_WINDOW (widget));
}

GPtrArray *
tb_widgets_list_windows (GtkWindow *main_window)
{
  GListModel *toplevels = gtk_window_get_toplevels ();
  GPtrArray *windows = g_ptr_array_new ();

  for (guint i = g_list_model_get_n_items (toplevels); i-- > 0;) {
    g_autoptr (GtkWindow) window = g_list_model_get_item (toplevels, i);

    if (window != main_window && shows (GTK_WIDGET (window)))
      g_ptr_array_add (windows, window);
  }
  g_ptr_array_add (windows, main_window);
  return windows;
}

static gboolean
has_accessible_label (GtkWidget *widget, const char *label)
{
  GtkAccessible *accessible = GTK_ACCESSIBLE (widget);

  if (!gtk_test_accessible_has_property (accessible, GTK_ACCESSIBLE_PROPERTY_LABEL))
    return FALSE;

  g_autofree char *difference =
      gtk_test_accessible_check_property (accessible, GTK_ACCESSIBLE_PROPERTY_LABEL, label);

  return difference == NULL;
}

static gboolean
is_pressable (GtkWidget *widget)
{
  return GTK_IS_BUTTON (widget) || GTK_IS_CHECK_BUTTON (widget) || GTK_IS_EXPANDER (widget) ||
         gtk_widget_get_css_name (widget) == g_intern_static_string ("modelbutton");
}

static gboolean
has_id (GtkWidget *widget, const char *id)
{
  return g_strcmp0 (gtk_buildable_get_buildable_id (GTK_BUILDABLE (widget)), id) == 0 ||
         g_strcmp0 (gtk_widget_get_name (widget), id) == 0;
}

static gboolean
has_words (GtkWidget *widget, const char *words)
{
  if (GTK_IS_LABEL (widget))
    return g_str_equal (gtk_label_get_text (GTK_LABEL (widget)), words);
  return has_accessible_label (widget, words) ||
         g_strcmp0 (gtk_widget_get_tooltip_text (widget), words) == 0;
}

static GtkWidget *
control_of (GtkWidget *widget)
{
  if (!GTK_IS_LABEL (widget))
    return widget;
  for (GtkWidget *above = widget; above != NULL && !GTK_IS_POPOVER (above);
       above = gtk_widget_get_parent (above)) {
    GtkWidget *parent = gtk_widget_get_parent (above);

    if (GTK_IS_EXPANDER (above) && gtk_expander_get_label_widget (GTK_EXPANDER (above)) != widget)
      break;
    if (is_pressable (above) || GTK_IS_LIST_BOX_ROW (above))
      return GTK_IS_MENU_BUTTON (parent) ? parent : above;
  }

  GtkWidget *named = gtk_label_get_mnemonic_widget (GTK_LABEL (widget));

  return named != NULL ? named : widget;
}

/* Returns the first control; `label` gets the first label that belongs to none. */
static GtkWidget *
search (GtkWidget *widget, gboolean (*matches) (GtkWidget *, const char *), const char *what,
        GtkWidget **label)
{
  if (!shows (widget))
    return NULL;
  if (matches (widget, what)) {
    GtkWidget *control = matches == has_id ? widget : control_of (widget);

    if (matches == has_id || !(GTK_IS_LABEL (control) || GTK_IS_WINDOW (control)))
      return control;
    if (*label == NULL)
      *label = control;
  }
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child)) {
    GtkWidget *found = search (child, matches, what, label);

    if (found != NULL)
      return found;
  }
  return NULL;
}

GtkWidget *
tb_widgets_find (GtkWidget *root, const char *what)
{
  GtkWidget *label = NULL;
  GtkWidget *found = search (root, has_id, what, &label);

  if (found == NULL)
    found = search (root, has_words, what, &label);
  return found != NULL ? found : label;
}

GtkWidget *
tb_widgets_find_type (GtkWidget *root, GType type)
{
  if (!shows (root))
    return NULL;
  if (G_TYPE_CHECK_INSTANCE_TYPE (root, type))
    return root;
  for (GtkWidget *child = gtk_widget_get_first_child (root); child != NULL;
       child = gtk_widget_get_next_sibling (child)) {
    GtkWidget *found = tb_widgets_find_type (child, type);

    if (found != NULL)
      return found;
  }
  return NULL;
}

static char *
own_text (GtkWidget *widget)
{
  char *text = NULL;

  if (GTK_IS_LABEL (widget))
    text = g_strdup (gtk_label_get_text (GTK_LABEL (widget)));
  else if (GTK_IS_TEXT (widget) || GTK_IS_INSCRIPTION (widget))
    g_object_get (widget, "text", &text, NULL);
  else if (GTK_IS_TEXT_VIEW (widget))
    g_object_get (gtk_text_view_get_buffer (GTK_TEXT_VIEW (widget)), "text", &text, NULL);
  return text;
}

void
tb_widgets_collect_text (GtkWidget *root, GString *text)
{
  if (!shows (root))
    return;

  g_autofree char *own = own_text (root);

  if (own != NULL && *own != '\0')
    g_string_append_printf (text, text->len > 0 ? "\n%s" : "%s", own);
  for (GtkWidget *child = gtk_widget_get_first_child (root); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    tb_widgets_collect_text (child, text);
}

/* What holds a value, which is no name. */
static gboolean
is_field (GtkWidget *widget)
{
  return GTK_IS_EDITABLE (widget) || GTK_IS_TEXT_VIEW (widget) || GTK_IS_DROP_DOWN (widget) ||
         GTK_IS_SWITCH (widget) || GTK_IS_SCALE (widget);
}

static gboolean
is_named (GtkWidget *widget)
{
  g_autoptr (GList) labels = gtk_widget_list_mnemonic_labels (widget);
  g_autoptr (GString) words = g_string_new (NULL);

  /* A button that is hidden may get its words only when it is shown. */
  if (is_pressable (widget) && !gtk_widget_is_visible (widget) &&
      tb_widgets_find_type (widget, GTK_TYPE_IMAGE) == NULL)
    return TRUE;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (!is_field (widget))
      tb_widgets_collect_text (child, words);
  return words->len > 0 || labels != NULL || gtk_widget_get_tooltip_text (widget) != NULL ||
         ADW_IS_PREFERENCES_ROW (widget) ||
         gtk_test_accessible_has_relation (GTK_ACCESSIBLE (widget),
                                           GTK_ACCESSIBLE_RELATION_LABELLED_BY) ||
         (gtk_test_accessible_has_property (GTK_ACCESSIBLE (widget),
                                            GTK_ACCESSIBLE_PROPERTY_LABEL) &&
          !has_accessible_label (widget, ""));
}

void
tb_widgets_collect_nameless (GtkWidget *root, TbWidgetScope scope, GString *list)
{
  gboolean whole = is_field (root) || GTK_IS_MENU_BUTTON (root) || ADW_IS_SPLIT_BUTTON (root);

  if ((scope == TB_WIDGETS_SHOWING && !shows (root)) || GTK_IS_WINDOW_CONTROLS (root))
    return;
  if ((whole || is_pressable (root)) && !is_named (root)) {
    for (GtkWidget *above = root; above != NULL; above = gtk_widget_get_parent (above)) {
      const char *id = gtk_buildable_get_buildable_id (GTK_BUILDABLE (above));

      if (above == root || g_str_has_prefix (G_OBJECT_TYPE_NAME (above), "Tb"))
        g_string_append_printf (list, " %s (%s)", G_OBJECT_TYPE_NAME (above), id != NULL ? id : "");
    }
    g_string_append_c (list, '\n');
  }
  for (GtkWidget *child = gtk_widget_get_first_child (root); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (!whole || (GTK_IS_POPOVER (child) && !GTK_IS_DROP_DOWN (root)))
      tb_widgets_collect_nameless (child, scope, list);
}
