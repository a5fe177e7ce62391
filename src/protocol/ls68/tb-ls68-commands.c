/* The 72 commands of the LS68's document, in the order of its section 8. */
#include "protocol/ls68/tb-ls68.h"

/* clang-format off */
static const TbChoice rates[] = {
  { "2400", "2400", 1 }, { "4800", "4800", 2 }, { "9600", "9600", 3 }, { "19200", "19200", 4 },
  { "38400", "38400", 5 }, { "57600", "57600", 6 }, { "115200", "115200", 7 }, { 0 },
};
static const TbChoice request_modes[] = {
  { "wake-up", N_ ("Wake-up"), 0x52 }, { "standard", N_ ("Standard"), 0x26 }, { 0 },
};
static const TbChoice levels[] = {
  { "1", N_ ("Cascade level 1"), 0x93 }, { "2", N_ ("Cascade level 2"), 0x95 },
  { "3", N_ ("Cascade level 3"), 0x97 }, { 0 },
};
static const TbChoice addressings[] = {
  { "relative", N_ ("Relative"), 0 }, { "absolute", N_ ("Absolute"), 1 }, { 0 },
};
static const TbChoice key_types[] = { { "a", N_ ("Key A"), 0x60 }, { "b", N_ ("Key B"), 0x61 }, { 0 } };
static const TbChoice icode_modes[] = {
  { "addressed", N_ ("Addressed"), 2 }, { "selected", N_ ("Selected"), 1 }, { 0 },
};

#define READER N_ ("Reader")
#define TYPE_A N_ ("ISO 14443A")
#define M1 N_ ("M1")
#define NTAG N_ ("NTAG")
#define CPU N_ ("CPU card")
#define TYPE_B N_ ("ISO 14443B")
#define SRI N_ ("SRI512")
#define ICODE N_ ("ICODE2")
#define LF N_ ("125 kHz")
#define UHF N_ ("UHF")

#define DATA(bytes, ...) BYTES ("data", N_ ("Data"), bytes, __VA_ARGS__)
#define COUNTED_DATA(most, count, unit) REST ("data", N_ ("Data"), 1, most, COUNTED (count, unit))
#define BLOCK U8 ("block", N_ ("Block"))
#define PASSWORD BYTES ("password", N_ ("Password"), 4, SECRET)
#define REQUEST_MODE CHOICE ("mode", N_ ("Request"), request_modes, PRESET (0x52))
#define LEVEL CHOICE ("level", N_ ("Cascade level"), levels, PRESET (0x93))
#define EEPROM_RANGE NUMBER ("address", N_ ("Address"), 2, 0, 0x7F), NUMBER ("length", N_ ("Length"), 1, 1, 128)
#define M1_BLOCK CHOICE ("addressing", N_ ("Addressing"), addressings, PRESET (0)), \
  NUMBER ("sector", N_ ("Sector"), 1, 0, 39, PRESET (0)), BLOCK
#define M1_KEY CHOICE ("key-type", N_ ("Key type"), key_types, PRESET (0x60)), \
  BYTES ("key", N_ ("Key"), 6, SECRET, PRESET (0xFF))
#define MONEY(id, text, low) FIELD (id, text, TB_FIELD_SIGNED_LE, 4, .min = (low), .max = G_MAXINT32)
#define STATUS_WORD BYTES ("sw", N_ ("Status word"), 2)
#define CHIP_ID U8 ("chip-id", N_ ("Chip ID"))
#define LONG_UID(...) FIELD ("uid", N_ ("UID"), TB_FIELD_REVERSED, 8, __VA_ARGS__)
#define ICODE_CARD CHOICE ("mode", N_ ("Mode"), icode_modes, PRESET (2)), LONG_UID (WHEN ("mode", 2))
#define ICODE_COUNT(most) NUMBER ("count", N_ ("Count"), 1, 1, most, PRESET (1))
#define INNER(code) CONSTANT ("inner-code", N_ ("Inner code"), code)
#define UHF_RANGE GEN2_BANK, NUMBER ("address", N_ ("Address"), 2, 0, 16384), NUMBER ("words", N_ ("Words"), 1, 1, 32)
#define UNDOCUMENTED .undocumented = TRUE, .effect = TB_EFFECT_STATE | TB_EFFECT_ONCE, \
  SENDS (REST ("arguments", N_ ("Arguments"), 0, 255)), GETS (REST ("data", N_ ("Data"), 0, 255))
#define NO_EXAMPLE N_ ("The vendor names this command and gives no frame for it. A wrong one may hang the reader.")

const TbCommand tb_ls68_commands[] = {
  COMMAND (0x0101, "auto-scan-on", READER, N_ ("Auto-scan on"),
           N_ ("Looks for cards all the time, and reports each unasked. This is the state at power-up."), STATE),
  COMMAND (0x0102, "last-card", READER, N_ ("Last card seen"),
           N_ ("Gives the type and UID of the card that auto-scan found last."),
           GETS (TYPE_AND_UID), .sight = tb_ls68_sight_typed),
  COMMAND (0x0103, "auto-scan-off", READER, N_ ("Auto-scan off"),
           N_ ("Stops auto-scan. Card commands work only while it is off."), STATE),
  COMMAND (0x0104, "buzzer-on", READER, N_ ("Buzzer on"), N_ ("Lets the buzzer sound."), STATE),
  COMMAND (0x0105, "buzzer-off", READER, N_ ("Buzzer off"), N_ ("Silences the buzzer."), STATE),
  COMMAND (0x0106, "antennas-off", READER, N_ ("Antennas off"),
           N_ ("Cuts the cards’ power until the next card command, which resets them."), STATE,
           SENDS (CONSTANT ("reserved", N_ ("Reserved"), 0))),
  COMMAND (0x0107, "eeprom-read", READER, N_ ("Read EEPROM"), N_ ("Reads the reader chip’s own memory, 0000 to 007F."),
           SENDS (EEPROM_RANGE), GETS (COUNTED_DATA (128, "length", 1))),
  COMMAND (0x0108, "eeprom-write", READER, N_ ("Write EEPROM"), N_ ("Writes the reader chip’s own memory. Only 0030 to 007F is safe."),
           CHANGES, SENDS (EEPROM_RANGE, COUNTED_DATA (128, "length", 1)), .assess = tb_ls68_assess_eeprom_write),
  COMMAND (0x0109, "scan", READER, N_ ("Scan once"), N_ ("Looks once for a card of any type."),
           GETS (TYPE_AND_UID), .sight = tb_ls68_sight_typed),
  COMMAND (0xBD01, "set-baud", READER, N_ ("Set rate"), N_ ("Changes the serial rate until power-off. It does nothing over USB."),
           .effect = TB_EFFECT_STATE | TB_EFFECT_ONCE, SENDS (CHOICE ("rate", N_ ("Rate"), rates))),
  COMMAND (0x0A01, "serial-number", READER, N_ ("Reader serial number"), N_ ("Gives the reader’s own serial number."),
           GETS (BYTES ("serial", N_ ("Serial number"), 4))),

  COMMAND (0x0201, "a-request", TYPE_A, N_ ("Request"), N_ ("Asks for a card, and gives its ATQA. Wake-up also reaches a halted card."),
           STATE, SENDS (REQUEST_MODE), GETS (BYTES ("atqa", N_ ("ATQA"), 2))),
  COMMAND (0x0202, "a-anticollision", TYPE_A, N_ ("Anticollision"), N_ ("Gives four UID bytes. If the first is 88, the UID goes on at the next level."),
           STATE, SENDS (LEVEL), GETS (BYTES ("uid", N_ ("UID"), 4))),
  COMMAND (0x0203, "a-select", TYPE_A, N_ ("Select"), N_ ("Selects the card that anticollision found at this level, and gives its SAK."),
           STATE, SENDS (LEVEL), GETS (BYTES ("sak", N_ ("SAK"), 1))),
  COMMAND (0x0204, "a-find", TYPE_A, N_ ("Find card"), N_ ("Request, anticollision and select in one step."),
           STATE, GETS (REST ("uid", N_ ("UID"), 4, 10)),
           .is_plausible = tb_ls68_could_be_uid),
  COMMAND (0x0205, "a-halt", TYPE_A, N_ ("Halt"), N_ ("Puts the selected card to sleep until a wake-up request."), STATE),

  COMMAND (0x0301, "m1-authenticate", M1, N_ ("Authenticate"), N_ ("Opens a sector with a key. After a refusal the card must be selected again."),
           STATE, SENDS (M1_BLOCK, M1_KEY)),
  COMMAND (0x0302, "m1-read", M1, N_ ("Read block"), N_ ("Reads 16 bytes from the open sector."),
           SENDS (M1_BLOCK), GETS (DATA (16))),
  COMMAND (0x0303, "m1-write", M1, N_ ("Write block"), N_ ("Writes 16 bytes to the open sector."),
           CHANGES, SENDS (M1_BLOCK, DATA (16)), .assess = tb_ls68_assess_m1),
  COMMAND (0x0304, "m1-wallet-init", M1, N_ ("Initialise wallet"), N_ ("Makes a block a wallet with this balance."),
           CHANGES, SENDS (M1_BLOCK, MONEY ("amount", N_ ("Amount"), G_MININT32)), .assess = tb_ls68_assess_wallet),
  COMMAND (0x0305, "m1-wallet-balance", M1, N_ ("Wallet balance"), N_ ("Reads a wallet."),
           SENDS (M1_BLOCK), GETS (MONEY ("balance", N_ ("Balance"), G_MININT32))),
  COMMAND (0x0306, "m1-wallet-change", M1, N_ ("Change wallet"), N_ ("Adds to a wallet, or subtracts from it."),
           .effect = TB_EFFECT_CHANGES | TB_EFFECT_ONCE, .assess = tb_ls68_assess_wallet,
           SENDS (CHOICE ("operation", N_ ("Operation"), CHOICES ({ "add", N_ ("Add"), 1 }, { "subtract", N_ ("Subtract"), 2 })),
                  M1_BLOCK, MONEY ("amount", N_ ("Amount"), 0))),
  COMMAND (0x0307, "m1-compound", M1, N_ ("Authenticate and read or write"), N_ ("Opens a sector, and reads or writes one of its blocks, in one step."),
           STATE, .assess = tb_ls68_assess_m1,
           SENDS (CHOICE ("operation", N_ ("Operation"), CHOICES ({ "read", N_ ("Read"), 0 }, { "write", N_ ("Write"), 1 }), PRESET (0)),
                  M1_BLOCK, M1_KEY, DATA (16, WHEN ("operation", 1))),
           GETS (DATA (16, WHEN ("operation", 0)))),

  COMMAND (0x0401, "ntag-authenticate", NTAG, N_ ("Authenticate"), N_ ("Gives an NTAG21x its password. The tag may count wrong ones."),
           .effect = TB_EFFECT_STATE | TB_EFFECT_ONCE, SENDS (PASSWORD), GETS (BYTES ("pack", N_ ("PACK"), 2, SECRET))),
  COMMAND (0x0402, "ntag-version", NTAG, N_ ("Chip version"), N_ ("Gives an NTAG21x’s maker, type and size."),
           GETS (BYTES ("version", N_ ("Version"), 8)),
           .is_plausible = tb_ls68_could_be_version),
  COMMAND (0x0403, "ntag-counter", NTAG, N_ ("Read counter"), NO_EXAMPLE, UNDOCUMENTED),
  COMMAND (0x0404, "ntag-signature", NTAG, N_ ("Read signature"), N_ ("Gives an NTAG21x’s originality signature."),
           GETS (BYTES ("signature", N_ ("Signature"), 32))),
  COMMAND (0x0405, "ntag-read", NTAG, N_ ("Read pages"), N_ ("Reads four pages. Past the end, it goes on from page 0."),
           SENDS (U8 ("page", N_ ("Page"))), GETS (DATA (16))),
  COMMAND (0x0406, "ntag-write", NTAG, N_ ("Write page"), N_ ("Writes one page."),
           CHANGES, SENDS (U8 ("page", N_ ("Page")), DATA (4)), .assess = tb_ls68_assess_ntag_write),
  COMMAND (0x0407, "ntag-set-password", NTAG, N_ ("Set password"), N_ ("Changes an NTAG21x’s password, and the first page that it guards. Read the configuration back to see what is guarded."),
           IRREVERSIBLE (N_ ("The password changes. It cannot be read back: without it, the guarded pages are lost.")),
           SENDS (BYTES ("old-password", N_ ("Old password"), 4, SECRET), BYTES ("new-password", N_ ("New password"), 4, SECRET),
                  U8 ("page", N_ ("Page")))),

  COMMAND (0x0701, "cpu-activate", CPU, N_ ("Activate"), N_ ("Finds a CPU card, readies it for APDUs, and gives its ATS. Deactivate it afterwards."),
           STATE, SENDS (REQUEST_MODE), GETS (REST ("ats", N_ ("ATS"), 1, 255)),
           .is_plausible = tb_ls68_could_be_ats),
  COMMAND (0x0702, "cpu-deactivate", CPU, N_ ("Deactivate"), N_ ("Ends the exchange of APDUs."), STATE),
  COMMAND (0x0703, "cpu-apdu", CPU, N_ ("Send APDU"), N_ ("Passes a command to the active card. The status word says how it went."),
           .effect = TB_EFFECT_CHANGES | TB_EFFECT_ONCE, .timeout_ms = 3000, SENDS (REST ("apdu", N_ ("APDU"), 4, 261)),
           GETS (REST ("data", N_ ("Data"), 0, 510), STATUS_WORD), .assess = tb_ls68_assess_apdu,
           .is_plausible = tb_ls68_could_be_answer),
  COMMAND (0x0704, "cpu-authenticate", CPU, N_ ("External authentication"), N_ ("Answers the card’s challenge with an 8- or 16-byte key. A wrong key uses up a try."),
           .effect = TB_EFFECT_STATE | TB_EFFECT_ONCE, .timeout_ms = 3000,
           SENDS (NUMBER ("key-length", N_ ("Key length"), 1, 8, 16), U8 ("key-id", N_ ("Key ID"), PRESET (0)),
                  REST ("key", N_ ("Key"), 8, 16, COUNTED ("key-length", 1), SECRET)),
           GETS (STATUS_WORD)),

  COMMAND (0x0801, "b-request", TYPE_B, N_ ("Request"), NO_EXAMPLE, UNDOCUMENTED),
  COMMAND (0x0802, "b-anticollision", TYPE_B, N_ ("Anticollision"), NO_EXAMPLE, UNDOCUMENTED),
  COMMAND (0x0803, "b-select", TYPE_B, N_ ("Select"), NO_EXAMPLE, UNDOCUMENTED),
  COMMAND (0x0804, "b-uid", TYPE_B, N_ ("Get UID"), NO_EXAMPLE, UNDOCUMENTED),
  COMMAND (0x0805, "b-find", TYPE_B, N_ ("Find card"), NO_EXAMPLE, UNDOCUMENTED),
  COMMAND (0x0806, "b-halt", TYPE_B, N_ ("Halt"), NO_EXAMPLE, UNDOCUMENTED),
  COMMAND (0x0807, "b-deselect", TYPE_B, N_ ("Deactivate"), NO_EXAMPLE, UNDOCUMENTED),
  COMMAND (0x0808, "resident-id", TYPE_B, N_ ("Resident ID serial number"), N_ ("Gives the chip serial number of a Chinese resident ID card."),
           GETS (BYTES ("uid", N_ ("UID"), 8)), .sight = tb_ls68_sight_resident_id),

  COMMAND (0x080A, "sri-initiate", SRI, N_ ("Initiate"), N_ ("Asks for a card, and gives its random chip ID. Several cards collide."),
           STATE, GETS (CHIP_ID)),
  COMMAND (0x080B, "sri-slot-0", SRI, N_ ("Anticollision, slot 0"), N_ ("Makes each card draw one of 16 slots, and hears the first slot."),
           STATE, GETS (CHIP_ID)),
  COMMAND (0x080C, "sri-slot", SRI, N_ ("Anticollision, slot N"), N_ ("Hears one of the later slots."),
           SENDS (NUMBER ("slot", N_ ("Slot"), 1, 1, 15)), GETS (CHIP_ID)),
  COMMAND (0x080E, "sri-select", SRI, N_ ("Select"), N_ ("Selects the card with this chip ID."),
           STATE, SENDS (CHIP_ID), GETS (CHIP_ID)),
  COMMAND (0x080F, "sri-uid", SRI, N_ ("Get UID"), N_ ("Gives the selected card’s UID."),
           GETS (LONG_UID ()), .sight = tb_ls68_sight_sri,
           .is_plausible = tb_ls68_could_be_sri_uid),
  COMMAND (0x0810, "sri-read", SRI, N_ ("Read block"), N_ ("Reads four bytes."), SENDS (BLOCK), GETS (DATA (4))),
  COMMAND (0x0811, "sri-write", SRI, N_ ("Write block"), N_ ("Writes four bytes. The card does not answer, so only reading back shows the result."),
           CHANGES, SENDS (BLOCK, DATA (4)), .assess = tb_ls68_assess_sri_write),
  COMMAND (0x0812, "sri-reset", SRI, N_ ("Reset"), N_ ("Returns the selected card to anticollision."), STATE),
  COMMAND (0x0813, "sri-completion", SRI, N_ ("Completion"), N_ ("Silences the selected card until it leaves the field."), STATE),

  COMMAND (0x0601, "icode-inventory", ICODE, N_ ("Inventory"), N_ ("Gives the DSFID and UID of a card in the field."),
           GETS (U8 ("dsfid", N_ ("DSFID")), LONG_UID ()), .sight = tb_ls68_sight_icode),
  COMMAND (0x0602, "icode-quiet", ICODE, N_ ("Stay quiet"), N_ ("Keeps a card out of inventories until it is reset."), STATE, SENDS (LONG_UID ())),
  COMMAND (0x0603, "icode-select", ICODE, N_ ("Select"), N_ ("Selects a card, so that later commands need no UID."), STATE, SENDS (LONG_UID ())),
  COMMAND (0x0604, "icode-reset", ICODE, N_ ("Reset"), N_ ("Ends a card’s quiet or selected state."), STATE, SENDS (ICODE_CARD)),
  COMMAND (0x0605, "icode-read", ICODE, N_ ("Read blocks"), N_ ("Reads up to 15 blocks of four bytes."),
           SENDS (ICODE_CARD, BLOCK, ICODE_COUNT (15)), GETS (COUNTED_DATA (60, "count", 4))),
  COMMAND (0x0606, "icode-write", ICODE, N_ ("Write block"), N_ ("Writes one block. The reader ignores the padding."),
           CHANGES, SENDS (ICODE_CARD, BLOCK, ICODE_COUNT (1), DATA (4), BYTES ("padding", N_ ("Padding"), 4, PRESET (0)))),
  COMMAND (0x0607, "icode-lock", ICODE, N_ ("Lock block"), N_ ("Makes a block read-only for good."),
           IRREVERSIBLE (N_ ("The block can never be written again.")), SENDS (ICODE_CARD, BLOCK)),
  COMMAND (0x0608, "icode-write-afi", ICODE, N_ ("Write AFI"), N_ ("Sets the application family byte."),
           CHANGES, SENDS (ICODE_CARD, U8 ("afi", N_ ("AFI")))),
  COMMAND (0x0609, "icode-lock-afi", ICODE, N_ ("Lock AFI"), N_ ("Makes the AFI read-only for good."),
           IRREVERSIBLE (N_ ("The AFI can never be written again.")), SENDS (ICODE_CARD)),
  COMMAND (0x060A, "icode-write-dsfid", ICODE, N_ ("Write DSFID"), N_ ("Sets the data format byte."),
           CHANGES, SENDS (ICODE_CARD, U8 ("dsfid", N_ ("DSFID")))),
  COMMAND (0x060B, "icode-lock-dsfid", ICODE, N_ ("Lock DSFID"), N_ ("Makes the DSFID read-only for good."),
           IRREVERSIBLE (N_ ("The DSFID can never be written again.")), SENDS (ICODE_CARD)),
  COMMAND (0x060C, "icode-info", ICODE, N_ ("System information"), N_ ("Gives the UID, and then DSFID, AFI, memory size and chip reference as the flags announce them."),
           SENDS (ICODE_CARD), GETS (U8 ("flags", N_ ("Flags")), LONG_UID (), REST ("info", N_ ("Information"), 0, 6)),
           .is_plausible = tb_ls68_could_be_icode_info),
  COMMAND (0x060D, "icode-security", ICODE, N_ ("Block security"), N_ ("Gives a byte for each block: 01 where it is locked."),
           SENDS (ICODE_CARD, BLOCK, ICODE_COUNT (15)), GETS (REST ("locks", N_ ("Locks"), 1, 15, COUNTED ("count", 1))),
           .is_plausible = tb_ls68_could_be_locks),

  COMMAND (0x0901, "lf-serial", LF, N_ ("Read serial number"), N_ ("Gives the type and serial number of a 125 kHz card."),
           GETS (TYPE_AND_UID), .sight = tb_ls68_sight_typed),
  COMMAND (0x0902, "lf-read", LF, N_ ("Read block"), N_ ("Reads a block of an EM4x05. Only readers made before June 2016 have this."),
           SENDS (NUMBER ("block", N_ ("Block"), 1, 0, 15)), GETS (DATA (4))),

  COMMAND (0x0503, "uhf-epc", UHF, N_ ("Get EPC"), N_ ("Gives the EPC of the one tag in the field. With several it answers as with none."),
           SENDS (INNER (0x51)), .sight = tb_ls68_sight_gen2, .is_plausible = tb_ls68_could_be_epc,
           GETS (BYTES ("pc", N_ ("PC"), 2), REST ("epc", N_ ("EPC"), 0, TB_UID_MAX), BYTES ("crc", N_ ("CRC"), 2))),
  COMMAND (0x0504, "uhf-read", UHF, N_ ("Read words"), N_ ("Reads up to 32 words of a bank."),
           SENDS (INNER (0x52), UHF_RANGE), GETS (COUNTED_DATA (64, "words", 2))),
  COMMAND (0x0505, "uhf-write", UHF, N_ ("Write words"), N_ ("Writes up to 32 words of a bank."),
           CHANGES, .timeout_ms = 2000, SENDS (INNER (0x57), UHF_RANGE, COUNTED_DATA (64, "words", 2))),
  COMMAND (0x0506, "uhf-kill", UHF, N_ ("Kill"), N_ ("Destroys the tag. Its kill password must not be zero."),
           IRREVERSIBLE (N_ ("The tag will never answer again.")), SENDS (INNER (0x4B), PASSWORD, CONSTANT ("reserved", N_ ("Reserved"), 0))),
  COMMAND (0x0507, "uhf-lock", UHF, N_ ("Lock"), N_ ("Sets the ten lock bits that the mask picks to those of the action."),
           CHANGES, .assess = tb_ls68_assess_uhf_lock,
           SENDS (INNER (0x4C), NUMBER ("mask", N_ ("Mask"), 2, 0, 0x3FF), NUMBER ("action", N_ ("Action"), 2, 0, 0x3FF))),
  COMMAND (0x0508, "uhf-password", UHF, N_ ("Give access password"), N_ ("Gives the access password for the next read, write or lock only."),
           .effect = TB_EFFECT_STATE | TB_EFFECT_ONCE, SENDS (INNER (0x50), PASSWORD)),
  { 0 },
};
/* clang-format on */
