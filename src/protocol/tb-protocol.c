#include "protocol/tb-framing.h"

const TbProtocol *const tb_protocols[] = {
  &tb_protocol_ls68,  &tb_protocol_em125, &tb_protocol_animal134,
  &tb_protocol_rw134, &tb_protocol_uhf,   NULL,
};

const TbProtocol *
tb_protocol_find (const char *name, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (const TbProtocol *const *protocol = tb_protocols; *protocol != NULL; protocol++) {
    if (g_ascii_strcasecmp ((*protocol)->name, name) == 0)
      return *protocol;
    g_string_append_printf (names, names->len > 0 ? ", %s" : "%s", (*protocol)->name);
  }
  tb_fail (error, TB_ERROR_INVALID, _ ("There is no reader “%s”; use one of: %s."), name,
           names->str);
  return NULL;
}

const TbCommand *
tb_protocol_command (const TbProtocol *protocol, const char *name)
{
  for (const TbCommand *command = protocol->commands; command->name != NULL; command++)
    if (command->name[0] == name[0] && g_str_equal (command->name, name))
      return command;
  return NULL;
}

const TbStatus *
tb_protocol_status (const TbProtocol *protocol, guint8 code)
{
  static const TbStatus unlisted = { 0, TB_ERROR_REFUSED, N_ ("The reader refused the command"),
                                     N_ ("check that a card is on the reader, and try again") };

  for (const TbStatus *status = protocol->statuses; status->meaning != NULL; status++)
    if (status->code == code)
      return status;
  return &unlisted;
}

TbMatch
tb_protocol_match (const TbProtocol *protocol, const guint8 *bytes, gsize size, gsize *frame_size)
{
  return size > 0 ? protocol->framing->match (protocol, bytes, size, frame_size) : TB_MATCH_MORE;
}

gboolean
tb_protocol_checksum (const TbProtocol *protocol, const guint8 *frame, gsize size, guint8 *expected,
                      gsize *offset)
{
  gsize frame_size = 0;

  if (tb_protocol_match (protocol, frame, size, &frame_size) < TB_MATCH_BAD || frame_size != size)
    return FALSE;
  *expected = protocol->framing->checksum (frame, size, offset);
  return TRUE;
}

TbDirection
tb_protocol_guess_direction (const TbProtocol *protocol, const guint8 *frame, gsize size)
{
  gsize frame_size = 0;

  if (tb_protocol_match (protocol, frame, size, &frame_size) < TB_MATCH_BAD)
    return TB_RX;
  return protocol->framing->guess_direction (protocol, frame, frame_size);
}
