/* An ID or a verdict, to be read from across the room: an icon and a heading, the value in large
 * copyable type that shrinks to fit, and a line of detail, on the tone's colour. Property:
 *   "size"  the value's greatest height, in pixels; 56 to begin with */
#pragma once

#include "app/widgets/tb-tone.h"

#define TB_TYPE_VERDICT (tb_verdict_get_type ())
G_DECLARE_FINAL_TYPE (TbVerdict, tb_verdict, TB, VERDICT, GtkWidget)

/* Each text is plain, and nullable. */
void tb_verdict_show (TbVerdict *verdict, TbTone tone, const char *heading, const char *value,
                      const char *detail);
const char *tb_verdict_get_value (TbVerdict *verdict);
TbTone tb_verdict_get_tone (TbVerdict *verdict);
