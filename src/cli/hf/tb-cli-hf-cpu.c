/* apdu, cpu, and what explains a CPU card's bytes. */
#include "card/hf/tb-iso14443.h"
#include "card/hf/tb-lines.h"
#include "cli/hf/tb-cli-hf.h"
#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/hf/tb-hf-cpu.h"

/* Leaves the key's size 0 where none was given. */
static gboolean
parse_key (TbCli *cli, TbCpuKey *key, GError **error)
{
  const char *text = tb_cli_option (cli, "cpu-key");
  gint64 id = 0;

  *key = (TbCpuKey){ 0 };
  return tb_cli_number (cli, "key-id", 0, G_MAXUINT8, &id, error) &&
         (text == NULL || tb_cpu_key_parse (text, id, key, error));
}

/* An argument is an APDU, unless all are so short that they can only be the pieces of one. */
static GPtrArray *
parse_apdus (const char *const *arguments, GError **error)
{
  g_autoptr (GPtrArray) apdus = g_ptr_array_new_with_free_func ((GDestroyNotify) g_bytes_unref);
  g_autofree char *joined = g_strjoinv (" ", (GStrv) arguments);
  const char *const one[] = { joined, NULL };
  gboolean pieces = TRUE;

  for (const char *const *text = arguments; *text != NULL; text++)
    pieces &= strlen (*text) < 8;
  for (const char *const *text = pieces ? one : arguments; *text != NULL; text++) {
    GBytes *apdu = tb_apdu_parse (*text, error);

    if (apdu == NULL)
      return NULL;
    g_ptr_array_add (apdus, apdu);
  }
  return g_steal_pointer (&apdus);
}

static void
print_answer (TbCli *cli, const TbApduAnswer *answer)
{
  gsize size = 0;
  const guint8 *data = g_bytes_get_data (answer->data, &size);
  g_autofree char *sw = g_strdup_printf ("%04X", answer->sw);
  g_autofree char *words = tb_sw_explain (answer->sw);
  g_autofree char *hex = tb_hex (data, size);
  g_autoptr (GString) lines = g_string_new (NULL);

  tb_lines_add (lines, "%s  %s", sw, words);
  if (size > 0) {
    tb_lines_take (lines, tb_hex_spaced (data, size));
    tb_lines_take (lines, tb_tlv_explain (data, size));
  }
  tb_cli_print (cli, tb_json_strings ("data", hex, "sw", sw, "explanation", words, NULL), "%s",
                lines->str);
}

static gboolean
check_answers (const GPtrArray *answers, GError **error)
{
  for (guint i = 0; i < answers->len; i++) {
    guint16 sw = ((const TbApduAnswer *) answers->pdata[i])->sw;
    g_autofree char *words = tb_sw_explain (sw);

    if (tb_sw_is_error (sw))
      return tb_fail (error, TB_ERROR_REFUSED, _ ("The card refused APDU %u with status %04X: %s."),
                      i + 1, sw, words);
  }
  return TRUE;
}

gboolean
tb_cli_hf_apdu (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (GPtrArray) answers =
      g_ptr_array_new_with_free_func ((GDestroyNotify) tb_apdu_answer_free);
  g_autoptr (GPtrArray) apdus = parse_apdus (arguments, error);
  TbCpuKey key;

  if (apdus == NULL || !parse_key (cli, &key, error))
    return FALSE;
  TbJob *job = tb_cli_job (cli, error);
  gboolean done =
      job != NULL && tb_cpu_run (job, key.size > 0 ? &key : NULL, apdus, answers, error);

  for (guint i = 0; i < answers->len; i++)
    print_answer (cli, answers->pdata[i]);
  return done && check_answers (answers, error);
}

static gboolean
print_ats (TbCli *cli, GBytes *bytes)
{
  gsize size = 0;
  const guint8 *ats = g_bytes_get_data (bytes, &size);

  return tb_cli_hf_print_words (cli, "ats", ats, size, tb_ats_explain (ats, size));
}

gboolean
tb_cli_hf_cpu_info (TbCli *cli, const char *const *arguments, GError **error)
{
  TbJob *job = tb_cli_job (cli, error);
  g_autoptr (GBytes) ats = job != NULL ? tb_cpu_activate (job, error) : NULL;

  return ats != NULL && tb_cpu_deactivate (job, error) && print_ats (cli, ats);
}

gboolean
tb_cli_hf_cpu_authenticate (TbCli *cli, const char *const *arguments, GError **error)
{
  int tries_left = -1;
  TbCpuKey key;

  if (!parse_key (cli, &key, error))
    return FALSE;
  if (key.size == 0)
    return tb_fail (error, TB_ERROR_INVALID, _ ("Give the key with --cpu-key."));
  TbJob *job = tb_cli_job (cli, error);
  g_autoptr (GBytes) ats = job != NULL ? tb_cpu_activate (job, error) : NULL;

  if (ats == NULL)
    return FALSE;
  gboolean accepted = tb_cpu_authenticate (job, &key, &tries_left, error);

  tb_cpu_deactivate (job, NULL);
  if (!accepted && tries_left < 0)
    return FALSE;
  JsonObject *object = json_object_new ();

  json_object_set_boolean_member (object, "accepted", accepted);
  if (!accepted)
    json_object_set_int_member (object, "tries_left", tries_left);
  tb_cli_print (cli, object, "%s",
                accepted ? _ ("The card accepted the key.") : _ ("The card refused the key."));
  return accepted;
}

static GBytes *
parse_joined (const char *const *arguments, GError **error)
{
  g_autofree char *typed = g_strjoinv (" ", (GStrv) arguments);

  return tb_hex_parse (typed, error);
}

gboolean
tb_cli_hf_explain_ats (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (GBytes) ats = parse_joined (arguments, error);

  return ats != NULL && print_ats (cli, ats);
}

gboolean
tb_cli_hf_explain_sw (TbCli *cli, const char *const *arguments, GError **error)
{
  guint8 sw[2];

  return tb_cli_hf_bytes (arguments, sw, sizeof sw, _ ("Status word"), error) &&
         tb_cli_hf_print_words (cli, "sw", sw, sizeof sw,
                                tb_sw_explain (tb_get_be (sw, sizeof sw)));
}

gboolean
tb_cli_hf_explain_tlv (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autoptr (GBytes) bytes = parse_joined (arguments, error);
  gsize size = 0;

  if (bytes == NULL)
    return FALSE;
  const guint8 *data = g_bytes_get_data (bytes, &size);
  char *tree = tb_tlv_explain (data, size);

  if (tree == NULL)
    return tb_fail (error, TB_ERROR_VERIFY,
                    _ ("These bytes are not BER-TLV: a tag or a length does not fit."));
  return tb_cli_hf_print_words (cli, "data", data, size, tree);
}
