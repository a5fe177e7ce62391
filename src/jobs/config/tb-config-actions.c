#include "jobs/config/tb-config-actions.h"

#include "core/tb-i18n.h"
#include "jobs/config/tb-config-private.h"
#include "jobs/config/tb-config-profile.h"

#define RESTART_MS 300
#define RESTART_TRIES 3

/* The document does not say whether a rate outlasts a reset. */
static gboolean
find_after_reset (TbJob *job)
{
  TbReader *reader = tb_job_get_reader (job);
  guint baud = tb_reader_get_info (reader)->baud, factory = tb_protocol_uhf.baud;

  for (guint i = 0; i < RESTART_TRIES && tb_job_sleep (job, RESTART_MS, NULL); i++) {
    if (tb_rate_try (job, baud))
      return TRUE;
    if (baud != factory && tb_reader_has_baud (reader) && tb_rate_try (job, factory)) {
      tb_job_note (job, _ ("The reset took the reader back to %u baud."), factory);
      return TRUE;
    }
  }
  tb_reader_set_baud (reader, baud, NULL);
  return FALSE;
}

gboolean
tb_config_reset (TbJob *job, GError **error)
{
  g_autoptr (TbJobHold) hold = NULL;
  g_autoptr (TbMessage) reply = NULL;
  TbReader *reader = tb_job_get_reader (job);
  guint8 address = tb_reader_get_info (reader)->address;
  TbSettings stored = { .protocol = &tb_protocol_uhf };

  if (!tb_config_read (job, tb_settings_row (&stored, "device-number"), &stored, error) ||
      !tb_job_go_on (job, error))
    return FALSE;
  hold = tb_job_hold (job);
  reply = tb_job_exchange (job, "reset", NULL, NULL);
  if (reply != NULL && !tb_message_check_status (reply, error))
    return FALSE;

  if (address != 0)
    tb_reader_set_address (reader, tb_settings_get_named (&stored, "device-number"));
  if (!find_after_reset (job)) {
    tb_reader_set_address (reader, address);
    return tb_fail (error, TB_ERROR_UNKNOWN_OUTCOME,
                    _ ("The reader has not answered since the reset was sent. Switch it off and "
                       "on, and let Tagbench detect it."));
  }
  if (address != tb_reader_get_info (reader)->address)
    tb_job_note (job, _ ("The reader now answers to device number %u."),
                 tb_reader_get_info (reader)->address);
  return reply != NULL || tb_fail (error, TB_ERROR_UNKNOWN_OUTCOME,
                                   _ ("The reader did not confirm the reset. Reset it again."));
}

static gboolean
stop_reading (TbJob *job, GError **error)
{
  return tb_job_do (job, "stop-reading", NULL, error);
}

static gboolean
stop_working (TbJob *job, GError **error)
{
  return tb_job_do (job, "stop-working", NULL, error);
}

static gboolean
beep (TbJob *job, GError **error)
{
  return tb_job_do (job, "buzzer", TB_ARGS (TB_TEXT ("state", "beep")), error);
}

static gboolean
antennas_off (TbJob *job, GError **error)
{
  return tb_job_do (job, "antennas-off", NULL, error);
}

/* clang-format off */
const TbReaderAction tb_reader_actions[] = {
  { "reset", N_ ("Reset"), N_ ("Restarts the reader, which then uses its stored parameters."),
    N_ ("The reader was reset, and uses its stored parameters."), &tb_protocol_uhf, tb_config_reset },
  { "stop-reading", N_ ("Stop Reading"), N_ ("Stops the stream of tag records, until a reset."),
    N_ ("The reader has stopped. A reset starts it again."), &tb_protocol_uhf, stop_reading },
  { "stop-working", N_ ("Stop Working"), N_ ("Stops the reader’s own work, before parameters are set."),
    N_ ("The reader has stopped. A reset starts it again."), &tb_protocol_uhf, stop_working },
  { "beep", N_ ("Beep Once"), N_ ("Shows which reader this is."),
    N_ ("The reader was told to beep."), &tb_protocol_uhf, beep },
  { "antennas-off", N_ ("Antennas Off"), N_ ("Cuts the cards’ power until the next card command, which resets them."),
    N_ ("The antennas are off until the next card command."), &tb_protocol_ls68, antennas_off },
  { "forget-profile", N_ ("Forget Profile"), N_ ("Stops setting this reader up on connecting."),
    N_ ("The profile is gone. The reader keeps its settings until power-off."), &tb_protocol_ls68, tb_config_forget_profile },
  { 0 },
};
/* clang-format on */

const TbReaderAction *
tb_reader_action_find (const TbProtocol *protocol, const char *name, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);

  if (!tb_parameters_require (protocol, error))
    return NULL;
  for (const TbReaderAction *action = tb_reader_actions; action->name != NULL; action++) {
    if (action->protocol != protocol)
      continue;
    if (g_ascii_strcasecmp (action->name, name) == 0)
      return action;
    g_string_append_printf (names, "%s%s", names->len > 0 ? ", " : "", action->name);
  }
  tb_fail (error, TB_ERROR_UNSUPPORTED, _ ("This reader has no action “%s”. It has: %s."), name,
           names->str);
  return NULL;
}
