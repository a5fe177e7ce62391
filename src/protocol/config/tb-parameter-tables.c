/* Tables 1 to 8 of the UHF reader's document, and the parameter window of the LS68's. */
#include "protocol/config/tb-parameter.h"

#include "core/tb-i18n.h"

/* clang-format off */
#define ROW(id, section, text, ...) { .name = (id), .group = (section), .label = (text), __VA_ARGS__ }
#define AT(place) .keeping = TB_KEPT_IN_READER, .address = (place)
#define RANGE(low, high) .kind = TB_VALUE_NUMBER, .min = (low), .max = (high)
#define TIME(low, high, each, name) RANGE ((low) * (each), (high) * (each)), .step = (each), .unit = (name)
#define SET_OF(first, last) .kind = TB_VALUE_SET, .min = (first), .max = (last)
#define ONE_OF(...) .kind = TB_VALUE_CHOICE, .choices = (const TbChoice[]) { __VA_ARGS__, { 0 } }
#define OFF_OR_ON ONE_OF ({ "off", N_ ("Off"), 0 }, { "on", N_ ("On"), 1 })
#define RATE(baud, code) { #baud, #baud, code }
#define IDENTITY(bytes) .keeping = TB_KEPT_FIXED, .kind = TB_VALUE_HEX, .max = (bytes)

#define READER N_ ("Reader")
#define READING N_ ("Reading")
#define RADIO N_ ("Radio")
#define OUTPUT N_ ("Output")
#define TRIGGER N_ ("Trigger")

static const TbParameter uhf[] = {
  ROW ("firmware", READER, N_ ("Firmware version"), IDENTITY (2), .help = N_ ("This is set at the factory.")),
  ROW ("product-id", READER, N_ ("Product ID"), IDENTITY (5), .address = 0x20, .help = N_ ("This is set at the factory.")),
  ROW ("device-number", READER, N_ ("Device number"), AT (0x64), RANGE (0, 255),
       .help = N_ ("Its address on a bus. Every reader also answers to 0.")),
  ROW ("rate", READER, N_ ("Rate"), .keeping = TB_KEPT_BY_LINK,
       ONE_OF (RATE (9600, 0), RATE (19200, 1), RATE (38400, 2), RATE (57600, 3), RATE (115200, 4)),
       .help = N_ ("Tagbench follows a change, and takes it back on silence.")),
  ROW ("buzzer", READER, N_ ("Buzzer"), .keeping = TB_KEPT_NOWHERE, OFF_OR_ON,
       .help = N_ ("The beep at each read.")),
  ROW ("relay", READER, N_ ("Relay"), .keeping = TB_KEPT_NOWHERE, OFF_OR_ON,
       .help = N_ ("Switches the relay.")),

  ROW ("work-mode", READING, N_ ("Work mode"), AT (0x70),
       ONE_OF ({ "command", N_ ("On command"), 1 }, { "timed", N_ ("Timed"), 2 }, { "triggered", N_ ("Triggered"), 3 }),
       .help = N_ ("When timed or triggered, it sends tags unasked, and still takes commands.")),
  ROW ("interval", READING, N_ ("Read interval"), AT (0x71), TIME (10, 100, 10, N_ ("ms")),
       .help = N_ ("Between two reads, when timed or triggered.")),
  ROW ("tag-mode", READING, N_ ("Tag mode"), AT (0x87), .unsupported_values = 1 << 2 | 1 << 3,
       ONE_OF ({ "single", N_ ("One EPC tag"), 0 }, { "multi", N_ ("Many EPC tags"), 1 },
               { "6b-single", N_ ("One 18000-6B tag"), 2 }, { "6b-multi", N_ ("Many 18000-6B tags"), 3 }),
       .help = N_ ("Fetching works only with “Many EPC tags”.")),
  ROW ("repeat-filter", READING, N_ ("Repeat filter"), AT (0x7B),
       ONE_OF ({ "off", N_ ("Off"), 2 }, { "on", N_ ("On"), 1 }),
       .help = N_ ("Holds back a tag that was just sent.")),
  ROW ("repeat-time", READING, N_ ("Repeat filter time"), AT (0x7A), TIME (1, 255, 1, N_ ("s")),
       .help = N_ ("How long the filter holds a tag back.")),

  ROW ("power", RADIO, N_ ("Power"), AT (0x65), RANGE (0, 150),
       .help = N_ ("Transmit power. The vendor gives no unit.")),
  ROW ("antenna-mode", RADIO, N_ ("Antenna mode"), AT (0x89),
       ONE_OF ({ "single", N_ ("One antenna"), 1 }, { "cycle", N_ ("Each in turn"), 4 }),
       .help = N_ ("How the chosen antennas are used.")),
  ROW ("antennas", RADIO, N_ ("Antennas"), AT (0x8A), SET_OF (1, 4),
       .help = N_ ("With none, it reads nothing.")),
  ROW ("fixed-channel", RADIO, N_ ("Fixed channel"), AT (0x90), RANGE (0, 50),
       .help = N_ ("With 0, it hops between the hopping channels.")),
  ROW ("channels", RADIO, N_ ("Hopping channels"), AT (0x92), SET_OF (1, 50),
       .help = N_ ("The vendor gives no frequencies. Check which your country allows.")),

  ROW ("output-link", OUTPUT, N_ ("Output link"), AT (0x72),
       ONE_OF ({ "rs485", "RS485", 1 }, { "wiegand", "Wiegand", 2 }, { "rs232", "RS232", 3 }),
       .help = N_ ("Where it sends tags unasked.")),
  ROW ("wiegand-format", OUTPUT, N_ ("Wiegand format"), AT (0x73),
       ONE_OF ({ "26", "Wiegand 26", 1 }, { "32", "Wiegand 32", 3 }, { "34", "Wiegand 34", 2 }),
       .help = N_ ("The number of bits sent for a tag.")),
  ROW ("wiegand-width", OUTPUT, N_ ("Wiegand pulse width"), AT (0x74), TIME (1, 255, 10, N_ ("µs")),
       .help = N_ ("How long each pulse lasts.")),
  ROW ("wiegand-period", OUTPUT, N_ ("Wiegand pulse period"), AT (0x75), TIME (1, 255, 100, N_ ("µs")),
       .help = N_ ("From one pulse to the next.")),
  ROW ("wiegand-repeats", OUTPUT, N_ ("Wiegand repeats"), AT (0x76), RANGE (1, 3), .unsupported = TRUE,
       .help = N_ ("How many times each tag is sent.")),
  ROW ("wiegand-gap", OUTPUT, N_ ("Wiegand repeat gap"), AT (0x77), TIME (1, 10, 10, N_ ("ms")), .unsupported = TRUE,
       .help = N_ ("Between two repeats.")),

  ROW ("trigger-pins", TRIGGER, N_ ("Trigger pins"), AT (0x80), SET_OF (0, 3), .unsupported_values = 0xE,
       .help = N_ ("The pins that start a read. The vendor supports only pin 0.")),
  ROW ("trigger-high", TRIGGER, N_ ("Pins active when high"), AT (0x81), SET_OF (0, 3), .unsupported_values = 0xE,
       .help = N_ ("The others are active when low. The vendor supports only pin 0, high.")),
  ROW ("off-delay", TRIGGER, N_ ("Off delay"), AT (0x84), TIME (0, 240, 100, N_ ("ms")),
       .help = N_ ("How long it goes on reading after a trigger.")),
  { 0 },
};

static const TbParameter ls68[] = {
  ROW ("serial-number", READER, N_ ("Serial number"), IDENTITY (4), .help = N_ ("This is set at the factory.")),
  ROW ("address", READER, N_ ("Address"), .keeping = TB_KEPT_FIXED, RANGE (0, 255),
       .help = N_ ("The vendor gives no frame that stores an address, and a guess may hang the reader. Use the vendor’s program for that.")),
  ROW ("rate", READER, N_ ("Rate"), .keeping = TB_KEPT_BY_LINK,
       ONE_OF (RATE (2400, 1), RATE (4800, 2), RATE (9600, 3), RATE (19200, 4), RATE (38400, 5), RATE (57600, 6), RATE (115200, 7)),
       .help = N_ ("For UART, RS232 and RS485 models. It lasts until power-off; the window sets it again on connecting.")),
  ROW ("auto-scan", READING, N_ ("Auto-scan"), .keeping = TB_KEPT_IN_PROFILE, OFF_OR_ON,
       .help = N_ ("Reports each card unasked. Working on a card switches it off.")),
  ROW ("buzzer", READING, N_ ("Buzzer"), .keeping = TB_KEPT_IN_PROFILE, OFF_OR_ON,
       .help = N_ ("The beep at each read.")),
  ROW ("uid-prefix", OUTPUT, N_ ("UID prefix"), .keeping = TB_KEPT_ON_HOST, OFF_OR_ON,
       .help = N_ ("Puts the card’s type code before each scanned UID.")),
  ROW ("uid-order", OUTPUT, N_ ("UID order"), .keeping = TB_KEPT_ON_HOST,
       ONE_OF ({ "normal", N_ ("Normal"), 0 }, { "reversed", N_ ("Reversed"), 1 }),
       .help = N_ ("The order of the bytes of each scanned UID.")),
  { 0 },
};
/* clang-format on */

G_STATIC_ASSERT (G_N_ELEMENTS (uhf) <= TB_PARAMETERS_MAX);

const TbParameter *
tb_parameters_of (const TbProtocol *protocol)
{
  if (protocol == &tb_protocol_uhf)
    return uhf;
  return protocol == &tb_protocol_ls68 ? ls68 : NULL;
}
