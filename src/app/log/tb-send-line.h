/* Type a command, see its whole frame, and send it. Emits "sending" as a request sets out. */
#pragma once

#include "session/tb-session.h"

#include <adwaita.h>

#define TB_TYPE_SEND_LINE (tb_send_line_get_type ())
G_DECLARE_FINAL_TYPE (TbSendLine, tb_send_line, TB, SEND_LINE, GtkBox)

/* NULL when no reader is connected. */
void tb_send_line_set_session (TbSendLine *self, TbSession *session);
void tb_send_line_focus (TbSendLine *self);

/* Sends a request that was not typed, with the same guards, and shows how it went. */
void tb_send_line_send (TbSendLine *self, const TbMessage *request, gboolean raw);
gboolean tb_send_line_is_busy (TbSendLine *self);
/* Whether what is under way may change the card or the reader. */
gboolean tb_send_line_is_writing (TbSendLine *self);
