/* One row of a frame log or capture. */
#pragma once

#include "protocol/tb-deframer.h"
#include "protocol/tb-message.h"

typedef struct {
  gint64 time; /* microseconds since 1970; 0 where not known */
  const TbProtocol *protocol;
  TbDirection direction;
  TbKind kind;
  TbRole role;
  guint8 status;       /* a reply's status; 0 for success */
  gboolean unanswered; /* a request that timed out */
  guint request_back;  /* for a reply or echo, how many rows back its request is; else 0 */
  gsize size;
  const guint8 *bytes; /* borrowed */
} TbRow;

typedef void (*TbRowFunc) (const TbRow *row, gpointer user_data);

/* Splits a row into parts. `request` is the row that `request_back` names, or NULL. */
void tb_row_parse (const TbRow *row, const TbRow *request, TbMessage *message);

/* Works out `role`, `status` and `request_back` for rows that come from a file, by the rules of a
 * live link. Start from { 0 }, and give it each row in turn. */
typedef struct {
  TbMessage request;
  guint distance; /* rows since `request`; 0 when none awaits an answer */
} TbPairing;

/* `message` gets the parsed row. */
void tb_pairing_next (TbPairing *pairing, TbRow *row, TbMessage *message);
