/* One animal of the register: its details, tags and sightings. */
#include "app/animal/tb-animal-views.h"
#include "jobs/animal/tb-animal-air.h"

#define VISITS_SHOWN 200

struct _TbAnimalEditor {
  TbAnimalView parent_instance;
  GtkLabel *heading, *tags, *visits;
  GtkEntry *field[TB_ANIMAL_N_FIELDS], *other;
  GtkGrid *extras;
  TbAnimalId wanted;
  TbAnimal *animal;   /* as last saved; NULL while none shows */
  GPtrArray *deleted; /* TbAnimal, for undo */
};

G_DEFINE_FINAL_TYPE (TbAnimalEditor, tb_animal_editor, TB_TYPE_ANIMAL_VIEW)

typedef struct {
  TbAnimalId id, other;
  TbRetag how;
  TbAnimal *before, *after, *loaded;
} Change;

static void
change_free (gpointer data)
{
  Change *change = data;

  tb_animal_free (change->before);
  tb_animal_free (change->after);
  tb_animal_free (change->loaded);
  g_free (change);
}

static void
start_line (GString *text)
{
  if (text->len > 0)
    g_string_append_c (text, '\n');
}

static void
show_history (TbAnimalEditor *self, const TbAnimal *animal)
{
  g_autoptr (GString) tags = g_string_new (tb_animal_id_spaced (animal->id).text);
  g_autoptr (GString) visits = g_string_new (NULL);

  for (guint i = 0; i < animal->tags->len; i++) {
    const TbOtherTag *tag = &g_array_index (animal->tags, TbOtherTag, i);

    start_line (tags);
    g_string_append_printf (tags, tag->lost ? _ ("%s (lost)") : _ ("%s (second tag)"),
                            tb_animal_id_spaced (tag->id).text);
  }
  for (guint i = 0; i < MIN (animal->visits->len, VISITS_SHOWN); i++) {
    const TbVisit *visit = &g_array_index (animal->visits, TbVisit, animal->visits->len - 1 - i);
    g_autofree char *time = tb_moment_local_text (visit->time);
    g_autofree char *line =
        g_strjoin (" · ", time, tb_visit_kind_label (visit->kind), visit->session, NULL);

    start_line (visits);
    g_string_append (visits, line);
  }
  if (animal->visits->len > VISITS_SHOWN)
    g_string_append (visits, "\n…");
  gtk_label_set_text (self->heading, tb_animal_id_spaced (animal->id).text);
  gtk_label_set_text (self->tags, tags->str);
  gtk_label_set_text (self->visits,
                      visits->len > 0 ? visits->str : _ ("It has not been seen yet."));
}

static void save_edits (TbAnimalEditor *self);

static void
show_extras (TbAnimalEditor *self, const TbAnimal *animal)
{
  while (gtk_widget_get_first_child (GTK_WIDGET (self->extras)) != NULL)
    gtk_grid_remove_row (self->extras, 0);
  for (int row = 0; row < (int) animal->extras->len; row++) {
    const TbExtra *extra = &g_array_index (animal->extras, TbExtra, row);
    GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "text", extra->value, "hexpand", TRUE, NULL);

    gtk_widget_add_css_class (entry, "wedge-guard");
    gtk_grid_attach (self->extras,
                     g_object_new (GTK_TYPE_LABEL, "label", extra->name, "xalign", 0.0, "ellipsize",
                                   PANGO_ELLIPSIZE_END, "max-width-chars", 20, "mnemonic-widget",
                                   entry, NULL),
                     0, row, 1, 1);
    gtk_grid_attach (self->extras, entry, 1, row, 1, 1);
    g_signal_connect_swapped (entry, "changed", G_CALLBACK (tb_view_sync), self);
    g_signal_connect_swapped (entry, "activate", G_CALLBACK (save_edits), self);
  }
}

/* Takes `animal`, which may be NULL. */
static void
show (TbAnimalEditor *self, TbAnimal *animal)
{
  g_clear_pointer (&self->animal, tb_animal_free);
  gtk_widget_set_visible (GTK_WIDGET (self), animal != NULL);
  if (animal == NULL)
    return;
  for (TbAnimalField field = 0; field < TB_ANIMAL_N_FIELDS; field++) {
    tb_entry_show (self->field[field], animal->fields[field]);
    tb_entry_set_problem (self->field[field], NULL, -1);
  }
  show_extras (self, animal);
  show_history (self, animal);
  self->animal = animal;
}

/* The animal as the entries have it. A birth date that is refused stays as it was. */
static TbAnimal *
read_entries (TbAnimalEditor *self, GError **error)
{
  TbAnimal *edited = tb_animal_copy (self->animal);

  for (TbAnimalField field = 0; field < TB_ANIMAL_N_FIELDS; field++)
    tb_animal_set_typed (edited, field, tb_entry_text (self->field[field]), TB_DATES_UNKNOWN,
                         field == TB_ANIMAL_BIRTH_DATE ? error : NULL);
  for (int row = 0; row < (int) self->animal->extras->len; row++)
    tb_animal_set_extra (edited, g_array_index (self->animal->extras, TbExtra, row).name,
                         tb_entry_text (GTK_ENTRY (gtk_grid_get_child_at (self->extras, 1, row))));
  return edited;
}

gboolean
tb_animal_editor_has_edits (TbAnimalEditor *self)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TbAnimal) edited = self->animal != NULL ? read_entries (self, &error) : NULL;
  gboolean differs = error != NULL;

  for (TbAnimalField field = 0; edited != NULL && field < TB_ANIMAL_N_FIELDS; field++)
    differs = differs || g_strcmp0 (edited->fields[field], self->animal->fields[field]) != 0;
  for (guint i = 0; edited != NULL && i < self->animal->extras->len; i++) {
    const TbExtra *extra = &g_array_index (self->animal->extras, TbExtra, i);

    differs = differs || g_strcmp0 (tb_animal_get_extra (edited, extra->name), extra->value) != 0;
  }
  return differs;
}

static gboolean
apply (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  Change *change = data;

  if (change->after != NULL && !tb_register_edit (reg, change->before, change->after, error))
    return FALSE;
  if (change->other != TB_ANIMAL_NONE &&
      !tb_register_retag (reg, change->id, change->how, change->other, error))
    return FALSE;
  if (change->other == change->id)
    return TRUE;
  change->loaded = tb_register_get (reg, change->id, error);
  return change->loaded != NULL;
}

static void
applied (TbAnimalView *view, gpointer data, const GError *error)
{
  TbAnimalEditor *self = TB_ANIMAL_EDITOR (view);
  Change *change = data;

  if (change->id != self->wanted || (error != NULL && change->after != NULL))
    return;
  if (error == NULL)
    tb_entry_show (self->other, NULL);
  show (self, g_steal_pointer (&change->loaded));
}

static void
run_change (TbAnimalEditor *self, TbRegisterTask task, Change change)
{
  task.title = _ ("Saving…");
  task.free_data = change_free;
  tb_animal_view_run (TB_ANIMAL_VIEW (self), &task, g_memdup2 (&change, sizeof change));
}

static void
start (TbAnimalEditor *self, Change change, TbTaskFlags flags)
{
  run_change (self,
              (TbRegisterTask){ .run = apply,
                                .finished = applied,
                                .flags = flags,
                                .success = _ ("The animal was saved.") },
              change);
}

/* Unless `leaving`, a birth date that is refused holds back the rest. */
static void
save (TbAnimalEditor *self, TbRetag how, TbAnimalId other, gboolean leaving)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TbAnimal) after = read_entries (self, &error);

  tb_entry_set_problem (self->field[TB_ANIMAL_BIRTH_DATE], error != NULL ? error->message : NULL,
                        -1);
  if (error != NULL)
    tb_page_say_error (tb_view_get_page (TB_VIEW (self)), error);
  if (error != NULL && !leaving)
    return;
  if (!leaving)
    self->wanted = self->animal->id;
  start (self,
         (Change){ self->animal->id, other, how, tb_animal_copy (self->animal),
                   g_steal_pointer (&after), NULL },
         TB_TASK_WRITES | (error != NULL ? TB_TASK_QUIET : 0));
}

static void
save_edits (TbAnimalEditor *self)
{
  if (tb_animal_editor_has_edits (self))
    save (self, TB_RETAG_ADD, TB_ANIMAL_NONE, FALSE);
}

void
tb_animal_editor_open (TbAnimalEditor *self, TbAnimalId id)
{
  if (tb_animal_editor_has_edits (self))
    save (self, TB_RETAG_ADD, TB_ANIMAL_NONE, TRUE);
  self->wanted = id;
  g_clear_pointer (&self->animal, tb_animal_free);
  if (id == TB_ANIMAL_NONE)
    show (self, NULL);
  else
    start (self, (Change){ .id = id, .other = TB_ANIMAL_NONE }, TB_TASK_QUIET);
  tb_view_sync (TB_VIEW (self));
}

TbAnimalId
tb_animal_editor_get_id (TbAnimalEditor *self)
{
  return self->animal != NULL ? self->animal->id : self->wanted;
}

static gboolean
remove_animal (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  Change *change = data;

  change->before = tb_register_remove (reg, change->id, error);
  return change->before != NULL;
}

static void
offer_undo (TbAnimalView *view, gpointer data, const GError *error)
{
  TbPage *page = tb_view_get_page (TB_VIEW (view));
  Change *change = data;

  if (error != NULL)
    return;
  tb_page_say (page, TB_TONE_GOOD, _ ("%s was deleted."),
               tb_animal_id_spaced (change->before->id).text);
  tb_status_bar_offer (tb_page_get_status (page), _ ("_Undo"), "page.undo-delete");
  g_ptr_array_add (TB_ANIMAL_EDITOR (view)->deleted, g_steal_pointer (&change->before));
}

static void
delete_animal (TbAnimalEditor *self)
{
  TbAnimalId id = tb_animal_editor_get_id (self);

  if (id == TB_ANIMAL_NONE)
    return;
  tb_animal_editor_open (self, TB_ANIMAL_NONE);
  run_change (
      self,
      (TbRegisterTask){ .run = remove_animal, .finished = offer_undo, .flags = TB_TASK_WRITES },
      (Change){ .id = id });
}

static gboolean
restore_animal (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  return tb_register_add (reg, ((Change *) data)->after, error);
}

/* After a failure of the disk it can be tried again. */
static void
keep_unrestored (TbAnimalView *view, gpointer data, const GError *error)
{
  if (error != NULL && !tb_error_is (error, TB_ERROR_INVALID))
    g_ptr_array_add (TB_ANIMAL_EDITOR (view)->deleted, g_steal_pointer (&((Change *) data)->after));
}

void
tb_animal_editor_undo_delete (TbAnimalEditor *self)
{
  if (self->deleted->len > 0)
    run_change (
        self,
        (TbRegisterTask){ .run = restore_animal,
                          .finished = keep_unrestored,
                          .flags = TB_TASK_WRITES,
                          .success = _ ("The animal is back in the register.") },
        (Change){ .after = g_ptr_array_steal_index (self->deleted, self->deleted->len - 1) });
}

static void
reset (TbAnimalView *view)
{
  g_ptr_array_set_size (TB_ANIMAL_EDITOR (view)->deleted, 0);
}

static void
retag (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TbAnimalEditor *self = TB_ANIMAL_EDITOR (widget);
  g_autoptr (GError) error = NULL;
  TbRetag how = g_str_equal (action, "editor.replace") ? TB_RETAG_REPLACE : TB_RETAG_ADD;
  TbAnimalId other;

  if (tb_entry_read_animal_id (self->other, &other, &error))
    save (self, g_str_equal (action, "editor.detach") ? TB_RETAG_DETACH : how, other, FALSE);
  else
    tb_page_say_error (tb_view_get_page (TB_VIEW (self)), error);
}

static gboolean
read_tag (TbJob *job, TbRegister *reg, gpointer tag, GError **error)
{
  return tb_animal_read (job, TB_READ_TELEGRAM, tag, error);
}

static void
tag_read (TbAnimalView *view, gpointer tag, const GError *error)
{
  GtkEntry *other = TB_ANIMAL_EDITOR (view)->other;

  if (error != NULL)
    return;
  tb_entry_show (other, tb_animal_id_spaced (tb_animal_id_of (tag)).text);
  tb_entry_set_problem (other, NULL, -1);
}

static void
start_reading (TbAnimalView *view)
{
  tb_animal_view_run (view,
                      &(TbRegisterTask){ .title = _ ("Reading the tag…"),
                                         .run = read_tag,
                                         .finished = tag_read,
                                         .free_data = g_free,
                                         .with_reader = TRUE },
                      g_new0 (TbFdxb, 1));
}

static void
sync_view (TbView *view, const TbProtocol *protocol, gboolean ready)
{
  TbAnimalEditor *self = TB_ANIMAL_EDITOR (view);
  TbAnimalView *base = TB_ANIMAL_VIEW (view);

  tb_animal_view_enable (base, "editor.save", tb_animal_editor_has_edits (self));
  tb_animal_view_enable (base, "editor.read", ready);
  tb_animal_view_enable (base, "editor.replace", self->animal != NULL);
  tb_animal_view_enable (base, "editor.add", self->animal != NULL);
  tb_animal_view_enable (base, "editor.detach",
                         self->animal != NULL && self->animal->tags->len > 0);
}

static void
tb_animal_editor_finalize (GObject *object)
{
  tb_animal_free (TB_ANIMAL_EDITOR (object)->animal);
  g_ptr_array_unref (TB_ANIMAL_EDITOR (object)->deleted);
  G_OBJECT_CLASS (tb_animal_editor_parent_class)->finalize (object);
}

static void
tb_animal_editor_class_init (TbAnimalEditorClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tb_animal_editor_finalize;
  TB_VIEW_CLASS (class)->sync = sync_view;
  TB_ANIMAL_VIEW_CLASS (class)->reset = reset;
  tb_animal_template (class, "animal-editor");
  tb_bind_child (class, TbAnimalEditor, heading);
  tb_bind_child (class, TbAnimalEditor, tags);
  tb_bind_child (class, TbAnimalEditor, visits);
  tb_bind_child (class, TbAnimalEditor, other);
  tb_bind_child (class, TbAnimalEditor, extras);
  tb_bind_children (class, "field", G_STRUCT_OFFSET (TbAnimalEditor, field), TB_ANIMAL_N_FIELDS);
  tb_bind_callback (class, tb_view_sync);
  tb_bind_callback (class, save_edits);
  tb_bind_callback (class, tb_animal_view_clear_problem);
  tb_install_action (class, "editor.save", save_edits);
  tb_install_action (class, "editor.delete", delete_animal);
  tb_install_action (class, "editor.read", start_reading);
  gtk_widget_class_install_action (widget_class, "editor.replace", NULL, retag);
  gtk_widget_class_install_action (widget_class, "editor.add", NULL, retag);
  gtk_widget_class_install_action (widget_class, "editor.detach", NULL, retag);
}

static void
tb_animal_editor_init (TbAnimalEditor *self)
{
  self->wanted = TB_ANIMAL_NONE;
  self->deleted = tb_animal_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}
