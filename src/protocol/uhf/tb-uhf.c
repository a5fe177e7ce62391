/* The UHF reader's framing: (A0 | E0 | E4) length command device data sum, and the tag record,
 * 00 device EPC antenna sum FF. */
#include "protocol/uhf/tb-uhf.h"

#include "core/tb-checksum.h"

#define REQUEST 0xA0
#define INFORMATION 0xE0
#define COMPLETION 0xE4
#define RECORD_SIZE 17
#define EPC_SIZE 12
#define ANTENNA_MAX 15

static gboolean
is_code (guint8 code)
{
  for (const TbCommand *command = tb_uhf_commands; command->name != NULL; command++)
    if (command->code == code)
      return TRUE;
  return FALSE;
}

static guint8
checksum (const guint8 *frame, gsize size, gsize *offset)
{
  *offset = frame[0] == 0 ? size - 2 : size - 1;
  return tb_checksum_negated_sum (frame, *offset);
}

static TbMatch
match_record (const guint8 *bytes, gsize size, gsize *frame_size)
{
  if (size < RECORD_SIZE)
    return TB_MATCH_MORE;
  if (bytes[RECORD_SIZE - 1] != 0xFF || bytes[2 + EPC_SIZE] > ANTENNA_MAX)
    return TB_MATCH_NO;
  *frame_size = RECORD_SIZE;
  return tb_checksum_negated_sum (bytes, RECORD_SIZE - 1) == 0 ? TB_MATCH_WEAK : TB_MATCH_BAD;
}

static TbMatch
match (const TbProtocol *protocol G_GNUC_UNUSED, const guint8 *bytes, gsize size, gsize *frame_size)
{
  if (bytes[0] == 0)
    return match_record (bytes, size, frame_size);
  if (bytes[0] != REQUEST && bytes[0] != INFORMATION && bytes[0] != COMPLETION)
    return TB_MATCH_NO;
  if (size < 3)
    return TB_MATCH_MORE;

  /* With one start byte, much data looks like a frame. An unknown code passes only in a request or
   * its refusal, and only with the right checksum. */
  gboolean known = is_code (bytes[2]);

  if (bytes[1] < (bytes[0] == REQUEST ? 3 : 4) || (!known && bytes[0] != REQUEST && bytes[1] != 4))
    return TB_MATCH_NO;
  *frame_size = bytes[1] + 2;
  if (size < *frame_size)
    return TB_MATCH_MORE;
  if (tb_checksum_negated_sum (bytes, *frame_size) == 0)
    return known ? TB_MATCH_FRAME : TB_MATCH_WEAK;
  return known ? TB_MATCH_BAD : TB_MATCH_NO;
}

static TbDirection
guess_direction (const TbProtocol *protocol G_GNUC_UNUSED, const guint8 *frame,
                 gsize size G_GNUC_UNUSED)
{
  return frame[0] == REQUEST ? TB_TX : TB_RX;
}

/* The fetch commands answer with a count where others have a status. A6 is also "unlock". */
static gboolean
carries_count (guint8 code, const TbMessage *request)
{
  return code == 0xFF || (code == 0xA6 && request != NULL && request->size == 5);
}

static void
open_frame (TbMessage *message, const TbMessage *request)
{
  const guint8 *bytes = message->bytes;

  tb_message_add_part (message, TB_PART_FRAMING, NULL, 1);
  if (bytes[0] == 0) {
    tb_message_add_part (message, TB_PART_ADDRESS, NULL, 1);
    message->address = bytes[1];
    message->role = TB_ROLE_REPORT;
    return;
  }
  tb_message_add_part (message, TB_PART_LENGTH, NULL, 1);
  tb_message_add_part (message, TB_PART_COMMAND, NULL, 1);
  tb_message_add_part (message, TB_PART_ADDRESS, NULL, 1);
  message->code = bytes[2];
  message->address = bytes[3];
  if (message->role != TB_ROLE_REQUEST && bytes[1] == 4 && !carries_count (bytes[2], request)) {
    message->status = bytes[4];
    tb_message_add_part (message, TB_PART_STATUS, NULL, 1);
  }
}

static guint8
start_byte (const TbEnvelope *envelope, gsize size)
{
  /* The document acknowledges these with an information frame. */
  static const guint8 informing[] = { 0x81, 0x9C, 0xA8, 0xAB, 0xFC, 0xFF };

  if (envelope->role == TB_ROLE_REQUEST)
    return REQUEST;
  return size > 1 || memchr (informing, envelope->code, sizeof informing) ? INFORMATION
                                                                          : COMPLETION;
}

static gsize
wrap (const TbProtocol *protocol G_GNUC_UNUSED, const TbEnvelope *envelope, const guint8 *payload,
      gsize size, guint8 *frame)
{
  if (envelope->role == TB_ROLE_REPORT) {
    frame[0] = 0;
    frame[1] = envelope->address;
    memcpy (frame + 2, payload, EPC_SIZE + 1);
    frame[RECORD_SIZE - 1] = 0xFF;
    return RECORD_SIZE;
  }
  if (envelope->role == TB_ROLE_REPLY && size == 0) {
    payload = &envelope->status;
    size = 1;
  }
  frame[0] = start_byte (envelope, size);
  frame[1] = size + 3;
  frame[2] = envelope->code;
  frame[3] = envelope->address;
  memcpy (frame + 4, payload, size);
  return size + 5;
}

static gsize
report_payload (const TbSighting *sighting, guint8 *payload)
{
  memset (payload, 0, EPC_SIZE);
  memcpy (payload, sighting->id, MIN (sighting->id_size, EPC_SIZE));
  payload[EPC_SIZE] = sighting->antenna >= 0 ? sighting->antenna : 1;
  return EPC_SIZE + 1;
}

/* clang-format off */
static const TbStatus statuses[] = {
  { 0x01, TB_ERROR_REFUSED, N_ ("The command failed"), N_ ("check the command’s arguments") },
  { 0x02, TB_ERROR_REFUSED, N_ ("The reader found a wrong checksum"), N_ ("check the cable and the rate, and try again") },
  { 0x05, TB_ERROR_NO_CARD, N_ ("No tag answered, or the tag refused"), N_ ("hold one tag near the antenna, and check the address and locks") },
  { 0x10, TB_ERROR_REFUSED, N_ ("The reader does not have this command"), N_ ("check the command code and the reader’s model") },
  { 0 },
};
/* clang-format on */

static const TbFraming framing = {
  .code_size = 1,
  .payload_max = 252,
  .replies_name_command = TRUE,
  .match = match,
  .checksum = checksum,
  .guess_direction = guess_direction,
  .open = open_frame,
  .wrap = wrap,
  .report = &tb_uhf_record,
  .report_payload = report_payload,
};

const TbProtocol tb_protocol_uhf = {
  .name = "uhf",
  .label = N_ ("UHF reader"),
  .baud = 9600,
  .bauds = (const guint[]){ 9600, 115200, 57600, 38400, 19200, 0 },
  .addressed = TRUE,
  .timeout_ms = 1000,
  .probe = "version",
  .fence = "version",
  .commands = tb_uhf_commands,
  .statuses = statuses,
  .framing = &framing,
};
