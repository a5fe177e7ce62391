/* Captures, hex text and raw bytes; and masking whatever rows they give. */
#include "protocol/inspect/tb-masker.h"
#include "store/inspect/tb-decode.h"
#include "support/tb-fuzz.h"

typedef struct {
  TbMasker *masker;
  GByteArray *bytes;
} Seen;

static void
check_row (const TbRow *row, gpointer user_data)
{
  Seen *seen = user_data;

  g_assert_cmpuint (row->size, >, 0);
  g_assert_cmpuint (row->size, <=, TB_FRAME_MAX);
  g_assert_cmpuint (tb_masker_next (seen->masker, row)->size, ==, row->size);
  g_byte_array_append (seen->bytes, row->bytes, row->size);
}

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  g_autoptr (GBytes) contents = g_bytes_new_static (data, size);

  for (int binary = 0; binary < 2; binary++) {
    g_autoptr (TbMasker) masker = tb_masker_new ();
    g_autoptr (GByteArray) bytes = g_byte_array_new ();
    g_autoptr (GError) error = NULL;
    g_auto (TbDecodeResult) result = { 0 };
    gboolean sound = tb_decode_bytes (contents, &(TbDecodeOptions){ .binary = binary }, check_row,
                                      &(Seen){ masker, bytes }, &result, NULL, &error);

    g_assert_true (sound == (error == NULL));
    g_assert_true (result.note == NULL || g_utf8_validate (result.note, -1, NULL));
    if (binary)
      g_assert_cmpmem (bytes->data, bytes->len, data, size);
  }
  return 0;
}
