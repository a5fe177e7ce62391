/* ISO 14443A: what a card's first answers mean. Explanations are a line a fact. */
#pragma once

#include "card/tb-card-type.h"

char *tb_atqa_explain (guint16 atqa);
char *tb_sak_explain (guint8 sak);
/* The answer to select, from its length byte on. A malformed one is said to be so. */
char *tb_ats_explain (const guint8 *ats, gsize size);

/* The type that a SAK stands for. Every Ultralight and NTAG gives TB_CARD_ULTRALIGHT. */
TbCardType tb_sak_card_type (guint8 sak);
/* What a card of this type usually answers. FALSE where it is no ISO 14443A type. */
gboolean tb_iso14443_usual_answers (TbCardType type, gsize uid_size, guint16 *atqa, guint8 *sak);
