#include "jobs/uhf/tb-gen2-security.h"

#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/uhf/tb-gen2-air.h"

typedef struct {
  TbJob *job;
  const TbGen2Tag *tag;
  guint32 password;
  gboolean verified;
} Locking;

typedef enum {
  PROOF_OPEN,
  PROOF_BARRED,
  PROOF_NONE, /* there is nothing to try */
  PROOF_FAILED,
} Proof;

/* The answer may take minutes, so the field is looked at again. `question` takes the EPC. */
static gboolean
confirm_for_tag (TbJob *job, TbGen2Tag *tag, const char *question, const char *consequence,
                 GError **error)
{
  g_autofree char *epc = tb_hex (tag->epc.bytes, tag->epc.size);
  g_autofree char *heading = g_strdup_printf (question, epc);
  g_autofree char *body = g_strjoin (
      "\n\n", consequence,
      _ ("Tags with equal EPCs cannot be told apart: make sure that no other tag is near."), NULL);

  return tb_job_confirm (job, heading, body, error) && tb_gen2_find_alone (job, tag, error);
}

static TbWords
password_words (TbArea area)
{
  return (TbWords){ TB_BANK_RESERVED,
                    area == TB_AREA_KILL ? TB_GEN2_KILL_WORD : TB_GEN2_ACCESS_WORD, 2 };
}

/* Whether anyone can read that password, and if so its value. */
static gboolean
peek_password (TbJob *job, TbArea area, guint32 *value)
{
  guint8 bytes[4];

  if (tb_air_read (job, password_words (area), 0, bytes, NULL) != TB_AIR_DONE)
    return FALSE;
  *value = tb_get_be (bytes, sizeof bytes);
  return TRUE;
}

/* Locks */

gboolean
tb_gen2_check_lock (const TbProtocol *protocol, const TbLockPlan *plan, GError **error)
{
  if (tb_lock_plan_mask (plan) == 0)
    return tb_fail (error, TB_ERROR_INVALID, _ ("Choose what to lock or unlock."));
  return !tb_lock_plan_is_permanent (plan) ||
         tb_gen2_require (protocol, TB_GEN2_PERMANENT_LOCK, error);
}

static Proof
try_once (Locking *locking, TbArea area, guint32 password, GError **error)
{
  TbWords word = { tb_area_bank (area), area == TB_AREA_EPC ? TB_GEN2_EPC_WORD : 0, 1 };
  gboolean is_password = word.bank == TB_BANK_RESERVED;
  guint8 data[4];
  TbAir result = tb_air_read (locking->job, is_password ? password_words (area) : word,
                              is_password ? password : 0, data, error);

  if (!is_password && tb_air_is_refusal (result)) {
    g_clear_error (error);
    return PROOF_NONE;
  }
  if (!is_password && result == TB_AIR_DONE) {
    if (!tb_gen2_check_same (locking->job, locking->tag, error))
      return PROOF_FAILED;
    result = tb_air_write (locking->job, word, password, data, error);
  }
  if (!tb_air_is_refusal (result))
    return result == TB_AIR_DONE ? PROOF_OPEN : PROOF_FAILED;
  g_clear_error (error);
  return PROOF_BARRED;
}

/* A tag that misses one command must not pass for a locked one, so only "open" is taken at once. */
static Proof
try_area (Locking *locking, TbArea area, TbLock lock, GError **error)
{
  guint32 password = lock == TB_LOCK_LOCKED_FOR_GOOD ? locking->password : 0;

  if (area == TB_AREA_TID || (lock == TB_LOCK_LOCKED && locking->password == 0))
    return PROOF_NONE;
  if (try_once (locking, area, password, NULL) == PROOF_OPEN)
    return PROOF_OPEN;
  return try_once (locking, area, password, error);
}

static gboolean
prove_area (Locking *locking, TbArea area, TbLock lock, gboolean acknowledged, GError **error)
{
  g_autoptr (GError) failure = NULL;
  Proof proof = try_area (locking, area, lock, &failure);

  if (proof == PROOF_FAILED || !tb_gen2_check_same (locking->job, locking->tag, &failure))
    return tb_gen2_fail_unknown (error, _ ("The lock command was sent, but could not be checked."),
                                 failure);
  if (proof != PROOF_NONE && (proof == PROOF_BARRED) != (lock >= TB_LOCK_LOCKED))
    return tb_fail (
        error, TB_ERROR_VERIFY,
        _ ("%s: the tag does not act as “%s”. Check the access password, and try again."),
        tb_area_name (area), tb_lock_name (lock));
  if (proof != PROOF_NONE && lock != TB_LOCK_OPEN_FOR_GOOD)
    return TRUE;

  locking->verified = FALSE;
  if (!acknowledged)
    return tb_fail (error, TB_ERROR_UNKNOWN_OUTCOME,
                    _ ("The reply to the lock command was lost, and this lock cannot be tested. "
                       "Send it again."));
  if (lock != TB_LOCK_LOCKED || locking->password != 0)
    tb_job_note (locking->job, _ ("%s: the tag accepted “%s”, but this cannot be verified."),
                 tb_area_name (area), tb_lock_name (lock));
  return TRUE;
}

static gboolean
fail_lock_refused (Locking *locking, GError **error)
{
  return tb_gen2_check_same (locking->job, locking->tag, error) &&
         tb_fail (error, TB_ERROR_AUTH,
                  _ ("The tag refused the lock command. Give its access password; a choice made "
                     "for good, as the TID bank’s is at the factory, cannot be changed."));
}

static gboolean
lock_step (Locking *locking, const TbLockPlan *step, GError **error)
{
  g_autoptr (TbJobHold) hold = tb_job_hold (locking->job);
  TbAir sent = tb_air_lock (locking->job, step, locking->password, error);

  if (sent == TB_AIR_FAILED)
    return FALSE;
  g_clear_error (error);
  if (tb_air_is_refusal (sent))
    return fail_lock_refused (locking, error);
  for (TbArea area = 0; area < TB_N_AREAS; area++)
    if (step->areas[area] != TB_LOCK_KEEP &&
        !prove_area (locking, area, step->areas[area], sent == TB_AIR_DONE, error))
      return FALSE;
  return TRUE;
}

static gboolean
is_uniform (const TbLockPlan *plan)
{
  for (TbArea area = 1; area < TB_N_AREAS; area++)
    if (plan->areas[area] != plan->areas[0])
      return FALSE;
  return TRUE;
}

/* The UHF reader takes one area in a command, or all five. */
static gboolean
lock_in_steps (Locking *locking, const TbLockPlan *plan, GError **error)
{
  gboolean changed = FALSE;

  if (tb_air_is_ls68 (locking->job) || is_uniform (plan))
    return lock_step (locking, plan, error);
  for (TbArea area = 0; area < TB_N_AREAS; area++) {
    TbLockPlan step = { 0 };

    step.areas[area] = plan->areas[area];
    if (step.areas[area] == TB_LOCK_KEEP)
      continue;
    if (!tb_job_go_on (locking->job, error) || !lock_step (locking, &step, error)) {
      if (changed)
        g_prefix_error (error, _ ("Only the choices before “%s” were made. "), tb_area_name (area));
      return FALSE;
    }
    changed = TRUE;
  }
  return TRUE;
}

static gboolean
confirm_permanent (TbJob *job, TbGen2Tag *tag, const TbLockPlan *plan, GError **error)
{
  g_autofree char *choices = tb_lock_plan_describe (plan);
  g_autofree char *consequence =
      g_strjoin ("\n\n", choices,
                 _ ("A choice made for good can never be changed. A bank that is locked for good "
                    "can never be written; such a password can never be read or changed."),
                 NULL);

  return confirm_for_tag (job, tag, _ ("Change the locks of tag %s for good?"), consequence, error);
}

gboolean
tb_gen2_lock (TbJob *job, TbGen2Tag *tag, const TbLockPlan *plan, guint32 password,
              gboolean *verified, GError **error)
{
  Locking locking = { .job = job, .tag = tag, .password = password, .verified = TRUE };
  gboolean by_password = tb_lock_plan_has (plan, TB_LOCK_LOCKED);
  gboolean readable;
  guint32 stored = 0;

  if (!tb_gen2_check_lock (tb_job_get_protocol (job), plan, error) ||
      !tb_gen2_find_alone (job, tag, error) ||
      (tb_lock_plan_is_permanent (plan) && !confirm_permanent (job, tag, plan, error)))
    return FALSE;
  readable = peek_password (job, TB_AREA_ACCESS, &stored);
  if (!tb_gen2_check_same (job, tag, error) || !tb_job_go_on (job, error))
    return FALSE;
  if (readable && stored == 0 && password != 0)
    return tb_fail (error, TB_ERROR_AUTH,
                    _ ("This tag’s access password is still zero, so a lock by password would "
                       "protect nothing. Set the access password first, or give none."));
  if (!lock_in_steps (&locking, plan, error))
    return FALSE;

  if (by_password && password == 0)
    tb_job_note (job, "%s",
                 _ ("With an access password of zero, a lock by password protects nothing."));
  else if (by_password && readable && plan->areas[TB_AREA_ACCESS] < TB_LOCK_LOCKED)
    tb_job_note (job, "%s", _ ("Anyone can read the access password until it is locked too."));
  if (verified != NULL)
    *verified = locking.verified;
  return TRUE;
}

/* Killing */

gboolean
tb_gen2_check_kill (guint32 kill_password, GError **error)
{
  return kill_password != 0 ||
         tb_fail (error, TB_ERROR_INVALID,
                  _ ("A kill password of zero kills no tag. Set the tag’s kill password first, and "
                     "give that."));
}

/* Where it does not still answer, `error` says what happened instead. */
static gboolean
judge_kill (TbJob *job, const TbGen2Tag *tag, TbAir sent, GError **error)
{
  g_autoptr (GError) silence = NULL;

  if (tb_gen2_check_same (job, tag, &silence))
    return tb_fail (error, tb_air_is_refusal (sent) ? TB_ERROR_AUTH : TB_ERROR_VERIFY,
                    _ ("The tag was not killed: it still answers. Check its kill password."));
  if (sent == TB_AIR_DONE && tb_error_is (silence, TB_ERROR_NO_CARD))
    return TRUE;
  if (!tb_error_is (silence, TB_ERROR_NO_CARD))
    return tb_gen2_fail_unknown (error, _ ("The kill command was sent, but could not be checked."),
                                 silence);
  return tb_fail (error, TB_ERROR_UNKNOWN_OUTCOME,
                  _ ("The tag no longer answers, but the reader did not confirm the kill. Present "
                     "it again: if it stays silent, it is dead."));
}

gboolean
tb_gen2_kill (TbJob *job, TbGen2Tag *tag, guint32 kill_password, GError **error)
{
  g_autoptr (TbJobHold) hold = NULL;
  guint32 stored;
  TbAir sent;

  if (!tb_gen2_check_kill (kill_password, error) || !tb_gen2_find_alone (job, tag, error) ||
      !confirm_for_tag (job, tag, _ ("Kill tag %s?"), _ ("The tag will never answer again."),
                        error))
    return FALSE;
  if (peek_password (job, TB_AREA_KILL, &stored) && stored == 0)
    return tb_fail (error, TB_ERROR_AUTH,
                    _ ("This tag’s kill password is zero, so it cannot be killed. Set its kill "
                       "password first."));
  if (!tb_gen2_check_same (job, tag, error) || !tb_job_go_on (job, error))
    return FALSE;

  hold = tb_job_hold (job);
  sent = tb_air_kill (job, kill_password, error);
  if (sent == TB_AIR_FAILED)
    return FALSE;
  g_clear_error (error);
  return judge_kill (job, tag, sent, error);
}

/* Initialising */

gboolean
tb_gen2_initialise (TbJob *job, TbGen2Tag *tag, GError **error)
{
  g_autoptr (TbJobHold) hold = NULL;
  g_autoptr (GError) unseen = NULL;
  TbEpc before;
  TbAir sent;

  if (!tb_gen2_require (tb_job_get_protocol (job), TB_GEN2_INITIALISE, error) ||
      !tb_gen2_find_alone (job, tag, error) ||
      !confirm_for_tag (job, tag, _ ("Initialise tag %s?"),
                        _ ("The vendor does not say what this writes. The tag’s EPC and data may "
                           "be lost."),
                        error) ||
      !tb_gen2_check_same (job, tag, error) || !tb_job_go_on (job, error))
    return FALSE;

  hold = tb_job_hold (job);
  before = tag->epc;
  sent = tb_air_initialise (job, error);
  if (sent != TB_AIR_DONE && sent != TB_AIR_UNSURE)
    return FALSE;
  if (!tb_gen2_follow (job, tag, &unseen)) {
    g_clear_error (error);
    return tb_gen2_fail_unknown (error, _ ("The command was sent, but could not be checked."),
                                 unseen);
  }
  if (!tb_epc_equal (&before, &tag->epc))
    g_clear_error (error);
  else if (sent == TB_AIR_DONE)
    tb_job_note (job, "%s", _ ("The EPC is as it was, so nothing shows that the tag was changed."));
  else
    return FALSE;
  return TRUE;
}
