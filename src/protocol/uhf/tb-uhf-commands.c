/* The commands of the UHF reader's document. */
#include "protocol/uhf/tb-uhf.h"

static gboolean
sight (const TbMessage *reply, TbSighting *sighting, GError **error G_GNUC_UNUSED)
{
  gsize size = 0;
  const guint8 *epc = tb_message_bytes (reply, "epc", &size);

  *sighting = tb_sighting_make (TB_CARD_GEN2, epc, size);
  sighting->antenna = tb_message_number (reply, "antenna");
  return TRUE;
}

/* clang-format off */
static const TbChoice areas[] = {
  { "user", N_ ("User"), 0 }, { "tid", N_ ("TID"), 1 }, { "epc", N_ ("EPC"), 2 },
  { "access", N_ ("Access password"), 3 }, { "kill", N_ ("Kill password"), 4 }, { "all", N_ ("All"), 5 }, { 0 },
};
static const TbChoice rates[] = {
  { "9600", "9600", 0 }, { "19200", "19200", 1 }, { "38400", "38400", 2 }, { "57600", "57600", 3 },
  { "115200", "115200", 4 }, { 0 },
};

#define TAG N_ ("Tag")
#define READER N_ ("Reader")
#define PARAMETERS N_ ("Parameters")

#define ANTENNA U8 ("antenna", N_ ("Antenna"))
#define PASSWORD BYTES ("password", N_ ("Password"), 4, SECRET)
#define WORDS(most) NUMBER ("words", N_ ("Words"), 1, 1, most)
#define RANGE(most) GEN2_BANK, U8 ("address", N_ ("Address")), WORDS (most)
#define DATA(most) REST ("data", N_ ("Data"), 2, (most) * 2, COUNTED ("words", 2))
#define TAG_COUNT U8 ("count", N_ ("Tag records"))
#define PARAMETER NUMBER ("address", N_ ("Address"), 2, 0, 0xFFFF)
#define PARAMETER_RANGE NUMBER ("count", N_ ("Count"), 1, 1, 249), PARAMETER
#define VALUES REST ("values", N_ ("Values"), 1, 249, COUNTED ("count", 1))

const TbCommand tb_uhf_record = {
  .name = "record", .label = N_ ("Report"), GETS (BYTES ("epc", N_ ("EPC"), 12), ANTENNA), .sight = sight,
};

const TbCommand tb_uhf_commands[] = {
  COMMAND (0x82, "identify", TAG, N_ ("Identify"), N_ ("Gives the EPC of one tag in the field."),
           GETS (ANTENNA, REST ("epc", N_ ("EPC"), 2, TB_UID_MAX)), .sight = sight),
  COMMAND (0x80, "read", TAG, N_ ("Read words"), N_ ("Reads words of a bank, from whichever tag answers."),
           SENDS (RANGE (124)), GETS (RANGE (124), DATA (124))),
  COMMAND (0x81, "write", TAG, N_ ("Write"), N_ ("Writes one word, or up to eight as a block, which most tags refuse. In the EPC bank, only words 2 to 7."),
           CHANGES, SENDS (CHOICE ("mode", N_ ("Mode"), CHOICES ({ "word", N_ ("One word"), 0 }, { "block", N_ ("Block write"), 1 }), PRESET (0)),
                           RANGE (8), DATA (8))),
  COMMAND (0xAB, "write-words", TAG, N_ ("Write words"), N_ ("Writes up to eight words. In the EPC bank, only words 2 to 7."),
           CHANGES, SENDS (RANGE (8), DATA (8))),
  COMMAND (0x9C, "quick-write", TAG, N_ ("Quick write"), N_ ("Writes words of the EPC. The vendor does not say clearly which."),
           CHANGES, SENDS (WORDS (6), DATA (6))),
  COMMAND (0xA5, "lock", TAG, N_ ("Lock"), N_ ("Locks a bank or password, with the access password. It can be unlocked again."),
           .effect = TB_EFFECT_CHANGES | TB_EFFECT_ONCE, SENDS (PASSWORD, CHOICE ("area", N_ ("Area"), areas))),
  COMMAND (0xA6, "unlock", TAG, N_ ("Unlock"), N_ ("Unlocks a bank or password, with the access password."),
           .effect = TB_EFFECT_CHANGES | TB_EFFECT_ONCE, SENDS (PASSWORD, CHOICE ("area", N_ ("Area"), areas))),
  COMMAND (0x86, "kill", TAG, N_ ("Kill"), N_ ("Destroys the tag. Its kill password must not be zero."),
           IRREVERSIBLE (N_ ("The tag will never answer again.")), SENDS (CONSTANT ("reserved", N_ ("Reserved"), 0), PASSWORD)),
  COMMAND (0x99, "initialise", TAG, N_ ("Initialise tag"), N_ ("Initialises the tag. The vendor does not say what this writes."),
           IRREVERSIBLE (N_ ("The tag’s EPC and data may be lost."))),
  COMMAND (0xAA, "tid-by-epc", TAG, N_ ("TID by EPC"), N_ ("Reads the first eight TID bytes of the tag with this EPC."),
           SENDS (BYTES ("epc", N_ ("EPC"), 12)), GETS (U8 ("lead", N_ ("Undocumented byte"), PRESET (0)), BYTES ("tid", N_ ("TID"), 8))),
  COMMAND (0xFC, "identify-again", TAG, N_ ("Identify again"), N_ ("In multi-tag mode, starts a new round."), STATE),
  COMMAND (0xA6, "fetch", TAG, N_ ("Fetch tags"), N_ ("In multi-tag mode, gives a count, and then that many tag records."),
           STATE, GETS (TAG_COUNT)),
  COMMAND (0xFF, "fetch-again", TAG, N_ ("Fetch tags again"), N_ ("In multi-tag mode, sends the count and the tag records once more."),
           GETS (TAG_COUNT)),
  COMMAND (0xA8, "stop-reading", READER, N_ ("Stop reading"), N_ ("Stops the stream of tag records, until a reset."), STATE),
  COMMAND (0x6A, "version", READER, N_ ("Firmware version"), N_ ("Gives the reader’s firmware version."),
           GETS (BYTES ("version", N_ ("Version"), 2))),
  COMMAND (0x65, "reset", READER, N_ ("Reset"), N_ ("Restarts the reader, which then uses its stored parameters."),
           .effect = TB_EFFECT_STATE | TB_EFFECT_ONCE),
  COMMAND (0xB0, "buzzer", READER, N_ ("Buzzer"), N_ ("Switches the beep at each read, or beeps once."), STATE,
           SENDS (CHOICE ("state", N_ ("State"), CHOICES ({ "off", N_ ("Off"), 0 }, { "on", N_ ("On"), 1 }, { "beep", N_ ("Beep once"), 2 })))),
  COMMAND (0xB1, "relay", READER, N_ ("Relay"), N_ ("Switches the relay."), STATE,
           SENDS (CHOICE ("state", N_ ("State"), CHOICES ({ "off", N_ ("Off"), 0 }, { "on", N_ ("On"), 1 })))),
  COMMAND (0xA9, "set-baud", READER, N_ ("Set rate"), N_ ("Changes the serial rate. The reply still comes at the old one."),
           .effect = TB_EFFECT_STATE | TB_EFFECT_ONCE, SENDS (CHOICE ("rate", N_ ("Rate"), rates))),
  COMMAND (0x50, "stop-working", PARAMETERS, N_ ("Stop working"), N_ ("Stops the reader’s own work, before parameters are set."), STATE),
  COMMAND (0x61, "get-parameter", PARAMETERS, N_ ("Get parameter"), N_ ("Reads one stored parameter."),
           SENDS (PARAMETER), GETS (PARAMETER, U8 ("value", N_ ("Value")))),
  COMMAND (0x63, "get-parameters", PARAMETERS, N_ ("Get parameters"), N_ ("Reads a run of stored parameters."),
           SENDS (PARAMETER_RANGE), GETS (PARAMETER_RANGE, VALUES)),
  COMMAND (0x60, "set-parameter", PARAMETERS, N_ ("Set parameter"), N_ ("Stores one parameter. It takes effect after a reset."),
           CHANGES, SENDS (PARAMETER, U8 ("value", N_ ("Value")))),
  COMMAND (0x62, "set-parameters", PARAMETERS, N_ ("Set parameters"), N_ ("Stores a run of parameters. They take effect after a reset."),
           CHANGES, SENDS (PARAMETER_RANGE, VALUES)),
  { 0 },
};
/* clang-format on */
