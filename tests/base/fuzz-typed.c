/* What people type: hex, numbers, badge numbers, the send line, and text in any encoding. */
#include "card/tb-em4100.h"
#include "core/tb-hex.h"
#include "core/tb-text.h"
#include "jobs/tb-scan.h"
#include "jobs/tb-send.h"
#include "support/tb-fuzz.h"

static void
check_hex (const char *text)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) bytes = tb_hex_parse (text, &error);

  if (bytes == NULL) {
    g_assert_true (g_utf8_validate (error->message, -1, NULL));
    return;
  }

  g_autofree char *spaced =
      tb_hex_spaced (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  g_autoptr (GBytes) again = tb_hex_parse (spaced, NULL);

  g_assert_true (g_bytes_equal (bytes, again));
}

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  g_autofree char *text = g_strndup (size > 0 ? (const char *) data : "", size);
  g_autoptr (GBytes) contents = g_bytes_new (data, size);
  g_autofree char *decoded = tb_text_decode (contents, NULL, NULL);
  TbSighting sighting;
  gint64 number = 0;

  g_assert_true (decoded == NULL || g_utf8_validate (decoded, -1, NULL));
  check_hex (text);
  if (tb_number_parse (text, -5, 500, "N", &number, NULL))
    g_assert_true (number >= -5 && number <= 500);
  if (tb_scan_parse_typed (text, &sighting, NULL))
    g_assert_cmpuint (sighting.id_size, >=, 4);
  for (TbEm4100Form form = TB_EM4100_HEX; form < TB_EM4100_N_FORMS; form++) {
    TbEm4100 badge;

    if (tb_em4100_parse (text, form, &badge, NULL)) {
      g_autofree char *shown = tb_em4100_format (&badge, form);

      g_assert_nonnull (shown);
    }
  }
  for (const TbProtocol *const *protocol = tb_protocols; *protocol != NULL; protocol++) {
    g_autoptr (TbMessage) framed =
        tb_send_compose (*protocol, (*protocol)->address, text, FALSE, NULL, NULL);

    g_assert_true (framed == NULL || framed->checksum_ok);
  }
  return 0;
}
