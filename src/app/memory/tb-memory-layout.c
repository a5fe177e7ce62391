#include "app/memory/tb-memory-layout.h"

#include <math.h>

#define ROW_SIZE 16 /* the most bytes that blocks share in a row */

PangoLayout *
tb_map_text_new (GtkWidget *widget)
{
  PangoLayout *text = gtk_widget_create_pango_layout (widget, NULL);
  PangoFontDescription *font = pango_font_description_from_string ("Monospace");

  pango_layout_set_font_description (text, font);
  pango_font_description_free (font);
  return text;
}

/* Even a monospace font has glyphs of other widths: a CJK one's middle dot takes two cells. */
void
tb_map_text_set (PangoLayout *text, const char *markup, double cell_width)
{
  g_autofree char *unjoined =
      g_strconcat ("<span font_features='liga=0,clig=0,calt=0'>", markup, "</span>", NULL);
  int cells = 0, x = 0;

  pango_layout_set_markup (text, unjoined, -1);
  for (GSList *run = pango_layout_get_line (text, 0)->runs; run != NULL; run = run->next) {
    PangoGlyphString *glyphs = ((PangoGlyphItem *) run->data)->glyphs;

    for (int i = 0; i < glyphs->num_glyphs; i++) {
      PangoGlyphGeometry *glyph = &glyphs->glyphs[i].geometry;
      int width = pango_units_from_double (++cells * cell_width) - x;

      glyph->x_offset += (width - glyph->width) / 2;
      glyph->width = width;
      x += width;
    }
  }
}

static gboolean
starts_row (const TbMapLayout *layout, const TbMapRow *row, guint index)
{
  const TbBlockLook *look = tb_memory_buffer_look (layout->buffer, index);

  return look->heading != NULL || look->note != NULL ||
         look->locked != tb_memory_buffer_look (layout->buffer, row->first)->locked ||
         (row->count + 1) * layout->buffer->image->block_size > ROW_SIZE;
}

static void
add_rows (TbMapLayout *layout)
{
  TbMapRow *row = NULL;

  for (guint i = 0; i < layout->buffer->looks->len; i++) {
    if (row == NULL || starts_row (layout, row, i)) {
      g_autofree char *label = tb_memory_buffer_block_label (layout->buffer, i);
      TbMapRow next = { .first = i };

      if (tb_memory_buffer_look (layout->buffer, i)->heading != NULL)
        g_array_append_val (layout->rows, next);
      g_array_append_val (layout->rows, next);
      row = &g_array_index (layout->rows, TbMapRow, layout->rows->len - 1);
      layout->label_chars = MAX (layout->label_chars, g_utf8_strlen (label, -1));
    }
    row->count++;
    layout->widest = MAX (layout->widest, row->count * layout->buffer->image->block_size);
  }
}

void
tb_map_layout_update (TbMapLayout *layout, GtkWidget *widget)
{
  g_autoptr (PangoLayout) sample = tb_map_text_new (widget);
  int width, height;

  pango_layout_set_text (sample, "0000000000", -1);
  pango_layout_get_size (sample, &width, &height);
  layout->char_width = width / 10.0 / PANGO_SCALE;
  layout->row_height = PANGO_PIXELS_CEIL (height) + 4;
  layout->widest = 0;
  layout->label_chars = 3;
  g_array_set_size (layout->rows, 0);
  add_rows (layout);
}

/* Blocks stand a little apart. */
double
tb_map_layout_hex_x (const TbMapLayout *layout, guint column)
{
  guint block_size = layout->buffer->image != NULL ? layout->buffer->image->block_size : 1;
  guint gaps = block_size > 1 ? column / block_size : 0;

  return TB_MAP_MARGIN + TB_MAP_LOCK_SIZE +
         (layout->label_chars + 1 + 3 * column + gaps) * layout->char_width;
}

double
tb_map_layout_text_x (const TbMapLayout *layout, guint column)
{
  return tb_map_layout_hex_x (layout, layout->widest) + (0.5 + column) * layout->char_width;
}

int
tb_map_layout_min_width (const TbMapLayout *layout)
{
  return (int) ceil (tb_map_layout_hex_x (layout, layout->widest));
}

int
tb_map_layout_full_width (const TbMapLayout *layout)
{
  return (int) ceil (tb_map_layout_text_x (layout, layout->widest)) + TB_MAP_MARGIN;
}

const TbMapRow *
tb_map_layout_row (const TbMapLayout *layout, guint number)
{
  return &g_array_index (layout->rows, TbMapRow, number);
}

guint
tb_map_layout_row_of (const TbMapLayout *layout, guint position)
{
  guint index = position / layout->buffer->image->block_size, number = layout->rows->len - 1;

  while (tb_map_layout_row (layout, number)->first > index)
    number--;
  return number;
}

gboolean
tb_map_layout_hit (const TbMapLayout *layout, GtkWidget *widget, double x, double y,
                   TbMapCursor *cursor)
{
  guint number = (guint) (MAX (y, 0) / layout->row_height), column = 0, size;
  const TbMapRow *row;

  if (number >= layout->rows->len || tb_map_layout_row (layout, number)->count == 0)
    return FALSE;
  row = tb_map_layout_row (layout, number);
  size = row->count * layout->buffer->image->block_size;
  cursor->in_text = gtk_widget_get_width (widget) >= tb_map_layout_full_width (layout) &&
                    x >= tb_map_layout_text_x (layout, 0) &&
                    x < tb_map_layout_text_x (layout, size);
  /* A click on the note selects the row's first byte. */
  while (column + 1 < size && x < tb_map_layout_text_x (layout, size) &&
         x >= (cursor->in_text ? tb_map_layout_text_x : tb_map_layout_hex_x) (layout, column + 1))
    column++;
  cursor->position = row->first * layout->buffer->image->block_size + column;
  cursor->half = -1;
  return TRUE;
}
