#include "app/log/tb-frame-colours.h"

#include "core/tb-hex.h"

#define INK G_MAXUINT32
#define CHANNELS(rgb) ((rgb) >> 16 & 0xFF) * 257, ((rgb) >> 8 & 0xFF) * 257, (0xFF & (rgb)) * 257

/* Each has a contrast of at least 4.5 on its style's background. */
typedef struct {
  guint32 light, dark;
} Colour;

static const Colour colours[] = {
  [TB_PART_FRAMING] = { 0x6E6D72, 0x9A9996 }, [TB_PART_ADDRESS] = { 0x813D9C, 0xDC8ADD },
  [TB_PART_LENGTH] = { 0x0B7285, 0x5BC8D8 },  [TB_PART_COMMAND] = { 0x1A5FB4, 0x8AB8F5 },
  [TB_PART_STATUS] = { 0x19753F, 0x8FF0A4 },  [TB_PART_FIELD] = { INK, INK },
  [TB_PART_UNKNOWN] = { 0x865E3C, 0xCDAB8F }, [TB_PART_CHECKSUM] = { 0x826A00, 0xF8E45C },
};
static const Colour second_field = { 0xB04A00, 0xFFBE6F };
static const Colour wrong = { 0xC01C28, 0xFF7B63 };
static const Colour highlighter = { 0xF9F06B, 0x5E5C64 };

static guint32
pick (Colour colour)
{
  return adw_style_manager_get_dark (adw_style_manager_get_default ()) ? colour.dark : colour.light;
}

static gboolean
is_wrong (const TbMessage *message, const TbPart *part)
{
  return (part->kind == TB_PART_CHECKSUM && !message->checksum_ok) ||
         (part->kind == TB_PART_STATUS && message->status != 0);
}

/* Neighbouring fields alternate, so that their borders show. */
static guint32
part_colour (const TbMessage *message, guint index)
{
  const TbPart *part = &message->parts[index];
  guint fields_before = 0;

  if (is_wrong (message, part))
    return pick (wrong);
  for (guint i = 0; i < index; i++)
    fields_before += message->parts[i].kind == TB_PART_FIELD;
  return pick (part->kind == TB_PART_FIELD && fields_before % 2 == 1 ? second_field
                                                                     : colours[part->kind]);
}

static void
cover (PangoAttrList *list, const TbPart *part, PangoAttribute *attribute)
{
  attribute->start_index = part->offset * 3;
  attribute->end_index = (part->offset + part->size) * 3 - 1;
  pango_attr_list_insert (list, attribute);
}

PangoAttrList *
tb_frame_colours (const TbMessage *message, int highlight)
{
  PangoAttrList *list = pango_attr_list_new ();

  for (guint i = 0; i < message->n_parts; i++) {
    const TbPart *part = &message->parts[i];
    guint32 rgb = part_colour (message, i);

    if (part->size == 0)
      continue;
    if (rgb != INK)
      cover (list, part, pango_attr_foreground_new (CHANNELS (rgb)));
    if (is_wrong (message, part))
      cover (list, part, pango_attr_underline_new (PANGO_UNDERLINE_SINGLE));
    if ((int) i == highlight) {
      cover (list, part, pango_attr_background_new (CHANNELS (pick (highlighter))));
      cover (list, part, pango_attr_weight_new (PANGO_WEIGHT_BOLD));
    }
  }
  return list;
}

PangoAttrList *
tb_frame_part_colour (const TbMessage *message, guint index)
{
  PangoAttrList *list = pango_attr_list_new ();
  guint32 rgb = part_colour (message, index);

  if (rgb != INK)
    pango_attr_list_insert (list, pango_attr_foreground_new (CHANNELS (rgb)));
  return list;
}

void
tb_label_set_frame (GtkLabel *label, const TbMessage *message, int highlight)
{
  g_autofree char *hex = tb_hex_spaced (message->bytes, message->size);
  g_autoptr (PangoAttrList) attributes = tb_frame_colours (message, highlight);

  gtk_label_set_text (label, hex);
  gtk_label_set_attributes (label, attributes);
}
