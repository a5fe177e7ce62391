/* Where keys and passwords lie in a stream of rows: in fields of their own, and inside sector
 * trailers, password pages, the Gen2 reserved bank and APDUs. */
#pragma once

#include "protocol/tb-row.h"

#define TB_SPANS_MAX 6

typedef struct {
  guint count;
  struct {
    guint16 offset, size;
  } at[TB_SPANS_MAX];
} TbSpans;

/* Start from { 0 }. */
typedef struct {
  TbPairing pairing;
  guint password_page; /* of the NTAG in the field; 0 until it has given its version */
  guint8 uid[TB_UID_MAX];
  guint wary; /* for how many more requests a reply that holds secrets may still arrive */
} TbSecretFinder;

/* Give it each row in turn. `message` gets the parsed row. */
TbSpans tb_secret_finder_next (TbSecretFinder *finder, const TbRow *row, TbMessage *message);

/* Gives `changed`, a copy of `frame` with other contents, a checksum that is just as right or as
 * wrong as the frame's. */
void tb_frame_carry_checksum (const TbProtocol *protocol, const guint8 *frame, guint8 *changed,
                              gsize size);

/* The secrets of a request, with nothing known of the rows before it. */
TbSpans tb_request_secrets (const TbMessage *request);
