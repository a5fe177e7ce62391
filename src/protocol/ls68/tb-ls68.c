/* The LS68's framing and status codes: 55 55 00 address length16 (command16 | status) data XOR. */
#include "protocol/ls68/tb-ls68.h"

#include "core/tb-bytes.h"
#include "core/tb-checksum.h"

#define HEADER 6
#define PAYLOAD_MAX 512

static TbMatch
match (const TbProtocol *protocol G_GNUC_UNUSED, const guint8 *bytes, gsize size, gsize *frame_size)
{
  if (bytes[0] != 0x55 || (size > 1 && bytes[1] != 0x55) || (size > 2 && bytes[2] != 0x00))
    return TB_MATCH_NO;
  if (size < HEADER)
    return TB_MATCH_MORE;

  gsize length = bytes[4] << 8 | bytes[5];

  if (length < 2 || length > PAYLOAD_MAX + 3)
    return TB_MATCH_NO;
  *frame_size = HEADER + length;
  if (size < *frame_size)
    return TB_MATCH_MORE;
  return tb_checksum_xor (bytes, *frame_size) == 0 ? TB_MATCH_FRAME : TB_MATCH_BAD;
}

static guint8
checksum (const guint8 *frame, gsize size, gsize *offset)
{
  *offset = size - 1;
  return tb_checksum_xor (frame, size - 1);
}

/* No command code starts with 00, and no documented refusal carries data. */
static TbDirection
guess_direction (const TbProtocol *protocol, const guint8 *frame, gsize size)
{
  if (frame[HEADER] == 0 || size < HEADER + 3)
    return TB_RX;
  for (const TbCommand *command = protocol->commands; command->name != NULL; command++)
    if (command->code == tb_get_be (frame + HEADER, 2))
      return TB_TX;
  return TB_RX;
}

static void
open_frame (TbMessage *message, const TbMessage *request G_GNUC_UNUSED)
{
  tb_message_add_part (message, TB_PART_FRAMING, NULL, 3);
  tb_message_add_part (message, TB_PART_ADDRESS, NULL, 1);
  tb_message_add_part (message, TB_PART_LENGTH, NULL, 2);
  message->address = message->bytes[3];
  if (message->role != TB_ROLE_REQUEST) {
    message->status = message->bytes[HEADER];
    tb_message_add_part (message, TB_PART_STATUS, NULL, 1);
  } else if (message->size >= HEADER + 3) {
    message->code = tb_get_be (message->bytes + HEADER, 2);
    tb_message_add_part (message, TB_PART_COMMAND, NULL, 2);
  }
}

static gsize
wrap (const TbProtocol *protocol G_GNUC_UNUSED, const TbEnvelope *envelope, const guint8 *payload,
      gsize size, guint8 *frame)
{
  gsize lead = envelope->role == TB_ROLE_REQUEST ? 2 : 1;

  tb_put_be (frame, 4, 0x55550000 | envelope->address);
  tb_put_be (frame + 4, 2, lead + size + 1);
  tb_put_be (frame + HEADER, lead, lead == 2 ? envelope->code : envelope->status);
  memcpy (frame + HEADER + lead, payload, size);
  return HEADER + lead + size + 1;
}

#define MOVE_THE_CARD N_ ("move the card a little, and try again")

/* clang-format off */
static const TbStatus statuses[] = {
  { 0x01, TB_ERROR_NO_CARD, N_ ("No card in the field"), N_ ("hold one 1 to 3 cm above the antenna") },
  { 0x03, TB_ERROR_REFUSED, N_ ("The card’s answer had a wrong CRC"), MOVE_THE_CARD },
  { 0x06, TB_ERROR_AUTH, N_ ("The card refused the key"), N_ ("check the key and its type, and select the card again") },
  { 0x08, TB_ERROR_REFUSED, N_ ("The write was not coded correctly"), MOVE_THE_CARD },
  { 0x0B, TB_ERROR_AUTH, N_ ("The sector is not authenticated"), N_ ("authenticate to this block’s own sector first") },
  { 0x0C, TB_ERROR_REFUSED, N_ ("The card’s answer had a wrong number of bits"), MOVE_THE_CARD },
  { 0x0D, TB_ERROR_REFUSED, N_ ("The card’s answer was garbled"), N_ ("centre the card, away from metal and magnets") },
  { 0x19, TB_ERROR_MANY_CARDS, N_ ("Several cards answered at once"), N_ ("leave one on the reader, or use anticollision") },
  { 0x1D, TB_ERROR_NO_CARD, N_ ("The card did not answer in time"), MOVE_THE_CARD },
  { 0x3B, TB_ERROR_REFUSED, N_ ("The exchange with the card failed"), N_ ("check that the card is sound, of the right type, and allows this") },
  { 0x3C, TB_ERROR_REFUSED, N_ ("The reader has a fault"), N_ ("switch it off and on again") },
  { 0x3D, TB_ERROR_REFUSED, N_ ("The reader does not have this command"), N_ ("check the command code and the reader’s model") },
  { 0x3E, TB_ERROR_REFUSED, N_ ("An argument is wrong"), N_ ("check the command’s arguments") },
  { 0x3F, TB_ERROR_REFUSED, N_ ("The CPU card is already active"), N_ ("deactivate it first, or switch the antennas off") },
  { 0x40, TB_ERROR_REFUSED, N_ ("The CPU card is not active"), N_ ("activate it first") },
  { 0x41, TB_ERROR_REFUSED, N_ ("The card does not have this command"), N_ ("use a card of the right type") },
  { 0x47, TB_ERROR_NO_CARD, N_ ("No tag answered"), N_ ("hold exactly one tag near the antenna") },
  { 0x48, TB_ERROR_REFUSED, N_ ("The address is past the end of the bank"), N_ ("use a lower address or fewer words") },
  { 0x49, TB_ERROR_AUTH, N_ ("The bank is locked"), N_ ("give the access password") },
  { 0x4A, TB_ERROR_REFUSED, N_ ("The tag has too little power"), N_ ("bring it nearer to the antenna") },
  { 0x4B, TB_ERROR_REFUSED, N_ ("The tag reported an error"), N_ ("check the password and the address, and try again") },
  { 0 },
};
/* clang-format on */

static const TbFraming framing = {
  .code_size = 2,
  .payload_max = PAYLOAD_MAX,
  .match = match,
  .checksum = checksum,
  .guess_direction = guess_direction,
  .open = open_frame,
  .wrap = wrap,
  .report = &tb_ls68_report,
  .report_payload = tb_ls68_report_payload,
  .bare_report = tb_ls68_bare_report,
};

const TbProtocol tb_protocol_ls68 = {
  .name = "ls68",
  .label = N_ ("LS68"),
  .baud = 57600,
  .bauds = (const guint[]){ 57600, 9600, 115200, 38400, 19200, 4800, 2400, 0 },
  .addressed = TRUE,
  .timeout_ms = 1000,
  .probe = "serial-number",
  .fence = "serial-number",
  .commands = tb_ls68_commands,
  .statuses = statuses,
  .framing = &framing,
};
