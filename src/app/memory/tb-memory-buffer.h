/* What a memory map shows: an image, the edits to it, and each block's look. A position counts
 * bytes from the start of memory. */
#pragma once

#include "app/memory/tb-block-look.h"
#include "core/tb-error.h"

typedef enum {
  TB_MARK_UNKNOWN = 1 << 0,
  TB_MARK_EDITED = 1 << 1,
  TB_MARK_DIFFERS = 1 << 2,
  TB_MARK_LOCKED = 1 << 3,
} TbMark;

typedef struct {
  TbCardImage *original, *image, *compared; /* each nullable */
  GArray *looks;                            /* a TbBlockLook for each block */
  TbBlockLookFunc describe;
  gpointer describe_data;
  const char *tint_names[TB_N_TINTS];
  GPtrArray *history; /* of steps that can be undone */
} TbMemoryBuffer;

TbMemoryBuffer *tb_memory_buffer_new (void);
void tb_memory_buffer_free (TbMemoryBuffer *buffer);

void tb_memory_buffer_load (TbMemoryBuffer *buffer, const TbCardImage *image);
void tb_memory_buffer_load_under_edits (TbMemoryBuffer *buffer, const TbCardImage *image);
void tb_memory_buffer_describe (TbMemoryBuffer *buffer);

guint tb_memory_buffer_size (const TbMemoryBuffer *buffer);
const TbBlockLook *tb_memory_buffer_look (const TbMemoryBuffer *buffer, guint index);
TbTint tb_memory_buffer_tint (const TbMemoryBuffer *buffer, guint position);
TbMark tb_memory_buffer_marks (const TbMemoryBuffer *buffer, guint position);
gboolean tb_memory_buffer_is_block_edited (const TbMemoryBuffer *buffer, guint index);
char *tb_memory_buffer_block_label (const TbMemoryBuffer *buffer, guint index);
/* One byte in words, for tooltips and screen readers. */
char *tb_memory_buffer_explain (const TbMemoryBuffer *buffer, guint position);

/* Whether the user may put `size` bytes at `position`. */
gboolean tb_memory_buffer_check (const TbMemoryBuffer *buffer, guint position, gsize size,
                                 GError **error);
/* Each of these is one step. With `joined`, it is part of the step before. */
void tb_memory_buffer_put (TbMemoryBuffer *buffer, guint position, const guint8 *bytes, gsize size,
                           gboolean joined);
void tb_memory_buffer_revert (TbMemoryBuffer *buffer, guint position, gsize size);
/* `position` gets the place of the step. */
gboolean tb_memory_buffer_undo (TbMemoryBuffer *buffer, guint *position);
