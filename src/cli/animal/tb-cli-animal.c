#include "cli/animal/tb-cli-animal.h"

#include "core/tb-i18n.h"

TbRegister *
tb_cli_animal_open_register (TbCli *cli, TbRegisterMode mode, GError **error)
{
  g_autofree char *own = tb_register_default_path ();
  g_autoptr (TbRegister) reg = NULL;
  const char *path = tb_cli_option (cli, "register");
  gboolean pretend = tb_port_is_simulated (tb_cli_option (cli, "port"));

  /* A dry run must not leave a new, empty register behind. */
  if (tb_cli_flag (cli, "dry-run") && !g_file_test (path != NULL ? path : own, G_FILE_TEST_EXISTS))
    return tb_register_open (NULL, mode, error);
  if (path == NULL && !pretend)
    return tb_register_open (own, TB_REGISTER_CREATE, error);
  reg = tb_register_open (path, mode, error);
  if (reg != NULL && pretend && !tb_register_check_other (reg, own, NULL)) {
    tb_fail (error, TB_ERROR_INVALID,
             _ ("Simulated tags never enter the real register. Give --register another file."));
    return NULL;
  }
  if (path == NULL)
    tb_cli_warn (_ ("These tags are simulated, and are kept only with --register FILE."));
  return g_steal_pointer (&reg);
}

gboolean
tb_cli_animal_table_options (TbCli *cli, TbAnimalTableOptions *options, GError **error)
{
  const char *dates = tb_cli_option (cli, "dates");

  *options = (TbAnimalTableOptions){ .encoding = tb_cli_option (cli, "encoding"),
                                     .sheet = tb_cli_option (cli, "sheet") };
  if (dates != NULL && g_ascii_strcasecmp (dates, "dmy") == 0)
    options->dates = TB_DATES_DAY_FIRST;
  else if (dates != NULL && g_ascii_strcasecmp (dates, "mdy") == 0)
    options->dates = TB_DATES_MONTH_FIRST;
  else if (dates != NULL)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("“%s” is not an order of dates. Choose dmy or mdy."), dates);
  return TRUE;
}

const char *
tb_cli_animal_field (TbCli *cli, TbAnimalField field)
{
  g_autofree char *option = g_strdelimit (g_strdup (tb_animal_field_key (field)), "_", '-');

  return tb_cli_option (cli, option);
}

static JsonArray *
list_tags (const TbAnimal *animal, gboolean lost)
{
  JsonArray *tags = json_array_new ();

  for (guint i = 0; i < animal->tags->len; i++) {
    const TbOtherTag *tag = &g_array_index (animal->tags, TbOtherTag, i);

    if (tag->lost == lost)
      json_array_add_string_element (tags, tb_animal_id_text (tag->id).text);
  }
  return tags;
}

JsonObject *
tb_cli_animal_object (const TbAnimal *animal)
{
  JsonObject *object = tb_json_strings ("id", tb_animal_id_text (animal->id).text, NULL);
  JsonObject *extras = json_object_new ();
  g_autofree char *enrolled = animal->enrolled != 0 ? tb_moment_text (animal->enrolled) : NULL;

  for (TbAnimalField field = 0; field < TB_ANIMAL_N_FIELDS; field++)
    json_object_set_string_member (object, tb_animal_field_key (field),
                                   animal->fields[field] != NULL ? animal->fields[field] : "");
  json_object_set_string_member (object, "session", animal->session != NULL ? animal->session : "");
  json_object_set_string_member (object, "enrolled", enrolled != NULL ? enrolled : "");
  json_object_set_array_member (object, "second_tags", list_tags (animal, FALSE));
  json_object_set_array_member (object, "lost_tags", list_tags (animal, TRUE));
  for (guint i = 0; i < animal->extras->len; i++) {
    const TbExtra *extra = &g_array_index (animal->extras, TbExtra, i);

    json_object_set_string_member (extras, extra->name, extra->value);
  }
  json_object_set_object_member (object, "extra", extras);
  return object;
}

static gboolean
reads_animals (TbCli *cli, const TbProtocol *protocol)
{
  return protocol == &tb_protocol_rw134 || protocol == &tb_protocol_animal134;
}

/* clang-format off */
#define DETAIL_OPTIONS \
  { "visual-id", "TEXT", N_ ("The visual ID; in a run, the first of those that count up") }, \
  { "name", "TEXT", N_ ("The name") }, { "species", "TEXT", N_ ("The species") }, \
  { "sex", "TEXT", N_ ("The sex") }, { "birth-date", "DATE", N_ ("The birth date, as 2024-03-01") }, \
  { "notes", "TEXT", N_ ("Notes") }
#define RUN_OPTIONS \
  { "count", "N", N_ ("How many tags; without it, until Ctrl+C") }, \
  { "seconds", "S", N_ ("Stops after this long") }
#define SESSION_OPTION { "session", "NAME", N_ ("The session’s name; the default is today’s date") }
#define TABLE_OPTIONS \
  { "encoding", "NAME", N_ ("The file’s encoding, such as GB18030 or Windows-1252") }, \
  { "sheet", "NAME", N_ ("The workbook’s sheet; the default is the first with IDs") }, \
  { "dates", "dmy|mdy", N_ ("How to read a date such as 03/04/2024") }
#define PREVIEW_OPTION { "dry-run", NULL, N_ ("Shows what would happen, and changes nothing") }
#define FILTER_OPTIONS \
  { "search", "TEXT", N_ ("Only animals with this ID, or with these words") }, \
  { "session", "NAME", N_ ("Only animals enrolled or seen in this session") }
#define TAKES(text, least, most) .arguments = (text), .min_arguments = (least), .max_arguments = (most)

const TbCliCommand tb_cli_animal_commands[] = {
  { .name = "read", TAKES ("BLOCK", 1, 1), .summary = N_ ("Reads block 1, 3, or 9 to 13 of an animal tag"),
    .examples = "read 9 --count 5 --reader rw134",
    .options = TB_CLI_OPTIONS ({ "count", "N", N_ ("How many blocks") }),
    .applies = reads_animals, .run = tb_cli_animal_read_blocks },
  { .name = "write", TAKES ("BLOCK HEX", 2, TB_CLI_ANY),
    .summary = N_ ("Writes block 3, or 9 to 13 of an animal tag, and reads it back"),
    .examples = "write 9 11111111 --reader rw134 --password 12345678",
    .applies = reads_animals, .run = tb_cli_animal_write_blocks },
  { .name = "explain fdxb", TAKES ("VALUE", 1, TB_CLI_ANY),
    .summary = N_ ("Explains an animal ID in any spelling, or a telegram"),
    .examples = "explain fdxb 982 000001088420\nexplain fdxb 002FB1EA2E12B77880406D7F08040201",
    .run = tb_cli_animal_explain },
  { .name = "animal read", .summary = N_ ("Reads an animal tag, with all that the reader gives"),
    .examples = "animal read --mode decimal",
    .options = TB_CLI_OPTIONS ({ "mode", "M", N_ ("For the rw134: decimal, telegram or data") }),
    .run = tb_cli_animal_read },
  { .name = "animal write", TAKES ("ID", 1, TB_CLI_ANY), .summary = N_ ("Programs one tag, and reads it back"),
    .examples = "animal write 999000000001234", .run = tb_cli_animal_write },
  { .name = "animal enrol", .summary = N_ ("Adds each tag presented to the register"),
    .examples = "animal enrol --session Lambs --species sheep --visual-id L001",
    .options = TB_CLI_OPTIONS (RUN_OPTIONS, SESSION_OPTION, DETAIL_OPTIONS,
        { "keyboard", NULL, N_ ("Takes IDs from standard input, as a keyboard reader types them") }),
    .run = tb_cli_animal_enrol },
  { .name = "animal program", .summary = N_ ("Programs a run of blanks, and enrols them"),
    .examples = "animal program --from 999000000000001 --count 20\nanimal program --list numbers.xlsx",
    .options = TB_CLI_OPTIONS (
        { "from", "ID", N_ ("The first number; those that have been used are passed over") },
        { "to", "ID", N_ ("The last number that may be used") },
        { "list", "FILE", N_ ("A list of animal IDs, as CSV or XLSX") },
        RUN_OPTIONS, SESSION_OPTION, DETAIL_OPTIONS, TABLE_OPTIONS),
    .run = tb_cli_animal_program },
  { .name = "animal check", .summary = N_ ("Checks a group against a session or list; exit 1 where they differ"),
    .examples = "animal check --session Lambs\nanimal check --list delivery.csv --export result.xlsx",
    .options = TB_CLI_OPTIONS (
        { "session", "NAME", N_ ("Only animals enrolled or seen in this session") },
        { "list", "FILE", N_ ("A list of animal IDs, as CSV or XLSX") }, RUN_OPTIONS,
        { "export", "FILE", N_ ("Also saves the table, as .csv or .xlsx") }),
    .run = tb_cli_animal_check },
  { .name = "register list", .summary = N_ ("Lists the animals, in order of ID"),
    .examples = "register list\nregister list --search bella",
    .options = TB_CLI_OPTIONS (FILTER_OPTIONS), .run = tb_cli_register_list },
  { .name = "register show", TAKES ("ID", 1, TB_CLI_ANY), .summary = N_ ("Shows one animal, with its sightings"),
    .examples = "register show 999000000001234", .run = tb_cli_register_show },
  { .name = "register edit", TAKES ("ID", 1, 1), .summary = N_ ("Changes an animal’s details"),
    .examples = "register edit 999000000001234 --name Bella",
    .options = TB_CLI_OPTIONS (DETAIL_OPTIONS), .run = tb_cli_register_edit },
  { .name = "register retag", TAKES ("ID add|replace|remove ID", 3, 3),
    .summary = N_ ("Gives an animal a second tag, replaces a lost one, or removes one"),
    .examples = "register retag 999000000001234 replace 999000000005678", .run = tb_cli_register_retag },
  { .name = "register delete", TAKES ("ID", 1, 1), .summary = N_ ("Deletes an animal and its sightings"),
    .examples = "register delete 999000000001234 --yes", .run = tb_cli_register_delete },
  { .name = "register import", TAKES ("FILE", 1, 1), .summary = N_ ("Adds the animals of a CSV or XLSX file"),
    .examples = "register import herd.xlsx\nregister import herd.csv --dates dmy --dry-run",
    .options = TB_CLI_OPTIONS (TABLE_OPTIONS, PREVIEW_OPTION), .run = tb_cli_register_import },
  { .name = "register export", TAKES ("FILE", 1, 1), .summary = N_ ("Saves the animals as .csv or .xlsx"),
    .examples = "register export herd.xlsx", .options = TB_CLI_OPTIONS (FILTER_OPTIONS),
    .run = tb_cli_register_export },
  { .name = "register merge", TAKES ("FILE", 1, 1), .summary = N_ ("Takes in another register, and lists conflicts"),
    .examples = "register merge laptop.sqlite", .options = TB_CLI_OPTIONS (PREVIEW_OPTION),
    .run = tb_cli_register_merge },
  { .name = "register backup", TAKES ("FILE", 1, 1), .summary = N_ ("Saves a whole copy of the register"),
    .examples = "register backup herd.sqlite", .run = tb_cli_register_backup },
  { .name = "register sessions", .summary = N_ ("Lists the sessions, newest first"),
    .examples = "register sessions", .run = tb_cli_register_sessions },
  { .name = "register doubts", .summary = N_ ("Lists the numbers whose write is in doubt"),
    .examples = "register doubts", .run = tb_cli_register_doubts },
  { 0 },
};
/* clang-format on */
