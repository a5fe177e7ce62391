/* Every deframer and dissector. The first byte chooses the protocol, and the second the pieces. */
#include "protocol/tb-explain.h"
#include "protocol/tb-row.h"
#include "support/tb-fuzz.h"

typedef struct {
  const TbProtocol *protocol;
  const guint8 *next;
  TbPairing pairing;
} Stream;

static void
check_message (const TbMessage *message)
{
  g_autofree char *summary = tb_explain_message (message);
  TbSighting sighting;
  gsize covered = 0;

  g_assert_true (g_utf8_validate (summary, -1, NULL));
  for (guint i = 0; i < message->n_parts; i++) {
    g_autofree char *meaning = tb_explain_part (message, &message->parts[i]);

    g_assert_true (g_utf8_validate (meaning, -1, NULL));
    g_assert_nonnull (tb_explain_part_name (message, &message->parts[i]));
    g_assert_cmpuint (message->parts[i].offset, ==, covered);
    covered += message->parts[i].size;
  }
  g_assert_cmpuint (covered, ==, message->size);
  if (message->role == TB_ROLE_REQUEST)
    tb_message_effect (message, NULL);
  else if (tb_message_sighting (message, &sighting, NULL))
    g_assert_cmpuint (sighting.id_size, <=, TB_UID_MAX);
}

static void
on_row (TbKind kind, const guint8 *bytes, gsize size, gpointer user_data)
{
  Stream *stream = user_data;
  TbRow row = { .protocol = stream->protocol, .kind = kind, .size = size, .bytes = bytes };
  TbMessage message;

  g_assert_true (size > 0 && size <= TB_FRAME_MAX && memcmp (bytes, stream->next, size) == 0);
  stream->next += size;
  row.direction =
      kind == TB_KIND_JUNK ? TB_RX : tb_protocol_guess_direction (stream->protocol, bytes, size);
  tb_pairing_next (&stream->pairing, &row, &message);
  check_message (&message);
}

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  if (size < 2)
    return 0;

  guint protocols = g_strv_length ((char **) tb_protocols);
  Stream stream = { tb_protocols[data[0] % protocols], .next = data + 2 };
  g_autoptr (TbDeframer) deframer = tb_deframer_new (stream.protocol, on_row, &stream);
  gsize step = data[1] / 2 + 1;
  TbMessage message;

  for (gsize at = 2; at < size; at += step) {
    tb_deframer_push (deframer, data + at, MIN (step, size - at));
    if (data[1] % 2 == 0)
      tb_deframer_pause (deframer);
  }
  tb_deframer_finish (deframer);
  g_assert_true (stream.next == data + size);

  /* A raw send, or a row of a capture, may hold anything. */
  for (TbDirection direction = TB_TX; direction <= TB_RX; direction++) {
    tb_message_parse (&message, stream.protocol, direction, data + 2, MIN (size - 2, TB_FRAME_MAX),
                      NULL);
    check_message (&message);
  }
  return 0;
}
