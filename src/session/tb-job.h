/* What a job has to work with: the reader, a way to be cancelled, and a way to reach the user. A
 * job is a blocking function that neither prints nor touches a widget. */
#pragma once

#include "session/tb-reader.h"

typedef struct _TbJob TbJob;

/* The face that a job runs behind. Each member is nullable, and is called on the job's thread. */
typedef struct {
  void (*progress) (guint done, guint total, const char *text, gpointer user_data);
  /* Blocks until the user has answered. With none, the answer is no. */
  gboolean (*confirm) (const char *question, const char *consequence, gpointer user_data);
  void (*note) (const char *text, gpointer user_data);
  /* Runs `func` where the face lives. With none, it runs at once. */
  void (*post) (GFunc func, gpointer item, GDestroyNotify free_item, gpointer user_data);
} TbFace;

/* `cancellable` and `face` are nullable. The reader is borrowed. */
TbJob *tb_job_new (TbReader *reader, GCancellable *cancellable, const TbFace *face,
                   gpointer user_data);
void tb_job_free (TbJob *job);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbJob, tb_job_free)

TbReader *tb_job_get_reader (TbJob *job);
const TbProtocol *tb_job_get_protocol (TbJob *job);

/* Sends the named command, by the rules of tb_reader_exchange(). tb_job_exchange() returns the
 * reply whatever its status; tb_job_call() turns a refusal into an error with its meaning and
 * remedy; tb_job_do() is that without the reply. None of them asks for confirmation. */
TbMessage *tb_job_exchange (TbJob *job, const char *command, const TbArg *args, GError **error);
TbMessage *tb_job_exchange_with (TbJob *job, const char *command, const TbArg *args,
                                 TbSendFlags flags, GError **error);
TbMessage *tb_job_call (TbJob *job, const char *command, const TbArg *args, GError **error);
gboolean tb_job_do (TbJob *job, const char *command, const TbArg *args, GError **error);

/* The next unsolicited report. TB_ERROR_NO_CARD after `timeout_ms`; a negative one waits for ever.
 */
gboolean tb_job_listen (TbJob *job, int timeout_ms, TbSighting *sighting, GError **error);
/* Waits, while the line is still read and logged. */
gboolean tb_job_sleep (TbJob *job, guint ms, GError **error);
/* Milliseconds on the link's clock. */
gint64 tb_job_now_ms (TbJob *job);

/* FALSE, with G_IO_ERROR_CANCELLED, once the user has cancelled. Every exchange checks this. */
gboolean tb_job_go_on (TbJob *job, GError **error);
/* NULL while cancelling is held off. */
GCancellable *tb_job_get_cancellable (TbJob *job);

/* Holds cancelling off until the end of the scope, as between a write and its read-back:
 *   g_autoptr (TbJobHold) hold = tb_job_hold (job); */
typedef struct _TbJobHold TbJobHold;
TbJobHold *tb_job_hold (TbJob *job);
void tb_job_release (TbJobHold *hold);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbJobHold, tb_job_release)

/* Asks before an irreversible step; a no is TB_ERROR_UNCONFIRMED. The answer may take minutes, so
 * check afterwards that the same card is still there. */
gboolean tb_job_confirm (TbJob *job, const char *question, const char *consequence, GError **error);

/* `total` is 0 where it is not known; `text` is nullable. */
void tb_job_progress (TbJob *job, guint done, guint total, const char *text);
/* Something that the user should know, and that is no failure. */
void tb_job_note (TbJob *job, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* For a face's own callbacks: runs func (item, the data given to tb_session_run()) in the main
 * context, in order, and before the job is reported finished. */
void tb_job_post (TbJob *job, GFunc func, gpointer item, GDestroyNotify free_item);
