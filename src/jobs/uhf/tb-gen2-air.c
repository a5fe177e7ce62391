#include "jobs/uhf/tb-gen2-air.h"

#include "core/tb-bytes.h"
#include "core/tb-i18n.h"
#include "jobs/uhf/tb-gen2-memory.h"

#define LS68_BARRED 0x49
#define LS68_LOW_POWER 0x4A
#define UHF_BAD_CHECKSUM 0x02
#define UHF_NO_SUCH_COMMAND 0x10
#define UHF_TAG_MODE 0x87
#define UHF_LOCK_ALL 5
#define ROUND_MS 50 /* for the reader to hear the tags, before they are fetched */
#define RECORD_WAIT_MS 500

gboolean
tb_air_is_ls68 (TbJob *job)
{
  return tb_job_get_protocol (job) == &tb_protocol_ls68;
}

gboolean
tb_air_is_refusal (TbAir result)
{
  return result == TB_AIR_REFUSED || result == TB_AIR_BARRED;
}

/* The UHF reader's document limits only writes; reads keep to the same size. */
guint
tb_air_max_words (const TbProtocol *protocol)
{
  return protocol == &tb_protocol_ls68 ? 32 : 8;
}

guint
tb_air_address_limit (const TbProtocol *protocol)
{
  return protocol == &tb_protocol_ls68 ? TB_GEN2_MAX_WORDS : 256;
}

gboolean
tb_gen2_fail_unknown (GError **error, const char *what, const GError *cause)
{
  return tb_fail (error, TB_ERROR_UNKNOWN_OUTCOME, "%s %s", what, cause->message);
}

static TbAir
judge (TbJob *job, const TbMessage *reply, gboolean changes, GError **error)
{
  if (tb_message_check_status (reply, error))
    return TB_AIR_DONE;
  if (!tb_air_is_ls68 (job))
    return reply->status == UHF_BAD_CHECKSUM || reply->status == UHF_NO_SUCH_COMMAND
               ? TB_AIR_FAILED
               : TB_AIR_REFUSED;
  if (reply->status == LS68_LOW_POWER)
    return changes ? TB_AIR_UNSURE : TB_AIR_FAILED;
  return reply->status == LS68_BARRED ? TB_AIR_BARRED : TB_AIR_REFUSED;
}

static TbAir
change (TbJob *job, const char *command, const TbArg *args, GError **error)
{
  GError *failure = NULL;
  g_autoptr (TbMessage) reply = tb_job_exchange (job, command, args, &failure);
  gboolean sent = tb_error_is (failure, TB_ERROR_UNKNOWN_OUTCOME);

  if (reply != NULL)
    return judge (job, reply, TRUE, error);
  g_propagate_error (error, failure);
  return sent ? TB_AIR_UNSURE : TB_AIR_FAILED;
}

/* The LS68 holds it for one operation. The UHF reader has no such step. */
static gboolean
give_password (TbJob *job, guint32 password, GError **error)
{
  g_autoptr (TbMessage) reply = NULL;
  guint8 bytes[4];

  if (password == 0 || !tb_air_is_ls68 (job))
    return TRUE;
  tb_put_be (bytes, sizeof bytes, password);
  reply = tb_job_exchange (job, "uhf-password", TB_ARGS (TB_BYTES ("password", bytes, 4)), error);
  if (reply == NULL)
    return FALSE;
  return reply->status == 0 ||
         tb_fail (error, TB_ERROR_AUTH,
                  _ ("The tag did not accept the access password. Check the password, and that the "
                     "tag is still there."));
}

/* The UHF reader repeats the range, which shows up a reply to an earlier read. */
static gboolean
answers (const TbMessage *reply, TbWords words)
{
  gsize size = 0;

  if (tb_message_bytes (reply, "data", &size) == NULL || size != (gsize) words.count * 2)
    return FALSE;
  return !tb_message_has (reply, "bank") || (tb_message_number (reply, "bank") == words.bank &&
                                             tb_message_number (reply, "address") == words.start);
}

static TbAir
read_once (TbJob *job, TbWords words, TbSendFlags flags, guint8 *data, GError **error)
{
  g_autoptr (TbMessage) reply = NULL;

  if (!tb_job_go_on (job, error))
    return TB_AIR_FAILED;
  reply =
      tb_job_exchange_with (job, tb_air_is_ls68 (job) ? "uhf-read" : "read",
                            TB_ARGS (TB_NUM ("bank", words.bank), TB_NUM ("address", words.start),
                                     TB_NUM ("words", words.count)),
                            flags, error);
  if (reply == NULL)
    return TB_AIR_FAILED;
  if (reply->status != 0)
    return judge (job, reply, FALSE, error);
  if (!answers (reply, words)) {
    tb_fail (
        error, TB_ERROR_CHECKSUM,
        _ ("The reader gave other words than were asked for. Check the cable, and try again."));
    return TB_AIR_FAILED;
  }
  memcpy (data, tb_message_bytes (reply, "data", NULL), (gsize) words.count * 2);
  return TB_AIR_DONE;
}

TbAir
tb_air_read (TbJob *job, TbWords words, guint32 password, guint8 *data, GError **error)
{
  TbAir result = read_once (job, words, TB_SEND_DEFAULT, data, error);

  if (result != TB_AIR_BARRED || password == 0)
    return result;
  g_clear_error (error);
  if (!give_password (job, password, error))
    return TB_AIR_FAILED;
  /* A second try would go without the password, and pass for a refusal of it. */
  return read_once (job, words, TB_SEND_NO_RETRY, data, error);
}

TbAir
tb_air_write (TbJob *job, TbWords words, guint32 password, const guint8 *data, GError **error)
{
  const char *command = words.count == 1 ? "write" : "write-words";

  if (!give_password (job, password, error))
    return TB_AIR_FAILED;
  return change (job, tb_air_is_ls68 (job) ? "uhf-write" : command,
                 TB_ARGS (TB_NUM ("bank", words.bank), TB_NUM ("address", words.start),
                          TB_NUM ("words", words.count),
                          TB_BYTES ("data", data, (gsize) words.count * 2)),
                 error);
}

/* The UHF reader numbers the areas from the user bank down. */
static guint
uhf_lock_type (const TbLockPlan *plan)
{
  guint type = 0, chosen = 0;

  for (TbArea area = 0; area < TB_N_AREAS; area++)
    if (plan->areas[area] != TB_LOCK_KEEP) {
      type = TB_AREA_USER - area;
      chosen++;
    }
  return chosen == TB_N_AREAS ? UHF_LOCK_ALL : type;
}

TbAir
tb_air_lock (TbJob *job, const TbLockPlan *plan, guint32 password, GError **error)
{
  guint8 bytes[4];

  if (!give_password (job, password, error))
    return TB_AIR_FAILED;
  if (tb_air_is_ls68 (job))
    return change (job, "uhf-lock",
                   TB_ARGS (TB_NUM ("mask", tb_lock_plan_mask (plan)),
                            TB_NUM ("action", tb_lock_plan_action (plan))),
                   error);
  tb_put_be (bytes, sizeof bytes, password);
  return change (job, tb_lock_plan_has (plan, TB_LOCK_LOCKED) ? "lock" : "unlock",
                 TB_ARGS (TB_BYTES ("password", bytes, 4), TB_NUM ("area", uhf_lock_type (plan))),
                 error);
}

TbAir
tb_air_kill (TbJob *job, guint32 kill_password, GError **error)
{
  guint8 bytes[4];

  tb_put_be (bytes, sizeof bytes, kill_password);
  return change (job, tb_air_is_ls68 (job) ? "uhf-kill" : "kill",
                 TB_ARGS (TB_BYTES ("password", bytes, 4)), error);
}

TbAir
tb_air_initialise (TbJob *job, GError **error)
{
  return change (job, "initialise", NULL, error);
}

gboolean
tb_air_is_multi_tag (TbJob *job, gboolean *multi_tag, GError **error)
{
  g_autoptr (TbMessage) reply =
      tb_job_exchange (job, "get-parameter", TB_ARGS (TB_NUM ("address", UHF_TAG_MODE)), error);

  *multi_tag =
      reply != NULL && tb_message_has (reply, "value") && tb_message_number (reply, "value") == 1;
  return reply != NULL;
}

gboolean
tb_air_fetch (TbJob *job, TbSightingFunc func, gpointer user_data, GError **error)
{
  g_autoptr (TbMessage) reply = NULL;
  TbSighting record;

  if (!tb_job_do (job, "identify-again", NULL, error) || !tb_job_sleep (job, ROUND_MS, error))
    return FALSE;
  reply = tb_job_call (job, "fetch", NULL, error);
  if (reply == NULL)
    return FALSE;
  for (gint64 left = tb_message_number (reply, "count"); left > 0; left--) {
    if (!tb_job_listen (job, RECORD_WAIT_MS, &record, error))
      return FALSE;
    if (func != NULL)
      func (&record, user_data);
  }
  return TRUE;
}
