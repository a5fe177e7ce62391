#include "jobs/tb-scan.h"

#include "core/tb-hex.h"
#include "core/tb-i18n.h"

static const TbReaderInfo *
info_of (TbJob *job)
{
  return tb_reader_get_info (tb_job_get_reader (job));
}

gboolean
tb_scan_identify_reader (TbJob *job, GError **error)
{
  const TbReaderInfo *info = info_of (job);

  return info->identity_size > 0 || info->protocol->fence == NULL ||
         tb_job_do (job, info->protocol->fence, NULL, error);
}

gboolean
tb_scan_set_auto (TbJob *job, gboolean on, GError **error)
{
  return tb_job_do (job, on ? "auto-scan-on" : "auto-scan-off", NULL, error);
}

static gboolean
stop_auto_scan (TbJob *job, GError **error)
{
  return info_of (job)->auto_scan == TB_SWITCH_OFF || tb_scan_set_auto (job, FALSE, error);
}

gboolean
tb_scan_take_control (TbJob *job, GError **error)
{
  return tb_job_get_protocol (job) != &tb_protocol_ls68 ||
         (stop_auto_scan (job, error) && tb_scan_identify_reader (job, error));
}

static gboolean
fail_no_card (GError **error)
{
  return tb_fail (error, TB_ERROR_NO_CARD, _ ("No card was reported: hold one to the reader"));
}

static gboolean
sight (const TbMessage *reply, TbSighting *sighting, GError **error)
{
  GError *unsound = NULL;

  if (reply == NULL || !tb_message_check_status (reply, error))
    return FALSE;
  if (tb_message_sighting (reply, sighting, &unsound)) {
    sighting->time = g_get_real_time ();
    return TRUE;
  }
  if (unsound == NULL)
    return fail_no_card (error);
  g_propagate_error (error, unsound);
  return FALSE;
}

static gboolean
ask (TbJob *job, const char *command, TbSighting *sighting, GError **error)
{
  g_autoptr (TbMessage) reply = tb_job_exchange (job, command, NULL, error);

  return sight (reply, sighting, error);
}

static gboolean
take_newest_report (TbReader *reader, TbSighting *sighting)
{
  gboolean found = FALSE;

  while (tb_reader_take_report (reader, sighting))
    found = TRUE;
  return found;
}

/* A unit that pushes answers no poll, but what it pushes meanwhile has the form of an answer. */
static gboolean
ask_or_listen (TbJob *job, TbSighting *sighting, GError **error)
{
  TbReader *reader = tb_job_get_reader (job);
  const TbReaderInfo *info = info_of (job);
  g_autoptr (GError) cause = NULL;

  if (!tb_job_sleep (job, 0, error))
    return FALSE;

  g_autoptr (TbMessage) reply = tb_job_exchange_with (
      job, "read-id", NULL, info->pushes ? TB_SEND_NO_RETRY : TB_SEND_DEFAULT, &cause);

  if (reply != NULL)
    return sight (reply, sighting, error);
  if (info->pushes && tb_error_is (cause, TB_ERROR_TIMEOUT))
    return take_newest_report (reader, sighting) || fail_no_card (error);
  g_propagate_error (error, g_steal_pointer (&cause));
  return FALSE;
}

gboolean
tb_scan_once (TbJob *job, TbSighting *sighting, GError **error)
{
  const TbProtocol *protocol = tb_job_get_protocol (job);

  if (protocol == &tb_protocol_ls68)
    return stop_auto_scan (job, error) && ask (job, "scan", sighting, error);
  if (protocol == &tb_protocol_uhf)
    return ask (job, "identify", sighting, error);
  if (protocol == &tb_protocol_rw134)
    return ask (job, "read-id", sighting, error);
  return ask_or_listen (job, sighting, error);
}

gboolean
tb_scan_badge (TbJob *job, TbSighting *sighting, GError **error)
{
  if (tb_job_get_protocol (job) != &tb_protocol_ls68)
    return tb_scan_once (job, sighting, error);
  return stop_auto_scan (job, error) && ask (job, "lf-serial", sighting, error);
}

gboolean
tb_scan_parse_typed (const char *text, TbSighting *sighting, GError **error)
{
  g_autoptr (GBytes) typed = tb_hex_parse (text, error);
  TbMessage report;
  gsize size = 0;

  if (typed == NULL)
    return FALSE;

  const guint8 *bytes = g_bytes_get_data (typed, &size);

  if (!tb_message_parse_bare (&report, &tb_protocol_ls68, bytes, size) ||
      !tb_message_sighting (&report, sighting, NULL))
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("That is not a card: expected a type code and a UID, or a UID of 4, 7, 8 or "
                       "12 bytes"));
  sighting->time = g_get_real_time ();
  return TRUE;
}
