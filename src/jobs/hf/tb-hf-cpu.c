#include "jobs/hf/tb-hf-cpu.h"

#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/hf/tb-hf-field.h"

#define SW_MORE 0x61
#define SW_WRONG_LE 0x6C
#define READ_BINARY 0xB0
#define GET_RESPONSE 0xC0
#define UPDATE_BINARY 0xD6
#define HEADER_SIZE 5
/* Enough for the longest answer that ISO 7816-4 allows. */
#define FOLLOW_UPS_MAX 512

static gboolean
is_refused (const TbMessage *reply, guint8 status)
{
  return reply != NULL && reply->status == status;
}

GBytes *
tb_cpu_activate (TbJob *job, GError **error)
{
  if (!tb_hf_begin (job, error) || !tb_job_go_on (job, error))
    return NULL;
  /* Whoever is to deactivate the card must learn that it is active. */
  g_autoptr (TbJobHold) hold = tb_job_hold (job);
  g_autoptr (TbMessage) reply = tb_job_exchange (job, "cpu-activate", NULL, error);
  gsize size = 0;

  if (is_refused (reply, TB_HF_ALREADY_ACTIVE)) {
    g_clear_pointer (&reply, tb_message_free);
    if (tb_cpu_deactivate (job, error))
      reply = tb_job_exchange (job, "cpu-activate", NULL, error);
  }
  if (reply != NULL && reply->status != 0) {
    g_clear_pointer (&reply, tb_message_free);
    if (tb_hf_power_cycle (job, error))
      reply = tb_job_exchange (job, "cpu-activate", NULL, error);
  }
  /* The first of two tries may have done it, and lost its reply. */
  if (is_refused (reply, TB_HF_ALREADY_ACTIVE))
    tb_cpu_deactivate (job, NULL);
  if (is_refused (reply, TB_HF_WRONG_CARD)) {
    tb_fail (error, TB_ERROR_REFUSED, _ ("The card on the reader is not a CPU card."));
    return NULL;
  }
  if (reply == NULL || !tb_message_check_status (reply, error))
    return NULL;
  const guint8 *ats = tb_message_bytes (reply, "ats", &size);

  return g_bytes_new (ats, size);
}

gboolean
tb_cpu_deactivate (TbJob *job, GError **error)
{
  g_autoptr (TbJobHold) hold = tb_job_hold (job);
  g_autoptr (TbMessage) reply =
      tb_hf_begin (job, error) ? tb_job_exchange (job, "cpu-deactivate", NULL, error) : NULL;

  return reply != NULL && (reply->status == 0 || reply->status == TB_HF_NOT_ACTIVE ||
                           tb_hf_power_cycle (job, error));
}

/* Error 40 means that the reader passed nothing on, so only then is it safe to send again. */
static TbMessage *
exchange_active (TbJob *job, const char *command, const TbArg *args, gboolean activates,
                 GError **error)
{
  g_autoptr (TbMessage) reply = tb_job_exchange (job, command, args, error);

  if (!activates || !is_refused (reply, TB_HF_NOT_ACTIVE))
    return g_steal_pointer (&reply);
  g_autoptr (GBytes) ats = tb_cpu_activate (job, error);

  if (ats == NULL)
    return NULL;
  tb_job_note (job, "%s",
               _ ("The card was not active, and has been activated: no file is selected, and it "
                  "is not authenticated."));
  return tb_job_exchange (job, command, args, error);
}

/* One APDU as it is. Adds its data to `data`. */
static gboolean
send_apdu (TbJob *job, const guint8 *apdu, gsize size, gboolean activates, GByteArray *data,
           guint16 *sw, GError **error)
{
  g_autoptr (GError) refusal = NULL;
  g_autoptr (TbMessage) reply =
      exchange_active (job, "cpu-apdu", TB_ARGS (TB_BYTES ("apdu", apdu, size)), activates, error);

  if (reply == NULL)
    return FALSE;
  if (tb_message_check_status (reply, &refusal)) {
    const guint8 *bytes = tb_message_bytes (reply, "data", &size);

    if (bytes != NULL)
      g_byte_array_append (data, bytes, size);
    *sw = tb_get_be (tb_message_bytes (reply, "sw", NULL), 2);
    return TRUE;
  }
  /* A card that fell silent may have carried it out first. */
  if (!tb_apdu_only_reads (apdu, size) && reply->status < TB_HF_NO_SUCH_COMMAND)
    return tb_hf_fail_unknown (refusal, error);
  g_propagate_error (error, g_steal_pointer (&refusal));
  return FALSE;
}

static gboolean
converse (TbJob *job, GBytes *command, gboolean activates, GByteArray *data, guint16 *sw,
          GError **error)
{
  guint8 apdu[TB_APDU_MAX];
  gsize size = g_bytes_get_size (command);
  gboolean corrected = FALSE;

  memcpy (apdu, g_bytes_get_data (command, NULL), size);
  for (guint round = 0; round < FOLLOW_UPS_MAX; round++) {
    if (!send_apdu (job, apdu, size, activates && round == 0, data, sw, error))
      return FALSE;
    if (*sw >> 8 == SW_MORE) {
      memcpy (apdu, (guint8[]){ 0x00, GET_RESPONSE, 0x00, 0x00 }, HEADER_SIZE - 1);
      size = HEADER_SIZE;
    } else if (*sw >> 8 == SW_WRONG_LE && !corrected) { /* the card has not carried it out */
      size = size > HEADER_SIZE ? HEADER_SIZE + apdu[4] + 1U : HEADER_SIZE;
    } else {
      break;
    }
    corrected = *sw >> 8 == SW_WRONG_LE;
    apdu[size - 1] = *sw & 0xFF;
  }
  return TRUE;
}

/* A plain UPDATE BINARY is the one write that every card can read back in the same way. */
static gboolean
verify_update (TbJob *job, GBytes *command, GError **error)
{
  gsize size = 0;
  const guint8 *apdu = g_bytes_get_data (command, &size);

  if (size <= HEADER_SIZE || apdu[0] != 0x00 || apdu[1] != UPDATE_BINARY)
    return TRUE;
  guint8 read[HEADER_SIZE] = { 0x00, READ_BINARY, apdu[2], apdu[3], apdu[4] };
  g_autoptr (GByteArray) data = g_byte_array_new ();
  g_autoptr (GError) cause = NULL;
  guint16 sw = 0;

  if (!send_apdu (job, read, sizeof read, FALSE, data, &sw, &cause))
    return tb_hf_fail_unknown (cause, error);
  if (sw != TB_SW_OK || data->len != apdu[4])
    tb_job_note (job, "%s",
                 _ ("The card does not let the write be read back, so it is unverified."));
  else if (memcmp (data->data, apdu + HEADER_SIZE, data->len) != 0)
    return tb_fail (error, TB_ERROR_VERIFY,
                    _ ("The card acknowledged the write, but the file reads back otherwise."));
  return TRUE;
}

static TbApduAnswer *
transmit (TbJob *job, GBytes *apdu, gboolean activates, GError **error)
{
  if (!tb_job_go_on (job, error))
    return NULL;
  g_autoptr (TbJobHold) hold = tb_job_hold (job);
  g_autoptr (GByteArray) data = g_byte_array_new ();
  guint16 sw = 0;

  if (!converse (job, apdu, activates, data, &sw, error) ||
      (sw == TB_SW_OK && !verify_update (job, apdu, error)))
    return NULL;
  TbApduAnswer *answer = g_new (TbApduAnswer, 1);

  *answer = (TbApduAnswer){ g_bytes_ref (apdu), g_bytes_new (data->data, data->len), sw };
  return answer;
}

static const char *
consequence_of (GBytes *apdu)
{
  return tb_apdu_consequence (g_bytes_get_data (apdu, NULL), g_bytes_get_size (apdu));
}

static gboolean
approve (TbJob *job, GBytes *apdu, GError **error)
{
  gsize size = 0;
  const guint8 *bytes = g_bytes_get_data (apdu, &size);

  if (!tb_apdu_check (bytes, size, error))
    return FALSE;
  if (consequence_of (apdu) == NULL)
    return TRUE;
  g_autofree char *question = g_strdup_printf (_ ("Send “%s”?"), tb_apdu_name (bytes, size));

  return tb_job_confirm (job, question, consequence_of (apdu), error);
}

/* What erases or blocks is never sent to a card that was activated behind the user's back. */
TbApduAnswer *
tb_cpu_transmit (TbJob *job, GBytes *apdu, GError **error)
{
  if (!approve (job, apdu, error) || !tb_hf_begin (job, error))
    return NULL;
  return transmit (job, apdu, consequence_of (apdu) == NULL, error);
}

void
tb_apdu_answer_free (TbApduAnswer *answer)
{
  if (answer == NULL)
    return;
  g_bytes_unref (answer->command);
  g_bytes_unref (answer->data);
  g_free (answer);
}

gboolean
tb_cpu_key_parse (const char *text, guint8 id, TbCpuKey *key, GError **error)
{
  g_autoptr (GBytes) bytes = tb_hex_parse (text, error);

  if (bytes == NULL)
    return FALSE;
  *key = (TbCpuKey){ .id = id, .size = g_bytes_get_size (bytes) };
  if (key->size != 8 && key->size != 16)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("A CPU card’s key has 8 or 16 bytes; this has %zu."), key->size);
  memcpy (key->bytes, g_bytes_get_data (bytes, NULL), key->size);
  return TRUE;
}

static gboolean
authenticate (TbJob *job, const TbCpuKey *key, gboolean activates, int *tries_left, GError **error)
{
  g_autoptr (TbMessage) reply = exchange_active (
      job, "cpu-authenticate",
      TB_ARGS (TB_NUM ("key-id", key->id), TB_BYTES ("key", key->bytes, key->size)), activates,
      error);

  if (reply == NULL || !tb_message_check_status (reply, error))
    return FALSE;
  guint16 sw = tb_get_be (tb_message_bytes (reply, "sw", NULL), 2);
  g_autofree char *words = tb_sw_explain (sw);

  if (tries_left != NULL)
    *tries_left = tb_sw_tries_left (sw);
  return sw == TB_SW_OK || tb_fail (error, TB_ERROR_AUTH,
                                    _ ("Authentication failed with status %04X: %s."), sw, words);
}

gboolean
tb_cpu_authenticate (TbJob *job, const TbCpuKey *key, int *tries_left, GError **error)
{
  if (tries_left != NULL)
    *tries_left = -1;
  return tb_hf_begin (job, error) && authenticate (job, key, TRUE, tries_left, error);
}

/* After a failed SELECT, an erase would hit whatever was selected before. */
static gboolean
send_all (TbJob *job, GPtrArray *apdus, GPtrArray *answers, GError **error)
{
  gboolean all_well = TRUE;

  for (guint i = 0; i < apdus->len; i++) {
    if (!all_well && consequence_of (apdus->pdata[i]) != NULL)
      return tb_fail (
          error, TB_ERROR_REFUSED,
          _ ("APDU %u cannot be undone, and was not sent because an earlier one failed."), i + 1);
    tb_job_progress (job, i, apdus->len, NULL);
    TbApduAnswer *answer = transmit (job, apdus->pdata[i], FALSE, error);

    if (answer == NULL)
      return FALSE;
    all_well &= answer->sw == TB_SW_OK;
    g_ptr_array_add (answers, answer);
  }
  return TRUE;
}

gboolean
tb_cpu_run (TbJob *job, const TbCpuKey *key, GPtrArray *apdus, GPtrArray *answers, GError **error)
{
  g_autoptr (GError) fault = NULL;

  for (guint i = 0; i < apdus->len; i++)
    if (!approve (job, apdus->pdata[i], error))
      return FALSE;
  g_autoptr (GBytes) ats = tb_cpu_activate (job, error);

  if (ats == NULL)
    return FALSE;
  gboolean done = (key == NULL || authenticate (job, key, FALSE, NULL, error)) &&
                  send_all (job, apdus, answers, error);

  /* The answers stand, so this is no failure: the next activation recovers from it. */
  if (!tb_cpu_deactivate (job, &fault) && done)
    tb_job_note (job, _ ("The card could not be deactivated. %s"), fault->message);
  return done;
}
