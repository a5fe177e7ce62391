/* The commands of the register. */
#include "cli/animal/tb-cli-animal.h"
#include "core/tb-i18n.h"
#include "jobs/animal/tb-animal-export.h"
#include "jobs/animal/tb-animal-intake.h"

static TbJob *
job_without_reader (TbCli *cli)
{
  return tb_job_new (NULL, tb_cli_get_cancellable (cli), NULL, NULL);
}

static void
tell_row (const TbIntakeRow *row, gpointer cli)
{
  if (row->outcome == TB_INTAKE_TITLE)
    tb_cli_say (cli, _ ("Row %u is a title: %s"), row->number, row->text);
  else if (row->text != NULL && row->number > 0)
    tb_cli_warn (_ ("Row %u: %s"), row->number, row->text);
  else if (row->text != NULL)
    tb_cli_warn ("%s: %s", tb_animal_id_text (row->animal->id).text, row->text);
}

static gboolean
report (TbCli *cli, const TbIntake *intake, GError **error)
{
  g_autofree char *summary = tb_intake_summary (intake);
  const guint *counts = intake->counts;
  JsonObject *object = json_object_new ();
  guint taken = 0;

  for (guint i = 0; i < intake->remarks->len; i++)
    tb_cli_warn ("%s", (const char *) intake->remarks->pdata[i]);
  for (TbIntakeOutcome outcome = 0; outcome < TB_N_INTAKE_OUTCOMES; outcome++) {
    json_object_set_int_member (object, tb_intake_outcome_key (outcome), counts[outcome]);
    taken += outcome < TB_INTAKE_REFUSED ? counts[outcome] : 0;
  }
  if (intake->columns != NULL)
    tb_cli_say (cli, _ ("Columns: %s"), intake->columns);
  tb_cli_print (cli, object, "%s", summary);
  if (intake->preview)
    tb_cli_say (cli, _ ("Nothing was changed."));
  if (counts[TB_INTAKE_REFUSED] > 0)
    return tb_fail (error, taken > 0 ? TB_ERROR_PARTIAL : TB_ERROR_INVALID,
                    ngettext ("%u row was refused. Correct it, and import the file again.",
                              "%u rows were refused. Correct them, and import the file again.",
                              counts[TB_INTAKE_REFUSED]),
                    counts[TB_INTAKE_REFUSED]);
  return counts[TB_INTAKE_CONFLICT] == 0 ||
         tb_fail (error, TB_ERROR_PARTIAL,
                  ngettext ("In %u conflict, the register kept what it had.",
                            "In %u conflicts, the register kept what it had.",
                            counts[TB_INTAKE_CONFLICT]),
                  counts[TB_INTAKE_CONFLICT]);
}

/* `options` is NULL for another register. */
static gboolean
take_in (TbCli *cli, const char *path, const TbAnimalTableOptions *options, GError **error)
{
  g_autoptr (TbRegister) reg = tb_cli_animal_open_register (cli, TB_REGISTER_CREATE, error);
  g_autoptr (TbJob) job = job_without_reader (cli);
  g_auto (TbIntake) intake = { .preview = tb_cli_flag (cli, "dry-run"),
                               .tell = tell_row,
                               .user_data = cli };

  return reg != NULL &&
         (options != NULL ? tb_animal_import (job, reg, path, options, &intake, error)
                          : tb_animal_merge (job, reg, path, &intake, error)) &&
         report (cli, &intake, error);
}

gboolean
tb_cli_register_import (TbCli *cli, const char *const *arguments, GError **error)
{
  TbAnimalTableOptions options;

  if (tb_register_is_database (arguments[0]))
    return tb_fail (
        error, TB_ERROR_INVALID,
        _ ("That is a database, not a table. To take in a register or its backup, use “register merge”."));
  return tb_cli_animal_table_options (cli, &options, error) &&
         take_in (cli, arguments[0], &options, error);
}

gboolean
tb_cli_register_merge (TbCli *cli, const char *const *arguments, GError **error)
{
  return take_in (cli, arguments[0], NULL, error);
}

static TbRegisterQuery
read_query (TbCli *cli)
{
  return (TbRegisterQuery){ .text = tb_cli_option (cli, "search"),
                            .session = tb_cli_option (cli, "session"),
                            .cancellable = tb_cli_get_cancellable (cli) };
}

gboolean
tb_cli_register_export (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (TbRegister) reg = tb_cli_animal_open_register (cli, TB_REGISTER_EXISTING, error);
  g_autoptr (TbJob) job = job_without_reader (cli);
  TbRegisterQuery query = read_query (cli);
  JsonObject *object;
  guint count;

  if (reg == NULL || !tb_animal_export (job, reg, &query, arguments[0], &count, error))
    return FALSE;
  object = json_object_new ();
  json_object_set_int_member (object, "count", count);
  tb_cli_print (cli, object,
                ngettext ("%u animal was exported.", "%u animals were exported.", count), count);
  return TRUE;
}

gboolean
tb_cli_register_backup (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (TbRegister) reg = tb_cli_animal_open_register (cli, TB_REGISTER_EXISTING, error);
  g_autofree char *name = g_filename_display_name (arguments[0]);

  if (reg == NULL || !tb_register_back_up (reg, arguments[0], error))
    return FALSE;
  tb_cli_print (cli, tb_json_strings ("file", name, NULL), "%s", _ ("The register was backed up."));
  return TRUE;
}

static gboolean
print_animal (const TbAnimal *animal, gpointer cli, GError **error)
{
  g_autofree char *summary = tb_animal_summary (animal);

  tb_cli_print (cli, tb_cli_animal_object (animal), "%s%s%s", tb_animal_id_text (animal->id).text,
                *summary != '\0' ? "  " : "", summary);
  return TRUE;
}

gboolean
tb_cli_register_list (TbCli *cli, const char *const *arguments, GError **error)
{
  const char *path = tb_cli_option (cli, "register");
  TbRegisterQuery query = read_query (cli);
  g_autoptr (TbRegister) reg = NULL;

  /* One that has not been made yet is empty. */
  if (path != NULL && !g_file_test (path, G_FILE_TEST_EXISTS)) {
    g_autofree char *name = g_filename_display_name (path);

    tb_cli_warn (_ ("There is no register at %s."), name);
    return TRUE;
  }
  reg = tb_cli_animal_open_register (cli, TB_REGISTER_EXISTING, error);
  return reg != NULL && tb_register_each (reg, &query, print_animal, cli, error);
}

/* `reg` gets the register, for the caller to free. */
static TbAnimal *
look_up (TbCli *cli, const char *text, TbRegister **reg, GError **error)
{
  TbAnimalId id;

  if (!tb_animal_id_parse (text, TB_SPELLING_WHOLE, &id, error))
    return NULL;
  *reg = tb_cli_animal_open_register (cli, TB_REGISTER_EXISTING, error);
  return *reg != NULL ? tb_register_get (*reg, id, error) : NULL;
}

static void
describe (GString *text, const char *label, const char *value)
{
  if (value != NULL && *value != '\0')
    g_string_append_printf (text, "\n  %s: %s", label, value);
}

static void
show (TbCli *cli, const TbAnimal *animal)
{
  g_autoptr (GString) text = g_string_new (tb_animal_id_text (animal->id).text);
  g_autofree char *second = tb_animal_tags_text (animal, FALSE);
  g_autofree char *lost = tb_animal_tags_text (animal, TRUE);
  JsonObject *object = tb_cli_animal_object (animal);
  JsonArray *visits = json_array_new ();

  for (TbAnimalField field = 0; field < TB_ANIMAL_N_FIELDS; field++)
    describe (text, tb_animal_field_label (field), animal->fields[field]);
  describe (text, _ ("Session"), animal->session);
  describe (text, _ ("Second tags"), second);
  describe (text, _ ("Lost tags"), lost);
  for (guint i = 0; i < animal->extras->len; i++)
    describe (text, g_array_index (animal->extras, TbExtra, i).name,
              g_array_index (animal->extras, TbExtra, i).value);
  for (guint i = 0; i < animal->visits->len; i++) {
    const TbVisit *visit = &g_array_index (animal->visits, TbVisit, i);
    g_autofree char *time = tb_moment_text (visit->time),
                    *local = tb_moment_local_text (visit->time);

    json_array_add_object_element (
        visits, tb_json_strings ("time", time, "id", tb_animal_id_text (visit->tag).text, "kind",
                                 tb_visit_kind_key (visit->kind), "session", visit->session, NULL));
    describe (text, tb_visit_kind_label (visit->kind), local);
  }
  json_object_set_array_member (object, "sightings", visits);
  tb_cli_print (cli, object, "%s", text->str);
}

static gboolean
show_again (TbCli *cli, TbRegister *reg, TbAnimalId id, GError **error)
{
  g_autoptr (TbAnimal) animal = tb_register_get (reg, id, error);

  if (animal != NULL)
    show (cli, animal);
  return animal != NULL;
}

gboolean
tb_cli_register_show (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autofree char *text = g_strjoinv (" ", (char **) arguments);
  g_autoptr (TbRegister) reg = NULL;
  g_autoptr (TbAnimal) animal = look_up (cli, text, &reg, error);

  if (animal != NULL)
    show (cli, animal);
  return animal != NULL;
}

gboolean
tb_cli_register_edit (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (TbRegister) reg = NULL;
  g_autoptr (TbAnimal) before = look_up (cli, arguments[0], &reg, error);
  g_autoptr (TbAnimal) after = before != NULL ? tb_animal_copy (before) : NULL;

  if (before == NULL)
    return FALSE;
  for (TbAnimalField field = 0; field < TB_ANIMAL_N_FIELDS; field++) {
    const char *typed = tb_cli_animal_field (cli, field);

    if (typed != NULL && !tb_animal_set_typed (after, field, typed, TB_DATES_UNKNOWN, error))
      return FALSE;
  }
  return tb_register_edit (reg, before, after, error) && show_again (cli, reg, before->id, error);
}

gboolean
tb_cli_register_retag (TbCli *cli, const char *const *arguments, GError **error)
{
  static const char *const ways[] = { "add", "replace", "remove" };
  g_autoptr (TbRegister) reg = NULL;
  TbAnimalId id, other;
  TbRetag how = 0;

  while (how < G_N_ELEMENTS (ways) && !g_str_equal (arguments[1], ways[how]))
    how++;
  if (how == G_N_ELEMENTS (ways))
    return tb_fail (error, TB_ERROR_INVALID, _ ("Choose add, replace or remove, not “%s”."),
                    arguments[1]);
  if (!tb_animal_id_parse (arguments[0], TB_SPELLING_WHOLE, &id, error) ||
      !tb_animal_id_parse (arguments[2], TB_SPELLING_WHOLE, &other, error))
    return FALSE;
  reg = tb_cli_animal_open_register (cli, TB_REGISTER_EXISTING, error);
  return reg != NULL && tb_register_retag (reg, id, how, other, error) &&
         (id == other || show_again (cli, reg, id, error));
}

gboolean
tb_cli_register_delete (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (TbRegister) reg = NULL;
  g_autoptr (TbAnimal) animal = look_up (cli, arguments[0], &reg, error);
  g_autoptr (TbAnimal) removed = NULL;

  if (animal == NULL || !tb_cli_confirm (cli, _ ("Delete this animal?"),
                                         _ ("Its details and sightings will be lost."), error))
    return FALSE;
  removed = tb_register_remove (reg, animal->id, error);
  if (removed != NULL)
    tb_cli_print (cli, tb_cli_animal_object (removed), _ ("%s was deleted."),
                  tb_animal_id_text (removed->id).text);
  return removed != NULL;
}

gboolean
tb_cli_register_sessions (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (TbRegister) reg = tb_cli_animal_open_register (cli, TB_REGISTER_EXISTING, error);
  g_auto (GStrv) names = reg != NULL ? tb_register_list_sessions (reg, error) : NULL;

  for (char **name = names; name != NULL && *name != NULL; name++)
    tb_cli_print (cli, tb_json_strings ("session", *name, NULL), "%s", *name);
  return names != NULL;
}

gboolean
tb_cli_register_doubts (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (TbRegister) reg = tb_cli_animal_open_register (cli, TB_REGISTER_EXISTING, error);
  g_autoptr (GArray) numbers = reg != NULL ? tb_register_list_doubts (reg, error) : NULL;

  for (guint i = 0; numbers != NULL && i < numbers->len; i++) {
    const TbNumber *number = &g_array_index (numbers, TbNumber, i);
    g_autofree char *time = tb_moment_text (number->time);
    g_autofree char *local = tb_moment_local_text (number->time);
    TbAnimalText id = tb_animal_id_text (number->id);

    tb_cli_print (cli, tb_json_strings ("id", id.text, "time", time, NULL), "%s  %s", id.text,
                  local);
  }
  return numbers != NULL;
}
