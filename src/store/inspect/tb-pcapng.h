/* The numbers of pcapng that captures use. */
#pragma once

#define PCAPNG_SECTION 0x0A0D0D0AU
#define PCAPNG_INTERFACE 1
#define PCAPNG_STATISTICS 5
#define PCAPNG_PACKET 6

#define PCAPNG_BYTE_ORDER 0x1A2B3C4DU
#define PCAPNG_LINKTYPE_USER0 147

#define PCAPNG_COMMENT 1
#define PCAPNG_SECTION_APPLICATION 4
#define PCAPNG_INTERFACE_NAME 2
#define PCAPNG_INTERFACE_SPEED 8
#define PCAPNG_PACKET_FLAGS 2

#define PCAPNG_INBOUND 1U
#define PCAPNG_OUTBOUND 2U
#define PCAPNG_CRC_ERROR (1U << 24)
#define PCAPNG_PREAMBLE_ERROR (1U << 30)

/* Comments, each of which is whole or is followed by a value. */
#define NOTE_VERSION "tagbench-capture="
#define NOTE_MASKED "secrets=masked"
#define NOTE_KEPT "secrets=kept"
#define NOTE_TIMEOUTS_MARKED "timeouts=marked"
#define NOTE_UNANSWERED "no reply"
#define NOTE_ADDRESS "address="
#define NOTE_COMMAND "command="
#define NOTE_EXIT "exit="
