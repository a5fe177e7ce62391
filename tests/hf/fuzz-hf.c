/* Everything about 13.56 MHz cards that parses typed text, or a card's own bytes. */
#include "card/hf/tb-apdu.h"
#include "card/hf/tb-icode.h"
#include "card/hf/tb-iso14443.h"
#include "card/hf/tb-keys.h"
#include "card/hf/tb-write-plan.h"
#include "card/tb-classic.h"
#include "support/tb-fuzz.h"

static void
parse_keys (const char *text)
{
  g_autoptr (TbKeys) keys = tb_keys_new ();
  g_autoptr (TbKeys) again = tb_keys_new ();

  if (!tb_keys_add_text (keys, text, NULL)) {
    g_assert_cmpuint (keys->list->len, ==, 0);
    return;
  }
  g_autofree char *first = tb_keys_to_text (keys);

  g_assert_true (tb_keys_add_text (again, first, NULL));
  g_autofree char *second = tb_keys_to_text (again);

  g_assert_cmpstr (first, ==, second);
}

/* Whatever is typed, no plan holds a trailer that would block its sector. */
static void
plan_trailer (const char *text)
{
  g_autoptr (TbCardImage) card = tb_card_image_new (TB_CARD_MFC_MINI, 0);
  g_autoptr (TbCardImage) wanted = tb_card_image_copy (card);
  guint8 codes[4];
  guint count = 0;

  tb_card_image_set (card, 7, 0, (const guint8 *) "KEY AA\xFF\x07\x80\x69KEY BB", 16);
  if (!tb_write_place_text (wanted, 7, text, &count, NULL))
    return;
  g_autoptr (TbWritePlan) plan = tb_write_plan_new (card, wanted, TB_WRITE_STRICT, NULL);

  g_assert_cmpuint (count, ==, 1);
  if (plan != NULL && plan->steps->len > 0)
    g_assert_true (
        tb_classic_access_decode (tb_write_plan_step (plan, 0)->bytes + TB_CLASSIC_ACCESS, codes));
}

static void
explain_bytes (const guint8 *data, gsize size)
{
  g_autoptr (GArray) nodes = tb_tlv_parse (data, size);
  g_autoptr (TbCardImage) icode = tb_icode_from_system_info (data, size);
  g_autofree char *tree = tb_tlv_explain (data, size);
  g_autofree char *ats = tb_ats_explain (data, size);

  for (guint i = 0; nodes != NULL && i < nodes->len; i++)
    g_assert_cmpuint (g_array_index (nodes, TbTlv, i).offset + g_array_index (nodes, TbTlv, i).size,
                      <=, size);
  g_assert_true (tree == NULL ? nodes == NULL : g_utf8_validate (tree, -1, NULL));
  g_assert_true (g_utf8_validate (ats, -1, NULL));
  if (icode != NULL)
    g_free (tb_icode_explain (icode));
}

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  g_autofree char *text = g_strndup (size > 0 ? (const char *) data : "", size);
  g_autoptr (GBytes) apdu = tb_apdu_parse (text, NULL);

  g_assert_true (apdu == NULL || g_bytes_get_size (apdu) <= TB_APDU_MAX);
  parse_keys (text);
  plan_trailer (text);
  explain_bytes (data, size);
  return 0;
}
