/* Writing NDEF to simulated cards, and the commands that explain it and signatures. */
#include "jobs/dump/tb-any-card.h"
#include "jobs/dump/tb-ndef-write.h"
#include "tb-test-dump.h"

static gboolean
matrix_ndef (TbBench *bench, GError **error)
{
  g_autoptr (GByteArray) message = g_byte_array_new ();

  tb_ndef_add_uri (message, "tel:123456789", NULL);

  g_autoptr (TbCardImage) after = tb_ndef_write (bench->job, NULL, message, error);
  g_autoptr (GPtrArray) records = tb_ndef_read (bench->card->image, NULL);

  g_assert_nonnull (records);

  const char *uri = records->len > 0 ? ((TbNdefRecord *) records->pdata[0])->value : "";

  if ((after != NULL && tb_image_is_same_card (after, bench->card->image)) ||
      (*uri != '\0' && !g_str_equal (uri, "https://example.org/tagbench")))
    g_assert_cmpstr (uri, ==, "tel:123456789");
  return after != NULL;
}

static void
test_ndef_commands (void)
{
  static const struct {
    const char *model, *arguments;
    int status;
    const char *value;
  } rows[] = {
    { "ntag213", "uri https://example.org/a", 0, "https://example.org/a" },
    { "icode", "text 货架 --language zh", 0, "货架" },
    { "ntag215-used", "wifi Guests 'open sesame'", 0, "Guests" },
    { "ntag216", "vcard Desk --phone 12", 0, "FN:Desk" },
    { "ultralight", "uri tel:1", 2, NULL },
    { "ultralight", "uri tel:1 --yes", 0, "tel:1" },
    { "ultralight-used", "wifi Guests 'open sesame'", 2, NULL },
    { "mfc1k", "uri tel:1", 2, NULL },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (TbSim) sim = tb_sim_new (LS68);
    g_autoptr (TbSimCard) card = tb_sim_card_create (rows[i].model, 0);
    g_autoptr (TbCardImage) before = tb_card_image_copy (card->image);

    tb_sim_put (sim, card);

    g_autoptr (TbCliRun) run = tb_test_cli_on (sim, "ndef %s", rows[i].arguments);
    g_autoptr (GPtrArray) records = tb_ndef_read (card->image, NULL);

    tb_assert_status (run, rows[i].status);
    if (rows[i].value != NULL)
      tb_assert_contains (((TbNdefRecord *) records->pdata[0])->value, rows[i].value);
    else
      tb_assert_holds (card->image, before, TRUE);
  }
}

static void
test_explain (void)
{
  g_autoptr (TbCliRun) ndef = tb_test_cli ("--json explain ndef D1 01 02 55 05 31");
  g_autoptr (TbCliRun) cut = tb_test_cli ("explain ndef D1010255");
  g_autoptr (TbCliRun) forged = tb_test_cli ("--json explain signature 04112233445566 %064d", 7);

  g_assert_cmpstr (tb_cli_run_string (ndef, 0, "type"), ==, "uri");
  g_assert_cmpstr (tb_cli_run_string (ndef, 0, "value"), ==, "tel:1");
  tb_assert_status (cut, 2);
  tb_assert_status (forged, 1);
  tb_assert_contains (forged->out, "\"valid\":false");
}

int
main (int argc, char **argv)
{
  static const TbMatrixJob matrix[] = {
    { "/dump/matrix/ndef", LS68, "ultralight-used", .run = matrix_ndef, .first_look = 9 },
  };

  tb_test_init_in_memory (&argc, &argv);
  g_test_add_func ("/dump/ndef/commands", test_ndef_commands);
  g_test_add_func ("/dump/explain", test_explain);
  for (gsize i = 0; i < G_N_ELEMENTS (matrix); i++)
    tb_matrix_add (&matrix[i]);
  return g_test_run ();
}
