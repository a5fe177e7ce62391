/* The vendor's single steps, with their replies in words. */
#include "card/hf/tb-apdu.h"
#include "card/hf/tb-icode.h"
#include "card/hf/tb-iso14443.h"
#include "card/hf/tb-lines.h"
#include "card/hf/tb-ntag.h"
#include "core/tb-bytes.h"
#include "core/tb-i18n.h"
#include "jobs/hf/tb-hf-field.h"
#include "jobs/tb-send.h"
#include "protocol/tb-explain.h"

/* What a field means, beyond its value; or NULL. */
static char *
interpret (const TbMessage *reply, const TbPart *part)
{
  const guint8 *bytes = reply->bytes + part->offset;
  const char *name = part->field->name;

  if (g_str_equal (name, "atqa"))
    return tb_atqa_explain (tb_get_le (bytes, 2));
  if (g_str_equal (name, "sak"))
    return tb_sak_explain (*bytes);
  if (g_str_equal (name, "ats"))
    return tb_ats_explain (bytes, part->size);
  if (g_str_equal (name, "version"))
    return tb_ntag_version_explain (bytes);
  if (g_str_equal (name, "sw"))
    return tb_sw_explain (tb_get_be (bytes, 2));
  if (!g_str_equal (name, "info"))
    return NULL;
  const guint8 *flags = tb_message_bytes (reply, "flags", NULL);
  g_autoptr (TbCardImage) image = tb_icode_from_system_info (flags, bytes + part->size - flags);

  return image != NULL ? tb_icode_explain (image) : NULL;
}

static char *
describe (const TbMessage *request, const TbMessage *reply)
{
  GString *lines = g_string_new (NULL);

  for (guint i = 0; i < reply->n_parts; i++) {
    const TbPart *part = &reply->parts[i];

    if (part->kind != TB_PART_FIELD || part->size == 0)
      continue;
    g_autofree char *value = tb_explain_part (reply, part);

    tb_lines_add (lines, _ ("%s: %s"), tb_explain_part_name (reply, part), value);
    tb_lines_take (lines, interpret (reply, part));
  }
  if (tb_message_effect (request, NULL) & TB_EFFECT_CHANGES)
    tb_lines_add (lines, "%s", _ ("The reader acknowledged it. Nothing was read back."));
  if (lines->len == 0)
    tb_lines_add (lines, "%s", _ ("Done"));
  return tb_lines_finish (lines);
}

/* A trailer that a single step read has zeros for key A, and must not be written back like that. */
static gboolean
check_key_a (const TbMessage *request, GError **error)
{
  const guint8 *data = tb_message_bytes (request, "data", NULL);

  if (data == NULL || !g_str_has_prefix (request->command->name, "m1-") ||
      !(tb_message_effect (request, NULL) & TB_EFFECT_IRREVERSIBLE) ||
      !tb_all_bytes_are (data + TB_CLASSIC_KEY_A, TB_CLASSIC_KEY_SIZE, 0))
    return TRUE;
  return tb_fail (error, TB_ERROR_INVALID,
                  _ ("A key of zeros is how a hidden key reads, so it is not written; to set one, "
                     "change the sector’s keys."));
}

char *
tb_hf_step (TbJob *job, const char *command, const TbArg *args, TbMessage **reply, GError **error)
{
  const TbCommand *row = tb_protocol_command (&tb_protocol_ls68, command);

  g_return_val_if_fail (row != NULL, NULL);
  g_autoptr (TbMessage) request = tb_message_new_request (
      &tb_protocol_ls68, tb_reader_get_info (tb_job_get_reader (job))->address, row, args, error);

  if (request == NULL || !check_key_a (request, error) || !tb_hf_begin (job, error))
    return NULL;
  g_autoptr (TbMessage) answer = tb_send (job, request, FALSE, error);

  if (answer == NULL || !tb_message_check_status (answer, error))
    return NULL;
  char *words = describe (request, answer);

  if (reply != NULL)
    *reply = g_steal_pointer (&answer);
  return words;
}
