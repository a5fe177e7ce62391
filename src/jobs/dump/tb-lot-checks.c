#include "jobs/dump/tb-lot-checks.h"

#include "card/dump/tb-compare.h"
#include "card/dump/tb-signature.h"
#include "card/hf/tb-keys.h"
#include "card/hf/tb-ntag.h"
#include "core/tb-bytes.h"
#include "core/tb-i18n.h"
#include "store/dump/tb-dump.h"

const char *
tb_lot_check_id (TbLotCheck check)
{
  static const char *const ids[TB_N_CHECKS] = { "type",         "unique",    "reads", "signature",
                                                "factory-keys", "reference", "memory" };

  return ids[check];
}

char *
tb_lot_checks_text (guint checks)
{
  GString *text = g_string_new (NULL);

  for (TbLotCheck check = 0; check < TB_N_CHECKS; check++)
    if (checks & TB_CHECK_BIT (check))
      g_string_append_printf (text, "%s%s", text->len > 0 ? ", " : "", tb_lot_check_id (check));
  return g_string_free (text, FALSE);
}

static gboolean
fail_at (const TbCardImage *card, guint index, const char *reason, GError **error)
{
  g_autofree char *name = tb_image_block_name (card, index);

  return tb_fail (error, TB_ERROR_VERIFY, _ ("%s: %s"), name, reason);
}

gboolean
tb_lot_check_type (TbCardType type, TbCardType wanted, GError **error)
{
  return g_str_equal (tb_dump_type_word (type), tb_dump_type_word (wanted)) ||
         tb_fail (error, TB_ERROR_VERIFY, _ ("Wrong type of card: %s, not %s."),
                  tb_card_type_name (type), tb_card_type_name (wanted));
}

gboolean
tb_lot_check_signature (const TbCardImage *card, GError **error)
{
  g_autofree char *unsigned_chip = tb_signature_describe (NULL);

  if (!card->has_signature)
    return tb_fail (error, TB_ERROR_VERIFY, _ ("The card gives no originality signature."));
  return tb_signature_verify_image (card) != NULL ||
         tb_fail (error, TB_ERROR_VERIFY, "%s", unsigned_chip);
}

static gboolean
is_as_delivered (const TbCardImage *card, guint index)
{
  static const guint8 access[] = { 0xFF, 0x07, 0x80 };
  const guint8 *bytes = tb_card_image_block (card, index);

  if (tb_memory_byte_kind (card, index, 0) != TB_BYTE_KEY)
    return TRUE;
  if (card->type == TB_CARD_GEN2)
    return tb_card_image_is_block_known (card, index) && tb_all_bytes_are (bytes, 2, 0);
  return tb_card_info (card->type)->family != TB_FAMILY_CLASSIC ||
         (memcmp (bytes + TB_CLASSIC_KEY_A, tb_key_factory.bytes, TB_CLASSIC_KEY_SIZE) == 0 &&
          memcmp (bytes + TB_CLASSIC_KEY_B, tb_key_factory.bytes, TB_CLASSIC_KEY_SIZE) == 0 &&
          memcmp (bytes + TB_CLASSIC_ACCESS, access, sizeof access) == 0);
}

gboolean
tb_lot_check_factory (const TbCardImage *card, GError **error)
{
  if (tb_card_info (card->type)->family == TB_FAMILY_NTAG &&
      (!tb_ntag_guard (card).known || tb_ntag_guard (card).first_page < card->n_blocks))
    return tb_fail (error, TB_ERROR_VERIFY, _ ("The card is guarded by a password."));
  for (guint index = 0; index < card->n_blocks; index++)
    if (!is_as_delivered (card, index))
      return fail_at (card, index, _ ("Its keys or access are not the factory’s."), error);
  for (guint index = 0; index < card->n_blocks; index++)
    if (tb_memory_is_locked (card, index) && !tb_memory_is_fixed (card, index))
      return fail_at (card, index, _ ("It is locked against writing."), error);
  return TRUE;
}

static gboolean
is_alike_on_all_cards (const TbCardImage *reference, guint index, guint offset)
{
  TbByteKind kind = tb_memory_byte_kind (reference, index, offset);
  const guint8 *bytes = tb_card_image_block (reference, index);

  if (kind == TB_BYTE_UID || kind == TB_BYTE_MAKER || tb_memory_is_fixed (reference, index) ||
      tb_image_block_is_hidden (reference, index))
    return FALSE;
  /* An SRI512's chip ID. */
  if (reference->type == TB_CARD_SRI512 && kind == TB_BYTE_CONFIG)
    return FALSE;
  /* A hidden Classic key that merely read as zeros. */
  return !tb_memory_is_hidden (reference, index, offset) ||
         !tb_all_bytes_are (bytes + (offset < TB_CLASSIC_KEY_B ? 0 : TB_CLASSIC_KEY_B),
                            TB_CLASSIC_KEY_SIZE, 0);
}

gboolean
tb_lot_check_reference (const TbCardImage *card, const TbCardImage *reference, GError **error)
{
  if (!tb_lot_check_type (card->type, reference->type, error))
    return FALSE;
  for (guint index = 0; index < reference->n_blocks; index++) {
    guint place = tb_image_matching_block (reference, index, card);

    for (guint i = 0; i < reference->block_size; i++) {
      if (!tb_card_image_block_known (reference, index)[i] ||
          !is_alike_on_all_cards (reference, index, i))
        continue;
      if (place == TB_NO_BLOCK || !tb_card_image_block_known (card, place)[i])
        return fail_at (reference, index, _ ("It could not be read."), error);
      if (tb_card_image_block (card, place)[i] != tb_card_image_block (reference, index)[i])
        return fail_at (reference, index, _ ("It differs from the reference."), error);
    }
  }
  return TRUE;
}

static gboolean
check_user_memory (const TbCardImage *card, GError **error)
{
  guint count = 0;

  for (guint index = 0; index < card->n_blocks; index++) {
    if (!tb_memory_is_user (card, index))
      continue;
    if (!tb_card_image_is_block_known (card, index))
      return fail_at (card, index, _ ("It could not be read."), error);
    if (tb_memory_is_locked (card, index))
      return fail_at (card, index, _ ("It is locked against writing."), error);
    count++;
  }
  return count > 0 || tb_fail (error, TB_ERROR_VERIFY, _ ("The card has no user memory."));
}

TbCardImage *
tb_lot_test_pattern (const TbCardImage *card, GError **error)
{
  if (!check_user_memory (card, error))
    return NULL;

  TbCardImage *image = tb_card_image_copy (card);

  for (guint index = 0; index < card->n_blocks; index++) {
    guint8 *bytes = tb_card_image_block (image, index);

    if (!tb_memory_is_user (card, index)) {
      tb_card_image_forget (image, index, 0, card->block_size);
    } else {
      for (guint i = 0; i < card->block_size; i++)
        bytes[i] ^= 0xFF;
      bytes[card->block_size - 1] ^= index;
    }
  }
  return image;
}
