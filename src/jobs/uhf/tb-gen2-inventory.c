#include "jobs/uhf/tb-gen2-inventory.h"

#include "core/tb-i18n.h"
#include "jobs/uhf/tb-gen2-air.h"

#define LISTEN_FIRST_MS 400
#define MAX_SILENCES 3

static const struct {
  const char *id, *label;
} methods[TB_N_METHODS] = {
  { "auto", N_ ("Automatic") },
  { "poll", N_ ("Ask for one tag") },
  { "fetch", N_ ("Fetch many tags") },
  { "listen", N_ ("Listen to the stream") },
};

const char *
tb_method_name (TbMethod method)
{
  return _ (methods[method].label);
}

const char *
tb_method_why_not (TbMethod method, const TbProtocol *protocol)
{
  if (method == TB_METHOD_FETCH)
    return tb_gen2_why_not (protocol, TB_GEN2_MANY_TAGS);
  return method == TB_METHOD_LISTEN ? tb_gen2_why_not (protocol, TB_GEN2_STREAM) : NULL;
}

gboolean
tb_method_parse (const char *text, TbMethod *method, GError **error)
{
  for (*method = 0; *method < TB_N_METHODS; ++*method)
    if (g_ascii_strcasecmp (text, methods[*method].id) == 0)
      return TRUE;
  return tb_fail (error, TB_ERROR_INVALID,
                  _ ("“%s” is not a way to count. Choose auto, poll, fetch or listen."), text);
}

static void
count (const TbSighting *sighting, gpointer inventory)
{
  if (inventory != NULL)
    tb_inventory_add (inventory, sighting);
}

/* Counts the reports that are waiting; FALSE if there are none. */
static gboolean
count_waiting (TbJob *job, TbInventory *inventory)
{
  gboolean any = FALSE;
  TbSighting record;

  for (; tb_reader_take_report (tb_job_get_reader (job), &record); any = TRUE)
    count (&record, inventory);
  return any;
}

/* Until a report waits, or `until_ms` on the job's clock; G_MAXINT64 is for ever. */
static gboolean
await_report (TbJob *job, gint64 until_ms, GError **error)
{
  return tb_reader_wait (tb_job_get_reader (job),
                         until_ms == G_MAXINT64 ? TB_FOREVER : until_ms * 1000, TRUE,
                         tb_job_get_cancellable (job), error);
}

gboolean
tb_gen2_settle_method (TbJob *job, TbMethod *method, guint listen_ms, TbInventory *inventory,
                       GError **error)
{
  const TbProtocol *protocol = tb_job_get_protocol (job);
  gboolean automatic = *method == TB_METHOD_AUTO, answered, multi_tag;

  if (*method == TB_METHOD_POLL || (automatic && protocol != &tb_protocol_uhf)) {
    *method = TB_METHOD_POLL;
    return TRUE;
  }
  if (*method == TB_METHOD_LISTEN)
    return tb_gen2_require (protocol, TB_GEN2_STREAM, error);
  if (!tb_gen2_require (protocol, TB_GEN2_MANY_TAGS, error) ||
      (automatic && !await_report (job, tb_job_now_ms (job) + listen_ms, error)))
    return FALSE;

  *method = TB_METHOD_LISTEN;
  if (automatic && count_waiting (job, inventory))
    return TRUE;
  answered = tb_air_is_multi_tag (job, &multi_tag, error);
  if (automatic && count_waiting (job, inventory)) {
    g_clear_error (error);
    return TRUE;
  }
  *method = multi_tag ? TB_METHOD_FETCH : TB_METHOD_POLL;
  return answered && (automatic || multi_tag ||
                      tb_fail (error, TB_ERROR_REFUSED,
                               _ ("The reader is not in multi-tag mode. Set its tag mode in the "
                                  "parameters, and reset it.")));
}

gboolean
tb_gen2_start_counting (TbJob *job, TbMethod *method, GError **error)
{
  g_autoptr (GError) failure = NULL;
  gboolean automatic = *method == TB_METHOD_AUTO;

  tb_reader_drop_reports (tb_job_get_reader (job));
  if (!tb_gen2_settle_method (job, method, LISTEN_FIRST_MS, NULL, error))
    return FALSE;
  if (*method != TB_METHOD_FETCH || tb_gen2_fetch (job, &failure) ||
      tb_error_is (failure, TB_ERROR_NO_CARD))
    return TRUE;
  *method = TB_METHOD_POLL;
  if (automatic && tb_error_is (failure, TB_ERROR_REFUSED))
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

static gboolean
ask (TbJob *job, TbMethod method, TbInventory *inventory, GError **error)
{
  TbSighting sighting;

  if (method == TB_METHOD_FETCH)
    return tb_air_fetch (job, count, inventory, error);
  if (!tb_gen2_identify (job, &sighting, error))
    return FALSE;
  count (&sighting, inventory);
  return TRUE;
}

typedef struct {
  TbMethod method;
  gboolean automatic;
  guint silences; /* in a row */
} Counting;

/* An empty field, and a reply or two that are lost, do not end the count. */
static gboolean
ask_patiently (TbJob *job, Counting *counting, TbInventory *inventory, GError **error)
{
  g_autoptr (GError) failure = NULL;

  if (ask (job, counting->method, inventory, &failure) || tb_error_is (failure, TB_ERROR_NO_CARD)) {
    counting->silences = 0;
    return TRUE;
  }
  /* The stored tag mode may be waiting for a reset. */
  if (counting->automatic && counting->method == TB_METHOD_FETCH &&
      tb_error_is (failure, TB_ERROR_REFUSED)) {
    counting->method = TB_METHOD_POLL;
    return TRUE;
  }
  if ((tb_error_is (failure, TB_ERROR_TIMEOUT) || tb_error_is (failure, TB_ERROR_CHECKSUM)) &&
      ++counting->silences < MAX_SILENCES && tb_inventory_get_totals (inventory)->reads > 0)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

gboolean
tb_gen2_inventory (TbJob *job, TbMethod method, gint64 ms, TbInventory *inventory, GError **error)
{
  Counting counting = { .method = method, .automatic = method == TB_METHOD_AUTO };
  gint64 end = ms < 0 ? G_MAXINT64 : tb_job_now_ms (job) + ms;
  gboolean going = tb_gen2_settle_method (job, &counting.method,
                                          ms < 0 ? LISTEN_FIRST_MS : MIN (LISTEN_FIRST_MS, ms / 2),
                                          inventory, error);

  while (going) {
    if (counting.method == TB_METHOD_LISTEN)
      going = await_report (job, end, error);
    else
      going = ask_patiently (job, &counting, inventory, error) &&
              await_report (job, MIN (end, tb_job_now_ms (job) + TB_GEN2_POLL_MS), error);
    /* Asking a reader that streams would count its tags twice. */
    if (count_waiting (job, inventory) && counting.automatic && !tb_air_is_ls68 (job))
      counting.method = TB_METHOD_LISTEN;
    if (going && tb_job_now_ms (job) >= end)
      return TRUE;
  }
  return FALSE;
}

gboolean
tb_gen2_fetch (TbJob *job, GError **error)
{
  tb_reader_drop_reports (tb_job_get_reader (job));
  return tb_air_fetch (job, NULL, NULL, error);
}

gboolean
tb_gen2_poll_round (TbJob *job, TbSighting *sighting, GError **error)
{
  if (tb_gen2_fetch (job, error))
    tb_fail (error, TB_ERROR_NO_CARD, "%s", _ ("No tag answered. Hold one tag near the antenna."));
  return FALSE;
}

gboolean
tb_gen2_fetch_again (TbJob *job, guint *records, GError **error)
{
  g_autoptr (TbMessage) reply = NULL;

  if (!tb_gen2_require (tb_job_get_protocol (job), TB_GEN2_MANY_TAGS, error))
    return FALSE;
  reply = tb_job_call (job, "fetch-again", NULL, error);
  if (reply != NULL)
    *records = tb_message_number (reply, "count");
  return reply != NULL;
}
