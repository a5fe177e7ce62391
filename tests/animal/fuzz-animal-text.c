/* Whatever reads as an ID or a date reads the same once it is written out. */
#include "card/animal/tb-animal.h"
#include "support/tb-fuzz.h"

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  g_autofree char *text = g_strndup (size > 0 ? (const char *) data : "", size);
  g_autoptr (GError) error = NULL;
  g_autofree char *date = tb_date_parse (text, size % 3, NULL);
  g_autofree char *again = date != NULL ? tb_date_parse (date, TB_DATES_UNKNOWN, NULL) : NULL;
  TbAnimalId id, same;
  gint64 time;
  TbFdxb tag;

  g_assert_cmpstr (date, ==, again);
  g_assert_true (!tb_moment_parse (text, size % 3, &time, NULL) || date != NULL);
  g_free (tb_visual_id_next (text));
  if (tb_animal_tag_parse (text, &tag, NULL))
    g_assert_true (tag.country <= TB_FDXB_COUNTRY_MAX && tag.national <= TB_FDXB_NATIONAL_MAX);
  if (!tb_animal_id_parse (text, TB_SPELLING_SPREADSHEET, &id, &error)) {
    g_assert_true (g_utf8_validate (error->message, -1, NULL));
    return 0;
  }
  g_assert_true (tb_animal_id_is_meant (text));
  g_assert_true (
      tb_animal_id_parse (tb_animal_id_spaced (id).text, TB_SPELLING_WHOLE, &same, NULL));
  g_assert_cmpint (id, ==, same);
  return 0;
}
