#include "app/inspect/tb-command-form.h"

#include "app/widgets/tb-hex-entry.h"
#include "core/tb-hex.h"
#include "protocol/inspect/tb-masker.h"
#include "protocol/tb-explain.h"
#include "protocol/tb-framing.h"

typedef struct {
  const TbField *field;
  GtkWidget *label, *input;
} Input;

struct _TbCommandForm {
  GtkBox parent;
  GtkLabel *heading, *effect, *help, *preview, *reply;
  GtkGrid *fields;
  const TbProtocol *protocol;
  const TbCommand *command;
  int address;
  Input inputs[TB_PARTS_MAX];
  guint n_inputs;
  GHashTable *carried; /* by field name: what goes on from one command to the next */
  TbMessage *request;
};

G_DEFINE_FINAL_TYPE (TbCommandForm, tb_command_form, GTK_TYPE_BOX)

static gboolean
is_bytes (const TbField *field)
{
  return field->type == TB_FIELD_BYTES || field->type == TB_FIELD_REVERSED;
}

static const char *
text_of (const Input *input)
{
  if (input->field->type == TB_FIELD_CHOICE)
    return input->field->choices[gtk_drop_down_get_selected (GTK_DROP_DOWN (input->input))].name;
  return gtk_editable_get_text (GTK_EDITABLE (input->input));
}

static void
set_text (const Input *input, const char *text)
{
  const TbChoice *choices = input->field->choices;

  if (choices == NULL)
    gtk_editable_set_text (GTK_EDITABLE (input->input), text);
  for (guint i = 0; choices != NULL && choices[i].name != NULL; i++)
    if (g_str_equal (choices[i].name, text))
      gtk_drop_down_set_selected (GTK_DROP_DOWN (input->input), i);
}

static void
carry (TbCommandForm *self, const TbField *field, const char *text)
{
  static const char *const names[] = { "addressing", "sector", "block",   "key-type", "key",
                                       "page",       "bank",   "chip-id", NULL };

  if (g_strv_contains (names, field->name) || field->type == TB_FIELD_REVERSED)
    g_hash_table_insert (self->carried, (char *) field->name, g_strdup (text));
}

static gboolean
applies (TbCommandForm *self, const TbField *field)
{
  for (const Input *input = self->inputs; input < self->inputs + self->n_inputs; input++)
    if (g_strcmp0 (field->when, input->field->name) == 0)
      return g_str_equal (text_of (input),
                          tb_field_find_choice (input->field, field->when_is)->name);
  return TRUE;
}

static void
show_effect (TbCommandForm *self)
{
  const char *consequence = self->command->consequence ? _ (self->command->consequence) : NULL;
  TbEffect effect = self->request != NULL ? tb_message_effect (self->request, &consequence)
                                          : self->command->effect;
  const char *words = effect & TB_EFFECT_FORBIDDEN      ? _ ("Not allowed")
                      : effect & TB_EFFECT_IRREVERSIBLE ? _ ("Irreversible")
                      : effect & TB_EFFECT_CHANGES      ? _ ("Writes")
                      : self->command->undocumented     ? _ ("Undocumented")
                                                        : NULL;
  gboolean grave = (effect & (TB_EFFECT_FORBIDDEN | TB_EFFECT_IRREVERSIBLE)) != 0;
  g_autofree char *help =
      g_strjoin ("\n", _ (self->command->help), grave ? consequence : NULL, NULL);

  gtk_label_set_text (self->help, help);
  gtk_label_set_text (self->effect, words != NULL ? words : "");
  gtk_widget_set_visible (GTK_WIDGET (self->effect), words != NULL);
  tb_tone_apply (grave ? TB_TONE_ERROR : TB_TONE_WARNING, GTK_WIDGET (self->effect));
}

static void
mark_number (const Input *input)
{
  g_autoptr (GError) error = NULL;
  const TbField *field = input->field;
  gint64 number = 0;

  if (*text_of (input) != '\0')
    tb_number_parse (text_of (input), field->min, field->max, _ (field->label), &number, &error);
  tb_entry_set_problem (GTK_ENTRY (input->input), error != NULL ? error->message : NULL, -1);
}

static void
compose (TbCommandForm *self)
{
  g_autoptr (GError) error = NULL;
  TbArg args[TB_PARTS_MAX + 1] = { 0 }, *arg = args;

  for (const Input *input = self->inputs; input < self->inputs + self->n_inputs; input++) {
    gboolean used = applies (self, input->field);

    gtk_widget_set_visible (input->label, used);
    gtk_widget_set_visible (input->input, used);
    if (!is_bytes (input->field) && input->field->type != TB_FIELD_CHOICE)
      mark_number (input);
    if (used && *text_of (input) != '\0')
      *arg++ = (TbArg) TB_TEXT (input->field->name, text_of (input));
  }
  g_clear_pointer (&self->request, tb_message_free);
  self->request = tb_message_new_request (
      self->protocol, self->address >= 0 ? self->address : self->protocol->address, self->command,
      args, &error);

  g_autofree char *hex =
      self->request != NULL ? tb_hex_spaced (self->request->bytes, self->request->size) : NULL;

  gtk_label_set_text (self->preview, hex != NULL ? hex : error->message);
  tb_widget_set_class (GTK_WIDGET (self->preview), "monospace", hex != NULL);
  tb_widget_set_class (GTK_WIDGET (self->preview), "dim-label", hex == NULL);
  show_effect (self);
  g_signal_emit_by_name (self, "changed");
}

static void
send (TbCommandForm *self)
{
  gtk_widget_activate_action (GTK_WIDGET (self), "page.write", NULL);
}

static char *
hint_for (const TbField *field)
{
  guint8 preset[TB_FRAME_MAX];

  for (const TbField *later = field + 1; later->name != NULL; later++)
    if (g_strcmp0 (later->counted_by, field->name) == 0)
      return g_strdup (_ ("From the data"));
  if (field->has_preset && is_bytes (field))
    return tb_hex (memset (preset, (int) field->preset, field->size), field->size);
  if (field->has_preset)
    return g_strdup_printf ("%" G_GINT64_FORMAT, field->preset);
  if (!is_bytes (field))
    return g_strdup_printf (_ ("%lld to %lld"), (long long) field->min, (long long) field->max);
  if (field->size == 0)
    return g_strdup_printf (_ ("%u to %u bytes"), (guint) field->min, (guint) field->max);
  return g_strdup_printf (ngettext ("%u byte", "%u bytes", field->size), field->size);
}

static GtkWidget *
new_drop_down (const TbField *field)
{
  GtkStringList *labels = gtk_string_list_new (NULL);
  guint selected = 0;

  for (guint i = 0; field->choices[i].name != NULL; i++) {
    gtk_string_list_append (labels, _ (field->choices[i].label));
    if (field->has_preset && field->choices[i].value == field->preset)
      selected = i;
  }

  GtkWidget *drop_down = gtk_drop_down_new (G_LIST_MODEL (labels), NULL);

  gtk_drop_down_set_selected (GTK_DROP_DOWN (drop_down), selected);
  return drop_down;
}

static GtkWidget *
new_entry (TbCommandForm *self, const TbField *field)
{
  GtkWidget *entry = is_bytes (field) ? tb_hex_entry_new (0, _ (field->label)) : gtk_entry_new ();
  g_autofree char *hint = hint_for (field);

  g_object_set (entry, "placeholder-text", hint, "width-chars", 8, NULL);
  g_signal_connect_swapped (entry, "activate", G_CALLBACK (send), self);
  return entry;
}

static void
add_input (TbCommandForm *self, const TbField *field)
{
  gboolean is_choice = field->type == TB_FIELD_CHOICE;
  const char *carried = g_hash_table_lookup (self->carried, field->name);
  g_autofree char *name = g_strconcat ("field-", field->name, NULL);
  Input *input = &self->inputs[self->n_inputs];

  input->field = field;
  input->input = is_choice ? new_drop_down (field) : new_entry (self, field);
  input->label = g_object_new (GTK_TYPE_LABEL, "label", _ (field->label), "xalign", 0.0,
                               "mnemonic-widget", input->input, "tooltip-text", field->name, NULL);
  g_object_set (input->input, "hexpand", TRUE, "name", name, NULL);
  tb_widget_set_label (input->input, _ (field->label));
  if (carried != NULL)
    set_text (input, carried);
  g_signal_connect_swapped (input->input, is_choice ? "notify::selected" : "changed",
                            G_CALLBACK (compose), self);
  gtk_grid_attach (self->fields, input->label, 0, (int) self->n_inputs, 1, 1);
  gtk_grid_attach (self->fields, input->input, 1, (int) self->n_inputs++, 1, 1);
}

void
tb_command_form_set_command (TbCommandForm *self, const TbProtocol *protocol,
                             const TbCommand *command)
{
  g_autofree char *heading = g_strdup_printf ("%s · %s", _ (command->label), command->name);

  while (self->n_inputs > 0) {
    const Input *input = &self->inputs[--self->n_inputs];

    carry (self, input->field, text_of (input));
    g_signal_handlers_disconnect_by_data (input->input, self);
    gtk_grid_remove_row (self->fields, (int) self->n_inputs);
  }
  self->protocol = protocol;
  self->command = command;
  gtk_label_set_text (self->heading, heading);
  for (const TbField *field = command->request; field != NULL && field->name != NULL; field++)
    if (field->type != TB_FIELD_CONSTANT)
      add_input (self, field);
  tb_command_form_show_reply (self, NULL);
  compose (self);
}

void
tb_command_form_set_address (TbCommandForm *self, int address)
{
  self->address = address;
  compose (self);
}

void
tb_command_form_fill (TbCommandForm *self, const TbMessage *request)
{
  TbSpans masked = tb_request_stand_ins (request);

  for (const Input *input = self->inputs; input < self->inputs + self->n_inputs; input++) {
    const TbPart *part = tb_message_find_part (request, input->field->name);
    g_autofree char *text = part != NULL ? tb_message_part_text (request, part) : NULL;

    for (guint i = 0; part != NULL && i < masked.count; i++)
      if (masked.at[i].offset >= part->offset && masked.at[i].offset < part->offset + part->size)
        memset (text + (masked.at[i].offset - part->offset) * 2, '?', masked.at[i].size * 2);
    set_text (input, text != NULL ? text : "");
  }
}

const TbMessage *
tb_command_form_get_request (TbCommandForm *self)
{
  return self->request;
}

void
tb_command_form_show_reply (TbCommandForm *self, const TbMessage *reply)
{
  gtk_widget_set_visible (GTK_WIDGET (self->reply), reply != NULL);
  if (reply == NULL)
    return;

  g_autofree char *meaning = tb_explain_message (reply);
  g_autofree char *text = g_strdup_printf (_ ("Reply: %s"), meaning);

  gtk_label_set_text (self->reply, text);
  for (const TbPart *part = reply->parts; part < reply->parts + reply->n_parts; part++) {
    if (part->field != NULL) {
      g_autofree char *value = tb_message_part_text (reply, part);

      carry (self, part->field, value);
    }
  }
}

static void
finalize (GObject *object)
{
  TbCommandForm *self = TB_COMMAND_FORM (object);

  g_hash_table_unref (self->carried);
  g_clear_pointer (&self->request, tb_message_free);
  G_OBJECT_CLASS (tb_command_form_parent_class)->finalize (object);
}

static void
tb_command_form_class_init (TbCommandFormClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = finalize;
  g_signal_new ("changed", TB_TYPE_COMMAND_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/inspect/command-form.ui");
  gtk_widget_class_bind_template_child (widget_class, TbCommandForm, heading);
  gtk_widget_class_bind_template_child (widget_class, TbCommandForm, effect);
  gtk_widget_class_bind_template_child (widget_class, TbCommandForm, help);
  gtk_widget_class_bind_template_child (widget_class, TbCommandForm, fields);
  gtk_widget_class_bind_template_child (widget_class, TbCommandForm, preview);
  gtk_widget_class_bind_template_child (widget_class, TbCommandForm, reply);
}

static void
tb_command_form_init (TbCommandForm *self)
{
  self->address = -1;
  self->carried = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);
  gtk_widget_init_template (GTK_WIDGET (self));
}
