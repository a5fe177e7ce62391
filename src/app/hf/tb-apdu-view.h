/* One answer of a CPU card: its status word in words, its BER-TLV tree, and its bytes. */
#pragma once

#include "app/hf/tb-hf-ui.h"
#include "jobs/hf/tb-hf-cpu.h"

#define TB_TYPE_APDU_VIEW (tb_apdu_view_get_type ())
G_DECLARE_FINAL_TYPE (TbApduView, tb_apdu_view, TB, APDU_VIEW, GtkBox)

/* `answer` is nullable. */
void tb_apdu_view_show (TbApduView *self, const TbApduAnswer *answer);

/* For a list of TbItem that hold a TbApduAnswer. */
extern const TbColumn tb_apdu_columns[];

/* "6A82: File not found", and how good that is. */
char *tb_apdu_status_text (const TbApduAnswer *answer);
TbTone tb_apdu_tone (const TbApduAnswer *answer);
