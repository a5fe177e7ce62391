/* Asking every address on a bus. */
#include "core/tb-i18n.h"
#include "jobs/inspect/tb-detect.h"

#define ADDRESSES 256

/* A reader answers its fence command at once; any other probe has to look for a tag first. */
static guint
patience_ms (const TbReaderInfo *info)
{
  return (info->protocol->fence != NULL ? 60 : 250) + 24 * 10 * 1000 / MAX (info->baud, 2400);
}

static void
add_find (GArray *finds, const TbMessage *reply, guint8 asked)
{
  TbSweepFind find = { .address = reply->address != 0 ? reply->address : asked };

  for (guint i = 0; reply->protocol->fence != NULL && i < reply->n_parts; i++) {
    if (reply->parts[i].kind == TB_PART_FIELD) {
      find.identity_size = MIN (reply->parts[i].size, sizeof find.identity);
      memcpy (find.identity, reply->bytes + reply->parts[i].offset, find.identity_size);
    }
  }
  for (guint i = 0; i < finds->len; i++)
    if (g_array_index (finds, TbSweepFind, i).address == find.address)
      return;
  g_array_append_val (finds, find);
}

static gboolean
ask (TbJob *job, guint8 address, GArray *finds, GError **error)
{
  const TbProtocol *protocol = tb_job_get_protocol (job);
  g_autoptr (GError) failure = NULL;
  g_autoptr (TbMessage) probe = tb_message_new_request (
      protocol, address, tb_protocol_command (protocol, protocol->probe), NULL, NULL);
  g_autoptr (TbMessage) reply = NULL;

  /* A garbled answer shows that something is there, so it is asked again. */
  for (guint tries = 0; tries < 2; tries++) {
    g_clear_error (&failure);
    reply = tb_reader_exchange (tb_job_get_reader (job), probe, TB_SEND_NO_RETRY | TB_SEND_NO_FENCE,
                                tb_job_get_cancellable (job), &failure);
    if (!tb_error_is (failure, TB_ERROR_CHECKSUM))
      break;
  }
  if (reply != NULL)
    add_find (finds, reply, address);
  else if (tb_error_is (failure, TB_ERROR_CHECKSUM))
    tb_job_note (job, _ ("The answer from address %u is garbled; two readers may share it."),
                 address);
  else if (!tb_error_is (failure, TB_ERROR_TIMEOUT)) {
    g_propagate_error (error, g_steal_pointer (&failure));
    return FALSE;
  }
  return TRUE;
}

gboolean
tb_detect_sweep (TbJob *job, GArray *finds, GError **error)
{
  TbReader *reader = tb_job_get_reader (job);
  const TbReaderInfo *info = tb_reader_get_info (reader);
  gboolean sound = TRUE;

  if (!info->protocol->addressed)
    return tb_fail (error, TB_ERROR_UNSUPPORTED, _ ("This kind of reader has no address."));

  guint timeout = tb_reader_set_timeout (reader, patience_ms (info));

  if (timeout != 0)
    tb_reader_set_timeout (reader, timeout);
  for (guint address = 0; sound && address < ADDRESSES; address++) {
    g_autofree char *text = g_strdup_printf (_ ("Asking address %u…"), address);

    tb_job_progress (job, address, ADDRESSES, text);
    sound = tb_job_go_on (job, error) && ask (job, address, finds, error);
  }
  tb_reader_set_timeout (reader, timeout);
  return sound;
}
