/* --help, from the tables of commands and options. */
#include "cli/tb-cli-private.h"

#include "cli/tb-cli-output.h"
#include "core/tb-i18n.h"

#include <stdio.h>

#define COLUMN 28

static void
print_pair (const char *term, const char *text)
{
  int width = (int) g_utf8_strlen (term, -1);

  if (width < COLUMN)
    printf ("  %s%*s%s\n", term, COLUMN - width, "", text);
  else
    printf ("  %s\n  %*s%s\n", term, COLUMN, "", text);
}

static void
print_options (const char *heading, const TbCliOption *options)
{
  printf ("\n%s\n", heading);
  for (const TbCliOption *option = options; option->name != NULL; option++) {
    g_autofree char *term = g_strconcat ("--", option->name, " ", option->value, NULL);

    print_pair (term, _ (option->help));
  }
}

static void
print_examples (const char *examples)
{
  g_auto (GStrv) lines = g_strsplit (examples, "\n", -1);

  printf ("\n%s\n", _ ("Examples:"));
  for (char **line = lines; *line != NULL; line++)
    printf ("  tagbench-cli %s\n", *line);
}

static char *
usage_of (const TbCliCommand *command)
{
  return g_strjoin (" ", command->name, command->arguments, NULL);
}

static void
print_overview (void)
{
  g_autoptr (GPtrArray) commands = tb_cli_all_commands ();

  printf ("%s\n\n%s\n\n%s\n", _ ("Usage: tagbench-cli [OPTION…] COMMAND [ARGUMENT…]"),
          _ ("Reads, writes and tests RFID cards through a serial reader."), _ ("Commands:"));
  for (guint i = 0; i < commands->len; i++) {
    const TbCliCommand *command = commands->pdata[i];
    g_autofree char *usage = usage_of (command);

    print_pair (usage, _ (command->summary));
  }
  print_options (_ ("Options for every command:"), tb_cli_common_options);
  print_examples ("--port demo: scan\n"
                  "--port /dev/ttyUSB0 --json listen --count 10\n"
                  "--port /dev/ttyUSB0 dump card.json --keys my-keys.txt\n"
                  "write --help");
  printf ("\n%s\n", _ ("Exit status:"));
  print_pair ("0", _ ("Done; a write was read back and matched"));
  print_pair ("1", _ ("Refused, no card, a failed check, or a partial result"));
  print_pair ("2", _ ("Bad or unconfirmed input; nothing was changed"));
  print_pair ("3", _ ("The link failed"));
  print_pair ("4", _ ("A change was sent, and its outcome is not known"));
}

static void
print_json_row (TbCli *cli, const TbCliCommand *command)
{
  JsonObject *object =
      tb_json_strings ("command", command->name, "arguments", command->arguments, "summary",
                       _ (command->summary), "examples", command->examples, NULL);
  JsonArray *options = json_array_new ();

  for (const TbCliOption *option = command->options; option != NULL && option->name != NULL;
       option++)
    json_array_add_object_element (options,
                                   tb_json_strings ("name", option->name, "value", option->value,
                                                    "help", _ (option->help), NULL));
  json_object_set_array_member (object, "options", options);
  tb_cli_print (cli, object, "%s", command->name);
}

/* The manual page and the shell's completion are made from this. The first row has no name, and
 * holds the common options. */
static void
print_json (TbCli *cli)
{
  g_autoptr (GPtrArray) all = tb_cli_all_commands ();
  const GPtrArray *rows = cli->rows->len > 0 ? cli->rows : all;

  print_json_row (cli, &(TbCliCommand){ "", .summary = N_ ("Options for every command:"),
                                        .options = tb_cli_common_options });
  for (guint i = 0; i < rows->len; i++)
    print_json_row (cli, rows->pdata[i]);
}

void
tb_cli_print_help (TbCli *cli)
{
  if (tb_cli_flag (cli, "json")) {
    print_json (cli);
    return;
  }
  if (cli->rows->len == 0) {
    print_overview ();
    return;
  }
  for (guint i = 0; i < cli->rows->len; i++) {
    const TbCliCommand *command = cli->rows->pdata[i];
    g_autofree char *usage = usage_of (command);

    printf ("%stagbench-cli %s\n  %s\n", i > 0 ? "\n" : "", usage, _ (command->summary));
    if (command->options != NULL)
      print_options (_ ("Options:"), command->options);
    if (command->examples != NULL)
      print_examples (command->examples);
  }
  print_options (_ ("Options for every command:"), tb_cli_common_options);
}
