/* EPCs, TIDs, lock words, and the files that hold EPCs. */
#include "card/uhf/tb-tid.h"
#include "store/uhf/tb-inventory-file.h"
#include "store/uhf/tb-serial-ledger.h"
#include "tb-test-gen2.h"

static void
test_published_epcs (void)
{
  g_autoptr (GPtrArray) rows = tb_test_shared_table ("cards/epc.tsv");

  for (guint i = 0; rows != NULL && i < rows->len; i++) {
    char **row = rows->pdata[i];
    TbEpc epc = tb_test_epc (row[0]), again;
    TbEpcInfo info;

    g_assert_cmpint (tb_epc_decode (&epc, &info, NULL), ==, !g_str_equal (row[2], "error"));
    if (g_str_equal (row[2], "error"))
      continue;
    g_assert_cmpstr (info.scheme, ==, row[1]);
    g_assert_cmpstr (info.uri, ==, row[2]);
    g_assert_cmpstr (info.tag_uri, ==, row[3]);
    again = tb_test_epc (row[3]);
    tb_assert_hex (again.bytes, again.size, row[0]);
  }
}

static void
test_published_tids (void)
{
  g_autoptr (GPtrArray) rows = tb_test_shared_table ("cards/tid.tsv");

  for (guint i = 0; rows != NULL && i < rows->len; i++) {
    char **row = rows->pdata[i];
    g_autoptr (GBytes) tid = tb_test_hex (row[0]);
    TbTidInfo info;

    g_assert_true (tb_tid_decode (g_bytes_get_data (tid, NULL), 4, &info, NULL));
    g_assert_cmpstr (info.maker, ==, row[1]);
    g_assert_cmpstr (info.chip, ==, row[2]);
  }
}

static void
test_products (void)
{
  static const struct {
    const char *gtin, *serial, *uri; /* no URI where it is refused */
  } rows[] = {
    { ITEM_GTIN, "6789", "urn:epc:tag:sgtin-96:3.0614141.812345.6789" },
    { "0 614141 123452", "1", "urn:epc:tag:sgtin-96:3.0614141.012345.1" },
    { "614141123452", "274877906943", "urn:epc:tag:sgtin-96:3.0614141.012345.274877906943" },
    { ITEM_GTIN, "274877906944", "urn:epc:tag:sgtin-198:3.0614141.812345.274877906944" },
    { ITEM_GTIN, "007", "urn:epc:tag:sgtin-198:3.0614141.812345.007" },
    { ITEM_GTIN, "A/1", "urn:epc:tag:sgtin-198:3.0614141.812345.A%2F1" },
    { "80614141123459", "1", NULL },
    { "12345", "1", NULL },
    { ITEM_GTIN, "", NULL },
    { ITEM_GTIN, "123456789012345678901", NULL },
    { ITEM_GTIN, "é", NULL },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    TbEpcInfo info = { 0 };
    TbProduct product;
    TbEpc epc;
    gboolean good = tb_product_init (&product, rows[i].gtin, 7, 3, NULL) &&
                    tb_product_encode (&product, rows[i].serial, &epc, NULL);

    g_assert_true (!good || tb_epc_decode (&epc, &info, NULL));
    g_assert_cmpstr (good ? info.tag_uri : NULL, ==, rows[i].uri);
  }
}

static void
test_lock_words (void)
{
  static const struct {
    TbLockPlan plan;
    guint16 mask, action;
  } rows[] = {
    { { { [TB_AREA_KILL] = TB_LOCK_LOCKED_FOR_GOOD } }, 0x300, 0x300 },
    { { { [TB_AREA_ACCESS] = TB_LOCK_LOCKED } }, 0x0C0, 0x080 },
    { { { [TB_AREA_EPC] = TB_LOCK_LOCKED, [TB_AREA_USER] = TB_LOCK_OPEN } }, 0x033, 0x020 },
    { { { [TB_AREA_USER] = TB_LOCK_OPEN_FOR_GOOD } }, 0x003, 0x001 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_assert_cmphex (tb_lock_plan_mask (&rows[i].plan), ==, rows[i].mask);
    g_assert_cmphex (tb_lock_plan_action (&rows[i].plan), ==, rows[i].action);
  }
}

/* From the Gen2 standard's table of stored CRCs. */
static void
test_crc (void)
{
  TbEpc one = tb_test_epc ("1111"), six = tb_test_epc ("111122223333444455556666");

  g_assert_cmphex (tb_gen2_crc (0x0800, &one), ==, 0xCCAE);
  g_assert_cmphex (tb_gen2_crc (0x3000, &six), ==, 0x1835);
}

static void
test_lists (void)
{
  static const struct {
    const char *text, *refusal;
  } rows[] = {
    { FACTORY_EPC "\n" ITEM_EPC, NULL },
    { "Delivery 7\r\n\r\nNo;EPC\r\n1;" FACTORY_EPC "\r\n;\r\n2;3074257bf7194e4000001a85\r\n",
      NULL },
    { "GTIN,Tag\n" ITEM_GTIN "," FACTORY_EPC "\n" ITEM_GTIN "," ITEM_EPC "\n", NULL },
    { "\xEF\xBB\xBF"
      "epc\nAABB 3016 6605 0232 2290 BBCC\nurn:epc:tag:sgtin-96:3.0614141.812345.6789\n",
      NULL },
    { "EPC\n" FACTORY_EPC "\n3.07426E+23\n", "rounded" },
    { "EPC\n" FACTORY_EPC "\n3074257BF7194E4000001A8\n", "Row 3" },
    { "EPC\n3074257BF7194E4000001A8\n" FACTORY_EPC, "Row 2" },
    { "EPC\nnot one\n" FACTORY_EPC, "Row 2" },
    { "name,weight\ncow,500\n", "no EPC" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autofree char *path = tb_test_file ("list.csv", rows[i].text);
    g_autoptr (GError) error = NULL;
    g_autoptr (GArray) epcs = tb_epc_list_load (path, &error);

    g_test_message ("row %zu: %s", i, error != NULL ? error->message : "read");
    if (rows[i].refusal != NULL) {
      g_assert_error (error, TB_ERROR, TB_ERROR_INVALID);
      g_assert_nonnull (strstr (error->message, rows[i].refusal));
      continue;
    }
    g_assert_no_error (error);
    g_assert_cmpuint (epcs->len, ==, 2);
    tb_assert_hex (g_array_index (epcs, TbEpc, 0).bytes, 12, FACTORY_EPC);
    tb_assert_hex (g_array_index (epcs, TbEpc, 1).bytes, 12, ITEM_EPC);
  }
}

/* A spreadsheet would turn these EPCs into numbers. */
static void
test_export_is_a_list (gconstpointer name)
{
  static const char *const hex[] = { "000000000000000000000012", "1234567890123456789E0012" };
  g_autoptr (TbInventory) inventory = tb_inventory_new ();
  g_autofree char *path = tb_test_path (name);
  g_autoptr (GArray) epcs = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (hex); i++) {
    TbSighting seen = tb_sighting_make (TB_CARD_GEN2, tb_test_epc (hex[i]).bytes, 12);

    tb_inventory_add (inventory, &seen);
  }
  g_assert_true (tb_inventory_export (inventory, path, NULL));
  g_assert_true (tb_epc_list_is_headed (path));
  epcs = tb_epc_list_load (path, NULL);
  g_assert_cmpuint (epcs->len, ==, 2);
  for (gsize i = 0; i < G_N_ELEMENTS (hex); i++)
    tb_assert_hex (g_array_index (epcs, TbEpc, i).bytes, 12, hex[i]);
}

static void
test_ledger (void)
{
  static const guint64 expected[] = { 5, 7, 8, 9 };
  g_autofree char *path = tb_test_path ("serials.db");
  g_autoptr (TbSerialLedger) one = tb_serial_ledger_open (path, NULL);
  g_autoptr (TbSerialLedger) other = tb_serial_ledger_open (path, NULL);
  guint64 serial;

  g_assert_true (tb_serial_ledger_record (one, ITEM_GTIN, 6, "E2", NULL));
  for (gsize i = 0; i < G_N_ELEMENTS (expected); i++) {
    g_assert_true (tb_serial_ledger_take (i % 2 ? one : other, ITEM_GTIN, 5, "", &serial, NULL));
    g_assert_cmpuint (serial, ==, expected[i]);
  }
  g_assert_true (tb_serial_ledger_take (one, "00614141123452", 5, "", &serial, NULL));
  g_assert_cmpuint (serial, ==, 5);
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  g_test_add_func ("/epc/published", test_published_epcs);
  g_test_add_func ("/epc/published-tids", test_published_tids);
  g_test_add_func ("/epc/products", test_products);
  g_test_add_func ("/epc/lock-words", test_lock_words);
  g_test_add_func ("/epc/crc", test_crc);
  g_test_add_func ("/epc/lists", test_lists);
  g_test_add_data_func ("/epc/export/csv", "count.csv", test_export_is_a_list);
  g_test_add_data_func ("/epc/export/xlsx", "count.xlsx", test_export_is_a_list);
  g_test_add_func ("/epc/ledger", test_ledger);
  return g_test_run ();
}
