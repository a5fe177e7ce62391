#include "tb-test-gen2.h"

void
tb_test_add_for_both (const char *name, GTestDataFunc test)
{
  const TbProtocol *const protocols[] = { &tb_protocol_ls68, &tb_protocol_uhf };

  for (gsize i = 0; i < G_N_ELEMENTS (protocols); i++) {
    g_autofree char *path = g_strdup_printf ("/uhf/%s/%s", name, protocols[i]->name);

    g_test_add_data_func (path, protocols[i], test);
  }
}

TbEpc
tb_test_epc (const char *text)
{
  g_autoptr (GError) error = NULL;
  TbEpc epc = { 0 };

  tb_epc_parse (text, &epc, &error);
  g_assert_no_error (error);
  return epc;
}

void
tb_assert_tag_epc (TbSimCard *tag, const char *hex)
{
  TbEpc epc = tb_sim_gen2_epc (tag);

  tb_assert_hex (epc.bytes, epc.size, hex);
}

void
tb_assert_tag_words (TbSimCard *tag, TbBank bank, guint start, const char *hex)
{
  tb_assert_hex (tb_gen2_image_words (tag->image, bank, start, strlen (hex) / 4), strlen (hex) / 2,
                 hex);
}

TbSimCard *
tb_test_add_tag (TbSim *sim, const char *model, guint serial)
{
  g_autoptr (TbSimCard) tag = tb_sim_card_create (model, serial);

  tb_sim_put (sim, tag);
  return tag;
}

/* The tag's number in base 4, twice, with those bytes for digits. */
TbEpc
tb_test_flood_epc (guint tag)
{
  static const guint8 digits[] = { 0x00, 0xFF, 0xE0, 0xE4 };
  TbEpc epc = { .size = 12 };

  for (guint i = 0; i < epc.size; i++)
    epc.bytes[i] = digits[tag >> i % 7 * 2 & 3];
  return epc;
}

static void
add_record (GByteArray *stream, guint tag)
{
  guint8 record[17] = { [14] = 1 + tag % 4, [16] = 0xFF };

  memcpy (record + 2, tb_test_flood_epc (tag).bytes, 12);
  for (guint i = 0; i < 15; i++)
    record[15] -= record[i];
  g_byte_array_append (stream, record, sizeof record);
}

GBytes *
tb_test_flood (guint records, guint tags, guint skip)
{
  GByteArray *stream = g_byte_array_new ();

  add_record (stream, tags);
  g_byte_array_remove_range (stream, 0, skip);
  for (guint i = 0; i < records; i++)
    add_record (stream, i * 7 % tags);
  return g_byte_array_free_to_bytes (stream);
}
