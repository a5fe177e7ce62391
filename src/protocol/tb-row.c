#include "protocol/tb-row.h"

static void
parse (const TbRow *row, const TbMessage *request, TbMessage *message)
{
  gsize size = 0;

  if (row->kind == TB_KIND_JUNK)
    tb_message_parse_junk (message, row->protocol, row->direction, row->bytes, row->size);
  else if (row->direction == TB_TX ||
           tb_protocol_match (row->protocol, row->bytes, row->size, &size) >= TB_MATCH_BAD ||
           !tb_message_parse_bare (message, row->protocol, row->bytes, row->size))
    tb_message_parse (message, row->protocol, row->direction, row->bytes, row->size, request);
}

void
tb_row_parse (const TbRow *row, const TbRow *request, TbMessage *message)
{
  TbMessage asked;

  if (request != NULL)
    parse (request, NULL, &asked);
  parse (row, request != NULL ? &asked : NULL, message);
}

void
tb_pairing_next (TbPairing *pairing, TbRow *row, TbMessage *message)
{
  gboolean awaited = pairing->distance > 0 && pairing->request.protocol == row->protocol;

  parse (row, awaited ? &pairing->request : NULL, message);
  row->role = message->role;
  row->status = row->kind == TB_KIND_FRAME ? message->status : 0;
  row->request_back =
      awaited && (row->role == TB_ROLE_REPLY || row->role == TB_ROLE_ECHO) ? pairing->distance : 0;

  if (row->direction == TB_TX) {
    pairing->request = *message;
    pairing->distance = 1;
  } else if (row->role == TB_ROLE_REPLY && row->kind == TB_KIND_FRAME) {
    pairing->distance = 0;
  } else if (pairing->distance > 0) {
    pairing->distance++;
  }
}
