/* The last tag in large type, with its colour and sound, above a list of those before it. */
#pragma once

#include "app/widgets/tb-verdict.h"
#include "jobs/animal/tb-animal-event.h"

#define TB_TYPE_TAG_BOARD (tb_tag_board_get_type ())
G_DECLARE_FINAL_TYPE (TbTagBoard, tb_tag_board, TB, TAG_BOARD, GtkBox)

void tb_tag_board_add (TbTagBoard *self, const TbTagEvent *event);
/* Adds a failure; one that is NULL, cancelled or unconfirmed adds nothing. */
void tb_tag_board_add_error (TbTagBoard *self, const GError *error);
/* Words in place of a tag. */
void tb_tag_board_prompt (TbTagBoard *self, const char *heading, const char *detail);
gboolean tb_tag_board_is_prompting (TbTagBoard *self);
/* Takes the newest row that enrolled this tag off the list. */
void tb_tag_board_withdraw (TbTagBoard *self, TbAnimalId id);
void tb_tag_board_clear (TbTagBoard *self);

/* For other views of TbTagEvent: the large type and the sound; a table whose items hold one; and
 * what activating one of its rows does. */
void tb_tag_event_announce (const TbTagEvent *event, TbVerdict *verdict);
void tb_tag_table_fill (GtkColumnView *table, GListStore *store);
void tb_tag_table_activate (GtkColumnView *table, guint position);
