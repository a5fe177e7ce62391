#include "card/hf/tb-apdu.h"
#include "card/hf/tb-lines.h"
#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"

#define DEPTH_MAX 16

static const TbWords tags[] = {
  { 0x4F, N_ ("Application ID") },
  { 0x50, N_ ("Application label") },
  { 0x5A, N_ ("Account number") },
  { 0x61, N_ ("Application template") },
  { 0x62, N_ ("File control parameters") },
  { 0x6F, N_ ("File control information") },
  { 0x70, N_ ("Record") },
  { 0x82, N_ ("File descriptor") },
  { 0x83, N_ ("File ID") },
  { 0x84, N_ ("File name") },
  { 0x87, N_ ("Priority") },
  { 0x88, N_ ("Short file ID") },
  { 0xA5, N_ ("Proprietary information") },
  { 0x5F20, N_ ("Cardholder name") },
  { 0x5F24, N_ ("Expiry date") },
  { 0x5F2D, N_ ("Language") },
  { 0x9F08, N_ ("Application version") },
  { 0x9F0C, N_ ("Issuer’s data") },
  { 0xBF0C, N_ ("Issuer’s data") },
  { 0 },
};

static gboolean
read_tag (const guint8 *bytes, gsize *at, gsize end, TbTlv *node)
{
  node->tag = bytes[(*at)++];
  node->constructed = (node->tag & 0x20) != 0;
  for (gboolean more = (node->tag & 0x1F) == 0x1F; more; more = (node->tag & 0x80) != 0) {
    if (*at == end || node->tag > 0xFFFFFF)
      return FALSE;
    node->tag = node->tag << 8 | bytes[(*at)++];
  }
  return TRUE;
}

static gboolean
read_length (const guint8 *bytes, gsize *at, gsize end, TbTlv *node)
{
  if (*at == end)
    return FALSE;
  node->size = bytes[(*at)++];
  if (node->size & 0x80) {
    gsize digits = node->size & 0x7F;

    if (digits == 0 || digits > 4 || digits > end - *at)
      return FALSE;
    node->size = tb_get_be (bytes + *at, digits);
    *at += digits;
  }
  node->offset = *at;
  return node->size <= end - *at;
}

static gboolean
parse_level (GArray *nodes, const guint8 *bytes, gsize at, gsize end, guint depth)
{
  while (at < end) {
    TbTlv node = { .depth = depth };

    if (bytes[at] == 0x00 || bytes[at] == 0xFF) { /* padding */
      at++;
      continue;
    }
    if (depth == DEPTH_MAX || !read_tag (bytes, &at, end, &node) ||
        !read_length (bytes, &at, end, &node))
      return FALSE;
    g_array_append_val (nodes, node);
    if (node.constructed && !parse_level (nodes, bytes, at, at + node.size, depth + 1))
      return FALSE;
    at += node.size;
  }
  return TRUE;
}

GArray *
tb_tlv_parse (const guint8 *bytes, gsize size)
{
  g_autoptr (GArray) nodes = g_array_new (FALSE, FALSE, sizeof (TbTlv));

  if (!parse_level (nodes, bytes, 0, size, 0) || nodes->len == 0)
    return NULL;
  return g_steal_pointer (&nodes);
}

const char *
tb_tlv_tag_name (guint32 tag)
{
  return tb_words_find (tags, tag);
}

static gboolean
looks_like_text (const guint8 *bytes, gsize size)
{
  for (gsize i = 0; i < size; i++)
    if (!g_ascii_isprint (bytes[i]))
      return FALSE;
  return size >= 2;
}

char *
tb_tlv_describe (const TbTlv *node, const guint8 *bytes)
{
  const char *name = tb_tlv_tag_name (node->tag);
  const guint8 *value = bytes + node->offset;
  GString *text = g_string_new (NULL);

  g_string_printf (text, "%02X", node->tag);
  if (name != NULL)
    g_string_append_printf (text, " %s", name);
  if (!node->constructed && node->size > 0) {
    g_autofree char *hex = tb_hex_spaced (value, node->size);

    g_string_append_printf (text, ": %s", hex);
    if (looks_like_text (value, node->size))
      g_string_append_printf (text, " “%.*s”", (int) node->size, (const char *) value);
  }
  return g_string_free (text, FALSE);
}

char *
tb_tlv_explain (const guint8 *bytes, gsize size)
{
  g_autoptr (GArray) nodes = tb_tlv_parse (bytes, size);
  GString *lines = g_string_new (NULL);

  for (guint i = 0; nodes != NULL && i < nodes->len; i++) {
    const TbTlv *node = &g_array_index (nodes, TbTlv, i);
    g_autofree char *line = tb_tlv_describe (node, bytes);

    tb_lines_add (lines, "%*s%s", (int) node->depth * 2, "", line);
  }
  return tb_lines_finish (lines);
}
