/* The commands that enrol, program and check tags. */
#include "cli/animal/tb-cli-animal.h"
#include "core/tb-i18n.h"
#include "jobs/animal/tb-animal-check.h"
#include "jobs/animal/tb-animal-program.h"

#include <stdio.h>

#define LONGEST_LINE 256

static void
print_event (TbCli *cli, const TbTagEvent *event)
{
  g_autofree char *details = tb_tag_event_describe (event);
  TbAnimalText id = tb_animal_id_text (event->id);
  JsonObject *object;

  if (event->outcome == TB_TAG_FAILED || event->outcome == TB_TAG_DOUBT) {
    tb_cli_warn ("%s", event->remark);
    return;
  }
  if (event->outcome == TB_TAG_SKIPPED) {
    tb_cli_warn ("%s: %s", id.text, event->remark);
    return;
  }
  object =
      tb_json_strings ("id", id.text, "status", tb_tag_outcome_key (event->outcome), "visual_id",
                       event->animal != NULL ? event->animal->fields[TB_ANIMAL_VISUAL_ID] : NULL,
                       "remark", event->remark, NULL);
  if (event->outcome == TB_TAG_NEW || event->outcome == TB_TAG_KNOWN)
    json_object_set_boolean_member (object, "new", event->outcome == TB_TAG_NEW);
  tb_cli_print (cli, object, "%s  %s%s%s", id.text, tb_tag_outcome_label (event->outcome),
                *details != '\0' ? "  " : "", details);
}

static void
tell (TbJob *job, const TbTagEvent *event, gpointer cli)
{
  print_event (cli, event);
}

static gboolean
read_run (TbCli *cli, TbTagRun *run, GError **error)
{
  gint64 count = 0, ms = -1;

  if (!tb_cli_number (cli, "count", 1, G_MAXINT, &count, error) ||
      !tb_cli_seconds (cli, "seconds", &ms, error))
    return FALSE;
  *run = (TbTagRun){ count, ms < 0 ? 0 : MAX (ms, 1), tell, cli };
  return TRUE;
}

/* Ctrl+C is the usual end of a run that has no count. */
static gboolean
end_run (const TbTagRun *run, GError *failure, GError **error)
{
  if (run->count == 0 && tb_error_is_cancelled (failure))
    g_clear_error (&failure);
  if (failure != NULL)
    g_propagate_error (error, failure);
  return failure == NULL;
}

static TbEnroller *
read_details (TbCli *cli, GError **error)
{
  g_autoptr (TbEnroller) enroller = tb_enroller_new ();

  tb_enroller_set_session (enroller, tb_cli_option (cli, "session"));
  tb_enroller_set_counting (enroller, TRUE);
  for (TbAnimalField field = 0; field < TB_ANIMAL_N_FIELDS; field++)
    if (!tb_enroller_set (enroller, field <= TB_ANIMAL_NAME ? TB_DETAILS_NEXT : TB_DETAILS_DEFAULT,
                          field, tb_cli_animal_field (cli, field), error))
      return NULL;
  return g_steal_pointer (&enroller);
}

static gboolean
read_line (char line[LONGEST_LINE])
{
  gsize size = 0;
  int c;

  while ((c = getchar ()) != EOF && c != '\n' && c != '\r')
    if (size < LONGEST_LINE - 1)
      line[size++] = (char) (c != '\0' ? c : '?');
  line[size] = '\0';
  return c != EOF || size > 0;
}

static gboolean
enrol_typed (TbCli *cli, TbRegister *reg, TbEnroller *enroller, guint count, GError **error)
{
  char line[LONGEST_LINE];
  guint done = 0, refused = 0;

  if (!tb_enroller_start (enroller, reg, error))
    return FALSE;
  while ((count == 0 || done < count) && read_line (line)) {
    g_autoptr (GError) failure = NULL;
    g_autoptr (TbTagEvent) event = NULL;
    TbAnimalId id;

    if (*g_strstrip (line) == '\0')
      continue;
    if (!tb_animal_id_parse (line, TB_SPELLING_WHOLE, &id, &failure)) {
      tb_cli_warn ("%s", failure->message);
      refused++;
      continue;
    }
    event = tb_enroller_save (enroller, reg, id, TB_VISIT_ENROLLED, NULL, error);
    if (event == NULL)
      return FALSE;
    print_event (cli, event);
    done++;
  }
  return refused == 0 ||
         tb_fail (error, TB_ERROR_PARTIAL,
                  ngettext ("%u line was refused.", "%u lines were refused.", refused), refused);
}

gboolean
tb_cli_animal_enrol (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (TbEnroller) enroller = read_details (cli, error);
  g_autoptr (TbRegister) reg = NULL;
  GError *failure = NULL;
  TbTagRun run;
  TbJob *job;

  if (enroller == NULL || !read_run (cli, &run, error))
    return FALSE;
  reg = tb_cli_animal_open_register (cli, TB_REGISTER_CREATE, error);
  if (reg == NULL)
    return FALSE;
  if (tb_cli_flag (cli, "keyboard"))
    return enrol_typed (cli, reg, enroller, run.count, error);
  job = tb_cli_job (cli, error);
  if (job == NULL)
    return FALSE;
  tb_animal_enrol (job, reg, enroller, &run, &failure);
  return end_run (&run, failure, error);
}

/* `reg` gets the register, for the caller to free. */
static TbJob *
start_programming (TbCli *cli, TbAnimalId first, TbProgrammer *programmer, TbRegister **reg,
                   GError **error)
{
  TbJob *job;

  if (!tb_tag_access_init (&programmer->access, tb_cli_option (cli, "password"), error))
    return NULL;
  programmer->reg = *reg = tb_cli_animal_open_register (cli, TB_REGISTER_CREATE, error);
  job = *reg != NULL ? tb_cli_job (cli, error) : NULL;
  if (job != NULL && tb_animal_issue_warning (first) != NULL)
    tb_cli_warn ("%s", tb_animal_issue_warning (first));
  return job;
}

gboolean
tb_cli_animal_write (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autofree char *text = g_strjoinv (" ", (char **) arguments);
  g_autoptr (TbRegister) reg = NULL;
  g_autoptr (TbTagEvent) event = NULL;
  TbProgrammer programmer = { 0 };
  TbAnimalId id;
  TbJob *job;

  if (!tb_animal_parse_to_write (text, &id, error))
    return FALSE;
  job = start_programming (cli, id, &programmer, &reg, error);
  event = job != NULL ? tb_animal_write (job, &programmer, id, error) : NULL;
  if (event != NULL)
    print_event (cli, event);
  return event != NULL;
}

static gboolean
read_numbers (TbCli *cli, TbNumbers *numbers, GPtrArray **list, GError **error)
{
  const char *from = tb_cli_option (cli, "from"), *to = tb_cli_option (cli, "to");
  const char *path = tb_cli_option (cli, "list");
  TbAnimalTableOptions options;

  if ((from == NULL) == (path == NULL) || (path != NULL && to != NULL))
    return tb_fail (error, TB_ERROR_INVALID, _ ("Give either --from ID or --list FILE."));
  if (from != NULL)
    return tb_animal_parse_to_write (from, &numbers->first, error) &&
           (to == NULL || tb_animal_parse_to_write (to, &numbers->last, error));
  if (tb_cli_animal_table_options (cli, &options, error))
    numbers->list = *list = tb_animal_list_load (path, &options, error);
  if (*list != NULL)
    numbers->first = ((const TbAnimal *) (*list)->pdata[0])->id;
  return *list != NULL;
}

gboolean
tb_cli_animal_program (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (TbEnroller) enroller = read_details (cli, error);
  g_autoptr (TbRegister) reg = NULL;
  g_autoptr (GPtrArray) list = NULL;
  TbProgrammer programmer = { .enroller = enroller };
  TbNumbers numbers = { .last = TB_ANIMAL_NONE };
  GError *failure = NULL;
  TbTagRun run;
  TbJob *job;

  if (enroller == NULL || !read_run (cli, &run, error) ||
      !read_numbers (cli, &numbers, &list, error) || !tb_numbers_check (&numbers, run.count, error))
    return FALSE;
  job = start_programming (cli, numbers.first, &programmer, &reg, error);
  if (job == NULL)
    return FALSE;
  tb_animal_program (job, &programmer, &numbers, &run, &failure);
  return end_run (&run, failure, error);
}

typedef struct {
  TbCli *cli;
  TbTally *tally;
} Checking;

static void
tell_checked (TbJob *job, const TbTagEvent *event, gpointer data)
{
  Checking *checking = data;

  if (event->outcome == TB_TAG_FAILED || tb_tally_add (checking->tally, event) != NULL)
    print_event (checking->cli, event);
}

static gboolean
report (TbCli *cli, TbRegister *reg, const TbTally *tally, GError **error)
{
  const char *path = tb_cli_option (cli, "export");

  for (guint i = 0; i < tally->rows->len; i++)
    if (((const TbTagEvent *) tally->rows->pdata[i])->outcome == TB_TAG_MISSING)
      print_event (cli, tally->rows->pdata[i]);
  tb_cli_say (cli, _ ("Found: %u · Missing: %u · Unexpected: %u"), tally->found, tally->missing,
              tally->unexpected);
  return path == NULL ||
         (tb_register_check_other (reg, path, error) && tb_tally_export (tally->rows, path, error));
}

gboolean
tb_cli_animal_check (TbCli *cli, const char *const *arguments, GError **error)
{
  const char *session = tb_cli_option (cli, "session"), *list = tb_cli_option (cli, "list");
  g_autoptr (TbRegister) reg = NULL;
  g_autoptr (TbRoll) roll = NULL;
  g_autoptr (TbTally) tally = NULL;
  g_autoptr (GError) failure = NULL;
  Checking checking = { .cli = cli };
  TbTagRun run;
  TbJob *job;

  if ((session == NULL) == (list == NULL))
    return tb_fail (error, TB_ERROR_INVALID, _ ("Give either --session NAME or --list FILE."));
  if (read_run (cli, &run, error))
    reg = tb_cli_animal_open_register (cli, TB_REGISTER_CREATE, error);
  if (reg != NULL)
    roll = list != NULL ? tb_roll_new_for_list (reg, list, error)
                        : tb_roll_new_for_session (reg, session, error);
  job = roll != NULL ? tb_cli_job (cli, error) : NULL;
  if (job == NULL)
    return FALSE;
  checking.tally = tally = tb_tally_new (roll);
  run.tell = tell_checked;
  run.user_data = &checking;
  tb_animal_check (job, reg, roll, &run, &failure);
  if (!report (cli, reg, tally, error) || !end_run (&run, g_steal_pointer (&failure), error))
    return FALSE;
  return (tally->missing == 0 && tally->unexpected == 0) ||
         tb_fail (error, TB_ERROR_VERIFY,
                  _ ("The tags differ from the list: %u missing, %u unexpected."), tally->missing,
                  tally->unexpected);
}
