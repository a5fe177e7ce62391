#include "jobs/animal/tb-animal-intake.h"

#include "core/tb-i18n.h"

#define ROWS_BETWEEN_REPORTS 2048
#define PROGRESS_STEPS 1000

static const struct {
  const char *key, *label;
} outcomes[TB_N_INTAKE_OUTCOMES] = {
  { "added", N_ ("New") },           { "updated", N_ ("Completed") },
  { "known", N_ ("Already known") }, { "conflict", N_ ("Conflict") },
  { "refused", N_ ("Refused") },     { "title", N_ ("Title row") },
};

const char *
tb_intake_outcome_key (TbIntakeOutcome outcome)
{
  return outcomes[outcome].key;
}

const char *
tb_intake_outcome_label (TbIntakeOutcome outcome)
{
  return _ (outcomes[outcome].label);
}

void
tb_intake_clear (TbIntake *intake)
{
  g_clear_pointer (&intake->columns, g_free);
  g_clear_pointer (&intake->encoding, g_free);
  g_clear_pointer (&intake->sheets, g_strfreev);
  g_clear_pointer (&intake->remarks, g_ptr_array_unref);
}

char *
tb_intake_summary (const TbIntake *intake)
{
  GString *text = g_string_new (NULL);

  for (TbIntakeOutcome outcome = 0; outcome < TB_N_INTAKE_OUTCOMES; outcome++)
    if (outcome == TB_INTAKE_ADDED || intake->counts[outcome] > 0)
      g_string_append_printf (text, "%s%s: %u", text->len > 0 ? " · " : "",
                              tb_intake_outcome_label (outcome), intake->counts[outcome]);
  return g_string_free (text, FALSE);
}

typedef struct {
  TbJob *job;
  TbRegister *reg;
  TbIntake *intake;
  guint rows, total;
} Taking;

static void
tell (TbIntake *intake, const TbIntakeRow *row)
{
  intake->counts[row->outcome]++;
  if (intake->tell != NULL)
    intake->tell (row, intake->user_data);
}

static gboolean
take (Taking *taking, guint number, const TbAnimal *animal, GError **error)
{
  g_autoptr (GPtrArray) conflicts = g_ptr_array_new_null_terminated (0, g_free, TRUE);
  g_autofree char *text = NULL;
  TbAbsorbed outcome;

  if (!tb_register_absorb (taking->reg, animal, &outcome, conflicts, error))
    return FALSE;
  if (conflicts->len > 0)
    text = g_strjoinv (" ", (char **) conflicts->pdata);
  tell (taking->intake, &(TbIntakeRow){ number, (TbIntakeOutcome) outcome, animal, text });
  return TRUE;
}

static gboolean
pace (Taking *taking, double fraction, GError **error)
{
  if (++taking->rows % ROWS_BETWEEN_REPORTS != 0)
    return TRUE;
  tb_job_progress (taking->job, (guint) (fraction * PROGRESS_STEPS), PROGRESS_STEPS, NULL);
  return tb_job_go_on (taking->job, error);
}

static gboolean
conclude (Taking *taking, gboolean went_well, GError **error)
{
  went_well = went_well && tb_job_go_on (taking->job, error);
  if (went_well && !taking->intake->preview)
    return tb_register_commit (taking->reg, error);
  tb_register_roll_back (taking->reg);
  return went_well;
}

static void
describe (TbAnimalTable *table, const TbAnimalTableOptions *options, TbIntake *intake)
{
  gboolean ambiguous = FALSE;

  intake->columns = tb_animal_table_describe (table);
  intake->encoding = g_strdup (tb_animal_table_get_encoding (table, &ambiguous));
  intake->sheets = g_strdupv ((char **) tb_animal_table_get_sheets (table, &intake->sheet));
  if (ambiguous)
    g_ptr_array_add (intake->remarks,
                     g_strdup_printf (_ ("The encoding is not certain, and %s was assumed. Choose "
                                         "another if the text looks wrong."),
                                      intake->encoding));
  if (options->sheet == NULL && g_strv_length (intake->sheets) > 1)
    g_ptr_array_add (
        intake->remarks,
        g_strdup_printf (_ ("The workbook has several sheets, and only “%s” was read."),
                         intake->sheets[intake->sheet]));
}

static gboolean
take_rows (Taking *taking, TbAnimalTable *table, GError **error)
{
  GError *failure = NULL;
  const TbAnimalRow *row;
  guint padded = 0;

  while (failure == NULL && (row = tb_animal_table_next (table, &failure)) != NULL &&
         pace (taking, tb_animal_table_get_fraction (table), &failure)) {
    if (row->animal != NULL)
      padded += take (taking, row->number, row->animal, &failure) && row->padded;
    else if (row->refusal != NULL)
      tell (taking->intake,
            &(TbIntakeRow){ row->number, TB_INTAKE_REFUSED, NULL, row->refusal->message });
    else
      tell (taking->intake, &(TbIntakeRow){ row->number, TB_INTAKE_TITLE, NULL, row->title });
  }
  if (padded > 0)
    g_ptr_array_add (
        taking->intake->remarks,
        g_strdup_printf (
            ngettext ("%u ID was short, and got back the zeros in front of its code.",
                      "%u IDs were short, and got back the zeros in front of their code.", padded),
            padded));
  if (failure != NULL)
    g_propagate_error (error, failure);
  return failure == NULL;
}

gboolean
tb_animal_import (TbJob *job, TbRegister *reg, const char *path,
                  const TbAnimalTableOptions *options, TbIntake *intake, GError **error)
{
  g_autoptr (TbAnimalTable) table = tb_animal_table_open (path, options, error);
  g_auto (GStrv) extras = NULL;
  Taking taking = { .job = job, .reg = reg, .intake = intake };

  intake->remarks = g_ptr_array_new_with_free_func (g_free);
  if (table == NULL)
    return FALSE;
  describe (table, options, intake);
  extras = tb_animal_table_list_extras (table);
  tb_register_begin (reg);
  for (char **name = extras; *name != NULL; name++)
    tb_register_declare_extra (reg, *name);
  return conclude (&taking, take_rows (&taking, table, error), error);
}

static gboolean
take_registered (const TbAnimal *animal, gpointer data, GError **error)
{
  Taking *taking = data;

  return pace (taking, (double) taking->rows / MAX (taking->total, 1), error) &&
         take (taking, 0, animal, error);
}

static gboolean
take_numbers (Taking *taking, TbRegister *other, GError **error)
{
  g_autoptr (GArray) twice = g_array_new (FALSE, FALSE, sizeof (TbAnimalId));

  if (!tb_register_absorb_numbers (taking->reg, other, twice, error))
    return FALSE;
  for (guint i = 0; i < twice->len; i++) {
    g_autoptr (TbAnimal) animal = tb_animal_new (g_array_index (twice, TbAnimalId, i));

    tell (taking->intake,
          &(TbIntakeRow){ 0, TB_INTAKE_CONFLICT, animal,
                          _ ("Both registers gave out this number, so two tags may hold it.") });
  }
  return TRUE;
}

gboolean
tb_animal_merge (TbJob *job, TbRegister *reg, const char *path, TbIntake *intake, GError **error)
{
  g_autoptr (TbRegister) other = tb_register_check_other (reg, path, error)
                                     ? tb_register_open (path, TB_REGISTER_READ_ONLY, error)
                                     : NULL;
  Taking taking = { .job = job, .reg = reg, .intake = intake };

  intake->remarks = g_ptr_array_new_with_free_func (g_free);
  if (other == NULL || !tb_register_count (other, &taking.total, error))
    return FALSE;
  tb_register_begin (reg);
  return conclude (&taking,
                   tb_register_each (other, &(TbRegisterQuery){ .with_visits = TRUE },
                                     take_registered, &taking, error) &&
                       take_numbers (&taking, other, error),
                   error);
}
