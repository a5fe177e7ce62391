#include "cli/dump/tb-cli-dump.h"

#include "core/tb-i18n.h"
#include "jobs/dump/tb-lot-run.h"
#include "store/dump/tb-backups.h"

static void
print_result (TbCli *cli, const TbLotResult *result)
{
  g_autofree char *time = tb_time_text (result->time);
  JsonObject *object = tb_json_strings ("result", tb_lot_outcome_id (result->outcome), "type",
                                        result->type, "uid", result->uid, "reason", result->reason,
                                        "time", time, "backup", result->backup, NULL);
  g_autofree char *explanation = tb_lot_result_explain (result);

  json_object_set_int_member (object, "number", result->number);
  tb_cli_print (cli, object, "%4u  %s  %s  %s  %s", result->number,
                tb_lot_outcome_name (result->outcome), result->type, result->uid, explanation);
}

static void
report (TbJob *job G_GNUC_UNUSED, const TbLotResult *result, gpointer user_data)
{
  print_result (user_data, result);
}

static gboolean
read_options (TbCli *cli, TbLotSpec *spec, GError **error)
{
  const char *type = tb_cli_option (cli, "type");
  gint64 reads = 0, count = 0;

  if (!tb_cli_number (cli, "reads", 1, TB_LOT_READS_MAX, &reads, error) ||
      !tb_cli_number (cli, "count", 1, G_MAXINT, &count, error) ||
      !tb_cli_seconds (cli, "wait", &spec->patience_ms, error))
    return FALSE;

  gint64 needed = reads;

  if (!tb_cli_number (cli, "reads-needed", 1, TB_LOT_READS_MAX, &needed, error))
    return FALSE;
  spec->reads = reads;
  spec->reads_needed = needed;
  spec->count = count;
  spec->reference = tb_cli_option (cli, "reference");
  spec->image = tb_cli_option (cli, "image");
  spec->image_flags = tb_cli_restore_flags (cli);
  spec->type = type != NULL ? tb_dump_type_for_word (type) : TB_CARD_OTHER;
  if (type != NULL && spec->type == TB_CARD_OTHER)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("“%s” is no type of card. Use a name such as mfc1k, ntag213 or gen2."),
                    type);

  const gboolean chosen[TB_N_CHECKS] = {
    [TB_CHECK_TYPE] = type != NULL,
    [TB_CHECK_UNIQUE] = tb_cli_flag (cli, "unique"),
    [TB_CHECK_READS] = needed > 0,
    [TB_CHECK_SIGNATURE] = tb_cli_flag (cli, "signature"),
    [TB_CHECK_FACTORY] = tb_cli_flag (cli, "factory-keys"),
    [TB_CHECK_REFERENCE] = spec->reference != NULL,
    [TB_CHECK_MEMORY] = tb_cli_flag (cli, "memory"),
  };

  for (TbLotCheck check = 0; check < TB_N_CHECKS; check++)
    spec->checks |= chosen[check] ? TB_CHECK_BIT (check) : 0;
  return tb_lot_check_spec (spec, error);
}

/* Says the tally, and returns how many cards did not pass. */
static guint
say_tally (TbCli *cli, const GPtrArray *results)
{
  guint counts[TB_N_LOT_OUTCOMES] = { 0 };

  for (guint i = 0; i < results->len; i++)
    counts[((const TbLotResult *) results->pdata[i])->outcome]++;
  tb_cli_say (cli, _ ("Passed: %u · Failed: %u · Incomplete: %u"), counts[TB_LOT_PASS],
              counts[TB_LOT_FAIL], counts[TB_LOT_INCOMPLETE]);
  return results->len - counts[TB_LOT_PASS];
}

static gboolean
conclude (TbCli *cli, const char *path, const char *export, GError **error)
{
  g_autoptr (TbLot) lot = tb_lot_open (path, FALSE, error);
  g_autoptr (GPtrArray) results = lot != NULL ? tb_lot_list (lot, NULL, error) : NULL;

  if (results == NULL || (export != NULL && !tb_lot_export (lot, export, error)))
    return FALSE;

  guint others = say_tally (cli, results);

  return others == 0 || tb_fail (error, TB_ERROR_VERIFY,
                                 ngettext ("%u card of the lot did not pass.",
                                           "%u cards of the lot did not pass.", others),
                                 others);
}

gboolean
tb_cli_lot_test (TbCli *cli, const char *const *arguments G_GNUC_UNUSED, GError **error)
{
  const char *export = tb_cli_option (cli, "export"), *given = tb_cli_option (cli, "lot");
  g_autoptr (TbKeys) keys = tb_cli_keys (cli, error);
  g_autoptr (GError) failure = NULL;
  TbLotSpec spec = { .keys = keys, .report = report, .user_data = cli };

  if (keys == NULL || !read_options (cli, &spec, error) ||
      (export != NULL && !tb_lot_check_export (export, error)))
    return FALSE;

  TbJob *job = tb_cli_job (cli, error);

  if (job == NULL)
    return FALSE;

  g_autofree char *path =
      given != NULL ? g_strdup (given)
                    : tb_lot_new_path (g_strcmp0 (tb_cli_option (cli, "port"), TB_PORT_DEMO) == 0);

  spec.path = path;
  tb_cli_warn (_ ("Present the cards one by one. Results are saved in “%s”."), path);
  if (tb_lot_run (job, &spec, &failure) || tb_error_is_cancelled (failure))
    return conclude (cli, path, export, error);
  conclude (cli, path, export, NULL);
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

gboolean
tb_cli_lot_list (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (TbLot) lot = tb_lot_open (arguments[0], FALSE, error);
  g_autoptr (GPtrArray) results = lot != NULL ? tb_lot_list (lot, NULL, error) : NULL;

  if (results == NULL)
    return FALSE;
  for (guint i = 0; i < results->len; i++)
    print_result (cli, results->pdata[i]);
  say_tally (cli, results);
  return TRUE;
}

gboolean
tb_cli_lot_export (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (TbLot) lot = tb_lot_open (arguments[0], FALSE, error);

  if (lot == NULL || !tb_lot_export (lot, arguments[1], error))
    return FALSE;
  tb_cli_print (cli, tb_json_strings ("file", arguments[1], NULL), _ ("Saved as “%s”."),
                arguments[1]);
  return TRUE;
}
