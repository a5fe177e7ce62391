/* The Badge tab's view of a card that has no badge number: its serial number, and for an EM4x05 tag
 * its blocks. It must lie within a TbPage, which runs its jobs. */
#pragma once

#include "app/tb-page.h"

#define TB_TYPE_TAG_BLOCKS (tb_tag_blocks_get_type ())
G_DECLARE_FINAL_TYPE (TbTagBlocks, tb_tag_blocks, TB, TAG_BLOCKS, GtkBox)

/* The blocks that were read stay while it is the same tag. */
void tb_tag_blocks_show (TbTagBlocks *self, const TbSighting *sighting);
