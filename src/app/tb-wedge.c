#include "app/tb-wedge.h"

#define SHORTEST 6 /* characters in an ID */
#define LONGEST 256
#define FAST_MS 35 /* between keys, on average: quicker than fingers */
#define BURST_END_MS 150
#define LINE_END_MS 1000

typedef struct {
  GtkWindow *window;
  TbTabs *tabs;
  GString *line;
  guint32 first, last; /* when its keys came, in milliseconds */
  GtkEditable *entry;  /* weak: the guarded entry that they went into, or NULL */
  char *before;        /* its text before them */
  guint pause;
} Wedge;

static void
forget (Wedge *wedge)
{
  g_string_truncate (wedge->line, 0);
  g_clear_weak_pointer (&wedge->entry);
  g_clear_pointer (&wedge->before, g_free);
  g_clear_handle_id (&wedge->pause, g_source_remove);
}

static void
wedge_free (gpointer data)
{
  Wedge *wedge = data;

  forget (wedge);
  g_string_free (wedge->line, TRUE);
  g_free (wedge);
}

static gboolean
is_burst (const Wedge *wedge)
{
  return wedge->line->len >= SHORTEST && wedge->last - wedge->first <= FAST_MS * wedge->line->len;
}

static void
replace_text (GtkEditable *entry, const char *text)
{
  gtk_editable_set_text (entry, text);
  gtk_editable_set_position (entry, -1);
}

/* TRUE where the line was a reader's, so that its Enter must not press whatever has the focus. */
static gboolean
end_line (Wedge *wedge)
{
  TbPage *page = tb_tabs_get_current (wedge->tabs);
  gboolean (*typed) (TbPage *, const char *) = TB_PAGE_GET_CLASS (page)->typed;
  gboolean burst = is_burst (wedge), taken = FALSE;
  g_autofree char *line = g_strdup (wedge->line->str);
  g_autofree char *before = g_steal_pointer (&wedge->before);
  g_autoptr (GtkEditable) entry = wedge->entry != NULL ? g_object_ref (wedge->entry) : NULL;

  forget (wedge);
  if (entry == NULL)
    return (strlen (line) >= SHORTEST && typed != NULL && typed (page, line)) || burst;
  if (burst && typed != NULL) {
    g_autofree char *after = g_strdup (gtk_editable_get_text (entry));

    replace_text (entry, before);
    taken = typed (page, line);
    if (!taken)
      replace_text (entry, after);
  }
  return taken;
}

/* Some readers send no Enter. */
static gboolean
on_pause (gpointer user_data)
{
  Wedge *wedge = user_data;

  wedge->pause = 0;
  if (is_burst (wedge))
    end_line (wedge);
  return G_SOURCE_REMOVE;
}

static GtkEditable *
guarded_entry (GtkWidget *focus)
{
  for (GtkWidget *widget = focus; widget != NULL; widget = gtk_widget_get_parent (widget))
    if (GTK_IS_EDITABLE (widget) && gtk_widget_has_css_class (widget, "wedge-guard"))
      return GTK_EDITABLE (widget);
  return NULL;
}

static gboolean
takes_text (GtkWidget *focus)
{
  return GTK_IS_EDITABLE (focus) ||
         (GTK_IS_TEXT_VIEW (focus) && gtk_text_view_get_editable (GTK_TEXT_VIEW (focus)));
}

static gboolean
on_key (GtkEventController *controller, guint key, guint code, GdkModifierType state, Wedge *wedge)
{
  GtkWidget *focus = gtk_window_get_focus (wedge->window);
  GtkEditable *entry = guarded_entry (focus);
  gunichar character = gdk_keyval_to_unicode (key);
  guint32 now = gtk_event_controller_get_current_event_time (controller);

  if (now == GDK_CURRENT_TIME)
    now = (guint32) (g_get_monotonic_time () / 1000);
  if (now - wedge->last > (entry != NULL ? BURST_END_MS : LINE_END_MS) || entry != wedge->entry ||
      wedge->line->len > LONGEST)
    forget (wedge);
  if ((state & (GDK_CONTROL_MASK | GDK_ALT_MASK)) || (entry == NULL && takes_text (focus)))
    return GDK_EVENT_PROPAGATE;
  if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter || (key == GDK_KEY_Tab && is_burst (wedge)))
    return end_line (wedge);
  if (!g_unichar_isprint (character) || (character == ' ' && wedge->line->len == 0))
    return GDK_EVENT_PROPAGATE;

  /* A space within a reader's line must not press the button that has the focus. */
  gboolean swallow = entry == NULL && character == ' ' && now - wedge->last <= FAST_MS;

  if (wedge->line->len == 0) {
    wedge->first = now;
    g_set_weak_pointer (&wedge->entry, entry);
    wedge->before = entry != NULL ? g_strdup (gtk_editable_get_text (entry)) : NULL;
  }
  wedge->last = now;
  g_string_append_unichar (wedge->line, character);
  g_clear_handle_id (&wedge->pause, g_source_remove);
  /* After any keys that are waiting, however late the main loop is. */
  wedge->pause = g_timeout_add_full (G_PRIORITY_LOW, BURST_END_MS, on_pause, wedge, NULL);
  return swallow;
}

void
tb_wedge_attach (GtkWindow *window, TbTabs *tabs)
{
  GtkEventController *keys = gtk_event_controller_key_new ();
  Wedge *wedge = g_new0 (Wedge, 1);

  wedge->window = window;
  wedge->tabs = tabs;
  wedge->line = g_string_new (NULL);
  gtk_event_controller_set_name (keys, TB_WEDGE_NAME);
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  g_object_set_data_full (G_OBJECT (keys), TB_WEDGE_NAME, wedge, wedge_free);
  g_signal_connect (keys, "key-pressed", G_CALLBACK (on_key), wedge);
  g_signal_connect_swapped (window, "unrealize", G_CALLBACK (forget), wedge);
  gtk_widget_add_controller (GTK_WIDGET (window), keys);
}
