#include "protocol/tb-explain.h"

#include "core/tb-hex.h"
#include "protocol/tb-framing.h"

#define SUMMARY_BYTES 16
#define M1_RELATIVE 0
#define M1_ABSOLUTE 1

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

/* Frees both. `first` may be NULL. */
static char *
join_list (char *first, char *next)
{
  if (first == NULL)
    return next;

  /* Translators: two items of a list, such as “Sector 2, Block 1”. */
  char *both = g_strdup_printf (_ ("%s, %s"), first, next);

  g_free (first);
  g_free (next);
  return both;
}

/* `details` may be NULL. */
static void
append_detailed (GString *text, const char *subject, const char *details)
{
  if (details != NULL)
    g_string_append_printf (text, _ ("%s: %s"), subject, details);
  else
    g_string_append (text, subject);
}

/* An M1 block is summarised as “Sector 2, Block 1” or as “Block 9”, which shows the addressing
 * too. With absolute addressing, the sector's byte is a filler of zero. */
static gboolean
goes_without_saying (const TbMessage *message, const TbField *field)
{
  gboolean is_sector = g_str_equal (field->name, "sector");

  if (!(is_sector || g_str_equal (field->name, "addressing")) ||
      !tb_message_has (message, "addressing") || !tb_message_has (message, "sector"))
    return FALSE;
  if (tb_message_number (message, "addressing") == M1_RELATIVE)
    return !is_sector;
  return tb_message_number (message, "addressing") == M1_ABSOLUTE &&
         tb_message_number (message, "sector") == 0;
}

static char *
summarise_field (const TbMessage *message, const TbPart *part)
{
  const char *label = _ (part->field->label);

  if (part->field->type == TB_FIELD_CHOICE)
    return field_value (message, part);
  /* The vendors list a reader's EEPROM and parameters in hex, and a tag's words in decimal. */
  if (g_str_equal (part->field->name, "address") && !tb_message_has (message, "bank"))
    return g_strdup_printf ("%s 0x%02X", label, (guint) tb_message_part_number (message, part));

  g_autofree char *value = field_value (message, part);

  return g_strdup_printf ("%s %.*s%s", label, SUMMARY_BYTES * 2, value,
                          part->size > SUMMARY_BYTES ? "…" : "");
}

/* NULL for none. Secrets stay out of the summary, which is copied and exported. */
static char *
summarise_fields (const TbMessage *message)
{
  char *list = NULL;

  for (const TbPart *part = message->parts; part < message->parts + message->n_parts; part++) {
    if (part->field == NULL || part->field->type == TB_FIELD_CONSTANT || part->field->secret ||
        part->size == 0 || goes_without_saying (message, part->field))
      continue;
    list = join_list (list, summarise_field (message, part));
  }
  return list;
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
    g_autofree char *fields = summarise_fields (message);

    append_detailed (text, _ (message->command->label), fields);
  }
}

/* What a good answer carries; NULL for nothing. */
static char *
summarise_answer (const TbMessage *message)
{
  g_autoptr (GError) error = NULL;
  TbSighting sighting;

  if (tb_message_sighting (message, &sighting, &error))
    return tb_sighting_to_string (&sighting);
  return error != NULL ? g_strdup (error->message) : summarise_fields (message);
}

static void
append_answer (GString *text, const TbMessage *message)
{
  gboolean stray = message->role == TB_ROLE_STRAY;
  const char *outcome =
      message->role == TB_ROLE_REPORT ? _ ("Report") : status_meaning (message, message->status);
  g_autofree char *subject =
      join_list (stray && message->command != NULL ? g_strdup (_ (message->command->label)) : NULL,
                 g_strdup (outcome));

  if (message->status != 0) {
    /* Translators: what a status means, and its code. */
    g_string_append_printf (text, _ ("%s (%02X)"), subject, message->status);
  } else {
    g_autofree char *details = summarise_answer (message);

    append_detailed (text, subject, details);
  }
  if (stray)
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
    /* Translators: a status in hex, its meaning, and the remedy. */
    return g_strdup_printf (_ ("%s · %s; %s"), hex, status_meaning (message, message->status),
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
