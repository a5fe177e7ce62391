/* How a memory map shows one block, as its caller describes it. */
#pragma once

#include "card/tb-card-image.h"

#define TB_MAP_BLOCK_MAX 32 /* the largest block size */

/* Each has a colour, and a name in the legend and in tooltips. */
typedef enum {
  TB_TINT_DATA,
  TB_TINT_IDENTITY,
  TB_TINT_KEY,
  TB_TINT_ACCESS,
  TB_TINT_VALUE,
  TB_TINT_SETTING,
  TB_TINT_ONE_WAY,
  TB_TINT_RESERVED,
  TB_N_TINTS,
} TbTint;

/* It starts as zeros: plain data that can be edited. The map frees its own strings. */
typedef struct {
  char *heading;                      /* starts a group, such as a sector or bank */
  char *label;                        /* in place of the block's number, such as an address */
  char *note;                         /* a few words beside it; a block with a note starts a row */
  guint8 tints[TB_MAP_BLOCK_MAX];     /* a TbTint for each byte */
  const char *tint_names[TB_N_TINTS]; /* lasting, translated names to replace the usual ones */
  guint32 fixed;                      /* bit n: byte n cannot be edited */
  gboolean locked;                    /* shows a padlock, and cannot be edited */
  gboolean fenced;                    /* typing and pasting never run into it, or out of it */
} TbBlockLook;

/* Called for every block after each change, with the image as edited. */
typedef void (*TbBlockLookFunc) (const TbCardImage *image, guint index, TbBlockLook *look,
                                 gpointer user_data);

void tb_block_look_tint (TbBlockLook *look, guint offset, guint size, TbTint tint);
void tb_block_look_clear (TbBlockLook *look);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TbBlockLook, tb_block_look_clear)
