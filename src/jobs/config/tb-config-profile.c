#include "jobs/config/tb-config-profile.h"

#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/config/tb-config-private.h"
#include "jobs/tb-scan.h"
#include "protocol/ls68/tb-ls68.h"
#include "store/config/tb-settings-file.h"

gboolean
tb_profile_read (guint32 serial, TbSettings *settings, GError **error)
{
  TbSettings profile;

  if (!tb_profile_load (serial, &profile, error))
    return FALSE;
  tb_settings_set_named (settings, "uid-prefix", 0);
  tb_settings_set_named (settings, "uid-order", 0);
  tb_settings_merge (settings, &profile);
  return TRUE;
}

static gboolean
learn_serial (TbJob *job, guint32 *serial, GError **error)
{
  const TbReaderInfo *info = tb_reader_get_info (tb_job_get_reader (job));

  if (!tb_scan_identify_reader (job, error))
    return FALSE;
  *serial = tb_get_be (info->identity, info->identity_size);
  return TRUE;
}

static void
use_uid_style (TbJob *job, const TbSettings *profile)
{
  tb_reader_set_uid_style (
      tb_job_get_reader (job),
      (TbUidStyle){ .prefix = tb_settings_get_named (profile, "uid-prefix"),
                    .reversed = tb_settings_get_named (profile, "uid-order") });
}

gboolean
tb_profile_set (TbJob *job, const TbParameter *parameter, guint64 value, GError **error)
{
  TbSettings profile;
  guint32 serial;

  if (!learn_serial (job, &serial, error) || !tb_profile_load (serial, &profile, error) ||
      !tb_config_send (job, parameter, value, error))
    return FALSE;
  tb_settings_set (&profile, parameter, value);
  use_uid_style (job, &profile);
  return tb_profile_save (serial, &profile, error);
}

static gboolean
use_profile (TbJob *job, gboolean with_rate, GError **error)
{
  TbSettings profile, link = { .protocol = &tb_protocol_ls68 };
  const TbParameter *rate = tb_settings_row (&link, "rate");
  guint32 serial;

  if (tb_job_get_protocol (job) != &tb_protocol_ls68)
    return TRUE;
  tb_reader_set_uid_style (tb_job_get_reader (job), (TbUidStyle){ 0 });
  if (!tb_profile_any ())
    return TRUE;
  if (!learn_serial (job, &serial, error) || !tb_profile_load (serial, &profile, error))
    return FALSE;
  use_uid_style (job, &profile);
  TB_SETTINGS_FOREACH (&profile, parameter)
    if (parameter != rate &&
        !tb_config_send (job, parameter, tb_settings_get (&profile, parameter), error))
      return FALSE;

  tb_rate_read (job, &link);
  if (!with_rate || !tb_settings_has (&link, rate) || !tb_settings_has (&profile, rate) ||
      tb_settings_get (&link, rate) == tb_settings_get (&profile, rate))
    return TRUE;
  return tb_config_send (job, rate, tb_settings_get (&profile, rate), error);
}

gboolean
tb_config_use_profile (TbJob *job, GError **error)
{
  return use_profile (job, FALSE, error);
}

gboolean
tb_config_use_whole_profile (TbJob *job, GError **error)
{
  return use_profile (job, TRUE, error);
}

gboolean
tb_config_forget_profile (TbJob *job, GError **error)
{
  guint32 serial;

  if (!learn_serial (job, &serial, error) || !tb_profile_remove (serial, error))
    return FALSE;
  tb_reader_set_uid_style (tb_job_get_reader (job), (TbUidStyle){ 0 });
  return TRUE;
}

char *
tb_config_uid_output (const TbReaderInfo *info, const TbSighting *sighting)
{
  guint8 report[1 + TB_UID_MAX], output[1 + TB_UID_MAX];
  gsize prefix;

  if (info == NULL || (!info->uid_style.prefix && !info->uid_style.reversed))
    return NULL;
  prefix = info->uid_style.prefix ? 1 : 0;
  tb_ls68_report_payload (sighting, report);
  output[0] = report[0];
  if (info->uid_style.reversed)
    tb_copy_reversed (output + prefix, sighting->id, sighting->id_size);
  else
    memcpy (output + prefix, sighting->id, sighting->id_size);
  return tb_hex (output, prefix + sighting->id_size);
}
