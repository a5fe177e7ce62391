/* A coloured, editable map of a card's memory in hex and text, with its legend. It scrolls by
 * itself. Memory that is no card's fits too: see tb_memory_map_image_new().
 *
 * Properties:
 *   "editable"     FALSE makes it read-only
 *   "show-notes"
 * Signals:
 *   "block-selected" (guint index)
 *   "edited" ()    the edits changed: by the user, by a call below, or with a new image
 */
#pragma once

#include "app/memory/tb-block-look.h"

#include <gtk/gtk.h>

#define TB_TYPE_MEMORY_MAP (tb_memory_map_get_type ())
G_DECLARE_FINAL_TYPE (TbMemoryMap, tb_memory_map, TB, MEMORY_MAP, GtkWidget)

GtkWidget *tb_memory_map_new (void);

/* An image of TB_CARD_OTHER with any shape, all unknown. */
TbCardImage *tb_memory_map_image_new (guint block_size, guint n_blocks);

/* `describe` is nullable. `user_data` must outlive the map's image. */
void tb_memory_map_set_look_func (TbMemoryMap *map, TbBlockLookFunc describe, gpointer user_data);
void tb_memory_map_set_editable (TbMemoryMap *map, gboolean editable);

/* Shows a copy of `image` (nullable), and drops the edits. The cursor stays where it can. */
void tb_memory_map_set_image (TbMemoryMap *map, const TbCardImage *image);
/* The same, but keeps those edits that still differ from `image`, if it has the same shape. */
void tb_memory_map_update_image (TbMemoryMap *map, const TbCardImage *image);
/* Marks the bytes that differ from a copy of `other` (nullable), or are known in only one. */
void tb_memory_map_set_compared (TbMemoryMap *map, const TbCardImage *other);

/* The image with the edits, and as it was given; NULL with none. Valid until the next change. */
const TbCardImage *tb_memory_map_get_image (TbMemoryMap *map);
const TbCardImage *tb_memory_map_get_original (TbMemoryMap *map);

gboolean tb_memory_map_is_block_edited (TbMemoryMap *map, guint index);
guint tb_memory_map_count_edited (TbMemoryMap *map); /* in blocks */

/* Edits as one step that can be undone, whatever the looks allow the user. */
void tb_memory_map_edit (TbMemoryMap *map, guint index, guint offset, const guint8 *bytes,
                         gsize size);
/* Pastes hex at the cursor as the user would; a refusal is shown in the map. */
gboolean tb_memory_map_paste (TbMemoryMap *map, const char *text);
/* Acts on a key as if it were pressed in the map. */
gboolean tb_memory_map_press (TbMemoryMap *map, guint keyval, GdkModifierType state);
/* Takes back the last edit; FALSE where there is none. */
gboolean tb_memory_map_undo (TbMemoryMap *map);
/* Takes back those to one block, or all of them. */
void tb_memory_map_revert_block (TbMemoryMap *map, guint index);
void tb_memory_map_revert (TbMemoryMap *map);

guint tb_memory_map_get_selected (TbMemoryMap *map);
/* Moves the cursor, and scrolls there. */
void tb_memory_map_select (TbMemoryMap *map, guint index, guint offset);

GtkAdjustment *tb_memory_map_get_vadjustment (TbMemoryMap *map);
