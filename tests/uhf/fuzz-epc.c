/* Any bytes as an EPC, a TID, typed text and an expected list. What decodes must encode again. */
#include "card/uhf/tb-tid.h"
#include "store/uhf/tb-inventory-file.h"
#include "support/tb-fuzz.h"

static void
check_round_trip (const TbEpc *epc)
{
  TbEpcInfo info, again;
  TbEpc encoded;

  if (!tb_epc_decode (epc, &info, NULL))
    return;
  g_assert_true (tb_epc_parse (info.tag_uri, &encoded, NULL));
  g_assert_true (tb_epc_decode (&encoded, &again, NULL));
  g_assert_cmpstr (again.tag_uri, ==, info.tag_uri);
}

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  g_autofree char *text = g_strndup (size > 0 ? (const char *) data : "", size);
  g_autofree char *chip = tb_tid_describe (data, size);
  g_autoptr (GBytes) contents = g_bytes_new (data, size);
  g_autoptr (TbTableReader) table = tb_table_reader_new_for_bytes (contents, NULL, NULL);
  g_autoptr (GArray) list = table != NULL ? tb_epc_list_read (table, NULL) : NULL;
  TbEpc epc = tb_epc_make ((const guint8 *) text, strnlen (text, TB_UID_MAX) & ~1U);
  TbProduct product;

  check_round_trip (&epc);
  if (tb_epc_parse (text, &epc, NULL))
    check_round_trip (&epc);
  if (tb_product_init (&product, text, 6 + size % 7, size % 8, NULL) &&
      tb_product_encode (&product, text, &epc, NULL))
    check_round_trip (&epc);
  for (guint i = 0; list != NULL && i < list->len; i++)
    check_round_trip (&g_array_index (list, TbEpc, i));
  return 0;
}
