#include "cli/uhf/tb-cli-uhf.h"

#include "card/uhf/tb-tid.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/uhf/tb-gen2-serials.h"
#include "store/uhf/tb-serial-ledger.h"

static gboolean
parse_epc (const char *const *arguments, TbEpc *epc, GError **error)
{
  g_autofree char *typed = g_strjoinv (" ", (GStrv) arguments);

  return tb_epc_parse (typed, epc, error);
}

static gboolean
parse_product (TbCli *cli, TbProduct *product, GError **error)
{
  const char *gtin = tb_cli_option (cli, "gtin");
  gint64 digits = 0, filter = 1;

  if (!tb_cli_number (cli, "company-digits", 6, 12, &digits, error) ||
      !tb_cli_number (cli, "filter", 0, 7, &filter, error))
    return FALSE;
  if (gtin == NULL || digits == 0)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("Give --gtin, and --company-digits: how many digits its GS1 company prefix "
                       "has, which the GTIN itself does not show."));
  return tb_product_init (product, gtin, digits, filter, error);
}

static gboolean
parse_wanted_epc (TbCli *cli, const char *const *arguments, TbEpc *epc, GError **error)
{
  const char *serial = tb_cli_option (cli, "serial");
  TbProduct product;

  if (arguments[0] != NULL && serial == NULL && tb_cli_option (cli, "gtin") == NULL)
    return parse_epc (arguments, epc, error);
  if (arguments[0] != NULL || serial == NULL)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("Give either an EPC, or --gtin, --company-digits and --serial."));
  return parse_product (cli, &product, error) && tb_product_encode (&product, serial, epc, error);
}

static char *
ledger_path (TbCli *cli)
{
  const char *given = tb_cli_option (cli, "ledger"), *port = tb_cli_option (cli, "port");

  if (given != NULL)
    return g_strdup (given);
  return tb_serial_ledger_default_path (tb_port_is_simulated (port));
}

gboolean
tb_cli_uhf_explain_epc (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autofree char *meaning = NULL;
  TbEpcInfo info;
  TbEpc epc;

  if (!parse_epc (arguments, &epc, error) || !tb_epc_decode (&epc, &info, error))
    return FALSE;
  meaning = tb_epc_describe (&epc);
  tb_cli_print (cli, tb_cli_uhf_epc_object (&epc), "%s: %s\n%s\n%s", info.scheme, meaning, info.uri,
                info.tag_uri);
  return TRUE;
}

static void
print_tid (TbCli *cli, GBytes *bytes)
{
  gsize size;
  const guint8 *tid = g_bytes_get_data (bytes, &size);
  g_autofree char *hex = tb_hex (tid, size);
  g_autofree char *chip = tb_tid_describe (tid, size);
  JsonObject *object = tb_json_strings ("tid", hex, NULL);
  TbTidInfo info;

  if (tb_tid_decode (tid, size, &info, NULL)) {
    json_object_set_int_member (object, "maker_number", info.maker_number);
    json_object_set_int_member (object, "model_number", info.model_number);
  }
  json_object_set_string_member (object, "maker", info.maker);
  json_object_set_string_member (object, "chip", info.chip);
  tb_cli_print (cli, object, "%s  %s", hex, chip);
}

gboolean
tb_cli_uhf_explain_tid (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autofree char *typed = g_strjoinv (" ", (GStrv) arguments);
  g_autoptr (GBytes) tid = tb_hex_parse (typed, error);
  TbTidInfo info;

  if (tid == NULL ||
      !tb_tid_decode (g_bytes_get_data (tid, NULL), g_bytes_get_size (tid), &info, error))
    return FALSE;
  print_tid (cli, tid);
  return TRUE;
}

gboolean
tb_cli_uhf_tid (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (GBytes) tid = NULL;
  TbEpc epc;
  TbJob *job = parse_epc (arguments, &epc, error) ? tb_cli_job (cli, error) : NULL;

  if (job == NULL)
    return FALSE;
  tid = tb_gen2_read_tid_of (job, &epc, error);
  if (tid != NULL)
    print_tid (cli, tid);
  return tid != NULL;
}

gboolean
tb_cli_uhf_encode (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autofree char *hex = NULL;
  TbEpc epc;

  if (!parse_wanted_epc (cli, arguments, &epc, error))
    return FALSE;
  hex = tb_hex (epc.bytes, epc.size);
  tb_cli_print (cli, tb_cli_uhf_epc_object (&epc), "%s", hex);
  return TRUE;
}

gboolean
tb_cli_uhf_write_epc (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autofree char *ledger = NULL;
  g_autofree char *before_hex = NULL;
  TbGen2Tag tag = { 0 };
  JsonObject *object;
  TbEpc epc, before;
  guint32 password;
  TbJob *job;

  if (!parse_wanted_epc (cli, arguments, &epc, error) ||
      !tb_cli_uhf_password (cli, &password, error))
    return FALSE;
  ledger = ledger_path (cli);
  job = tb_cli_job (cli, error);
  if (job == NULL ||
      !tb_gen2_write_recorded_epc (job, &tag, &epc, password, ledger, &before, error))
    return FALSE;
  object = tb_cli_uhf_epc_object (&epc);
  tb_json_set_hex (object, "before", before.bytes, before.size);
  before_hex = tb_hex (before.bytes, before.size);
  tb_cli_print (cli, object, _ ("Written and read back. Before, it held %s."), before_hex);
  return TRUE;
}

static void
print_event (TbJob *job, const TbRunEvent *event, gpointer cli)
{
  g_autofree char *hex = tb_hex (event->epc.bytes, event->epc.size);
  gboolean written = event->outcome == TB_RUN_WRITTEN;
  JsonObject *object;

  if (event->outcome == TB_RUN_FAILED) {
    tb_cli_warn ("%s", event->error->message);
    return;
  }
  object = tb_cli_uhf_epc_object (&event->epc);
  json_object_set_boolean_member (object, "new", written);
  tb_cli_print (cli, object,
                written ? _ ("%s  serial %llu written") : _ ("%s  has serial %llu already"), hex,
                (unsigned long long) event->serial);
}

gboolean
tb_cli_uhf_run (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autofree char *ledger = ledger_path (cli);
  TbSerialRun run = { .ledger_path = ledger, .report = print_event, .user_data = cli };
  GError *failure = NULL;
  gint64 from = 1, count = 0;
  TbJob *job;

  if (!parse_product (cli, &run.product, error) ||
      !tb_cli_number (cli, "from", 0, TB_SGTIN96_SERIAL_MAX, &from, error) ||
      !tb_cli_number (cli, "count", 1, G_MAXINT, &count, error) ||
      !tb_cli_uhf_password (cli, &run.password, error))
    return FALSE;
  run.from = from;
  run.count = count;
  job = tb_cli_job (cli, error);
  if (job == NULL)
    return FALSE;
  if (tb_gen2_run_serials (job, &run, &failure) ||
      (count == 0 && tb_error_is_cancelled (failure))) {
    g_clear_error (&failure);
    return TRUE;
  }
  g_propagate_error (error, failure);
  return FALSE;
}
