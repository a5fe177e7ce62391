#include "app/memory/tb-memory-buffer.h"

#include "card/hf/tb-memory.h"
#include "core/tb-i18n.h"

#include <string.h>

typedef struct {
  guint position;
  gsize size;
  guint8 before[]; /* the bytes, then whether each was known */
} Step;

TbMemoryBuffer *
tb_memory_buffer_new (void)
{
  static const char *const names[TB_N_TINTS] = {
    [TB_TINT_DATA] = N_ ("Data"),       [TB_TINT_IDENTITY] = N_ ("Identity"),
    [TB_TINT_KEY] = N_ ("Key"),         [TB_TINT_ACCESS] = N_ ("Access"),
    [TB_TINT_VALUE] = N_ ("Value"),     [TB_TINT_SETTING] = N_ ("Setting"),
    [TB_TINT_ONE_WAY] = N_ ("One-way"), [TB_TINT_RESERVED] = N_ ("Reserved"),
  };
  TbMemoryBuffer *buffer = g_new0 (TbMemoryBuffer, 1);

  buffer->looks = g_array_new (FALSE, TRUE, sizeof (TbBlockLook));
  g_array_set_clear_func (buffer->looks, (GDestroyNotify) tb_block_look_clear);
  buffer->history = g_ptr_array_new_with_free_func (g_free);
  for (guint i = 0; i < TB_N_TINTS; i++)
    buffer->tint_names[i] = _ (names[i]);
  return buffer;
}

void
tb_memory_buffer_free (TbMemoryBuffer *buffer)
{
  tb_card_image_free (buffer->original);
  tb_card_image_free (buffer->image);
  tb_card_image_free (buffer->compared);
  g_array_unref (buffer->looks);
  g_ptr_array_unref (buffer->history);
  g_free (buffer);
}

static guint
size_of (const TbCardImage *image)
{
  return image != NULL ? image->block_size * image->n_blocks : 0;
}

guint
tb_memory_buffer_size (const TbMemoryBuffer *buffer)
{
  return size_of (buffer->image);
}

static gboolean
differs (const TbCardImage *a, const TbCardImage *b, guint position)
{
  return position >= size_of (b) || a->known[position] != b->known[position] ||
         a->data[position] != b->data[position];
}

void
tb_memory_buffer_load (TbMemoryBuffer *buffer, const TbCardImage *image)
{
  /* `image` may be one of the two that are replaced. */
  TbCardImage *copy = size_of (image) > 0 ? tb_card_image_copy (image) : NULL;

  g_assert (copy == NULL || copy->block_size <= TB_MAP_BLOCK_MAX);
  g_ptr_array_set_size (buffer->history, 0);
  tb_card_image_free (buffer->original);
  tb_card_image_free (buffer->image);
  buffer->original = copy;
  buffer->image = copy != NULL ? tb_card_image_copy (copy) : NULL;
}

void
tb_memory_buffer_load_under_edits (TbMemoryBuffer *buffer, const TbCardImage *image)
{
  g_autoptr (TbCardImage) before = g_steal_pointer (&buffer->original);
  g_autoptr (TbCardImage) edited = g_steal_pointer (&buffer->image);

  tb_memory_buffer_load (buffer, image);
  if (edited == NULL || buffer->image == NULL || edited->block_size != image->block_size ||
      edited->n_blocks != image->n_blocks)
    return;
  for (guint at = 0; at < size_of (edited); at++)
    if (differs (edited, before, at) && differs (edited, image, at))
      tb_memory_buffer_put (buffer, at, edited->data + at, 1, FALSE);
}

void
tb_memory_buffer_describe (TbMemoryBuffer *buffer)
{
  g_array_set_size (buffer->looks, 0);
  if (buffer->image == NULL)
    return;
  g_array_set_size (buffer->looks, buffer->image->n_blocks);
  for (guint i = 0; i < buffer->image->n_blocks; i++) {
    TbBlockLook *look = &g_array_index (buffer->looks, TbBlockLook, i);

    look->locked = buffer->image->locked[i];
    if (buffer->describe != NULL)
      buffer->describe (buffer->image, i, look, buffer->describe_data);
    for (guint tint = 0; tint < TB_N_TINTS; tint++)
      if (look->tint_names[tint] != NULL)
        buffer->tint_names[tint] = look->tint_names[tint];
  }
}

const TbBlockLook *
tb_memory_buffer_look (const TbMemoryBuffer *buffer, guint index)
{
  return &g_array_index (buffer->looks, TbBlockLook, index);
}

TbTint
tb_memory_buffer_tint (const TbMemoryBuffer *buffer, guint position)
{
  guint size = buffer->image->block_size;

  return tb_memory_buffer_look (buffer, position / size)->tints[position % size];
}

TbMark
tb_memory_buffer_marks (const TbMemoryBuffer *buffer, guint position)
{
  const TbCardImage *image = buffer->image;
  TbMark marks = 0;

  if (!image->known[position])
    marks |= TB_MARK_UNKNOWN;
  if (differs (image, buffer->original, position))
    marks |= TB_MARK_EDITED;
  if (buffer->compared != NULL && differs (image, buffer->compared, position))
    marks |= TB_MARK_DIFFERS;
  if (tb_memory_buffer_look (buffer, position / image->block_size)->locked)
    marks |= TB_MARK_LOCKED;
  return marks;
}

gboolean
tb_memory_buffer_is_block_edited (const TbMemoryBuffer *buffer, guint index)
{
  guint size = buffer->image->block_size;

  for (guint at = index * size; at < (index + 1) * size; at++)
    if (differs (buffer->image, buffer->original, at))
      return TRUE;
  return FALSE;
}

char *
tb_memory_buffer_block_label (const TbMemoryBuffer *buffer, guint index)
{
  const char *label = tb_memory_buffer_look (buffer, index)->label;

  if (label != NULL)
    return g_strdup (label);
  return g_strdup_printf ("%u", tb_card_image_block_number (buffer->image, index));
}

char *
tb_memory_buffer_explain (const TbMemoryBuffer *buffer, guint position)
{
  guint index = position / buffer->image->block_size, offset = position % buffer->image->block_size;
  const char *label = tb_memory_buffer_look (buffer, index)->label;
  g_autofree char *block = label != NULL ? g_strdup_printf (_ ("Row %s"), label)
                                         : tb_memory_block_name (buffer->image, index);
  const char *tint = buffer->tint_names[tb_memory_buffer_tint (buffer, position)];
  const char *note = tb_memory_buffer_look (buffer, index)->note;
  TbMark marks = tb_memory_buffer_marks (buffer, position);
  GString *text = g_string_new (NULL);

  if (marks & TB_MARK_UNKNOWN)
    /* Translators: such as "Block 5, byte 0: unknown (Data)". */
    g_string_printf (text, _ ("%s, byte %u: unknown (%s)"), block, offset, tint);
  else
    /* Translators: such as "Block 5, byte 0: FF (Data)". */
    g_string_printf (text, _ ("%s, byte %u: %02X (%s)"), block, offset,
                     buffer->image->data[position], tint);
  if (note != NULL)
    g_string_append_printf (text, "\n%s", note);
  if ((marks & TB_MARK_EDITED) && buffer->original->known[position]) {
    g_string_append_c (text, '\n');
    g_string_append_printf (text, _ ("Changed from %02X"), buffer->original->data[position]);
  } else if (marks & TB_MARK_EDITED) {
    g_string_append_printf (text, "\n%s", _ ("Changed"));
  }
  if (marks & TB_MARK_DIFFERS)
    g_string_append_printf (text, "\n%s", _ ("Differs"));
  if (marks & TB_MARK_LOCKED)
    g_string_append_printf (text, "\n%s", _ ("Locked"));
  return g_string_free (text, FALSE);
}

gboolean
tb_memory_buffer_check (const TbMemoryBuffer *buffer, guint position, gsize size, GError **error)
{
  guint block_size = buffer->image->block_size, first = position / block_size;
  gboolean starts_fenced = tb_memory_buffer_look (buffer, first)->fenced;

  for (guint i = 0; i < size; i++) {
    guint index = (position + i) / block_size, offset = (position + i) % block_size;
    const TbBlockLook *look =
        index < buffer->looks->len ? tb_memory_buffer_look (buffer, index) : NULL;

    if (look != NULL && !look->locked && !(look->fixed & (1U << offset)) &&
        (index == first || !(starts_fenced || look->fenced)))
      continue;
    if (i > 0)
      return tb_fail (error, TB_ERROR_INVALID,
                      ngettext ("There is room for only %u byte here. Nothing was changed.",
                                "There is room for only %u bytes here. Nothing was changed.", i),
                      i);
    return tb_fail (error, TB_ERROR_INVALID, "%s",
                    look != NULL && look->locked ? _ ("This byte is locked.")
                                                 : _ ("This byte cannot be edited."));
  }
  return TRUE;
}

static void
remember (TbMemoryBuffer *buffer, guint position, gsize size)
{
  Step *step = g_malloc (sizeof *step + 2 * size);

  step->position = position;
  step->size = size;
  memcpy (step->before, buffer->image->data + position, size);
  memcpy (step->before + size, buffer->image->known + position, size);
  g_ptr_array_add (buffer->history, step);
}

void
tb_memory_buffer_put (TbMemoryBuffer *buffer, guint position, const guint8 *bytes, gsize size,
                      gboolean joined)
{
  g_return_if_fail (position + size <= tb_memory_buffer_size (buffer));

  if (!joined)
    remember (buffer, position, size);
  tb_card_image_set (buffer->image, 0, position, bytes, size);
}

void
tb_memory_buffer_revert (TbMemoryBuffer *buffer, guint position, gsize size)
{
  g_return_if_fail (position + size <= tb_memory_buffer_size (buffer));

  remember (buffer, position, size);
  memcpy (buffer->image->data + position, buffer->original->data + position, size);
  memcpy (buffer->image->known + position, buffer->original->known + position, size);
}

gboolean
tb_memory_buffer_undo (TbMemoryBuffer *buffer, guint *position)
{
  g_autofree Step *step = NULL;

  if (buffer->history->len == 0)
    return FALSE;
  step = g_ptr_array_steal_index (buffer->history, buffer->history->len - 1);
  memcpy (buffer->image->data + step->position, step->before, step->size);
  memcpy (buffer->image->known + step->position, step->before + step->size, step->size);
  *position = step->position;
  return TRUE;
}
