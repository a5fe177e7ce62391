/* Making frames from named values. */
#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "protocol/tb-framing.h"

/* The fields written so far, with no frame around them yet. */
typedef TbMessage Payload;

static const TbArg *
find_arg (const TbArg *args, const char *name)
{
  for (const TbArg *arg = args; arg != NULL && arg->name != NULL; arg++)
    if (g_str_equal (arg->name, name))
      return arg;
  return NULL;
}

static gboolean
check_names (const TbCommand *command, const TbField *fields, const TbArg *args, GError **error)
{
  for (const TbArg *arg = args; arg != NULL && arg->name != NULL; arg++) {
    const TbField *field = fields;

    while (field != NULL && field->name != NULL && !g_str_equal (field->name, arg->name))
      field++;
    if (field != NULL && field->name != NULL)
      continue;

    g_autoptr (GString) names = g_string_new (NULL);

    for (field = fields; field != NULL && field->name != NULL; field++)
      if (field->type != TB_FIELD_CONSTANT)
        g_string_append_printf (names, names->len > 0 ? ", %s" : "%s", field->name);
    if (names->len == 0)
      return tb_fail (error, TB_ERROR_INVALID, _ ("%s takes no fields."), command->name);
    return tb_fail (error, TB_ERROR_INVALID, _ ("%s has no field “%s”; it takes: %s."),
                    command->name, arg->name, names->str);
  }
  return TRUE;
}

static gboolean
resolve_choice (const TbField *field, const TbArg *arg, gint64 *value, GError **error)
{
  g_autoptr (GString) names = NULL;

  *value = arg->number;
  for (const TbChoice *choice = field->choices; arg->text && choice->name != NULL; choice++) {
    if (g_ascii_strcasecmp (choice->name, arg->text) == 0) {
      *value = choice->value;
      return TRUE;
    }
  }
  if ((arg->text == NULL || tb_number_parse (arg->text, 0, 255, "", value, NULL)) &&
      tb_field_find_choice (field, *value) != NULL)
    return TRUE;

  names = g_string_new (NULL);
  for (const TbChoice *choice = field->choices; choice->name != NULL; choice++)
    g_string_append_printf (names, names->len > 0 ? ", %s" : "%s", choice->name);
  return tb_fail (error, TB_ERROR_INVALID, _ ("%s must be one of: %s."), field->name, names->str);
}

static gboolean
resolve_number (const TbField *field, const TbArg *arg, gint64 *value, GError **error)
{
  if (field->type == TB_FIELD_CHOICE)
    return resolve_choice (field, arg, value, error);
  if (arg->text != NULL)
    return tb_number_parse (arg->text, field->min, field->max, field->name, value, error);
  *value = arg->bytes != NULL ? (gint64) tb_get_be (arg->bytes, arg->size) : arg->number;
  if (*value >= field->min && *value <= field->max)
    return TRUE;
  return tb_fail (error, TB_ERROR_INVALID, _ ("%s must be from %lld to %lld, not %lld."),
                  field->name, (long long) field->min, (long long) field->max, (long long) *value);
}

static gboolean
resolve_bytes (const TbField *field, const TbArg *arg, guint8 *out, gsize *size, GError **error)
{
  g_autoptr (GBytes) typed = arg->text != NULL ? tb_hex_parse (arg->text, error) : NULL;
  const guint8 *bytes = arg->bytes;

  *size = arg->size;
  if (arg->text != NULL && typed == NULL) {
    g_prefix_error (error, "%s: ", field->name);
    return FALSE;
  }
  if (typed != NULL)
    bytes = g_bytes_get_data (typed, size);
  if (field->size > 0 && *size != field->size)
    return tb_fail (error, TB_ERROR_INVALID, _ ("%s takes %zu hex digits, not %zu."), field->name,
                    (gsize) field->size * 2, *size * 2);
  if (field->size == 0 && (*size < (gsize) field->min || *size > (gsize) field->max))
    return tb_fail (error, TB_ERROR_INVALID, _ ("%s takes from %u to %u bytes, not %zu."),
                    field->name, (guint) field->min, (guint) field->max, *size);
  if (field->type == TB_FIELD_REVERSED)
    tb_copy_reversed (out, bytes, *size);
  else if (*size > 0)
    memcpy (out, bytes, *size);
  return TRUE;
}

static gboolean
is_count (const TbField *field)
{
  for (const TbField *later = field + 1; later->name != NULL; later++)
    if (g_strcmp0 (later->counted_by, field->name) == 0)
      return TRUE;
  return FALSE;
}

/* Fills in the count of `field` if it was left out, and else checks it. */
static gboolean
settle_count (Payload *payload, const TbField *field, gsize size, const TbArg *args, GError **error)
{
  const TbPart *count = tb_message_find_part (payload, field->counted_by);

  if (count == NULL)
    return TRUE;
  if (find_arg (args, field->counted_by) == NULL)
    tb_put_be (payload->bytes + count->offset, count->size, size / field->unit);

  gint64 units = tb_message_part_number (payload, count);

  if (units * field->unit != (gint64) size)
    return tb_fail (error, TB_ERROR_INVALID, _ ("%s has %zu bytes, which is not %s (%u) times %u."),
                    field->name, size, field->counted_by, (guint) units, field->unit);
  return resolve_number (count->field, &(TbArg){ .number = units }, &units, error);
}

static gboolean
put_field (Payload *payload, const TbField *field, const TbArg *args, GError **error)
{
  const TbArg *arg = field->type != TB_FIELD_CONSTANT ? find_arg (args, field->name) : NULL;
  gboolean is_bytes = field->type == TB_FIELD_BYTES || field->type == TB_FIELD_REVERSED;
  guint8 *out = payload->bytes + payload->size;
  gint64 value = field->preset;
  gsize size = field->size;

  if (arg == NULL && !field->has_preset && !is_count (field) && (size > 0 || field->min > 0))
    return tb_fail (error, TB_ERROR_INVALID, _ ("A value for %s is needed."), field->name);
  if (arg != NULL && !(is_bytes ? resolve_bytes (field, arg, out, &size, error)
                                : resolve_number (field, arg, &value, error)))
    return FALSE;

  if (is_bytes && arg == NULL)
    memset (out, (int) value, size);
  else if (field->type == TB_FIELD_SIGNED_LE)
    tb_put_le (out, size, value);
  else if (!is_bytes)
    tb_put_be (out, size, value);
  payload->size += size;
  tb_message_add_part (payload, TB_PART_FIELD, field, size);
  return field->counted_by == NULL || settle_count (payload, field, size, args, error);
}

/* `request` is NULL when the fields are a request's own. */
static gboolean
put_fields (Payload *payload, const TbField *fields, const TbArg *args, const TbMessage *request,
            GError **error)
{
  payload->n_parts = 0;
  payload->size = 0;
  for (const TbField *field = fields; field != NULL && field->name != NULL; field++) {
    if (field->when != NULL &&
        tb_message_number (request != NULL ? request : payload, field->when) != field->when_is)
      continue;
    if (!put_field (payload, field, args, error))
      return FALSE;
  }
  return TRUE;
}

static TbMessage *
wrap (const TbProtocol *protocol, const TbEnvelope *envelope, const guint8 *payload, gsize size,
      const TbMessage *request)
{
  TbMessage *message = g_new (TbMessage, 1);
  guint8 frame[TB_FRAME_MAX];
  gsize frame_size = protocol->framing->wrap (protocol, envelope, payload, size, frame), at = 0;
  guint8 checksum = protocol->framing->checksum (frame, frame_size, &at);

  frame[at] = checksum;
  tb_message_parse (message, protocol, envelope->role == TB_ROLE_REQUEST ? TB_TX : TB_RX, frame,
                    frame_size, request);
  return message;
}

TbMessage *
tb_message_new_request (const TbProtocol *protocol, guint8 address, const TbCommand *command,
                        const TbArg *args, GError **error)
{
  TbEnvelope envelope = { .role = TB_ROLE_REQUEST, .address = address, .code = command->code };
  Payload payload;

  if (!check_names (command, command->request, args, error) ||
      !put_fields (&payload, command->request, args, NULL, error))
    return NULL;
  return wrap (protocol, &envelope, payload.bytes, payload.size, NULL);
}

TbMessage *
tb_message_new_framed (const TbProtocol *protocol, guint8 address, const guint8 *body, gsize size,
                       GError **error)
{
  const TbFraming *framing = protocol->framing;

  if (size < framing->code_size) {
    tb_fail (error, TB_ERROR_INVALID, _ ("Begin with the command code, which takes %u hex digits."),
             framing->code_size * 2);
    return NULL;
  }
  if (size - framing->code_size > framing->payload_max) {
    tb_fail (error, TB_ERROR_INVALID, _ ("A frame holds at most %zu bytes of arguments, not %zu."),
             framing->payload_max, size - framing->code_size);
    return NULL;
  }

  TbEnvelope envelope = { .role = TB_ROLE_REQUEST,
                          .address = address,
                          .code = tb_get_be (body, framing->code_size) };

  return wrap (protocol, &envelope, body + framing->code_size, size - framing->code_size, NULL);
}

TbMessage *
tb_message_new_reply (const TbMessage *request, guint8 address, guint8 status, const TbArg *args)
{
  TbEnvelope envelope = { TB_ROLE_REPLY, address, request->code, status };
  const TbCommand *command = request->command;
  g_autoptr (GError) error = NULL;
  Payload payload = { 0 };

  if (status == 0 && (!check_names (command, command->reply, args, &error) ||
                      !put_fields (&payload, command->reply, args, request, &error)))
    g_error ("The reply to %s cannot be made: %s", command->name, error->message);
  return wrap (request->protocol, &envelope, payload.bytes, payload.size, request);
}

TbMessage *
tb_message_new_report (const TbProtocol *protocol, guint8 address, const TbSighting *sighting)
{
  TbEnvelope envelope = { .role = TB_ROLE_REPORT, .address = address };
  guint8 payload[TB_FRAME_MAX];

  if (protocol->framing->report == NULL)
    return NULL;
  return wrap (protocol, &envelope, payload, protocol->framing->report_payload (sighting, payload),
               NULL);
}
