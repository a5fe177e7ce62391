#include "tb-test-hf.h"

#include "jobs/tb-send.h"

TbBench *
tb_test_hf_bench (const char *model)
{
  TbBench *bench = tb_bench_new (&tb_protocol_ls68, model);

  bench->answer = TRUE;
  return bench;
}

TbKeys *
tb_test_hf_keys (const char *list, const char *password)
{
  TbKeys *keys = tb_keys_new ();

  g_assert_true (list == NULL || tb_keys_add_text (keys, list, NULL));
  g_assert_true (password == NULL || tb_keys_set_password (keys, password, NULL));
  return keys;
}

void
tb_test_hf_put (TbCardImage *image, guint index, const char *hex)
{
  g_autoptr (GBytes) bytes = tb_test_hex (hex);

  tb_card_image_set (image, index, 0, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
}

gboolean
tb_test_hf_write_run (TbBench *bench, const TbKeys *keys, const TbCardImage *card, guint number,
                      GBytes *data, TbHfWriting **writing, GError **error)
{
  g_autoptr (TbCardImage) wanted =
      card != NULL ? tb_card_image_copy (card) : tb_hf_find (bench->job, TB_FAMILY_OTHER, error);

  if (wanted == NULL)
    return FALSE;

  g_autoptr (TbCardImage) found = tb_card_image_copy (wanted);

  return tb_write_place_run (wanted, number, g_bytes_get_data (data, NULL), g_bytes_get_size (data),
                             error) &&
         tb_hf_write (bench->job, keys, found, wanted, TB_WRITE_STRICT, writing, error);
}

gboolean
tb_test_hf_write (TbBench *bench, const TbKeys *keys, guint number, const char *hex, GError **error)
{
  g_autoptr (GBytes) data = tb_test_hex (hex);

  return tb_test_hf_write_run (bench, keys, NULL, number, data, NULL, error);
}

TbHfReading *
tb_test_hf_read (TbBench *bench, const TbKeys *keys, const TbCardImage *earlier)
{
  g_autoptr (GError) error = NULL;
  TbHfReading *reading = tb_hf_read (bench->job, TB_FAMILY_OTHER, keys, earlier, &error);

  g_assert_no_error (error);
  tb_test_hf_assert_true_image (reading->image, bench->card);
  return reading;
}

void
tb_test_hf_assert_true_image (const TbCardImage *image, const TbSimCard *card)
{
  const TbCardImage *truth = card->image;

  g_assert_cmpint (image->type, ==, truth->type);
  g_assert_cmpuint (image->n_blocks, ==, truth->n_blocks);
  g_assert_cmpmem (image->uid, image->uid_size, truth->uid, truth->uid_size);
  for (guint index = 0; index < image->n_blocks; index++)
    if (tb_write_differs (truth, image, index))
      g_error ("Block %u is %s, not %s", index, tb_card_image_block_hex (truth, index),
               tb_card_image_block_hex (image, index));
}

char *
tb_test_hf_raw (TbBench *bench, const char *typed)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TbMessage) request =
      tb_send_compose (&tb_protocol_ls68, 0, typed, FALSE, NULL, &error);
  g_autoptr (TbMessage) reply =
      request != NULL ? tb_send (bench->job, request, TRUE, &error) : NULL;

  g_assert_no_error (error);
  g_assert_nonnull (reply);
  return tb_hex (reply->bytes + 6, reply->size - 7);
}

void
tb_test_hf_assert_outcome (const GError *error, int code)
{
  if (code == SUCCEEDS)
    g_assert_no_error (error);
  else
    g_assert_error (error, TB_ERROR, code);
}
