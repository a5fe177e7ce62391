/* IDs, telegrams and dates, as they are written. */
#include "card/animal/tb-animal-origin.h"
#include "tb-test-animal.h"

static void
test_spellings (void)
{
  static const char *const rows[][2] = {
    { "964000000123456", "964000000123456" },
    { " 964 000000123456\r\n", "964000000123456" },
    { "999-000000112233", "999000000112233" },
    { "0999-1337", "999000000001337" },
    { "999–000–000–112–233", "999000000112233" },
    { "982 00 00 01 08 84 20", "982000001088420" },
    { "0826012345600001", "826012345600001" },
    { "LA 982 000001088420", "982000001088420" },
    { "la 00000 0 982 000001088420", "982000001088420" },
    { "A0000000964000000123456", "964000000123456" },
    { "10000000964000000123456", "964000000123456" },
    { "1000000982000001088420", "982000001088420" },
    { "A 00000 0 964 000000123456", "964000000123456" },
    { "A 00000 0 0999 000000123456", "999000000123456" },
    { "3E7.1234567890", "999078187493520" },
    { "3d6.0000109ba4", "982000001088420" },
    { "982.000001088420", "982000001088420" },
    { "982000001088420.0", "982000001088420" },
    { "8000F58000109BA4", "982000001088420" },
    { "8000190000000001", "100000000000001" },
    { "９８２　０００００１０８８４２０", "982000001088420" },
    { "'036000000000001", "036000000000001" },
    { "36000000000001", "036000000000001" },
    { "4000000000001", "004000000000001" },
    { "999274877906943", "999274877906943" },
    { "1023274877906943", "1023274877906943" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (GError) error = NULL;
    TbAnimalText text;
    TbAnimalId id = 0;

    tb_animal_id_parse (rows[i][0], TB_SPELLING_SPREADSHEET, &id, &error);
    g_assert_no_error (error);
    text = tb_animal_id_text (id);
    g_assert_cmpstr (text.text, ==, rows[i][1]);
  }
}

static void
assert_refused (const GError *error, const char *text, const char *cause)
{
  if (!tb_error_is (error, TB_ERROR_INVALID) || strstr (error->message, cause) == NULL)
    g_error ("“%s” gave “%s”, not “%s”", text, error != NULL ? error->message : "", cause);
}

static void
test_refusals (void)
{
  static const char *const rows[][2] = {
    { "", "missing" },
    { "9.82E+14", "rounded" },
    { "9,82e+14", "rounded" },
    { "9.82000001088420E14", "rounded" },
    { "1E+15", "rounded" },
    { "LR 0006 0000000018514348", "industrial" },
    { "R00060000000000123456", "industrial" },
    { "0000F58000109BA4", "industrial" },
    { "4C3413135C", "pet chip" },
    { "999274877906944", "out of range" },
    { "1024-1", "out of range" },
    { "3E7.4000000000", "out of range" },
    { "98200000108842", "14 digits" },
    { "36000000000001", "14 digits" },
    { "9820000010884201", "16 digits" },
    { "999-00000011223", "14 digits" },
    { "E004010012345678", "not an animal ID" },
    { "98200000108842O", "not an animal ID" },
    { "\xFF", "not an animal ID" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (GError) error = NULL;
    TbAnimalId id;

    tb_animal_id_parse (rows[i][0], TB_SPELLING_WHOLE, &id, &error);
    assert_refused (error, rows[i][0], rows[i][1]);
  }
}

/* id, country, national, animal, data_block, extra, crc, telegram */
static void
check_vector (const char *const *row)
{
  g_autofree char *crc = NULL;
  guint8 telegram[16];
  TbFdxb made, read;

  g_assert_true (tb_animal_tag_parse (row[0], &made, NULL));
  g_assert_cmpuint (made.country, ==, g_ascii_strtoull (row[1], NULL, 10));
  g_assert_cmpuint (made.national, ==, g_ascii_strtoull (row[2], NULL, 10));
  made.animal = *row[3] == '1';
  made.data_block = *row[4] == '1';
  made.extra = g_ascii_strtoull (row[5], NULL, 16);
  crc = g_strdup_printf ("%04X", tb_fdxb_crc (&made));
  g_assert_cmpstr (crc, ==, row[6]);
  tb_fdxb_to_telegram (&made, telegram);
  tb_assert_hex (telegram, sizeof telegram, row[7]);

  g_assert_true (tb_animal_tag_parse (row[7], &read, NULL));
  g_assert_cmphex (tb_fdxb_to_bits (&read), ==, tb_fdxb_to_bits (&made));
  g_assert_cmphex (read.extra, ==, made.extra);
  /* No wrong bit before the trailer gives an ID. */
  for (guint bit = 0; bit < 101; bit++) {
    telegram[bit / 8] ^= 0x80 >> bit % 8;
    g_assert_false (tb_fdxb_from_telegram (telegram, &read, NULL));
    telegram[bit / 8] ^= 0x80 >> bit % 8;
  }
}

static void
test_vendor_telegram (void)
{
  check_vector ((const char *[]){ "123112233445566", "123", "112233445566", "1", "0", "0", "0FD6",
                                  "002FB1EA2E12B77880406D7F08040201" });
}

static void
test_published_telegrams (void)
{
  g_autoptr (GPtrArray) rows = tb_test_shared_table ("vectors/fdxb.tsv");

  for (guint i = 0; rows != NULL && i < rows->len; i++)
    check_vector (rows->pdata[i]);
  g_assert_true (rows == NULL || rows->len > 10);
}

static void
test_origins (void)
{
  static const struct {
    guint code;
    const char *words;
  } rows[] = { { 250, "France" },     { 36, "Australia" },   { 900, "shared" },
               { 982, "Allflex" },    { 938, "a maker" },    { 999, "test tag" },
               { 123, "Unassigned" }, { 1023, "Unassigned" } };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autofree char *origin = tb_animal_origin (rows[i].code);

    g_assert_nonnull (strstr (origin, rows[i].words));
  }
}

static void
test_facts (void)
{
  static const char *const values[] = { "982", "000001088420", "1", "1", "5", "3", "0", "1" };
  TbTagFact facts[TB_TAG_FACTS_MAX];
  TbFdxb tag;

  g_assert_true (tb_animal_tag_parse ("D183F58000109BA4", &tag, NULL));
  g_assert_cmpuint (tb_animal_tag_facts (&tag, facts), ==, G_N_ELEMENTS (values));
  for (gsize i = 0; i < G_N_ELEMENTS (values); i++)
    g_assert_cmpstr (facts[i].value, ==, values[i]);
}

static void
test_dates (void)
{
  static const struct {
    const char *text, *result;
    TbDateOrder order;
  } rows[] = {
    { "2023-07-03", "2023-07-03", TB_DATES_UNKNOWN },
    { "2023/7/3 08:30:00", "2023-07-03", TB_DATES_UNKNOWN },
    { "2023.07.03", "2023-07-03", TB_DATES_UNKNOWN },
    { "20230703", "2023-07-03", TB_DATES_UNKNOWN },
    { "２０２３年７月３日", "2023-07-03", TB_DATES_UNKNOWN },
    { "03.07.2023", "2023-07-03", TB_DATES_UNKNOWN },
    { "25/12/2023", "2023-12-25", TB_DATES_UNKNOWN },
    { "12/25/2023", "2023-12-25", TB_DATES_UNKNOWN },
    { "05/05/2023", "2023-05-05", TB_DATES_UNKNOWN },
    { "3-Jul-2023", "2023-07-03", TB_DATES_UNKNOWN },
    { "July 3, 2023", "2023-07-03", TB_DATES_UNKNOWN },
    { "2023-07", "2023-07", TB_DATES_UNKNOWN },
    { "2023", "2023", TB_DATES_UNKNOWN },
    { "08/07/2024", "2024-07-08", TB_DATES_DAY_FIRST },
    { "08/07/2024", "2024-08-07", TB_DATES_MONTH_FIRST },
    { "08/07/2024", "ambiguous", TB_DATES_UNKNOWN },
    { "08-07-2024", "ambiguous", TB_DATES_UNKNOWN },
    { "25/12/23", "ambiguous", TB_DATES_UNKNOWN },
    { "25/12/2023", "not a date", TB_DATES_MONTH_FIRST },
    { "2023-02-29", "not a date", TB_DATES_UNKNOWN },
    { "45110", "not a date", TB_DATES_UNKNOWN },
    { "spring", "not a date", TB_DATES_UNKNOWN },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (GError) error = NULL;
    g_autofree char *date = tb_date_parse (rows[i].text, rows[i].order, &error);

    if (g_ascii_isdigit (*rows[i].result))
      g_assert_cmpstr (date, ==, rows[i].result);
    else
      assert_refused (error, rows[i].text, rows[i].result);
  }
}

static void
test_counting_up (void)
{
  static const char *const rows[][2] = { { "1", "2" },       { "A-099", "A-100" },
                                         { "99", "100" },    { "24/009b", "24/010b" },
                                         { "羊９", "羊10" }, { "Bella", NULL } };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autofree char *next = tb_visual_id_next (rows[i][0]);

    g_assert_cmpstr (next, ==, rows[i][1]);
  }
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  g_test_add_func ("/id/spellings", test_spellings);
  g_test_add_func ("/id/refusals", test_refusals);
  g_test_add_func ("/id/vendor-telegram", test_vendor_telegram);
  g_test_add_func ("/id/published-telegrams", test_published_telegrams);
  g_test_add_func ("/id/origins", test_origins);
  g_test_add_func ("/id/facts", test_facts);
  g_test_add_func ("/dates", test_dates);
  g_test_add_func ("/visual-id", test_counting_up);
  return g_test_run ();
}
