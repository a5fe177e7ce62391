/* One tag's four banks, as an editable map. */
#pragma once

#include "app/uhf/tb-uhf-page.h"

#define TB_TYPE_TAG_VIEW (tb_tag_view_get_type ())
G_DECLARE_FINAL_TYPE (TbTagView, tb_tag_view, TB, TAG_VIEW, TbView)

gboolean tb_tag_view_has_edits (TbTagView *self);
/* With its edits; NULL for none. */
const TbCardImage *tb_tag_view_get_image (TbTagView *self);
/* It asks first where that would lose edits. */
void tb_tag_view_show_file (TbTagView *self, const TbCardImage *image);
/* Edits to a file's map stop being edits once they are saved. */
void tb_tag_view_note_saved (TbTagView *self, const TbCardImage *image);
/* Drops a tag's map, unless it has edits. */
void tb_tag_view_outdate (TbTagView *self);
