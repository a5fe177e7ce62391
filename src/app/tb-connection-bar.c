#include "app/tb-connection-bar.h"

#include "app/widgets/tb-tone.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "core/tb-text.h"
#include "jobs/tb-scan.h"

struct _TbConnectionBar {
  GtkBox parent_instance;
  GtkWidget *choices, *state, *auto_scan_box;
  GtkEditable *port;
  GMenu *ports;
  GtkDropDown *reader, *rate;
  GtkMenuButton *line;
  GtkCheckButton *has_address;
  GtkSpinButton *address;
  GtkButton *connect;
  GtkImage *state_icon;
  GtkLabel *state_label;
  GtkSwitch *auto_scan;
  TbConnection *connection;
  GArray *bauds;      /* for each row of `rate`; 0 for the first */
  char *suggested;    /* the port that was filled in unasked */
  gboolean switching; /* auto-scan is being switched, so the reader's word on it is out of date */
};

G_DEFINE_FINAL_TYPE (TbConnectionBar, tb_connection_bar, GTK_TYPE_BOX)

static const TbProtocol *
chosen_reader (TbConnectionBar *self)
{
  guint row = gtk_drop_down_get_selected (self->reader);

  return row > 0 && row != GTK_INVALID_LIST_POSITION ? tb_protocols[row - 1] : NULL;
}

static guint
chosen_baud (TbConnectionBar *self)
{
  guint row = gtk_drop_down_get_selected (self->rate);

  return row < self->bauds->len ? g_array_index (self->bauds, guint, row) : 0;
}

static int
chosen_address (TbConnectionBar *self)
{
  const TbProtocol *protocol = chosen_reader (self);

  if (!gtk_check_button_get_active (self->has_address) || (protocol && !protocol->addressed))
    return -1;
  return gtk_spin_button_get_value_as_int (self->address);
}

static const TbReaderInfo *
connected_reader (TbConnectionBar *self)
{
  TbSession *session = self->connection ? tb_connection_get_session (self->connection) : NULL;

  return session != NULL ? tb_session_get_info (session) : NULL;
}

static void
update_line (TbConnectionBar *self)
{
  const TbReaderInfo *info = connected_reader (self);
  const TbProtocol *protocol = info != NULL ? info->protocol : chosen_reader (self);
  guint baud = info != NULL ? info->baud : chosen_baud (self);
  int address = info != NULL && protocol->addressed ? info->address : chosen_address (self);
  g_autoptr (GString) text = g_string_new (NULL);

  if (baud == 0 && protocol == NULL)
    g_string_append (text, _ ("Any rate"));
  else
    g_string_printf (text, _ ("%u baud"), baud != 0 ? baud : protocol->baud);
  if (address >= 0) {
    g_string_append (text, " · ");
    g_string_append_printf (text, _ ("address %d"), address);
  }
  gtk_menu_button_set_label (self->line, text->str);
  gtk_widget_set_sensitive (GTK_WIDGET (self->has_address),
                            protocol == NULL || protocol->addressed);
}

/* Keeps the list in order, and returns the rate's row. */
static guint
offer_rate (TbConnectionBar *self, guint baud)
{
  guint row = 0;

  while (row < self->bauds->len && g_array_index (self->bauds, guint, row) < baud)
    row++;
  if (row == self->bauds->len || g_array_index (self->bauds, guint, row) != baud) {
    g_autofree char *text = baud > 0 ? g_strdup_printf ("%u", baud) : g_strdup (_ ("Factory rate"));

    g_array_insert_val (self->bauds, row, baud);
    gtk_string_list_splice (GTK_STRING_LIST (gtk_drop_down_get_model (self->rate)), row, 0,
                            (const char *const[]){ text, NULL });
  }
  return row;
}

static void
show_target (TbConnectionBar *self)
{
  const TbTarget *target = tb_connection_get_target (self->connection);
  guint row = 0;

  for (guint i = 0; tb_protocols[i] != NULL; i++)
    if (tb_protocols[i] == target->protocol)
      row = i + 1;
  gtk_editable_set_text (self->port, target->port != NULL ? target->port : "");
  gtk_drop_down_set_selected (self->reader, row);
  gtk_drop_down_set_selected (self->rate, offer_rate (self, target->baud));
  gtk_check_button_set_active (self->has_address, target->address >= 0);
  gtk_spin_button_set_value (self->address, MAX (target->address, 0));
}

static void
show_state (TbConnectionBar *self, TbTone tone, const char *text)
{
  tb_tone_apply (tone, self->state);
  gtk_image_set_from_icon_name (self->state_icon, tb_tone_icon_name (tone));
  gtk_widget_set_visible (GTK_WIDGET (self->state_icon), tone != TB_TONE_PLAIN);
  gtk_label_set_text (self->state_label, text);
}

static void
update (TbConnectionBar *self)
{
  TbConnectionState state = tb_connection_get_state (self->connection);
  const TbReaderInfo *info = connected_reader (self);
  gboolean closed = state == TB_CONNECTION_OFF || state == TB_CONNECTION_LOST;

  if (!closed && (gtk_widget_get_state_flags (self->choices) & GTK_STATE_FLAG_FOCUS_WITHIN))
    gtk_widget_grab_focus (GTK_WIDGET (self->connect));
  gtk_widget_set_sensitive (self->choices, closed);
  gtk_button_set_label (self->connect, closed ? _ ("_Connect") : _ ("Dis_connect"));
  tb_widget_set_class (GTK_WIDGET (self->connect), "suggested-action", closed);
  gtk_widget_set_visible (self->auto_scan_box, info != NULL && info->protocol == &tb_protocol_ls68);
  update_line (self);
  if (info == NULL) {
    show_state (self, state == TB_CONNECTION_LOST ? TB_TONE_ERROR : TB_TONE_PLAIN,
                state == TB_CONNECTION_LOST ? _ ("Connection lost")
                : closed                    ? _ ("Not connected")
                                            : _ ("Connecting…"));
    return;
  }

  g_autofree char *identity = tb_hex (info->identity, info->identity_size);
  g_autofree char *text =
      g_strjoin (" · ", _ (info->protocol->label), info->identity_size ? identity : NULL, NULL);

  show_state (self, TB_TONE_GOOD, text);
  self->switching = self->switching && tb_connection_is_busy (self->connection);
  if (!self->switching)
    gtk_switch_set_active (self->auto_scan, info->auto_scan != TB_SWITCH_OFF);
}

static void
on_connection_changed (TbConnectionBar *self)
{
  if (tb_connection_get_state (self->connection) == TB_CONNECTION_OPENING)
    show_target (self);
  update (self);
}

static gboolean
switch_auto_scan (TbJob *job, gpointer on, GError **error)
{
  return tb_scan_set_auto (job, GPOINTER_TO_INT (on), error);
}

static void
on_auto_scan_switched (TbConnectionBar *self)
{
  const TbReaderInfo *info = connected_reader (self);
  gboolean on = gtk_switch_get_active (self->auto_scan);

  if (info == NULL || (!self->switching && on == (info->auto_scan != TB_SWITCH_OFF)))
    return;
  self->switching = TRUE;
  tb_connection_run_chore (self->connection, switch_auto_scan, GINT_TO_POINTER (on));
}

static void
offer_port (TbConnectionBar *self, const char *label, const char *port)
{
  g_auto (GStrv) parts = g_strsplit (label, "_", -1);
  g_autofree char *without_mnemonic = g_strjoinv ("__", parts);
  g_autoptr (GMenuItem) item = g_menu_item_new (without_mnemonic, NULL);

  g_menu_item_set_action_and_target (item, "bar.port", "s", port);
  g_menu_append_item (self->ports, item);
}

static void
on_ports_changed (TbConnectionBar *self)
{
  GPtrArray *ports = tb_connection_get_ports (self->connection);
  const char *typed = gtk_editable_get_text (self->port);
  const char *likeliest = "";

  g_menu_remove_all (self->ports);
  for (guint i = 0; i < ports->len; i++) {
    const TbPort *port = ports->pdata[i];
    g_autofree char *label = g_strjoin (" · ", port->path, port->description, NULL);
    g_autofree char *valid = g_utf8_make_valid (label, -1);

    offer_port (self, valid, port->path);
    if (port->usb_id != NULL && *likeliest == '\0')
      likeliest = port->path;
  }
  if (ports->len == 0)
    g_menu_append (self->ports, _ ("No serial port was found"), "bar.none");
  if (tb_connection_get_state (self->connection) == TB_CONNECTION_OFF &&
      (*typed == '\0' || g_strcmp0 (typed, self->suggested) == 0)) {
    g_free (self->suggested);
    self->suggested = g_strdup (likeliest);
    gtk_editable_set_text (self->port, likeliest);
  }
}

static void
choose_port (GtkWidget *widget, const char *action, GVariant *port)
{
  TbConnectionBar *self = TB_CONNECTION_BAR (widget);

  gtk_editable_set_text (self->port, g_variant_get_string (port, NULL));
  gtk_widget_grab_focus (GTK_WIDGET (self->port));
  gtk_editable_set_position (self->port, -1);
}

gboolean
tb_connection_bar_connect (TbConnectionBar *self)
{
  g_autofree char *port = g_strstrip (tb_text_narrow (gtk_editable_get_text (self->port)));

  if (*port == '\0') {
    gtk_widget_grab_focus (GTK_WIDGET (self->port));
    return FALSE;
  }
  gtk_spin_button_update (self->address);
  tb_connection_open (self->connection, &(TbTarget){ port, chosen_reader (self), chosen_baud (self),
                                                     chosen_address (self) });
  return TRUE;
}

void
tb_connection_bar_start (TbConnectionBar *self, TbConnection *connection)
{
  self->connection = g_object_ref (connection);
  g_object_connect (connection, "swapped-object-signal::changed", on_connection_changed, self,
                    "swapped-object-signal::info-changed", update, self,
                    "swapped-object-signal::ports-changed", on_ports_changed, self, NULL);
  show_target (self);
  update (self);
}

static void
tb_connection_bar_finalize (GObject *object)
{
  TbConnectionBar *self = TB_CONNECTION_BAR (object);

  g_clear_object (&self->connection);
  g_array_unref (self->bauds);
  g_free (self->suggested);
  G_OBJECT_CLASS (tb_connection_bar_parent_class)->finalize (object);
}

static void
tb_connection_bar_class_init (TbConnectionBarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tb_connection_bar_finalize;
  gtk_widget_class_install_action (widget_class, "bar.port", "s", choose_port);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/window/connection-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, TbConnectionBar, choices);
  gtk_widget_class_bind_template_child (widget_class, TbConnectionBar, port);
  gtk_widget_class_bind_template_child (widget_class, TbConnectionBar, ports);
  gtk_widget_class_bind_template_child (widget_class, TbConnectionBar, reader);
  gtk_widget_class_bind_template_child (widget_class, TbConnectionBar, line);
  gtk_widget_class_bind_template_child (widget_class, TbConnectionBar, rate);
  gtk_widget_class_bind_template_child (widget_class, TbConnectionBar, has_address);
  gtk_widget_class_bind_template_child (widget_class, TbConnectionBar, address);
  gtk_widget_class_bind_template_child (widget_class, TbConnectionBar, connect);
  gtk_widget_class_bind_template_child (widget_class, TbConnectionBar, state);
  gtk_widget_class_bind_template_child (widget_class, TbConnectionBar, state_icon);
  gtk_widget_class_bind_template_child (widget_class, TbConnectionBar, state_label);
  gtk_widget_class_bind_template_child (widget_class, TbConnectionBar, auto_scan_box);
  gtk_widget_class_bind_template_child (widget_class, TbConnectionBar, auto_scan);
  gtk_widget_class_bind_template_callback (widget_class, update_line);
  gtk_widget_class_bind_template_callback (widget_class, tb_connection_bar_connect);
  gtk_widget_class_bind_template_callback (widget_class, on_auto_scan_switched);
}

static void
tb_connection_bar_init (TbConnectionBar *self)
{
  self->bauds = g_array_new (FALSE, FALSE, sizeof (guint));
  gtk_widget_init_template (GTK_WIDGET (self));
  offer_rate (self, 0);
  for (const TbProtocol *const *protocol = tb_protocols; *protocol != NULL; protocol++) {
    gtk_string_list_append (GTK_STRING_LIST (gtk_drop_down_get_model (self->reader)),
                            _ ((*protocol)->label));
    for (const guint *baud = (*protocol)->bauds; *baud != 0; baud++)
      offer_rate (self, *baud);
  }
}
