#include "session/tb-job.h"

#include "core/tb-i18n.h"

struct _TbJob {
  TbReader *reader;
  GCancellable *cancellable;
  TbFace face;
  gpointer user_data;
  guint holds;
};

TbJob *
tb_job_new (TbReader *reader, GCancellable *cancellable, const TbFace *face, gpointer user_data)
{
  TbJob *job = g_new0 (TbJob, 1);

  job->reader = reader;
  g_set_object (&job->cancellable, cancellable);
  if (face != NULL)
    job->face = *face;
  job->user_data = user_data;
  return job;
}

void
tb_job_free (TbJob *job)
{
  g_clear_object (&job->cancellable);
  g_free (job);
}

TbReader *
tb_job_get_reader (TbJob *job)
{
  return job->reader;
}

const TbProtocol *
tb_job_get_protocol (TbJob *job)
{
  return tb_reader_get_info (job->reader)->protocol;
}

TbMessage *
tb_job_exchange_with (TbJob *job, const char *command, const TbArg *args, TbSendFlags flags,
                      GError **error)
{
  const TbReaderInfo *info = tb_reader_get_info (job->reader);
  const TbCommand *row = tb_protocol_command (info->protocol, command);

  if (row == NULL) {
    tb_fail (error, TB_ERROR_UNSUPPORTED,
             _ ("The %s reader has no command “%s”: this needs another kind of reader"),
             info->protocol->name, command);
    return NULL;
  }

  g_autoptr (TbMessage) request =
      tb_message_new_request (info->protocol, info->address, row, args, error);

  if (request == NULL)
    return NULL;
  return tb_reader_exchange (job->reader, request, flags, tb_job_get_cancellable (job), error);
}

TbMessage *
tb_job_exchange (TbJob *job, const char *command, const TbArg *args, GError **error)
{
  return tb_job_exchange_with (job, command, args, TB_SEND_DEFAULT, error);
}

TbMessage *
tb_job_call (TbJob *job, const char *command, const TbArg *args, GError **error)
{
  g_autoptr (TbMessage) reply = tb_job_exchange (job, command, args, error);

  return reply != NULL && tb_message_check_status (reply, error) ? g_steal_pointer (&reply) : NULL;
}

gboolean
tb_job_do (TbJob *job, const char *command, const TbArg *args, GError **error)
{
  g_autoptr (TbMessage) reply = tb_job_call (job, command, args, error);

  return reply != NULL;
}

static gint64
deadline_in (TbJob *job, gint64 ms)
{
  return ms < 0 ? TB_FOREVER : tb_reader_now (job->reader) + ms * G_TIME_SPAN_MILLISECOND;
}

gboolean
tb_job_listen (TbJob *job, int timeout_ms, TbSighting *sighting, GError **error)
{
  if (!tb_job_go_on (job, error) || !tb_reader_wait (job->reader, deadline_in (job, timeout_ms),
                                                     TRUE, tb_job_get_cancellable (job), error))
    return FALSE;
  return tb_reader_take_report (job->reader, sighting) ||
         tb_fail (error, TB_ERROR_NO_CARD, _ ("No card was reported: hold one to the reader"));
}

gboolean
tb_job_sleep (TbJob *job, guint ms, GError **error)
{
  return tb_reader_wait (job->reader, deadline_in (job, ms), FALSE, tb_job_get_cancellable (job),
                         error);
}

gint64
tb_job_now_ms (TbJob *job)
{
  return tb_reader_now (job->reader) / G_TIME_SPAN_MILLISECOND;
}

gboolean
tb_job_go_on (TbJob *job, GError **error)
{
  return !g_cancellable_set_error_if_cancelled (tb_job_get_cancellable (job), error);
}

GCancellable *
tb_job_get_cancellable (TbJob *job)
{
  return job->holds == 0 ? job->cancellable : NULL;
}

TbJobHold *
tb_job_hold (TbJob *job)
{
  job->holds++;
  return (TbJobHold *) job;
}

void
tb_job_release (TbJobHold *hold)
{
  ((TbJob *) hold)->holds--;
}

gboolean
tb_job_confirm (TbJob *job, const char *question, const char *consequence, GError **error)
{
  if (!tb_job_go_on (job, error))
    return FALSE;

  gboolean yes =
      job->face.confirm != NULL && job->face.confirm (question, consequence, job->user_data);

  return tb_job_go_on (job, error) &&
         (yes || tb_fail (error, TB_ERROR_UNCONFIRMED, _ ("Not confirmed, so it was not sent. %s"),
                          consequence));
}

void
tb_job_progress (TbJob *job, guint done, guint total, const char *text)
{
  if (job->face.progress != NULL)
    job->face.progress (done, total, text, job->user_data);
}

void
tb_job_note (TbJob *job, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_autofree char *text = g_strdup_vprintf (format, args);
  va_end (args);
  if (job->face.note != NULL)
    job->face.note (text, job->user_data);
}

void
tb_job_post (TbJob *job, GFunc func, gpointer item, GDestroyNotify free_item)
{
  if (job->face.post != NULL) {
    job->face.post (func, item, free_item, job->user_data);
    return;
  }
  func (item, job->user_data);
  if (free_item != NULL)
    free_item (item);
}
