#include "app/memory/tb-block-look.h"

#include <string.h>

void
tb_block_look_tint (TbBlockLook *look, guint offset, guint size, TbTint tint)
{
  g_return_if_fail (offset + size <= TB_MAP_BLOCK_MAX);

  memset (look->tints + offset, (int) tint, size);
}

void
tb_block_look_clear (TbBlockLook *look)
{
  g_free (look->heading);
  g_free (look->label);
  g_free (look->note);
  *look = (TbBlockLook){ 0 };
}
