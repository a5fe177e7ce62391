/* The preview of an import or a merge, and then its result. */
#include "app/animal/tb-animal-views.h"
#include "app/widgets/tb-controls.h"
#include "jobs/animal/tb-animal-intake.h"

#define PROBLEMS_SHOWN 20000
#define OTHERS_SHOWN 1000

struct _TbIntakeView {
  TbAnimalView parent_instance;
  GtkLabel *heading, *summary, *remarks;
  GtkDropDown *sheet, *encoding, *dates;
  GtkWidget *sheet_box, *encoding_box, *dates_box;
  GtkColumnView *table;
  GListStore *rows;
  char *path;
  guint turn; /* counts the previews, so that only the last one shows */
  gboolean setting_up, can_apply;
};

G_DEFINE_FINAL_TYPE (TbIntakeView, tb_intake_view, TB_TYPE_ANIMAL_VIEW)

typedef struct {
  guint number;
  TbIntakeOutcome outcome;
  TbAnimalId id;
  char *text;
} Row;

static void
row_free (gpointer row)
{
  g_free (((Row *) row)->text);
  g_free (row);
}

static gboolean
is_problem (TbIntakeOutcome outcome)
{
  return outcome == TB_INTAKE_REFUSED || outcome == TB_INTAKE_CONFLICT;
}

static char *
number_text (gconstpointer data)
{
  const Row *row = data;

  return row->number > 0 ? g_strdup_printf ("%u", row->number) : NULL;
}

static char *
outcome_text (gconstpointer row)
{
  return g_strdup (tb_intake_outcome_label (((const Row *) row)->outcome));
}

static const char *
outcome_style (gconstpointer row)
{
  static const char *const styles[TB_N_INTAKE_OUTCOMES] = { "success", "success", "accent",
                                                            "warning", "error",   "dim-label" };

  return styles[((const Row *) row)->outcome];
}

static char *
id_text (gconstpointer data)
{
  const Row *row = data;

  return row->id != TB_ANIMAL_NONE ? g_strdup (tb_animal_id_spaced (row->id).text) : NULL;
}

static char *
details_text (gconstpointer row)
{
  return g_strdup (((const Row *) row)->text);
}

static const TbColumn columns[] = {
  { N_ ("Row"), number_text, .width = 70, .numeric = TRUE },
  { N_ ("Result"), outcome_text, .width = 130, .row_style = outcome_style },
  { N_ ("ID"), id_text, .width = 170, .style = "monospace" },
  { N_ ("Details"), details_text, .expand = TRUE },
  { 0 },
};

typedef struct {
  guint turn;
  char *path, *encoding, *sheet;
  TbDateOrder dates;
  TbIntake intake;
  GPtrArray *problems, *others; /* of TbItem */
  gboolean cut;
} Taking;

static void
taking_free (gpointer data)
{
  Taking *taking = data;

  tb_intake_clear (&taking->intake);
  g_ptr_array_unref (taking->problems);
  g_ptr_array_unref (taking->others);
  g_free (taking->path);
  g_free (taking->encoding);
  g_free (taking->sheet);
  g_free (taking);
}

static char *
list_details (const TbAnimal *animal)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_auto (GStrv) values = NULL;

  for (TbAnimalField field = 0; field < TB_ANIMAL_N_FIELDS; field++)
    if (animal->fields[field] != NULL)
      g_strv_builder_add (builder, animal->fields[field]);
  for (guint i = 0; i < animal->extras->len; i++)
    g_strv_builder_add (builder, g_array_index (animal->extras, TbExtra, i).value);
  values = g_strv_builder_end (builder);
  return g_strjoinv (" · ", values);
}

static void
keep_row (const TbIntakeRow *source, gpointer data)
{
  Taking *taking = data;
  gboolean problem = is_problem (source->outcome);
  GPtrArray *rows = problem ? taking->problems : taking->others;
  Row row = { source->number, source->outcome, TB_ANIMAL_NONE, NULL };

  if (rows->len == (problem ? PROBLEMS_SHOWN : OTHERS_SHOWN)) {
    taking->cut = TRUE;
    return;
  }
  if (source->animal != NULL)
    row.id = source->animal->id;
  row.text = source->text == NULL && source->animal != NULL ? list_details (source->animal)
                                                            : g_strdup (source->text);
  g_ptr_array_add (rows, tb_item_new (g_memdup2 (&row, sizeof row), row_free));
}

static gboolean
take_in (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  Taking *taking = data;
  TbAnimalTableOptions options = { taking->encoding, taking->sheet, taking->dates, FALSE };

  if (tb_register_is_database (taking->path))
    return tb_animal_merge (job, reg, taking->path, &taking->intake, error);
  return tb_animal_import (job, reg, taking->path, &options, &taking->intake, error);
}

static void
show_options (TbIntakeView *self, const TbIntake *intake)
{
  gtk_widget_set_visible (self->dates_box, intake->columns != NULL);
  gtk_widget_set_visible (self->encoding_box, intake->encoding != NULL ||
                                                  gtk_drop_down_get_selected (self->encoding) > 0);
  if (intake->sheets != NULL && g_strv_length (intake->sheets) > 1 &&
      gtk_drop_down_get_model (self->sheet) == NULL) {
    g_autoptr (GtkStringList) sheets = gtk_string_list_new ((const char *const *) intake->sheets);

    self->setting_up = TRUE;
    gtk_drop_down_set_model (self->sheet, G_LIST_MODEL (sheets));
    gtk_drop_down_set_selected (self->sheet, intake->sheet);
    self->setting_up = FALSE;
    gtk_widget_set_visible (self->sheet_box, TRUE);
  }
}

static void
show_findings (TbIntakeView *self, Taking *taking)
{
  TbIntake *intake = &taking->intake;
  g_autofree char *summary = tb_intake_summary (intake), *remarks = NULL;

  if (intake->columns != NULL)
    g_ptr_array_add (intake->remarks, g_strdup_printf (_ ("Columns: %s"), intake->columns));
  if (taking->cut)
    g_ptr_array_add (intake->remarks,
                     g_strdup (_ ("Only the first rows are listed, but all are counted.")));
  g_ptr_array_add (intake->remarks, NULL);
  remarks = g_strjoinv ("\n", (char **) intake->remarks->pdata);
  gtk_label_set_text (self->summary, summary);
  tb_label_show (self->remarks, *remarks != '\0' ? remarks : NULL);
  g_list_store_splice (self->rows, 0, 0, taking->others->pdata, taking->others->len);
  g_list_store_splice (self->rows, 0, 0, taking->problems->pdata, taking->problems->len);
  tb_table_scroll_to (self->table, 0);
}

static void
taken (TbAnimalView *view, gpointer data, const GError *error)
{
  TbIntakeView *self = TB_INTAKE_VIEW (view);
  TbPage *page = tb_view_get_page (TB_VIEW (view));
  Taking *taking = data;
  const guint *counts = taking->intake.counts;
  guint problems = counts[TB_INTAKE_REFUSED] + counts[TB_INTAKE_CONFLICT];

  if (taking->turn != self->turn)
    return;
  show_options (self, &taking->intake);
  if (error != NULL) {
    gtk_label_set_text (self->summary, _ ("Nothing was changed."));
    return;
  }
  show_findings (self, taking);
  self->can_apply = taking->intake.preview;
  if (taking->intake.preview)
    tb_page_say (page, TB_TONE_KNOWN, "%s", _ ("This is a preview: nothing has been added yet."));
  else if (problems > 0)
    tb_page_say (page, TB_TONE_WARNING,
                 ngettext ("Added, except for the %u problem that is listed.",
                           "Added, except for the %u problems that are listed.", problems),
                 problems);
  else
    gtk_widget_activate_action (GTK_WIDGET (self), "view.close-intake", NULL);
}

static char *
dup_choice (GtkDropDown *choices)
{
  GtkStringObject *item = gtk_drop_down_get_selected_item (choices);

  return item != NULL ? g_strdup (gtk_string_object_get_string (item)) : NULL;
}

static void
start (TbIntakeView *self, gboolean previewing)
{
  Taking *taking = g_new0 (Taking, 1);

  taking->turn = ++self->turn;
  taking->path = g_strdup (self->path);
  if (gtk_drop_down_get_selected (self->encoding) > 0)
    taking->encoding = dup_choice (self->encoding);
  taking->sheet = dup_choice (self->sheet);
  taking->dates = gtk_drop_down_get_selected (self->dates);
  taking->intake = (TbIntake){ .preview = previewing, .tell = keep_row, .user_data = taking };
  taking->problems = g_ptr_array_new_with_free_func (g_object_unref);
  taking->others = g_ptr_array_new_with_free_func (g_object_unref);
  self->can_apply = FALSE;
  g_list_store_remove_all (self->rows);
  gtk_label_set_text (self->summary, NULL);
  tb_label_show (self->remarks, NULL);
  tb_view_sync (TB_VIEW (self));
  tb_animal_view_run (
      TB_ANIMAL_VIEW (self),
      &(TbRegisterTask){ .title = previewing ? _ ("Reading the list…") : _ ("Saving…"),
                         .run = take_in,
                         .finished = taken,
                         .free_data = taking_free,
                         .flags = previewing ? TB_TASK_DEFAULT : TB_TASK_WRITES,
                         .success = _ ("The animals were added to the register.") },
      taking);
}

static void
preview (TbIntakeView *self)
{
  if (!self->setting_up && self->path != NULL)
    start (self, TRUE);
}

static void
apply (TbIntakeView *self)
{
  start (self, FALSE);
}

void
tb_intake_view_open (TbIntakeView *self, const char *path)
{
  g_autofree char *name = g_filename_display_basename (path);

  g_clear_pointer (&self->path, g_free);
  gtk_drop_down_set_model (self->sheet, NULL);
  gtk_drop_down_set_selected (self->encoding, 0);
  gtk_drop_down_set_selected (self->dates, TB_DATES_UNKNOWN);
  gtk_widget_set_visible (self->sheet_box, FALSE);
  gtk_label_set_text (self->heading, name);
  self->path = g_strdup (path);
  preview (self);
}

static void
sync_view (TbView *view, const TbProtocol *protocol, gboolean ready)
{
  tb_animal_view_enable (TB_ANIMAL_VIEW (view), "intake.apply", TB_INTAKE_VIEW (view)->can_apply);
}

static void
tb_intake_view_finalize (GObject *object)
{
  g_free (TB_INTAKE_VIEW (object)->path);
  G_OBJECT_CLASS (tb_intake_view_parent_class)->finalize (object);
}

static void
tb_intake_view_class_init (TbIntakeViewClass *class)
{
  G_OBJECT_CLASS (class)->finalize = tb_intake_view_finalize;
  TB_VIEW_CLASS (class)->sync = sync_view;
  tb_animal_template (class, "intake-view");
  tb_bind_child (class, TbIntakeView, heading);
  tb_bind_child (class, TbIntakeView, summary);
  tb_bind_child (class, TbIntakeView, remarks);
  tb_bind_child (class, TbIntakeView, sheet);
  tb_bind_child (class, TbIntakeView, encoding);
  tb_bind_child (class, TbIntakeView, dates);
  tb_bind_child (class, TbIntakeView, sheet_box);
  tb_bind_child (class, TbIntakeView, encoding_box);
  tb_bind_child (class, TbIntakeView, dates_box);
  tb_bind_child (class, TbIntakeView, table);
  tb_bind_callback (class, preview);
  tb_install_action (class, "intake.apply", apply);
}

static void
tb_intake_view_init (TbIntakeView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->rows = g_list_store_new (TB_TYPE_ITEM);
  gtk_single_selection_set_autoselect (tb_table_fill (self->table, columns, self->rows), FALSE);
}
