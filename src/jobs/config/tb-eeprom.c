#include "jobs/config/tb-eeprom.h"

#include "core/tb-i18n.h"
#include "jobs/config/tb-config-private.h"
#include "jobs/tb-scan.h"

#define CHUNK 32 /* as in the document's examples */
#define TRIES 2

static gboolean
read_bytes (TbJob *job, guint start, guint size, guint8 *bytes, GError **error)
{
  g_autoptr (TbMessage) reply = tb_job_call (
      job, "eeprom-read", TB_ARGS (TB_NUM ("address", start), TB_NUM ("length", size)), error);
  const guint8 *data;
  gsize given = 0;

  if (reply == NULL)
    return FALSE;
  data = tb_message_bytes (reply, "data", &given);
  if (data == NULL || given != size)
    return tb_fail (error, TB_ERROR_CHECKSUM,
                    _ ("The reader answered another question. Check the cable, and try again."));
  memcpy (bytes, data, size);
  return TRUE;
}

gboolean
tb_eeprom_read (TbJob *job, TbEeprom *eeprom, GError **error)
{
  if (tb_job_get_protocol (job) != &tb_protocol_ls68)
    return tb_fail (error, TB_ERROR_UNSUPPORTED, _ ("Only the LS68 gives access to an EEPROM."));
  if (!tb_config_identify (job, &eeprom->serial, error) || !tb_scan_take_control (job, error))
    return FALSE;
  for (guint at = 0; at < TB_EEPROM_SIZE; at += CHUNK)
    if (!read_bytes (job, at, CHUNK, eeprom->bytes + at, error))
      return FALSE;
  return TRUE;
}

gboolean
tb_eeprom_check_range (guint start, gsize size, GError **error)
{
  return (start >= TB_EEPROM_SAFE_START && start + size <= TB_EEPROM_SIZE) ||
         tb_fail (error, TB_ERROR_INVALID,
                  _ ("Only EEPROM addresses 0030 to 007F are safe to write."));
}

/* Where the acknowledgement is lost, the EEPROM decides. */
static gboolean
write_run (TbJob *job, TbEeprom *present, const TbEeprom *wanted, guint start, guint size,
           GError **error)
{
  g_autoptr (TbJobHold) hold = tb_job_hold (job);

  for (guint tries = 0; tries < TRIES; tries++) {
    g_autoptr (GError) failure = NULL;
    g_autoptr (GError) unread = NULL;

    if (!tb_job_do (job, "eeprom-write",
                    TB_ARGS (TB_NUM ("address", start), TB_NUM ("length", size),
                             TB_BYTES ("data", wanted->bytes + start, size)),
                    &failure) &&
        !tb_error_is (failure, TB_ERROR_UNKNOWN_OUTCOME)) {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
    if (!read_bytes (job, start, size, present->bytes + start, &unread))
      return tb_fail (error, TB_ERROR_UNKNOWN_OUTCOME,
                      _ ("%s was sent, but could not be read back. %s"), "EEPROM", unread->message);
    if (memcmp (present->bytes + start, wanted->bytes + start, size) == 0)
      return TRUE;
    if (failure == NULL)
      break;
  }
  return tb_fail (error, TB_ERROR_VERIFY,
                  _ ("The EEPROM did not keep the bytes from %04X on. Write them again, or restore "
                     "the backup."),
                  start);
}

gboolean
tb_eeprom_write (TbJob *job, TbEeprom *present, const TbEeprom *wanted, char **backup,
                 GError **error)
{
  TbEeprom fresh;

  *backup = NULL;
  if (memcmp (present->bytes, wanted->bytes, TB_EEPROM_SAFE_START) != 0)
    return tb_eeprom_check_range (0, 0, error);
  if (!tb_eeprom_read (job, &fresh, error))
    return FALSE;
  if (fresh.serial != present->serial || memcmp (fresh.bytes, present->bytes, TB_EEPROM_SIZE) != 0)
    return tb_fail (error, TB_ERROR_CARD_CHANGED,
                    _ ("This is not the EEPROM that was read. Read it again."));

  for (guint at = TB_EEPROM_SAFE_START; at < TB_EEPROM_SIZE; at++) {
    guint size = 0;

    while (size < CHUNK && at + size < TB_EEPROM_SIZE &&
           present->bytes[at + size] != wanted->bytes[at + size])
      size++;
    if (size == 0)
      continue;
    if (*backup == NULL) {
      *backup = tb_eeprom_back_up (&fresh, error);
      if (*backup == NULL)
        return FALSE;
      tb_job_note (job, _ ("The earlier EEPROM is saved as %s."), *backup);
    }
    if (!tb_job_go_on (job, error) || !write_run (job, present, wanted, at, size, error))
      return FALSE;
  }
  return TRUE;
}

gboolean
tb_eeprom_plan_restore (const TbEeprom *present, const TbEeprom *saved, TbEeprom *wanted,
                        GError **error)
{
  if (saved->serial != present->serial)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("This is a copy of reader %08X, not of %08X. Choose a backup of this one."),
                    saved->serial, present->serial);
  *wanted = *saved;
  memcpy (wanted->bytes, present->bytes, TB_EEPROM_SAFE_START);
  return TRUE;
}
