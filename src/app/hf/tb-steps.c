#include "app/hf/tb-steps.h"

#include "app/widgets/tb-hex-entry.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/hf/tb-hf.h"

#define FIELDS_MAX 10
#define LONG_FIELD 8 /* bytes; longer ones take a whole row of the form */

typedef struct {
  const TbField *field;
  GtkWidget *widget; /* a drop-down, spin button or hex entry */
} Control;

struct _TbSteps {
  GtkBox parent_instance;
  TbPage *page;
  GArray *controls;
};

G_DEFINE_FINAL_TYPE (TbSteps, tb_steps, GTK_TYPE_BOX)

static guint sent_signal;

/* Numbers that people know in hex. */
static const char *const hex_numbers[] = { "afi", "dsfid", "chip-id", "key-id", NULL };
/* What a reply gives to later steps. Data is not among them: a trailer reads with its keys as
 * zeros, and must not be written back so. */
static const char *const carried[] = { "uid", "chip-id", NULL };

static const TbCommand *
command_of (const TbStep *step)
{
  return tb_protocol_command (&tb_protocol_ls68, step->command);
}

static const Control *
find_control (TbSteps *self, const char *name)
{
  for (guint i = 0; i < self->controls->len; i++)
    if (g_str_equal (g_array_index (self->controls, Control, i).field->name, name))
      return &g_array_index (self->controls, Control, i);
  return NULL;
}

static const TbChoice *
chosen (const Control *control)
{
  return &control->field->choices[gtk_drop_down_get_selected (GTK_DROP_DOWN (control->widget))];
}

/* Whether the user supplies `field`, rather than the button or the encoder. */
static gboolean
is_asked (const TbStep *step, const TbField *field)
{
  for (const TbField *later = field + 1; later->name != NULL; later++)
    if (g_strcmp0 (later->counted_by, field->name) == 0)
      return FALSE;
  return field->type != TB_FIELD_CONSTANT && g_strcmp0 (step->field, field->name) != 0 &&
         !g_str_equal (field->name, "padding");
}

static gboolean
is_absolute (TbSteps *self)
{
  const Control *addressing = find_control (self, "addressing");

  return addressing == NULL || g_str_equal (chosen (addressing)->name, "absolute");
}

/* Whether the other choices leave room for `field`. */
static gboolean
applies (TbSteps *self, const TbStep *step, const TbField *field)
{
  if (g_str_equal (field->name, "sector"))
    return !is_absolute (self);
  if (field->when == NULL)
    return TRUE;
  if (find_control (self, field->when) != NULL)
    return chosen (find_control (self, field->when))->value == field->when_is;
  for (const TbField *other = command_of (step)->request; other < field; other++)
    for (const TbChoice *choice = other->choices; choice != NULL && choice->name != NULL; choice++)
      if (g_str_equal (other->name, field->when) && g_strcmp0 (choice->name, step->value) == 0)
        return choice->value == field->when_is;
  return TRUE;
}

static char *
control_text (const Control *control, GError **error)
{
  if (GTK_IS_DROP_DOWN (control->widget))
    return g_strdup (chosen (control)->name);
  if (GTK_IS_SPIN_BUTTON (control->widget))
    return g_strdup (gtk_editable_get_text (GTK_EDITABLE (control->widget)));

  g_autoptr (GBytes) bytes = tb_hex_entry_get_bytes (TB_HEX_ENTRY (control->widget), error);

  if (bytes == NULL)
    return NULL;
  g_autofree char *hex = tb_hex (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));

  return g_strconcat (control->field->type == TB_FIELD_NUMBER ? "0x" : "", hex, NULL);
}

typedef struct {
  TbSteps *steps;
  const TbStep *step;
  TbArg args[FIELDS_MAX + 1];
  GPtrArray *texts; /* those of `args` */
  char *words;
  TbMessage *reply;
} Sending;

static void
sending_free (Sending *sending)
{
  g_ptr_array_unref (sending->texts);
  g_free (sending->words);
  g_clear_pointer (&sending->reply, tb_message_free);
  g_free (sending);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Sending, sending_free)

static Sending *
sending_new (TbSteps *self, const TbStep *step, GError **error)
{
  g_autoptr (Sending) sending = g_new0 (Sending, 1);
  TbArg *arg = sending->args;

  sending->steps = self;
  sending->step = step;
  sending->texts = g_ptr_array_new_with_free_func (g_free);
  if (step->field != NULL)
    *arg++ = (TbArg) TB_TEXT (step->field, step->value);
  for (const TbField *field = command_of (step)->request; field && field->name != NULL; field++) {
    if (!is_asked (step, field) || !applies (self, step, field))
      continue;
    const Control *control = find_control (self, field->name);
    char *text = control_text (control, error);

    if (text == NULL) {
      gtk_widget_grab_focus (control->widget);
      return NULL;
    }
    g_ptr_array_add (sending->texts, text);
    *arg++ = (TbArg) TB_TEXT (field->name, text);
  }
  return g_steal_pointer (&sending);
}

static gboolean
send_step (TbJob *job, gpointer data, GError **error)
{
  Sending *sending = data;

  sending->words = tb_hf_step (job, sending->step->command, sending->args, &sending->reply, error);
  return sending->words != NULL;
}

static void
carry_over (TbSteps *self, const TbMessage *reply)
{
  for (const TbPart *part = reply->parts; part < reply->parts + reply->n_parts; part++) {
    if (part->kind != TB_PART_FIELD || !g_strv_contains (carried, part->field->name) ||
        find_control (self, part->field->name) == NULL)
      continue;
    g_autofree char *text = part->field->type == TB_FIELD_NUMBER
                                ? tb_hex (reply->bytes + part->offset, part->size)
                                : tb_message_part_text (reply, part);

    gtk_editable_set_text (GTK_EDITABLE (find_control (self, part->field->name)->widget), text);
  }
}

static const char *
step_label (const TbStep *step)
{
  return step->label != NULL ? _ (step->label) : _ (command_of (step)->label);
}

/* The command table is in sentence case, for the log. A translation keeps its own capitals. */
static char *
button_label (const TbStep *step)
{
  const char *label = step_label (step);

  if (step->label != NULL || !g_str_equal (label, command_of (step)->label))
    return g_strdup (label);

  char *header = g_strdup (label);

  for (char *space = header; (space = strchr (space, ' ')) != NULL; space++)
    space[1] = g_ascii_toupper (space[1]);
  return header;
}

static gboolean
changes_card (const TbStep *step)
{
  return (command_of (step)->effect & TB_EFFECT_CHANGES) || g_strcmp0 (step->value, "write") == 0;
}

static void
step_sent (TbPage *page, gpointer data, const GError *error)
{
  Sending *sending = data;

  if (error != NULL)
    return;
  g_auto (GStrv) lines = g_strsplit (sending->words, "\n", -1);
  g_autofree char *words = g_strjoinv ("   ", lines);

  /* A change that nothing has read back is not shown as a success. */
  tb_page_say (page, changes_card (sending->step) ? TB_TONE_KNOWN : TB_TONE_GOOD, _ ("%s: %s"),
               step_label (sending->step), words);
  carry_over (sending->steps, sending->reply);
  g_signal_emit (sending->steps, sent_signal, 0, sending->step->command);
}

static void
on_clicked (GtkWidget *button, const TbStep *step)
{
  TbSteps *self = TB_STEPS (gtk_widget_get_ancestor (button, TB_TYPE_STEPS));
  g_autoptr (GError) error = NULL;
  Sending *sending = sending_new (self, step, &error);

  if (sending == NULL) {
    tb_page_say_error (self->page, error);
    return;
  }
  tb_page_run (self->page,
               &(TbTask){ .title = step_label (step),
                          .run = send_step,
                          .finished = step_sent,
                          .free_data = (GDestroyNotify) sending_free,
                          .flags = changes_card (step) ? TB_TASK_WRITES : TB_TASK_DEFAULT,
                          .confirm_label = _ ("_Send") },
               sending);
}

static void
sync_sector (TbSteps *self)
{
  const Control *sector = find_control (self, "sector");

  if (sector != NULL)
    gtk_widget_set_sensitive (sector->widget, !is_absolute (self));
}

static GtkWidget *
new_drop_down (TbSteps *self, const TbField *field)
{
  GtkStringList *labels = gtk_string_list_new (NULL);
  GtkWidget *widget = gtk_drop_down_new (G_LIST_MODEL (labels), NULL);

  for (const TbChoice *choice = field->choices; choice->name != NULL; choice++)
    gtk_string_list_append (labels, _ (choice->label));
  g_signal_connect_swapped (widget, "notify::selected", G_CALLBACK (sync_sector), self);
  return widget;
}

static GtkWidget *
new_hex_entry (const TbField *field)
{
  GtkWidget *widget = tb_hex_entry_new (field->size, _ (field->label));

  if (field->has_preset) {
    g_autofree guint8 *preset = memset (g_malloc (field->size), (int) field->preset, field->size);

    tb_hex_entry_set_bytes (TB_HEX_ENTRY (widget), preset, field->size);
  }
  return widget;
}

static GtkWidget *
new_control (TbSteps *self, const TbField *field)
{
  GtkWidget *widget;

  if (field->type == TB_FIELD_CHOICE) {
    widget = new_drop_down (self, field);
  } else if (field->type == TB_FIELD_BYTES || field->type == TB_FIELD_REVERSED ||
             g_strv_contains (hex_numbers, field->name)) {
    widget = new_hex_entry (field);
  } else {
    widget = gtk_spin_button_new_with_range ((double) field->min, (double) field->max, 1);
    gtk_spin_button_set_value (GTK_SPIN_BUTTON (widget), (double) field->preset);
  }
  if (GTK_IS_EDITABLE (widget))
    gtk_editable_set_width_chars (GTK_EDITABLE (widget), 3);
  g_autofree char *name = g_strconcat ("step-", field->name, NULL);

  gtk_widget_set_name (widget, name);
  gtk_widget_set_hexpand (widget, TRUE);
  g_array_append_vals (self->controls, &(Control){ field, widget }, 1);
  return widget;
}

/* Two fields share a row. `slot` counts the halves of rows that are taken. */
static void
add_field (TbSteps *self, GtkGrid *form, const TbField *field, int *slot)
{
  gboolean wide = field->size == 0 || field->size >= LONG_FIELD;
  GtkWidget *control = new_control (self, field);
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", _ (field->label), "xalign", 0.0,
                                   "mnemonic-widget", control, NULL);

  if (wide)
    *slot += *slot % 2;
  gtk_grid_attach (form, label, *slot % 2 * 2, *slot / 2, 1, 1);
  gtk_grid_attach (form, control, *slot % 2 * 2 + 1, *slot / 2, wide ? 3 : 1, 1);
  *slot += wide ? 2 : 1;
}

static void
add_button (TbSteps *self, GtkFlowBox *buttons, const TbStep *step)
{
  g_autofree char *label = button_label (step);
  GtkWidget *button = gtk_button_new_with_label (label);
  g_autofree char *name = g_strjoin ("-", "step", step->command, step->value, NULL);

  gtk_widget_set_name (button, name);
  gtk_widget_set_tooltip_text (button, _ (command_of (step)->help));
  g_object_bind_property (self->page, "ready", button, "sensitive", G_BINDING_SYNC_CREATE);
  g_signal_connect (button, "clicked", G_CALLBACK (on_clicked), (gpointer) step);
  gtk_flow_box_append (buttons, button);
  gtk_widget_set_focusable (gtk_widget_get_parent (button), FALSE);
}

static void
add_group (TbSteps *self, const TbStepGroup *group)
{
  g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource (TB_HF_UI ("step-group"));
  GtkGrid *form = GTK_GRID (gtk_builder_get_object (builder, "form"));
  const TbCommand *first = command_of (group->steps);
  int slot = 0;

  gtk_label_set_text (GTK_LABEL (gtk_builder_get_object (builder, "title")), _ (group->title));
  g_object_set (gtk_builder_get_object (builder, "undocumented"), "visible", first->undocumented,
                NULL);
  tb_label_show (GTK_LABEL (gtk_builder_get_object (builder, "caution")),
                 first->undocumented ? _ (first->help) : NULL);
  for (guint i = 0; i < TB_STEPS_PER_GROUP && group->steps[i].command != NULL; i++) {
    const TbStep *step = &group->steps[i];

    for (const TbField *field = command_of (step)->request; field && field->name != NULL; field++)
      if (is_asked (step, field) && find_control (self, field->name) == NULL)
        add_field (self, form, field, &slot);
    add_button (self, GTK_FLOW_BOX (gtk_builder_get_object (builder, "buttons")), step);
  }
  gtk_widget_set_visible (GTK_WIDGET (form), slot > 0);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (gtk_builder_get_object (builder, "group")));
}

void
tb_steps_fill (TbSteps *steps, TbPage *page, const TbStepGroup *groups)
{
  steps->page = page;
  for (const TbStepGroup *group = groups; group->title != NULL; group++)
    add_group (steps, group);
}

static void
set_number (TbSteps *self, const char *name, guint number)
{
  const Control *control = find_control (self, name);

  if (control != NULL)
    gtk_spin_button_set_value (GTK_SPIN_BUTTON (control->widget), number);
}

void
tb_steps_aim (TbSteps *steps, guint number)
{
  guint sector = tb_classic_sector_of (number);

  set_number (steps, "page", number);
  set_number (steps, "sector", sector);
  set_number (steps, "block",
              is_absolute (steps) ? number : number - tb_classic_first_block (sector));
}

static void
tb_steps_finalize (GObject *object)
{
  g_array_unref (TB_STEPS (object)->controls);
  G_OBJECT_CLASS (tb_steps_parent_class)->finalize (object);
}

static void
tb_steps_class_init (TbStepsClass *class)
{
  G_OBJECT_CLASS (class)->finalize = tb_steps_finalize;
  sent_signal = g_signal_new ("sent", TB_TYPE_STEPS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                              G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
tb_steps_init (TbSteps *self)
{
  self->controls = g_array_new (FALSE, FALSE, sizeof (Control));
  gtk_orientable_set_orientation (GTK_ORIENTABLE (self), GTK_ORIENTATION_VERTICAL);
  gtk_box_set_spacing (GTK_BOX (self), 14);
}
