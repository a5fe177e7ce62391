#include "cli/config/tb-cli-eeprom.h"
#include "cli/tb-cli-output.h"
#include "core/tb-i18n.h"
#include "jobs/config/tb-config-actions.h"
#include "jobs/config/tb-config.h"
#include "store/config/tb-settings-file.h"

/* A number is a JSON number, and what is not known is null. */
static void
set_value (JsonObject *object, const char *key, const TbSettings *settings,
           const TbParameter *parameter)
{
  guint64 value = tb_settings_get (settings, parameter);
  g_autofree char *text = tb_parameter_text (parameter, value);

  if (!tb_settings_has (settings, parameter))
    json_object_set_null_member (object, key);
  else if (parameter->kind == TB_VALUE_NUMBER || parameter->keeping == TB_KEPT_BY_LINK)
    json_object_set_int_member (object, key, g_ascii_strtoll (text, NULL, 10));
  else
    json_object_set_string_member (object, key, text);
}

static JsonObject *
value_object (const TbSettings *settings, const TbParameter *parameter)
{
  JsonObject *object = tb_json_strings ("name", parameter->name, NULL);

  set_value (object, "value", settings, parameter);
  if (parameter->unit != NULL)
    json_object_set_string_member (object, "unit", parameter->unit);
  return object;
}

static void
print_value (TbCli *cli, const TbSettings *settings, const TbParameter *parameter)
{
  g_autofree char *text = tb_parameter_text (parameter, tb_settings_get (settings, parameter));

  tb_cli_print (cli, value_object (settings, parameter), "%s = %s%s%s", parameter->name, text,
                parameter->unit != NULL ? " " : "",
                parameter->unit != NULL ? _ (parameter->unit) : "");
}

/* `key` names the value in `from`. */
static void
print_step (TbCli *cli, const TbParameter *parameter, const char *key, const TbSettings *from,
            const TbSettings *to)
{
  g_autofree char *before = tb_settings_describe (from, parameter);
  g_autofree char *after = tb_settings_describe (to, parameter);
  JsonObject *object = value_object (to, parameter);

  set_value (object, key, from, parameter);
  tb_cli_print (cli, object, "%s: %s → %s", parameter->name, before, after);
}

/* It connects only where --reader does not say. */
static const TbProtocol *
find_protocol (TbCli *cli, GError **error)
{
  TbConnectOptions options;

  if (!tb_cli_connect_options (cli, &options, error))
    return NULL;
  if (options.protocol == NULL) {
    TbJob *job = tb_cli_job (cli, error);

    if (job == NULL)
      return NULL;
    options.protocol = tb_job_get_protocol (job);
  }
  return tb_parameters_require (options.protocol, error) ? options.protocol : NULL;
}

static gboolean
connect_and_read (TbCli *cli, const TbParameter *only, TbSettings *settings, GError **error)
{
  TbJob *job = tb_cli_job (cli, error);

  return job != NULL && tb_config_read (job, only, settings, error);
}

static gboolean
run_list (TbCli *cli, const char *const *arguments, GError **error)
{
  const TbProtocol *protocol = find_protocol (cli, error);

  if (protocol == NULL)
    return FALSE;
  for (const TbParameter *row = tb_parameters_of (protocol); row->name != NULL; row++) {
    g_autofree char *range =
        row->keeping == TB_KEPT_FIXED ? g_strdup (_ ("Read-only")) : tb_parameter_range (row);
    g_autofree char *help = g_strjoin (" ", _ (row->help), tb_parameter_lifetime (row), NULL);
    JsonObject *object = tb_json_strings ("name", row->name, "range", range, "help", help, NULL);

    json_object_set_boolean_member (object, "unsupported", row->unsupported);
    tb_cli_print (cli, object, "%-16s %s%s%s\n%16s %s", row->name, range,
                  row->unsupported ? " · " : "", row->unsupported ? _ ("Unsupported") : "", "",
                  help);
  }
  return TRUE;
}

static gboolean
run_get (TbCli *cli, const char *const *arguments, GError **error)
{
  const TbProtocol *protocol = find_protocol (cli, error);
  const TbParameter *only = NULL;
  TbSettings settings;

  if (protocol == NULL)
    return FALSE;
  if (arguments[0] != NULL) {
    only = tb_parameter_find (protocol, arguments[0], error);
    if (only == NULL)
      return FALSE;
  }
  if (!connect_and_read (cli, only, &settings, error))
    return FALSE;
  if (only != NULL && !tb_settings_has (&settings, only))
    return tb_fail (error, TB_ERROR_REFUSED,
                    _ ("The reader cannot report “%s”, so its value is not known."), only->name);
  TB_SETTINGS_FOREACH (&settings, parameter)
    print_value (cli, &settings, parameter);
  return TRUE;
}

static gboolean
perform (TbCli *cli, const char *name, gboolean printed, GError **error)
{
  const TbProtocol *protocol = find_protocol (cli, error);
  const TbReaderAction *action =
      protocol != NULL ? tb_reader_action_find (protocol, name, error) : NULL;
  TbJob *job = action != NULL ? tb_cli_job (cli, error) : NULL;

  if (job == NULL || !action->run (job, error))
    return FALSE;
  if (printed)
    tb_cli_print (cli, tb_json_strings ("action", action->name, NULL), "%s", _ (action->done));
  else
    tb_cli_say (cli, "%s", _ (action->done));
  return TRUE;
}

static gboolean
apply (TbCli *cli, TbJob *job, const TbSettings *wanted, GError **error)
{
  TbConfigOutcome outcome;
  gboolean applied = tb_config_apply (job, wanted, &outcome, error);

  TB_SETTINGS_FOREACH (wanted, parameter)
    if (outcome.changed.known != 0 && tb_settings_has (&outcome.changed, parameter))
      print_step (cli, parameter, "before", &outcome.before, wanted);
    else if (applied)
      print_value (cli, wanted, parameter);
  if (tb_settings_kept (&outcome.changed, TB_KEPT_BY_LINK).known != 0)
    tb_job_note (job, _ ("From now on, connect with --baud %u."),
                 tb_reader_get_info (tb_job_get_reader (job))->baud);
  if (applied && tb_cli_flag (cli, "reset") && wanted->protocol == &tb_protocol_uhf)
    return perform (cli, "reset", FALSE, error);
  if (applied && outcome.needs_reset)
    tb_job_note (job, "%s", _ ("This takes effect after a reset: run “config reset”."));
  return applied;
}

static gboolean
run_set (TbCli *cli, const char *const *arguments, GError **error)
{
  TbSettings wanted = { .protocol = find_protocol (cli, error) };
  TbJob *job;

  if (wanted.protocol == NULL)
    return FALSE;
  for (guint i = 0; arguments[i] != NULL; i++) {
    g_auto (GStrv) pair = g_strsplit (arguments[i], "=", 2);

    if (g_strv_length (pair) != 2)
      return tb_fail (error, TB_ERROR_INVALID, _ ("Write “%s” as NAME=VALUE."), arguments[i]);
    if (!tb_settings_parse (&wanted, pair[0], pair[1], error))
      return FALSE;
  }
  job = tb_cli_job (cli, error);
  return job != NULL && apply (cli, job, &wanted, error);
}

static gboolean
run_save (TbCli *cli, const char *const *arguments, GError **error)
{
  TbSettings settings;

  if (!connect_and_read (cli, NULL, &settings, error) ||
      !tb_settings_save (&settings, arguments[0], error))
    return FALSE;
  TB_SETTINGS_FOREACH (&settings, parameter)
    print_value (cli, &settings, parameter);
  return TRUE;
}

static gboolean
run_apply (TbCli *cli, const char *const *arguments, GError **error)
{
  TbSettings wanted;
  TbJob *job = tb_settings_load (arguments[0], &wanted, error) ? tb_cli_job (cli, error) : NULL;

  if (job == NULL)
    return FALSE;
  tb_config_fit_to_link (job, &wanted);
  return apply (cli, job, &wanted, error);
}

static gboolean
run_compare (TbCli *cli, const char *const *arguments, GError **error)
{
  TbSettings file, other, changes;

  if (!tb_settings_load (arguments[0], &file, error) ||
      !(arguments[1] != NULL ? tb_settings_load (arguments[1], &other, error)
                             : connect_and_read (cli, NULL, &other, error)) ||
      !tb_settings_check (&file, other.protocol, error))
    return FALSE;
  changes = tb_settings_changes (&other, &file);
  TB_SETTINGS_FOREACH (&other, parameter)
    if (arguments[1] != NULL && !tb_settings_has (&file, parameter))
      tb_settings_set (&changes, parameter, 0);
  TB_SETTINGS_FOREACH (&changes, parameter)
    print_step (cli, parameter, "other", &other, &file);
  if (changes.known != 0)
    return tb_fail (error, TB_ERROR_VERIFY, _ ("Parameters that differ: %u."),
                    tb_settings_count (&changes));
  tb_cli_say (cli, "%s", _ ("No parameter differs."));
  return TRUE;
}

static gboolean
run_reset (TbCli *cli, const char *const *arguments, GError **error)
{
  return perform (cli, "reset", TRUE, error);
}

static gboolean
run_do (TbCli *cli, const char *const *arguments, GError **error)
{
  return perform (cli, arguments[0], TRUE, error);
}

/* clang-format off */
#define RESET_OPTION TB_CLI_OPTIONS ({ "reset", NULL, N_ ("Then resets a UHF reader, so that it uses them") })

const TbCliCommand tb_cli_config_commands[] = {
  { .name = "config list", .summary = N_ ("Lists a reader’s parameters, with their ranges"),
    .examples = "config list --reader uhf", .run = run_list },
  { .name = "config get", .arguments = "[NAME]", .max_arguments = 1,
    .summary = N_ ("Reads one parameter, or all"), .examples = "config get power", .run = run_get },
  { .name = "config set", .arguments = "NAME=VALUE…", .min_arguments = 1, .max_arguments = TB_CLI_ANY,
    .summary = N_ ("Sets parameters, and reads them back"),
    .examples = "config set power=120 channels=1-10,25 --reset", .options = RESET_OPTION, .run = run_set },
  { .name = "config save", .arguments = "FILE", .min_arguments = 1, .max_arguments = 1,
    .summary = N_ ("Saves the parameters to a text file"), .examples = "config save gate.conf", .run = run_save },
  { .name = "config apply", .arguments = "FILE", .min_arguments = 1, .max_arguments = 1,
    .summary = N_ ("Sets the parameters that differ from a file"),
    .examples = "config apply gate.conf --reset", .options = RESET_OPTION, .run = run_apply },
  { .name = "config compare", .arguments = "FILE [OTHER]", .min_arguments = 1, .max_arguments = 2,
    .summary = N_ ("Compares a file with the reader, or with another; exit 1 where they differ"),
    .examples = "config compare gate.conf", .run = run_compare },
  { .name = "config reset", .summary = N_ ("Restarts a UHF reader, which then uses its stored parameters"),
    .examples = "config reset", .run = run_reset },
  { .name = "config do", .arguments = "ACTION", .min_arguments = 1, .max_arguments = 1,
    .summary = N_ ("UHF reader: stop-reading, stop-working or beep. LS68: antennas-off or forget-profile"),
    .examples = "config do beep", .run = run_do },
  { .name = "eeprom read", .arguments = "[FILE]", .max_arguments = 1,
    .summary = N_ ("Shows an LS68’s EEPROM, and can save it"), .examples = "eeprom read", .run = tb_cli_eeprom_read },
  { .name = "eeprom write", .arguments = "ADDRESS HEX", .min_arguments = 2, .max_arguments = TB_CLI_ANY,
    .summary = N_ ("Writes within 0030 to 007F, after a backup"),
    .examples = "eeprom write 0070 CAFE", .run = tb_cli_eeprom_write },
  { .name = "eeprom restore", .arguments = "FILE", .min_arguments = 1, .max_arguments = 1,
    .summary = N_ ("Writes 0030 to 007F back from a copy"),
    .examples = "eeprom restore reader.eeprom", .run = tb_cli_eeprom_restore },
  { 0 },
};
/* clang-format on */
