/* Finding ports and cards. */
#include "card/tb-em4100.h"
#include "cli/tb-cli-output.h"
#include "cli/tb-cli-private.h"
#include "core/tb-i18n.h"
#include "jobs/config/tb-config-profile.h"
#include "jobs/tb-scan.h"
#include "link/tb-ports.h"

static gboolean
run_ports (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (GPtrArray) ports = tb_ports_list ();

  for (guint i = 0; i < ports->len; i++) {
    const TbPort *port = ports->pdata[i];

    tb_cli_print (cli,
                  tb_json_strings ("port", port->path, "description", port->description, "usb_id",
                                   port->usb_id, NULL),
                  "%-16s %s", port->path, port->description);
  }
  if (ports->len == 0)
    tb_cli_say (cli, _ ("No serial port was found. Plug a reader in, or try --port demo:"));
  return TRUE;
}

static gboolean
run_scan (TbCli *cli, const char *const *arguments, GError **error)
{
  TbJob *job = tb_cli_job (cli, error);
  TbSighting sighting;

  if (job == NULL || !tb_config_use_profile (job, error) || !tb_scan_once (job, &sighting, error))
    return FALSE;
  tb_cli_print_sighting (cli, &sighting);
  return TRUE;
}

/* For listening, the demo is a unit that sends by itself. */
static void
choose_pushing_demo (TbCli *cli)
{
  TbConnectOptions options;

  if (!tb_cli_connect_options (cli, &options, NULL) || g_strcmp0 (options.port, TB_PORT_DEMO) != 0)
    return;
  cli->demo =
      tb_sim_new_with_card (options.protocol != NULL ? options.protocol : &tb_protocol_ls68);
  tb_sim_set_pushing (cli->demo, TRUE);
}

static gboolean
run_listen (TbCli *cli, const char *const *arguments, GError **error)
{
  gint64 count = G_MAXINT64, ms = G_MAXINT64 / 2;
  g_autoptr (GError) cause = NULL;
  TbSighting sighting;

  if (!tb_cli_number (cli, "count", 1, G_MAXINT64, &count, error) ||
      !tb_cli_seconds (cli, "seconds", &ms, error))
    return FALSE;
  choose_pushing_demo (cli);

  TbJob *job = tb_cli_job (cli, error);

  if (job == NULL || !tb_config_use_profile (job, error) ||
      (tb_cli_flag (cli, "auto-scan") && !tb_scan_set_auto (job, TRUE, error)))
    return FALSE;

  gint64 end = tb_job_now_ms (job) + ms, heard = 0;

  for (gint64 left = ms; heard < count && left > 0; left = end - tb_job_now_ms (job)) {
    g_clear_error (&cause);
    if (tb_job_listen (job, left > G_MAXINT ? -1 : (int) left, &sighting, &cause)) {
      tb_cli_print_sighting (cli, &sighting);
      heard++;
    } else if (tb_error_is_cancelled (cause)) {
      return TRUE;
    } else if (!tb_error_is (cause, TB_ERROR_NO_CARD)) {
      g_propagate_error (error, g_steal_pointer (&cause));
      return FALSE;
    }
  }
  /* What came in time is printed, however long that takes. */
  for (; heard < count && tb_reader_take_report (tb_job_get_reader (job), &sighting); heard++)
    tb_cli_print_sighting (cli, &sighting);
  return heard == count || !tb_cli_flag (cli, "count") ||
         tb_fail (error, TB_ERROR_PARTIAL,
                  _ ("The time ran out after %lld of %lld reports: present the cards, or allow "
                     "more --seconds"),
                  (long long) heard, (long long) count);
}

static gboolean
find_form (const char *key, TbEm4100Form *form, GError **error)
{
  g_autoptr (GString) known = g_string_new (NULL);

  for (*form = TB_EM4100_HEX; *form < TB_EM4100_N_FORMS; ++*form) {
    if (key == NULL || g_ascii_strcasecmp (key, tb_em4100_form_key (*form)) == 0)
      return TRUE;
    g_string_append_printf (known, known->len > 0 ? ", %s" : "%s", tb_em4100_form_key (*form));
  }
  return tb_fail (error, TB_ERROR_INVALID, _ ("There is no form “%s”: choose from %s"), key,
                  known->str);
}

static gboolean
run_explain_em4100 (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autofree char *typed = g_strjoinv (" ", (char **) arguments);
  g_autoptr (GString) text = g_string_new (NULL);
  TbEm4100Form given = TB_EM4100_HEX;
  TbEm4100 badge;

  if (!find_form (tb_cli_option (cli, "form"), &given, error) ||
      !tb_em4100_parse (typed, given, &badge, error))
    return FALSE;

  JsonObject *object = json_object_new ();

  for (TbEm4100Form form = TB_EM4100_HEX; form < TB_EM4100_N_FORMS; form++) {
    g_autofree char *value = tb_em4100_format (&badge, form);

    if (value == NULL)
      continue;
    json_object_set_string_member (object, tb_em4100_form_key (form), value);
    g_string_append_printf (text, "%s%-22s %s", text->len > 0 ? "\n" : "", value,
                            tb_em4100_form_name (form));
  }
  tb_cli_print (cli, object, "%s", text->str);
  return TRUE;
}

/* clang-format off */
const TbCliCommand tb_cli_reader_commands[] = {
  { .name = "ports", .summary = N_ ("Lists serial ports"), .examples = "ports --json", .run = run_ports },
  { .name = "scan", .summary = N_ ("Reads the card in the field once"),
    .examples = "scan --port demo:\nscan --port /dev/ttyUSB0 --reader em125 --json", .run = run_scan },
  { .name = "listen", .summary = N_ ("Prints each report that the reader sends by itself"),
    .examples = "listen --port demo: --reader uhf --count 5\nlisten --port /dev/ttyACM0 --auto-scan --seconds 60 --json",
    .options = TB_CLI_OPTIONS (
        { "count", "N", N_ ("Stops after this many reports; exit 1 if the time runs out first") },
        { "seconds", "S", N_ ("Stops after this long") },
        { "auto-scan", NULL, N_ ("First switches on the LS68’s auto-scan, which card commands leave off") }),
    .run = run_listen },
  { .name = "explain em4100", .arguments = "HEX", .min_arguments = 1, .max_arguments = TB_CLI_ANY,
    .summary = N_ ("Shows a badge number in all its written forms"),
    .examples = "explain em4100 0200B09744\nexplain em4100 --form wiegand26 176,38724",
    .options = TB_CLI_OPTIONS ({ "form", "F", N_ ("The form of the given number, named as in the JSON output") }),
    .run = run_explain_em4100 },
  { 0 },
};
/* clang-format on */
