/* The 134K-RW-USB-D1: 02 address (command | status) length data XOR 03. */
#include "core/tb-bytes.h"
#include "core/tb-checksum.h"
#include "protocol/tb-framing.h"

static guint8
checksum (const guint8 *frame, gsize size, gsize *offset)
{
  *offset = size - 2;
  return tb_checksum_xor (frame, size - 2);
}

static TbMatch
match (const TbProtocol *protocol G_GNUC_UNUSED, const guint8 *bytes, gsize size, gsize *frame_size)
{
  if (bytes[0] != 0x02)
    return TB_MATCH_NO;
  if (size < 4 || size < bytes[3] + 6U)
    return TB_MATCH_MORE;
  *frame_size = bytes[3] + 6;
  if (bytes[*frame_size - 1] != 0x03)
    return TB_MATCH_NO;
  return tb_checksum_xor (bytes, *frame_size - 1) == 0 ? TB_MATCH_FRAME : TB_MATCH_BAD;
}

static TbDirection
guess_direction (const TbProtocol *protocol, const guint8 *frame, gsize size)
{
  return frame[2] != 0 && tb_frame_is_request (protocol, frame, size) ? TB_TX : TB_RX;
}

static void
open_frame (TbMessage *message, const TbMessage *request G_GNUC_UNUSED)
{
  gboolean sent = message->role == TB_ROLE_REQUEST;

  tb_message_add_part (message, TB_PART_FRAMING, NULL, 1);
  tb_message_add_part (message, TB_PART_ADDRESS, NULL, 1);
  tb_message_add_part (message, sent ? TB_PART_COMMAND : TB_PART_STATUS, NULL, 1);
  tb_message_add_part (message, TB_PART_LENGTH, NULL, 1);
  message->address = message->bytes[1];
  if (sent)
    message->code = message->bytes[2];
  else
    message->status = message->bytes[2];
}

static gsize
wrap (const TbProtocol *protocol G_GNUC_UNUSED, const TbEnvelope *envelope, const guint8 *payload,
      gsize size, guint8 *frame)
{
  frame[0] = 0x02;
  frame[1] = envelope->address;
  frame[2] = envelope->role == TB_ROLE_REQUEST ? envelope->code : envelope->status;
  frame[3] = size;
  memcpy (frame + 4, payload, size);
  frame[size + 5] = 0x03;
  return size + 6;
}

/* The number in `count` decimal digits from digit `first`; past any field's range if one is A to F.
 */
static guint64
get_bcd (const guint8 *bytes, guint first, guint count)
{
  guint64 value = 0;

  for (guint i = first; i < first + count; i++) {
    guint digit = bytes[i / 2] >> (i % 2 ? 0 : 4) & 0xF;

    if (digit > 9)
      return G_MAXUINT64;
    value = value * 10 + digit;
  }
  return value;
}

/* Twelve digits of national number, four of country, the data-block flag, five of reserved bits,
 * and a byte for the animal flag, which the document's example gives as 10. */
static gboolean
from_decimal (const guint8 bytes[12], TbFdxb *animal, GError **error)
{
  guint64 national = get_bcd (bytes, 0, 12), country = get_bcd (bytes, 12, 4);
  guint64 data_block = get_bcd (bytes, 16, 1), reserved = get_bcd (bytes, 17, 5);

  if (national > TB_FDXB_NATIONAL_MAX || country > TB_FDXB_COUNTRY_MAX || data_block > 1 ||
      reserved > 0x3FFF)
    return tb_fail (
        error, TB_ERROR_VERIFY,
        _ ("The reader gave a number that no animal tag can hold; read the tag again."));
  *animal = (TbFdxb){ .national = national,
                      .country = country,
                      .data_block = data_block,
                      .reserved = reserved,
                      .animal = bytes[11] != 0,
                      .detail = TB_FDXB_HAS_FLAGS };
  return TRUE;
}

/* The size of the data tells the mode. */
static gboolean
sight (const TbMessage *reply, TbSighting *sighting, GError **error)
{
  gsize size = 0;
  const guint8 *data = tb_message_bytes (reply, "data", &size);
  guint8 telegram[16];
  TbFdxb animal;
  gboolean sound;

  if (size == sizeof telegram) {
    for (gsize i = 0; i < size; i++)
      telegram[i] = tb_reverse_bits (data[i]);
    sound = tb_fdxb_from_telegram (telegram, &animal, error);
  } else if (size == 10) {
    sound = tb_fdxb_from_data (data, &animal, error);
  } else if (size == 12 || size == 13) {
    sound = from_decimal (data, &animal, error);
  } else {
    sound = tb_fail (error, TB_ERROR_NO_CARD,
                     _ ("The reader gave no whole ID; hold a tag close to it, and try again."));
  }
  if (sound)
    *sighting = tb_sighting_from_animal (&animal);
  return sound;
}

static gsize
report_payload (const TbSighting *sighting, guint8 *payload)
{
  tb_put_le (payload, 8, tb_fdxb_to_bits (&sighting->animal));
  tb_put_le (payload + 8, 2, tb_fdxb_crc (&sighting->animal));
  return 10;
}

static TbEffect
assess_password (const TbMessage *request, const char **consequence G_GNUC_UNUSED)
{
  return tb_message_number (request, "use-password") != 0 ? TB_EFFECT_ONCE : 0;
}

static TbEffect
assess_write_id (const TbMessage *request, const char **consequence)
{
  if (tb_message_number (request, "reserved") == 0)
    return assess_password (request, consequence);
  *consequence = N_ ("On a related reader, this reserved byte write-protects the tag for good.");
  return TB_EFFECT_IRREVERSIBLE | TB_EFFECT_ONCE;
}

static TbEffect
assess_write_block (const TbMessage *request, const char **consequence)
{
  gint64 block = tb_message_number (request, "block");

  if (block == 3 || (block >= 9 && block <= 13))
    return assess_password (request, consequence);
  *consequence = N_ ("Only blocks 3 and 9 to 13 hold user data; writing another can ruin the tag.");
  return TB_EFFECT_FORBIDDEN;
}

/* clang-format off */
#define LOGIN CHOICE ("use-password", N_ ("Use a password"), \
    CHOICES ({ "no", N_ ("No password"), 0 }, { "yes", N_ ("With password"), 1 }), PRESET (0)), \
  BYTES ("password", N_ ("Password"), 4, SECRET, PRESET (0))

static const TbCommand commands[] = {
  COMMAND (0xA7, "read-id", N_ ("Tag"), N_ ("Read ID"), N_ ("Reads the animal tag in the field, as decimal digits, as its whole telegram, or as its data bits and CRC."),
           SENDS (CHOICE ("mode", N_ ("Mode"), CHOICES ({ "decimal", N_ ("Decimal"), 0 }, { "telegram", N_ ("Telegram"), 1 },
                                                        { "data", N_ ("Data and CRC"), 2 }), PRESET (1))),
           GETS (REST ("data", N_ ("Data"), 0, 16)), .sight = sight),
  COMMAND (0xA8, "write-id", N_ ("Tag"), N_ ("Write ID"), N_ ("Writes the 128 bits of a telegram, the first on the air highest."),
           CHANGES, .timeout_ms = 2000, .assess = assess_write_id,
           SENDS (LOGIN, CONSTANT ("reserved", N_ ("Reserved"), 0), BYTES ("telegram", N_ ("Telegram"), 16))),
  COMMAND (0xB1, "read-block", N_ ("Tag"), N_ ("Read block"), N_ ("Reads block 1 (the UID), 3, or 9 to 13. Some readers may need the suffix 01."),
           .assess = assess_password,
           SENDS (NUMBER ("block", N_ ("Block"), 1, 1, 13), LOGIN, REST ("suffix", N_ ("Suffix"), 0, 1)),
           GETS (BYTES ("data", N_ ("Data"), 4))),
  COMMAND (0xB2, "write-block", N_ ("Tag"), N_ ("Write block"), N_ ("Writes block 3, or 9 to 13."),
           CHANGES, .assess = assess_write_block,
           SENDS (NUMBER ("block", N_ ("Block"), 1, 3, 13), LOGIN, BYTES ("data", N_ ("Data"), 4))),
  { 0 },
};
/* clang-format on */

static const TbFraming framing = {
  .code_size = 1,
  .payload_max = 255,
  .match = match,
  .checksum = checksum,
  .guess_direction = guess_direction,
  .open = open_frame,
  .wrap = wrap,
  .report = commands,
  .report_payload = report_payload,
};

const TbProtocol tb_protocol_rw134 = {
  .name = "rw134",
  .label = N_ ("134K-RW animal tag writer"),
  .baud = 9600,
  .bauds = (const guint[]){ 9600, 115200, 19200, 38400, 57600, 0 },
  .addressed = TRUE,
  .address = 1,
  .timeout_ms = 1000,
  .probe = "read-id",
  .commands = commands,
  .statuses = (const TbStatus[]){ { 0 } }, /* the document gives none */
  .framing = &framing,
};
