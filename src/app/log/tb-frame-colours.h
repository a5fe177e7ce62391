/* A frame's bytes, coloured by field, for the present light or dark style. */
#pragma once

#include "protocol/tb-message.h"

#include <adwaita.h>

#define TB_NO_PART (-1)

/* For the text of tb_hex_spaced(). The part at index `highlight` gets a background. What is wrong
 * is underlined as well as red. */
PangoAttrList *tb_frame_colours (const TbMessage *message, int highlight);
/* One part's colour, for a whole text. */
PangoAttrList *tb_frame_part_colour (const TbMessage *message, guint index);

/* Shows a frame so coloured. */
void tb_label_set_frame (GtkLabel *label, const TbMessage *message, int highlight);
