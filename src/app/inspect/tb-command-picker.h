/* A reader's commands as a searchable list. Emits "chosen". */
#pragma once

#include "protocol/tb-protocol.h"

#include <adwaita.h>

#define TB_TYPE_COMMAND_PICKER (tb_command_picker_get_type ())
G_DECLARE_FINAL_TYPE (TbCommandPicker, tb_command_picker, TB, COMMAND_PICKER, GtkBox)

/* Whether the user may choose the reader, as when none is connected. */
void tb_command_picker_offer_readers (TbCommandPicker *self, gboolean offer);
/* With no `command`, the choice stays as it is if the reader does. */
void tb_command_picker_choose (TbCommandPicker *self, const TbProtocol *protocol,
                               const TbCommand *command);
const TbProtocol *tb_command_picker_get_protocol (TbCommandPicker *self);
const TbCommand *tb_command_picker_get_command (TbCommandPicker *self);
void tb_command_picker_focus_search (TbCommandPicker *self);
