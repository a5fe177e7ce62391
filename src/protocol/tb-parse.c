/* Splitting a frame into parts, and deciding what it answers. */
#include "protocol/tb-framing.h"

static gsize
parsed_size (const TbMessage *message)
{
  const TbPart *last = message->n_parts > 0 ? &message->parts[message->n_parts - 1] : NULL;

  return last != NULL ? last->offset + last->size : 0;
}

void
tb_message_add_part (TbMessage *message, TbPartKind kind, const TbField *field, gsize size)
{
  gsize offset = parsed_size (message);

  g_assert (message->n_parts < TB_PARTS_MAX && offset + size <= message->size);
  message->parts[message->n_parts++] = (TbPart){ kind, field, offset, size };
}

static void
begin (TbMessage *message, const TbProtocol *protocol, TbRole role, const guint8 *bytes, gsize size)
{
  memset (message, 0, offsetof (TbMessage, parts));
  message->protocol = protocol;
  message->role = role;
  message->size = MIN (size, TB_FRAME_MAX);
  if (size > 0)
    memmove (message->bytes, bytes, message->size);
}

static gboolean
is_present (const TbField *field, const TbMessage *request)
{
  const TbPart *part =
      field->when != NULL && request != NULL ? tb_message_find_part (request, field->when) : NULL;

  return part == NULL || tb_message_part_number (request, part) == field->when_is;
}

/* The size of a field that takes the `room` which the later ones leave; -1 where that is wrong. */
static gssize
rest_size (const TbField *field, gssize room, const TbMessage *request)
{
  const TbPart *count = field->counted_by != NULL && request != NULL
                            ? tb_message_find_part (request, field->counted_by)
                            : NULL;

  for (const TbField *later = field + 1; later->name != NULL; later++)
    room -= later->size;
  if (count != NULL)
    return room == tb_message_part_number (request, count) * field->unit ? room : -1;
  return room >= field->min && room <= field->max ? room : -1;
}

/* A reply that repeats a number of its request, such as an address, must repeat it exactly. */
static gboolean
agrees (const TbMessage *reply, const TbPart *part, const TbMessage *request)
{
  if (request == NULL || request == reply ||
      (part->field->type != TB_FIELD_NUMBER && part->field->type != TB_FIELD_CHOICE))
    return TRUE;

  const TbPart *asked = tb_message_find_part (request, part->field->name);

  return asked == NULL ||
         tb_message_part_number (request, asked) == tb_message_part_number (reply, part);
}

/* Adds `fields` up to `end`, if they fit exactly. `request` holds the conditions and counts. */
static gboolean
add_fields (TbMessage *message, const TbField *fields, gsize end, const TbMessage *request)
{
  guint before = message->n_parts;
  gboolean fits = TRUE;

  for (const TbField *field = fields; fits && field != NULL && field->name != NULL; field++) {
    gssize room = (gssize) (end - parsed_size (message));
    gssize size = field->size > 0 ? field->size : rest_size (field, room, request);

    if (!is_present (field, request))
      continue;
    fits = size >= 0 && size <= room;
    if (fits) {
      tb_message_add_part (message, TB_PART_FIELD, field, size);
      fits = agrees (message, &message->parts[message->n_parts - 1], request);
    }
  }
  message->fits = fits && parsed_size (message) == end;
  if (!message->fits)
    message->n_parts = before;
  return message->fits;
}

/* Two commands may share a code, and differ in their fields. */
static void
find_command (TbMessage *message, gsize end, TbDirection direction)
{
  for (const TbCommand *command = message->protocol->commands; command->name != NULL; command++) {
    if (command->code != message->code)
      continue;
    if (direction == TB_TX ? add_fields (message, command->request, end, message)
                           : add_fields (message, command->reply, end, NULL)) {
      message->command = command;
      return;
    }
    if (message->command == NULL)
      message->command = command;
  }
}

static gboolean
try_report (TbMessage *message, const TbCommand *layout, gsize end)
{
  guint before = message->n_parts;
  TbSighting sighting;

  if (layout == NULL || message->status != 0 || !add_fields (message, layout->reply, end, NULL))
    return FALSE;
  if (message->role != TB_ROLE_REPORT && !layout->sight (message, &sighting, NULL)) {
    message->n_parts = before;
    message->fits = FALSE;
    return FALSE;
  }
  message->role = TB_ROLE_REPORT;
  message->command = layout;
  return TRUE;
}

static gboolean
may_answer (const TbMessage *message, const TbMessage *request)
{
  if (request == NULL)
    return FALSE;
  if (request->n_parts <= 1) /* raw bytes that are no frame */
    return TRUE;
  if (message->protocol->framing->replies_name_command && message->code != request->code)
    return FALSE;
  return !message->protocol->addressed || message->address == request->address ||
         message->address == 0 || request->address == 0;
}

static gboolean
is_implausible (const TbMessage *message, gsize end, const TbCommand *command)
{
  const TbPart *last = &message->parts[message->n_parts - 1];
  gsize start = last->offset + last->size;

  return command->is_plausible != NULL && start < end &&
         !command->is_plausible (message->bytes + start, end - start);
}

static void
parse_received (TbMessage *message, gsize end, const TbMessage *request)
{
  const TbFraming *framing = message->protocol->framing;
  gboolean answers = message->role != TB_ROLE_REPORT && may_answer (message, request);
  gboolean understood = answers && request->command != NULL && request->fits;

  if (understood && is_implausible (message, end, request->command) &&
      try_report (message, framing->report, end))
    return;
  if (answers && (message->status != 0 ||
                  (understood && add_fields (message, request->command->reply, end, request)))) {
    message->role = TB_ROLE_REPLY;
    message->command = request->command;
    message->fits = TRUE;
    return;
  }
  if ((message->role == TB_ROLE_REPORT || !framing->replies_name_command) &&
      try_report (message, framing->report, end))
    return;
  if (answers && !understood)
    message->role = TB_ROLE_REPLY;
  if (framing->replies_name_command)
    find_command (message, end, TB_RX);
}

static gboolean
is_echo (const guint8 *bytes, gsize size, const TbMessage *request)
{
  return request != NULL && size == request->size && memcmp (bytes, request->bytes, size) == 0;
}

void
tb_message_parse_junk (TbMessage *message, const TbProtocol *protocol, TbDirection direction,
                       const guint8 *bytes, gsize size)
{
  begin (message, protocol, direction == TB_TX ? TB_ROLE_REQUEST : TB_ROLE_STRAY, bytes, size);
  tb_message_add_part (message, TB_PART_UNKNOWN, NULL, message->size);
}

void
tb_message_parse (TbMessage *message, const TbProtocol *protocol, TbDirection direction,
                  const guint8 *bytes, gsize size, const TbMessage *request)
{
  guint8 expected = 0;
  gsize end = 0;

  if (!tb_protocol_checksum (protocol, bytes, size, &expected, &end)) {
    tb_message_parse_junk (message, protocol, direction, bytes, size);
    return;
  }

  /* A request that comes back is an echo, also of an earlier one: never a refusal. */
  gboolean echo =
      direction == TB_RX && (is_echo (bytes, size, request) ||
                             tb_protocol_guess_direction (protocol, bytes, size) == TB_TX);

  begin (message, protocol, direction == TB_TX || echo ? TB_ROLE_REQUEST : TB_ROLE_STRAY, bytes,
         size);
  message->checksum_ok = message->bytes[end] == expected;
  protocol->framing->open (message, request);
  if (message->role == TB_ROLE_REQUEST)
    find_command (message, end, TB_TX);
  else
    parse_received (message, end, request);
  if (echo)
    message->role = TB_ROLE_ECHO;
  else if (direction == TB_TX)
    message->role = TB_ROLE_REQUEST;

  if (parsed_size (message) < end)
    tb_message_add_part (message, TB_PART_UNKNOWN, NULL, end - parsed_size (message));
  tb_message_add_part (message, TB_PART_CHECKSUM, NULL, 1);
  if (end + 1 < size)
    tb_message_add_part (message, TB_PART_FRAMING, NULL, size - end - 1);
}

gboolean
tb_message_parse_bare (TbMessage *message, const TbProtocol *protocol, const guint8 *bytes,
                       gsize size)
{
  if (protocol->framing->bare_report == NULL || size == 0)
    return FALSE;
  begin (message, protocol, TB_ROLE_STRAY, bytes, size);
  message->checksum_ok = TRUE;
  return try_report (message, protocol->framing->bare_report (bytes, size), message->size);
}

gboolean
tb_frame_is_request (const TbProtocol *protocol, const guint8 *frame, gsize size)
{
  TbMessage message;

  tb_message_parse (&message, protocol, TB_TX, frame, size, NULL);
  return message.fits;
}
