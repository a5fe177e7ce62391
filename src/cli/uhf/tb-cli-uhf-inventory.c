#include "cli/uhf/tb-cli-uhf.h"

#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/uhf/tb-gen2-inventory.h"
#include "store/uhf/tb-inventory-file.h"

static void
set_time (JsonObject *object, const char *key, gint64 time)
{
  g_autoptr (GDateTime) epoch = g_date_time_new_from_unix_utc (0);
  g_autoptr (GDateTime) moment = g_date_time_add (epoch, time);
  g_autofree char *text = g_date_time_format_iso8601 (moment);

  if (time != 0)
    json_object_set_string_member (object, key, text);
}

static void
print_tag (TbCli *cli, const TbInventory *inventory, const TbInventoryTag *tag)
{
  JsonObject *object = tb_cli_uhf_epc_object (&tag->epc);
  TbPresence presence = tb_inventory_get_presence (inventory, tag);
  g_autofree char *hex = tb_hex (tag->epc.bytes, tag->epc.size);
  g_autofree char *meaning = tb_epc_describe (&tag->epc);
  g_autofree char *remarks = presence == TB_PRESENCE_SEEN
                                 ? g_strjoin ("  ", "", meaning, NULL)
                                 : g_strjoin ("  ", "", tb_presence_name (presence), meaning, NULL);

  json_object_set_int_member (object, "count", tag->reads);
  if (tag->antenna >= 0)
    json_object_set_int_member (object, "antenna", tag->antenna);
  set_time (object, "first", tag->first);
  set_time (object, "last", tag->last);
  if (presence != TB_PRESENCE_SEEN)
    json_object_set_string_member (object, "status", tb_presence_id (presence));
  tb_cli_print (cli, object, "%s %7llu%s", hex, (unsigned long long) tag->reads, remarks);
}

static void
print_tags (TbCli *cli, const TbInventory *inventory)
{
  const TbInventoryTotals *totals = tb_inventory_get_totals (inventory);

  for (guint i = 0; i < tb_inventory_get_size (inventory); i++)
    print_tag (cli, inventory, tb_inventory_get (inventory, i));
  if (totals->reads > 0)
    tb_cli_say (cli, _ ("Tags: %u · Reads: %llu"), totals->seen,
                (unsigned long long) totals->reads);
}

static gboolean
judge (const TbInventoryTotals *totals, GError **error)
{
  if (totals->unlisted > 0)
    return tb_fail (error, TB_ERROR_PARTIAL, _ ("Only the first %u different tags are listed."),
                    TB_INVENTORY_MAX_TAGS);
  if (totals->expected > 0 && (totals->found < totals->expected || totals->seen > totals->found))
    return tb_fail (error, TB_ERROR_VERIFY,
                    _ ("The tags differ from the list: %u missing, %u unexpected."),
                    totals->expected - totals->found, totals->seen - totals->found);
  return totals->seen > 0 ||
         tb_fail (error, TB_ERROR_NO_CARD, _ ("No tag was read. Bring tags near the antenna."));
}

static gboolean
expect (TbInventory *inventory, const char *path, GError **error)
{
  g_autoptr (GArray) epcs = tb_epc_list_load (path, error);

  tb_inventory_expect (inventory, epcs);
  return epcs != NULL;
}

gboolean
tb_cli_uhf_inventory (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (TbInventory) inventory = tb_inventory_new ();
  g_autoptr (GError) failure = NULL;
  const char *method_name = tb_cli_option (cli, "method");
  const char *list = tb_cli_option (cli, "expect"), *export = tb_cli_option (cli, "export");
  TbMethod method = TB_METHOD_AUTO;
  gint64 ms = -1;
  TbJob *job;

  if (!tb_cli_seconds (cli, "seconds", &ms, error) ||
      (method_name != NULL && !tb_method_parse (method_name, &method, error)) ||
      (list != NULL && !expect (inventory, list, error)) ||
      (export != NULL && !tb_inventory_check_export (export, error)))
    return FALSE;
  job = tb_cli_job (cli, error);
  if (job == NULL)
    return FALSE;

  /* What was counted is printed however the count ends, and Ctrl+C is a fair way to end it. */
  if (!tb_gen2_inventory (job, method, ms, inventory, &failure) && tb_error_is_cancelled (failure))
    g_clear_error (&failure);
  print_tags (cli, inventory);
  if (export != NULL && (failure == NULL || tb_inventory_get_totals (inventory)->reads > 0) &&
      !tb_inventory_export (inventory, export, error))
    return FALSE;
  if (failure == NULL)
    return judge (tb_inventory_get_totals (inventory), error);
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}
