/* The command line. GOption does not fit it: options may come before the command that defines them,
 * and an argument may be a negative number. */
#include "cli/tb-cli-private.h"

#include "core/tb-hex.h"
#include "core/tb-i18n.h"

#define SECONDS_MAX 31536000

const TbCliOption tb_cli_common_options[] = {
  { "port", "P", N_ ("A serial device, tcp://host:port, demo: or replay:FILE") },
  { "reader", "R", N_ ("ls68, em125, animal134, rw134, uhf, or auto (the default)") },
  { "baud", "N", N_ ("The rate; the default is the reader’s factory setting") },
  { "address", "N", N_ ("The reader’s address; the default is its factory setting") },
  { "timeout", "MS", N_ ("How long to wait for one reply") },
  { "json", NULL, N_ ("Prints one JSON object a line") },
  { "yes", NULL, N_ ("Confirms an irreversible step") },
  { "capture", "FILE", N_ ("Saves every byte in both directions, with keys masked") },
  { "capture-secrets", NULL, N_ ("Keeps keys and passwords in the capture") },
  { "key", "[A:|B:]HEX", N_ ("A MIFARE Classic key; may be repeated") },
  { "keys", "FILE", N_ ("A list of MIFARE Classic keys") },
  { "password", "HEX", N_ ("An NTAG, Gen2 or EM4305 password") },
  { "bank", "B", N_ ("The Gen2 bank: reserved, epc, tid or user") },
  { "register", "FILE", N_ ("The animal register; the default is the window’s") },
  { "help", NULL, N_ ("Shows this help, or a command’s") },
  { "version", NULL, N_ ("Shows the version") },
  { 0 },
};

GPtrArray *
tb_cli_all_commands (void)
{
  const TbCliCommand *const tables[] = {
    tb_cli_reader_commands, tb_cli_frame_commands,  tb_cli_inspect_commands,
    tb_cli_hf_commands,     tb_cli_dump_commands,   tb_cli_animal_commands,
    tb_cli_uhf_commands,    tb_cli_config_commands, tb_cli_simulate_commands,
  };
  GPtrArray *commands = g_ptr_array_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (tables); i++)
    for (const TbCliCommand *command = tables[i]; command->name != NULL; command++)
      g_ptr_array_add (commands, (TbCliCommand *) command);
  return commands;
}

static const TbCliOption *
find_in (const TbCliOption *options, const char *name)
{
  for (const TbCliOption *option = options; option != NULL && option->name != NULL; option++)
    if (strcmp (option->name, name) == 0)
      return option;
  return NULL;
}

static const TbCliOption *
find_among (GPtrArray *commands, const char *name)
{
  const TbCliOption *option = find_in (tb_cli_common_options, name);

  for (guint i = 0; option == NULL && i < commands->len; i++)
    option = find_in (((const TbCliCommand *) commands->pdata[i])->options, name);
  return option;
}

/* The commands that the first two words name; the longer name wins. Returns its count of words. */
static guint
match_commands (TbCli *cli, GPtrArray *all)
{
  for (guint count = MIN (cli->words->len, 2); count > 0; count--) {
    g_autofree char *name =
        g_strjoin (" ", cli->words->pdata[0], count == 2 ? cli->words->pdata[1] : NULL, NULL);

    g_ptr_array_set_size (cli->rows, 0);
    for (guint i = 0; i < all->len; i++)
      if (strcmp (((const TbCliCommand *) all->pdata[i])->name, name) == 0)
        g_ptr_array_add (cli->rows, all->pdata[i]);
    if (cli->rows->len > 0)
      return count;
  }
  return 0;
}

static void
add_value (TbCli *cli, const char *name, const char *value)
{
  GPtrArray *values = g_hash_table_lookup (cli->options, name);

  if (values == NULL) {
    values = g_ptr_array_new_null_terminated (1, NULL, TRUE);
    g_hash_table_insert (cli->options, (char *) name, values);
  }
  g_ptr_array_add (values, (char *) value);
}

/* Takes the option at `*at`, and moves past its value. */
static gboolean
take_option (TbCli *cli, GPtrArray *all, const char *const **at, GError **error)
{
  const char *typed = strcmp (**at, "-h") == 0 ? "--help" : **at;
  const char *value = strchr (typed, '=');
  g_autofree char *dashed = g_strndup (typed, value != NULL ? (gsize) (value - typed) : 64);
  const char *name = g_str_has_prefix (dashed, "--") ? dashed + 2 : "";
  const TbCliOption *option = find_among (cli->rows, name);

  if (option == NULL && (option = find_among (all, name)) == NULL)
    return tb_fail (error, TB_ERROR_INVALID, _ ("There is no option %s: see tagbench-cli --help"),
                    dashed);
  if (option->value == NULL && value != NULL)
    return tb_fail (error, TB_ERROR_INVALID, _ ("%s takes no value: give it alone"), dashed);
  if (option->value == NULL) {
    value = "";
  } else if (value != NULL) {
    value++;
  } else if ((*at)[1] == NULL || g_str_has_prefix ((*at)[1], "--")) {
    return tb_fail (error, TB_ERROR_INVALID, _ ("%s needs a value: write %s %s"), dashed, dashed,
                    option->value);
  } else {
    value = *++*at;
  }
  add_value (cli, option->name, value);
  return TRUE;
}

static gboolean
fail_no_command (TbCli *cli, GPtrArray *all, GError **error)
{
  g_autofree char *group = g_strconcat (cli->words->pdata[0], " ", NULL);
  g_autoptr (GString) members = g_string_new (NULL);

  for (guint i = 0; i < all->len; i++) {
    const TbCliCommand *command = all->pdata[i];

    if (!g_str_has_prefix (command->name, group))
      continue;
    g_string_append_printf (members, members->len > 0 ? ", %s" : "%s",
                            command->name + strlen (group));
    g_ptr_array_add (cli->rows, all->pdata[i]);
  }
  if (members->len == 0)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("There is no command “%s”: see tagbench-cli --help"),
                    (const char *) cli->words->pdata[0]);
  return tb_cli_flag (cli, "help") ||
         tb_fail (error, TB_ERROR_INVALID, _ ("“%s” must be followed by one of: %s"),
                  (const char *) cli->words->pdata[0], members->str);
}

gboolean
tb_cli_parse (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (GPtrArray) all = tb_cli_all_commands ();
  gboolean options_ended = FALSE;
  guint name_words = 0;

  for (const char *const *at = arguments; *at != NULL; at++) {
    const char *word = *at;

    if (options_ended || word[0] != '-' || word[1] == '\0' || g_ascii_isdigit (word[1])) {
      if (cli->words->len == 0 && strcmp (word, "help") == 0)
        add_value (cli, "help", "");
      else
        g_ptr_array_add (cli->words, (char *) word);
      if (cli->words->len <= 2)
        name_words = match_commands (cli, all);
    } else if (strcmp (word, "--") == 0) {
      options_ended = TRUE;
    } else if (!take_option (cli, all, &at, error)) {
      return FALSE;
    }
  }
  if (name_words == 0)
    return cli->words->len == 0 || fail_no_command (cli, all, error);
  g_ptr_array_remove_range (cli->words, 0, name_words);
  return TRUE;
}

gboolean
tb_cli_check_usage (TbCli *cli, const TbCliCommand *command, GError **error)
{
  g_autoptr (GList) names = g_hash_table_get_keys (cli->options);

  for (const GList *name = names; name != NULL; name = name->next)
    if (find_in (tb_cli_common_options, name->data) == NULL &&
        find_in (command->options, name->data) == NULL)
      return tb_fail (error, TB_ERROR_INVALID,
                      _ ("--%s does not go with this command: see tagbench-cli %s --help"),
                      (const char *) name->data, command->name);
  if (cli->words->len >= command->min_arguments && cli->words->len <= command->max_arguments)
    return TRUE;

  g_autofree char *usage = g_strjoin (" ", "tagbench-cli", command->name, command->arguments, NULL);

  return tb_fail (error, TB_ERROR_INVALID,
                  cli->words->len < command->min_arguments ? _ ("An argument is missing: write %s")
                                                           : _ ("There are too many arguments: "
                                                                "write %s"),
                  usage);
}

gboolean
tb_cli_flag (TbCli *cli, const char *name)
{
  return g_hash_table_contains (cli->options, name);
}

const char *
tb_cli_option (TbCli *cli, const char *name)
{
  const GPtrArray *values = g_hash_table_lookup (cli->options, name);

  return values != NULL ? values->pdata[values->len - 1] : NULL;
}

const char *const *
tb_cli_option_list (TbCli *cli, const char *name)
{
  static const char *const none[] = { NULL };
  const GPtrArray *values = g_hash_table_lookup (cli->options, name);

  return values != NULL ? (const char *const *) values->pdata : none;
}

gboolean
tb_cli_number (TbCli *cli, const char *name, gint64 min, gint64 max, gint64 *number, GError **error)
{
  const char *text = tb_cli_option (cli, name);
  g_autofree char *dashed = g_strconcat ("--", name, NULL);

  return text == NULL || tb_number_parse (text, min, max, dashed, number, error);
}

gboolean
tb_cli_seconds (TbCli *cli, const char *name, gint64 *ms, GError **error)
{
  g_autofree char *text = g_strdup (tb_cli_option (cli, name));
  char *end = NULL;

  if (text == NULL)
    return TRUE;

  double seconds = g_ascii_strtod (g_strdelimit (text, ",", '.'), &end);

  if (end == text || *end != '\0' || !(seconds > 0 && seconds <= SECONDS_MAX))
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("--%s must be a number of seconds, above 0 and at most %d"), name,
                    SECONDS_MAX);
  *ms = MAX ((gint64) (seconds * 1000), 1);
  return TRUE;
}
