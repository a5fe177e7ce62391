/* A form made from a command's table row, with the frame that it would send. Emits "changed". Its
 * buttons use the tab's actions. */
#pragma once

#include "app/widgets/tb-tone.h"
#include "protocol/tb-message.h"

#define TB_TYPE_COMMAND_FORM (tb_command_form_get_type ())
G_DECLARE_FINAL_TYPE (TbCommandForm, tb_command_form, TB, COMMAND_FORM, GtkBox)

void tb_command_form_set_command (TbCommandForm *self, const TbProtocol *protocol,
                                  const TbCommand *command);
/* -1 for the factory address. */
void tb_command_form_set_address (TbCommandForm *self, int address);
/* From a request of the command on show. A masked key shows as question marks. */
void tb_command_form_fill (TbCommandForm *self, const TbMessage *request);
/* NULL while a field is wrong or missing. */
const TbMessage *tb_command_form_get_request (TbCommandForm *self);

/* A UID or chip ID in the reply is offered to later commands. NULL shows none. */
void tb_command_form_show_reply (TbCommandForm *self, const TbMessage *reply);
