/* Reading a message's fields and meaning. */
#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "protocol/tb-framing.h"

void
tb_message_free (TbMessage *message)
{
  g_free (message);
}

TbMessage *
tb_message_copy (const TbMessage *message)
{
  return g_memdup2 (message, sizeof *message);
}

const TbPart *
tb_message_find_part (const TbMessage *message, const char *field)
{
  for (const TbPart *part = message->parts; part < message->parts + message->n_parts; part++)
    if (part->field != NULL && g_str_equal (part->field->name, field))
      return part;
  return NULL;
}

const TbChoice *
tb_field_find_choice (const TbField *field, gint64 value)
{
  for (const TbChoice *choice = field->choices; choice->name != NULL; choice++)
    if (choice->value == value)
      return choice;
  return NULL;
}

gboolean
tb_message_has (const TbMessage *message, const char *field)
{
  return tb_message_find_part (message, field) != NULL;
}

gint64
tb_message_part_number (const TbMessage *message, const TbPart *part)
{
  if (part->field != NULL && part->field->type == TB_FIELD_SIGNED_LE)
    return (gint32) tb_get_le (message->bytes + part->offset, part->size);
  return (gint64) tb_get_be (message->bytes + part->offset, part->size);
}

gint64
tb_message_number (const TbMessage *message, const char *field)
{
  const TbPart *part = tb_message_find_part (message, field);

  if (part == NULL) {
    g_critical ("The message has no field %s", field);
    return 0;
  }
  return tb_message_part_number (message, part);
}

const guint8 *
tb_message_bytes (const TbMessage *message, const char *field, gsize *size)
{
  const TbPart *part = tb_message_find_part (message, field);

  if (size != NULL)
    *size = part != NULL ? part->size : 0;
  return part != NULL ? message->bytes + part->offset : NULL;
}

char *
tb_message_part_text (const TbMessage *message, const TbPart *part)
{
  const guint8 *bytes = message->bytes + part->offset;
  guint8 reversed[TB_FRAME_MAX];

  if (part->field == NULL || part->field->type == TB_FIELD_BYTES)
    return tb_hex (bytes, part->size);
  if (part->field->type == TB_FIELD_REVERSED) {
    tb_copy_reversed (reversed, bytes, part->size);
    return tb_hex (reversed, part->size);
  }

  const TbChoice *choice =
      part->field->type == TB_FIELD_CHOICE ? tb_field_find_choice (part->field, bytes[0]) : NULL;

  if (choice != NULL)
    return g_strdup (choice->name);
  return g_strdup_printf ("%" G_GINT64_FORMAT, tb_message_part_number (message, part));
}

gboolean
tb_message_check_status (const TbMessage *reply, GError **error)
{
  const TbStatus *status = tb_protocol_status (reply->protocol, reply->status);

  if (reply->status == 0)
    return TRUE;
  /* Translators: a meaning, its code, and the remedy. */
  return tb_fail (error, status->error, _ ("%s (status %02X); %s."), _ (status->meaning),
                  reply->status, _ (status->remedy));
}

gboolean
tb_message_sighting (const TbMessage *message, TbSighting *sighting, GError **error)
{
  if (message->role == TB_ROLE_REQUEST || message->role == TB_ROLE_ECHO ||
      message->command == NULL || message->command->sight == NULL || !message->checksum_ok ||
      !message->fits || message->status != 0)
    return FALSE;
  if (!message->command->sight (message, sighting, error))
    return FALSE;
  return sighting->type != TB_CARD_GEN2 || sighting->id_size % 2 == 0 ||
         tb_fail (error, TB_ERROR_VERIFY,
                  _ ("The reader gave no whole ID; hold a tag close to it, and try again."));
}

TbEffect
tb_message_effect (const TbMessage *request, const char **consequence)
{
  const TbCommand *command = request->command;
  const char *words = command != NULL ? command->consequence : NULL;
  /* Nothing is known of a command outside the table, so it is not repeated. */
  TbEffect effect = command != NULL ? command->effect : TB_EFFECT_ONCE;

  if (command != NULL && command->assess != NULL && request->fits) {
    effect |= command->assess (request, &words);
  } else if (command != NULL && command->assess != NULL) {
    effect |= TB_EFFECT_FORBIDDEN;
    words = N_ ("The arguments do not fit this command, so what it would do cannot be checked.");
  }
  if (consequence != NULL)
    *consequence = words != NULL ? _ (words) : NULL;
  return effect;
}
