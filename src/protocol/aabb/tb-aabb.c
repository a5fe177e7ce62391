/* The em125 and animal134 readers: AA kind length (command | status) data XOR BB. The kind of card
 * stands where other readers have an address. */
#include "core/tb-checksum.h"
#include "protocol/tb-framing.h"

#define FAILED 0x01
#define DONE 0x80

static guint8
checksum (const guint8 *frame, gsize size, gsize *offset)
{
  *offset = size - 2;
  return tb_checksum_xor (frame + 1, size - 3);
}

static TbMatch
match (const TbProtocol *protocol, const guint8 *bytes, gsize size, gsize *frame_size)
{
  if (bytes[0] != 0xAA || (size > 1 && bytes[1] != protocol->address) ||
      (size > 2 && bytes[2] == 0))
    return TB_MATCH_NO;
  if (size < 3 || size < bytes[2] + 5U)
    return TB_MATCH_MORE;
  *frame_size = bytes[2] + 5;
  if (bytes[*frame_size - 1] != 0xBB)
    return TB_MATCH_NO;
  return tb_checksum_xor (bytes + 1, *frame_size - 2) == 0 ? TB_MATCH_FRAME : TB_MATCH_BAD;
}

static TbDirection
guess_direction (const TbProtocol *protocol, const guint8 *frame, gsize size)
{
  return frame[3] > FAILED && tb_frame_is_request (protocol, frame, size) ? TB_TX : TB_RX;
}

static void
open_frame (TbMessage *message, const TbMessage *request G_GNUC_UNUSED)
{
  const guint8 *bytes = message->bytes;
  /* A lone data byte is the exact status, unless it says that a write was done. */
  gboolean coded = bytes[2] == 2 && (bytes[3] != 0 || bytes[4] != DONE) && bytes[4] != 0;

  tb_message_add_part (message, TB_PART_FRAMING, NULL, 2);
  tb_message_add_part (message, TB_PART_LENGTH, NULL, 1);
  message->address = bytes[1];
  if (message->role == TB_ROLE_REQUEST) {
    message->code = bytes[3];
    tb_message_add_part (message, TB_PART_COMMAND, NULL, 1);
  } else {
    message->status = coded ? bytes[4] : bytes[3];
    tb_message_add_part (message, TB_PART_STATUS, NULL, coded ? 2 : 1);
  }
}

static gsize
wrap (const TbProtocol *protocol, const TbEnvelope *envelope, const guint8 *payload, gsize size,
      guint8 *frame)
{
  if (envelope->status != 0) {
    payload = &envelope->status;
    size = 1;
  }
  frame[0] = 0xAA;
  frame[1] = protocol->address;
  frame[2] = size + 1;
  frame[3] = envelope->role == TB_ROLE_REQUEST ? envelope->code : envelope->status != 0;
  memcpy (frame + 4, payload, size);
  frame[size + 5] = 0xBB;
  return size + 6;
}

static gsize
report_payload (const TbSighting *sighting, guint8 *payload)
{
  memcpy (payload, sighting->id, sighting->id_size);
  return sighting->id_size;
}

static gboolean
sight_badge (const TbMessage *reply, TbSighting *sighting, GError **error G_GNUC_UNUSED)
{
  *sighting = tb_sighting_make (TB_CARD_EM4100, tb_message_bytes (reply, "uid", NULL), 5);
  return TRUE;
}

static gboolean
sight_animal (const TbMessage *reply, TbSighting *sighting, GError **error)
{
  TbFdxb animal = { .country = tb_message_number (reply, "country"),
                    .national = tb_message_number (reply, "national") };

  if (animal.country > TB_FDXB_COUNTRY_MAX || animal.national > TB_FDXB_NATIONAL_MAX)
    return tb_fail (
        error, TB_ERROR_VERIFY,
        _ ("The reader gave a number that no animal tag can hold; read the tag again."));
  *sighting = tb_sighting_from_animal (&animal);
  return TRUE;
}

/* clang-format off */
#define TRY_AGAIN N_ ("hold a tag close to the reader, and try again")

/* The documents let 81, 82 and 83 stand for one another. */
static const TbStatus statuses[] = {
  { FAILED, TB_ERROR_REFUSED, N_ ("The command failed"), TRY_AGAIN },
  { 0x81, TB_ERROR_NO_CARD, N_ ("No tag, or it could not be written"), TRY_AGAIN },
  { 0x82, TB_ERROR_NO_CARD, N_ ("No tag, or it could not be read"), TRY_AGAIN },
  { 0x83, TB_ERROR_NO_CARD, N_ ("No tag in the field"), TRY_AGAIN },
  { 0x84, TB_ERROR_REFUSED, N_ ("This reader is for another kind of tag"), N_ ("choose the other of em125 and animal134") },
  { 0x85, TB_ERROR_REFUSED, N_ ("An argument, the checksum or the command is wrong"), N_ ("check the frame") },
  { 0x87, TB_ERROR_REFUSED, N_ ("The reader reports an unknown error"), N_ ("switch it off and on again") },
  { 0x8F, TB_ERROR_REFUSED, N_ ("The reader does not have this command"), N_ ("check the command code and the reader’s model") },
  { 0 },
};

#define ANIMAL_ID NUMBER ("country", N_ ("Country"), 2, 0, TB_FDXB_COUNTRY_MAX), \
  NUMBER ("national", N_ ("National number"), 5, 0, TB_FDXB_NATIONAL_MAX)

static const TbCommand em125_commands[] = {
  COMMAND (0x85, "read-id", N_ ("Tag"), N_ ("Read ID"), N_ ("Reads the badge in the field. Readers that push their IDs do not answer."),
           GETS (BYTES ("uid", N_ ("UID"), 5)), .sight = sight_badge),
  { 0 },
};

static const TbCommand animal134_commands[] = {
  COMMAND (0x85, "read-id", N_ ("Tag"), N_ ("Read ID"), N_ ("Reads the animal tag in the field."),
           GETS (ANIMAL_ID), .sight = sight_animal),
  COMMAND (0x84, "write-id", N_ ("Tag"), N_ ("Write ID"), N_ ("Writes an animal ID to an EM4305 tag, without locking it."), CHANGES,
           SENDS (CONSTANT ("chip", N_ ("Chip (EM4305)"), 0x02), CONSTANT ("lock", N_ ("Do not lock"), 0x55), ANIMAL_ID),
           GETS (CONSTANT ("result", N_ ("Done"), DONE))),
  { 0 },
};

/* A report is the reply to the first command of the table. */
#define PROTOCOL(id, text, kind, table) { \
  .name = (id), .label = (text), .baud = 9600, .bauds = bauds, .address = (kind), .timeout_ms = 1000, \
  .probe = "read-id", .commands = (table), .statuses = statuses, \
  .framing = &(const TbFraming) { \
    .code_size = 1, .payload_max = 254, .match = match, .checksum = checksum, \
    .guess_direction = guess_direction, .open = open_frame, .wrap = wrap, \
    .report = (table), .report_payload = report_payload } }

static const guint bauds[] = { 9600, 19200, 38400, 57600, 115200, 4800, 2400, 0 };

const TbProtocol tb_protocol_em125 = PROTOCOL ("em125", N_ ("125 kHz badge reader"), 0x01, em125_commands);
const TbProtocol tb_protocol_animal134 = PROTOCOL ("animal134", N_ ("134 kHz animal tag reader"), 0x0F, animal134_commands);
/* clang-format on */
