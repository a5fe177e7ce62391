#include "jobs/tb-send.h"

#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "protocol/tb-explain.h"
#include "protocol/tb-framing.h"

TbMessage *
tb_send_compose (const TbProtocol *protocol, guint8 address, const char *typed, gboolean raw,
                 guint *bad_at, GError **error)
{
  g_autoptr (GBytes) body = tb_hex_parse_at (typed, bad_at, error);
  TbMessage message;
  gsize size = 0;

  if (body == NULL)
    return NULL;

  const guint8 *bytes = g_bytes_get_data (body, &size);

  if (bad_at != NULL)
    *bad_at = g_utf8_strlen (typed, -1);
  if (size == 0) {
    tb_fail (error, TB_ERROR_INVALID, _ ("There is nothing to send: type a command in hex"));
    return NULL;
  }
  if (!raw)
    return tb_message_new_framed (protocol, address, bytes, size, error);
  if (size > TB_FRAME_MAX) {
    tb_fail (error, TB_ERROR_TOO_LARGE, _ ("At most %u bytes can be sent at once"), TB_FRAME_MAX);
    return NULL;
  }
  tb_message_parse (&message, protocol, TB_TX, bytes, size, NULL);
  return tb_message_copy (&message);
}

/* A reader that has taken a new rate hears nothing at the old one. */
static gboolean
follow_rate (TbReader *reader, const TbMessage *request, const TbMessage *reply, GError **error)
{
  if (reply->status != 0 || !request->fits || !g_str_equal (request->command->name, "set-baud") ||
      !tb_reader_has_baud (reader))
    return TRUE;

  const TbPart *part = tb_message_find_part (request, "rate");
  const TbChoice *rate = tb_field_find_choice (part->field, request->bytes[part->offset]);

  return rate == NULL ||
         tb_reader_set_baud (reader, g_ascii_strtoull (rate->name, NULL, 10), error);
}

TbMessage *
tb_send (TbJob *job, const TbMessage *request, gboolean raw, GError **error)
{
  const char *consequence = NULL;
  TbEffect effect = tb_message_effect (request, &consequence);

  if (!raw && (effect & (TB_EFFECT_IRREVERSIBLE | TB_EFFECT_FORBIDDEN)) == TB_EFFECT_IRREVERSIBLE) {
    g_autofree char *summary = tb_explain_message (request);
    g_autofree char *question = g_strdup_printf (_ ("Send “%s”?"), summary);

    if (!tb_job_confirm (job, question, consequence, error))
      return NULL;
  }

  g_autoptr (TbMessage) reply = tb_reader_exchange (
      tb_job_get_reader (job), request, TB_SEND_NO_RETRY | (raw ? TB_SEND_RAW : TB_SEND_DEFAULT),
      tb_job_get_cancellable (job), error);

  return reply != NULL && follow_rate (tb_job_get_reader (job), request, reply, error)
             ? g_steal_pointer (&reply)
             : NULL;
}
