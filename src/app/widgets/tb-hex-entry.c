#include "app/widgets/tb-hex-entry.h"

#include "app/widgets/tb-tone.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"

#define WIDEST 47 /* characters: sixteen spaced bytes */

struct _TbHexEntry {
  GtkEntry parent_instance;
  guint size;
  char *what;
};

enum {
  PROP_SIZE = 1,
  PROP_WHAT,
};

G_DEFINE_FINAL_TYPE (TbHexEntry, tb_hex_entry, GTK_TYPE_ENTRY)

void
tb_entry_set_problem (GtkEntry *entry, const char *problem, int bad_at)
{
  const char *text = gtk_editable_get_text (GTK_EDITABLE (entry));
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();

  if (problem == NULL && !gtk_widget_has_css_class (GTK_WIDGET (entry), "error"))
    return;
  if (problem != NULL && bad_at >= 0 && *text != '\0') {
    const char *bad = g_utf8_offset_to_pointer (text, MIN (bad_at, g_utf8_strlen (text, -1) - 1));
    PangoAttribute *underline = pango_attr_underline_new (PANGO_UNDERLINE_ERROR);

    underline->start_index = bad - text;
    underline->end_index = g_utf8_next_char (bad) - text;
    pango_attr_list_insert (attributes, underline);
  }
  gtk_entry_set_attributes (entry, attributes);
  tb_widget_set_class (GTK_WIDGET (entry), "error", problem != NULL);
  gtk_entry_set_icon_from_icon_name (entry, GTK_ENTRY_ICON_SECONDARY,
                                     problem != NULL ? tb_tone_icon_name (TB_TONE_ERROR) : NULL);
  if (problem != NULL)
    gtk_entry_set_icon_tooltip_text (entry, GTK_ENTRY_ICON_SECONDARY, problem);
  gtk_accessible_update_state (
      GTK_ACCESSIBLE (entry), GTK_ACCESSIBLE_STATE_INVALID,
      problem != NULL ? GTK_ACCESSIBLE_INVALID_TRUE : GTK_ACCESSIBLE_INVALID_FALSE, -1);
  gtk_accessible_update_property (GTK_ACCESSIBLE (entry), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  problem != NULL ? problem : "", -1);
}

GBytes *
tb_hex_entry_get_bytes (TbHexEntry *entry, GError **error)
{
  const char *text = gtk_editable_get_text (GTK_EDITABLE (entry));
  g_autoptr (GError) problem = NULL;
  guint bad_at = 0;
  g_autoptr (GBytes) bytes = tb_hex_parse_at (text, &bad_at, &problem);

  if (bytes != NULL && entry->size > 0) {
    g_autofree guint8 *exact = g_malloc (entry->size);

    tb_hex_parse_exact (text, exact, entry->size,
                        entry->what != NULL ? entry->what : _ ("The value"), &problem);
  }
  tb_entry_set_problem (GTK_ENTRY (entry), problem != NULL ? problem->message : NULL,
                        bytes == NULL ? (int) bad_at : -1);
  if (problem == NULL)
    return g_steal_pointer (&bytes);
  g_propagate_error (error, g_steal_pointer (&problem));
  return NULL;
}

gboolean
tb_hex_entry_read (TbHexEntry *entry, guint8 *bytes, GError **error)
{
  g_autoptr (GBytes) parsed = tb_hex_entry_get_bytes (entry, error);

  if (parsed != NULL && entry->size > 0)
    memcpy (bytes, g_bytes_get_data (parsed, NULL), entry->size);
  return parsed != NULL;
}

gboolean
tb_hex_entry_is_empty (TbHexEntry *entry)
{
  const char *text = gtk_editable_get_text (GTK_EDITABLE (entry));

  return text[strspn (text, " \t")] == '\0';
}

/* Whether more digits would make it right, so that it is too early to complain. */
static gboolean
is_unfinished (TbHexEntry *self)
{
  const char *text = gtk_editable_get_text (GTK_EDITABLE (self));
  g_autofree char *longer = g_strconcat (text, "0", NULL);
  g_autoptr (GBytes) bytes = tb_hex_parse (text, NULL);

  if (bytes != NULL)
    return g_bytes_get_size (bytes) < self->size;
  bytes = tb_hex_parse (longer, NULL);
  return bytes != NULL && (self->size == 0 || g_bytes_get_size (bytes) <= self->size);
}

static void
check (TbHexEntry *self)
{
  gboolean typing = gtk_widget_get_state_flags (GTK_WIDGET (self)) & GTK_STATE_FLAG_FOCUS_WITHIN;

  if (tb_hex_entry_is_empty (self) || (typing && is_unfinished (self))) {
    tb_entry_set_problem (GTK_ENTRY (self), NULL, -1);
  } else {
    g_autoptr (GBytes) bytes G_GNUC_UNUSED = tb_hex_entry_get_bytes (self, NULL);
  }
}

static void
tb_hex_entry_state_flags_changed (GtkWidget *widget, GtkStateFlags before)
{
  GTK_WIDGET_CLASS (tb_hex_entry_parent_class)->state_flags_changed (widget, before);
  if (gtk_widget_get_mapped (widget) &&
      (before & ~gtk_widget_get_state_flags (widget) & GTK_STATE_FLAG_FOCUS_WITHIN))
    check (TB_HEX_ENTRY (widget));
}

void
tb_hex_entry_set_size (TbHexEntry *entry, guint size)
{
  int width = MIN ((int) size * 3 - 1, WIDEST);

  entry->size = size;
  if (size > 0) {
    gtk_editable_set_width_chars (GTK_EDITABLE (entry), MIN (width, WIDEST / 2) + 1);
    gtk_editable_set_max_width_chars (GTK_EDITABLE (entry), width + 1);
  }
  check (entry);
}

void
tb_hex_entry_set_bytes (TbHexEntry *entry, const guint8 *bytes, gsize size)
{
  g_autofree char *text = tb_hex_spaced (bytes, size);

  gtk_editable_set_text (GTK_EDITABLE (entry), text);
}

static void
tb_hex_entry_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  if (id == PROP_SIZE)
    g_value_set_uint (value, TB_HEX_ENTRY (object)->size);
  else
    g_value_set_string (value, TB_HEX_ENTRY (object)->what);
}

static void
tb_hex_entry_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  TbHexEntry *self = TB_HEX_ENTRY (object);

  if (id == PROP_SIZE) {
    tb_hex_entry_set_size (self, g_value_get_uint (value));
  } else {
    g_free (self->what);
    self->what = g_value_dup_string (value);
  }
}

static void
tb_hex_entry_finalize (GObject *object)
{
  g_free (TB_HEX_ENTRY (object)->what);
  G_OBJECT_CLASS (tb_hex_entry_parent_class)->finalize (object);
}

static void
tb_hex_entry_class_init (TbHexEntryClass *class)
{
  GObjectClass *object_class = G_OBJECT_CLASS (class);

  object_class->get_property = tb_hex_entry_get_property;
  object_class->set_property = tb_hex_entry_set_property;
  object_class->finalize = tb_hex_entry_finalize;
  GTK_WIDGET_CLASS (class)->state_flags_changed = tb_hex_entry_state_flags_changed;
  g_object_class_install_property (
      object_class, PROP_SIZE,
      g_param_spec_uint ("size", NULL, NULL, 0, G_MAXUINT16, 0, G_PARAM_READWRITE));
  g_object_class_install_property (
      object_class, PROP_WHAT, g_param_spec_string ("what", NULL, NULL, NULL, G_PARAM_READWRITE));
}

static void
tb_hex_entry_init (TbHexEntry *self)
{
  gtk_widget_add_css_class (GTK_WIDGET (self), "monospace");
  gtk_entry_set_input_hints (GTK_ENTRY (self),
                             GTK_INPUT_HINT_NO_SPELLCHECK | GTK_INPUT_HINT_NO_EMOJI);
  g_signal_connect (self, "changed", G_CALLBACK (check), NULL);
}

GtkWidget *
tb_hex_entry_new (guint size, const char *what)
{
  return g_object_new (TB_TYPE_HEX_ENTRY, "size", size, "what", what, NULL);
}
