/* One reader's protocol: its framing, status codes and command table. No I/O. */
#pragma once

#include "protocol/tb-command.h"

/* No frame, and no row of junk, is longer. */
#define TB_FRAME_MAX 528

typedef enum {
  TB_TX, /* to the reader */
  TB_RX, /* from it */
} TbDirection;

typedef enum {
  TB_MATCH_NO,    /* no frame starts here */
  TB_MATCH_MORE,  /* one may: more bytes will tell */
  TB_MATCH_BAD,   /* one does, with a wrong checksum */
  TB_MATCH_FRAME, /* one does */
  TB_MATCH_WEAK,  /* one does, of a kind that the ends of two others can imitate */
} TbMatch;

typedef struct {
  guint8 code;
  TbError error;
  const char *meaning, *remedy; /* for gettext; a NULL meaning ends a table */
} TbStatus;

typedef struct _TbFraming TbFraming;

typedef struct {
  const char *name;   /* as --reader takes it */
  const char *label;  /* for gettext */
  guint baud;         /* the factory rate */
  const guint *bauds; /* every rate that it can have, the likeliest first; 0 ends the list */
  gboolean addressed;
  guint8 address; /* the factory address */
  guint timeout_ms;
  const char *probe; /* a command that changes nothing, and that the reader always answers */
  const char *fence; /* one whose reply no other can pass for; NULL where there is none */
  const TbCommand *commands;
  const TbStatus *statuses;
  const TbFraming *framing;
} TbProtocol;

extern const TbProtocol tb_protocol_ls68, tb_protocol_em125, tb_protocol_animal134,
    tb_protocol_rw134, tb_protocol_uhf;

/* All of them; NULL ends the list. */
extern const TbProtocol *const tb_protocols[];

const TbProtocol *tb_protocol_find (const char *name, GError **error);
/* NULL where there is no such command. */
const TbCommand *tb_protocol_command (const TbProtocol *protocol, const char *name);
/* Never NULL: a code that the document does not list gets a general row. */
const TbStatus *tb_protocol_status (const TbProtocol *protocol, guint8 code);

/* Whether a frame starts at `bytes`, and if so its size. */
TbMatch tb_protocol_match (const TbProtocol *protocol, const guint8 *bytes, gsize size,
                           gsize *frame_size);
/* The checksum that a whole frame should have, and where it lies. Returns FALSE for what has none.
 */
gboolean tb_protocol_checksum (const TbProtocol *protocol, const guint8 *frame, gsize size,
                               guint8 *expected, gsize *offset);
/* Which way a frame most likely went. */
TbDirection tb_protocol_guess_direction (const TbProtocol *protocol, const guint8 *frame,
                                         gsize size);
