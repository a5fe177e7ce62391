#include "protocol/tb-explain.h"

#include "core/tb-hex.h"
#include "protocol/tb-framing.h"

#define SUMMARY_BYTES 16

static const char *
status_meaning (const TbMessage *message, guint8 code)
{
  return code == 0 ? _ ("OK") : _ (tb_protocol_status (message->protocol, code)->meaning);
}

static char *
field_value (const TbMessage *message, const TbPart *part)
{
  if (part->field->type == TB_FIELD_CHOICE) {
    guint8 value = message->bytes[part->offset];
    const TbChoice *choice = tb_field_find_choice (part->field, value);

    return choice != NULL ? g_strdup (_ (choice->label))
                          : g_strdup_printf (_ ("%02X (not documented)"), value);
  }
  if (part->field->type == TB_FIELD_CONSTANT)
    return tb_hex (message->bytes + part->offset, part->size);
  return tb_message_part_text (message, part);
}

/* Secrets stay out of the summary, which is copied and exported. */
static void
append_fields (GString *text, const TbMessage *message)
{
  const char *separator = ": ";

  for (const TbPart *part = message->parts; part < message->parts + message->n_parts; part++) {
    if (part->field == NULL || part->field->type == TB_FIELD_CONSTANT || part->field->secret ||
        part->size == 0)
      continue;

    g_autofree char *value = field_value (message, part);

    g_string_append (text, separator);
    separator = ", ";
    if (part->field->type == TB_FIELD_CHOICE)
      g_string_append (text, value);
    else
      g_string_append_printf (text, "%s %.*s%s", _ (part->field->label), SUMMARY_BYTES * 2, value,
                              part->size > SUMMARY_BYTES ? "…" : "");
  }
}

static void
append_request (GString *text, const TbMessage *message)
{
  if (message->command == NULL) {
    g_string_append_printf (text, _ ("Unknown command %0*X"),
                            (int) message->protocol->framing->code_size * 2, message->code);
  } else if (!message->fits) {
    g_string_append_printf (text, _ ("%s, with arguments that do not fit it"),
                            _ (message->command->label));
  } else {
    g_string_append (text, _ (message->command->label));
    append_fields (text, message);
  }
}

static void
append_answer (GString *text, const TbMessage *message)
{
  g_autoptr (GError) error = NULL;
  TbSighting sighting;

  if (message->role == TB_ROLE_STRAY && message->command != NULL)
    g_string_append_printf (text, "%s, ", _ (message->command->label));
  g_string_append (text, message->role == TB_ROLE_REPORT
                             ? _ ("Report")
                             : status_meaning (message, message->status));
  if (message->status != 0) {
    g_string_append_printf (text, " (%02X)", message->status);
  } else if (tb_message_sighting (message, &sighting, &error)) {
    g_autofree char *card = tb_sighting_to_string (&sighting);

    g_string_append_printf (text, ": %s", card);
  } else if (error != NULL) {
    g_string_append_printf (text, ": %s", error->message);
  } else {
    append_fields (text, message);
  }
  if (message->role == TB_ROLE_STRAY)
    g_string_append_printf (text, " · %s", _ ("fits no request"));
}

char *
tb_explain_message (const TbMessage *message)
{
  guint8 expected = 0;
  gsize at = 0;

  if (message->n_parts == 1 && message->parts[0].kind == TB_PART_UNKNOWN)
    return g_strdup_printf (
        ngettext ("%zu byte that is no frame", "%zu bytes that are no frame", message->size),
        message->size);

  GString *text = g_string_new (NULL);

  if (!message->checksum_ok &&
      tb_protocol_checksum (message->protocol, message->bytes, message->size, &expected, &at)) {
    g_string_append_printf (text, _ ("Bad checksum %02X, expected %02X"), message->bytes[at],
                            expected);
    g_string_append (text, " · ");
  }
  if (message->role == TB_ROLE_ECHO)
    g_string_append_printf (text, "%s · ", _ ("Echo"));
  if (message->role == TB_ROLE_REQUEST || message->role == TB_ROLE_ECHO)
    append_request (text, message);
  else
    append_answer (text, message);
  return g_string_free (text, FALSE);
}

const char *
tb_explain_part_name (const TbMessage *message G_GNUC_UNUSED, const TbPart *part)
{
  static const char *const names[] = {
    [TB_PART_FRAMING] = N_ ("Header"),    [TB_PART_ADDRESS] = N_ ("Address"),
    [TB_PART_LENGTH] = N_ ("Length"),     [TB_PART_COMMAND] = N_ ("Command"),
    [TB_PART_STATUS] = N_ ("Status"),     [TB_PART_UNKNOWN] = N_ ("Unexplained"),
    [TB_PART_CHECKSUM] = N_ ("Checksum"),
  };

  if (part->field != NULL)
    return _ (part->field->label);
  return part->kind == TB_PART_FRAMING && part->offset > 0 ? _ ("End") : _ (names[part->kind]);
}

char *
tb_explain_part (const TbMessage *message, const TbPart *part)
{
  const guint8 *bytes = message->bytes + part->offset;
  g_autofree char *hex = tb_hex_spaced (bytes, part->size);
  guint8 expected = 0;
  gsize at = 0;

  switch (part->kind) {
  case TB_PART_FIELD:
    return field_value (message, part);
  case TB_PART_ADDRESS:
  case TB_PART_LENGTH:
    return g_strdup_printf ("%u", (guint) tb_message_part_number (message, part));
  case TB_PART_COMMAND:
    return g_strdup_printf ("%s · %s", hex,
                            message->command != NULL ? _ (message->command->label)
                                                     : _ ("not in the vendor’s table"));
  case TB_PART_STATUS:
    if (message->status == 0)
      return g_strdup_printf ("%s · %s", hex, _ ("OK"));
    return g_strdup_printf ("%s · %s; %s", hex, status_meaning (message, message->status),
                            _ (tb_protocol_status (message->protocol, message->status)->remedy));
  case TB_PART_CHECKSUM:
    if (message->checksum_ok)
      return g_strdup_printf ("%s ✓", hex);
    tb_protocol_checksum (message->protocol, message->bytes, message->size, &expected, &at);
    return g_strdup_printf (_ ("%s is wrong; expected %02X"), hex, expected);
  default:
    return g_steal_pointer (&hex);
  }
}
