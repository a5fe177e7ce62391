#include "jobs/inspect/tb-plan.h"

#include "core/tb-hex.h"
#include "jobs/inspect/tb-step-check.h"
#include "jobs/inspect/tb-step-request.h"
#include "jobs/tb-send.h"
#include "protocol/tb-explain.h"
#include "protocol/tb-framing.h"

#define WAIT_MAX_MS 3600000

void
tb_step_result_free (TbStepResult *result)
{
  g_clear_pointer (&result->request, tb_message_free);
  g_clear_pointer (&result->reply, tb_message_free);
  g_free (result->summary);
  g_free (result);
}

static guint
end_of (const TbCommandFile *file, const TbPlanRun *run)
{
  return run->count > 0 ? MIN (run->first + run->count, file->steps->len) : file->steps->len;
}

static void
name_step (GError **error, const TbCommandFile *file, guint index)
{
  const TbStep *step = file->steps->pdata[index];

  g_prefix_error (error, _ ("Step %u, “%s”: "), index + 1, step->texts[TB_STEP_NAME]);
}

static gboolean
add_given (TbValues *values, const TbPlanRun *run, GError **error)
{
  g_autoptr (TbValues) given = tb_values_parse (run->values != NULL ? run->values : "", error);

  if (given != NULL)
    tb_values_add (values, given);
  return given != NULL;
}

static gboolean
parse_wait (const TbStep *step, gint64 *ms, GError **error)
{
  const char *text = step->texts[TB_STEP_WAIT];

  return *text == '\0' || tb_number_parse (text, 0, WAIT_MAX_MS, "wait", ms, error);
}

static gboolean
check_first_word (const char *line, const TbProtocol *protocol, GError **error)
{
  g_autofree char *word = g_strndup (line, strcspn (line, " \t"));
  g_autoptr (GBytes) code = tb_hex_parse (word, NULL);
  g_auto (TbStepRequest) request = { 0 };

  return code != NULL || g_ascii_strcasecmp (word, "raw") == 0 ||
         g_ascii_strcasecmp (word, "listen") == 0 ||
         tb_step_request_parse (&request, word, protocol, 0, error);
}

/* A line that uses what a step will keep can be checked in full only when its turn comes. */
static gboolean
check_step (const TbStep *step, const TbProtocol *protocol, const TbValues *given, TbValues *named,
            GError **error)
{
  g_autofree char *send = tb_values_expand (given, step->texts[TB_STEP_SEND], NULL);
  g_autofree char *expect = tb_values_expand (given, step->texts[TB_STEP_EXPECT], NULL);
  g_autofree char *both =
      g_strconcat (step->texts[TB_STEP_SEND], " ", step->texts[TB_STEP_EXPECT], NULL);
  g_autofree char *all_named = tb_values_expand (named, both, error);
  const TbCommand *command = tb_step_request_command (step->texts[TB_STEP_SEND], protocol);
  g_auto (TbStepRequest) request = { 0 };
  g_autoptr (GError) verdict = NULL;
  const char *consequence = NULL;
  gint64 ms = 0;

  if (all_named == NULL || !parse_wait (step, &ms, error) ||
      (send != NULL && !tb_step_request_parse (&request, send, protocol, protocol->address, error)))
    return FALSE;
  tb_step_check_status (step->texts[TB_STEP_STATUS], protocol, 0, &verdict);
  if (tb_error_is (verdict, TB_ERROR_INVALID))
    return tb_fail (error, TB_ERROR_INVALID, "%s", verdict->message);
  if (send == NULL && command == NULL)
    return check_first_word (all_named, protocol, error) &&
           tb_step_keep (step->texts[TB_STEP_KEEP], NULL, NULL, named, error);
  if (*step->texts[TB_STEP_SEND] == '\0' &&
      (*step->texts[TB_STEP_WAIT] == '\0' || *step->texts[TB_STEP_STATUS] != '\0' ||
       *step->texts[TB_STEP_EXPECT] != '\0'))
    return tb_fail (error, TB_ERROR_INVALID, _ ("It has nothing to send; give it a command."));
  if (request.message != NULL && !request.raw &&
      tb_message_effect (request.message, &consequence) & TB_EFFECT_FORBIDDEN)
    return tb_fail (error, TB_ERROR_INVALID, "%s", consequence);
  if (request.message != NULL)
    command = request.message->command;
  else if (request.listen_ms > 0)
    command = protocol->framing->report;
  return (expect == NULL || tb_step_check_reply (expect, command, NULL, error)) &&
         tb_step_keep (step->texts[TB_STEP_KEEP], command, NULL, named, error);
}

gboolean
tb_plan_check (const TbCommandFile *file, const TbProtocol *protocol, const TbPlanRun *run,
               const TbValues *kept, GError **error)
{
  g_autoptr (TbValues) given = tb_values_new ();
  g_autoptr (TbValues) named = tb_values_new ();

  if (file->protocol != NULL && file->protocol != protocol)
    return tb_fail (error, TB_ERROR_UNSUPPORTED,
                    _ ("This command file is for the reader %s, not %s; connect that kind."),
                    file->protocol->name, protocol->name);
  if (run->first >= file->steps->len)
    return tb_fail (error, TB_ERROR_INVALID, _ ("The command file has no steps; add one."));
  if (!add_given (given, run, error))
    return FALSE;
  if (kept != NULL)
    tb_values_add (named, kept);
  tb_values_add (named, given);

  for (guint i = run->first; i < end_of (file, run); i++) {
    const TbStep *step = file->steps->pdata[i];

    if (!check_step (step, protocol, given, named, error)) {
      name_step (error, file, i);
      return FALSE;
    }
  }
  return TRUE;
}

/* A file may come from anyone, so even its raw frames ask before they do lasting harm. */
static TbMessage *
send_request (TbJob *job, const TbStepRequest *request, GError **error)
{
  const char *consequence = NULL;

  if (request->raw &&
      tb_message_effect (request->message, &consequence) &
          (TB_EFFECT_IRREVERSIBLE | TB_EFFECT_FORBIDDEN) &&
      !tb_job_confirm (job, _ ("Send this raw frame?"), consequence, error))
    return NULL;
  return tb_send (job, request->message, request->raw, error);
}

static TbMessage *
listen_for_report (TbJob *job, guint ms, GError **error)
{
  const TbReaderInfo *info = tb_reader_get_info (tb_job_get_reader (job));
  TbSighting sighting;

  if (!tb_job_listen (job, (int) ms, &sighting, error))
    return NULL;
  return tb_message_new_report (info->protocol, info->address, &sighting);
}

static gboolean
judge (const TbStep *step, const TbMessage *reply, TbValues *kept, GError **error)
{
  g_autofree char *expect = tb_values_expand (kept, step->texts[TB_STEP_EXPECT], error);
  g_autoptr (GError) unsound = NULL;
  TbSighting sighting;

  if (expect == NULL ||
      !tb_step_check_status (step->texts[TB_STEP_STATUS], reply->protocol, reply->status, error))
    return FALSE;
  if (reply->status != 0 && strchr (expect, '=') != NULL)
    return tb_step_check_status ("", reply->protocol, reply->status, error);
  tb_message_sighting (reply, &sighting, &unsound);
  if (unsound != NULL && *step->texts[TB_STEP_STATUS] == '\0')
    return tb_fail (error, TB_ERROR_VERIFY, "%s", unsound->message);
  return tb_step_check_reply (expect, reply->command, reply, error) &&
         tb_step_keep (step->texts[TB_STEP_KEEP], reply->command, reply, kept, error);
}

static gboolean
run_step (TbJob *job, const TbStep *step, TbValues *kept, TbStepResult *result, GError **error)
{
  const TbReaderInfo *info = tb_reader_get_info (tb_job_get_reader (job));
  g_autofree char *send = tb_values_expand (kept, step->texts[TB_STEP_SEND], error);
  g_auto (TbStepRequest) request = { 0 };
  g_autoptr (GError) failure = NULL;
  gint64 ms = 0;

  if (send == NULL || !parse_wait (step, &ms, error) ||
      !tb_step_request_parse (&request, send, info->protocol, info->address, error) ||
      !(ms > 0 ? tb_job_sleep (job, ms, error) : tb_job_go_on (job, error)))
    return FALSE;
  if (request.message == NULL && request.listen_ms == 0) {
    result->summary = g_strdup (_ ("OK"));
    return TRUE;
  }

  gint64 start = tb_job_now_ms (job);
  g_autoptr (TbMessage) reply = request.message != NULL
                                    ? send_request (job, &request, &failure)
                                    : listen_for_report (job, request.listen_ms, &failure);

  result->ms = tb_job_now_ms (job) - start;
  result->request = g_steal_pointer (&request.message);
  if (reply != NULL) {
    result->summary = tb_explain_message (reply);
    result->reply = result->request != NULL ? tb_message_copy (reply) : NULL;
    return judge (step, reply, kept, error);
  }
  if ((tb_error_is (failure, TB_ERROR_TIMEOUT) || tb_error_is (failure, TB_ERROR_NO_CARD)) &&
      *step->texts[TB_STEP_EXPECT] == '\0' &&
      tb_step_check_status (step->texts[TB_STEP_STATUS], info->protocol, TB_NO_REPLY, NULL)) {
    result->summary = g_strdup (_ ("No reply"));
    return TRUE;
  }
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

static gboolean
is_survivable (const GError *error)
{
  return tb_error_is (error, TB_ERROR_VERIFY) || tb_error_is (error, TB_ERROR_NO_CARD) ||
         tb_error_is (error, TB_ERROR_TIMEOUT) || tb_error_is (error, TB_ERROR_CHECKSUM) ||
         tb_error_is (error, TB_ERROR_INVALID);
}

/* FALSE ends the run. `first` keeps the first failure, unless a worse one ends it. */
static gboolean
run_round (TbJob *job, const TbCommandFile *file, TbPlanRun *run, guint round, TbValues *kept,
           GError **first)
{
  for (guint i = run->first, end = end_of (file, run); i < end; i++) {
    const TbStep *step = file->steps->pdata[i];
    g_autoptr (TbStepResult) result = g_new0 (TbStepResult, 1);
    g_autoptr (GError) failure = NULL;

    tb_job_progress (job, i - run->first, end - run->first, step->texts[TB_STEP_NAME]);
    result->round = round;
    result->index = i;
    result->passed = run_step (job, step, kept, result, &failure);
    if (!tb_error_is_cancelled (failure)) {
      *(failure == NULL ? &run->passed : &run->failed) += 1;
      if (failure != NULL) {
        g_free (result->summary);
        result->summary = g_strdup (failure->message);
        name_step (&failure, file, i);
        /* What an earlier round kept must not pass for this round's. */
        tb_step_keep (step->texts[TB_STEP_KEEP], NULL, NULL, kept, NULL);
      }
      run->report (job, g_steal_pointer (&result), run->user_data);
    }
    if (failure == NULL)
      continue;

    gboolean survivable = is_survivable (failure);

    /* Earlier steps were sent, so this is no longer bad input that changed nothing. */
    if (tb_error_is (failure, TB_ERROR_INVALID))
      failure->code = TB_ERROR_VERIFY;
    if (*first == NULL || (!survivable && !tb_error_is_cancelled (failure))) {
      g_clear_error (first);
      *first = g_steal_pointer (&failure);
    }
    if (!survivable || !file->keep_going)
      return FALSE;
  }
  return TRUE;
}

gboolean
tb_plan_run (TbJob *job, const TbCommandFile *file, TbPlanRun *run, TbValues *kept, GError **error)
{
  GError *first = NULL;

  if (!tb_plan_check (file, tb_job_get_protocol (job), run, kept, error) ||
      !add_given (kept, run, error))
    return FALSE;
  for (guint round = 0; run_round (job, file, run, round, kept, &first); round++)
    if (round + 1 == run->rounds ||
        !tb_job_sleep (job, run->interval_ms, first == NULL ? &first : NULL))
      break;
  if (first != NULL)
    g_propagate_error (error, first);
  return first == NULL;
}
