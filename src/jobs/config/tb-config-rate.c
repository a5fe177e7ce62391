/* Changing a reader's rate without losing it. */
#include "jobs/config/tb-config-private.h"

#include "core/tb-i18n.h"

#define SETTLE_MS 50

static guint
baud_of (const TbChoice *rate)
{
  return g_ascii_strtoull (rate->name, NULL, 10);
}

void
tb_rate_read (TbJob *job, TbSettings *settings)
{
  const TbParameter *parameter = tb_settings_row (settings, "rate");
  TbReader *reader = tb_job_get_reader (job);

  tb_settings_unset (settings, parameter);
  for (const TbChoice *rate = parameter->choices; rate->name != NULL; rate++)
    if (tb_reader_has_baud (reader) && baud_of (rate) == tb_reader_get_info (reader)->baud)
      tb_settings_set (settings, parameter, rate->value);
}

gboolean
tb_rate_try (TbJob *job, guint baud)
{
  return tb_reader_set_baud (tb_job_get_reader (job), baud, NULL) &&
         tb_job_sleep (job, SETTLE_MS, NULL) && tb_config_identify (job, NULL, NULL);
}

/* The reader may still hear at a rate at which it cannot be heard. */
static void
call_back_blind (TbJob *job, guint from, guint to)
{
  TbReader *reader = tb_job_get_reader (job);
  const TbReaderInfo *info = tb_reader_get_info (reader);
  g_autofree char *rate = g_strdup_printf ("%u", to);
  g_autoptr (TbMessage) request = tb_message_new_request (
      info->protocol, info->address, tb_protocol_command (info->protocol, "set-baud"),
      TB_ARGS (TB_TEXT ("rate", rate)), NULL);
  g_autoptr (TbMessage) reply = NULL;

  if (request != NULL && tb_reader_set_baud (reader, from, NULL))
    reply = tb_reader_exchange (reader, request, TB_SEND_NO_FENCE, NULL, NULL);
}

static gboolean
roll_back (TbJob *job, guint old, guint new, GError **error)
{
  gboolean back = tb_rate_try (job, old);

  if (!back && tb_rate_try (job, new))
    return TRUE;
  if (!back) {
    call_back_blind (job, new, old);
    back = tb_rate_try (job, old);
  }
  if (back)
    return tb_fail (error, TB_ERROR_VERIFY,
                    _ ("The reader did not answer at %u baud, so the rate is %u again. Try a lower "
                       "rate, or a shorter cable."),
                    new, old);
  return tb_fail (error, TB_ERROR_UNKNOWN_OUTCOME,
                  _ ("The reader answers at neither %u nor %u baud. Switch it off and on, and let "
                     "Tagbench detect it."),
                  new, old);
}

gboolean
tb_rate_change (TbJob *job, const TbChoice *rate, GError **error)
{
  g_autoptr (TbJobHold) hold = tb_job_hold (job);
  g_autoptr (TbMessage) reply = NULL;
  TbReader *reader = tb_job_get_reader (job);
  guint old = tb_reader_get_info (reader)->baud, new = baud_of (rate);

  /* The port must be able to follow. */
  if (!tb_reader_set_baud (reader, new, error) || !tb_reader_set_baud (reader, old, error))
    return FALSE;
  reply = tb_job_exchange (job, "set-baud", TB_ARGS (TB_TEXT ("rate", rate->name)), NULL);
  if (reply != NULL && !tb_message_check_status (reply, error))
    return FALSE;
  return tb_rate_try (job, new) || roll_back (job, old, new, error);
}
