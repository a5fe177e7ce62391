#include "card/dump/tb-compare.h"

#include "card/tb-sighting.h"
#include "card/uhf/tb-gen2.h"
#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"

guint
tb_image_matching_block (const TbCardImage *from, guint index, const TbCardImage *to)
{
  guint number = tb_card_image_block_number (from, index);

  if (from->type == TB_CARD_GEN2) {
    TbBank bank = tb_gen2_image_bank (from, index);

    return number < to->bank_words[bank] ? tb_card_image_bank_start (to, bank) + number
                                         : TB_NO_BLOCK;
  }
  if (from->type == TB_CARD_SRI512 && index == from->n_blocks - 1)
    return to->n_blocks - 1;
  return index < to->n_blocks && tb_card_image_block_number (to, index) == number ? index
                                                                                  : TB_NO_BLOCK;
}

gboolean
tb_image_block_is_hidden (const TbCardImage *image, guint index)
{
  return tb_card_image_family (image) == TB_FAMILY_NTAG && tb_memory_is_hidden (image, index, 0);
}

gsize
tb_image_count_missing (const TbCardImage *image)
{
  gsize missing = 0;

  for (guint index = 0; index < image->n_blocks; index++)
    for (guint i = 0; i < image->block_size && !tb_image_block_is_hidden (image, index); i++)
      missing += !tb_card_image_block_known (image, index)[i];
  return missing;
}

char *
tb_image_range_name (const TbCardImage *image, guint first, guint last)
{
  g_autofree char *name = tb_memory_range_name (image, first, last);

  if (image->type != TB_CARD_GEN2)
    return g_steal_pointer (&name);
  return g_strdup_printf ("%s · %s", tb_bank_name (tb_gen2_image_bank (image, first)), name);
}

char *
tb_image_block_name (const TbCardImage *image, guint index)
{
  return tb_image_range_name (image, index, index);
}

char *
tb_image_title (const TbCardImage *image)
{
  TbSighting sighting = tb_sighting_make (image->type, image->uid, image->uid_size);

  return image->uid_size > 0 ? tb_sighting_to_string (&sighting)
                             : g_strdup (tb_card_type_name (image->type));
}

static gboolean
is_blank_secret (const TbCardImage *image, guint index)
{
  return tb_image_block_is_hidden (image, index) &&
         tb_all_bytes_are (tb_card_image_block (image, index), image->block_size, 0);
}

static TbDiff
match_byte (const TbCardImage *a, const TbCardImage *b, const guint index[2], guint offset)
{
  if (index[0] == TB_NO_BLOCK || index[1] == TB_NO_BLOCK)
    return TB_DIFF_UNKNOWN;
  if (is_blank_secret (a, index[0]) || is_blank_secret (b, index[1]))
    return TB_DIFF_NONE;
  if (tb_card_image_block_known (a, index[0])[offset] !=
      tb_card_image_block_known (b, index[1])[offset])
    return TB_DIFF_UNKNOWN;
  return tb_card_image_block (a, index[0])[offset] == tb_card_image_block (b, index[1])[offset]
             ? TB_DIFF_NONE
             : TB_DIFF_VALUE;
}

static void
add_block (TbComparison *comparison, const TbCardImage *a, guint in_a, const TbCardImage *b,
           guint in_b)
{
  TbBlockMatch block = { .index = { in_a, in_b } };

  for (guint i = 0; i < a->block_size; i++) {
    block.bytes[i] = match_byte (a, b, block.index, i);
    block.match = MAX (block.match, block.bytes[i]);
    comparison->differing_bytes += block.bytes[i] == TB_DIFF_VALUE;
    comparison->unknown_bytes += block.bytes[i] == TB_DIFF_UNKNOWN;
  }
  comparison->differing_blocks += block.match == TB_DIFF_VALUE;
  g_array_append_val (comparison->blocks, block);
}

/* In the order of memory, with the blocks that only `b` has in their place. */
static void
compare_memory (TbComparison *comparison, const TbCardImage *a, const TbCardImage *b)
{
  guint next_b = 0;

  for (guint in_a = 0; in_a < a->n_blocks; in_a++) {
    guint in_b = tb_image_matching_block (a, in_a, b);

    for (; in_b != TB_NO_BLOCK && next_b <= in_b; next_b++)
      if (next_b < in_b)
        add_block (comparison, a, TB_NO_BLOCK, b, next_b);
    add_block (comparison, a, in_a, b, in_b);
  }
  for (; next_b < b->n_blocks; next_b++)
    add_block (comparison, a, TB_NO_BLOCK, b, next_b);
}

static void
compare_value (GPtrArray *remarks, const char *name, const guint8 *a, gsize a_size, const guint8 *b,
               gsize b_size)
{
  if (a_size == 0 || b_size == 0 || (a_size == b_size && memcmp (a, b, a_size) == 0))
    return;

  g_autofree char *first = tb_hex (a, a_size), *second = tb_hex (b, b_size);

  g_ptr_array_add (remarks, g_strdup_printf (_ ("%s differs: %s and %s."), name, first, second));
}

static void
compare_identity (GPtrArray *remarks, const TbCardImage *a, const TbCardImage *b)
{
  if (a->type != b->type)
    g_ptr_array_add (remarks,
                     g_strdup_printf (_ ("%s differs: %s and %s."), _ ("The card type"),
                                      tb_card_type_name (a->type), tb_card_type_name (b->type)));
  compare_value (remarks, a->type == TB_CARD_GEN2 ? "EPC" : "UID", a->uid, a->uid_size, b->uid,
                 b->uid_size);
  if (a->type != TB_CARD_ICODE || b->type != TB_CARD_ICODE)
    return;
  compare_value (remarks, "AFI", &a->afi, 1, &b->afi, 1);
  compare_value (remarks, "DSFID", &a->dsfid, 1, &b->dsfid, 1);
  if (memcmp (a->locked, b->locked, MIN (a->n_blocks, b->n_blocks)) != 0)
    g_ptr_array_add (remarks, g_strdup (_ ("Different blocks are locked.")));
}

TbComparison *
tb_compare (const TbCardImage *a, const TbCardImage *b)
{
  TbComparison *comparison = g_new0 (TbComparison, 1);

  comparison->blocks = g_array_new (FALSE, FALSE, sizeof (TbBlockMatch));
  comparison->remarks = g_ptr_array_new_with_free_func (g_free);
  compare_identity (comparison->remarks, a, b);
  if (tb_card_image_family (a) == tb_card_image_family (b) && a->block_size == b->block_size)
    compare_memory (comparison, a, b);
  return comparison;
}

void
tb_comparison_free (TbComparison *comparison)
{
  g_array_unref (comparison->blocks);
  g_ptr_array_unref (comparison->remarks);
  g_free (comparison);
}

gboolean
tb_comparison_is_same (const TbComparison *comparison)
{
  return comparison->differing_bytes + comparison->unknown_bytes + comparison->remarks->len == 0;
}

char *
tb_comparison_summary (const TbComparison *comparison)
{
  guint differing = comparison->differing_bytes, unknown = comparison->unknown_bytes;
  GString *text = g_string_new (NULL);

  if (comparison->blocks->len == 0)
    g_string_append (text, _ ("The memory of such different cards cannot be compared."));
  else if (differing > 0)
    g_string_printf (text, ngettext ("%u byte differs.", "%u bytes differ.", differing), differing);
  else if (unknown > 0)
    g_string_append (text, _ ("The bytes that both sides hold are the same."));
  else
    g_string_append (text, _ ("The memory is the same."));
  if (unknown > 0) {
    g_string_append_c (text, ' ');
    g_string_append_printf (text,
                            ngettext ("%u byte is known on one side only.",
                                      "%u bytes are known on one side only.", unknown),
                            unknown);
  }
  return g_string_free (text, FALSE);
}
