#include "app/memory/tb-memory-paint.h"

#include "core/tb-i18n.h"

#include <math.h>

#define TINT_ALPHA 0.28F

/* Translucent, so that each suits both the light and the dark style. Plain data has none. */
static const char *const tint_colours[TB_N_TINTS] = {
  [TB_TINT_IDENTITY] = "#a855c8", [TB_TINT_KEY] = "#2ec27e",     [TB_TINT_ACCESS] = "#ff7800",
  [TB_TINT_VALUE] = "#1fb5d6",    [TB_TINT_SETTING] = "#e5c50a", [TB_TINT_ONE_WAY] = "#e01b24",
  [TB_TINT_RESERVED] = "#8b8a8e",
};

typedef struct {
  const TbMapLayout *layout;
  const TbMapCursor *cursor;
  GtkWidget *widget;
  GtkSnapshot *snapshot;
  PangoLayout *mono, *words;
  GdkRGBA ink, accent, error;
  gboolean has_text;
} Painter;

static GdkRGBA
faded (GdkRGBA colour, float alpha)
{
  colour.alpha *= alpha;
  return colour;
}

static void
fill (const Painter *painter, GdkRGBA colour, double x, double y, double width, double height)
{
  gtk_snapshot_append_color (
      painter->snapshot, &colour,
      &GRAPHENE_RECT_INIT (round (x), y, round (x + width) - round (x), height));
}

static void
outline (const Painter *painter, GdkRGBA colour, double x, double width, float thickness)
{
  GskRoundedRect box;

  gsk_rounded_rect_init_from_rect (
      &box, &GRAPHENE_RECT_INIT (round (x), 0, round (width), painter->layout->row_height), 4);
  gtk_snapshot_append_border (painter->snapshot, &box,
                              (float[]){ thickness, thickness, thickness, thickness },
                              (GdkRGBA[]){ colour, colour, colour, colour });
}

static void
draw_text (const Painter *painter, PangoLayout *text, GdkRGBA colour, double x)
{
  int height;

  pango_layout_get_pixel_size (text, NULL, &height);
  gtk_snapshot_save (painter->snapshot);
  gtk_snapshot_translate (
      painter->snapshot,
      &GRAPHENE_POINT_INIT (round (x), floor ((painter->layout->row_height - height) / 2.0)));
  gtk_snapshot_append_layout (painter->snapshot, text, &colour);
  gtk_snapshot_restore (painter->snapshot);
}

static void
draw_words (const Painter *painter, const char *markup, GdkRGBA colour, double x)
{
  int room = gtk_widget_get_width (painter->widget) - (int) x - TB_MAP_MARGIN;

  if (room < 4 * painter->layout->char_width)
    return;
  pango_layout_set_width (painter->words, room * PANGO_SCALE);
  pango_layout_set_markup (painter->words, markup, -1);
  draw_text (painter, painter->words, colour, x);
}

static void
append_marked (GString *markup, const char *text, TbMark marks, gboolean faint)
{
  g_autofree char *escaped = g_markup_escape_text (text, -1);

  if (marks & (TB_MARK_EDITED | TB_MARK_DIFFERS))
    g_string_append_printf (markup, "<b>%s</b>", escaped);
  else if (faint || (marks & TB_MARK_UNKNOWN))
    g_string_append_printf (markup, "<span alpha='55%%'>%s</span>", escaped);
  else
    g_string_append (markup, escaped);
}

static void
append_byte (const Painter *painter, guint position, GString *hex, GString *text)
{
  const TbMemoryBuffer *buffer = painter->layout->buffer;
  TbMark marks = tb_memory_buffer_marks (buffer, position);
  guint8 byte = buffer->image->data[position];
  char digits[3] = "??", letter[2] = { (char) byte, 0 };

  if (!(marks & TB_MARK_UNKNOWN))
    g_snprintf (digits, sizeof digits, "%02X", byte);
  else if (position == painter->cursor->position && painter->cursor->half >= 0)
    g_snprintf (digits, sizeof digits, "%X?", (guint) painter->cursor->half & 0xF);
  append_marked (hex, digits, marks, FALSE);
  g_string_append_c (hex, ' ');
  if (marks & TB_MARK_UNKNOWN)
    append_marked (text, " ", marks, TRUE);
  else
    append_marked (text, g_ascii_isprint (byte) ? letter : "·", marks, !g_ascii_isprint (byte));
}

static void
draw_cell (const Painter *painter, guint position, guint column)
{
  const TbMapLayout *layout = painter->layout;
  const char *tint = tint_colours[tb_memory_buffer_tint (layout->buffer, position)];
  TbMark marks = tb_memory_buffer_marks (layout->buffer, position);
  double x = tb_map_layout_hex_x (layout, column), unit = layout->char_width;
  GdkRGBA colour;

  if (tint != NULL && gdk_rgba_parse (&colour, tint))
    fill (painter, faded (colour, TINT_ALPHA), x, 1, 3 * unit, layout->row_height - 2);
  if (marks & TB_MARK_EDITED)
    fill (painter, painter->accent, x + unit / 2, layout->row_height - 3, 2 * unit, 2);
  if (marks & TB_MARK_DIFFERS)
    outline (painter, painter->error, x + 1, 3 * unit - 2, 1);
}

static void
draw_cursor (const Painter *painter, guint column)
{
  const TbMapLayout *layout = painter->layout;
  gboolean focused = gtk_widget_is_focus (painter->widget), in_text = painter->cursor->in_text;
  double x = tb_map_layout_hex_x (layout, column), unit = layout->char_width;

  outline (painter, faded (painter->accent, focused && !in_text ? 1 : 0.5F), x, 3 * unit,
           focused && !in_text ? 2 : 1);
  if (painter->cursor->half >= 0)
    fill (painter, faded (painter->accent, 0.35F), x + 1.5 * unit, 2, unit, layout->row_height - 4);
  if (painter->has_text)
    fill (painter, faded (painter->accent, focused && in_text ? 0.55F : 0.18F),
          tb_map_layout_text_x (layout, column), 1, unit, layout->row_height - 2);
}

static void
draw_padlock (const Painter *painter)
{
  g_autoptr (GtkIconPaintable) icon = gtk_icon_theme_lookup_icon (
      gtk_icon_theme_get_for_display (gtk_widget_get_display (painter->widget)),
      "changes-prevent-symbolic", NULL, TB_MAP_LOCK_SIZE,
      gtk_widget_get_scale_factor (painter->widget), GTK_TEXT_DIR_LTR, 0);

  gtk_snapshot_save (painter->snapshot);
  gtk_snapshot_translate (
      painter->snapshot,
      &GRAPHENE_POINT_INIT (TB_MAP_MARGIN,
                            floor ((painter->layout->row_height - TB_MAP_LOCK_SIZE) / 2.0)));
  gtk_symbolic_paintable_snapshot_symbolic (GTK_SYMBOLIC_PAINTABLE (icon), painter->snapshot,
                                            TB_MAP_LOCK_SIZE, TB_MAP_LOCK_SIZE, &painter->ink, 1);
  gtk_snapshot_restore (painter->snapshot);
}

static void
draw_margins (const Painter *painter, const TbMapRow *row)
{
  const TbMapLayout *layout = painter->layout;
  const TbBlockLook *look = tb_memory_buffer_look (layout->buffer, row->first);
  g_autofree char *label = tb_memory_buffer_block_label (layout->buffer, row->first);
  g_autofree char *escaped = g_markup_escape_text (label, -1);
  guint size = row->count * layout->buffer->image->block_size;

  if (look->locked)
    draw_padlock (painter);
  tb_map_text_set (painter->mono, escaped, layout->char_width);
  draw_text (painter, painter->mono, faded (painter->ink, 0.65F),
             tb_map_layout_hex_x (layout, 0) -
                 (double) (g_utf8_strlen (label, -1) + 1) * layout->char_width);
  if (look->note != NULL && layout->show_notes && painter->has_text) {
    g_autofree char *markup = g_markup_printf_escaped ("<small>%s</small>", look->note);

    draw_words (painter, markup, faded (painter->ink, 0.8F),
                tb_map_layout_text_x (layout, size + 2));
  }
}

static void
draw_bytes (const Painter *painter, const TbMapRow *row)
{
  const TbMapLayout *layout = painter->layout;
  guint block_size = layout->buffer->image->block_size, start = row->first * block_size;
  guint size = row->count * block_size, cursor = painter->cursor->position;
  g_autoptr (GString) hex = g_string_new (NULL);
  g_autoptr (GString) text = g_string_new (NULL);

  if (cursor >= start && cursor < start + size)
    fill (painter, faded (painter->accent, 0.1F), 0, 0, gtk_widget_get_width (painter->widget),
          layout->row_height);
  for (guint column = 0; column < size; column++) {
    if (column > 0 && block_size > 1 && column % block_size == 0)
      g_string_append_c (hex, ' ');
    draw_cell (painter, start + column, column);
    append_byte (painter, start + column, hex, text);
  }
  if (cursor >= start && cursor < start + size)
    draw_cursor (painter, cursor - start);
  tb_map_text_set (painter->mono, hex->str, layout->char_width);
  draw_text (painter, painter->mono, painter->ink,
             tb_map_layout_hex_x (layout, 0) + layout->char_width / 2);
  if (painter->has_text) {
    tb_map_text_set (painter->mono, text->str, layout->char_width);
    draw_text (painter, painter->mono, painter->ink, tb_map_layout_text_x (layout, 0));
  }
  draw_margins (painter, row);
}

static void
draw_heading (const Painter *painter, const TbMapRow *row)
{
  const char *heading = tb_memory_buffer_look (painter->layout->buffer, row->first)->heading;
  g_autofree char *markup = g_markup_printf_escaped ("<small><b>%s</b></small>", heading);

  fill (painter, faded (painter->ink, 0.06F), 0, 1, gtk_widget_get_width (painter->widget),
        painter->layout->row_height - 2);
  draw_words (painter, markup, painter->ink, TB_MAP_MARGIN);
}

void
tb_map_paint (const TbMapLayout *layout, GtkWidget *widget, GtkSnapshot *snapshot, int top,
              const TbMapCursor *cursor)
{
  GtkStyleContext *style = gtk_widget_get_style_context (widget);
  g_autoptr (PangoLayout) mono = tb_map_text_new (widget);
  g_autoptr (PangoLayout) words = gtk_widget_create_pango_layout (widget, NULL);
  Painter painter = {
    .layout = layout,
    .cursor = cursor,
    .widget = widget,
    .snapshot = snapshot,
    .mono = mono,
    .words = words,
    .has_text = gtk_widget_get_width (widget) >= tb_map_layout_full_width (layout),
  };

  gtk_style_context_get_color (style, &painter.ink);
  if (!gtk_style_context_lookup_color (style, "accent_color", &painter.accent))
    painter.accent = painter.ink;
  if (!gtk_style_context_lookup_color (style, "error_color", &painter.error))
    painter.error = painter.ink;
  pango_layout_set_ellipsize (words, PANGO_ELLIPSIZE_END);

  for (guint number = top / layout->row_height; number < layout->rows->len; number++) {
    const TbMapRow *row = tb_map_layout_row (layout, number);
    int y = (int) number * layout->row_height - top;

    if (y >= gtk_widget_get_height (widget))
      break;
    gtk_snapshot_save (snapshot);
    gtk_snapshot_translate (snapshot, &GRAPHENE_POINT_INIT (0, y));
    (row->count > 0 ? draw_bytes : draw_heading) (&painter, row);
    gtk_snapshot_restore (snapshot);
  }
}

static void
append_legend (GString *legend, const char *sample, const char *name)
{
  g_autofree char *escaped = g_markup_escape_text (name, -1);

  g_string_append_printf (legend, "<span allow_breaks='false'>%s %s</span>    ", sample, escaped);
}

char *
tb_map_legend_markup (const TbMemoryBuffer *buffer)
{
  GString *legend = g_string_new (NULL);
  guint tints = 0;
  TbMark marks = 0;

  for (guint at = 0; at < tb_memory_buffer_size (buffer); at++) {
    tints |= 1U << tb_memory_buffer_tint (buffer, at);
    marks |= tb_memory_buffer_marks (buffer, at);
  }
  for (guint tint = 0; tint < TB_N_TINTS; tint++) {
    if ((tints & (1U << tint)) && tint_colours[tint] != NULL) {
      g_autofree char *sample =
          g_strdup_printf ("<span background='%s' bgalpha='%d%%'><tt>  </tt></span>",
                           tint_colours[tint], (int) (TINT_ALPHA * 100));

      append_legend (legend, sample, buffer->tint_names[tint]);
    }
  }
  if (marks & TB_MARK_UNKNOWN)
    append_legend (legend, "<tt>?\?</tt>", _ ("Unknown"));
  if (marks & TB_MARK_EDITED)
    append_legend (legend, "<tt><b><u>00</u></b></tt>", _ ("Changed"));
  if (marks & TB_MARK_DIFFERS)
    append_legend (legend, "<tt><b>[00]</b></tt>", _ ("Differs"));
  return g_string_free (legend, FALSE);
}
