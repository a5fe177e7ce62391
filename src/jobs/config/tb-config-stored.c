/* The parameters that the UHF reader stores, each at an address of its own. */
#include "jobs/config/tb-config-private.h"

#include "core/tb-bytes.h"
#include "core/tb-i18n.h"

#define MEMORY_SIZE 256
#define TRIES 2

/* Reads into the same place in `memory`. */
static gboolean
get_bytes (TbJob *job, guint address, guint count, guint8 *memory, GError **error)
{
  for (guint tries = 0; tries < TRIES; tries++) {
    g_autoptr (TbMessage) reply =
        count == 1
            ? tb_job_call (job, "get-parameter", TB_ARGS (TB_NUM ("address", address)), error)
            : tb_job_call (job, "get-parameters",
                           TB_ARGS (TB_NUM ("count", count), TB_NUM ("address", address)), error);
    const guint8 *values;
    gsize size = 0;

    if (reply == NULL)
      return FALSE;
    values = tb_message_bytes (reply, count == 1 ? "value" : "values", &size);
    if (values != NULL && size == count && tb_message_number (reply, "address") == address) {
      memcpy (memory + address, values, count);
      return TRUE;
    }
  }
  return tb_fail (error, TB_ERROR_CHECKSUM,
                  _ ("The reader answered another question. Check the cable, and try again."));
}

/* Neighbours are read together; an address that the document does not list is never read. */
gboolean
tb_stored_read (TbJob *job, const TbSettings *which, TbSettings *settings, GError **error)
{
  guint8 memory[MEMORY_SIZE] = { 0 }, needed[MEMORY_SIZE + 1] = { 0 };

  TB_SETTINGS_FOREACH (which, parameter)
    memset (needed + parameter->address, 1, tb_parameter_size (parameter));
  for (guint address = 0; address < MEMORY_SIZE; address++) {
    guint count = strlen ((const char *) needed + address);

    if (count > 0 && !get_bytes (job, address, count, memory, error))
      return FALSE;
    address += count;
  }
  TB_SETTINGS_FOREACH (which, parameter)
    tb_settings_set (settings, parameter, tb_parameter_load (parameter, memory));
  return TRUE;
}

gboolean
tb_stored_read_fixed (TbJob *job, const TbParameter *parameter, TbSettings *settings,
                      GError **error)
{
  g_autoptr (GError) failure = NULL;
  guint8 memory[MEMORY_SIZE];

  if (get_bytes (job, parameter->address, parameter->max, memory, &failure))
    tb_settings_set (settings, parameter, tb_get_be (memory + parameter->address, parameter->max));
  else if (!tb_error_is (failure, TB_ERROR_REFUSED)) {
    g_propagate_error (error, g_steal_pointer (&failure));
    return FALSE;
  }
  return TRUE;
}

static gboolean
set_bytes (TbJob *job, guint address, guint count, const guint8 *memory, GError **error)
{
  if (count == 1)
    return tb_job_do (job, "set-parameter",
                      TB_ARGS (TB_NUM ("address", address), TB_NUM ("value", memory[address])),
                      error);
  return tb_job_do (job, "set-parameters",
                    TB_ARGS (TB_NUM ("count", count), TB_NUM ("address", address),
                             TB_BYTES ("values", memory + address, count)),
                    error);
}

/* Where the acknowledgement is lost, the reader's memory decides. */
static gboolean
store (TbJob *job, const TbParameter *parameter, const guint8 *wanted, guint8 *held, GError **error)
{
  g_autoptr (TbJobHold) hold = tb_job_hold (job);
  guint address = parameter->address, size = tb_parameter_size (parameter);

  for (guint tries = 0; tries < TRIES; tries++) {
    g_autoptr (GError) failure = NULL;
    g_autoptr (GError) unread = NULL;

    if (!set_bytes (job, address, size, wanted, &failure) &&
        !tb_error_is (failure, TB_ERROR_UNKNOWN_OUTCOME)) {
      g_propagate_prefixed_error (error, g_steal_pointer (&failure), "%s: ", _ (parameter->label));
      return FALSE;
    }
    if (!get_bytes (job, address, size, held, &unread))
      return tb_fail (error, TB_ERROR_UNKNOWN_OUTCOME,
                      _ ("%s was sent, but could not be read back. %s"), _ (parameter->label),
                      unread->message);
    if (failure == NULL || memcmp (held + address, wanted + address, size) == 0)
      break;
  }
  return TRUE;
}

gboolean
tb_stored_write (TbJob *job, const TbParameter *parameter, guint64 value, GError **error)
{
  guint8 wanted[MEMORY_SIZE] = { 0 }, held[MEMORY_SIZE];
  g_autofree char *found = NULL;

  /* A set shares its last byte with bits that the document does not explain. */
  if (parameter->kind == TB_VALUE_SET &&
      !get_bytes (job, parameter->address, tb_parameter_size (parameter), wanted, error))
    return FALSE;
  tb_parameter_store (parameter, value, wanted);
  if (!store (job, parameter, wanted, held, error))
    return FALSE;
  if (tb_parameter_load (parameter, held) == value)
    return TRUE;
  found = tb_parameter_describe (parameter, tb_parameter_load (parameter, held));
  return tb_fail (error, TB_ERROR_VERIFY,
                  _ ("%s: the reader did not keep the new value, and holds %s. Stop its work, and "
                     "try again."),
                  _ (parameter->label), found);
}
