#include "cli/uhf/tb-cli-uhf.h"

#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/uhf/tb-gen2-memory.h"
#include "jobs/uhf/tb-gen2-security.h"

typedef struct {
  TbBank bank;
  gint64 start;
  guint32 password;
} Place;

static const char *
need_bank (TbCli *cli, GError **error)
{
  const char *name = tb_cli_option (cli, "bank");

  if (name == NULL)
    tb_fail (error, TB_ERROR_INVALID, _ ("Name a bank: --bank reserved, epc, tid or user."));
  return name;
}

static gboolean
parse_place (TbCli *cli, const char *word, Place *place, GError **error)
{
  const char *bank = need_bank (cli, error);

  return bank != NULL && tb_bank_parse (bank, &place->bank, error) &&
         tb_number_parse (word, 0, TB_GEN2_MAX_WORDS - 1, _ ("A word address"), &place->start,
                          error) &&
         tb_cli_uhf_password (cli, &place->password, error);
}

static JsonObject *
tag_object (const TbGen2Tag *tag)
{
  JsonObject *object = json_object_new ();

  tb_json_set_hex (object, "epc", tag->epc.bytes, tag->epc.size);
  return object;
}

static JsonObject *
words_object (const TbGen2Tag *tag, const Place *place, const guint8 *data, gsize size)
{
  JsonObject *object = tag_object (tag);

  json_object_set_string_member (object, "bank", tb_bank_id (place->bank));
  json_object_set_int_member (object, "block", place->start);
  tb_json_set_hex (object, "data", data, size);
  return object;
}

gboolean
tb_cli_uhf_read (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autofree guint8 *data = NULL;
  g_autofree char *hex = NULL;
  TbGen2Tag tag = { 0 };
  gint64 count = 1;
  Place place;
  TbJob *job;

  if (!parse_place (cli, arguments[0], &place, error) ||
      !tb_cli_number (cli, "count", 1, TB_GEN2_MAX_WORDS, &count, error))
    return FALSE;
  data = g_malloc (count * 2);
  job = tb_cli_job (cli, error);
  if (job == NULL ||
      !tb_gen2_read (job, &tag, place.bank, place.start, count, place.password, data, error))
    return FALSE;
  hex = tb_hex_spaced (data, count * 2);
  tb_cli_print (cli, words_object (&tag, &place, data, count * 2), "%s", hex);
  return TRUE;
}

gboolean
tb_cli_uhf_write (TbCli *cli, const char *const *arguments, GError **error)
{
  g_autofree char *typed = g_strjoinv (" ", (GStrv) arguments + 1);
  g_autoptr (GBytes) bytes = tb_hex_parse (typed, error);
  g_autofree guint8 *before = NULL;
  g_autofree char *before_hex = NULL;
  TbGen2Tag tag = { 0 };
  const guint8 *data;
  JsonObject *object;
  Place place;
  gsize size;
  TbJob *job;

  if (bytes == NULL || !parse_place (cli, arguments[0], &place, error))
    return FALSE;
  data = g_bytes_get_data (bytes, &size);
  if (!tb_gen2_check_whole_words (size, error))
    return FALSE;
  before = g_malloc (size);
  job = tb_cli_job (cli, error);
  if (job == NULL || !tb_gen2_write (job, &tag, place.bank, place.start, size / 2, place.password,
                                     data, before, error))
    return FALSE;
  object = words_object (&tag, &place, data, size);
  tb_json_set_hex (object, "before", before, size);
  before_hex = tb_hex (before, size);
  tb_cli_print (cli, object, _ ("Written and read back. Before, it held %s."), before_hex);
  return TRUE;
}

gboolean
tb_cli_uhf_set_password (TbCli *cli, const char *const *arguments, GError **error)
{
  TbArea area = g_str_equal (arguments[0], "kill") ? TB_AREA_KILL : TB_AREA_ACCESS;
  TbGen2Tag tag = { 0 };
  guint32 value, password;
  TbJob *job;

  if (!g_str_equal (arguments[0], tb_area_id (area)) || arguments[1][0] == '\0')
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("Give “access” or “kill”, and then the new password."));
  if (!tb_gen2_password_parse (arguments[1], &value, error) ||
      !tb_cli_uhf_password (cli, &password, error))
    return FALSE;
  job = tb_cli_job (cli, error);
  if (job == NULL || !tb_gen2_set_password (job, &tag, area, value, password, error))
    return FALSE;
  tb_cli_print (cli, tag_object (&tag), "%s", _ ("The password was set and read back."));
  return TRUE;
}

/* "all" leaves out the TID bank, which the factory has locked for good. */
static gboolean
names_area (const char *name, TbArea area)
{
  return g_ascii_strcasecmp (name, tb_area_id (area)) == 0 ||
         g_ascii_strcasecmp (name, tb_bank_id (tb_area_bank (area))) == 0 ||
         (g_ascii_strcasecmp (name, "all") == 0 && area != TB_AREA_TID);
}

static gboolean
parse_plan (const char *list, TbLock lock, TbLockPlan *plan, GError **error)
{
  g_auto (GStrv) names = g_strsplit (list, ",", -1);

  for (guint i = 0; names[i] != NULL; i++) {
    gboolean named = FALSE;

    for (TbArea area = 0; area < TB_N_AREAS; area++)
      if (names_area (g_strstrip (names[i]), area)) {
        plan->areas[area] = lock;
        named = TRUE;
      }
    if (!named)
      return tb_fail (error, TB_ERROR_INVALID,
                      _ ("“%s” has no lock. Choose reserved, kill, access, epc, tid, user or all."),
                      names[i]);
  }
  return TRUE;
}

static gboolean
set_locks (TbCli *cli, TbLock lock, GError **error)
{
  const char *list = need_bank (cli, error);
  g_autofree char *text = NULL;
  TbLockPlan plan = { 0 };
  TbGen2Tag tag = { 0 };
  JsonObject *object;
  gboolean verified;
  guint32 password;
  TbJob *job;

  if (list == NULL || !parse_plan (list, lock, &plan, error) ||
      !tb_cli_uhf_password (cli, &password, error))
    return FALSE;
  job = tb_cli_job (cli, error);
  if (job == NULL || !tb_gen2_lock (job, &tag, &plan, password, &verified, error))
    return FALSE;

  object = tag_object (&tag);
  json_object_set_string_member (object, "bank", list);
  json_object_set_string_member (object, "state", tb_lock_id (lock));
  json_object_set_boolean_member (object, "verified", verified);
  text = tb_lock_plan_describe (&plan);
  tb_cli_print (cli, object, "%s", text);
  tb_cli_say (cli, _ ("Mask %04X, action %04X"), tb_lock_plan_mask (&plan),
              tb_lock_plan_action (&plan));
  return TRUE;
}

gboolean
tb_cli_uhf_lock (TbCli *cli, const char *const *arguments, GError **error)
{
  return set_locks (cli, tb_cli_flag (cli, "permanent") ? TB_LOCK_LOCKED_FOR_GOOD : TB_LOCK_LOCKED,
                    error);
}

gboolean
tb_cli_uhf_unlock (TbCli *cli, const char *const *arguments, GError **error)
{
  return set_locks (cli, tb_cli_flag (cli, "permanent") ? TB_LOCK_OPEN_FOR_GOOD : TB_LOCK_OPEN,
                    error);
}

gboolean
tb_cli_uhf_kill (TbCli *cli, const char *const *arguments, GError **error)
{
  TbGen2Tag tag = { 0 };
  guint32 password;
  TbJob *job;

  if (!tb_cli_uhf_password (cli, &password, error) || !tb_gen2_check_kill (password, error))
    return FALSE;
  job = tb_cli_job (cli, error);
  if (job == NULL || !tb_gen2_kill (job, &tag, password, error))
    return FALSE;
  tb_cli_print (cli, tag_object (&tag), "%s", _ ("The tag was killed, and no longer answers."));
  return TRUE;
}

gboolean
tb_cli_uhf_initialise (TbCli *cli, const char *const *arguments, GError **error)
{
  TbJob *job = tb_cli_job (cli, error);
  g_autofree char *epc = NULL;
  TbGen2Tag tag = { 0 };

  if (job == NULL || !tb_gen2_initialise (job, &tag, error))
    return FALSE;
  epc = tb_hex (tag.epc.bytes, tag.epc.size);
  tb_cli_print (cli, tag_object (&tag), _ ("The tag’s EPC is now %s."), epc);
  return TRUE;
}
