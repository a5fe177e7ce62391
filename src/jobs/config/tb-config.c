#include "jobs/config/tb-config-private.h"

#include "core/tb-bytes.h"
#include "core/tb-i18n.h"
#include "jobs/config/tb-config-profile.h"

static gboolean
is_ls68 (TbJob *job)
{
  return tb_job_get_protocol (job) == &tb_protocol_ls68;
}

gboolean
tb_config_identify (TbJob *job, guint32 *identity, GError **error)
{
  g_autoptr (TbMessage) reply = tb_job_call (job, tb_job_get_protocol (job)->probe, NULL, error);
  const guint8 *bytes;
  gsize size = 0;

  if (reply == NULL)
    return FALSE;
  bytes = tb_message_bytes (reply, is_ls68 (job) ? "serial" : "version", &size);
  if (bytes == NULL)
    return tb_fail (error, TB_ERROR_CHECKSUM,
                    _ ("The reader answered another question. Check the cable, and try again."));
  if (identity != NULL)
    *identity = tb_get_be (bytes, size);
  return TRUE;
}

/* Reading */

static gboolean
read_ls68 (TbJob *job, TbSettings *settings, GError **error)
{
  guint32 serial;

  if (!tb_config_identify (job, &serial, error))
    return FALSE;
  tb_settings_set_named (settings, "serial-number", serial);
  tb_settings_set_named (settings, "address",
                         tb_reader_get_info (tb_job_get_reader (job))->address);
  return tb_profile_read (serial, settings, error);
}

static gboolean
read_uhf (TbJob *job, const TbSettings *which, TbSettings *settings, GError **error)
{
  const TbParameter *product = tb_settings_row (which, "product-id");
  TbSettings stored = tb_settings_kept (which, TB_KEPT_IN_READER);
  guint32 version;

  /* Only an answer shows that the link's rate is the reader's. */
  if (stored.known != which->known) {
    if (!tb_config_identify (job, &version, error))
      return FALSE;
    tb_settings_set_named (settings, "firmware", version);
  }
  return (!tb_settings_has (which, product) ||
          tb_stored_read_fixed (job, product, settings, error)) &&
         tb_stored_read (job, &stored, settings, error);
}

static gboolean
read_some (TbJob *job, const TbSettings *which, TbSettings *settings, GError **error)
{
  TbSettings read = { .protocol = which->protocol };

  if (!(is_ls68 (job) ? read_ls68 (job, &read, error) : read_uhf (job, which, &read, error)))
    return FALSE;
  tb_rate_read (job, &read);
  *settings = (TbSettings){ .protocol = which->protocol };
  TB_SETTINGS_FOREACH (&read, parameter)
    if (tb_settings_has (which, parameter))
      tb_settings_set (settings, parameter, tb_settings_get (&read, parameter));
  return TRUE;
}

gboolean
tb_config_read (TbJob *job, const TbParameter *only, TbSettings *settings, GError **error)
{
  TbSettings which = { .protocol = tb_job_get_protocol (job) };

  if (!tb_parameters_require (which.protocol, error))
    return FALSE;
  for (const TbParameter *row = tb_parameters_of (which.protocol); row->name != NULL; row++)
    if (only == NULL || only == row)
      tb_settings_set (&which, row, 0);
  return read_some (job, &which, settings, error);
}

/* Changing */

char *
tb_config_describe_risks (const TbReaderInfo *info, const TbSettings *changes)
{
  g_autoptr (GString) risks = g_string_new (NULL);

  TB_SETTINGS_FOREACH (changes, parameter) {
    g_autofree char *value = tb_settings_describe (changes, parameter);

    if (g_str_equal (parameter->name, "device-number") && info->address != 0)
      g_string_append_printf (risks,
                              _ ("After a reset or power-off, the reader answers to device number "
                                 "%s, and no longer to %u."),
                              value, info->address);
    else if (g_str_equal (parameter->name, "output-link"))
      g_string_append_printf (risks,
                              _ ("After a reset or power-off, the reader sends tags over %s. On "
                                 "any other cable, they stop arriving here."),
                              value);
    else
      continue;
    g_string_append (risks, "\n\n");
  }
  return risks->len > 0 ? g_strchomp (g_strdup (risks->str)) : NULL;
}

static const char *
why_no_rate (TbJob *job, const TbSettings *wanted)
{
  if (tb_reader_has_baud (tb_job_get_reader (job)) ||
      !tb_settings_has (wanted, tb_settings_row (wanted, "rate")))
    return NULL;
  return _ ("The rate cannot be changed over this link: Tagbench could not follow it. Connect the "
            "reader to a serial port for that.");
}

void
tb_config_fit_to_link (TbJob *job, TbSettings *settings)
{
  const char *why = why_no_rate (job, settings);

  if (why == NULL)
    return;
  tb_job_note (job, "%s", why);
  tb_settings_unset (settings, tb_settings_row (settings, "rate"));
}

static gboolean
confirm_risks (TbJob *job, const TbSettings *changes, GError **error)
{
  g_autofree char *risks =
      tb_config_describe_risks (tb_reader_get_info (tb_job_get_reader (job)), changes);

  return risks == NULL ||
         tb_job_confirm (job, _ ("Make a change that may cut this connection?"), risks, error);
}

static gboolean
set_one (TbJob *job, const TbParameter *parameter, guint64 value, TbConfigOutcome *outcome,
         GError **error)
{
  if (!tb_job_go_on (job, error) ||
      !(is_ls68 (job) ? tb_profile_set (job, parameter, value, error)
                      : tb_config_send (job, parameter, value, error)))
    return FALSE;
  tb_settings_set (&outcome->changed, parameter, value);
  outcome->needs_reset |= parameter->keeping == TB_KEPT_IN_READER;
  if (tb_parameter_is_unsupported (parameter, value))
    tb_job_note (job, _ ("%s: the vendor calls this unsupported, so it may do nothing."),
                 _ (parameter->label));
  else if (parameter->keeping == TB_KEPT_NOWHERE)
    tb_job_note (job, "%s: %s", _ (parameter->label), tb_parameter_lifetime (parameter));
  return TRUE;
}

/* The rate goes last, so that nothing else depends on it. */
static gboolean
set_all (TbJob *job, const TbSettings *changes, TbConfigOutcome *outcome, GError **error)
{
  const TbParameter *rate = tb_settings_row (changes, "rate");

  TB_SETTINGS_FOREACH (changes, parameter) {
    tb_job_progress (job, tb_settings_count (&outcome->changed), tb_settings_count (changes),
                     _ (parameter->label));
    if (parameter != rate &&
        !set_one (job, parameter, tb_settings_get (changes, parameter), outcome, error))
      return FALSE;
  }
  return !tb_settings_has (changes, rate) ||
         set_one (job, rate, tb_settings_get (changes, rate), outcome, error);
}

gboolean
tb_config_apply (TbJob *job, const TbSettings *wanted, TbConfigOutcome *outcome, GError **error)
{
  const TbProtocol *protocol = tb_job_get_protocol (job);
  TbSettings changes, unreadable = tb_settings_kept (wanted, TB_KEPT_IN_PROFILE);
  guint made;

  *outcome = (TbConfigOutcome){ .before.protocol = protocol, .changed.protocol = protocol };
  if (!tb_parameters_require (protocol, error) || !tb_settings_check (wanted, protocol, error))
    return FALSE;
  if (why_no_rate (job, wanted) != NULL)
    return tb_fail (error, TB_ERROR_UNSUPPORTED, "%s", why_no_rate (job, wanted));
  if (!read_some (job, wanted, &outcome->before, error))
    return FALSE;
  changes = tb_settings_changes (&outcome->before, wanted);
  tb_settings_merge (&changes, &unreadable);
  if (!confirm_risks (job, &changes, error))
    return FALSE;
  if (set_all (job, &changes, outcome, error))
    return TRUE;

  made = tb_settings_count (&outcome->changed);
  if (made > 0)
    g_prefix_error (error, _ ("Only %u of %u changes were made. "), made,
                    tb_settings_count (&changes));
  if (made > 0 && error != NULL && tb_error_is (*error, TB_ERROR_UNSUPPORTED))
    (*error)->code = TB_ERROR_PARTIAL;
  return FALSE;
}

gboolean
tb_config_send (TbJob *job, const TbParameter *parameter, guint64 value, GError **error)
{
  g_autofree char *state = tb_parameter_text (parameter, value);
  g_autofree char *command = g_strjoin ("-", parameter->name, state, NULL);

  switch (parameter->keeping) {
  case TB_KEPT_IN_READER:
    return tb_stored_write (job, parameter, value, error);
  case TB_KEPT_BY_LINK:
    return tb_rate_change (job, tb_parameter_choice (parameter, value), error);
  case TB_KEPT_IN_PROFILE:
    return tb_job_do (job, command, NULL, error);
  case TB_KEPT_NOWHERE:
    return tb_job_do (job, parameter->name, TB_ARGS (TB_TEXT ("state", state)), error);
  default:
    return TRUE;
  }
}

gboolean
tb_config_choose_address (TbJob *job, guint8 address, GError **error)
{
  TbReader *reader = tb_job_get_reader (job);
  guint8 earlier = tb_reader_get_info (reader)->address;

  if (!tb_parameters_require (tb_job_get_protocol (job), error))
    return FALSE;
  tb_reader_set_address (reader, address);
  if (tb_config_identify (job, NULL, error))
    return tb_config_use_profile (job, error);
  tb_reader_set_address (reader, earlier);
  g_prefix_error (error, _ ("Address %u: "), address);
  return FALSE;
}
